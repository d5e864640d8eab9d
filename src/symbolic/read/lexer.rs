//! From text to tokens, each with its position.

use alloc::format;
use alloc::string::String;
use alloc::vec::Vec;

use unicode_normalization::char::{decompose_canonical, decompose_compatible};

use super::token::{
    Break, Font, Fonts, Gap, Glyph, Kind, Token, is_usual_index, is_usual_variable,
};
use super::words::{Doubt, spelled_letter};
use crate::symbolic::error::{Result, ends_line, is_blank, refuse};
use crate::symbolic::expr::Flip;
use crate::symbolic::names::LETTERS;
use crate::symbolic::polynomial::NO_CONJUGATE;

const SUPERSCRIPTS: &str = "⁰¹²³⁴⁵⁶⁷⁸⁹⁻";
const SUBSCRIPTS: &str = "₀₁₂₃₄₅₆₇₈₉₊₋ₐₑₕᵢⱼₖₗₘₙₒₚᵣₛₜₓ";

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
    in_subscript: bool,
}

impl<'a> Lexer<'a> {
    pub fn run(input: &'a str) -> Result<Self> {
        if let Some((at, _)) = input.char_indices().nth(10_000) {
            return refuse(at, "the input is longer than 10,000 characters");
        }
        let (gap, tokens, doubts) = Default::default();
        let mut lexer =
            Self { input, rest: input, at: 0, gap, tokens, doubts, in_subscript: false };
        while let Some(c) = lexer.rest.chars().next() {
            lexer.at = input.len() - lexer.rest.len();
            lexer.next(c)?;
        }
        Ok(lexer)
    }

    pub fn push(&mut self, kind: Kind) {
        self.tokens.push(Token { kind, at: self.at, gap: core::mem::take(&mut self.gap) });
    }

    pub fn eat(&mut self, prefix: &str) -> bool {
        self.rest.strip_prefix(prefix).map(|rest| self.rest = rest).is_some()
    }

    fn take(&mut self, belongs: impl Fn(char) -> bool) -> &'a str {
        let run;
        (run, self.rest) = split_run(self.rest, belongs);
        run
    }

    /// The token that is this many before the last.
    fn before(&self, back: usize) -> Option<&Kind> {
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
        let is_argument = matches!(self.before(1), Some(Kind::Sign('^' | '_') | Kind::Fraction));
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
            ';' | '$' => Kind::Break(Break::Stop),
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

    /// A run of Unicode's raised or lowered characters.
    fn script(&mut self, sign: char, set: &str) -> Result<()> {
        let mut plain = String::new();
        for c in self.take(|c| set.contains(c)).chars() {
            decompose_compatible(c, |part| plain.push(part));
        }
        if sign == '_' && plain.bytes().all(|b| b.is_ascii_digit()) {
            return self.digits(&plain);
        }
        self.push(Kind::Sign(sign));
        self.push(Kind::Sign('{'));
        let mut rest = plain.as_str();
        while let Some(c) = rest.chars().next() {
            let digits;
            (digits, rest) = split_run(rest, |c| c.is_ascii_digit());
            if digits.is_empty() {
                rest = &rest[c.len_utf8()..];
                self.symbol(c)?;
            } else {
                self.push(Kind::Number(digits.into()));
            }
        }
        self.symbol('}')
    }

    fn digits(&mut self, digits: &str) -> Result<()> {
        let decimal = self.rest.strip_prefix('.').is_some_and(|s| s.starts_with(char::is_numeric));
        if digits.len() > 9 || decimal {
            return refuse(self.at, "the number in a name must be whole, and of up to 9 digits");
        }
        self.push(Kind::Digits(digits.into()));
        Ok(())
    }

    /// What follows `_`.
    fn subscript(&mut self) -> Result<()> {
        self.take(|c| c == ' ');
        let inside = self.rest.strip_prefix('{');
        let (digits, rest) = split_run(inside.unwrap_or(self.rest), |c| c.is_ascii_digit());
        let rest = if inside.is_some() { rest.strip_prefix('}') } else { Some(rest) };
        if let Some(rest) = rest.filter(|_| !digits.is_empty()) {
            self.rest = rest;
            return self.digits(digits);
        }
        let takes_several = matches!(self.before(0).and_then(Kind::letter), Some('ε' | 'δ'));
        self.push(Kind::Sign('_'));
        self.in_subscript = self.rest.starts_with(['{', '(']);
        if self.rest.starts_with(|c: char| c.is_ascii_alphabetic()) && !self.spelled_subscript() {
            return self.bare_subscript(takes_several);
        }
        Ok(())
    }

    /// Reads a Greek letter that is spelled out as a whole subscript, as in `u_tau`.
    fn spelled_subscript(&mut self) -> bool {
        let (run, rest) = split_run(self.rest, |c| c.is_ascii_alphabetic());
        let Some((glyph, "")) = spelled_letter(run).filter(|_| run.len() > 2) else { return false };
        self.rest = rest;
        self.push(Kind::Letter(glyph));
        true
    }

    /// Letters after `_` with no braces. LaTeX takes one, but plain text has `u_tt` and `ε_ijk`.
    fn bare_subscript(&mut self, takes_several: bool) -> Result<()> {
        let (mut run, rest) = split_run(self.rest, |c| c.is_ascii_lowercase());
        if run.len() > 1 && rest.starts_with('_') {
            run = &run[..run.len() - 1];
        }
        let first = char::from(self.rest.as_bytes()[0]);
        let repeats = run.len() - run.trim_start_matches(first).len();
        let length = if takes_several && run.len() <= 3 { run.len() } else { repeats }.max(1);
        let (letters, rest) = self.rest.split_at(length);

        let alike =
            |next| [is_usual_index, is_usual_variable].iter().any(|is| is(first) && is(next));
        let runs_on = run.len() > length && (rest.starts_with(alike) || run == "xi");
        // With no braces anywhere, `u_n+1` is more likely the next site than u_n + 1.
        let shifted = is_usual_index(first)
            && rest.strip_prefix(['+', '-', '−']).is_some_and(|s| s.starts_with(char::is_numeric))
            && !self.input.contains("_{");
        if runs_on || shifted {
            let cause = "where does this subscript end? Put braces around it, as in `u_{n+1}`";
            return refuse(self.at, cause);
        }
        self.rest = rest;
        ["{", letters, "}"].concat().chars().try_for_each(|c| self.symbol(c))
    }

    fn number(&mut self) -> Result<()> {
        // A point at the end is a full stop.
        let text = split_run(self.rest, |c| c.is_ascii_digit() || c == '.').0.trim_end_matches('.');
        self.rest = &self.rest[text.len()..];
        let exponent = self.rest.strip_prefix(['e', 'E']);
        let exponent = exponent.map(|s| s.trim_start_matches(['+', '-', '−']));
        if exponent.is_some_and(|s| s.starts_with(|c: char| c.is_ascii_digit())) {
            let cause = "write a power of ten as `10^-3`, or put a space before a name";
            return refuse(self.at, cause);
        }
        self.push(Kind::Number(text.into()));
        Ok(())
    }
}

fn is_letter(c: char) -> bool {
    c.is_ascii_alphabetic() || LETTERS.iter().any(|&(letter, _)| letter == c)
}

pub(super) fn split_run(text: &str, belongs: impl Fn(char) -> bool) -> (&str, &str) {
    text.split_at(text.find(|c| !belongs(c)).unwrap_or(text.len()))
}
