//! Finds the pulses and fronts in the scalar functions of the time, so that no step passes over one.
//!
//! The scan marches ahead of the run, in pieces over which the argument of each function changes by
//! no more than that function's own scale. So a pulse shows in its exponent from afar, however
//! narrow it is. A step has to end on each, where its error estimate cannot miss it.

use alloc::vec;
use alloc::vec::Vec;

use super::Complex;
use super::functions::Arithmetic::{self, Call, Multiply, Power, Raise};
use super::graph::{Graph, Op};
use super::schedule::Schedule;
use crate::symbolic::expr::Function::{Cos, Cosh, Exp, Ln, Root, Sin, Sinh, Tan, Tanh};

/// The longest piece, as a share of the span.
const LONGEST: f64 = 1.0 / 64.0;
/// The share to which oscillations and divisors are followed. Closer to a removable singularity, a
/// step would end in rounding errors.
const COARSE: f64 = 1.0 / 262_144.0;
/// A slope is a feature if it is this many times the mean since the last peak in the slope.
const ISOLATED: f64 = 8.0;
/// How many times a scalar must have grown on its way to a zero divisor for that to be a pole.
const POLE: f64 = 30.0;

/// An operation on scalars, and what has been seen of its result.
#[derive(Clone, Debug)]
struct Scalar {
    /// There is none for a conjugate.
    operation: Option<Arithmetic>,
    operands: [usize; 2],
    /// Whether a matrix is multiplied by it.
    is_output: bool,
    history: History,
}

/// The changes in a scalar since its slope last had a peak.
#[derive(Clone, Copy, Debug, Default)]
struct History {
    slope: f64,
    is_steepening: bool,
    variation: f64,
    duration: f64,
    /// Its size when that last fell.
    low: f64,
}

/// A time at which some function is changing fastest, and about how long that lasts.
#[derive(Clone, Copy, Debug)]
pub struct Feature {
    pub time: f64,
    pub width: f64,
}

#[derive(Clone, Debug, Default)]
pub struct Scan {
    /// Their places follow those of the time and the constants.
    scalars: Vec<Scalar>,
    /// The place of each scalar that comes from a matrix, and its offset in the machine.
    borrowed: Vec<[usize; 2]>,
    values: Vec<Complex>,
    trial: Vec<Complex>,
    /// Whether each value has any effect in the trial piece.
    is_live: Vec<bool>,
    pub span: [f64; 2],
    pub time: f64,
    /// The length of the last piece, and of the next to try.
    pub piece: f64,
    next_piece: f64,
    /// A feature that the run has not reached yet.
    pending: Option<Feature>,
    /// The first time at which a coefficient goes through infinity.
    pub pole: Option<f64>,
}

impl Scan {
    pub fn new(graph: &Graph, schedule: &Schedule) -> Self {
        let (mut varies, mut computed) = (vec![false; graph.nodes.len()], Vec::new());
        let mut is_output = varies.clone();
        for &id in &schedule.order {
            match (graph.scalar_inputs(id), &graph.nodes[id].op) {
                (Some(inputs), _) if inputs.iter().any(|&input| varies[input]) => {
                    varies[id] = true;
                    computed.push((id, inputs));
                }
                (_, Op::Time) => varies[id] = true,
                (_, op) => op.inputs().into_iter().for_each(|input| is_output[input] = true),
            }
        }
        let (mut scan, mut places) = (Self::default(), vec![0; graph.nodes.len()]);
        scan.values.push(Complex::ZERO);
        for input in computed.iter().flat_map(|node| node.1).filter(|&input| !varies[input]) {
            places[input] = scan.values.len();
            scan.values.push(graph.value(input).unwrap_or(Complex::ONE));
            if graph.value(input).is_none() {
                scan.borrowed.push([places[input], schedule.offsets[input]]);
            }
        }
        for (id, inputs) in computed {
            let operation =
                if let Op::Scalar(op, _) = graph.nodes[id].op { Some(op) } else { None };
            let (operands, history) = (inputs.map(|input| places[input]), History::default());
            scan.scalars.push(Scalar { operation, operands, is_output: is_output[id], history });
            places[id] = scan.values.len();
            scan.values.push(Complex::ZERO);
        }
        Self { trial: scan.values.clone(), is_live: vec![true; scan.values.len()], ..scan }
    }

    /// A scalar that comes from a matrix keeps the value that `borrow` gives it, or 1 if that is 0.
    pub fn start(&mut self, span: [f64; 2], borrow: impl Fn(usize) -> Complex) {
        (self.span, self.time, self.pending, self.pole) = (span, span[0], None, None);
        for &[place, offset] in &self.borrowed {
            self.trial[place] =
                Some(borrow(offset)).filter(|x| x.l1_norm().is_normal()).unwrap_or(Complex::ONE);
        }
        self.evaluate(self.time);
        self.values.copy_from_slice(&self.trial);
        let first = self.first();
        for (scalar, value) in self.scalars.iter_mut().zip(&self.values[first..]) {
            scalar.history = History { low: value.l1_norm(), ..History::default() };
        }
        self.next_piece = self.reach() * COARSE;
        self.piece = self.reach() * LONGEST;
        if self.scalars.is_empty() {
            self.time = span[1];
        }
    }

    /// The place of the first result.
    fn first(&self) -> usize {
        self.values.len() - self.scalars.len()
    }

    /// The span, or for an endless run as much as has been seen of it.
    fn reach(&self) -> f64 {
        let span = (self.span[1] - self.span[0]).abs();
        if span.is_finite() { span } else { 1.0 + (self.time - self.span[0]).abs() }
    }

    /// How far `to` is ahead of `from`.
    pub fn distance(&self, from: f64, to: f64) -> f64 {
        if self.span[1] < self.span[0] { from - to } else { to - from }
    }

    pub fn has_ended(&self) -> bool {
        self.time == self.span[1]
    }

    /// The length of a step from `from` that passes no feature, which is at most `length`.
    #[inline]
    pub fn limit(&mut self, from: f64, length: f64) -> f64 {
        loop {
            if let Some(Feature { time, width }) = self.pending {
                let distance = self.distance(from, time);
                if distance > width / 4.0 {
                    return length.min(distance);
                }
            }
            self.pending = None;
            if self.has_ended() || self.distance(from, self.time) >= length {
                return length;
            }
            self.pending = self.advance();
        }
    }

    /// Moves on by one piece. Returns the start of that piece, if it turns out to be a feature.
    pub fn advance(&mut self) -> Option<Feature> {
        let (reach, left) = (self.reach(), self.distance(self.time, self.span[1]));
        let finest = (self.time.abs() * 8.0).max(reach) * f64::EPSILON;
        let coarse = finest.max(reach * COARSE);
        let mut piece = self.next_piece.min(reach * LONGEST).max(finest).min(left);
        let (time, allowed) = loop {
            let time =
                if piece == left { self.span[1] } else { self.time + self.distance(0.0, piece) };
            self.evaluate(time);
            self.find_live();
            let [sharp, broad] = self.changes();
            let allowed = (piece / sharp).max(finest).min((piece / broad).max(coarse));
            if piece <= allowed {
                break (time, allowed);
            }
            piece = (allowed * 0.8).max(piece / 8.0).max(finest);
        };

        let pole = self.crossed_divisor().filter(|_| self.pole.is_none() && piece <= 2.0 * coarse);
        let (first, mut is_feature) = (self.first(), false);
        for (place, Scalar { history, .. }) in (first..).zip(&mut self.scalars) {
            let (old, new) = (self.values[place], self.trial[place]);
            let change = (new - old).l1_norm();
            let is_rounding = change <= old.l1_norm() * 1e-12;
            is_feature |= history.record(if is_rounding { 0.0 } else { change }, piece)
                && self.is_live[place];
            if new.l1_norm() < old.l1_norm() {
                history.low = new.l1_norm();
            }
        }
        // A step cannot end where a divisor is zero.
        let is_zero = |x: &Scalar| {
            matches!(x.operation, Some(Power(..0))) && self.values[x.operands[0]] == Complex::ZERO
        };
        let is_feature = is_feature && !self.scalars.iter().any(is_zero);
        let feature = is_feature.then_some(Feature { time: self.time, width: self.piece });
        self.values.copy_from_slice(&self.trial);
        if let Some(place) = pole {
            self.pole = Some(self.bisect(place, [self.time, time]));
        }
        (self.time, self.piece, self.next_piece) = (time, piece, (allowed * 0.8).min(piece * 1.9));
        feature
    }

    /// The place of a real reciprocal that changes sign in the trial piece, if it takes a
    /// coefficient through infinity with it.
    fn crossed_divisor(&self) -> Option<usize> {
        let flips = |place: usize| (self.values[place] * self.trial[place].conj()).re < 0.0;
        let mut scalars = (self.first()..).zip(&self.scalars);
        let has_grown = |(place, scalar): (usize, &Scalar)| {
            scalar.is_output
                && flips(place)
                && self.values[place].l1_norm() > POLE * scalar.history.low
        };
        let is_reciprocal = |(place, scalar): &(usize, &Scalar)| match scalar.operation {
            Some(Power(..0)) => flips(*place),
            Some(Call(Tan)) => flips(*place) && self.values[*place].l1_norm() > POLE,
            _ => false,
        };
        let (place, _) = scalars
            .clone()
            .filter(is_reciprocal)
            .find(|&(place, _)| self.values[place].im == 0.0)?;
        scalars.any(has_grown).then_some(place)
    }

    /// Where the value at a place changes sign. At the second time it is the one in `values`.
    fn bisect(&mut self, place: usize, [mut before, mut after]: [f64; 2]) -> f64 {
        for _ in 0..f64::MANTISSA_DIGITS {
            let middle = before.midpoint(after);
            self.evaluate(middle);
            let is_before =
                self.trial[place].re * self.values[place].re < 0.0 && self.trial[place].is_finite();
            *(if is_before { &mut before } else { &mut after }) = middle;
        }
        after
    }

    fn evaluate(&mut self, time: f64) {
        self.trial[0] = time.into();
        for (place, &Scalar { operation, operands, .. }) in (self.first()..).zip(&self.scalars) {
            let [a, b] = operands.map(|place| self.trial[place]);
            self.trial[place] = operation.map_or(a.conj(), |operation| operation.apply(a, b));
        }
    }

    /// A factor has no effect while another stays zero, as a carrier has none beyond its envelope.
    /// The one that is zero is still followed, to see where it comes back.
    fn find_live(&mut self) {
        let is_zero =
            |place: usize| [&self.values, &self.trial].iter().all(|x| x[place] == Complex::ZERO);
        let first = self.first();
        self.is_live.fill(false);
        for (index, &Scalar { operation, operands: [a, b], is_output, .. }) in
            self.scalars.iter().enumerate().rev()
        {
            self.is_live[first + index] |= is_output;
            for [own, other] in [[a, b], [b, a]] {
                let is_masked = operation == Some(Multiply) && is_zero(other) && !is_zero(own);
                self.is_live[own] |= self.is_live[first + index] && !is_masked;
            }
        }
    }

    /// The largest change of an argument in the trial piece, in units of its function's scale: in
    /// the size of an exponential, and in a phase or a divisor.
    fn changes(&self) -> [f64; 2] {
        let of = |(_, &Scalar { operation, operands: [a, b], .. }): (usize, &Scalar)| {
            let both = [&self.values, &self.trial];
            let logarithms = || both.map(|values| Complex::from(libm::log(values[a].norm())));
            let ratio = || 2.0 * (logarithms()[1] - logarithms()[0]).re.abs();
            let times = |factors: [Complex; 2]| [0, 1].map(|i| factors[i] * logarithms()[i].re);
            match operation {
                Some(Call(Exp | Sinh | Cosh | Tanh)) => exponential(both.map(|values| values[a])),
                Some(Call(Tan)) => {
                    let [size, phase] = exponential(both.map(|all| all[a] * Complex::I));
                    let [old, new] = both.map(|all| libm::log(all[a].cos().norm()));
                    [size, phase.max(2.0 * (new - old).abs())]
                }
                Some(Call(Sin | Cos)) => exponential(both.map(|all| all[a] * Complex::I)),
                Some(Call(Ln | Root(_)) | Power(..0)) => [0.0, ratio()],
                Some(Power(n @ 5..)) => exponential(times([f64::from(n).into(); 2])),
                Some(Raise) => {
                    let [size, phase] = exponential(times(both.map(|values| values[b])));
                    [size, phase.max(ratio())]
                }
                _ => [0.0; 2],
            }
        };
        let finite = |change: f64| if change.is_finite() { change } else { 0.0 };
        let changes =
            (self.first()..).zip(&self.scalars).filter(|&(place, _)| self.is_live[place]).map(of);
        changes.fold([0.0; 2], |most, change| [0, 1].map(|i| most[i].max(finite(change[i]))))
    }
}

/// The change in the size of an exponential and in its phase, given its two exponents. Where it is
/// negligible or has overflowed, the exponent may change by a share of its own distance.
fn exponential([old, new]: [Complex; 2]) -> [f64; 2] {
    let distance = |x: f64| (-x).max(x - 750.0).max(0.0);
    let scale = 1.0 + distance(old.re).min(distance(new.re)) / 8.0;
    [(new.re - old.re).abs() / scale, (new.im - old.im).abs()]
}

impl History {
    /// Notes a piece, and says whether the one before it was a feature.
    fn record(&mut self, change: f64, piece: f64) -> bool {
        let slope = change / piece;
        let has_peaked = self.is_steepening && slope < self.slope;
        let is_feature = has_peaked && self.slope * self.duration > ISOLATED * self.variation;
        if has_peaked {
            self.duration = 0.0;
        }
        if has_peaked || !slope.is_finite() {
            self.variation = 0.0;
        }
        self.variation += if slope.is_finite() { change } else { 0.0 };
        self.duration += piece;
        let slope = if slope.is_finite() { slope } else { 0.0 };
        (self.is_steepening, self.slope) = (slope > 0.0 && slope >= self.slope, slope);
        is_feature
    }
}
