//! Finding NaN and infinity by arithmetic alone, and telling where they came from.

#![expect(clippy::eq_op, reason = "x − x is zero only if x is finite, and x = x unless it is NaN")]

use num_traits::Zero;

use crate::scalar::Batch;
use crate::scalar::simd::HAS_SIMD;
use crate::{Components, Error, Steppable};

/// Zero in each lane where `x` is finite.
#[inline]
pub fn taint<T: Steppable>(x: T) -> T {
    x - x
}

/// A bit for each lane that holds a NaN or an infinity.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn non_finite_lanes<T: Steppable>(values: &impl Components<Scalar = T>) -> u64 {
    if T::LANE_MASK.is_some() || !HAS_SIMD {
        values.components().fold(T::zero(), |sum, &x| sum + x * T::zero()).nonzero_lanes()
    } else {
        // Unlike a sum, this may be taken in any order, so it vectorises.
        values.components().fold(false, |any, &x| any | !taint(x).is_zero()).into()
    }
}

#[inline]
pub fn is_finite<M: Components<Scalar: Steppable>>(values: &M) -> bool {
    non_finite_lanes(values) == 0
}

/// Tells why what a right-hand side made of `inputs` is no number. A batch passes, and is judged
/// lane by lane once the step is done.
#[inline]
pub fn vet<'a, M: Components<Scalar: Steppable> + 'a>(
    output: Result<&M, Error>,
    inputs: impl Iterator<Item = &'a M>,
) -> Result<(), Error> {
    match output {
        Ok(value) if M::Scalar::LANE_MASK.is_some() || is_finite(value) => Ok(()),
        _ => Err(diagnose(output, inputs)),
    }
}

#[cold]
fn diagnose<'a, M: Components<Scalar: Steppable> + 'a>(
    output: Result<&M, Error>,
    inputs: impl Iterator<Item = &'a M>,
) -> Error {
    let is_infinite = |&x: &M::Scalar| x == x && !taint(x).is_zero();
    let is_huge = is_huge(inputs);
    match output {
        Ok(value) if value.components().any(is_infinite) => Error::Overflow,
        Ok(_) | Err(Error::NonFinite) if is_huge => Error::Overflow,
        Ok(_) => Error::NonFinite,
        Err(error) => error,
    }
}

/// Whether a NaN is likely to be ∞ − ∞ in a polynomial: whether a sixth power overflows.
fn is_huge<'a, M: Components<Scalar: Steppable> + 'a>(inputs: impl Iterator<Item = &'a M>) -> bool {
    // A Q format has no infinity, and its powers could panic.
    let is_floating = M::Scalar::in_each_lane(f64::INFINITY).is_some();
    let overflows = |&x: &M::Scalar| !Zero::is_zero(&taint(x * x * x * x * x * x));
    is_floating && inputs.flat_map(M::components).any(overflows)
}
