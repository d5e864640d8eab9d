//! Row-major blocks, owned and borrowed.

use core::fmt::{self, Debug};
use core::hash::{Hash, Hasher};
use core::marker::PhantomData;

use super::dim::{Dim, Fixed, Len, Times};
use crate::scalar::Packed;
use crate::{Components, Ring, Scalar};

/// An R×C matrix, or with one column a list.
#[repr(transparent)]
pub struct Block<T, R: Dim, C: Dim = Fixed<1>>(pub R::Array<C::Array<T>>);

impl<T, R: Dim, C: Dim> Block<T, R, C> {
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn from_fn(f: impl FnMut(usize, usize) -> T) -> Self {
        Packed::from_fn(R::ROOM, f)
    }

    #[inline(always)]
    pub fn flat(&self) -> &[T] {
        Packed::OWN.entries(self)
    }

    #[inline(always)]
    pub fn flat_mut(&mut self) -> &mut [T] {
        Packed::OWN.entries_mut(self)
    }

    #[inline]
    pub fn view(&self) -> View<'_, T, R, C> {
        View::new(self.flat())
    }
}

impl<T: Scalar, R: Dim, C: Dim> Block<T, R, C> {
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn zero() -> Self {
        Packed::zero()
    }

    /// The first R×C entries.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn from_slice(entries: &[T]) -> Self {
        let mut block = Self::zero();
        // Not `clone_from_slice`, which would link `memcpy` into firmware.
        let out = block.flat_mut();
        each_entry!(i in R::LEN * C::LEN, T => out[i] = entries[i].clone());
        block
    }

    /// The entries of a view of the same size, however either is stored.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn from_view<P: Len, Q: Len, const A: bool>(view: View<T, P, Q, A>) -> Self {
        let mut block = Self::zero();
        for i in 0..R::LEN {
            for j in 0..C::LEN {
                block.flat_mut()[i * C::ROOM + j] = view.at(i, j).clone();
            }
        }
        block
    }

    #[inline]
    pub fn transpose(&self) -> Block<T, C, R> {
        Block::from_view(self.view().t())
    }

    /// The same entries in the same order.
    #[inline]
    pub fn reshape<P: Dim, Q: Dim>(&self) -> Block<T, P, Q> {
        Block::from_slice(self.flat())
    }
}

impl<T: Ring, R: Dim> Block<T, R, R> {
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn identity() -> Self {
        Self::from_fn(|i, j| if i == j { T::one() } else { T::zero() })
    }
}

impl<T, R: Dim, C: Dim> Components for Block<T, R, C> {
    type Scalar = T;
    type With<U> = Block<U, R, C>;
    const VECPARAM_PACKED: Option<Packed<Self>> = Some(Packed::with_len(R::ROOM * C::ROOM));

    #[inline]
    fn from_components(mut next: impl FnMut() -> T) -> Self {
        Self::from_fn(|_, _| next())
    }

    #[inline]
    fn components(&self) -> impl Iterator<Item = &T> {
        self.flat().iter()
    }

    #[inline]
    fn components_mut(&mut self) -> impl Iterator<Item = &mut T> {
        self.flat_mut().iter_mut()
    }
}

impl<T: Clone, R: Dim, C: Dim> Clone for Block<T, R, C> {
    #[inline]
    fn clone(&self) -> Self {
        Self(Times::<R, C>::knowing_clone::<T, _>(&self.0))
    }
}

impl<T: Copy, R: Dim, C: Dim> Copy for Block<T, R, C> where R::Array<C::Array<T>>: Copy {}

impl<T: PartialEq, R: Dim, C: Dim> PartialEq for Block<T, R, C> {
    fn eq(&self, other: &Self) -> bool {
        self.flat() == other.flat()
    }
}

impl<T: Eq, R: Dim, C: Dim> Eq for Block<T, R, C> {}

impl<T: Hash, R: Dim, C: Dim> Hash for Block<T, R, C> {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.flat().hash(state);
    }
}

impl<T: Debug, R: Dim, C: Dim> Debug for Block<T, R, C> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_list().entries(self.flat().chunks(C::LEN)).finish()
    }
}

/// Rows i and j of a matrix with n columns, unless they are the same.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn two_rows<T>(a: &mut [T], n: usize, i: usize, j: usize) -> Option<[&mut [T]; 2]> {
    a.get_disjoint_mut([i * n..i * n + n, j * n..j * n + n]).ok()
}

/// A working copy in which no register straddles two cache lines.
#[cfg_attr(target_feature = "sse2", repr(align(32)))]
pub struct Aligned<X>(pub X);

/// A borrowed R×C matrix, stored by rows or, if `TRANSPOSED`, by columns.
#[derive(Debug)]
pub struct View<'a, T, R, C, const TRANSPOSED: bool = false> {
    pub data: &'a [T],
    shape: PhantomData<(R, C)>,
}

impl<'a, T, R: Len, C: Len, const TRANSPOSED: bool> View<'a, T, R, C, TRANSPOSED> {
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn new(data: &'a [T]) -> Self {
        Self {
            data: &data[..if TRANSPOSED { C::LEN * R::ROOM } else { R::LEN * C::ROOM }],
            shape: PhantomData,
        }
    }

    #[inline]
    pub const fn index(row: usize, col: usize) -> usize {
        if TRANSPOSED { col * R::ROOM + row } else { row * C::ROOM + col }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn at(self, row: usize, col: usize) -> &'a T {
        &self.data[Self::index(row, col)]
    }
}

impl<'a, T, R: Len, C: Len> View<'a, T, R, C> {
    /// From one row to the next.
    #[inline(always)]
    pub const fn pitch(self) -> usize {
        C::ROOM
    }

    #[inline]
    pub fn t(self) -> View<'a, T, C, R, true> {
        View::new(self.data)
    }
}

impl<T, R, C, const TRANSPOSED: bool> Clone for View<'_, T, R, C, TRANSPOSED> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<T, R, C, const TRANSPOSED: bool> Copy for View<'_, T, R, C, TRANSPOSED> {}
