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
//!     state: &mut State<SymmetricP2<f32, 3, 2>>,
//! ) -> Result<(), Error> {
//!     RungeKutta::Order4.evolve(state, 0.01, 100, |s| equation.right_hand_side(s))
//! }
//! ```

use vecparam::{Coupling2, Error, Oscillator, Ring, State, SymmetricCoefficient, SymmetricP2};

/// The constants of the equations.
#[derive(Clone, Copy, Debug)]
#[allow(non_snake_case)]
pub struct Equation<T, const N: usize, const L: usize> {
    /// The matrix `A`.
    pub A: SymmetricCoefficient<T, Coupling2<N, L>>,
    /// The scalar `c`.
    pub c: T,
}

impl<T: Ring, const N: usize, const L: usize> Equation<T, N, L> {
    /// The second derivative of the position.
    pub fn right_hand_side(
        &self,
        state: &State<SymmetricP2<T, N, L>>,
    ) -> Result<SymmetricP2<T, N, L>, Error> {
        self.acceleration(&state.position)
    }

    /// The second derivative at a position, for `Symplectic`.
    pub fn acceleration(&self, u: &SymmetricP2<T, N, L>) -> Result<SymmetricP2<T, N, L>, Error> {
        Ok(Oscillator::new(&self.A, self.c.clone()).acceleration(u))
    }
}
