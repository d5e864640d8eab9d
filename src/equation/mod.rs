//! From matrix equations to systems of vector equations, and their solutions.

mod anticommutator;
mod graded;
mod oscillator;
mod polynomial;
mod product;
mod reduced;
mod reduced_vectors;
mod runge_kutta;
mod state;
mod stepping;
mod symplectic;

pub use anticommutator::{Anticommutator, SymmetricCoefficient};
pub use graded::Graded;
pub use oscillator::Oscillator;
pub use polynomial::OddMatrix;
pub use product::Factor;
pub use reduced::{Minus, Plus, Reduced, Sign};
pub use reduced_vectors::{AntisymmetricP1, AntisymmetricP2, SymmetricP1, SymmetricP2};
pub use runge_kutta::RungeKutta;
pub use state::{FirstOrderState, Phase, State};
pub use symplectic::Symplectic;
