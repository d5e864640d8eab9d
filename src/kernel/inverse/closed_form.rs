//! The inverse as cofactors over the determinant, and the test of whether to trust it.

use core::convert::identity;

use super::check_all;
use crate::kernel::Dim;
use crate::kernel::cofactors::cofactor_row;
use crate::scalar::Primitive;
use crate::scalar::kind::{is_real_or_complex, is_rounded, may_be};
use crate::scalar::simd::{Floats, HAS_SIMD};
use crate::{Domain, Lanes, Real, Ring};

/// Writes the inverse transposes of H blocks in reverse order, and tells whether to trust them.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn invert<T: Domain, H: Dim, D: Dim>(stack: &[T], out: &mut [T]) -> bool {
    let size = D::LEN * D::LEN;
    if const { HAS_SIMD && !cfg!(debug_assertions) && H::LEN == 2 && D::LEN > 1 }
        && const { is_real_or_complex::<T>() && may_be::<T, T::Magnitude>() }
        && let Some(floats) = Floats::<T, T::Magnitude>::new()
    {
        let (stack, out) = (floats.of(stack), floats.of_mut(out));
        // As many lanes as fill 16 bytes.
        return if const { size_of::<T>() == 4 } {
            invert_pair::<_, D, 4>(stack, out)
        } else {
            invert_pair::<_, D, 2>(stack, out)
        };
    }
    // Not a loop, which would keep `out` in memory.
    invert_block::<T, D>(&stack[(H::LEN - 1) * size..], &mut out[..size])
        & (H::LEN == 1 || invert_block::<T, D>(&stack[..size], &mut out[size..]))
}

/// Writes the cofactors, and returns the determinant.
#[cfg_attr(not(debug_assertions), inline(always))]
fn cofactors<T: Ring, D: Dim>(a: &[T], out: &mut [T]) -> T {
    each!(n in 0..D::LEN, true => cofactor_row(a, n, &mut out[n * D::LEN..][..D::LEN]));
    let mut delta = a[0].clone() * out[0].clone();
    each!(j in 1..D::LEN, true => delta = delta + a[j].clone() * out[j].clone());
    delta
}

/// Writes a⁻ᵀ, and tells whether it can be trusted.
#[cfg_attr(not(debug_assertions), inline(always))]
fn invert_block<T: Domain, D: Dim>(a: &[T], out: &mut [T]) -> bool {
    let delta = cofactors::<T, D>(a, out);
    let is_safe = is_safe_divisor::<T, D>(&delta, a, D::LEN);
    // Floats divide whatever the test says, because straight-line code vectorises.
    if !is_rounded::<T>() && !is_safe {
        return false;
    }
    let reciprocal = T::one() / delta;
    each_entry!(i in D::LEN * D::LEN, T => out[i] = out[i].clone() * reciprocal.clone());
    is_safe && (is_rounded::<T>() || check_all(out).is_ok())
}

/// The same for two real blocks at once, in the first two of W lanes. The results change places.
#[inline(always)]
fn invert_pair<F: Real, D: Dim, const W: usize>(stack: &[F], out: &mut [F]) -> bool {
    let size = D::LEN * D::LEN;
    let (mut a, mut inverses) =
        ([Lanes::<F, W>::splat(F::zero()); 16], [Lanes::splat(F::zero()); 16]);
    for i in 0..size {
        for lane in 0..W {
            a[i].0[lane] = stack[lane % 2 * size + i];
        }
    }
    let delta = cofactors::<_, D>(&a, &mut inverses);
    let constant = |x| Lanes::splat(F::constant(x));
    let bound = hadamard_bound::<_, _, D>(&a[..size], D::LEN, |&x| x * x, constant).0;
    let (square, reciprocal) = ((delta * delta).0, constant(1.0) / delta);
    for i in 0..size {
        let inverse = (inverses[i] * reciprocal).0;
        (out[size + i], out[i]) = (inverse[0], inverse[1]);
    }
    is_clear_of(square[0], bound[0]) & is_clear_of(square[1], bound[1])
}

/// Whether `divisor`, a sum of products of `degree` of the `entries`, came through with little
/// cancellation and no underflow or overflow. There are D entries to a row.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn is_safe_divisor<T: Domain, D: Dim>(divisor: &T, entries: &[T], degree: usize) -> bool {
    if const { !is_rounded::<T>() } {
        return !divisor.is_zero() && divisor.check().is_ok();
    }
    let square = |x: &T| x.magnitude() * x.magnitude();
    is_clear_of(
        square(divisor),
        hadamard_bound::<_, _, D>(entries, degree, square, Primitive::constant),
    )
}

/// 2⁻¹⁴ of the most that the square of such a sum can be: by Hadamard's inequality, the mean
/// squared length of a row to the power of `degree`.
#[cfg_attr(not(debug_assertions), inline(always))]
fn hadamard_bound<T, R: Ring + Copy, D: Dim>(
    entries: &[T],
    degree: usize,
    square: impl Fn(&T) -> R,
    constant: impl Fn(f64) -> R,
) -> R {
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
    let mean = total * constant(1.0 / degree as f64);
    (0..degree).fold(constant(1.0 / 16384.0), |bound, _| bound * mean)
}

#[cfg_attr(not(debug_assertions), inline(always))]
fn is_clear_of<F: Real>(square: F, bound: F) -> bool {
    let in_range =
        (bound >= F::min_positive_value()) & (square <= F::max_value() * F::constant(0.25));
    in_range & (square > bound)
}
