use super::finite::check_slope;
use super::stepping::{part_of, run, watching};
use crate::scalar::update_both;
use crate::{Components, Error, Evolve, Steppable};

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
        let mut total = state.clone();
        // Each stage turns the state at which it was evaluated into the next, so nothing is copied.
        let step = |start: &S, state: &mut S, end| {
            let middle = start.clock_time() + half;
            for (stage, length) in [half, half, dt, sixth].into_iter().enumerate() {
                let mut highest = right_hand_side(state);
                let highest = check_slope(highest.as_mut().map(S::as_part), state.parts())?;
                // The position goes first, since its slope is the velocity.
                if let Some([position, velocity]) = state.both_parts_mut() {
                    advance((stage, length), position, total.part_mut(0), start.part(0), velocity);
                }
                let last = S::PARTS - 1;
                let (next, total) = (state.part_mut(last), total.part_mut(last));
                advance((stage, length), next, total, start.part(last), highest);
                state.reset_clock(if stage < 2 { middle } else { end });
            }
            Ok(())
        };
        run(state, dt, steps, step, stop)
    }
}

/// Adds the slope at a stage to the weighted `total`, and writes the next stage, or the result.
#[inline]
fn advance<T: Steppable, M: Components<Scalar = T>>(
    (stage, h): (usize, T),
    next: &mut M,
    total: &mut M,
    start: &M,
    slope: &M,
) {
    let (targets, sources) = ([next, total], [start, slope]);
    match stage {
        0 => update_both(targets, sources, |[.., x, k]| (x + h * k, k)),
        1 | 2 => update_both(targets, sources, |[_, sum, x, k]| (x + h * k, sum + (k + k))),
        _ => update_both(targets, sources, |[_, sum, x, k]| (x + h * (sum + k), sum)),
    }
}
