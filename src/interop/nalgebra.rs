//! Dense matrices, vectors, rotations and quaternions. A dense matrix whose size is not K does not
//! compile.

use core::array::from_fn;
use core::ops::Neg;

use nalgebra::{ArrayStorage, Quaternion, SMatrix, SVector, UnitQuaternion};

use crate::matrix::blocks::Entries;
use crate::matrix::dense::check_size;
use crate::{Chain, Domain, Error, Matrix, Pauli, Rotation, Vector};

fn from_entries<T, const R: usize, const C: usize>(
    entry: impl Fn(usize, usize) -> T,
) -> SMatrix<T, R, C> {
    SMatrix::from_array_storage(ArrayStorage(from_fn(|col| from_fn(|row| entry(row, col)))))
}

impl<T: Clone, const R: usize, const C: usize> Entries<T> for SMatrix<T, R, C> {
    const SHAPE: [usize; 2] = [R, C];

    fn from_entries(entry: impl Fn(usize, usize) -> T) -> Self {
        from_entries(entry)
    }

    fn entry_of(block: &Self, row: usize, col: usize) -> T {
        block.data.0[col][row].clone()
    }
}

macro_rules! dense {
    ([$($generics:tt)*] $M:ty) => {
        impl<E, $($generics)*, const K: usize> From<$M> for SMatrix<E, K, K>
        where
            $M: Matrix<Entry = E>,
        {
            fn from(matrix: $M) -> Self {
                check_size::<$M, K>();
                from_entries(|row, col| matrix.entry(row, col))
            }
        }

        /// Fails with [`Error::NotOfForm`] at the first entry that this form cannot hold.
        impl<E: Clone + PartialEq, $($generics)*, const K: usize> TryFrom<SMatrix<E, K, K>> for $M
        where
            $M: Matrix<Entry = E>,
        {
            type Error = Error;

            fn try_from(dense: SMatrix<E, K, K>) -> Result<Self, Error> {
                check_size::<$M, K>();
                Self::try_from_entries(|row, col| dense.data.0[col][row].clone())
            }
        }
    };
}
for_each_matrix!(dense);

impl<T, const S: usize> From<Vector<T, S>> for SVector<T, S> {
    fn from(vector: Vector<T, S>) -> Self {
        Self::from_array_storage(ArrayStorage([vector.into()]))
    }
}

impl<T, const S: usize> From<SVector<T, S>> for Vector<T, S> {
    fn from(vector: SVector<T, S>) -> Self {
        let [components] = vector.data.0;
        Self::new(components)
    }
}

/// The members are the columns.
impl<T, const S: usize, const C: usize> From<Chain<Vector<T, S>, C>> for SMatrix<T, S, C> {
    fn from(chain: Chain<Vector<T, S>, C>) -> Self {
        Self::from_array_storage(ArrayStorage(<[_; C]>::from(chain).map(Into::into)))
    }
}

/// The columns are the members.
impl<T, const S: usize, const C: usize> From<SMatrix<T, S, C>> for Chain<Vector<T, S>, C> {
    fn from(matrix: SMatrix<T, S, C>) -> Self {
        Self::new(matrix.data.0.map(Vector::new))
    }
}

impl<T: Clone, const S: usize> From<Rotation<T, S>> for nalgebra::Rotation<T, S> {
    fn from(rotation: Rotation<T, S>) -> Self {
        Self::from_matrix_unchecked(from_entries(|row, col| rotation.rows()[row][col].clone()))
    }
}

/// Fails as [`Rotation::try_from_rows`] does, but allows a drift of √ε.
impl<T: Domain + nalgebra::Scalar, const S: usize> TryFrom<nalgebra::Rotation<T, S>>
    for Rotation<T, S>
{
    type Error = Error;

    fn try_from(rotation: nalgebra::Rotation<T, S>) -> Result<Self, Error> {
        Self::try_from_drifted(rotation.matrix().transpose().data.0)
    }
}

/// The quaternion (ρ, −r), which has the same products.
impl<T: Neg<Output = T>> From<Pauli<T>> for Quaternion<T> {
    fn from(m: Pauli<T>) -> Self {
        let [x, y, z] = m.r.into();
        Self::new(m.rho, -x, -y, -z)
    }
}

/// The matrix (w, −v), which has the same products.
impl<T: Neg<Output = T>> From<Quaternion<T>> for Pauli<T> {
    fn from(q: Quaternion<T>) -> Self {
        let [[x, y, z, w]] = q.coords.data.0;
        Self::new(w, [-x, -y, -z])
    }
}

impl<T: Neg<Output = T>> From<UnitQuaternion<T>> for Pauli<T> {
    fn from(q: UnitQuaternion<T>) -> Self {
        q.into_inner().into()
    }
}
