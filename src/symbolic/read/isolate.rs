//! Finds each equation's unknown, and solves for its highest derivative.

use alloc::vec::Vec;
use alloc::{format, vec};

use super::check::spell;
use crate::symbolic::error::{Result, refuse};
use crate::symbolic::expr::{Expr, Letter, Node};
use crate::symbolic::names::Names;
use crate::symbolic::polynomial::{Algebra, Polynomial, word};
use crate::symbolic::system::Equation;

const NOT_ALONE: &str = "an unknown's highest derivative must stand alone in a term on the left, \
    as in `U' + U = 0`. If a capital beside it is a number, name it with `--scalars`";

pub(super) fn isolate(
    sides: [Expr; 2],
    at: usize,
    names: &Names,
    algebra: &mut Algebra,
) -> Result<Equation> {
    let Some(head) = head(&sides[0], algebra)? else {
        let is_raised = |part: &Expr| match &part.node {
            Node::Power(base, _) => matches!(base.node, Node::Matrix(letter) if letter.order > 0),
            _ => false,
        };
        let hint = if sides[0].walk().any(is_raised) {
            ". Write an index as a subscript: `W_{21}`"
        } else {
            ""
        };
        return refuse(at, format!("{NOT_ALONE}{hint}"));
    };
    let [left, right] = sides.each_ref().map(Expr::terms);
    let terms = left.iter().map(|term| term.clone().negated()).chain(right.iter().cloned());
    let all = Expr::sum(terms.filter(|term| !term.is_zero()).collect(), at)?;

    // Nothing is multiplied out unless the highest derivative cannot be found without that.
    let (factor, rest) = match split(&all, head)? {
        Some(parts) => parts,
        None => multiplied_out(&all, head, algebra)?,
    };
    let factor = factor.unwrap_or(Expr::whole(0, at)).negated();
    let factor = match &algebra.multiply_out(&factor)?[..] {
        [] => {
            let head = spell(names, &[head]);
            return refuse(
                at,
                format!("`{head}` cancels, so the equation cannot be solved for it"),
            );
        }
        [term] => algebra.expression(&[term.clone().inverted()], at)?,
        _ => factor.power(-1),
    };
    let right = match rest {
        None => Expr::whole(0, at),
        Some(rest) => scaled(factor, rest)?.into_matrix()?,
    };
    Ok(Equation { head, right, sides, at })
}

/// The highest derivative that is alone in a term of `left`. Of equal orders, the first.
fn head(left: &Expr, algebra: &mut Algebra) -> Result<Option<Letter>> {
    let mut terms = Polynomial::new();
    let has_derivative = |term: &&Expr| term.letters().any(|(letter, _)| letter.order > 0);
    let parts = left.terms().iter().filter(has_derivative).map(|term| algebra.multiply_out(term));
    let parts: Vec<_> = parts.collect::<Result<_>>()?;
    if !parts.is_empty() {
        terms = algebra.add(parts, left.at)?;
    }
    let letters = terms.iter().flat_map(|term| &term.product.word);
    let Some(highest) =
        letters.filter(|l| l.order > 0).rev().max_by_key(|l| l.order).map(|l| l.plain())
    else {
        return Ok(match &algebra.multiply_out(left)?[..] {
            [term] => alone(&term.product.word),
            _ => None,
        });
    };
    let alone = terms.iter().filter_map(|term| alone(&term.product.word)).filter(|l| l.order > 0);
    let alone = alone.rev().max_by_key(|letter| letter.order);
    let can_be_freed = terms.iter().any(|term| once_in(&term.product.word, highest).is_some());
    Ok(match alone {
        Some(letter) if letter.id != highest.id || !can_be_freed => Some(letter),
        _ => can_be_freed.then_some(highest),
    })
}

fn alone(word: &[Letter]) -> Option<Letter> {
    if let [letter] = *word { Some(letter).filter(|&l| l == l.plain()) } else { None }
}

/// The place of `head` in a word such as `U'' U^-1` or `U' U^†`, where multiplying by matrices will
/// free it.
fn once_in(word: &[Letter], head: Letter) -> Option<usize> {
    let place = word.iter().position(|&letter| letter == head)?;
    let others = word.iter().enumerate().filter(|&(i, _)| i != place);
    others.into_iter().all(|(_, letter)| letter.plain() != head).then_some(place)
}

/// The scalar that multiplies the head, and everything else. Either may be absent.
type Parts = (Option<Expr>, Option<Expr>);

/// Splits an expression in which only sums and scalar factors are around `head`.
fn split(expr: &Expr, head: Letter) -> Result<Option<Parts>> {
    let (at, has_head) =
        (expr.at, |e: &Expr| e.letters().any(|(letter, _)| letter.plain() == head));
    if !has_head(expr) {
        return Ok(Some((None, Some(expr.clone()))));
    }
    Ok(match &expr.node {
        Node::Matrix(letter) if *letter == head => Some((Some(Expr::whole(1, at)), None)),
        Node::Negated(inner) => split(inner, head)?
            .map(|(factor, rest)| (factor.map(Expr::negated), rest.map(Expr::negated))),
        Node::Sum(terms) => {
            let (mut factors, mut rests) = (Vec::new(), Vec::new());
            for term in terms {
                let Some((factor, rest)) = split(term, head)? else { return Ok(None) };
                factors.extend(factor);
                rests.extend(rest);
            }
            let sum =
                |terms: Vec<Expr>| (!terms.is_empty()).then(|| Expr::sum(terms, at)).transpose();
            Some((sum(factors)?, sum(rests)?))
        }
        Node::Product(factors) => {
            let (scalars, matrices): (Vec<_>, Vec<_>) =
                factors.iter().cloned().partition(Expr::is_scalar);
            let ([matrix], false) = (&matrices[..], scalars.iter().any(has_head)) else {
                return Ok(None);
            };
            let Some((factor, rest)) = split(matrix, head)? else { return Ok(None) };
            let times = |part: Expr| Expr::product([&scalars[..], &[part]].concat(), at);
            Some((factor.map(times).transpose()?, rest.map(times).transpose()?))
        }
        _ => None,
    })
}

/// Splits the multiplied-out expression, after clearing any matrices from around `head`.
fn multiplied_out(all: &Expr, head: Letter, algebra: &mut Algebra) -> Result<Parts> {
    let at = all.at;
    let mut terms = algebra.multiply_out(all)?;
    let around = |word: &[Letter]| {
        let place = once_in(word, head)?;
        let inverse = |side: &[Letter]| side.iter().rev().map(|letter| letter.inverted()).collect();
        Some((inverse(&word[..place]), inverse(&word[place + 1..])))
    };
    if terms.iter().all(|term| term.product.word != [head])
        && let Some((before, after)) = terms.iter().find_map(|term| around(&term.product.word))
    {
        terms = algebra.multiply(&word(before, at), &terms, at)?;
        terms = algebra.multiply(&terms, &word(after, at), at)?;
    }
    let (mut leading, rest): (Vec<_>, Vec<_>) =
        terms.into_iter().partition(|term| term.product.word == [head]);
    leading.iter_mut().for_each(|term| term.product.word.clear());
    let mut part =
        |terms: Polynomial| (!terms.is_empty()).then(|| algebra.expression(&terms, at)).transpose();
    Ok((part(leading)?, part(rest)?))
}

/// A minus goes into each term, and any other factor stays outside.
fn scaled(factor: Expr, expr: Expr) -> Result<Expr> {
    let at = expr.at;
    if let (Node::Negated(size), Node::Sum(terms)) = (&factor.node, &expr.node) {
        let negated = Node::Sum(terms.iter().cloned().map(Expr::negated).collect()).at(at);
        return scaled(size.as_ref().clone(), negated);
    }
    Expr::product(vec![factor, expr], at)
}
