use super::layout::{Shape, by_label};
use crate::kernel::Block;
use crate::{Layout1, Odd, Vector};

/// The first parameterization: 2N²L vectors in S dimensions, as a matrix of size K = N(L + S).
///
/// With B = L + S, and j, k < N, l < L, s < S:
///
/// ```text
/// U[jB + l,     kB + L + s] = r(j,k,l)[s]
/// U[jB + L + s, kB + l    ] = r̃(j,k,l)[s]
/// ```
///
/// [`Odd`] lists the methods that it shares with [`P2`](crate::P2).
///
/// ```
/// use vecparam::{P1, prelude::*};
///
/// let u = P1::<i32, 1, 1, 2>::from_fn(|_, _, _| [1, 2], |_, _, _| [3, 4]);
/// assert_eq!(u.to_array(), [[0, 1, 2], [3, 0, 0], [4, 0, 0]]);
/// ```
pub type P1<T, const N: usize, const L: usize, const S: usize> = Odd<T, Layout1<N, L, S>>;

impl<T, const N: usize, const L: usize, const S: usize> P1<T, N, L, S> {
    /// Builds the matrix from `r[j][k][l]` and `r_tilde[j][k][l]`. It works in a `const`.
    pub const fn new(r: [[[[T; S]; L]; N]; N], r_tilde: [[[[T; S]; L]; N]; N]) -> Self
    where
        T: Copy,
    {
        let _at_least_one = Layout1::<N, L, S>::K;
        let mut stored = [[[[r[0][0][0]; N]; L]; N]; 2];
        let mut index = 0;
        while index < N * N * L {
            let (j, k, l) = (index / (N * L), index / L % N, index % L);
            stored[0][j][l][k] = r[j][k][l];
            stored[1][k][l][j] = r_tilde[j][k][l];
            index += 1;
        }
        Self { halves: Block(stored) }
    }

    /// The same as [`new`](Self::new), for scalars that are not `Copy`.
    pub fn from_arrays(r: [[[[T; S]; L]; N]; N], r_tilde: [[[[T; S]; L]; N]; N]) -> Self
    where
        T: Clone,
    {
        Self::from_fn(|j, k, l| r[j][k][l].clone(), |j, k, l| r_tilde[j][k][l].clone())
    }

    /// Builds the matrix from `r(j, k, l)` and `r_tilde(j, k, l)`, each called once for each
    /// vector, in the order of [`vectors`](Self::vectors).
    pub fn from_fn(
        r: impl FnMut(usize, usize, usize) -> [T; S],
        r_tilde: impl FnMut(usize, usize, usize) -> [T; S],
    ) -> Self {
        let _at_least_one = Layout1::<N, L, S>::K;
        let r = by_label(r, |j, k| (j, k));
        Self { halves: Block([r, by_label(r_tilde, |k, j| (j, k))]) }
    }

    /// The vector r(j, k, l).
    ///
    /// # Panics
    /// If an index is out of range.
    pub fn r(&self, j: usize, k: usize, l: usize) -> &Vector<T, S> {
        Vector::from_ref(&self.halves.0[0][j][l][k])
    }

    /// The vector r̃(j, k, l).
    ///
    /// # Panics
    /// If an index is out of range.
    pub fn r_tilde(&self, j: usize, k: usize, l: usize) -> &Vector<T, S> {
        Vector::from_ref(&self.halves.0[1][k][l][j])
    }

    /// The vector r(j, k, l), to change.
    ///
    /// # Panics
    /// If an index is out of range.
    pub fn r_mut(&mut self, j: usize, k: usize, l: usize) -> &mut Vector<T, S> {
        Vector::from_mut(&mut self.halves.0[0][j][l][k])
    }

    /// The vector r̃(j, k, l), to change.
    ///
    /// # Panics
    /// If an index is out of range.
    pub fn r_tilde_mut(&mut self, j: usize, k: usize, l: usize) -> &mut Vector<T, S> {
        Vector::from_mut(&mut self.halves.0[1][k][l][j])
    }
}
