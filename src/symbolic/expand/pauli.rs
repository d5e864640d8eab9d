//! Products of Pauli matrices, by (1d) and (1e), with no wedge left inside another. Matrices of
//! such blocks add a sum over the blocks between each two factors.

use alloc::vec;
use alloc::vec::Vec;

use super::chain::{Chain, Gap};
use super::{Cost, Dimension, Entry, Factor, Flat, Last, Product, Role, Row};
use crate::symbolic::error::Result;
use crate::symbolic::expr::Letter;
use crate::symbolic::layout::{Layout, Symbol};
use crate::symbolic::polynomial::{Monomial, Polynomial};
use crate::symbolic::sum::{Budget, Sum, Term, check_terms};
use crate::symbolic::system::System;

/// The rows of each ρ, and then those of each r.
pub(super) fn rows(system: &System, flat: &Flat, cost: &mut Cost) -> Result<Vec<Row>> {
    let (form, Flat { head, right, at }) = (system.form, flat);
    let alone = Chain::new(system, &[*head], true, false);
    let count = alone.size(Role::Free, form);
    let chains = chains(system, right, false, count)?;
    cost.budget.spend(count - 1, 0, *at)?;
    let mut rows = [Vec::new(), Vec::new()];
    for row in 0..count {
        let (ends, mut sum) = (alone.gaps(form, row, 0), Sum::new());
        for (term, chain) in right.iter().zip(&chains) {
            if term.product.word.is_empty() {
                identity(term, [ends[0], ends[1]]).into_iter().try_for_each(|x| sum.add(x))?;
            } else {
                add_terms(form, term, (chain, row), &mut sum, &mut cost.budget)?;
            }
        }
        let terms = sum.into_terms();
        cost.count(terms.len(), *at)?;
        let (r, rho) = terms.into_iter().partition(|term| term.product.last.is_vector());
        rows[0].push(Row { head: entry(Symbol::Rho, *head, &ends), terms: rho });
        rows[1].push(Row { head: entry(Symbol::R, *head, &ends), terms: r });
    }
    Ok(rows.concat())
}

/// Adds the trace, which is twice the scalar parts along the diagonal, to `sum`.
pub(super) fn trace(
    system: &System,
    operand: &Polynomial,
    sum: &mut Sum<Product>,
    cost: &mut Cost,
) -> Result<()> {
    let mut diagonal = Sum::new();
    for (term, chain) in operand.iter().zip(&chains(system, operand, true, 1)?) {
        if term.product.word.is_empty() && system.form.shape.is_none() {
            let mut all = start(term);
            all.product.factors.multiply(Factor::Size(Dimension::N), 1);
            diagonal.add(all)?;
        } else {
            add_terms(system.form, term, (chain, 0), &mut diagonal, &mut cost.budget)?;
        }
    }
    for term in diagonal.into_terms().into_iter().filter(|term| !term.product.last.is_vector()) {
        cost.count(1, term.at)?;
        sum.add(Term { number: term.number + term.number, ..term })?;
    }
    Ok(())
}

/// The chain of each term, unless so many `rows` of their sums would be too long to write out.
fn chains(system: &System, terms: &Polynomial, closed: bool, rows: usize) -> Result<Vec<Chain>> {
    let mut count = 0_usize;
    let chain = |term: &Term<Monomial>| {
        let chain = Chain::new(system, &term.product.word, true, closed);
        count = count.saturating_add(chain.size(Role::Summed, system.form).saturating_mul(rows));
        check_terms(count, term.at).map(|()| chain)
    };
    terms.iter().map(chain).collect()
}

/// A term with none of its matrices yet.
fn start(Term { number, product, at }: &Term<Monomial>) -> Term<Product> {
    let product = Product { scalars: product.scalars.clone(), ..Product::default() };
    Term { number: *number, product, at: *at }
}

/// A multiple of the identity at one row and column of blocks, unless it is zero there.
fn identity(term: &Term<Monomial>, ends: [Gap; 2]) -> Option<Term<Product>> {
    let mut term = start(term);
    match ends.map(|end| end.block) {
        [Some(j), Some(k)] if j.role == Role::Free => {
            term.product.factors.multiply(Factor::Delta([j, k]), 1);
        }
        [j, k] if j != k => return None,
        _ => {}
    }
    Some(term)
}

fn add_terms(
    form: Layout,
    term: &Term<Monomial>,
    (chain, row): (&Chain, usize),
    sum: &mut Sum<Product>,
    budget: &mut Budget,
) -> Result<()> {
    for way in 0..chain.size(Role::Summed, form) {
        let (gaps, mut terms) = (chain.gaps(form, row, way), vec![start(term)]);
        for (&letter, gaps) in term.product.word.iter().zip(gaps.windows(2)) {
            terms = multiply(terms, letter, gaps, budget)?;
        }
        terms.into_iter().try_for_each(|term| sum.add(term))?;
    }
    Ok(())
}

/// The ρ or r between two gaps. An adjoint has it from across the diagonal.
fn entry(symbol: Symbol, letter: Letter, gaps: &[Gap]) -> Entry {
    let mut indices = [gaps[0].block, gaps[1].block, None, None];
    if letter.flip.is_some() {
        indices.swap(0, 1);
    }
    Entry { indices, ..Entry::new(symbol, letter) }
}

/// Multiplies on the right by one matrix, or by one block of it.
fn multiply(
    terms: Vec<Term<Product>>,
    letter: Letter,
    gaps: &[Gap],
    budget: &mut Budget,
) -> Result<Vec<Term<Product>>> {
    // Only the inverse of a single block has a closed form.
    let divides = letter.inverse && gaps[0].block.is_none();
    let letter = Letter { inverse: letter.inverse && !divides, ..letter };
    let [rho, r] = [Symbol::Rho, Symbol::R].map(|symbol| entry(symbol, letter, gaps));
    let mut sum = Sum::new();
    for Term { number, mut product, at } in terms {
        if divides {
            product.below.multiply(r, 1);
        }
        let mut parts = vec![(1, Some(Factor::Entry(rho)), product.last)];
        // The adjoint, like that inverse, negates r.
        let sign = if divides != r.conjugate { -1 } else { 1 };
        parts.extend(times_vector(product.last, r).into_iter().map(|(s, f, l)| (s * sign, f, l)));
        // These terms are larger than those that the budget is reckoned in.
        let size = product.factors.0.len() + product.below.0.len() + 2;
        budget.spend(parts.len(), 2 * size + product.scalars.0.len(), at)?;
        for (sign, factor, last) in parts.into_iter().filter(|&(sign, ..)| sign != 0) {
            let mut product = Product { last, ..product.clone() };
            if let Some(factor) = factor {
                product.factors.multiply(factor, 1);
            }
            sum.add(Term { number: if sign < 0 { -number } else { number }, product, at })?;
        }
    }
    Ok(sum.into_terms())
}

/// The terms of `last` times (0, r). Each has a sign, which can be 0, and perhaps a dot product.
fn times_vector(last: Last, r: Entry) -> Vec<(i8, Option<Factor>, Last)> {
    let dot = |a| Some(Factor::dot(a, r));
    let wedge = |sign: i8, factor, pair| {
        let (parity, wedge) = Last::Wedge(pair).sorted();
        (sign * parity, factor, wedge)
    };
    match last {
        Last::One => vec![(1, None, Last::Vector(r))],
        Last::Vector(a) => vec![(-1, dot(a), Last::One), wedge(-1, None, [a, r])],
        // (a ∧ b) ∧ r = (a · r) b − (b · r) a
        Last::Wedge([a, b]) => {
            let (parity, three) = Last::Triple([a, b, r]).sorted();
            let triple = (-parity, None, three);
            vec![triple, (1, dot(b), Last::Vector(a)), (-1, dot(a), Last::Vector(b))]
        }
        // r in the basis dual to a, b and c, so that two triple products never meet.
        Last::Triple([a, b, c]) => {
            vec![wedge(1, dot(a), [b, c]), wedge(1, dot(b), [c, a]), wedge(1, dot(c), [a, b])]
        }
        Last::Outer(_) => unreachable!("Pauli form has no tensors"),
    }
}
