//! Gauss–Jordan elimination with complete pivoting, for every kind of scalar.

use num_traits::{Float, Zero};

use super::block::{Block, Dim};
use crate::{Arithmetic, Domain};

/// What elimination found. Row k has its pivot in column `columns[k]`.
pub struct Pivots<D: Dim> {
    pub columns: Block<usize, D>,
    pub rank: usize,
    /// Whether the rows and columns were swapped an odd number of times.
    pub odd: bool,
}

/// Clears the pivot columns of the square matrix `a`, and does the same row operations on
/// `companion`, which is as large or else empty. Rows above a pivot are cleared only if `above`.
///
/// Cleared entries are not set to zero, and must not be read. Complete pivoting is what bounds the
/// error: partial pivoting can lose every digit on a well-conditioned matrix.
#[inline(always)]
pub fn eliminate<T: Domain, D: Dim>(
    a: &mut [T],
    companion: &mut [T],
    above: bool,
    pivots: &mut [T],
) -> Pivots<D> {
    let n = D::LEN;
    let mut found = Pivots::<D> { columns: Block::from_fn(|j, _| j), rank: 0, odd: false };
    let columns = found.columns.flat_mut();
    let mut previous = T::one();
    for k in 0..n {
        let (best, row, place) = largest_left::<T, D>(a, columns, k);
        // Complex division squares the pivot.
        if best * best < T::Magnitude::min_positive_value() {
            break;
        }
        columns.swap(k, place);
        found.odd ^= (row != k) ^ (place != k);
        swap_rows(a, n, k, row);
        swap_rows(companion, n, k, row);

        let pivot = a[k * n + columns[k]].clone();
        for i in (if above { 0 } else { k + 1 }..n).filter(|&i| i != k) {
            let entry = a[i * n + columns[k]].clone();
            if T::ARITHMETIC == Arithmetic::Integer {
                // Bareiss: every entry stays a minor, so the division is exact.
                update_row(a, n, i, k, |x, y| {
                    (x * pivot.clone() - entry.clone() * y) / previous.clone()
                });
            } else {
                let factor = entry / pivot.clone();
                update_row(a, n, i, k, |x, y| x - factor.clone() * y);
                update_row(companion, n, i, k, |x, y| x - factor.clone() * y);
            }
        }
        (pivots[k], previous, found.rank) = (pivot.clone(), pivot, k + 1);
    }
    found
}

/// The size of the largest entry in rows `k..` and `columns[k..]`, its row, and its place in
/// `columns`. Taking the maximum down every column first lets the search vectorise.
#[inline(always)]
fn largest_left<T: Domain, D: Dim>(
    a: &[T],
    columns: &[usize],
    k: usize,
) -> (T::Magnitude, usize, usize) {
    let (n, mut maxima) = (D::LEN, Block::<T::Magnitude, D>::zero());
    let rows = || a.chunks_exact(n).enumerate().skip(k);
    for (_, row) in rows() {
        for (maximum, x) in maxima.flat_mut().iter_mut().zip(row) {
            *maximum = if x.magnitude() > *maximum { x.magnitude() } else { *maximum };
        }
    }
    let (mut best, mut place, mut column) = (T::Magnitude::zero(), k, 0);
    for (j, &candidate) in columns.iter().enumerate().skip(k) {
        if maxima.flat()[candidate] > best {
            (best, place, column) = (maxima.flat()[candidate], j, candidate);
        }
    }
    let row = rows().find(|(_, row)| row[column].magnitude() == best).map_or(k, |(i, _)| i);
    (best, row, place)
}

#[inline(always)]
fn swap_rows<T>(matrix: &mut [T], n: usize, i: usize, j: usize) {
    if let Ok([a, b]) = matrix.get_disjoint_mut([i * n..i * n + n, j * n..j * n + n]) {
        a.swap_with_slice(b);
    }
}

#[inline(always)]
fn update_row<T: Clone>(matrix: &mut [T], n: usize, i: usize, k: usize, f: impl Fn(T, T) -> T) {
    if let Ok([row, pivot_row]) = matrix.get_disjoint_mut([i * n..i * n + n, k * n..k * n + n]) {
        for (x, y) in row.iter_mut().zip(pivot_row) {
            *x = f(x.clone(), y.clone());
        }
    }
}
