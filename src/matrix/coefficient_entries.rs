//! Building and reading coefficient matrices by the paper's indices.

use core::array::from_fn;

use super::layout::by_label;
use crate::kernel::{Block, Diagonal, Dim, Fixed, Len, Times};
use crate::{A1, A2, GeneralA1, Scalar};

type Labels<const N: usize, const L: usize> = Times<Fixed<N>, Fixed<L>>;
type LabelBlock<T, const N: usize, const L: usize> = Block<T, Labels<N, L>, Labels<N, L>>;

impl<T, const N: usize> A1<T, N> {
    /// Builds the matrix from `a[j][k]` and `a_tilde[j][k]`. It works in a `const`.
    pub const fn new(a: [[T; N]; N], a_tilde: [[T; N]; N]) -> Self {
        let _at_least_one = Fixed::<N>::LEN;
        Self { blocks: Diagonal { labels: Block(a), components: Block(a_tilde) } }
    }

    /// Builds the matrix from `a(j, k)` and `a_tilde(j, k)`.
    pub fn from_fn(
        a: impl FnMut(usize, usize) -> T,
        a_tilde: impl FnMut(usize, usize) -> T,
    ) -> Self {
        Self { blocks: Diagonal { labels: Block::from_fn(a), components: Block::from_fn(a_tilde) } }
    }

    /// The diagonal matrix with `a[j]` as a(j, j) and `a_tilde[j]` as ã(j, j).
    pub fn diagonal(a: [T; N], a_tilde: [T; N]) -> Self
    where
        T: Scalar,
    {
        Self { blocks: Diagonal { labels: diagonal(&a), components: diagonal(&a_tilde) } }
    }

    /// a(j, k).
    ///
    /// # Panics
    /// If an index is out of range.
    pub fn a(&self, j: usize, k: usize) -> &T {
        &self.blocks.labels.0[j][k]
    }

    /// ã(j, k).
    ///
    /// # Panics
    /// If an index is out of range.
    pub fn a_tilde(&self, j: usize, k: usize) -> &T {
        &self.blocks.components.0[j][k]
    }
}

impl<T, const N: usize, const L: usize> GeneralA1<T, N, L> {
    /// Builds the matrix from `a[j][k][lambda][l]` and `a_tilde[j][k]`. It works in a `const`.
    pub const fn new(a: [[[[T; L]; L]; N]; N], a_tilde: [[T; N]; N]) -> Self
    where
        T: Copy,
    {
        Self { blocks: Diagonal { labels: labels_from_array(&a), components: Block(a_tilde) } }
    }

    /// Builds the matrix from `a(j, k, lambda, l)` and `a_tilde(j, k)`.
    pub fn from_fn(
        a: impl FnMut(usize, usize, usize, usize) -> T,
        a_tilde: impl FnMut(usize, usize) -> T,
    ) -> Self {
        Self { blocks: Diagonal { labels: labels_from_fn(a), components: Block::from_fn(a_tilde) } }
    }

    /// The diagonal matrix with `a[j][l]` as a(j, j, l, l) and `a_tilde[j]` as ã(j, j).
    pub fn diagonal(a: [[T; L]; N], a_tilde: [T; N]) -> Self
    where
        T: Scalar,
    {
        let (labels, components) = (diagonal(a.as_flattened()), diagonal(&a_tilde));
        Self { blocks: Diagonal { labels, components } }
    }

    /// a(j, k, λ, l).
    ///
    /// # Panics
    /// If an index is out of range.
    pub fn a(&self, j: usize, k: usize, lambda: usize, l: usize) -> &T {
        &self.blocks.labels.0[j][lambda][k][l]
    }

    /// ã(j, k).
    ///
    /// # Panics
    /// If an index is out of range.
    pub fn a_tilde(&self, j: usize, k: usize) -> &T {
        &self.blocks.components.0[j][k]
    }
}

impl<T: Scalar, const N: usize, const L: usize> From<A1<T, N>> for GeneralA1<T, N, L> {
    fn from(a: A1<T, N>) -> Self {
        Self { blocks: a.blocks.resize() }
    }
}

impl<T, const N: usize, const L: usize> A2<T, N, L> {
    /// Builds the matrix from α and `a_tilde[j][k][lambda][l]`. It works in a `const`.
    pub const fn new(alpha: T, a_tilde: [[[[T; L]; L]; N]; N]) -> Self
    where
        T: Copy,
    {
        Self {
            blocks: Diagonal { labels: labels_from_array(&a_tilde), components: Block([[alpha]]) },
        }
    }

    /// Builds the matrix from α and `a_tilde(j, k, lambda, l)`.
    pub fn from_fn(alpha: T, a_tilde: impl FnMut(usize, usize, usize, usize) -> T) -> Self {
        Self { blocks: Diagonal { labels: labels_from_fn(a_tilde), components: Block([[alpha]]) } }
    }

    /// The diagonal matrix with α, and `a_tilde[j][l]` as ã(j, j, l, l).
    pub fn diagonal(alpha: T, a_tilde: [[T; L]; N]) -> Self
    where
        T: Scalar,
    {
        let labels = diagonal(a_tilde.as_flattened());
        Self { blocks: Diagonal { labels, components: Block([[alpha]]) } }
    }

    /// α.
    pub fn alpha(&self) -> &T {
        &self.blocks.components.0[0][0]
    }

    /// ã(j, k, λ, l).
    ///
    /// # Panics
    /// If an index is out of range.
    pub fn a_tilde(&self, j: usize, k: usize, lambda: usize, l: usize) -> &T {
        &self.blocks.labels.0[j][lambda][k][l]
    }
}

fn diagonal<T: Scalar, D: Dim>(entries: &[T]) -> Block<T, D, D> {
    Block::from_fn(|i, j| if i == j { entries[i].clone() } else { T::zero() })
}

const fn labels_from_array<T: Copy, const N: usize, const L: usize>(
    a: &[[[[T; L]; L]; N]; N],
) -> LabelBlock<T, N, L> {
    let mut stored = [[[a[0][0][0]; N]; L]; N];
    let mut index = 0;
    while index < N * Labels::<N, L>::LEN {
        let (j, k, lambda) = (index / (N * L), index / L % N, index % L);
        stored[j][lambda][k] = a[j][k][lambda];
        index += 1;
    }
    Block(stored)
}

fn labels_from_fn<T, const N: usize, const L: usize>(
    mut a: impl FnMut(usize, usize, usize, usize) -> T,
) -> LabelBlock<T, N, L> {
    let _at_least_one = Labels::<N, L>::LEN;
    Block(by_label(|j, k, lambda| from_fn(|l| a(j, k, lambda, l)), |j, k| (j, k)))
}
