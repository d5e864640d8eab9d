//! A Poincaré section: a real scalar whose zeros a run looks for.

use super::Complex;
use super::entry::Entry;
use super::scan::Scan;
use super::table::AnyObserver;
use crate::Error;

const UNDEFINED: Error = Error::Custom("the section is undefined here");
const NOT_REAL: Error = Error::Custom(
    "the section is not real: write it with the parts of entries, such as `U_r_0_re`, or add its \
     conjugate",
);

#[derive(Debug)]
pub struct Section {
    observer: AnyObserver,
    /// A function of the time can cross zero many times within one step.
    scan: Scan,
    /// The largest real and imaginary parts so far.
    largest: [f64; 2],
    /// The latest value, and the largest at which a search has begun.
    latest: f64,
    usual: f64,
}

impl Section {
    pub fn new(observer: AnyObserver, scan: Scan) -> Self {
        Self { observer, scan, largest: [0.0; 2], latest: 0.0, usual: 0.0 }
    }

    pub fn start(&mut self, span: [f64; 2]) {
        self.scan.start(span, |_| Complex::ONE);
        (self.largest, self.usual) = ([0.0; 2], 0.0);
    }

    /// Begins a search at this time and state, in a step that ends at `end`. Returns how far it may
    /// go.
    pub fn begin<T: Entry>(&mut self, time: T, state: &[T], end: f64) -> f64 {
        let now = time.to_complex().re;
        let size = self.value(time, state).abs();
        if !self.is_at_pole() {
            self.usual = self.usual.max(size);
        }
        while !self.scan.has_ended() && self.scan.distance(now, self.scan.time) <= 0.0 {
            self.scan.advance();
        }
        if self.scan.distance(self.scan.time, end) > 0.0 { self.scan.time } else { end }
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
        self.usual > 0.0 && self.latest.abs() > 1e6 * self.usual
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
