//! The right side of a compiled problem, and what it can tell the stepper beyond its values.

use alloc::vec::Vec;

use super::drives::Drives;
use super::entry::Entry;
use super::machine::Machine;
use super::revival::Revival;
use super::scales::{Scales, Sunk};
use super::scan::Scan;
use super::singular::Guard;
use crate::Error;
use crate::solve::guided::{Equation, RESULT};

/// How many times an inverse must have grown for a run that stops to be blamed on it.
const SINGULAR_GROWTH: f64 = 1e4;

#[derive(Debug)]
pub(super) struct Model<T: Entry> {
    machine: Machine<T>,
    pub initial: Vec<T>,
    /// How many numbers at the front of the state have no slope but the next so many.
    positions: usize,
    scan: Scan,
    guard: Guard<T>,
    scales: Scales,
    drives: Drives<T>,
    pub revival: Revival,
    status: Status,
}

/// What a run has met so far.
#[derive(Debug, Default)]
struct Status {
    /// Whether the absolute tolerance follows the scales.
    is_scaled: bool,
    has_started: bool,
    /// Whether the step that was planned last follows a rejected one.
    is_retry: bool,
    /// The fault of the latest evaluation.
    fault: Option<Error>,
    /// An unknown that has grown out of its own noise.
    lost: Option<Sunk>,
}

impl<T: Entry> Model<T> {
    pub fn new(
        machine: Machine<T>,
        initial: Vec<T>,
        positions: usize,
        (scan, scales): (Scan, Scales),
    ) -> Self {
        let drives = Drives::new(scan.clone(), &scales, [initial.len(), initial.len() - positions]);
        let (guard, status) = (Guard::new(&machine), Status::default());
        let ranges = (0..scales.count()).flat_map(|unknown| scales.ranges(unknown));
        let revival = Revival::new(ranges, [initial.len(), positions]);
        Self { machine, initial, positions, scan, guard, scales, drives, revival, status }
    }

    pub fn start(&mut self, span: [f64; 2], is_scaled: bool) {
        self.machine.run_regardless(span[0].into(), &self.initial, &mut self.drives.slope);
        self.scan.start(span, |offset| self.machine.scalar(offset));
        self.scales.start();
        self.revival.start(&self.initial, &self.drives.slope);
        self.guard.is_near = false;
        self.status = Status { is_scaled, ..Status::default() };
    }

    pub fn sunk(&self) -> Option<Sunk> {
        self.scales.sunk
    }

    /// Why a run from the time `start` stopped, given its last good state and its last trial.
    ///
    /// Steps vanish beside a singular matrix as they do beside a pole, so the inverses must tell.
    #[cold]
    pub fn cause(&mut self, error: Error, start: T, [last, trial]: [(T, &[T]); 2]) -> Error {
        let (machine, slope) = (&mut self.machine, &mut self.drives.slope);
        match error {
            Error::StepTooSmall if self.status.fault == Some(Error::DivisionByZero) => {
                Error::DivisionByZero
            }
            Error::StepTooSmall | Error::Stalled => {
                let [now, at_first] = [last, (start, &self.initial)]
                    .map(|(time, state)| machine.largest_inverse(time, state, slope));
                let is_singular =
                    self.status.fault == Some(Error::Singular) || now > SINGULAR_GROWTH * at_first;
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
        let Model { machine, guard, scan, status, .. } = &mut **self;
        let mut outcome = match (status.lost, scan.pole) {
            (Some(lost), _) => Err(lost.error()),
            (_, Some(pole)) if scan.distance(pole, time.to_complex().re) >= 0.0 => {
                Err(Error::DivisionByZero)
            }
            _ => machine.run(time, state, slope),
        };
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
        status.fault = outcome.err();
        outcome
    }

    fn positions(&self) -> usize {
        self.positions
    }

    fn plan(&mut self, (time, state, slope): (T, &[T], &[T]), length: f64, is_retry: bool) -> f64 {
        let Model { machine, scan, scales, drives, revival, status, .. } = &mut **self;
        let (at, now) = ((time, state, slope), time.to_complex().re);
        let (length, rest) = (scan.limit(now, length), [now, scan.span[1]]);
        if !is_retry {
            revival.record(state, slope, length);
        }
        if !status.is_scaled {
            return length;
        }
        scales.plan(now, state, length);
        let is_first = !core::mem::replace(&mut status.has_started, true);
        if is_first && (0..scales.count()).any(|unknown| scales.is_zero(unknown)) {
            drives.estimate((machine, scales), Scales::is_zero, (rest, state));
            // One that has a slope from the start rises as a low power, and needs no goal.
            for unknown in 0..scales.count() {
                if !slope[scales.slopes(unknown)].iter().all(T::is_zero) {
                    scales.set_goal(unknown, 0.0);
                }
            }
        }
        match scales.take_risen() {
            Some(risen) if drives.is_driven((machine, scales), risen.unknown, at) => {
                drives.estimate(
                    (machine, scales),
                    |_, unknown| unknown == risen.unknown,
                    (rest, state),
                );
            }
            lost => status.lost = status.lost.or(lost),
        }
        // A shorter step mends a true error at once, and rounding errors hardly at all.
        let was_retry = core::mem::replace(&mut status.is_retry, is_retry);
        if (is_retry && was_retry || scales.is_noisy)
            && machine.rounding_errors(at, &mut drives.state, &mut drives.slope).is_ok()
        {
            scales.add_noise(&drives.slope);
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
