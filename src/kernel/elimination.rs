//! Gauss–Jordan elimination with complete pivoting, for every kind of scalar.

use num_traits::{Float, Zero};

use super::rolled::{clamp, indices};
use super::{Block, Dim};
use crate::scalar::exact_quotient;
use crate::{Arithmetic, Domain};

/// How far elimination goes.
#[derive(Clone, Copy, PartialEq)]
pub enum Goal {
    /// Clear below each pivot.
    Triangle,
    /// Clear above it too.
    Diagonal,
    /// The same, and keep in each cleared column what the row operations make of the identity.
    Inverse,
    /// The same, for a scaled matrix. What is left of a cancellation is set to zero, since undoing
    /// the scaling could make it the largest entry of the inverse.
    ScaledInverse,
}

/// One pivot: its value, the row that it came from, and its column.
pub struct Pivot<T> {
    pub value: T,
    pub row: usize,
    pub column: usize,
}

/// What elimination found. Pivot k now lies in row k.
pub struct Pivots<T, D: Dim> {
    /// Past `rank`, these name the rows and columns left over.
    pub list: Block<Pivot<T>, D>,
    pub rank: usize,
    /// Whether the rows and columns were swapped an odd number of times.
    pub odd: bool,
}

/// Clears the pivot columns of `a`. Cleared entries are not set to zero.
///
/// Complete pivoting is what bounds the error: partial pivoting can lose every digit on a
/// well-conditioned matrix.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn eliminate<T: Domain, D: Dim>(a: &mut Block<T, D, D>, goal: Goal) -> Pivots<T, D> {
    let list = Block::from_fn(|k, _| Pivot { value: T::zero(), row: k, column: k });
    let mut found = Pivots::<T, D> { list, rank: 0, odd: false };
    let (n, a, list) = (D::LEN, a.flat_mut(), found.list.flat_mut());
    let (mut previous, inverts) = (T::one(), matches!(goal, Goal::Inverse | Goal::ScaledInverse));
    for k in indices::<D>(0) {
        let (best, row, place) = largest_left::<T, D>(a, list, k);
        // Complex division squares the pivot.
        if best * best < T::Magnitude::min_positive_value() {
            break;
        }
        (list[k].row, list[row].row) = (list[row].row, list[k].row);
        (list[k].column, list[place].column) = (list[place].column, list[k].column);
        found.odd ^= (row != k) ^ (place != k);
        if let Some([first, second]) = two_rows(a, n, k, row) {
            // Not `swap_with_slice`, whose check of the lengths links panic code.
            first.iter_mut().zip(second).for_each(|(x, y)| core::mem::swap(x, y));
        }

        let column = clamp::<D>(list[k].column);
        let pivot = a[k * n + column].clone();
        for i in indices::<D>(if goal == Goal::Triangle { k + 1 } else { 0 }) {
            let entry = a[i * n + column].clone();
            let Some([row, pivot_row]) = two_rows(a, n, i, k) else { continue };
            if T::ARITHMETIC == Arithmetic::Integer {
                // Bareiss: every entry stays a minor, so the division is exact.
                update(row, pivot_row, |x, y| {
                    exact_quotient([x, pivot.clone(), entry.clone(), y], &previous)
                });
            } else {
                let factor = entry / pivot.clone();
                update(row, pivot_row, |x, y| {
                    let noise = x.magnitude() * (T::Magnitude::epsilon() + T::Magnitude::epsilon());
                    let rest = x - factor.clone() * y;
                    let is_noise = goal == Goal::ScaledInverse && rest.magnitude() < noise;
                    if is_noise { T::zero() } else { rest }
                });
                if inverts {
                    a[i * n + column] = T::zero() - factor;
                }
            }
        }
        if inverts {
            a[k * n + column] = T::one();
        }
        (list[k].value, previous, found.rank) = (pivot.clone(), pivot, k + 1);
    }
    found
}

/// The size of the largest entry that could be pivot k, its row, and the place of its column in
/// `list`. Taking the maximum down every column first lets the search vectorise.
#[cfg_attr(not(debug_assertions), inline(always))]
fn largest_left<T: Domain, D: Dim>(
    a: &[T],
    list: &[Pivot<T>],
    k: usize,
) -> (T::Magnitude, usize, usize) {
    let (n, mut maxima) = (D::LEN, Block::<T::Magnitude, D>::zero());
    for i in indices::<D>(k) {
        for (maximum, x) in maxima.flat_mut().iter_mut().zip(&a[i * n..][..n]) {
            *maximum = if x.magnitude() > *maximum { x.magnitude() } else { *maximum };
        }
    }
    let (mut best, mut place) = (T::Magnitude::zero(), 0);
    for j in indices::<D>(k) {
        let size = maxima.flat()[clamp::<D>(list[j].column)];
        if size > best {
            (best, place) = (size, j);
        }
    }
    let place = clamp::<D>(place);
    let column = clamp::<D>(list[place].column);
    let row = indices::<D>(k).find(|i| a[i * n + column].magnitude() == best);
    (best, clamp::<D>(row.unwrap_or(0)), place)
}

/// Rows i and j, unless they are the same.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn two_rows<T>(a: &mut [T], n: usize, i: usize, j: usize) -> Option<[&mut [T]; 2]> {
    a.get_disjoint_mut([i * n..i * n + n, j * n..j * n + n]).ok()
}

#[cfg_attr(not(debug_assertions), inline(always))]
fn update<T: Clone>(row: &mut [T], pivot_row: &[T], f: impl Fn(T, T) -> T) {
    for (x, y) in row.iter_mut().zip(pivot_row) {
        *x = f(x.clone(), y.clone());
    }
}
