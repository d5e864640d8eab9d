//! What each operation asks of a number type, in layers.

use core::ops::{Div, Mul, Neg, Sub};

use num_complex::Complex;
use num_integer::Integer;
use num_rational::Ratio;
use num_traits::{Float, Inv, Num, One, Zero};

use super::{Rational, Real, Residue, Widest};
use crate::Error;

/// A number that adds and multiplies: all that sums and products need.
///
/// It is implemented for every type that qualifies, unsigned integers and Q formats too narrow to
/// hold 1 among them. Multiplication must commute.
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

/// What a [`Domain`] is made of, under any `Complex`, where the kernels have a way of their own.
#[derive(Clone, Copy, Debug)]
pub enum Base {
    /// Primitive integers, or fractions of them.
    FixedWidth,
    /// Residues, which cannot overflow but are slow to divide.
    Modular,
    Other,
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
        let factor = power(two, exponent.unsigned_abs().into(), |a, b| a.clone() * b.clone());
        let factor = factor.unwrap_or_else(Self::one);
        if exponent < 0 { self / factor } else { self * factor }
    }

    /// Tells whether this is still a number.
    ///
    /// # Errors
    /// [`Error::NonFinite`] for NaN and infinity, and the cause of the mark for a marked value.
    #[inline]
    fn check(&self) -> Result<(), Error> {
        Ok(())
    }

    /// The value modulo `modulus`, for an exact type of fixed width.
    #[doc(hidden)]
    fn residue_of(_: &Self, _modulus: i128) -> Option<Residue> {
        None
    }

    /// A primitive integer, or a complex one, with room for products.
    #[doc(hidden)]
    fn widen(&self) -> Option<Complex<i128>> {
        None
    }

    /// The reverse, if the value fits.
    #[doc(hidden)]
    fn narrow(_: Complex<i128>) -> Option<Self> {
        None
    }

    #[doc(hidden)]
    const BASE_SCALAR: Base = Base::Other;

    /// How many times `Complex` has been applied.
    #[doc(hidden)]
    const COMPLEX_DEPTH: u32 = 0;

    /// An unmarked value of fixed width, in the one type that holds them all.
    #[doc(hidden)]
    #[inline]
    fn to_widest(&self) -> Option<Widest> {
        self.widen().map(|z| Complex::new(z.re.into(), z.im.into()))
    }

    /// The reverse. What does not fit is marked, or `None` in a type that has no marks.
    #[doc(hidden)]
    #[inline]
    fn from_widest(z: Widest) -> Option<Self> {
        let whole = |x: Rational<i128>| (x.parts().1 == 1).then_some(x.parts().0);
        Self::narrow(Complex::new(whole(z.re)?, whole(z.im)?))
    }

    /// ab − cd.
    #[doc(hidden)]
    #[inline]
    fn difference_of_products([a, b, c, d]: [Self; 4]) -> Self {
        a * b - c * d
    }

    /// The value times the innermost i, for a complex type.
    #[doc(hidden)]
    fn times_innermost_i(self) -> Self {
        self
    }

    /// The value with each outer i replaced by ± the innermost, as the bits of `field` say.
    #[doc(hidden)]
    fn to_field_factor(&self, _field: u32) -> Self {
        self.clone()
    }

    /// The reverse: the sum of these over all fields is the value times their number.
    #[doc(hidden)]
    fn into_field_share(self, _field: u32) -> Self {
        self
    }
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
        (mean(plus.re, minus.re), mean(plus.im, -minus.im))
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
        (re, Self::new(mean(plus.im, -minus.im), mean(minus.re, -plus.re)))
    }
}

/// (a + b)/2, exact for equal values and in range wherever a and b are.
fn mean<T: Domain>(a: T, b: T) -> T {
    if a == b {
        return a;
    }
    let two = || T::one() + T::one();
    let sum = a.clone() + b.clone();
    if sum.check().is_ok() { sum / two() } else { a / two() + b / two() }
}

macro_rules! integers {
    ($($int:ty),*) => {$(
        impl Domain for $int {
            type Magnitude = f32;
            const ARITHMETIC: Arithmetic = Arithmetic::Integer;
            const BASE_SCALAR: Base = Base::FixedWidth;

            fn residue_of(x: &Self, modulus: i128) -> Option<Residue> {
                Some(Residue::new(*x, 1, modulus))
            }

            #[inline]
            fn widen(&self) -> Option<Complex<i128>> {
                Some(Complex::new(*self as i128, 0))
            }

            #[inline]
            fn narrow(wide: Complex<i128>) -> Option<Self> {
                wide.re.try_into().ok()
            }
        }
        impl LacksI for $int {}
    )*};
}
integers!(i8, i16, i32, i64, i128, isize);

impl<I: Clone + Integer + Neg<Output = I> + 'static> Domain for Ratio<I> {
    type Magnitude = f32;
}
impl<I: Clone + Integer + Neg<Output = I> + 'static> Field for Ratio<I> {}
impl<I: Clone + Integer + Neg<Output = I> + 'static> LacksI for Ratio<I> {}

impl<T: Domain + Num> Domain for Complex<T> {
    type Magnitude = T::Magnitude;
    const ARITHMETIC: Arithmetic = T::ARITHMETIC;
    const BASE_SCALAR: Base = T::BASE_SCALAR;
    const COMPLEX_DEPTH: u32 = T::COMPLEX_DEPTH + 1;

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

    fn residue_of(z: &Self, modulus: i128) -> Option<Residue> {
        T::residue_of(&z.re, modulus)?.with_imaginary(T::residue_of(&z.im, modulus)?)
    }

    // With more than one i, only a value that lacks the outer ones has a wide form.
    fn widen(&self) -> Option<Complex<i128>> {
        if T::COMPLEX_DEPTH > 0 {
            return self.re.widen().filter(|_| self.im.is_zero());
        }
        Some(Complex::new(self.re.widen()?.re, self.im.widen()?.re))
    }

    fn narrow(wide: Complex<i128>) -> Option<Self> {
        if T::COMPLEX_DEPTH > 0 {
            return T::narrow(wide).map(Self::from);
        }
        Some(Self::new(T::narrow(wide.re.into())?, T::narrow(wide.im.into())?))
    }

    fn to_widest(&self) -> Option<Widest> {
        if T::COMPLEX_DEPTH > 0 {
            return self.re.to_widest().filter(|_| self.im.is_zero());
        }
        Some(Complex::new(self.re.to_widest()?.re, self.im.to_widest()?.re))
    }

    fn from_widest(z: Widest) -> Option<Self> {
        if T::COMPLEX_DEPTH > 0 {
            return T::from_widest(z).map(Self::from);
        }
        Some(Self::new(T::from_widest(z.re.into())?, T::from_widest(z.im.into())?))
    }

    fn times_innermost_i(self) -> Self {
        if T::COMPLEX_DEPTH > 0 {
            return Self::new(self.re.times_innermost_i(), self.im.times_innermost_i());
        }
        Self::new(-self.im, self.re)
    }

    fn to_field_factor(&self, field: u32) -> Self {
        if T::COMPLEX_DEPTH == 0 {
            return self.clone();
        }
        let (re, im) = (self.re.clone(), self.im.clone().times_innermost_i());
        let value = if field & 1 == 0 { re + im } else { re - im };
        value.to_field_factor(field >> 1).into()
    }

    fn into_field_share(self, field: u32) -> Self {
        if T::COMPLEX_DEPTH == 0 {
            return self;
        }
        let re = self.re.into_field_share(field >> 1);
        let im = re.clone().times_innermost_i();
        Self::new(re, if field & 1 == 0 { -im } else { im })
    }
}
impl<T: Field + Num> Field for Complex<T> {}

/// Σ aᵢbᵢ, summed from the left and never fused.
#[inline]
pub(crate) fn dot<T: Scalar>(a: &[T], b: &[T]) -> T {
    let terms = a.iter().zip(b).map(|(x, y)| x.clone() * y.clone());
    terms.reduce(|sum, term| sum + term).unwrap_or_else(T::zero)
}

/// (ab − cd)/e, where e divides evenly. Primitive integers work it out in `i128`, because the
/// products would overflow long before the result does.
pub(crate) fn exact_quotient<T: Domain>([a, b, c, d]: [T; 4], e: &T) -> T {
    let wide = || {
        let (dividend, e) = (a.widen()? * b.widen()? - c.widen()? * d.widen()?, e.widen()?);
        T::narrow(if e.im == 0 { dividend / e.re } else { dividend / e })
    };
    wide().unwrap_or_else(|| (a * b - c * d) / e.clone())
}

/// One half.
pub(crate) fn half<T: Ring + Inv<Output = T>>() -> T {
    (T::one() + T::one()).inv()
}

/// `base` to the power of `exponent` in O(log exponent) products, or `None` for the power 0.
pub(crate) fn power<M: Clone>(base: M, exponent: u64, times: impl Fn(&M, &M) -> M) -> Option<M> {
    let bits = exponent.checked_ilog2()?;
    Some((0..bits).rev().fold(base.clone(), |result, bit| {
        let square = times(&result, &result);
        if exponent >> bit & 1 == 1 { times(&square, &base) } else { square }
    }))
}
