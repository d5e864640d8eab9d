//! Three ways to fill the lanes of a register with entries of a product.
//!
//! No store reaches past its row, and only `Twin` loads past one. Overlapping accesses would be
//! fewer, but they keep the optimiser from holding a small block in registers.

use super::register::Register;
use super::sums::Packing;
use crate::kernel::{Len, View};

/// The factors of a·b, and where it goes.
pub struct Product<'a, F, M, K, N, const A: bool> {
    a: View<'a, F, M, K, A>,
    b: View<'a, F, K, N>,
    out: &'a mut [F],
}

impl<'a, F, M: Len, K: Len, N: Len, const A: bool> Product<'a, F, M, K, N, A> {
    /// Cuts each slice to its length, after which no index needs a check.
    #[inline(always)]
    pub fn new(a: &'a [F], b: &'a [F], out: &'a mut [F]) -> Self {
        Self { a: View::new(a), b: View::new(b), out: &mut out[..M::LEN * N::LEN] }
    }
}

/// W neighbours along a row: the general case.
pub struct Along<'a, V: Register<W>, const W: usize, M, K, N, const A: bool>(
    pub Product<'a, V::Float, M, K, N, A>,
);

impl<V: Register<W>, const W: usize, M: Len, K: Len, N: Len, const A: bool> Packing
    for Along<'_, V, W, M, K, N, A>
{
    type Register = V;
    const SIZES: [usize; 3] = [M::LEN, K::LEN, N::LEN];
    const COLUMNS: usize = W;

    #[inline(always)]
    fn left(&self, row: usize, k: usize) -> V {
        V::splat(*self.0.a.at(row, k))
    }

    #[inline(always)]
    fn right(&self, k: usize, col: usize, count: usize) -> V {
        V::load(&self.0.b.data[k * N::LEN + col..], count)
    }

    #[inline(always)]
    fn store(&mut self, sum: V, row: usize, col: usize, count: usize) {
        sum.store(&mut self.0.out[row * N::LEN + col..], count);
    }
}

/// Two whole rows, for W = 2N and even M. The rows of `a`, as it is stored, must have N entries.
pub struct Stacked<'a, V: Register<W>, const W: usize, M, K, N, const A: bool>(
    pub Product<'a, V::Float, M, K, N, A>,
);

impl<V: Register<W>, const W: usize, M: Len, K: Len, N: Len, const A: bool> Packing
    for Stacked<'_, V, W, M, K, N, A>
{
    type Register = V;
    const SIZES: [usize; 3] = [M::LEN / 2, K::LEN, N::LEN];
    const COLUMNS: usize = N::LEN;

    #[inline(always)]
    fn left(&self, pair: usize, k: usize) -> V {
        if A {
            V::load_halves([&self.0.a.data[k * N::LEN..]; 2], N::LEN)
                .splat_halves([2 * pair, 2 * pair + 1])
        } else {
            V::load(&self.0.a.data[pair * W..], W).splat_halves([k, k])
        }
    }

    #[inline(always)]
    fn right(&self, k: usize, _: usize, _: usize) -> V {
        V::load_halves([&self.0.b.data[k * N::LEN..]; 2], N::LEN)
    }

    #[inline(always)]
    fn store(&mut self, sum: V, pair: usize, _: usize, _: usize) {
        sum.store(&mut self.0.out[pair * W..], W);
    }
}

/// Two products, one in each half of the register. With more than two lanes, a half must hold a
/// whole row of `a` as it is stored.
pub struct Twin<'a, V: Register<W>, const W: usize, M, K, N, const A: bool>(
    pub [Product<'a, V::Float, M, K, N, A>; 2],
);

impl<V: Register<W>, const W: usize, M: Len, K: Len, N: Len, const A: bool> Packing
    for Twin<'_, V, W, M, K, N, A>
{
    type Register = V;
    const SIZES: [usize; 3] = [M::LEN, K::LEN, N::LEN];
    const COLUMNS: usize = W / 2;

    #[inline(always)]
    fn left(&self, row: usize, k: usize) -> V {
        let ([first, second], index) = (&self.0, View::<V::Float, M, K, A>::index(row, k));
        // The run of entries that holds the one wanted: its row, or at the end the last that fit.
        let lane = if W == 2 {
            0
        } else if A {
            row
        } else {
            k
        };
        let start = (index - lane).min(M::LEN * K::LEN - W / 2);
        V::load_halves([&first.a.data[start..], &second.a.data[start..]], W / 2)
            .splat_halves([index - start; 2])
    }

    #[inline(always)]
    fn right(&self, k: usize, col: usize, count: usize) -> V {
        let ([first, second], start) = (&self.0, k * N::LEN + col);
        let count = if A && k + 1 < K::LEN { W / 2 } else { count };
        V::load_halves([&first.b.data[start..], &second.b.data[start..]], count)
    }

    #[inline(always)]
    fn store(&mut self, sum: V, row: usize, col: usize, count: usize) {
        let ([first, second], start) = (&mut self.0, row * N::LEN + col);
        sum.store_halves([&mut first.out[start..], &mut second.out[start..]], count);
    }
}
