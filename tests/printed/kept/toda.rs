//! Matrix equations, as printed by `vecparam`.
//!
//! ```text
//! U'' = U' U^-1 U' + A - U B^-1 U
//! ```
//!
//! To take a hundred steps:
//!
//! ```ignore
//! use vecparam::RungeKutta;
//!
//! fn advance(
//!     equation: &Equation<f32, 3>,
//!     state: &mut State<P2<f32, 3, 1>>,
//! ) -> Result<(), Error> {
//!     RungeKutta::Order4.evolve(state, 0.01, 100, |s| equation.right_hand_side(s))
//! }
//! ```

use vecparam::P2;

use vecparam::{Error, Field, State};

/// The constants of the equations.
#[derive(Clone, Copy, Debug)]
#[allow(non_snake_case)]
pub struct Equation<T, const N: usize> {
    /// The matrix `A`.
    pub A: P2<T, N, 1>,
    /// The matrix `B`.
    pub B: P2<T, N, 1>,
}

impl<T: Field, const N: usize> Equation<T, N> {
    /// The second derivative of the position.
    pub fn right_hand_side(&self, state: &State<P2<T, N, 1>>) -> Result<P2<T, N, 1>, Error> {
        let u = &state.position;
        let du = &state.velocity;
        let u_inverse = u.try_inverse()?;
        let b_inverse = self.B.try_inverse()?;
        Ok(du.triple(&u_inverse, du) + &self.A - u.triple(&b_inverse, u))
    }
}
