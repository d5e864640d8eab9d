//! The weights of the slopes in each stage, estimate and interpolation.

use core::array::from_fn;
use core::iter;
use core::num::NonZero;

use super::tableau;
use crate::Real;
use crate::scalar::kind::cast;

pub const STAGES: usize = tableau::STAGES.len();
/// The stage that is the step's result.
pub const RESULT: usize = 12;

/// A weight for the slope at each stage.
#[derive(Clone, Copy)]
pub struct Weights<R> {
    values: [R; STAGES],
    /// A bit for each that is not zero.
    used: u16,
}

impl<R: Copy> Weights<R> {
    /// Each stage that counts, with its weight.
    #[inline(always)]
    pub fn terms(&self) -> impl Iterator<Item = (usize, R)> {
        let mut left = u32::from(self.used);
        iter::from_fn(move || {
            let stage = NonZero::new(left)?.trailing_zeros() as usize % STAGES;
            left &= left - 1;
            Some((stage, self.values[stage]))
        })
    }
}

/// A weighted sum of slopes, which times the step is a change in the state.
#[derive(Clone, Copy)]
pub struct Rule<R> {
    /// The sum of the weights: for a stage, its time as a fraction of the step.
    pub total: R,
    pub weights: Weights<R>,
    /// In a second-order equation the slopes of the position are the stages' velocities, themselves
    /// sums of accelerations. Multiplying out leaves only the accelerations to store.
    pub multiplied_out: Weights<R>,
}

pub struct Rules<R> {
    pub stages: [Rule<R>; STAGES],
    /// The error estimates of order 5 and 3.
    pub errors: [Rule<R>; 2],
    /// The differences in slope and in value between the two stages at the end of the step.
    pub stiffness: [Rule<R>; 2],
    /// The slope at the end of the step less that at its start.
    pub bend: Rule<R>,
    /// An Euler step.
    pub euler: Rule<R>,
    /// The same as `bend` for an Euler step.
    pub euler_bend: Rule<R>,
    dense: [Rule<R>; 7],
}

impl<R: Real> Rules<R> {
    /// Both sets are made at compile time, since a chip may have no `f64` to convert from.
    #[inline]
    pub fn get() -> &'static Self {
        cast(&SINGLE).or(cast(&DOUBLE)).expect("a real type is `f32` or `f64`")
    }

    /// The rule that leads to a fraction θ of the step: θ(d₀ + (1 − θ)(d₁ + θ(d₂ + …))).
    pub fn interpolation(&self, fraction: R) -> Rule<R> {
        let factors = [fraction, R::one() - fraction];
        let nested = |of: fn(&Rule<R>) -> &Weights<R>| {
            let mut sum = Weights { values: [R::zero(); STAGES], used: 0 };
            for (i, term) in self.dense.iter().map(of).enumerate().rev() {
                sum.values = from_fn(|j| (sum.values[j] + term.values[j]) * factors[i % 2]);
                sum.used |= term.used;
            }
            sum
        };
        Rule {
            total: fraction,
            weights: nested(|term| &term.weights),
            multiplied_out: nested(|term| &term.multiplied_out),
        }
    }
}

type Row = [f64; STAGES];

const fn padded(row: &[f64]) -> Row {
    let mut weights = [0.0; STAGES];
    weights.split_at_mut(row.len()).0.copy_from_slice(row);
    weights
}

/// The slope at one stage alone.
const fn slope(stage: usize) -> Row {
    let mut weights = [0.0; STAGES];
    weights[stage] = 1.0;
    weights
}

const fn minus(mut a: Row, b: Row) -> Row {
    let mut j = 0;
    while j < STAGES {
        a[j] -= b[j];
        j += 1;
    }
    a
}

const fn multiplied_out(weights: &Row) -> Row {
    let (mut product, mut index) = ([0.0; STAGES], 0);
    while index < STAGES * STAGES {
        let (i, j) = (index / STAGES, index % STAGES);
        product[j] += weights[i] * padded(tableau::STAGES[i])[j];
        index += 1;
    }
    product
}

// A macro, because a generic `const fn` cannot convert floats.
macro_rules! rules {
    ($NAME:ident: $R:ty) => {
        static $NAME: Rules<$R> = {
            /// The first weight, which is small, takes up the rounding of the others.
            const fn rounded(exact: Row) -> Weights<$R> {
                let (mut values, mut used, mut first, mut j) = ([0.0; STAGES], 0, exact[0], 1);
                while j < STAGES {
                    values[j] = exact[j] as $R;
                    used |= ((values[j] != 0.0) as u16) << j;
                    first += exact[j] - values[j] as f64;
                    j += 1;
                }
                values[0] = first as $R;
                Weights { values, used: used | (values[0] != 0.0) as u16 }
            }
            const fn rule(total: f64, weights: Row) -> Rule<$R> {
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
            let (result, first, last) = (padded(tableau::STAGES[RESULT]), slope(0), slope(RESULT));
            // These two give the cubic through both ends and their slopes.
            let d1 = minus(first, result);
            let d2 = minus(minus(result, last), d1);
            let bend = balanced(&minus(last, first));
            Rules {
                stages,
                errors: [balanced(e5), balanced(e3)],
                stiffness: [
                    balanced(&minus(last, slope(RESULT - 1))),
                    balanced(&minus(result, padded(tableau::STAGES[RESULT - 1]))),
                ],
                bend,
                euler: rule(1.0, first),
                euler_bend: Rule { multiplied_out: rounded(first), ..bend },
                dense: [
                    stages[RESULT],
                    balanced(&d1),
                    balanced(&d2),
                    balanced(d3),
                    balanced(d4),
                    balanced(d5),
                    balanced(d6),
                ],
            }
        };
    };
}
rules!(SINGLE: f32);
rules!(DOUBLE: f64);
