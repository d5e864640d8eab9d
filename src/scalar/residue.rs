//! Fractions modulo an integer, for exact checks whose terms do not fit in the scalar type.

use num_complex::Complex;
use num_integer::Integer;

/// A complex numerator and a real denominator, both modulo something below 2⁶¹.
///
/// Nothing is ever divided, so the modulus need not be prime.
#[derive(Clone, Copy, Debug)]
pub struct Residue {
    pub(crate) numerator: Complex<i128>,
    pub(crate) denominator: i128,
    modulus: i128,
}

impl Residue {
    pub(crate) fn new<I: Integer + Clone>(numerator: I, denominator: I, modulus: i128) -> Self {
        let [numerator, denominator] = [numerator, denominator].map(|x| remainder(x, modulus));
        Self { numerator: numerator.into(), denominator, modulus }
    }

    /// `self` + i·`im`, unless either is complex already.
    pub(crate) fn with_imaginary(self, im: Self) -> Option<Self> {
        let turned = Self { numerator: im.numerator * Complex::i(), ..im };
        (self.numerator.im == 0 && im.numerator.im == 0).then(|| self.plus(turned))
    }

    pub(crate) fn plus(self, other: Self) -> Self {
        self.over_both(
            other,
            self.numerator * other.denominator + other.numerator * self.denominator,
        )
    }

    pub(crate) fn times(self, other: Self) -> Self {
        self.over_both(other, self.numerator * other.numerator)
    }

    fn over_both(self, other: Self, numerator: Complex<i128>) -> Self {
        Self {
            numerator: Complex::new(numerator.re % self.modulus, numerator.im % self.modulus),
            denominator: self.denominator * other.denominator % self.modulus,
            ..self
        }
    }
}

/// Goes bit by bit, since I may be narrower than the modulus or wider than any primitive.
fn remainder<I: Integer + Clone>(mut x: I, modulus: i128) -> i128 {
    let sign = if x < I::zero() { -1 } else { 1 };
    let (mut sum, mut bit) = (0, 1);
    while !x.is_zero() {
        sum += if x.is_odd() { bit } else { 0 };
        bit = if 2 * bit < modulus { 2 * bit } else { 2 * bit - modulus };
        x = x / (I::one() + I::one());
    }
    sign * (sum % modulus)
}
