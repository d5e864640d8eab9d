//! Numbers in code that is generic over its scalar.

use super::kind::cast;
use super::traits::power;
use super::{Field, Ring};

/// A whole number in any ring. In floats, a constant one costs nothing at run time.
///
/// ```
/// use vecparam::{Fp, integer};
///
/// assert_eq!((integer::<f32>(-12), integer::<Fp>(5)), (-12.0, Fp::new(5)));
/// ```
#[inline(always)]
pub fn integer<T: Ring>(value: i128) -> T {
    if let Some(float) = cast::<T>(&(value as f64)).or(cast(&(value as f32))) {
        return float.clone();
    }
    let size = power(T::one(), value.unsigned_abs(), |a, b| a.clone() + b.clone());
    let size = size.unwrap_or_else(T::zero);
    if value < 0 { -size } else { size }
}

/// A fraction in any field.
///
/// ```
/// use vecparam::{Rational, fraction};
///
/// assert_eq!((fraction::<f64>(1, 10), fraction::<Rational<i32>>(2, 6)), (0.1, Rational::new(1, 3)));
/// ```
#[inline(always)]
pub fn fraction<T: Field>(numerator: i128, denominator: i128) -> T {
    integer::<T>(numerator) / integer(denominator)
}
