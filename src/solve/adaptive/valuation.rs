//! The plain float in a scalar, on which steps are judged.

use num_traits::Zero;

use crate::scalar::Parts;
use crate::{Domain, Real, RealOrComplex, Steppable};

/// The real type under a [`Valuation`].
pub type Size<V, T> = <<V as Valuation<T>>::Value as Domain>::Magnitude;

/// `()` for floats, which are their own values, and a function for dual numbers.
pub trait Valuation<T>: Copy {
    type Value: RealOrComplex;

    fn value(self, x: T) -> Self::Value;
    fn constant(value: Self::Value) -> T;
    fn scale(x: T, factor: Size<Self, T>) -> T;
}

impl<T: RealOrComplex> Valuation<T> for () {
    type Value = T;

    #[inline]
    fn value(self, x: T) -> T {
        x
    }

    #[inline]
    fn constant(value: T) -> T {
        value
    }

    #[inline]
    fn scale(x: T, factor: T::Magnitude) -> T {
        Parts::map_parts(x, |part| part * factor)
    }
}

impl<T: Steppable, R: Real> Valuation<T> for fn(T) -> R {
    type Value = R;

    #[inline]
    fn value(self, x: T) -> R {
        self(x)
    }

    #[inline]
    fn constant(value: R) -> T {
        value.to_f64().and_then(T::in_each_lane).unwrap_or_else(Zero::zero)
    }

    #[inline]
    fn scale(x: T, factor: R) -> T {
        x * <Self as Valuation<T>>::constant(factor)
    }
}
