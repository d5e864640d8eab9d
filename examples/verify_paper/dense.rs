//! Plain dense matrices, for the other side of each identity.

use vecparam::{Fp, Matrix, Ring, Vector};

pub type Dense<T> = Vec<Vec<T>>;

pub fn square<T>(size: usize, entry: impl Fn(usize, usize) -> T) -> Dense<T> {
    (0..size).map(|row| (0..size).map(|col| entry(row, col)).collect()).collect()
}

pub fn dense<M: Matrix>(m: &M) -> Dense<M::Entry> {
    square(M::K, |row, col| m.entry(row, col))
}

pub fn product<T: Ring + Copy>(factors: &[Dense<T>]) -> Dense<T> {
    let size = factors[0].len();
    let identity = square(size, |i, j| if i == j { T::one() } else { T::zero() });
    factors.iter().fold(identity, |a, b| {
        square(size, |i, j| (0..size).fold(T::zero(), |sum, k| sum + a[i][k] * b[k][j]))
    })
}

/// By Laplace's expansion along the first row.
pub fn determinant(a: &Dense<Fp>) -> Fp {
    let term = |col: usize| {
        let minor = square(a.len() - 1, |i, j| a[i + 1][j + usize::from(j >= col)]);
        a[0][col] * determinant(&minor) * Fp::new(if col.is_multiple_of(2) { 1 } else { -1 })
    };
    if a.is_empty() { Fp::new(1) } else { (0..a.len()).map(term).sum() }
}

/// The sum of `term(i)` over i < `count`.
pub fn sum<const S: usize>(count: usize, term: impl Fn(usize) -> Vector<Fp, S>) -> Vector<Fp, S> {
    (0..count).map(term).sum()
}
