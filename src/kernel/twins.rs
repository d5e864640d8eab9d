//! Operators with the two blocks of a matrix in the two lanes of a register of `f64`.
//!
//! Both blocks take the plain loop at once, with no shuffle for a term and no lane wasted. Between
//! operators the optimiser leaves them in their lanes.

use core::convert::identity;

use super::engine::Blank;
use super::{Block, Diagonal, Dim, Len, Stack, Stacking};
use crate::Scalar;
use crate::scalar::kind::may_be;
use crate::scalar::simd::{Floats, HAS_SIMD, Simd, Vectorised};

type Narrow = <f64 as Vectorised>::NarrowToken;

/// The size that gains. A row of two fills a register as it is, and longer ones pay for a call.
const N: usize = 3;

/// Whether this suits the odd matrices Z, and diagonal blocks of P and Q rows.
pub const fn are_twins<T, Z: Stacking, P: Dim, Q: Dim>() -> bool {
    let is_fit = Z::IS_PAIR && matches!([Z::P::LEN, Z::Q::LEN, P::LEN, Q::LEN], [N, N, N, N]);
    HAS_SIMD && !cfg!(debug_assertions) && may_be::<T, f64>() && is_fit
}

/// u·v.
#[inline(always)]
pub fn even_product<T: Scalar, Z: Stacking>(
    floats: Floats<T, f64>,
    u: &Stack<T, Z>,
    v: &Stack<T, Z>,
) -> Diagonal<T, Z::P, Z::Q> {
    let ([x, y], mut out) = (halves::<T, Z>(floats, v), Diagonal::blank());
    let labels = (floats.of_mut(out.labels.flat_mut()), BY_ROWS);
    let components = (floats.of_mut(out.components.flat_mut()), BY_ROWS);
    multiply(halves::<T, Z>(floats, u), [y, x], [labels, components]);
    out
}

/// e·u if `LEFT`, or else u·e.
#[inline(always)]
pub fn odd_product<T: Scalar, Z: Stacking, const LEFT: bool>(
    floats: Floats<T, f64>,
    e: &Diagonal<T, impl Dim, impl Dim>,
    u: &Stack<T, Z>,
) -> Stack<T, Z> {
    let labels = (floats.of(e.labels.flat()), BY_ROWS);
    let components = (floats.of(e.components.flat()), BY_ROWS);
    let (u, mut out) = (halves::<T, Z>(floats, u), Block::zero());
    let (first, second) = floats.of_mut(out.flat_mut()).split_at_mut(N * N);
    let (x, y) = if const { Z::ON_LABEL_ROWS == 0 } { (first, second) } else { (second, first) };
    let (a, b) = if LEFT { ([labels, components], u) } else { (u, [components, labels]) };
    multiply(a, b, [(x, BY_ROWS), (y, BY_COLUMNS)]);
    out
}

/// A block, with its steps down a column and along a row.
type Stored<X> = (X, [usize; 2]);
const BY_ROWS: [usize; 2] = [N, 1];
const BY_COLUMNS: [usize; 2] = [1, N];

/// The blocks on the label rows and on the component rows.
#[inline(always)]
fn halves<T: Scalar, Z: Stacking>(floats: Floats<T, f64>, u: &Stack<T, Z>) -> [Stored<&[f64]>; 2] {
    let (x, y) = (Z::half(u, Z::ON_LABEL_ROWS), Z::half(u, 1 - Z::ON_LABEL_ROWS));
    [(floats.of(x.data), BY_ROWS), (floats.of(y.data), BY_COLUMNS)]
}

/// Writes the product of the first of `a` and of `b`, and that of the second, as `Plain` sums them.
#[inline(always)]
fn multiply(a: [Stored<&[f64]>; 2], b: [Stored<&[f64]>; 2], out: [Stored<&mut [f64]>; 2]) {
    let simd = Narrow::default();
    let read = identity(
        #[inline(always)]
        |blocks: [Stored<&[f64]>; 2], i: usize, j: usize| {
            simd.gather(
                #[inline(always)]
                |lane| {
                    let (block, [down, along]) = blocks[lane];
                    block[i * down + j * along]
                },
            )
        },
    );
    let [(x, [x_down, x_along]), (y, [y_down, y_along])] = out;
    for i in 0..N {
        for j in 0..N {
            let mut sum = simd.mul(read(a, i, 0), read(b, 0, j));
            for k in 1..N {
                sum = simd.add(sum, simd.mul(read(a, i, k), read(b, k, j)));
            }
            x[i * x_down + j * x_along] = Narrow::lanes(&sum)[0];
            y[i * y_down + j * y_along] = Narrow::lanes(&sum)[1];
        }
    }
}
