//! The stage sum on slices, in which a run spends the time that its right-hand side leaves.
//!
//! It adds the terms in the order of the stages, as `typed_sum` does, so both give the same bits.

use super::rule::Rule;
use crate::RealOrComplex;
use crate::kernel::{Engine, Job, dispatch};
use crate::scalar::kind::floats_in;
use crate::scalar::simd::Floats;
use crate::solve::windows::{Entrywise, Groups, Window};

#[derive(Clone, Copy)]
pub struct SliceSum<'a, T: RealOrComplex, F> {
    /// The positions, and then the other components, which begin with their velocities.
    pub start: [&'a [T]; 2],
    pub step: T,
    pub rule: &'a Rule<T::Magnitude>,
    /// The slopes of the other components at a stage.
    pub slope: F,
}

impl<'a, T: RealOrComplex, F: Fn(usize) -> &'a [T] + Copy> SliceSum<'a, T, F> {
    /// Sets `out` to the change, which is added to the start if `WITH_START`. Either part of `out`
    /// may be empty.
    #[inline]
    pub fn write<const WITH_START: bool>(self, out: [&mut [T]; 2]) {
        dispatch(Stage::<T, F, WITH_START>(&self, out));
    }

    /// The same, but quicker for complex numbers in real time, whose parts do not mix.
    #[inline]
    pub fn write_by_parts<const WITH_START: bool>(self, out: [&mut [T]; 2]) {
        let Self { start, step, rule, slope } = self;
        match (Floats::<T, T::Magnitude>::new(), real_time(step)) {
            (Some(floats), Some(step)) => {
                let (start, slope) = (start.map(|x| floats.of(x)), |i| floats.of(slope(i)));
                let out = out.map(|x| floats.of_mut(x));
                SliceSum { start, step, rule, slope }.write::<WITH_START>(out);
            }
            _ => self.write::<WITH_START>(out),
        }
    }
}

/// The step, if it is real.
#[inline(always)]
pub fn real_time<T: RealOrComplex>(step: T) -> Option<T::Magnitude> {
    let real = step.dot_parts(T::one());
    (floats_in::<T>() == 1 || step == from_real(real)).then_some(real)
}

#[inline(always)]
fn from_real<T: RealOrComplex>(x: T::Magnitude) -> T {
    T::one().map_parts(|part| part * x)
}

struct Stage<'a, 'b, T: RealOrComplex, F, const WITH_START: bool>(
    &'b SliceSum<'a, T, F>,
    [&'b mut [T]; 2],
);

impl<'a, T: RealOrComplex, F: Fn(usize) -> &'a [T] + Copy, const WITH_START: bool> Job<T>
    for Stage<'a, '_, T, F, WITH_START>
{
    type Output = ();

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn run<E: Engine<T>>(self, engine: E, (): &mut ()) {
        let Self(&sum, [positions, others]) = self;
        let lengths = [positions.len(), others.len()];
        Part::<T, F, 0, WITH_START>(sum, positions).up_to(engine, lengths[0]);
        Part::<T, F, 1, WITH_START>(sum, others).up_to(engine, lengths[1]);
    }
}

/// The positions, which are part 0, or the other components.
struct Part<'a, 'b, T: RealOrComplex, F, const PART: usize, const WITH_START: bool>(
    SliceSum<'a, T, F>,
    &'b mut [T],
);

impl<'a, T: RealOrComplex, F: Fn(usize) -> &'a [T], const PART: usize, const WITH_START: bool>
    Entrywise<T> for Part<'a, '_, T, F, PART, WITH_START>
{
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn within<const R: usize, const G: usize>(
        &mut self,
        engine: impl Engine<T>,
        window: Window<R, G>,
    ) {
        let (SliceSum { start, step, rule, slope }, mut sum) = (&self.0, Groups::zero());
        let weights = if PART == 0 { &rule.multiplied_out } else { &rule.weights };
        for (stage, weight) in weights.terms() {
            sum.add_scaled(engine, Some(&from_real(weight)), &window.read(slope(stage), 0));
        }
        if PART == 0 {
            let velocity = window.read(start[1], 0);
            sum.combine(engine, Some(step), (Some(&from_real(rule.total)), &velocity));
        }
        let start = if WITH_START { window.read(start[PART], 0) } else { Groups::zero() };
        sum.combine(engine, Some(step), (None, &start));
        window.write(&sum, self.1, 0);
    }
}
