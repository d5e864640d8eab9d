//! The transpose of a real matrix, by shuffles that stay within 16 bytes, which are the quick ones.

use num_traits::Zero;

use crate::kernel::{Len, View};
use crate::scalar::simd::Simd;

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

/// The floats in 16 bytes.
const fn group<S: Simd>() -> usize {
    16 / size_of::<S::Float>()
}

#[inline(always)]
fn along<S: Simd, R: Len, C: Len>(
    simd: S,
    a: View<S::Float, R, C>,
    out: &mut [S::Float],
    top: usize,
    rows: usize,
) {
    let group = const { group::<S>() };
    for tile in 0..C::LEN / group {
        turn(simd, a, out, (top, rows), (tile * group, group));
    }
    if const { !C::LEN.is_multiple_of(self::group::<S>()) } {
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
    let group = const { group::<S>() };
    // Each group of lanes holds a square of its own.
    let mut lines = [simd.splat(S::Float::zero()); 4];
    for i in 0..group {
        lines[i] = simd.gather(
            #[inline(always)]
            |lane| match (lane / group * group + i, lane % group) {
                (i, j) if i < rows && left + j < C::ROOM => *a.at(top + i, left + j),
                _ => S::Float::zero(),
            },
        );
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
