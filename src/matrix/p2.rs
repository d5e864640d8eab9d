use core::array::from_fn;

use super::layout::Shape;
use crate::geometry::cofactor_row;
use crate::kernel::{self, Block, Fixed};
use crate::{Domain, Layout2, Odd, Vector};

/// The second parameterization: 2NL vectors in N dimensions, as a matrix of size K = N(L + 1).
///
/// With B = L + 1, and j, n < N, l < L:
///
/// ```text
/// U[jB,         nB + 1 + l] = r(n,l)[j]
/// U[nB + 1 + l, jB        ] = r̃(n,l)[j]
/// ```
///
/// [`Odd`] lists the methods that it shares with [`P1`](crate::P1).
///
/// ```
/// use vecparam::{P2, prelude::*};
///
/// const U: P2<i32, 2, 1> = P2::new([[[1, 2]], [[3, 4]]], [[[5, 6]], [[7, 8]]]);
/// assert_eq!(U.to_array(), [[0, 1, 0, 3], [5, 0, 6, 0], [0, 2, 0, 4], [7, 0, 8, 0]]);
/// ```
pub type P2<T, const N: usize, const L: usize> = Odd<T, Layout2<N, L>>;

/// The paper's 4×4 matrix (6c): four 2-vectors.
pub type Matrix4<T> = P2<T, 2, 1>;

/// The paper's 6×6 matrix (7c): six 3-vectors.
pub type Matrix6<T> = P2<T, 3, 1>;

impl<T, const N: usize, const L: usize> P2<T, N, L> {
    /// Builds the matrix from `r[n][l]` and `r_tilde[n][l]`. It works in a `const`.
    #[inline]
    pub const fn new(r: [[[T; N]; L]; N], r_tilde: [[[T; N]; L]; N]) -> Self {
        let _at_least_one = Layout2::<N, L>::K;
        Self { halves: Block([r, r_tilde]) }
    }

    /// Builds the matrix from `r(n, l)` and `r_tilde(n, l)`, each called once for each vector, in
    /// the order of [`vectors`](Self::vectors).
    #[inline]
    pub fn from_fn(
        mut r: impl FnMut(usize, usize) -> [T; N],
        mut r_tilde: impl FnMut(usize, usize) -> [T; N],
    ) -> Self {
        Self::new(from_fn(|n| from_fn(|l| r(n, l))), from_fn(|n| from_fn(|l| r_tilde(n, l))))
    }

    /// The vector r(n, l).
    ///
    /// # Panics
    /// If an index is out of range.
    pub fn r(&self, n: usize, l: usize) -> &Vector<T, N> {
        Vector::from_ref(&self.halves.0[0][n][l])
    }

    /// The vector r̃(n, l).
    ///
    /// # Panics
    /// If an index is out of range.
    pub fn r_tilde(&self, n: usize, l: usize) -> &Vector<T, N> {
        Vector::from_ref(&self.halves.0[1][n][l])
    }

    /// The vector r(n, l), to change.
    ///
    /// # Panics
    /// If an index is out of range.
    pub fn r_mut(&mut self, n: usize, l: usize) -> &mut Vector<T, N> {
        Vector::from_mut(&mut self.halves.0[0][n][l])
    }

    /// The vector r̃(n, l), to change.
    ///
    /// # Panics
    /// If an index is out of range.
    pub fn r_tilde_mut(&mut self, n: usize, l: usize) -> &mut Vector<T, N> {
        Vector::from_mut(&mut self.halves.0[1][n][l])
    }
}

impl<T: Domain, const N: usize> P2<T, N, 1> {
    /// r{n}, the [exterior product](crate::exterior_product) of the vectors r other than r(n). For
    /// r̃{n}, take the [transpose](Self::transpose) first.
    ///
    /// ```
    /// use vecparam::Matrix6;
    ///
    /// let u = Matrix6::from_fn(|n, _| [1, n as i32, (n * n) as i32], |_, _| [0; 3]);
    /// assert_eq!(u.exterior(1), u.r(2, 0).cross(u.r(0, 0)));
    /// assert_eq!(u.exterior(1).dot(u.r(1, 0)), u.delta());
    /// ```
    ///
    /// # Panics
    /// If `n` is N or more.
    pub fn exterior(&self, n: usize) -> Vector<T, N> {
        cofactor_row(n, |i| self.r(i, 0))
    }

    /// Δ = r(n) · r{n}, the determinant whose rows are the vectors r. For Δ̃, take the
    /// [transpose](Self::transpose) first.
    pub fn delta(&self) -> T {
        kernel::determinant::<T, Fixed<N>>(self.halves.half(0).data, false)
    }
}
