//! Keeps the rarely run code behind the closed forms small, and free of panics, for firmware.

use core::hint::black_box;
use core::iter;

use super::Len;
use super::closed_form::CLOSED_FORM_LIMIT;

/// The indices from `start` up to the length. Nested loops over a small length would be unrolled
/// into several kilobytes, so there the optimiser is not shown the count.
#[inline]
pub fn indices<D: Len>(start: usize) -> impl Iterator<Item = usize> {
    counting::<D>(start, D::LEN <= CLOSED_FORM_LIMIT)
}

/// The same for code that is rarely run at any size, and so not worth the time to unroll.
#[inline]
pub fn rare_indices<D: Len>() -> impl Iterator<Item = usize> {
    counting::<D>(0, true)
}

#[inline]
fn counting<D: Len>(mut next: usize, is_hidden: bool) -> impl Iterator<Item = usize> {
    iter::from_fn(move || {
        let index = if is_hidden { black_box(next) } else { next };
        next = index.wrapping_add(1);
        (index < D::LEN).then_some(index)
    })
}

/// A stored index, unchanged, in a form that needs no bounds check.
#[inline]
pub fn clamp<D: Len>(index: usize) -> usize {
    debug_assert!(index < D::LEN);
    index.min(D::LEN - 1)
}
