//! Reads tokens by recursive descent, and multiplies out as it goes.

use alloc::string::String;
use alloc::vec::Vec;
use alloc::{format, vec};

use num_traits::Zero;

use super::polynomial::{
    Letter, MAX_DEGREE, Monomial, Polynomial, TOO_HIGH, invert, is_scalar, monomial, negate,
};
use super::token::{Kind, NO_TRANSPOSE, Token, tokens};
use crate::symbolic::error::{Result, refuse};
use crate::symbolic::names::{Names, is_matrix};
use crate::symbolic::sum::{Budget, Number, Powers, Term, check_number};

const LEIBNIZ: &str = "write a derivative in time as `dU/dt` or `d^2U/dt^2`";

pub(super) struct Sides {
    pub left: Polynomial,
    pub right: Polynomial,
    pub at: usize,
}

pub(super) struct Parser {
    tokens: Vec<Token>,
    next: usize,
    depth: usize,
    pub budget: Budget,
    pub names: Names,
    /// Every matrix and inverse that was typed, and where, even if its terms cancel.
    pub mentions: Vec<(Letter, usize)>,
}

impl Parser {
    pub fn new(input: &str) -> Result<Self> {
        let (budget, names, mentions) = (Budget::new(), Names::new(), Vec::new());
        Ok(Self { tokens: tokens(input)?, next: 0, depth: 0, budget, names, mentions })
    }

    fn token(&self, ahead: usize) -> &Token {
        &self.tokens[(self.next + ahead).min(self.tokens.len() - 1)]
    }

    fn peek(&self) -> &Kind {
        &self.token(0).kind
    }

    fn at(&self) -> usize {
        self.token(0).at
    }

    fn eat_kind(&mut self, kind: Kind) -> bool {
        let found = *self.peek() == kind;
        self.next += usize::from(found);
        found
    }

    fn eat(&mut self, sign: char) -> bool {
        self.eat_kind(Kind::Sign(sign))
    }

    fn expect(&mut self, sign: char) -> Result<()> {
        if self.eat(sign) { Ok(()) } else { self.unexpected(&format!("`{sign}`")) }
    }

    fn unexpected<T>(&self, wanted: &str) -> Result<T> {
        let cause = match self.peek() {
            Kind::Primes(_) => "only a single matrix can have a derivative".into(),
            Kind::Subscript(_) => "only a name can have a subscript".into(),
            Kind::Sign('^') if self.next > 0 => "this power needs brackets round its base".into(),
            Kind::End | Kind::Sign(';') => format!("the equation ends where it needs {wanted}"),
            _ => format!("expected {wanted}"),
        };
        refuse(self.at(), cause)
    }

    pub fn equations(&mut self) -> Result<Vec<Sides>> {
        let mut equations = Vec::new();
        loop {
            while self.eat(';') || self.eat('$') {}
            if *self.peek() == Kind::End {
                return Ok(equations);
            }
            let (at, left) = (self.at(), self.sum()?);
            self.expect('=')?;
            equations.push(Sides { left, right: self.sum()?, at });
            while self.eat('$') {}
            if !matches!(self.peek(), Kind::End | Kind::Sign(';')) {
                return self.unexpected("an operator, or `;` before another equation");
            }
        }
    }

    /// Reads any signs, and says whether they come to a minus.
    fn signs(&mut self) -> bool {
        let mut minus = false;
        while let &Kind::Sign(sign @ ('+' | '-')) = self.peek() {
            minus ^= sign == '-';
            self.next += 1;
        }
        minus
    }

    fn sum(&mut self) -> Result<Polynomial> {
        let (start, mut parts) = (self.at(), Vec::new());
        while parts.is_empty() || matches!(self.peek(), Kind::Sign('+' | '-')) {
            let (minus, at) = (self.signs(), self.at());
            let mut part = self.product()?;
            part.iter_mut().for_each(|term| term.at = at);
            parts.push(if minus { negate(part) } else { part });
        }
        self.budget.add(parts, start)
    }

    fn product(&mut self) -> Result<Polynomial> {
        let is_number = |parser: &Self| matches!(parser.peek(), Kind::Number(_));
        let mut after_number = is_number(self);
        let mut product = self.power()?;
        let mut open_divisor = false;
        loop {
            let divides = self.eat('/');
            let explicit = divides || self.eat('*');
            if !explicit && !self.starts_factor()? {
                return Ok(product);
            }
            let (minus, at, number) = (explicit && self.signs(), self.at(), is_number(self));
            let mut factor = if divides { self.divisor(Self::power)? } else { self.power()? };
            if open_divisor && !explicit && is_scalar(&factor) {
                return refuse(at, "is this above the `/` or below it? Add brackets");
            }
            // `3/4` is one number, so nothing after it can belong to its divisor.
            open_divisor = divides && !(after_number && number);
            after_number = number && !divides;
            if minus {
                factor = negate(factor);
            }
            product = self.budget.multiply(&product, &factor, at)?;
        }
    }

    /// Whether a factor stands next, side by side with the last.
    fn starts_factor(&self) -> Result<bool> {
        let after_number = matches!(self.tokens[self.next - 1].kind, Kind::Number(_));
        let numeric = |ahead| matches!(self.token(ahead).kind, Kind::Number(_));
        let after_exponent = self.next > 1 && self.tokens[self.next - 2].kind == Kind::Sign('^');
        let unclear = match self.peek() {
            Kind::Number(_) => self.token(0).joined || after_number && !after_exponent,
            // As in the mixed number `1\frac{1}{2}`.
            Kind::Fraction => after_number && !after_exponent && numeric(2) && numeric(5),
            Kind::Letter(_) | Kind::Dots(_) | Kind::Sign('(' | '[' | '{') => false,
            _ => return Ok(false),
        };
        if unclear {
            refuse(self.at(), "put `*` before this number if it multiplies")
        } else {
            Ok(true)
        }
    }

    /// Reads a divisor with `read`, and gives its reciprocal.
    fn divisor(&mut self, read: fn(&mut Self) -> Result<Polynomial>) -> Result<Polynomial> {
        let at = self.at();
        let inside = usize::from(matches!(self.peek(), Kind::Sign('(' | '{')));
        if self.token(inside).kind == Kind::Letter('d')
            && matches!(self.token(inside + 1).kind, Kind::Letter(_))
        {
            return refuse(at, LEIBNIZ);
        }
        let divisor = read(self)?;
        if !is_scalar(&divisor) {
            return refuse(at, "cannot divide by a matrix: multiply by `U^-1` on one side");
        }
        invert(divisor, at)
    }

    fn power(&mut self) -> Result<Polynomial> {
        let (at, mut base) = (self.at(), self.atom()?);
        let Some(exponent) = self.exponent()? else { return Ok(base) };
        if exponent < 0 {
            base = invert(base, at)?;
            self.mentions.extend(base[0].product.word.iter().map(|&letter| (letter, at)));
        }
        self.budget.power(&base, exponent.unsigned_abs(), at)
    }

    fn exponent(&mut self) -> Result<Option<i32>> {
        if !self.eat('^') {
            return Ok(None);
        }
        let close = [('{', '}'), ('(', ')')].into_iter().find(|&(open, _)| self.eat(open));
        let (minus, at) = (self.signs(), self.at());
        let whole = "an exponent must be a whole number";
        let size = match self.peek() {
            Kind::Number(text) if !text.is_empty() && !text.contains('.') => {
                text.parse().unwrap_or(usize::MAX)
            }
            Kind::Letter('T' | 'H') | Kind::Sign('*') => return refuse(at, NO_TRANSPOSE),
            _ => return refuse(at, whole),
        };
        self.next += 1;
        if close.is_some_and(|(_, close)| !self.eat(close)) {
            return refuse(at, whole);
        }
        if size > MAX_DEGREE {
            return refuse(at, TOO_HIGH);
        }
        Ok(Some(if minus { -(size as i32) } else { size as i32 }))
    }

    fn atom(&mut self) -> Result<Polynomial> {
        let at = self.at();
        if let Some((name, order)) = self.leibniz()? {
            return self.named(name, order, at);
        }
        match self.peek().clone() {
            Kind::Number(text) => self.number(&text),
            Kind::Letter(_) | Kind::Dots(_) => {
                let (name, order) = self.name()?;
                self.not_a_call(&name)?;
                self.named(name, order, at)
            }
            Kind::Fraction => {
                self.next += 1;
                let above = self.argument()?;
                let below = self.divisor(Self::argument)?;
                self.budget.multiply(&above, &below, at)
            }
            Kind::Sign('(') => self.bracket(')'),
            Kind::Sign('[') => self.bracket(']'),
            Kind::Sign('{') => self.bracket('}'),
            _ => self.unexpected("a matrix, a scalar, a number or a bracket"),
        }
    }

    fn number(&mut self, text: &str) -> Result<Polynomial> {
        let (at, comma, after) = (self.at(), self.token(1), self.token(2));
        if comma.kind == Kind::Sign(',') && after.joined && matches!(after.kind, Kind::Number(_)) {
            return refuse(comma.at, "a number takes a decimal point, and no comma");
        }
        self.next += 1;
        // The lexer has checked the form, so only overflow is left, which 1/0 marks.
        let number = text.parse().unwrap_or(Number::new(1, 0));
        check_number(number, at)?;
        let term = Term { number, product: Monomial::default(), at };
        Ok(if number.is_zero() { vec![] } else { vec![term] })
    }

    fn nested<T>(&mut self, read: impl FnOnce(&mut Self) -> Result<T>) -> Result<T> {
        if self.depth == 100 {
            return refuse(self.at(), "brackets are nested more than 100 deep");
        }
        self.depth += 1;
        let inside = read(self)?;
        self.depth -= 1;
        Ok(inside)
    }

    /// One argument of `\frac`.
    fn argument(&mut self) -> Result<Polynomial> {
        self.nested(|parser| {
            parser.expect('{')?;
            let inside = parser.sum()?;
            parser.expect('}').map(|()| inside)
        })
    }

    /// A group, a commutator or an anticommutator.
    fn bracket(&mut self, close: char) -> Result<Polynomial> {
        self.nested(|parser| {
            let at = parser.at();
            parser.next += 1;
            let x = parser.sum()?;
            if close == ')' || !parser.eat(',') {
                return parser.expect(close).map(|()| x);
            }
            let y = parser.sum()?;
            parser.expect(close)?;
            let budget = &mut parser.budget;
            let (xy, yx) = (budget.multiply(&x, &y, at)?, budget.multiply(&y, &x, at)?);
            budget.add(vec![xy, if close == ']' { negate(yx) } else { yx }], at)
        })
    }

    /// A name with its subscript and `(t)`, and the order of its derivative.
    fn name(&mut self) -> Result<(String, usize)> {
        let (mut name, mut order) = match *self.peek() {
            Kind::Letter(letter) => {
                self.next += 1;
                (String::from(letter), 0)
            }
            Kind::Dots(dots) => self.nested(|parser| {
                parser.next += 1;
                let braced = parser.eat('{');
                let (name, order) = parser.name()?;
                if braced && !parser.eat('}') {
                    return refuse(parser.at(), "only a single matrix can have a derivative");
                }
                Ok((name, order + dots))
            })?,
            _ => return self.unexpected("a matrix"),
        };
        let time = [Kind::Sign('('), Kind::Letter('t'), Kind::Sign(')')];
        loop {
            let of_time = || time.iter().enumerate().all(|(i, kind)| self.token(i).kind == *kind);
            match self.peek() {
                Kind::Primes(primes) => order += primes,
                Kind::Subscript(digits) if name.chars().count() == 1 => name += digits,
                _ if self.token(0).joined && of_time() => self.next += 2,
                _ => return Ok((name, order)),
            }
            self.next += 1;
        }
    }

    /// Refuses `f(U)`, `U(0)` and `U(t - 1)`, which are not meant as products.
    fn not_a_call(&self, name: &str) -> Result<()> {
        if *self.peek() != Kind::Sign('(') || !self.token(0).joined {
            return Ok(());
        }
        let mut depth = 0;
        let mut inside = self.tokens[self.next..].iter().map(|token| &token.kind).take_while(|k| {
            depth += i32::from(**k == Kind::Sign('(')) - i32::from(**k == Kind::Sign(')'));
            depth > 0
        });
        let is_call = if is_matrix(name) {
            !inside.any(|kind| matches!(kind, Kind::Letter('A'..='Z')))
        } else {
            name.starts_with(['f', 'g', 'h']) && inside.count() == 2
        };
        if is_call {
            let cause = format!("`{name}(…)` looks like a function: put `*` if it is a product");
            return refuse(self.at(), cause);
        }
        Ok(())
    }

    /// Reads `d^2U/dt^2` or `\frac{d^2U}{dt^2}` if that is next, and otherwise nothing.
    fn leibniz(&mut self) -> Result<Option<(String, usize)>> {
        let (start, at) = (self.next, self.at());
        let fraction = self.eat_kind(Kind::Fraction);
        if (!fraction || self.eat('{')) && self.eat_kind(Kind::Letter('d')) {
            let above = self.exponent()?.unwrap_or(1);
            if matches!(self.peek(), Kind::Letter('A'..='Z') | Kind::Dots(_)) {
                let (name, order) = self.name()?;
                let over = if fraction { self.eat('}') && self.eat('{') } else { self.eat('/') };
                if over && self.eat_kind(Kind::Letter('d')) && self.eat_kind(Kind::Letter('t')) {
                    let below = self.exponent()?.unwrap_or(1);
                    if above != below || above < 1 || fraction && !self.eat('}') {
                        return refuse(at, LEIBNIZ);
                    }
                    return Ok(Some((name, order + above as usize)));
                }
            }
        }
        self.next = start;
        Ok(None)
    }

    fn named(&mut self, name: String, order: usize, at: usize) -> Result<Polynomial> {
        let mut product = Monomial::default();
        if order > 9 {
            return refuse(at, "a derivative can be of order 9 at most");
        } else if is_matrix(&name) && name != "I" {
            let letter = Letter { id: self.names.intern(name), order: order as u8, inverse: false };
            self.mentions.push((letter, at));
            product.word.push(letter);
        } else if order > 0 {
            let what = if name == "I" { "the identity" } else { "a scalar" };
            let cause = format!("`{name}` is {what}, and has no derivative: unknowns are capitals");
            return refuse(at, cause);
        } else if name.starts_with('i') && name != "i" {
            return refuse(at, "`i` is √−1, and takes no subscript");
        } else if name != "I" {
            product.scalars = Powers(vec![(self.names.intern(name), 1)]);
        }
        Ok(monomial(product, at))
    }
}
