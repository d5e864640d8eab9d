//! Runs of Latin letters: single names, Greek letters spelled out, and functions.

use alloc::format;
use alloc::string::String;

use super::{Lexer, split_run};
use crate::symbolic::error::{Result, refuse};
use crate::symbolic::expr::Function::{Cos, Cosh, Exp, Ln, Sin, Sinh, Tan, Tanh};
use crate::symbolic::names::LETTERS;
use crate::symbolic::read::token::{Break, Glyph, Kind, listed};

/// Words that must not pass for products of scalars. Of two that start alike, the longer is first.
const FUNCTIONS: &str = "trace tr ln sinh cosh tanh sech csch coth sin cos tan cot sec csc exp \
    log sqrt det abs inv adj conj diag dot erf sgn max min sum";
/// These are as likely to be products, unless a bracket follows.
const SHORT_FUNCTIONS: &str = "re im lg sn cn dn sh ch th tg";
/// Other functions, whose names end in that of a known one.
const LONGER_FUNCTIONS: &str = "asin acos atan asinh acosh atanh acot asec acsc asech acsch acoth \
    str Str sTr STr";

/// Letters that can be judged only once it is known which names are matrices.
pub enum Doubt {
    /// So many small letters in a row that they are a word, unless some are matrices.
    Word(String),
    /// A short name of a Greek letter, such as `mu`, which could also be m times u.
    Spelled(char, String),
    /// Several digits after `^` or `_` in LaTeX, of which TeX would take only the first.
    Script(char, String),
    /// A subscript with no braces, and the run of letters that it is the first of.
    Label(char, String),
}

/// The token for a whole word, if it is the name of an operator that is supported.
pub(super) fn operator(word: &str) -> Option<Kind> {
    let (function, power) = match word {
        "tr" | "Tr" | "trace" | "Trace" | "Sp" | "sp" => return Some(Kind::Trace),
        "inv" => return Some(Kind::Inverse),
        "Id" | "id" => return Some(Kind::Identity),
        "sin" => (Sin, 1),
        "cos" => (Cos, 1),
        "tan" => (Tan, 1),
        "sinh" => (Sinh, 1),
        "cosh" => (Cosh, 1),
        "tanh" => (Tanh, 1),
        "csc" => (Sin, -1),
        "sec" => (Cos, -1),
        "cot" => (Tan, -1),
        "csch" => (Sinh, -1),
        "sech" => (Cosh, -1),
        "coth" => (Tanh, -1),
        "exp" => (Exp, 1),
        "ln" | "log" => (Ln, 1),
        _ => return None,
    };
    Some(Kind::Function(function, power))
}

pub(super) fn is_function(word: &str) -> bool {
    let word = word.to_ascii_lowercase();
    listed(FUNCTIONS, &word) || listed(SHORT_FUNCTIONS, &word) || word.starts_with("arc")
}

pub(super) fn no_function(name: &str) -> String {
    format!(
        "`{name}` looks like a function, but not one of tr, sqrt, exp, ln, sin, cos, tan, sinh, \
         cosh and tanh: give its value a name, as in `f(t)`, or put spaces between its letters"
    )
}

/// The letter whose LaTeX name `text` starts with, and what follows.
pub(super) fn spelled_letter(text: &str) -> Option<(Glyph, &str)> {
    let name = text.strip_prefix("var").unwrap_or(text);
    let (letter, rest) = LETTERS.iter().find_map(|&(c, g)| Some((c, name.strip_prefix(g)?)))?;
    let variant = name.len() < text.len();
    let var_shape = variant && "εθπρσφ".contains(letter);
    Some((Glyph { variant, var_shape, ..Glyph::new(letter) }, rest))
}

fn function_at(text: &str) -> Option<&str> {
    let spelled = |name: &str| text.get(..name.len()).filter(|s| s.eq_ignore_ascii_case(name));
    let called = |found: &str| text[found.len()..].starts_with('(');
    let small = |found: &str| found.bytes().skip(1).all(|b| b.is_ascii_lowercase());
    let mut long = FUNCTIONS.split_ascii_whitespace().filter_map(spelled);
    let mut short = SHORT_FUNCTIONS.split_ascii_whitespace().filter_map(spelled);
    long.find(|found| small(found) || found.len() > 2 && called(found))
        .or_else(|| short.find(|found| small(found) && called(found)))
}

impl Lexer<'_> {
    pub(super) fn word(&mut self) -> Result<()> {
        let (word, after) = split_run(self.rest, |c| c.is_ascii_alphabetic());
        // In `\frac mu a` the letters are two arguments, but a longer name is hardly five.
        let is_long_name =
            spelled_letter(word).is_some_and(|(_, rest)| word.len() - rest.len() > 2);
        if self.is_latex() && self.awaits_argument() && !is_long_name {
            self.rest = &self.rest[1..];
            self.argument_end = self.offset();
            return word.chars().take(1).try_for_each(|c| self.symbol(c));
        } else if listed("and where with for", word) && !self.tokens.is_empty() {
            self.rest = after;
            self.push(Kind::Break(Break::Stop));
            return Ok(());
        } else if listed(LONGER_FUNCTIONS, word) {
            return refuse(self.at, no_function(word));
        } else if listed("etc cyc", word) {
            return refuse(self.at, "write every equation out, or use an index with `--sites`");
        }
        // The small letters that have just been read.
        let (start, mut small) = (self.at, String::new());
        while let Some(c) = self.rest.chars().next().filter(char::is_ascii_alphabetic) {
            self.at = self.offset();
            if self.entry() {
                break;
            }
            if let Some((kind, length)) = self.keyword(small.len())? {
                self.rest = &self.rest[length..];
                self.push(kind);
                small.clear();
                continue;
            }
            self.rest = &self.rest[1..];
            if c.is_ascii_lowercase() {
                small.push(c)
            } else {
                small.clear()
            }
            if small.len() > 3 || small.len() == 3 && self.rest.starts_with('(') {
                if ('a'..='z').filter(|&c| small.contains(c)).count() > 3 {
                    return refuse(start, looks_like_a_word(word));
                }
                self.doubts.push((Doubt::Word(word.into()), start));
            }
            self.push(Kind::Letter(Glyph::new(c)));
        }
        Ok(())
    }

    /// Reads the name of an entry if one is next: an array, its indices, and perhaps `_re` or `_im`.
    pub(super) fn entry(&mut self) -> bool {
        let after_array = |(array, indices): &(String, usize)| {
            // A derivative that has no column must not pass for d times one that has.
            let underived = self.rest.trim_start_matches('d');
            let rest =
                [self.rest, underived].into_iter().find_map(|text| text.strip_prefix(array))?;
            (0..*indices).try_fold(rest, |rest, _| number_after_underscore(rest))
        };
        let Some(mut rest) = self.observed.into_iter().flatten().find_map(after_array) else {
            return false;
        };
        while let Some(after) = number_after_underscore(rest) {
            rest = after;
        }
        rest = ["_re", "_im"].iter().find_map(|part| rest.strip_prefix(part)).unwrap_or(rest);
        self.push(Kind::Entry(self.rest[..self.rest.len() - rest.len()].into()));
        self.rest = rest;
        true
    }

    /// The token that the next few letters spell, if they spell one, and how many they are.
    fn keyword(&mut self, small_before: usize) -> Result<Option<(Kind, usize)>> {
        let text = self.rest;
        let follows = |word: &str, next: &dyn Fn(char) -> bool| {
            text.strip_prefix(word).is_some_and(|rest| rest.starts_with(next))
        };
        if text.starts_with("Id") && !follows("Id", &|c| c.is_ascii_alphanumeric()) {
            return Ok(Some((Kind::Identity, 2)));
        } else if text.starts_with("Sp") && text[2..].trim_start().starts_with('(') {
            return Ok(Some((Kind::Trace, 2)));
        } else if text.starts_with("sum_") {
            return Ok(Some((Kind::Series, 3)));
        } else if text.starts_with("det") && self.observed.is_some() && small_before < 2 {
            return Ok(Some((Kind::Determinant, 3)));
        } else if follows("sqrt", &|c| c == '(' || c == '{') {
            return Ok(Some((Kind::Root, 4)));
        } else if follows("eps_", &is_index) || follows("eps_{", &is_index) {
            return Ok(Some((Kind::Letter(Glyph::new('ε')), 3)));
        }
        if let Some(name) = function_at(text) {
            // As in `arcsin`, `sinc` and `log10`.
            let numbered = listed("log exp", name) && follows(name, &|c| c.is_ascii_digit());
            let inside_word = small_before > 1 || follows(name, &|c| c.is_ascii_lowercase());
            return match operator(name) {
                Some(kind) if !inside_word && !numbered => Ok(Some((kind, name.len()))),
                Some(_) => {
                    let start = self.at - small_before;
                    let word = split_run(&self.input[start..], |c| c.is_ascii_alphanumeric()).0;
                    refuse(start, no_function(word))
                }
                None => refuse(self.at, no_function(name)),
            };
        }
        if let Some((glyph, rest)) = spelled_letter(text) {
            let name = &text[..text.len() - rest.len()];
            // `Xi` and `Pi` are more likely a matrix times √−1.
            if name.len() == 2 && glyph.letter.is_uppercase() {
                return Ok(None);
            } else if name.len() == 2 {
                self.doubts.push((Doubt::Spelled(glyph.letter, name.into()), self.at));
            }
            return Ok(Some((Kind::Letter(glyph), name.len())));
        }
        let capitalized = |&(_, name): &(char, &str)| {
            name.len() > 3
                && text.starts_with(|c: char| name.starts_with(c.to_ascii_lowercase()))
                && text[1..].starts_with(&name[1..])
        };
        if LETTERS.iter().any(capitalized) {
            return refuse(
                self.at,
                "this Greek capital looks like a Latin one: write that instead",
            );
        }
        Ok(None)
    }
}

/// What follows `_` and a number.
fn number_after_underscore(text: &str) -> Option<&str> {
    let (digits, rest) = split_run(text.strip_prefix('_')?, |c| c.is_ascii_digit());
    (!digits.is_empty()).then_some(rest)
}

fn is_index(c: char) -> bool {
    c.is_ascii_lowercase()
}

pub fn looks_like_a_word(word: &str) -> String {
    format!("`{word}` looks like a word: put spaces between its letters if it is a product")
}
