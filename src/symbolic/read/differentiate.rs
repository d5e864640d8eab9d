//! The derivative of an expression, such as `(U' U^-1)'`, by the product and chain rules.

use alloc::vec::Vec;
use alloc::{format, vec};

use super::resolve::Resolver;
use crate::symbolic::error::{Result, refuse};
use crate::symbolic::expr::{Expr, Function, Letter, Node};
use crate::symbolic::names::Kind;
use crate::symbolic::system::Scalars;

impl Resolver<'_> {
    pub(super) fn derivative(&mut self, mut expr: Expr, order: usize, at: usize) -> Result<Expr> {
        const TOO_MANY: &str = "a derivative can be of order 9 at most";
        if order > 9 {
            return refuse(at, TOO_MANY);
        }
        if let Node::Matrix(letter) = &mut expr.node
            && !letter.inverse
        {
            letter.order += order as u8;
        } else {
            let may_vary = self.may_vary(&expr);
            for _ in 0..order {
                let Some(derivative) = self.differentiate(&expr)? else {
                    if may_vary {
                        return Ok(Expr::whole(0, at));
                    }
                    let cause = "nothing here varies, so its derivative is zero: write `^T` for a \
                        transpose, or name the unknowns with `--matrices`";
                    return refuse(at, cause);
                };
                expr = derivative;
            }
        }
        if expr.letters().any(|(letter, _)| letter.order > 9) {
            refuse(at, TOO_MANY)
        } else {
            Ok(expr)
        }
    }

    /// Whether a scalar that seems constant is written as one that varies, or may turn out to.
    fn may_vary(&self, expr: &Expr) -> bool {
        let may_vary = |part: &Expr| match part.node {
            Node::Scalar(id) => match self.scalars {
                Scalars::Given(varying) => varying.contains_key(&id) || self.names[id].of_time,
                scalars => *scalars == Scalars::Awaited,
            },
            _ => false,
        };
        expr.is_scalar() && expr.walk().any(may_vary)
    }

    /// The derivative by the time, or nothing for a constant.
    fn differentiate(&mut self, expr: &Expr) -> Result<Option<Expr>> {
        let at = expr.at;
        let mut terms = Vec::new();
        match &expr.node {
            Node::Scalar(id) if *id == self.time => return Ok(Some(Expr::whole(1, at))),
            Node::Scalar(id) if self.names[*id].kind == Kind::Entry => {
                return refuse(at, "write the derivative of an entry with a `d` in front of it");
            }
            Node::Scalar(id) if *self.scalars != Scalars::Symbols => {
                let Scalars::Given(values) = self.scalars else {
                    *self.awaits_values = true;
                    return Ok(None);
                };
                let Some(mut value) = values.get(id).cloned() else { return Ok(None) };
                place(&mut value, at);
                return self.differentiate(&value);
            }
            Node::Matrix(letter)
                if self.unknowns.contains(&letter.id) || self.names.is_sum(letter.id) =>
            {
                let sum = self
                    .sums
                    .iter()
                    .flat_map(|sums| sums.iter())
                    .find(|sum| sum.head.id == letter.id);
                let next = match sum.map(|sum| sum.right.clone()) {
                    Some(sum) => self.differentiate(&sum)?.map(Expr::into_matrix).transpose()?,
                    None => Some(Node::Matrix(Letter::new(letter.id, letter.order + 1)).at(at)),
                };
                let Some(next) = next else { return Ok(None) };
                return Ok(Some(match letter.inverse {
                    true => Expr::product(vec![expr.clone(), next, expr.clone()], at)?.negated(),
                    false => next,
                }));
            }
            Node::Scalar(id) | Node::Matrix(Letter { id, .. }) if self.names[*id].of_time => {
                let name = &self.names[*id].text;
                let cause = format!(
                    "the derivative of `{name}` is not known: give it a name, and apply the \
                     product rule"
                );
                return refuse(at, cause);
            }
            Node::Power(base, n) if !base.is_scalar() => {
                let Some(inner) = self.differentiate(base)? else { return Ok(None) };
                for before in 0..*n {
                    self.algebra.budget.spend(
                        1,
                        30 * (inner.walk().count() + expr.walk().count()),
                        at,
                    )?;
                    let powers =
                        [before, n - 1 - before].map(|n| (n > 0).then(|| base.clone().power(n)));
                    let [left, right] = powers;
                    terms.push(Expr::product(
                        [left, Some(inner.clone()), right].into_iter().flatten().collect(),
                        at,
                    )?);
                }
            }
            // As a multiple of itself, sech is never ∞/∞.
            Node::Power(base, n @ ..0)
                if matches!(base.node, Node::Call(Function::Cosh | Function::Sinh, _)) =>
            {
                let argument = &base.children()[0];
                let Some(inner) = self.differentiate(argument)? else { return Ok(None) };
                let power = if matches!(base.node, Node::Call(Function::Cosh, _)) { 1 } else { -1 };
                let tanh = Node::Call(Function::Tanh, argument.clone().into()).at(at).power(power);
                let number = Expr::number(i128::from(*n).into(), at)?;
                terms.push(Expr::product(vec![number, inner, tanh, expr.clone()], at)?);
            }
            Node::Power(base, n) => {
                let Some(inner) = self.differentiate(base)? else { return Ok(None) };
                let number = Expr::number(i128::from(*n).into(), at)?;
                terms.push(Expr::product(vec![number, base.clone().power(n - 1), inner], at)?);
            }
            Node::Call(function, argument) => {
                let Some(inner) = self.differentiate(argument)? else { return Ok(None) };
                self.algebra.budget.spend(1, 30 * expr.walk().count(), at)?;
                terms.push(Expr::product(vec![inner, slope(*function, argument, at)?], at)?);
            }
            Node::Raised(pair) => {
                let [base, exponent] = *pair.clone();
                self.algebra.budget.spend(1, 30 * expr.walk().count(), at)?;
                if let Some(inner) = self.differentiate(&base)? {
                    let lower =
                        Expr::sum(vec![exponent.clone(), Expr::whole(1, at).negated()], at)?;
                    let power = Node::Raised([base.clone(), lower].into()).at(at);
                    terms.push(Expr::product(vec![exponent.clone(), inner, power], at)?);
                }
                if let Some(inner) = self.differentiate(&exponent)? {
                    let logarithm = Node::Call(Function::Ln, base.into()).at(at);
                    terms.push(Expr::product(vec![inner, logarithm, expr.clone()], at)?);
                }
            }
            Node::Determinant(_) => {
                return refuse(at, "write the derivative of `det(U)` as `det(U) tr(U^-1 U')`");
            }
            // The rest are linear in each of their parts.
            _ => {
                for (i, child) in expr.children().iter().enumerate() {
                    let Some(inner) = self.differentiate(child)? else { continue };
                    if let Node::Sum(_) = expr.node {
                        terms.push(inner);
                        continue;
                    }
                    self.algebra.budget.spend(1, 10 * expr.walk().count(), at)?;
                    let mut term = expr.clone();
                    term.children_mut()[i] = inner;
                    terms.push(match term.node {
                        Node::Product(factors) => Expr::product(factors, at)?,
                        Node::Negated(inner) => inner.negated(),
                        _ => term,
                    });
                }
            }
        }
        if terms.is_empty() { Ok(None) } else { Expr::sum(terms, at).map(Some) }
    }
}

/// Points every part of an expression from another text to one place in this one.
fn place(expr: &mut Expr, at: usize) {
    expr.at = at;
    expr.children_mut().iter_mut().for_each(|child| place(child, at));
}

/// The derivative of a function, at an argument.
fn slope(function: Function, argument: &Expr, at: usize) -> Result<Expr> {
    let of = |function| Node::Call(function, argument.clone().into()).at(at);
    Ok(match function {
        Function::Sin => of(Function::Cos),
        Function::Cos => of(Function::Sin).negated(),
        Function::Tan => of(Function::Cos).power(-2),
        Function::Sinh => of(Function::Cosh),
        Function::Cosh => of(Function::Sinh),
        Function::Tanh => of(Function::Cosh).power(-2),
        Function::Exp => of(Function::Exp),
        Function::Ln => argument.clone().power(-1),
        Function::Root(n) => {
            let factors =
                vec![Expr::whole(n.into(), at).power(-1), of(function).power(1 - i32::from(n))];
            Expr::product(factors, at)?
        }
    })
}
