//! Commutators, powers and adjoints.

use core::ops::{Mul, Sub};

use crate::scalar::{apply, power};
use crate::{
    BlockPauli, Coefficient, Conjugate, Coupling, Even, Graded, Layout, Odd, Pauli, Reduced, Ring,
    Scalar, Sign, Vector,
};

/// XY − YX for matrices of any two kinds that multiply. Pass references, or values that are `Copy`.
///
/// ```
/// use vecparam::{A2, P2, commutator};
///
/// let (a, u) = (A2::diagonal(1, [[3]]), P2::new([[[1]]], [[[1]]]));
/// assert_eq!(commutator(&a, &u), P2::new([[[-2]]], [[[2]]]));
/// assert_eq!(commutator(u * u, u), P2::zero());
/// ```
#[inline]
pub fn commutator<X, Y, P>(x: X, y: Y) -> P
where
    X: Copy + Mul<Y, Output = P>,
    Y: Copy + Mul<X, Output = P>,
    P: Sub<Output = P>,
{
    x * y - y * x
}

/// For the types that are closed under products.
macro_rules! algebra {
    (pow [$($generics:tt)*] $M:ty) => {
        impl<T: Ring, $($generics)*> $M {
            /// The `n`th power, in O(log n) products. The power 0 is the identity.
            #[must_use]
            pub fn pow(&self, n: u32) -> Self {
                power(self.clone(), n, |a, b| a * b).unwrap_or_else(Self::identity)
            }
        }
    };
    ([$($generics:tt)*] $M:ty) => {
        algebra!(pow [$($generics)*] $M);
        impl<T: Ring, $($generics)*> $M {
            /// AB − BA with `self` as A. For two kinds of matrix, see [`commutator`].
            #[must_use]
            pub fn commutator(&self, other: &Self) -> Self {
                commutator(self, other)
            }
        }
    };
}
algebra!([Y: Layout] Even<T, Y>);
algebra!([Y: Layout] Graded<T, Y>);
algebra!([C: Coupling] Coefficient<T, C>);
algebra!([const N: usize] BlockPauli<T, N>);
algebra!(pow [] Pauli<T>);

macro_rules! adjoint {
    ([T: $Bound:ident, $($generics:tt)*] $M:ty, $for_real_scalars:expr) => {
        impl<T: $Bound, $($generics)*> $M {
            /// The conjugate transpose.
            #[inline]
            #[must_use]
            pub fn adjoint(&self) -> Self
            where
                T: Conjugate,
            {
                apply($for_real_scalars(self), T::conjugated)
            }
        }
    };
}
adjoint!([T: Scalar, Y: Layout] Odd<T, Y>, Self::transpose);
adjoint!([T: Ring, Y: Layout, Z: Sign] Reduced<T, Y, Z>, Self::transpose);
adjoint!([T: Scalar, Y: Layout] Even<T, Y>, Self::transpose);
adjoint!([T: Scalar, Y: Layout] Graded<T, Y>, Self::transpose);
adjoint!([T: Scalar, C: Coupling] Coefficient<T, C>, Self::transpose);
adjoint!([T: Ring,] Pauli<T>, Self::adjugate);
adjoint!([T: Ring, const N: usize] BlockPauli<T, N>, |m: &Self| {
    Self::from_fn(|j, k| m[(k, j)].adjugate())
});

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
