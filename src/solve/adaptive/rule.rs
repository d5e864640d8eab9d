//! Weighted sums of slopes: all that a stage, an error estimate or an interpolation is.

use core::any::Any;
use core::array::from_fn;

use super::tableau;
use crate::kernel::{Engine, Job, dispatch};
use crate::scalar::{Parts, apply, update};
use crate::solve::state::Advance;
use crate::{Components, Real, RealOrComplex};

pub const STAGES: usize = tableau::STAGES.len();
/// The stage that is the step's result.
pub const RESULT: usize = 12;

/// The right-hand side at each stage of a step.
pub type Slopes<M> = [Option<M>; STAGES];

/// The mean rate of change of a state over part of a step.
///
/// In a second-order equation the slopes of the position are the stages' velocities, themselves
/// sums of accelerations. Multiplying out leaves only the accelerations to store.
#[derive(Clone, Copy)]
pub struct Rule<R> {
    /// The sum of the weights: for a stage, its time.
    pub total: R,
    weights: [R; STAGES],
    multiplied_out: [R; STAGES],
}

impl<R: Real> Rule<R> {
    /// The change in one part of `start`, over the whole `step`, divided by it.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn rate<S: Advance<Scalar: RealOrComplex<Magnitude = R>>>(
        &self,
        part: usize,
        (start, step): (&S, S::Scalar),
        slopes: &Slopes<S::Part>,
    ) -> S::Part {
        let is_highest = part + 1 == S::PARTS;
        let weights = if is_highest { &self.weights } else { &self.multiplied_out };
        let mut sum = apply(start.part(0).clone(), |_| num_traits::zero());
        for (slope, &weight) in slopes.iter().zip(weights) {
            if let Some(slope) = slope.as_ref().filter(|_| !weight.is_zero()) {
                update(&mut sum, slope, |sum, x| sum + x.map_parts(|x| x * weight));
            }
        }
        if !is_highest {
            update(&mut sum, start.part(1), |sum, v| v.map_parts(|v| v * self.total) + step * sum);
        }
        sum
    }

    /// Writes the state that the rule leads to, all but its time.
    #[inline]
    pub fn advance<S: Advance<Scalar: RealOrComplex<Magnitude = R>>>(
        &self,
        (start, step): (&S, S::Scalar),
        slopes: &Slopes<S::Part>,
        out: &mut S,
    ) {
        dispatch(Advancing { rule: self, start, step, slopes, out });
    }
}

/// Plain loops, which the optimiser widens to the registers of whichever engine runs them.
struct Advancing<'a, S: Advance, R> {
    rule: &'a Rule<R>,
    start: &'a S,
    step: S::Scalar,
    slopes: &'a Slopes<S::Part>,
    out: &'a mut S,
}

impl<R: Real, S: Advance<Scalar: RealOrComplex<Magnitude = R>>> Job<S::Scalar>
    for Advancing<'_, S, R>
{
    type Output = ();
    const WORK: usize = size_of::<S>() / size_of::<S::Scalar>() * STAGES / 2;
    const ROW: usize = Self::WORK;

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn run<E: Engine<S::Scalar>>(self, _: E, (): &mut ()) {
        let Self { rule, start, step, slopes, out } = self;
        for part in 0..S::PARTS {
            let rate = rule.rate(part, (start, step), slopes);
            let terms = start.part(part).components().zip(rate.components());
            for (out, (&x, &rate)) in out.part_mut(part).components_mut().zip(terms) {
                *out = x + step * rate;
            }
        }
    }
}

pub struct Rules<R> {
    pub stages: [Rule<R>; STAGES],
    pub errors: [Rule<R>; 2],
    dense: [Rule<R>; 7],
}

impl<R: Real> Rules<R> {
    /// Both sets are made at compile time, since a chip may have no `f64` to convert from.
    #[inline]
    pub fn get() -> &'static Self {
        let both: [&dyn Any; 2] = [&SINGLE, &DOUBLE];
        both[size_of::<R>() / 8].downcast_ref().expect("a real type is `f32` or `f64`")
    }

    /// The rule that leads to a fraction θ of the step: θ(d₀ + (1 − θ)(d₁ + θ(d₂ + …))).
    pub fn interpolation(&self, fraction: R) -> Rule<R> {
        let factors = [fraction, R::one() - fraction];
        let nested = |weight: &dyn Fn(&Rule<R>) -> R| {
            let terms = self.dense.iter().enumerate();
            terms.rfold(R::zero(), |sum, (i, term)| (sum + weight(term)) * factors[i % 2])
        };
        Rule {
            total: fraction,
            weights: from_fn(|j| nested(&|term| term.weights[j])),
            multiplied_out: from_fn(|j| nested(&|term| term.multiplied_out[j])),
        }
    }
}

const fn padded(row: &[f64]) -> [f64; STAGES] {
    let mut weights = [0.0; STAGES];
    weights.split_at_mut(row.len()).0.copy_from_slice(row);
    weights
}

/// The result times `scale`, plus the first slope and the last in these amounts.
const fn hermite(scale: f64, first: f64, last: f64) -> [f64; STAGES] {
    let (mut weights, mut j) = (padded(tableau::STAGES[RESULT]), 0);
    while j < STAGES {
        weights[j] *= scale;
        j += 1;
    }
    (weights[0], weights[RESULT]) = (weights[0] + first, last);
    weights
}

const fn multiplied_out(weights: &[f64; STAGES]) -> [f64; STAGES] {
    let (mut product, mut index) = ([0.0; STAGES], 0);
    while index < STAGES * STAGES {
        let (i, j) = (index / STAGES, index % STAGES);
        product[j] += weights[i] * padded(tableau::STAGES[i])[j];
        index += 1;
    }
    product
}

macro_rules! rules {
    ($NAME:ident: $R:ty) => {
        static $NAME: Rules<$R> = {
            /// The first weight, which is small, takes up the rounding of the others.
            const fn rounded(exact: [f64; STAGES]) -> [$R; STAGES] {
                let (mut weights, mut first, mut j) = ([0.0; STAGES], exact[0], 1);
                while j < STAGES {
                    weights[j] = exact[j] as $R;
                    first += exact[j] - weights[j] as f64;
                    j += 1;
                }
                weights[0] = first as $R;
                weights
            }
            const fn rule(total: f64, weights: [f64; STAGES]) -> Rule<$R> {
                let multiplied_out = rounded(multiplied_out(&weights));
                Rule { total: total as $R, weights: rounded(weights), multiplied_out }
            }
            const fn balanced(row: &[f64]) -> Rule<$R> {
                rule(0.0, padded(row))
            }
            let (mut stages, mut i) = ([balanced(&[]); STAGES], 1);
            while i < STAGES {
                stages[i] = rule(tableau::TIMES[i], padded(tableau::STAGES[i]));
                i += 1;
            }
            let ([e5, e3], [d3, d4, d5, d6]) = (tableau::ERRORS, tableau::DENSE);
            let (d1, d2) =
                (rule(0.0, hermite(-1.0, 1.0, 0.0)), rule(0.0, hermite(2.0, -1.0, -1.0)));
            let dense =
                [stages[RESULT], d1, d2, balanced(d3), balanced(d4), balanced(d5), balanced(d6)];
            Rules { stages, errors: [balanced(e5), balanced(e3)], dense }
        };
    };
}
rules!(SINGLE: f32);
rules!(DOUBLE: f64);
