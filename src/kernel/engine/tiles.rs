//! The SIMD product: each entry of the left factor multiplies a row of the right, and the sums of
//! a whole tile stay in registers.
//!
//! Sizes are values. Inlined for one shape they are constants, and the loops unroll.

use core::hint::black_box;
use core::ops::Range;

use num_traits::{One, Zero};

use crate::kernel::{Len, View};
use crate::scalar::simd::{Packed, Simd, Vectorised};

/// The factors of a·b and where it goes, for entries of P floats.
pub struct Product<'a, F, const P: usize> {
    a: &'a [[F; P]],
    /// The entries from one stored row of `a` to the next.
    stride: usize,
    b: &'a [F],
    out: &'a mut [F],
    rows: usize,
    terms: usize,
    /// The floats in a row of `b` and of `out`.
    width: usize,
    is_symmetric: bool,
}

/// How much of the result is summed at once.
pub trait Tile {
    const ROWS: usize;
    const REGISTERS: usize;
    /// Whether a tile spans a row, which may then be shorter than its registers.
    const SPANS_ROW: bool = false;
    /// Whether to hide that the terms are a constant number, too many to unroll without spilling.
    const IS_ROLLED: bool = false;
}

const MOST_ROWS: usize = 8;
const MOST_REGISTERS: usize = 4;

type Sums<S> = [[<S as Simd>::Register; MOST_REGISTERS]; MOST_ROWS];

impl<'a, F: Vectorised, const P: usize> Product<'a, F, P> {
    #[inline(always)]
    pub fn new<T: 'static, M: Len, K: Len, N: Len, const A: bool>(
        packed: Packed<T, F, P>,
        (a, b): (View<'a, T, M, K, A>, View<'a, T, K, N>),
        out: &'a mut [T],
        is_symmetric: bool,
    ) -> Self {
        Self {
            a: packed.entries(a.data),
            stride: if A { M::ROOM } else { K::ROOM },
            b: packed.entries(b.data).as_flattened(),
            out: packed.entries_mut(&mut out[..M::LEN * N::ROOM]).as_flattened_mut(),
            rows: M::LEN,
            terms: K::LEN,
            width: N::ROOM * P,
            is_symmetric,
        }
    }

    /// Covers the result with tiles, where `a` is stored transposed if A. The last tile in each
    /// direction overlaps its neighbour, and writes the same values there again.
    #[inline(always)]
    pub fn cover<S: Simd<Float = F>, Z: Tile, const A: bool>(&mut self, simd: S) {
        let Self { mut a, stride, mut b, rows, mut terms, width, is_symmetric, .. } = *self;
        if Z::IS_ROLLED {
            (a, b, terms) = black_box((a, b, terms));
        }
        let (span, mut top) = (Z::REGISTERS * S::WIDTH, 0);
        assert!(rows >= Z::ROWS && terms > 0 && (Z::SPANS_ROW || width >= S::WIDTH));
        loop {
            let mut factors = Factors { a: [a; MOST_ROWS], b, stride, width, top };
            if !A {
                for i in 0..Z::ROWS {
                    factors.a[i] = &a[(top + i) * stride..][..terms];
                }
            }
            let band = &mut self.out[top * width..][..Z::ROWS * width];
            let known = if is_symmetric { top * P / span * span } else { 0 };
            let mut left = known;
            while left < width {
                tile::<S, Z, P, A>(simd, factors, terms, left, band);
                left += span;
            }
            if known > 0 {
                mirror::<F, P>(self.out, width / P, top..top + Z::ROWS, known / P);
            }
            if top + Z::ROWS == rows {
                break;
            }
            top = (top + Z::ROWS).min(rows - Z::ROWS);
        }
    }
}

/// Copies the first `columns` entries of some rows from the rows above them.
#[inline]
fn mirror<F: Copy, const P: usize>(
    out: &mut [F],
    stride: usize,
    rows: Range<usize>,
    columns: usize,
) {
    let entries = out.as_chunks_mut::<P>().0;
    for i in rows {
        for j in 0..columns {
            entries[i * stride + j] = entries[j * stride + i];
        }
    }
}

/// What is left of the factors of a band of rows. Slices cut beforehand need fewer bounds checks.
#[derive(Clone, Copy)]
struct Factors<'a, F, const P: usize> {
    /// Each row, or if it is stored transposed, all of it in the first.
    a: [&'a [[F; P]]; MOST_ROWS],
    b: &'a [F],
    stride: usize,
    width: usize,
    top: usize,
}

/// Where each register of a tile starts in a row, and how many floats it has.
type Columns = [(usize, usize); MOST_REGISTERS];

#[inline(always)]
fn tile<S: Simd, Z: Tile, const P: usize, const A: bool>(
    simd: S,
    mut factors: Factors<S::Float, P>,
    terms: usize,
    left: usize,
    mut band: &mut [S::Float],
) {
    let (mut columns, width) = ([(0, 0); MOST_REGISTERS], factors.width);
    for j in 0..Z::REGISTERS {
        columns[j] = match j * S::WIDTH {
            start if Z::SPANS_ROW => (start, S::WIDTH.min(width - start)),
            start => ((left + start).min(width - S::WIDTH), S::WIDTH),
        };
    }
    let mut sums: Sums<S> = [[simd.splat(S::Float::zero()); MOST_REGISTERS]; MOST_ROWS];
    factors.add_term::<S, Z, A, true>(simd, &mut sums, &columns, 0);
    for k in 1..terms {
        factors.add_term::<S, Z, A, false>(simd, &mut sums, &columns, k);
    }
    for i in 0..Z::ROWS {
        let row;
        (row, band) = band.split_at_mut(width);
        for j in 0..Z::REGISTERS {
            S::store(sums[i][j], &mut row[columns[j].0..], columns[j].1);
        }
    }
}

impl<F: Vectorised, const P: usize> Factors<'_, F, P> {
    /// Adds term k to each sum. The first replaces it, since 0 + x is not always x.
    #[inline(always)]
    fn add_term<S: Simd<Float = F>, Z: Tile, const A: bool, const FIRST: bool>(
        &mut self,
        simd: S,
        sums: &mut Sums<S>,
        columns: &Columns,
        k: usize,
    ) {
        let (row, mut column): (_, &[_]);
        ((row, self.b), column) = (self.b.split_at(self.width), &[]);
        if A {
            (column, self.a[0]) = self.a[0].split_at(self.stride);
            column = &column[self.top..][..Z::ROWS];
        }
        let mut right = [simd.splat(F::zero()); MOST_REGISTERS];
        for j in 0..Z::REGISTERS {
            right[j] = simd.load(&row[columns[j].0..], columns[j].1);
        }
        for i in 0..Z::ROWS {
            let entry = if A { &column[i] } else { &self.a[i][k] };
            for j in 0..Z::REGISTERS {
                let term = times(simd, entry, right[j], columns[j].0);
                sums[i][j] = if FIRST { term } else { simd.add(sums[i][j], term) };
            }
        }
    }
}

/// An entry times the register that starts `start` floats into a row.
#[inline(always)]
pub fn times<S: Simd, const P: usize>(
    simd: S,
    entry: &[S::Float; P],
    register: S::Register,
    start: usize,
) -> S::Register {
    if const { P == 1 } {
        simd.mul(simd.splat(entry[0]), register)
    } else if const { P == 2 } {
        // (a + ib)z = az + b(iz), and iz is z with its parts swapped and one negated.
        let (one, lanes) = (S::Float::one(), S::lanes(&register));
        let signs = simd.gather(|lane| if lane % 2 == 0 { -one } else { one });
        let turned = simd.mul(signs, simd.gather(|lane| lanes[lane ^ 1]));
        simd.add(
            simd.mul(simd.splat(entry[0]), register),
            simd.mul(simd.splat(entry[P - 1]), turned),
        )
    } else {
        simd.mul(simd.read(&entry[start % P..]), register)
    }
}
