//! Fractions, roots, functions, traces and sums over an index.

use alloc::vec;
use alloc::vec::Vec;

use super::Parser;
use crate::symbolic::error::{Result, refuse};
use crate::symbolic::expr::Function;
use crate::symbolic::read::syntax::{Index, Series, Shape, Tree};
use crate::symbolic::read::token::{Gap, Kind, Token};

impl Parser {
    pub(super) fn fraction(&mut self) -> Result<Tree> {
        let at = self.at();
        self.next += 1;
        let above = self.argument()?;
        if self.peek().opens() {
            self.not_a_differential()?;
        }
        Ok(Shape::Fraction.at(at, vec![above, self.argument()?]))
    }

    /// What LaTeX takes as an argument: a group, or one character.
    fn argument(&mut self) -> Result<Tree> {
        let Token { kind, at, .. } = self.token(0).clone();
        match kind {
            Kind::Sign('{' | '(') => return self.nested(Self::bracket),
            Kind::Number(text) if text.contains('.') => {
                return refuse(at, "put braces around this number");
            }
            Kind::Number(text) if text.len() > 1 => {
                let rest =
                    Token { kind: Kind::Number(text[1..].into()), at: at + 1, gap: Gap::default() };
                self.tokens[self.next].kind = Kind::Number(text[..1].into());
                self.tokens.insert(self.next + 1, rest);
            }
            _ => {}
        }
        self.single()
    }

    pub(super) fn root(&mut self) -> Result<Tree> {
        let (at, mut degree) = (self.at(), 2);
        self.next += 1;
        if self.eat('[') {
            let Some(whole @ 2..=1000) = self.whole() else {
                return refuse(at, "the degree of a root must be a whole number from 2 to 1,000");
            };
            degree = whole as u16;
            self.expect(']')?;
        }
        Ok(Shape::Call(Function::Root(degree), 1).at(at, vec![self.argument()?]))
    }

    /// A function, with its argument if that is in brackets.
    pub(super) fn call(&mut self, function: Function, power: i32) -> Result<Tree> {
        let at = self.at();
        self.next += 1;
        let Some(raised @ 1..=1000) = self.whole_exponent() else {
            let cause = "a function's name takes only a positive whole power: write `1/sin(t)` \
                for a reciprocal, or give an inverse function's value a name";
            return refuse(at, cause);
        };
        let shape = Shape::Call(function, power * raised as i32);
        if !self.peek().opens() {
            return Ok(shape.at(at, Vec::new()));
        }
        let braced = *self.peek() == Kind::Sign('{');
        let argument = self.nested(Self::bracket)?;
        // LaTeX shows no braces, so `\sin{\omega} t` looks like the sine of ωt.
        let has_time =
            argument.names().any(|(name, _)| name.glyph.letter == self.time.unwrap_or('t'));
        if braced
            && !has_time
            && !self.token(0).gap.shown
            && self.peek().letter().is_some_and(char::is_lowercase)
        {
            return refuse(
                self.at(),
                "is this part of the function's argument? Add round brackets",
            );
        }
        self.scripts(shape.at(at, vec![argument]))
    }

    pub(super) fn trace(&mut self) -> Result<Tree> {
        const UNCLEAR: &str = "what is the trace of? Add round brackets, as in `tr(U^2) U`, \
            `tr((UV)^2)` or `(tr(UV))^2`";
        let at = self.at();
        self.next += 1;
        let operand = if self.peek().opens() {
            let operand = self.nested(Self::bracket)?;
            // Papers write `tr(UV)^2` for both the trace of a square and the square of a trace.
            let single =
                matches!(operand.shape, Shape::Group('(')) && operand.children[0].base().is_some();
            let pair = matches!(operand.shape, Shape::Commutator | Shape::Anticommutator);
            let has_no_bracket = pair || operand.symbol().is_some();
            if *self.peek() == Kind::Sign('^') && !single || has_no_bracket && self.starts_factor()
            {
                return refuse(self.at(), UNCLEAR);
            }
            operand
        } else {
            let operand = self.nested(Self::product)?;
            let (last, rest) = operand.factors().split_last().unwrap_or((&operand, &[]));
            let is_word = rest.iter().all(|factor| factor.symbol().is_some())
                && last.base().is_some()
                && operand.factors()[1..].iter().all(Tree::touches);
            if !is_word {
                return refuse(at, UNCLEAR);
            }
            operand
        };
        Ok(Shape::Trace.at(at, vec![operand]))
    }

    /// `det(U)` or `inv(U)`.
    pub(super) fn matrix_function(&mut self) -> Result<Tree> {
        let (at, is_inverse) = (self.at(), *self.peek() == Kind::Inverse);
        self.next += 1;
        if !self.peek().opens() {
            return refuse(at, "put round brackets around the matrix that this applies to");
        }
        let operand = self.nested(Self::bracket)?;
        if !is_inverse {
            return Ok(Shape::Determinant.at(at, vec![operand]));
        }
        let minus_one = Shape::Negated.around(Shape::Number(1.into()).at(at, Vec::new()));
        Ok(Shape::Group('(').around(Shape::Power.at(at, vec![operand, minus_one])))
    }

    /// `Σ`, its limits, and the product that it sums.
    pub(super) fn series(&mut self) -> Result<Tree> {
        let at = self.at();
        self.next += 1;
        let (mut all, mut to) = (Vec::new(), None);
        for _ in 0..2 {
            if all.is_empty() && self.eat('_') {
                all = self.lower_limit()?;
            } else if to.is_none() && self.eat('^') {
                let close = self.open();
                to = Some(self.index(close.is_some())?);
                close.map_or(Ok(()), |close| self.expect(close))?;
            }
        }
        if all.is_empty() {
            return refuse(at, "say which index is summed, as in `\\sum_j`");
        }
        let wrap = |body, series| Shape::Series(Series { to, ..series }.into()).at(at, vec![body]);
        let body = self.product()?;
        Ok(all.into_iter().rev().fold(body, wrap))
    }

    /// As in `j`, `j = 1`, `j, k = 1`, `j ≠ i`, `j = 1, j ≠ i` and `j < k`.
    fn lower_limit(&mut self) -> Result<Vec<Series>> {
        let (close, mut all) = (self.open(), Vec::<Series>::new());
        loop {
            let Some(letter) = self.peek().letter() else { return self.unexpected("an index") };
            self.next += 1;
            let place = all.iter().position(|series| series.letter == letter).unwrap_or(all.len());
            if place == all.len() {
                all.push(Series::over(letter));
            }
            let Some(close) = close else { return Ok(all) };
            if self.eat('=') {
                let from = Some(self.index(true)?);
                all.iter_mut().for_each(|series| series.from = series.from.or(from));
            } else if all[place].condition.is_none()
                && let Some(relation) = ['≠', '<', '>'].into_iter().find(|&sign| self.eat(sign))
            {
                all[place].condition = Some((relation, self.index(true)?));
            }
            if self.eat(close) {
                return Ok(all);
            }
            self.eat(',');
        }
    }

    /// A number or a letter, and after a letter in brackets perhaps `+ 1` or `- k`.
    pub(super) fn index(&mut self, bracketed: bool) -> Result<Index> {
        let (at, letter, mut sign) = (self.at(), self.peek().letter(), 1);
        if letter.is_some() {
            self.next += 1;
            match self.peek() {
                Kind::Sign('+') if bracketed => {}
                Kind::Sign('-') if bracketed => sign = -1,
                _ => return Ok(Index { letter, ..Index::number(0) }),
            }
            self.next += 1;
            if let times @ Some(_) = self.peek().letter() {
                self.next += 1;
                return Ok(Index { letter, offset: sign, times });
            }
        }
        match self.whole() {
            Some(size) => Ok(Index { letter, offset: sign * i64::from(size), times: None }),
            None => refuse(at, "a subscript must be a number, or an index such as `n` or `n+1`"),
        }
    }

    pub(super) fn whole(&mut self) -> Option<u32> {
        let Kind::Number(text) = self.peek() else { return None };
        let whole = text.parse().ok()?;
        self.next += 1;
        Some(whole)
    }

    /// Reads `^2` or `^{2}`, or gives 1 if no `^` is next.
    pub(super) fn whole_exponent(&mut self) -> Option<u32> {
        if !self.eat('^') {
            return Some(1);
        }
        let close = self.open();
        self.whole().filter(|_| close.is_none_or(|close| self.eat(close)))
    }
}
