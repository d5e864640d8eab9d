//! Fractions of fixed width that record an overflow instead of wrapping.

mod arithmetic;
mod convert;
mod rounding;

use core::cmp::Ordering;
use core::hash::{Hash, Hasher};

use num_integer::Integer;
use num_rational::Ratio;
use num_traits::{CheckedAdd, CheckedMul, CheckedSub, ConstOne, FromPrimitive, Signed};

use super::kind::read_integer;
use crate::Error;

/// A signed integer of fixed width with checked arithmetic, for use in [`Rational`].
///
/// It is implemented for every type that qualifies: `i32`, `i64`, `i128`, and the wide integers
/// of crates such as `bnum`.
pub trait FixedInt:
    Copy + Integer + Signed + CheckedAdd + CheckedSub + CheckedMul + FromPrimitive + 'static
{
}

impl<I> FixedInt for I where
    I: Copy + Integer + Signed + CheckedAdd + CheckedSub + CheckedMul + FromPrimitive + 'static
{
}

/// An exact fraction that is either right or *invalid*, in debug and release alike.
///
/// An overflow or a division by zero gives an invalid value, which [`is_marked`](Self::is_marked)
/// detects. Like NaN, it spreads through all later arithmetic and equals nothing, itself included,
/// so no identity can appear to hold because of an overflow. Prefer this to a bare
/// `num_rational::Ratio<i64>`, which wraps silently in release builds.
///
/// ```
/// use vecparam::{Error, Rational};
///
/// let x: Rational<i64> = "0.125".parse()?;
/// assert_eq!(x + Rational::new(1, 3), Rational::new(11, 24));
///
/// let huge = Rational::from(i64::MAX);
/// assert_eq!((huge * huge / huge).to_ratio(), Err(Error::Overflow));
/// # Ok::<(), Error>(())
/// ```
#[derive(Clone, Copy)]
pub struct Rational<I> {
    // In lowest terms over a positive denominator. The marks are 1/0 for an overflow and 0/0 for a
    // division by zero.
    numerator: I,
    denominator: I,
}

impl<I: FixedInt> Rational<I> {
    /// The fraction in lowest terms. It is invalid if `denominator` is zero or it does not fit.
    pub fn new(numerator: I, denominator: I) -> Self {
        if denominator.is_zero() {
            return Self::undefined();
        }
        // The two cases in which the gcd can be the least integer, whose absolute value overflows.
        if numerator.is_zero() {
            return I::zero().into();
        }
        if numerator == denominator {
            return I::one().into();
        }
        let (gcd, sign) = (numerator.gcd(&denominator), denominator.signum());
        let reduce = |x: I| (x / gcd).checked_mul(&sign);
        match (reduce(numerator), reduce(denominator)) {
            (Some(numerator), Some(denominator)) => Self { numerator, denominator },
            _ => Self::overflow(),
        }
    }

    /// An integer. Unlike `from`, it works in a `const`.
    pub const fn from_integer(value: I) -> Self
    where
        I: ConstOne,
    {
        Self { numerator: value, denominator: I::ONE }
    }

    /// The value, in lowest terms.
    ///
    /// # Errors
    /// [`Error::Overflow`] or [`Error::DivisionByZero`], whichever made the value invalid.
    pub fn to_ratio(self) -> Result<Ratio<I>, Error> {
        match (self.is_marked(), self.numerator.is_zero()) {
            (false, _) => Ok(Ratio::new_raw(self.numerator, self.denominator)),
            (true, true) => Err(Error::DivisionByZero),
            (true, false) => Err(Error::Overflow),
        }
    }

    /// Whether an overflow or a division by zero went into this value.
    pub fn is_marked(self) -> bool {
        self.denominator.is_zero()
    }

    /// The numerator and the denominator, which is zero if the value is marked.
    #[inline]
    pub(crate) fn parts(self) -> (I, I) {
        (self.numerator, self.denominator)
    }

    /// Takes parts that are in lowest terms, or `None` for an overflow.
    #[inline]
    pub(crate) fn from_parts(parts: Option<(I, I)>) -> Self {
        parts
            .map_or_else(Self::overflow, |(numerator, denominator)| Self { numerator, denominator })
    }

    /// The same value or mark in the widest primitive integer.
    #[inline]
    pub(crate) fn widened(self) -> Rational<i128>
    where
        I: Into<i128>,
    {
        Rational { numerator: self.numerator.into(), denominator: self.denominator.into() }
    }

    /// The same for any I, if it is primitive and the value is not marked.
    #[inline]
    fn try_widened(self) -> Option<Rational<i128>> {
        let parts = (read_integer(&self.numerator)?.re, read_integer(&self.denominator)?.re);
        (!self.is_marked()).then(|| Rational::from_parts(Some(parts)))
    }

    /// The reverse, marked if the value does not fit.
    #[inline]
    fn narrowed(wide: Rational<i128>) -> Self {
        Self::from_parts(I::from_i128(wide.numerator).zip(I::from_i128(wide.denominator)))
    }

    fn overflow() -> Self {
        Self { numerator: I::one(), denominator: I::zero() }
    }

    fn undefined() -> Self {
        Self { numerator: I::zero(), denominator: I::zero() }
    }
}

impl<I: FixedInt> Default for Rational<I> {
    fn default() -> Self {
        I::zero().into()
    }
}

impl<I: FixedInt> PartialEq for Rational<I> {
    fn eq(&self, other: &Self) -> bool {
        !self.is_marked()
            && self.numerator == other.numerator
            && self.denominator == other.denominator
    }
}

/// The order of the numbers. An invalid value is unordered, like NaN.
impl<I: FixedInt> PartialOrd for Rational<I> {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.to_ratio().ok()?.cmp(&other.to_ratio().ok()?))
    }
}

impl<I: Hash> Hash for Rational<I> {
    fn hash<H: Hasher>(&self, state: &mut H) {
        (&self.numerator, &self.denominator).hash(state);
    }
}
