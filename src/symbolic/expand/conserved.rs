//! Conserved quantities in vector form. Their sums stay as sums, whatever the shape.

use alloc::collections::BTreeSet;
use alloc::string::String;
use alloc::vec;
use alloc::vec::Vec;

use super::chain::Chain;
use super::{Cost, Entry, Expansion, Factor, Flat, Product, Row, Side, atoms, odd, pauli, trace};
use crate::symbolic::error::Result;
use crate::symbolic::expr::{Expr, Letter};
use crate::symbolic::layout::{Layout, Symbol};
use crate::symbolic::polynomial::{Algebra, Polynomial};
use crate::symbolic::sum::{Budget, Number, Sum, Term};
use crate::symbolic::system::System;

/// What is done to a matrix to get the quantity that is conserved.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(in crate::symbolic) enum Operation {
    /// Nothing.
    Matrix,
    /// Its block of components is taken, and in P1 traced over the N blocks.
    Momentum,
    Trace,
    /// The trace over the block of labels, less that over the block of components.
    Supertrace,
    /// The trace over the block of labels.
    BlockTrace,
}

/// An integral, or one rate of a symmetry.
#[derive(Clone, Debug)]
pub(in crate::symbolic) struct Conserved {
    pub name: String,
    pub operation: Operation,
    /// The matrix that the operation is done to. For a trace, it is the quantity itself.
    pub expression: Expr,
    /// In a symmetry, what it is the rate of.
    pub moved: Option<Moved>,
    /// Each part that is not zero, with its position among the rows of an [`Expansion`]. There are
    /// none if the vector form is too large.
    pub parts: Vec<(Part, usize)>,
}

/// A matrix of the state, or only its vectors r or r̃.
#[derive(Clone, Copy, Debug)]
pub(in crate::symbolic) struct Moved {
    pub letter: Letter,
    pub tilde: Option<bool>,
}

/// One array of a quantity.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(in crate::symbolic) enum Part {
    Scalar,
    Momentum,
    Rho,
    Vectors { tilde: bool },
    Block(Side),
}

impl Expansion {
    /// One with no rows. `algebra` must know the scalars of those that are added.
    pub fn empty(algebra: Algebra) -> Self {
        Self { rows: Vec::new(), traces: Vec::new(), algebra }
    }

    /// Adds a row for each part of an operation on a polynomial. In P1 and P2 each word must have
    /// an odd letter, and any trace is taken over the block of labels alone.
    pub fn add_parts(
        &mut self,
        system: &System,
        operation: Operation,
        polynomial: Polynomial,
    ) -> Result<Vec<(Part, usize)>> {
        if system.form.is_dense() {
            return Ok(Vec::new());
        }
        let shape = system.form.shape.filter(|_| !system.form.is_pauli());
        let form = Layout { shape: system.form.shape.xor(shape), ..system.form };
        let system = &System { form, ..system.clone() };
        let mut cost = Cost::new();
        let mut parts = parts(system, operation, polynomial, &mut cost)?;
        parts.retain(|(_, row)| !row.terms.is_empty());

        let used = atoms(parts.iter().flat_map(|(_, row)| &row.terms));
        let mut done: BTreeSet<_> = self.traces.iter().map(|trace| trace.scalar.clone()).collect();
        self.algebra.budget = Budget::new();
        self.define_traces(system, used, &mut done, &mut cost)?;
        if let Some(shape) = shape {
            let terms = self.traces.iter_mut().flat_map(|trace| &mut trace.terms);
            terms.for_each(|term| put_in_sizes(term, shape));
        }
        let place = |(part, row)| {
            self.rows.push(row);
            (part, self.rows.len() - 1)
        };
        Ok(parts.into_iter().map(place).collect())
    }
}

fn put_in_sizes(term: &mut Term<Product>, shape: [usize; 3]) {
    term.product.factors.0.retain(|&(factor, power)| {
        let Factor::Size(dimension) = factor else { return true };
        term.number *= Number::from(shape[dimension as usize] as i128).pow(power);
        false
    });
}

/// The head of a row gives only its free indices, and whether it is a set of vectors.
fn parts(
    system: &System,
    operation: Operation,
    polynomial: Polynomial,
    cost: &mut Cost,
) -> Result<Vec<(Part, Row)>> {
    let (form, letter) = (system.form, system.equations[0].head);
    if !matches!(operation, Operation::Matrix | Operation::Momentum) {
        let terms = trace(system, &polynomial, &[Side::Labels], cost)?;
        return Ok(vec![(Part::Scalar, Row { head: Entry::new(Symbol::Rho, letter), terms })]);
    } else if !form.is_graded() {
        let rows = pauli::rows(system, &Flat { head: letter, right: polynomial, at: 0 }, cost)?;
        return Ok([Part::Rho, Part::Vectors { tilde: false }].into_iter().zip(rows).collect());
    }

    let odd_letters =
        |word: &[Letter]| word.iter().filter(|l| system.names.has_vectors(l.id)).count();
    let parts: &[_] = match operation {
        Operation::Momentum => &[Part::Momentum],
        _ if odd_letters(&polynomial[0].product.word) % 2 == 0 => {
            &[Part::Block(Side::Labels), Part::Block(Side::Components)]
        }
        _ if form.reduce.is_some() && is_own_reverse(&polynomial) => {
            &[Part::Vectors { tilde: false }]
        }
        _ => &[Part::Vectors { tilde: false }, Part::Vectors { tilde: true }],
    };
    let row = |&part: &Part| {
        let (mut sum, mut head) = (Sum::new(), Entry::new(Symbol::A, letter));
        for term in &polynomial {
            let word = &term.product.word;
            let chain = match part {
                Part::Vectors { tilde } => Chain::open(system, word, tilde),
                Part::Block(side) => Chain::new(system, word, side == Side::Labels, false),
                _ => Chain::new(system, word, false, true),
            };
            let (first, last) = (chain.gaps[0], chain.gaps[word.len()]);
            match part {
                Part::Vectors { .. } => head = odd::vector(form, letter, first, last),
                Part::Block(_) => head.indices = [first.block, last.block, first.label, last.label],
                _ => {}
            }
            sum.add(odd::expand(system, term, &chain.gaps))?;
        }
        Ok((part, Row { head, terms: sum.into_terms() }))
    };
    parts.iter().map(row).collect()
}

/// Whether an odd polynomial keeps a reduction, so that its vectors r̃ say nothing new.
fn is_own_reverse(polynomial: &Polynomial) -> bool {
    let terms = |reversed: bool| {
        let term = |term: &Term<crate::symbolic::polynomial::Monomial>| {
            let mut product = term.product.clone();
            if reversed {
                product.word.reverse();
            }
            (product, term.number.parts())
        };
        polynomial.iter().map(term).collect::<BTreeSet<_>>()
    };
    terms(false) == terms(true)
}
