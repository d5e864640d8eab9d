//! The absolute tolerance of each unknown and of each of its derivatives, which shrinks with it.
//!
//! Three things keep it from asking for what cannot be had: the rounding errors in the right side,
//! the size that an unknown is heading for as it rises from zero, and a floor.

use alloc::vec;
use alloc::vec::Vec;
use core::ops::Range;

use super::entry::Entry;
use crate::Error;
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
/// What any other may add beyond that tolerance.
const BARE_ROUNDING: f64 = 4.0;
/// Rounding excuses at most this many times the tolerance, so that a run still stops at a pole.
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
    /// While it rises from zero, the size that it is heading for.
    goal: f64,
}

/// An unknown that has fallen below the floor, where it has no correct digits.
#[derive(Clone, Copy, Debug)]
pub struct Sunk {
    pub unknown: usize,
    pub floor: f64,
}

impl Sunk {
    /// Why the run stops, if the unknown grows back of its own accord.
    pub fn error(self) -> Error {
        Error::Custom(if self.floor > LEAST {
            "an unknown has grown again from where it had no correct digits: give `--absolute 0`, \
             which follows it further down"
        } else {
            "an unknown has grown again from where it had no correct digits: scale it up, so that \
             it stays in the range of floating point"
        })
    }
}

#[derive(Debug)]
pub struct Scales {
    /// In the order of the state.
    matrices: Vec<Matrix>,
    /// Which of those belong to each unknown.
    places: Vec<Vec<usize>>,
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
    /// Whether there is an absolute tolerance at all.
    has_absolute: bool,
    /// The first to sink.
    pub sunk: Option<Sunk>,
}

impl Scales {
    /// `ranges` divide the state, and each comes with the unknown that it belongs to.
    pub fn new(ranges: &[(Range<usize>, usize)], positions: usize, is_autonomous: bool) -> Self {
        let matrix = |(range, unknown)| Matrix { range, unknown, size: 0.0, peak: 0.0 };
        let matrices = ranges.iter().cloned().map(matrix).collect();
        let unknowns = vec![Unknown::default(); ranges.iter().map(|x| x.1 + 1).max().unwrap_or(0)];
        let mut places = vec![Vec::new(); unknowns.len()];
        ranges.iter().enumerate().for_each(|(index, range)| places[range.1].push(index));
        let (plans, length, is_shortest, is_noisy, has_absolute, sunk) = Default::default();
        Self {
            matrices,
            places,
            positions,
            is_autonomous,
            unknowns,
            plans,
            length,
            is_shortest,
            is_noisy,
            has_absolute,
            sunk,
        }
    }

    pub fn start(&mut self) {
        self.matrices.iter_mut().for_each(|matrix| matrix.peak = 0.0);
        self.unknowns.fill(Unknown { floor: LEAST, ..Unknown::default() });
        (self.plans, self.length, self.is_noisy, self.sunk) = (0, None, false, None);
    }

    /// Takes the start of a step.
    pub fn plan<T: Entry>(&mut self, time: f64, state: &[T], length: f64) {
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
        let has_decayed = self.is_autonomous
            && self.has_absolute
            && self.unknowns.iter().all(|x| x.size < decayed(x));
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
    }

    /// An unknown that had sunk and has now come back, with the floor that it had.
    pub fn take_risen(&mut self) -> Option<Sunk> {
        let index = self.unknowns.iter().position(|x| x.has_sunk && x.size > x.floor * RISEN)?;
        self.unknowns[index].has_sunk = false;
        Some(Sunk {
            unknown: index,
            floor: core::mem::replace(&mut self.unknowns[index].floor, LEAST),
        })
    }

    pub fn count(&self) -> usize {
        self.unknowns.len()
    }

    /// Where an unknown and its derivatives lie in the state.
    pub fn ranges(&self, unknown: usize) -> impl Iterator<Item = Range<usize>> {
        self.places[unknown].iter().map(|&index| self.matrices[index].range.clone())
    }

    /// Where the matrix lies that an unknown's slope is the first or second derivative of, and
    /// whether it is the second.
    pub fn value(&self, unknown: usize) -> (Range<usize>, bool) {
        let range = self.ranges(unknown).next().unwrap_or_default();
        (range.clone(), range.start < self.positions)
    }

    /// Where that slope lies among the others.
    pub fn slopes(&self, unknown: usize) -> Range<usize> {
        let (range, is_position) = self.value(unknown);
        if is_position { range } else { range.start - self.positions..range.end - self.positions }
    }

    pub fn extent(&self, unknown: usize) -> f64 {
        self.unknowns[unknown].extent
    }

    pub fn goal(&self, unknown: usize) -> f64 {
        self.unknowns[unknown].goal
    }

    /// What rises from zero as a high power, or as the tail of a pulse, has the same relative error
    /// in any step. So for as long as it rises, it is judged by the size that it is heading for.
    pub fn set_goal(&mut self, unknown: usize, goal: f64) {
        let unknown = &mut self.unknowns[unknown];
        (unknown.goal, unknown.extent) = (goal, unknown.extent.max(goal));
    }

    pub fn is_zero(&self, unknown: usize) -> bool {
        self.unknowns[unknown].peak == 0.0
    }

    /// Takes the rounding error of each slope.
    pub fn add_noise<T: Entry>(&mut self, errors: &[T]) {
        for index in 0..self.count() {
            let noise = largest(&errors[self.slopes(index)]);
            self.unknowns[index].noise = self.unknowns[index].noise.max(noise);
        }
    }

    /// The length of each matrix in the state, and its share of the absolute tolerance.
    pub fn tolerances<T: Entry>(
        &mut self,
        trial: &[T],
        absolute: f64,
    ) -> impl Iterator<Item = (usize, f64)> {
        (self.is_noisy, self.has_absolute) = (false, absolute > f64::MIN_POSITIVE);
        let Self { matrices, positions, unknowns, length, is_shortest, is_noisy, .. } = self;
        matrices.iter().map(move |&Matrix { ref range, unknown, size, peak }| {
            let Unknown { noise, extent, goal, floor, ref mut has_sunk, .. } = unknowns[unknown];
            let Some(length) = length.filter(|_| size < SMALL || noise > 0.0) else {
                return (range.len(), absolute);
            };
            // Where a right side switches as a matrix passes through zero, no step has a small
            // relative error.
            let size = if *is_shortest { peak } else { size };
            let size = size.max(size_up_to_small(&trial[range.clone()]));
            let scaled = absolute * (size.max(goal).max(floor) / SMALL).min(1.0);

            let noise = noise * if range.start < *positions { length * length } else { length };
            let excess = (absolute * EXCESS).min(LARGE.recip()) * extent;
            let rounding = (ROUNDING * noise).min(if extent > LARGE { excess } else { absolute });
            let rounding = rounding.max((BARE_ROUNDING * noise).min(excess));
            *is_noisy |= rounding > scaled;
            // Noise that is this large is the right side's own, and may come and go.
            *has_sunk &= rounding < floor;
            (range.len(), scaled.max(rounding).max(f64::MIN_POSITIVE))
        })
    }
}

/// In most runs this stops after an entry or two.
fn size_up_to_small<T: Entry>(entries: &[T]) -> f64 {
    if entries.iter().any(|x| x.magnitude() >= SMALL) { SMALL } else { largest(entries) }
}
