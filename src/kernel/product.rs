//! The one matrix product, of which every other is made.

use super::exact::{self, Operand};
use super::simd;
use super::{Block, Dim, Len, View};
use crate::Scalar;

/// Writes a·b to `out`, row by row.
#[inline(always)]
pub fn multiply<T: Scalar, M: Len, K: Len, N: Len, const A: bool>(
    a: View<T, M, K, A>,
    b: View<T, K, N>,
    out: &mut [T],
) {
    if !simd::multiply(a, b, out) {
        plain(a, b, out);
    }
}

/// The reference: each entry is summed from the left over k, with no fused operations.
#[inline(always)]
fn plain<T: Scalar, M: Len, K: Len, N: Len, const A: bool, const B: bool>(
    a: View<T, M, K, A>,
    b: View<T, K, N, B>,
    out: &mut [T],
) {
    if const { exact::may_multiply::<T>() }
        && exact::multiply(Operand::new(a), Operand::new(b), out)
    {
        return;
    }
    for i in 0..M::LEN {
        for j in 0..N::LEN {
            out[i * N::LEN + j] = entry(a, b, i, j);
        }
    }
}

#[inline(always)]
fn entry<T: Scalar, M: Len, K: Len, N: Len, const A: bool, const B: bool>(
    a: View<T, M, K, A>,
    b: View<T, K, N, B>,
    i: usize,
    j: usize,
) -> T {
    let term = |k| a.at(i, k).clone() * b.at(k, j).clone();
    let mut sum = term(0);
    if const { K::LEN <= 4 } {
        // Builds optimised for size would keep the loop, which costs more than its terms.
        unroll!(k < K::LEN => sum = sum + term(k); 1 2 3);
    } else {
        for k in 1..K::LEN {
            sum = sum + term(k);
        }
    }
    sum
}

/// Writes two products of the same shape, side by side if that is quicker.
#[inline(always)]
pub fn multiply_twins<T: Scalar, M: Len, K: Len, N: Len, const A: bool>(
    a: [View<T, M, K, A>; 2],
    b: [View<T, K, N>; 2],
    [first, second]: [&mut [T]; 2],
) {
    if !simd::multiply_twins(a, b, [first, second]) {
        multiply(a[0], b[0], first);
        multiply(a[1], b[1], second);
    }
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

/// a·bᵀ. SIMD needs bᵀ stored by rows first, where the plain loop reads it in place.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn product_transposed<T: Scalar, M: Dim, K: Dim, N: Dim>(
    a: View<T, M, K>,
    b: View<T, N, K>,
) -> Block<T, M, N> {
    if simd::handles::<T>() {
        return product(a, transpose(b).view());
    }
    let mut out = Block::zero();
    plain(a, b.t(), out.flat_mut());
    out
}

/// aᵀ, stored by rows.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn transpose<T: Scalar, R: Dim, C: Dim>(a: View<T, R, C>) -> Block<T, C, R> {
    let mut out = Block::zero();
    if !simd::transpose(a, out.flat_mut()) {
        for i in 0..C::LEN {
            for j in 0..R::LEN {
                out.flat_mut()[i * R::LEN + j] = a.at(j, i).clone();
            }
        }
    }
    out
}

/// aᵀa. Without SIMD it pays to compute half, and copy the rest.
#[inline(always)]
pub fn own_gram<T: Scalar, K: Len, N: Dim>(a: View<T, K, N>) -> Block<T, N, N> {
    if simd::handles::<T>() { product(a.t(), a) } else { symmetric_product(a.t(), a) }
}

/// aaᵀ, likewise.
#[inline(always)]
pub fn own_row_gram<T: Scalar, M: Dim, K: Dim>(a: View<T, M, K>) -> Block<T, M, M> {
    if simd::handles::<T>() { product_transposed(a, a) } else { symmetric_product(a, a.t()) }
}

#[inline(always)]
fn symmetric_product<T: Scalar, M: Dim, K: Len, const A: bool, const B: bool>(
    a: View<T, M, K, A>,
    b: View<T, K, M, B>,
) -> Block<T, M, M> {
    let mut out = Block::<T, M, M>::zero();
    if const { exact::may_triple::<T>() }
        && exact::multiply(Operand::new(a), Operand::new(b), out.flat_mut())
    {
        return out;
    }
    for i in 0..M::LEN {
        for j in 0..i + 1 {
            let sum = entry(a, b, i, j);
            out.flat_mut()[j * M::LEN + i] = sum.clone();
            out.flat_mut()[i * M::LEN + j] = sum;
        }
    }
    out
}
