//! The memory of a step, for a state that is a slice.

use core::iter;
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

/// A right-hand side on slices. One that knows more of itself than its values can guide the steps.
pub trait Equation<T: RealOrComplex> {
    /// Writes every slope at a stage.
    fn slope(&mut self, stage: usize, time: T, state: &[T], slope: &mut [T]) -> Result<(), Error>;

    /// How many components at the front have the next so many as their derivatives. Their slopes
    /// are left out, as they are for a [`State`](crate::State).
    fn positions(&self) -> usize {
        0
    }

    /// As [`System::plan`], for a step from this time, state and slope.
    fn plan(&mut self, _: (T, &[T], &[T]), length: T::Magnitude, _is_retry: bool) -> T::Magnitude {
        length
    }

    /// Divides the state into runs of components: the length of each, and its absolute tolerance
    /// in the step that leads to `trial`.
    fn tolerances(
        &mut self,
        trial: &[T],
        absolute: T::Magnitude,
    ) -> impl Iterator<Item = (usize, T::Magnitude)> {
        iter::once((trial.len(), absolute))
    }

    /// Notes that the last step is kept.
    fn accept(&mut self) {}
}

/// A caller's right-hand side, which receives its slope filled with zeros.
pub struct Closure<F>(pub F);

impl<T: RealOrComplex, F: FnMut(T, &[T], &mut [T]) -> Result<(), Error>> Equation<T>
    for Closure<F>
{
    #[inline]
    fn slope(&mut self, _: usize, time: T, state: &[T], slope: &mut [T]) -> Result<(), Error> {
        slope.fill(T::zero());
        self.0(time, state, slope)
    }
}

pub struct Flat<'a, T, E> {
    pub values: &'a mut [T],
    pub time: T,
    start: &'a mut [T],
    pub trial: &'a mut [T],
    pub trial_time: T,
    /// Those of all stages, end to end.
    slopes: &'a mut [T],
    pub equation: E,
}

impl<'a, T: RealOrComplex, E: Equation<T>> Flat<'a, T, E> {
    pub fn new(
        values: &'a mut [T],
        time: T,
        workspace: &'a mut [T],
        equation: E,
    ) -> Result<Self, Error> {
        let (expected, found) = (values.len().saturating_mul(COPIES), workspace.len());
        let workspace =
            workspace.get_mut(..expected).ok_or(Error::WrongLength { expected, found })?;
        let (start, rest) = workspace.split_at_mut(values.len());
        let (trial, slopes) = rest.split_at_mut(values.len());
        start.copy_from_slice(values);
        trial.copy_from_slice(values);
        Ok(Self { values, time, start, trial, trial_time: time, slopes, equation })
    }

    /// Where the slope of a stage lies.
    fn slope(&self, stage: usize) -> Range<usize> {
        let length = self.start.len() - self.equation.positions();
        stage * length..(stage + 1) * length
    }

    /// One component of what [`System::interpolate`] would write.
    #[cfg(feature = "symbolic")]
    pub fn component(&self, index: usize, rule: &Rule<T::Magnitude>, step: T) -> T {
        let (positions, length) = (self.equation.positions(), self.slope(0).len());
        let (mut value, start) = ([T::zero()], &self.start[index..]);
        let (start, place, out): ([&[T]; 2], _, [&mut [T]; 2]) = match index.checked_sub(positions)
        {
            None => ([start, &start[positions..]], index, [&mut value, &mut []]),
            Some(place) => ([&[], start], place, [&mut [], &mut value]),
        };
        let slope = |stage: usize| &self.slopes[stage * length + place..];
        SliceSum { start, step, rule, slope }.write::<true>(out);
        value[0]
    }
}

impl<T: RealOrComplex + Steppable, E: Equation<T>> System<T> for Flat<'_, T, E> {
    fn plan(&mut self, from: T, length: T::Magnitude, is_retry: bool) -> T::Magnitude {
        let slope = &self.slopes[self.slope(0)];
        self.equation.plan((from, self.start, slope), length, is_retry)
    }

    fn set_stage(&mut self, rule: &Rule<T::Magnitude>, step: T, time: T) {
        let (start, positions) = (&*self.start, self.equation.positions());
        write_sum::<T, true>(start, positions, (rule, step), self.slopes, self.trial);
        self.trial_time = time;
    }

    fn evaluate(&mut self, stage: usize) -> Result<(), Error> {
        let place = self.slope(stage);
        let slope = &mut self.slopes[place];
        match self.equation.slope(stage, self.trial_time, self.trial, slope) {
            Ok(()) if is_finite(slope) => Ok(()),
            outcome => Err(diagnose(outcome.map(|()| slope.iter()), self.trial.iter())),
        }
    }

    fn is_finite(&mut self) -> bool {
        is_finite(self.trial)
    }

    fn measure(
        &mut self,
        rules: &[Rule<T::Magnitude>; 2],
        step: T,
        tolerance: Tolerance<T::Magnitude>,
    ) -> [T::Magnitude; 2] {
        let (start, positions) = (&*self.start, self.equation.positions());
        let (slopes, scratch) = self.slopes.split_at_mut(SCRATCH * start.len());
        let (first, second) = scratch.split_at_mut(start.len());
        for (rule, change) in rules.iter().zip([&mut *first, second]) {
            write_sum::<T, false>(start, positions, (rule, step), slopes, change);
        }
        let mut squares = Squares::new(tolerance);
        let mut done = 0;
        for (length, absolute) in self.equation.tolerances(self.trial, tolerance.absolute) {
            let [old, new, a, b] =
                [start, self.trial, first, second].map(|all| &all[done..done + length]);
            squares.tolerance.absolute = absolute;
            (0..length).for_each(|i| squares.add([old[i], new[i], a[i], b[i]]));
            done += length;
        }
        squares.means()
    }

    fn size(&self) -> T::Magnitude {
        largest(&*self.start)
    }

    fn speed(&self) -> T::Magnitude {
        let positions = self.equation.positions();
        let velocities = &self.start[positions..2 * positions];
        largest(velocities.iter().chain(&self.slopes[self.slope(0)]))
    }

    fn accept(&mut self) {
        let last = self.slope(RESULT);
        core::mem::swap(&mut self.start, &mut self.trial);
        self.slopes.copy_within(last, 0);
        self.equation.accept();
    }

    fn interpolate(&mut self, rule: Option<&Rule<T::Magnitude>>, step: T, time: T) {
        let (start, positions, slopes) = (&*self.start, self.equation.positions(), &*self.slopes);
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
