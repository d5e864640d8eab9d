//! The memory of a step, for a state that is a slice.

use num_traits::Zero;

use super::control::Tolerance;
use super::rule::{RESULT, Rule, STAGES};
use super::sum::over_slices;
use super::system::{SCRATCH, Squares, System, larger};
use crate::solve::finite::{all_finite, diagnose};
use crate::{Error, RealOrComplex, Steppable};

/// How many times the length of the state a workspace must be.
pub const COPIES: usize = STAGES + 2;

pub struct Flat<'a, T, F> {
    pub values: &'a mut [T],
    pub time: T,
    start: &'a mut [T],
    trial: &'a mut [T],
    trial_time: T,
    /// Those of all stages, end to end.
    slopes: &'a mut [T],
    right_hand_side: F,
}

impl<'a, T: Copy, F> Flat<'a, T, F> {
    pub fn new(
        values: &'a mut [T],
        time: T,
        workspace: &'a mut [T],
        right_hand_side: F,
    ) -> Result<Self, Error> {
        let (expected, found) = (values.len().saturating_mul(COPIES), workspace.len());
        let workspace =
            workspace.get_mut(..expected).ok_or(Error::WrongLength { expected, found })?;
        let (start, rest) = workspace.split_at_mut(values.len());
        let (trial, slopes) = rest.split_at_mut(values.len());
        start.copy_from_slice(values);
        trial.copy_from_slice(values);
        Ok(Self { values, time, start, trial, trial_time: time, slopes, right_hand_side })
    }
}

impl<T, F> System<T> for Flat<'_, T, F>
where
    T: RealOrComplex + Steppable,
    F: FnMut(T, &[T], &mut [T]) -> Result<(), Error>,
{
    fn reach(&mut self, rule: &Rule<T::Magnitude>, step: T, time: T) {
        over_slices(self.trial, Some(self.start), step, &rule.weights, self.slopes);
        self.trial_time = time;
    }

    fn evaluate(&mut self, stage: usize) -> Result<(), Error> {
        let length = self.trial.len();
        let slope = &mut self.slopes[stage * length..][..length];
        slope.fill(T::zero());
        match (self.right_hand_side)(self.trial_time, self.trial, slope) {
            Ok(()) if all_finite(slope.iter()) => Ok(()),
            outcome => Err(diagnose(outcome.map(|()| slope.iter()), self.trial.iter())),
        }
    }

    fn is_finite(&self) -> bool {
        all_finite(self.trial.iter())
    }

    fn measure(
        &mut self,
        rules: &[Rule<T::Magnitude>; 2],
        step: T,
        tolerance: Tolerance<T::Magnitude>,
    ) -> [T::Magnitude; 2] {
        let (slopes, scratch) = self.slopes.split_at_mut(SCRATCH * self.start.len());
        let (first, second) = scratch.split_at_mut(self.start.len());
        over_slices(first, None, step, &rules[0].weights, slopes);
        over_slices(second, None, step, &rules[1].weights, slopes);
        let mut squares = Squares::new(tolerance);
        let (values, changes) = (self.start.iter().zip(&*self.trial), first.iter().zip(&*second));
        for ((&old, &new), (&a, &b)) in values.zip(changes) {
            squares.add([old, new, a, b]);
        }
        squares.means()
    }

    fn size(&self) -> T::Magnitude {
        self.start.iter().copied().fold(Zero::zero(), larger)
    }

    fn speed(&self) -> T::Magnitude {
        self.slopes[..self.start.len()].iter().copied().fold(Zero::zero(), larger)
    }

    fn accept(&mut self) {
        let length = self.start.len();
        core::mem::swap(&mut self.start, &mut self.trial);
        self.slopes.copy_within(RESULT * length..(RESULT + 1) * length, 0);
    }

    fn show(&mut self, rule: Option<&Rule<T::Magnitude>>, step: T, time: T) {
        match rule {
            Some(rule) => {
                over_slices(self.values, Some(self.start), step, &rule.weights, self.slopes)
            }
            None => self.values.copy_from_slice(self.trial),
        }
        self.time = time;
    }

    fn pull(&mut self, rule: &Rule<T::Magnitude>, step: T, share: T::Magnitude) {
        let kept = self.values.len()..2 * self.values.len();
        self.slopes[kept.clone()].copy_from_slice(self.values);
        self.show(Some(rule), step, self.time);
        for (goal, &x) in self.values.iter_mut().zip(&self.slopes[kept]) {
            *goal = x + (*goal - x).map_parts(|part| part * share);
        }
    }
}
