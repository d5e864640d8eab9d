//! Block-diagonal matrices, and their products with the blocks of an odd matrix.

use super::product::{multiply, product, product_transposed, transpose};
use super::{Block, Dim, Len, Over, Times, View};
use crate::{Ring, Scalar};

/// `[[labels ⊗ I, 0], [0, components ⊗ I]]`, with identities as large as the other factor needs.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
#[repr(C)]
pub struct Diagonal<T, P: Dim, Q: Dim> {
    pub labels: Block<T, P, P>,
    pub components: Block<T, Q, Q>,
}

impl<T: Copy, P: Dim, Q: Dim> Copy for Diagonal<T, P, Q>
where
    Block<T, P, P>: Copy,
    Block<T, Q, Q>: Copy,
{
}

components!(impl[P: Dim, Q: Dim] Diagonal<T, P, Q> { labels, components });

impl<T: Ring, P: Dim, Q: Dim> Diagonal<T, P, Q> {
    pub fn identity() -> Self {
        Self { labels: Block::identity(), components: Block::identity() }
    }
}

impl<T: Scalar, P: Dim, Q: Dim> Diagonal<T, P, Q> {
    /// The product of odd matrices, given the halves on their label rows first.
    #[inline(always)]
    pub fn from_odd_factors(u: [View<T, P, Q>; 2], v: [View<T, P, Q>; 2]) -> Self {
        Self { labels: product_transposed(u[0], v[1]), components: product(u[1].t(), v[0]) }
    }

    pub fn transpose(&self) -> Self {
        Self { labels: self.labels.transpose(), components: self.components.transpose() }
    }

    /// The same matrix with its identities written out, or with smaller blocks, factored out.
    pub fn resize<R: Dim, C: Dim>(&self) -> Diagonal<T, R, C> {
        Diagonal { labels: resize(&self.labels), components: resize(&self.components) }
    }

    /// self·other, where `other` has blocks at least as large.
    #[inline(always)]
    pub fn times<R: Dim, C: Dim>(&self, other: &Diagonal<T, R, C>) -> Diagonal<T, R, C> {
        let mut out = Diagonal { labels: Block::zero(), components: Block::zero() };
        mix_rows(self.labels.view(), other.labels.view(), out.labels.flat_mut());
        mix_rows(self.components.view(), other.components.view(), out.components.flat_mut());
        out
    }

    /// other·self, where `other` has blocks at least as large.
    #[inline(always)]
    pub fn after<R: Dim, C: Dim>(&self, other: &Diagonal<T, R, C>) -> Diagonal<T, R, C> {
        let mut out = Diagonal { labels: Block::zero(), components: Block::zero() };
        mix_columns(other.labels.view(), self.labels.view(), out.labels.flat_mut());
        mix_columns(other.components.view(), self.components.view(), out.components.flat_mut());
        out
    }

    /// Writes one half of self·U or U·self. The half on the label rows holds V as it is, and the
    /// other holds its block transposed, which swaps the roles of left and right.
    #[inline(always)]
    pub fn act<R: Len, C: Len>(
        &self,
        from_left: bool,
        on_label_rows: bool,
        half: View<T, R, C>,
        out: &mut [T],
    ) {
        match (from_left, on_label_rows) {
            (true, true) => mix_rows(self.labels.view(), half, out),
            (true, false) => mix_columns(half, self.components.view().t(), out),
            (false, true) => mix_columns(half, self.components.view(), out),
            (false, false) => mix_rows(self.labels.view().t(), half, out),
        }
    }
}

/// Writes (a ⊗ I)·b: a plain product once each group of b's rows is read as one long row.
#[inline(always)]
fn mix_rows<T: Scalar, N: Len, R: Len, C: Len, const A: bool>(
    a: View<T, N, N, A>,
    b: View<T, R, C>,
    out: &mut [T],
) {
    multiply(a, View::<T, N, Over<Times<R, C>, N>>::new(b.data), out);
}

/// Writes b·(a ⊗ I): each row of b, read as N short rows, is multiplied by aᵀ.
#[inline(always)]
fn mix_columns<T: Scalar, N: Dim, R: Len, C: Len, const A: bool>(
    b: View<T, R, C>,
    a: View<T, N, N, A>,
    out: &mut [T],
) {
    if const { N::LEN == 1 } {
        mix_rows(a, b, out);
    } else if const { N::LEN == C::LEN } {
        let (b, stored) = (View::<T, R, N>::new(b.data), View::<T, N, N>::new(a.data));
        if A { multiply(b, transpose(stored).view(), out) } else { multiply(b, stored, out) }
    } else {
        for (row, out) in b.data.chunks_exact(C::LEN).zip(out.chunks_exact_mut(C::LEN)) {
            let row = View::<T, N, Over<C, N>>::new(row);
            if A {
                multiply(View::<T, N, N, false>::new(a.data), row, out);
            } else {
                multiply(View::<T, N, N, true>::new(a.data), row, out);
            }
        }
    }
}

fn resize<T: Scalar, From: Dim, To: Dim>(block: &Block<T, From, From>) -> Block<T, To, To> {
    let (grow, shrink) = (To::LEN.div_ceil(From::LEN), From::LEN.div_ceil(To::LEN));
    Block::from_fn(|i, j| {
        let entry = block.view().at(i / grow * shrink, j / grow * shrink);
        if i % grow == j % grow { entry.clone() } else { T::zero() }
    })
}
