//! Operators with the two blocks of a matrix in the two lanes of a register of `f64`.
//!
//! Both blocks take the plain loop at once, with no shuffle for a term and no lane wasted. Between
//! operators the optimiser leaves them in their lanes.

use super::engine::{Blank, Plain};
use super::product::Products;
use super::{Block, Diagonal, Dim, Len, Stack, Stacking};
use crate::scalar::kind::may_be;
use crate::scalar::simd::{Floats, HAS_SIMD};
use crate::{Lanes, Scalar};

/// Whether this suits the odd matrices Z, and diagonal blocks of P and Q rows. All must be 3×3: a
/// row of two fills a register as it is, and longer ones pay for a call.
pub const fn are_twins<T, Z: Stacking, P: Dim, Q: Dim>() -> bool {
    let is_square = Z::P::LEN == P::LEN && Z::Q::LEN == P::LEN && Q::LEN == P::LEN;
    let is_fit = is_square && Z::IS_PAIR && P::LEN == 3;
    HAS_SIMD && !cfg!(debug_assertions) && may_be::<T, f64>() && is_fit
}

/// The blocks on the label rows and on the component rows of a matrix that fits Z. The one that
/// belongs to the first half is in the first lane, where an inverse leaves it.
struct Twins<Z: Stacking>(Block<Lanes<f64, 2>, Z::P, Z::P>);

/// u·v.
#[inline(always)]
pub fn even_product<T: Scalar, Z: Stacking>(
    floats: Floats<T, f64>,
    u: &Stack<T, Z>,
    v: &Stack<T, Z>,
) -> Diagonal<T, Z::P, Z::Q> {
    let [u, v] = [Twins::<Z>::of_odd(floats, u), Twins::of_odd(floats, v)];
    let mut out = Diagonal::blank();
    let blocks = [floats.of_mut(out.labels.flat_mut()), floats.of_mut(out.components.flat_mut())];
    u.times(v.swapped()).write::<false>(blocks);
    out
}

/// e·u if `LEFT`, or else u·e.
#[inline(always)]
pub fn odd_product<T: Scalar, Z: Stacking, const LEFT: bool>(
    floats: Floats<T, f64>,
    e: &Diagonal<T, impl Dim, impl Dim>,
    u: &Stack<T, Z>,
) -> Stack<T, Z> {
    let e = Twins::<Z>::read::<false>([floats.of(e.labels.flat()), floats.of(e.components.flat())]);
    let (u, mut out) = (Twins::of_odd(floats, u), Block::zero());
    let (first, second) = floats.of_mut(out.flat_mut()).split_at_mut(Z::start(1));
    let halves = if const { Z::ON_LABEL_ROWS == 0 } { [first, second] } else { [second, first] };
    if LEFT { e.times(u) } else { u.times(e.swapped()) }.write::<true>(halves);
    out
}

impl<Z: Stacking> Twins<Z> {
    const LANES: [usize; 2] = [Z::ON_LABEL_ROWS, 1 - Z::ON_LABEL_ROWS];

    /// Where entry (i, j) lies in each block. An odd matrix stores its second one transposed.
    #[inline(always)]
    fn places<const IS_ODD: bool>(i: usize, j: usize) -> [usize; 2] {
        [i * Z::P::LEN + j, if IS_ODD { j * Z::P::LEN + i } else { i * Z::P::LEN + j }]
    }

    #[inline(always)]
    fn read<const IS_ODD: bool>(blocks: [&[f64]; 2]) -> Self {
        Self(Block::from_fn(
            #[inline(always)]
            |i, j| {
                let (places, [x, y]) = (Self::places::<IS_ODD>(i, j), Self::LANES);
                Lanes([blocks[x][places[x]], blocks[y][places[y]]])
            },
        ))
    }

    #[inline(always)]
    fn write<const IS_ODD: bool>(&self, [labels, components]: [&mut [f64]; 2]) {
        for i in 0..Z::P::LEN {
            for j in 0..Z::P::LEN {
                let (places, [x, y]) = (Self::places::<IS_ODD>(i, j), Self::LANES);
                let Lanes(lanes) = *self.0.view().at(i, j);
                (labels[places[0]], components[places[1]]) = (lanes[x], lanes[y]);
            }
        }
    }

    #[inline(always)]
    fn of_odd<T: Scalar>(floats: Floats<T, f64>, u: &Stack<T, Z>) -> Self {
        let [x, y] = Self::LANES;
        Self::read::<true>([floats.of(Z::half(u, x).data), floats.of(Z::half(u, y).data)])
    }

    #[inline(always)]
    fn swapped(self) -> Self {
        Self(Block::from_fn(
            #[inline(always)]
            |i, j| {
                let Lanes([x, y]) = *self.0.view().at(i, j);
                Lanes([y, x])
            },
        ))
    }

    #[inline(always)]
    fn times(self, other: Self) -> Self {
        let mut product = Block::zero();
        Plain.write_product(self.0.view(), other.0.view(), product.flat_mut());
        Self(product)
    }
}
