//! The SIMD product: each entry of the left factor multiplies a row of the right, and the sums of
//! a whole tile stay in registers.
//!
//! Sizes are values. Inlined for one shape they are constants, and the loops unroll.

use core::convert::identity;
use core::hint::black_box;
use core::ops::Range;

use num_traits::{Float, One, Zero};

use crate::kernel::Len;
use crate::scalar::kind::floats_in;
use crate::scalar::simd::{Grid, Simd};

/// The sizes of a product a·b, in entries.
#[derive(Clone, Copy, Debug)]
pub struct Sizes {
    pub rows: usize,
    pub terms: usize,
    /// The length of a row of b and of the result, with its padding.
    pub columns: usize,
    /// From one stored row of a to the next.
    pub stride: usize,
    /// Whether a is stored by columns.
    pub is_transposed: bool,
    /// Whether the result is known to be symmetric, so that about half of it can be copied.
    pub is_symmetric: bool,
}

impl Sizes {
    pub const fn of<M: Len, K: Len, N: Len>(is_transposed: bool, is_symmetric: bool) -> Self {
        let stride = if is_transposed { M::ROOM } else { K::ROOM };
        Self { rows: M::LEN, terms: K::LEN, columns: N::ROOM, stride, is_transposed, is_symmetric }
    }
}

/// How much of the result is summed at once.
pub trait Tile {
    type Entry;
    const FLOATS: usize = floats_in::<Self::Entry>();
    const ROWS: usize;
    const REGISTERS: usize;
    /// The floats in the last register. With this, the tile must span a whole row.
    const LAST: Option<usize> = None;
    /// Whether a row that is shorter than its register is moved with the start of the next row.
    /// That is quicker than moving part of a register, but keeps a block in memory.
    const OVERLAPS: bool = false;
    /// Whether to hide that the terms are a constant number, too many to unroll without spilling.
    const IS_ROLLED: bool = false;
    /// Whether the first term is taken out of the loop, where it needs no addition.
    const PEELS: bool = Self::IS_ROLLED;
}

const MOST_ROWS: usize = 8;
const MOST_REGISTERS: usize = 4;

/// Writes a·b, where `a` is stored by columns if A, and the rows of b are `pitch` entries apart. The
/// last tile in each direction overlaps its neighbour, and writes the same values there again.
#[inline(always)]
pub fn multiply<S: Simd, Z: Tile, const A: bool>(
    simd: S,
    sizes: &Sizes,
    a: &[S::Float],
    (b, pitch): (&[S::Float], usize),
    out: &mut [S::Float],
) {
    let (rows, terms) = (sizes.rows, sizes.terms);
    let (stride, width) = (sizes.stride * Z::FLOATS, sizes.columns * Z::FLOATS);
    // Knowing its bounds, the optimiser drops the checks, and any clearing of `out` before this.
    let last =
        if const { Z::IS_ROLLED } { black_box(terms - 1).max(1).min(terms - 1) } else { terms - 1 };
    let (span, mut top) = (Z::REGISTERS * S::WIDTH, 0);
    assert!(rows >= Z::ROWS && terms > 0 && (Z::LAST.is_some() || width >= S::WIDTH));
    let [down, along] = if A { [Z::FLOATS, stride] } else { [stride, Z::FLOATS] };
    let entries = Grid::new(a, [(rows, down), (terms, along)], Z::FLOATS);
    let pitch = pitch * Z::FLOATS;
    let lines = Grid::new(b, [(terms, pitch), (1, 0)], width);
    let reads_on = A && !Z::IS_ROLLED || Z::OVERLAPS || pitch > width;
    loop {
        let known = if sizes.is_symmetric { top * Z::FLOATS / span * span } else { 0 };
        let mut left = known;
        while left < width {
            // Not an array, whose contents would be known too late to keep a block in registers.
            let start = identity(
                #[inline(always)]
                |j: usize| match Z::LAST {
                    Some(count) => (j * S::WIDTH).min(width - count),
                    None => (left + j * S::WIDTH).min(width - S::WIDTH),
                },
            );
            // Unlike 0, −0 changes nothing that it is added to.
            let mut sums = [[simd.splat(S::Float::neg_zero()); MOST_REGISTERS]; MOST_ROWS];
            let mut add_term = identity(
                #[inline(always)]
                |k: usize| {
                    let row = lines.at(k, 0);
                    let mut right = [simd.splat(S::Float::zero()); MOST_REGISTERS];
                    for j in 0..Z::REGISTERS {
                        right[j] = match Z::LAST {
                            // Reading on into the next row is quicker than reading part of a register.
                            Some(_) if reads_on && b.len() >= k * pitch + span => {
                                simd.read(&b[k * pitch + start(j)..])
                            }
                            Some(count) if j + 1 == Z::REGISTERS => {
                                simd.load(&row[start(j)..], count)
                            }
                            _ => simd.read(&row[start(j)..]),
                        };
                    }
                    for i in 0..Z::ROWS {
                        let entry = entries.at(top + i, k);
                        for j in 0..Z::REGISTERS {
                            let term = times::<Z::Entry, S>(simd, entry, right[j], start(j));
                            sums[i][j] = simd.add(sums[i][j], term);
                        }
                    }
                },
            );
            if const { Z::PEELS } {
                add_term(0);
            }
            for k in usize::from(Z::PEELS)..last + 1 {
                add_term(k);
            }
            let mut band = &mut out[top * width..];
            for i in 0..Z::ROWS {
                if Z::OVERLAPS && (rows - top - i) * width >= S::WIDTH {
                    S::write(sums[i][0], band);
                    band = &mut band[width..];
                    continue;
                }
                let row;
                (row, band) = band.split_at_mut(width);
                for j in 0..Z::REGISTERS {
                    let out = &mut row[start(j)..];
                    match Z::LAST {
                        Some(count) if j + 1 == Z::REGISTERS => S::store(sums[i][j], out, count),
                        _ => S::write(sums[i][j], out),
                    }
                }
            }
            left += span;
        }
        if known > 0 {
            mirror(out, sizes.columns, top..top + Z::ROWS, known / Z::FLOATS, Z::FLOATS);
        }
        if top + Z::ROWS == rows {
            break;
        }
        top = (top + Z::ROWS).min(rows - Z::ROWS);
    }
}

/// Copies the first `columns` entries of some rows from the rows above them.
#[inline]
fn mirror<F: Copy>(
    out: &mut [F],
    stride: usize,
    rows: Range<usize>,
    columns: usize,
    floats: usize,
) {
    for i in rows {
        for j in 0..columns {
            for part in 0..floats {
                out[(i * stride + j) * floats + part] = out[(j * stride + i) * floats + part];
            }
        }
    }
}

/// An entry times the register that starts `start` floats into a row.
#[inline(always)]
pub fn times<T, S: Simd>(
    simd: S,
    entry: &[S::Float],
    register: S::Register,
    start: usize,
) -> S::Register {
    if const { floats_in::<T>() == 1 } {
        simd.mul(simd.splat(entry[0]), register)
    } else if const { floats_in::<T>() == 2 } {
        // (a + ib)z = az + b(iz), and iz is z with its parts swapped and one negated.
        let (one, lanes) = (S::Float::one(), S::lanes(&register));
        let signs = simd.gather(|lane| if lane % 2 == 0 { -one } else { one });
        let turned = simd.mul(signs, simd.gather(|lane| lanes[lane ^ 1]));
        simd.add(simd.mul(simd.splat(entry[0]), register), simd.mul(simd.splat(entry[1]), turned))
    } else {
        simd.mul(simd.read(&entry[start % floats_in::<T>()..]), register)
    }
}
