use core::{iter, slice};

use super::finite::check_slope;
use super::stepping::{part_of, run, watching};
use crate::kernel::{Engine, Fixed, Job, dispatch};
use crate::scalar::{for_each_pair, update};
use crate::{Components, Error, Position, State, Steppable};

/// Symplectic, time-reversible steppers for Ü = F(U), whose energy error stays bounded.
///
/// Orders 4 and 6 are the methods SRKN₆ᵇ and SRKN₁₁ᵇ of Blanes and Moan. For a force that depends
/// on time or velocity, see [`Adaptive`](crate::Adaptive).
///
/// ```
/// use vecparam::{State, Symplectic, Vector};
///
/// // A circular orbit closes after 2π.
/// let mut state = State::new(Vector::new([1.0, 0.0]), Vector::new([0.0, 1.0]));
/// let dt = core::f64::consts::TAU / 200.0;
/// Symplectic::Order6.evolve(&mut state, dt, 200, |r| Ok(-r / r.norm().powi(3)))?;
/// assert!((state.position - Vector::new([1.0, 0.0])).norm() < 1e-11);
/// # Ok::<(), vecparam::Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Symplectic {
    /// Velocity Verlet: one force evaluation per step. It is the one to use with fixed-point numbers,
    /// which round the other methods' fractions of a step coarsely.
    Order2,
    /// Six force evaluations per step.
    Order4,
    /// Eleven force evaluations per step.
    Order6,
}

// The fractions of a step by which to kick, drift, kick and so on, up to the middle one. The rest
// of the step mirrors them.
const ORDER_4: [f64; 7] = complete([
    0.082_984_406_417_405_2,
    0.245_298_957_184_271,
    0.396_309_801_498_368,
    0.604_872_665_711_08,
    -0.039_056_304_922_348_6,
    0.0,
    0.0,
]);
const ORDER_6: [f64; 12] = complete([
    0.041_464_998_518_262_4,
    0.123_229_775_946_271,
    0.198_128_671_918_067,
    0.290_553_797_799_558,
    -0.040_006_192_104_153_3,
    -0.127_049_212_625_417,
    0.075_253_984_301_580_7,
    -0.246_331_761_062_075,
    -0.011_511_387_420_687_9,
    0.357_208_872_795_928,
    0.0,
    0.0,
]);
const MOST_STAGES: usize = ORDER_6.len();

/// Sets the last two fractions so that the kicks, and the drifts, each add up to a whole step.
const fn complete<const N: usize>(mut fractions: [f64; N]) -> [f64; N] {
    let (mut sums, mut i) = ([0.0; 2], 0);
    while i < N - 2 {
        sums[i % 2] += fractions[i];
        i += 1;
    }
    fractions[N - 2] = 0.5 - sums[N % 2];
    fractions[N - 1] = 1.0 - 2.0 * sums[(N - 1) % 2];
    fractions
}

/// The two things that a stage does to an unknown.
pub(super) trait Motion<M: Position> {
    fn force(&mut self, u: &M, out: &mut M) -> Result<(), Error>;
    fn add_scaled(&self, x: &mut M, h: M::Number, slope: &M);
}

/// A user's force, which is checked each time, since only its inputs tell where a NaN came from.
struct Checked<F, E>(F, E);

impl<M, F, E> Motion<M> for Checked<F, E>
where
    M: Position<Number: Steppable>,
    F: FnMut(&M) -> Result<M, Error>,
    E: Engine<M::Number>,
{
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn force(&mut self, u: &M, out: &mut M) -> Result<(), Error> {
        let mut force = self.0(u);
        let force = check_slope(force.as_mut().map(M::joined_mut), iter::once(M::joined(u)))?;
        update(M::joined_mut(out), force, |_, x| x);
        Ok(())
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn add_scaled(&self, x: &mut M, h: M::Number, slope: &M) {
        let job = AddScaled { x: M::joined_mut(x), h, slope: M::joined(slope) };
        if const { E::IS_PLAIN } { dispatch(job) } else { job.run(self.1, &mut ()) }
    }
}

/// A run with the user's force.
struct Steps<'a, M: Position, F, S> {
    method: Symplectic,
    state: &'a mut State<M>,
    dt: M::Number,
    steps: usize,
    force: F,
    stop: S,
}

impl<T: Steppable, M: Clone + Position<Joined: Clone, Number = T>, F, S> Job<T>
    for Steps<'_, M, F, S>
where
    F: FnMut(&M) -> Result<M, Error>,
    S: FnMut(&State<M>) -> bool,
{
    type Output = Result<usize, Error>;
    // Only lanes gain enough to pay for compiling the run twice.
    const WORK: usize = if T::LANE_MASK.is_some() { size_of::<M>() } else { 0 };
    const ROW: usize = 1;
    const HAS_OWN_LOOPS: bool = true;

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn run<E: Engine<T>>(self, engine: E, out: &mut Self::Output) {
        let Self { method, state, dt, steps, force, stop } = self;
        *out = method.advance(state, dt, steps, Checked(force, engine), stop);
    }
}

struct AddScaled<'a, M: Components> {
    x: &'a mut M,
    h: M::Scalar,
    slope: &'a M,
}

impl<T: Steppable, M: Components<Scalar = T>> Job<T> for AddScaled<'_, M> {
    type Output = ();
    // Counted by half, since a call would also move the unknown out of its registers.
    const WORK: usize = size_of::<M>().div_ceil(2 * size_of::<T>());
    const ROW: usize = size_of::<M>() / size_of::<T>();
    const HAS_OWN_LOOPS: bool = true;

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn run<E: Engine<T>>(self, engine: E, (): &mut ()) {
        let Self { x, h, slope } = self;
        if const { E::IS_PLAIN || T::LANE_MASK.is_none() } {
            // The optimiser widens this loop to the engine's registers.
            return update(x, slope, move |x, slope| x + h * slope);
        }
        for_each_pair(
            x,
            slope,
            #[inline(always)]
            |x, slope| {
                let (x, slope) = (slice::from_mut(x), slice::from_ref(slope));
                engine.combine::<Fixed<1>>((None, x), (Some(&h), slope));
            },
        );
    }
}

impl Symplectic {
    /// Takes `steps` steps of length `dt`, backwards if it is negative, where `force(U)` is Ü.
    ///
    /// The step is fixed, and the stepper does not judge whether it is short enough: halve it and
    /// compare, or watch a conserved quantity.
    ///
    /// # Errors
    /// Each leaves the last good state, with its time.
    /// - [`Error::InvalidStep`] if `dt` is zero or not finite.
    /// - [`Error::NonFinite`] if the state starts with a NaN or an infinity, or `force` makes a NaN
    ///   of ordinary numbers.
    /// - [`Error::Overflow`] if the state or the force grows out of range. A NaN made of numbers
    ///   whose sixth power overflows counts as that.
    /// - [`Error::LanesStopped`] in place of those two over [`Lanes`](crate::Lanes), where the
    ///   other lanes run to the end.
    /// - Whatever `force` returns.
    pub fn evolve<T: Steppable, M: Clone + Position<Joined: Clone, Number = T>>(
        self,
        state: &mut State<M>,
        dt: T,
        steps: usize,
        force: impl FnMut(&M) -> Result<M, Error>,
    ) -> Result<(), Error> {
        self.evolve_with(state, dt, steps, force, |_| {})
    }

    /// The same as [`evolve`](Self::evolve), and calls `observe` after each step.
    ///
    /// ```
    /// use vecparam::{State, Symplectic, Vector};
    ///
    /// let mut state = State::new(Vector::new([0.0]), Vector::new([1.0]));
    /// let mut highest = 0.0_f32;
    /// let watch = |state: &State<Vector<f32, 1>>| highest = highest.max(state.position[0]);
    /// Symplectic::Order2.evolve_with(&mut state, 0.01, 300, |x| Ok(-x), watch)?;
    /// assert!((highest - 1.0).abs() < 1e-4);
    /// # Ok::<(), vecparam::Error>(())
    /// ```
    ///
    /// # Errors
    /// Those of [`evolve`](Self::evolve).
    pub fn evolve_with<T: Steppable, M: Clone + Position<Joined: Clone, Number = T>>(
        self,
        state: &mut State<M>,
        dt: T,
        steps: usize,
        force: impl FnMut(&M) -> Result<M, Error>,
        observe: impl FnMut(&State<M>),
    ) -> Result<(), Error> {
        self.evolve_until(state, dt, steps, force, watching(observe)).map(drop)
    }

    /// The same as [`evolve`](Self::evolve), but shows each step to `stop`, and ends there if that
    /// returns true. It returns the number of steps taken.
    ///
    /// ```
    /// use vecparam::{State, Symplectic, Vector};
    ///
    /// let mut state = State::new(Vector::new([1.0]), Vector::new([0.0]));
    /// let is_below = |state: &State<Vector<f32, 1>>| state.position[0] < 0.0;
    /// assert_eq!(Symplectic::Order2.evolve_until(&mut state, 0.01, 999, |x| Ok(-x), is_below)?, 158);
    /// # Ok::<(), vecparam::Error>(())
    /// ```
    ///
    /// # Errors
    /// Those of [`evolve`](Self::evolve).
    pub fn evolve_until<T: Steppable, M: Clone + Position<Joined: Clone, Number = T>>(
        self,
        state: &mut State<M>,
        dt: T,
        steps: usize,
        force: impl FnMut(&M) -> Result<M, Error>,
        stop: impl FnMut(&State<M>) -> bool,
    ) -> Result<usize, Error> {
        dispatch(Steps { method: self, state, dt, steps, force, stop })
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn advance<T: Steppable, M: Clone + Position<Joined: Clone, Number = T>>(
        self,
        state: &mut State<M>,
        dt: T,
        steps: usize,
        mut motion: impl Motion<M>,
        stop: impl FnMut(&State<M>) -> bool,
    ) -> Result<usize, Error> {
        let (stages, count) = self.stages(dt)?;
        // The force at the end of one step is the force at the start of the next. It is called in
        // one place only, so that it is inlined.
        let (mut acceleration, mut is_known) = (state.position.clone(), false);
        run(
            state,
            dt,
            steps,
            #[cfg_attr(not(debug_assertions), inline(always))]
            |_: &_, state: &mut State<M>, _| {
                let State { position, velocity, .. } = state;
                let mut stage = usize::from(is_known);
                if is_known {
                    motion.add_scaled(velocity, stages[0][0], &acceleration);
                    motion.add_scaled(position, stages[0][1], velocity);
                }
                is_known = true;
                loop {
                    let [kick, drift] = stages[stage.min(MOST_STAGES - 1)];
                    motion.force(position, &mut acceleration)?;
                    stage += 1;
                    // Deciding first lets a kick and a drift share their loads of the velocity.
                    if stage == count {
                        motion.add_scaled(velocity, kick, &acceleration);
                        return Ok(());
                    }
                    motion.add_scaled(velocity, kick, &acceleration);
                    motion.add_scaled(position, drift, velocity);
                }
            },
            stop,
        )
    }

    /// The lengths of the kick and the drift in each stage, and how many stages there are. The
    /// last has no drift.
    #[inline]
    fn stages<T: Steppable>(self, dt: T) -> Result<([[T; 2]; MOST_STAGES], usize), Error> {
        let mut stages = [[T::zero(); 2]; MOST_STAGES];
        let fractions: &[f64] = match self {
            Self::Order2 => {
                // A Q format may hold neither 1 nor half of `dt`, and the kicks must still add up.
                let half = part_of(dt, 0.5)?;
                (stages[0], stages[1][0]) = ([half, dt], dt - half);
                return Ok((stages, 2));
            }
            Self::Order4 => &ORDER_4,
            Self::Order6 => &ORDER_6,
        };
        let lengths = stages.as_flattened_mut();
        for (i, &fraction) in fractions.iter().enumerate() {
            let length = part_of(dt, fraction)?;
            (lengths[i], lengths[2 * fractions.len() - 2 - i]) = (length, length);
        }
        Ok((stages, fractions.len()))
    }
}
