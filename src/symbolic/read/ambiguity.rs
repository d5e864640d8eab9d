//! Refuses what could be read in two ways, once it is known which names are matrices.

use alloc::collections::BTreeSet;
use alloc::format;
use alloc::string::String;
use alloc::vec::Vec;

use super::kinds::Kinds;
use super::parser::awaits_argument;
use super::syntax::{Join, Meaning, Name, Notation, Shape, Tree};
use super::token::{is_usual_index, is_usual_variable};
use crate::symbolic::error::{Result, refuse};
use crate::symbolic::expr::Flip;
use crate::symbolic::names::{Id, Names};

pub(super) struct Judge<'a> {
    pub kinds: &'a Kinds<'a>,
    pub names: &'a Names,
    pub time: Id,
    pub unknowns: &'a BTreeSet<Id>,
    pub notes: &'a mut Vec<String>,
}

impl Judge<'_> {
    /// Finds the argument of each function with no brackets, and checks each part of the tree.
    pub fn check(&mut self, tree: &mut Tree) -> Result<()> {
        tree.visit(&mut |tree| match tree.shape {
            Shape::Product => {
                self.gather_arguments(&mut tree.children)?;
                self.product(&tree.children)
            }
            Shape::Commutator | Shape::Anticommutator => {
                tree.children.iter().try_for_each(|operand| self.operand(operand))
            }
            Shape::Flipped(flip) => self.flipped(flip, &tree.children[0]),
            Shape::Exponential => self.exponential(tree.at),
            _ => Ok(()),
        })
    }

    fn note(&mut self, note: String) {
        // With many sites there would be a note for each.
        if self.notes.len() < 8 && !self.notes.contains(&note) {
            self.notes.push(note);
        }
    }

    fn is_time(&self, tree: &Tree) -> bool {
        tree.name().is_some_and(|name| name.meaning == Meaning::Scalar(self.time))
    }

    /// The name of a scalar that is one only because it is a small letter.
    fn presumed_scalar(&self, name: &Name) -> Option<String> {
        let presumed = matches!(name.meaning, Meaning::Scalar(id) if id != self.time);
        Some(name.text()).filter(|text| presumed && self.kinds.declared(text).is_none())
    }

    /// The argument of `\cos 2ωt` is the numbers and scalars beside it, if nothing else could be.
    fn gather_arguments(&self, factors: &mut Vec<Tree>) -> Result<()> {
        while let Some(call) = factors.iter().position(awaits_argument) {
            let is_simple = |tree: &&Tree| {
                let is_number =
                    matches!(tree.shape, Shape::Number(_) | Shape::Site(_) | Shape::Fraction);
                matches!(tree.join, Join::Beside(_))
                    && tree.is_scalar()
                    && (is_number || tree.base().is_some())
            };
            let end = call + 1 + factors[call + 1..].iter().take_while(is_simple).count();
            let (run, next) = (&factors[call + 1..end], factors.get(end));
            let has_time = |tree: &Tree| tree.walk().any(|tree| self.is_time(tree));
            let set_apart = |tree: &Tree| matches!(tree.join, Join::Beside(gap) if gap.shown);
            let named = run.iter().filter(|tree| tree.base().is_some()).count();
            let clear = run.split_last().is_some_and(|(last, rest)| {
                !rest.iter().any(has_time)
                    && !run[1..].iter().any(set_apart)
                    && (has_time(last)
                        || named < 2 && rest.iter().all(|tree| tree.base().is_none()))
            });
            let could_go_on = |next: &Tree| match next.join {
                Join::Over => true,
                _ if next.is_scalar() => !matches!(next.shape, Shape::Call(..) | Shape::Trace),
                Join::Beside(gap) => {
                    gap.touches() && next.base().is_some()
                        || run.iter().all(Tree::is_number) && !gap.shown
                }
                _ => false,
            };
            if !clear || next.is_some_and(could_go_on) {
                let cause = match next {
                    Some(next) if run.is_empty() && !next.is_scalar() => NO_MATRIX_FUNCTION,
                    _ => "where does this function's argument end? Put it in round brackets",
                };
                return refuse(factors[call].at, cause);
            }
            let at = factors[call + 1].at;
            let mut argument: Vec<_> = factors.drain(call + 1..end).collect();
            argument[0].join = Join::Times;
            factors[call].children.push(Shape::Product.at(at, argument));
        }
        Ok(())
    }

    fn product(&mut self, factors: &[Tree]) -> Result<()> {
        let mut after_matrix = false;
        for (i, pair) in factors.windows(2).enumerate() {
            let [before, factor] = [&pair[0], &pair[1]];
            let is_scalar = factor.is_scalar();
            after_matrix |= !before.is_scalar();
            if let Join::Beside(gap) = factor.join {
                // `3/4 c` is three quarters of c, but `1/2m` and `a/2 m` could be either.
                let is_fraction = i > 0
                    && before.is_number()
                    && factors[i - 1].is_number()
                    && (i == 1 || factors[i - 1].join != Join::Over);
                if i > 0
                    && before.join == Join::Over
                    && is_scalar
                    && (gap.touches() || !is_fraction)
                {
                    return refuse(factor.at, "is this above the `/` or below it? Add brackets");
                }
                self.not_a_call(before, factor, gap.touches())?;
            } else if factor.join == Join::Cross && after_matrix && !is_scalar {
                let cause = "is `×` a cross product? Write `*` for a product of matrices, or \
                    `[X, Y]` for their commutator";
                return refuse(factor.at, cause);
            }
            if after_matrix
                && factor.join != Join::Over
                && let Some(text) = factor.base().and_then(|name| self.presumed_scalar(name))
            {
                self.note(format!(
                    "`{text}` is to the right of a matrix, and is read as a scalar: give \
                     `--matrices {text}` if it is a matrix, or `--scalars {text}` to confirm"
                ));
            }
        }
        Ok(())
    }

    /// Refuses `F(U)`, `f(ωt)`, `U(0)` and `U(t - 1)`, which are not meant as products.
    fn not_a_call(&mut self, before: &Tree, factor: &Tree, touches: bool) -> Result<()> {
        let mut bracket = factor;
        while matches!(bracket.shape, Shape::Power | Shape::Flipped(_) | Shape::Derivative(_)) {
            bracket = &bracket.children[0];
        }
        let Shape::Group(open @ ('(' | '[')) = bracket.shape else { return Ok(()) };
        let inside = &bracket.children[0];
        let Some(name) = before.base() else {
            if open == '(' && self.is_time(inside) && !before.is_number() {
                let cause = "is this an argument or a factor? Leave it out, or put `*` before it";
                return refuse(bracket.at, cause);
            }
            return Ok(());
        };
        let (id, is_matrix) = match name.meaning {
            Meaning::Scalar(id) if id == self.time => return Ok(()),
            Meaning::Scalar(id) => (Some(id), false),
            Meaning::Matrix(id) => (Some(id), true),
            meaning => (None, meaning == Meaning::Identity),
        };
        let is_unknown = id.is_some_and(|id| self.unknowns.contains(&id));
        let is_variable = |tree: &Tree| self.is_time(tree) || matches!(tree.shape, Shape::Site(_));
        // Whether a term is a multiple or a power of the time, or of an index.
        let varies = |term: &Tree| {
            let parts = term.unsigned().factors().iter();
            parts
                .flat_map(|part| match part.shape {
                    Shape::Power | Shape::Fraction => part.children[0].ungrouped().factors(),
                    _ => core::slice::from_ref(part),
                })
                .any(is_variable)
        };
        let first = &inside.terms()[0];
        let (raised, letter) = (before.symbol().is_none(), name.glyph.letter);
        let is_call = if open == '[' {
            let is_index = |c| is_usual_index(c) && c != 'i';
            is_unknown
                && inside.is_scalar()
                && (is_variable(first) || first.letter().is_some_and(is_index))
        } else if !inside.is_scalar() {
            let is_single = |name: &Name| matches!(name.meaning, Meaning::Matrix(_));
            id.is_some() && !is_unknown && inside.symbol().is_some_and(is_single)
        } else if name.meaning == Meaning::Imaginary {
            // As in the Airy function `Ai(-t)`.
            before.join == Join::Beside(Default::default()) && varies(first)
        } else {
            varies(first)
                || matches!(inside.shape, Shape::Number(n) if n == 0.into() || raised && is_matrix)
                || inside.letter().is_some_and(is_usual_variable)
                || !raised
                    && is_matrix
                    && touches
                    && inside.names().all(|(n, _)| !matches!(n.meaning, Meaning::Matrix(_)))
                || !raised
                    && "fgh".contains(letter)
                    && (inside.children.is_empty() || inside.terms().iter().any(varies))
        };
        let text = name.text();
        let is_delay = is_unknown
            && is_variable(first)
            && inside.terms().get(1).is_some_and(|t| matches!(t.shape, Shape::Negated));
        if is_call && (touches || is_delay || "fF".contains(letter)) {
            let way_on = match inside.letter() {
                Some(other)
                    if is_usual_variable(other) && inside.is_scalar() && !self.is_time(inside) =>
                {
                    format!("give `--time {other}` if that is the time")
                }
                _ => "write the function out if it is one".into(),
            };
            let cause = format!(
                "`{text}(…)` looks like a function: put `*` if it is a product, or {way_on}"
            );
            return refuse(bracket.at, cause);
        } else if is_call
            || id.is_some()
                && (letter == 'f'
                    || letter == 'F' && !is_unknown
                    || !raised && inside.is_scalar() && inside.terms().iter().any(varies))
        {
            self.note(format!(
                "`{text}(…)` is read as a product, not a function: put `*` to confirm"
            ));
        }
        Ok(())
    }

    /// A scalar commutes with everything, so nobody means one as a term in `[a, U]`.
    fn operand(&self, operand: &Tree) -> Result<()> {
        for term in operand.unsigned().terms().iter().filter(|term| term.is_scalar()) {
            if term.walk().any(|tree| matches!(tree.shape, Shape::Trace)) {
                continue;
            }
            if let Some((text, at)) =
                term.names().find_map(|(n, at)| Some((self.presumed_scalar(n)?, at)))
            {
                let cause = format!(
                    "`{text}` is a small letter, so it would be a scalar in this bracket: give \
                     `--matrices {text}` if it is a matrix, or `--scalars {text}` if not"
                );
                return refuse(at, cause);
            }
        }
        Ok(())
    }

    fn flipped(&self, flip: Flip, operand: &Tree) -> Result<()> {
        match operand.base().and_then(|name| self.presumed_scalar(name)) {
            Some(text) => refuse(
                operand.at,
                format!(
                    "`{text}` is a small letter, so it would be a scalar: give `--matrices {text}` \
                     if it is a matrix, or `--scalars {text}` and write `{text}^†` for its conjugate"
                ),
            ),
            None if flip == Flip::Transpose && operand.is_scalar() => {
                refuse(operand.at, "only a matrix has a transpose: for a power, write `^(1*T)`")
            }
            None => Ok(()),
        }
    }

    fn exponential(&mut self, at: usize) -> Result<()> {
        match self.names.find("e") {
            Some(id) if self.names.is_matrix(id) => {
                return refuse(at, "`e` is a matrix here: write `exp(…)` for an exponential");
            }
            Some(_) => self.note(
                "e to a power that is not a whole number is read as the exponential, and any other \
                 e as a scalar: write `exp(…)` to confirm"
                    .into(),
            ),
            None => {}
        }
        Ok(())
    }

    /// Notes on the whole of the equations.
    pub fn remark(&mut self, trees: &[Tree], time_is_default: bool) {
        let all = || trees.iter().flat_map(Tree::walk);
        let scalars =
            trees.iter().flat_map(Tree::names).filter_map(|(n, _)| self.presumed_scalar(n));
        let scalars: BTreeSet<_> = scalars.collect();
        let has_t = all().any(|tree| self.is_time(tree) || tree.name().is_some_and(|n| n.of_time));
        if time_is_default && !has_t && super::time::uses(trees, Notation::Prime) {
            for text in ["x", "z", "s"].into_iter().filter(|&text| scalars.contains(text)) {
                self.note(format!(
                    "`{text}` is read as a constant scalar, and the primes as derivatives by t: \
                     give `--time {text}` if it is the variable, or `--scalars {text}` to confirm"
                ));
            }
        }
        let first = |text: &str| text.chars().next();
        let letters: BTreeSet<_> =
            self.unknowns.iter().map(|&id| first(&self.names[id].text)).collect();
        for text in scalars.iter().filter(|text| letters.contains(&first(text))) {
            self.note(format!(
                "`{text}` has no equation, and is read as a scalar: give `--matrices {text}` if it \
                 is a matrix, or `--scalars {text}` to confirm"
            ));
        }
        // In plain text `e^2t` is usually meant as e^(2t).
        let splits_exponent = |pair: &[Tree]| {
            matches!(pair[0].shape, Shape::Power)
                && pair[0].children[0].letter() == Some('e')
                && pair[1].join == Join::Beside(Default::default())
                && pair[1].is_scalar()
        };
        if all().any(|tree| tree.factors().windows(2).any(splits_exponent)) {
            self.note(
                "only the number after `e^` is read as the exponent: write `e^(2t)` for more"
                    .into(),
            );
        }
    }
}

pub(super) const NO_MATRIX_FUNCTION: &str = "a function of a matrix is not supported: write out a \
    polynomial in its place, or give `--scalars` the names that are not matrices";
