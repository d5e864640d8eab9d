use core::fmt;
use core::ops::{Mul, Neg};

use num_traits::{Inv, Num, One, Zero};

use super::LacksI;
use super::{Base, Domain, Field, Kind, parse, text};
use crate::Error;

const P: u64 = (1 << 61) - 1;

/// An integer modulo the prime 2⁶¹ − 1: exact arithmetic that cannot overflow.
///
/// [`verify`](crate::verify) tests identities over it. Dividing by zero gives an *invalid* value,
/// which [`is_marked`](Self::is_marked) detects. Like NaN, it spreads through all later arithmetic,
/// and equals nothing, itself included. Since
/// −1 is no square here, `Complex<Fp>` is a field too.
///
/// ```
/// use vecparam::Fp;
///
/// let third = Fp::new(1) / Fp::new(3);
/// assert_eq!(third * Fp::new(-6), Fp::new(-2));
/// assert!((third / Fp::new(0)).is_marked());
/// ```
#[derive(Clone, Copy, Default)]
pub struct Fp(u64);

impl Fp {
    /// The prime, 2⁶¹ − 1.
    pub const MODULUS: u64 = P;

    const MARKED: Self = Self(u64::MAX);

    /// `value` modulo the prime.
    pub const fn new(value: i64) -> Self {
        Self(value.rem_euclid(P as i64) as u64)
    }

    /// The representative in `0..MODULUS`.
    ///
    /// # Errors
    /// [`Error::DivisionByZero`] if the value is invalid.
    #[inline]
    pub const fn to_u64(self) -> Result<u64, Error> {
        if self.is_marked() { Err(Error::DivisionByZero) } else { Ok(self.0) }
    }

    /// Whether a division by zero went into this value.
    #[inline]
    pub const fn is_marked(self) -> bool {
        self.0 >= P
    }

    /// A uniformly distributed value, from a source of uniform bits.
    pub(crate) fn uniform(mut bits: impl FnMut() -> u64) -> Self {
        loop {
            let candidate = Self(bits() >> 3);
            if !candidate.is_marked() {
                return candidate;
            }
        }
    }

    /// Whether any of `values` is marked, with no branch for each.
    #[inline]
    pub(crate) fn any_marked(values: &[Self]) -> bool {
        values.iter().fold(0, |bits, x| bits | x.0) > P
    }

    /// How many [`unreduced`](Self::unreduced) products can be summed.
    pub(crate) const UNREDUCED_TERMS: usize = 64;

    /// The product of two unmarked values, as an integer.
    #[inline]
    pub(crate) fn unreduced(self, other: Self) -> u128 {
        u128::from(self.0) * u128::from(other.0)
    }

    /// `value` modulo the prime.
    #[inline]
    pub(crate) fn reduce(value: u128) -> Self {
        let once = (value as u64 & P) + ((value >> 61) as u64 & P) + (value >> 122) as u64;
        let twice = (once & P) + (once >> 61);
        Self(if twice >= P { twice - P } else { twice })
    }

    /// Writes the representative nearest to zero as `integer` would.
    fn write(
        self,
        f: &mut fmt::Formatter<'_>,
        integer: fn(&i64, &mut fmt::Formatter<'_>) -> fmt::Result,
    ) -> fmt::Result {
        match self.0 {
            P.. => text::pad(f, f.width().unwrap_or(0), format_args!("undefined")),
            value if value > P / 2 => integer(&(value as i64 - P as i64), f),
            value => integer(&(value as i64), f),
        }
    }

    /// Applies `f`, whose result must be below 2P, unless an operand is marked.
    #[inline]
    fn combine(self, other: Self, f: impl Fn(u64, u64) -> u64) -> Self {
        if self.is_marked() || other.is_marked() {
            return Self::MARKED;
        }
        let value = f(self.0, other.0);
        Self(if value >= P { value - P } else { value })
    }
}

scalar_operator!(impl[] Add::add, AddAssign::add_assign(a, b: Fp) { a.combine(b, |a, b| a + b) });
scalar_operator!(impl[] Sub::sub, SubAssign::sub_assign(a, b: Fp) {
    a.combine(b, |a, b| a + P - b)
});
scalar_operator!(impl[] Mul::mul, MulAssign::mul_assign(a, b: Fp) {
    a.combine(b, |a, b| {
        // 2⁶¹ ≡ 1, so the high bits fold onto the low ones.
        let product = u128::from(a) * u128::from(b);
        (product as u64 & P) + (product >> 61) as u64
    })
});
scalar_operator!(impl[] Div::div, DivAssign::div_assign(a, b: Fp) { Mul::mul(a, b.inv()) });
// Division in a field leaves no remainder. `Num` asks for the operator, and `Complex` for `Num`.
scalar_operator!(impl[] Rem::rem, RemAssign::rem_assign(a, b: Fp) { a - a / b * b });
scalar_folds!(impl[] Fp);

impl Neg for Fp {
    type Output = Self;

    #[inline]
    fn neg(self) -> Self {
        Self::zero() - self
    }
}

impl Inv for Fp {
    type Output = Self;

    fn inv(self) -> Self {
        if self.is_zero() || self.is_marked() {
            return Self::MARKED;
        }
        // Euclid's algorithm, which keeps each remainder equal to its factor times the value.
        let (mut a, mut b) = ((P, 0), (self.0, 1_i64));
        while b.0 > 1 {
            (a, b) = (b, (a.0 % b.0, a.1 - (a.0 / b.0) as i64 * b.1));
        }
        Self::new(b.1)
    }
}

impl PartialEq for Fp {
    fn eq(&self, other: &Self) -> bool {
        self.0 == other.0 && !self.is_marked()
    }
}

/// The order of the representatives that `Display` shows. Arithmetic does not keep it, but
/// `Complex` needs an order to print. An invalid value is unordered.
impl PartialOrd for Fp {
    fn partial_cmp(&self, other: &Self) -> Option<core::cmp::Ordering> {
        let rank = |x: &Self| x.to_u64().ok().map(|value| (value + P / 2) % P);
        Some(rank(self)?.cmp(&rank(other)?))
    }
}

impl core::hash::Hash for Fp {
    fn hash<H: core::hash::Hasher>(&self, state: &mut H) {
        self.0.hash(state);
    }
}

impl From<i64> for Fp {
    fn from(value: i64) -> Self {
        Self::new(value)
    }
}

impl Zero for Fp {
    #[inline]
    fn zero() -> Self {
        Self(0)
    }

    #[inline]
    fn is_zero(&self) -> bool {
        self.0 == 0
    }
}

impl One for Fp {
    #[inline]
    fn one() -> Self {
        Self(1)
    }
}

impl Num for Fp {
    type FromStrRadixErr = Error;

    fn from_str_radix(text: &str, radix: u32) -> Result<Self, Error> {
        parse::integer(text, radix, |digit| Self::new(digit.into()))
    }
}

impl Domain for Fp {
    type Magnitude = f32;
    const VECPARAM_KIND: Kind<Self> = Kind::of(Base::Modular);

    #[inline]
    fn check(&self) -> Result<(), Error> {
        self.to_u64().map(drop)
    }
}

impl Fp {
    /// ab − cd, with one reduction.
    #[inline]
    pub(crate) fn difference_of_products([a, b, c, d]: [Self; 4]) -> Self {
        if Self::any_marked(&[a, b, c, d]) {
            return Self::MARKED;
        }
        Self::reduce(a.unreduced(b) + Self(P - c.0).unreduced(d))
    }
}
impl Field for Fp {}
impl LacksI for Fp {}
scales_from_the_left!(impl[] Fp);

/// Shows the representative nearest to zero, so that −1 reads as −1.
impl fmt::Display for Fp {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.write(f, fmt::Display::fmt)
    }
}

impl fmt::LowerExp for Fp {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.write(f, fmt::LowerExp::fmt)
    }
}

impl fmt::UpperExp for Fp {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.write(f, fmt::UpperExp::fmt)
    }
}

impl fmt::Debug for Fp {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}
