//! From products of matrices to the terms of vector equations, which every printer shares.

mod chain;
mod conserved;
mod odd;
mod pauli;
mod reduced;
mod term;

use alloc::collections::BTreeSet;
use alloc::vec::Vec;

pub(super) use conserved::{Conserved, Moved, Operation, Part};
pub(super) use odd::Side;
pub(super) use term::{Dimension, Entry, Factor, Index, Last, Product, Range, Role, Row};

use super::error::Result;
use super::expr::{Expr, Letter, Node};
use super::names::Id;
use super::polynomial::{Algebra, Atom, Polynomial};
use super::sum::{Budget, Sum, Term, check_terms};
use super::system::System;

/// A system in vector form. That of dense matrices has no rows.
#[derive(Clone, Debug)]
pub(super) struct Expansion {
    pub rows: Vec<Row>,
    /// Each trace that the terms use, after those that it uses itself.
    pub traces: Vec<Trace>,
    /// It knows what the terms' compound scalars are.
    pub algebra: Algebra,
}

#[derive(Clone, Debug)]
pub(super) struct Trace {
    /// A `Node::Trace`.
    pub scalar: Expr,
    pub terms: Vec<Term<Product>>,
}

/// `head` = `right`, multiplied out.
struct Flat {
    head: Letter,
    right: Polynomial,
    at: usize,
}

/// What has been spent on vector terms.
pub(super) struct Cost {
    budget: Budget,
    terms: usize,
}

impl Cost {
    pub fn new() -> Self {
        Self { budget: Budget::new(), terms: 0 }
    }

    fn count(&mut self, terms: usize, at: usize) -> Result<()> {
        self.terms = self.terms.saturating_add(terms);
        check_terms(self.terms, at)
    }
}

impl Expansion {
    pub fn new(system: &System) -> Result<Self> {
        let (mut algebra, mut cost, ring) = (Algebra::new(system), Cost::new(), Ring::new(system));
        if system.form.is_dense() {
            return Ok(Self::empty(algebra));
        }
        let mut equations = Vec::new();
        for (turn, equation) in system.equations.iter().enumerate() {
            let mut right = algebra.multiply_out(&equation.right)?;
            let letters = right.iter_mut().flat_map(|term| &mut term.product.word);
            letters.for_each(|letter| letter.id = ring.turned(letter.id, turn));
            let head = Letter { id: ring.turned(equation.head.id, turn), ..equation.head };
            equations.push(Flat { head, right, at: equation.at });
        }
        if system.form.is_graded() {
            equations.iter().try_for_each(|equation| odd::pay(system, equation, &mut cost))?;
        }
        let mut rows = Vec::new();
        for (turn, equation) in equations.iter().enumerate() {
            let mut new = match system.form.is_graded() {
                true => odd::rows(system, equation)?,
                false => pauli::rows(system, equation, &mut cost)?,
            };
            new.iter_mut().for_each(|row| row.rename(|id| ring.turned_back(id, turn)));
            rows.append(&mut new);
        }

        let mut expansion = Self { rows, traces: Vec::new(), algebra };
        let used = atoms(expansion.rows.iter().flat_map(|row| &row.terms));
        expansion.define_traces(system, used, &mut BTreeSet::new(), &mut cost)?;
        for term in expansion.terms() {
            match expansion.algebra.weight(&term.product.scalars) {
                0 => {}
                weight => cost.budget.spend(1, weight, term.at)?,
            }
        }
        Ok(expansion)
    }

    fn define_traces(
        &mut self,
        system: &System,
        used: BTreeSet<Atom>,
        done: &mut BTreeSet<Expr>,
        cost: &mut Cost,
    ) -> Result<()> {
        for atom in used {
            for scalar in traces_in(&self.algebra.scalar(atom)) {
                if done.insert(scalar.clone()) {
                    let operand = self.algebra.multiply_out(&scalar.children()[0])?;
                    let terms = trace(system, &operand, &[Side::Labels, Side::Components], cost)?;
                    self.define_traces(system, atoms(&terms), done, cost)?;
                    self.traces.push(Trace { scalar: scalar.clone(), terms });
                }
            }
        }
        Ok(())
    }

    /// The terms of the rows and of the traces.
    pub fn terms(&self) -> impl Iterator<Item = &Term<Product>> {
        let of_traces = self.traces.iter().flat_map(|trace| &trace.terms);
        self.rows.iter().flat_map(|row| &row.terms).chain(of_traces)
    }
}

/// The trace of an even polynomial over some of its diagonal blocks. The Pauli forms have only one.
pub(super) fn trace(
    system: &System,
    operand: &Polynomial,
    sides: &[Side],
    cost: &mut Cost,
) -> Result<Vec<Term<Product>>> {
    let mut sum = Sum::new();
    match system.form.is_graded() {
        true => odd::trace(system, operand, sides, &mut sum, cost)?,
        false => pauli::trace(system, operand, &mut sum, cost)?,
    }
    Ok(sum.into_terms())
}

pub(super) fn atoms<'a>(terms: impl IntoIterator<Item = &'a Term<Product>>) -> BTreeSet<Atom> {
    terms.into_iter().flat_map(|term| &term.product.scalars.0).map(|&(atom, _)| atom).collect()
}

/// The traces in a scalar that are inside no other.
pub(super) fn traces_in(scalar: &Expr) -> Vec<&Expr> {
    match scalar.node {
        Node::Trace(_) => alloc::vec![scalar],
        _ => scalar.children().iter().flat_map(traces_in).collect(),
    }
}

/// The unknowns as a ring, in the order of their equations.
///
/// Factors are sorted by their names. Each equation is expanded with the names turned so that its
/// own unknown is first, which gives all the equations of a cyclic system the same look.
struct Ring {
    /// The unknowns in the order of their equations, and in the order of their names.
    ids: [Vec<Id>; 2],
    /// The position of each name in each of those.
    places: [Vec<Option<usize>>; 2],
}

impl Ring {
    fn new(system: &System) -> Self {
        let typed: Vec<_> = system.unknowns().map(|(id, _)| id).collect();
        let mut ids = [typed.clone(), typed];
        ids[1].sort_unstable();
        let places = ids.each_ref().map(|ids| {
            let mut places = alloc::vec![None; system.names.ids().len()];
            ids.iter().enumerate().for_each(|(place, &id)| places[usize::from(id)] = Some(place));
            places
        });
        Self { ids, places }
    }

    fn turned(&self, id: Id, turn: usize) -> Id {
        let count = self.ids[0].len();
        self.places[0][usize::from(id)].map_or(id, |i| self.ids[1][(i + count - turn) % count])
    }

    fn turned_back(&self, id: Id, turn: usize) -> Id {
        let count = self.ids[0].len();
        self.places[1][usize::from(id)].map_or(id, |i| self.ids[0][(i + turn) % count])
    }
}
