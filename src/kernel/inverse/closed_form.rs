//! The inverse as cofactors over the determinant, and the test of whether to trust it.

use core::convert::identity;

use super::{check_all, in_lanes};
use crate::kernel::Dim;
use crate::kernel::cofactors::cofactor_row;
use crate::scalar::Primitive;
use crate::scalar::kind::{is_real_or_complex, is_rounded, may_be};
use crate::scalar::simd::{Floats, HAS_SIMD};
use crate::{Domain, Real, Ring};

/// Writes the inverse transposes of H blocks in reverse order, and tells whether to trust them.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn invert<T: Domain, H: Dim, D: Dim>(stack: &[T], out: &mut [T]) -> bool {
    invert_or::<T, H, D, ()>(stack, out, |_| Err(())).is_ok()
}

/// The same, where `otherwise` writes them if they cannot be trusted.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn invert_or<T: Domain, H: Dim, D: Dim, E>(
    stack: &[T],
    out: &mut [T],
    otherwise: impl FnOnce(&mut [T]) -> Result<(), E>,
) -> Result<(), E> {
    let size = D::LEN * D::LEN;
    if const { HAS_SIMD && !cfg!(debug_assertions) && H::LEN == 2 && D::LEN > 1 }
        && const { is_real_or_complex::<T>() && may_be::<T, T::Magnitude>() }
        && let Some(floats) = Floats::<T, T::Magnitude>::new()
    {
        return in_lanes::invert_or::<T, _, D, E>(floats, stack, out, otherwise);
    }
    // Not a loop, which would keep `out` in memory.
    let is_safe = invert_block::<T, D>(&stack[(H::LEN - 1) * size..], &mut out[..size])
        & (H::LEN == 1 || invert_block::<T, D>(&stack[..size], &mut out[size..]));
    if is_safe { Ok(()) } else { otherwise(out) }
}

/// Writes the first R rows of cofactors, and returns the determinant.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn cofactors<T: Ring, R: Dim, D: Dim>(a: &[T], out: &mut [T]) -> T {
    each!(n in 0..R::LEN, true => cofactor_row(a, n, &mut out[n * D::LEN..][..D::LEN]));
    let mut delta = a[0].clone() * out[0].clone();
    each!(j in 1..D::LEN, true => delta = delta + a[j].clone() * out[j].clone());
    delta
}

/// Writes a⁻ᵀ, and tells whether it can be trusted.
#[cfg_attr(not(debug_assertions), inline(always))]
fn invert_block<T: Domain, D: Dim>(a: &[T], out: &mut [T]) -> bool {
    let delta = cofactors::<T, D, D>(a, out);
    let is_safe = is_safe_divisor::<T, D>(&delta, a, D::LEN);
    // Floats divide whatever the test says, because straight-line code vectorises.
    if !is_rounded::<T>() && !is_safe {
        return false;
    }
    let reciprocal = T::one() / delta;
    each_entry!(i in D::LEN * D::LEN, T => out[i] = out[i].clone() * reciprocal.clone());
    is_safe && (is_rounded::<T>() || check_all(out).is_ok())
}

/// Whether `divisor`, a sum of products of `degree` of the `entries`, came through with little
/// cancellation and no underflow or overflow. There are D entries to a row.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn is_safe_divisor<T: Domain, D: Dim>(divisor: &T, entries: &[T], degree: usize) -> bool {
    if const { !is_rounded::<T>() } {
        return !divisor.is_zero() && divisor.check().is_ok();
    }
    let square = |x: &T| x.magnitude() * x.magnitude();
    let total = sum_of_squares::<_, _, D>(entries, square);
    is_clear_of(square(divisor), hadamard_bound(total, degree, Primitive::constant))
}

/// The sum over each column, and then over those, which is the order that `in_lanes` keeps too.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn sum_of_squares<T, R: Ring + Copy, D: Dim>(entries: &[T], square: impl Fn(&T) -> R) -> R {
    let column = identity(
        #[inline(always)]
        |j: usize| {
            let mut sum = square(&entries[j]);
            each!(i in 1..D::LEN, true => if let Some(x) = entries.get(i * D::LEN + j) {
                sum = sum + square(x);
            });
            sum
        },
    );
    let mut total = column(0);
    each!(j in 1..D::LEN, true => total = total + column(j));
    total
}

/// 2⁻¹⁴ of the most that the square of a divisor can be, from the `total` of its entries' squares: by
/// Hadamard's inequality, the mean squared length of a row to the power of `degree`.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn hadamard_bound<R: Ring + Copy>(total: R, degree: usize, constant: impl Fn(f64) -> R) -> R {
    let mean = total * constant(1.0 / degree as f64);
    (0..degree).fold(constant(1.0 / 16384.0), |bound, _| bound * mean)
}

#[cfg_attr(not(debug_assertions), inline(always))]
pub fn is_clear_of<F: Real>(square: F, bound: F) -> bool {
    let in_range =
        (bound >= F::min_positive_value()) & (square <= F::max_value() * F::constant(0.25));
    in_range & (square > bound)
}
