//! The impls that coherence rules keep from being written once with generics.

/// Implements a binary operator for all four mixes of values and references, from a body that
/// sees references.
macro_rules! operator {
    (impl[$($generics:tt)*] $Trait:ident::$method:ident(
        $a:ident: $A:ty, $b:ident: $B:ty) -> $Output:ty $body:block) => {
        impl<$($generics)*> core::ops::$Trait<&$B> for &$A {
            type Output = $Output;
            #[inline]
            fn $method(self, $b: &$B) -> $Output {
                let $a = self;
                $body
            }
        }
        operator!(@forward [$($generics)*] $Trait $method ($A, $B) ($A, $B) $Output);
        operator!(@forward [$($generics)*] $Trait $method ($A, &$B) ($A, $B) $Output);
        operator!(@forward [$($generics)*] $Trait $method (&$A, $B) ($A, $B) $Output);
    };
    (@forward [$($generics:tt)*] $Trait:ident $method:ident
        ($Left:ty, $Right:ty) ($A:ty, $B:ty) $Output:ty) => {
        impl<$($generics)*> core::ops::$Trait<$Right> for $Left {
            type Output = $Output;
            #[inline]
            fn $method(self, right: $Right) -> $Output {
                <&$A as core::ops::$Trait<&$B>>::$method(&self, &right)
            }
        }
    };
}

/// Implements zero, sums, negation and scaling for a type that has `Components`.
macro_rules! vector_space {
    (impl[$($generics:tt)*] $Name:ident<T $(, $arg:ident)*>) => {
        impl<T: $crate::Scalar, $($generics)*> $Name<T $(, $arg)*> {
            /// Every component zero.
            #[inline]
            pub fn zero() -> Self {
                $crate::Components::from_components(T::zero)
            }
        }
        impl<T: Default, $($generics)*> Default for $Name<T $(, $arg)*> {
            fn default() -> Self {
                $crate::Components::from_components(T::default)
            }
        }
        impl<T: $crate::Scalar, Term: core::borrow::Borrow<Self>, $($generics)*>
            core::iter::Sum<Term> for $Name<T $(, $arg)*>
        {
            fn sum<Terms: Iterator<Item = Term>>(terms: Terms) -> Self {
                terms.fold(Self::zero(), |sum, term| sum + term.borrow())
            }
        }
        vector_space!(@sum [T: $crate::Scalar, $($generics)*] $Name<T $(, $arg)*>,
            Add add AddAssign add_assign);
        vector_space!(@sum [T: $crate::Scalar + core::ops::Sub<Output = T>, $($generics)*]
            $Name<T $(, $arg)*>, Sub sub SubAssign sub_assign);
        vector_space!(@scale [T: $crate::Scalar, $($generics)*] $Name<T $(, $arg)*>,
            Mul mul MulAssign mul_assign);
        vector_space!(@scale [T: $crate::Scalar + core::ops::Div<Output = T>, $($generics)*]
            $Name<T $(, $arg)*>, Div div DivAssign div_assign);
        vector_space!(@unary [$($generics)*] $Name<T $(, $arg)*>, $Name<T $(, $arg)*>);
        vector_space!(@unary [$($generics)*] &$Name<T $(, $arg)*>, $Name<T $(, $arg)*>);
        operator!(impl[$($generics)*] Mul::mul(x: f32, m: $Name<f32 $(, $arg)*>)
            -> $Name<f32 $(, $arg)*> { m * *x });
        operator!(impl[$($generics)*] Mul::mul(x: f64, m: $Name<f64 $(, $arg)*>)
            -> $Name<f64 $(, $arg)*> { m * *x });
    };
    (@sum [$($generics:tt)*] $M:ty, $Op:ident $op:ident $Assign:ident $assign:ident) => {
        impl<$($generics)*> core::ops::$Assign<&$M> for $M {
            #[inline]
            fn $assign(&mut self, other: &$M) {
                $crate::scalar::update(self, other, |x, y| core::ops::$Op::$op(x, y));
            }
        }
        impl<$($generics)*> core::ops::$Assign for $M {
            #[inline]
            fn $assign(&mut self, other: $M) {
                core::ops::$Assign::$assign(self, &other);
            }
        }
        operator!(impl[$($generics)*] $Op::$op(a: $M, b: $M) -> $M {
            let mut result = a.clone();
            core::ops::$Assign::$assign(&mut result, b);
            result
        });
    };
    (@scale [$($generics:tt)*] $M:ty, $Op:ident $op:ident $Assign:ident $assign:ident) => {
        impl<$($generics)*> core::ops::$Assign<T> for $M {
            #[inline]
            fn $assign(&mut self, factor: T) {
                for x in $crate::Components::components_mut(self) {
                    *x = core::ops::$Op::$op(x.clone(), factor.clone());
                }
            }
        }
        impl<$($generics)*> core::ops::$Op<T> for $M {
            type Output = $M;
            #[inline]
            fn $op(mut self, factor: T) -> $M {
                core::ops::$Assign::$assign(&mut self, factor);
                self
            }
        }
        impl<$($generics)*> core::ops::$Op<T> for &$M {
            type Output = $M;
            #[inline]
            fn $op(self, factor: T) -> $M {
                core::ops::$Op::$op(self.clone(), factor)
            }
        }
        impl<$($generics)*> core::ops::$Op<&T> for &$M {
            type Output = $M;
            #[inline]
            fn $op(self, factor: &T) -> $M {
                core::ops::$Op::$op(self, factor.clone())
            }
        }
        impl<$($generics)*> core::ops::$Op<&T> for $M {
            type Output = $M;
            #[inline]
            fn $op(self, factor: &T) -> $M {
                core::ops::$Op::$op(self, factor.clone())
            }
        }
    };
    (@unary [$($generics:tt)*] $Input:ty, $M:ty) => {
        impl<T: $crate::Scalar + core::ops::Neg<Output = T>, $($generics)*> core::ops::Neg
            for $Input
        {
            type Output = $M;
            #[inline]
            fn neg(self) -> $M {
                $crate::scalar::apply(<$M>::clone(&self), T::neg)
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

/// Implements `Components` for a type that keeps them in fields that have `Components`.
macro_rules! components {
    (impl[$($generics:tt)*] $Name:ident<T $(, $arg:ident)*>
        { $first:ident $(, $field:ident)* $(; $marker:ident)? }) => {
        impl<T, $($generics)*> $crate::Components for $Name<T $(, $arg)*> {
            type Scalar = T;
            type With<U> = $Name<U $(, $arg)*>;

            #[inline(always)]
            fn from_components(mut next: impl FnMut() -> T) -> Self {
                Self {
                    $first: $crate::Components::from_components(&mut next),
                    $($field: $crate::Components::from_components(&mut next),)*
                    $($marker: core::marker::PhantomData,)?
                }
            }

            #[inline(always)]
            fn components(&self) -> impl Iterator<Item = &T> {
                self.$first.components()$(.chain(self.$field.components()))*
            }

            #[inline(always)]
            fn components_mut(&mut self) -> impl Iterator<Item = &mut T> {
                self.$first.components_mut()$(.chain(self.$field.components_mut()))*
            }
        }
    };
}

/// Calls a macro for the tuples of two to six parts.
macro_rules! for_each_tuple {
    ($implement:ident) => {
        $implement!(A 0, B 1);
        $implement!(A 0, B 1, C 2);
        $implement!(A 0, B 1, C 2, D 3);
        $implement!(A 0, B 1, C 2, D 3, E 4);
        $implement!(A 0, B 1, C 2, D 3, E 4, F 5);
    };
}

/// Implements `Display` for a `Matrix`.
macro_rules! display_dense {
    (impl[$($generics:tt)*] $M:ty) => {
        /// Shows the dense matrix, with its columns lined up and the precision asked for.
        impl<$($generics)*> core::fmt::Display for $M
        where
            Self: $crate::Matrix<Entry: core::fmt::Display>,
        {
            fn fmt(&self, f: &mut core::fmt::Formatter<'_>) -> core::fmt::Result {
                let size = <Self as $crate::Matrix>::K;
                let entry = |i, j| $crate::Matrix::entry(self, i, j);
                $crate::scalar::text::table(f, (size, size), entry)
            }
        }
    };
}

/// Repeats `$body` for each `$index` below a constant `$len` of at most 8. A plain loop is not
/// always unrolled in time for its arrays to become registers.
macro_rules! unroll {
    ($index:ident < $len:expr => $body:expr) => {
        unroll!($index < $len => $body; 0 1 2 3 4 5 6 7)
    };
    ($index:ident < $len:expr => $body:expr; $($value:literal)*) => {{$(
        if const { $len > $value } {
            let $index: usize = $value;
            $body;
        }
    )*}};
}
