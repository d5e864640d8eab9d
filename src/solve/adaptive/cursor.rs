//! Moving the caller's state along the steps: to their ends, and to given times.

use super::rule::Rules;
use super::stepper::Stepper;
use super::system::System;
use crate::{Error, Real, RealOrComplex};

/// Where the caller's state is.
pub struct Cursor<T: RealOrComplex> {
    pub stepper: Stepper<T>,
    pub time: T,
    /// How far through the stepper's last step that is.
    pub fraction: T::Magnitude,
    /// A time at which a crossing may be one that has been reported already.
    pub resumed_at: T,
}

impl<R: Real, T: RealOrComplex<Magnitude = R>> Cursor<T> {
    pub fn new(stepper: Stepper<T>) -> Self {
        Self { time: stepper.from, fraction: R::one(), resumed_at: stepper.from, stepper }
    }

    /// `time`, if the run can go there.
    pub fn admit(&self, time: T) -> Result<T, Error> {
        self.stepper.control?;
        self.stepper.path.admit(self.time, time)
    }

    /// Moves to the end of the step. Returns false at the end of the run.
    pub fn step(&mut self, system: &mut dyn System<T>) -> Result<bool, Error> {
        let end = self.admit(self.stepper.path.end)?;
        let goes_on = self.step_towards(system, end, false)?.is_some();
        if goes_on {
            self.interpolate(system, R::one(), self.stepper.to);
        }
        Ok(goes_on)
    }

    /// The time that `step` would move to.
    pub fn step_end(&mut self, system: &mut dyn System<T>) -> Result<Option<T>, Error> {
        let end = self.admit(self.stepper.path.end)?;
        Ok(self.step_towards(system, end, true)?.map(|_| self.stepper.to))
    }

    pub fn advance_to(&mut self, system: &mut dyn System<T>, time: T) -> Result<(), Error> {
        let time = self.admit(time)?;
        time.check()?;
        while let Some(extent) = self.step_towards(system, time, false)? {
            self.move_towards(system, extent, time);
        }
        Ok(())
    }

    /// Takes a step if the last is used up. Returns the fraction of it that lies before `time`, or
    /// `None` if the state is at that time.
    pub fn step_towards(
        &mut self,
        system: &mut dyn System<T>,
        time: T,
        always_interpolate: bool,
    ) -> Result<Option<R>, Error> {
        if self.time == time {
            return Ok(None);
        }
        if self.fraction.is_one() {
            self.stepper.step(system, (!always_interpolate).then_some(time))?;
            self.fraction = R::zero();
        }
        Ok(Some(self.stepper.fraction_at(time).max(self.fraction).min(R::one())))
    }

    /// Moves to a fraction of the step, and takes `time` exactly if that is where it leads.
    pub fn move_towards(&mut self, system: &mut dyn System<T>, fraction: R, time: T) {
        let there = self.stepper.time_at(fraction);
        let is_there = self.stepper.path.distance(there, time) <= R::zero()
            || (fraction >= self.stepper.fraction_at(time) && !fraction.is_one());
        self.interpolate(system, fraction, if is_there { time } else { there });
    }

    /// Gives the state its values at a fraction of the step, and this time.
    pub fn interpolate(&mut self, system: &mut dyn System<T>, fraction: R, time: T) {
        (self.fraction, self.time) = (fraction, time);
        let rule = (!fraction.is_one()).then(|| Rules::get().interpolation(fraction));
        system.interpolate(rule.as_ref(), self.stepper.to - self.stepper.from, time);
    }
}
