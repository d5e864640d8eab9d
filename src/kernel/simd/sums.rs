//! The SIMD product: each entry of the left factor is broadcast along a row of the right, and the
//! sums of a whole tile stay in registers.

use core::ops::{Add, Mul};

use super::tiling::Tiled;
use crate::kernel::Len;

/// A way of putting the factors of an M×K by K×N product in registers.
pub trait Packing {
    type Register: Copy + Default + Add<Output = Self::Register> + Mul<Output = Self::Register>;

    /// M, K and N.
    const SIZES: [usize; 3];
    /// The columns of the result that a register holds.
    const COLUMNS: usize;

    fn left(&self, row: usize, k: usize) -> Self::Register;
    /// At most `count` entries, from `col` on.
    fn right(&self, k: usize, col: usize, count: usize) -> Self::Register;
    fn store(&mut self, sum: Self::Register, row: usize, col: usize, count: usize);
}

#[inline(always)]
pub fn multiply<P: Packing>(packing: P) {
    Sums(packing).cover::<Size<P, 0>, Size<P, 2>, Height<P>, Width<P>>();
}

struct Size<P, const WHICH: usize>(P);

impl<P: Packing, const WHICH: usize> Len for Size<P, WHICH> {
    const LEN: usize = P::SIZES[WHICH];
}

/// The columns of a tile: up to four registers, with a row's registers shared out evenly.
struct Width<P>(P);

impl<P: Packing> Len for Width<P> {
    const LEN: usize = {
        let registers = P::SIZES[2].div_ceil(P::COLUMNS);
        P::COLUMNS * registers.div_ceil(registers.div_ceil(4))
    };
}

/// The rows of a tile, so that its sums and one row of the right factor fit in 16 registers.
struct Height<P>(P);

impl<P: Packing> Len for Height<P> {
    const LEN: usize = [8, 4, 3, 2][Width::<P>::LEN / P::COLUMNS - 1];
}

struct Sums<P>(P);

/// Repeats `$body` for each register along a tile of `C` columns.
macro_rules! each_register {
    ($j:ident => $body:expr) => {
        unroll!($j < C::LEN.div_ceil(P::COLUMNS) => $body; 0 1 2 3)
    };
}

impl<P: Packing> Sums<P> {
    /// Adds term k to each sum of an R×C tile. The first term replaces it, as in the plain loop.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn add_terms<R: Len, C: Len, const FIRST: bool>(
        &self,
        sums: &mut [[P::Register; 4]; 8],
        (top, left): (usize, usize),
        k: usize,
    ) {
        let mut row = [P::Register::default(); 4];
        each_register!(j => {
            row[j] = self.0.right(k, left + j * P::COLUMNS, C::LEN - j * P::COLUMNS);
        });
        unroll!(i < R::LEN => {
            let entry = self.0.left(top + i, k);
            each_register!(j => {
                sums[i][j] = if FIRST { entry * row[j] } else { sums[i][j] + entry * row[j] };
            });
        });
    }
}

impl<P: Packing> Tiled for Sums<P> {
    const IS_SMALL: bool = P::SIZES[0] * P::SIZES[1] * P::SIZES[2].div_ceil(P::COLUMNS) <= 128;

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn tile<R: Len, C: Len>(&mut self, top: usize, left: usize) {
        let mut sums = [[P::Register::default(); 4]; 8];
        self.add_terms::<R, C, true>(&mut sums, (top, left), 0);
        if const { Self::IS_SMALL && P::SIZES[1] <= 9 } {
            unroll!(k < P::SIZES[1] - 1 => {
                self.add_terms::<R, C, false>(&mut sums, (top, left), k + 1);
            });
        } else {
            for k in 1..P::SIZES[1] {
                self.add_terms::<R, C, false>(&mut sums, (top, left), k);
            }
        }
        unroll!(i < R::LEN => each_register!(j => {
            self.0.store(sums[i][j], top + i, left + j * P::COLUMNS, C::LEN - j * P::COLUMNS);
        }));
    }
}
