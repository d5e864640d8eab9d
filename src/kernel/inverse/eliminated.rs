//! Inverses by elimination, with scaling or without.

use core::hint::black_box;

use num_traits::{Float, One, Zero};

use super::elimination::{Goal, eliminate};
use super::order::{Order, Workspace};
use super::{check_all, scaling};
use crate::scalar::Primitive;
use crate::scalar::kind::is_rounded;
use crate::{Domain, Error};

/// Whether `dual` succeeds for each block in `stack`, which goes into `out` in reverse order.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn all_blocks<T>(
    n: impl Order,
    stack: &[T],
    out: &mut [T],
    mut dual: impl FnMut(&[T], &mut [T]) -> bool,
) -> bool {
    let (size, mut done) = (n.len() * n.len(), 0);
    while done < stack.len()
        && dual(&stack[done..][..size], &mut out[stack.len() - size - done..][..size])
    {
        done += size;
    }
    done == stack.len()
}

/// Writes a⁻ᵀ for the block a in `work`, and tells whether that needed no scaling: whether it is
/// well conditioned and in mid-range.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn unscaled_dual<T: Domain>(n: impl Order, mut work: Workspace<T>, out: &mut [T]) -> bool {
    let size = norm(n, work.matrix, work.sizes);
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

/// Writes a⁻ᵀ for the block a in `work`, and returns its reciprocal condition number after scaling.
#[cfg_attr(not(any(target_feature = "sse2", target_feature = "neon")), inline(always))]
pub fn scaled_dual<T: Domain>(
    n: impl Order,
    mut work: Workspace<T>,
    out: &mut [T],
) -> Result<T::Magnitude, Error> {
    scaling::balance(n, &mut work);
    let size = norm(n, work.matrix, work.sizes);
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
        let column = |j: usize| if goal == Goal::Inverse { j } else { pivots[j].column };
        for j in n.indices(0) {
            if let Some(x) = out.get_mut(pivots[j].row * n.len() + column(k)) {
                *x = row[n.clamp(column(j))].clone();
            }
        }
    }
    if const { !is_rounded::<T>() } {
        return One::one();
    }
    let condition = size * norm(n, work.matrix, work.sizes);
    if condition.is_finite() { condition.recip() } else { Zero::zero() }
}

/// The same as `check_all`, but a loop whatever the length.
#[inline(never)]
fn check_rolled<T: Domain>(values: &[T]) -> Result<(), Error> {
    black_box(values).iter().try_for_each(|x| black_box(x).check())
}

/// The 1-norm, or NaN if an entry is. Summing down every column at once vectorises.
#[cfg_attr(any(target_feature = "sse2", target_feature = "neon"), inline(always))]
#[cfg_attr(not(any(target_feature = "sse2", target_feature = "neon")), inline(never))]
fn norm<T: Domain>(n: impl Order, a: &[T], sums: &mut [T::Magnitude]) -> T::Magnitude {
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
