//! The stage sum, in which a run spends the time that its right-hand side leaves.
//!
//! Both forms add the terms in the order of the stages, so they give the same bits.

use core::marker::PhantomData;

use num_traits::zero;

use super::rule::{Rule, Weights};
use super::valuation::{Size, Valuation};
use crate::kernel::{Engine, Job, dispatch};
use crate::scalar::update;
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

/// The same for values that show their components only through iterators. With a `velocity`, this
/// is the position of a second-order equation, and the slopes are accelerations.
#[inline(never)]
pub fn over_components<T: Scalar + Copy, M: Components<Scalar = T>, V: Valuation<T>>(
    out: &mut M,
    (start, velocity): (Option<&M>, Option<&M>),
    step: T,
    rule: &Rule<Size<V, T>>,
    slopes: &[Option<M>],
) {
    vectorised::<T, M>(
        #[inline(always)]
        move || sum_components::<T, M, V>(out, start, velocity, step, rule, slopes),
    );
}

/// As an argument, `out` is known to overlap nothing, so a small one is summed in registers.
#[inline(always)]
fn sum_components<T: Scalar + Copy, M: Components<Scalar = T>, V: Valuation<T>>(
    out: &mut M,
    start: Option<&M>,
    velocity: Option<&M>,
    step: T,
    rule: &Rule<Size<V, T>>,
    slopes: &[Option<M>],
) {
    out.components_mut().for_each(|x| *x = zero());
    let weights = if velocity.is_some() { &rule.multiplied_out } else { &rule.weights };
    for (stage, weight) in weights.terms() {
        if let Some(Some(slope)) = slopes.get(stage) {
            update(out, slope, |sum, x| sum + V::scale(x, weight));
        }
    }
    if let Some(velocity) = velocity {
        update(out, velocity, |sum, v| V::scale(v, rule.total) + step * sum);
    }
    match start {
        Some(start) => update(out, start, |sum, x| x + step * sum),
        None => out.components_mut().for_each(|sum| *sum = step * *sum),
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

        #[inline(always)]
        fn run<E: Engine<T>>(self, _: E, (): &mut ()) {
            self.0();
        }
    }
    dispatch::<T, _>(Loops(loops, PhantomData::<M>));
}
