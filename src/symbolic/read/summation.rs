//! The summation convention: which index an equation runs over, and how far each sum reaches.

use alloc::collections::BTreeSet;
use alloc::format;
use alloc::vec::Vec;

use super::parser::awaits_argument;
use super::syntax::{Index, Join, Series, Shape, Tree};
use super::token::{is_usual_index, is_usual_variable};
use crate::symbolic::error::{Result, refuse};

pub(super) const INDEX_OR_POWER: &str =
    "is this superscript an index or a power? Write an index as `T_1`, and a power as `(T_1)^2`";

/// The letters of an exponent such as `i` or `ijk`.
fn exponent_letters(power: &Tree) -> Option<Vec<char>> {
    let (Shape::Power, [_, exponent]) = (&power.shape, &power.children[..]) else { return None };
    let letter = |factor: &Tree| factor.letter().filter(|&c| c.is_lowercase() && c != 't');
    let beside = exponent.factors()[1..].iter().all(|f| matches!(f.join, Join::Beside(_)));
    exponent.factors().iter().map(letter).collect::<Option<_>>().filter(|_| beside)
}

/// If an unknown is written with an upper index, as in `\ddot X^i`, moves all such indices down.
pub(super) fn lower_upper_indices(trees: &mut [Tree]) -> Result<()> {
    let equations = trees.iter().filter(|tree| matches!(tree.shape, Shape::Equation));
    let left = equations.flat_map(|equation| equation.children[0].walk());
    let mut families = BTreeSet::new();
    for tree in left.filter(|tree| tree.base().is_some()) {
        let Some(power) = tree.walk().find(|inner| matches!(inner.shape, Shape::Power)) else {
            continue;
        };
        if tree.walk().all(|inner| inner.derivative().is_none()) {
            continue;
        } else if exponent_letters(power).is_some() {
            families.extend(tree.base().map(|name| name.glyph.letter));
        } else if matches!(power.children[1].shape, Shape::Number(n) if n == 1.into()) {
            return refuse(power.children[1].at, INDEX_OR_POWER);
        }
    }
    let mut lower = |tree: &mut Tree| {
        let Some(name) = tree.base() else { return Ok(()) };
        let (letter, lower) = (name.glyph.letter, name.indices.len());
        let is_tensor = |upper: &Vec<char>| "εδ".contains(letter) && upper.len() + lower > 1;
        if let Some(letters) =
            exponent_letters(tree).filter(|upper| families.contains(&letter) || is_tensor(upper))
        {
            *tree = Tree { join: tree.join, ..tree.children[0].take() };
            let indices = letters.into_iter().map(Index::letter);
            tree.base_mut()
                .into_iter()
                .zip([indices])
                .for_each(|(name, new)| name.indices.extend(new));
        } else if matches!(tree.shape, Shape::Power) && families.contains(&letter) {
            return refuse(tree.children[1].at, INDEX_OR_POWER);
        }
        Ok(())
    };
    let has_indices = trees.iter().flat_map(Tree::names).any(|(name, _)| !name.indices.is_empty());
    if has_indices || !families.is_empty() {
        trees.iter_mut().try_for_each(|tree| tree.visit(&mut lower))?;
    }
    Ok(())
}

/// The index that an equation runs over: that of its highest derivative on the left.
pub(super) fn free_index(tree: &Tree) -> Result<Option<char>> {
    let (Shape::Equation, [left, ..]) = (&tree.shape, &tree.children[..]) else { return Ok(None) };
    let derivatives: Vec<_> =
        left.walk().filter_map(|t| Some((t.derivative()?.order, t))).collect();
    let head = derivatives.into_iter().rev().max_by_key(|&(order, _)| order).map_or(left, |d| d.1);
    let mut letters = unbound(head);
    letters.retain(|&letter| uses(left, letter) > 0);
    let entries =
        head.names().any(|(name, _)| name.indices.len() > 1 && name.indices[0].letter.is_some());
    match letters[..] {
        [] => Ok(None),
        [letter] if !entries => Ok(Some(letter)),
        [letter] if is_usual_variable(letter) => refuse(
            head.at,
            format!(
                "if the primes and the subscript are all derivatives by {letter}, give `--time \
                 {letter}`. Partial differential equations are not supported"
            ),
        ),
        _ => refuse(
            head.at,
            "an unknown can have one index, and derivatives by one variable: partial differential \
             equations and equations for the entries of a matrix are not supported",
        ),
    }
}

/// The indices that no Σ binds, in the order of the text.
fn unbound(tree: &Tree) -> Vec<char> {
    let of = |tree: &Tree| match &tree.shape {
        Shape::Name(name) => name.index_letters().collect(),
        Shape::Series(series) => series.condition.iter().flat_map(|(_, i)| i.letters()).collect(),
        _ => Vec::new(),
    };
    let mut letters: Vec<_> = tree.walk().flat_map(of).collect();
    let mut seen = BTreeSet::new();
    letters.retain(|&letter| seen.insert(letter) && uses(tree, letter) > 0);
    letters
}

/// The most times that any one term uses an index that no Σ in `tree` binds. A power counts twice.
fn uses(tree: &Tree, letter: char) -> usize {
    let inside = tree.children.iter().map(|child| uses(child, letter));
    match &tree.shape {
        Shape::Name(name) => name.index_letters().filter(|&other| other == letter).count(),
        Shape::Series(series) if series.letter == letter => 0,
        Shape::Series(series) => {
            inside.sum::<usize>() + series.limits().filter(|&other| other == letter).count()
        }
        Shape::Sum | Shape::Equation => inside.max().unwrap_or(0),
        Shape::Power if !matches!(tree.children[1].shape, Shape::Negated) => {
            (2 * inside.sum::<usize>()).min(2)
        }
        _ => inside.sum(),
    }
}

/// Puts a Σ around each term that has an index other than `free`.
pub(super) fn sum_implied(tree: &mut Tree, free: Option<char>) -> Result<()> {
    for letter in unbound(tree).into_iter().filter(|&letter| Some(letter) != free) {
        if !is_usual_index(letter) && uses(tree, letter) == 1 {
            let name =
                tree.names().find(|(name, _)| name.index_letters().any(|other| other == letter));
            let cause = format!(
                "is `{letter}` a label, or an index to sum over? Use a number, or write \
                 `\\sum_{letter}`"
            );
            return refuse(name.map_or(tree.at, |(_, at)| at), cause);
        }
        bind(tree, letter)?;
    }
    Ok(())
}

/// Sums over `letter` in each term, around the smallest product that holds all its uses.
fn bind(tree: &mut Tree, letter: char) -> Result<()> {
    let counts: Vec<_> = tree.children.iter().map(|child| uses(child, letter)).collect();
    let holders: Vec<_> = (0..counts.len()).filter(|&i| counts[i] > 0).collect();
    let is_bracket = |tree: &Tree| {
        use Shape::{Anticommutator, Commutator, Fraction, Group, Series, Trace};
        matches!(tree.shape, Group(_) | Commutator | Anticommutator | Trace | Fraction | Series(_))
    };
    let passes_inside = match (&tree.shape, &holders[..]) {
        _ if uses(tree, letter) == 0 => return Ok(()),
        (Shape::Equation | Shape::Sum | Shape::Negated | Shape::Group(_) | Shape::Trace, _) => true,
        (Shape::Series(series), _) => series.limits().all(|other| other != letter),
        (Shape::Commutator | Shape::Anticommutator, [_]) | (Shape::Fraction, [0]) => true,
        (Shape::Product, &[i]) => {
            let factor = &tree.children[i];
            is_bracket(factor)
                && factor.join != Join::Over
                && !tree.children[..i].iter().any(awaits_argument)
        }
        _ => false,
    };
    if passes_inside {
        return tree.children.iter_mut().try_for_each(|child| bind(child, letter));
    }
    // A pair of indices could be summed where it stands, or with the rest of the term.
    let paired_inside = |factor: &Tree| match factor.shape {
        Shape::Power | Shape::Call(..) | Shape::Exponential => {
            factor.children.first().is_some_and(|inside| uses(inside, letter) > 1)
        }
        Shape::Fraction => uses(&factor.children[1], letter) > 1,
        _ => factor.join == Join::Over && uses(factor, letter) > 1,
    };
    let pairs = tree.factors().iter().filter(|f| is_bracket(f) && uses(f, letter) > 1).count();
    if pairs > 1 || tree.factors().iter().any(paired_inside) {
        let cause =
            format!("how far does the sum over `{letter}` reach? Write it with `\\sum_{letter}`");
        return refuse(tree.at, cause);
    }
    *tree = Shape::Series(Series::over(letter).into()).around(tree.take());
    Ok(())
}
