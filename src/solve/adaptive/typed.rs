//! The memory of a step, for a [`State`](crate::State) or a first-order one.

use core::marker::PhantomData;

use num_traits::{Float, Zero};

use super::control::Tolerance;
use super::rule::{RESULT, Rule, STAGES};
use super::system::{SCRATCH, Squares, System};
use super::typed_sum::TypedSum;
use super::valuation::{Size, Valuation};
use crate::scalar::{Packed, update};
use crate::solve::finite::{check_slope, is_finite};
use crate::solve::state::Advance;
use crate::{Components, Domain, Error, Evolve};

/// It copies states component by component, since a clone of one may allocate.
pub struct Typed<'a, M, S: Advance, F, V> {
    pub state: &'a mut S,
    start: S,
    trial: S,
    slopes: [Option<S::Part>; STAGES],
    right_hand_side: F,
    valuation: V,
    unknown: PhantomData<fn() -> M>,
}

impl<'a, M, S: Advance, F, V: Valuation<S::Scalar>> Typed<'a, M, S, F, V> {
    #[inline]
    pub fn new(state: &'a mut S, right_hand_side: F, valuation: V) -> Self {
        Self {
            start: state.clone(),
            trial: state.clone(),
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

impl<M, S, F, V> System<V::Value> for Typed<'_, M, S, F, V>
where
    S: Evolve<M>,
    F: FnMut(&S) -> Result<M, Error>,
    V: Valuation<S::Scalar>,
{
    fn set_stage(&mut self, rule: &Rule<Size<V, S::Scalar>>, step: V::Value, time: V::Value) {
        let (start, slopes) = (&self.start, &self.slopes);
        TypedSum::<S, V> { start, step, rule, slopes }.write_state(&mut self.trial);
        self.trial.reset_clock(V::constant(time));
    }

    fn evaluate(&mut self, stage: usize) -> Result<(), Error> {
        // Stored first and checked in place, which saves two copies. A retry overwrites it.
        let slope = match (self.right_hand_side)(&self.trial) {
            Ok(slope) => Ok(&*self.slopes[stage].insert(S::as_part(slope))),
            Err(error) => Err(error),
        };
        check_slope(slope, self.trial.parts()).map(drop)
    }

    fn is_finite(&self) -> bool {
        self.trial.parts().all(is_finite)
    }

    fn measure(
        &mut self,
        rules: &[Rule<Size<V, S::Scalar>>; 2],
        step: V::Value,
        tolerance: Tolerance<Size<V, S::Scalar>>,
    ) -> [Size<V, S::Scalar>; 2] {
        let (start, mut squares) = (&self.start, Squares::new(tolerance));
        let [slopes @ .., first, second] = &mut self.slopes;
        debug_assert_eq!(slopes.len(), SCRATCH);
        let mut changes = [first, second].map(|x| x.get_or_insert_with(|| start.part(0).clone()));
        for part in 0..S::PARTS {
            for (change, rule) in changes.iter_mut().zip(rules) {
                TypedSum::<S, V> { start, step, rule, slopes }.write_change(part, change);
            }
            let packed = Packed::of(changes[0]);
            let (old, new, [a, b]) = (start.part(part), self.trial.part(part), &changes);
            let value = |x: &_| self.valuation.value(*x);
            if let Some(packed) = packed {
                let at = |part, place: usize| value(&packed.entries(part)[place]);
                let add = |i| squares.add([at(old, i), at(new, i), at(a, i), at(b, i)]);
                packed.places(old).for_each(add);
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
        self.start.parts().fold(Zero::zero(), |size, part| self.largest(part, size))
    }

    fn speed(&self) -> Size<V, S::Scalar> {
        let derivatives = self.start.parts().skip(1).chain(&self.slopes[0]);
        derivatives.fold(Zero::zero(), |size, part| self.largest(part, size))
    }

    fn accept(&mut self) {
        copy(&mut self.start, &self.trial);
        self.slopes.swap(0, RESULT);
    }

    fn interpolate(
        &mut self,
        rule: Option<&Rule<Size<V, S::Scalar>>>,
        step: V::Value,
        time: V::Value,
    ) {
        let (start, slopes) = (&self.start, &self.slopes);
        match rule {
            Some(rule) => TypedSum::<S, V> { start, step, rule, slopes }.write_state(self.state),
            None => copy(self.state, &self.trial),
        }
        self.state.reset_clock(V::constant(time));
    }

    fn move_part_way(
        &mut self,
        rule: &Rule<Size<V, S::Scalar>>,
        step: V::Value,
        share: Size<V, S::Scalar>,
    ) {
        let start = &self.start;
        let mut way = self.slopes[1].take().unwrap_or_else(|| start.part(0).clone());
        for part in 0..S::PARTS {
            TypedSum::<S, V> { start, step, rule, slopes: &self.slopes }
                .write_change(part, &mut way);
            update(&mut way, start.part(part), |change, x| x + change);
            update(self.state.part_mut(part), &way, |x, goal| x + V::scale(goal - x, share));
        }
        self.slopes[1] = Some(way);
    }
}
