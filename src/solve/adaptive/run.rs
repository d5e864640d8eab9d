//! Moving a state along an adaptive run: by steps, to given times, and to events.

use core::fmt;

use num_traits::{Float, One, Zero};

use super::trial::{Magnitude, Stepper};
use super::{Adaptive, Report};
use crate::scalar::Primitive;
use crate::{Error, Evolve, RealOrComplex};

/// The points in each step at which an event's function is looked at.
const LOOKS: u8 = 8;

/// Which changes of sign are events, in the direction that the run takes.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub enum Crossing {
    /// From negative to positive.
    Rising,
    /// From positive to negative.
    Falling,
    /// Both.
    Either,
}

/// A run in progress, from [`Adaptive::start`].
///
/// Its methods move the state, and mix freely. They never shorten a step: inside one they
/// interpolate, to order 7, for three more evaluations. To stop, drop the run: the state stays
/// where it is.
///
/// ```
/// use vecparam::{Adaptive, Crossing, State, Vector};
///
/// // x = cos t
/// let mut state = State::new(Vector::new([1.0_f64]), Vector::new([0.0]));
/// let mut run = Adaptive::new(1e-11, 1e-11).start(&mut state, 10.0, |s| Ok(-s.position));
/// for time in [0.5, 1.0, 2.0] {
///     assert!((run.advance_to(time)?.position[0] - time.cos()).abs() < 1e-9);
/// }
/// let mut zeros = Vec::new();
/// while let Some(s) = run.advance_to_event(10.0, Crossing::Either, |s| s.position[0])? {
///     zeros.push(format!("{:.6}π", s.time / core::f64::consts::PI));
/// }
/// assert_eq!(zeros, ["1.500000π", "2.500000π"]);
/// assert_eq!(state.time, 10.0);
/// # Ok::<(), vecparam::Error>(())
/// ```
#[must_use = "a run moves the state only when it is asked to"]
pub struct Run<'a, M, S: Evolve<M, Scalar: RealOrComplex>, F> {
    state: &'a mut S,
    /// How far through the stepper's last step the state is.
    fraction: Magnitude<S>,
    stepper: Stepper<M, S, F>,
}

impl<'a, M, S, F> Run<'a, M, S, F>
where
    S: Evolve<M, Scalar: RealOrComplex>,
    F: FnMut(&S) -> Result<M, Error>,
{
    pub(super) fn new(settings: &Adaptive, state: &'a mut S, end: S::Scalar, slope: F) -> Self {
        Self { stepper: Stepper::new(settings, state, end, slope), state, fraction: One::one() }
    }

    /// The state as it stands.
    pub fn state(&self) -> &S {
        self.state
    }

    /// The cost so far.
    pub fn report(&self) -> Report {
        self.stepper.report
    }

    /// Moves to the end of the next step, or returns `None` at the end of the run.
    ///
    /// # Errors
    /// Those of [`Adaptive::evolve_to`].
    pub fn step(&mut self) -> Result<Option<&S>, Error> {
        self.stepper.check()?;
        if self.reach_into_step(self.stepper.path.end, false)?.is_none() {
            return Ok(None);
        }
        self.move_to(One::one());
        Ok(Some(self.state))
    }

    /// Moves to `time`.
    ///
    /// # Errors
    /// [`Error::TimeOutOfRange`] if `time` is not on the way from the state's time to the run's
    /// end. Otherwise those of [`Adaptive::evolve_to`].
    pub fn advance_to(&mut self, time: S::Scalar) -> Result<&S, Error> {
        self.stepper.check()?;
        let time = self.stepper.path.admit(self.state.clock_time(), time)?;
        while let Some(reach) = self.reach_into_step(time, false)? {
            self.move_towards(reach, time);
        }
        Ok(self.state)
    }

    /// Moves to where `function` next changes sign. If it does not by the time `limit`, moves there
    /// and returns `None`.
    ///
    /// The event is as accurate as the solution. The state lands on it or just past it, so the next
    /// call finds the next one, and a zero at the start is no event. The sign is looked at eight
    /// times a step: for crossings closer than that, set [`Adaptive::with_max_step`].
    ///
    /// # Errors
    /// [`Error::NonFinite`] if `function` returns NaN. Otherwise those of
    /// [`advance_to`](Self::advance_to).
    pub fn advance_to_event(
        &mut self,
        limit: S::Scalar,
        crossing: Crossing,
        mut function: impl FnMut(&S) -> Magnitude<S>,
    ) -> Result<Option<&S>, Error> {
        self.stepper.check()?;
        let limit = self.stepper.path.admit(self.state.clock_time(), limit)?;
        let mut sign =
            |state: &S| function(state).partial_cmp(&Zero::zero()).ok_or(Error::NonFinite);
        let mut before = sign(self.state)?;
        while let Some(reach) = self.reach_into_step(limit, true)? {
            let mut low = self.fraction;
            self.move_towards(reach.min(low + Primitive::constant(1.0 / LOOKS as f64)), limit);
            let (mut high, after) = (self.fraction, sign(self.state)?);
            let is_wanted = match crossing {
                Crossing::Rising => before.is_lt(),
                Crossing::Falling => before.is_gt(),
                Crossing::Either => before.is_ne(),
            };
            if is_wanted && after != before {
                // Bisection asks nothing of the right-hand side, so speed matters little.
                while high - low > Float::epsilon() {
                    let middle = (low + high) * Primitive::constant(0.5);
                    self.move_to(middle);
                    *(if sign(self.state)? == before { &mut low } else { &mut high }) = middle;
                }
                self.move_towards(high, limit);
                return Ok(Some(self.state));
            }
            before = after;
        }
        Ok(None)
    }

    /// Takes a step if the last is used up. Returns the fraction of it that lies before `time`, or
    /// `None` if the state is at that time.
    fn reach_into_step(
        &mut self,
        time: S::Scalar,
        always_dense: bool,
    ) -> Result<Option<Magnitude<S>>, Error> {
        if self.state.clock_time() == time {
            return Ok(None);
        }
        if self.fraction.is_one() {
            self.stepper.step(time, always_dense)?;
            self.fraction = Zero::zero();
        }
        Ok(Some(self.stepper.fraction_at(time).max(self.fraction).min(One::one())))
    }

    /// Moves to a fraction of the step, and takes `time` exactly if that is where it leads.
    fn move_towards(&mut self, fraction: Magnitude<S>, time: S::Scalar) {
        self.move_to(fraction);
        let is_there = self.stepper.path.distance(self.state.clock_time(), time) <= Zero::zero();
        if is_there || (fraction >= self.stepper.fraction_at(time) && !fraction.is_one()) {
            self.state.reset_clock(time);
        }
    }

    fn move_to(&mut self, fraction: Magnitude<S>) {
        self.fraction = fraction;
        self.stepper.interpolate(fraction, self.state);
    }
}

impl<M, S: Evolve<M, Scalar: RealOrComplex> + fmt::Debug, F> fmt::Debug for Run<'_, M, S, F> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut run = f.debug_struct("Run");
        run.field("state", self.state).field("report", &self.stepper.report).finish_non_exhaustive()
    }
}
