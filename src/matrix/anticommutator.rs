//! AU + UA, and the coefficients for which it keeps a reduction.

use core::convert::Infallible;
use core::ops::Mul;

use super::polynomial::Halves;
use crate::kernel::{Diagonal, Dim};
use crate::{Coefficient, Coupling, Error, Even, Fits, Layout, Odd, OddMatrix, Scalar};
use crate::{Reduced, Sign};

/// A coefficient A for which AU + UA has the type `M` of U. Sealed.
///
/// A [`Coefficient`] qualifies for the [`Odd`] matrices that it fits. A
/// [`Reduced`](crate::Reduced) matrix needs a [`SymmetricCoefficient`].
#[diagnostic::on_unimplemented(
    message = "`{Self}` is not a coefficient for `{M}`",
    note = "the dimensions must agree, and a reduced matrix needs a `SymmetricCoefficient`"
)]
pub trait Anticommutator<M: OddMatrix>: ToEven<M> {
    /// AU + UA.
    ///
    /// ```
    /// use vecparam::{A2, P2, prelude::*};
    ///
    /// let (a, u) = (A2::diagonal(1, [[10]]), P2::new([[[2]]], [[[3]]]));
    /// assert_eq!(a.anticommutator(&u), P2::new([[[22]]], [[[33]]]));
    /// ```
    // The compiler quotes the next line when the type of `u` is wrong.
    fn anticommutator(&self, u: &M) -> M; // A reduced U needs a `SymmetricCoefficient`.
}

pub trait ToEven<M: OddMatrix> {
    fn to_even(&self) -> Even<M::Scalar, M::Layout>;

    fn diagonal_blocks_of(a: &Self) -> &Diagonal<M::Scalar, impl Dim, impl Dim>
    where
        Self: Sized;
}

#[cfg_attr(not(debug_assertions), inline(always))]
fn anticommutator<M: Halves>(a: &Diagonal<M::Scalar, impl Dim, impl Dim>, u: &M) -> M {
    M::from_stacked_halves(a.act::<M::HalvesStacking, true, true>(M::stacked_halves(u)))
}

impl<T: Scalar, Y: Layout, C: Fits<Y>> Anticommutator<Odd<T, Y>> for Coefficient<T, C> {
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn anticommutator(&self, u: &Odd<T, Y>) -> Odd<T, Y> {
        anticommutator(&self.blocks, u)
    }
}

impl<T: Scalar, Y: Layout, C: Fits<Y>> ToEven<Odd<T, Y>> for Coefficient<T, C> {
    fn to_even(&self) -> Even<T, Y> {
        self.into()
    }

    #[inline]
    fn diagonal_blocks_of(a: &Self) -> &Diagonal<T, impl Dim, impl Dim> {
        &a.blocks
    }
}

#[diagnostic::do_not_recommend]
impl<M: OddMatrix, A: Anticommutator<M>> Anticommutator<M> for &A {
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn anticommutator(&self, u: &M) -> M {
        A::anticommutator(self, u)
    }
}

impl<M: OddMatrix, A: ToEven<M>> ToEven<M> for &A {
    fn to_even(&self) -> Even<M::Scalar, M::Layout> {
        A::to_even(self)
    }

    #[inline]
    fn diagonal_blocks_of(a: &Self) -> &Diagonal<M::Scalar, impl Dim, impl Dim> {
        A::diagonal_blocks_of(a)
    }
}

/// A [`Coefficient`] known to equal its transpose, so that AU + UA keeps Ṽ = ±Vᵀ.
///
/// ```
/// use vecparam::{A1, Error, SymmetricCoefficient};
///
/// let (symmetric, lopsided) = ([[1, 2], [2, 3]], [[1, 2], [0, 3]]);
/// assert!(SymmetricCoefficient::try_new(A1::new(symmetric, symmetric)).is_ok());
/// let refused = SymmetricCoefficient::try_new(A1::new(symmetric, lopsided));
/// assert_eq!(refused, Err(Error::NotSymmetric));
/// ```
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct SymmetricCoefficient<T, C: Coupling>(Coefficient<T, C>);

impl<T: Copy, C: Coupling> Copy for SymmetricCoefficient<T, C> where Coefficient<T, C>: Copy {}

impl<T: Scalar + PartialEq, C: Coupling> SymmetricCoefficient<T, C> {
    /// Checks that A = Aᵀ exactly. To make it so, pass (A + Aᵀ)/2.
    ///
    /// # Errors
    /// [`Error::NotSymmetric`] if it is not, or holds a NaN or an invalid exact value.
    pub fn try_new(a: Coefficient<T, C>) -> Result<Self, Error> {
        if a == a.transpose() { Ok(Self(a)) } else { Err(Error::NotSymmetric) }
    }
}

impl<T, C: Coupling> SymmetricCoefficient<T, C> {
    /// The matrix itself.
    pub const fn get(&self) -> &Coefficient<T, C> {
        &self.0
    }
}

impl<M: OddMatrix, C: Fits<M::Layout>> Anticommutator<M> for SymmetricCoefficient<M::Scalar, C> {
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn anticommutator(&self, u: &M) -> M {
        anticommutator(&self.0.blocks, u)
    }
}

impl<M: OddMatrix, C: Fits<M::Layout>> ToEven<M> for SymmetricCoefficient<M::Scalar, C> {
    fn to_even(&self) -> Even<M::Scalar, M::Layout> {
        self.get().into()
    }

    #[inline]
    fn diagonal_blocks_of(a: &Self) -> &Diagonal<M::Scalar, impl Dim, impl Dim> {
        &a.0.blocks
    }
}

/// Has no implementors, so that asking for it gives this message.
#[diagnostic::on_unimplemented(
    message = "a coefficient times a reduced matrix is not a reduced matrix",
    label = "for AU + UA, use `SymmetricCoefficient::try_new(a)?.anticommutator(&u)`",
    note = "for one product alone, take the full matrix with `u.to_odd()`"
)]
pub trait KeptByOneProduct {
    const NEVER: Infallible;
}

macro_rules! refuse_products {
    (@each $(($Left:ty, $Right:ty))*) => {$(
        #[doc(hidden)]
        impl<T, C: Coupling, Y: Layout, Z: Sign + KeptByOneProduct> Mul<$Right> for $Left {
            type Output = Reduced<T, Y, Z>;

            fn mul(self, _: $Right) -> Self::Output {
                match Z::NEVER {}
            }
        }
    )*};
    ($($A:ty),*) => {$(
        refuse_products!(@each ($A, Reduced<T, Y, Z>) ($A, &Reduced<T, Y, Z>));
        refuse_products!(@each (Reduced<T, Y, Z>, $A) (&Reduced<T, Y, Z>, $A));
    )*};
}
refuse_products!(Coefficient<T, C>, &Coefficient<T, C>);
refuse_products!(SymmetricCoefficient<T, C>, &SymmetricCoefficient<T, C>);
