//! Odd products of `[[0, X], [Yᵀ, 0]]`, where X and Y are both P×Q.

use super::product::{
    multiply, multiply_twins, own_gram, own_row_gram, product, product_transposed,
};
use super::simd::{afresh, prefers_twins};
use super::{Block, Dim, Fixed, Len, Times, View, exact};
use crate::Scalar;

/// X, then Y.
pub type Pair<T, P, Q> = Block<T, Times<Fixed<2>, P>, Q>;

impl<T, P: Dim, Q: Dim> Pair<T, P, Q> {
    #[inline(always)]
    pub fn half(&self, which: usize) -> View<'_, T, P, Q> {
        View::new(&self.flat()[which * P::LEN * Q::LEN..])
    }

    #[inline(always)]
    pub fn halves_mut(&mut self) -> [&mut [T]; 2] {
        self.flat_mut().split_at_mut(P::LEN * Q::LEN).into()
    }
}

/// Whether the P×P intermediate is the cheaper one. A tie goes to Q×Q, which transposes nothing.
const fn is_wide<P: Len, Q: Len>() -> bool {
    P::LEN < Q::LEN
}

/// Writes a·bᵀ·c, bracketed on the cheaper side.
#[inline(always)]
pub fn triple_half<T: Scalar, P: Dim, Q: Dim>(
    a: View<T, P, Q>,
    b: View<T, P, Q>,
    c: View<T, P, Q>,
    out: &mut [T],
) {
    if const { exact::may_triple::<T>() }
        && exact::triple_half::<T, P, Q>([a.data, b.data, c.data], out)
    {
        return;
    }
    if const { is_wide::<P, Q>() } {
        multiply(product_transposed(a, b).view(), c, out);
    } else {
        multiply(a, product(b.t(), c).view(), out);
    }
}

/// X = X₁Y₂ᵀX₃ and Y = Y₃X₂ᵀY₁.
#[inline(always)]
pub fn triple<T: Scalar, P: Dim, Q: Dim>(
    u: &Pair<T, P, Q>,
    v: &Pair<T, P, Q>,
    w: &Pair<T, P, Q>,
) -> Pair<T, P, Q> {
    let mut out = Pair::<T, P, Q>::zero();
    let [x, y] = out.halves_mut();
    if const { prefers_twins::<T, Q>() && !is_wide::<P, Q>() } {
        let mut grams = Pair::<T, Q, Q>::zero();
        multiply_twins([v.half(1).t(), v.half(0).t()], [w.half(0), u.half(1)], grams.halves_mut());
        multiply_twins([u.half(0), w.half(1)], [grams.half(0), grams.half(1)], [x, y]);
    } else {
        triple_half(u.half(0), v.half(1), w.half(0), x);
        triple_half(w.half(1), v.half(0), u.half(1), y);
    }
    out
}

/// A function of the Gram matrix, which may be P×P or Q×Q.
pub trait GramFunction<T> {
    fn of<D: Dim>(self, gram: Block<T, D, D>) -> Block<T, D, D>;
}

/// The function that makes f(U²)·U the cube, with the same bits as `triple(u, u, u)`.
pub struct Unchanged;

impl<T> GramFunction<T> for Unchanged {
    #[inline(always)]
    fn of<D: Dim>(self, gram: Block<T, D, D>) -> Block<T, D, D> {
        gram
    }
}

/// f(U²)·U. Both blocks of U² give the same result, so only the smaller is formed, and it serves
/// both halves.
#[inline(always)]
pub fn with_gram<T: Scalar, P: Dim, Q: Dim>(
    u: &Pair<T, P, Q>,
    f: impl GramFunction<T>,
) -> Pair<T, P, Q> {
    let mut out = Pair::<T, P, Q>::zero();
    let (x, y, [out_x, out_y]) = (u.half(0), u.half(1), out.halves_mut());
    if const { is_wide::<P, Q>() } {
        let factor = f.of(product_transposed(x, y));
        multiply(factor.view(), x, out_x);
        multiply(factor.view().t(), y, out_y);
    } else {
        let factor = f.of(product(y.t(), x));
        let (transpose, y) = (factor.transpose(), afresh::<T, _>(u, P::LEN * Q::LEN).half(1));
        // On few rows, four-byte twins would spend more on pairing up these two than they save.
        if const { prefers_twins::<T, Q>() && (size_of::<T>() == 8 || P::LEN > 4) } {
            multiply_twins([x, y], [factor.view(), transpose.view()], [out_x, out_y]);
        } else {
            multiply(x, factor.view(), out_x);
            multiply(y, transpose.view(), out_y);
        }
    }
    out
}

/// The first half of [`with_gram`] when Y = X.
#[inline(always)]
pub fn with_own_gram<T: Scalar, P: Dim, Q: Dim>(
    x: &Block<T, P, Q>,
    f: impl GramFunction<T>,
) -> Block<T, P, Q> {
    let x = x.view();
    if const { is_wide::<P, Q>() } {
        product(f.of(own_row_gram(x)).view(), x)
    } else {
        product(x, f.of(own_gram(x)).view())
    }
}
