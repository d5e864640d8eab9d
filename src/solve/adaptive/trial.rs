//! Trying a step until it meets the tolerance.

use core::marker::PhantomData;
use core::ops::Range;

use num_traits::{Float, One, Zero};

use super::control::{Control, growth, size};
use super::path::Path;
use super::rule::{RESULT, Rules, STAGES, Slopes};
use super::{Adaptive, Report};
use crate::solve::finite::{is_finite, vet};
use crate::{Components, Domain, Error, Evolve, RealOrComplex};

pub type Magnitude<S> = <<S as Components>::Scalar as Domain>::Magnitude;

/// The last step, and what the next needs.
pub struct Stepper<M, S: Evolve<M, Scalar: RealOrComplex>, F> {
    pub path: Path<S::Scalar>,
    pub report: Report,
    /// Or why the run cannot start.
    control: Result<Control<Magnitude<S>>, Error>,
    step_limit: u64,
    right_hand_side: F,
    from: S,
    to: S,
    slopes: Slopes<S::Part>,
    /// Whether `to` is the end of a good step, rather than what a failed one left.
    is_accepted: bool,
    next_length: Magnitude<S>,
    unknown: PhantomData<fn() -> M>,
}

impl<M, S, F> Stepper<M, S, F>
where
    S: Evolve<M, Scalar: RealOrComplex>,
    F: FnMut(&S) -> Result<M, Error>,
{
    pub fn new(settings: &Adaptive, state: &S, end: S::Scalar, right_hand_side: F) -> Self {
        let path = Path::new(state.clock_time(), end);
        Self {
            control: path.check().and(state.check()).and(Control::new(settings)),
            path,
            report: Report::default(),
            step_limit: settings.step_limit,
            right_hand_side,
            from: state.clone(),
            to: state.clone(),
            slopes: [const { None }; STAGES],
            is_accepted: false,
            next_length: Zero::zero(),
            unknown: PhantomData,
        }
    }

    pub fn check(&self) -> Result<(), Error> {
        self.control.map(drop)
    }

    /// Takes the next step, and prepares to interpolate in it if it passes `time`, or always.
    pub fn step(&mut self, time: S::Scalar, always_dense: bool) -> Result<(), Error> {
        let control = self.control?;
        if core::mem::take(&mut self.is_accepted) {
            self.from.clone_from(&self.to);
            self.slopes.swap(0, RESULT);
        }
        control.check(&self.from)?;
        let now = self.from.clock_time();
        let (left, shortest) =
            (self.path.distance(now, self.path.end), self.path.shortest_step(now));
        if self.slopes[0].is_none() {
            self.report.evaluations += 1;
            let slope = (self.right_hand_side)(&self.from).map(S::as_part);
            vet(slope.as_ref().map_err(|error| *error), self.from.parts())?;
            let slope = self.slopes[0].insert(slope?);
            self.next_length = control.first_step(&self.from, slope, left);
        }
        if control.max_step < shortest.min(left) {
            return Err(Error::StepTooSmall);
        }
        let mut most_growth = Float::infinity();
        while self.report.accepted + self.report.rejected < self.step_limit {
            let length = self.next_length.min(control.max_step).max(shortest).min(left);
            let until = if length == left { self.path.end } else { self.path.ahead(now, length) };
            let is_dense = always_dense || self.path.distance(time, until) > Zero::zero();
            let outcome = self.attempt(&control, until, is_dense);
            let error = match outcome {
                Ok(error) => error,
                Err(Error::Singular | Error::DivisionByZero) => Float::infinity(),
                Err(Error::NonFinite | Error::Overflow) => Float::infinity(),
                Err(error) => return Err(error),
            };
            self.next_length = length * growth(error).min(most_growth);
            if error <= One::one() {
                (self.report.accepted, self.is_accepted) = (self.report.accepted + 1, true);
                return Ok(());
            }
            (self.report.rejected, most_growth) = (self.report.rejected + 1, One::one());
            if length <= shortest {
                // Beside a pole a trial can overflow while the state itself is far from it.
                let is_at_the_edge = !size(&self.from).powi(2).is_finite();
                return Err(match outcome {
                    Err(Error::NonFinite) => Error::NonFinite,
                    Err(Error::Overflow) if is_at_the_edge => Error::Overflow,
                    _ => Error::StepTooSmall,
                });
            }
        }
        Err(Error::TooManySteps)
    }

    /// Fills `to`, and returns the error in units of the tolerance.
    fn attempt(
        &mut self,
        control: &Control<Magnitude<S>>,
        until: S::Scalar,
        is_dense: bool,
    ) -> Result<Magnitude<S>, Error> {
        // The step is the difference of two times, so the time has no rounding error to carry.
        let step = until - self.from.clock_time();
        self.evaluate(1..RESULT, until)?;
        self.reach(RESULT, until);
        if !self.to.parts().all(is_finite) {
            return Err(Error::Overflow);
        }
        let error = control.error((&self.from, &self.to), step, &self.slopes);
        if error <= One::one() {
            self.take_slope(RESULT)?;
            if is_dense {
                self.evaluate(RESULT + 1..STAGES, until)?;
                self.reach(RESULT, until);
            }
        }
        Ok(error)
    }

    fn evaluate(&mut self, mut stages: Range<usize>, until: S::Scalar) -> Result<(), Error> {
        stages.try_for_each(|stage| {
            self.reach(stage, until);
            self.take_slope(stage)
        })
    }

    /// Sets `to` to a stage of the step that ends at `until`.
    fn reach(&mut self, stage: usize, until: S::Scalar) {
        let (rule, now) = (&Rules::get().stages[stage], self.from.clock_time());
        rule.advance((&self.from, until - now), &self.slopes, &mut self.to);
        self.to.reset_clock(between(now, until, rule.total));
    }

    fn take_slope(&mut self, stage: usize) -> Result<(), Error> {
        self.report.evaluations += 1;
        // Stored first and checked in place, which saves two copies. A retry overwrites it.
        let slope = match (self.right_hand_side)(&self.to) {
            Ok(slope) => Ok(&*self.slopes[stage].insert(S::as_part(slope))),
            Err(error) => Err(error),
        };
        vet(slope, self.to.parts())
    }

    /// Where `time` lies in the last step, from 0 to 1.
    pub fn fraction_at(&self, time: S::Scalar) -> Magnitude<S> {
        let start = self.from.clock_time();
        self.path.distance(start, time) / self.path.distance(start, self.to.clock_time())
    }

    /// Writes the state at a fraction of the last step.
    pub fn interpolate(&self, fraction: Magnitude<S>, out: &mut S) {
        if fraction.is_one() {
            return out.clone_from(&self.to);
        }
        let (now, until) = (self.from.clock_time(), self.to.clock_time());
        Rules::get().interpolation(fraction).advance((&self.from, until - now), &self.slopes, out);
        out.reset_clock(between(now, until, fraction));
    }
}

/// Exactly `end` at the fraction 1, which the sum could overshoot.
fn between<T: RealOrComplex>(start: T, end: T, fraction: T::Magnitude) -> T {
    if fraction.is_one() { end } else { start + (end - start).map_parts(|x| x * fraction) }
}
