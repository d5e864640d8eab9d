//! What every type that is made of components shares.

/// Implements `Components` for a type that keeps them in fields that have `Components`.
macro_rules! components {
    (impl[$($generics:tt)*] $Name:ident<T $(, $arg:ident)*>
        { $first:ident $(, $field:ident)* $(; $marker:ident)? }) => {
        impl<T, $($generics)*> $crate::Components for $Name<T $(, $arg)*> {
            type Scalar = T;
            type With<U> = $Name<U $(, $arg)*>;
            const VECPARAM_PACKED: Option<$crate::scalar::Packed<Self>> =
                Some($crate::scalar::Packed::with_len(
                    $crate::scalar::Packed::len_of(|x: &Self| &x.$first)
                    $(+ $crate::scalar::Packed::len_of(|x: &Self| &x.$field))*
                ));

            #[inline]
            fn from_components(mut next: impl FnMut() -> T) -> Self {
                Self {
                    $first: $crate::Components::from_components(&mut next),
                    $($field: $crate::Components::from_components(&mut next),)*
                    $($marker: core::marker::PhantomData,)?
                }
            }

            #[inline]
            fn components(&self) -> impl Iterator<Item = &T> {
                self.$first.components()$(.chain(self.$field.components()))*
            }

            #[inline]
            fn components_mut(&mut self) -> impl Iterator<Item = &mut T> {
                self.$first.components_mut()$(.chain(self.$field.components_mut()))*
            }
        }
    };
}

/// A type of this crate that its scalar T multiplies. No other crate can implement this, so the
/// impls for T on the left cannot overlap a user's.
pub trait Linear<T>: core::ops::Mul<T, Output = Self> + Sized {}

/// Lets a scalar of this crate stand to the left of a matrix. The matrix goes by value, since a
/// second impl for references would leave `x * &y.into()` with no type to infer.
macro_rules! scales_from_the_left {
    (impl[$($generics:tt)*] $T:ty) => {
        impl<M: $crate::scalar::Linear<$T>, $($generics)*> core::ops::Mul<M> for $T {
            type Output = M;

            #[inline]
            fn mul(self, matrix: M) -> M {
                matrix * self
            }
        }
    };
}

/// The methods `norm` and `scale`, for an impl whose components are of a `RealOrComplex` type T.
macro_rules! float_methods {
    (norm) => {
        /// √Σ|x|² over the components, right even where the squares are out of range.
        ///
        /// For an odd, even or graded matrix this is the Frobenius norm. That of a reduced or a
        /// Pauli matrix is √2 times as large.
        pub fn norm(&self) -> T::Magnitude {
            $crate::norm(self)
        }
    };
    (scale) => {
        /// Every component, real or complex, times a real number.
        #[inline]
        #[must_use]
        pub fn scale(&self, factor: T::Magnitude) -> Self {
            $crate::scalar::apply(self.clone(), |x: T| x.map_parts(|part| part * factor))
        }
    };
}

/// Implements zero, sums, negation, scaling and the norm for a type that has `Components`.
macro_rules! vector_space {
    (impl[$($generics:tt)*] $Name:ident<T $(, $arg:ident)*>) => {
        vector_space!(@linear impl[$($generics)*] $Name<T $(, $arg)*>);
        impl<T: $crate::RealOrComplex, $($generics)*> $Name<T $(, $arg)*> {
            float_methods!(norm);
        }
    };
    (@linear impl[$($generics:tt)*] $Name:ident<T $(, $arg:ident)*>) => {
        impl<T: $crate::RealOrComplex, $($generics)*> $Name<T $(, $arg)*> {
            float_methods!(scale);
        }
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
            Mul mul MulAssign mul_assign, core::ops::Mul::mul);
        vector_space!(@scale [T: $crate::Scalar + core::ops::Div<Output = T>, $($generics)*]
            $Name<T $(, $arg)*>, Div div DivAssign div_assign, $crate::scalar::quotient);
        vector_space!(@unary [$($generics)*] $Name<T $(, $arg)*>, $Name<T $(, $arg)*>);
        vector_space!(@unary [$($generics)*] &$Name<T $(, $arg)*>, $Name<T $(, $arg)*>);
        operator!(always impl[$($generics)*] Mul::mul(x: f32, m: $Name<f32 $(, $arg)*>)
            -> $Name<f32 $(, $arg)*> { m * *x });
        operator!(always impl[$($generics)*] Mul::mul(x: f64, m: $Name<f64 $(, $arg)*>)
            -> $Name<f64 $(, $arg)*> { m * *x });
        operator!(always impl[T: $crate::Scalar + num_traits::Num, $($generics)*]
            Mul::mul(z: $crate::Complex<T>, m: $Name<$crate::Complex<T> $(, $arg)*>)
            -> $Name<$crate::Complex<T> $(, $arg)*> { m * z });
        impl<T: $crate::Scalar, $($generics)*> $crate::scalar::Linear<T> for $Name<T $(, $arg)*> {}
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
        operator!(always impl[$($generics)*] $Op::$op(a: $M, b: $M) -> $M {
            $crate::scalar::zipped(a, b, core::ops::$Op::$op)
        });
    };
    (@scale [$($generics:tt)*] $M:ty, $Op:ident $op:ident $Assign:ident $assign:ident,
        $entrywise:path) => {
        impl<$($generics)*> core::ops::$Assign<T> for $M {
            #[inline]
            fn $assign(&mut self, factor: T) {
                for x in $crate::Components::components_mut(self) {
                    *x = $entrywise(x.clone(), factor.clone());
                }
            }
        }
        impl<$($generics)*> core::ops::$Op<T> for $M {
            type Output = $M;
            #[cfg_attr(not(debug_assertions), inline(always))]
            fn $op(self, factor: T) -> $M {
                core::ops::$Op::$op(&self, factor)
            }
        }
        impl<$($generics)*> core::ops::$Op<T> for &$M {
            type Output = $M;
            #[cfg_attr(not(debug_assertions), inline(always))]
            fn $op(self, factor: T) -> $M {
                $crate::scalar::mapped(self, &factor, $entrywise)
            }
        }
        impl<$($generics)*> core::ops::$Op<&T> for &$M {
            type Output = $M;
            #[cfg_attr(not(debug_assertions), inline(always))]
            fn $op(self, factor: &T) -> $M {
                core::ops::$Op::$op(self, factor.clone())
            }
        }
        impl<$($generics)*> core::ops::$Op<&T> for $M {
            type Output = $M;
            #[cfg_attr(not(debug_assertions), inline(always))]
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
            #[cfg_attr(not(debug_assertions), inline(always))]
            fn neg(self) -> $M {
                $crate::scalar::mapped::<T, (), $M>(&self, &(), |x, ()| -x)
            }
        }
    };
}
