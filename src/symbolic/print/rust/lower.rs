//! From expressions to library calls: the names and the functions in them.

use alloc::collections::{BTreeMap, BTreeSet};
use alloc::format;
use alloc::string::String;
use alloc::vec::Vec;

use num_rational::Ratio;

use super::fields::{Field, Fields, identifier};
use super::graph::{Call, Graph, Type, Value};
use crate::symbolic::expr::{Expr, Flip, Function, Letter, Node};
use crate::symbolic::names::Id;
use crate::symbolic::print::expression::function_name;

pub struct Lowering<'a> {
    fields: &'a Fields<'a>,
    pub graph: Graph,
    /// The parameter that is the position, if the method does not take a state.
    position: Option<String>,
    /// Whether each member of a family is named by how far it is from site n.
    pub in_loop: bool,
    rights: BTreeMap<Letter, &'a Expr>,
    pub done: BTreeMap<(Letter, bool), Value>,
    /// The neighbours that are multiplied first, and the products that were left after that.
    pub shared: Vec<[Value; 2]>,
    pub words: BTreeSet<Vec<Value>>,
}

impl<'a> Lowering<'a> {
    pub fn new(fields: &'a Fields<'a>, position: Option<String>) -> Self {
        let rights = fields.system.equations.iter().map(|e| (e.head, &e.right)).collect();
        let (graph, done, shared, words) = Default::default();
        Self { fields, graph, position, in_loop: false, rights, done, shared, words }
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

    pub fn identity(&mut self) -> Value {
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
}
