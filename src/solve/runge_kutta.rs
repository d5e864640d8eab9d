use super::finite::vet;
use super::stepping::{part_of, run, watching};
use crate::{Error, Evolve};

/// Fixed steps for dU/dt = F(t, U), and for Ü = F(t, U, dU/dt). To give a tolerance instead, see
/// [`Adaptive`](crate::Adaptive).
///
/// The state sets the order of the equation: the right-hand side is the velocity for a
/// [`FirstOrderState`](crate::FirstOrderState), and the acceleration for a [`State`](crate::State).
///
/// ```
/// use vecparam::{FirstOrderState, P2, RungeKutta, State};
///
/// // dU/dt = −tU³
/// let u = P2::new([[[1.0_f64]]], [[[1.0]]]);
/// let mut state = FirstOrderState::new(u);
/// RungeKutta::Order4.evolve(&mut state, 0.01, 100, |s| Ok(s.position.cube() * -s.time))?;
/// assert!((state.position.r(0, 0)[0] - 0.5_f64.sqrt()).abs() < 1e-9);
///
/// // Ü = (dU/dt) U⁻¹ (dU/dt)
/// let mut state = State::new(u, u);
/// RungeKutta::Order4.evolve(&mut state, 0.01, 100, |s| {
///     Ok(s.velocity.triple(&s.position.try_inverse()?, &s.velocity))
/// })?;
/// assert!((state.position.r(0, 0)[0] - 1.0_f64.exp()).abs() < 1e-9);
/// # Ok::<(), vecparam::Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum RungeKutta {
    /// The classical method: four function evaluations per step.
    Order4,
}

impl RungeKutta {
    /// Takes `steps` steps of length `dt`, backwards if it is negative.
    ///
    /// # Errors
    /// Those of [`Symplectic::evolve`](crate::Symplectic::evolve).
    pub fn evolve<M, S: Evolve<M>>(
        self,
        state: &mut S,
        dt: S::Scalar,
        steps: usize,
        right_hand_side: impl FnMut(&S) -> Result<M, Error>,
    ) -> Result<(), Error> {
        self.evolve_with(state, dt, steps, right_hand_side, |_| {})
    }

    /// The same as [`evolve`](Self::evolve), and calls `observe` after each step.
    ///
    /// # Errors
    /// Those of [`Symplectic::evolve`](crate::Symplectic::evolve).
    pub fn evolve_with<M, S: Evolve<M>>(
        self,
        state: &mut S,
        dt: S::Scalar,
        steps: usize,
        right_hand_side: impl FnMut(&S) -> Result<M, Error>,
        observe: impl FnMut(&S),
    ) -> Result<(), Error> {
        self.evolve_until(state, dt, steps, right_hand_side, watching(observe)).map(drop)
    }

    /// The same as [`evolve`](Self::evolve), but shows each step to `stop`, and ends there if that
    /// returns true. It returns the number of steps taken.
    ///
    /// # Errors
    /// Those of [`Symplectic::evolve`](crate::Symplectic::evolve).
    pub fn evolve_until<M, S: Evolve<M>>(
        self,
        state: &mut S,
        dt: S::Scalar,
        steps: usize,
        mut right_hand_side: impl FnMut(&S) -> Result<M, Error>,
        stop: impl FnMut(&S) -> bool,
    ) -> Result<usize, Error> {
        let (half, sixth) = (part_of(dt, 0.5)?, part_of(dt, 1.0 / 6.0)?);
        // Turns a state into the rate of change of each of its parts.
        let mut differentiate = |stage: &mut S| {
            let highest = right_hand_side(stage).map(S::as_part);
            vet(highest.as_ref().map_err(|error| *error), stage.parts())?;
            if S::PARTS == 2 {
                *stage.part_mut(0) = stage.part(1).clone();
            }
            *stage.part_mut(S::PARTS - 1) = highest?;
            Ok(())
        };
        let step = |state: &mut S, end| {
            let mut slope = state.clone();
            differentiate(&mut slope)?;
            let (mut total, middle) = (slope.clone(), state.clock_time() + half);
            for (offset, time, twice) in
                [(half, middle, true), (half, middle, true), (dt, end, false)]
            {
                slope.update_parts(state, |slope, x| x + offset * slope);
                slope.reset_clock(time);
                differentiate(&mut slope)?;
                total.update_parts(&slope, |sum, x| sum + if twice { x + x } else { x });
            }
            state.update_parts(&total, |x, total| x + sixth * total);
            Ok(())
        };
        run(state, dt, steps, step, stop)
    }
}
