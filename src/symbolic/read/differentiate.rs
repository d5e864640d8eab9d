//! The derivative of an expression, such as `(U' U^-1)'`, by the product rule.

use alloc::vec::Vec;
use alloc::{format, vec};

use super::resolve::Resolver;
use crate::symbolic::error::{Result, refuse};
use crate::symbolic::expr::{Expr, Letter, Node};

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
            for _ in 0..order {
                let Some(derivative) = self.differentiate(&expr)? else {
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

    /// The derivative by the time, or nothing for a constant.
    fn differentiate(&mut self, expr: &Expr) -> Result<Option<Expr>> {
        let at = expr.at;
        let mut terms = Vec::new();
        match &expr.node {
            Node::Scalar(id) if *id == self.time => return Ok(Some(Expr::whole(1, at))),
            Node::Matrix(letter) if self.unknowns.contains(&letter.id) => {
                let next = Node::Matrix(Letter::new(letter.id, letter.order + 1)).at(at);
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
            Node::Power(base, n) => {
                let Some(inner) = self.differentiate(base)? else { return Ok(None) };
                let number = Expr::number(i128::from(*n).into(), at)?;
                terms.push(Expr::product(vec![number, base.clone().power(n - 1), inner], at)?);
            }
            // The rest are linear in each of their parts, but for functions.
            _ => {
                for (i, child) in expr.children().iter().enumerate() {
                    let Some(inner) = self.differentiate(child)? else { continue };
                    if matches!(expr.node, Node::Call(..) | Node::Raised(_)) {
                        return refuse(at, "write out the derivative of this function");
                    } else if let Node::Sum(_) = expr.node {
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
