//! The memory of a step, for a state that is a slice.

use core::ops::Range;

use super::control::Tolerance;
use super::rule::{RESULT, Rule, STAGES};
use super::slice_sum::SliceSum;
use super::system::{SCRATCH, Squares, System};
use crate::kernel::largest;
use crate::solve::finite::{all_finite, diagnose};
use crate::{Error, RealOrComplex, Steppable};

/// How many times the length of the state a workspace must be.
pub const COPIES: usize = STAGES + 2;

/// What the crate's own right-hand sides can promise, which saves work.
#[derive(Clone, Copy, Debug, Default)]
pub struct Promises {
    /// How many components at the front have the next so many as their derivatives. The right-hand
    /// side leaves out their slopes, as it does for a [`State`](crate::State).
    pub positions: usize,
    /// Whether it writes every slope, so that none has to be cleared.
    pub writes_all: bool,
}

pub struct Flat<'a, T, F> {
    pub values: &'a mut [T],
    pub time: T,
    start: &'a mut [T],
    trial: &'a mut [T],
    trial_time: T,
    /// Those of all stages, end to end.
    slopes: &'a mut [T],
    right_hand_side: F,
    promises: Promises,
}

impl<'a, T: RealOrComplex, F> Flat<'a, T, F> {
    pub fn new(
        values: &'a mut [T],
        time: T,
        workspace: &'a mut [T],
        (right_hand_side, promises): (F, Promises),
    ) -> Result<Self, Error> {
        let (expected, found) = (values.len().saturating_mul(COPIES), workspace.len());
        let workspace =
            workspace.get_mut(..expected).ok_or(Error::WrongLength { expected, found })?;
        let (start, rest) = workspace.split_at_mut(values.len());
        let (trial, slopes) = rest.split_at_mut(values.len());
        start.copy_from_slice(values);
        trial.copy_from_slice(values);
        Ok(Self { values, time, start, trial, trial_time: time, slopes, right_hand_side, promises })
    }

    /// Where the slope of a stage lies.
    fn slope(&self, stage: usize) -> Range<usize> {
        let length = self.start.len() - self.promises.positions;
        stage * length..(stage + 1) * length
    }
}

impl<T, F> System<T> for Flat<'_, T, F>
where
    T: RealOrComplex + Steppable,
    F: FnMut(T, &[T], &mut [T]) -> Result<(), Error>,
{
    fn set_stage(&mut self, rule: &Rule<T::Magnitude>, step: T, time: T) {
        let (start, positions) = (&*self.start, self.promises.positions);
        write_sum::<T, true>(start, positions, (rule, step), self.slopes, self.trial);
        self.trial_time = time;
    }

    fn evaluate(&mut self, stage: usize) -> Result<(), Error> {
        let place = self.slope(stage);
        let slope = &mut self.slopes[place];
        if !self.promises.writes_all {
            slope.fill(T::zero());
        }
        match (self.right_hand_side)(self.trial_time, self.trial, slope) {
            Ok(()) if is_finite(slope) => Ok(()),
            outcome => Err(diagnose(outcome.map(|()| slope.iter()), self.trial.iter())),
        }
    }

    fn is_finite(&self) -> bool {
        is_finite(self.trial)
    }

    fn measure(
        &mut self,
        rules: &[Rule<T::Magnitude>; 2],
        step: T,
        tolerance: Tolerance<T::Magnitude>,
    ) -> [T::Magnitude; 2] {
        let (start, positions) = (&*self.start, self.promises.positions);
        let (slopes, scratch) = self.slopes.split_at_mut(SCRATCH * start.len());
        let (first, second) = scratch.split_at_mut(start.len());
        for (rule, change) in rules.iter().zip([&mut *first, second]) {
            write_sum::<T, false>(start, positions, (rule, step), slopes, change);
        }
        let mut squares = Squares::new(tolerance);
        let (values, changes) = (self.start.iter().zip(&*self.trial), first.iter().zip(&*second));
        for ((&old, &new), (&a, &b)) in values.zip(changes) {
            squares.add([old, new, a, b]);
        }
        squares.means()
    }

    fn size(&self) -> T::Magnitude {
        largest(&*self.start)
    }

    fn speed(&self) -> T::Magnitude {
        let velocities = &self.start[self.promises.positions..2 * self.promises.positions];
        largest(velocities.iter().chain(&self.slopes[self.slope(0)]))
    }

    fn accept(&mut self) {
        let last = self.slope(RESULT);
        core::mem::swap(&mut self.start, &mut self.trial);
        self.slopes.copy_within(last, 0);
    }

    fn interpolate(&mut self, rule: Option<&Rule<T::Magnitude>>, step: T, time: T) {
        let (start, positions, slopes) = (&*self.start, self.promises.positions, &*self.slopes);
        match rule {
            Some(rule) => write_sum::<T, true>(start, positions, (rule, step), slopes, self.values),
            None => self.values.copy_from_slice(self.trial),
        }
        self.time = time;
    }

    fn move_part_way(&mut self, rule: &Rule<T::Magnitude>, step: T, share: T::Magnitude) {
        let kept = self.slope(1).start..self.slope(1).start + self.values.len();
        self.slopes[kept.clone()].copy_from_slice(self.values);
        self.interpolate(Some(rule), step, self.time);
        for (goal, &x) in self.values.iter_mut().zip(&self.slopes[kept]) {
            *goal = x + (*goal - x).map_parts(|part| part * share);
        }
    }
}

/// Sets `out` to the change that a rule gives over a step, added to the start if `WITH_START`.
#[inline]
fn write_sum<T: RealOrComplex, const WITH_START: bool>(
    start: &[T],
    positions: usize,
    (rule, step): (&Rule<T::Magnitude>, T),
    slopes: &[T],
    out: &mut [T],
) {
    let (start @ [_, others], out) =
        (start.split_at(positions).into(), out.split_at_mut(positions));
    let slope = move |stage: usize| &slopes[stage * others.len()..];
    SliceSum { start, step, rule, slope }.write_by_parts::<WITH_START>(out.into());
}

/// Sums are quicker than tests, and are finite only if all their terms are.
#[inline]
fn is_finite<T: Steppable>(values: &[T]) -> bool {
    let (rows, rest) = values.as_chunks::<16>();
    let sums = rows.iter().fold([T::zero(); 16], |mut sums, row| {
        (0..16).for_each(|i| sums[i] = sums[i] + row[i]);
        sums
    });
    all_finite(rest.iter()) && (all_finite(sums.iter()) || all_finite(values.iter()))
}
