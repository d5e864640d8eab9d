//! N vectors in N dimensions: exterior products, Δ and the dual basis.

use core::array;

use crate::kernel::{self, Block, Fixed};
use crate::{Domain, Error, Field, Ring, Vector};

impl<T: Ring> Vector<T, 3> {
    /// The cross product a ∧ b.
    #[inline]
    pub fn cross(&self, other: &Self) -> Self {
        Self::new(kernel::cross(self.as_array(), other.as_array()))
    }
}

/// The exterior product of M = N − 1 vectors, the paper's (5b): the determinant that has the basis
/// vectors in row `n` and `others` in the remaining rows.
///
/// It is normal to all of them, and zero if they are dependent. It takes a closed form up to
/// N = 4, and O(N³) steps above. Any other M does not compile.
///
/// ```
/// use vecparam::{Vector, exterior_product};
///
/// let others = [[0, 2, 0, 0], [0, 0, 3, 0], [0, 0, 0, 4]].map(Vector::new);
/// assert_eq!(exterior_product(&others, 0), Vector::new([24, 0, 0, 0]));
/// assert_eq!(exterior_product(&others, 1), Vector::new([-24, 0, 0, 0]));
/// ```
///
/// # Panics
/// If `n` is N or more.
pub fn exterior_product<T: Domain, const N: usize, const M: usize>(
    others: &[Vector<T, N>; M],
    n: usize,
) -> Vector<T, N> {
    const { assert!(M + 1 == N, "an exterior product takes N - 1 vectors in N dimensions") };
    cofactor_row(n, |i| &others[if i < n { i } else { i - 1 }])
}

/// Row `n` of the cofactor matrix. Row `n` itself is never asked for.
pub(crate) fn cofactor_row<'a, T: Domain, const N: usize>(
    n: usize,
    row: impl Fn(usize) -> &'a Vector<T, N>,
) -> Vector<T, N> {
    assert!(n < N, "index out of range");
    let rows = Block::from_fn(|i, j| if i == n { T::zero() } else { row(i)[j].clone() });
    let mut out = array::from_fn(|_| T::zero());
    kernel::exterior::<T, Fixed<N>>(rows, n, &mut out);
    Vector::new(out)
}

/// Δ, the determinant whose rows are the vectors: the signed volume that they span.
///
/// ```
/// use vecparam::{Vector, delta};
///
/// assert_eq!(delta(&[Vector::new([1, 2]), Vector::new([3, 4])]), -2);
/// ```
///
/// # Panics
/// Only where the scalar's own arithmetic does, as on integer overflow in debug builds.
pub fn delta<T: Domain, const N: usize>(vectors: &[Vector<T, N>; N]) -> T {
    kernel::determinant::<T, Fixed<N>>(rows(vectors).flat(), false)
}

/// The vectors r{n}/Δ, whose dot product with r(m) is 1 for m = n and otherwise 0.
///
/// ```
/// use vecparam::{Vector, dual_basis};
///
/// let basis = [Vector::new([1.0, 2.0]), Vector::new([3.0, 4.0])];
/// assert_eq!(dual_basis(&basis)?, [Vector::new([-2.0, 1.5]), Vector::new([1.0, -0.5])]);
/// # Ok::<(), vecparam::Error>(())
/// ```
///
/// # Errors
/// Those of [`Odd::try_inverse`](crate::Odd::try_inverse).
pub fn dual_basis<T: Field, const N: usize>(
    vectors: &[Vector<T, N>; N],
) -> Result<[Vector<T, N>; N], Error> {
    let rows = rows(vectors);
    kernel::inverse_transposes::<T, Fixed<1>, Fixed<N>, _>(rows.flat(), |Block([dual])| {
        dual.map(Vector::new)
    })
}

fn rows<T: Clone, const N: usize>(vectors: &[Vector<T, N>; N]) -> Block<T, Fixed<N>, Fixed<N>> {
    Block::from_fn(|i, j| vectors[i][j].clone())
}
