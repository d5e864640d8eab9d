//! States, steppers and the oscillator.

mod chain;
mod oscillator;
mod runge_kutta;
mod state;
mod stepping;
mod symplectic;

pub use chain::Chain;
pub use oscillator::Oscillator;
pub use runge_kutta::RungeKutta;
pub use state::{FirstOrderState, Phase, State};
pub use symplectic::Symplectic;
