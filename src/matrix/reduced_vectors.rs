//! Building and reading reduced matrices by the paper's indices.

use core::array::from_fn;
use core::marker::PhantomData;

use crate::kernel::Block;
use crate::matrix::layout::{Shape, by_label};
use crate::{Layout1, Layout2, Minus, P1, Plus, Reduced, Sign, Vector};

/// [`P1`] with r̃(j,k,l) = r(k,j,l).
pub type SymmetricP1<T, const N: usize, const L: usize, const S: usize> =
    Reduced<T, Layout1<N, L, S>, Plus>;

/// [`P1`] with r̃(j,k,l) = −r(k,j,l).
pub type AntisymmetricP1<T, const N: usize, const L: usize, const S: usize> =
    Reduced<T, Layout1<N, L, S>, Minus>;

/// [`P2`](crate::P2) with r̃(n,l) = r(n,l).
pub type SymmetricP2<T, const N: usize, const L: usize> = Reduced<T, Layout2<N, L>, Plus>;

/// [`P2`](crate::P2) with r̃(n,l) = −r(n,l).
pub type AntisymmetricP2<T, const N: usize, const L: usize> = Reduced<T, Layout2<N, L>, Minus>;

impl<T, Z: Sign, const N: usize, const L: usize, const S: usize> Reduced<T, Layout1<N, L, S>, Z> {
    /// Builds the matrix from `r[j][k][l]`. It works in a `const`.
    pub const fn new(r: [[[[T; S]; L]; N]; N]) -> Self
    where
        T: Copy,
    {
        Self { r: Block(P1::new(r, r).halves.0[0]), sign: PhantomData }
    }

    /// Builds the matrix from `r(j, k, l)`.
    pub fn from_fn(r: impl FnMut(usize, usize, usize) -> [T; S]) -> Self {
        let _at_least_one = Layout1::<N, L, S>::K;
        Self { r: Block(by_label(r, |j, k| (j, k))), sign: PhantomData }
    }

    /// The vector r(j, k, l).
    ///
    /// # Panics
    /// If an index is out of range.
    pub fn r(&self, j: usize, k: usize, l: usize) -> &Vector<T, S> {
        Vector::from_ref(&self.r.0[j][l][k])
    }

    /// The vector r(j, k, l), to change.
    ///
    /// # Panics
    /// If an index is out of range.
    pub fn r_mut(&mut self, j: usize, k: usize, l: usize) -> &mut Vector<T, S> {
        Vector::from_mut(&mut self.r.0[j][l][k])
    }
}

impl<T, Z: Sign, const N: usize, const L: usize> Reduced<T, Layout2<N, L>, Z> {
    /// Builds the matrix from `r[n][l]`. It works in a `const`.
    #[inline]
    pub const fn new(r: [[[T; N]; L]; N]) -> Self {
        let _at_least_one = Layout2::<N, L>::K;
        Self { r: Block(r), sign: PhantomData }
    }

    /// Builds the matrix from `r(n, l)`.
    #[inline]
    pub fn from_fn(mut r: impl FnMut(usize, usize) -> [T; N]) -> Self {
        Self::new(from_fn(|n| from_fn(|l| r(n, l))))
    }

    /// The vector r(n, l).
    ///
    /// # Panics
    /// If an index is out of range.
    pub fn r(&self, n: usize, l: usize) -> &Vector<T, N> {
        Vector::from_ref(&self.r.0[n][l])
    }

    /// The vector r(n, l), to change.
    ///
    /// # Panics
    /// If an index is out of range.
    pub fn r_mut(&mut self, n: usize, l: usize) -> &mut Vector<T, N> {
        Vector::from_mut(&mut self.r.0[n][l])
    }
}
