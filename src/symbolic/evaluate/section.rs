//! A Poincaré section: a real scalar whose zeros a run looks for.
//!
//! The steps suit the solution, and the scalar can turn many times within one. So a search covers
//! only a piece of a step, in which the scalar is nearly straight, or else stays clear of zero.

use super::Complex;
use super::entry::Entry;
use super::scan::Scan;
use super::table::AnyObserver;
use crate::Error;
use crate::solve::guided::{Cursor, Equation, Flat};

const UNDEFINED: Error = Error::Custom("the section is undefined here");
const NOT_REAL: Error = Error::Custom(
    "the section is not real: write it with the parts of entries, such as `U_r_0_re`, or add its \
     conjugate",
);

/// The shortest piece, as a share of the step.
const FINEST: f64 = 1e-9;
/// Where a piece is probed. Uneven shares are not fooled by a whole number of periods.
const PROBES: [f64; 2] = [0.29, 0.62];
/// A scalar that is not smooth in so many of the shortest pieces is only rounding errors.
const ROUGH: u32 = 16;

#[derive(Debug)]
pub struct Section {
    observer: AnyObserver,
    /// No piece may pass over a pulse in a function of the time.
    scan: Scan,
    /// The length to try for the next piece, and how many have been rough of late.
    piece: f64,
    rough: u32,
    /// The largest real and imaginary parts so far.
    largest: [f64; 2],
    latest: f64,
    /// A change of sign in this piece is a pole if the value there is larger than this.
    pole: f64,
}

impl Section {
    pub fn new(observer: AnyObserver, scan: Scan) -> Self {
        Self { observer, scan, piece: 0.0, rough: 0, largest: [0.0; 2], latest: 0.0, pole: 0.0 }
    }

    pub fn start(&mut self, span: [f64; 2]) {
        self.scan.start(span, |_| Complex::ONE);
        (self.piece, self.rough, self.largest) = (0.0, 0, [0.0; 2]);
    }

    /// Where a search from the cursor may end, within its step.
    pub fn limit<T: Entry, E: Equation<T>>(
        &mut self,
        cursor: &mut Cursor<T>,
        system: &mut Flat<T, E>,
    ) -> f64 {
        let (fraction, time) = (cursor.fraction, cursor.time);
        let [now, end] = [time, cursor.stepper.to].map(|time| time.to_complex().re);
        while !self.scan.has_ended() && self.scan.distance(now, self.scan.time) <= 0.0 {
            self.scan.advance();
        }
        let end = if self.scan.distance(self.scan.time, end) > 0.0 { self.scan.time } else { end };
        let finest = (cursor.stepper.length() * FINEST).max(now.abs() * 16.0 * f64::EPSILON);
        let first = self.value(time, system.values);
        let limit = self.smooth_piece([now, end], finest, first, |section, time| {
            cursor.interpolate(system, cursor.stepper.fraction_at(time.into()), time.into());
            section.value(system.time, system.values)
        });
        cursor.interpolate(system, fraction, time);
        limit
    }

    /// The end of a piece from `now`, where the scalar has the value `first`.
    fn smooth_piece(
        &mut self,
        [now, end]: [f64; 2],
        finest: f64,
        first: f64,
        mut value_at: impl FnMut(&mut Self, f64) -> f64,
    ) -> f64 {
        self.pole = f64::INFINITY;
        loop {
            let length = self.piece.max(finest).min((end - now).abs());
            let limit =
                if length < (end - now).abs() { now + length.copysign(end - now) } else { end };
            let inner = PROBES.map(|share| value_at(self, now + (limit - now) * share));
            let last = value_at(self, limit);
            if first.is_nan() || last.is_nan() || inner.iter().any(|x| x.is_nan()) {
                // The search will say where it is undefined.
                return limit;
            }
            let off_chord = |i: usize| (inner[i] - first - (last - first) * PROBES[i]).abs();
            let bend = off_chord(0).max(off_chord(1));
            let nearer = first.abs().min(last.abs());
            let clearance = if (first < 0.0) == (last < 0.0) { nearer } else { 0.0 };
            // These keep a parabola monotonic, or clear of zero.
            let allowed = ((last - first).abs() / 10.0).max(clearance / 4.0);
            if bend <= allowed && allowed.is_finite() {
                if bend <= allowed / 2.0 {
                    self.piece = self.piece.max(length * 1.5);
                }
                if length > finest * 1e3 {
                    self.rough = 0;
                }
                return limit;
            } else if length > finest {
                self.piece = length / 3.0;
            } else if self.rough < ROUGH {
                (self.rough, self.pole) = (self.rough + 1, 2.0 * nearer);
                return limit;
            } else {
                return end;
            }
        }
    }

    pub fn value<T: Entry>(&mut self, time: T, state: &[T]) -> f64 {
        let mut value = [Complex::ZERO];
        self.observer.run(time.to_complex().re, state, &mut value);
        let [Complex { re, im }] = value;
        self.largest = [self.largest[0].max(re.abs()), self.largest[1].max(im.abs())];
        self.latest = re;
        re
    }

    /// Whether a search has landed on a pole, and not on a zero.
    pub fn is_at_pole(&self) -> bool {
        self.latest.abs() > self.pole
    }

    /// The outcome of a search, with any fault of the section's own.
    pub fn judge<R>(&self, outcome: Result<R, Error>) -> Result<R, Error> {
        // Where the value starts at zero, rounding can be all that there is of both parts.
        let [real, imaginary] = self.largest;
        match outcome {
            Err(Error::NonFinite) if self.latest.is_nan() => Err(UNDEFINED),
            Ok(_) if imaginary > (real * 1e-6).max(1e-13) => Err(NOT_REAL),
            outcome => outcome,
        }
    }
}
