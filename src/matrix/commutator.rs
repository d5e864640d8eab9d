//! AB − BA, for each type that is closed under products.

use crate::{BlockPauli, Coefficient, Coupling, Even, Graded, Layout, Pauli, Ring, Vector};

macro_rules! commutator {
    ([$($generics:tt)*] $M:ty) => {
        impl<T: Ring, $($generics)*> $M {
            /// AB − BA with `self` as A.
            #[must_use]
            pub fn commutator(&self, other: &Self) -> Self {
                self * other - other * self
            }
        }
    };
}
commutator!([Y: Layout] Even<T, Y>);
commutator!([Y: Layout] Graded<T, Y>);
commutator!([C: Coupling] Coefficient<T, C>);
commutator!([const N: usize] BlockPauli<T, N>);

impl<T: Ring> Pauli<T> {
    /// M₁M₂ − M₂M₁ = (0, −2 r₁∧r₂) with `self` as M₁. The scalar parts cost it no digits.
    ///
    /// ```
    /// use vecparam::Pauli;
    ///
    /// let (a, b) = (Pauli::new(5, [1, 0, 0]), Pauli::new(7, [0, 1, 0]));
    /// assert_eq!(a.commutator(&b), Pauli::new(0, [0, 0, -2]));
    /// ```
    #[must_use]
    pub fn commutator(&self, other: &Self) -> Self {
        let half: Vector<T, 3> = other.r.cross(&self.r);
        Self { rho: T::zero(), r: &half + &half }
    }
}
