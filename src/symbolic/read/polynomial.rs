//! Polynomials in matrices, which do not commute, and scalars, which do.

use alloc::vec::Vec;

use num_traits::{Inv, One};

use crate::symbolic::error::{Result, refuse};
use crate::symbolic::names::{IMAGINARY, Id};
use crate::symbolic::sum::{Budget, Number, Powers, Sum, Term, check_number, check_terms};

/// The most matrices in a product, and the highest power of anything.
pub(super) const MAX_DEGREE: usize = 1000;
pub(super) const TOO_HIGH: &str = "a power or a product of degree over 1,000 is too large";

/// A matrix or one of its derivatives, or the inverse of that.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(in crate::symbolic) struct Letter {
    pub id: Id,
    pub order: u8,
    pub inverse: bool,
}

impl Letter {
    pub fn inverted(self) -> Self {
        Self { inverse: !self.inverse, ..self }
    }

    pub fn uninverted(self) -> Self {
        Self { inverse: false, ..self }
    }
}

#[derive(Clone, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(in crate::symbolic) struct Monomial {
    pub scalars: Powers<Id>,
    pub word: Vec<Letter>,
}

pub(super) type Polynomial = Vec<Term<Monomial>>;

pub(super) fn monomial(product: Monomial, at: usize) -> Polynomial {
    alloc::vec![Term { number: Number::one(), product, at }]
}

pub(super) fn is_scalar(p: &Polynomial) -> bool {
    p.iter().all(|term| term.product.word.is_empty())
}

/// The most factors in any term.
fn width(p: &Polynomial) -> usize {
    p.iter().map(|t| t.product.word.len() + t.product.scalars.0.len()).max().unwrap_or(0)
}

impl Term<Monomial> {
    /// The product, which keeps the place of `self`.
    fn times(&self, other: &Self, at: usize) -> Result<Self> {
        let (mut number, mut scalars) = (self.number * other.number, self.product.scalars.clone());
        for &(id, power) in &other.product.scalars.0 {
            scalars.multiply(id, power);
        }
        if scalars.0.first() == Some(&(IMAGINARY, 2)) {
            scalars.0.remove(0);
            number = -number;
        }
        let (left, right) = (&self.product.word, &other.product.word);
        let cancelled = left.iter().rev().zip(right).take_while(|(a, b)| a.inverted() == **b);
        let cancelled = cancelled.count();
        let word = [&left[..left.len() - cancelled], &right[cancelled..]].concat();
        let powers = scalars.0.iter().map(|(_, power)| power.unsigned_abs() as usize);
        if powers.chain([word.len()]).any(|degree| degree > MAX_DEGREE) {
            return refuse(at, TOO_HIGH);
        }
        check_number(number, at)?;
        Ok(Self { number, product: Monomial { scalars, word }, at: self.at })
    }
}

/// The inverse of a single term that has at most one matrix.
pub(super) fn invert(mut p: Polynomial, at: usize) -> Result<Polynomial> {
    let scalar = is_scalar(&p);
    let term = match &mut p[..] {
        [] => return refuse(at, "division by zero"),
        [term] if term.product.word.len() <= 1 => term,
        _ if scalar => return refuse(at, "cannot divide by a sum of scalars: give it a name"),
        _ => return refuse(at, "only a single unknown can be inverted, not a sum or a product"),
    };
    term.number = term.number.inv();
    for (id, power) in &mut term.product.scalars.0 {
        if *id == IMAGINARY { term.number = -term.number } else { *power = -*power }
    }
    term.product.word.iter_mut().for_each(|letter| *letter = letter.inverted());
    Ok(p)
}

pub(super) fn negate(mut p: Polynomial) -> Polynomial {
    p.iter_mut().for_each(|term| term.number = -term.number);
    p
}

/// The operations that can be costly.
impl Budget {
    pub(super) fn add(&mut self, mut parts: Vec<Polynomial>, at: usize) -> Result<Polynomial> {
        if parts.len() == 1 {
            return Ok(parts.remove(0));
        }
        self.spend(parts.iter().map(Vec::len).sum(), 0, at)?;
        let mut sum = Sum::new();
        parts.into_iter().flatten().try_for_each(|term| sum.add(term))?;
        Ok(sum.into_terms())
    }

    pub(super) fn multiply(
        &mut self,
        a: &Polynomial,
        b: &Polynomial,
        at: usize,
    ) -> Result<Polynomial> {
        self.spend(a.len().saturating_mul(b.len()), width(a) + width(b), at)?;
        let mut sum = Sum::new();
        for x in a {
            b.iter().try_for_each(|y| sum.add(x.times(y, at)?))?;
        }
        Ok(sum.into_terms())
    }

    pub(super) fn power(&mut self, base: &Polynomial, n: u32, at: usize) -> Result<Polynomial> {
        // Products of different matrices all differ, so the commonest excess is seen at once.
        let single = |term: &Term<Monomial>| match term.product.word[..] {
            [letter] => Some(letter.uninverted()),
            _ => None,
        };
        let letters: alloc::collections::BTreeSet<_> = base.iter().filter_map(single).collect();
        check_terms(letters.len().saturating_pow(n), at)?;
        (0..n).try_fold(monomial(Monomial::default(), at), |p, _| self.multiply(&p, base, at))
    }
}
