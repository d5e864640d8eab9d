//! Odd products, and the traces of even ones, in P1 and P2.
//!
//! The rows and columns of a matrix lie on two sides, of labels and of components. An unknown leads
//! from one side to the other, and a coefficient stays where it is. So each gap between the factors
//! of a product has a side, and indices to sum over. The two unknowns that border a stretch of
//! components make a dot product, and the one that is left over is the term's vector.

use alloc::vec::Vec;

use super::chain::{Chain, Gap};
use super::{Cost, Dimension, Entry, Factor, Flat, Index, Last, Product, Role, Row};
use crate::symbolic::error::{Result, refuse};
use crate::symbolic::expr::Letter;
use crate::symbolic::layout::{Layout, Symbol};
use crate::symbolic::polynomial::{Monomial, Polynomial};
use crate::symbolic::sum::{Number, Sum, Term};
use crate::symbolic::system::System;

/// One of the two diagonal blocks.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(in crate::symbolic) enum Side {
    Labels,
    Components,
}

/// Whether each set of vectors that is kept is that of the r̃.
fn halves(form: Layout) -> &'static [bool] {
    if form.reduce.is_some() { &[false] } else { &[false, true] }
}

fn pay_for_term(term: &Term<Monomial>, count: usize, cost: &mut Cost) -> Result<()> {
    cost.count(count, term.at)?;
    cost.budget.spend(count, term.product.word.len() + term.product.scalars.0.len(), term.at)
}

/// Pays for the rows of an equation, before any is made.
pub(super) fn pay(system: &System, Flat { head, right, at }: &Flat, cost: &mut Cost) -> Result<()> {
    let form = system.form;
    for &tilde in halves(form) {
        let rows = Chain::open(system, &[*head], tilde).size(Role::Free, form);
        for term in right {
            let sums = Chain::open(system, &term.product.word, tilde).size(Role::Summed, form);
            pay_for_term(term, rows.saturating_mul(sums), cost)?;
        }
        if right.is_empty() {
            cost.count(rows, *at)?;
            cost.budget.spend(rows, 0, *at)?;
        }
    }
    if form.shape.is_some_and(|[n, l, _]| n.max(l) > u16::MAX.into()) {
        return refuse(*at, "N and L must be under 65,536 for the sums to be written out");
    }
    Ok(())
}

pub(super) fn rows(system: &System, Flat { head, right, .. }: &Flat) -> Result<Vec<Row>> {
    let (form, mut rows) = (system.form, Vec::new());
    for &tilde in halves(form) {
        let alone = Chain::open(system, &[*head], tilde);
        for row in 0..alone.size(Role::Free, form) {
            let mut sum = Sum::new();
            for term in right {
                let chain = Chain::open(system, &term.product.word, tilde);
                for way in 0..chain.size(Role::Summed, form) {
                    sum.add(expand(system, term, &chain.gaps(form, row, way)))?;
                }
            }
            let ends = alone.gaps(form, row, 0);
            rows.push(Row { head: vector(form, *head, ends[0], ends[1]), terms: sum.into_terms() });
        }
    }
    Ok(rows)
}

/// Adds the trace of an even polynomial over each of `sides` to `sum`.
pub(super) fn trace(
    system: &System,
    operand: &Polynomial,
    sides: &[Side],
    sum: &mut Sum<Product>,
    cost: &mut Cost,
) -> Result<()> {
    let (form, mut chains) = (system.form, Vec::new());
    for (term, &side) in operand.iter().flat_map(|term| sides.iter().map(move |side| (term, side)))
    {
        // A cyclic shift starts the word on the labels, so that every dot product is closed.
        let mut term = term.clone();
        let word = &mut term.product.word;
        let mut odd = (0..word.len()).filter(|&i| system.names.has_vectors(word[i].id));
        let start = odd.nth(side as usize);
        word.rotate_left(start.unwrap_or(0));
        let chain = Chain::new(system, word, start.is_some() || side == Side::Labels, true);
        pay_for_term(&term, chain.size(Role::Summed, form), cost)?;
        chains.push((term, chain));
    }
    for (term, chain) in chains {
        for way in 0..chain.size(Role::Summed, form) {
            let gaps = chain.gaps(form, 0, way);
            let mut term = expand(system, &term, &gaps);
            count_idle_indices(form, &mut term, gaps[0]);
            sum.add(term)?;
        }
    }
    Ok(())
}

/// Multiplies by the range of each index of a trace that none of its entries has.
fn count_idle_indices(form: Layout, term: &mut Term<Product>, end: Gap) {
    let summed = term.product.summed();
    let is_idle =
        |i: Option<Index>| i.is_some_and(|i| i.role == Role::Summed && !summed.contains(&i));
    let component = if form.is_p1() { Dimension::S } else { Dimension::N };
    let all = [
        (Dimension::N, is_idle(end.block)),
        (Dimension::L, is_idle(end.label)),
        (component, end.label.is_none()),
    ];
    for (dimension, _) in all.into_iter().filter(|&(_, idle)| idle) {
        match form.shape {
            Some(shape) => term.number *= Number::from(shape[dimension as usize] as i128),
            None => term.product.factors.multiply(Factor::Size(dimension), 1),
        }
    }
}

pub(super) fn expand(system: &System, term: &Term<Monomial>, gaps: &[Gap]) -> Term<Product> {
    let form = system.form;
    let mut number = term.number;
    let mut product = Product { scalars: term.product.scalars.clone(), ..Product::default() };
    // The vector that waits for the far end of its stretch of components.
    let mut open = None;
    for (&letter, gap) in term.product.word.iter().zip(gaps.windows(2)) {
        let (left, right) = (gap[0], gap[1]);
        // The vectors of an inverse are dual to those of the transpose.
        let transposed = letter.inverse != letter.flip.is_some();
        let (from, to) = if transposed { (right, left) } else { (left, right) };
        if !system.names.has_vectors(letter.id) {
            product.factors.multiply(Factor::Entry(coefficient(form, letter, from, to)), 1);
            continue;
        }
        let mut entry = vector(form, letter, from, to);
        if let Some(sign) = form.halving_sign().filter(|_| entry.tilde) {
            entry = vector(form, letter, to, from);
            number = if sign < 0 { -number } else { number };
        }
        if letter.inverse && form.is_p2() {
            product.below.multiply(entry.whole(), 1);
        }
        match (left.label, open.take()) {
            (Some(_), _) => open = Some(entry),
            (None, Some(other)) => product.factors.multiply(Factor::dot(other, entry), 1),
            (None, None) => product.last = Last::Vector(entry),
        }
    }
    product.last = match (product.last, open) {
        (Last::Vector(first), Some(last)) => Last::Outer([first, last]),
        (last, open) => open.map_or(last, Last::Vector),
    };
    Term { number, product, at: term.at }
}

/// The vector of an unknown at this row and column: (3b), (3c), (4b) and (4c).
pub(super) fn vector(form: Layout, letter: Letter, row: Gap, column: Gap) -> Entry {
    let label = row.label.or(column.label);
    let indices = if form.is_p1() {
        [row.block, column.block, label, None]
    } else {
        [row.block.or(column.block), label, None, None]
    };
    Entry { tilde: row.label.is_some() != form.is_p1(), indices, ..Entry::new(Symbol::R, letter) }
}

/// The entry of a coefficient at this row and column: (3k), (3l), (4k) and (4l).
fn coefficient(form: Layout, letter: Letter, row: Gap, column: Gap) -> Entry {
    if row.block.is_none() {
        return Entry::new(Symbol::Alpha, letter);
    }
    let indices = |a: Gap, b: Gap| match form.mixes_labels() {
        true => [a.block, b.block, a.label, b.label],
        false => [a.block, b.block, None, None],
    };
    let (plain, transposed) = (indices(row, column), indices(column, row));
    let indices = if form.reduce.is_some() { plain.min(transposed) } else { plain };
    Entry { tilde: row.label.is_some() != form.is_p1(), indices, ..Entry::new(Symbol::A, letter) }
}
