//! Matrix equations, as printed by `vecparam`.
//!
//! ```text
//! P' = Q + 1/2 P - P R P
//! ```
//!
//! To take a hundred steps:
//!
//! ```ignore
//! use vecparam::RungeKutta;
//!
//! fn advance(
//!     equation: &Equation<f32, 3, 2>,
//!     state: &mut FirstOrderState<P2<f32, 3, 2>>,
//! ) -> Result<(), Error> {
//!     RungeKutta::Order4.evolve(state, 0.01, 100, |s| equation.right_hand_side(s))
//! }
//! ```

use vecparam::P2;

use vecparam::{Error, Field, FirstOrderState};

use vecparam::fraction;

/// The constants of the equations.
#[derive(Clone, Copy, Debug)]
#[allow(non_snake_case)]
pub struct Equation<T, const N: usize, const L: usize> {
    /// The matrix `Q`.
    pub Q: P2<T, N, L>,
    /// The matrix `R`.
    pub R: P2<T, N, L>,
}

impl<T: Field, const N: usize, const L: usize> Equation<T, N, L> {
    /// The derivative of the position.
    pub fn right_hand_side(
        &self,
        state: &FirstOrderState<P2<T, N, L>>,
    ) -> Result<P2<T, N, L>, Error> {
        let p = &state.position;
        Ok(&self.Q + p * fraction::<T>(1, 2) - p.triple(&self.R, p))
    }
}
