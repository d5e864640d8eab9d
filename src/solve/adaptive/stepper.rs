//! Trying a step until it meets the tolerance.

use core::ops::Range;

use super::control::{Control, Stiffness, Tolerance};
use super::control::{combined_error, eighth_root, growth, resolution};
use super::jump::{Attempt, Jump};
use super::path::{Path, between, finest_step, shortest_step};
use super::progress::{Progress, WINDOW, Window};
use super::rule::{RESULT, Rules, STAGES};
use super::system::System;
use super::{Adaptive, Report};
use crate::{Error, Real, RealOrComplex};

/// The times of the last step, and what the next needs. The states are in a [`System`].
pub struct Stepper<T: RealOrComplex> {
    pub path: Path<T>,
    pub report: Report,
    /// Or why the run cannot start.
    pub control: Result<Control<T::Magnitude>, Error>,
    pub from: T,
    pub to: T,
    /// Whether the trial state is the end of a good step, rather than what a failed one left.
    is_accepted: bool,
    next_length: Option<T::Magnitude>,
    longest: T::Magnitude,
    /// Whether the error estimate has shrunk the steps to nothing beside the longest.
    has_collapsed: bool,
    jump: Jump<T::Magnitude>,
    stiffness: Stiffness,
    progress: Progress<T::Magnitude>,
    /// The time, and the steps that had been kept and rejected, when the latest window began.
    window: (T, u64, u64),
}

/// Whether a shorter step might avoid this error.
fn is_avoidable(error: Error) -> bool {
    matches!(error, Error::Singular | Error::DivisionByZero | Error::NonFinite | Error::Overflow)
}

impl<R: Real, T: RealOrComplex<Magnitude = R>> Stepper<T> {
    pub fn new(settings: &Adaptive, start: T, end: T, is_finite: bool) -> Self {
        let path = Path::new(start, end);
        let state = if is_finite { Ok(()) } else { Err(Error::NonFinite) };
        Self {
            control: path.check().and(state).and(Control::new(settings)),
            path,
            report: Report::default(),
            from: start,
            to: start,
            is_accepted: false,
            next_length: None,
            longest: R::zero(),
            has_collapsed: false,
            jump: Jump::new(),
            stiffness: Stiffness::default(),
            progress: Progress::new(),
            window: (start, 0, 0),
        }
    }

    /// Takes the next step. Prepares to interpolate in it, unless it ends by the given `time`.
    pub fn step(&mut self, system: &mut dyn System<T>, time: Option<T>) -> Result<(), Error> {
        let control = self.control?;
        if self.is_accepted && self.report.accepted == self.window.1 + WINDOW {
            self.end_window(system, control.tolerance)?;
        }
        if core::mem::take(&mut self.is_accepted) {
            system.accept();
            self.from = self.to;
        }
        // An absolute tolerance alone is out of reach once the state is large enough. Steps that
        // still grow add almost no error, and may go on until rounding alone exceeds it.
        let Tolerance { relative, absolute, .. } = control.tolerance;
        let is_growing = self.next_length.is_some_and(|next| next > self.longest);
        let least = if is_growing { R::epsilon() * R::constant(0.5) } else { resolution() };
        if relative.is_zero() && system.size() * least > absolute {
            return Err(Error::InvalidTolerance);
        }
        let mut wanted = match self.next_length {
            Some(length) => length,
            None => self.first_length(system, &control)?,
        };
        let (left, shortest) =
            (self.path.distance(self.from, self.path.end), shortest_step(self.from));
        if control.max_step < shortest.min(left) {
            return Err(Error::StepTooSmall);
        }
        let (mut most_growth, mut attempt) = (R::infinity(), Attempt::Usual);
        loop {
            self.next_length = Some(wanted);
            if self.report.accepted + self.report.rejected >= control.step_limit {
                return Err(Error::TooManySteps);
            }
            let length = match attempt {
                Attempt::Usual => {
                    let (length, is_retry) =
                        (wanted.min(control.max_step).min(left), most_growth.is_one());
                    system.plan(self.from, length, is_retry).max(shortest).min(left)
                }
                _ => finest_step(self.from).min(left),
            };
            let time_rounding = self.jump.approach(system, attempt, [length, shortest]);
            self.to = self.path.ahead(self.from, length);
            let span = self.path.distance(self.path.start, self.to);
            if self.to == self.path.end && !self.jump.may_end(attempt, span, relative) {
                return Err(Error::StepTooSmall);
            }
            // Only a run with no end gets this far.
            (self.to - self.from).check().or(Err(Error::Overflow))?;
            let outcome = self
                .try_step(system, Tolerance { time_rounding, ..control.tolerance })
                .and_then(|error| {
                    // The test of progress must not fail a step that has no shorter one.
                    let error =
                        if length > shortest { error * self.progress.strictness() } else { error };
                    if error > self.jump.allowed_error(attempt) {
                        return Ok(Err(error));
                    }
                    let next = length * growth(error).min(most_growth);
                    self.complete(system, control.tolerance, (length, next), time)?;
                    self.jump.accept(attempt, length, error);
                    Ok(Ok(()))
                });
            let error = match outcome {
                Ok(Ok(())) => return Ok(()),
                Ok(Err(error)) => error,
                Err(error) if is_avoidable(error) => R::infinity(),
                Err(error) => return Err(error),
            };
            (wanted, most_growth) = (length * growth(error), R::one());
            self.report.rejected += 1;
            self.jump.reject(system.speed());
            if length <= shortest {
                if let (Ok(_), Some(next)) = (
                    outcome,
                    self.jump.next_attempt(system, attempt, relative, finest_step(self.from)),
                ) {
                    attempt = next;
                    continue;
                }
                // Beside a pole the state may overflow too, but there the steps vanish first.
                let is_too_large = !self.has_collapsed && !system.size().powi(2).is_finite();
                return Err(match outcome {
                    _ if !(system.size() / R::epsilon()).is_finite() => Error::Overflow,
                    Err(Error::NonFinite) => Error::NonFinite,
                    Err(Error::Overflow) if is_too_large => Error::Overflow,
                    _ => Error::StepTooSmall,
                });
            }
        }
    }

    /// Fails if the run has stopped getting on. It needs the slopes of the last step.
    fn end_window(
        &mut self,
        system: &mut dyn System<T>,
        tolerance: Tolerance<R>,
    ) -> Result<(), Error> {
        let (Self { path, report, to, .. }, (start, _, rejected)) = (&*self, self.window);
        let (gain, left) = (path.distance(start, *to), path.distance(*to, path.end));
        let mut bend = || system.measure(&[Rules::get().bend; 2], *to - self.from, tolerance)[0];
        let window = Window {
            gain,
            left: if left.is_finite() { left } else { path.distance(path.start, *to) },
            shortest: shortest_step(*to),
            is_erratic: report.rejected - rejected > WINDOW / 8 && bend() < R::constant(1e6),
        };
        self.progress.record(report.accepted, window)?;
        self.window = (self.to, self.report.accepted, self.report.rejected);
        Ok(())
    }

    /// Evaluates the first slope, and chooses the first step as Hairer, Nørsett and Wanner do, from
    /// that slope and another after a short Euler step. The end of the run plays no part.
    fn first_length(
        &mut self,
        system: &mut dyn System<T>,
        control: &Control<R>,
    ) -> Result<R, Error> {
        // The slope is in place already if it was the second evaluation that failed.
        if self.to == self.from {
            self.evaluate(system, 0)?;
        }
        if let Some(length) = control.first_step {
            return Ok(length);
        }
        let (rules, constant, size) = (Rules::get(), R::constant, system.size());
        // With no absolute tolerance, a component that starts at zero would allow no step at all.
        let Tolerance { relative, absolute, .. } = control.tolerance;
        let absolute = absolute.max(relative * size * constant(1e-6));
        let tolerance = Tolerance { absolute, ..control.tolerance };

        // The sizes of the state and its first two derivatives are in units of the tolerance.
        let (value, short) = (size / (absolute + relative * size), constant(1e-6));
        let (mut probe, shortest) = (short.min(control.max_step), shortest_step(self.from));
        let slope = loop {
            let [square, _] = system.measure(&[rules.euler; 2], self.path.step(probe), tolerance);
            if square.is_finite() || probe <= shortest {
                break square.sqrt() / probe;
            }
            probe = probe * R::epsilon();
        };
        // Zeros with no absolute tolerance have no scale, and in a short step rounding is all that
        // they would gain.
        if (size + slope).is_zero() && absolute <= R::min_positive_value() {
            return Ok((self.from.magnitude() * constant(1e-3)).max(constant(0.1)));
        }
        let guess =
            if value.min(slope) < constant(1e-5) { short } else { value / slope * constant(0.01) };
        // Theirs is as long as the guess, and where the slope is almost zero that leaps over all
        // that happens.
        let probe = probe.min(guess).max(shortest);
        if probe >= self.path.distance(self.from, self.path.end) {
            return Ok(probe);
        }
        self.to = self.path.ahead(self.from, probe);
        system.set_stage(&rules.euler, self.to - self.from, self.to);
        match self.evaluate(system, RESULT) {
            Err(error) if is_avoidable(error) => {
                self.report.rejected += 1;
                return Ok(probe);
            }
            outcome => outcome?,
        }
        let [square, _] = system.measure(&[rules.euler_bend; 2], self.to - self.from, tolerance);
        let bend = square.sqrt() / probe / probe;

        let largest = slope.max(bend);
        let accurate =
            if largest > constant(1e-15) { eighth_root(constant(0.01) / largest) } else { short };
        // A small slope that changes fast is the foot of something steep.
        let steady = if slope.is_zero() { R::infinity() } else { slope / bend * constant(10.0) };
        Ok((guess * constant(100.0)).min(accurate).min(steady).max(probe))
    }

    /// Brings the trial state to the end of the step. Returns the error in units of the tolerance.
    fn try_step(
        &mut self,
        system: &mut dyn System<T>,
        tolerance: Tolerance<R>,
    ) -> Result<R, Error> {
        self.take_stages(system, 1..RESULT)?;
        if !system.is_finite() {
            return Err(Error::Overflow);
        }
        Ok(combined_error(system.measure(&Rules::get().errors, self.to - self.from, tolerance)))
    }

    /// Accepts a step that met the tolerance, unless one of its remaining evaluations fails.
    fn complete(
        &mut self,
        system: &mut dyn System<T>,
        tolerance: Tolerance<R>,
        (length, mut next): (R, R),
        time: Option<T>,
    ) -> Result<(), Error> {
        self.evaluate(system, RESULT)?;
        let (rules, step) = (Rules::get(), self.to - self.from);
        // While the solution is a straight line, the error says nothing of what lies ahead. So the
        // next step at most doubles the time that has passed.
        let elapsed = self.path.distance(self.path.start, self.to);
        if next > elapsed && system.measure(&[rules.bend; 2], step, tolerance)[0] <= R::one() {
            next = elapsed;
        }
        if !self.report.is_stiff && self.stiffness.is_due(self.report.accepted) {
            let squares = system.measure(&rules.stiffness, step, tolerance);
            self.report.is_stiff = self.stiffness.record(squares);
        }
        if time.is_none_or(|time| self.path.distance(time, self.to) > R::zero()) {
            self.take_stages(system, RESULT + 1..STAGES)?;
        }
        self.longest = self.longest.max(length);
        if next < length + length {
            self.has_collapsed = length < self.longest * resolution();
        }
        (self.next_length, self.is_accepted) = (Some(next), true);
        self.report.accepted += 1;
        Ok(())
    }

    /// Evaluates these stages, and leaves the trial state at the step's result.
    fn take_stages(
        &mut self,
        system: &mut dyn System<T>,
        stages: Range<usize>,
    ) -> Result<(), Error> {
        // The step is the difference of two times, so the time has no rounding error to carry.
        let (rules, step) = (&Rules::get().stages, self.to - self.from);
        for stage in stages {
            system.set_stage(&rules[stage], step, between(self.from, self.to, rules[stage].total));
            self.evaluate(system, stage)?;
        }
        system.set_stage(&rules[RESULT], step, self.to);
        Ok(())
    }

    fn evaluate(&mut self, system: &mut dyn System<T>, stage: usize) -> Result<(), Error> {
        self.report.evaluations += 1;
        system.evaluate(stage)
    }

    /// Where `time` lies in the last step, from 0 to 1.
    pub fn fraction_at(&self, time: T) -> R {
        self.path.distance(self.from, time) / self.length()
    }

    pub fn time_at(&self, fraction: R) -> T {
        between(self.from, self.to, fraction)
    }

    /// The length of the last step.
    pub fn length(&self) -> R {
        self.path.distance(self.from, self.to)
    }
}
