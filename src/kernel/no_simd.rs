//! Stands in for `simd` on other targets, and leaves everything to the plain loops.

#![allow(clippy::extra_unused_type_parameters)]

#[inline(always)]
pub const fn handles<T>() -> bool {
    false
}

#[inline(always)]
pub const fn prefers_twins<T, N>() -> bool {
    false
}

#[inline(always)]
pub fn multiply<A, B, T>(_: A, _: B, _: &mut [T]) -> bool {
    false
}

#[inline(always)]
pub fn multiply_twins<A, B, T>(_: A, _: B, _: [&mut [T]; 2]) -> bool {
    false
}

#[inline(always)]
pub fn transpose<A, T>(_: A, _: &mut [T]) -> bool {
    false
}

#[inline(always)]
pub fn afresh<T, X>(value: &X, _: usize) -> &X {
    value
}
