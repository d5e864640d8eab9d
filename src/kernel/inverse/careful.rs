//! The careful inverse, which scales a block and then eliminates it with complete pivoting.

use core::hint::black_box;

use num_traits::{Float, One, Zero};

use super::check_all;
use super::elimination::{Goal, eliminate};
use super::scaling::{self, norm};
use super::size::{Size, size};
use super::workspace::Workspace;
use crate::kernel::Dim;
use crate::scalar::kind::is_rounded;
use crate::{Domain, Error};

/// Inverts each block in `stack` by `invert_one`, into `out` in reverse order, and judges the results.
#[inline]
pub fn invert<T: Domain>(
    n: impl Size,
    stack: &[T],
    out: &mut [T],
    mut invert_one: impl FnMut(&[T], &mut [T]) -> Result<T::Magnitude, Error>,
) -> Result<(), Error> {
    check_rolled(stack)?;
    let size = n.len() * n.len();
    for (a, out) in black_box(stack).chunks_exact(size).zip(out.rchunks_exact_mut(size)) {
        // Rounding leaves a singular matrix with a reciprocal condition number of up to about ε.
        if invert_one(a, out)? <= T::Magnitude::epsilon() + T::Magnitude::epsilon() {
            return Err(Error::Singular);
        }
    }
    check_rolled(out).map_err(|_| Error::Overflow)
}

/// The same as [`invert_block`], for a D×D block of the caller's.
#[inline(never)]
pub fn invert_copy<T: Domain, D: Dim>(a: &[T], out: &mut [T]) -> Result<T::Magnitude, Error> {
    Workspace::with_copy::<D, _>(a, |work| invert_block(size::<D>(), work, out))
}

/// Writes a⁻ᵀ for the block a in `work`, and returns its reciprocal condition number after scaling.
#[cfg_attr(not(any(target_feature = "sse2", target_feature = "neon")), inline(always))]
pub fn invert_block<T: Domain>(
    n: impl Size,
    mut work: Workspace<T>,
    out: &mut [T],
) -> Result<T::Magnitude, Error> {
    scaling::balance(n, &mut work);
    let reciprocal_condition = invert_scaled(n, &mut work, out);
    if const { is_rounded::<T>() } {
        scaling::apply(n, out, work.scales);
    } else {
        // A lost entry may have been the pivot that was missing.
        check_all(work.matrix)?;
    }
    Ok(reciprocal_condition)
}

/// Writes a⁻ᵀ and returns 1/(‖a‖‖a⁻¹‖). That is 0 if elimination fails, and otherwise 1 for an
/// exact scalar.
#[cfg_attr(not(debug_assertions), inline(always))]
fn invert_scaled<T: Domain>(n: impl Size, work: &mut Workspace<T>, out: &mut [T]) -> T::Magnitude {
    let size = norm(n, work.matrix, work.sizes);
    if eliminate(n, work, Goal::Inverse).rank < n.len() {
        return Zero::zero();
    }
    let pivots = &*work.pivots;
    for k in n.indices(0) {
        let (row, divisor) = (&mut work.matrix[k * n.len()..][..n.len()], pivots[k].value.clone());
        row.iter_mut().for_each(|x| *x = x.clone() / divisor.clone());
        for j in n.indices(0) {
            if let Some(x) = out.get_mut(pivots[j].row * n.len() + pivots[k].column) {
                *x = row[n.clamp(pivots[j].column)].clone();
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
