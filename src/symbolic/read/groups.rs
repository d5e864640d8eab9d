//! Takes fonts, `\over` and needless braces out of the tokens, to keep them out of the grammar.

use alloc::vec::IntoIter;
use alloc::vec::Vec;
use core::iter::Peekable;

use super::token::{Font, Fonts, Gap, Kind, MAX_DEPTH, TOO_DEEP, Token};
use crate::symbolic::error::{Result, refuse};

pub(super) fn simplify(tokens: Vec<Token>) -> Result<Vec<Token>> {
    let mut pass = Pass { input: tokens.into_iter().peekable(), output: Vec::new(), gap: None };
    while let Some(token) = pass.input.next() {
        pass.item(token, Fonts::default(), 0)?;
    }
    Ok(pass.output)
}

struct Pass {
    input: Peekable<IntoIter<Token>>,
    output: Vec<Token>,
    /// The gap before tokens that were dropped, which the next token inherits.
    gap: Option<Gap>,
}

impl Pass {
    fn push(&mut self, token: Token) {
        let gap = self.gap.take().unwrap_or(token.gap);
        self.output.push(Token { gap, ..token });
    }

    /// One token with whatever belongs to it: a command's argument, or the rest of a group.
    fn item(&mut self, mut token: Token, fonts: Fonts, depth: usize) -> Result<()> {
        if depth > MAX_DEPTH {
            return refuse(token.at, TOO_DEEP);
        }
        match &mut token.kind {
            Kind::Sign('{') => return self.group(token, fonts, depth + 1),
            Kind::Font(font) => {
                self.gap.get_or_insert(token.gap);
                return self.argument(token.at, fonts.with(*font), depth + 1);
            }
            Kind::Switch(_) | Kind::Over => {
                return refuse(token.at, "put braces around this command and what it applies to");
            }
            Kind::Letter(glyph) => glyph.fonts = glyph.fonts.union(fonts),
            Kind::Number(text) if text == "1" && !fonts.within(&[Font::Upright]) => {
                // Not the 1 of an exponent or a subscript, as in `\mathbf{U^{-1}}`.
                let mut before = self.output.iter().rev().map(|token| &token.kind);
                let before = before.find(|kind| !matches!(kind, Kind::Sign('{' | '-')));
                let alone = self.input.peek().is_none_or(|next| next.kind.letter().is_none());
                if alone && !matches!(before, Some(Kind::Sign('^' | '_'))) && self.gap.is_some() {
                    token.kind = Kind::Identity;
                }
            }
            _ => {}
        }
        self.push(token);
        Ok(())
    }

    /// The argument of a font command, whose braces group nothing.
    fn argument(&mut self, at: usize, fonts: Fonts, depth: usize) -> Result<()> {
        let Some(first) = self.input.next() else {
            return refuse(at, "this command needs an argument");
        };
        if first.kind != Kind::Sign('{') {
            return self.item(first, fonts, depth);
        }
        let start = self.output.len();
        if self.contents(fonts, depth)?.is_none() {
            return refuse(first.at, "this `{` is never closed");
        }
        let inside = &self.output[start..];
        if inside.is_empty() {
            self.gap = None;
        }
        let is_accent = [Font::Hat, Font::Tilde, Font::Check].iter().any(|&font| fonts.has(font));
        let names = outermost(inside).filter(|kind| kind.letter().is_some()).count();
        if outermost(inside).any(|kind| matches!(kind, Kind::Sign('+' | '-')))
            || is_accent && names > 1
        {
            return refuse(at, "a font or an accent must be on a single name");
        }
        Ok(())
    }

    /// Reads up to the closing brace, and gives it if there is one.
    fn contents(&mut self, mut fonts: Fonts, depth: usize) -> Result<Option<Token>> {
        let (start, mut over) = (self.output.len(), None);
        while let Some(token) = self.input.next() {
            let at = token.at;
            let made = |kind| Token { kind, at, gap: Gap::default() };
            match token.kind {
                Kind::Sign('}') => {
                    self.output.extend(over.map(|_| made(Kind::Sign('}'))));
                    return Ok(Some(token));
                }
                Kind::Switch(font) => {
                    fonts = fonts.with(font);
                    self.gap.get_or_insert(token.gap);
                }
                Kind::Over if over.is_none() => {
                    over = Some(at);
                    self.output.splice(start..start, [Kind::Fraction, Kind::Sign('{')].map(made));
                    self.output.extend([Kind::Sign('}'), Kind::Sign('{')].map(made));
                }
                _ => self.item(token, fonts, depth)?,
            }
        }
        Ok(None)
    }

    fn group(&mut self, open: Token, fonts: Fonts, depth: usize) -> Result<()> {
        let (start, at) = (self.output.len(), open.at);
        let is_argument = self.output.last().is_some_and(|before| {
            use Kind::{Fraction, Function, Root, Sign, Trace};
            matches!(before.kind, Sign('^' | '_') | Fraction | Root | Function(..) | Trace)
        });
        let switches = self.input.peek().is_some_and(|next| matches!(next.kind, Kind::Switch(_)));
        self.push(open);
        // The brace before a system of equations is never closed.
        let Some(close) = self.contents(fonts, depth)? else { return Ok(()) };
        let raised = self.input.peek().is_some_and(|next| next.kind == Kind::Sign('^'));
        let inside = &self.output[start + 1..];
        if switches && raised && outermost(inside).filter(|k| k.letter().is_some()).count() > 1 {
            return refuse(at, "is the power on the last letter or on all? Use round brackets");
        }
        match inside {
            _ if is_argument => self.push(close),
            [] => {
                let gap = self.output.remove(start).gap;
                // `{}^tU` is a transpose, but `U'{}^2` is a square.
                if raised && !(gap.touches() && self.exponent_is_number()) {
                    return refuse(at, "write a transpose after its matrix, as `U^T`");
                }
                self.gap = None;
            }
            // Braces add nothing to one symbol, or to a bracket, as in SymPy's `U{\left(t \right)}`.
            [first, ..]
                if matches!(first.kind, Kind::Sign('(')) && outermost(inside).count() == 1
                    || inside.len() == 1 && !matches!(first.kind, Kind::Number(_)) =>
            {
                let gap = self.output.remove(start).gap;
                self.output[start].gap = gap;
            }
            _ => self.push(close),
        }
        Ok(())
    }

    fn exponent_is_number(&self) -> bool {
        let mut ahead = self.input.clone().map(|token| token.kind);
        matches!(ahead.find(|k| !matches!(k, Kind::Sign('^' | '{' | '-'))), Some(Kind::Number(_)))
    }
}

/// The tokens that are inside no bracket.
fn outermost(tokens: &[Token]) -> impl Iterator<Item = &Kind> {
    let mut depth = 0;
    tokens.iter().map(|token| &token.kind).filter(move |kind| {
        depth += i32::from(kind.opens()) - i32::from(kind.closes());
        depth == 0
    })
}
