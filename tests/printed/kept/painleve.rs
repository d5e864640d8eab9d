//! Matrix equations, as printed by `vecparam`.
//!
//! ```text
//! U'' = 2 U^3 + t U + B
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

use vecparam::P2;

use vecparam::{Error, Ring, State};

use vecparam::integer;

/// The constants of the equations.
#[derive(Clone, Copy, Debug)]
#[allow(non_snake_case)]
pub struct Equation<T, const N: usize, const L: usize> {
    /// The matrix `B`.
    pub B: P2<T, N, L>,
}

impl<T: Ring, const N: usize, const L: usize> Equation<T, N, L> {
    /// The second derivative of the position.
    pub fn right_hand_side(&self, state: &State<P2<T, N, L>>) -> Result<P2<T, N, L>, Error> {
        let u = &state.position;
        let t = &state.time;
        Ok(u.cube() * integer::<T>(2) + u * t + &self.B)
    }
}
