//! Matrix equations, as printed by `vecparam`.
//!
//! ```text
//! U'' + ω^2 U = -U^3
//! ```
//!
//! To take a hundred steps:
//!
//! ```ignore
//! use vecparam::RungeKutta;
//!
//! fn advance(
//!     equation: &Equation<f32>,
//!     state: &mut State<SymmetricP2<f32, 2, 1>>,
//! ) -> Result<(), Error> {
//!     RungeKutta::Order4.evolve(state, 0.01, 100, |s| equation.right_hand_side(s))
//! }
//! ```

use vecparam::{Error, OddMatrix, Ring, State, SymmetricP2};

/// The constants of the equations.
#[derive(Clone, Copy, Debug)]
pub struct Equation<T> {
    /// The scalar `ω`.
    pub omega: T,
}

impl<T: Ring> Equation<T> {
    /// The second derivative of the position.
    pub fn right_hand_side(
        &self,
        state: &State<SymmetricP2<T, 2, 1>>,
    ) -> Result<SymmetricP2<T, 2, 1>, Error> {
        self.acceleration(&state.position)
    }

    /// The second derivative at a position, for `Symplectic`.
    pub fn acceleration(&self, u: &SymmetricP2<T, 2, 1>) -> Result<SymmetricP2<T, 2, 1>, Error> {
        Ok(-(u * (self.omega.clone() * self.omega.clone())) - u.cube())
    }
}
