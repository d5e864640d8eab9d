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
    /// That of [`to_ratio`](Self::to_ratio), or [`Error::Overflow`] beyond the range of `f64`.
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
    /// That of [`to_ratio`](Self::to_ratio), or [`Error::Overflow`] beyond the range of `f32`.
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

    /// (`digit` + `self`)/10, for a value between −1 and 1 with the sign of `digit`. It is marked
    /// only if it does not fit, though the sum may not.
    fn after_digit(self, digit: i8) -> Self {
        let parts = || {
            let (n, d) = self.to_ratio().ok()?.into_raw();
            let (digit, ten) = (I::from_i8(digit)?, I::from_i8(10)?);
            // n + digit·d has no factor in common with d, so only the ten can cancel.
            let gcd = (n % ten + digit * (d % ten)).gcd(&ten);
            let low = n / gcd + (n % gcd + digit * (d % gcd)) / gcd;
            Some((digit.checked_mul(&(d / gcd))?.checked_add(&low)?, d.checked_mul(&(ten / gcd))?))
        };
        Self::from_parts(parts())
    }

    /// Reads one number, or two with a slash between them.
    fn parse(text: &str, radix: u32) -> Result<Self, Error> {
        let small = |x: i8| Self::from_i64(x.into());
        let number = |part| match radix {
            10 => parse::decimal(part, small, Self::after_digit),
            _ => parse::integer(part, radix, small),
        };
        let value = match text.split_once('/') {
            Some((numerator, denominator)) => number(numerator)? / number(denominator)?,
            None => number(text)?,
        };
        value.check().map(|()| value)
    }

    /// Writes the fraction with the sign, width, fill and zeros that `f` asks for. `part` writes
    /// an integer, padded with zeros to a width.
    fn write(self, f: &mut fmt::Formatter<'_>, part: WritePart<I>) -> fmt::Result {
        let columns = f.width().unwrap_or(0);
        if let Err(cause) = self.check() {
            let word = if cause == Error::Overflow { "overflow" } else { "undefined" };
            return text::pad(f, columns, format_args!("{word}"));
        }
        let plus = f.sign_plus() && !self.numerator.is_negative();
        let mut text = Text { value: self, plus, numerator_width: 0, part };
        if f.sign_aware_zero_pad() {
            let zeros = columns.saturating_sub(text::width(format_args!("{text}"))?);
            let bare = Text { value: self.numerator.into(), plus: false, ..text };
            text.numerator_width = zeros + text::width(format_args!("{bare}"))?;
        }
        text::pad(f, columns, format_args!("{text}"))
    }
}

type WritePart<I> = fn(&mut fmt::Formatter<'_>, I, usize) -> fmt::Result;

/// An unmarked fraction, ready to be measured or written.
struct Text<I> {
    value: Rational<I>,
    plus: bool,
    numerator_width: usize,
    part: WritePart<I>,
}

impl<I: FixedInt> fmt::Display for Text<I> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(if self.plus { "+" } else { "" })?;
        (self.part)(f, self.value.numerator, self.numerator_width)?;
        if self.value.denominator.is_one() {
            return Ok(());
        }
        f.write_str("/")?;
        (self.part)(f, self.value.denominator, 0)
    }
}

/// Reads `3/4`, ` -3 / 4 `, `+2`, `0.125`, `1e-3` and `−1/2` exactly. It never gives an invalid value.
impl<I: FixedInt> FromStr for Rational<I> {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self, Error> {
        Self::from_str_radix(text, 10)
    }
}

impl<I: FixedInt> Num for Rational<I> {
    type FromStrRadixErr = Error;

    fn from_str_radix(text: &str, radix: u32) -> Result<Self, Error> {
        let value = match Self::parse(text, radix) {
            // The two sides of a slash can be larger than their quotient.
            Err(Error::Overflow) => Self::narrowed(Rational::parse(text, radix)?),
            result => result?,
        };
        value.check().map(|()| value)
    }
}

/// Shows `3/4`, `2`, or for an invalid value `overflow` or `undefined`. Sign, width, fill and zeros
/// apply to the whole, so `{:06}` of −3/4 is `-003/4`. Precision has no effect.
impl<I: FixedInt + fmt::Display> fmt::Display for Rational<I> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.write(f, |f, x, width| write!(f, "{x:0width$}"))
    }
}

/// Like `Display`, and as exact: 1500/7 is `1.5e3/7e0`.
impl<I: FixedInt + fmt::LowerExp> fmt::LowerExp for Rational<I> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.write(f, |f, x, width| write!(f, "{x:0width$e}"))
    }
}

impl<I: FixedInt + fmt::UpperExp> fmt::UpperExp for Rational<I> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.write(f, |f, x, width| write!(f, "{x:0width$E}"))
    }
}

impl<I: FixedInt + fmt::Display> fmt::Debug for Rational<I> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}
