//! The whole syntax of LaTeX's layout: stars, options, arguments and lengths.
//!
//! Whatever a command does not take here is read as mathematics, so each rule follows TeX's own.

use super::commands::listed;
use super::lexer::{Lexer, split_run};
use super::token::{Break, Kind};
use crate::symbolic::error::{Result, refuse};

/// Environments that stand alone, that can be part of an equation, and that are tables.
const DISPLAYS: &str = "equation align alignat flalign eqnarray gather multline displaymath math \
    subequations dmath";
const PARTS: &str = "aligned alignedat gathered split multlined";
const TABLES: &str = "array cases dcases rcases";
const UNITS: &str = "pt pc in bp cm mm dd cc sp em ex mu px fil fill filll";

impl<'a> Lexer<'a> {
    pub(super) fn skip_star(&mut self) {
        self.rest =
            self.rest.trim_start_matches([' ', '\t']).strip_prefix('*').unwrap_or(self.rest);
    }

    /// Takes an argument in square brackets if it is of the expected kind. Any other is mathematics.
    pub(super) fn option(&mut self, expected: impl Fn(&str) -> bool) -> Option<&'a str> {
        let (inside, rest) = self.rest.trim_start().strip_prefix('[')?.split_once(']')?;
        expected(inside.trim()).then(|| {
            self.rest = rest;
            inside.trim()
        })
    }

    /// Takes the text between the next pair of braces, or else one character or command.
    pub(super) fn raw_argument(&mut self) -> Result<&'a str> {
        let text = self.rest.trim_start();
        let token = || {
            let (first, rest) = text.split_at(text.chars().next()?.len_utf8());
            let length = match first {
                "{" | "}" => return None,
                "\\" => 1 + command_name(rest).0.len(),
                _ => first.len(),
            };
            // More of a word or a number was meant as the argument too.
            let runs_on =
                first != "\\" && rest.starts_with(|c: char| c.is_alphanumeric() || c == '.');
            (!runs_on && !"([".contains(first)).then(|| text.split_at(length))
        };
        let Some((inside, rest)) = braced(text).or_else(token) else {
            return refuse(self.at, "this command needs an argument in braces");
        };
        self.rest = rest;
        Ok(inside)
    }

    pub(super) fn environment(&mut self, begins: bool) -> Result<()> {
        let name = self.raw_argument()?.trim_end_matches('*');
        if listed(DISPLAYS, name) {
            self.push(Kind::Break(Break::Stop));
        } else if listed(TABLES, name) {
            self.push(if begins { Kind::Table } else { Kind::Break(Break::Stop) });
        } else if listed(PARTS, name) {
            self.push(Kind::Break(Break::Row));
        } else {
            let cause = "this environment is not supported: name each matrix by a letter, and use \
                `equation`, `align`, `aligned`, `eqnarray`, `cases` or `array`";
            return refuse(self.at, cause);
        }
        if begins {
            let is_position = |option: &str| option.is_empty() || listed("t b c", option);
            let are_settings = |option: &str| option.starts_with(|c: char| c.is_ascii_lowercase());
            self.option(|option| is_position(option) || name == "dmath" && are_settings(option));
            self.option(is_length);
            if listed("array alignat alignedat", name) {
                self.raw_argument()?;
            }
        }
        Ok(())
    }
}

/// The name of the command that follows a backslash, and the text after it.
pub(super) fn command_name(text: &str) -> (&str, &str) {
    match split_run(text, |c| c.is_ascii_alphabetic()) {
        ("", _) => text.split_at(text.chars().next().map_or(0, char::len_utf8)),
        split => split,
    }
}

/// The text between the braces that `text` starts with, and the text after them.
pub(super) fn braced(text: &str) -> Option<(&str, &str)> {
    let (inside, mut depth, mut is_escaped) = (text.trim_start().strip_prefix('{')?, 1, false);
    let end = inside.find(|c| {
        if !is_escaped {
            depth += i32::from(c == '{') - i32::from(c == '}');
        }
        is_escaped = !is_escaped && c == '\\';
        depth == 0
    })?;
    Some((&inside[..end], &inside[end + 1..]))
}

/// Whether this is a length, perhaps with stretch and shrink: `2pt`, `-.5\jot`, `1ex plus 2pt`.
pub(super) fn is_length(text: &str) -> bool {
    let is_simple = |text: &str| {
        let text = text.trim_matches(|c: char| c.is_whitespace() || "+-{}".contains(c));
        let (number, unit) = split_run(text, |c| c.is_ascii_digit() || ".,".contains(c));
        let unit = unit.trim_start().trim_start_matches("true").trim_start();
        match unit.strip_prefix('\\').map(command_name) {
            // No command that means something in an equation is a register.
            Some((name, rest)) => rest.is_empty() && !super::commands::is_known(name),
            None => !number.is_empty() && listed(UNITS, &unit.to_ascii_lowercase()),
        }
    };
    text.split("plus").flat_map(|text| text.split("minus")).all(is_simple)
}
