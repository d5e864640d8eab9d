//! The absolute tolerance of each unknown and of each of its derivatives, which shrinks with it.
//!
//! Three things keep it from asking for what cannot be had: the rounding errors in the right side,
//! the size that an unknown is heading for as it rises from zero, and a floor.

use alloc::vec;
use alloc::vec::Vec;
use core::ops::Range;

use super::machine::Entry;
use crate::kernel::largest;

/// A matrix is small if all its entries are below this.
const SMALL: f64 = 0.1;
/// No scale is smaller, so that errors are still far from underflow.
const LEAST: f64 = 1e-280;
/// If an autonomous system has decayed to this share of its peak, it does not come back.
const DECAYED: f64 = 1e-50;
/// How far above its floor an unknown is no longer noise.
const RISEN: f64 = 1e3;
/// How many times a slope's rounding error a step may add.
const ROUNDING: f64 = 200.0;
/// In an unknown that is larger than this, rounding alone can exceed the absolute tolerance.
const LARGE: f64 = 1e3;
/// Such an unknown may then have this many times its tolerance, which still stops at a pole.
const EXCESS: f64 = 1e4;

/// An unknown or one of its derivatives.
#[derive(Clone, Debug)]
struct Matrix {
    /// Where it lies in the state.
    range: Range<usize>,
    unknown: usize,
    /// Its largest entry at the start of the step, and at that of any so far, up to `SMALL`.
    size: f64,
    peak: f64,
}

#[derive(Clone, Copy, Debug, Default)]
struct Unknown {
    /// The largest size of its matrices: now, a step ago, and so far.
    size: f64,
    last_size: f64,
    peak: f64,
    /// Its least scale, and whether it has fallen below that.
    floor: f64,
    has_sunk: bool,
    /// The rounding error of its slope.
    noise: f64,
    /// Its largest entry so far, which is looked at now and then.
    extent: f64,
    /// How far the functions of the time alone would drive it.
    drive: f64,
    /// While it rises from zero, the size that it is heading for.
    goal: f64,
}

/// An unknown that has fallen below the floor, where it has no correct digits.
#[derive(Clone, Copy, Debug)]
pub struct Sunk {
    pub unknown: usize,
    pub floor: f64,
}

#[derive(Debug)]
pub struct Scales {
    /// In the order of the state.
    matrices: Vec<Matrix>,
    positions: usize,
    is_autonomous: bool,
    unknowns: Vec<Unknown>,
    plans: u64,
    /// The length of the step, once one is planned.
    length: Option<f64>,
    /// Whether that is as short as the rounding of the time allows.
    is_shortest: bool,
    /// Whether the rounding errors set any tolerance in the last step.
    pub is_noisy: bool,
    /// The first to sink.
    pub sunk: Option<Sunk>,
}

impl Scales {
    /// `ranges` divide the state, and each comes with the unknown that it belongs to.
    pub fn new(ranges: &[(Range<usize>, usize)], positions: usize, is_autonomous: bool) -> Self {
        let matrix = |(range, unknown)| Matrix { range, unknown, size: 0.0, peak: 0.0 };
        let matrices = ranges.iter().cloned().map(matrix).collect();
        let unknowns = vec![Unknown::default(); ranges.iter().map(|x| x.1 + 1).max().unwrap_or(0)];
        let (plans, length, is_shortest, is_noisy, sunk) = Default::default();
        Self {
            matrices,
            positions,
            is_autonomous,
            unknowns,
            plans,
            length,
            is_shortest,
            is_noisy,
            sunk,
        }
    }

    pub fn start(&mut self) {
        self.matrices.iter_mut().for_each(|matrix| matrix.peak = 0.0);
        self.unknowns.fill(Unknown { floor: LEAST, ..Unknown::default() });
        (self.plans, self.length, self.is_noisy, self.sunk) = (0, None, false, None);
    }

    /// Takes the start of a step, and says whether any matrix is small there.
    pub fn plan<T: Entry>(&mut self, time: f64, state: &[T], length: f64) -> bool {
        self.is_shortest = length <= time.abs() * 8.0 * f64::EPSILON;
        // One estimate of the noise can be low by chance, so each lasts for a few steps.
        self.unknowns.iter_mut().for_each(|x| (x.size, x.noise) = (0.0, x.noise / 2.0));
        self.plans += 1;
        for Matrix { range, unknown, size, peak } in &mut self.matrices {
            *size = size_up_to_small(&state[range.clone()]);
            *peak = peak.max(*size);
            let unknown = &mut self.unknowns[*unknown];
            unknown.size = size.max(unknown.size);
            if self.plans % 32 == 1 {
                unknown.extent = unknown.extent.max(largest(&state[range.clone()]));
            }
        }
        let decayed = |unknown: &Unknown| (unknown.peak * (DECAYED / SMALL)).max(LEAST);
        let has_decayed = self.is_autonomous && self.unknowns.iter().all(|x| x.size < decayed(x));
        for (index, unknown) in self.unknowns.iter_mut().enumerate() {
            if unknown.size < core::mem::replace(&mut unknown.last_size, unknown.size) {
                unknown.goal = 0.0;
            }
            unknown.peak = unknown.peak.max(unknown.size);
            if has_decayed {
                unknown.floor = decayed(unknown);
            }
            // What is on its way up from zero has lost nothing.
            let was_above = unknown.peak >= unknown.floor || self.plans == 1;
            if was_above && unknown.size > 0.0 && unknown.size < unknown.floor && !unknown.has_sunk
            {
                unknown.has_sunk = true;
                self.sunk.get_or_insert(Sunk { unknown: index, floor: unknown.floor });
            }
        }
        self.length = Some(length);
        self.matrices.iter().any(|matrix| matrix.size < SMALL)
    }

    /// An unknown that had sunk, and has now come back.
    pub fn take_risen(&mut self) -> Option<usize> {
        let index = self.unknowns.iter().position(|x| x.has_sunk && x.size > x.floor * RISEN)?;
        let unknown = &mut self.unknowns[index];
        (unknown.has_sunk, unknown.floor, unknown.drive) = (false, LEAST, 0.0);
        Some(index)
    }

    /// Judges an unknown by the size of its drive, for as long as it rises.
    pub fn forgive(&mut self, unknown: usize) {
        self.unknowns[unknown].goal = self.unknowns[unknown].drive;
    }

    /// Where an unknown lies in the state.
    pub fn ranges(&self, unknown: usize) -> impl Iterator<Item = Range<usize>> {
        self.matrices.iter().filter(move |x| x.unknown == unknown).map(|x| x.range.clone())
    }

    pub fn has_zero(&self) -> bool {
        self.unknowns.iter().any(|unknown| unknown.peak < LEAST)
    }

    /// Calls `visit` with each unknown and its largest slope.
    fn each<T: Entry>(&mut self, slope: &[T], mut visit: impl FnMut(&mut Unknown, f64)) {
        for Matrix { range, unknown, .. } in &self.matrices {
            if let Some(start) = range.start.checked_sub(self.positions) {
                visit(&mut self.unknowns[*unknown], largest(&slope[start..][..range.len()]));
            }
        }
    }

    /// Takes the rounding error of each slope.
    pub fn add_noise<T: Entry>(&mut self, errors: &[T]) {
        self.each(errors, |unknown, error| unknown.noise = unknown.noise.max(error));
    }

    /// Takes the slope of the state at some other time, and how long it lasts.
    pub fn add_drive<T: Entry>(&mut self, slope: &[T], width: f64) {
        self.each(slope, |unknown, slope| unknown.drive = unknown.drive.max(slope * width));
    }

    /// After a rejected step. What rises from zero as a high power, or as the tail of a pulse, has
    /// the same relative error in any step. So it is judged by the size of whatever drives it.
    pub fn forgive_zeros<T: Entry>(&mut self, slope: &[T]) {
        let others = self.unknowns.iter().fold(0.0, |largest, unknown| unknown.size.max(largest));
        self.each(slope, |unknown, slope| {
            if unknown.peak < LEAST && !unknown.has_sunk && (unknown.size > 0.0 || slope < LEAST) {
                unknown.goal = if unknown.drive > 0.0 { unknown.drive } else { others };
            }
        });
    }

    /// The length of each matrix in the state, and its share of the absolute tolerance.
    pub fn tolerances<T: Entry>(
        &mut self,
        trial: &[T],
        absolute: f64,
    ) -> impl Iterator<Item = (usize, f64)> {
        let Self { matrices, positions, unknowns, length, is_shortest, is_noisy, .. } = self;
        *is_noisy = false;
        matrices.iter().map(move |&Matrix { ref range, unknown, size, peak }| {
            let Unknown { noise, extent, drive, goal, floor, .. } = unknowns[unknown];
            let Some(length) = length.filter(|_| size < SMALL || noise > 0.0) else {
                return (range.len(), absolute);
            };
            // Where a right side switches as a matrix passes through zero, no step has a small
            // relative error.
            let size = if *is_shortest { peak } else { size };
            let size =
                if size < SMALL { size.max(size_up_to_small(&trial[range.clone()])) } else { size };
            let scaled = absolute * (size.max(goal).max(floor) / SMALL).min(1.0);

            let steps = if range.start < *positions { length * length } else { length };
            let extent = extent.max(drive);
            let most = if extent > LARGE {
                (absolute * EXCESS).min(LARGE.recip()) * extent
            } else {
                absolute
            };
            let rounding = (ROUNDING * noise * steps).min(most);
            *is_noisy |= rounding > scaled;
            (range.len(), scaled.max(rounding).max(f64::MIN_POSITIVE))
        })
    }
}

/// In most runs this stops after an entry or two.
fn size_up_to_small<T: Entry>(entries: &[T]) -> f64 {
    if entries.iter().any(|x| x.magnitude() >= SMALL) { SMALL } else { largest(entries) }
}
