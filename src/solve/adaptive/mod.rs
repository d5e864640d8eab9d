//! Steps whose length follows from a tolerance.
//!
//! `Run` and `SliceRun` are thin. Each keeps its numbers in a `System`, and all decisions are made
//! by `Stepper`, `Cursor` and the search for events, which are generic over the scalar alone.

mod control;
mod cursor;
mod events;
mod flat;
mod jump;
mod path;
mod progress;
mod rule;
mod run;
mod slice_run;
mod slice_sum;
mod stepper;
mod system;
mod tableau;
mod typed;
mod typed_sum;
mod valuation;

pub use events::{Crossing, Event};
pub use run::Run;
pub use slice_run::SliceRun;

/// What a run of an [`Equation`](flat::Equation) is made of.
#[cfg(feature = "symbolic")]
pub(crate) mod guided {
    pub use super::cursor::Cursor;
    pub use super::events::find;
    pub use super::flat::{Equation, Flat};
    pub use super::rule::{RESULT, Rules};
    pub use super::stepper::Stepper;
}

use crate::{Error, Evolve, Real, RealOrComplex, Steppable};

/// Solves dU/dt = F(t, U) or Ü = F(t, U, dU/dt) to a tolerance, over real or complex floats.
///
/// The right-hand side is the velocity for a [`FirstOrderState`](crate::FirstOrderState), and the
/// acceleration for a [`State`](crate::State). The method is DOP853, of order 8. For values at
/// given times, and for events, [`start`](Self::start) a [`Run`]. For a state whose length is
/// known only at run time, see [`start_slice`](Self::start_slice), and for dual numbers,
/// [`start_dual`](Self::start_dual).
///
/// ```
/// use vecparam::{Adaptive, Error, P2, State};
///
/// // Ü = 2U³ has the solution U(0)/(1 − t).
/// let u = P2::new([[[1.0_f64]]], [[[1.0]]]);
/// let (mut state, adaptive) = (State::new(u, u), Adaptive::new(1e-10, 1e-10));
/// adaptive.evolve_to(&mut state, 0.5, |s| Ok(s.position.cube() * 2.0))?;
/// assert!((state.position.r(0, 0)[0] - 2.0).abs() < 1e-9);
///
/// let at_the_pole = adaptive.evolve_to(&mut state, 2.0, |s| Ok(s.position.cube() * 2.0));
/// assert_eq!(at_the_pole, Err(Error::StepTooSmall));
/// assert!((state.time - 1.0).abs() < 1e-9);
/// # Ok::<(), Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub struct Adaptive {
    relative: f64,
    absolute: f64,
    first_step: Option<f64>,
    max_step: f64,
    step_limit: u64,
}

/// What an [`Adaptive`] run has cost, and whether its equation is stiff.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[non_exhaustive]
pub struct Report {
    /// The calls of the right-hand side.
    pub evaluations: u64,
    /// The steps that were kept.
    pub accepted: u64,
    /// The steps that were tried again shorter.
    pub rejected: u64,
    /// Whether stability rather than the tolerance has limited the steps, for a stretch of the run.
    /// An implicit method may then be far quicker.
    pub is_stiff: bool,
}

impl Adaptive {
    /// Keeps the error that each step adds to a component x near `absolute` + `relative`·|x|, in
    /// root mean square. Over many steps the errors add up, and the equation may amplify them.
    ///
    /// Either may be zero. Otherwise `relative` must be at least 4ε: 8.9e-16 for `f64`, and 4.8e-7
    /// for `f32`.
    pub const fn new(relative: f64, absolute: f64) -> Self {
        Self {
            relative,
            absolute,
            first_step: None,
            max_step: f64::INFINITY,
            step_limit: 1_000_000,
        }
    }

    /// The same with `length` as the first step to try, whichever way the run goes. Otherwise it is
    /// estimated from the first two evaluations of the right-hand side.
    #[must_use]
    pub const fn with_first_step(self, length: f64) -> Self {
        Self { first_step: Some(length), ..self }
    }

    /// The same with no step longer than `length`, so that a short pulse is not stepped over.
    #[must_use]
    pub const fn with_max_step(self, length: f64) -> Self {
        Self { max_step: length, ..self }
    }

    /// The same with another limit than a million on a run's steps, rejected ones included.
    #[must_use]
    pub const fn with_step_limit(self, steps: u64) -> Self {
        Self { step_limit: steps, ..self }
    }

    /// Advances the state to exactly the time `end`, forwards or backwards. In complex time it
    /// takes the straight path. The right-hand side is never asked for a time past `end`.
    ///
    /// A step that meets a NaN, an overflow, [`Error::Singular`] or [`Error::DivisionByZero`] is
    /// tried again shorter.
    ///
    /// # Errors
    /// Each leaves the last good state, with its time.
    /// - [`Error::StepTooSmall`] at a pole, or wherever else no step is short enough.
    /// - [`Error::Stalled`] if the right-hand side switches to and fro, as dry friction does at
    ///   rest, so that over 10⁷ steps would be needed.
    /// - [`Error::NonFinite`] if the state or `end` holds a NaN or an infinity, or the right-hand
    ///   side returns NaN however short the step.
    /// - [`Error::Overflow`] if the state grows out of range.
    /// - [`Error::InvalidTolerance`] if a tolerance is negative or not finite, or they ask for
    ///   more digits than the scalar has.
    /// - [`Error::InvalidStep`] if the first step or the longest is not positive.
    /// - [`Error::WrongLength`] if the right-hand side has more or fewer components than U.
    /// - [`Error::TooManySteps`] at the step limit.
    /// - Whatever the right-hand side returns at the start, and any other error of its own.
    pub fn evolve_to<M, S: Evolve<M, Scalar: RealOrComplex>>(
        &self,
        state: &mut S,
        end: S::Scalar,
        right_hand_side: impl FnMut(&S) -> Result<M, Error>,
    ) -> Result<Report, Error> {
        self.evolve_until(state, end, right_hand_side, |_| false)
    }

    /// The same as [`evolve_to`](Self::evolve_to), but shows each step to `stop`, and ends there if
    /// that returns true.
    ///
    /// # Errors
    /// Those of [`evolve_to`](Self::evolve_to).
    pub fn evolve_until<M, S: Evolve<M, Scalar: RealOrComplex>>(
        &self,
        state: &mut S,
        end: S::Scalar,
        right_hand_side: impl FnMut(&S) -> Result<M, Error>,
        mut stop: impl FnMut(&S) -> bool,
    ) -> Result<Report, Error> {
        crate::Domain::check(&end)?;
        let mut run = self.start(state, end, right_hand_side);
        while run.step()?.is_some_and(|state| !stop(state)) {}
        Ok(run.report())
    }

    /// A run towards `end`, which moves the state only as far as it is asked to.
    ///
    /// The end changes nothing until a step would pass it. It may be infinite, for a run that an
    /// event will stop. If none does, that run ends in [`Error::TooManySteps`] or
    /// [`Error::Overflow`].
    pub fn start<'a, M, S, F>(
        &self,
        state: &'a mut S,
        end: S::Scalar,
        right_hand_side: F,
    ) -> Run<'a, M, S, F>
    where
        S: Evolve<M, Scalar: RealOrComplex>,
        F: FnMut(&S) -> Result<M, Error>,
    {
        Run::new(self, state, end, right_hand_side, ())
    }

    /// The same as [`start`](Self::start) over dual numbers, which gives the derivatives of a
    /// solution with respect to its parameters or its initial values.
    ///
    /// Steps are judged on the real part that `value` takes from each number, so they are those of
    /// a run over plain floats. The derivatives follow with no error control of their own: where
    /// they change faster than the values, as at an equilibrium, set
    /// [`with_max_step`](Self::with_max_step). Times are constants, those of events included.
    ///
    /// ```
    /// use num_dual::Dual64;
    /// use vecparam::{Adaptive, FirstOrderState, Vector};
    ///
    /// // dy/dt = −ky from y = 1, so ∂y/∂k = −t·exp(−kt).
    /// let k = Dual64::new(0.5, 1.0);
    /// let mut state = FirstOrderState::new(Vector::new([Dual64::from(1.0)]));
    /// Adaptive::new(1e-10, 1e-10)
    ///     .start_dual(&mut state, 2.0, |x| x.re, |s| Ok(s.position * -k))
    ///     .advance_to(2.0)?;
    /// assert!((state.position[0].eps + 2.0 * f64::exp(-1.0)).abs() < 1e-9);
    /// # Ok::<(), vecparam::Error>(())
    /// ```
    #[expect(clippy::type_complexity, reason = "an alias would hide it from the docs")]
    pub fn start_dual<'a, M, S, F, R: Real>(
        &self,
        state: &'a mut S,
        end: R,
        value: fn(S::Scalar) -> R,
        right_hand_side: F,
    ) -> Run<'a, M, S, F, fn(S::Scalar) -> R>
    where
        S: Evolve<M>,
        F: FnMut(&S) -> Result<M, Error>,
    {
        Run::new(self, state, end, right_hand_side, value)
    }

    /// A run of dy/dt = F(t, y) from the time `start` towards `end`, on a slice of any length. It
    /// never allocates: see [`SliceRun`] for an example.
    ///
    /// `right_hand_side(t, y, slope)` writes F into `slope`, which it receives filled with zeros.
    /// `workspace` needs [`workspace_len`](Self::workspace_len) numbers, of any value.
    ///
    /// # Errors
    /// [`Error::WrongLength`] if the workspace is too short. Those of
    /// [`evolve_to`](Self::evolve_to) for bad settings or values, but `end` may be infinite.
    pub fn start_slice<'a, T, F>(
        &self,
        values: &'a mut [T],
        start: T,
        end: T,
        workspace: &'a mut [T],
        right_hand_side: F,
    ) -> Result<SliceRun<'a, T, F>, Error>
    where
        T: RealOrComplex + Steppable,
        F: FnMut(T, &[T], &mut [T]) -> Result<(), Error>,
    {
        SliceRun::new(self, values, [start, end], workspace, right_hand_side)
    }

    /// The length of the workspace that [`start_slice`](Self::start_slice) needs for a state of
    /// `len` numbers: 18 times as many.
    pub const fn workspace_len(len: usize) -> usize {
        len.saturating_mul(flat::COPIES)
    }
}
