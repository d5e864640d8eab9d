//! Arithmetic on the components of several values, each with its partners.

use super::kind::is_float;
use super::simd::HAS_SIMD;
use super::{Components, Packed};

/// Whether a loop over M is better in a call: in a large frame, firmware needs an instruction for
/// each address.
const fn is_far<M>() -> bool {
    !HAS_SIMD && size_of::<M>() > 128
}

/// A loop over a constant length. Without SIMD the optimiser unrolls only a short one.
#[cfg_attr(not(debug_assertions), inline(always))]
fn for_each_index(len: usize, mut f: impl FnMut(usize)) {
    const GROUP: usize = 16;
    let groups = if HAS_SIMD || len <= 2 * GROUP { 0 } else { len / GROUP };
    for group in 0..groups {
        for i in 0..GROUP {
            f(group * GROUP + i);
        }
    }
    for i in groups * GROUP..len {
        f(i);
    }
}

/// Calls `f` with each component of `target` and its partner in `other`, in any order.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn for_each_pair<T: 'static, M: Components<Scalar = T>>(
    target: &mut M,
    other: &M,
    f: impl Fn(&mut T, &T),
) {
    if let Some(packed) = Packed::of(target) {
        let (target, other) = (packed.entries_mut(target), packed.entries(other));
        for_each_index(
            packed.len(),
            #[inline(always)]
            |i| f(&mut target[i], &other[i]),
        );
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
    #[inline(never)]
    fn call<T: 'static, M: Components<Scalar = T>>(
        target: &mut M,
        other: &M,
        f: impl Fn(&mut T, &T),
    ) {
        for_each_pair(target, other, f);
    }
    let f = move |x: &mut T, y: &T| *x = f(x.clone(), y.clone());
    if const { is_far::<M>() } {
        call(target, other, f);
    } else {
        for_each_pair(target, other, f);
    }
}

/// Replaces the components of two targets by what `f` makes of them and of their partners.
#[inline]
pub fn update_both<T: Copy + 'static, M: Components<Scalar = T>>(
    [x, y]: [&mut M; 2],
    [a, b]: [&M; 2],
    f: impl Fn([T; 4]) -> (T, T),
) {
    if let Some(packed) = Packed::of(x) {
        let (x, y) = (packed.entries_mut(x), packed.entries_mut(y));
        let (a, b) = (packed.entries(a), packed.entries(b));
        for_each_index(packed.len(), |i| (x[i], y[i]) = f([x[i], y[i], a[i], b[i]]));
    } else if const { M::VECPARAM_PACKED.is_none() } {
        let targets = x.components_mut().zip(y.components_mut());
        for ((x, y), (&a, &b)) in targets.zip(a.components().zip(b.components())) {
            (*x, *y) = f([*x, *y, a, b]);
        }
    }
}

/// The same as a fold over the components.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn fold<T: Copy, M: Components<Scalar = T>>(value: &M, start: T, f: impl Fn(T, T) -> T) -> T {
    #[inline(never)]
    fn call<T: Copy, M: Components<Scalar = T>>(value: &M, mut sum: T, f: impl Fn(T, T) -> T) -> T {
        let Some(packed) = M::VECPARAM_PACKED else {
            return value.components().copied().fold(sum, f);
        };
        for_each_index(packed.len(), |i| sum = f(sum, packed.entries(value)[i]));
        sum
    }
    if const { is_far::<M>() } {
        return call(value, start, f);
    }
    value.components().fold(start, |sum, &x| f(sum, x))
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
