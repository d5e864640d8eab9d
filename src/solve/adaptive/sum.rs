//! The stage sum, in which a run spends the time that its right-hand side leaves.
//!
//! Both forms add the terms in the order of the stages, so they give the same bits.

use core::marker::PhantomData;
use core::mem::needs_drop;

use num_traits::zero;

use super::rule::Rule;
use super::valuation::{Size, Valuation};
use crate::kernel::{Engine, Job, dispatch};
use crate::scalar::kind::floats_in;
use crate::scalar::simd::Floats;
use crate::scalar::update;
use crate::solve::state::Advance;
use crate::solve::windows::{Entrywise, Groups, Window};
use crate::{Components, RealOrComplex, Scalar};

/// The terms for a state that is a slice.
#[derive(Clone, Copy)]
pub struct Slices<'a, T: RealOrComplex> {
    pub start: &'a [T],
    /// How many components at the front are positions, whose velocities follow.
    pub positions: usize,
    pub step: T,
    pub rule: &'a Rule<T::Magnitude>,
    /// The slopes of the other components, for one stage after another.
    pub slopes: &'a [T],
}

impl<T: RealOrComplex> Slices<'_, T> {
    /// Sets `out` to the change, which is added to the start if `WITH_START`.
    #[inline]
    pub fn write<const WITH_START: bool>(self, out: &mut [T]) {
        let Self { start, positions, step, rule, slopes } = self;
        let real_step = step.dot_parts(T::one());
        match Floats::<T, T::Magnitude>::new() {
            // In real time, the parts of a complex number do not mix.
            Some(floats) if floats_in::<T>() == 1 || step == from_real(real_step) => {
                let (start, slopes) = (floats.of(start), floats.of(slopes));
                let positions = positions * floats_in::<T>();
                let sum = Slices { start, positions, step: real_step, rule, slopes };
                dispatch(Stage::<T::Magnitude, WITH_START>(&sum, floats.of_mut(out)));
            }
            _ => dispatch(Stage::<T, WITH_START>(&self, out)),
        }
    }
}

#[inline(always)]
fn from_real<T: RealOrComplex>(x: T::Magnitude) -> T {
    T::one().map_parts(|part| part * x)
}

struct Stage<'a, T: RealOrComplex, const WITH_START: bool>(&'a Slices<'a, T>, &'a mut [T]);

impl<T: RealOrComplex, const WITH_START: bool> Job<T> for Stage<'_, T, WITH_START> {
    type Output = ();

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn run<E: Engine<T>>(self, engine: E, (): &mut ()) {
        let Self(&sum, out) = self;
        Part::<T, true, WITH_START>(sum, out).up_to(engine, sum.positions);
        Part::<T, false, WITH_START>(sum, out).up_to(engine, sum.start.len() - sum.positions);
    }
}

/// The positions, or else the other components.
struct Part<'a, T: RealOrComplex, const IS_POSITION: bool, const WITH_START: bool>(
    Slices<'a, T>,
    &'a mut [T],
);

impl<T: RealOrComplex, const IS_POSITION: bool, const WITH_START: bool> Entrywise<T>
    for Part<'_, T, IS_POSITION, WITH_START>
{
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn within<const R: usize, const G: usize>(
        &mut self,
        engine: impl Engine<T>,
        window: Window<R, G>,
    ) {
        let (Slices { start, positions, step, rule, slopes }, mut sum) = (self.0, Groups::zero());
        let weights = if IS_POSITION { &rule.multiplied_out } else { &rule.weights };
        for (stage, weight) in weights.terms() {
            let slope = window.read(slopes, stage * (start.len() - positions));
            sum.add_scaled(engine, Some(&from_real(weight)), &slope);
        }
        if IS_POSITION {
            let velocity = window.read(start, positions);
            sum.combine(engine, Some(&step), (Some(&from_real(rule.total)), &velocity));
        }
        let offset = if IS_POSITION { 0 } else { positions };
        let start = if WITH_START { window.read(start, offset) } else { Groups::zero() };
        sum.combine(engine, Some(&step), (None, &start));
        window.write(&sum, self.1, offset);
    }
}

/// Sets a typed state, all but its time, to the start plus the change.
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
