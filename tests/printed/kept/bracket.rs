//! Matrix equations, as printed by `vecparam`.
//!
//! ```text
//! U' = U^2 V - V U^2
//! ```
//!
//! To take a hundred steps:
//!
//! ```ignore
//! use vecparam::RungeKutta;
//!
//! fn advance(
//!     equation: &Equation<f32, 3, 2, 3>,
//!     state: &mut FirstOrderState<P1<f32, 3, 2, 3>>,
//! ) -> Result<(), Error> {
//!     RungeKutta::Order4.evolve(state, 0.01, 100, |s| equation.right_hand_side(s))
//! }
//! ```

use vecparam::P1;

use vecparam::{Error, FirstOrderState, Ring};

/// The constants of the equations.
#[derive(Clone, Copy, Debug)]
#[allow(non_snake_case)]
pub struct Equation<T, const N: usize, const L: usize, const S: usize> {
    /// The matrix `V`.
    pub V: P1<T, N, L, S>,
}

impl<T: Ring, const N: usize, const L: usize, const S: usize> Equation<T, N, L, S> {
    /// The derivative of the position.
    pub fn right_hand_side(
        &self,
        state: &FirstOrderState<P1<T, N, L, S>>,
    ) -> Result<P1<T, N, L, S>, Error> {
        let u = &state.position;
        let u_squared = u * u;
        Ok(&u_squared * &self.V - &self.V * &u_squared)
    }
}
