//! Tells functions from products: the argument of `\cos 2t`, and names with a bracket after them.

use alloc::format;
use alloc::vec::Vec;
use core::slice;

use super::ambiguity::Judge;
use super::parser::awaits_argument;
use super::syntax::{Join, Meaning, Name, Shape, Tree};
use super::token::{is_usual_index, is_usual_variable};
use crate::symbolic::error::{Result, refuse};

pub(super) const NO_MATRIX_FUNCTION: &str = "a function of a matrix is not supported: write out a \
    polynomial in its place, or give `--scalars` the names that are not matrices";
pub(super) const UNCLEAR_ARGUMENT: &str =
    "where does this function's argument end? Put it in round brackets";

/// How much a name and the bracket after it look like a function and its argument.
#[derive(Clone, Copy, PartialEq)]
enum Likeness {
    None,
    /// Enough for a note.
    Slight,
    /// Enough to refuse them if they touch.
    Strong,
    /// Enough to refuse them even with a space between.
    Certain,
}

impl Judge<'_> {
    /// Gives each function with no brackets the numbers and scalars beside it as its argument.
    pub(super) fn gather_arguments(&self, factors: &mut Vec<Tree>) -> Result<()> {
        let is_simple = |tree: &Tree| {
            let is_number =
                matches!(tree.shape, Shape::Number(_) | Shape::Site(_) | Shape::Fraction);
            matches!(tree.join, Join::Beside(_))
                && tree.is_scalar()
                && (is_number || tree.base().is_some())
        };
        let mut rest = core::mem::take(factors).into_iter().peekable();
        while let Some(mut factor) = rest.next() {
            if awaits_argument(&factor) {
                let mut run: Vec<_> = core::iter::from_fn(|| rest.next_if(is_simple)).collect();
                if run.is_empty() && rest.peek().is_some_and(|next| !next.is_scalar()) {
                    return refuse(factor.at, NO_MATRIX_FUNCTION);
                } else if !self.is_one_argument(&run)
                    || rest.peek().is_some_and(|next| could_join(&run, next))
                {
                    return refuse(factor.at, UNCLEAR_ARGUMENT);
                }
                run[0].join = Join::Times;
                factor.children.push(Shape::Product.at(run[0].at, run));
            }
            factors.push(factor);
        }
        Ok(())
    }

    /// Whether a run of factors ends with the time, as `2ωt` does, or with its only name.
    fn is_one_argument(&self, run: &[Tree]) -> bool {
        let Some((last, rest)) = run.split_last() else { return false };
        let has_time = |tree: &Tree| tree.walk().any(|tree| self.is_time(tree));
        let set_apart = |tree: &Tree| matches!(tree.join, Join::Beside(gap) if gap.shown);
        !run[1..].iter().any(set_apart)
            && !rest.iter().any(has_time)
            && (has_time(last) || rest.iter().all(|tree| tree.base().is_none()))
    }

    /// Refuses `F(U)`, `f(ωt)`, `U(0)` and `U(t - 1)`, which are not meant as products.
    pub(super) fn not_a_call(&mut self, before: &Tree, factor: &Tree) -> Result<()> {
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
        let likeness = match name.meaning {
            Meaning::Scalar(id) if id == self.time => Likeness::None,
            // The brackets of `c(U')^2` are there for the power.
            _ if inside.derivative().is_some() && !core::ptr::eq(bracket, factor) => Likeness::None,
            _ if !inside.is_scalar() => self.function_of_matrix(name, inside),
            _ if open == '[' => self.indexed(name, inside),
            _ => self.function_of_scalar(before, name, inside, factor.touches()),
        };
        let text = name.text();
        if likeness == Likeness::Certain || likeness == Likeness::Strong && factor.touches() {
            let way_on = match inside.letter().filter(|&letter| is_usual_variable(letter)) {
                Some(letter) if inside.is_scalar() && !self.is_time(inside) => {
                    format!("give `--time {letter}` if that is the time")
                }
                _ => "write the function out if it is one".into(),
            };
            let cause = format!(
                "`{text}(…)` looks like a function: put `*` if it is a product, or {way_on}"
            );
            return refuse(bracket.at, cause);
        } else if likeness != Likeness::None {
            self.note(format!(
                "`{text}(…)` is read as a product, not a function: put `*` to confirm"
            ));
        }
        Ok(())
    }

    /// Whether a term is a multiple or a power of the time, or of an index.
    fn varies(&self, term: &Tree) -> bool {
        let mut parts = term.unsigned().factors().iter().flat_map(|part| match part.shape {
            Shape::Power | Shape::Fraction => part.children[0].ungrouped().factors(),
            _ => slice::from_ref(part),
        });
        parts.any(|part| self.is_time(part) || matches!(part.shape, Shape::Site(_)))
    }

    /// `F(U)`, but not `c(U^3)` or `A(U + V)`.
    fn function_of_matrix(&self, name: &Name, inside: &Tree) -> Likeness {
        let is_single =
            inside.symbol().is_some_and(|name| matches!(name.meaning, Meaning::Matrix(_)));
        match name.glyph.letter {
            _ if self.is_unknown(name) => Likeness::None,
            _ if matches!(name.meaning, Meaning::Imaginary | Meaning::Identity) => Likeness::None,
            'f' | 'F' if is_single => Likeness::Certain,
            _ if is_single => Likeness::Strong,
            'f' | 'F' | 'O' => Likeness::Slight,
            _ => Likeness::None,
        }
    }

    /// `u[n+1]` and `U[t]`.
    fn indexed(&self, name: &Name, inside: &Tree) -> Likeness {
        let first = &inside.terms()[0];
        let is_index = first.letter().is_some_and(|letter| letter != 'i' && is_usual_index(letter));
        let is_argument = is_index || first.children.is_empty() && self.varies(first);
        if self.is_unknown(name) && is_argument { Likeness::Strong } else { Likeness::None }
    }

    fn function_of_scalar(
        &self,
        before: &Tree,
        name: &Name,
        inside: &Tree,
        touches: bool,
    ) -> Likeness {
        let terms = inside.terms();
        let starts_varying = self.varies(&terms[0]);
        if name.meaning == Meaning::Imaginary {
            // As in the Airy function `Ai(-t)`.
            return if before.touches() && starts_varying {
                Likeness::Strong
            } else {
                Likeness::None
            };
        }
        let is_delay = self.is_unknown(name)
            && self.is_time(&terms[0])
            && terms.get(1).is_some_and(|term| matches!(term.shape, Shape::Negated));
        // A product would need no brackets around one positive term.
        let is_bare = terms.len() == 1 && !matches!(inside.shape, Shape::Negated);
        if is_delay || starts_varying && (is_bare || name.glyph.letter == 'f') {
            return Likeness::Certain;
        }
        let is_matrix = !before.is_scalar();
        let is_point = matches!(inside.shape, Shape::Number(n) if is_matrix || n == 0.into())
            || inside.letter().is_some_and(is_usual_variable);
        if starts_varying || is_point {
            return Likeness::Strong;
        } else if before.symbol().is_none() {
            // After a power, as in `ω^2(1 + εt)`, a bracket is a factor.
            return Likeness::None;
        }
        let has_trace = inside.walk().any(|tree| matches!(tree.shape, Shape::Trace));
        let varies = terms.iter().any(|term| self.varies(term));
        match name.glyph.letter {
            _ if is_matrix && touches && !has_trace => Likeness::Strong,
            'f' | 'g' | 'h' if varies || inside.children.is_empty() => Likeness::Strong,
            letter if varies || letter == 'f' => Likeness::Slight,
            _ => Likeness::None,
        }
    }
}

/// Whether the factor after a function's argument could be meant as part of it.
fn could_join(argument: &[Tree], next: &Tree) -> bool {
    match next.join {
        Join::Over => true,
        _ if next.is_scalar() => !matches!(next.shape, Shape::Call(..) | Shape::Trace),
        // As in `\exp tA` and `\sin 2 U`.
        Join::Beside(gap) => {
            gap.touches() && next.base().is_some()
                || !gap.shown && argument.iter().all(Tree::is_number)
        }
        _ => false,
    }
}
