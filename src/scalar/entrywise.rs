//! Arithmetic on the components of two or three values, each with its partners.

#![expect(clippy::needless_range_loop, reason = "plain loops unroll soonest, and compile quickest")]

use super::kind::is_float;
use super::simd::HAS_SIMD;
use super::{Components, Packed};

/// Calls `f` with each component of `target` and its partner in `other`, in any order.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn for_each_pair<T: 'static, M: Components<Scalar = T>>(
    target: &mut M,
    other: &M,
    f: impl Fn(&mut T, &T),
) {
    if let Some(packed) = Packed::of(target) {
        let (target, other) = (packed.entries_mut(target), packed.entries(other));
        for i in 0..packed.len() {
            f(&mut target[i], &other[i]);
        }
    } else if const { M::VECPARAM_PACKED.is_none() } {
        target.components_mut().zip(other.components()).for_each(|(x, y)| f(x, y));
    }
}

/// Replaces each component x of `target` by f(x, y), where y is its partner in `other`.
#[inline]
pub fn update<T: Clone + 'static, M: Components<Scalar = T>>(
    target: &mut M,
    other: &M,
    f: impl Fn(T, T) -> T,
) {
    for_each_pair(target, other, |x, y| *x = f(x.clone(), y.clone()));
}

/// The same with two partners.
#[inline]
pub fn update_with<T: Copy + 'static, M: Components<Scalar = T>>(
    target: &mut M,
    a: &M,
    b: &M,
    f: impl Fn(T, T, T) -> T,
) {
    if let Some(packed) = Packed::of(target) {
        let (target, a, b) = (packed.entries_mut(target), packed.entries(a), packed.entries(b));
        for i in 0..packed.len() {
            target[i] = f(target[i], a[i], b[i]);
        }
    } else if const { M::VECPARAM_PACKED.is_none() } {
        let partners = a.components().zip(b.components());
        target.components_mut().zip(partners).for_each(|(x, (&a, &b))| *x = f(*x, a, b));
    }
}

/// `value` with each component x replaced by f(x), in place.
#[inline]
pub fn apply<T: Clone, M: Components<Scalar = T>>(mut value: M, f: impl Fn(T) -> T) -> M {
    value.components_mut().for_each(|x| *x = f(x.clone()));
    value
}

/// f(x, y) for the components of two values of this crate.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn zipped<T: Clone + 'static, M: Components<Scalar = T>>(
    a: &M,
    b: &M,
    f: impl Fn(T, T) -> T + Copy,
) -> M {
    build(a, b, move |a, b, i| f(entry(a, i), entry(b, i)))
}

/// f(x, y) for each component x of a value of this crate.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn mapped<T: Clone + 'static, Y: Clone, M: Components<Scalar = T>>(
    a: &M,
    y: &Y,
    f: impl Fn(T, Y) -> T + Copy,
) -> M {
    build(a, y, move |a, y, i| f(entry(a, i), y.clone()))
}

#[cfg_attr(not(debug_assertions), inline(always))]
fn entry<M: Components<Scalar: Clone>>(value: &M, i: usize) -> M::Scalar {
    Packed::OWN.entries(value)[i].clone()
}

/// A loop in the caller would copy a large operand and its result, where a call borrows them.
#[cfg_attr(not(debug_assertions), inline(always))]
fn build<T: 'static, B, M: Components<Scalar = T>>(
    a: &M,
    b: &B,
    f: impl Fn(&M, &B, usize) -> T + Copy,
) -> M {
    if const { HAS_SIMD && !cfg!(debug_assertions) && size_of::<M>() > 400 } && is_float::<T>() {
        return Packed::by_call(a, b, f);
    }
    Packed::from_entries(|i| f(a, b, i))
}
