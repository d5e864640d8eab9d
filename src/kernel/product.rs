//! The one matrix product, of which every other is made.

use super::block::{Block, Dim, Len, View};
use crate::Scalar;

/// Writes a·b to `out`, row by row.
///
/// Each entry is summed from the left over k, with no fused operations.
#[inline(always)]
pub fn multiply<T: Scalar, M: Len, K: Len, N: Len, const A: bool>(
    a: View<T, M, K, A>,
    b: View<T, K, N>,
    out: &mut [T],
) {
    #[cfg(any(target_arch = "x86_64", target_arch = "aarch64"))]
    if super::simd::multiply(a, b, out) {
        return;
    }
    for i in 0..M::LEN {
        let row = &mut out[i * N::LEN..][..N::LEN];
        for (j, x) in row.iter_mut().enumerate() {
            *x = a.at(i, 0).clone() * b.at(0, j).clone();
        }
        for k in 1..K::LEN {
            for (j, x) in row.iter_mut().enumerate() {
                *x = x.clone() + a.at(i, k).clone() * b.at(k, j).clone();
            }
        }
    }
}

/// Whether two products with N columns are quicker side by side than one after the other.
pub const fn prefers_twins<T, N: Len>() -> bool {
    let two_lanes =
        cfg!(any(target_arch = "x86_64", target_arch = "aarch64")) && !cfg!(target_feature = "avx");
    two_lanes && size_of::<T>() == 8 && matches!(N::LEN, 3 | 5 | 7)
}

/// Writes two products of the same shape.
#[inline(always)]
pub fn multiply_twins<T: Scalar, M: Len, K: Len, N: Len, const A: bool>(
    a: [View<T, M, K, A>; 2],
    b: [View<T, K, N>; 2],
    [first, second]: [&mut [T]; 2],
) {
    #[cfg(any(target_arch = "x86_64", target_arch = "aarch64"))]
    if const { prefers_twins::<T, N>() } {
        if super::simd::multiply_twins(a, b, [first, second]) {
            return;
        }
    }
    multiply(a[0], b[0], first);
    multiply(a[1], b[1], second);
}

/// a·b as a new block.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn product<T: Scalar, M: Dim, K: Len, N: Dim, const A: bool>(
    a: View<T, M, K, A>,
    b: View<T, K, N>,
) -> Block<T, M, N> {
    let mut out = Block::zero();
    multiply(a, b, out.flat_mut());
    out
}

/// aᵀ stored by rows, as the right factor of a product must be.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn transpose<T: Scalar, R: Dim, C: Dim>(a: View<T, R, C>) -> Block<T, C, R> {
    #[cfg(any(target_arch = "x86_64", target_arch = "aarch64"))]
    {
        let mut out = Block::zero();
        if super::simd::transpose(a, out.flat_mut()) {
            return out;
        }
    }
    Block::from_fn(|i, j| a.at(j, i).clone())
}

/// a·b where that is known to be symmetric, so that half of it can be copied.
#[inline(always)]
pub fn symmetric_product<T: Scalar, M: Dim, K: Len, const A: bool, const B: bool>(
    a: View<T, M, K, A>,
    b: View<T, K, M, B>,
) -> Block<T, M, M> {
    let mut out = Block::<T, M, M>::zero();
    for i in 0..M::LEN {
        for j in 0..=i {
            let term = |k| a.at(i, k).clone() * b.at(k, j).clone();
            let sum = (1..K::LEN).fold(term(0), |sum, k| sum + term(k));
            out.flat_mut()[j * M::LEN + i] = sum.clone();
            out.flat_mut()[i * M::LEN + j] = sum;
        }
    }
    out
}
