//! An adaptive run on a typed state.

use core::fmt;

use super::cursor::Cursor;
use super::events::{Crossing, Event, find};
use super::stepper::Stepper;
use super::typed::Typed;
use super::valuation::{Size, Valuation};
use super::{Adaptive, Report};
use crate::solve::finite::is_finite;
use crate::{Error, Evolve};

/// A run in progress, from [`Adaptive::start`].
///
/// Its methods move the state, and mix freely. They never shorten a step: inside one they
/// interpolate, to order 7, for three more evaluations. To stop, drop the run: the state stays
/// where it is.
///
/// Times have the scalar type of the state, and event functions return its real type. In a run from
/// [`Adaptive::start_dual`], where `V` is the function that takes a value, both are plain floats.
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
pub struct Run<'a, M, S: Evolve<M>, F, V: Valuation<S::Scalar> = ()> {
    cursor: Cursor<V::Value>,
    system: Typed<'a, M, S, F, V>,
}

impl<'a, M, S, F, V> Run<'a, M, S, F, V>
where
    S: Evolve<M>,
    F: FnMut(&S) -> Result<M, Error>,
    V: Valuation<S::Scalar>,
{
    #[inline]
    pub(super) fn new(
        settings: &Adaptive,
        state: &'a mut S,
        end: V::Value,
        slope: F,
        valuation: V,
    ) -> Self {
        let start = valuation.value(state.clock_time());
        let stepper = Stepper::new(settings, start, end, is_finite(state));
        Self { cursor: Cursor::new(stepper), system: Typed::new(state, slope, valuation) }
    }

    /// The state as it stands.
    pub fn state(&self) -> &S {
        self.system.state
    }

    /// The cost so far, and whether the equation is stiff.
    pub fn report(&self) -> Report {
        self.cursor.stepper.report
    }

    /// Moves to the end of the next step, or returns `None` at the end of the run.
    ///
    /// # Errors
    /// Those of [`Adaptive::evolve_to`].
    pub fn step(&mut self) -> Result<Option<&S>, Error> {
        Ok(self.cursor.step(&mut self.system)?.then_some(self.system.state))
    }

    /// The time that [`step`](Self::step) would move to. The state stays where it is, so that
    /// [`advance_to`](Self::advance_to) can visit points inside the step, as for a smooth plot.
    ///
    /// # Errors
    /// Those of [`Adaptive::evolve_to`].
    pub fn step_end(&mut self) -> Result<Option<V::Value>, Error> {
        self.cursor.step_end(&mut self.system)
    }

    /// Moves to `time`.
    ///
    /// # Errors
    /// [`Error::TimeOutOfRange`] if `time` is not on the way from the state's time to the run's
    /// end. Otherwise those of [`Adaptive::evolve_to`].
    pub fn advance_to(&mut self, time: V::Value) -> Result<&S, Error> {
        self.cursor.advance_to(&mut self.system, time)?;
        Ok(self.system.state)
    }

    /// Moves to where `function` next changes sign. If it does not by the time `limit`, moves there
    /// and returns `None`.
    ///
    /// - The event is as accurate as the solution. The state lands on it or just past it, so the
    ///   next call finds the next one.
    /// - Touching zero is no event. Nor is a zero at the start, which takes its sign from just
    ///   after it. A crossing at `limit` is one. To tell, a `function` that is within rounding of
    ///   zero there is called a moment past it, where it may return NaN.
    /// - You may change the state at an event and start a new run, as at a bounce. With
    ///   [`Crossing::Either`], a value within rounding of zero then counts as a zero at the start.
    /// - The sign is sampled eight times a step. If two crossings can be closer than that, set
    ///   [`Adaptive::with_max_step`].
    ///
    /// # Errors
    /// [`Error::NonFinite`] if `function` returns NaN before the event. Otherwise those of
    /// [`advance_to`](Self::advance_to), but `limit` may be the infinite end of a run.
    pub fn advance_to_event(
        &mut self,
        limit: V::Value,
        crossing: Crossing,
        mut function: impl FnMut(&S) -> Size<V, S::Scalar>,
    ) -> Result<Option<&S>, Error> {
        let event = self.advance_to_first_event(limit, [crossing], |state| [function(state)])?;
        Ok(event.map(|_| self.state()))
    }

    /// The same as [`advance_to_event`](Self::advance_to_event) for several functions, each with
    /// its own direction. It stops at the first to cross zero, and says which that is.
    ///
    /// ```
    /// use vecparam::{Adaptive, Crossing, State, Vector};
    ///
    /// // Does a thrown ball reach the ground first, or a wall at x = 5?
    /// let mut ball = State::new(Vector::new([0.0, 1.0]), Vector::new([10.0, 2.0]));
    /// let gravity = Vector::new([0.0, -10.0]);
    /// let mut run = Adaptive::new(1e-9, 1e-12).start(&mut ball, f64::INFINITY, |_| Ok(gravity));
    /// let crossings = [Crossing::Falling, Crossing::Rising];
    /// let event = run.advance_to_first_event(f64::INFINITY, crossings, |s| {
    ///     [s.position[1], s.position[0] - 5.0]
    /// })?;
    /// assert_eq!(event.unwrap().first, 1);
    /// assert!((ball.time - 0.5).abs() < 1e-12);
    /// # Ok::<(), vecparam::Error>(())
    /// ```
    ///
    /// # Errors
    /// Those of [`advance_to_event`](Self::advance_to_event).
    pub fn advance_to_first_event<const N: usize>(
        &mut self,
        limit: V::Value,
        crossings: [Crossing; N],
        mut functions: impl FnMut(&S) -> [Size<V, S::Scalar>; N],
    ) -> Result<Option<Event<N>>, Error> {
        find(&mut self.cursor, &mut self.system, limit, crossings, |system| functions(system.state))
    }
}

impl<M, S: Evolve<M> + fmt::Debug, F, V: Valuation<S::Scalar>> fmt::Debug for Run<'_, M, S, F, V> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (state, report) = (&*self.system.state, &self.cursor.stepper.report);
        f.debug_struct("Run").field("state", state).field("report", report).finish_non_exhaustive()
    }
}
