//! The phase space at one shape: its vector fields, and which functions on it are independent.

use alloc::collections::BTreeMap;
use alloc::vec;
use alloc::vec::Vec;

use num_traits::{One, Zero};

use super::candidates::{Candidate, Sampled};
use super::point::Point;
use super::proof::Solution;
use crate::Fp;
use crate::symbolic::expand::Operation;
use crate::symbolic::linear::{Echelon, TooLarge, null_space};
use crate::symbolic::numbers::{Modular, fingerprint, random};
use crate::symbolic::sample::{Block, Matrix};
use crate::symbolic::system::System;
use crate::symbolic::ties::Ties;
use crate::verify::Dual;

/// A number for each entry of each matrix of the state.
pub type Vector = Vec<Modular>;

/// A symmetry as a vector field: the rate of each matrix of the state.
pub struct Field(Vec<Candidate>);

impl Field {
    pub fn new(sampled: &Sampled, symmetry: &[(Modular, &Candidate)]) -> Self {
        let (flow, mut rates) = (sampled.flow, BTreeMap::<_, BTreeMap<_, Modular>>::new());
        for (factor, (monomial, x)) in
            symmetry.iter().flat_map(|(f, own)| own.terms.iter().map(move |t| (f, t)))
        {
            let letters = flow.moved_by(monomial);
            flow.prolong(monomial, letters.len() - 1, &mut |used, number, term| {
                let rate = rates.entry(letters[used.len()]).or_default();
                *rate.entry(term.clone()).or_insert(Modular::zero()) +=
                    factor * x * sampled.coefficient(used, number);
            });
        }
        let rate = |code| {
            let terms = rates.remove(&code).into_iter().flatten().filter(|(_, x)| !x.is_zero());
            Candidate { operation: Operation::Matrix, terms: terms.collect() }
        };
        Self(flow.alphabet.state().map(rate).collect())
    }

    fn evaluate(&self, point: &mut Point, part: fn(Dual) -> Fp) -> Vector {
        let size = point.state().next().map_or(0, |matrix| entries(matrix).count());
        let rate = |rate| {
            point.sum(rate, part).into_iter().chain(core::iter::repeat(Modular::zero())).take(size)
        };
        self.0.iter().flat_map(rate).collect()
    }
}

fn entries(matrix: &Matrix<Dual>) -> impl Iterator<Item = &Dual> {
    matrix.blocks.iter().flat_map(|block| &block.entries)
}

/// Adds a vector to a span, and says whether it was outside it.
pub fn extends(span: &mut Echelon<Modular>, vector: &[Modular]) -> Result<bool, TooLarge> {
    Ok(span.insert(0, &Vec::from_iter(vector.iter().copied().enumerate()))?.is_none())
}

/// One random place in the phase space, with random constant matrices.
pub struct Place<'a> {
    point: Point<'a>,
    sampled: &'a Sampled<'a>,
}

impl<'a> Place<'a> {
    pub fn new(within: (&System, &Ties), sampled: &'a Sampled, number: u32) -> Option<Self> {
        let point = Point::new(
            within,
            &sampled.flow.alphabet,
            [fingerprint(sampled.seed, &[4, number]), 0],
        )?;
        Some(Self { point, sampled })
    }

    /// The derivative of some quantities, which is linear in the direction's real and imaginary parts.
    fn derivative(
        &self,
        direction: &[Modular],
        of: impl Fn(&mut Point) -> Vec<Modular>,
    ) -> Vec<Modular> {
        let along = |part: fn(&Modular) -> Fp| {
            let mut point = self.point.along(direction.iter().map(part));
            let rates = of(&mut point);
            self.sampled.spend(point.work);
            rates
        };
        let real = along(|z| z.re);
        if direction.iter().all(|z| z.im.is_zero()) {
            return real;
        }
        real.iter().zip(along(|z| z.im)).map(|(x, y)| x + y * Modular::i()).collect()
    }

    /// The rate of each entry of some integrals.
    pub fn rates(&self, direction: &[Modular], integrals: &[&Candidate]) -> Vec<Modular> {
        self.derivative(direction, |point| {
            integrals.iter().flat_map(|own| point.sum(own, Dual::rate)).collect()
        })
    }

    pub fn value(&self, field: &Field) -> Vector {
        self.derivative(&[], |point| field.evaluate(point, Dual::value))
    }

    /// The Lie bracket of two fields, each given with its value here.
    pub fn bracket(&self, pair: [(&Field, &Vector); 2]) -> Vector {
        let [x, y] = [0, 1]
            .map(|i| self.derivative(pair[i].1, |point| pair[1 - i].0.evaluate(point, Dual::rate)));
        x.iter().zip(y).map(|(x, y)| x - y).collect()
    }

    /// The directions in which conjugation moves the state: by any matrices, or by orthogonal ones.
    pub fn orbit(&self, is_orthogonal: bool) -> Result<Echelon<Modular>, TooLarge> {
        let (mut span, size) =
            (Echelon::new(), self.point.state().next().map_or(0, |x| x.blocks[0].shape[0]));
        for (j, k) in (0..size).flat_map(|j| (0..size).map(move |k| (j, k))) {
            let unit = |pair, own| if pair == own { Dual::one() } else { Dual::zero() };
            let mirror = |pair| if is_orthogonal { unit(pair, (k, j)) } else { Dual::zero() };
            let generator = Block::from_fn([size; 2], |a, b| unit((a, b), (j, k)) - mirror((a, b)));
            let change = self.point.state().flat_map(|Matrix { blocks: [x, _], .. }| {
                generator.times(x).entries.into_iter().zip(x.times(&generator).entries)
            });
            extends(&mut span, &Vec::from_iter(change.map(|(x, y)| (x - y).value().into())))?;
        }
        Ok(span)
    }
}

/// As many random directions as the phase space has dimensions.
pub fn directions(
    within: (&System, &Ties),
    sampled: &Sampled,
    dimension: usize,
) -> Option<Vec<Vector>> {
    let direction = |number| {
        let point = Point::new(
            within,
            &sampled.flow.alphabet,
            [0, fingerprint(sampled.seed, &[5, number])],
        )?;
        Some(point.state().flat_map(entries).map(|x| x.rate().into()).collect())
    };
    (0..dimension as u32).map(direction).collect()
}

/// Integrals, each of which is independent of those before it.
pub struct Independent<'a> {
    place: &'a Place<'a>,
    directions: &'a [Vector],
    /// Each with the gradients of its entries, as rates along the directions.
    kept: Vec<(Solution, Vec<Vec<Modular>>)>,
    /// A random direction in which none of them changes, so that one rate tells if another is new.
    level: Vector,
    pub rank: usize,
}

impl<'a> Independent<'a> {
    pub fn new(place: &'a Place, directions: &'a [Vector]) -> Self {
        let level = directions.first().cloned().unwrap_or_default();
        Self { place, directions, kept: Vec::new(), level, rank: 0 }
    }

    pub fn iter(&self) -> impl Iterator<Item = &Solution> {
        self.kept.iter().map(|(integral, _)| integral)
    }

    pub fn add(&mut self, integral: &Candidate) -> Result<(), TooLarge> {
        if self.place.rates(&self.level, &[integral]).iter().all(Modular::is_zero) {
            return Ok(());
        }
        let rates: Vec<_> =
            self.directions.iter().map(|own| self.place.rates(own, &[integral])).collect();
        let gradients =
            (0..rates[0].len()).map(|entry| rates.iter().map(|own| own[entry]).collect());
        self.kept.push((Solution::new(integral.clone()), gradients.collect()));

        let tangents = self.tangents(None)?;
        self.rank = self.directions.len() - tangents.len();
        self.level = vec![Modular::zero(); self.level.len()];
        for (tangent, number) in tangents.iter().zip(0..) {
            for &(column, x) in tangent {
                let factor = x * random(self.rank as u64, &[6, number]);
                self.level
                    .iter_mut()
                    .zip(&self.directions[column])
                    .for_each(|(sum, y)| *sum += factor * y);
            }
        }
        Ok(())
    }

    /// The combinations of the directions in which no integral changes, but for one that is left out.
    fn tangents(&self, left_out: Option<usize>) -> Result<Vec<Vec<(usize, Modular)>>, TooLarge> {
        let kept = self.kept.iter().enumerate().filter(|&(place, _)| Some(place) != left_out);
        let rows = kept.flat_map(|(_, own)| &own.1).enumerate();
        let entries = rows.flat_map(|(row, gradient)| {
            (0..).zip(gradient).map(move |(column, &x)| (row, column, x))
        });
        null_space(entries.collect(), self.directions.len())
    }

    /// Leaves out each integral that later ones, with several entries, have made needless.
    pub fn prune(&mut self) -> Result<(), TooLarge> {
        for place in (0..self.kept.len()).rev() {
            if self.tangents(Some(place))?.len() + self.rank == self.directions.len() {
                self.kept.remove(place);
            }
        }
        Ok(())
    }
}
