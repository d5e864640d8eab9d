//! Finds the pulses and fronts in the scalar functions of the time, so that no step passes over one.
//!
//! The scan marches ahead of the run, in pieces over which the argument of each function changes by
//! no more than that function's own scale. So a pulse shows in its exponent from afar, however
//! narrow it is. A step has to end on each, where its error estimate cannot miss it.

use alloc::vec;
use alloc::vec::Vec;

use super::Complex;
use super::graph::{Arithmetic, Graph, NodeId, Op};
use crate::symbolic::expr::Function;

/// The longest piece, as a share of the span.
const LONGEST: f64 = 1.0 / 64.0;
/// The share to which oscillations and divisors are followed. Closer to a removable singularity, a
/// step would end in rounding errors.
const COARSE: f64 = 1.0 / 262_144.0;
/// A slope is a feature if it is this many times the mean since the last peak in the slope.
const ISOLATED: f64 = 8.0;

/// The changes in one scalar since its slope last had a peak.
#[derive(Clone, Copy, Debug, Default)]
struct History {
    slope: f64,
    is_steepening: bool,
    variation: f64,
    duration: f64,
}

/// A time at which some function is changing fastest, and about how long that lasts.
#[derive(Clone, Copy, Debug)]
pub struct Feature {
    pub time: f64,
    pub width: f64,
}

#[derive(Clone, Debug)]
pub struct Scan {
    /// Each operation, which is `None` for a conjugate, and the places of its operands. Its own
    /// place follows those of the time and the constants.
    operations: Vec<(Option<Arithmetic>, [usize; 2])>,
    values: Vec<Complex>,
    trial: Vec<Complex>,
    histories: Vec<History>,
    pub span: [f64; 2],
    pub time: f64,
    /// The length of the last piece, and of the next to try.
    pub piece: f64,
    next_piece: f64,
    /// A feature that the run has not reached yet.
    pending: Option<Feature>,
}

impl Scan {
    /// `order` holds the nodes that are used. A scalar that comes from a matrix is taken as 1.
    pub fn new(graph: &Graph, order: &[NodeId]) -> Self {
        let mut varies = vec![false; graph.nodes.len()];
        for &id in order {
            let Some(inputs) = graph.scalar_inputs(id) else {
                varies[id] = graph.nodes[id].op == Op::Time;
                continue;
            };
            varies[id] = inputs.iter().any(|&input| varies[input]);
        }
        let computed: Vec<_> =
            order.iter().filter_map(|&id| Some((id, graph.scalar_inputs(id)?))).collect();
        let computed: Vec<_> = computed.into_iter().filter(|&(id, _)| varies[id]).collect();

        let (mut places, mut values) = (vec![0; graph.nodes.len()], vec![Complex::ZERO]);
        for input in computed.iter().flat_map(|node| node.1).filter(|&input| !varies[input]) {
            places[input] = values.len();
            values.push(graph.value(input).unwrap_or(Complex::ONE));
        }
        let mut operations = Vec::new();
        for (id, inputs) in computed {
            let operation =
                if let Op::Scalar(op, _) = graph.nodes[id].op { Some(op) } else { None };
            operations.push((operation, inputs.map(|input| places[input])));
            places[id] = values.len();
            values.push(Complex::ZERO);
        }
        let (trial, histories) = (values.clone(), vec![History::default(); operations.len()]);
        let (span, time, piece, next_piece, pending) = Default::default();
        Self { operations, values, trial, histories, span, time, piece, next_piece, pending }
    }

    pub fn start(&mut self, span: [f64; 2]) {
        (self.span, self.time, self.pending) = (span, span[0], None);
        self.histories.fill(History::default());
        self.evaluate(self.time);
        self.values.copy_from_slice(&self.trial);
        self.next_piece = self.reach() * COARSE;
        self.piece = self.reach() * LONGEST;
        if self.operations.is_empty() {
            self.time = span[1];
        }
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
            let [sharp, broad] = self.changes();
            let allowed = (piece / sharp).max(finest).min((piece / broad).max(coarse));
            if piece <= allowed {
                break (time, allowed);
            }
            piece = (allowed * 0.8).max(piece / 8.0).max(finest);
        };

        let first = self.values.len() - self.operations.len();
        let mut is_feature = false;
        for (history, (&old, &new)) in
            self.histories.iter_mut().zip(self.values.iter().zip(&self.trial).skip(first))
        {
            let change = (new - old).l1_norm();
            let is_rounding = change <= old.l1_norm() * 1e-12;
            is_feature |= history.record(if is_rounding { 0.0 } else { change }, piece);
        }
        is_feature &= !self.values.iter().any(|value| value.is_nan());
        let feature = is_feature.then_some(Feature { time: self.time, width: self.piece });
        self.values.copy_from_slice(&self.trial);
        (self.time, self.piece, self.next_piece) = (time, piece, (allowed * 0.8).min(piece * 1.9));
        feature
    }

    fn evaluate(&mut self, time: f64) {
        let first = self.trial.len() - self.operations.len();
        self.trial[0] = time.into();
        for (place, &(operation, operands)) in (first..).zip(&self.operations) {
            let [a, b] = operands.map(|place| self.trial[place]);
            self.trial[place] = operation.map_or(a.conj(), |operation| operation.apply(a, b));
        }
    }

    /// The largest change of an argument in the trial piece, in units of its function's scale: in
    /// the size of an exponential, and in a phase or a divisor.
    fn changes(&self) -> [f64; 2] {
        use Arithmetic::{Call, Power, Raise};
        use Function::{Cos, Cosh, Exp, Ln, Root, Sin, Sinh, Tan, Tanh};

        let of = |&(operation, [a, b]): &(Option<Arithmetic>, [usize; 2])| {
            let both = [&self.values, &self.trial];
            let logarithms = || both.map(|values| Complex::from(libm::log(values[a].norm())));
            let ratio = || 2.0 * (logarithms()[1] - logarithms()[0]).re.abs();
            let times = |factors: [Complex; 2]| [0, 1].map(|i| factors[i] * logarithms()[i].re);
            match operation {
                Some(Call(Exp | Sinh | Cosh | Tanh)) => exponential(both.map(|values| values[a])),
                Some(Call(Sin | Cos | Tan)) => exponential(both.map(|all| all[a] * Complex::I)),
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
        let changes = self.operations.iter().map(of);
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
        if has_peaked || !slope.is_finite() {
            (self.variation, self.duration) =
                (0.0, self.duration * f64::from(u8::from(!has_peaked)));
        }
        self.variation += if slope.is_finite() { change } else { 0.0 };
        self.duration += piece;
        let slope = if slope.is_finite() { slope } else { 0.0 };
        (self.is_steepening, self.slope) = (slope > 0.0 && slope >= self.slope, slope);
        is_feature
    }
}
