//! A block's nested arrays as one run of entries.
//!
//! `as_flattened` and `array::from_fn` would do this without `unsafe`, but neither is inlined until
//! link time. Until then the optimiser knows no length, so it does most of its work twice.

#![allow(unsafe_code)]

use core::mem::MaybeUninit;
use core::{ptr, slice};

use super::{Block, Dim};
use crate::Scalar;
use crate::scalar::kind::is_float;

impl<T, R: Dim, C: Dim> Block<T, R, C> {
    const COUNT: usize = {
        let count = R::ROOM * C::ROOM;
        assert!(size_of::<Self>() == count * size_of::<T>());
        count
    };

    /// If `f` panics, the entries so far are leaked.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn from_fn(mut f: impl FnMut(usize, usize) -> T) -> Self {
        let mut block = MaybeUninit::<Self>::uninit();
        let (first, columns) = (block.as_mut_ptr().cast::<T>(), Self::COUNT / R::ROOM);
        for i in 0..R::ROOM {
            for j in 0..columns {
                // SAFETY: a block is nested arrays of `COUNT` entries, and this is one of them.
                unsafe { first.add(i * columns + j).write(f(i, j)) };
            }
        }
        // SAFETY: every entry has been written.
        unsafe { block.assume_init() }
    }

    #[inline(always)]
    pub fn flat(&self) -> &[T] {
        // SAFETY: a block is nested arrays of `COUNT` entries.
        unsafe { slice::from_raw_parts(ptr::from_ref(self).cast(), Self::COUNT) }
    }

    #[inline(always)]
    pub fn flat_mut(&mut self) -> &mut [T] {
        // SAFETY: the same.
        unsafe { slice::from_raw_parts_mut(ptr::from_mut(self).cast(), Self::COUNT) }
    }
}

impl<T: Scalar, R: Dim, C: Dim> Block<T, R, C> {
    /// For floats this has no loop, which a build for size would keep.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn zero() -> Self {
        if const { !cfg!(debug_assertions) } && is_float::<T>() {
            // SAFETY: a float whose bits are all clear is 0.
            return unsafe { MaybeUninit::zeroed().assume_init() };
        }
        Self::from_fn(|_, _| T::zero())
    }
}
