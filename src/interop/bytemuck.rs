//! The bytes of a value are those of its components, in the order of `Components`.

#![allow(unsafe_code)]

use bytemuck::{Pod, Zeroable};

macro_rules! plain_data {
    ([$($generics:tt)*] $M:ty) => {
        // SAFETY: down to `T`, the type is made only of arrays and of `repr(C)` or
        // `repr(transparent)` structs, and it puts no condition on the components.
        unsafe impl<T: Zeroable, $($generics)*> Zeroable for $M {}

        // SAFETY: as above. Every field has the alignment of `T`, so there is no padding.
        unsafe impl<T: Pod, $($generics)*> Pod for $M where Self: Copy {}
    };
}

for_each_array!(plain_data);
plain_data!([const W: usize] crate::Lanes<T, W>);

// SAFETY: a chain is a `repr(transparent)` array of its members, with no condition on them.
unsafe impl<M: Zeroable, const C: usize> Zeroable for crate::Chain<M, C> {}

// SAFETY: as above.
unsafe impl<M: Pod, const C: usize> Pod for crate::Chain<M, C> {}

// SAFETY: it holds one `u64`, and 0 stands for zero.
unsafe impl Zeroable for crate::Fp {}
