//! Gauss–Jordan elimination with complete pivoting, for every kind of scalar.

use num_complex::Complex;
use num_traits::{Float, Zero};

use super::scaling::larger;
use super::size::Size;
use super::workspace::Workspace;
use crate::kernel::block::two_rows;
use crate::scalar::kind::{from_widest, to_widest};
use crate::{Arithmetic, Domain};

/// How far elimination goes.
#[derive(Clone, Copy, PartialEq)]
pub enum Goal {
    /// Clear below each pivot.
    Triangle,
    /// Clear above it too.
    Diagonal,
    /// The same, and keep in each cleared column what the row operations make of the identity. What
    /// is left of a cancellation is set to zero, since undoing the scaling could make it the largest
    /// entry of the inverse.
    Inverse,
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
pub struct Found {
    pub rank: usize,
    /// Whether the rows and columns were swapped an odd number of times.
    pub odd: bool,
}

/// Clears the pivot columns of `a`. Cleared entries are not set to zero.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn eliminate<T: Domain>(n: impl Size, work: &mut Workspace<T>, goal: Goal) -> Found {
    let (len, mut found, mut previous) = (n.len(), Found { rank: 0, odd: false }, T::one());
    let (a, list) = (&mut work.matrix[..len * len], &mut work.pivots[..len]);
    for k in n.indices(0) {
        let (best, row, place) = largest_left(n, a, list, &mut work.sizes[..len], k);
        // Complex division squares the pivot.
        if best * best < T::Magnitude::min_positive_value() {
            break;
        }
        (list[k].row, list[row].row) = (list[row].row, list[k].row);
        (list[k].column, list[place].column) = (list[place].column, list[k].column);
        found.odd ^= (row != k) ^ (place != k);
        if let Some([first, second]) = two_rows(a, len, k, row) {
            // Not `swap_with_slice`, whose check of the lengths links panic code.
            first.iter_mut().zip(second).for_each(|(x, y)| core::mem::swap(x, y));
        }

        let column = n.clamp(list[k].column);
        let pivot = a[k * len + column].clone();
        for i in n.indices(if goal == Goal::Triangle { k + 1 } else { 0 }) {
            let entry = a[i * len + column].clone();
            let Some([row, pivot_row]) = two_rows(a, len, i, k) else { continue };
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
                    let is_noise = goal == Goal::Inverse && rest.magnitude() < noise;
                    if is_noise { T::zero() } else { rest }
                });
                if goal == Goal::Inverse {
                    a[i * len + column] = T::zero() - factor;
                }
            }
        }
        if goal == Goal::Inverse {
            a[k * len + column] = T::one();
        }
        (list[k].value, previous, found.rank) = (pivot.clone(), pivot, k + 1);
    }
    found
}

/// The size of the largest entry that could be pivot k, its row, and the place of its column in
/// `list`. Taking the maximum down every column first lets the search vectorise.
#[cfg_attr(not(debug_assertions), inline(always))]
fn largest_left<T: Domain>(
    n: impl Size,
    a: &[T],
    list: &[Pivot<T>],
    maxima: &mut [T::Magnitude],
    k: usize,
) -> (T::Magnitude, usize, usize) {
    let len = n.len();
    maxima.iter_mut().for_each(|maximum| *maximum = Zero::zero());
    for i in n.indices(k) {
        for (maximum, x) in maxima.iter_mut().zip(&a[i * len..][..len]) {
            *maximum = larger(*maximum, x.magnitude());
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
    let row = n.indices(k).find(|i| a[i * len + column].magnitude() == best);
    (best, n.clamp(row.unwrap_or(0)), place)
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
