//! What each operation asks of a number type, in layers.

use core::mem::needs_drop;
use core::ops::{Div, Mul, Neg, Sub};

use num_complex::Complex;
use num_integer::Integer;
use num_rational::Ratio;
use num_traits::{Float, Inv, Num, One, Zero};

use super::kind::{Base, Kind, read_integer, write_integer};
use super::{LacksI, Rational, Real, Residue};
use crate::Error;

/// A number that adds and multiplies: all that sums and products need.
///
/// It is implemented for every type that qualifies, unsigned integers and fixed-point numbers too
/// narrow to hold 1 among them. Multiplication must commute.
///
/// ```
/// use vecparam::{P2, Scalar};
///
/// fn fifth_power<T: Scalar, const N: usize>(u: &P2<T, N, 1>) -> P2<T, N, 1> {
///     u.cube().triple(u, u)
/// }
/// assert_eq!(fifth_power(&P2::new([[[2_u8]]], [[[1]]])), P2::new([[[8]]], [[[4]]]));
/// ```
pub trait Scalar: Clone + Zero + Mul<Output = Self> + 'static {}

impl<T: Clone + Zero + Mul<Output = T> + 'static> Scalar for T {}

/// A [`Scalar`] with 1 and subtraction, implemented for every type that qualifies.
pub trait Ring: Scalar + One + Sub<Output = Self> + Neg<Output = Self> {}

impl<T: Scalar + One + Sub<Output = T> + Neg<Output = T>> Ring for T {}

/// How a [`Domain`] computes, which decides how it is eliminated.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Arithmetic {
    /// Exact, but only multiples divide evenly. Elimination avoids fractions.
    Integer,
    /// Exact, with true division. Only zero is a bad pivot.
    Exact,
    /// Rounded like [`Domain::Magnitude`]. Elimination scales, pivots by size and watches the
    /// condition number.
    Rounded,
}

/// A [`Ring`] that can be eliminated, as determinants and exterior products need.
///
/// Unlike the layers below, it is implemented type by type: `/` alone does not tell whether a type
/// truncates, rounds or is exact, and a guess would give wrong answers. An exact field needs only
/// `type Magnitude = f32`. A type that rounds overrides every item shown.
pub trait Domain: Ring + PartialEq + Div<Output = Self> {
    /// The float in which sizes are compared.
    type Magnitude: Real;

    /// How the type computes.
    const ARITHMETIC: Arithmetic = Arithmetic::Exact;

    /// The absolute value to within a factor of 2, and NaN for NaN. Exact types give 0 or 1.
    #[inline]
    fn magnitude(&self) -> Self::Magnitude {
        if self.is_zero() { Zero::zero() } else { One::one() }
    }

    /// The value times 2 to the power of `exponent`.
    #[inline]
    fn times_power_of_two(self, exponent: i32) -> Self {
        let two = Self::one() + Self::one();
        let factor = power(two, exponent.unsigned_abs(), |a, b| a.clone() * b.clone());
        let factor = factor.unwrap_or_else(Self::one);
        if exponent < 0 { self / factor } else { self * factor }
    }

    /// Tells whether this is still a number.
    ///
    /// # Errors
    /// [`Error::NonFinite`] for NaN and infinity, and for an [invalid](crate#terms) exact value,
    /// the error that made it so.
    #[inline]
    fn check(&self) -> Result<(), Error> {
        Ok(())
    }

    /// Not part of the API. Generic code sees this name, so it is unlike a user's.
    #[doc(hidden)]
    const VECPARAM_KIND: Kind<Self> = Kind::UNKNOWN;
}

/// A [`Domain`] in which all but zero has a reciprocal, as inverses need. Integers are not.
///
/// ```
/// use vecparam::{Error, Field, P2, Rational};
///
/// fn conjugate<T: Field, const N: usize>(
///     u: &P2<T, N, 1>,
///     by: &P2<T, N, 1>,
/// ) -> Result<P2<T, N, 1>, Error> {
///     Ok(by.triple(u, &by.try_inverse()?))
/// }
/// let u = P2::new([[[Rational::new(2, 3)]]], [[[Rational::from(5)]]]);
/// assert_eq!(conjugate(&u, &u), Ok(u));
/// ```
#[diagnostic::on_unimplemented(
    message = "`{Self}` is not a field, so this division could be inexact or wrong",
    note = "use `f32`, `f64`, `Rational` or `Fp`, or implement `Domain` and `Field`"
)]
pub trait Field: Domain + Inv<Output = Self> {}

macro_rules! integers {
    ($($int:ty),*) => {$(
        impl Domain for $int {
            type Magnitude = f32;
            const ARITHMETIC: Arithmetic = Arithmetic::Integer;
            const VECPARAM_KIND: Kind<Self> = Kind::exact(
                Base::FixedWidth,
                |&x| Some(Rational::from(x as i128).into()),
                |z| (z.re.parts().1 == 1).then(|| z.re.parts().0.try_into().ok())?,
                |&x, modulus| Some(Residue::new(x, 1, modulus)),
            );
        }
        impl LacksI for $int {}
    )*};
}
integers!(i8, i16, i32, i64, i128, isize);

impl<I: Clone + Integer + Neg<Output = I> + 'static> Domain for Ratio<I> {
    type Magnitude = f32;
    // An integer that owns no memory has a fixed width.
    const VECPARAM_KIND: Kind<Self> = match needs_drop::<I>() {
        true => Kind::UNKNOWN,
        false => Kind::exact(
            Base::Wrapping,
            |x| {
                Some(Rational::new(read_integer(x.numer())?.re, read_integer(x.denom())?.re).into())
            },
            |z| {
                let (numerator, denominator) = z.re.to_ratio().ok()?.into_raw();
                Some(Ratio::new_raw(
                    write_integer(numerator.into())?,
                    write_integer(denominator.into())?,
                ))
            },
            |x, modulus| Some(Residue::new(x.numer().clone(), x.denom().clone(), modulus)),
        ),
    };
}
impl<I: Clone + Integer + Neg<Output = I> + 'static> Field for Ratio<I> {}
impl<I: Clone + Integer + Neg<Output = I> + 'static> LacksI for Ratio<I> {}

impl<T: Domain + Num> Domain for Complex<T> {
    type Magnitude = T::Magnitude;
    const ARITHMETIC: Arithmetic = T::ARITHMETIC;
    const VECPARAM_KIND: Kind<Self> = Kind::COMPLEX;

    // The larger part rather than the modulus, which can overflow.
    #[inline]
    fn magnitude(&self) -> T::Magnitude {
        let (re, im) = (self.re.magnitude(), self.im.magnitude());
        if re > im || re.is_nan() { re } else { im }
    }

    #[inline]
    fn times_power_of_two(self, exponent: i32) -> Self {
        Self::new(self.re.times_power_of_two(exponent), self.im.times_power_of_two(exponent))
    }

    #[inline]
    fn check(&self) -> Result<(), Error> {
        self.re.check().and(self.im.check())
    }
}
impl<T: Field + Num> Field for Complex<T> {}

/// Σ aᵢbᵢ, summed from the left and never fused.
#[inline]
pub(crate) fn dot<T: Scalar>(a: &[T], b: &[T]) -> T {
    let terms = a.iter().zip(b).map(|(x, y)| x.clone() * y.clone());
    terms.reduce(|sum, term| sum + term).unwrap_or_else(T::zero)
}

/// One half.
pub(crate) fn half<T: Ring + Inv<Output = T>>() -> T {
    (T::one() + T::one()).inv()
}

/// `base` to the power of `exponent` in O(log exponent) products, or `None` for the power 0.
#[inline]
pub(crate) fn power<M: Clone>(
    base: M,
    exponent: impl Into<u128>,
    times: impl Fn(&M, &M) -> M,
) -> Option<M> {
    let exponent = exponent.into();
    let bits = exponent.checked_ilog2()?;
    Some((0..bits).rev().fold(base.clone(), |result, bit| {
        let square = times(&result, &result);
        if exponent >> bit & 1 == 1 { times(&square, &base) } else { square }
    }))
}
