//! States, steppers and the oscillator.

mod adaptive;
mod chain;
mod display;
mod finite;
mod oscillation;
mod oscillator;
mod position;
mod runge_kutta;
mod state;
mod stepping;
mod symplectic;
pub(crate) mod windows;

#[cfg(feature = "symbolic")]
pub(crate) use adaptive::guided;
pub use adaptive::{Adaptive, Crossing, Event, Report, Run, SliceRun};
pub use chain::Chain;
pub use oscillator::Oscillator;
pub use position::Position;
pub use runge_kutta::RungeKutta;
pub use state::{Evolve, FirstOrderState, Phase, State};
pub use symplectic::Symplectic;
