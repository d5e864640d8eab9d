//! Notices an entry that was all but still, and then moves.
//!
//! An error that was within the tolerance while it was still may have grown with it. Whether it has
//! depends on what moves it, which only a second run can tell.

use alloc::vec;
use alloc::vec::Vec;
use core::ops::Range;

use super::entry::Entry;
use crate::kernel::{larger, largest};

/// A rate is the largest over this many steps, since any one may meet a turning point.
const STEPS: u32 = 4;
/// An entry has revived once its rate has grown by this factor twice over.
const HALFWAY: f64 = 32.0;
/// An entry that moves by less than this share of its matrix in a step has no error to speak of.
const NEGLIGIBLE: f64 = 1e-7;
/// One that starts at rest has lost nothing until it has moved by this share.
const MOVING: f64 = 1e-3;

/// An entry's least rate, in units of its matrix. Times are counted in `STEPS`.
#[derive(Clone, Copy, Debug)]
struct Trough {
    rate: f64,
    time: u32,
    /// How long it took to grow `HALFWAY` from there, or 0 if it has not.
    first_half: u32,
}

#[derive(Debug)]
pub struct Revival {
    /// Where each matrix lies in the state, and its largest entry before the latest steps.
    matrices: Vec<(Range<usize>, f64)>,
    positions: usize,
    /// Each entry's largest slope in those steps.
    slopes: Vec<f64>,
    /// It has none while it is starting from rest.
    troughs: Vec<Option<Trough>>,
    steps: u32,
    pub is_seen: bool,
}

impl Revival {
    pub fn new(
        ranges: impl Iterator<Item = Range<usize>>,
        [length, positions]: [usize; 2],
    ) -> Self {
        let matrices = ranges.map(|range| (range, 0.0)).collect();
        let (slopes, troughs) = (vec![0.0; length], vec![None; length]);
        Self { matrices, positions, slopes, troughs, steps: 0, is_seen: false }
    }

    /// Takes the state at the start of a run, and the slopes of all but its positions.
    pub fn start<T: Entry>(&mut self, state: &[T], slope: &[T]) {
        let slopes = state[self.positions..2 * self.positions].iter().chain(slope);
        for (trough, slope) in self.troughs.iter_mut().zip(slopes) {
            *trough = (!slope.is_zero()).then_some(Trough::new(f64::INFINITY, 0));
        }
        self.slopes.fill(0.0);
        self.matrices.iter_mut().for_each(|(range, size)| *size = largest(&state[range.clone()]));
        (self.steps, self.is_seen) = (0, false);
    }

    /// Takes the same at the start of a step of this length.
    pub fn record<T: Entry>(&mut self, state: &[T], slope: &[T], length: f64) {
        if self.is_seen {
            return;
        }
        let (of_positions, of_others) = self.slopes.split_at_mut(self.positions);
        for (kept, new) in [(of_positions, &state[self.positions..]), (of_others, slope)] {
            kept.iter_mut().zip(new).for_each(|(kept, x)| *kept = larger(*kept, x.magnitude()));
        }
        self.steps = self.steps.wrapping_add(1);
        if self.steps.is_multiple_of(STEPS) {
            self.compare(state, length);
        }
    }

    fn compare<T: Entry>(&mut self, state: &[T], length: f64) {
        let now = self.steps / STEPS;
        for (range, size) in &mut self.matrices {
            // At one end of these steps the matrix may be passing through zero.
            let before = core::mem::replace(size, largest(&state[range.clone()]));
            let unit = size.max(before).max(f64::MIN_POSITIVE).recip();
            let troughs = &mut self.troughs[range.clone()];
            for (slope, trough) in self.slopes[range.clone()].iter_mut().zip(troughs) {
                let rate = core::mem::take(slope) * unit;
                match trough {
                    Some(trough) => self.is_seen |= trough.is_left(rate, length, now),
                    None => *trough = (rate * length > MOVING).then_some(Trough::new(rate, now)),
                }
            }
        }
    }
}

impl Trough {
    fn new(rate: f64, time: u32) -> Self {
        Self { rate, time, first_half: 0 }
    }

    /// Takes the next rate, and says whether the entry has revived.
    #[inline]
    fn is_left(&mut self, rate: f64, length: f64, now: u32) -> bool {
        let age = now.wrapping_sub(self.time);
        if self.first_half == 0 && rate > self.rate * HALFWAY {
            self.first_half = age;
        }
        let has_grown = rate > self.rate * (HALFWAY * HALFWAY) && rate * length > NEGLIGIBLE;
        // Exponential growth takes about as long for each half. A beat, which leaves its node
        // along a straight line, takes `HALFWAY` times as long for the second.
        let has_revived = has_grown && age / 8 <= self.first_half;
        if has_grown || rate < self.rate {
            *self = Self::new(rate, now);
        }
        has_revived
    }
}
