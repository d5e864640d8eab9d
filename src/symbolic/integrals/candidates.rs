//! The sums whose conditions vanish modulo the prime, at random values of the scalars.

use alloc::collections::BTreeMap;
use alloc::vec;
use alloc::vec::Vec;
use core::cell::Cell;

use num_traits::{Inv, Num, One, Zero};

use super::alphabet::Alphabet;
use super::flow::Flow;
use super::monomial::Monomial;
use crate::Fp;
use crate::symbolic::expand::Operation;
use crate::symbolic::linear::{Sparse, TooLarge, counted_null_space, useful_columns};
use crate::symbolic::numbers::{Modular, residue, value_of};

/// A sum of monomials, with the scalars at their random values.
#[derive(Clone, Debug)]
pub struct Candidate {
    pub operation: Operation,
    pub terms: Vec<(Monomial, Modular)>,
}

impl Candidate {
    pub fn degree(&self) -> usize {
        self.terms.iter().map(|(monomial, _)| monomial.degree()).max().unwrap_or(0)
    }

    pub fn monomials(&self) -> Vec<Monomial> {
        self.terms.iter().map(|(monomial, _)| monomial.clone()).collect()
    }

    /// Sorts simpler candidates first.
    pub fn simplicity(&self, alphabet: &Alphabet) -> impl Ord + use<> {
        let length: usize = self.terms.iter().map(|(term, _)| length(alphabet, term)).sum();
        let ends = [self.terms.first(), self.terms.last()].map(|end| end.map(|end| end.0.clone()));
        (self.degree(), self.operation, length, ends)
    }
}

/// How much there is to read in a term.
fn length(alphabet: &Alphabet, monomial: &Monomial) -> usize {
    let mut names: Vec<_> = monomial.codes().map(|code| alphabet[code].letter.id).collect();
    names.sort_unstable();
    names.dedup();
    4 + monomial.degree() + names.len()
}

/// The equations, with random values for their scalars.
pub struct Sampled<'a> {
    pub flow: &'a Flow,
    pub seed: u64,
    /// The coefficient of each rate, and a fingerprint of its varying scalars.
    rates: Vec<(Modular, u64)>,
    /// What has been spent, in multiplications.
    pub work: Cell<u64>,
}

/// About how many multiplications take as long as making one term of a condition.
const ENTRY: u64 = 15;

impl<'a> Sampled<'a> {
    /// There is none if the prime divides a denominator.
    pub fn new(flow: &'a Flow, seed: u64) -> Option<Self> {
        let rates = flow.rates.iter().map(|rate| {
            let value = residue(rate.number) * value_of(&rate.constants, seed);
            (value.re + value.im).to_u64().ok()?;
            Some((value, value_of(&rate.varying, seed).to_u64().ok()?))
        });
        Some(Self { flow, seed, rates: rates.collect::<Option<_>>()?, work: Cell::new(0) })
    }

    /// The product of these rates' coefficients, and of a whole number.
    pub fn coefficient(&self, rates: &[usize], whole: i64) -> Modular {
        let product = rates.iter().map(|&rate| self.rates[rate].0).reduce(|x, y| x * y);
        product.unwrap_or(Modular::one()) * Fp::new(whole)
    }

    /// Only an integral has scalars that vary, and its terms have one rate.
    fn fingerprint(&self, rates: &[usize], term: &Monomial) -> u64 {
        term.fingerprint(self.rates[rates[0]].1)
    }

    /// The monomials that a solution could have, judged only by which terms their conditions share.
    /// That rules out most, and needs no arithmetic and no sorting.
    fn possible(&self, operation: Operation, monomials: &[Monomial]) -> Vec<usize> {
        let (mut rows, mut starts) = (Vec::new(), vec![0]);
        for monomial in monomials {
            self.flow.condition(operation, monomial, &mut |rates, _, term| {
                rows.push(self.fingerprint(rates, term) as u32);
            });
            starts.push(rows.len());
        }
        self.spend(ENTRY * rows.len() as u64);
        // Terms that share a row can only keep a monomial in.
        let height = rows.len().next_power_of_two();
        let rows_of = |column: usize| {
            rows[starts[column]..starts[column + 1]].iter().map(|&row| row as usize & (height - 1))
        };
        useful_columns([height, monomials.len()], rows_of)
    }

    /// A basis of the sums of these monomials whose conditions vanish. They come in order of degree.
    fn solve(
        &self,
        operation: Operation,
        monomials: &[Monomial],
    ) -> Result<Vec<Sparse<Modular>>, TooLarge> {
        // Real numbers take a quarter of the multiplications.
        if self.rates.iter().any(|rate| !rate.0.im.is_zero()) {
            return self.solve_in(operation, monomials, |z| z);
        }
        self.solve_in(operation, monomials, |z| z.re)
    }

    fn solve_in<F: Num + Copy + Into<Modular>>(
        &self,
        operation: Operation,
        monomials: &[Monomial],
        narrow: impl Fn(Modular) -> F,
    ) -> Result<Vec<Sparse<Modular>>, TooLarge> {
        let bits = self.flow.alphabet.bits();
        let (columns, mut entries) = (self.possible(operation, monomials), Vec::new());
        for (&place, column) in columns.iter().zip(0..) {
            self.flow.condition(operation, &monomials[place], &mut |rates, number, term| {
                // Rows that share a fingerprint could only add a candidate, which would fail its
                // proof. Their order keeps the elimination sparse.
                let row = (rough_order(term, bits), self.fingerprint(rates, term));
                entries.push((row, column, narrow(self.coefficient(rates, number))));
            });
        }
        let mut work = 2 * ENTRY * entries.len() as u64;
        let basis = counted_null_space(entries, columns.len(), &mut work)?;
        self.spend(work);
        let placed =
            |sum: Sparse<F>| sum.into_iter().map(|(i, x)| (columns[i], x.into())).collect();
        Ok(basis.into_iter().map(placed).collect())
    }

    pub fn spend(&self, work: u64) {
        self.work.set(self.work.get() + work);
    }

    /// Short sums that span the solutions. No other solution has only the monomials of one.
    pub fn candidates(
        &self,
        operation: Operation,
        part: &[Monomial],
        room: &mut usize,
    ) -> Result<Vec<Candidate>, TooLarge> {
        let candidate = |monomials: &[Monomial], sum: &Sparse<Modular>| {
            let terms = sum.iter().map(|&(column, x)| (monomials[column].clone(), x)).collect();
            Candidate { operation, terms }
        };
        let (mut basis, mut all) = (self.solve(operation, part)?, Vec::new());
        *room = room.checked_sub(basis.iter().map(Vec::len).sum()).ok_or(TooLarge)?;
        let before = basis.clone();
        shorten(&self.flow.alphabet, part, &mut basis);
        for (sum, before) in basis.iter().zip(&before) {
            if sum == before {
                all.push(candidate(part, sum));
                continue;
            }
            // It may have become two solutions side by side.
            let monomials = candidate(part, sum).monomials();
            all.extend(
                self.solve(operation, &monomials)?.iter().map(|piece| candidate(&monomials, piece)),
            );
        }
        // A multiple of the identity is found again as a scalar.
        all.retain(|sum| {
            sum.terms.iter().any(|(own, _)| !own.word.is_empty() || own.target.is_some())
        });
        Ok(all)
    }
}

/// Orders monomials by degree, and then by their first few letters, of this many `bits` each.
fn rough_order(monomial: &Monomial, bits: u32) -> u64 {
    let letters = monomial.word.iter().take((56 / bits) as usize);
    let letters = letters.fold(0, |packed, &code| packed << bits | u64::from(code));
    (monomial.degree().min(255) as u64) << 56 | letters
}

/// Shortens the vectors of a basis by adding multiples of others whose degree is no higher.
fn shorten(alphabet: &Alphabet, monomials: &[Monomial], basis: &mut [Sparse<Modular>]) {
    /// Bounds the time, at some cost in brevity if there are very many integrals.
    const EFFORT: usize = 2_000_000;

    if basis.len() < 2 {
        return;
    }
    let lengths: Vec<_> = monomials.iter().map(|monomial| length(alphabet, monomial)).collect();
    let degree = |sum: &Sparse<_>| sum.last().map(|&(column, _)| monomials[column].degree());
    let (mut effort, mut changed) = (0, true);
    while core::mem::take(&mut changed) {
        for (i, j) in (0..basis.len()).flat_map(|i| (0..i).flat_map(move |j| [(i, j), (j, i)])) {
            effort += basis[j].len();
            if effort > EFFORT {
                return;
            } else if degree(&basis[j]) <= degree(&basis[i])
                && let Some(shorter) = shortened(&basis[i], &basis[j], &lengths)
            {
                (basis[i], changed) = (shorter, true);
            }
        }
    }
}

/// `sum` less the multiple of `other` that makes it shortest, if any makes it shorter.
fn shortened(
    sum: &Sparse<Modular>,
    other: &Sparse<Modular>,
    lengths: &[usize],
) -> Option<Sparse<Modular>> {
    let (mut shared, mut added) = (Vec::new(), 0);
    for &(column, y) in other {
        match sum.binary_search_by_key(&column, |&(column, _)| column) {
            Ok(place) => shared.push((sum[place].1, y, lengths[column])),
            Err(_) => added += lengths[column],
        }
    }
    if shared.iter().map(|&(.., length)| length).sum::<usize>() <= added {
        return None;
    }
    // For each ratio, the length that it cancels, and where it is first met.
    let mut savings = BTreeMap::new();
    for (place, (x, y, length)) in shared.into_iter().enumerate() {
        let ratio = x * y.inv();
        let key = [ratio.re, ratio.im].map(|part| part.to_u64().ok());
        savings.entry(key).or_insert((0, place, ratio)).0 += length;
    }
    let (saved, _, ratio) =
        savings.into_values().max_by_key(|&(saved, place, _)| (saved, place))?;
    (saved > added).then(|| {
        let mut total = BTreeMap::from_iter(sum.iter().copied());
        for &(column, y) in other {
            let x = total.entry(column).or_insert(Modular::zero());
            *x -= ratio * y;
        }
        total.into_iter().filter(|(_, x)| !x.is_zero()).collect()
    })
}
