//! Making a value entry by entry, in memory that has not been cleared.

use core::mem::MaybeUninit;
use core::ops::Range;

use super::Packed;
use crate::scalar::kind::is_float;
use crate::scalar::simd::{HAS_SIMD, on_this_cpu};
use crate::{Components, Scalar};

impl<M: Components> Packed<M> {
    /// The value whose entry j of row i is `f(i, j)`. If `f` panics, the entries so far are leaked.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn from_fn(rows: usize, mut f: impl FnMut(usize, usize) -> M::Scalar) -> M {
        let mut value = MaybeUninit::<M>::uninit();
        let (first, columns) = (value.as_mut_ptr().cast::<M::Scalar>(), Self::OWN.len / rows);
        assert!(rows * columns == Self::OWN.len);
        for i in 0..rows {
            for j in 0..columns {
                // SAFETY: M is laid out as `len` scalars, and this is one of them.
                unsafe { first.add(i * columns + j).write(f(i, j)) };
            }
        }
        // SAFETY: every entry has been written.
        unsafe { value.assume_init() }
    }

    /// The value whose entry i is `f(i)`, in loops that are short enough to be unrolled at once.
    /// The optimiser then sees through it, and makes one pass of a whole sum.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn from_entries(f: impl Fn(usize) -> M::Scalar + Copy) -> M {
        let mut value = MaybeUninit::uninit();
        if const { HAS_SIMD && !cfg!(debug_assertions) && Self::OWN.len > 32 } {
            Self::fill(&mut value, 0..32, f);
            Self::fill(&mut value, 32..64, f);
            Self::fill(&mut value, 64..96, f);
            Self::fill(&mut value, 96..usize::MAX, f);
        } else {
            Self::fill(&mut value, 0..usize::MAX, f);
        }
        // SAFETY: the ranges cover every entry.
        unsafe { value.assume_init() }
    }

    /// The value whose entry i is `f(a, b, i)`, made by a call in the widest registers.
    #[inline]
    pub(crate) fn by_call<B>(a: &M, b: &B, f: impl Fn(&M, &B, usize) -> M::Scalar + Copy) -> M {
        let value = on_this_cpu(
            true,
            (a, b),
            MaybeUninit::uninit,
            #[inline(always)]
            move |_, (a, b), out| Self::fill(out, 0..usize::MAX, |i| f(a, b, i)),
            move |(a, b)| MaybeUninit::new(Self::from_fn(1, |_, i| f(a, b, i))),
        );
        // SAFETY: both ways write every entry.
        unsafe { value.assume_init() }
    }

    /// Writes those of these entries that M has.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn fill(out: &mut MaybeUninit<M>, range: Range<usize>, mut f: impl FnMut(usize) -> M::Scalar) {
        for i in range.start..range.end.min(Self::OWN.len) {
            // SAFETY: M is laid out as `len` scalars, and this is one of them.
            unsafe { out.as_mut_ptr().cast::<M::Scalar>().add(i).write(f(i)) };
        }
    }

    /// For floats this has no loop, which a build for size would keep.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn zero() -> M
    where
        M::Scalar: Scalar,
    {
        if const { !cfg!(debug_assertions) && Self::OWN.len > 0 } && is_float::<M::Scalar>() {
            // SAFETY: M is all floats, and a float whose bits are all clear is 0.
            return unsafe { MaybeUninit::zeroed().assume_init() };
        }
        Self::from_fn(1, |_, _| num_traits::zero())
    }
}

/// The array of `member(0)`, `member(1)` and so on, written where the caller wants it.
/// `array::from_fn` would copy it. After an error or a panic, the members so far are leaked.
#[inline]
pub fn array_in_place<M, E, const C: usize>(
    member: impl FnMut(usize) -> Result<M, E>,
) -> Result<[M; C], E> {
    #[inline(never)]
    fn fill<M, E, const C: usize>(
        out: &mut MaybeUninit<[M; C]>,
        mut member: impl FnMut(usize) -> Result<M, E>,
    ) -> Result<(), E> {
        for n in 0..C {
            // SAFETY: the array has C members.
            unsafe { out.as_mut_ptr().cast::<M>().add(n).write(member(n)?) };
        }
        Ok(())
    }
    let mut array = MaybeUninit::uninit();
    fill(&mut array, member)?;
    // SAFETY: `fill` has written every member.
    Ok(unsafe { array.assume_init() })
}
