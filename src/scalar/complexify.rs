//! Between a scalar and the complex numbers over it.

use ethnum::I256;
use num_complex::Complex;
use num_traits::Num;

use super::kind::{from_widest, read_integer, to_widest, write_integer};
use super::{Domain, Widest};

/// A [`Domain`] and the complex numbers over it, in which Pauli matrices have their entries.
///
/// A real type extends to `Complex<Self>`; a complex type is its own extension.
pub trait Complexify: Domain {
    /// The smallest field or ring that holds `Self` and i.
    type Complex: Domain<Magnitude = Self::Magnitude>;

    /// `re` + i·`im`.
    fn combine(re: Self, im: Self) -> Self::Complex;

    /// The `(re, im)` for which `plus` = re + i·im and `minus` = re − i·im, or else the nearest.
    fn separate(plus: Self::Complex, minus: Self::Complex) -> (Self, Self);
}

/// Marks the types of this crate's knowledge in which −1 has no square root.
pub trait LacksI: Domain + Num {}

impl<T: LacksI> Complexify for T {
    type Complex = Complex<T>;

    fn combine(re: T, im: T) -> Complex<T> {
        Complex::new(re, im)
    }

    fn separate(plus: Complex<T>, minus: Complex<T>) -> (T, T) {
        (mean(plus.re, minus.re), half_difference(plus.im, minus.im))
    }
}

impl<T: LacksI> Complexify for Complex<T> {
    type Complex = Self;

    fn combine(re: Self, im: Self) -> Self {
        Self::new(re.re - im.im, re.im + im.re)
    }

    fn separate(plus: Self, minus: Self) -> (Self, Self) {
        let re = Self::new(
            mean(plus.re.clone(), minus.re.clone()),
            mean(plus.im.clone(), minus.im.clone()),
        );
        (re, Self::new(half_difference(plus.im, minus.im), half_difference(minus.re, plus.re)))
    }
}

fn mean<T: Domain>(a: T, b: T) -> T {
    exact_half_sum(&a, &b, 1).unwrap_or_else(|| half_sum(a, b))
}

fn half_difference<T: Domain>(a: T, b: T) -> T {
    exact_half_sum(&a, &b, -1).unwrap_or_else(|| half_sum(a, -b))
}

/// (a + `sign`·b)/2 in a wider type, if T is exact and of fixed width, and the result fits it.
fn exact_half_sum<T: Domain>(a: &T, b: &T, sign: i128) -> Option<T> {
    if let Some((a, b)) = read_integer(a).zip(read_integer(b)) {
        return write_integer(integer_half_sum(a.re, b.re, sign).into());
    }
    let wide = half_sum(to_widest(a)?.re, to_widest(b)?.re * super::Rational::from(sign));
    wide.check().ok().and_then(|()| from_widest(Widest::from(wide)))
}

/// (a + `sign`·b)/2, rounded towards zero. It always fits.
pub fn integer_half_sum(a: i128, b: i128, sign: i128) -> i128 {
    ((I256::new(a) + I256::new(b) * sign) / 2).as_i128()
}

/// (a + b)/2, exact for equal values, and in range wherever a and b are if an overflow shows.
fn half_sum<T: Domain>(a: T, b: T) -> T {
    if a == b {
        return a;
    }
    let two = || T::one() + T::one();
    let sum = a.clone() + b.clone();
    if sum.check().is_ok() { sum / two() } else { a / two() + b / two() }
}
