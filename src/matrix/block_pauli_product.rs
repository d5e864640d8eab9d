//! The product of block Pauli matrices.

use crate::kernel::{Block, Fixed};
use crate::scalar::Packed;
use crate::scalar::kind::may_be;
use crate::scalar::simd::{Floats, HAS_SIMD};
use crate::{BlockPauli, Lanes, Pauli, Real, Ring};

operator!(
    impl[T: Ring, const N: usize]
    Mul::mul(a: BlockPauli<T, N>, b: BlockPauli<T, N>) -> BlockPauli<T, N> {
        if const { HAS_SIMD && N > 1 && may_be::<T, f32>() } && let Some(floats) = Floats::new() {
            return in_lanes::<T, f32, N, 4>(floats, a, b);
        }
        if const { HAS_SIMD && N > 1 && may_be::<T, f64>() } && let Some(floats) = Floats::new() {
            return in_lanes::<T, f64, N, 2>(floats, a, b);
        }
        BlockPauli::from_fn(|j, k| sum::<T, N>(|mu| &a[(j, mu)] * &b[(mu, k)]))
    }
);

#[cfg_attr(not(debug_assertions), inline(always))]
fn sum<T: Ring, const N: usize>(term: impl Fn(usize) -> Pauli<T>) -> Pauli<T> {
    let mut sum = term(0);
    for mu in 1..N {
        sum += term(mu);
    }
    sum
}

/// The same sums for W columns at once, one in each lane. Spare lanes repeat the last column.
#[inline]
fn in_lanes<T: Ring, F: Real, const N: usize, const W: usize>(
    floats: Floats<T, F>,
    a: &BlockPauli<T, N>,
    b: &BlockPauli<T, N>,
) -> BlockPauli<T, N> {
    let (a, b) = (floats.of(Packed::OWN.entries(a)), floats.of(Packed::OWN.entries(b)));
    let mut product: BlockPauli<T, N> = Packed::zero();
    let out = floats.of_mut(Packed::OWN.entries_mut(&mut product));
    for strip in 0..N.div_ceil(W) {
        let place = |row: usize, lane: usize| 4 * (row * N + (strip * W + lane).min(N - 1));
        let columns = Block::<_, Fixed<N>>::from_fn(|mu, _| {
            let mut block: Pauli<Lanes<F, W>> = Packed::zero();
            for lane in 0..W {
                for part in 0..4 {
                    Packed::OWN.entries_mut(&mut block)[part].0[lane] = b[place(mu, lane) + part];
                }
            }
            block
        });
        for j in 0..N {
            let blocks = sum::<_, N>(
                #[inline(always)]
                |mu| {
                    let left: Pauli<_> =
                        Packed::from_fn(1, |_, part| Lanes::splat(a[4 * (j * N + mu) + part]));
                    left * columns.flat()[mu]
                },
            );
            for lane in 0..W {
                for part in 0..4 {
                    out[place(j, lane) + part] = Packed::OWN.entries(&blocks)[part].0[lane];
                }
            }
        }
    }
    product
}
