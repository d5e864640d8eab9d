//! Picks independent symmetries that preserve some integrals and commute with each other.

use alloc::collections::BTreeSet;
use alloc::vec;
use alloc::vec::Vec;
use core::cell::OnceCell;

use num_traits::{One, Zero};

use super::candidates::{Candidate, Sampled};
use super::phase_space::{Field, Place, Vector, extends};
use super::proof::{Proved, Solution};
use crate::symbolic::linear::{Echelon, Sparse, TooLarge, null_space};
use crate::symbolic::numbers::{Exact, Modular, small_fraction, times, value_of};
use crate::symbolic::polynomial::Atom;
use crate::symbolic::sum::Powers;

/// A symmetry that has been found, with what has been worked out about it.
pub struct Found {
    solution: Solution,
    field: OnceCell<Field>,
    /// At the first place.
    value: OnceCell<Vector>,
}

impl From<Solution> for Found {
    fn from(solution: Solution) -> Self {
        Self { solution, field: OnceCell::new(), value: OnceCell::new() }
    }
}

pub struct Choice<'a> {
    pub sampled: &'a Sampled<'a>,
    pub places: &'a [Place<'a>],
    pub integrals: Vec<&'a Candidate>,
    /// The directions at the first place that count as none.
    pub orbit: &'a Echelon<Modular>,
}

impl Choice<'_> {
    /// Up to `wanted` symmetries, the earliest first. Each is a sum of those in one part.
    pub fn pick(&self, parts: &[Vec<Found>], wanted: usize) -> Result<Vec<Proved>, TooLarge> {
        let (mut span, mut chosen) = (self.orbit.clone(), Vec::<(Field, Vector, Proved)>::new());
        for part in parts {
            let is_new = |own| extends(&mut span.clone(), self.value(own)).unwrap_or(false);
            if chosen.len() >= wanted || !part.iter().any(is_new) {
                continue;
            }
            let mut sums = self.preserving(part)?;
            sums.sort_by_key(|sum| {
                sum.iter().map(|&(i, _)| part[i].solution.candidate.terms.len()).sum::<usize>()
            });
            for sum in sums {
                let mut value = vec![Modular::zero(); self.value(&part[0]).len()];
                for &(i, x) in &sum {
                    value
                        .iter_mut()
                        .zip(self.value(&part[i]))
                        .for_each(|(total, y)| *total += x * y);
                }
                if !extends(&mut span.clone(), &value)? {
                    continue;
                }
                let field = Field::new(
                    self.sampled,
                    &Vec::from_iter(sum.iter().map(|&(i, x)| (x, &part[i].solution.candidate))),
                );
                let commutes = |(other, at, _): &(Field, Vector, _)| {
                    let bracket = self.places[0].bracket([(&field, &value), (other, at)]);
                    matches!(extends(&mut self.orbit.clone(), &bracket), Ok(false))
                };
                if chosen.iter().all(commutes)
                    && let Some(proved) = self.exactly(part, &sum)
                {
                    extends(&mut span, &value)?;
                    chosen.push((field, value, proved));
                }
            }
        }
        Ok(chosen.into_iter().map(|(.., proved)| proved).collect())
    }

    fn field<'b>(&self, found: &'b Found) -> &'b Field {
        found.field.get_or_init(|| {
            Field::new(self.sampled, &[(Modular::one(), &found.solution.candidate)])
        })
    }

    fn value<'b>(&self, found: &'b Found) -> &'b Vector {
        found.value.get_or_init(|| self.places[0].value(self.field(found)))
    }

    /// A basis of the sums that preserve every integral. It takes places until one changes nothing.
    fn preserving(&self, part: &[Found]) -> Result<Vec<Sparse<Modular>>, TooLarge> {
        let (mut entries, mut count) = (Vec::new(), part.len());
        for (number, place) in self.places.iter().enumerate() {
            for (found, column) in part.iter().zip(0..) {
                let value =
                    if number == 0 { self.value(found) } else { &place.value(self.field(found)) };
                let rates = place.rates(value, &self.integrals).into_iter().enumerate();
                entries.extend(rates.map(|(row, x)| ((number, row), column, x)));
            }
            let sums = null_space(entries.clone(), part.len())?;
            if sums.is_empty() || core::mem::replace(&mut count, sums.len()) == sums.len() {
                return Ok(sums);
            }
        }
        Ok(Vec::new())
    }

    /// A sum with its exact coefficients, if they can be found.
    fn exactly(&self, part: &[Found], sum: &Sparse<Modular>) -> Option<Proved> {
        let (Sampled { flow, seed, .. }, mut terms) = (self.sampled, Vec::new());
        for &(i, x) in sum {
            let (candidate, proved) = (&part[i].solution.candidate, part[i].solution.proof(flow)?);
            if sum.len() == 1 {
                return Some(proved.clone());
            }
            // The proof has scaled it.
            let ((first, before), sampled) = (&candidate.terms[0], proved.sampled(*seed).terms);
            let after: Modular =
                sampled.iter().filter(|term| term.0 == *first).map(|term| term.1).sum();
            terms.push((x * before / after, proved));
        }
        let exact = terms.iter().map(|&(x, proved)| {
            let (number, scalars) = self.recognise(x / terms[0].0)?;
            Some((number, scalars, proved))
        });
        Proved::combined(&exact.collect::<Option<Vec<_>>>()?)
    }

    /// A residue as a short fraction times a product of the scalars. The last check would catch a
    /// false match.
    fn recognise(&self, residue: Modular) -> Option<(Exact, Powers<Atom>)> {
        const MOST_PRODUCTS: usize = 5000;
        const SHORT: i128 = 1 << 18;

        let atoms =
            self.sampled.flow.rates.iter().flat_map(|rate| &rate.constants.0).map(|own| own.0);
        let atoms: BTreeSet<_> = atoms.collect();
        let (mut products, mut next) = (vec![Powers::default()], 0);
        let mut seen = BTreeSet::from([Powers::default()]);
        while let Some(product) = products.get(next).filter(|_| next < MOST_PRODUCTS).cloned() {
            let is_short = |z: &Exact| {
                [z.re.parts(), z.im.parts()].iter().all(|(a, b)| a.abs().max(*b) < SHORT)
            };
            if let Some(number) =
                small_fraction(residue / value_of(&product, self.sampled.seed)).filter(is_short)
            {
                return Some((number, product));
            }
            let steps = atoms
                .iter()
                .flat_map(|&atom| [1, -1].map(|n| times(&product, &Powers(vec![(atom, n)]), 1)));
            products.extend(steps.filter(|step| seen.insert(step.clone())));
            next += 1;
        }
        None
    }
}
