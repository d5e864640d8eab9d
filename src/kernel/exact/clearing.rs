//! Writes fractions as integers over one denominator.

use crate::Rational;
use crate::scalar::Word;

/// The least common denominator, unless it is too large or a value is marked.
#[inline]
pub fn common_denominator<W: Word>(values: impl Iterator<Item = Rational<i128>>) -> Option<W> {
    let (zero, one) = (W::from(0), W::from(1));
    let mut common = one;
    for x in values {
        let denominator = W::try_from(x.parts().1).ok().filter(|&d| d != zero)?;
        if denominator != one {
            let gcd = common.gcd(denominator);
            if gcd != denominator {
                common = common.times(denominator / gcd)?;
            }
        }
    }
    Some(common)
}

/// The numerator of `x` over `common`, a multiple of its denominator.
#[inline]
pub fn numerator_over<W: Word>(x: Rational<i128>, common: W) -> Option<W> {
    let (numerator, denominator) = x.parts();
    let (numerator, denominator) = (W::try_from(numerator).ok()?, W::try_from(denominator).ok()?);
    if denominator == common { Some(numerator) } else { numerator.times(common / denominator) }
}

/// What is known of some cleared values.
#[derive(Clone, Copy)]
pub struct Cleared<W> {
    pub denominator: W,
    /// The bits in the largest numerator.
    pub bits: u32,
}

/// Writes the numerators of `values` over their least common denominator.
#[inline]
pub fn clear<W: Word>(
    values: impl Iterator<Item = Rational<i128>> + Clone,
    out: &mut [W],
) -> Option<Cleared<W>> {
    let (denominator, mut bits) = (common_denominator(values.clone())?, 0);
    for (x, out) in values.zip(out) {
        *out = numerator_over(x, denominator)?;
        bits = bits.max(out.bits());
    }
    Some(Cleared { denominator, bits })
}
