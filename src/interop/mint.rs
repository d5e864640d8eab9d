//! Vectors, quaternions, and rotations and dense matrices of size 2 to 4, by rows or by columns.

use core::array::from_fn;
use core::ops::Neg;

use mint::{IntoMint, Quaternion};

use crate::matrix::blocks::Entries;
use crate::{Chain, Domain, Error, Matrix, Pauli, Rotation, Vector};

/// Turns rows into what a mint matrix stores, and the reverse.
fn oriented<T: Clone, const K: usize>(array: [[T; K]; K], by_columns: bool) -> [[T; K]; K] {
    if by_columns { from_fn(|i| from_fn(|j| array[j][i].clone())) } else { array }
}

macro_rules! dense {
    ([$($generics:tt)*] $M:ty, $Mint:ident, $size:literal, $by_columns:literal) => {
        impl<E: Clone, $($generics)*> From<$M> for mint::$Mint<E>
        where
            $M: Matrix<Entry = E>,
        {
            fn from(matrix: $M) -> Self {
                oriented::<E, $size>(matrix.to_array(), $by_columns).into()
            }
        }

        /// Fails with [`Error::NotOfForm`] at the first entry that this form cannot hold.
        impl<E: Clone + PartialEq, $($generics)*> TryFrom<mint::$Mint<E>> for $M
        where
            $M: Matrix<Entry = E>,
        {
            type Error = Error;

            fn try_from(dense: mint::$Mint<E>) -> Result<Self, Error> {
                Self::try_from_array(&oriented::<E, $size>(dense.into(), $by_columns))
            }
        }
    };
}

macro_rules! square {
    ($Mint:ident, $size:literal, $by_columns:literal) => {
        for_each_matrix!(dense, $Mint, $size, $by_columns);

        impl<T: Clone> From<Rotation<T, $size>> for mint::$Mint<T> {
            fn from(rotation: Rotation<T, $size>) -> Self {
                oriented(rotation.rows().clone(), $by_columns).into()
            }
        }

        /// Fails as [`Rotation::try_from_rows`] does, but allows a drift of √ε.
        impl<T: Domain> TryFrom<mint::$Mint<T>> for Rotation<T, $size> {
            type Error = Error;

            fn try_from(matrix: mint::$Mint<T>) -> Result<Self, Error> {
                Self::try_from_drifted(oriented(matrix.into(), $by_columns))
            }
        }
    };
}

macro_rules! size {
    ($size:literal, $Vector:ident, $ByRows:ident, $ByColumns:ident) => {
        square!($ByRows, $size, false);
        square!($ByColumns, $size, true);

        impl<T> From<Vector<T, $size>> for mint::$Vector<T> {
            fn from(vector: Vector<T, $size>) -> Self {
                <[T; $size]>::from(vector).into()
            }
        }

        impl<T> From<mint::$Vector<T>> for Vector<T, $size> {
            fn from(vector: mint::$Vector<T>) -> Self {
                Self::new(vector.into())
            }
        }

        impl<T> IntoMint for Vector<T, $size> {
            type MintType = mint::$Vector<T>;
        }
    };
}
size!(2, Vector2, RowMatrix2, ColumnMatrix2);
size!(3, Vector3, RowMatrix3, ColumnMatrix3);
size!(4, Vector4, RowMatrix4, ColumnMatrix4);

macro_rules! blocks {
    ($($rows:literal $cols:literal $ByRows:ident $ByColumns:ident)*) => {$(
        impl<T: Clone> Entries<T> for mint::$ByRows<T> {
            const SHAPE: [usize; 2] = [$rows, $cols];

            fn from_entries(entry: impl Fn(usize, usize) -> T) -> Self {
                <[[T; $cols]; $rows]>::from_entries(entry).into()
            }

            fn entry_of(block: &Self, row: usize, col: usize) -> T {
                AsRef::<[[T; $cols]; $rows]>::as_ref(block)[row][col].clone()
            }
        }

        impl<T: Clone> Entries<T> for mint::$ByColumns<T> {
            const SHAPE: [usize; 2] = [$rows, $cols];

            fn from_entries(entry: impl Fn(usize, usize) -> T) -> Self {
                <[[T; $rows]; $cols]>::from_entries(|col, row| entry(row, col)).into()
            }

            fn entry_of(block: &Self, row: usize, col: usize) -> T {
                AsRef::<[[T; $rows]; $cols]>::as_ref(block)[col][row].clone()
            }
        }

        /// The members are the columns.
        impl<T> From<Chain<Vector<T, $rows>, $cols>> for mint::$ByColumns<T> {
            fn from(chain: Chain<Vector<T, $rows>, $cols>) -> Self {
                <[_; $cols]>::from(chain).map(<[T; $rows]>::from).into()
            }
        }

        /// The columns are the members.
        impl<T> From<mint::$ByColumns<T>> for Chain<Vector<T, $rows>, $cols> {
            fn from(matrix: mint::$ByColumns<T>) -> Self {
                Self::new(Into::<[[T; $rows]; $cols]>::into(matrix).map(Vector::new))
            }
        }
    )*};
}
blocks! {
    2 2 RowMatrix2 ColumnMatrix2
    2 3 RowMatrix2x3 ColumnMatrix2x3
    2 4 RowMatrix2x4 ColumnMatrix2x4
    3 2 RowMatrix3x2 ColumnMatrix3x2
    3 3 RowMatrix3 ColumnMatrix3
    3 4 RowMatrix3x4 ColumnMatrix3x4
    4 2 RowMatrix4x2 ColumnMatrix4x2
    4 3 RowMatrix4x3 ColumnMatrix4x3
    4 4 RowMatrix4 ColumnMatrix4
}

/// The quaternion (ρ, −r), which has the same products.
impl<T: Neg<Output = T>> From<Pauli<T>> for Quaternion<T> {
    fn from(m: Pauli<T>) -> Self {
        Self { s: m.rho, v: <[T; 3]>::from(m.r).map(T::neg).into() }
    }
}

/// The matrix (s, −v), which has the same products.
impl<T: Neg<Output = T>> From<Quaternion<T>> for Pauli<T> {
    fn from(q: Quaternion<T>) -> Self {
        Self::new(q.s, [-q.v.x, -q.v.y, -q.v.z])
    }
}

impl<T: Neg<Output = T>> IntoMint for Pauli<T> {
    type MintType = Quaternion<T>;
}
