//! Odd products in P1 and P2.
//!
//! The rows and columns of a matrix lie on two sides, of labels and of components. An unknown leads
//! from one side to the other, and a coefficient stays where it is. So each gap between the factors
//! of a product has a side, and indices to sum over. The two unknowns that border a stretch of
//! components make a dot product, and the one that is left over is the term's vector.

use alloc::vec::Vec;

use super::{Entry, Factor, Index, Last, Product, Range, Role, Row, Symbol};
use crate::symbolic::error::{Result, refuse};
use crate::symbolic::read::{Equation, Letter, Monomial, System};
use crate::symbolic::sum::{Budget, Sum, Term, check_terms};
use crate::symbolic::{Form, Reduction};

/// The indices of a row or a column, other than a vector's component.
#[derive(Clone, Copy)]
struct Gap {
    block: Option<Index>,
    /// Only the side of labels has one.
    label: Option<Index>,
}

/// The gaps round the factors of a product, and its indices of each role and range.
struct Chain {
    gaps: Vec<Gap>,
    /// By role, then by range.
    counts: [[u16; 2]; 2],
}

impl Chain {
    /// The chain for the vectors r̃ of `word` if `tilde`, and otherwise for its vectors r.
    fn new(system: &System, word: &[Letter], tilde: bool) -> Self {
        let form = system.form;
        let mut counts = [[0; 2]; 2];
        let mut index = |free: bool, range: Range| {
            let role = if free { Role::Free } else { Role::Summed };
            let count = &mut counts[role as usize][range as usize];
            *count += 1;
            Index { role, range, number: *count - 1 }
        };
        let keeps_label = |l: &Letter| !system.is_unknown(l.id) && !form.mixes_labels();
        let kept_to_end = word.len() - word.iter().rev().take_while(|l| keeps_label(l)).count();

        let mut on_labels = form.is_p1() != tilde;
        let mut gaps: Vec<Gap> = Vec::with_capacity(word.len() + 1);
        for i in 0..=word.len() {
            let before = word[..i].last();
            on_labels ^= before.is_some_and(|letter| system.is_unknown(letter.id));
            let block = (on_labels || form.is_p1()).then(|| index(i % word.len() == 0, Range::N));
            let label = if before.is_some_and(keeps_label) {
                gaps[i - 1].label
            } else {
                on_labels.then(|| index(i == 0 || i >= kept_to_end, Range::L))
            };
            gaps.push(Gap { block, label });
        }
        Self { gaps, counts }
    }

    /// How many ways there are to give values to the indices of one role.
    fn size(&self, role: Role, [n, l, _]: [usize; 3]) -> usize {
        let [blocks, labels] = self.counts[role as usize].map(u32::from);
        n.saturating_pow(blocks).saturating_mul(l.saturating_pow(labels))
    }

    /// Gives the indices of one role the values of the `way`th of those ways.
    fn fix(&self, gaps: &mut [Gap], role: Role, way: usize, shape: [usize; 3]) {
        let counts = self.counts[role as usize];
        let indices = gaps.iter_mut().flat_map(|gap| [&mut gap.block, &mut gap.label]).flatten();
        for index in indices.filter(|index| index.role == role) {
            let size = shape[index.range as usize];
            let later = size.pow((counts[index.range as usize] - 1 - index.number).into());
            let labels = if index.range == Range::N { shape[1].pow(counts[1].into()) } else { 1 };
            index.number = (way / later / labels % size) as u16;
            index.role = Role::Fixed;
        }
    }
}

pub(super) fn rows(system: &System, equations: &[Equation]) -> Result<Vec<Row>> {
    let form = system.form;
    let halves: &[bool] = if form.reduction().is_some() { &[false] } else { &[false, true] };
    let halves = || equations.iter().flat_map(|e| halves.iter().map(move |&tilde| (e, tilde)));
    let size = |chain: &Chain, role| form.shape().map_or(1, |shape| chain.size(role, shape));

    let (mut budget, mut total) = (Budget::new(), 0_usize);
    for (Equation { head, right, at }, tilde) in halves() {
        let rows = size(&Chain::new(system, &[*head], tilde), Role::Free);
        let zero = right.is_empty().then_some((rows, 0, *at));
        let terms = right.iter().map(|Term { product: Monomial { word, scalars }, at, .. }| {
            let sums = size(&Chain::new(system, word, tilde), Role::Summed);
            (rows.saturating_mul(sums), word.len() + scalars.0.len(), *at)
        });
        for (count, factors, at) in terms.chain(zero) {
            total = total.saturating_add(count);
            check_terms(total, at)?;
            budget.spend(count, factors, at)?;
        }
        if form.shape().is_some_and(|[n, l, _]| n.max(l) > u16::MAX.into()) {
            return refuse(*at, "N and L must be under 65,536 for the sums to be written out");
        }
    }

    let mut rows = Vec::new();
    for (Equation { head, right, .. }, tilde) in halves() {
        // The gaps of one row of the result, and of one term of its sums.
        let gaps = |chain: &Chain, row, way| {
            let mut gaps = chain.gaps.clone();
            if let Some(shape) = form.shape() {
                chain.fix(&mut gaps, Role::Free, row, shape);
                chain.fix(&mut gaps, Role::Summed, way, shape);
            }
            gaps
        };
        let alone = Chain::new(system, &[*head], tilde);
        for row in 0..size(&alone, Role::Free) {
            let mut sum = Sum::new();
            for term in right {
                let chain = Chain::new(system, &term.product.word, tilde);
                for way in 0..size(&chain, Role::Summed) {
                    sum.add(expand(system, term, &gaps(&chain, row, way)))?;
                }
            }
            let ends = gaps(&alone, row, 0);
            rows.push(Row { head: vector(form, *head, ends[0], ends[1]), terms: sum.into_terms() });
        }
    }
    Ok(rows)
}

fn expand(system: &System, term: &Term<Monomial>, gaps: &[Gap]) -> Term<Product> {
    let form = system.form;
    let mut number = term.number;
    let mut product = Product { scalars: term.product.scalars.clone(), ..Product::default() };
    // The vector that waits for the far end of its stretch of components.
    let mut open = None;
    for (&letter, gap) in term.product.word.iter().zip(gaps.windows(2)) {
        let (left, right) = (gap[0], gap[1]);
        if !system.is_unknown(letter.id) {
            product.factors.multiply(Factor::Entry(coefficient(form, letter, left, right)), 1);
            continue;
        }
        // The vectors of an inverse are dual to those of the transpose.
        let (from, to) = if letter.inverse { (right, left) } else { (left, right) };
        let mut entry = vector(form, letter, from, to);
        if let Some(reduction) = form.reduction().filter(|_| entry.tilde) {
            entry = vector(form, letter, to, from);
            number = if reduction == Reduction::Antisymmetric { -number } else { number };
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
    product.last = open.map_or(product.last, Last::Vector);
    Term { number, product, at: term.at }
}

/// The vector of an unknown at this row and column: (3b), (3c), (4b) and (4c).
fn vector(form: Form, letter: Letter, row: Gap, column: Gap) -> Entry {
    let label = row.label.or(column.label);
    let indices = if form.is_p1() {
        [row.block, column.block, label, None]
    } else {
        [row.block.or(column.block), label, None, None]
    };
    Entry { symbol: Symbol::R, letter, tilde: row.label.is_some() != form.is_p1(), indices }
}

/// The entry of a coefficient at this row and column: (3k), (3l), (4k) and (4l).
fn coefficient(form: Form, letter: Letter, row: Gap, column: Gap) -> Entry {
    if row.block.is_none() {
        return Entry::new(Symbol::Alpha, letter);
    }
    let indices = |a: Gap, b: Gap| match form.mixes_labels() {
        true => [a.block, b.block, a.label, b.label],
        false => [a.block, b.block, None, None],
    };
    let (plain, transposed) = (indices(row, column), indices(column, row));
    let indices = if form.reduction().is_some() { plain.min(transposed) } else { plain };
    Entry { symbol: Symbol::A, letter, tilde: row.label.is_some() != form.is_p1(), indices }
}
