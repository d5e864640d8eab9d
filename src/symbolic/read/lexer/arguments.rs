//! A command's star, options and arguments, taken as TeX takes them.
//!
//! Whatever a command does not take here is read as mathematics.

use super::{Lexer, split_run};
use crate::symbolic::error::{Result, refuse};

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
