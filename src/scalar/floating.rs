//! `f32` and `f64`, alone or in lanes.

use core::ops::Div;

use num_complex::Complex;
use num_traits::{Float, Inv};

use super::kind::{Base, Kind};
use super::simd::Vectorised;
use super::{Arithmetic, Complexify, Domain, Field, LacksI, Ring, Steppable};
use crate::Error;

/// `f32` or `f64`, alone, complex or in [`Lanes`](crate::Lanes). Sealed.
pub trait Floating:
    Ring + Div<Output = Self> + Inv<Output = Self> + Steppable + IsFloating
{
}

pub trait IsFloating {}

impl<T: Real> IsFloating for Complex<T> {}

impl<T: Ring + Div<Output = T> + Inv<Output = T> + Steppable + IsFloating> Floating for T {}

/// `f32` or `f64`, for norms and angles. Sealed.
///
/// ```
/// use vecparam::{Real, Vector};
///
/// fn distance<T: Real>(a: Vector<T, 2>, b: Vector<T, 2>) -> T {
///     (a - b).norm()
/// }
/// assert_eq!(distance([4.0, 5.0].into(), [1.0, 1.0].into()), 5.0);
/// ```
pub trait Real:
    Floating + Field<Magnitude = Self> + Complexify<Complex = Complex<Self>> + Float + Primitive
{
}

/// `f32`, `f64` or a `Complex` of either: a number with a size. Sealed.
///
/// The real type is its [`Magnitude`](Domain::Magnitude).
#[diagnostic::on_unimplemented(
    message = "`{Self}` is not a real or complex float",
    note = "use `f32`, `f64` or a `Complex` of either; `map` converts a matrix"
)]
pub trait RealOrComplex: Field + Copy + Parts {}

impl<T: Field + Copy + Parts> RealOrComplex for T {}

/// A real number is a complex one whose imaginary part costs nothing.
pub trait Parts: Domain {
    /// Applies `f` to the real part, and to the imaginary part if there is one.
    fn map_parts(self, f: impl Fn(Self::Magnitude) -> Self::Magnitude) -> Self;
    /// The real part of `self` times the conjugate of `other`.
    fn dot_parts(self, other: Self) -> Self::Magnitude;
}

impl<T: Real> Parts for T {
    #[inline]
    fn map_parts(self, f: impl Fn(T) -> T) -> T {
        f(self)
    }

    #[inline]
    fn dot_parts(self, other: T) -> T {
        self * other
    }
}

impl<T: Real> Parts for Complex<T> {
    #[inline]
    fn map_parts(self, f: impl Fn(T) -> T) -> Self {
        Self::new(f(self.re), f(self.im))
    }

    #[inline]
    fn dot_parts(self, other: Self) -> T {
        self.re * other.re + self.im * other.im
    }
}

/// Calls libm even where `std` is linked, so that every target gets the same bits.
pub trait Primitive: Vectorised {
    const LARGEST_EXPONENT: i32;

    fn constant(value: f64) -> Self;
    /// ⌊log₂|x|⌋ of a finite value, and 0 for zero.
    fn binary_exponent(self) -> i32;
    fn sine_and_cosine(self) -> (Self, Self);
}

macro_rules! real {
    ($float:ty, $scalbn:ident, $sincos:ident) => {
        impl Domain for $float {
            type Magnitude = Self;
            const ARITHMETIC: Arithmetic = Arithmetic::Rounded;
            const VECPARAM_KIND: Kind<Self> = Kind::of(Base::Float);

            #[inline]
            fn magnitude(&self) -> Self {
                self.abs()
            }

            fn times_power_of_two(self, exponent: i32) -> Self {
                libm::$scalbn(self, exponent)
            }

            #[inline]
            fn check(&self) -> Result<(), Error> {
                if self.is_finite() { Ok(()) } else { Err(Error::NonFinite) }
            }
        }

        impl Primitive for $float {
            const LARGEST_EXPONENT: i32 = Self::MAX_EXP - 1;

            #[inline]
            fn constant(value: f64) -> Self {
                value as Self
            }

            fn binary_exponent(self) -> i32 {
                let (mantissa, exponent, _) = Float::integer_decode(self);
                mantissa.checked_ilog2().map_or(0, |bits| bits as i32 + i32::from(exponent))
            }

            fn sine_and_cosine(self) -> (Self, Self) {
                libm::$sincos(self)
            }
        }

        impl Field for $float {}
        impl LacksI for $float {}
        impl IsFloating for $float {}
        impl Real for $float {}
    };
}
real!(f32, scalbnf, sincosf);
real!(f64, scalbn, sincos);
