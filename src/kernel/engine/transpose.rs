//! The transpose of a real matrix, by shuffles that stay within 16 bytes, which are the quick ones.

use num_traits::Zero;

use crate::kernel::{Len, View};
use crate::scalar::simd::{Narrow, Simd, Vectorised, short};

/// Writes aᵀ, in strips of as many rows as a register has lanes.
#[inline(always)]
pub fn transpose<S: Simd, R: Len, C: Len>(simd: S, a: View<S::Float, R, C>, out: &mut [S::Float]) {
    for strip in 0..R::LEN / S::WIDTH {
        along(simd, a, out, strip * S::WIDTH, S::WIDTH);
    }
    if const { !R::LEN.is_multiple_of(S::WIDTH) } {
        along(simd, a, out, R::LEN - R::LEN % S::WIDTH, R::LEN % S::WIDTH);
    }
}

#[inline(always)]
fn along<S: Simd, R: Len, C: Len>(
    simd: S,
    a: View<S::Float, R, C>,
    out: &mut [S::Float],
    top: usize,
    rows: usize,
) {
    let group = Narrow::<S>::WIDTH;
    for tile in 0..C::LEN / group {
        turn(simd, a, out, (top, rows), (tile * group, group));
    }
    if const { !C::LEN.is_multiple_of(Narrow::<S>::WIDTH) } {
        turn(simd, a, out, (top, rows), (C::LEN - C::LEN % group, C::LEN % group));
    }
}

/// Transposes the tile with these first rows and columns, and these counts of them.
#[inline(always)]
fn turn<S: Simd, R: Len, C: Len>(
    simd: S,
    a: View<S::Float, R, C>,
    out: &mut [S::Float],
    (top, rows): (usize, usize),
    (left, columns): (usize, usize),
) {
    let group = Narrow::<S>::WIDTH;
    // Each group of lanes holds a square of its own.
    let mut lines = [simd.splat(S::Float::zero()); 4];
    for i in 0..group {
        lines[i] = simd.join([piece(a, top + i, left), piece(a, top + group + i, left)]);
    }
    for _ in 0..group.ilog2() {
        let before = lines;
        for i in 0..group / 2 {
            lines[2 * i] = simd.zip_low(before[i], before[i + group / 2]);
            lines[2 * i + 1] = simd.zip_high(before[i], before[i + group / 2]);
        }
    }
    let count = if rows < S::WIDTH { rows + R::ROOM - R::LEN } else { rows };
    for j in 0..columns {
        S::store(lines[j], &mut out[(left + j) * R::ROOM + top..], count);
    }
}

/// The entries of a row from `left` on, or zeros below the last row.
#[inline(always)]
fn piece<F: Vectorised, R: Len, C: Len>(
    a: View<F, R, C>,
    row: usize,
    left: usize,
) -> <F::NarrowToken as Simd>::Register {
    if row < R::LEN {
        short(&a.data[row * C::ROOM + left..], C::ROOM - left)
    } else {
        short::<F>(&[], 0)
    }
}
