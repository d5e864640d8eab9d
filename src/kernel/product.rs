//! The one matrix product, of which every other is made.

use super::engine::{Engine, Job, dispatch};
use super::{Block, Dim, Len, Padded, Room, Times, View};
use crate::Scalar;

/// An engine's results as new blocks.
pub trait Products<T: Scalar>: Engine<T> {
    /// Writes a·b.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn write_product<M: Len, K: Len, N: Len, const A: bool>(
        self,
        a: View<T, M, K, A>,
        b: View<T, K, N>,
        out: &mut [T],
    ) {
        self.multiply::<M, K, N, A, false>(a, b, out);
    }

    /// Writes a·bᵀ: the dot products of rows.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn write_row_products<M: Len, K: Dim, N: Dim, const SYMMETRIC: bool>(
        self,
        a: View<T, M, K>,
        b: View<T, N, K>,
        out: &mut [T],
    ) {
        // Part of a register would be cut out for the transpose, and filled out again.
        let write: fn(_, _, _, _) = const {
            if !Self::IS_INLINED && N::ROOM < Self::WIDTH && !N::ROOM.is_power_of_two() {
                by_transpose::<T, M, K, N, Padded<N, 8>, SYMMETRIC>
            } else {
                by_transpose::<T, M, K, N, N, SYMMETRIC>
            }
        };
        write(self, a, b, out);
    }
}

/// Writes a·bᵀ, by way of a transpose with rows of length `Row`.
#[cfg_attr(not(debug_assertions), inline(always))]
fn by_transpose<T: Scalar, M: Len, K: Dim, N: Dim, Row: Dim, const SYMMETRIC: bool>(
    engine: impl Engine<T>,
    a: View<T, M, K>,
    b: View<T, N, K>,
    out: &mut [T],
) {
    let mut transpose = Block::<T, K, Row>::zero();
    engine.transpose(View::<T, Row, K>::new(b.data), transpose.flat_mut());
    engine.multiply::<M, K, N, false, SYMMETRIC>(a, transpose.view(), out);
}

impl<T: Scalar, E: Engine<T>> Products<T> for E {}

impl<T: Scalar, R: Dim, C: Dim> Block<T, R, C> {
    /// Adds `terms`, times the factor if there is one.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn add_scaled(&mut self, engine: impl Engine<T>, factor: Option<&T>, terms: &Self) {
        self.combine(engine, None, (factor, terms));
    }

    /// Replaces x by ax + by, leaving out a factor that is `None`.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn combine(&mut self, engine: impl Engine<T>, a: Option<&T>, (b, y): (Option<&T>, &Self)) {
        engine.combine::<Times<R, Room<C>>>((a, self.flat_mut()), (b, y.flat()));
    }
}

/// a·b, as a job of its own.
#[inline]
pub fn product<T: Scalar, M: Dim, K: Len, N: Dim, const A: bool>(
    a: View<T, M, K, A>,
    b: View<T, K, N>,
) -> Block<T, M, N> {
    dispatch(Product(a, b))
}

struct Product<'a, T, M, K, N, const A: bool>(View<'a, T, M, K, A>, View<'a, T, K, N>);

impl<T: Scalar, M: Dim, K: Len, N: Dim, const A: bool> Job<T> for Product<'_, T, M, K, N, A> {
    type Output = Block<T, M, N>;
    const WORK: usize = M::LEN * K::LEN * N::LEN;
    const ROW: usize = N::LEN;

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn run<E: Engine<T>>(self, engine: E, out: &mut Block<T, M, N>) {
        engine.write_product(self.0, self.1, out.flat_mut());
    }
}
