//! Numbers, subscripts and superscripts: where each ends, in plain text and in LaTeX.

use alloc::string::String;

use unicode_normalization::char::decompose_compatible;

use super::arguments::command_name;
use super::commands::is_text;
use super::words::{Doubt, spelled_letter};
use super::{Lexer, split_run};
use crate::symbolic::error::{Result, refuse};
use crate::symbolic::read::token::{Kind, is_usual_index, is_usual_variable};

impl Lexer<'_> {
    /// A run of Unicode's raised or lowered characters.
    pub(super) fn script(&mut self, sign: char, set: &str) -> Result<()> {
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

    pub(super) fn digits(&mut self, digits: &str) -> Result<()> {
        let decimal = self.rest.strip_prefix('.').is_some_and(|s| s.starts_with(char::is_numeric));
        if digits.len() > 9 || decimal {
            return refuse(self.at, "the number in a name must be whole, and of up to 9 digits");
        }
        self.push(Kind::Digits(digits.into()));
        Ok(())
    }

    /// What follows `_`.
    pub(super) fn subscript(&mut self) -> Result<()> {
        self.take(|c| c == ' ');
        let inside = self.rest.strip_prefix('{');
        let (digits, rest) = split_run(inside.unwrap_or(self.rest), |c| c.is_ascii_digit());
        let rest = if inside.is_some() { rest.strip_prefix('}') } else { Some(rest) };
        if let Some(rest) = rest.filter(|_| !digits.is_empty()) {
            self.rest = rest;
            if inside.is_none() && digits.len() > 1 && self.is_latex() {
                self.doubts.push((Doubt::Script('_', digits.into()), self.at));
            }
            return self.digits(digits);
        }
        let takes_several = matches!(self.before(0).and_then(Kind::letter), Some('ε' | 'δ'));
        self.push(Kind::Sign('_'));
        let font = self.rest.strip_prefix('\\').map(command_name);
        self.in_subscript = self.rest.starts_with(['{', '('])
            || font.is_some_and(|(name, rest)| is_text(name) && rest.starts_with('{'));
        if self.in_subscript && font.is_some() {
            // The braces of `_\mathrm{eff}` are those of the subscript.
            self.rest = font.unwrap_or_default().1;
        }
        if self.rest.starts_with(|c: char| c.is_ascii_alphabetic()) && !self.spelled_subscript() {
            return self.bare_subscript(takes_several);
        }
        Ok(())
    }

    /// Reads a Greek letter that is spelled out as a whole subscript, as in `u_tau`.
    pub(super) fn spelled_subscript(&mut self) -> bool {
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
        if run.len() > length {
            self.doubts.push((Doubt::Label(first, run.into()), self.at));
        }
        self.rest = rest;
        ["{", letters, "}"].concat().chars().try_for_each(|c| self.symbol(c))
    }

    pub(super) fn number(&mut self) -> Result<()> {
        // A point at the end is a full stop.
        let text = split_run(self.rest, |c| c.is_ascii_digit() || c == '.').0.trim_end_matches('.');
        self.rest = &self.rest[text.len()..];
        let exponent = self.rest.strip_prefix(['e', 'E']);
        let exponent = exponent.map(|s| s.trim_start_matches(['+', '-', '−']));
        if exponent.is_some_and(|s| s.starts_with(|c: char| c.is_ascii_digit())) {
            let cause = "write a power of ten as `10^-3`, or put a space before a name";
            return refuse(self.at, cause);
        }
        let is_script = self.before(0) == Some(&Kind::Sign('^'))
            && self.input[..self.at].trim_end().ends_with('^');
        if is_script && text.len() > 1 && self.is_latex() {
            // Nobody means the 22nd power by `\sin^22t`.
            let is_split = matches!(self.before(1), Some(Kind::Function(..)))
                && !text[1..].starts_with(['0', '.'])
                && !["(", "[", "{", "\\left"]
                    .iter()
                    .any(|open| self.rest.trim_start().starts_with(open));
            if is_split {
                self.push(Kind::Number(text[..1].into()));
                self.at += 1;
                self.push(Kind::Number(text[1..].into()));
                return Ok(());
            }
            self.doubts.push((Doubt::Script('^', text.into()), self.at));
        }
        self.push(Kind::Number(text.into()));
        Ok(())
    }
}
