//! To and from integers, floats and text.

use core::fmt;
use core::str::FromStr;

use num_rational::Ratio;
use num_traits::float::FloatCore;
use num_traits::{Num, Zero};

use super::{FixedInt, Rational};
use crate::scalar::{parse, text};
use crate::{Domain, Error};

impl<I: FixedInt> From<I> for Rational<I> {
    fn from(value: I) -> Self {
        Self { numerator: value, denominator: I::one() }
    }
}

impl<I: FixedInt> From<Ratio<I>> for Rational<I> {
    fn from(ratio: Ratio<I>) -> Self {
        Self::new(*ratio.numer(), *ratio.denom())
    }
}

impl<I: FixedInt> Rational<I> {
    /// The exact value of an `f32` or `f64`.
    ///
    /// ```
    /// use vecparam::Rational;
    ///
    /// assert_eq!(Rational::from_float(-0.375), Ok(Rational::new(-3, 8)));
    /// // The float nearest to a tenth is not a tenth.
    /// assert_eq!(Rational::from_float(0.1_f32), Ok(Rational::new(13_421_773, 1 << 27)));
    /// ```
    ///
    /// # Errors
    /// [`Error::NonFinite`] for NaN or infinity, and [`Error::Overflow`] if the value does not fit.
    pub fn from_float(value: impl Into<f64>) -> Result<Self, Error> {
        let value: f64 = value.into();
        value.check()?;
        if value == 0.0 {
            return Ok(Self::zero());
        }
        let (mantissa, exponent, sign) = value.integer_decode();
        let zeros = mantissa.trailing_zeros();
        let odd = Self::from_i64(i64::from(sign) * (mantissa >> zeros) as i64);
        let exponent = i32::from(exponent) + zeros as i32;
        // The last doubling is apart because −2ⁿ can fit where 2ⁿ does not.
        let last = exponent.clamp(0, 1);
        let result = odd.times_power_of_two(exponent - last).times_power_of_two(last);
        result.check().map(|()| result)
    }

    /// The nearest `f64`.
    ///
    /// # Errors
    /// The cause of the mark, or [`Error::Overflow`] if the value is beyond the range of `f64`.
    pub fn to_f64(self) -> Result<f64, Error> {
        // Below the normal range fewer bits are kept, so that only the last step rounds.
        let (_, exponent) = self.leading_bits(1)?;
        let value = match exponent {
            -1022.. => self.approximate(55)?,
            -1075..-1022 => {
                let (bits, _) = self.leading_bits((exponent + 1077) as u32)?;
                let round_up = bits.abs() & 2 != 0 && bits.abs() & 5 != 0;
                let units = (bits.abs() >> 2) + i64::from(round_up);
                f64::from_bits(units as u64).copysign(bits as f64)
            }
            _ => 0.0,
        };
        if value.is_finite() { Ok(value) } else { Err(Error::Overflow) }
    }

    /// The nearest `f32`.
    ///
    /// # Errors
    /// The cause of the mark, or [`Error::Overflow`] if the value is beyond the range of `f32`.
    pub fn to_f32(self) -> Result<f32, Error> {
        let value = self.approximate(26)? as f32;
        if value.is_finite() { Ok(value) } else { Err(Error::Overflow) }
    }

    fn approximate(self, count: u32) -> Result<f64, Error> {
        self.leading_bits(count).map(|(bits, exponent)| libm::scalbn(bits as f64, exponent))
    }

    /// The first `count` bits and the exponent of the last, by long division. The last bit is set
    /// if anything remains, so rounding off two or more bits rounds the exact value.
    fn leading_bits(self, count: u32) -> Result<(i64, i32), Error> {
        self.check()?;
        if self.is_zero() {
            return Ok((0, 0));
        }
        // Both are kept negative, where the least integer has room.
        let negative = self.numerator.is_negative();
        let mut rest = if negative { self.numerator } else { -self.numerator };
        let (mut divisor, mut exponent) = (-self.denominator, 0);
        while rest - divisor <= divisor {
            (divisor, exponent) = (divisor + divisor, exponent + 1);
        }
        let mut bits = i64::from(rest <= divisor);
        rest = if bits == 1 { rest - divisor } else { rest };
        while bits >> (count - 1) == 0 {
            let bit = rest <= divisor - rest;
            rest = if bit { rest - (divisor - rest) } else { rest + rest };
            (bits, exponent) = (2 * bits + i64::from(bit), exponent - 1);
        }
        bits |= i64::from(!rest.is_zero());
        Ok((if negative { -bits } else { bits }, exponent))
    }

    fn from_i64(value: i64) -> Self {
        I::from_i64(value).map_or_else(Self::overflow, Self::from)
    }

    /// Reads one number, or two with a slash between them.
    fn parse(text: &str, number: impl Fn(&str) -> Result<Self, Error>) -> Result<Self, Error> {
        let value = match text.split_once('/') {
            Some((numerator, denominator)) => number(numerator)? / number(denominator)?,
            None => number(text)?,
        };
        value.check().map(|()| value)
    }
}

/// Reads `3/4`, ` -3 / 4 `, `+2`, `0.125`, `1e-3` and `−1/2` exactly. Never gives a marked value.
impl<I: FixedInt> FromStr for Rational<I> {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self, Error> {
        Self::parse(text, |part| parse::decimal(part, |x| Self::from_i64(x.into())))
    }
}

impl<I: FixedInt> Num for Rational<I> {
    type FromStrRadixErr = Error;

    fn from_str_radix(text: &str, radix: u32) -> Result<Self, Error> {
        if radix == 10 {
            return text.parse();
        }
        Self::parse(text, |part| parse::integer(part, radix, |x| Self::from_i64(x.into())))
    }
}

/// Shows `3/4`, `2`, or for a marked value `overflow` or `undefined`. Precision has no effect.
impl<I: FixedInt + fmt::Display> fmt::Display for Rational<I> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self { numerator, denominator } = self;
        let plus = if f.sign_plus() && !numerator.is_negative() { "+" } else { "" };
        let columns = f.width().unwrap_or(0);
        let mut write = |text: fmt::Arguments<'_>| text::pad(f, columns, text);
        match self.check() {
            Err(Error::Overflow) => write(format_args!("overflow")),
            Err(_) => write(format_args!("undefined")),
            Ok(()) if denominator.is_one() => write(format_args!("{plus}{numerator}")),
            Ok(()) => write(format_args!("{plus}{numerator}/{denominator}")),
        }
    }
}

impl<I: FixedInt + fmt::Display> fmt::Debug for Rational<I> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}
