//! Signs, whole parts and powers. Each passes a mark on, and adds one only if it must.

use num_traits::{Inv, One};

use super::{FixedInt, Rational};
use crate::scalar::power;

impl<I: FixedInt> Rational<I> {
    /// The absolute value. It is invalid if the numerator is the least integer.
    #[must_use]
    pub fn abs(self) -> Self {
        if self.numerator.is_negative() { -self } else { self }
    }

    /// −1, 0 or 1.
    #[must_use]
    pub fn signum(self) -> Self {
        self.whole(|numerator, _| numerator.signum())
    }

    /// The greatest integer that is no greater.
    ///
    /// ```
    /// use vecparam::Rational;
    ///
    /// let x = Rational::new(-5, 2);
    /// assert_eq!([x.floor(), x.ceil(), x.round(), x.trunc()], [-3, -2, -3, -2].map(Rational::from));
    /// ```
    #[must_use]
    pub fn floor(self) -> Self {
        self.away_from_zero_if(|rest, _| rest.is_negative())
    }

    /// The least integer that is no less.
    #[must_use]
    pub fn ceil(self) -> Self {
        self.away_from_zero_if(|rest, _| rest.is_positive())
    }

    /// The nearest integer. Halves go away from zero, as they do in floats.
    #[must_use]
    pub fn round(self) -> Self {
        self.away_from_zero_if(|rest, denominator| rest.abs() >= denominator - rest.abs())
    }

    /// The whole part, rounded towards zero.
    #[must_use]
    pub fn trunc(self) -> Self {
        self.whole(|numerator, denominator| numerator / denominator)
    }

    /// The value to any integer power. 0⁰ is 1, and a negative power of zero is invalid.
    ///
    /// ```
    /// use vecparam::Rational;
    ///
    /// assert_eq!(Rational::new(2, 3).pow(-2), Rational::new(9, 4));
    /// assert_eq!(Rational::new(-1, 2).pow(-63), Rational::from(i64::MIN));
    /// ```
    #[must_use]
    pub fn pow(self, exponent: i32) -> Self {
        if self.is_marked() {
            return self;
        }
        let base = if exponent < 0 { self.inv() } else { self };
        power(base, exponent.unsigned_abs(), |a, b| a * b).unwrap_or_else(Self::one)
    }

    /// The whole part, or the next integer out if `test(remainder, denominator)`.
    fn away_from_zero_if(self, test: impl Fn(I, I) -> bool) -> Self {
        self.whole(|numerator, denominator| {
            let (quotient, rest) = numerator.div_rem(&denominator);
            if test(rest, denominator) { quotient + rest.signum() } else { quotient }
        })
    }

    fn whole(self, f: impl Fn(I, I) -> I) -> Self {
        if self.is_marked() { self } else { f(self.numerator, self.denominator).into() }
    }
}
