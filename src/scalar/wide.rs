//! Integers with room for the steps of an exact calculation.

use core::ops::{Add, Div, Mul, Rem};

use ethnum::I256;
use num_complex::Complex;

use super::{FixedInt, Rational};

/// Any value of an exact scalar of fixed width: an integer or a fraction, real or complex.
pub type Widest = Complex<Rational<i128>>;

/// `i64`, `i128` or `I256`.
pub trait Word:
    Copy
    + Ord
    + From<i64>
    + TryFrom<i128>
    + TryInto<i128>
    + Add<Output = Self>
    + Mul<Output = Self>
    + Div<Output = Self>
    + Rem<Output = Self>
{
    /// The bits beside the sign.
    const ROOM: u32;

    /// The bits in the absolute value.
    fn bits(self) -> u32;
    /// The product, if it is known to fit.
    fn times(self, other: Self) -> Option<Self>;
    /// The greatest common divisor with a positive number.
    fn gcd(self, positive: Self) -> Self;
}

impl Word for i64 {
    const ROOM: u32 = 63;

    #[inline]
    fn bits(self) -> u32 {
        64 - self.unsigned_abs().leading_zeros()
    }

    #[inline]
    fn times(self, other: Self) -> Option<Self> {
        self.checked_mul(other)
    }

    // Stein's method, after one division, and with no branch on the order of the two.
    #[inline]
    fn gcd(self, positive: Self) -> Self {
        let mut a = (self % positive).abs();
        if a == 0 {
            return positive;
        }
        let twos = (a | positive).trailing_zeros();
        let mut b = positive >> positive.trailing_zeros();
        a >>= a.trailing_zeros();
        while a != b {
            let difference = a - b;
            (a, b) = (difference.abs() >> difference.trailing_zeros(), a.min(b));
        }
        a << twos
    }
}

/// Takes Euclid's steps until the numbers fit the word of half the width.
macro_rules! gcd_by_way_of {
    ($Half:ty) => {
        #[inline]
        fn gcd(self, positive: Self) -> Self {
            let (mut a, mut b) = (self, positive);
            while b != 0 {
                let rest = (a % b).abs();
                if let (Ok(rest), Ok(b)) = (<$Half>::try_from(rest), <$Half>::try_from(b)) {
                    return Word::gcd(rest, b).into();
                }
                (a, b) = (b, rest);
            }
            a
        }
    };
}

impl Word for i128 {
    const ROOM: u32 = 127;

    #[inline]
    fn bits(self) -> u32 {
        128 - self.unsigned_abs().leading_zeros()
    }

    #[inline]
    fn times(self, other: Self) -> Option<Self> {
        self.checked_mul(other)
    }

    gcd_by_way_of!(i64);
}

impl Word for I256 {
    const ROOM: u32 = 255;

    #[inline]
    fn bits(self) -> u32 {
        256 - self.unsigned_abs().leading_zeros()
    }

    // `checked_mul` divides, so it is asked only near the limit.
    #[inline]
    fn times(self, other: Self) -> Option<Self> {
        let fits = self.bits() + other.bits() <= Self::ROOM;
        if fits { Some(self.wrapping_mul(other)) } else { self.checked_mul(other) }
    }

    gcd_by_way_of!(i128);
}

/// ab, which always fits.
#[inline]
pub fn long_product(a: i128, b: i128) -> I256 {
    I256::new(a).wrapping_mul(I256::new(b))
}

/// ab − cd, if it fits in 256 bits.
#[inline]
pub fn long_minor([a, b, c, d]: [Complex<i128>; 4]) -> Option<Complex<I256>> {
    let minor = |w, x, y, z| long_product(w, x) - long_product(y, z);
    let re = minor(a.re, b.re, c.re, d.re).checked_sub(minor(a.im, b.im, c.im, d.im))?;
    let im = minor(a.re, b.im, c.re, d.im).checked_add(minor(a.im, b.re, c.im, d.re))?;
    Some(Complex::new(re, im))
}

/// The fraction over a positive `denominator` in lowest terms, marked if it does not fit.
#[inline]
pub fn lowest_terms<I: FixedInt, W: Word>(numerator: W, denominator: W) -> Rational<I> {
    #[inline]
    fn reduce<I: FixedInt, W: Word>(mut numerator: W, mut denominator: W) -> Rational<I> {
        if denominator != W::from(1) {
            let gcd = numerator.gcd(denominator);
            (numerator, denominator) = (numerator / gcd, denominator / gcd);
        }
        let narrow = |x: W| I::from_i128(x.try_into().ok()?);
        Rational::from_parts(narrow(numerator).zip(narrow(denominator)))
    }
    let short = |x: W| i64::try_from(x.try_into().ok()?).ok();
    match short(numerator).zip(short(denominator)) {
        Some((numerator, denominator)) => reduce(numerator, denominator),
        None => reduce(numerator, denominator),
    }
}
