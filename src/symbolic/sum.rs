//! Sums with exact coefficients, and the limits on their size.

use alloc::collections::BTreeMap;
use alloc::vec::Vec;

use num_traits::Zero;

use super::error::{Result, refuse};

pub(super) type Number = crate::Rational<i128>;

/// `number` times `product`. It came from the summand at byte `at` of the input.
#[derive(Clone, Debug)]
pub(super) struct Term<P> {
    pub number: Number,
    pub product: P,
    pub at: usize,
}

/// Collects like terms, and keeps the order in which they first came.
pub(super) struct Sum<P>(BTreeMap<P, Term<usize>>);

impl<P: Ord> Sum<P> {
    pub fn new() -> Self {
        Self(BTreeMap::new())
    }

    pub fn add(&mut self, Term { number, product, at }: Term<P>) -> Result<()> {
        let rank = self.0.len();
        let total = (self.0.entry(product))
            .and_modify(|total| total.number += number)
            .or_insert(Term { number, product: rank, at });
        check_number(total.number, at)?;
        check_terms(self.0.len(), at)
    }

    pub fn into_terms(self) -> Vec<Term<P>> {
        let mut ranked: Vec<_> = self.0.into_iter().filter(|(_, t)| !t.number.is_zero()).collect();
        ranked.sort_unstable_by_key(|(_, rank)| rank.product);
        ranked
            .into_iter()
            .map(|(product, t)| Term { number: t.number, product, at: t.at })
            .collect()
    }
}

/// A product of things that commute, sorted, each with its power.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Powers<T>(pub Vec<(T, i32)>);

impl<T> Default for Powers<T> {
    fn default() -> Self {
        Self(Vec::new())
    }
}

impl<T: Ord> Powers<T> {
    pub fn multiply(&mut self, base: T, power: i32) {
        match self.0.binary_search_by(|(other, _)| other.cmp(&base)) {
            Ok(i) if self.0[i].1 == -power => drop(self.0.remove(i)),
            Ok(i) => self.0[i].1 += power,
            Err(i) => {
                // There are many terms, so spare room in each would add up.
                self.0.reserve_exact(1);
                self.0.insert(i, (base, power));
            }
        }
    }
}

pub(super) fn check_number(number: Number, at: usize) -> Result<()> {
    if number.is_marked() {
        let cause = "a number here is too long to keep exact: 38 digits fit. Write a name for a long \
            number, or for one under a high power";
        return refuse(at, cause);
    }
    Ok(())
}

pub(super) fn check_terms(count: usize, at: usize) -> Result<()> {
    if count > 100_000 {
        return refuse(at, "this expands to more than 100,000 terms");
    }
    Ok(())
}

/// Bounds the time and memory of a stage, whose sums might each keep within the limit on terms.
#[derive(Clone, Debug)]
pub(super) struct Budget(usize);

impl Budget {
    pub fn new() -> Self {
        Self(3_000_000)
    }

    /// Pays in advance for making `terms` terms of this many `factors` each.
    pub fn spend(&mut self, terms: usize, factors: usize, at: usize) -> Result<()> {
        check_terms(terms, at)?;
        let Some(left) = self.0.checked_sub(terms.saturating_mul(factors + 8)) else {
            return refuse(at, "this is too large: it takes more work than 100,000 short terms");
        };
        self.0 = left;
        Ok(())
    }
}
