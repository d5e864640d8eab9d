//! Norms and complex quotients, whose squares can be out of range when the answer is not.

use core::array::from_fn;
use core::ops::Div;

use num_complex::Complex;
use num_traits::{Float, Zero};

use super::kind::cast;
use super::{Components, Domain, Lanes, Primitive, Real, RealOrComplex, Scalar};

// The `Complex` that we export must have these without `std`. A test could not tell, since it
// links `std`.
const _: fn(Complex<f32>) -> f32 = |z| z.exp().norm();

/// √Σ|x|² over the components, right even where the squares are out of range.
///
/// Vectors, matrices and chains have it as a method. This form serves generic code and your own
/// types.
///
/// ```
/// use vecparam::{Complex, Pauli, Vector, norm};
///
/// assert_eq!(norm(&Pauli::new(1.0, [2.0, -2.0, 4.0])), 5.0);
/// assert_eq!(norm(&Vector::new([Complex::new(0.0, 1e300)])), 1e300);
/// ```
pub fn norm<T: RealOrComplex, M: Components<Scalar = T>>(value: &M) -> T::Magnitude {
    norm_of(|| value.components().copied())
}

impl<T: Real, const W: usize> Lanes<T, W> {
    /// The [`norm`] of each system in a batch.
    ///
    /// ```
    /// use vecparam::{Lanes, Vector};
    ///
    /// let batch = Vector::new([Lanes::new([3.0, 5.0]), Lanes::new([4.0, 12.0])]);
    /// assert_eq!(Lanes::norm(&batch).to_array(), [5.0, 13.0]);
    /// ```
    pub fn norm<M: Components<Scalar = Self>>(batch: &M) -> Self {
        Self::new(from_fn(|lane| norm_of(|| batch.components().map(|x| x.to_array()[lane]))))
    }
}

fn norm_of<T: RealOrComplex, I: Iterator<Item = T>>(values: impl Fn() -> I) -> T::Magnitude {
    let (zero, epsilon) = (T::Magnitude::zero(), T::Magnitude::epsilon());
    let plain = values().fold(zero, |sum, x| sum + x.dot_parts(x));
    if (plain * epsilon * epsilon).is_normal() {
        return plain.sqrt();
    }
    let largest = values().fold(zero, |largest, x| largest.max(x.magnitude()));
    let exponent = largest.min(Float::max_value()).binary_exponent();
    let scaled = values().map(|x| x.times_power_of_two(-exponent));
    scaled.fold(zero, |sum, x| sum + x.dot_parts(x)).sqrt().times_power_of_two(exponent)
}

/// x/y. `Complex` squares the divisor, so complex floats take another way.
#[inline]
pub(crate) fn quotient<T: Scalar + Div<Output = T>>(x: T, y: T) -> T {
    let complex = complex_quotient::<T, f32>(&x, &y).or_else(|| complex_quotient::<T, f64>(&x, &y));
    complex.unwrap_or_else(|| x / y)
}

/// x/y, if T is `Complex<F>`.
#[inline]
fn complex_quotient<T: Scalar, F: Real>(x: &T, y: &T) -> Option<T> {
    let (&x, &y): (&Complex<F>, _) = (cast(x)?, cast(y)?);
    let is_moderate = |z: Complex<F>| (z.norm_sqr() * z.norm_sqr()).is_normal();
    let z = if is_moderate(y) && (is_moderate(x) || x.is_zero()) { x / y } else { scaled(x, y) };
    cast(&z).cloned()
}

#[cold]
fn scaled<F: Real>(x: Complex<F>, y: Complex<F>) -> Complex<F> {
    if y.is_zero() || x.check().and(y.check()).is_err() {
        return x / y;
    }
    if y.im.is_zero() {
        return x / y.re;
    }
    // The dividend goes near the top of the range, which leaves room for its smaller part.
    let up = F::LARGEST_EXPONENT - 4 - x.magnitude().binary_exponent();
    let down = y.magnitude().binary_exponent();
    (x.times_power_of_two(up) / y.times_power_of_two(-down)).times_power_of_two(-up - down)
}
