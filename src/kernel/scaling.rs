//! Scales rows and columns by powers of two, so that units cannot pass for singularity.
//!
//! Scaling each row and then each column to a largest entry of 1 is not enough: one huge column
//! that holds a zero defeats it. So the exponents are the dual solution of an assignment problem,
//! which leaves every entry below 2 and some permutation's entries all at 1 or more.

use num_traits::{Float, Zero};

use super::block::{Block, Dim};
use crate::scalar::Primitive;
use crate::{Arithmetic, Domain};

/// Stands for the exponent of zero: far below any float's, yet safe to sum.
const ZERO_EXPONENT: i32 = -(1 << 18);

/// Entry (i, j) was multiplied by 2 to the power of `rows[i] + columns[j]`.
pub struct Scaling<D: Dim> {
    pub rows: Block<i32, D>,
    pub columns: Block<i32, D>,
}

impl<D: Dim> Scaling<D> {
    #[inline(always)]
    pub fn none() -> Self {
        Self { rows: Block::zero(), columns: Block::zero() }
    }

    /// Scales the square matrix `a`, whose entries must be finite. Exact scalars are left alone.
    #[inline(always)]
    pub fn apply<T: Domain>(a: &mut [T]) -> Self {
        let mut scaling = Self::none();
        if T::ARITHMETIC == Arithmetic::Rounded {
            let mut exponents = Block::<i32, D, D>::zero();
            for (exponent, x) in exponents.flat_mut().iter_mut().zip(&*a) {
                *exponent =
                    if x.is_zero() { ZERO_EXPONENT } else { x.magnitude().binary_exponent() };
            }
            scaling.start(&exponents, T::Magnitude::max_value().binary_exponent() / 2);
            scaling.assign(&exponents);
            for (index, x) in a.iter_mut().enumerate() {
                *x = x.clone().times_power_of_two(scaling.at(index / D::LEN, index % D::LEN));
            }
        }
        scaling
    }

    #[inline(always)]
    pub fn at(&self, i: usize, j: usize) -> i32 {
        self.rows.flat()[i] + self.columns.flat()[j]
    }

    /// The exponent by which the determinant grew.
    pub fn total(&self) -> i32 {
        (0..D::LEN).map(|i| self.at(i, i)).sum()
    }

    /// Rows are scaled first, unless that would bring an entry near underflow: a row that spans
    /// more than `span` binary orders points to columns in different units.
    #[inline(always)]
    fn start(&mut self, exponents: &Block<i32, D, D>, span: i32) {
        let mut columns_first = false;
        self.columns.flat_mut().fill(-ZERO_EXPONENT);
        for row in exponents.flat().chunks_exact(D::LEN) {
            let (mut low, mut high) = (-ZERO_EXPONENT, ZERO_EXPONENT);
            for (&exponent, column) in row.iter().zip(self.columns.flat_mut()) {
                if exponent != ZERO_EXPONENT {
                    (low, high) = (low.min(exponent), high.max(exponent));
                    *column = (*column).min(-exponent);
                }
            }
            columns_first |= high - low > span;
        }
        if !columns_first {
            self.columns.flat_mut().fill(0);
        }
    }

    /// The Hungarian method. Each row in turn claims a column along the path that needs the least
    /// change of scale, displacing earlier rows to other columns as it goes.
    #[inline(always)]
    fn assign(&mut self, exponents: &Block<i32, D, D>) {
        #[derive(Clone, Copy, Default)]
        struct Column {
            owner: Option<usize>,
            reached_from: Option<usize>,
            slack: i32,
            visited: bool,
        }
        let mut columns = Block::<_, D>::from_fn(|_, _| Column::default());
        let columns = columns.flat_mut();
        for new_row in 0..D::LEN {
            for column in columns.iter_mut() {
                (column.slack, column.visited) = (i32::MAX, false);
            }
            let (mut next_row, mut last) = (Some(new_row), None);
            while let Some(row) = next_row {
                let (mut least, mut nearest) = (i32::MAX, 0);
                for (j, column) in columns.iter_mut().enumerate().filter(|(_, c)| !c.visited) {
                    let slack = -exponents.view().at(row, j) - self.at(row, j);
                    if slack < column.slack {
                        (column.slack, column.reached_from) = (slack, last);
                    }
                    if column.slack < least {
                        (least, nearest) = (column.slack, j);
                    }
                }
                self.rows.flat_mut()[new_row] += least;
                for (column, scale) in columns.iter_mut().zip(self.columns.flat_mut()) {
                    if let (true, Some(owner)) = (column.visited, column.owner) {
                        self.rows.flat_mut()[owner] += least;
                        *scale -= least;
                    } else {
                        column.slack -= least;
                    }
                }
                columns[nearest].visited = true;
                (next_row, last) = (columns[nearest].owner, Some(nearest));
            }
            while let Some(j) = last {
                last = columns[j].reached_from;
                columns[j].owner = last.map_or(Some(new_row), |from| columns[from].owner);
            }
        }
    }
}

/// The largest magnitude, NaN apart.
#[inline(always)]
pub fn largest<'a, T: Domain>(values: impl IntoIterator<Item = &'a T>) -> T::Magnitude {
    let sizes = values.into_iter().map(T::magnitude);
    sizes.fold(T::Magnitude::zero(), |largest, size| if size > largest { size } else { largest })
}
