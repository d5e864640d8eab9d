//! The one matrix product, of which every other is made.

use super::block::{Block, Dim, Len, View};
use crate::Scalar;

/// Writes a·b to `out`, row by row.
///
/// Each entry is summed from the left over k, with no fused operations.
#[inline(always)]
pub fn multiply<T: Scalar, M: Len, K: Len, N: Len, const A: bool, const B: bool>(
    a: View<T, M, K, A>,
    b: View<T, K, N, B>,
    out: &mut [T],
) {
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

/// a·b as a new block.
#[inline(always)]
pub fn product<T: Scalar, M: Dim, K: Len, N: Dim, const A: bool, const B: bool>(
    a: View<T, M, K, A>,
    b: View<T, K, N, B>,
) -> Block<T, M, N> {
    let mut out = Block::zero();
    multiply(a, b, out.flat_mut());
    out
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
