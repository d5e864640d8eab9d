//! The size of a square block.
//!
//! On a desktop the size is a value, so that elimination is compiled once for each scalar. In
//! firmware it is a type, which proves every index to be in range, so no panic code is linked.

use core::hint::black_box;
use core::iter;
use core::marker::PhantomData;

use crate::Domain;
use crate::kernel::cofactors::CLOSED_FORM_LIMIT;
use crate::kernel::engine::combine_entries;
use crate::kernel::{Dim, Engine, Fixed};

/// The number of rows and of columns.
pub trait Size: Copy {
    /// Whether it is a small constant. Nested loops over one would be unrolled into several
    /// kilobytes, so the optimiser is not shown their count.
    const IS_HIDDEN: bool = false;

    fn len(self) -> usize;

    /// The length of a row of the working copy, with its padding.
    #[inline(always)]
    fn room(self) -> usize {
        self.len()
    }

    /// An index, which the optimiser cannot follow if the size is hidden.
    #[inline]
    fn hide(self, index: usize) -> usize {
        if Self::IS_HIDDEN { black_box(index) } else { index }
    }

    /// The indices from `next` on.
    #[inline]
    fn indices(self, mut next: usize) -> impl Iterator<Item = usize> {
        iter::from_fn(move || {
            let index = self.hide(next);
            next = index.wrapping_add(1);
            (index < self.len()).then_some(index)
        })
    }

    /// Adds `factor` times the row y to the row x.
    #[inline(always)]
    fn add_multiple<T: Domain>(self, _: impl Engine<T>, x: &mut [T], factor: &T, y: &[T]) {
        combine_entries(None, x, Some(factor), y);
    }

    /// A stored index, unchanged, in a form that needs no bounds check.
    #[inline]
    fn clamp(self, index: usize) -> usize {
        debug_assert!(index < self.len());
        index.min(self.room() - 1)
    }
}

impl Size for usize {
    #[inline(always)]
    fn len(self) -> usize {
        self
    }
}

/// A size in rows that are padded to W, which fill whole registers.
#[derive(Clone, Copy)]
pub struct Within<O, const W: usize>(pub O);

impl<O: Size, const W: usize> Size for Within<O, W> {
    #[inline(always)]
    fn len(self) -> usize {
        self.0.len()
    }

    #[inline(always)]
    fn room(self) -> usize {
        W
    }

    #[inline(always)]
    fn add_multiple<T: Domain>(self, engine: impl Engine<T>, x: &mut [T], factor: &T, y: &[T]) {
        engine.combine::<Fixed<W>>((None, x), (Some(factor), y));
    }
}

#[derive(Clone, Copy)]
pub struct Known<D>(pub PhantomData<D>);

impl<D: Dim> Size for Known<D> {
    const IS_HIDDEN: bool = D::LEN <= CLOSED_FORM_LIMIT;

    #[inline(always)]
    fn len(self) -> usize {
        D::LEN
    }
}

/// D, in the way that suits this target.
#[inline(always)]
pub fn size<D: Dim>() -> impl Size + use<D> {
    #[cfg(any(target_feature = "sse2", target_feature = "neon"))]
    return D::LEN;
    #[cfg(not(any(target_feature = "sse2", target_feature = "neon")))]
    return Known::<D>(PhantomData);
}
