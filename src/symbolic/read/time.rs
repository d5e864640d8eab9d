//! Decides which letter is the time, and refuses derivatives by any other.

use alloc::format;
use alloc::string::String;
use alloc::vec::Vec;

use super::syntax::{Derivative, Index, Notation, Shape, Tree};
use super::token::{is_usual_index, is_usual_variable};
use crate::symbolic::Options;
use crate::symbolic::error::{Result, refuse};

fn derivatives(trees: &[Tree]) -> impl Iterator<Item = (Derivative, &Tree)> {
    trees.iter().flat_map(Tree::walk).filter_map(|tree| Some((tree.derivative()?, tree)))
}

pub(super) fn uses(trees: &[Tree], notation: Notation) -> bool {
    derivatives(trees).any(|(derivative, _)| derivative.notation == notation)
}

/// Whether derivatives are written as they are in partial differential equations.
pub(super) fn has_partials(trees: &[Tree]) -> bool {
    uses(trees, Notation::Partial) || uses(trees, Notation::Subscript)
}

/// The time that the equations name, if any. They were parsed with every subscript as an index.
pub(super) fn find(equations: &[Tree], options: &Options) -> Option<char> {
    if derivatives(equations).next().is_some() {
        let named = derivatives(equations).find_map(|(derivative, _)| derivative.by);
        return named.or_else(|| equations.iter().flat_map(Tree::walk).find_map(argument));
    }
    let names = equations.iter().flat_map(|equation| equation.children[0].names());
    let subscripts = names.filter_map(|(name, _)| match name.indices.last()? {
        Index { letter, offset: 0, .. } => *letter,
        _ => None,
    });
    let can_be_time = |&letter: &char| match options.sites {
        Some(_) => is_usual_variable(letter),
        None => is_usual_variable(letter) || "rξηζθ".contains(letter),
    };
    subscripts.filter(can_be_time).min_by_key(|&letter| letter != 't')
}

/// The z of `U''(z)`.
fn argument(tree: &Tree) -> Option<char> {
    tree.factors().windows(2).find_map(|pair| {
        let follows_derivative = pair[0].derivative().is_some() && pair[0].symbol().is_some();
        let bracket = matches!(pair[1].shape, Shape::Group('(')).then(|| &pair[1].children[0])?;
        bracket.letter().filter(|&c| follows_derivative && pair[1].touches() && "xzsτ".contains(c))
    })
}

pub(super) fn partial_differential_equation(time: char, other: char) -> String {
    format!(
        "this has derivatives by both {time} and {other}, and partial differential equations are \
         not supported. If {other} is the only variable, give `--time {other}`; if it is a label, \
         use a number instead"
    )
}

/// Whether the time as a subscript is an argument, since it comes with a dot, as in `\dot X_t`.
pub(super) fn has_subscript_arguments(trees: &[Tree]) -> bool {
    let is_subscript = |derivative: Derivative| derivative.notation == Notation::Subscript;
    let is_mixed = |(outer, tree): (Derivative, &Tree)| {
        let pair = tree.children[0].derivative().map(|inner| [outer, inner]).into_iter().flatten();
        pair.clone().any(is_subscript)
            && pair.into_iter().any(|x| matches!(x.notation, Notation::Dot | Notation::Leibniz))
    };
    derivatives(trees).any(is_mixed)
        && derivatives(trees).all(|(x, _)| !is_subscript(x) || x.order == 1)
}

/// Turns each `A_t` into `A(t)`.
pub(super) fn take_subscripts_as_arguments(tree: &mut Tree) {
    tree.children.iter_mut().for_each(take_subscripts_as_arguments);
    if tree.derivative().is_some_and(|derivative| derivative.notation == Notation::Subscript)
        && let Some(name) = tree.base_mut()
    {
        name.of_time = true;
        *tree = Tree { join: tree.join, ..tree.children[0].take() };
    }
}

/// Checks that every derivative is by the time.
pub(super) fn check(
    trees: &[Tree],
    time: char,
    options: &Options,
    notes: &mut Vec<String>,
) -> Result<()> {
    let (dots, leibniz) = (uses(trees, Notation::Dot), uses(trees, Notation::Leibniz));
    let partials = has_partials(trees);
    let declared = options.time.is_some();
    for (Derivative { notation, by, .. }, tree) in derivatives(trees) {
        let operand = &tree.children[0];
        let inner = operand.derivative().map(|inner| inner.notation);
        let cause = match (notation, by) {
            (_, Some(by)) if by != time => partial_differential_equation(time, by),
            (_, Some(by)) if !declared && (by.is_uppercase() || is_usual_index(by)) => {
                format!("if this is a derivative by {by}, give `--time {by}`")
            }
            (Notation::Dot, _)
                if !declared && time != 't' && (partials || !"sτ".contains(time)) =>
            {
                partial_differential_equation('t', time)
            }
            _ if inner.is_some_and(|inner| {
                (inner == Notation::Subscript) != (notation == Notation::Subscript)
            }) =>
            {
                format!(
                    "is the subscript {time} a derivative, or only the argument? Leave it out, \
                     or write primes"
                )
            }
            (Notation::Prime, _) if !declared && partials => format!(
                "is this prime a derivative by {time} too? If so, give `--time {time}`. Partial \
                 differential equations are not supported, and a transpose is `U^T`"
            ),
            (Notation::Prime, _)
                if (dots || leibniz && time == 't') && operand.symbol().is_none() =>
            {
                "is this prime a derivative or a transpose? Write `d/dt (…)` or `(…)^T`".into()
            }
            _ => continue,
        };
        return refuse(tree.at, cause);
    }
    // A prime on the right of an equation that has dots on its left may be a transpose.
    let is_mixed = |tree: &Tree| {
        let has_primes = |side: &Tree| uses(core::slice::from_ref(side), Notation::Prime);
        matches!(&tree.children[..], [left, right, ..] if !has_primes(left) && has_primes(right))
    };
    if !declared && (dots || leibniz && time == 't') && trees.iter().any(is_mixed) {
        notes.push(format!(
            "the primes are read as derivatives by {time} too: write `U^T` for a transpose, or \
             give `--time {time}` to confirm"
        ));
    }
    Ok(())
}
