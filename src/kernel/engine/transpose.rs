//! The transpose of a real matrix, by shuffles that stay within 16 bytes, which are the quick ones.

use num_traits::Zero;

use crate::kernel::{Len, View};
use crate::scalar::simd::{Narrow, Simd};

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
    let (a, group, strides) = (&a.data[top * C::ROOM..], Narrow::<S>::WIDTH, [C::ROOM, R::ROOM]);
    let (out, kept) =
        (&mut out[top..], if rows < S::WIDTH { rows + R::ROOM - R::LEN } else { rows });
    for tile in 0..C::LEN / group {
        turn(simd, a, out, strides, tile * group, [rows, group], [group, kept]);
    }
    if const { !C::LEN.is_multiple_of(Narrow::<S>::WIDTH) } {
        let left = C::LEN - C::LEN % group;
        turn(simd, a, out, strides, left, [rows, C::LEN % group], [C::ROOM - left, kept]);
    }
}

/// The same for sizes at run time, which must fill a tile. The last tiles overlap their neighbours.
#[inline(always)]
pub fn transpose_any<S: Simd>(
    simd: S,
    a: &[S::Float],
    [rows, columns]: [usize; 2],
    out: &mut [S::Float],
) {
    let (height, group) = (S::WIDTH, Narrow::<S>::WIDTH);
    for strip in 0..rows.div_ceil(height) {
        let top = (strip * height).min(rows - height);
        let (a, out) = (&a[top * columns..], &mut out[top..]);
        for tile in 0..columns.div_ceil(group) {
            let left = (tile * group).min(columns - group);
            turn(simd, a, out, [columns, rows], left, [height, group], [group, height]);
        }
    }
}

/// Transposes the tile of a strip that starts at the column `left`. With padding, the floats that
/// are `read` from a row and `written` to one can be more than it has.
#[inline(always)]
fn turn<S: Simd>(
    simd: S,
    a: &[S::Float],
    out: &mut [S::Float],
    strides: [usize; 2],
    left: usize,
    [rows, columns]: [usize; 2],
    [read, written]: [usize; 2],
) {
    let group = Narrow::<S>::WIDTH;
    let mut pieces = [simd.short(&[], 0); 8];
    for i in 0..rows {
        pieces[i] = simd.short(&a[i * strides[0] + left..], read);
    }
    // Each group of lanes holds a square of its own.
    let mut lines = [simd.splat(S::Float::zero()); 4];
    for i in 0..group {
        lines[i] = simd.join([pieces[i], pieces[group + i]]);
    }
    for _ in 0..group.ilog2() {
        let before = lines;
        for i in 0..group / 2 {
            lines[2 * i] = simd.zip_low(before[i], before[i + group / 2]);
            lines[2 * i + 1] = simd.zip_high(before[i], before[i + group / 2]);
        }
    }
    for j in 0..columns {
        // Or the optimiser would build each line again, a float at a time.
        S::store(simd.opaque(lines[j]), &mut out[(left + j) * strides[1]..], written);
    }
}
