//! What every stepper shares: checking the step, keeping time, and stopping at a blow-up.

use num_traits::{Float, Zero};

use super::state::Advance;
use crate::scalar::LaneAccess;
use crate::{Error, Floating};

/// Applies `step`, which leaves the time alone, to a copy of the state, and keeps each good result.
#[inline(always)]
pub(super) fn run<S: Advance>(
    state: &mut S,
    dt: S::Scalar,
    steps: usize,
    mut step: impl FnMut(&mut S) -> Result<(), Error>,
    mut observe: impl FnMut(&S),
) -> Result<(), Error> {
    if dt.lanes().iter().any(|dt| dt.is_zero() || !dt.is_finite()) {
        return Err(Error::InvalidStep);
    }
    let all = u64::MAX >> (64 - dt.lanes().len());
    let mut stopped = non_finite_lanes(state);
    if stopped != 0 && !S::Scalar::IS_BATCH {
        return Err(Error::NonFinite);
    }
    let mut next = state.clone();
    for _ in 0..steps {
        step(&mut next)?;
        tick(next.clock(), dt);
        stopped |= non_finite_lanes(&next);
        if stopped == all {
            break;
        }
        if S::Scalar::IS_BATCH && stopped != 0 {
            next.update(state, |new, old| select(stopped, old, new));
        }
        state.update(&next, |_, new| new);
        observe(state);
    }
    match stopped {
        0 => Ok(()),
        mask if S::Scalar::IS_BATCH => Err(Error::LanesStopped { mask }),
        _ => Err(Error::Overflow),
    }
}

/// Adds `dt` to the time in twice the working precision.
#[inline]
fn tick<T: Floating>((time, error): (&mut T, &mut T), dt: T) {
    // An error too large to be this time's belongs to one that the caller has since replaced.
    for (error, &time) in error.lanes_mut().iter_mut().zip(time.lanes()) {
        *error = if time + *error == time { *error } else { Zero::zero() };
    }
    let (sum, lost) = two_sum(*time, dt);
    (*time, *error) = two_sum(sum, lost + *error);
}

/// The rounded sum, and exactly what rounding took from it.
#[inline]
fn two_sum<T: Floating>(a: T, b: T) -> (T, T) {
    let sum = a + b;
    let b_kept = sum - a;
    (sum, (a - (sum - b_kept)) + (b - b_kept))
}

/// A bit for each lane that holds a NaN or an infinity.
#[inline(always)]
fn non_finite_lanes<S: Advance>(state: &S) -> u64 {
    if !S::Scalar::IS_BATCH {
        return state.fold(false, |any, x| any | !x.lanes()[0].is_finite()).into();
    }
    // Zero times a finite number is zero, and times anything else is NaN.
    let zero = S::Scalar::zero();
    let sum = state.fold(zero, |sum, &x| sum + x * zero);
    sum.lanes().iter().rfold(0, |mask, x| mask << 1 | u64::from(x.is_nan()))
}

/// `set` in the lanes of `mask`, and `clear` in the others.
fn select<T: Floating>(mask: u64, set: T, mut clear: T) -> T {
    for (lane, (x, &y)) in clear.lanes_mut().iter_mut().zip(set.lanes()).enumerate() {
        *x = if mask >> lane & 1 == 1 { y } else { *x };
    }
    clear
}
