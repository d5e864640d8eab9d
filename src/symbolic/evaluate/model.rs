//! The right side of a compiled problem, and what it can tell the stepper beyond its values.

use alloc::vec;
use alloc::vec::Vec;
use core::ops::Range;

use super::machine::{Entry, Machine};
use super::scales::{Scales, Sunk};
use super::scan::{Feature, Scan};
use super::singular::Guard;
use crate::Error;
use crate::kernel::largest;
use crate::solve::guided::{Equation, RESULT};

/// How many times an inverse must have grown for a run that stops to be blamed on it.
const SINGULAR_GROWTH: f64 = 1e4;
/// The most features at which the drive of the unknowns is sampled.
const MOST_FEATURES: usize = 256;
/// The least share of its slope that a drive must give to an unknown that rises from its noise.
const DRIVEN: f64 = 1e-3;

const LOST: Error = Error::Custom(
    "an unknown has grown again from where it had no correct digits. Give `--absolute 0`, which \
     follows it down to 1e-290, or scale it up",
);

#[derive(Debug)]
pub(super) struct Model<T: Entry> {
    machine: Machine<T>,
    pub initial: Vec<T>,
    /// How many numbers at the front of the state have no slope but the next so many.
    positions: usize,
    scan: Scan,
    guard: Guard<T>,
    has_met_singular: bool,
    scales: Scales,
    /// Whether the absolute tolerance follows the scales.
    is_scaled: bool,
    /// A second scan, which looks ahead for what drives the unknowns.
    scout: Scan,
    has_scouted: bool,
    is_retry: bool,
    /// Whether an unknown has grown out of its own noise.
    is_lost: bool,
    /// Room for a state and its slope.
    scratch: [Vec<T>; 2],
}

impl<T: Entry> Model<T> {
    pub fn new(
        machine: Machine<T>,
        initial: Vec<T>,
        positions: usize,
        (scan, scales): (Scan, Scales),
    ) -> Self {
        let (has_met_singular, is_scaled, has_scouted, is_retry, is_lost) = Default::default();
        Self {
            guard: Guard::new(&machine),
            scout: scan.clone(),
            scratch: [0, positions].map(|fewer| vec![T::zero(); initial.len() - fewer]),
            machine,
            initial,
            positions,
            scan,
            has_met_singular,
            scales,
            is_scaled,
            has_scouted,
            is_retry,
            is_lost,
        }
    }

    pub fn start(&mut self, span: [f64; 2], is_scaled: bool) {
        self.scan.start(span);
        self.scales.start();
        (self.has_scouted, self.is_retry) = (false, false);
        (self.is_scaled, self.is_lost, self.guard.is_near) = (is_scaled, false, false);
    }

    pub fn sunk(&self) -> Option<Sunk> {
        self.scales.sunk
    }

    /// Whether an unknown's slope is mostly there without it, and so is no growth of its own.
    fn is_driven(&mut self, unknown: usize, (time, state, slope): (T, &[T], &[T])) -> bool {
        let [without, drive] = &mut self.scratch;
        without.copy_from_slice(state);
        self.scales.ranges(unknown).for_each(|range| without[range].fill(T::zero()));
        let is_defined = self.machine.run(time, without, drive).is_ok();
        let [whole, driven] = [slope, drive].map(|slope| {
            let own = |range: Range<usize>| {
                slope.get(range.start.checked_sub(self.positions)?..range.end - self.positions)
            };
            largest(self.scales.ranges(unknown).filter_map(own).flatten())
        });
        is_defined && driven > whole * DRIVEN
    }

    /// Samples the slope of a state at the features of the time that lie ahead, and at its end.
    fn scout(&mut self, time: f64, state: &[T]) {
        self.scout.start([time, self.scan.span[1]]);
        let (mut features, slope) = (0, &mut self.scratch[1]);
        while !self.scout.has_ended() && features < MOST_FEATURES {
            let feature = self.scout.advance();
            let end = Feature { time: self.scout.time, width: self.scout.piece };
            for Feature { time, width } in
                feature.into_iter().chain(self.scout.has_ended().then_some(end))
            {
                features += 1;
                if self.machine.run(time.into(), state, slope).is_ok() {
                    self.scales.add_drive(slope, width);
                }
            }
        }
    }

    /// Why a run from the time `start` stopped, given its last good state and its last trial.
    ///
    /// Steps vanish beside a singular matrix as they do beside a pole, so the inverses must tell.
    #[cold]
    pub fn cause(&mut self, error: Error, start: T, [last, trial]: [(T, &[T]); 2]) -> Error {
        let (machine, slope) = (&mut self.machine, &mut self.scratch[1]);
        match error {
            Error::StepTooSmall | Error::Stalled => {
                let [now, at_first] = [last, (start, &self.initial)]
                    .map(|(time, state)| machine.largest_inverse(time, state, slope));
                let is_singular = self.has_met_singular || now > SINGULAR_GROWTH * at_first;
                if is_singular { Error::Singular } else { error }
            }
            Error::NonFinite | Error::Overflow if machine.divides_by_zero(trial, slope) => {
                Error::DivisionByZero
            }
            _ => error,
        }
    }
}

impl<T: Entry> Equation<T> for &mut Model<T> {
    #[inline]
    fn slope(&mut self, stage: usize, time: T, state: &[T], slope: &mut [T]) -> Result<(), Error> {
        let Model { machine, guard, is_lost: false, .. } = &mut **self else { return Err(LOST) };
        let mut outcome = machine.run(time, state, slope);
        if outcome.is_ok() && (stage == 0 || stage == RESULT) {
            guard.keep(machine, state);
        }
        if stage == 0 {
            guard.accept();
        } else if outcome.is_ok() && (stage == RESULT || guard.is_near) {
            let is_near = guard.check(machine, state);
            guard.is_near = is_near != Ok(false) || stage != RESULT;
            outcome = is_near.map(drop);
        }
        self.has_met_singular = outcome == Err(Error::Singular);
        outcome
    }

    fn positions(&self) -> usize {
        self.positions
    }

    fn plan(&mut self, (time, state, slope): (T, &[T], &[T]), length: f64, is_retry: bool) -> f64 {
        let (at, now) = ((time, state, slope), time.to_complex().re);
        let length = self.scan.limit(now, length);
        if !self.is_scaled {
            return length;
        }
        let is_small = self.scales.plan(now, state, length);
        if let Some(unknown) = self.scales.take_risen() {
            self.is_lost |= !self.is_driven(unknown, at);
            self.scout(now, state);
            self.scales.forgive(unknown);
        }
        if self.scales.has_zero() && !core::mem::replace(&mut self.has_scouted, true) {
            self.scout(now, state);
        }
        if is_retry {
            self.scales.forgive_zeros(slope);
        }
        // In an ordinary run, a single rejected step is no sign of rounding errors.
        let was_retry = core::mem::replace(&mut self.is_retry, is_retry);
        if is_retry && (is_small || was_retry) || self.scales.is_noisy {
            let Model { machine, scratch: [shaken, errors], scales, .. } = &mut **self;
            if machine.rounding_errors(at, shaken, errors).is_ok() {
                scales.add_noise(errors);
            }
        }
        length
    }

    fn tolerances(&mut self, trial: &[T], absolute: f64) -> impl Iterator<Item = (usize, f64)> {
        self.scales.tolerances(trial, absolute)
    }

    fn accept(&mut self) {
        self.guard.accept();
    }
}
