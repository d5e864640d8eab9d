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
const STEPS: u8 = 4;
/// How many times its least rate counts as a revival.
const GROWTH: f64 = 1e3;
/// An entry that moves by less than this share of its matrix in a step has no error to speak of.
const NEGLIGIBLE: f64 = 1e-7;
/// One that starts at rest has lost nothing until it has moved by this share.
const MOVING: f64 = 1e-3;

#[derive(Debug)]
pub struct Revival {
    /// Where each matrix lies in the state, and its largest entry before the latest steps.
    matrices: Vec<(Range<usize>, f64)>,
    positions: usize,
    /// Each entry's largest slope in those steps.
    slopes: Vec<f64>,
    /// Its least rate so far, in units of its matrix, unless it is still starting from rest.
    least: Vec<Option<f64>>,
    steps: u8,
    pub is_seen: bool,
}

impl Revival {
    pub fn new(
        ranges: impl Iterator<Item = Range<usize>>,
        [length, positions]: [usize; 2],
    ) -> Self {
        let matrices = ranges.map(|range| (range, 0.0)).collect();
        let (slopes, least) = (vec![0.0; length], vec![None; length]);
        Self { matrices, positions, slopes, least, steps: 0, is_seen: false }
    }

    /// Takes the state at the start of a run, and the slopes of all but its positions.
    pub fn start<T: Entry>(&mut self, state: &[T], slope: &[T]) {
        let slopes = state[self.positions..2 * self.positions].iter().chain(slope);
        for (least, slope) in self.least.iter_mut().zip(slopes) {
            *least = (!slope.is_zero()).then_some(f64::INFINITY);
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
        self.steps = (self.steps + 1) % STEPS;
        if self.steps == 0 {
            self.compare(state, length);
        }
    }

    fn compare<T: Entry>(&mut self, state: &[T], length: f64) {
        for (range, size) in &mut self.matrices {
            // At one end of these steps the matrix may be passing through zero.
            let before = core::mem::replace(size, largest(&state[range.clone()]));
            let unit = size.max(before).max(f64::MIN_POSITIVE).recip();
            for (slope, least) in
                self.slopes[range.clone()].iter_mut().zip(&mut self.least[range.clone()])
            {
                let rate = core::mem::take(slope) * unit;
                match least {
                    Some(least) if rate < *least => *least = rate,
                    Some(least) => {
                        self.is_seen |= rate > *least * GROWTH && rate * length > NEGLIGIBLE
                    }
                    None => *least = (rate * length > MOVING).then_some(rate),
                }
            }
        }
    }
}
