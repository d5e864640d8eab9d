//! Steps whose length follows from a tolerance.

mod control;
mod path;
mod rule;
mod run;
mod tableau;
mod trial;

pub use run::{Crossing, Run};

use crate::{Error, Evolve, RealOrComplex};

/// Solves dU/dt = F(t, U) or Ü = F(t, U, dU/dt) to a tolerance, over real or complex floats.
///
/// The right-hand side is the velocity for a [`FirstOrderState`](crate::FirstOrderState), and the
/// acceleration for a [`State`](crate::State). The method is DOP853, of order 8. For values at
/// given times, and for events, [`start`](Self::start) a [`Run`].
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
    max_step: f64,
    step_limit: u64,
}

/// What an [`Adaptive`] run has cost.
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
}

impl Adaptive {
    /// Keeps the error that each step adds to a component x near `absolute` + `relative`·|x|, in
    /// root mean square. Over many steps the errors add up, and the equation may amplify them.
    ///
    /// Either may be zero. Otherwise `relative` must be at least 4ε: 8.9e-16 for `f64`, and 4.8e-7
    /// for `f32`.
    pub const fn new(relative: f64, absolute: f64) -> Self {
        Self { relative, absolute, max_step: f64::INFINITY, step_limit: 1_000_000 }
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
    /// - [`Error::NonFinite`] if the state or `end` holds a NaN or an infinity, or the right-hand
    ///   side returns NaN however short the step.
    /// - [`Error::Overflow`] if the state grows out of range.
    /// - [`Error::InvalidTolerance`] if a tolerance is negative or not finite, or they ask for
    ///   more digits than the scalar has.
    /// - [`Error::InvalidStep`] if the longest step allowed is not positive.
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
        let mut run = self.start(state, end, right_hand_side);
        while run.step()?.is_some_and(|state| !stop(state)) {}
        Ok(run.report())
    }

    /// A run towards `end`, which moves the state only as far as it is asked to.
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
        Run::new(self, state, end, right_hand_side)
    }
}
