//! Gauss–Jordan elimination for every kind of scalar.

use num_complex::Complex;
use num_traits::{Float, Zero};

use super::order::{Order, Workspace};
use super::scaling::largest;
use crate::scalar::kind::{from_widest, to_widest};
use crate::{Arithmetic, Domain};

/// How far elimination goes.
#[derive(Clone, Copy, PartialEq)]
pub enum Goal {
    /// Clear below each pivot.
    Triangle,
    /// Clear above it too.
    Diagonal,
    /// The same, and keep in each cleared column what the row operations make of the identity. Only
    /// this goal takes its pivots column by column, so the caller must check that nothing grew.
    Inverse,
    /// The same with complete pivoting, for a scaled matrix. What is left of a cancellation is set to zero, since undoing
    /// the scaling could make it the largest entry of the inverse.
    ScaledInverse,
}

/// One pivot: its value, the row that it came from, and its column.
#[derive(Clone, Debug)]
pub struct Pivot<T> {
    pub value: T,
    pub row: usize,
    pub column: usize,
}

impl<T: Zero> Pivot<T> {
    /// Pivot k before any swap.
    #[inline]
    pub fn unmoved(k: usize) -> Self {
        Self { value: T::zero(), row: k, column: k }
    }
}

/// What elimination found. Pivot k now lies in row k, and past `rank` the list of pivots names the
/// rows and columns left over.
pub struct Found<T: Domain> {
    /// For `Goal::Inverse`, the largest entry of the upper triangular factor.
    pub largest: T::Magnitude,
    pub rank: usize,
    /// Whether the rows and columns were swapped an odd number of times.
    pub odd: bool,
}

/// Clears the pivot columns of `a`. Cleared entries are not set to zero.
///
/// Complete pivoting bounds the error. Partial pivoting is quicker, but where its entries grow it
/// can lose every digit on a well-conditioned matrix.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn eliminate<T: Domain>(n: impl Order, work: &mut Workspace<T>, goal: Goal) -> Found<T> {
    let (room, mut found) =
        (n.room(), Found { largest: T::Magnitude::zero(), rank: 0, odd: false });
    let (a, list) = (&mut work.matrix[..room * room], &mut work.pivots[..room]);
    let (mut previous, inverts) = (T::one(), matches!(goal, Goal::Inverse | Goal::ScaledInverse));
    for k in n.indices(0) {
        let (best, row, place) = match goal {
            Goal::Inverse => largest_in_column(n, a, k),
            _ => largest_left(n, a, list, &mut work.sizes[..room], k),
        };
        // Complex division squares the pivot.
        if best * best < T::Magnitude::min_positive_value() {
            break;
        }
        (list[k].row, list[row].row) = (list[row].row, list[k].row);
        (list[k].column, list[place].column) = (list[place].column, list[k].column);
        found.odd ^= (row != k) ^ (place != k);
        if let Some([first, second]) = two_rows(a, room, k, row) {
            // Not `swap_with_slice`, whose check of the lengths links panic code.
            first.iter_mut().zip(second).for_each(|(x, y)| core::mem::swap(x, y));
        }

        let column = if goal == Goal::Inverse { k } else { n.clamp(list[k].column) };
        if goal == Goal::Inverse {
            let size = largest(&a[k * room + k..k * room + n.len()]);
            found.largest = if size > found.largest { size } else { found.largest };
        }
        let pivot = a[k * room + column].clone();
        for i in n.indices(if goal == Goal::Triangle { k + 1 } else { 0 }) {
            let entry = a[i * room + column].clone();
            let Some([row, pivot_row]) = two_rows(a, room, i, k) else { continue };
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
                    a[i * room + column] = T::zero() - factor;
                }
            }
        }
        if inverts {
            a[k * room + column] = T::one();
        }
        (list[k].value, previous, found.rank) = (pivot.clone(), pivot, k + 1);
    }
    found
}

/// The same as [`largest_left`], within column k.
#[cfg_attr(not(debug_assertions), inline(always))]
fn largest_in_column<T: Domain>(n: impl Order, a: &[T], k: usize) -> (T::Magnitude, usize, usize) {
    let (mut best, mut row) = (T::Magnitude::zero(), k);
    for i in n.indices(k) {
        let size = a[i * n.room() + k].magnitude();
        if size > best {
            (best, row) = (size, i);
        }
    }
    (best, n.clamp(row), k)
}

/// The size of the largest entry that could be pivot k, its row, and the place of its column in
/// `list`. Taking the maximum down every column first lets the search vectorise.
#[cfg_attr(not(debug_assertions), inline(always))]
fn largest_left<T: Domain>(
    n: impl Order,
    a: &[T],
    list: &[Pivot<T>],
    maxima: &mut [T::Magnitude],
    k: usize,
) -> (T::Magnitude, usize, usize) {
    let room = n.room();
    maxima.iter_mut().for_each(|maximum| *maximum = Zero::zero());
    for i in n.indices(k) {
        for (maximum, x) in maxima.iter_mut().zip(&a[i * room..][..room]) {
            *maximum = if x.magnitude() > *maximum { x.magnitude() } else { *maximum };
        }
    }
    let (mut best, mut place) = (T::Magnitude::zero(), 0);
    for j in n.indices(k) {
        let size = maxima[n.clamp(list[j].column)];
        if size > best {
            (best, place) = (size, j);
        }
    }
    let place = n.clamp(place);
    let column = n.clamp(list[place].column);
    let row = n.indices(k).find(|i| a[i * room + column].magnitude() == best);
    (best, n.clamp(row.unwrap_or(0)), place)
}

/// Rows i and j, unless they are the same.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn two_rows<T>(a: &mut [T], n: usize, i: usize, j: usize) -> Option<[&mut [T]; 2]> {
    a.get_disjoint_mut([i * n..i * n + n, j * n..j * n + n]).ok()
}

#[cfg_attr(not(debug_assertions), inline(always))]
fn update<T: Clone>(row: &mut [T], pivot_row: &[T], f: impl Fn(T, T) -> T) {
    for j in 0..row.len().min(pivot_row.len()) {
        row[j] = f(row[j].clone(), pivot_row[j].clone());
    }
}

/// (ab − cd)/e, where e divides evenly. Primitive integers work it out in `i128`, because the
/// products would overflow long before the result does.
fn exact_quotient<T: Domain>([a, b, c, d]: [T; 4], e: &T) -> T {
    let widen = |x: &T| to_widest(x).map(|z| Complex::new(z.re.parts().0, z.im.parts().0));
    let wide = || {
        let dividend = widen(&a)? * widen(&b)? - widen(&c)? * widen(&d)?;
        let e = widen(e)?;
        let z = if e.im == 0 { dividend / e.re } else { dividend / e };
        from_widest(Complex::new(z.re.into(), z.im.into()))
    };
    wide().unwrap_or_else(|| (a * b - c * d) / e.clone())
}
