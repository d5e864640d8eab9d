//! Matrix equations, as printed by `vecparam`.
//!
//! ```text
//! X' = Y Z - Z Y
//! Y' = Z X - X Z
//! Z' = X Y - Y X
//! ```
//!
//! To take a hundred steps:
//!
//! ```ignore
//! use vecparam::RungeKutta;
//!
//! fn advance(
//!     equation: &Equation,
//!     state: &mut FirstOrderState<Unknowns<f32>>,
//! ) -> Result<(), Error> {
//!     RungeKutta::Order4.evolve(state, 0.01, 100, |s| equation.right_hand_side(s))
//! }
//! ```

use vecparam::{Components, Error, FirstOrderState, Pauli, Ring};

/// The constants of the equations.
#[derive(Clone, Copy, Debug)]
pub struct Equation {}

impl Equation {
    /// The derivative of the position.
    pub fn right_hand_side<T: Ring>(
        &self,
        state: &FirstOrderState<Unknowns<T>>,
    ) -> Result<Unknowns<T>, Error> {
        let x = &state.position.X;
        let y = &state.position.Y;
        let z = &state.position.Z;
        Ok(Unknowns {
            X: y.commutator(z),
            Y: z.commutator(x),
            Z: x.commutator(y),
        })
    }
}

/// What the state holds as its position.
#[derive(Clone, Copy, Debug, PartialEq)]
#[allow(non_snake_case)]
pub struct Unknowns<T> {
    /// The matrix `X`.
    pub X: Pauli<T>,
    /// The matrix `Y`.
    pub Y: Pauli<T>,
    /// The matrix `Z`.
    pub Z: Pauli<T>,
}

impl<T> Components for Unknowns<T> {
    type Scalar = T;
    type With<U> = Unknowns<U>;

    fn from_components(mut next: impl FnMut() -> T) -> Self {
        Self {
            X: Components::from_components(&mut next),
            Y: Components::from_components(&mut next),
            Z: Components::from_components(&mut next),
        }
    }

    fn components(&self) -> impl Iterator<Item = &T> {
        let all = self.X.components();
        let all = all.chain(self.Y.components());
        all.chain(self.Z.components())
    }

    fn components_mut(&mut self) -> impl Iterator<Item = &mut T> {
        let all = self.X.components_mut();
        let all = all.chain(self.Y.components_mut());
        all.chain(self.Z.components_mut())
    }
}
