//! The memory of a step, for a [`State`](crate::State) or a first-order one.

use core::marker::PhantomData;

use num_traits::{Float, Zero};

use super::control::Tolerance;
use super::rule::{RESULT, Rule, STAGES};
use super::system::{SCRATCH, Squares, System};
use super::typed_sum::{TypedSum, vectorised};
use super::valuation::{Size, Valuation};
use crate::kernel::Aligned;
use crate::scalar::simd::HAS_SIMD;
use crate::scalar::{Batch, Packed, update};
use crate::solve::finite::{all_finite, check_slope, is_finite};
use crate::solve::state::Advance;
use crate::{Components, Domain, Error, Evolve, Steppable};

/// It copies states component by component, since a clone of one may allocate.
pub struct Typed<'a, M, S: Advance, F, V> {
    pub state: &'a mut S,
    start: Aligned<S>,
    trial: Aligned<S>,
    slopes: [Option<Aligned<S::Part>>; STAGES],
    right_hand_side: F,
    valuation: V,
    unknown: PhantomData<fn() -> M>,
}

impl<'a, M, S: Advance, F, V: Valuation<S::Scalar>> Typed<'a, M, S, F, V> {
    #[inline]
    pub fn new(state: &'a mut S, right_hand_side: F, valuation: V) -> Self {
        Self {
            start: Aligned(state.clone()),
            trial: Aligned(state.clone()),
            state,
            slopes: [const { None }; STAGES],
            right_hand_side,
            valuation,
            unknown: PhantomData,
        }
    }

    fn largest(&self, part: &S::Part, size: Size<V, S::Scalar>) -> Size<V, S::Scalar> {
        part.components().fold(size, |size, &x| size.max(self.valuation.value(x).magnitude()))
    }
}

fn copy<S: Advance>(out: &mut S, state: &S) {
    out.update_parts(state, |_, x| x);
}

/// Copies a large slope and tests it, in one pass. It is false unless the slope is one slice.
#[inline]
fn keep_if_finite<M: Components<Scalar: Steppable>>(stored: &mut M, slope: &M) -> bool {
    let (Some(packed), mut is_finite) = (Packed::of(stored), false) else { return false };
    let (to, from) = (packed.entries_mut(stored), packed.entries(slope));
    vectorised::<M::Scalar, M>(
        #[inline(always)]
        || {
            is_finite = all_finite(to.iter_mut().zip(from).map(|(to, from)| {
                *to = *from;
                from
            }));
        },
    );
    is_finite
}

impl<M, S, F, V> System<V::Value> for Typed<'_, M, S, F, V>
where
    S: Evolve<M>,
    F: FnMut(&S) -> Result<M, Error>,
    V: Valuation<S::Scalar>,
{
    fn set_stage(&mut self, rule: &Rule<Size<V, S::Scalar>>, step: V::Value, time: V::Value) {
        let (start, slopes) = (&self.start.0, &self.slopes);
        TypedSum::<S, V> { start, step, rule, slopes }.write_state(&mut self.trial.0);
        self.trial.0.reset_clock(V::constant(time));
    }

    fn evaluate(&mut self, stage: usize) -> Result<(), Error> {
        let mut slope = (self.right_hand_side)(&self.trial.0);
        if const { HAS_SIMD && size_of::<S::Part>() > 400 && S::Scalar::LANE_MASK.is_none() }
            && let (Ok(slope), Some(Aligned(stored))) = (&mut slope, &mut self.slopes[stage])
            && keep_if_finite(stored, S::as_part(slope))
        {
            return Ok(());
        }
        let slope = check_slope(slope.as_mut().map(S::as_part), self.trial.0.parts())?;
        // A move would copy it several times.
        match &mut self.slopes[stage] {
            Some(Aligned(stored)) => update(stored, slope, |_, x| x),
            // All at once, so that a state on the heap allocates nothing here later.
            None => self.slopes.fill_with(|| Some(Aligned(slope.clone()))),
        }
        Ok(())
    }

    fn is_finite(&mut self) -> bool {
        is_finite(&mut self.trial.0)
    }

    fn measure(
        &mut self,
        rules: &[Rule<Size<V, S::Scalar>>; 2],
        step: V::Value,
        tolerance: Tolerance<Size<V, S::Scalar>>,
    ) -> [Size<V, S::Scalar>; 2] {
        let (start, mut squares) = (&self.start.0, Squares::new(tolerance));
        let [slopes @ .., first, second] = &mut self.slopes;
        debug_assert_eq!(slopes.len(), SCRATCH);
        let mut changes =
            [first, second].map(|x| &mut x.get_or_insert_with(|| Aligned(start.part(0).clone())).0);
        for part in 0..S::PARTS {
            for (change, rule) in changes.iter_mut().zip(rules) {
                TypedSum::<S, V> { start, step, rule, slopes }.write_change(part, change);
            }
            let packed = Packed::of(changes[0]);
            let (old, new, [a, b]) = (start.part(part), self.trial.0.part(part), &changes);
            let value = |x: &_| self.valuation.value(*x);
            if let Some(packed) = packed {
                let at = |part, place: usize| value(&packed.entries(part)[place]);
                // Not `for_each`, which may stay a call, and then keeps the sums in memory.
                for i in packed.places(old) {
                    squares.add([at(old, i), at(new, i), at(a, i), at(b, i)]);
                }
            } else {
                let values = old.components().zip(new.components());
                for ((old, new), (a, b)) in values.zip(a.components().zip(b.components())) {
                    squares.add([value(old), value(new), value(a), value(b)]);
                }
            }
        }
        squares.means()
    }

    fn size(&self) -> Size<V, S::Scalar> {
        self.start.0.parts().fold(Zero::zero(), |size, part| self.largest(part, size))
    }

    fn speed(&self) -> Size<V, S::Scalar> {
        let derivatives =
            self.start.0.parts().skip(1).chain(self.slopes[0].iter().map(|slope| &slope.0));
        derivatives.fold(Zero::zero(), |size, part| self.largest(part, size))
    }

    fn accept(&mut self) {
        copy(&mut self.start.0, &self.trial.0);
        self.slopes.swap(0, RESULT);
    }

    fn interpolate(
        &mut self,
        rule: Option<&Rule<Size<V, S::Scalar>>>,
        step: V::Value,
        time: V::Value,
    ) {
        let (start, slopes) = (&self.start.0, &self.slopes);
        match rule {
            Some(rule) => TypedSum::<S, V> { start, step, rule, slopes }.write_state(self.state),
            None => copy(self.state, &self.trial.0),
        }
        self.state.reset_clock(V::constant(time));
    }

    fn move_part_way(
        &mut self,
        rule: &Rule<Size<V, S::Scalar>>,
        step: V::Value,
        share: Size<V, S::Scalar>,
    ) {
        let start = &self.start.0;
        let mut way = self.slopes[1].take().map_or_else(|| start.part(0).clone(), |slope| slope.0);
        for part in 0..S::PARTS {
            TypedSum::<S, V> { start, step, rule, slopes: &self.slopes }
                .write_change(part, &mut way);
            update(&mut way, start.part(part), |change, x| x + change);
            update(self.state.part_mut(part), &way, |x, goal| x + V::scale(goal - x, share));
        }
        self.slopes[1] = Some(Aligned(way));
    }
}
