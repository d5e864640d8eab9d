//! Sets equations as the paper would: terms that share a vector or a divisor are bracketed.

use alloc::collections::{BTreeMap, BTreeSet};
use alloc::string::ToString;
use alloc::vec::Vec;
use alloc::{format, vec};

use super::notation::{Glyphs, Notation, glyphs, name, words};
use super::page::{Join, Page};
use crate::symbolic::Form;
use crate::symbolic::expand::{Entry, Factor, Index, Last, Product, Range, Role, Row, Symbol};
use crate::symbolic::read::System;
use crate::symbolic::sum::{Number, Powers, Term};

type Terms<'a> = Vec<&'a Term<Product>>;

pub(super) fn set(system: &System, rows: &[Row], page: &mut dyn Page) {
    let mut layout = Layout { notation: Notation::new(system, rows), page };
    layout.names();
    layout.page.gap();
    rows.iter().for_each(|row| layout.row(row));
    layout.definitions(rows);
}

struct Layout<'a> {
    notation: Notation<'a>,
    page: &'a mut dyn Page,
}

/// Where a term stands in its sum.
#[derive(Clone, Copy)]
struct Place {
    join: Join,
    first: bool,
    /// Whether a minus has been taken outside the sum.
    negated: bool,
}

impl Place {
    fn next(self, join: Join) -> Self {
        Self { join, first: false, ..self }
    }
}

fn is_negative(term: &Term<Product>) -> bool {
    term.number < Number::default()
}

/// Parts terms by `key`, in the order in which each key first comes. With no key a term is alone.
fn groups<'a, K: Ord>(terms: Terms<'a>, key: impl Fn(&'a Product) -> Option<K>) -> Vec<Terms<'a>> {
    let (mut groups, mut places) = (Vec::<Terms>::new(), BTreeMap::new());
    for term in terms {
        let new = groups.len();
        match key(&term.product).map_or(new, |key| *places.entry(key).or_insert(new)) {
            place if place == new => groups.push(vec![term]),
            place => groups[place].push(term),
        }
    }
    groups
}

fn dot() -> Glyphs {
    glyphs(" · ", r" \cdot ")
}

fn bracketed(inside: Glyphs) -> Glyphs {
    Glyphs::from("(") + inside + ")"
}

impl Layout<'_> {
    fn names(&mut self) {
        let system = self.notation.system;
        let names = &system.names;
        let scalar = |id| match &names[id] {
            "t" => name("t") + words(" (time)"),
            other => name(other),
        };
        let imaginary = names.uses_imaginary.then(|| glyphs("i (√−1)", r"i\ (\sqrt{-1})"));
        self.list("unknowns:", system.orders.keys().map(|&id| name(&names[id])).collect());
        self.list("coefficients:", system.coefficients().map(|id| name(&names[id])).collect());
        self.list("scalars:", names.scalars().map(scalar).chain(imaginary).collect());
        if !system.inverted.is_empty()
            && system.form != Form::Pauli
            && system.form.shape().is_none()
        {
            self.list(
                "inverses need:",
                vec![if system.form.is_p1() { "L = S" } else { "L = 1" }.into()],
            );
        }
    }

    fn list(&mut self, title: &str, mut items: Vec<Glyphs>) {
        let last = items.pop().unwrap_or_else(|| words("none"));
        self.page.line(words(title), false);
        items.into_iter().for_each(|item| self.page.put(Join::Term, item + ","));
        self.page.put(Join::Term, last);
    }

    fn row(&mut self, Row { head, terms }: &Row) {
        self.page.line(self.notation.entry(*head), true);
        if terms.is_empty() {
            self.page.put(Join::Term, "0".into());
        }
        let mut place = Place { join: Join::Term, first: true, negated: false };
        for fraction in groups(terms.iter().collect(), |product| Some(&product.below)) {
            let (below, leader) = (&fraction[0].product.below, fraction[0]);
            let shared =
                |p: &Product| (p.last.is_vector() && p.summed().is_empty()).then_some(p.last);
            let by_vector = groups(fraction, shared);
            let brackets = by_vector.len() > 1 && !below.0.is_empty();
            let mut inner = place;
            if brackets {
                inner = self.open(glyphs("[", r"\bigl["), leader, place);
            }
            for terms in by_vector {
                self.multiple(&terms, inner);
                inner = inner.next(Join::Term);
            }
            if brackets {
                self.page.put(Join::Tight, glyphs("]", r"\bigr]"));
            }
            self.divisor(below);
            place = place.next(Join::Term);
        }
    }

    /// Writes the sign of `term`, and gives what joins the rest of it to that.
    fn sign(&mut self, term: &Term<Product>, place: Place) -> Join {
        let minus = is_negative(term) != place.negated;
        let sign = if minus { glyphs("−", "-") } else { "+".into() };
        if place.first && !minus {
            return place.join;
        }
        self.page.put(place.join, if place.first { sign } else { sign + " " });
        Join::Tight
    }

    /// Opens a bracket, and takes the sign of its first term outside.
    fn open(&mut self, bracket: Glyphs, leader: &Term<Product>, place: Place) -> Place {
        let join = self.sign(leader, place);
        self.page.put(join, bracket);
        Place { join: Join::Tight, first: true, negated: is_negative(leader) }
    }

    /// Terms that share their last factor.
    fn multiple(&mut self, terms: &Terms, place: Place) {
        let last = self.last(terms[0].product.last);
        if let [term] = terms[..] {
            return self.term(term, last, place);
        }
        let mut inner = self.open(glyphs("(", r"\bigl("), terms[0], place);
        for term in terms {
            self.term(term, None, inner);
            inner = inner.next(Join::Inner);
        }
        self.page.put(Join::Tight, glyphs(")", r"\bigr)"));
        if let Some(last) = last {
            self.page.put(if is_short(&last) { Join::Tight } else { Join::Factor }, last);
        }
    }

    fn term(&mut self, term: &Term<Product>, last: Option<Glyphs>, place: Place) {
        let (notation, product) = (&self.notation, &term.product);
        let scalars = product.scalars.0.iter();
        let mut factors: Vec<_> =
            scalars.map(|&(id, power)| name(&notation.system.names[id]).power(power)).collect();
        let summed: Vec<_> = product.summed().into_iter().filter(|i| notation.shows(i)).collect();
        factors.extend(summed.chunks(8).map(|indices| self.sum_over(indices)));
        factors.extend(product.factors.0.iter().map(|&(f, power)| self.factor(f, power)));
        factors.extend(last);

        let number = term.number.to_string();
        let size = number.trim_start_matches('-');
        if let Some((above, below)) = size.split_once('/') {
            factors
                .insert(0, glyphs(format!("({size})"), format!(r"\tfrac{{{above}}}{{{below}}}")));
        } else if size != "1" || factors.is_empty() {
            factors.insert(0, size.into());
        }

        let mut join = self.sign(term, place);
        let mut factors = factors.into_iter().peekable();
        while let Some(factor) = factors.next() {
            let tight = factors.peek().is_some_and(|next| touch(&factor, next));
            self.page.put(join, factor);
            join = if tight { Join::Close } else { Join::Factor };
        }
    }

    fn sum_over(&self, indices: &[Index]) -> Glyphs {
        let indices = Glyphs::list(indices.iter().map(|&index| self.notation.index(index)));
        glyphs("Σ_{", r"\sum_{") + indices + "}"
    }

    fn factor(&self, factor: Factor, power: i32) -> Glyphs {
        let entry = |entry| self.notation.entry(entry);
        match factor {
            Factor::Entry(a) => entry(a).power(power),
            Factor::Dot([a, b]) if a == b && a == a.whole() && power == 1 => entry(a).power(2),
            Factor::Dot([a, b]) if a == b && a == a.whole() => {
                bracketed(entry(a).power(2)).power(power)
            }
            Factor::Dot([a, b]) => bracketed(entry(a) + dot() + entry(b)).power(power),
        }
    }

    fn last(&self, last: Last) -> Option<Glyphs> {
        let entry = |entry| self.notation.entry(entry);
        let wedge = |a, b| entry(a) + glyphs(" ∧ ", r" \wedge ") + entry(b);
        match last {
            Last::One => None,
            Last::Vector(a) => Some(entry(a)),
            Last::Wedge([a, b]) => Some(wedge(a, b)),
            Last::Triple([a, b, c]) => Some(entry(a) + dot() + bracketed(wedge(b, c))),
        }
    }

    fn divisor(&mut self, below: &Powers<Entry>) {
        let several = below.0.len() > 1;
        for (i, &(r, power)) in below.0.iter().enumerate() {
            let square = |symbol| self.notation.entry(Entry { symbol, ..r }).power(2);
            let base = match self.notation.system.form {
                Form::Pauli => bracketed(square(Symbol::Rho) + " + " + square(Symbol::R)),
                _ => self.notation.delta(r),
            };
            let (join, open) = match i {
                0 if several => (Join::Divide, glyphs("/ (", r"/ \bigl(")),
                0 => (Join::Divide, "/ ".into()),
                _ => (Join::Factor, Glyphs::default()),
            };
            self.page.put(join, open + base.power(power));
        }
        if several {
            self.page.put(Join::Tight, glyphs(")", r"\bigr)"));
        }
    }

    /// Says what the vectors of each inverse are.
    fn definitions(&mut self, rows: &[Row]) {
        let entries = rows.iter().flat_map(|row| &row.terms).flat_map(|t| t.product.entries());
        let duals: BTreeSet<_> = entries.filter(|e| e.letter.inverse).map(|e| e.whole()).collect();
        let index = |role, range, number| Index { role, range, number };
        let [j, k] = [0, 1].map(|number| index(Role::Free, Range::N, number));
        let [l, lambda] = [Role::Free, Role::Summed].map(|role| index(role, Range::L, 0));
        let mu = index(Role::Summed, Range::N, 0);

        for (i, &dual) in duals.iter().enumerate() {
            let notation = &self.notation;
            let plain = Entry { letter: dual.letter.uninverted(), ..dual };
            let at = |entry, given: &[Index]| {
                let indices = core::array::from_fn(|i| given.get(i).copied());
                notation.entry(Entry { indices, ..entry })
            };
            let parts = if notation.system.form.is_p1() {
                let row = |j, l| if dual.tilde { [mu, j, l] } else { [j, mu, l] };
                let delta = |a, b| {
                    let pair = notation.index(a) + "," + notation.index(b);
                    glyphs("δ_{", r"\delta_{") + pair + "}"
                };
                let product = at(plain, &row(j, l)) + dot() + at(dual, &row(k, lambda));
                let deltas = delta(j, k) + " " + delta(l, lambda);
                [
                    notation.entry(dual)
                        + words(" is dual to ")
                        + notation.entry(plain)
                        + words(":"),
                    self.sum_over(&[mu]) + " " + product + " = " + deltas,
                ]
            } else {
                let (exterior, vector) = (at(dual, &[j]), at(plain, &[j]));
                let others = words(" is the exterior product of all ") + notation.entry(plain);
                [
                    exterior.clone() + others + words(" but ") + vector.clone() + ",",
                    words("and ") + notation.delta(dual) + " = " + vector + dot() + exterior,
                ]
            };
            if i == 0 {
                self.page.gap();
            }
            self.page.line(words(if i == 0 { "where" } else { "and" }), false);
            parts.into_iter().for_each(|part| self.page.put(Join::Term, part));
        }
    }
}

/// Whether this is a whole number, or a single letter with its accents and power.
fn is_short(factor: &Glyphs) -> bool {
    let text = &factor.text;
    !text.contains(['_', '(', ' '])
        && (text.parse::<u128>().is_ok() || !text.contains(|c: char| c.is_ascii_digit()))
}

/// Whether two factors read well with no space between them, as in 3ρr², and spell no word.
fn touch(a: &Glyphs, b: &Glyphs) -> bool {
    let latin = |c: char| c.is_ascii_alphabetic();
    is_short(a) && is_short(b) && !(a.text.ends_with(latin) && b.text.starts_with(latin))
}
