//! From the tokens of one equation to its tree, by recursive descent. It knows no algebra.
//!
//! ```text
//! equation = sum ("=" sum)+
//! sum      = sign* product (sign+ product)*
//! product  = factor (("*" | "×" | "/") sign* factor | factor)*
//! factor   = "Σ" limits product | function power? bracket? | atom script*
//! atom     = number | name | dots name | derivative | bracket | "tr" operand
//!          | ("inv" | "det") bracket
//!          | "\frac" argument argument | "\sqrt" ("[" number "]")? argument
//! bracket  = "(" sum ")" | "[" sum ("," sum)? "]" | "{" sum ("," sum)? "}"
//! script   = primes | "_" subscript | "^" superscript | "†" | "(" time ")"
//! ```

mod derivatives;
mod operators;
mod scripts;

use alloc::string::String;
use alloc::vec::Vec;
use alloc::{format, vec};

use super::syntax::{Join, Meaning, Name, Shape, Tree};
use super::token::{Kind, MAX_DEPTH, TOO_DEEP, Token};
use crate::symbolic::error::{Result, refuse};
use crate::symbolic::sum::{Number, check_number};

pub(super) struct Parser {
    /// The last is `Kind::End`.
    tokens: Vec<Token>,
    next: usize,
    depth: usize,
    /// The letter that is a derivative in a subscript, and an argument in brackets.
    time: Option<char>,
}

impl Parser {
    pub fn new(tokens: &[Token], time: Option<char>) -> Self {
        Self { tokens: tokens.into(), next: 0, depth: 0, time }
    }

    pub fn equation(mut self) -> Result<Tree> {
        let (at, mut sides) = (self.at(), vec![self.sum()?]);
        self.expect('=')?;
        while sides.len() == 1 || self.eat('=') {
            sides.push(self.sum()?);
        }
        self.end("an operator, or `;` before another equation")?;
        Ok(Shape::Equation.at(at, sides))
    }

    pub fn expression(mut self) -> Result<Tree> {
        let expression = self.sum()?;
        self.end("an operator").map(|()| expression)
    }

    fn end(&self, wanted: &str) -> Result<()> {
        if *self.peek() == Kind::End { Ok(()) } else { self.unexpected(wanted) }
    }

    fn token(&self, ahead: usize) -> &Token {
        &self.tokens[(self.next + ahead).min(self.tokens.len() - 1)]
    }

    fn peek(&self) -> &Kind {
        &self.token(0).kind
    }

    /// The token that was read this many before the next.
    fn before(&self, back: usize) -> Option<&Kind> {
        Some(&self.tokens[self.next.checked_sub(back)?].kind)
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

    /// Takes `{` or `(`, and gives the bracket that must close it.
    fn open(&mut self) -> Option<char> {
        [('{', '}'), ('(', ')')].into_iter().find(|&(open, _)| self.eat(open)).map(|pair| pair.1)
    }

    fn expect(&mut self, sign: char) -> Result<()> {
        if self.eat(sign) { Ok(()) } else { self.unexpected(&format!("`{sign}`")) }
    }

    fn unexpected<T>(&self, wanted: &str) -> Result<T> {
        let cause = match self.peek() {
            Kind::Primes(_) | Kind::DotsAfter(_) => "put brackets around what is differentiated",
            Kind::Digits(_) | Kind::Sign('_') => "only a name can have a subscript",
            Kind::Sign('^') if self.next > 0 => "this power needs brackets around its base",
            Kind::Sign('…') => "write every term out, or use an index with `--sites`",
            Kind::Sign('<' | '>' | '≠' | '∈') => {
                "only equations are read: leave out conditions"
            }
            Kind::End => &format!("the equation ends where it needs {wanted}"),
            _ => &format!("expected {wanted}"),
        };
        refuse(self.at(), cause)
    }

    fn nested<T>(&mut self, read: impl FnOnce(&mut Self) -> Result<T>) -> Result<T> {
        if self.depth == MAX_DEPTH {
            return refuse(self.at(), TOO_DEEP);
        }
        self.depth += 1;
        let inside = read(self);
        self.depth -= 1;
        inside
    }

    /// Reads any signs, then what `read` reads.
    fn signed(&mut self, read: fn(&mut Self) -> Result<Tree>) -> Result<Tree> {
        let mut minus = false;
        while let &Kind::Sign(sign @ ('+' | '-')) = self.peek() {
            minus ^= sign == '-';
            self.next += 1;
        }
        read(self).map(|tree| if minus { Shape::Negated.around(tree) } else { tree })
    }

    fn sum(&mut self) -> Result<Tree> {
        let (at, mut terms) = (self.at(), Vec::new());
        while terms.is_empty() || matches!(self.peek(), Kind::Sign('+' | '-')) {
            terms.push(self.signed(Self::product)?);
        }
        Ok(if terms.len() == 1 { terms.remove(0) } else { Shape::Sum.at(at, terms) })
    }

    fn product(&mut self) -> Result<Tree> {
        let (at, mut factors) = (self.at(), vec![self.factor()?]);
        while let Some(join) = self.join(&factors[factors.len() - 1])? {
            let factor = self.signed(Self::factor)?;
            // As in the mixed number `1\frac{1}{2}`.
            if matches!((join, &factor.shape), (Join::Beside(_), Shape::Fraction))
                && factors[factors.len() - 1].is_number()
                && factor.children.iter().all(|part| part.ungrouped().is_number())
            {
                return refuse(factor.at, "put `*` before this number if it multiplies");
            }
            factors.push(Tree { join, ..factor });
        }
        let alone = factors.len() == 1 && !awaits_argument(&factors[0]);
        Ok(if alone { factors.remove(0) } else { Shape::Product.at(at, factors) })
    }

    /// What joins another factor to `last`, if one follows.
    fn join(&mut self, last: &Tree) -> Result<Option<Join>> {
        let join = match self.peek() {
            Kind::Sign('*') => Join::Times,
            Kind::Sign('×') => Join::Cross,
            Kind::Sign('/') => Join::Over,
            Kind::Number(_) if !awaits_argument(last) && self.number_is_unclear() => {
                return refuse(self.at(), "put `*` before this number if it multiplies");
            }
            _ => return Ok(self.starts_factor().then(|| Join::Beside(self.token(0).gap))),
        };
        self.next += 1;
        if join == Join::Over {
            self.not_a_differential()?;
        }
        Ok(Some(join))
    }

    fn number_is_unclear(&self) -> bool {
        let after_number = matches!(self.before(1), Some(Kind::Number(_)));
        self.token(0).gap.touches() || after_number && self.before(2) != Some(&Kind::Sign('^'))
    }

    fn starts_factor(&self) -> bool {
        use Kind::{DotsBefore, Fraction, Function, Identity, Letter, Number, Root, Series, Trace};
        let next = self.peek();
        next.opens()
            || matches!(next, Number(_) | Letter(_) | DotsBefore(_) | Identity | Kind::Sign('∂'))
            || matches!(next, Fraction | Root | Function(..) | Trace | Series)
            || matches!(next, Kind::Determinant | Kind::Inverse | Kind::Entry(_))
    }

    fn factor(&mut self) -> Result<Tree> {
        match *self.peek() {
            Kind::Series => self.nested(Self::series),
            Kind::Function(function, power) => self.call(function, power),
            _ => {
                let atom = self.atom()?;
                self.scripts(atom)
            }
        }
    }

    fn atom(&mut self) -> Result<Tree> {
        if let Some(derivative) = self.derivative()? {
            return Ok(derivative);
        }
        match self.peek() {
            Kind::Number(_) => {
                let (comma, after) = (self.token(1), self.token(2));
                if comma.kind == Kind::Sign(',')
                    && after.gap.touches()
                    && matches!(after.kind, Kind::Number(_))
                {
                    return refuse(comma.at, "a number takes a decimal point, and no comma");
                }
                self.single()
            }
            Kind::DotsBefore(_) => self.nested(Self::dotted),
            Kind::Fraction => self.fraction(),
            Kind::Root => self.root(),
            Kind::Trace => self.trace(),
            Kind::Determinant | Kind::Inverse => self.matrix_function(),
            kind if kind.opens() => self.nested(Self::bracket),
            _ => self.single(),
        }
    }

    /// A token that is a whole tree.
    fn single(&mut self) -> Result<Tree> {
        let at = self.at();
        let shape = match self.peek() {
            Kind::Number(text) if text.matches('.').count() > 1 => {
                return refuse(at, format!("`{text}` is not a number"));
            }
            Kind::Number(text) => {
                // Only overflow is left to go wrong, which 1/0 marks.
                let number = text.parse().unwrap_or(Number::new(1, 0));
                check_number(number, at)?;
                Shape::Number(number)
            }
            &Kind::Letter(glyph) => {
                let (digits, indices, meaning) = (String::new(), Vec::new(), Meaning::Undecided);
                Shape::Name(Name { glyph, digits, indices, of_time: false, meaning }.into())
            }
            Kind::Identity => Shape::Identity,
            Kind::Entry(name) => Shape::Entry(name.clone()),
            _ => return self.unexpected("a matrix, a scalar, a number or a bracket"),
        };
        self.next += 1;
        Ok(shape.at(at, Vec::new()))
    }

    /// A group, a commutator or an anticommutator.
    fn bracket(&mut self) -> Result<Tree> {
        let (open, close, pair) = match self.peek() {
            Kind::Sign('(') => ('(', ')', None),
            Kind::Sign('[') => ('[', ']', Some(Shape::Commutator)),
            _ => ('{', '}', Some(Shape::Anticommutator)),
        };
        let at = self.at();
        self.next += 1;
        let x = self.sum()?;
        if *self.peek() != Kind::Sign(',') {
            self.expect(close)?;
            let is_bare = open == '{' && x.symbol().is_some();
            return Ok(if is_bare { Tree { at, ..x } } else { Shape::Group(open).at(at, vec![x]) });
        }
        let Some(pair) = pair else {
            let cause = "a function of several arguments is not supported: write it out, or write \
                `[X, Y]` for a commutator";
            return refuse(self.at(), cause);
        };
        self.next += 1;
        let y = self.sum()?;
        self.expect(close)?;
        Ok(self.signed_bracket(pair).at(at, vec![x, y]))
    }

    /// `[X, Y]_+` is an anticommutator, and `[X, Y]_-` a commutator.
    fn signed_bracket(&mut self, unsigned: Shape) -> Shape {
        let start = self.next;
        if self.eat('_') {
            let close = self.open();
            let signs = [('+', Shape::Anticommutator), ('-', Shape::Commutator)];
            let signed = signs.into_iter().find(|(sign, _)| self.eat(*sign));
            if let Some((_, shape)) = signed.filter(|_| close.is_none_or(|close| self.eat(close))) {
                return shape;
            }
        }
        self.next = start;
        unsigned
    }
}

/// Whether this is a function with no bracket after it.
pub(super) fn awaits_argument(tree: &Tree) -> bool {
    matches!(tree.shape, Shape::Call(..)) && tree.children.is_empty()
}
