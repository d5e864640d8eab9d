//! All that the stepper knows of an equation, so that it is compiled once for each scalar.

use num_traits::{Float, NumCast, One, Zero};

use super::control::Tolerance;
use super::rule::{Rule, STAGES};
use crate::scalar::Primitive;
use crate::{Error, RealOrComplex};

/// The first of the two stages whose slopes [`System::measure`] may overwrite. Only interpolation
/// uses them.
pub const SCRATCH: usize = STAGES - 2;

/// A right-hand side, the caller's state, and the memory of a step: its start, a trial state, and
/// the slope at each stage. At first all three states are equal.
pub trait System<T: RealOrComplex> {
    /// The length to try for a step from the time `from`, which is at most `length`.
    fn plan(&mut self, _from: T, length: T::Magnitude, _is_retry: bool) -> T::Magnitude {
        length
    }

    /// Sets the trial state to the start plus the change that `rule` gives over `step`.
    fn set_stage(&mut self, rule: &Rule<T::Magnitude>, step: T, time: T);

    /// Stores the right-hand side at the trial state as the slope of `stage`, and checks it.
    fn evaluate(&mut self, stage: usize) -> Result<(), Error>;

    /// Whether the trial state is finite.
    fn is_finite(&mut self) -> bool;

    /// The mean square of the change that each rule gives over `step`, in units of the tolerance.
    fn measure(
        &mut self,
        rules: &[Rule<T::Magnitude>; 2],
        step: T,
        tolerance: Tolerance<T::Magnitude>,
    ) -> [T::Magnitude; 2];

    /// The largest component of the start.
    fn size(&self) -> T::Magnitude;

    /// The largest component of the start's derivative.
    fn speed(&self) -> T::Magnitude;

    /// Makes the trial state and its slope the start of the next step.
    fn accept(&mut self);

    /// Sets the caller's state as `set_stage` would, or with no rule to the trial state.
    fn interpolate(&mut self, rule: Option<&Rule<T::Magnitude>>, step: T, time: T);

    /// Moves the caller's state by `share` of the way to where `rule` leads, and keeps its time. It
    /// may overwrite the slopes of stages 1 and 2, which no interpolation uses.
    fn move_part_way(&mut self, rule: &Rule<T::Magnitude>, step: T, share: T::Magnitude)
    where
        Self: Sized;
}

/// The running sums of [`System::measure`].
pub struct Squares<T: RealOrComplex> {
    pub tolerance: Tolerance<T::Magnitude>,
    sums: [T::Magnitude; 2],
    count: usize,
}

impl<T: RealOrComplex> Squares<T> {
    pub fn new(tolerance: Tolerance<T::Magnitude>) -> Self {
        Self { tolerance, sums: [Zero::zero(); 2], count: 0 }
    }

    /// Adds a component, given its value at the start and in the trial state, and its two changes.
    #[inline]
    pub fn add(&mut self, [old, new, first, second]: [T; 4]) {
        let (old, new) = (old.magnitude(), new.magnitude());
        let Tolerance { relative, absolute, time_rounding } = self.tolerance;
        let mut allowed = absolute + relative * if old > new { old } else { new };
        if !time_rounding.is_zero() && new - old > old * Primitive::constant(0.125) {
            allowed = allowed + time_rounding * (new - old);
        }
        let weight = allowed.recip();
        let square = |change: T| {
            let scaled = change.map_parts(|x| x * weight);
            scaled.dot_parts(scaled)
        };
        self.sums = [self.sums[0] + square(first), self.sums[1] + square(second)];
        self.count += 1;
    }

    pub fn means(self) -> [T::Magnitude; 2] {
        let count: T::Magnitude = NumCast::from(self.count.max(1)).unwrap_or_else(One::one);
        [self.sums[0] / count, self.sums[1] / count]
    }
}
