//! Scales rows and columns by powers of two, so that units cannot pass for singularity.
//!
//! Scaling each row and then each column to a largest entry of 1 is not enough: one huge column
//! that holds a zero defeats it. So the exponents are the dual solution of an assignment problem,
//! which leaves every entry below 2 and some permutation's entries all at 1 or more.

use num_traits::Zero;

use super::rolled::{clamp, rare_indices};
use super::{Block, Dim};
use crate::scalar::Primitive;
use crate::{Arithmetic, Domain};

/// Stands for the exponent of zero: far below any float's, yet safe to sum.
const ZERO_EXPONENT: i32 = -(1 << 18);

/// Entry (i, j) was multiplied by 2 to the power of `rows[i] + columns[j]`.
pub struct Scaling<D: Dim> {
    pub rows: Block<i32, D>,
    pub columns: Block<i32, D>,
}

/// A column's part in the search for an assignment. D stands for no row or column.
#[derive(Clone, Copy)]
struct Column {
    owner: usize,
    reached_from: usize,
    slack: i32,
    visited: bool,
}

impl<D: Dim> Scaling<D> {
    /// Scales the square matrix `a`, whose entries must be finite. Exact scalars are left alone.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn new<T: Domain>(a: &mut Block<T, D, D>) -> Self {
        let mut scaling = Self { rows: Block::zero(), columns: Block::zero() };
        if T::ARITHMETIC == Arithmetic::Rounded {
            scaling.start(a);
            scaling.assign(a);
            scaling.apply(a.flat_mut());
        }
        scaling
    }

    /// Scales a matrix. That undoes the scaling of its inverse transpose.
    #[inline(never)]
    pub fn apply<T: Domain>(&self, a: &mut [T]) {
        for i in rare_indices::<D>() {
            for j in rare_indices::<D>() {
                if let Some(x) = a.get_mut(i * D::LEN + j) {
                    *x = x.clone().times_power_of_two(self.at(i, j));
                }
            }
        }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn at(&self, i: usize, j: usize) -> i32 {
        self.rows.flat()[i] + self.columns.flat()[j]
    }

    /// The exponent by which the determinant grew.
    pub fn total(&self) -> i32 {
        (0..D::LEN).map(|i| self.at(i, i)).sum()
    }

    /// Rows are scaled first, unless that would bring an entry near underflow: a row that spans
    /// half the range of exponents points to columns in different units.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn start<T: Domain>(&mut self, a: &Block<T, D, D>) {
        let mut widest = 0;
        let mut columns = Block::<_, D>::from_fn(|_, _| -ZERO_EXPONENT);
        for i in rare_indices::<D>() {
            let (mut low, mut high) = (-ZERO_EXPONENT, ZERO_EXPONENT);
            for j in rare_indices::<D>() {
                let exponent = exponent(a.view().at(i, j));
                if exponent != ZERO_EXPONENT {
                    (low, high) = (low.min(exponent), high.max(exponent));
                    columns.flat_mut()[j] = columns.flat()[j].min(-exponent);
                }
            }
            widest = widest.max(high - low);
        }
        if widest > T::Magnitude::LARGEST_EXPONENT / 2 {
            self.columns = columns;
        }
    }

    /// The Hungarian method. Each row in turn claims a column along the path that needs the least
    /// change of scale, displacing earlier rows to other columns as it goes.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn assign<T: Domain>(&mut self, a: &Block<T, D, D>) {
        let none = D::LEN;
        let unclaimed = Column { owner: none, reached_from: none, slack: 0, visited: false };
        let mut columns = Block::<_, D>::from_fn(|_, _| unclaimed);
        let columns = columns.flat_mut();
        for new_row in rare_indices::<D>() {
            for column in columns.iter_mut() {
                (column.slack, column.visited) = (i32::MAX, false);
            }
            let (mut row, mut last) = (new_row, none);
            while row < none {
                let (mut least, mut nearest) = (i32::MAX, 0);
                for j in rare_indices::<D>() {
                    let slack = -exponent(a.view().at(row, j)) - self.at(row, j);
                    let column = &mut columns[j];
                    if !column.visited && slack < column.slack {
                        (column.slack, column.reached_from) = (slack, last);
                    }
                    if !column.visited && column.slack < least {
                        (least, nearest) = (column.slack, j);
                    }
                }
                self.rows.flat_mut()[new_row] += least;
                for j in rare_indices::<D>() {
                    if columns[j].visited {
                        self.rows.flat_mut()[clamp::<D>(columns[j].owner)] += least;
                        self.columns.flat_mut()[j] -= least;
                    } else {
                        columns[j].slack -= least;
                    }
                }
                last = clamp::<D>(nearest);
                (row, columns[last].visited) = (columns[last].owner, true);
            }
            while last < none {
                let from = columns[last].reached_from;
                columns[last].owner = columns.get(from).map_or(new_row, |column| column.owner);
                last = from;
            }
        }
    }
}

#[inline(never)]
fn exponent<T: Domain>(x: &T) -> i32 {
    if x.is_zero() { ZERO_EXPONENT } else { x.magnitude().binary_exponent() }
}

/// The largest magnitude, NaN apart.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn largest<'a, T: Domain>(values: impl IntoIterator<Item = &'a T>) -> T::Magnitude {
    let sizes = values.into_iter().map(T::magnitude);
    sizes.fold(T::Magnitude::zero(), |largest, size| if size > largest { size } else { largest })
}
