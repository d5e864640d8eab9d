//! The derivative of each matrix, multiplied out in terms of the state.

use alloc::collections::{BTreeMap, BTreeSet};
use alloc::vec;
use alloc::vec::Vec;

use super::alphabet::{Alphabet, Role, Symbol};
use crate::symbolic::error::Result;
use crate::symbolic::expr::{Expr, Letter, Node};
use crate::symbolic::polynomial::{Algebra, Atom, Monomial, Polynomial, negate, word};
use crate::symbolic::sum::{Budget, Number, Powers, Term};
use crate::symbolic::system::System;

/// The right sides, with no highest derivative or defined matrix left in them. Each trace that
/// multiplies a term is that of a single word.
pub struct RightSides<'a> {
    system: &'a System,
    pub algebra: Algebra,
    by_head: BTreeMap<Letter, Polynomial>,
    /// The word under each of those traces.
    pub traced: BTreeMap<Atom, Vec<Letter>>,
}

impl<'a> RightSides<'a> {
    pub fn new(system: &'a System) -> Result<Self> {
        let (by_head, traced) = Default::default();
        let mut sides = Self { system, algebra: Algebra::new(system), by_head, traced };
        for &place in &system.evaluation_order {
            sides.algebra.budget = Budget::new();
            let right = sides.multiply_out(&system.equations[place].right)?;
            sides.by_head.insert(system.equations[place].head, right);
        }
        Ok(sides)
    }

    /// The letters that they use, even inside functions and divisors.
    pub fn letters(&mut self) -> Result<BTreeSet<Letter>> {
        let mut terms: Vec<_> = self.by_head.values().flatten().cloned().collect();
        for equation in &self.system.equations {
            self.algebra.budget = Budget::new();
            for trace in equation.right.walk().filter(|x| matches!(x.node, Node::Trace(_))) {
                terms.extend(self.multiply_out(&trace.children()[0])?);
            }
        }
        Ok(terms.into_iter().flat_map(|term| term.product.word).collect())
    }

    /// The derivative of each letter, perhaps all multiplied by a scalar that clears their divisors. That
    /// changes no integral, and lets the search see that a/(1 + a) + 1/(1 + a) is 1.
    pub fn rates(&mut self, alphabet: &Alphabet, clears_divisors: bool) -> Result<Vec<Polynomial>> {
        let rates = alphabet.symbols.iter().map(|symbol| self.rate(symbol));
        let mut rates = rates.collect::<Result<Vec<_>>>()?;
        while clears_divisors && let Some((divisor, power)) = self.next_divisor(&rates) {
            for rate in &mut rates {
                self.algebra.budget = Budget::new();
                rate.iter_mut().for_each(|term| term.product.scalars.multiply(divisor, -power));
                *rate = self.substitute(rate)?;
            }
        }
        Ok(rates)
    }

    fn rate(&mut self, &Symbol { letter, role, .. }: &Symbol) -> Result<Polynomial> {
        if role != Role::State {
            return Ok(Vec::new());
        }
        self.algebra.budget = Budget::new();
        let mut rate = self.letter(Letter::new(letter.id, letter.order + 1), 0)?;
        if letter.inverse {
            let inverse = word(vec![letter.plain().inverted()], 0);
            rate = self.algebra.multiply(&inverse, &rate, 0)?;
            rate = negate(self.algebra.multiply(&rate, &inverse, 0)?);
        }
        letter.flip.into_iter().try_fold(rate, |rate, flip| self.algebra.flip(rate, flip, 0))
    }

    /// A trace or a sum that divides, with its lowest power. A sum with a scalar that occurs nowhere
    /// else is as good as a symbol, and stays.
    fn next_divisor(&self, rates: &[Polynomial]) -> Option<(Atom, i32)> {
        let mut lowest = BTreeMap::new();
        for &(atom, power) in rates.iter().flatten().flat_map(|term| &term.product.scalars.0) {
            lowest.entry(atom).and_modify(|low| *low = power.min(*low)).or_insert(power);
        }
        let scalars: Vec<_> = lowest.keys().map(|&atom| self.algebra.scalar(atom)).collect();
        let is_own = |name: &Expr| {
            matches!(name.node, Node::Scalar(id) if id != self.system.time)
                && scalars.iter().filter(|scalar| scalar.walk().any(|x| x == name)).count() == 1
        };
        let clears = |scalar: &Expr| match scalar.node {
            Node::Trace(_) => scalar.letters().next().is_some(),
            Node::Sum(_) => scalar.letters().next().is_some() || !scalar.walk().any(is_own),
            _ => false,
        };
        let mut all = lowest.into_iter().zip(&scalars);
        all.find(|&((_, power), scalar)| power < 0 && clears(scalar)).map(|(divisor, _)| divisor)
    }

    fn multiply_out(&mut self, expr: &Expr) -> Result<Polynomial> {
        let terms = self.algebra.multiply_out(expr)?;
        self.substitute(&terms)
    }

    fn substitute(&mut self, terms: &Polynomial) -> Result<Polynomial> {
        let mut parts = Vec::new();
        for &Term { number, ref product, at } in terms {
            let (mut scalars, mut factors) = (Powers::default(), Vec::new());
            for &(atom, power) in &product.scalars.0 {
                let scalar = self.algebra.scalar(atom);
                let factor = match &scalar.node {
                    Node::Trace(operand) if power > 0 => self.trace(operand)?,
                    Node::Sum(_) if power > 0 => self.multiply_out(&scalar)?,
                    _ => {
                        scalars.multiply(atom, power);
                        continue;
                    }
                };
                factors.extend((0..power).map(|_| factor.clone()));
            }
            for &letter in &product.word {
                factors.push(self.letter(letter, at)?);
            }
            let start = vec![Term { number, product: Monomial { scalars, word: Vec::new() }, at }];
            let mut factors = factors.iter();
            parts.push(factors.try_fold(start, |a, b| self.algebra.multiply(&a, b, at))?);
        }
        self.algebra.add(parts, terms.first().map_or(0, |term| term.at))
    }

    fn trace(&mut self, operand: &Expr) -> Result<Polynomial> {
        let (at, mut parts) = (operand.at, Vec::new());
        for mut term in self.multiply_out(operand)? {
            let letters = core::mem::take(&mut term.product.word);
            let matrix = self.algebra.expression(&word(letters.clone(), at), at)?.into_matrix()?;
            if let Some(size) = self.system.form.trace_of_identity().filter(|_| letters.is_empty())
            {
                term.number *= Number::from(i128::from(size));
            } else {
                let atom = self.algebra.atom(&Node::Trace(matrix.into()).at(at))?;
                term.product.scalars.multiply(atom, 1);
                // The trace of the identity is a constant like any other.
                self.traced.extend((!letters.is_empty()).then_some((atom, letters)));
            }
            parts.push(vec![term]);
        }
        self.algebra.add(parts, at)
    }

    /// What a letter stands for. The inverse of a sum, or of a coefficient, stays a letter.
    fn letter(&mut self, letter: Letter, at: usize) -> Result<Polynomial> {
        let has_inverse = |term: &Term<Monomial>| {
            term.product.word.iter().all(|letter| self.system.names.has_vectors(letter.id))
        };
        let value = match self.by_head.get(&letter.plain()).map(Vec::as_slice) {
            Some(right) if !letter.inverse => right.to_vec(),
            Some([term]) if has_inverse(term) => vec![term.clone().inverted()],
            _ => return Ok(word(vec![letter], at)),
        };
        letter.flip.into_iter().try_fold(value, |value, flip| self.algebra.flip(value, flip, at))
    }
}
