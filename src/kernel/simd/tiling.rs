//! Cuts a matrix into tiles whose sizes are types, so that the work on each is straight-line code.

use crate::kernel::Len;

/// What whole tiles leave over.
struct Rest<Total, Tile>(Total, Tile);

impl<Total: Len, Tile: Len> Len for Rest<Total, Tile> {
    const LEN: usize = Total::LEN % Tile::LEN;
}

/// Something to do for each tile of a matrix.
pub trait Tiled {
    /// Whether to write the tiles out, which saves clearing the result and then copying it.
    const IS_SMALL: bool;

    /// The tile is R×C, and starts at (`top`, `left`).
    fn tile<R: Len, C: Len>(&mut self, top: usize, left: usize);

    /// Covers M×N with tiles of R×C, and smaller ones at the edges.
    #[inline(always)]
    fn cover<M: Len, N: Len, R: Len, C: Len>(&mut self) {
        if const { Self::IS_SMALL && N::LEN / C::LEN <= 8 } {
            unroll!(j < N::LEN / C::LEN => self.column::<M, R, C>(j * C::LEN));
        } else {
            for j in 0..N::LEN / C::LEN {
                self.column::<M, R, C>(j * C::LEN);
            }
        }
        if const { Rest::<N, C>::LEN > 0 } {
            self.column::<M, R, Rest<N, C>>(N::LEN - Rest::<N, C>::LEN);
        }
    }

    #[inline(always)]
    fn column<M: Len, R: Len, C: Len>(&mut self, left: usize) {
        if const { Self::IS_SMALL && M::LEN / R::LEN <= 8 } {
            unroll!(i < M::LEN / R::LEN => self.tile::<R, C>(i * R::LEN, left));
        } else {
            for i in 0..M::LEN / R::LEN {
                self.tile::<R, C>(i * R::LEN, left);
            }
        }
        if const { Rest::<M, R>::LEN > 0 } {
            self.tile::<Rest<M, R>, C>(M::LEN - Rest::<M, R>::LEN, left);
        }
    }
}
