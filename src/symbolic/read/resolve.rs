//! From a tree whose names have their meanings to an expression.

use alloc::collections::BTreeSet;
use alloc::vec;
use alloc::vec::Vec;

use num_traits::Zero;

use super::calls::{NO_MATRIX_FUNCTION, UNCLEAR_ARGUMENT};
use super::parser::awaits_argument;
use super::syntax::{Join, Meaning, Shape, Tree};
use crate::symbolic::error::{Result, refuse};
use crate::symbolic::expr::{Expr, Function, Letter, Node};
use crate::symbolic::names::{Id, Kind, Names};
use crate::symbolic::polynomial::{Algebra, MAX_DEGREE, TOO_HIGH, is_scalar};
use crate::symbolic::system::{Equation, Scalars};

pub(super) const NAME_THE_SUM: &str = "a sum cannot be inverted here: name it in an equation of its \
    own, as in `X = U + V`, and write `X^-1`";

pub(super) struct Resolver<'a> {
    pub names: &'a mut Names,
    pub time: Id,
    /// The matrices that have equations.
    pub unknowns: &'a BTreeSet<Id>,
    pub algebra: &'a mut Algebra,
    pub scalars: &'a Scalars,
    /// Set when a scalar is differentiated whose value is awaited.
    pub awaits_values: &'a mut bool,
    /// The definition of each sum that has been inverted, if more may be added.
    pub sums: Option<&'a mut Vec<Equation>>,
}

impl Resolver<'_> {
    pub fn resolve(&mut self, tree: &Tree) -> Result<Expr> {
        let at = tree.at;
        if awaits_argument(tree) {
            return refuse(at, UNCLEAR_ARGUMENT);
        }
        let mut parts = Vec::with_capacity(tree.children.len());
        for (i, child) in tree.children.iter().enumerate() {
            let part = self.resolve(child)?;
            let divides = match tree.shape {
                Shape::Product => i > 0 && child.join == Join::Over,
                Shape::Fraction => i == 1,
                _ => false,
            };
            parts.push(if divides { self.divisor(part)? } else { part });
        }
        let expr = self.combine(&tree.shape, parts, at)?;
        // The terms of a sum in brackets keep their own places.
        Ok(Expr { at, ..expr })
    }

    fn combine(&mut self, shape: &Shape, mut parts: Vec<Expr>, at: usize) -> Result<Expr> {
        let mut last = || parts.pop().unwrap_or(Expr::whole(0, at));
        let node = match shape {
            Shape::Number(number) => return Expr::number(*number, at),
            Shape::Site(site) => return Ok(Expr::whole(*site as u32, at)),
            Shape::Identity => Node::Identity,
            Shape::Name(name) => match name.meaning {
                Meaning::Imaginary => Node::Imaginary,
                Meaning::Identity | Meaning::Undecided => Node::Identity,
                Meaning::Scalar(id) => Node::Scalar(id),
                Meaning::Matrix(id) => Node::Matrix(Letter::new(id, 0)),
            },
            Shape::Negated => return Ok(last().negated()),
            Shape::Group(_) | Shape::Series(_) | Shape::Equation => return Ok(last()),
            Shape::Sum => return Expr::sum(parts, at),
            Shape::Product | Shape::Fraction => return Expr::product(parts, at),
            Shape::Commutator | Shape::Anticommutator => {
                let (y, x) = (last(), last());
                let both_scalars = x.is_scalar() && y.is_scalar();
                let node = if let Shape::Commutator = shape {
                    Node::Commutator
                } else {
                    Node::Anticommutator
                };
                if both_scalars {
                    let factor = Expr::whole(if let Shape::Commutator = shape { 0 } else { 2 }, at);
                    return Expr::product(vec![factor, x, y], at);
                }
                node([x.into_matrix()?, y.into_matrix()?].into())
            }
            Shape::Power => {
                let (exponent, base) = (last(), last());
                return self.power(base, exponent);
            }
            Shape::Exponential => return self.call(Function::Exp, 1, last(), at),
            Shape::Call(function, power) => return self.call(*function, *power, last(), at),
            Shape::Flipped(flip) => Node::Flipped(*flip, last().into()),
            Shape::Trace => {
                let operand = last();
                if operand.is_scalar() {
                    let cause =
                        "this is the trace of a scalar: name the matrices with `--matrices`";
                    return refuse(at, cause);
                }
                Node::Trace(operand.into())
            }
            Shape::Determinant => Node::Determinant(last().into_matrix()?.into()),
            Shape::Entry(text) => Node::Scalar(self.names.intern(text, Kind::Entry)),
            Shape::Derivative(derivative) => return self.derivative(last(), derivative.order, at),
        };
        Ok(node.at(at))
    }

    fn call(&mut self, function: Function, power: i32, argument: Expr, at: usize) -> Result<Expr> {
        if !argument.is_scalar() {
            return refuse(at, NO_MATRIX_FUNCTION);
        }
        Ok(Node::Call(function, argument.into()).at(at).power(power))
    }

    /// One over a scalar, which may be written with matrices that cancel.
    fn divisor(&mut self, mut divisor: Expr) -> Result<Expr> {
        let at = divisor.at;
        if !divisor.is_scalar() {
            let terms = self.algebra.multiply_out(&divisor)?;
            if !is_scalar(&terms) {
                let cause = "cannot divide by a matrix: multiply by `U^-1` on one side, or name \
                    the divisor with `--scalars`";
                return refuse(at, cause);
            }
            divisor = Expr { at, ..self.algebra.expression(&terms, at)? };
        }
        self.algebra.reciprocal(&divisor)?;
        Ok(match divisor.node {
            Node::Negated(size) => size.node.at(at).power(-1).negated(),
            _ => divisor.power(-1),
        })
    }

    fn power(&mut self, base: Expr, exponent: Expr) -> Result<Expr> {
        let at = base.at;
        if !exponent.is_scalar() {
            return refuse(exponent.at, NO_MATRIX_FUNCTION);
        }
        let Some(whole) = self.whole_number(&exponent)? else {
            if !base.is_scalar() {
                let cause = "the exponent of a matrix must be a whole number. A transpose is \
                    `U^T`, and an index is `U_n`";
                return refuse(exponent.at, cause);
            }
            return Ok(Node::Raised([base, exponent].into()).at(at));
        };
        if whole.unsigned_abs() > MAX_DEGREE as u128 {
            return refuse(exponent.at, TOO_HIGH);
        }
        let whole = whole as i32;
        if whole >= 0 {
            Ok(base.power(whole))
        } else if base.is_scalar() {
            self.algebra.reciprocal(&base)?;
            Ok(base.power(whole))
        } else {
            Ok(self.inverse(&base)?.power(-whole))
        }
    }

    fn whole_number(&mut self, scalar: &Expr) -> Result<Option<i128>> {
        let is_name =
            |part: &Expr| part.children().is_empty() && !matches!(part.node, Node::Number(_));
        if scalar.walk().any(is_name) {
            return Ok(None);
        }
        Ok(match &self.algebra.multiply_out(scalar)?[..] {
            [] => Some(i128::zero()),
            [term] if term.product.scalars.0.is_empty() => {
                term.number.to_ratio().ok().filter(|n| n.is_integer()).map(|n| n.to_integer())
            }
            _ => None,
        })
    }

    /// The inverse of a matrix. A sum gets a name, so that it is one letter of a product.
    fn inverse(&mut self, matrix: &Expr) -> Result<Expr> {
        let at = matrix.at;
        let mut terms = self.algebra.multiply_out(matrix)?;
        match terms.len() {
            0 => refuse(at, "division by zero"),
            1 => self.algebra.expression(&[terms.remove(0).inverted()], at)?.into_matrix(),
            _ => {
                let Some(sums) = &mut self.sums else { return refuse(at, NAME_THE_SUM) };
                let place = sums.iter().position(|sum| sum.right == *matrix).unwrap_or(sums.len());
                let head = Letter::new(self.names.intern_sum(place + 1), 0);
                if place == sums.len() {
                    let sides = [Node::Matrix(head).at(at), matrix.clone()];
                    sums.push(Equation { head, right: matrix.clone(), sides, at });
                }
                Ok(Node::Matrix(head.inverted()).at(at))
            }
        }
    }
}
