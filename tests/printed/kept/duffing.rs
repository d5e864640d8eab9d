//! Matrix equations, as printed by `vecparam`.
//!
//! ```text
//! U'' = A U + U A + c U^3
//! ```
//!
//! To take a hundred steps:
//!
//! ```ignore
//! use vecparam::RungeKutta;
//!
//! fn advance(
//!     equation: &Equation<f32, 3, 2>,
//!     state: &mut State<P2<f32, 3, 2>>,
//! ) -> Result<(), Error> {
//!     RungeKutta::Order4.evolve(state, 0.01, 100, |s| equation.right_hand_side(s))
//! }
//! ```

use vecparam::{A2, P2};

use vecparam::{Error, Oscillator, Scalar, State};

/// The constants of the equations.
#[derive(Clone, Copy, Debug)]
#[allow(non_snake_case)]
pub struct Equation<T, const N: usize, const L: usize> {
    /// The matrix `A`.
    pub A: A2<T, N, L>,
    /// The scalar `c`.
    pub c: T,
}

impl<T: Scalar, const N: usize, const L: usize> Equation<T, N, L> {
    /// The second derivative of the position.
    pub fn right_hand_side(&self, state: &State<P2<T, N, L>>) -> Result<P2<T, N, L>, Error> {
        self.acceleration(&state.position)
    }

    /// The second derivative at a position, for `Symplectic`.
    pub fn acceleration(&self, u: &P2<T, N, L>) -> Result<P2<T, N, L>, Error> {
        Ok(Oscillator::new(&self.A, self.c.clone()).acceleration(u))
    }
}
