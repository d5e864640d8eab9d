use core::ops::{Mul, Neg};

use ethnum::I256;
use num_rational::Ratio;
use num_traits::{CheckedAdd, CheckedMul, CheckedSub, Inv, One, Zero};

use super::{FixedInt, Rational};
use crate::scalar::LacksI;
use crate::scalar::{Base, Kind, Residue, Widest, long_product, lowest_terms};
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

    /// `quick`, unless a step to it overflowed. Then both values are put over one denominator in
    /// 256 bits, and `f` combines their numerators.
    #[inline]
    fn or_in_full(self, other: Self, quick: Self, f: fn(I256, I256) -> I256) -> Self {
        #[cold]
        fn in_full<I: FixedInt>(
            [x, y]: [Rational<I>; 2],
            f: fn(I256, I256) -> I256,
        ) -> Option<Rational<I>> {
            let ((a, b), (c, d)) = (x.try_widened()?.parts(), y.try_widened()?.parts());
            Some(lowest_terms(f(long_product(a, d), long_product(c, b)), long_product(b, d)))
        }
        if quick.check() != Err(Error::Overflow) {
            return quick;
        }
        in_full([self, other], f).unwrap_or(quick)
    }

    fn remainder(self, divisor: Self) -> Self {
        if self.abs() < divisor.abs() {
            return self;
        }
        self.or_in_full(divisor, self - divisor * (self / divisor).trunc(), |a, b| a % b)
    }
}

scalar_operator!(impl[I: FixedInt] Add::add, AddAssign::add_assign(a, b: Rational<I>) {
    a.or_in_full(b, a.combine(b, Ratio::checked_add), |a, b| a + b)
});
scalar_operator!(impl[I: FixedInt] Sub::sub, SubAssign::sub_assign(a, b: Rational<I>) {
    a.or_in_full(b, a.combine(b, Ratio::checked_sub), |a, b| a - b)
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
    const VECPARAM_KIND: Kind<Self> = Kind::exact(
        if size_of::<I>() <= 16 { Base::FixedWidth } else { Base::Other },
        |x| x.try_widened().map(Widest::from),
        |z| Some(Self::narrowed(z.re)),
        |x, modulus| Some(Residue::new(x.numerator, x.denominator, modulus)),
    );

    fn check(&self) -> Result<(), Error> {
        self.to_ratio().map(drop)
    }
}
impl<I: FixedInt> Field for Rational<I> {}
impl<I: FixedInt> LacksI for Rational<I> {}
scales_from_the_left!(impl[I: FixedInt] Rational<I>);
