//! Sums of two kinds of matrix, and products of a [`Graded`] one with the others.

use core::ops::{Add, AddAssign, Sub, SubAssign};

use crate::{Coefficient, Even, Fits, Graded, Layout, Odd, OddMatrix, Reduced, Ring, Scalar, Sign};

impl<T: Scalar, Y: Layout> From<Odd<T, Y>> for Graded<T, Y> {
    fn from(odd: Odd<T, Y>) -> Self {
        Self { even: Even::zero(), odd }
    }
}

impl<T: Ring, Y: Layout, Z: Sign> From<Reduced<T, Y, Z>> for Graded<T, Y> {
    fn from(u: Reduced<T, Y, Z>) -> Self {
        u.to_odd().into()
    }
}

impl<T: Scalar, Y: Layout> From<Even<T, Y>> for Graded<T, Y> {
    fn from(even: Even<T, Y>) -> Self {
        Self { even, odd: Odd::zero() }
    }
}

impl<T: Scalar, Y: Layout, C: Fits<Y>> From<Coefficient<T, C>> for Graded<T, Y> {
    fn from(a: Coefficient<T, C>) -> Self {
        Even::from(a).into()
    }
}

/// Adds and subtracts two kinds as a `$Sum`, which may be the first of them.
///
/// The right operand goes by value. A second impl for references would leave `e + &a.into()` with
/// no type to infer.
macro_rules! sums {
    ([$($generics:tt)*] $Sum:ty, $B:ty) => {
        sums!([$($generics)*] $Sum, $B => $Sum);
        sums!(@assign [$($generics)*] AddAssign::add_assign, $Sum, $B, Scalar);
        sums!(@assign [$($generics)*] SubAssign::sub_assign, $Sum, $B, Sub<Output = T>);
    };
    ([$($generics:tt)*] $A:ty, $B:ty => $Sum:ty) => {
        sums!(@one [$($generics)*] Add::add, $A, $B, $Sum, Scalar);
        sums!(@one [$($generics)*] Add::add, $B, $A, $Sum, Scalar);
        sums!(@one [$($generics)*] Sub::sub, $A, $B, $Sum, Sub<Output = T>);
        sums!(@one [$($generics)*] Sub::sub, $B, $A, $Sum, Sub<Output = T>);
    };
    (@one [$($generics:tt)*] $Op:ident::$op:ident, $A:ty, $B:ty, $Sum:ty, $Bound:path) => {
        impl<$($generics)*> $Op<$B> for $A where T: $Bound {
            type Output = $Sum;

            #[inline]
            fn $op(self, other: $B) -> $Sum {
                <$Sum>::from(self).$op(<$Sum>::from(other))
            }
        }
        impl<$($generics)*> $Op<$B> for &$A where T: $Bound {
            type Output = $Sum;

            #[inline]
            fn $op(self, other: $B) -> $Sum {
                self.clone().$op(other)
            }
        }
    };
    (@assign [$($generics:tt)*] $Op:ident::$op:ident, $Sum:ty, $B:ty, $Bound:path) => {
        impl<$($generics)*> $Op<$B> for $Sum where T: $Bound {
            #[inline]
            fn $op(&mut self, other: $B) {
                self.$op(<$Sum>::from(other));
            }
        }
    };
}
sums!([T: Scalar, Y: Layout, C: Fits<Y>] Even<T, Y>, Coefficient<T, C>);
sums!([T: Ring, Y: Layout, Z: Sign] Odd<T, Y>, Reduced<T, Y, Z>);
sums!([T: Scalar, Y: Layout] Graded<T, Y>, Odd<T, Y>);
sums!([T: Scalar, Y: Layout] Graded<T, Y>, Even<T, Y>);
sums!([T: Scalar, Y: Layout, C: Fits<Y>] Graded<T, Y>, Coefficient<T, C>);
sums!([T: Scalar, Y: Layout] Odd<T, Y>, Even<T, Y> => Graded<T, Y>);
sums!([T: Scalar, Y: Layout, C: Fits<Y>] Odd<T, Y>, Coefficient<T, C> => Graded<T, Y>);

/// Multiplies each part by an `$M`. The products of the even and the odd part are the fields named.
macro_rules! products {
    ([$($generics:tt)*] $M:ty, $of_even:ident, $of_odd:ident) => {
        operator!(impl[$($generics)*] Mul::mul(g: Graded<T, Y>, m: $M) -> Graded<T, Y> {
            Graded { $of_even: &g.even * m, $of_odd: &g.odd * m }
        });
        operator!(impl[$($generics)*] Mul::mul(m: $M, g: Graded<T, Y>) -> Graded<T, Y> {
            Graded { $of_even: m * &g.even, $of_odd: m * &g.odd }
        });
    };
}
products!([T: Scalar, Y: Layout] Odd<T, Y>, odd, even);
products!([T: Scalar, Y: Layout] Even<T, Y>, even, odd);
products!([T: Scalar, Y: Layout, C: Fits<Y>] Coefficient<T, C>, even, odd);
