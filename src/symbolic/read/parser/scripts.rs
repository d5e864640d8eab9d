//! What follows an atom: primes, subscripts, superscripts and the time in brackets.

use alloc::string::ToString;
use alloc::vec;
use alloc::vec::Vec;

use super::Parser;
use crate::symbolic::error::{Result, refuse};
use crate::symbolic::expr::Flip;
use crate::symbolic::polynomial::{NO_CONJUGATE, TOO_HIGH};
use crate::symbolic::read::syntax::{Derivative, Index, Notation, Shape, Tree};
use crate::symbolic::read::tags;
use crate::symbolic::read::token::{Kind, is_usual_index, is_usual_variable};
use crate::symbolic::sum::Number;

/// Superscripts, which apply after everything else: `u^2_t` is the square of `u_t`.
#[derive(Default)]
struct Raised {
    exponent: Option<Tree>,
    flip: Option<Flip>,
}

impl Parser {
    pub(super) fn scripts(&mut self, mut tree: Tree) -> Result<Tree> {
        let mut raised = Raised::default();
        loop {
            let is_raised = raised.exponent.is_some() || raised.flip.is_some();
            match self.peek().clone() {
                Kind::Primes(order) if !is_raised => {
                    self.mark(&mut tree, Notation::Prime, order)?
                }
                Kind::DotsAfter(order) if !is_raised && tree.symbol().is_some() => {
                    self.mark(&mut tree, Notation::Dot, order)?;
                }
                Kind::Digits(_) | Kind::Sign('_') => self.subscript(&mut tree)?,
                Kind::Flip(_) if raised.flip.is_none() => raised.flip = self.flip(),
                Kind::Sign('^') => self.superscript(&mut tree, &mut raised)?,
                Kind::Sign('(') if self.time_follows() && takes_time(&mut tree, &raised) => {
                    self.next += 3;
                }
                _ => break,
            }
        }
        if let Some(exponent) = raised.exponent {
            let is_e =
                tree.letter().is_some() && tree.name().is_some_and(|name| name.glyph.is('e'));
            let whole = matches!(exponent.unsigned().shape, Shape::Number(n) if n == n.floor());
            tree = match is_e && !whole {
                true => Shape::Exponential.at(tree.at, vec![exponent]),
                false => Shape::Power.at(tree.at, vec![tree, exponent]),
            };
        }
        Ok(match raised.flip {
            Some(flip) => Shape::Flipped(flip).around(tree),
            None => tree,
        })
    }

    fn time_follows(&self) -> bool {
        let time = self.time.unwrap_or('t');
        matches!(self.token(1).kind, Kind::Letter(glyph) if glyph.is(time))
            && self.token(2).kind == Kind::Sign(')')
            && !self.token(0).gap.shown
    }

    /// Takes the next token as a derivative of `tree`.
    fn mark(&mut self, tree: &mut Tree, notation: Notation, order: usize) -> Result<()> {
        self.differentiate(tree, Derivative { notation, by: None, order })?;
        self.next += 1;
        Ok(())
    }

    fn differentiate(&self, tree: &mut Tree, derivative: Derivative) -> Result<()> {
        match &mut tree.shape {
            Shape::Derivative(inner)
                if (inner.notation, inner.by) == (derivative.notation, derivative.by) =>
            {
                inner.order = inner.order.saturating_add(derivative.order);
                return Ok(());
            }
            Shape::Derivative(_) if tree.children[0].derivative().is_some() => {
                return refuse(self.at(), "write the derivatives of a matrix in one notation");
            }
            Shape::Name(_) | Shape::Derivative(_) | Shape::Group(_) => {}
            Shape::Commutator | Shape::Anticommutator => {}
            _ => return self.unexpected("an operator"),
        }
        *tree = Shape::Derivative(derivative).around(tree.take());
        Ok(())
    }

    fn subscript(&mut self, tree: &mut Tree) -> Result<()> {
        let (start, at) = (self.next, self.at());
        let (mut digits, mut indices) = (None, Vec::new());
        if let Kind::Digits(text) = self.peek() {
            digits = Some(text.clone());
            self.next += 1;
        } else {
            self.next += 1;
            indices = self.indices()?;
        }
        if matches!(tree.shape, Shape::Identity) {
            // It is the size of the identity.
            return Ok(());
        }
        // After a bracket, a letter can be nothing but a derivative.
        let last = indices.last().and_then(|index| index.letter);
        let by = if tree.base().is_some() { self.time } else { last };
        let is_derivative = |index: &&Index| Some(**index) == by.map(Index::letter);
        let mut order = indices.iter().rev().take_while(is_derivative).count();
        // The t of `H_{int}` is part of a word.
        let stem = tags::letters(&indices[..indices.len() - order]);
        let are_indices = |stem: &[char]| {
            stem.len() < 2 || stem.iter().all(|&c| is_usual_index(c) || is_usual_variable(c))
        };
        if stem.is_some_and(|stem| tags::is_word(&stem) || !are_indices(&stem)) {
            order = 0;
        }
        indices.truncate(indices.len() - order);
        if let [Index { letter: None, offset, .. }] = indices[..] {
            (digits, indices) = (Some(offset.to_string()), Vec::new());
        }

        match tree.base_mut() {
            _ if digits.is_none() && indices.is_empty() => {}
            Some(name) if name.digits.is_empty() && digits.is_some() && name.indices.is_empty() => {
                name.digits = digits.unwrap_or_default();
            }
            // Until the time is known, the t of `u1_t` passes for an index.
            Some(name) if digits.is_none() && (name.indices.is_empty() || self.time.is_none()) => {
                name.indices.extend(indices);
            }
            Some(_) => return refuse(at, "a name can have only one subscript"),
            None => {
                self.next = start;
                return self.unexpected("an operator");
            }
        }
        if order > 0 {
            self.differentiate(tree, Derivative { notation: Notation::Subscript, by, order })?;
        }
        Ok(())
    }

    /// What follows `_`.
    fn indices(&mut self) -> Result<Vec<Index>> {
        let Some(close) = self.open() else { return Ok(vec![self.index(false)?]) };
        let mut indices = Vec::new();
        loop {
            let index = self.index(true)?;
            let next = self.peek().letter();
            let ends_in_number = matches!(self.before(1), Some(Kind::Number(_)));
            if ends_in_number && next.is_some() && self.time.is_some() && next != self.time {
                let cause = "an index cannot be multiplied: write out the equation for each site";
                return refuse(self.at(), cause);
            }
            indices.push(index);
            if self.eat(close) {
                return Ok(indices);
            }
            self.eat(',');
        }
    }

    /// Takes a sign of a transpose or an adjoint, if one is next.
    fn flip(&mut self) -> Option<Flip> {
        let flip = match self.peek() {
            Kind::Flip(flip) => *flip,
            Kind::Letter(glyph) if glyph.letter == 'T' && self.time != Some('T') => Flip::Transpose,
            Kind::Letter(glyph) if glyph.letter == 'H' => Flip::Adjoint,
            _ => return None,
        };
        self.next += 1;
        Some(flip)
    }

    fn superscript(&mut self, tree: &mut Tree, raised: &mut Raised) -> Result<()> {
        let (caret, apart) = (self.at(), self.token(0).gap.shown);
        self.next += 1;
        let start = self.next;
        let close = self.open();
        let mut primed = false;
        while let (&Kind::Primes(order), None) = (self.peek(), &raised.exponent) {
            self.mark(tree, Notation::Prime, order)?;
            primed = true;
        }
        if primed && close.is_none_or(|close| self.eat(close)) {
            return Ok(());
        }
        let (mut exponent, flip) = self.power_and_flip(close)?;
        if exponent.is_none() && flip.is_none() {
            exponent = Some(match close {
                Some(close) => self.nested(|parser| parser.long_exponent(close))?,
                None => self.signed(Self::short_exponent)?,
            });
        }
        if exponent.is_some() && raised.exponent.is_some()
            || flip.is_some() && raised.flip.is_some()
        {
            return refuse(caret, "this power needs brackets around its base");
        } else if flip.is_some() && apart {
            return refuse(caret, "write a transpose straight after its matrix, as `U^T`");
        } else if let Some(Tree { shape: Shape::Group('(' | '['), .. }) = exponent
            && close == Some('}')
            && tree.symbol().is_some_and(|name| !name.glyph.is('e'))
        {
            let cause = "is this a derivative, a label or a power? Write `U'''`, `U_3` or `U^3`";
            return refuse(self.tokens[start].at, cause);
        }
        raised.exponent = raised.exponent.take().or(exponent);
        raised.flip = raised.flip.or(flip);
        Ok(())
    }

    /// Reads `T`, `-T`, `2T` or `†2` and the closing bracket if they are next, and otherwise nothing.
    fn power_and_flip(&mut self, close: Option<char>) -> Result<(Option<Tree>, Option<Flip>)> {
        let (start, at) = (self.next, self.at());
        let minus = self.eat('-');
        let mut size = close.and_then(|_| self.whole());
        let flip = self.flip();
        if flip.is_some() && close.is_some() && size.is_none() {
            size = self.whole();
        }
        if flip.is_some() && close.is_none_or(|close| self.eat(close)) {
            let size = size.or(minus.then_some(1)).map(|size| Number::from(i128::from(size)));
            let size = size.map(|size| Shape::Number(size).at(at, Vec::new()));
            return Ok((size.map(|n| if minus { Shape::Negated.around(n) } else { n }), flip));
        }
        self.next = start;
        match self.peek() {
            Kind::Sign('*') => refuse(at, NO_CONJUGATE),
            Kind::Sign('+') if !self.is_signed_exponent(close) => refuse(
                at,
                "is this the conjugate transpose or the pseudoinverse? Write `^†`, or `^-1` for the \
                 inverse",
            ),
            Kind::Number(text) if text.len() > 38 && !text.contains('.') => refuse(at, TOO_HIGH),
            _ => Ok((None, None)),
        }
    }

    /// Whether the `+` that is next is the sign of an exponent, as in `^(+T)` or `^+2`.
    fn is_signed_exponent(&self, close: Option<char>) -> bool {
        let next = self.token(1);
        match (close, &next.kind) {
            (Some(_), kind) => !kind.closes(),
            (None, Kind::Number(_) | Kind::Fraction) => true,
            (None, kind) => next.gap.touches() && kind.letter().is_some_and(char::is_lowercase),
        }
    }

    fn long_exponent(&mut self, close: char) -> Result<Tree> {
        let exponent = self.sum()?;
        self.expect(close).map(|()| exponent)
    }

    /// An exponent with no brackets.
    fn short_exponent(&mut self) -> Result<Tree> {
        if *self.peek() == Kind::Fraction {
            return self.nested(Self::fraction);
        }
        let exponent = self.single()?;
        let next = self.token(0);
        // LaTeX ends `e^iωt` after the i, but whoever types it as plain text does not.
        let runs_on = next.gap.touches()
            && (next.kind.letter().is_some_and(char::is_lowercase)
                || matches!(next.kind, Kind::Sign('_' | '/') | Kind::Digits(_)));
        if runs_on && !exponent.is_number() {
            return refuse(next.at, "is this part of the exponent? Add brackets, as in `e^(iωt)`");
        }
        Ok(exponent)
    }
}

/// Marks a name as a function of the time, and says whether `tree` was one.
fn takes_time(tree: &mut Tree, raised: &Raised) -> bool {
    let plain_power =
        raised.exponent.as_ref().is_none_or(|exponent| exponent.unsigned().is_number())
            || tree.base().is_some_and(|name| name.glyph.letter != 'e');
    tree.base_mut().filter(|_| plain_power).map(|name| name.of_time = true).is_some()
}
