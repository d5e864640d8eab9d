//! Finding NaN and infinity by arithmetic alone, and telling where they came from.

#![expect(clippy::eq_op, reason = "x − x is zero only if x is finite, and x = x unless it is NaN")]

use core::slice;

use num_traits::Zero;

use super::state::Advance;
use crate::scalar::simd::{Floats, HAS_SIMD};
use crate::scalar::{Batch, Packed, fold};
use crate::{Components, Error, Steppable};

/// Zero in each lane where `x` is finite.
#[inline]
pub fn zero_if_finite<T: Steppable>(x: T) -> T {
    x - x
}

/// A bit for each lane that holds a NaN or an infinity. Only a mutable value can show that it is
/// one slice, and nothing here changes it.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn non_finite_lanes<T: Steppable>(values: &mut impl Components<Scalar = T>) -> u64 {
    if T::LANE_MASK.is_some() || !HAS_SIMD {
        fold(values, T::zero(), |sum, x| sum + x * T::zero()).nonzero_lanes()
    } else if let Some(packed) = Packed::of(values) {
        (!all_finite(packed.entries(values).iter())).into()
    } else {
        (!all_finite(values.components())).into()
    }
}

/// Unlike a sum, this may be taken in any order, so it vectorises.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn all_finite<'a, T: Steppable>(values: impl Iterator<Item = &'a T>) -> bool {
    // Joining bits is quicker than joining tests.
    if let Some(floats) = Floats::<T, f64>::new() {
        let parts = values.flat_map(|x| floats.of(slice::from_ref(x)));
        return parts.fold(0, |bits, &x| bits | zero_if_finite(x).to_bits()) == 0;
    }
    !values.fold(false, |any, &x| any | !zero_if_finite(x).is_zero())
}

/// Whether a state is finite, apart from its time.
#[inline]
pub fn is_finite<S: Advance>(state: &mut S) -> bool {
    (0..S::PARTS).all(|part| non_finite_lanes(state.part_mut(part)) == 0)
}

/// Checks what a right-hand side made of `inputs`: that it is as long as each, and finite. A batch
/// passes the second test, and is judged lane by lane once the step is done.
#[inline]
pub fn check_slope<'a, 'b, M: Components<Scalar: Steppable> + 'a>(
    mut output: Result<&'b mut M, &mut Error>,
    mut inputs: impl Iterator<Item = &'a M>,
) -> Result<&'b M, Error> {
    let is_good =
        output.as_mut().is_ok_and(|x| M::Scalar::LANE_MASK.is_some() || non_finite_lanes(*x) == 0);
    match output {
        Ok(value) if is_good => {
            // For a type of fixed length, all this folds away.
            let found = value.components().count();
            inputs.try_for_each(|input| match input.components().count() {
                expected if expected == found => Ok(()),
                expected => Err(Error::WrongLength { expected, found }),
            })?;
            Ok(value)
        }
        _ => Err(diagnose(
            output.map(|value| M::components(value)).map_err(|error| *error),
            inputs.flat_map(M::components),
        )),
    }
}

/// Tells why what a right-hand side made of `inputs` is no number.
#[cold]
pub fn diagnose<'a, 'b, T: Steppable>(
    output: Result<impl Iterator<Item = &'a T>, Error>,
    inputs: impl Iterator<Item = &'b T>,
) -> Error {
    let is_infinite = |&x: &T| x == x && !zero_if_finite(x).is_zero();
    let is_huge = is_huge(inputs);
    match output.map(|mut values| values.any(is_infinite)) {
        Ok(true) => Error::Overflow,
        Ok(false) | Err(Error::NonFinite) if is_huge => Error::Overflow,
        Ok(false) => Error::NonFinite,
        Err(error) => error,
    }
}

/// Whether a NaN is likely to be ∞ − ∞ in a polynomial: whether a sixth power overflows.
fn is_huge<'a, T: Steppable>(mut inputs: impl Iterator<Item = &'a T>) -> bool {
    // A Q format has no infinity, and its powers could panic.
    let is_floating = T::in_each_lane(f64::INFINITY).is_some();
    is_floating && inputs.any(|&x| !Zero::is_zero(&zero_if_finite(x * x * x * x * x * x)))
}
