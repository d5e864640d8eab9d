//! Numbers as people type them, read exactly into any field.

use super::Domain;
use crate::Error;

/// Reads a signed integer. `small` converts values from −36 to 36.
pub(super) fn integer<T: Domain>(
    text: &str,
    radix: u32,
    small: impl Fn(i8) -> T,
) -> Result<T, Error> {
    let (sign, digits) = split_sign(text.trim());
    // No character is a digit in a radix that does not exist.
    let digit = |c: char| c.to_digit(36).filter(|&value| value < radix && radix <= 36);
    let value = digits.chars().try_fold(T::zero(), |value, c| {
        let digit = digit(c).ok_or(Error::UnexpectedCharacter(c))?;
        Ok(value * small(radix as i8) + small(sign * digit as i8))
    })?;
    if digits.is_empty() { Err(Error::MissingDigits) } else { value.check().map(|()| value) }
}

/// Reads a signed decimal with an optional point and exponent, such as `-1.25e3`.
/// `after_digit(x, d)` is (d + x)/10.
pub(super) fn decimal<T: Domain>(
    text: &str,
    small: impl Fn(i8) -> T,
    after_digit: impl Fn(T, i8) -> T,
) -> Result<T, Error> {
    let (sign, text) = split_sign(text.trim());
    let (mantissa, exponent) = text.split_once(['e', 'E']).unwrap_or((text, "0"));
    let (whole, fraction) = mantissa.split_once('.').unwrap_or((mantissa, ""));
    let (exponent_sign, exponent) = split_sign(exponent);
    let mut characters = [whole, fraction, exponent].into_iter().flat_map(str::chars);
    if let Some(found) = characters.find(|c| !c.is_ascii_digit()) {
        return Err(Error::UnexpectedCharacter(found));
    }
    let count = (whole.len() + fraction.len()) as i64;
    if count == 0 || exponent.is_empty() {
        return Err(Error::MissingDigits);
    }
    // Only a huge exponent fails to parse, and any huge one has the same effect.
    let exponent = i64::from(exponent.parse().unwrap_or(u32::MAX)) * i64::from(exponent_sign);
    let point = whole.len() as i64 + exponent;
    let before_point = point.clamp(0, count) as usize;

    // Each part is read towards the point, so no step is larger than the result.
    let digits = || whole.bytes().chain(fraction.bytes()).map(|b| sign * (b - b'0') as i8);
    let high = digits().take(before_point).fold(T::zero(), |x, digit| x * small(10) + small(digit));
    let low = digits().rev().take(count as usize - before_point);
    let mut value = high + low.fold(T::zero(), after_digit);
    for _ in 0..(point - before_point as i64).abs() {
        if value.is_zero() || value.check().is_err() {
            break;
        }
        value = if point > 0 { value * small(10) } else { value / small(10) };
    }
    value.check().map(|()| value)
}

fn split_sign(text: &str) -> (i8, &str) {
    match text.strip_prefix(['-', '\u{2212}']) {
        Some(rest) => (-1, rest),
        None => (1, text.strip_prefix('+').unwrap_or(text)),
    }
}
