//! Sums and products as library calls: the fused ones where they fit, and shared products once.

use alloc::collections::BTreeMap;
use alloc::vec::Vec;

use num_rational::Ratio;
use num_traits::One;

use super::graph::{Call, Type, Value};
use super::lower::Lowering;
use crate::symbolic::expr::{Expr, Node};

/// The most products that are looked for in several terms. Each takes a pass over them all.
const MOST_SHARED: usize = 64;

/// A product of matrices with its sign and its scalars.
#[derive(Clone, Default, PartialEq, Eq, PartialOrd, Ord)]
struct Term {
    is_negative: bool,
    above: Vec<Value>,
    below: Vec<Value>,
    factors: Vec<Value>,
}

impl Lowering<'_> {
    /// Does a job again and again, each time sharing one more product, until none is repeated.
    pub fn sharing<R>(&mut self, job: impl Fn(&mut Self) -> R) -> R {
        loop {
            let (result, mut counts) = (job(self), BTreeMap::<_, usize>::new());
            for word in core::mem::take(&mut self.words) {
                let mut last = None;
                for (place, pair) in word.windows(2).enumerate() {
                    // In UUU the two pairs overlap.
                    if last != Some((place, pair)) {
                        *counts.entry([pair[0], pair[1]]).or_default() += 1;
                        last = Some((place + 1, pair));
                    }
                }
            }
            match counts.into_iter().rev().max_by_key(|&(_, count)| count) {
                Some((pair, 2..)) if self.shared.len() < MOST_SHARED => self.shared.push(pair),
                _ => return result,
            }
            self.done.clear();
        }
    }

    /// Multiplies a term by a power of an expression.
    fn gather(&mut self, expr: &Expr, power: i32, term: &mut Term) {
        match &expr.node {
            Node::Negated(x) => {
                term.is_negative ^= power % 2 != 0;
                self.gather(x, power, term);
            }
            Node::Product(all) if power.abs() == 1 => {
                all.iter().for_each(|x| self.gather(x, power, term))
            }
            Node::Power(x, own) if power.abs() == 1 => self.gather(x, own * power, term),
            Node::Number(n) if n.is_one() => {}
            _ if power == 0 && expr.is_scalar() => {}
            _ if expr.is_scalar() => {
                let base = self.value(expr);
                let value = self.graph.power(base, power.unsigned_abs());
                if power > 0 { &mut term.above } else { &mut term.below }.push(value);
            }
            Node::Identity => {}
            _ => {
                let factor = self.value(expr);
                term.factors.extend((0..power).map(|_| factor));
            }
        }
    }

    /// The sum of an expression's terms, or of their traces.
    pub fn sum(&mut self, expr: &Expr, is_traced: bool) -> Value {
        let mut terms = Vec::new();
        for part in expr.terms() {
            let mut term = Term::default();
            let spread = is_traced.then(|| trace_of_bracket(part)).flatten();
            self.gather(spread.as_ref().unwrap_or(part), 1, &mut term);
            if term.factors.is_empty() && spread.is_none() && (is_traced || !part.is_scalar()) {
                term.factors.push(self.identity());
            }
            terms.push(term);
        }
        if !is_traced {
            terms = self.join_reversed(terms);
            self.join_oscillator(&mut terms);
        }
        let mut total = None;
        for term in &terms {
            let value = self.term(term, is_traced);
            total = Some(match total {
                Some(total) => {
                    self.graph.plus(total, if term.is_negative { '-' } else { '+' }, value)
                }
                None if term.is_negative => self.graph.negate(value),
                None => value,
            });
        }
        total.expect("an expression has a term")
    }

    /// Makes one term of XY ± YX, and of XYZ + ZYX if that is reduced.
    fn join_reversed(&mut self, terms: Vec<Term>) -> Vec<Term> {
        let (mut joined, mut waiting) = (Vec::<Term>::new(), BTreeMap::new());
        for term in terms {
            let mut reverse = term.clone();
            reverse.factors.reverse();
            let opposite = Term { is_negative: !term.is_negative, ..reverse.clone() };
            let fused = match term.factors[..] {
                [y, x] => match (waiting.remove(&reverse), &opposite) {
                    (Some(place), _) => Some((place, self.graph.anticommutator(x, y))),
                    (None, opposite) => {
                        waiting.remove(opposite).map(|place| (place, self.graph.commutator(x, y)))
                    }
                },
                [z, y, x] if self.graph.are_reduced(&term.factors) => waiting
                    .remove(&reverse)
                    .map(|place| (place, self.graph.method("jordan_triple", &[x, y, z]))),
                _ => None,
            };
            if let Some((place, value)) = fused {
                joined[place] =
                    Term { factors: [value].into(), ..core::mem::take(&mut joined[place]) };
            } else {
                waiting.insert(term.clone(), joined.len());
                joined.push(term);
            }
        }
        joined
    }

    /// Makes one term of AU + UA + cU³, which the library does in a single pass.
    fn join_oscillator(&mut self, terms: &mut Vec<Term>) {
        let found = terms.iter().enumerate().find_map(|(place, term)| {
            let [linear] = term.factors[..] else { return None };
            let node = &self.graph.nodes[linear];
            let is_bare = term.above.is_empty() && term.below.is_empty();
            let [a, u] = node.operands[..] else { return None };
            let cubic = terms.iter().position(|other| other.factors == [u; 3])?;
            (is_bare && node.call == Call::Method("anticommutator")).then_some((place, cubic, a, u))
        });
        let Some((place, cubic, a, u)) = found else { return };
        let mut c = self.term(&Term { factors: Vec::new(), ..terms[cubic].clone() }, false);
        if terms[place].is_negative != terms[cubic].is_negative {
            c = self.graph.negate(c);
        }
        let oscillator =
            self.graph.add(Call::Function("Oscillator::new".into()), &[a, c], Type::Other);
        let force =
            self.graph.add(Call::Method("acceleration"), &[oscillator, u], self.graph.type_of(u));
        terms[place].factors = [force].into();
        terms.remove(cubic);
    }

    /// Without its sign.
    fn term(&mut self, term: &Term, is_traced: bool) -> Value {
        let factors = self.with_shared(term.factors.clone(), is_traced);
        let graph = &mut self.graph;
        let [above, below] = [&term.above, &term.below]
            .map(|scalars| scalars.iter().copied().reduce(|x, y| graph.times(x, y)));
        let scalar = match (above, below) {
            (Some(above), Some(below)) => Some(('*', graph.scaled(above, '/', below))),
            _ => above.map(|x| ('*', x)).or(below.map(|x| ('/', x))),
        };
        let product = match (&factors[..], scalar) {
            ([], Some(('*', scalar))) => return scalar,
            ([], _) => graph.number(Ratio::one()),
            _ if is_traced => graph.trace(&factors),
            _ => graph.product(&factors),
        };
        scalar.map_or(product, |(operator, scalar)| graph.scaled(product, operator, scalar))
    }

    fn with_shared(&mut self, mut factors: Vec<Value>, is_traced: bool) -> Vec<Value> {
        // The last factor under a trace needs no product, and a cube has a kernel of its own.
        let last = factors.pop_if(|last| is_traced && self.graph.type_of(*last).is_odd());
        let is_cube =
            matches!(factors[..], [x, y, z] if x == y && y == z && self.graph.type_of(x).is_odd());
        if factors.len() > 1 && !is_cube && !self.graph.is_sandwich(&factors) {
            for &pair in &self.shared {
                let mut place = 0;
                while let Some(next) = factors[place..].windows(2).position(|own| own == pair) {
                    place += next;
                    factors.splice(place..place + 2, [self.graph.times(pair[0], pair[1])]);
                }
            }
            self.words.insert(factors.clone());
        }
        factors.extend(last);
        factors
    }
}

/// The trace of a multiple of a sum, as that multiple of its trace.
fn trace_of_bracket(term: &Expr) -> Option<Expr> {
    let mut traced = term.clone();
    match term.node {
        Node::Sum(_) => traced = Node::Trace(traced.into()).at(term.at),
        Node::Negated(_) | Node::Product(_) => {
            let mut matrices = traced.children_mut().iter_mut().filter(|x| !x.is_scalar());
            let (Some(only), None) = (matrices.next(), matrices.next()) else { return None };
            *only = trace_of_bracket(only)?;
        }
        _ => return None,
    }
    Some(traced)
}
