//! From text to tokens, each with its position.

mod arguments;
mod commands;
mod environments;
mod numerals;
mod words;

use alloc::format;
use alloc::string::String;
use alloc::vec::Vec;

use unicode_normalization::char::decompose_canonical;

pub(super) use self::words::{Doubt, looks_like_a_word};
use super::token::{Break, Font, Fonts, Gap, Glyph, Kind, MAX_DEPTH, TOO_DEEP, Token};
use crate::symbolic::error::{Result, ends_line, is_blank, refuse};
use crate::symbolic::expr::Flip;
use crate::symbolic::names::LETTERS;
use crate::symbolic::polynomial::NO_CONJUGATE;

const SUPERSCRIPTS: &str = "⁰¹²³⁴⁵⁶⁷⁸⁹⁻";
const SUBSCRIPTS: &str = "₀₁₂₃₄₅₆₇₈₉₊₋ₐₑₕᵢⱼₖₗₘₙₒₚᵣₛₜₓ";

/// The name of an array, such as `dU_r`, and how many indices must follow it in that of an entry.
pub(super) type ArrayStart = (String, usize);

pub(super) struct Lexer<'a> {
    pub input: &'a str,
    pub rest: &'a str,
    /// Where the token being read starts.
    pub at: usize,
    pub gap: Gap,
    pub tokens: Vec<Token>,
    /// Each with its position.
    pub doubts: Vec<(Doubt, usize)>,
    /// Whether a subscript in brackets is open, where letters spell no words.
    pub in_subscript: bool,
    /// In a watched scalar or a relation, the arrays whose entries can be named.
    pub observed: Option<&'a [ArrayStart]>,
    /// Where the last letter ends that was an argument on its own.
    pub argument_end: usize,
    /// How many commands are having their arguments read.
    depth: usize,
}

impl<'a> Lexer<'a> {
    pub fn run(input: &'a str, observed: Option<&'a [ArrayStart]>) -> Result<Self> {
        if let Some((at, _)) = input.char_indices().nth(10_000) {
            return refuse(at, "the input is longer than 10,000 characters");
        }
        let (at, gap, tokens, doubts, in_subscript, argument_end, depth) = Default::default();
        let mut lexer = Self {
            input,
            rest: input,
            at,
            gap,
            tokens,
            doubts,
            in_subscript,
            observed,
            argument_end,
            depth,
        };
        lexer.read(input).map(|()| lexer)
    }

    /// Reads a part of the input, and then goes on from where it was.
    pub fn read(&mut self, part: &'a str) -> Result<()> {
        if self.depth > MAX_DEPTH {
            return refuse(self.at, TOO_DEEP);
        }
        let (at, rest) = (self.at, core::mem::replace(&mut self.rest, part));
        self.depth += 1;
        while let Some(c) = self.rest.chars().next() {
            self.at = self.offset();
            if !self.entry() {
                self.next(c)?;
            }
        }
        (self.at, self.rest, self.depth) = (at, rest, self.depth - 1);
        Ok(())
    }

    /// Where the rest starts in the input.
    pub fn offset(&self) -> usize {
        self.rest.as_ptr().addr() - self.input.as_ptr().addr()
    }

    /// Whether the input is LaTeX, where a script or an argument with no braces is one character.
    pub fn is_latex(&self) -> bool {
        self.input.contains(['\\', '$'])
    }

    /// Whether TeX would take the next character alone, as an argument of `\frac` or `\sqrt`.
    pub fn awaits_argument(&self) -> bool {
        let mut depth = 0;
        let mut before = self.tokens.iter().rev().map(|token| &token.kind).skip_while(|kind| {
            depth += i32::from(**kind == Kind::Sign('}')) - i32::from(**kind == Kind::Sign('{'));
            depth > 0
        });
        match (before.next(), before.next()) {
            (Some(Kind::Fraction | Kind::Root), _) => true,
            (Some(Kind::Number(digits)), Some(Kind::Fraction)) => digits.len() == 1,
            (Some(Kind::Sign('{')), _) if self.before(0) == Some(&Kind::Sign('{')) => false,
            (_, second) => second == Some(&Kind::Fraction),
        }
    }

    /// `$` and its like end an equation, unless it goes on outside them, as in `$U'$ = U`.
    pub fn dollar(&mut self) {
        let follows = matches!(self.before(0), Some(Kind::Sign('=' | '+' | '-' | '*' | '/')));
        if follows || self.rest.trim_start_matches([' ', '~']).starts_with(['=', '+', '-', '−']) {
            self.gap = self.gap.plus(Gap { width: 1, shown: false });
        } else {
            self.push(Kind::Break(Break::Stop));
        }
    }

    pub fn push(&mut self, kind: Kind) {
        self.tokens.push(Token { kind, at: self.at, gap: core::mem::take(&mut self.gap) });
    }

    pub fn eat(&mut self, prefix: &str) -> bool {
        self.rest.strip_prefix(prefix).map(|rest| self.rest = rest).is_some()
    }

    pub fn take(&mut self, belongs: impl Fn(char) -> bool) -> &'a str {
        let run;
        (run, self.rest) = split_run(self.rest, belongs);
        run
    }

    /// The token that is this many before the last.
    pub fn before(&self, back: usize) -> Option<&Kind> {
        self.tokens.iter().nth_back(back).map(|token| &token.kind)
    }

    fn next(&mut self, c: char) -> Result<()> {
        match c {
            '0'..='9' if self.takes_digits() => {
                let digits = self.take(|c| c.is_ascii_digit());
                self.digits(digits)
            }
            '.' if self.eat("...") => self.symbol('…'),
            '0'..='9' => self.number(),
            '.' if self.rest[1..].starts_with(|c: char| c.is_ascii_digit()) => self.number(),
            _ if SUBSCRIPTS.contains(c) => self.script('_', SUBSCRIPTS),
            _ if SUPERSCRIPTS.contains(c) => self.script('^', SUPERSCRIPTS),
            _ if c.is_ascii_alphabetic() && !self.in_subscript => self.word(),
            _ if self.in_subscript && self.spelled_subscript() => Ok(()),
            _ => {
                self.rest = &self.rest[c.len_utf8()..];
                self.symbol(c)
            }
        }
    }

    /// Whether digits here are part of a name, as they are in `M1` and `Ṁ1`.
    fn takes_digits(&self) -> bool {
        let is_argument = matches!(self.before(1), Some(Kind::Sign('^' | '_') | Kind::Fraction))
            || self.argument_end == self.at;
        let after_letter = matches!(self.before(0), Some(Kind::Letter(_) | Kind::DotsAfter(_)));
        after_letter && !is_argument && self.gap.touches() && !self.in_subscript
    }

    pub fn symbol(&mut self, c: char) -> Result<()> {
        let variant = |letter, var_shape| {
            Kind::Letter(Glyph { variant: true, var_shape, ..Glyph::new(letter) })
        };
        let fonts = Fonts::default().with(Font::Blackboard);
        let blackboard = |letter| Kind::Letter(Glyph { fonts, ..Glyph::new(letter) });
        let kind = match c {
            '\\' => return self.command(),
            '_' => return self.subscript(),
            '%' => {
                self.take(|c| !ends_line(c));
                return Ok(());
            }
            '*' if self.eat("*") => Kind::Sign('^'),
            '!' if self.eat("=") => Kind::Sign('≠'),
            '·' | '⋅' | '∗' => Kind::Sign('*'),
            '−' | '–' => Kind::Sign('-'),
            '\'' | '’' | '′' => Kind::Primes(1),
            '″' | '"' | '”' => Kind::Primes(2),
            '‴' => Kind::Primes(3),
            '\u{307}' => Kind::DotsAfter(1),
            '\u{308}' => Kind::DotsAfter(2),
            '\u{20db}' => Kind::DotsAfter(3),
            '\u{302}' => return self.accent(c, Font::Hat),
            '\u{303}' => return self.accent(c, Font::Tilde),
            '\u{304}' | '\u{305}' => return refuse(self.at, NO_CONJUGATE),
            ')' | '}' => {
                self.in_subscript = false;
                Kind::Sign(c)
            }
            _ if "+-*/^=,.([]{×∂≠<>∈…".contains(c) => Kind::Sign(c),
            ';' => Kind::Break(Break::Stop),
            '$' => {
                self.dollar();
                return Ok(());
            }
            '&' => Kind::Break(Break::Column),
            _ if ends_line(c) => Kind::Break(Break::Line),
            _ if is_blank(c) || c == '~' => {
                self.gap = self.gap.plus(Gap { width: 1 + u8::from(c == '\t'), shown: c == '~' });
                return Ok(());
            }
            'ᵀ' | '⊤' => Kind::Flip(Flip::Transpose),
            '†' => Kind::Flip(Flip::Adjoint),
            '√' => Kind::Root,
            '𝟙' | '𝕀' => Kind::Identity,
            'ℤ' => blackboard('Z'),
            'ℝ' => blackboard('R'),
            'ℂ' => blackboard('C'),
            '∑' => Kind::Series,
            'Σ' if self.starts_index() => Kind::Series,
            'ℏ' => return self.symbol('ħ'),
            'µ' => return self.symbol('μ'),
            'ℓ' => variant('l', false),
            // Unicode and LaTeX disagree on which epsilon and phi are the variants.
            'ϵ' => variant('ε', false),
            'ϕ' => variant('φ', false),
            'ϑ' => variant('θ', true),
            'ϖ' => variant('π', true),
            'ϱ' => variant('ρ', true),
            'ε' | 'φ' => Kind::Letter(Glyph { var_shape: true, ..Glyph::new(c) }),
            _ if is_letter(c) => Kind::Letter(Glyph::new(c)),
            _ => return self.composed(c),
        };
        self.push(kind);
        Ok(())
    }

    /// Whether a subscript is next that is neither a number nor the time.
    fn starts_index(&self) -> bool {
        let subscript = self.rest.strip_prefix('_').map(|rest| rest.trim_start_matches(['{', '(']));
        subscript.is_some_and(|rest| rest.starts_with(|c: char| c.is_alphabetic() && c != 't'))
            || self
                .rest
                .starts_with(|c: char| SUBSCRIPTS.contains(c) && c.is_alphabetic() && c != 'ₜ')
    }

    fn unknown<T>(&self, c: char) -> Result<T> {
        refuse(self.at, format!("`{}` (U+{:04X}) has no meaning here", c.escape_debug(), c as u32))
    }

    /// A letter and its accent in one character.
    fn composed(&mut self, c: char) -> Result<()> {
        let mut parts = Vec::new();
        decompose_canonical(c, |part| parts.push(part));
        match parts[..] {
            [letter] | [letter, '\u{302}'..='\u{304}' | '\u{307}' | '\u{308}']
                if is_letter(letter) =>
            {
                parts.into_iter().try_for_each(|part| self.symbol(part))
            }
            _ => self.unknown(c),
        }
    }

    fn accent(&mut self, c: char, font: Font) -> Result<()> {
        let base = self.tokens.iter_mut().rfind(|token| !matches!(token.kind, Kind::DotsAfter(_)));
        let Some(Token { kind: Kind::Letter(glyph), .. }) = base else { return self.unknown(c) };
        glyph.fonts = glyph.fonts.with(font);
        Ok(())
    }
}

fn is_letter(c: char) -> bool {
    c.is_ascii_alphabetic() || LETTERS.iter().any(|&(letter, _)| letter == c)
}

pub(super) fn split_run(text: &str, belongs: impl Fn(char) -> bool) -> (&str, &str) {
    text.split_at(text.find(|c| !belongs(c)).unwrap_or(text.len()))
}
