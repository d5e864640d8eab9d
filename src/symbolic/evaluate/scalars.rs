//! From scalar expressions to a graph.

use alloc::format;

use super::Complex;
use super::functions::Arithmetic;
use super::graph::{NodeId, Op};
use super::inputs::{DEEPEST, Formula, Scalar};
use super::lower::Lowering;
use crate::symbolic::error::{Error, Fault, Result, refuse, refuse_unplaced};
use crate::symbolic::expr::{Expr, Flip, Function, Node};
use crate::symbolic::layout::Shape;
use crate::symbolic::names::{Id, Kind};
use crate::symbolic::sum;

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
        let can_leave_reals = match expr.node {
            Node::Scalar(id) => id != self.system.time,
            _ => matches!(
                expr.node,
                Node::Raised(_) | Node::Call(Function::Ln | Function::Root(_), _)
            ),
        };
        if self.has_real_scalars && can_leave_reals && self.waiting.is_empty() {
            self.real(expr)
        } else {
            self.unchecked(expr)
        }
    }

    /// A scalar that must be real for a relation with a † to be kept.
    fn real(&mut self, expr: &Expr) -> Result<NodeId> {
        let before = core::mem::take(&mut self.has_met_complex);
        let node = self.unchecked(expr)?;
        let (is_complex, graph) = (self.has_met_complex, &mut self.builder.graph);
        self.has_met_complex |= before;
        let what = match expr.node {
            Node::Scalar(id) => format!("`{}`", self.system.names[id].text),
            _ => "this".into(),
        };
        match graph.wide_value(node) {
            Some(value) if value.factor.im == 0.0 => Ok(node),
            None if !is_complex || !matches!(expr.node, Node::Scalar(_)) => {
                Ok(graph.scalar(Arithmetic::Real, [node; 2]))
            }
            _ => refuse(
                expr.at,
                format!(
                    "{what} is complex, and a relation with † needs real scalars: write `i` in the \
                     equation, as in `a + ib`"
                ),
            ),
        }
    }

    fn unchecked(&mut self, expr: &Expr) -> Result<NodeId> {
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
        let ends = [("_re", Complex::ONE), ("_im", -Complex::I)];
        let end = ends.into_iter().find_map(|(end, z)| Some((name.strip_suffix(end)?, z)));
        let column = self.system.column(end.map_or(name, |end| end.0));
        let (part, position) = column.or_else(refuse_unplaced)?;
        let matrix = self.letter(part.letter);
        let block = self.stored(&part, &matrix);
        let (whole, graph) = (self.builder.in_full(&block), &mut self.builder.graph);
        let entry = graph.add(Op::Entry(whole, part.place(position)), Shape::SCALAR);
        let Some((_, factor)) = end else { return Ok(entry) };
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
