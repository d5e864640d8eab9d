//! What the fixed steppers share: checking the step, keeping time, and stopping at a blow-up.

use super::finite::{non_finite_lanes, zero_if_finite};
use super::state::Advance;
use crate::scalar::Batch;
use crate::{Error, Steppable};

/// Has `step` advance a copy of the state, and keeps each good result. `step` is also given the
/// state itself, and the time at its end. Returns the number of steps taken.
#[cfg_attr(not(debug_assertions), inline(always))]
pub(super) fn run<S: Advance>(
    state: &mut S,
    dt: S::Scalar,
    steps: usize,
    mut step: impl FnMut(&S, &mut S, S::Scalar) -> Result<(), Error>,
    mut stop: impl FnMut(&S) -> bool,
) -> Result<usize, Error> {
    let (is_batch, all) = (S::Scalar::LANE_MASK.is_some(), S::Scalar::LANE_MASK.unwrap_or(1));
    if dt.nonzero_lanes() != all || zero_if_finite(dt).nonzero_lanes() != 0 {
        return Err(Error::InvalidStep);
    }
    let mut stopped = broken_lanes_by_call(state);
    if stopped != 0 && !is_batch {
        return Err(Error::NonFinite);
    }
    let (mut next, mut taken) = (state.clone(), 0);
    while taken < steps {
        let clock = tick(next.clock(), dt);
        step(state, &mut next, clock[0])?;
        next.set_clock(clock);
        // A call would move a small state out of its registers.
        stopped |= if const { size_of::<S>() <= 512 } {
            broken_lanes(&mut next)
        } else {
            broken_lanes_by_call(&mut next)
        };
        if stopped == all {
            break;
        }
        if const { S::Scalar::LANE_MASK.is_some() } && stopped != 0 {
            keep_stopped_lanes(&mut next, state, stopped);
        }
        // Not `clone_from`, which goes by way of a third copy.
        state.update_parts(&next, |_, new| new);
        state.set_clock(next.clock());
        taken += 1;
        if stop(state) {
            break;
        }
    }
    match stopped {
        0 => Ok(taken),
        mask if is_batch => Err(Error::LanesStopped { mask }),
        _ => Err(Error::Overflow),
    }
}

/// An observer that never stops a run.
pub(super) fn watching<S>(mut observe: impl FnMut(&S)) -> impl FnMut(&S) -> bool {
    move |state| {
        observe(state);
        false
    }
}

/// A fraction of the step `dt`.
#[inline]
pub(super) fn part_of<T: Steppable>(dt: T, fraction: f64) -> Result<T, Error> {
    T::in_each_lane(fraction).map(|fraction| dt * fraction).ok_or(Error::InvalidStep)
}

/// Adds `dt` to a time and its rounding error, in twice the working precision.
#[inline]
fn tick<T: Steppable>([time, error]: [T; 2], dt: T) -> [T; 2] {
    // An error too large to be this time's belongs to one that the caller has since replaced.
    let error = (time + error - time).in_zero_lanes(error, T::zero());
    let [sum, lost] = two_sum(time, dt);
    two_sum(sum, lost + error)
}

/// The rounded sum, and exactly what rounding took from it.
#[inline]
fn two_sum<T: Steppable>(a: T, b: T) -> [T; 2] {
    let sum = a + b;
    let b_kept = sum - a;
    [sum, (a - (sum - b_kept)) + (b - b_kept)]
}

#[inline(never)]
fn broken_lanes_by_call<S: Advance>(state: &mut S) -> u64 {
    broken_lanes(state)
}

#[cfg_attr(not(debug_assertions), inline(always))]
fn broken_lanes<S: Advance>(state: &mut S) -> u64 {
    let [time, error] = state.clock().map(zero_if_finite);
    let mask = (time + error).nonzero_lanes() | non_finite_lanes(state.part_mut(0));
    if S::PARTS > 1 { mask | non_finite_lanes(state.part_mut(1)) } else { mask }
}

#[inline]
fn keep_stopped_lanes<S: Advance>(next: &mut S, last: &S, stopped: u64) {
    let flags = S::Scalar::from_lane_mask(stopped);
    let select = |new, old| flags.in_zero_lanes(new, old);
    let ([time, error], [old_time, old_error]) = (next.clock(), last.clock());
    next.set_clock([select(time, old_time), select(error, old_error)]);
    next.update_parts(last, select);
}
