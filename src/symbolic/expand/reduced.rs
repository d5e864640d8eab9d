//! Vector equations in only the vectors that the relations leave.

use alloc::vec;
use alloc::vec::Vec;

use num_traits::{One, Zero};

use super::{Entry, Expansion, Factor, Index, Product, Range, Role, Row};
use crate::symbolic::error::Result;
use crate::symbolic::expr::Flip;
use crate::symbolic::layout::Symbol;
use crate::symbolic::relations::{Combination, Item};
use crate::symbolic::sum::{Budget, Number, Sum, Term};
use crate::symbolic::system::System;
use crate::symbolic::ties::{IMAGINARY, REAL, Ties};

type Terms = Vec<Term<Product>>;

impl Expansion {
    /// The equations of the vectors that are left, if there are relations.
    pub fn reduced(&self, system: &System) -> Result<Option<Self>> {
        if system.relations.stated.is_empty() {
            return Ok(None);
        }
        let (mut reduced, substitution) = (self.clone(), Substitution::new(system));
        reduced.rows.retain(|row| substitution.entry(row.head) == [(Number::one(), row.head)]);
        reduced.substituted(system).map(Some)
    }

    /// The same rows, in terms of the vectors that are left.
    pub fn substituted(mut self, system: &System) -> Result<Self> {
        let mut substitution = Substitution::new(system);
        let of_traces = self.traces.iter_mut().map(|trace| &mut trace.terms);
        for terms in self.rows.iter_mut().map(|row| &mut row.terms).chain(of_traces) {
            *terms = substitution.terms(terms)?;
        }
        Ok(self)
    }

    /// One row, for a sum of the vectors that have rows here.
    pub fn combined(mut self, system: &System, sum: &Combination) -> Result<Self> {
        let mut terms = Vec::new();
        for &(factor, own) in sum {
            let rows = self.rows.iter().filter(|row| item(row.head) == Some(own));
            let scaled = |term: &Term<_>| Term { number: factor * term.number, ..term.clone() };
            terms.extend(rows.flat_map(|row| &row.terms).map(scaled));
        }
        self.rows = vec![Row { head: self.rows[0].head, terms }];
        self.substituted(system)
    }
}

/// What an entry is, if its indices all have values.
fn item(entry: Entry) -> Option<Item> {
    let is_fixed = !entry.letter.inverse && entry.indices().all(|index| index.role == Role::Fixed);
    let indices = entry.indices.map(|index| index.map_or(0, |index| index.number.into()));
    is_fixed.then_some(Item { id: entry.letter.id, array: entry.kind(), indices })
}

struct Substitution<'a> {
    system: &'a System,
    ties: Ties<'a>,
    budget: Budget,
}

impl<'a> Substitution<'a> {
    fn new(system: &'a System) -> Self {
        Self { system, ties: Ties::new(system), budget: Budget::new() }
    }

    /// An entry as a sum of those that are left, and of their conjugates.
    fn entry(&self, entry: Entry) -> Vec<(Number, Entry)> {
        let Some(item) = item(entry) else { return self.mirrored(entry).into_iter().collect() };
        if self.ties.freedom(item).contains(&true) {
            return vec![(Number::one(), entry)];
        }
        let mut sum = Vec::new();
        for (source, mut factors) in self.ties.sources(item) {
            // Any factor will do for a part that is zero, and this one needs no conjugate.
            for part in
                [REAL, IMAGINARY].into_iter().filter(|&p| self.ties.of(source, p).is_empty())
            {
                factors[part] = factors[1 - part];
            }
            let (own, [real, imaginary]) = (self.entry_of(source, entry), factors);
            let conjugate = Entry { conjugate: !own.conjugate, ..own };
            let half = Number::new(1, 2);
            sum.extend([((real + imaginary) * half, own), ((real - imaginary) * half, conjugate)]);
        }
        sum.retain(|(number, _)| !number.is_zero());
        sum
    }

    /// The entry of an item, with the derivative and any conjugate of `like`.
    fn entry_of(&self, Item { id, array, indices: numbers }: Item, mut like: Entry) -> Entry {
        let axes = self.system.form.axes(array).as_bytes();
        let axes = &axes[..axes.len() - usize::from(array.symbol == Symbol::R)];
        let indices = core::array::from_fn(|i| {
            let range = if *axes.get(i)? == b'L' { Range::L } else { Range::N };
            Some(Index { role: Role::Fixed, range, number: numbers[i] as u16 })
        });
        like.letter.id = id;
        Entry { symbol: array.symbol, tilde: array.tilde, indices, ..like }
    }

    /// An entry in a sum, or of an inverse, which only its matrix's symmetry can change.
    fn mirrored(&self, entry: Entry) -> Option<(Number, Entry)> {
        let unchanged = Some((Number::one(), entry));
        let Some((flip, sign)) = self.system.relations.symmetries(entry.letter.id).next() else {
            return unchanged;
        };
        let (array, indices, turn) = self.system.form.mirror(entry.kind(), entry.indices);
        let (is_adjoint, sign) = (flip == Flip::Adjoint, i128::from(sign * turn));
        let conjugate = entry.conjugate != is_adjoint;
        let mirror = Entry { tilde: array.tilde, indices, conjugate, ..entry };
        match mirror.cmp(&entry) {
            // A conjugate in a sum would save no vector.
            _ if is_adjoint && array == entry.kind() => unchanged,
            core::cmp::Ordering::Less => Some((sign.into(), mirror)),
            core::cmp::Ordering::Equal if sign < 0 => None,
            _ => unchanged,
        }
    }

    fn terms(&mut self, terms: &Terms) -> Result<Terms> {
        let mut sum = Sum::new();
        for term in terms {
            self.term(term)?.into_iter().try_for_each(|term| sum.add(term))?;
        }
        Ok(sum.into_terms())
    }

    fn term(&mut self, Term { number, product, at }: &Term<Product>) -> Result<Terms> {
        let mut start = Product { scalars: product.scalars.clone(), ..Product::default() };
        for &(entry, power) in &product.below.0 {
            start.below.multiply(self.mirrored(entry).map_or(entry, |(_, own)| own), power);
        }
        let mut terms = vec![Term { number: *number, product: start, at: *at }];
        let factors =
            product.factors.0.iter().flat_map(|(factor, n)| (0..*n).map(move |_| *factor));
        for mut factor in factors {
            terms = self.times(&terms, factor.clone().entries(), |product, entries| {
                factor.entries_mut().copy_from_slice(entries);
                let own = if let Factor::Dot([a, b]) = factor { Factor::dot(a, b) } else { factor };
                product.factors.multiply(own, 1);
                1
            })?;
        }
        let mut last = product.last;
        self.times(&terms, product.last.entries(), |product, entries| {
            last.entries_mut().copy_from_slice(entries);
            let sign;
            (sign, product.last) = last.sorted();
            sign
        })
    }

    /// Multiplies by something that is linear in each of its `entries`. `put` adds it to a product
    /// with other entries in their place, and returns a sign.
    fn times(
        &mut self,
        terms: &Terms,
        entries: &[Entry],
        mut put: impl FnMut(&mut Product, &[Entry]) -> i8,
    ) -> Result<Terms> {
        let mut choices = vec![(Number::one(), Vec::new())];
        for &entry in entries {
            let own = self.entry(entry);
            let extended = |(number, chosen): &(Number, Vec<_>)| {
                own.iter()
                    .map(|&(own, entry)| (number * own, [chosen, &[entry][..]].concat()))
                    .collect::<Vec<_>>()
            };
            choices = choices.iter().flat_map(extended).collect();
        }
        let mut sum = Sum::new();
        for term in terms {
            // A term that stays one term has been paid for.
            self.budget.spend(
                choices.len().saturating_sub(1),
                term.product.factors.0.len(),
                term.at,
            )?;
            for (number, entries) in &choices {
                let mut product = term.product.clone();
                let sign = Number::from(i128::from(put(&mut product, entries)));
                sum.add(Term { number: term.number * number * sign, product, at: term.at })?;
            }
        }
        Ok(sum.into_terms())
    }
}
