//! The exact coefficients of an integral or a symmetry, and the proof that it is one.
//!
//! The search says which monomials it has. Their coefficients are polynomials in the
//! scalars, so with a bound on the degree of those they solve a linear system of plain numbers.

use alloc::collections::{BTreeMap, BTreeSet};
use alloc::vec;
use alloc::vec::Vec;
use core::cell::OnceCell;

use num_traits::Zero;

use super::candidates::Candidate;
use super::flow::Flow;
use super::monomial::{Monomial, Target};
use crate::Fp;
use crate::symbolic::expand::Operation;
use crate::symbolic::linear::{Sparse, null_space};
use crate::symbolic::numbers::{
    Exact, Modular, common_scalars, content, residue, small_fraction, times, value_of,
};
use crate::symbolic::polynomial::Atom;
use crate::symbolic::sum::Powers;

/// The most entries in the linear system for the coefficients of one integral.
const MAX_ENTRIES: usize = 3_000_000;
/// The highest degree of a coefficient in the scalars that no scaling removes.
const MAX_DEGREE: usize = 100;

#[derive(Clone, Debug, PartialEq)]
pub struct ExactTerm {
    pub number: Exact,
    pub scalars: Powers<Atom>,
    pub monomial: Monomial,
}

/// A sum whose condition is exactly zero. Only this module makes one.
#[derive(Clone, Debug)]
pub struct Proved {
    operation: Operation,
    terms: Vec<ExactTerm>,
}

impl Proved {
    /// The equations' own flow, as a symmetry.
    pub fn own_flow(flow: &Flow) -> Self {
        let mut terms = Vec::new();
        for (own, unknown) in flow.unknowns.iter().zip(0..) {
            for rate in &flow.rates[flow.rates_of[own.letters[0] as usize].clone()] {
                let target = Some(Target { unknown, is_half: false, mirror: 0 });
                let mut monomial = Monomial {
                    traces: rate.traces.clone(),
                    target,
                    ..Monomial::of(rate.word.clone())
                };
                let (sign, _) = flow
                    .coefficient(&[], flow.alphabet.normalize(Operation::Matrix, &mut monomial));
                terms.push(ExactTerm {
                    number: sign * rate.number,
                    scalars: rate.constants.clone(),
                    monomial,
                });
            }
        }
        Self { operation: Operation::Matrix, terms }
    }

    /// A sum of multiples of solutions of one kind, unless its numbers are too long.
    pub fn combined(parts: &[(Exact, Powers<Atom>, &Self)]) -> Option<Self> {
        let terms = parts.iter().flat_map(|(number, scalars, part)| {
            part.terms.iter().map(move |term| ExactTerm {
                number: number * term.number,
                scalars: times(scalars, &term.scalars, 1),
                monomial: term.monomial.clone(),
            })
        });
        let terms = without_common_factor(collected(terms))?;
        Some(Self { operation: parts.first()?.2.operation, terms })
    }

    /// With the scalars at the values that a seed gives them.
    pub fn sampled(&self, seed: u64) -> Candidate {
        let value = |term: &ExactTerm| residue(term.number) * value_of(&term.scalars, seed);
        let terms = self.terms.iter().map(|term| (term.monomial.clone(), value(term))).collect();
        Candidate { operation: self.operation, terms }
    }

    pub fn operation(&self) -> Operation {
        self.operation
    }

    /// Their numbers are whole and coprime, and their scalars have no common factor, but for the
    /// equations' own flow.
    pub fn terms(&self) -> &[ExactTerm] {
        &self.terms
    }

    pub fn degree(&self) -> usize {
        self.terms.iter().map(|term| term.monomial.degree()).max().unwrap_or(0)
    }
}

/// A candidate, which is proved when that is first needed.
pub struct Solution {
    pub candidate: Candidate,
    proof: OnceCell<Option<Proved>>,
}

impl Solution {
    pub fn new(candidate: Candidate) -> Self {
        Self { candidate, proof: OnceCell::new() }
    }

    pub fn proved(proof: Proved, seed: u64) -> Self {
        Self { candidate: proof.sampled(seed), proof: Some(proof).into() }
    }

    pub fn proof(&self, flow: &Flow) -> Option<&Proved> {
        let candidate = &self.candidate;
        self.proof.get_or_init(|| prove(flow, candidate.operation, &candidate.monomials())).as_ref()
    }
}

/// Adds up like terms.
pub fn collected(terms: impl IntoIterator<Item = ExactTerm>) -> Vec<ExactTerm> {
    let mut totals = BTreeMap::new();
    for ExactTerm { number, scalars, monomial } in terms {
        *totals.entry((monomial, scalars)).or_insert(Exact::zero()) += number;
    }
    let terms = totals.into_iter().filter(|(_, number)| !number.is_zero());
    terms.map(|((monomial, scalars), number)| ExactTerm { number, scalars, monomial }).collect()
}

/// An entry of a matrix.
struct Entry {
    row: usize,
    column: usize,
    number: Exact,
    scalars: Powers<Atom>,
}

/// The solution that is a sum of these monomials, if there is one and it is not too large.
pub fn prove(flow: &Flow, operation: Operation, monomials: &[Monomial]) -> Option<Proved> {
    let (system, solution) = solve(&conditions(flow, operation, monomials), monomials.len())?;
    let width = solution.last()?.0 + 1;
    let (scalars, _) = balance(&system, width);
    let check = |numbers: Sparse<Exact>| {
        let terms = numbers.into_iter().map(|(column, number)| ExactTerm {
            number,
            scalars: scalars[column].clone(),
            monomial: monomials[column % monomials.len()].clone(),
        });
        let terms = without_common_factor(terms.collect())?;
        holds(flow, operation, &terms).then_some(Proved { operation, terms })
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

/// The proof: it works out the condition in exact arithmetic, and finds that every term cancels.
/// A number that overflows is marked, and is then not zero.
fn holds(flow: &Flow, operation: Operation, terms: &[ExactTerm]) -> bool {
    let (mut rows, mut totals) = (Rows::default(), BTreeMap::new());
    for ExactTerm { number, scalars, monomial } in terms {
        for (row, own, scalars_of_rates) in rows.column(flow, operation, monomial) {
            *totals.entry((row, times(scalars, &scalars_of_rates, 1))).or_insert(Exact::zero()) +=
                number * own;
        }
    }
    totals.values().all(Exact::is_zero)
}

/// A number for each different term of a condition, found by its fingerprint and then compared whole.
#[derive(Default)]
struct Rows<'a> {
    numbers: BTreeMap<u64, usize>,
    terms: Vec<(Monomial, &'a Powers<Atom>)>,
}

impl<'a> Rows<'a> {
    fn number(&mut self, term: &Monomial, varying: &'a Powers<Atom>) -> usize {
        let mut key = term.fingerprint(0);
        loop {
            let number = *self.numbers.entry(key).or_insert(self.terms.len());
            match self.terms.get(number) {
                None => self.terms.push((term.clone(), varying)),
                Some((own, scalars)) if own == term && *scalars == varying => {}
                Some(_) => {
                    key = key.wrapping_add(1);
                    continue;
                }
            }
            return number;
        }
    }

    /// The condition of one monomial: rows, each with a number and scalars. A row may come again.
    fn column(
        &mut self,
        flow: &'a Flow,
        operation: Operation,
        monomial: &Monomial,
    ) -> Vec<(usize, Exact, Powers<Atom>)> {
        // Whole numbers add up far faster than fractions.
        let mut sums = BTreeMap::<_, i64>::new();
        flow.condition(operation, monomial, &mut |rates, whole, term| {
            let (row, mut rates) =
                (self.number(term, &flow.rates[rates[0]].varying), rates.to_vec());
            rates.sort_unstable();
            *sums.entry((row, rates)).or_default() += whole;
        });
        let entry = |((row, rates), whole): ((usize, Vec<usize>), i64)| {
            let (number, scalars) = flow.coefficient(&rates, whole);
            (row, number, scalars)
        };
        sums.into_iter().filter(|&(_, whole)| whole != 0).map(entry).collect()
    }
}

/// The matrix whose columns are the conditions of the monomials.
fn conditions(flow: &Flow, operation: Operation, monomials: &[Monomial]) -> Vec<Entry> {
    let (mut rows, mut entries) = (Rows::default(), Vec::new());
    for (column, monomial) in monomials.iter().enumerate() {
        let own = rows.column(flow, operation, monomial).into_iter();
        entries.extend(own.map(|(row, number, scalars)| Entry { row, column, number, scalars }));
    }
    // This order keeps the elimination sparse.
    let mut order = Vec::from_iter(0..rows.terms.len());
    order.sort_unstable_by_key(|&row| (rows.terms[row].0.degree(), &rows.terms[row]));
    let mut places = vec![0; order.len()];
    order.iter().enumerate().for_each(|(place, &row)| places[row] = place);
    entries.iter_mut().for_each(|entry| entry.row = places[entry.row]);
    entries
        .sort_unstable_by(|a, b| (a.row, a.column, &a.scalars).cmp(&(b.row, b.column, &b.scalars)));
    entries.dedup_by(|next, kept| {
        let is_alike =
            (next.row, next.column, &next.scalars) == (kept.row, kept.column, &kept.scalars);
        kept.number += if is_alike { next.number } else { Exact::zero() };
        is_alike
    });
    entries.retain(|entry| !entry.number.is_zero());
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
