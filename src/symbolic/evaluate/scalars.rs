//! The values of a system's names, and from its scalar expressions to a graph.

use alloc::collections::BTreeMap;
use alloc::format;
use alloc::string::String;
use core::f64::consts::{E, PI};

use super::Complex;
use super::given::Numbers;
use super::graph::{Arithmetic, NodeId, Op};
use super::layout::Shape;
use super::lower::Lowering;
use super::target::column;
use super::value::Number;
use crate::symbolic::error::{Error, Fault, Result, refuse, refuse_unplaced};
use crate::symbolic::expr::{Expr, Flip, Node};
use crate::symbolic::names::{Id, Kind, Names};
use crate::symbolic::sum;

/// How many scalars may wait for one another's values, which bounds the recursion.
pub const DEEPEST: usize = 8;

/// An expression, with the text that its positions point into.
#[derive(Clone, Debug)]
pub struct Formula {
    pub text: String,
    pub expr: Expr,
}

#[derive(Clone, Debug)]
pub enum Scalar {
    Number(Number),
    Formula(Formula),
}

/// The values that have been given so far.
#[derive(Clone, Debug, Default)]
pub struct Values {
    pub scalars: BTreeMap<Id, Scalar>,
    pub arrays: BTreeMap<String, Numbers>,
    /// The `j` of a value such as `3j+1`, which is √−1 unless it gets a value of its own.
    pub imaginary: Option<Id>,
}

impl Values {
    /// The value that a scalar has unless it is given another.
    pub fn usual(&self, names: &Names, id: Id) -> Option<Complex> {
        match &*names[id].text {
            "π" if !names[id].var_shape => Some(PI.into()),
            "e" => Some(E.into()),
            _ => (self.imaginary == Some(id)).then_some(Complex::I),
        }
    }
}

impl Lowering<'_> {
    pub fn scalar(&mut self, expr: &Expr) -> Result<NodeId> {
        let node = self.extended(expr)?;
        if self.builder.graph.value(node).is_some_and(|value| !value.is_finite()) {
            // The first part that is not finite is the one to blame.
            expr.children()
                .iter()
                .filter(|x| x.is_scalar())
                .try_for_each(|x| self.scalar(x).map(drop))?;
            return refuse(expr.at, "with the values given, this is infinite or undefined");
        }
        Ok(node)
    }

    /// A scalar that may be infinite, as cosh is on the way to a small sech.
    fn extended(&mut self, expr: &Expr) -> Result<NodeId> {
        let node = match &expr.node {
            Node::Number(ratio) => {
                self.builder.graph.number(sum::Number::from(*ratio).to_f64().unwrap_or(f64::NAN))
            }
            Node::Imaginary => self.builder.graph.number(Complex::I),
            Node::Scalar(id) => self.named(*id)?,
            Node::Negated(operand) => {
                let (operand, minus) = (self.extended(operand)?, self.builder.graph.number(-1.0));
                self.builder.graph.times(minus, operand)
            }
            Node::Sum(terms) => self.fold(Arithmetic::Add, terms)?,
            Node::Product(factors) if factors.is_empty() => self.builder.graph.number(1.0),
            Node::Product(factors) => self.fold(Arithmetic::Multiply, factors)?,
            Node::Raised(pair) => self.fold(Arithmetic::Raise, &pair[..])?,
            Node::Power(base, exponent) => self.apply(Arithmetic::Power(*exponent), base)?,
            Node::Call(function, operand) => self.apply(Arithmetic::Call(*function), operand)?,
            Node::Flipped(flip, operand) => {
                let operand = self.scalar(operand)?;
                if *flip == Flip::Adjoint { self.builder.graph.conjugate(operand) } else { operand }
            }
            Node::Trace(operand) => {
                let [a, b] = self.matrix(operand)?.map(|block| self.builder.trace(&block));
                self.builder.graph.plus(a, b)
            }
            Node::Determinant(operand) => {
                let matrix = self.matrix(operand)?;
                self.builder.determinant(&matrix)
            }
            Node::Identity | Node::Matrix(_) | Node::Commutator(_) | Node::Anticommutator(_) => {
                unreachable!("reading has checked which expressions are scalars")
            }
        };
        self.has_met_complex |=
            self.builder.graph.wide_value(node).is_some_and(|x| x.factor.im != 0.0);
        Ok(node)
    }

    fn apply(&mut self, operation: Arithmetic, operand: &Expr) -> Result<NodeId> {
        let operand = self.extended(operand)?;
        Ok(self.builder.graph.scalar(operation, [operand; 2]))
    }

    fn fold(&mut self, operation: Arithmetic, operands: &[Expr]) -> Result<NodeId> {
        operands[1..].iter().try_fold(self.extended(&operands[0])?, |total, next| {
            let next = self.extended(next)?;
            Ok(self.builder.graph.scalar(operation, [total, next]))
        })
    }

    /// One number of an unknown, by the name of its column.
    fn entry(&mut self, name: &str) -> Result<NodeId> {
        let (part, place, factor) =
            column(self.system, self.builder.layout, name).or_else(refuse_unplaced)?;
        let block = &self.letter(part.letter)[part.side];
        let block = if part.is_transposed { &self.builder.transpose(block) } else { block };
        let (entry, graph) = (self.builder.entry(block, place), &mut self.builder.graph);
        let Some(factor) = factor else { return Ok(entry) };
        // The real part of z is the mean of z and its conjugate.
        self.has_met_complex |= factor.im != 0.0;
        let half = graph.number(factor / 2.0);
        let half = graph.times(half, entry);
        let conjugate = graph.conjugate(half);
        Ok(graph.plus(half, conjugate))
    }

    /// The time, or the value of a named scalar.
    pub fn named(&mut self, id: Id) -> Result<NodeId> {
        if let Some(&known) = self.scalars.get(&id) {
            return Ok(known);
        }
        let (graph, name) = (&mut self.builder.graph, &self.system.names[id].text);
        let node = match (self.values.scalars.get(&id), self.values.usual(&self.system.names, id)) {
            _ if id == self.system.time => graph.add(Op::Time, Shape::SCALAR),
            _ if self.system.names[id].kind == Kind::Entry => self.entry(name)?,
            (Some(Scalar::Number(number)), _) => {
                self.has_met_complex |= number.is_complex;
                graph.number(number.value)
            }
            (Some(Scalar::Formula(_)), _) if self.waiting.contains(&id) => {
                return refuse_unplaced(format!("`{name}` is given in terms of itself"));
            }
            (Some(Scalar::Formula(_)), _) if self.waiting.len() == DEEPEST => {
                return refuse_unplaced(format!(
                    "over {DEEPEST} scalars are each given by the next"
                ));
            }
            (Some(Scalar::Formula(Formula { text, expr })), _) => {
                self.waiting.push(id);
                let node = self.scalar(expr).or_else(|fault| in_value(name, fault, text))?;
                self.waiting.pop();
                node
            }
            (None, Some(usual)) => graph.number(usual),
            (None, None) => return refuse_unplaced(format!("`{name}` has no value")),
        };
        self.scalars.insert(id, node);
        Ok(node)
    }
}

/// Places a fault in the text of a scalar's value, since it has no place in the equations.
fn in_value<T>(name: &str, fault: Fault, text: &str) -> Result<T> {
    refuse_unplaced(format!("`{name}`: {}", Error::new(fault, text)))
}
