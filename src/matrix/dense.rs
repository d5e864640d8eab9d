//! The K×K matrix behind each type, entry by entry.

use core::array::from_fn;

use crate::{Error, Even, Graded, Layout, Odd, Rotate, Rotation, Scalar};

/// A type that stands for a K×K matrix, to and from its dense form.
///
/// Arrays are indexed `[row][col]`, and one whose size is not K does not compile. There is no
/// limit on K; [`Dense`](crate::Dense) computes it as a type.
///
/// ```
/// use vecparam::{Error, P2, prelude::*};
///
/// let dense = [[0, 2], [3, 7]];
/// assert_eq!(P2::<i32, 1, 1>::try_from_array(&dense), Err(Error::NotOfForm { row: 1, col: 1 }));
///
/// let u = P2::<i32, 1, 1>::project_array(&dense);
/// assert_eq!(u.entry(0, 1), 2);
/// assert_eq!(u.to_array(), [[0, 2], [3, 0]]);
/// ```
pub trait Matrix: Sized {
    /// The type of the entries: the scalar, or for Pauli matrices a complex number.
    type Entry: Clone;

    /// The number of rows, and of columns.
    const K: usize;

    /// One entry of the dense matrix.
    ///
    /// # Panics
    /// If an index is K or more.
    fn entry(&self, row: usize, col: usize) -> Self::Entry;

    /// Takes from `entry(row, col)` what this form can hold, and drops the rest.
    fn project(entry: impl Fn(usize, usize) -> Self::Entry) -> Self;

    /// Takes the matrix with entries `entry(row, col)`, and drops nothing.
    ///
    /// A Pauli matrix of floats holds sums and differences of entries, so it rounds them: an entry
    /// below ε times its opposite corner is lost.
    ///
    /// # Errors
    /// [`Error::NotOfForm`] with the first entry, row by row, that this form cannot hold.
    fn try_from_entries(entry: impl Fn(usize, usize) -> Self::Entry) -> Result<Self, Error>
    where
        Self::Entry: PartialEq,
    {
        let matrix = Self::project(&entry);
        compare(Self::K, |row, col| matrix.entry(row, col), entry).map(|()| matrix)
    }

    /// The dense matrix.
    fn to_array<const K: usize>(&self) -> [[Self::Entry; K]; K] {
        check_size::<Self, K>();
        from_fn(|row| from_fn(|col| self.entry(row, col)))
    }

    /// [`project`](Self::project) for an array.
    fn project_array<const K: usize>(dense: &[[Self::Entry; K]; K]) -> Self {
        check_size::<Self, K>();
        Self::project(|row, col| dense[row][col].clone())
    }

    /// [`try_from_entries`](Self::try_from_entries) for an array.
    ///
    /// # Errors
    /// [`Error::NotOfForm`] with the first entry that this form cannot hold.
    fn try_from_array<const K: usize>(dense: &[[Self::Entry; K]; K]) -> Result<Self, Error>
    where
        Self::Entry: PartialEq,
    {
        check_size::<Self, K>();
        Self::try_from_entries(|row, col| dense[row][col].clone())
    }
}

pub(crate) fn check_size<M: Matrix, const K: usize>() {
    const { assert!(K == M::K, "the dense matrix must be K by K: N(L+S) for P1, N(L+1) for P2") };
}

/// Finds the first entry in which two matrices of this `size` differ.
pub(super) fn compare<T: PartialEq>(
    size: usize,
    kept: impl Fn(usize, usize) -> T,
    given: impl Fn(usize, usize) -> T,
) -> Result<(), Error> {
    // A NaN or a mark that was kept is unequal to itself, but nothing was dropped.
    #[expect(clippy::eq_op)]
    let differs = |&(row, col): &(usize, usize)| {
        let (kept, given) = (kept(row, col), given(row, col));
        kept != given && (kept == kept || given == given)
    };
    let mut places = (0..size).flat_map(|row| (0..size).map(move |col| (row, col)));
    places.find(differs).map_or(Ok(()), |(row, col)| Err(Error::NotOfForm { row, col }))
}

/// The same vectors in the other dense form, that of the paper's Remark.
///
/// V takes the shape of Ṽ and the reverse: within each block, P1 puts its S rows and columns
/// before its L, and P2 its L before its one. This only reorders rows and columns alike, so every
/// formula holds unchanged. It wraps an [`Odd`], [`Reduced`](crate::Reduced), [`Graded`] or
/// [`Even`] matrix, and through the last a coefficient.
///
/// ```
/// use vecparam::{P1, TransposedAssignment, prelude::*};
///
/// let u = P1::new([[[[1, 2]]]], [[[[3, 4]]]]);
/// let dense = TransposedAssignment(u).to_array();
/// assert_eq!(dense, [[0, 0, 3], [0, 0, 4], [1, 2, 0]]);
/// assert_eq!(TransposedAssignment::try_from_array(&dense), Ok(TransposedAssignment(u)));
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct TransposedAssignment<M>(pub M);

/// A matrix whose blocks are split into the rows of V and those of Ṽ.
pub trait Split: Matrix {
    const BLOCK_ROWS: [usize; 2];

    /// An entry, or `None` if it is the negative of the least integer.
    fn held(matrix: &Self, row: usize, col: usize) -> Option<Self::Entry> {
        Some(matrix.entry(row, col))
    }
}

impl<T: Scalar, Y: Layout> Split for Odd<T, Y> {
    const BLOCK_ROWS: [usize; 2] = Y::BLOCK_ROWS;
}

impl<T: Scalar, Y: Layout> Split for Even<T, Y> {
    const BLOCK_ROWS: [usize; 2] = Y::BLOCK_ROWS;
}

impl<T: Scalar, Y: Layout> Split for Graded<T, Y> {
    const BLOCK_ROWS: [usize; 2] = Y::BLOCK_ROWS;
}

/// Moves an index forwards by `by` places, round its own block.
fn shift<M: Split>(index: usize, by: usize) -> usize {
    let size = M::BLOCK_ROWS[0] + M::BLOCK_ROWS[1];
    index / size * size + (index % size + by) % size
}

impl<M: Split> Matrix for TransposedAssignment<M> {
    type Entry = M::Entry;
    const K: usize = M::K;

    fn entry(&self, row: usize, col: usize) -> M::Entry {
        let by = M::BLOCK_ROWS[0];
        self.0.entry(shift::<M>(row, by), shift::<M>(col, by))
    }

    fn project(entry: impl Fn(usize, usize) -> M::Entry) -> Self {
        let by = M::BLOCK_ROWS[1];
        Self(M::project(|row, col| entry(shift::<M>(row, by), shift::<M>(col, by))))
    }

    fn try_from_entries(entry: impl Fn(usize, usize) -> M::Entry) -> Result<Self, Error>
    where
        M::Entry: PartialEq,
    {
        let (matrix, by) = (Self::project(&entry), M::BLOCK_ROWS[0]);
        let kept = |row, col| M::held(&matrix.0, shift::<M>(row, by), shift::<M>(col, by));
        compare(M::K, kept, |row, col| Some(entry(row, col))).map(|()| matrix)
    }
}

impl<T, M: Rotate<T, S>, const S: usize> Rotate<T, S> for TransposedAssignment<M> {
    fn rotated(&self, rotation: &Rotation<T, S>) -> Self {
        Self(self.0.rotated(rotation))
    }
}

display_dense!(impl[M] TransposedAssignment<M>);
