//! The room in which a block is eliminated.

use num_traits::Zero;

use super::elimination::Pivot;
use super::scaling::Scale;
use super::size::Size;
use crate::Domain;
use crate::kernel::{Block, Dim};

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
    pub fn load(&mut self, n: impl Size, a: &[T]) -> Workspace<'_, T> {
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
