//! How long a step may be.

use num_traits::{Float, One, Zero};

use super::Adaptive;
use super::rule::{Rules, Slopes};
use crate::kernel::largest;
use crate::scalar::Parts;
use crate::solve::state::Advance;
use crate::{Components, Domain, Error, Real, RealOrComplex};

/// The settings, in the precision of the run.
#[derive(Clone, Copy)]
pub struct Control<R> {
    relative: R,
    absolute: R,
    pub max_step: R,
}

/// The least relative change that is more than rounding.
pub fn resolution<R: Real>() -> R {
    R::epsilon() * R::constant(4.0)
}

/// Square roots round the same on every target, which a power need not.
fn eighth_root<R: Real>(x: R) -> R {
    x.sqrt().sqrt().sqrt()
}

/// The largest component of a state, its time apart.
pub fn size<S: Advance<Scalar: Domain>>(state: &S) -> <S::Scalar as Domain>::Magnitude {
    state.parts().map(|part| largest(part.components())).fold(Zero::zero(), Float::max)
}

/// What to multiply a step by, given its error in units of the tolerance.
pub fn growth<R: Real>(error: R) -> R {
    // `max` turns a NaN into the least factor.
    (R::constant(0.9) / eighth_root(error)).max(R::constant(0.2)).min(R::constant(10.0))
}

impl<R: Real> Control<R> {
    pub fn new(settings: &Adaptive) -> Result<Self, Error> {
        let &Adaptive { relative, absolute, max_step, .. } = settings;
        let is_valid = |x: f64| x >= 0.0 && R::constant(x).is_finite();
        let is_reachable =
            if relative == 0.0 { absolute > 0.0 } else { R::constant(relative) >= resolution() };
        if !(is_valid(relative) && is_valid(absolute) && is_reachable) {
            return Err(Error::InvalidTolerance);
        }
        // A component that stays zero must not divide zero by zero.
        let absolute = R::constant(absolute).max(R::min_positive_value());
        let control =
            Self { relative: R::constant(relative), absolute, max_step: R::constant(max_step) };
        if max_step > 0.0 { Ok(control) } else { Err(Error::InvalidStep) }
    }

    /// An absolute tolerance alone is out of reach once the state is large enough.
    pub fn check<S: Advance<Scalar: Domain<Magnitude = R>>>(&self, state: &S) -> Result<(), Error> {
        let is_too_fine = self.relative.is_zero() && size(state) * resolution() > self.absolute;
        if is_too_fine { Err(Error::InvalidTolerance) } else { Ok(()) }
    }

    /// A guess from the time that the state takes to change by its own size.
    pub fn first_step<S>(&self, state: &S, slope: &S::Part, span: R) -> R
    where
        S: Advance<Scalar: Domain<Magnitude = R>>,
    {
        let velocities = state.parts().skip(1).map(|part| largest(part.components()));
        let (size, speed) = (size(state), velocities.fold(largest(slope.components()), R::max));
        let guess = size / speed * eighth_root(self.relative + self.absolute / size);
        if size > self.absolute && guess.is_finite() { guess } else { span * R::constant(1e-4) }
    }

    /// The error of a step in units of the tolerance. The two estimates combine to order 8.
    #[inline]
    pub fn error<S: Advance<Scalar: RealOrComplex<Magnitude = R>>>(
        &self,
        (from, to): (&S, &S),
        step: S::Scalar,
        slopes: &Slopes<S::Part>,
    ) -> R {
        let (mut fifth, mut third, mut count) = (R::zero(), R::zero(), 0_u32);
        let [first, second] = &Rules::get().errors;
        for i in 0..S::PARTS {
            let rates = (first.rate(i, (from, step), slopes), second.rate(i, (from, step), slopes));
            let values = from.part(i).components().zip(to.part(i).components());
            for ((old, new), (&a, &b)) in values.zip(rates.0.components().zip(rates.1.components()))
            {
                let (old, new) = (old.magnitude(), new.magnitude());
                let weight =
                    (self.absolute + self.relative * if old > new { old } else { new }).recip();
                let square = |rate: S::Scalar| {
                    let error = (rate * step).map_parts(|x| x * weight);
                    error.dot_parts(error)
                };
                (fifth, third, count) = (fifth + square(a), third + square(b), count + 1);
            }
        }
        let count = R::from(count).unwrap_or_else(One::one);
        match (fifth + third * R::constant(0.01)) * count {
            squares if squares.is_zero() => R::zero(),
            squares if squares.is_finite() => fifth / squares.sqrt(),
            _ => R::infinity(),
        }
    }
}
