//! The operator impls that coherence rules keep from being written once with generics.

/// Implements a binary operator for all four mixes of values and references, from a body that
/// sees references. After `always`, the body decides for itself whether to be a call.
macro_rules! operator {
    (impl $($rest:tt)*) => {
        operator!(#[inline] impl $($rest)*);
    };
    (always impl $($rest:tt)*) => {
        operator!(#[cfg_attr(not(debug_assertions), inline(always))] impl $($rest)*);
    };
    (#[$inline:meta] impl[$($generics:tt)*] $Trait:ident::$method:ident(
        $a:ident: $A:ty, $b:ident: $B:ty) -> $Output:ty $body:block) => {
        impl<$($generics)*> core::ops::$Trait<&$B> for &$A {
            type Output = $Output;
            #[$inline]
            fn $method(self, $b: &$B) -> $Output {
                let $a = self;
                $body
            }
        }
        operator!(#[$inline] [$($generics)*] $Trait $method ($A, $B) ($A, $B) $Output);
        operator!(#[$inline] [$($generics)*] $Trait $method ($A, &$B) ($A, $B) $Output);
        operator!(#[$inline] [$($generics)*] $Trait $method (&$A, $B) ($A, $B) $Output);
    };
    (#[$inline:meta] [$($generics:tt)*] $Trait:ident $method:ident
        ($Left:ty, $Right:ty) ($A:ty, $B:ty) $Output:ty) => {
        impl<$($generics)*> core::ops::$Trait<$Right> for $Left {
            type Output = $Output;
            #[$inline]
            fn $method(self, right: $Right) -> $Output {
                <&$A as core::ops::$Trait<&$B>>::$method(&self, &right)
            }
        }
    };
}

/// Implements a scalar's arithmetic operator and its assigning form, from a body that sees values.
macro_rules! scalar_operator {
    (impl[$($generics:tt)*] $Op:ident::$op:ident, $Assign:ident::$assign:ident(
        $a:ident, $b:ident: $T:ty) $body:block) => {
        operator!(impl[$($generics)*] $Op::$op(a: $T, b: $T) -> $T {
            let ($a, $b) = (*a, *b);
            $body
        });
        impl<$($generics)*> core::ops::$Assign for $T {
            #[inline]
            fn $assign(&mut self, other: $T) {
                *self = core::ops::$Op::$op(*self, other);
            }
        }
        impl<$($generics)*> core::ops::$Assign<&$T> for $T {
            #[inline]
            fn $assign(&mut self, other: &$T) {
                core::ops::$Assign::$assign(self, *other);
            }
        }
    };
}

/// Implements `Sum` and `Product` for a scalar.
macro_rules! scalar_folds {
    (impl[$($generics:tt)*] $T:ty) => {
        impl<$($generics)*> core::iter::Sum for $T {
            fn sum<Terms: Iterator<Item = Self>>(terms: Terms) -> Self {
                terms.fold(num_traits::zero(), |sum, x| sum + x)
            }
        }
        impl<$($generics)*> core::iter::Product for $T {
            fn product<Factors: Iterator<Item = Self>>(factors: Factors) -> Self {
                factors.fold(num_traits::one(), |product, x| product * x)
            }
        }
    };
}
