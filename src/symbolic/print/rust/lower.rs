//! From expressions to library calls: the fused ones where they fit, and shared products once.

use alloc::collections::{BTreeMap, BTreeSet};
use alloc::format;
use alloc::string::String;
use alloc::vec::Vec;

use num_rational::Ratio;
use num_traits::One;

use super::fields::{Field, Fields, identifier};
use super::graph::{Call, Graph, Type, Value};
use crate::symbolic::expr::{Expr, Flip, Function, Letter, Node};
use crate::symbolic::names::Id;
use crate::symbolic::print::expression::function_name;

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

pub struct Lowering<'a> {
    fields: &'a Fields<'a>,
    pub graph: Graph,
    /// The parameter that is the position, if the method does not take a state.
    position: Option<String>,
    /// Whether each member of a family is named by how far it is from site n.
    pub in_loop: bool,
    rights: BTreeMap<Letter, &'a Expr>,
    done: BTreeMap<(Letter, bool), Value>,
    /// The neighbours that are multiplied first, and the products that were left after that.
    shared: Vec<[Value; 2]>,
    words: BTreeSet<Vec<Value>>,
}

impl<'a> Lowering<'a> {
    pub fn new(fields: &'a Fields<'a>, position: Option<String>) -> Self {
        let rights = fields.system.equations.iter().map(|e| (e.head, &e.right)).collect();
        let (graph, done, shared, words) = Default::default();
        Self { fields, graph, position, in_loop: false, rights, done, shared, words }
    }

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

    fn part(&mut self, whole: Value, path: &str, result: Type) -> Value {
        self.graph.add(Call::Part(path.into()), &[whole], result)
    }

    fn parameter(&mut self, name: &str, result: Type) -> Value {
        self.graph.add(Call::Parameter(name.into()), &[], result)
    }

    fn time(&mut self) -> Value {
        let (state, system) = (self.parameter("state", Type::Other), self.fields.system);
        let time = self.part(state, ".time", Type::Scalar);
        self.graph.named(time, identifier(&system.names[system.time].text))
    }

    /// A whole field of the position, or of the velocity.
    pub fn unknown(&mut self, field: &Field, of_velocity: bool) -> Value {
        let holds = if field.is_family { Type::Other } else { field.holds };
        let is_alone = self.fields.unknowns.len() == 1;
        let path = if is_alone { String::new() } else { format!(".{}", field.name) };
        let (whole, path) = match self.position.clone() {
            Some(name) if is_alone => return self.parameter(&name, holds),
            Some(name) => (name, path),
            None if of_velocity => ("state".into(), format!(".velocity{path}")),
            None => ("state".into(), format!(".position{path}")),
        };
        let whole = self.parameter(&whole, Type::Other);
        let value = self.part(whole, &path, holds);
        self.graph.named(value, format!("{}{}", if of_velocity { "d" } else { "" }, field.name))
    }

    /// A name or its derivative, if a field holds it. It is inverted only if `inverse` is then unset.
    fn stored(&mut self, id: Id, order: u8, inverse: &mut bool) -> Option<Value> {
        let fields = self.fields;
        let velocity =
            fields.find(id, 0).filter(|found| found.1 && fields.is_second_order && order == 1);
        let (field, is_unknown, site) = velocity.or(fields.find(id, order))?;
        let holds = if field.is_function { Type::Other } else { field.holds };
        let mut name = format!("{}{}", if velocity.is_some() { "d" } else { "" }, field.name);
        let mut value = if is_unknown {
            self.unknown(field, velocity.is_some())
        } else {
            let whole = self.parameter("self", Type::Other);
            self.part(
                whole,
                &format!(".{}", field.name),
                if field.is_family { Type::Other } else { holds },
            )
        };
        if field.is_family && self.in_loop {
            // Neighbouring sites need the same inverses.
            if is_unknown && core::mem::take(inverse) {
                name += "_inverse";
                value = self.graph.add(Call::Inverses, &[value], Type::Other);
                self.graph.named(value, name.clone());
            }
            let back = field.members.len() - site;
            name += &match site {
                0 => "_n".into(),
                1 => "_next".into(),
                _ if back == 1 => "_previous".into(),
                _ if site <= back => format!("_next{site}"),
                _ => format!("_previous{back}"),
            };
            value = self.graph.add(Call::Site(site), &[value], holds);
            self.graph.named(value, name.clone());
        } else if field.is_family {
            name += &format!("{}", site + 1);
            value = self.part(value, &format!("[{site}]"), holds);
        }
        if field.is_function {
            let time = self.time();
            value = self.graph.add(Call::Function(String::new()), &[value, time], field.holds);
            self.graph.named(value, name + "_now");
        }
        Some(value)
    }

    pub fn letter(&mut self, letter: Letter) -> Value {
        let mut inverse = letter.inverse;
        let value = self.stored(letter.id, letter.order, &mut inverse);
        let value = value.unwrap_or_else(|| self.head(letter.plain()));
        if !inverse {
            return value;
        }
        let value = self.graph.linear(value);
        self.graph.method("try_inverse", &[value])
    }

    /// The right side of an equation.
    fn head(&mut self, head: Letter) -> Value {
        if let Some(&value) = self.done.get(&(head, self.in_loop)) {
            return value;
        }
        let (system, right) = (self.fields.system, self.rights[&head]);
        let value = match right.is_zero() {
            true => self.zero(head.id),
            false => self.value(right),
        };
        if head.order == 0 && !system.names.is_sum(head.id) && !self.in_loop {
            self.graph.named(value, identifier(&system.names[head.id].text));
        }
        self.done.insert((head, self.in_loop), value);
        value
    }

    pub fn zero(&mut self, like: Id) -> Value {
        let result = super::fields::type_of(self.fields.system, like).max(Type::Even);
        self.graph.add(Call::Associated("zero"), &[], result)
    }

    pub fn value(&mut self, expr: &Expr) -> Value {
        match &expr.node {
            Node::Number(number) => self.graph.number(*number),
            Node::Imaginary => self.graph.add(Call::Associated("i"), &[], Type::Scalar),
            Node::Scalar(id) => self.stored(*id, 0, &mut false).unwrap_or_else(|| self.time()),
            Node::Identity => self.identity(),
            Node::Matrix(letter) => self.letter(*letter),
            Node::Commutator(pair) | Node::Anticommutator(pair) => {
                let [x, y] = [self.value(&pair[0]), self.value(&pair[1])];
                match expr.node {
                    Node::Commutator(_) => self.graph.commutator(x, y),
                    _ => self.graph.anticommutator(x, y),
                }
            }
            Node::Flipped(flip, x) => {
                let x = self.value(x);
                match (flip, self.graph.type_of(x)) {
                    (Flip::Transpose, Type::Scalar | Type::Symmetric | Type::Reduced(1)) => x,
                    (Flip::Adjoint, Type::Scalar) => self.graph.method("conjugated", &[x]),
                    _ => {
                        let x = self.graph.linear(x);
                        self.graph.method(
                            if *flip == Flip::Adjoint { "adjoint" } else { "transpose" },
                            &[x],
                        )
                    }
                }
            }
            Node::Trace(x) => self.sum(x, true),
            Node::Determinant(_) => unreachable!("no equation or integral has a determinant"),
            Node::Call(function, x) => {
                let x = self.value(x);
                self.call(*function, x)
            }
            Node::Raised(pair) => {
                let pair = [self.value(&pair[0]), self.value(&pair[1])];
                self.graph.method("powf", &pair)
            }
            Node::Negated(_) | Node::Sum(_) | Node::Product(_) | Node::Power(..) => {
                self.sum(expr, false)
            }
        }
    }

    fn identity(&mut self) -> Value {
        let result = if self.fields.system.form.is_graded() { Type::Even } else { Type::Pauli };
        self.graph.add(Call::Associated("identity"), &[], result)
    }

    fn call(&mut self, function: Function, x: Value) -> Value {
        let graph = &mut self.graph;
        let Function::Root(n @ 3..) = function else {
            return if function == Function::Root(1) {
                x
            } else {
                graph.method(function_name(function), &[x])
            };
        };
        let exponent = graph.number(Ratio::new(1, n.into()));
        if n % 2 == 0 {
            return graph.method("powf", &[x, exponent]);
        }
        let size = graph.method("abs", &[x]);
        let root = graph.method("powf", &[size, exponent]);
        graph.method("copysign", &[root, x])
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
    fn sum(&mut self, expr: &Expr, is_traced: bool) -> Value {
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
