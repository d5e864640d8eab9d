//! Products of Pauli matrices, by (1d) and (1e), with no wedge left inside another.

use alloc::vec;
use alloc::vec::Vec;

use super::{Cost, Entry, Factor, Flat, Last, Product, Row, Symbol};
use crate::symbolic::error::Result;
use crate::symbolic::expr::Letter;
use crate::symbolic::polynomial::Polynomial;
use crate::symbolic::sum::{Budget, Sum, Term};

pub(super) fn rows(Flat { head, right, at }: &Flat, cost: &mut Cost) -> Result<Vec<Row>> {
    let terms = expand(right, &mut cost.budget)?;
    cost.count(terms.len(), *at)?;
    let (r, rho) = terms.into_iter().partition(|term| term.product.last.is_vector());
    let row = |symbol, terms| Row { head: Entry::new(symbol, *head), terms };
    Ok(vec![row(Symbol::Rho, rho), row(Symbol::R, r)])
}

/// Adds the trace, which is twice the scalar part, to `sum`.
pub(super) fn trace(operand: &Polynomial, sum: &mut Sum<Product>, cost: &mut Cost) -> Result<()> {
    let terms = expand(operand, &mut cost.budget)?;
    for term in terms.into_iter().filter(|term| !term.product.last.is_vector()) {
        cost.count(1, term.at)?;
        sum.add(Term { number: term.number + term.number, ..term })?;
    }
    Ok(())
}

fn expand(polynomial: &Polynomial, budget: &mut Budget) -> Result<Vec<Term<Product>>> {
    let mut sum = Sum::new();
    for Term { number, product, at } in polynomial {
        let start = Product { scalars: product.scalars.clone(), ..Product::default() };
        let mut terms = vec![Term { number: *number, product: start, at: *at }];
        for &letter in &product.word {
            terms = multiply(terms, letter, budget)?;
        }
        terms.into_iter().try_for_each(|term| sum.add(term))?;
    }
    Ok(sum.into_terms())
}

/// Multiplies on the right by one matrix.
fn multiply(
    terms: Vec<Term<Product>>,
    letter: Letter,
    budget: &mut Budget,
) -> Result<Vec<Term<Product>>> {
    let uninverted = Letter { inverse: false, ..letter };
    let [rho, r] = [Symbol::Rho, Symbol::R].map(|symbol| Entry::new(symbol, uninverted));
    let mut sum = Sum::new();
    for Term { number, mut product, at } in terms {
        if letter.inverse {
            product.below.multiply(r, 1);
        }
        let mut parts = vec![(1, Some(Factor::Entry(rho)), product.last)];
        // The adjoint, like the inverse, negates r.
        let sign = if letter.inverse != r.conjugate { -1 } else { 1 };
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
        let (parity, pair) = sorted(pair);
        (sign * parity, factor, Last::Wedge(pair))
    };
    match last {
        Last::One => vec![(1, None, Last::Vector(r))],
        Last::Vector(a) => vec![(-1, dot(a), Last::One), wedge(-1, None, [a, r])],
        // (a ∧ b) ∧ r = (a · r) b − (b · r) a
        Last::Wedge([a, b]) => {
            let (parity, three) = sorted([a, b, r]);
            let triple = (-parity, None, Last::Triple(three));
            vec![triple, (1, dot(b), Last::Vector(a)), (-1, dot(a), Last::Vector(b))]
        }
        // r in the basis dual to a, b and c, so that two triple products never meet.
        Last::Triple([a, b, c]) => {
            vec![wedge(1, dot(a), [b, c]), wedge(1, dot(b), [c, a]), wedge(1, dot(c), [a, b])]
        }
        Last::Outer(_) => unreachable!("Pauli form has no tensors"),
    }
}

/// The vectors in order, and the sign of that permutation, which is 0 if two are the same.
fn sorted<const N: usize>(mut vectors: [Entry; N]) -> (i8, [Entry; N]) {
    let pairs = (0..N).flat_map(|j| (0..j).map(move |i| (i, j)));
    let sign = pairs.map(|(i, j)| vectors[j].cmp(&vectors[i]) as i8).product();
    vectors.sort_unstable();
    (sign, vectors)
}
