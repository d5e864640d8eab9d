//! The stage sum, in which a run spends the time that its right-hand side leaves.
//!
//! Both forms add the terms in the order of the stages, so they give the same bits.

use core::marker::PhantomData;
use core::mem::needs_drop;

use num_traits::zero;

use super::rule::{Rule, Weights};
use super::valuation::{Size, Valuation};
use crate::kernel::{Engine, Job, dispatch};
use crate::scalar::update;
use crate::solve::state::Advance;
use crate::{Components, RealOrComplex, Scalar};

/// Sets `out` to `start` + `step`·Σ wⱼkⱼ, where the slopes kⱼ lie end to end. No start is zero.
pub fn over_slices<T: RealOrComplex>(
    out: &mut [T],
    start: Option<&[T]>,
    step: T,
    weights: &Weights<T::Magnitude>,
    slopes: &[T],
) {
    let sum = Slices { start, step, weights, slopes };
    vectorised::<T, [T; 1024]>(
        #[inline(always)]
        move || {
            let done = sum.blocks::<16>(out, 0);
            let done = sum.blocks::<4>(out, done);
            sum.blocks::<1>(out, done);
        },
    );
}

struct Slices<'a, T: RealOrComplex> {
    start: Option<&'a [T]>,
    step: T,
    weights: &'a Weights<T::Magnitude>,
    slopes: &'a [T],
}

impl<T: RealOrComplex> Slices<'_, T> {
    /// Goes on from `at` by B entries, whose sums stay in registers. Returns where it stopped.
    #[inline(always)]
    fn blocks<const B: usize>(&self, out: &mut [T], mut at: usize) -> usize {
        let length = out.len();
        while at + B <= length {
            let mut sums = [T::zero(); B];
            for (stage, weight) in self.weights.terms() {
                let slope = &self.slopes[stage * length + at..][..B];
                for i in 0..B {
                    sums[i] = sums[i] + slope[i].map_parts(|x| x * weight);
                }
            }
            for sum in &mut sums {
                *sum = self.step * *sum;
            }
            if let Some(start) = self.start {
                let start = &start[at..][..B];
                for i in 0..B {
                    sums[i] = start[i] + sums[i];
                }
            }
            out[at..][..B].copy_from_slice(&sums);
            at += B;
        }
        at
    }
}

/// The same for a typed state, all but its time.
#[inline]
pub fn over_state<S: Advance, V: Valuation<S::Scalar>>(out: &mut S, sum: Sum<S, V>) {
    vectorised::<S::Scalar, S>(
        #[inline(always)]
        move || {
            sum.write(out.part_mut(0), 0, true);
            if S::PARTS > 1 {
                sum.write(out.part_mut(1), 1, true);
            }
        },
    );
}

/// The change alone, in one part of the state.
#[inline]
pub fn over_part<S: Advance, V: Valuation<S::Scalar>>(
    out: &mut S::Part,
    part: usize,
    sum: Sum<S, V>,
) {
    vectorised::<S::Scalar, S>(
        #[inline(always)]
        move || sum.write(out, part, false),
    );
}

/// The terms for a typed state, whose components are known only through iterators.
pub struct Sum<'a, S: Advance, V: Valuation<S::Scalar>> {
    pub start: &'a S,
    pub step: V::Value,
    pub rule: &'a Rule<Size<V, S::Scalar>>,
    pub slopes: &'a [Option<S::Part>],
}

impl<S: Advance, V: Valuation<S::Scalar>> Sum<'_, S, V> {
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn write(&self, out: &mut S::Part, part: usize, with_start: bool) {
        // A copy of a small value stays in registers. That of any other might allocate.
        if const { size_of::<S::Part>() <= 384 && !needs_drop::<S::Part>() } {
            let mut sum = out.clone();
            self.accumulate(&mut sum, part, with_start);
            update(out, &sum, |_, sum| sum);
        } else {
            self.accumulate(out, part, with_start);
        }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn accumulate(&self, sum: &mut S::Part, part: usize, with_start: bool) {
        let Self { start, rule, slopes, .. } = *self;
        let (step, is_highest) = (V::constant(self.step), part + 1 == S::PARTS);
        sum.components_mut().for_each(|x| *x = zero());
        let weights = if is_highest { &rule.weights } else { &rule.multiplied_out };
        for (stage, weight) in weights.terms() {
            if let Some(Some(slope)) = slopes.get(stage) {
                update(sum, slope, |sum, x| sum + V::scale(x, weight));
            }
        }
        if !is_highest {
            update(sum, start.part(1), |sum, v| V::scale(v, rule.total) + step * sum);
        }
        update(
            sum,
            start.part(part),
            |sum, x| if with_start { x + step * sum } else { step * sum },
        );
    }
}

/// Runs plain loops over an `M` of scalars T, compiled for the widest registers that the CPU has.
#[inline(always)]
fn vectorised<T: Scalar, M>(loops: impl FnOnce()) {
    struct Loops<F, M>(F, PhantomData<M>);

    impl<T: Scalar, F: FnOnce(), M> Job<T> for Loops<F, M> {
        type Output = ();
        const WORK: usize = size_of::<M>() / size_of::<T>() * 8;
        const ROW: usize = <Self as Job<T>>::WORK;
        const HAS_OWN_LOOPS: bool = true;

        #[inline(always)]
        fn run<E: Engine<T>>(self, _: E, (): &mut ()) {
            self.0();
        }
    }
    dispatch::<T, _>(Loops(loops, PhantomData::<M>));
}
