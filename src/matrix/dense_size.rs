//! K as a type: the one use of typenum and generic-array.

use core::ops::{Add, Mul};

use generic_array::sequence::GenericSequence;
use generic_array::{ArrayLength, GenericArray};
use typenum::{Const, Prod, Sum, ToUInt, U, U2};

use crate::{
    BlockPauli, Complexify, Error, Even, Graded, Layout, Layout1, Layout2, Matrix, Odd, Pauli,
    Reduced, Ring, Scalar, Sign, TransposedAssignment,
};

/// The dense form of `M`, indexed `[row][col]`.
pub type DenseArray<M> =
    GenericArray<GenericArray<<M as Matrix>::Entry, <M as Dense>::Size>, <M as Dense>::Size>;

/// A [`Matrix`] whose size K is computed as a type, so that generic code need not spell it out.
///
/// It holds when each of N, L and S is at most 1024, the range in which typenum maps every number.
/// Nothing else in the crate has this limit.
///
/// ```
/// use vecparam::{P1, prelude::*};
///
/// let u = P1::<i32, 2, 1, 3>::from_fn(|_, _, _| [1, 2, 3], |_, _, _| [4, 5, 6]);
/// let dense = u.to_dense();
/// assert_eq!((dense.len(), dense[0][1]), (8, 1));
/// assert_eq!(P1::try_from_dense(&dense), Ok(u));
/// ```
pub trait Dense: Matrix {
    /// K.
    type Size: ArrayLength;

    /// The dense matrix.
    fn to_dense(&self) -> DenseArray<Self> {
        GenericArray::generate(|row| GenericArray::generate(|col| self.entry(row, col)))
    }

    /// Takes from a dense matrix what this form can hold, and drops the rest.
    fn project_dense(dense: &DenseArray<Self>) -> Self {
        Self::project(|row, col| dense[row][col].clone())
    }

    /// Takes a dense matrix, and drops nothing.
    ///
    /// # Errors
    /// [`Error::NotOfForm`] with the first entry that this form cannot hold.
    fn try_from_dense(dense: &DenseArray<Self>) -> Result<Self, Error>
    where
        Self::Entry: PartialEq,
    {
        Self::try_from_entries(|row, col| dense[row][col].clone())
    }
}

pub trait LayoutSize: Layout {
    type Size: ArrayLength;
}

impl<const N: usize, const L: usize, const S: usize> LayoutSize for Layout1<N, L, S>
where
    Const<N>: ToUInt,
    Const<L>: ToUInt,
    Const<S>: ToUInt,
    U<L>: Add<U<S>>,
    U<N>: Mul<Sum<U<L>, U<S>>, Output: ArrayLength>,
{
    type Size = Prod<U<N>, Sum<U<L>, U<S>>>;
}

impl<const N: usize, const L: usize> LayoutSize for Layout2<N, L>
where
    Layout1<N, L, 1>: LayoutSize,
{
    type Size = <Layout1<N, L, 1> as LayoutSize>::Size;
}

impl<T: Scalar, Y: LayoutSize> Dense for Odd<T, Y> {
    type Size = Y::Size;
}

impl<T: Scalar, Y: LayoutSize> Dense for Even<T, Y> {
    type Size = Y::Size;
}

impl<T: Scalar, Y: LayoutSize> Dense for Graded<T, Y> {
    type Size = Y::Size;
}

impl<T: Ring, Y: LayoutSize, Z: Sign> Dense for Reduced<T, Y, Z> {
    type Size = Y::Size;
}

impl<M: Dense + super::dense::Split> Dense for TransposedAssignment<M> {
    type Size = M::Size;
}

impl<T: Complexify> Dense for Pauli<T> {
    type Size = U2;
}

impl<T: Complexify, const N: usize> Dense for BlockPauli<T, N>
where
    Layout2<N, 1>: LayoutSize,
{
    type Size = <Layout2<N, 1> as LayoutSize>::Size;
}
