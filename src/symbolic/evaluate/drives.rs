//! Estimates what size an unknown that is zero is heading for, by trying the right side on other
//! times and states. An estimate that is too low costs only steps, so each errs that way.

use alloc::vec;
use alloc::vec::Vec;

use super::entry::Entry;
use super::machine::Machine;
use super::scales::Scales;
use super::scan::{Feature, Scan};
use crate::kernel::largest;

/// The most times at which the slope is sampled, and the most unknowns that are tried one by one.
const MOST_TRIALS: usize = 512;
/// A pulse has passed once its slope is this share of its peak.
const PASSED: f64 = 1e-6;
/// How many times its steady response an unknown is taken to reach, so that along a chain of
/// similar ones the estimate does not fade.
const RESPONSE: f64 = 8.0;
/// An unknown that would grow by this share of itself while it is driven amplifies its errors.
const GROWTH: f64 = 0.1;
/// The least share of its slope that a drive must give to an unknown that rises from its noise.
const DRIVEN: f64 = 1e-3;

/// The first peak of an unknown's slope as the time goes on.
#[derive(Clone, Copy, Debug, Default)]
struct Peak {
    slope: f64,
    at: Option<Feature>,
    has_passed: bool,
}

#[derive(Debug)]
pub struct Drives<T> {
    scan: Scan,
    peaks: Vec<Peak>,
    /// Room for a state and its slope.
    pub state: Vec<T>,
    pub slope: Vec<T>,
}

impl<T: Entry> Drives<T> {
    pub fn new(scan: Scan, scales: &Scales, [state, slope]: [usize; 2]) -> Self {
        let [state, slope] = [state, slope].map(|length| vec![T::zero(); length]);
        Self { scan, peaks: vec![Peak::default(); scales.count()], state, slope }
    }

    /// Whether an unknown's slope is partly there without it, and so is no growth of its own.
    pub fn is_driven(
        &mut self,
        (machine, scales): (&mut Machine<T>, &Scales),
        unknown: usize,
        (time, state, slope): (T, &[T], &[T]),
    ) -> bool {
        self.state.copy_from_slice(state);
        self.fill(scales, unknown, 0.0);
        let own = scales.slopes(unknown);
        machine.run(time, &self.state, &mut self.slope).is_ok()
            && largest(&self.slope[own.clone()]) > largest(&slope[own]) * DRIVEN
    }

    /// Sets the goal of each unknown that is `wanted`, from this state and over the rest of a span.
    pub fn estimate(
        &mut self,
        (machine, scales): (&mut Machine<T>, &mut Scales),
        wanted: impl Fn(&Scales, usize) -> bool,
        (span, state): ([f64; 2], &[T]),
    ) {
        self.find_peaks(machine, scales, span, state);
        let now = Feature { time: span[0], width: self.scan.piece };
        let usual = self.peaks.iter().find_map(|peak| peak.at).unwrap_or(now);
        self.state.copy_from_slice(state);
        for unknown in 0..scales.count() {
            self.fill(
                scales,
                unknown,
                if wanted(scales, unknown) { 0.0 } else { scales.extent(unknown) },
            );
        }
        // What drives one unknown may be another that is zero, on either side of it.
        let (mut trials, mut largest_goal) = (0, 0.0_f64);
        for unknown in (0..scales.count()).chain((0..scales.count()).rev()) {
            if !wanted(scales, unknown) || scales.goal(unknown) > 0.0 {
                continue;
            }
            trials += 1;
            let at = self.peaks[unknown].at.unwrap_or(usual);
            let goal = if trials > MOST_TRIALS {
                largest_goal
            } else {
                self.response(machine, scales, unknown, at)
            };
            self.fill(scales, unknown, goal);
            scales.set_goal(unknown, goal);
            largest_goal = largest_goal.max(goal);
        }
    }

    /// Samples the slope at each feature, and at ever fewer of the scan's other times.
    fn find_peaks(
        &mut self,
        machine: &mut Machine<T>,
        scales: &Scales,
        span: [f64; 2],
        state: &[T],
    ) {
        self.peaks.fill(Peak::default());
        self.scan.start(span, |offset| machine.scalar(offset));
        let (mut trials, mut pieces, mut next) = (0, 0_u64, 0);
        while !self.scan.has_ended() && trials < MOST_TRIALS {
            let feature = self.scan.advance();
            pieces += 1;
            let is_due = pieces >= next || self.scan.has_ended();
            next = if is_due { pieces + 1 + pieces / 16 } else { next };
            let here = Feature { time: self.scan.time, width: self.scan.piece };
            for at in feature.into_iter().chain(is_due.then_some(here)) {
                trials += 1;
                if machine.run(at.time.into(), state, &mut self.slope).is_err() {
                    continue;
                }
                for (unknown, peak) in
                    self.peaks.iter_mut().enumerate().filter(|(_, x)| !x.has_passed)
                {
                    let slope = largest(&self.slope[scales.slopes(unknown)]);
                    peak.has_passed = slope < peak.slope * PASSED;
                    if slope > peak.slope && slope.is_finite() {
                        (peak.slope, peak.at) = (slope, Some(at));
                    }
                }
            }
        }
    }

    /// How far the others move an unknown at some time: for as long as that lasts, or until its
    /// own terms hold it back.
    fn response(
        &mut self,
        machine: &mut Machine<T>,
        scales: &Scales,
        unknown: usize,
        at: Feature,
    ) -> f64 {
        let (own, (value, is_position)) = (scales.slopes(unknown), scales.value(unknown));
        // The largest slope, and its component along the unknown's entries.
        let mut slope = |drives: &mut Self| {
            machine.run(at.time.into(), &drives.state, &mut drives.slope).ok()?;
            let slopes = &drives.slope[own.clone()];
            let along =
                slopes.iter().zip(value.clone()).map(|(x, i)| x.to_complex().re * pattern(i));
            Some((largest(slopes), along.sum::<f64>() / slopes.len() as f64))
        };
        let Some((drive, along)) = slope(self) else { return 0.0 };
        let free = drive * at.width;
        self.fill(scales, unknown, free);
        let Some((held, held_along)) = slope(self) else { return 0.0 };
        let duration = if is_position { at.width * at.width } else { at.width };
        let goal = free * (RESPONSE * drive / held).min(1.0);
        if goal.is_finite() && (held_along - along) * duration <= GROWTH * free {
            goal
        } else {
            0.0
        }
    }

    /// Gives an unknown and its derivatives entries of about this size.
    fn fill(&mut self, scales: &Scales, unknown: usize, size: f64) {
        for index in scales.ranges(unknown).flatten() {
            self.state[index] = (size * pattern(index)).into();
        }
    }
}

/// Numbers from ½ to 1, with no relation between them that an equation could have.
fn pattern(index: usize) -> f64 {
    let spread = (index as f64 + 1.0) * 0.618_033_988_749_895;
    0.5 + 0.5 * ((spread * spread) % 1.0)
}
