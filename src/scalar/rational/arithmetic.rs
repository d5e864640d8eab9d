use core::ops::{Mul, Neg};

use num_rational::Ratio;
use num_traits::{CheckedAdd, CheckedMul, CheckedSub, Inv, One, Zero};

use super::{FixedInt, Rational};
use crate::scalar::traits::LacksI;
use crate::{Domain, Error, Field};

impl<I: FixedInt> Rational<I> {
    /// Applies a checked operation, or passes on the first mark.
    fn combine(self, other: Self, f: fn(&Ratio<I>, &Ratio<I>) -> Option<Ratio<I>>) -> Self {
        match (self.to_ratio(), other.to_ratio()) {
            (Ok(a), Ok(b)) => f(&a, &b).map_or_else(Self::overflow, |result| {
                let (numerator, denominator) = result.into_raw();
                Self { numerator, denominator }
            }),
            (Err(_), _) => self,
            (_, Err(_)) => other,
        }
    }

    fn remainder(self, divisor: Self) -> Self {
        let quotient = self / divisor;
        quotient.to_ratio().map_or(quotient, |q| self - divisor * Self::from(q.to_integer()))
    }
}

scalar_operator!(impl[I: FixedInt] Add::add, AddAssign::add_assign(a, b: Rational<I>) {
    a.combine(b, Ratio::checked_add)
});
scalar_operator!(impl[I: FixedInt] Sub::sub, SubAssign::sub_assign(a, b: Rational<I>) {
    a.combine(b, Ratio::checked_sub)
});
scalar_operator!(impl[I: FixedInt] Mul::mul, MulAssign::mul_assign(a, b: Rational<I>) {
    a.combine(b, Ratio::checked_mul)
});
// Not `Ratio::checked_div`, which panics on 0 / I::MIN. Both factors here cancel on their own.
scalar_operator!(impl[I: FixedInt] Div::div, DivAssign::div_assign(a, b: Rational<I>) {
    if a.is_marked() || b.is_marked() {
        return Mul::mul(a, b);
    }
    let numerators = Rational::new(a.numerator, b.numerator);
    Mul::mul(numerators, Rational::new(b.denominator, a.denominator))
});
scalar_operator!(impl[I: FixedInt] Rem::rem, RemAssign::rem_assign(a, b: Rational<I>) {
    a.remainder(b)
});
scalar_folds!(impl[I: FixedInt] Rational<I>);

impl<I: FixedInt> Neg for Rational<I> {
    type Output = Self;

    fn neg(self) -> Self {
        Self::zero() - self
    }
}

impl<I: FixedInt> Inv for Rational<I> {
    type Output = Self;

    fn inv(self) -> Self {
        Self::one() / self
    }
}

impl<I: FixedInt> Zero for Rational<I> {
    fn zero() -> Self {
        I::zero().into()
    }

    fn is_zero(&self) -> bool {
        self.numerator.is_zero() && !self.is_marked()
    }
}

impl<I: FixedInt> One for Rational<I> {
    fn one() -> Self {
        I::one().into()
    }
}

impl<I: FixedInt> Domain for Rational<I> {
    type Magnitude = f32;

    fn check(&self) -> Result<(), Error> {
        self.to_ratio().map(drop)
    }

    fn residue_of(x: &Self, modulus: i128) -> Option<crate::scalar::Residue> {
        Some(crate::scalar::Residue::new(x.numerator, x.denominator, modulus))
    }
}
impl<I: FixedInt> Field for Rational<I> {}
impl<I: FixedInt> LacksI for Rational<I> {}
