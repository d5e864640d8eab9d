//! The sums whose derivatives vanish modulo the prime, at random values of the scalars.

use alloc::collections::BTreeMap;
use alloc::vec::Vec;

use num_traits::{Inv, Zero};

use super::alphabet::Alphabet;
use super::flow::Flow;
use super::monomial::Monomial;
use crate::Fp;
use crate::symbolic::expand::Operation;
use crate::symbolic::linear::{Sparse, TooLarge, null_space};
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
}

impl<'a> Sampled<'a> {
    /// There is none if the prime divides a denominator.
    pub fn new(flow: &'a Flow, seed: u64) -> Option<Self> {
        let rates = flow.rates.iter().map(|rate| {
            let value = residue(rate.number) * value_of(&rate.constants, seed);
            (value.re + value.im).to_u64().ok()?;
            Some((value, value_of(&rate.varying, seed).to_u64().ok()?))
        });
        Some(Self { flow, seed, rates: rates.collect::<Option<_>>()? })
    }

    /// A basis of the conserved sums of these monomials, which come in order of degree.
    pub fn solve(
        &self,
        operation: Operation,
        monomials: &[Monomial],
    ) -> Result<Vec<Sparse<Modular>>, TooLarge> {
        let bits = usize::BITS - self.flow.alphabet.symbols.len().leading_zeros();
        let mut entries = Vec::new();
        for (monomial, column) in monomials.iter().zip(0..) {
            self.flow.differentiate(operation, monomial, |rate, number, term| {
                let (value, varying) = self.rates[rate];
                // Rows that share a fingerprint could only add a candidate, which would fail its
                // proof. Their order keeps the elimination sparse.
                let row = (rough_order(term, bits), term.fingerprint(varying));
                entries.push((row, column, value * Fp::new(number)));
            });
        }
        null_space(entries, monomials.len())
    }
}

/// Orders monomials by degree, and then by their first few letters, of this many `bits` each.
fn rough_order(monomial: &Monomial, bits: u32) -> u64 {
    let letters = monomial.word.iter().take((56 / bits) as usize);
    let letters = letters.fold(0, |packed, &code| packed << bits | u64::from(code));
    (monomial.degree().min(255) as u64) << 56 | letters
}

/// Shortens the vectors of a basis by adding multiples of others whose degree is no higher.
pub fn shorten(alphabet: &Alphabet, monomials: &[Monomial], basis: &mut [Sparse<Modular>]) {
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
