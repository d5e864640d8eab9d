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

/// What a right-hand side made of `inputs`, or the reason that it is no number. A batch passes, and
/// is judged lane by lane once the step is done.
#[inline]
pub fn vetted<'a, M: Components<Scalar: Steppable> + 'a>(
    output: Result<M, Error>,
    inputs: impl Iterator<Item = &'a M>,
) -> Result<M, Error> {
    match &output {
        Ok(value) if M::Scalar::LANE_MASK.is_some() || is_finite(value) => output,
        Ok(value) => {
            let is_infinite = |&x: &M::Scalar| x == x && !taint(x).is_zero();
            let has_overflowed = value.components().any(is_infinite) || is_huge(inputs);
            Err(if has_overflowed { Error::Overflow } else { Error::NonFinite })
        }
        Err(Error::NonFinite) if is_huge(inputs) => Err(Error::Overflow),
        Err(_) => output,
    }
}

/// Whether a NaN is likely to be ∞ − ∞ in a polynomial: whether a sixth power overflows.
#[cold]
fn is_huge<'a, M: Components<Scalar: Steppable> + 'a>(inputs: impl Iterator<Item = &'a M>) -> bool {
    // A Q format has no infinity, and its powers could panic.
    let is_floating = M::Scalar::in_each_lane(f64::INFINITY).is_some();
    let overflows = |&x: &M::Scalar| !Zero::is_zero(&taint(x * x * x * x * x * x));
    is_floating && inputs.flat_map(M::components).any(overflows)
}
