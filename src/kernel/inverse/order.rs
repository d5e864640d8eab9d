//! The size of a square block, and the room in which it is eliminated.
//!
//! On a desktop the size is a value, so that elimination is compiled once for each scalar. In
//! firmware it is a type, which proves every index to be in range, so no panic code is linked.

use core::hint::black_box;
use core::iter;

use num_traits::Zero;

use super::elimination::Pivot;
use super::scaling::Scale;
use crate::Domain;
use crate::kernel::{Block, Dim};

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

/// Up to W, in rows that are padded to W, which the optimiser handles as whole registers.
#[derive(Clone, Copy)]
pub struct UpTo<const W: usize>(pub usize);

impl<const W: usize> Order for UpTo<W> {
    #[inline(always)]
    fn len(self) -> usize {
        // Knowing a bound, the optimiser unrolls. That pays only for a few rows.
        if W <= 8 { self.0.min(W) } else { self.0 }
    }

    #[inline(always)]
    fn room(self) -> usize {
        W
    }
}

/// D, in the way that suits this target.
#[cfg(any(target_feature = "sse2", target_feature = "neon"))]
#[inline(always)]
pub fn order<D: Dim>() -> usize {
    D::LEN
}

#[cfg(not(any(target_feature = "sse2", target_feature = "neon")))]
#[inline(always)]
pub fn order<D: Dim>() -> impl Order {
    #[derive(Clone, Copy)]
    struct Known<D>(core::marker::PhantomData<D>);

    impl<D: Dim> Order for Known<D> {
        const IS_HIDDEN: bool = D::LEN <= super::CLOSED_FORM_LIMIT;

        #[inline(always)]
        fn len(self) -> usize {
            D::LEN
        }
    }
    Known::<D>(core::marker::PhantomData)
}

/// A working copy of a block, and lists with an item for each of its rows.
pub struct Workspace<'a, T: Domain> {
    pub matrix: &'a mut [T],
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
            let row = &a[i * len..][..len];
            // A copy of known length needs no call.
            match row.len() == room {
                true => matrix[i * room..][..room].clone_from_slice(row),
                false => matrix[i * room..][..len].clone_from_slice(row),
            }
        }
        let (pivots, scales) = (&mut self.pivots[..room], &mut self.scales[..room]);
        for k in 0..len {
            (pivots[k], scales[k]) = (Pivot::unmoved(k), Scale::START);
        }
        Workspace { matrix, pivots, scales, sizes: &mut self.sizes[..room] }
    }
}
