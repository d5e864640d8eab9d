//! Sets equations as the paper would: terms that share a vector or a divisor are bracketed.

use alloc::collections::BTreeMap;
use alloc::string::ToString;
use alloc::vec::Vec;
use alloc::{format, vec};

use num_integer::Integer;
use num_traits::One;

use super::expression::{Speller, bracketed};
use super::glyphs::{Glyphs, glyphs};
use super::heading::heading;
use super::inverses;
use super::notation::Notation;
use super::page::{Join, Page};
use crate::symbolic::expand::{Entry, Expansion, Factor, Last, Product};
use crate::symbolic::layout::Symbol;
use crate::symbolic::polynomial::Atom;
use crate::symbolic::sum::{Number, Powers, Term};
use crate::symbolic::system::System;

type Terms<'a> = Vec<&'a Term<Product>>;

pub(super) fn set(system: &System, expansion: &Expansion, page: &mut dyn Page) {
    let mut layout = Layout { notation: Notation::new(system, expansion), page };
    layout.page.heading(heading(&layout.notation));
    for row in &expansion.rows {
        layout.equation(layout.notation.entry(row.head), &row.terms);
    }
    if !expansion.traces.is_empty() {
        layout.page.gap();
    }
    for trace in &expansion.traces {
        layout.equation(Speller::new(system).factor(&trace.scalar), &trace.terms);
    }
    inverses::define(&layout.notation, layout.page);
}

pub(super) struct Layout<'a> {
    pub notation: Notation<'a>,
    pub page: &'a mut dyn Page,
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

/// Groups terms by `key`, in the order in which each key first comes. With no key a term is alone.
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

/// Divides several terms by the number and the scalars that they all have, and gives those.
fn take_common_factor(terms: &mut [Term<Product>]) -> Option<(Number, Powers<Atom>)> {
    let ([first, _, ..], mut parts) = (&*terms, [0_i128; 2]) else { return None };
    let mut scalars = first.product.scalars.clone();
    for term in &*terms {
        let (above, below) = term.number.to_ratio().ok()?.into_raw();
        parts = [parts[0].gcd(&above.checked_abs()?), parts[1].gcd(&below)];
        scalars.0.retain_mut(|(atom, common)| {
            let own = term.product.scalars.0.iter().find(|(other, _)| other == atom);
            let own = own.map_or(0, |&(_, power)| power);
            *common = own.clamp(0.min(*common), 0.max(*common));
            *common != 0
        });
    }
    let number = Number::new(parts[0], parts[1]);
    if number.is_one() && scalars.0.is_empty() {
        return None;
    }
    for term in terms {
        term.number /= number;
        scalars.0.iter().for_each(|&(atom, power)| term.product.scalars.multiply(atom, -power));
    }
    Some((number, scalars))
}

/// The vector that a term can share with others.
fn shared(product: &Product) -> Option<Last> {
    (product.last.is_vector() && product.summed().is_empty()).then_some(product.last)
}

impl Layout<'_> {
    pub fn equation(&mut self, head: Glyphs, terms: &[Term<Product>]) {
        self.page.line(head, true);
        if terms.is_empty() {
            return self.page.put(Join::Term, "0".into());
        }
        let (mut terms, place) =
            (terms.to_vec(), Place { join: Join::Term, first: true, negated: false });
        let Some((number, scalars)) = take_common_factor(&mut terms) else {
            return self.sum(&terms, place);
        };
        let (join, leader) = (self.sign(&terms[0], place), &terms[0].product);
        self.factors(self.coefficient(number, &scalars), join);
        // Terms that share a divisor or a vector get brackets anyway.
        let has_brackets = terms.iter().all(|Term { product, .. }| {
            product.below == leader.below
                && (!leader.below.0.is_empty()
                    || shared(leader).is_some() && shared(product) == shared(leader))
        });
        let inner = Place { join: Join::Factor, first: true, negated: is_negative(&terms[0]) };
        if has_brackets {
            return self.sum(&terms, inner);
        }
        self.page.put(Join::Factor, glyphs("[", r"\Bigl["));
        self.sum(&terms, Place { join: Join::Tight, ..inner });
        self.page.put(Join::Tight, glyphs("]", r"\Bigr]"));
    }

    fn sum(&mut self, terms: &[Term<Product>], mut place: Place) {
        for fraction in groups(terms.iter().collect(), |product| Some(&product.below)) {
            let (below, leader) = (&fraction[0].product.below, fraction[0]);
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
        let mut factors = self.coefficient(term.number, &product.scalars);
        let is_size = |(factor, _): &&(Factor, i32)| matches!(factor, Factor::Size(_));
        let (sizes, entries): (Vec<_>, Vec<_>) = product.factors.0.iter().partition(is_size);
        factors.extend(sizes.into_iter().map(|&(f, power)| self.factor(f, power)));
        let summed: Vec<_> = product.summed().into_iter().filter(|i| notation.shows(i)).collect();
        factors.extend(summed.chunks(8).map(|indices| notation.sum_over(indices)));
        factors.extend(entries.into_iter().map(|&(f, power)| self.factor(f, power)));
        factors.extend(last);
        if factors.is_empty() {
            factors.push("1".into());
        }
        let join = self.sign(term, place);
        self.factors(factors, join);
    }

    fn factors(&mut self, factors: Vec<Glyphs>, mut join: Join) {
        let mut factors = Glyphs::factors(factors).peekable();
        while let Some(factor) = factors.next() {
            let tight = factors.peek().is_some_and(|next| touch(&factor, next));
            self.page.put(join, factor);
            join = if tight { Join::Close } else { Join::Factor };
        }
    }

    /// The size of a number times some scalars, as factors. There are none for 1.
    fn coefficient(&self, number: Number, scalars: &Powers<Atom>) -> Vec<Glyphs> {
        let number = number.to_string();
        let size = number.trim_start_matches('-');
        let (above, below) = size.split_once('/').unwrap_or((size, "1"));
        let side = |number: &str, sign: i32| -> Vec<Glyphs> {
            let own: Vec<_> =
                scalars.0.iter().filter(|(_, power)| power.signum() == sign).collect();
            let alone = sign < 0 && own.len() == 1 && number == "1";
            let own = own.iter().map(|&&(atom, n)| self.notation.scalar(atom, n * sign, alone));
            (number != "1").then(|| number.into()).into_iter().chain(own).collect()
        };
        if scalars.0.iter().all(|&(_, power)| power > 0) {
            let fraction = glyphs(format!("({size})"), format!(r"\tfrac{{{above}}}{{{below}}}"));
            return if below == "1" {
                side(above, 1)
            } else {
                [vec![fraction], side("1", 1)].concat()
            };
        }
        let (above, below) = (side(above, 1), side(below, -1));
        let [open, close] = if below.len() > 1 { ["(", ")"] } else { ["", ""] };
        let above =
            if above.is_empty() { "1".into() } else { Glyphs::joined(Glyphs::factors(above), " ") };
        let below =
            glyphs(open, "") + Glyphs::joined(Glyphs::factors(below), " ") + glyphs(close, "");
        vec![glyphs("(", r"\frac{") + above + glyphs("/", "}{") + below + glyphs(")", "}")]
    }

    fn factor(&self, factor: Factor, power: i32) -> Glyphs {
        let entry = |entry| self.notation.entry(entry);
        match factor {
            Factor::Size(dimension) => self.notation.dimension(dimension).power(power),
            Factor::Delta(pair) => self.notation.kronecker(pair),
            Factor::Entry(a) => entry(a).power(power),
            Factor::Dot([a, b]) if a == b && a == a.whole() && power == 1 => entry(a).power(2),
            Factor::Dot([a, b]) if a == b && a == a.whole() => {
                bracketed(entry(a).power(2)).power(power)
            }
            Factor::Dot([a, b]) => bracketed(entry(a) + Glyphs::dot() + entry(b)).power(power),
        }
    }

    fn last(&self, last: Last) -> Option<Glyphs> {
        let entry = |entry| self.notation.entry(entry);
        let wedge = |a, b| entry(a) + glyphs(" ∧ ", r" \wedge ") + entry(b);
        match last {
            Last::One => None,
            Last::Vector(a) => Some(entry(a)),
            Last::Wedge([a, b]) => Some(wedge(a, b)),
            Last::Triple([a, b, c]) => Some(entry(a) + Glyphs::dot() + bracketed(wedge(b, c))),
            Last::Outer([a, b]) => Some(entry(a) + glyphs(" ⊗ ", r" \otimes ") + entry(b)),
        }
    }

    fn divisor(&mut self, below: &Powers<Entry>) {
        let several = below.0.len() > 1;
        for (i, &(r, power)) in below.0.iter().enumerate() {
            let square = |symbol| self.notation.entry(Entry { symbol, ..r }).power(2);
            let base = match self.notation.system.form.is_pauli() {
                true => bracketed(square(Symbol::Rho) + " + " + square(Symbol::R)),
                false => self.notation.delta(r),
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
}

/// Whether this is a whole number, or a single letter with its accents and power.
fn is_short(factor: &Glyphs) -> bool {
    let text = &factor.text;
    !text.contains(['_', '(', ' ', '*'])
        && (text.parse::<u128>().is_ok() || !text.contains(|c: char| c.is_ascii_digit()))
}

/// Whether two factors read well with no space between them, as in 3ρr², and spell no word.
fn touch(a: &Glyphs, b: &Glyphs) -> bool {
    let latin = |c: char| c.is_ascii_alphabetic();
    is_short(a) && is_short(b) && !(a.text.ends_with(latin) && b.text.starts_with(latin))
}
