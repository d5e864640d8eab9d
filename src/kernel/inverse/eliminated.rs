//! Inverses by elimination, with scaling or without.

use core::hint::black_box;

use num_traits::{Float, One, Zero};

use super::elimination::{Goal, eliminate};
use super::order::{Order, Workspace};
use super::{check_all, scaling};
use crate::scalar::Primitive;
use crate::scalar::kind::is_rounded;
use crate::{Domain, Error};

/// Inverts each block in `stack` without scaling, into `out` in reverse order, if that is safe.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn unscaled_duals<T: Domain>(
    n: impl Order,
    stack: &[T],
    out: &mut [T],
    work: &mut Workspace<T>,
) -> bool {
    let size = n.len() * n.len();
    for (a, out) in stack.chunks_exact(size).zip(out.rchunks_exact_mut(size)) {
        if !unscaled_dual(n, a, out, work) {
            return false;
        }
    }
    true
}

/// Writes a⁻ᵀ, and tells whether `a` is well conditioned and in mid-range, so needed no scaling.
#[cfg_attr(not(debug_assertions), inline(always))]
fn unscaled_dual<T: Domain>(
    n: impl Order,
    a: &[T],
    out: &mut [T],
    work: &mut Workspace<T>,
) -> bool {
    let mut work = work.load(n, a);
    let size = norm(n, &mut work);
    let limit = T::Magnitude::constant(1.0 / (512 * n.len()) as f64);
    (size * size * (size * size)).is_normal()
        && invert_transposed(n, &mut work, size, Goal::Inverse, out) > limit
}

/// Inverts each block in `stack` by `dual`, into `out` in reverse order, and judges the results.
#[inline]
pub fn careful_duals<T: Domain>(
    n: impl Order,
    stack: &[T],
    out: &mut [T],
    mut dual: impl FnMut(&[T], &mut [T]) -> Result<T::Magnitude, Error>,
) -> Result<(), Error> {
    check_rolled(stack)?;
    let size = n.len() * n.len();
    for (a, out) in black_box(stack).chunks_exact(size).zip(out.rchunks_exact_mut(size)) {
        // Rounding leaves a singular matrix with a reciprocal condition number of up to about ε.
        if dual(a, out)? <= T::Magnitude::epsilon() + T::Magnitude::epsilon() {
            return Err(Error::Singular);
        }
    }
    check_rolled(out).map_err(|_| Error::Overflow)
}

/// Writes a⁻ᵀ and returns the reciprocal condition number after scaling.
#[inline]
pub fn scaled_dual<T: Domain>(
    n: impl Order,
    a: &[T],
    out: &mut [T],
    work: &mut Workspace<T>,
) -> Result<T::Magnitude, Error> {
    let mut work = work.load(n, a);
    scaling::balance(n, &mut work);
    let size = norm(n, &mut work);
    let reciprocal_condition = invert_transposed(n, &mut work, size, Goal::ScaledInverse, out);
    if const { is_rounded::<T>() } {
        scaling::apply(n, out, work.scales);
    } else {
        // A lost entry may have been the pivot that was missing.
        check_all(work.matrix)?;
    }
    Ok(reciprocal_condition)
}

/// Writes a⁻ᵀ and returns 1/(‖a‖‖a⁻¹‖), given ‖a‖. That is 0 if elimination fails, and otherwise 1
/// for an exact scalar.
#[cfg_attr(not(debug_assertions), inline(always))]
fn invert_transposed<T: Domain>(
    n: impl Order,
    work: &mut Workspace<T>,
    size: T::Magnitude,
    goal: Goal,
    out: &mut [T],
) -> T::Magnitude {
    let found = eliminate(n, work, goal);
    // The error is in proportion to the largest entry that elimination makes, over ‖a‖.
    if found.rank < n.len() || found.largest > size + size {
        return Zero::zero();
    }
    let pivots = &*work.pivots;
    for k in n.indices(0) {
        let (row, divisor) =
            (&mut work.matrix[k * n.room()..][..n.room()], pivots[k].value.clone());
        row.iter_mut().for_each(|x| *x = x.clone() / divisor.clone());
        for pivot in n.indices(0).map(|j| &pivots[j]) {
            if let Some(x) = out.get_mut(pivot.row * n.len() + pivots[k].column) {
                *x = row[n.clamp(pivot.column)].clone();
            }
        }
    }
    if const { !is_rounded::<T>() } {
        return One::one();
    }
    let condition = size * norm(n, work);
    if condition.is_finite() { condition.recip() } else { Zero::zero() }
}

/// The same as `check_all`, but a loop whatever the length.
#[inline(never)]
fn check_rolled<T: Domain>(values: &[T]) -> Result<(), Error> {
    black_box(values).iter().try_for_each(|x| black_box(x).check())
}

/// The 1-norm, or NaN if an entry is. Summing down every column at once vectorises.
#[cfg_attr(not(debug_assertions), inline(always))]
fn norm<T: Domain>(n: impl Order, work: &mut Workspace<T>) -> T::Magnitude {
    let sums = &mut work.sizes[..n.room()];
    sums.fill(Zero::zero());
    for i in n.indices(0) {
        for (sum, x) in sums.iter_mut().zip(&work.matrix[i * n.room()..][..n.room()]) {
            *sum = *sum + x.magnitude();
        }
    }
    let larger = |norm, sum: T::Magnitude| if sum > norm || sum.is_nan() { sum } else { norm };
    n.indices(0).map(|j| sums[j]).fold(Zero::zero(), larger)
}
