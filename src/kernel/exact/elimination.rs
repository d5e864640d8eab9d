//! Gauss–Jordan elimination in place, with no fractions.

use core::mem;

use num_traits::{One, Zero};

use crate::kernel::block::two_rows;

/// What elimination is for.
#[derive(Clone, Copy, PartialEq)]
pub enum Goal {
    /// Only the pivots.
    Determinant,
    /// The last row of the adjugate, to which the last column makes no difference.
    LastRow,
    /// Every row of the adjugate.
    Inverse,
}

/// How one column was cleared.
#[derive(Clone)]
pub struct Step<W> {
    /// The row that the pivot came from.
    pub row: usize,
    /// The factor by which the rows had grown until then.
    pub scale: W,
}

impl<W: Zero> Step<W> {
    pub fn blank() -> Self {
        Self { row: 0, scale: W::zero() }
    }
}

/// How elimination ended.
pub enum Outcome<W> {
    /// A column had no pivot.
    Singular,
    /// The factor by which the rows grew, and whether they were swapped an odd number of times.
    Done { scale: W, odd: bool },
}

/// Eliminates the square matrix `a`, with one of `steps` to each row.
///
/// `combine([p, x, f, y], scale)` gives px − fy, and `None` on overflow. If it also divides by
/// `scale`, as Bareiss showed that it can, every entry stays a minor: the last scale is then the
/// determinant and `a` the adjugate, both negated if `odd`.
#[inline]
pub fn eliminate<W: Clone + Zero + One>(
    a: &mut [W],
    steps: &mut [Step<W>],
    goal: Goal,
    combine: impl Fn([W; 4], &W) -> Option<W>,
) -> Option<Outcome<W>> {
    let (n, mut scale, mut odd) = (steps.len(), W::one(), false);
    for k in 0..n {
        let needs_no_pivot = goal == Goal::LastRow && k + 1 == n;
        let Some(row) = (k..n).find(|i| needs_no_pivot || !a[i * n + k].is_zero()) else {
            return Some(Outcome::Singular);
        };
        if let Some([first, second]) = two_rows(a, n, k, row) {
            first.swap_with_slice(second);
            odd = !odd;
        }
        steps[k] = Step { row, scale: scale.clone() };

        // The cleared column keeps what the row operations make of the identity.
        let pivot = mem::replace(&mut a[k * n + k], scale.clone());
        let start = if goal == Goal::Determinant { k + 1 } else { 0 };
        for i in if goal == Goal::Inverse { 0..n } else { k + 1..n } {
            let Some([row, pivot_row]) = two_rows(a, n, i, k) else { continue };
            let factor = mem::replace(&mut row[k], W::zero());
            for (x, y) in row[start..].iter_mut().zip(&pivot_row[start..]) {
                *x = combine([pivot.clone(), x.clone(), factor.clone(), y.clone()], &scale)?;
            }
        }
        scale = combine([pivot, scale.clone(), W::zero(), W::zero()], &scale)?;
    }
    for (k, step) in steps.iter().enumerate().rev().filter(|(k, step)| step.row != *k) {
        a.chunks_exact_mut(n).for_each(|row| row.swap(k, step.row));
    }
    Some(Outcome::Done { scale, odd })
}

/// The rows of a matrix of this `size` with row `n` moved to the end, and whether that takes an
/// odd number of swaps.
pub fn moved_last(n: usize, size: usize) -> (impl Iterator<Item = usize>, bool) {
    ((0..n).chain(n + 1..size).chain([n]), (size - 1 - n) % 2 == 1)
}
