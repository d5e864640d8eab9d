//! The stage sum on a typed state. A small one is summed whole, in registers, and a large one is
//! handed over as slices.

use core::marker::PhantomData;
use core::mem::needs_drop;

use num_traits::zero;

use super::rule::Rule;
use super::slice_sum::{SliceSum, real_time};
use super::valuation::{Size, Valuation};
use crate::kernel::{Aligned, Engine, Job, dispatch};
use crate::scalar::simd::Floats;
use crate::scalar::{Packed, update};
use crate::solve::state::Advance;
use crate::{Components, Scalar};

pub struct TypedSum<'a, S: Advance, V: Valuation<S::Scalar>> {
    pub start: &'a S,
    pub step: V::Value,
    pub rule: &'a Rule<Size<V, S::Scalar>>,
    pub slopes: &'a [Option<Aligned<S::Part>>],
}

/// A place for the position of a second-order equation, and one for the highest part.
type Parts<'a, S> = [Option<&'a mut <S as Advance>::Part>; 2];

impl<S: Advance, V: Valuation<S::Scalar>> TypedSum<'_, S, V> {
    /// Whether a copy of a part stays in registers. That of any other might allocate.
    const IS_SMALL: bool = size_of::<S::Part>() <= 384 && !needs_drop::<S::Part>();

    /// Sets a state, all but its time, to the start plus the change.
    #[inline]
    pub fn write_state(self, out: &mut S) {
        match out.both_parts_mut() {
            Some([position, velocity]) => self.write::<true>([Some(position), Some(velocity)]),
            None => self.write::<true>([None, Some(out.part_mut(0))]),
        }
    }

    /// The change alone, in one part of the state.
    #[inline]
    pub fn write_change(self, part: usize, out: &mut S::Part) {
        self.write::<false>(if part + 1 < S::PARTS {
            [Some(out), None]
        } else {
            [None, Some(out)]
        });
    }

    #[inline]
    fn write<const WITH_START: bool>(&self, mut out: Parts<S>) {
        if const { !Self::IS_SMALL } && self.write_slices::<WITH_START>(&mut out).is_some() {
            return;
        }
        let [position, highest] = out;
        vectorised::<S::Scalar, S>(
            #[inline(always)]
            move || {
                if const { S::PARTS > 1 }
                    && let Some(out) = position
                {
                    self.write_part::<WITH_START>(out, 0);
                }
                if let Some(out) = highest {
                    self.write_part::<WITH_START>(out, S::PARTS - 1);
                }
            },
        );
    }

    /// `None` unless the parts are all floats and the time is real.
    #[inline]
    fn write_slices<const WITH_START: bool>(&self, out: &mut Parts<S>) -> Option<()> {
        let Self { start, step, rule, slopes } = *self;
        let (floats, step) = (Floats::<S::Scalar, Size<V, S::Scalar>>::new()?, real_time(step)?);
        let packed = Packed::<S::Part>::of(out.iter_mut().flatten().next()?)?;
        let entries = move |part| floats.of(packed.entries(part));
        let slope = move |i: usize| entries(&slopes[i].as_ref().expect("a stage that is done").0);
        let start = [0, S::PARTS - 1].map(|part| entries(start.part(part)));
        let out = out.each_mut().map(|out| match out {
            Some(part) => floats.of_mut(packed.entries_mut(part)),
            None => &mut [],
        });
        SliceSum { start, step, rule, slope }.write::<WITH_START>(out);
        Some(())
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn write_part<const WITH_START: bool>(&self, out: &mut S::Part, part: usize) {
        if const { Self::IS_SMALL } {
            let mut sum = out.clone();
            self.accumulate::<WITH_START>(&mut sum, part);
            update(out, &sum, |_, sum| sum);
        } else {
            self.accumulate::<WITH_START>(out, part);
        }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn accumulate<const WITH_START: bool>(&self, sum: &mut S::Part, part: usize) {
        let Self { start, rule, slopes, .. } = *self;
        let (step, is_highest) = (V::constant(self.step), part + 1 == S::PARTS);
        sum.components_mut().for_each(|x| *x = zero());
        let weights = if is_highest { &rule.weights } else { &rule.multiplied_out };
        for (stage, weight) in weights.terms() {
            if let Some(Some(Aligned(slope))) = slopes.get(stage) {
                update(sum, slope, |sum, x| sum + V::scale(x, weight));
            }
        }
        if !is_highest {
            update(sum, start.part(1), |sum, v| V::scale(v, rule.total) + step * sum);
        }
        update(
            sum,
            start.part(part),
            |sum, x| if WITH_START { x + step * sum } else { step * sum },
        );
    }
}

/// Runs plain loops over an `M` of scalars T, compiled for the widest registers that the CPU has.
#[inline(always)]
pub fn vectorised<T: Scalar, M>(loops: impl FnOnce()) {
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
