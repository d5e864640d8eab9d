//! The exact coefficients of an integral, and the proof that it is one.
//!
//! The search says which monomials an integral has. Their coefficients are polynomials in the
//! scalars, so with a bound on the degree of those they solve a linear system of plain numbers.

use alloc::collections::{BTreeMap, BTreeSet};
use alloc::vec;
use alloc::vec::Vec;

use num_traits::Zero;

use super::flow::Flow;
use super::monomial::Monomial;
use crate::Fp;
use crate::symbolic::expand::Operation;
use crate::symbolic::linear::{Sparse, null_space};
use crate::symbolic::numbers::{
    Exact, Modular, common_scalars, content, residue, small_fraction, times,
};
use crate::symbolic::polynomial::Atom;
use crate::symbolic::sum::{Number, Powers};

/// The most entries in the linear system for the coefficients of one integral.
const MAX_ENTRIES: usize = 3_000_000;
/// The highest degree of a coefficient in the scalars that no scaling removes.
const MAX_DEGREE: usize = 100;

#[derive(Clone, Debug)]
pub struct ExactTerm {
    pub number: Exact,
    pub scalars: Powers<Atom>,
    pub monomial: Monomial,
}

/// A sum whose derivative is exactly zero. Only [`prove`] makes one.
#[derive(Clone, Debug)]
pub struct Proved {
    operation: Operation,
    terms: Vec<ExactTerm>,
}

impl Proved {
    pub fn operation(&self) -> Operation {
        self.operation
    }

    /// Their numbers are whole and coprime, and their scalars have no common factor.
    pub fn terms(&self) -> &[ExactTerm] {
        &self.terms
    }

    pub fn degree(&self) -> usize {
        self.terms.iter().map(|term| term.monomial.degree()).max().unwrap_or(0)
    }
}

/// An entry of a matrix.
struct Entry {
    row: usize,
    column: usize,
    number: Exact,
    scalars: Powers<Atom>,
}

/// The integral that is a sum of these monomials, if there is one and it is not too large.
pub fn prove(flow: &Flow, operation: Operation, monomials: &[Monomial]) -> Option<Proved> {
    let (system, solution) = solve(&derivatives(flow, operation, monomials), monomials.len())?;
    let width = solution.last()?.0 + 1;
    let (scalars, _) = balance(&system, width);
    let check = |numbers: Sparse<Exact>| {
        let terms = numbers.into_iter().map(|(column, number)| ExactTerm {
            number,
            scalars: scalars[column].clone(),
            monomial: monomials[column % monomials.len()].clone(),
        });
        let terms = without_common_factor(terms.collect())?;
        is_conserved(flow, operation, &terms).then_some(Proved { operation, terms })
    };
    let small = solution.iter().map(|&(column, x)| Some((column, small_fraction(x)?)));
    // A residue cannot tell a long fraction, but exact elimination can.
    small.collect::<Option<_>>().and_then(check).or_else(|| {
        let all = null_space(numbered(&system, |number| number), width).ok()?;
        check(all.into_iter().find(|vector| vector.len() == solution.len())?)
    })
}

/// Finds polynomial coefficients of the least degree, modulo the prime. It gives the entries of
/// [`with_products`] in the columns that the solution uses, and the solution.
fn solve(entries: &[Entry], width: usize) -> Option<(Vec<Entry>, Sparse<Modular>)> {
    let essential = essential_scalars(entries, width)?;
    // The products of the essential scalars so far, and those of the highest degree.
    let (mut products, mut highest) = (Vec::new(), BTreeSet::from([Powers::default()]));
    for _ in 0..=MAX_DEGREE {
        products.extend(highest.iter().cloned());
        if highest.is_empty() || entries.len() * products.len() > MAX_ENTRIES {
            break;
        }
        let mut system = with_products(entries, width, &products, &essential);
        let solutions = null_space(numbered(&system, residue), width * products.len()).ok()?;
        if let Some(solution) = solutions.into_iter().next() {
            system.retain(|entry| solution.binary_search_by_key(&entry.column, |x| x.0).is_ok());
            return Some((system, solution));
        }
        let higher = |product| {
            essential.iter().map(move |&atom| times(product, &Powers(vec![(atom, 1)]), 1))
        };
        highest = highest.iter().flat_map(higher).collect();
    }
    None
}

/// The proof: it differentiates the sum in exact arithmetic, and finds that every term cancels.
/// A number that overflows is marked, and is then not zero.
fn is_conserved(flow: &Flow, operation: Operation, terms: &[ExactTerm]) -> bool {
    let mut derivative = BTreeMap::new();
    for ExactTerm { number, scalars, monomial } in terms {
        flow.differentiate(operation, monomial, |rate, multiple, term| {
            let rate = &flow.rates[rate];
            let key = (term.clone(), times(scalars, &rate.constants, 1), &rate.varying);
            let total = derivative.entry(key).or_insert(Exact::zero());
            *total += number * rate.number * Number::from(i128::from(multiple));
        });
    }
    derivative.values().all(Exact::is_zero)
}

/// The matrix whose columns are the derivatives of the monomials.
fn derivatives(flow: &Flow, operation: Operation, monomials: &[Monomial]) -> Vec<Entry> {
    let mut sums = BTreeMap::new();
    for (column, monomial) in monomials.iter().enumerate() {
        flow.differentiate(operation, monomial, |rate, multiple, term| {
            let rate = &flow.rates[rate];
            let key = ((term.degree(), term.clone(), &rate.varying), column, &rate.constants);
            let total = sums.entry(key).or_insert(Exact::zero());
            *total += rate.number * Number::from(i128::from(multiple));
        });
    }
    let (mut entries, mut row, mut last) = (Vec::new(), 0, None);
    for ((term, column, scalars), number) in sums.into_iter().filter(|(_, x)| !x.is_zero()) {
        row += usize::from(last.as_ref().is_some_and(|last| *last != term));
        last = Some(term);
        entries.push(Entry { row, column, number, scalars: scalars.clone() });
    }
    entries
}

/// Scalars for each column and each row, such that along a spanning tree of the entries those of a
/// column times those of an entry are those of its row.
fn balance(entries: &[Entry], width: usize) -> (Vec<Powers<Atom>>, Vec<Powers<Atom>>) {
    let height = entries.iter().map(|entry| entry.row + 1).max().unwrap_or(0);
    let mut neighbours = vec![Vec::new(); width + height];
    for Entry { row, column, scalars, .. } in entries {
        neighbours[*column].push((width + row, scalars, 1));
        neighbours[width + row].push((*column, scalars, -1));
    }
    let mut found = vec![None; width + height];
    let mut waiting = Vec::from_iter(entries.first().map(|e| (e.column, Powers::default())));
    while let Some((place, own)) = waiting.pop() {
        if found[place].is_none() {
            let others = neighbours[place].iter().filter(|&&(other, ..)| found[other].is_none());
            waiting.extend(others.map(|&(other, scalars, n)| (other, times(&own, scalars, n))));
            found[place] = Some(own);
        }
    }
    let mut columns: Vec<_> = found.into_iter().map(Option::unwrap_or_default).collect();
    let rows = columns.split_off(width);
    (columns, rows)
}

/// The scalars that no scaling removes. The others can be set to 1, since their powers follow.
fn essential_scalars(entries: &[Entry], width: usize) -> Option<Vec<Atom>> {
    let (columns, rows) = balance(entries, width);
    let excess = |e: &Entry| times(&times(&columns[e.column], &e.scalars, 1), &rows[e.row], -1);
    let excesses: BTreeSet<_> = entries.iter().map(excess).collect();
    let atoms = excesses.iter().flat_map(|excess| &excess.0).map(|&(atom, _)| atom);
    let mut atoms = Vec::from_iter(atoms.collect::<BTreeSet<_>>());
    let mut powers = Vec::new();
    for (row, excess) in excesses.iter().enumerate() {
        for &(atom, power) in &excess.0 {
            powers.push((row, atoms.binary_search(&atom).ok()? as u32, Fp::new(power.into())));
        }
    }
    for relation in null_space(powers, atoms.len()).ok()?.iter().rev() {
        atoms.remove(relation.last()?.0);
    }
    Some(atoms)
}

/// The matrix with a copy of each column for each of the `products`, and a row for each product of
/// the `essential` scalars that arises in each row.
fn with_products(
    entries: &[Entry],
    width: usize,
    products: &[Powers<Atom>],
    essential: &[Atom],
) -> Vec<Entry> {
    let (mut system, mut start) = (Vec::new(), 0);
    for row in entries.chunk_by(|a, b| a.row == b.row) {
        let mut rows = BTreeMap::new();
        for (entry, (copy, product)) in
            row.iter().flat_map(|entry| products.iter().enumerate().map(move |p| (entry, p)))
        {
            let mut key = times(&entry.scalars, product, 1);
            key.0.retain(|(atom, _)| essential.contains(atom));
            let next = start + rows.len();
            let (row, column) = (*rows.entry(key).or_insert(next), copy * width + entry.column);
            system.push(Entry {
                row,
                column,
                number: entry.number,
                scalars: entry.scalars.clone(),
            });
        }
        start += rows.len();
    }
    system
}

fn numbered<F>(system: &[Entry], value: fn(Exact) -> F) -> Vec<(usize, u32, F)> {
    system.iter().map(|entry| (entry.row, entry.column as u32, value(entry.number))).collect()
}

fn without_common_factor(mut terms: Vec<ExactTerm>) -> Option<Vec<ExactTerm>> {
    let divisor = content(terms.iter().flat_map(|term| [term.number.re, term.number.im]))?;
    let common = common_scalars(terms.iter().map(|term| &term.scalars));
    for term in &mut terms {
        term.number /= divisor;
        term.scalars = times(&term.scalars, &common, -1);
    }
    terms
        .iter()
        .all(|term| !(term.number.re.is_marked() || term.number.im.is_marked()))
        .then_some(terms)
}
