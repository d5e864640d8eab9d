//! Scales rows and columns by powers of two, so that units cannot pass for singularity.
//!
//! Scaling each row and then each column to a largest entry of 1 is not enough: one huge column
//! that holds a zero defeats it. So the exponents are the inverse solution of an assignment problem,
//! which leaves every entry below 2 and some permutation's entries all at 1 or more.

use num_traits::{Float, Zero};

use super::size::Size;
use super::workspace::Workspace;
use crate::scalar::Primitive;
use crate::scalar::kind::is_rounded;
use crate::{Domain, Real};

/// Stands for the exponent of zero: far below any float's, yet safe to sum.
const ZERO_EXPONENT: i32 = -(1 << 18);

/// The exponents of row i and of column i, and that column's part in the search for an assignment,
/// in which an index that is out of range stands for no row or column.
#[derive(Clone, Copy, Debug)]
pub struct Scale {
    row: i32,
    column: i32,
    // Narrow, to spare firmware's stack.
    owner: u16,
    reached_from: u16,
    slack: i32,
}

impl Scale {
    pub const START: Self =
        Self { row: 0, column: -ZERO_EXPONENT, owner: u16::MAX, reached_from: 0, slack: 0 };
}

/// The slack of a column that the search has reached.
const VISITED: i32 = i32::MIN;

/// The exponent by which entry (i, j) grew.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn at(scales: &[Scale], i: usize, j: usize) -> i32 {
    scales[i].row + scales[j].column
}

/// The exponent by which the determinant grew.
#[inline]
pub fn total(scales: &[Scale]) -> i32 {
    scales.iter().map(|scale| scale.row + scale.column).sum()
}

/// Scales the matrix, whose entries must be finite. Exact scalars are left alone.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn balance<T: Domain>(n: impl Size, work: &mut Workspace<T>) {
    if const { is_rounded::<T>() } {
        start(n, work.matrix, work.scales);
        assign(n, work.matrix, work.scales);
        apply(n, work.matrix, work.scales);
    } else {
        work.scales.iter_mut().for_each(|scale| scale.column = 0);
    }
}

/// Scales a matrix. That undoes the scaling of its inverse transpose.
#[inline(never)]
pub fn apply<T: Domain>(n: impl Size, a: &mut [T], scales: &[Scale]) {
    let Some(scales) = scales.get(..n.len()) else { return };
    for i in n.indices(0) {
        for j in n.indices(0) {
            if let Some(x) = a.get_mut(i * n.len() + j) {
                *x = x.clone().times_power_of_two(at(scales, i, j));
            }
        }
    }
}

/// Rows are scaled first, unless that would bring an entry near underflow: a row that spans half
/// the range of exponents points to columns in different units.
#[cfg_attr(not(debug_assertions), inline(always))]
fn start<T: Domain>(n: impl Size, a: &[T], scales: &mut [Scale]) {
    let mut widest = 0;
    for i in n.indices(0) {
        let (mut low, mut high) = (-ZERO_EXPONENT, ZERO_EXPONENT);
        for j in n.indices(0) {
            let exponent = exponent(&a[i * n.len() + j]);
            if exponent != ZERO_EXPONENT {
                (low, high) = (low.min(exponent), high.max(exponent));
                scales[j].column = scales[j].column.min(-exponent);
            }
        }
        widest = widest.max(high - low);
    }
    if widest <= T::Magnitude::LARGEST_EXPONENT / 2 {
        scales.iter_mut().for_each(|scale| scale.column = 0);
    }
}

/// The Hungarian method. Each row in turn claims a column along the path that needs the least
/// change of scale, displacing earlier rows to other columns as it goes.
#[cfg_attr(not(debug_assertions), inline(always))]
fn assign<T: Domain>(n: impl Size, a: &[T], scales: &mut [Scale]) {
    let none = n.len();
    assert!(none < u16::MAX.into());
    for new_row in n.indices(0) {
        for column in scales.iter_mut() {
            column.slack = i32::MAX;
        }
        let (mut row, mut last) = (new_row, none);
        while let Some((entries, _)) = a.get(row * none..row * none + none).zip(scales.get(row)) {
            let (mut least, mut nearest) = (i32::MAX, 0);
            for j in n.indices(0) {
                if scales[j].slack == VISITED {
                    continue;
                }
                let slack = -exponent(&entries[j]) - at(scales, row, j);
                let column = &mut scales[j];
                if slack < column.slack {
                    (column.slack, column.reached_from) = (slack, last as u16);
                }
                if column.slack < least {
                    (least, nearest) = (column.slack, j);
                }
            }
            scales[new_row].row += least;
            for j in n.indices(0) {
                if scales[j].slack == VISITED {
                    scales[n.clamp(scales[j].owner.into())].row += least;
                    scales[j].column -= least;
                } else {
                    scales[j].slack -= least;
                }
            }
            last = n.clamp(nearest);
            (row, scales[last].slack) = (scales[last].owner.into(), VISITED);
        }
        while last < none {
            let from = usize::from(scales[last].reached_from);
            scales[last].owner = scales.get(from).map_or(new_row as u16, |column| column.owner);
            last = n.hide(from);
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
    values.into_iter().map(T::magnitude).fold(T::Magnitude::zero(), larger)
}

/// Unlike `max`, this is one instruction. It passes over a NaN in b.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn larger<R: Real>(a: R, b: R) -> R {
    if b > a { b } else { a }
}

/// The 1-norm, or NaN if an entry is. It leaves that of each column in `sums`.
#[cfg_attr(any(target_feature = "sse2", target_feature = "neon"), inline(always))]
#[cfg_attr(not(any(target_feature = "sse2", target_feature = "neon")), inline(never))]
pub fn norm<T: Domain>(n: impl Size, a: &[T], sums: &mut [T::Magnitude]) -> T::Magnitude {
    let (room, mut norm) = (n.room(), T::Magnitude::zero());
    let (a, sums) = (&a[..room * room], &mut sums[..room]);
    for j in 0..room {
        sums[j] = a[j].magnitude();
    }
    for i in 1..n.len() {
        let row = &a[i * room..][..room];
        for j in 0..room {
            sums[j] = sums[j] + row[j].magnitude();
        }
    }
    for &sum in &*sums {
        norm = if sum > norm || sum.is_nan() { sum } else { norm };
    }
    norm
}
