//! Crossing a jump or a corner in the right-hand side, where even the shortest step is rejected.
//!
//! The time cannot say where a jump is more closely than its own rounding, so a step to the very
//! next float is as accurate as the equation allows. One such step may exceed the tolerance.

use super::system::System;
use crate::{Real, RealOrComplex};

/// How many times the tolerance the step across a jump may cost.
const EXCESS: f64 = 30.0;

/// How a step is judged. At a jump, each is tried in turn.
#[derive(Clone, Copy, PartialEq)]
pub enum Attempt {
    Usual,
    /// To the next float.
    Finest,
    /// The same, trusting that the components that start from zero will outgrow their error.
    FromZero,
}

/// What the latest steps say about a jump ahead, or one just crossed.
#[derive(Clone, Copy)]
pub struct Jump<R> {
    /// The largest derivative at the time when the steps became short.
    speed_before: Option<R>,
    has_moved: bool,
    /// Whether the last step exceeded the tolerance.
    has_exceeded: bool,
    /// Whether the steps have grown without a setback since an [`Attempt::FromZero`].
    is_leaving: bool,
    /// The length of the longest such attempt, or of a finest step out of a corner.
    trusted: R,
}

impl<R: Real> Jump<R> {
    pub fn new() -> Self {
        Self {
            speed_before: None,
            has_moved: false,
            has_exceeded: false,
            is_leaving: false,
            trusted: R::zero(),
        }
    }

    /// Notes a step that is about to be tried, and returns its `Tolerance::time_rounding`.
    pub fn approach<T: RealOrComplex<Magnitude = R>>(
        &mut self,
        system: &dyn System<T>,
        attempt: Attempt,
        [length, shortest]: [R; 2],
    ) -> R {
        // The steps out of rest are still erratic long after they have stopped being short.
        let was_at_rest = self.speed_before.is_some_and(|speed| speed.is_zero());
        if length > shortest * R::constant(if was_at_rest { 1024.0 } else { 16.0 }) {
            self.speed_before = None;
        } else if self.speed_before.is_none() {
            self.speed_before = Some(system.speed());
        }
        let is_near_jump = self.is_leaving || attempt == Attempt::FromZero;
        if is_near_jump { shortest / length.max(shortest) } else { R::zero() }
    }

    /// In units of the tolerance. A jump is one step long: where step after step exceeds the
    /// tolerance, the time is too coarse for the solution.
    pub fn allowed_error(&self, attempt: Attempt) -> R {
        if attempt == Attempt::Usual || self.has_exceeded { R::one() } else { R::constant(EXCESS) }
    }

    /// What to try once the shortest step has been rejected, unless the derivative has been
    /// growing, as it does before a pole.
    pub fn next_attempt<T: RealOrComplex<Magnitude = R>>(
        &mut self,
        system: &dyn System<T>,
        rejected: Attempt,
        relative: R,
        finest: R,
    ) -> Option<Attempt> {
        let (size, speed) = (system.size(), system.speed());
        // A run that starts beside a pole has seen no growth, but its state changes fast.
        let is_fast = !size.is_zero() && speed * finest > size * R::constant(0.002);
        // What grows straight out of rest is a corner.
        let before = self.speed_before?;
        let is_steady = before.is_zero() || speed <= before * R::constant(1.5);
        if before.is_zero() && !speed.is_zero() {
            self.trusted = self.trusted.max(finest);
        }
        match rejected {
            _ if !is_steady || (is_fast && !self.has_moved) => None,
            Attempt::Usual => Some(Attempt::Finest),
            Attempt::Finest if relative > R::zero() => Some(Attempt::FromZero),
            _ => None,
        }
    }

    /// Notes a step that was kept, with its error in units of the tolerance.
    pub fn accept(&mut self, attempt: Attempt, length: R, error: R) {
        (self.has_moved, self.has_exceeded) = (true, error > R::one());
        // Beyond this error, the next step is no longer than the last.
        self.is_leaving &= error < R::constant(0.4);
        if attempt == Attempt::FromZero {
            (self.is_leaving, self.trusted) = (true, self.trusted.max(length));
        }
        if self.has_exceeded || attempt == Attempt::FromZero {
            self.speed_before = self.speed_before.filter(|speed| speed.is_zero());
        }
    }

    /// Notes a rejected step, which began with this largest derivative.
    pub fn reject(&mut self, speed: R) {
        if speed.is_zero() {
            self.speed_before = Some(speed);
        }
        self.is_leaving = false;
    }

    /// Whether a run may end with this attempt, after the time `span`. The components that started
    /// from zero need the time to outgrow their error.
    pub fn may_end(&self, attempt: Attempt, span: R, relative: R) -> bool {
        let is_outgrown = self.trusted <= span * relative * R::constant(EXCESS);
        attempt != Attempt::FromZero && (self.trusted.is_zero() || is_outgrown)
    }
}
