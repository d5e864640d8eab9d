//! Exact derivatives.

use core::fmt;
use core::ops::{Mul, Neg};

use num_complex::Complex;
use num_traits::{Inv, Num, One, Zero};

use super::Sample;
use crate::scalar::{Base, Kind, LacksI};
use crate::{Components, Domain, Error, Field, Fp};

/// An [`Fp`] that carries its exact derivative: the scalar in which quantities are written.
///
/// It is a [`Field`] like any other, so code that is generic over the scalar runs on it unchanged.
/// What you make is a constant. Only a check gives values a derivative.
///
/// ```
/// use vecparam::{Fp, verify::Dual};
///
/// assert_eq!((Dual::new(6) / Dual::new(-2)).value(), Fp::new(-3));
/// ```
#[derive(Clone, Copy, Default, PartialEq)]
pub struct Dual {
    value: Fp,
    pub(super) slope: Fp,
}

impl Dual {
    /// The constant `value`, modulo the prime.
    pub const fn new(value: i64) -> Self {
        Self { value: Fp::new(value), slope: Fp::new(0) }
    }

    /// A variable with this value and this derivative.
    #[cfg(feature = "symbolic")]
    pub(crate) const fn moving(value: Fp, slope: Fp) -> Self {
        Self { value, slope }
    }

    /// The value without its derivative.
    pub const fn value(self) -> Fp {
        self.value
    }

    /// The derivative, which is marked if the value is.
    pub(crate) fn rate(self) -> Fp {
        if self.value.is_marked() { self.value } else { self.slope }
    }
}

scalar_operator!(impl[] Add::add, AddAssign::add_assign(a, b: Dual) {
    Dual { value: a.value + b.value, slope: a.slope + b.slope }
});
scalar_operator!(impl[] Sub::sub, SubAssign::sub_assign(a, b: Dual) {
    Dual { value: a.value - b.value, slope: a.slope - b.slope }
});
scalar_operator!(impl[] Mul::mul, MulAssign::mul_assign(a, b: Dual) {
    Dual { value: a.value * b.value, slope: a.value * b.slope + a.slope * b.value }
});
scalar_operator!(impl[] Div::div, DivAssign::div_assign(a, b: Dual) { Mul::mul(a, b.inv()) });
scalar_operator!(impl[] Rem::rem, RemAssign::rem_assign(a, b: Dual) { a - a / b * b });
scalar_folds!(impl[] Dual);
scales_from_the_left!(impl[] Dual);

impl Neg for Dual {
    type Output = Self;

    #[inline]
    fn neg(self) -> Self {
        Self { value: -self.value, slope: -self.slope }
    }
}

impl Inv for Dual {
    type Output = Self;

    #[inline]
    fn inv(self) -> Self {
        let value = self.value.inv();
        Self { value, slope: -self.slope * value * value }
    }
}

impl From<Fp> for Dual {
    #[inline]
    fn from(value: Fp) -> Self {
        Self { value, slope: Fp::zero() }
    }
}

impl From<i64> for Dual {
    #[inline]
    fn from(value: i64) -> Self {
        Self::new(value)
    }
}

impl Zero for Dual {
    #[inline]
    fn zero() -> Self {
        Fp::zero().into()
    }

    #[inline]
    fn is_zero(&self) -> bool {
        self.value.is_zero() && self.slope.is_zero()
    }
}

impl One for Dual {
    #[inline]
    fn one() -> Self {
        Fp::one().into()
    }
}

impl Num for Dual {
    type FromStrRadixErr = Error;

    fn from_str_radix(text: &str, radix: u32) -> Result<Self, Error> {
        Fp::from_str_radix(text, radix).map(Self::from)
    }
}

// A pivot that is zero in value alone cannot be divided by. It marks the result, so the draw is
// made again.
impl Domain for Dual {
    type Magnitude = f32;
    const VECPARAM_KIND: Kind<Self> = Kind::of(Base::Modular);

    #[inline]
    fn check(&self) -> Result<(), Error> {
        self.rate().check()
    }
}
impl Field for Dual {}
impl LacksI for Dual {}

/// Shows the value.
impl fmt::Display for Dual {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.value.fmt(f)
    }
}

impl fmt::Debug for Dual {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.value.fmt(f)?;
        if self.slope.is_zero() { Ok(()) } else { write!(f, "{:+}ε", self.slope) }
    }
}

impl Sample for Dual {
    fn sample(next: &mut impl FnMut() -> Fp) -> Self {
        next().into()
    }
}

impl Sample for Complex<Dual> {
    fn sample(next: &mut impl FnMut() -> Fp) -> Self {
        Self::new(next().into(), next().into())
    }
}

/// One quantity or many: a [`Dual`], a `Complex<Dual>`, any matrix or vector over them, and arrays
/// and tuples of these. Sealed.
#[diagnostic::on_unimplemented(
    message = "`{Self}` is not made of `verify::Dual`, so it has no derivative",
    note = "write the state and the quantities over `Dual`, and gather them in arrays or tuples"
)]
pub trait Quantities: Duals + Clone + PartialEq {}

#[diagnostic::do_not_recommend]
impl<Q: Duals + Clone + PartialEq> Quantities for Q {}

pub trait Duals {
    fn duals(&mut self) -> impl Iterator<Item = &mut Dual>;
}

/// Each quantity replaced by its derivative.
pub(super) fn rates<Q: Duals>(mut quantities: Q) -> Result<Q, Error> {
    for x in quantities.duals() {
        x.check()?;
        *x = x.rate().into();
    }
    Ok(quantities)
}

impl Duals for Dual {
    fn duals(&mut self) -> impl Iterator<Item = &mut Dual> {
        core::iter::once(self)
    }
}

impl Duals for Complex<Dual> {
    fn duals(&mut self) -> impl Iterator<Item = &mut Dual> {
        [&mut self.re, &mut self.im].into_iter()
    }
}

impl<M: Components<Scalar: Duals + 'static>> Duals for M {
    fn duals(&mut self) -> impl Iterator<Item = &mut Dual> {
        self.components_mut().flat_map(Duals::duals)
    }
}

impl<M: Duals, const N: usize> Duals for [M; N] {
    fn duals(&mut self) -> impl Iterator<Item = &mut Dual> {
        self.iter_mut().flat_map(M::duals)
    }
}

macro_rules! duals_of_tuple {
    ($($M:ident $i:tt),*) => {
        impl<$($M: Duals),*> Duals for ($($M,)*) {
            fn duals(&mut self) -> impl Iterator<Item = &mut Dual> {
                core::iter::empty()$(.chain(self.$i.duals()))*
            }
        }
    };
}
for_each_tuple!(duals_of_tuple);
