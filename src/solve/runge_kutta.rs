use super::stepping::run;
use crate::scalar::constant;
use crate::{Error, Phase};

/// A stepper for dU/dt = F(t, U), and for Ü = F(t, U, dU/dt).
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
    /// The classical method: four evaluations a step.
    Order4,
}

impl RungeKutta {
    /// Takes `steps` steps of length `dt`, backwards if it is negative.
    ///
    /// # Errors
    /// Those of [`Symplectic::evolve`](crate::Symplectic::evolve).
    pub fn evolve<M, S: Phase<M>>(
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
    pub fn evolve_with<M, S: Phase<M>>(
        self,
        state: &mut S,
        dt: S::Scalar,
        steps: usize,
        mut right_hand_side: impl FnMut(&S) -> Result<M, Error>,
        observe: impl FnMut(&S),
    ) -> Result<(), Error> {
        let (one, two) = (constant(1.0), constant(2.0));
        let (half, sixth) = (dt / two, dt / constant(6.0));
        let step = |state: &mut S| {
            let mut slope = state.slope(right_hand_side(state)?);
            let mut total = slope.clone();
            for (offset, weight) in [(half, two), (half, two), (dt, one)] {
                let mut stage = state.clone();
                stage.update(&slope, |x, slope| x + offset * slope);
                let (time, _) = stage.clock();
                *time = *time + offset;
                slope = stage.slope(right_hand_side(&stage)?);
                total.update(&slope, |sum, slope| sum + weight * slope);
            }
            state.update(&total, |x, total| x + sixth * total);
            Ok(())
        };
        run(state, dt, steps, step, observe)
    }
}
