//! The size of a square block, and the room in which it is eliminated.
//!
//! On a desktop the size is a value, so that elimination is compiled once for each scalar. In
//! firmware it is a type, which proves every index to be in range, so no panic code is linked.

use core::hint::black_box;
use core::iter;
use core::marker::PhantomData;

use num_traits::Zero;

use super::elimination::Pivot;
use super::scaling::Scale;
use crate::Domain;
use crate::kernel::engine::combine_entries;
use crate::kernel::{Block, Dim, Engine, Fixed};

/// The number of rows and of columns.
pub trait Order: Copy {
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

impl Order for usize {
    #[inline(always)]
    fn len(self) -> usize {
        self
    }
}

/// A size in rows that are padded to W, which fill whole registers.
#[derive(Clone, Copy)]
pub struct Within<O, const W: usize>(pub O);

impl<O: Order, const W: usize> Order for Within<O, W> {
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

impl<D: Dim> Order for Known<D> {
    const IS_HIDDEN: bool = D::LEN <= super::CLOSED_FORM_LIMIT;

    #[inline(always)]
    fn len(self) -> usize {
        D::LEN
    }
}

/// D, in the way that suits this target.
#[inline(always)]
pub fn order<D: Dim>() -> impl Order + use<D> {
    #[cfg(any(target_feature = "sse2", target_feature = "neon"))]
    return D::LEN;
    #[cfg(not(any(target_feature = "sse2", target_feature = "neon")))]
    return Known::<D>(PhantomData);
}

/// A working copy of a block, and lists with an item for each of its rows.
pub struct Workspace<'a, T: Domain> {
    pub matrix: &'a mut [T],
    pub row: &'a mut [T],
    pub pivots: &'a mut [Pivot<T>],
    pub scales: &'a mut [Scale],
    pub sizes: &'a mut [T::Magnitude],
}

impl<T: Domain> Workspace<'_, T> {
    /// Calls `f` with a workspace on the stack that holds the D×D block `a`.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn with_copy<D: Dim, R>(a: &[T], f: impl FnOnce(Workspace<T>) -> R) -> R {
        Self::around(&mut Block::<T, D, D>::from_slice(a), f)
    }

    /// The same for any block of that size.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn around<D: Dim, R>(matrix: &mut Block<T, D, D>, f: impl FnOnce(Workspace<T>) -> R) -> R {
        f(Workspace {
            matrix: matrix.flat_mut(),
            row: Block::<T, D>::zero().flat_mut(),
            pivots: Block::<_, D>::from_fn(|k, _| Pivot::unmoved(k)).flat_mut(),
            scales: Block::<_, D>::from_fn(|_, _| Scale::START).flat_mut(),
            sizes: Block::<_, D>::from_fn(|_, _| Zero::zero()).flat_mut(),
        })
    }

    /// The part that `n` needs, holding a copy of the block `a`. Any padding must be zero already.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn load(&mut self, n: impl Order, a: &[T]) -> Workspace<'_, T> {
        let (len, room) = (n.len(), n.room());
        let matrix = &mut self.matrix[..room * room];
        for i in 0..len {
            copy(&mut matrix[i * room..][..len], &a[i * len..]);
        }
        let (pivots, scales) = (&mut self.pivots[..room], &mut self.scales[..room]);
        for k in 0..len {
            (pivots[k], scales[k]) = (Pivot::unmoved(k), Scale::START);
        }
        Workspace { matrix, row: self.row, pivots, scales, sizes: &mut self.sizes[..room] }
    }
}

#[expect(clippy::manual_memcpy, reason = "that is inlined too late to see a known length")]
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn copy<T: Clone>(out: &mut [T], row: &[T]) {
    let row = &row[..out.len()];
    for j in 0..out.len() {
        out[j] = row[j].clone();
    }
}
