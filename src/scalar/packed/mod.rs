//! A value whose memory is its components and nothing else, as one slice.
//!
//! A loop over slices vectorises, and one that zips chained iterators is many times slower.
//! `as_flattened` and `array::from_fn` would serve nested arrays without `unsafe`, but neither is
//! inlined until link time. Until then the optimiser knows no length, and does its work twice.

#![allow(unsafe_code)]

mod build;

use core::marker::PhantomData;
use core::{ptr, slice};

pub use self::build::array_in_place;
use super::Components;
use super::kind::is_float;

/// The token for a type M that is laid out as an array of its scalars, in some order.
#[derive(Debug)]
pub struct Packed<M> {
    len: usize,
    of: PhantomData<fn(M) -> M>,
}

impl<M: Components> Packed<M> {
    /// For a type of this crate that has `len` scalars and no other field of any size.
    pub(crate) const fn with_len(len: usize) -> Self {
        assert!(size_of::<M>() == len * size_of::<M::Scalar>());
        Self { len, of: PhantomData }
    }

    /// For a type that holds only values of M, `count` of them.
    pub(crate) const fn repeated<Whole: Components<Scalar = M::Scalar>>(
        count: usize,
    ) -> Option<Packed<Whole>> {
        match M::VECPARAM_PACKED {
            Some(part) => Some(Packed::with_len(count * part.len)),
            None => None,
        }
    }

    /// The scalars in a field of this type.
    pub(crate) const fn len_of<Whole>(_field: fn(&Whole) -> &M) -> usize {
        Self::OWN.len
    }

    /// The token of a type that is known to have one.
    pub(crate) const OWN: Self = M::VECPARAM_PACKED.expect("a type of this crate");

    /// The token, if M has one. A user's type of floats has one if its components fill it, and
    /// the optimiser works that out at compile time.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn of(value: &mut M) -> Option<Self>
    where
        M::Scalar: 'static,
    {
        if const { M::VECPARAM_PACKED.is_some() } || !is_float::<M::Scalar>() {
            return M::VECPARAM_PACKED;
        }
        // Mutable references never overlap. So if these fill one value, they leave no room for
        // another field or for a tag, and floats have no spare bit pattern that could be one.
        let start = ptr::from_mut(value).addr();
        let (len, is_inside) = value.components_mut().fold((0, true), |(len, is_inside), x| {
            (len + 1, is_inside & (ptr::from_mut(x).addr().wrapping_sub(start) < size_of::<M>()))
        });
        let is_full = len * size_of::<M::Scalar>() == size_of::<M>();
        (is_inside && is_full).then_some(Self { len, of: PhantomData })
    }

    #[inline(always)]
    pub(crate) const fn len(self) -> usize {
        self.len
    }

    #[inline(always)]
    pub(crate) fn entries(self, value: &M) -> &[M::Scalar] {
        // SAFETY: the token shows that M is laid out as `len` scalars.
        unsafe { slice::from_raw_parts(ptr::from_ref(value).cast(), self.len) }
    }

    #[inline(always)]
    pub(crate) fn entries_mut(self, value: &mut M) -> &mut [M::Scalar] {
        // SAFETY: the same.
        unsafe { slice::from_raw_parts_mut(ptr::from_mut(value).cast(), self.len) }
    }

    /// Where each component lies among the entries. The compiler may reorder a struct's fields.
    #[inline]
    pub(crate) fn places(self, value: &M) -> impl Iterator<Item = usize> {
        let start = ptr::from_ref(value).addr();
        value.components().map(move |x| (ptr::from_ref(x).addr() - start) / size_of_val(x))
    }
}

impl<M> Clone for Packed<M> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<M> Copy for Packed<M> {}
