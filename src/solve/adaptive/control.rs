//! The settings of a run, and what a step's measurements say about the next step.

use super::Adaptive;
use crate::{Error, Real};

/// The error allowed in a component x is `absolute` + `relative`·|x|.
#[derive(Clone, Copy)]
pub struct Tolerance<R> {
    pub relative: R,
    pub absolute: R,
    /// Just after a jump, the rounding of the time as a fraction of the step. Otherwise zero.
    /// A component that grows fast, as from zero, may be wrong by this fraction of its growth.
    pub time_rounding: R,
}

/// The settings, in the precision of the run.
#[derive(Clone, Copy)]
pub struct Control<R> {
    pub tolerance: Tolerance<R>,
    pub first_step: Option<R>,
    pub max_step: R,
    pub step_limit: u64,
}

impl<R: Real> Control<R> {
    pub fn new(settings: &Adaptive) -> Result<Self, Error> {
        let &Adaptive { relative, absolute, first_step, max_step, step_limit } = settings;
        let is_valid = |x: f64| x >= 0.0 && R::constant(x).is_finite();
        let is_reachable =
            if relative == 0.0 { absolute > 0.0 } else { R::constant(relative) >= resolution() };
        if !(is_valid(relative) && is_valid(absolute) && is_reachable) {
            return Err(Error::InvalidTolerance);
        }
        if !(max_step > 0.0 && first_step.is_none_or(|length| length > 0.0 && is_valid(length))) {
            return Err(Error::InvalidStep);
        }
        // A component that stays zero must not divide zero by zero.
        let absolute = R::constant(absolute).max(R::min_positive_value());
        Ok(Self {
            tolerance: Tolerance {
                relative: R::constant(relative),
                absolute,
                time_rounding: R::zero(),
            },
            first_step: first_step.map(R::constant),
            max_step: R::constant(max_step).min(R::max_value()),
            step_limit,
        })
    }
}

/// The least relative change that is more than rounding.
pub fn resolution<R: Real>() -> R {
    R::epsilon() * R::constant(4.0)
}

/// Square roots round the same on every target, which a power need not.
pub fn eighth_root<R: Real>(x: R) -> R {
    x.sqrt().sqrt().sqrt()
}

/// Combines the mean squares of the estimates of order 5 and 3 into an error of order 8.
pub fn combined_error<R: Real>([fifth, third]: [R; 2]) -> R {
    match fifth + third * R::constant(0.01) {
        squares if squares.is_zero() => R::zero(),
        squares if squares.is_finite() => fifth / squares.sqrt(),
        _ => R::infinity(),
    }
}

/// What to multiply a step by, given its error in units of the tolerance.
pub fn growth<R: Real>(error: R) -> R {
    // `max` turns a NaN into the least factor.
    (R::constant(0.9) / eighth_root(error)).max(R::constant(0.2)).min(R::constant(10.0))
}

/// The stiffness test of Hairer and Wanner: 15 steps at the edge of the method's stability region,
/// with no 6 in a row inside it.
#[derive(Clone, Copy, Default)]
pub struct Stiffness {
    at_the_edge: u8,
    inside: u8,
}

impl Stiffness {
    /// Until a step is found at the edge, only a few are tested.
    pub fn is_due(&self, accepted: u64) -> bool {
        self.at_the_edge > 0 || accepted.is_multiple_of(16)
    }

    /// Takes the mean squares of the differences in slope and in value between two stages at one
    /// time, whose ratio estimates |hλ|². Returns whether the equation is stiff.
    pub fn record<R: Real>(&mut self, [slopes, values]: [R; 2]) -> bool {
        *self = match *self {
            _ if slopes > values * R::constant(6.1 * 6.1) && !values.is_zero() => {
                Self { at_the_edge: self.at_the_edge + 1, inside: 0 }
            }
            Self { inside: 5, .. } => Self::default(),
            Self { at_the_edge, inside } => Self { at_the_edge, inside: inside + 1 },
        };
        self.at_the_edge == 15
    }
}
