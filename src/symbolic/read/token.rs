//! Brings the many spellings of each symbol to one token.

use alloc::format;
use alloc::string::String;
use alloc::vec::Vec;

use unicode_normalization::char::decompose_canonical;

use crate::symbolic::error::{Result, ends_line, is_blank, refuse};
use crate::symbolic::names::GREEK;

#[derive(Clone, Debug, PartialEq)]
pub(super) enum Kind {
    Letter(char),
    Subscript(String),
    Number(String),
    /// Primes or dots that follow a name.
    Primes(usize),
    /// `\dot` and its like, which come before one.
    Dots(usize),
    Fraction,
    /// One of `+ - * / ^ = , ; $` or a bracket.
    Sign(char),
    End,
}

#[derive(Clone, Debug)]
pub(super) struct Token {
    pub kind: Kind,
    pub at: usize,
    /// Whether it touches the token before it.
    pub joined: bool,
}

/// Words that must not pass for products of scalars.
const FUNCTIONS: &str = "trace tr ln sinh cosh tanh sech sin cos tan cot sec csc exp log sqrt det \
    abs inv adj conj diag dot erf sgn max min sum";
/// These are as likely to be products, unless a bracket follows.
const SHORT_FUNCTIONS: &str = "re im lg sn cn dn sh ch th tg";

const SUPERSCRIPTS: [char; 10] = ['⁰', '¹', '²', '³', '⁴', '⁵', '⁶', '⁷', '⁸', '⁹'];
const SUBSCRIPTS: [char; 10] = ['₀', '₁', '₂', '₃', '₄', '₅', '₆', '₇', '₈', '₉'];
const DIGITS: [char; 10] = ['0', '1', '2', '3', '4', '5', '6', '7', '8', '9'];

pub(super) const NO_TRANSPOSE: &str = "transposes and conjugates have no vector form here";
const NO_CAPITAL_GREEK: &str = "a matrix is a Latin capital, and a scalar is a small letter";

pub(super) fn tokens(input: &str) -> Result<Vec<Token>> {
    if let Some((at, _)) = input.char_indices().nth(10_000) {
        return refuse(at, "the input is longer than 10,000 characters");
    }
    let mut lexer =
        Lexer { input, rest: input, at: 0, joined: false, tokens: Vec::new(), greek: Vec::new() };
    while let Some(c) = lexer.rest.chars().next() {
        lexer.at = input.len() - lexer.rest.len();
        lexer.next(c)?;
    }
    lexer.at = input.len();
    lexer.push(Kind::End);
    Ok(lexer.tokens)
}

struct Lexer<'a> {
    input: &'a str,
    rest: &'a str,
    /// Where the token being read starts.
    at: usize,
    joined: bool,
    tokens: Vec<Token>,
    /// The Greek letters so far, and whether each was in its variant form.
    greek: Vec<(char, bool)>,
}

impl Lexer<'_> {
    fn push(&mut self, kind: Kind) {
        self.tokens.push(Token { kind, at: self.at, joined: self.joined });
        self.joined = true;
    }

    fn eat(&mut self, prefix: &str) -> bool {
        self.rest.strip_prefix(prefix).map(|rest| self.rest = rest).is_some()
    }

    /// Reads a run of digits from one of the three sets, as plain digits.
    fn digits(&mut self, set: [char; 10]) -> String {
        let (run, rest) = split_run(self.rest, |c| set.contains(&c));
        self.rest = rest;
        run.chars().filter_map(|c| set.iter().position(|&d| d == c)).map(|i| DIGITS[i]).collect()
    }

    fn next(&mut self, c: char) -> Result<()> {
        let after_letter = self.joined && self.input[..self.at].ends_with(takes_digits);
        match c {
            '0'..='9' if after_letter && self.follows_name() => self.subscript(DIGITS),
            '₀'..='₉' => self.subscript(SUBSCRIPTS),
            '0'..='9' | '.' => self.number(),
            _ if c == '⁻' || SUPERSCRIPTS.contains(&c) => {
                self.push(Kind::Sign('^'));
                if self.eat("⁻") {
                    self.push(Kind::Sign('-'));
                }
                let digits = self.digits(SUPERSCRIPTS);
                self.push(Kind::Number(digits));
                Ok(())
            }
            _ if c.is_ascii_alphabetic() => self.word(),
            _ => {
                self.rest = &self.rest[c.len_utf8()..];
                self.symbol(c)
            }
        }
    }

    fn follows_name(&self) -> bool {
        matches!(self.tokens.last(), Some(Token { kind: Kind::Letter(_) | Kind::Primes(_), .. }))
    }

    fn symbol(&mut self, c: char) -> Result<()> {
        let kind = match c {
            '\\' => return self.command(),
            '_' => {
                let braced = self.eat("{");
                self.subscript(DIGITS)?;
                return if braced && !self.eat("}") { self.bad_subscript() } else { Ok(()) };
            }
            '*' if self.eat("*") => Kind::Sign('^'),
            '&' if self.rest.trim_start().starts_with('=') => return Ok(()),
            '·' | '⋅' | '∗' => Kind::Sign('*'),
            '−' | '–' => Kind::Sign('-'),
            '\'' | '’' | '′' | '\u{307}' => Kind::Primes(1),
            '″' | '"' | '”' | '\u{308}' => Kind::Primes(2),
            '‴' | '\u{20db}' => Kind::Primes(3),
            _ if "+-*/^=,;$()[]{}".contains(c) => Kind::Sign(c),
            _ if ends_line(c) => Kind::Sign(';'),
            _ if is_blank(c) => {
                self.joined = false;
                return Ok(());
            }
            'ᵀ' | '†' => return refuse(self.at, NO_TRANSPOSE),
            'Α'..='Ω' => return refuse(self.at, NO_CAPITAL_GREEK),
            'µ' => return self.greek('μ', false),
            // Unicode and LaTeX disagree on which epsilon and phi are the variants.
            'ϵ' => return self.greek('ε', true),
            'ϕ' => return self.greek('φ', true),
            'ϑ' => return self.greek('θ', true),
            'ϱ' => return self.greek('ρ', true),
            _ if GREEK.iter().any(|&(letter, _)| letter == c) => return self.greek(c, false),
            _ => return self.dotted(c),
        };
        self.push(kind);
        Ok(())
    }

    /// A Latin letter with its dots composed into one character.
    fn dotted(&mut self, c: char) -> Result<()> {
        let mut parts = Vec::new();
        decompose_canonical(c, |part| parts.push(part));
        let [letter @ ('A'..='Z' | 'a'..='z'), dots @ ('\u{307}' | '\u{308}')] = parts[..] else {
            let shown = c.escape_debug();
            return refuse(self.at, format!("`{shown}` (U+{:04X}) has no meaning here", c as u32));
        };
        self.push(Kind::Letter(letter));
        self.symbol(dots)
    }

    fn greek(&mut self, letter: char, variant: bool) -> Result<()> {
        if self.greek.contains(&(letter, !variant)) {
            return refuse(self.at, format!("both forms of {letter} are one name: keep to one"));
        }
        if !self.greek.contains(&(letter, variant)) {
            self.greek.push((letter, variant));
        }
        self.push(Kind::Letter(letter));
        Ok(())
    }

    fn subscript(&mut self, set: [char; 10]) -> Result<()> {
        let digits = self.digits(set);
        if digits.is_empty() || digits.len() > 9 || self.rest.starts_with('.') {
            return self.bad_subscript();
        }
        self.push(Kind::Subscript(digits));
        Ok(())
    }

    fn bad_subscript(&self) -> Result<()> {
        refuse(self.at, "a subscript must be a whole number of up to 9 digits, as in `M_1`")
    }

    fn number(&mut self) -> Result<()> {
        let (text, rest) = split_run(self.rest, |c| c.is_ascii_digit() || c == '.');
        if text.ends_with('.') || text.matches('.').count() > 1 {
            return refuse(self.at, format!("`{text}` is not a number"));
        }
        let exponent = rest.strip_prefix(['e', 'E']).map(|s| s.trim_start_matches(['+', '-', '−']));
        if exponent.is_some_and(|s| s.starts_with(DIGITS)) {
            let cause = "write a power of ten as `10^-3`, or put a space before a name";
            return refuse(self.at, cause);
        }
        self.rest = rest;
        self.push(Kind::Number(text.into()));
        Ok(())
    }

    /// A run of Latin letters: single names, and Greek ones spelled out.
    fn word(&mut self) -> Result<()> {
        let (start, mut small) = (self.at, 0);
        let word = split_run(self.rest, |c| c.is_ascii_alphabetic()).0;
        while let Some(c) = self.rest.chars().next().filter(char::is_ascii_alphabetic) {
            self.at = self.input.len() - self.rest.len();
            if let Some(function) = function_at(self.rest) {
                return refuse(self.at, no_function(function));
            }
            if let Some((letter, variant, rest)) = greek_at(self.rest) {
                (self.rest, small) = (rest, 0);
                self.greek(letter, variant)?;
                continue;
            }
            self.rest = &self.rest[1..];
            // A short name, such as `Nu`, is more likely a matrix times a scalar.
            let capitalized = |&(_, name): &(char, &str)| {
                name.len() > 3
                    && name.starts_with(c.to_ascii_lowercase())
                    && self.rest.starts_with(&name[1..])
            };
            if GREEK.iter().any(capitalized) {
                return refuse(self.at, NO_CAPITAL_GREEK);
            }
            small = if c.is_ascii_lowercase() { small + 1 } else { 0 };
            if small > 3 || small == 3 && self.rest.starts_with('(') {
                let cause = format!("`{word}` looks like a word: put spaces between its scalars");
                return refuse(start, cause);
            }
            self.push(Kind::Letter(c));
        }
        Ok(())
    }

    /// What follows a backslash.
    fn command(&mut self) -> Result<()> {
        let (mut name, mut rest) = split_run(self.rest, |c| c.is_ascii_alphabetic());
        if name.is_empty() && rest.starts_with(['{', '}', '\\', ',', ';', ':', '!', ' ']) {
            (name, rest) = rest.split_at(1);
        }
        self.rest = rest;
        let kind = match name {
            "{" => Kind::Sign('{'),
            "}" => Kind::Sign('}'),
            "\\" => Kind::Sign(';'),
            "cdot" => Kind::Sign('*'),
            "frac" | "tfrac" | "dfrac" => Kind::Fraction,
            "dot" | "ddot" | "dddot" => Kind::Dots(name.len() - 2),
            "left" | "right" => return Ok(()),
            "," | ";" | ":" | "!" | " " | "quad" | "qquad" => return self.symbol(' '),
            "top" | "dagger" | "bar" | "overline" => return refuse(self.at, NO_TRANSPOSE),
            _ if function_at(name) == Some(name) => return refuse(self.at, no_function(name)),
            _ => match greek_at(name) {
                Some((letter, variant, "")) => return self.greek(letter, variant),
                _ => return refuse(self.at, format!("`\\{name}` has no meaning here")),
            },
        };
        self.push(kind);
        Ok(())
    }
}

/// Whether digits straight after this character are a subscript, as they are in `M1` and `Ṁ1`.
fn takes_digits(c: char) -> bool {
    c.is_alphabetic() || matches!(c, '\u{307}' | '\u{308}' | '\u{20db}')
}

fn split_run(text: &str, belongs: impl Fn(char) -> bool) -> (&str, &str) {
    text.split_at(text.find(|c| !belongs(c)).unwrap_or(text.len()))
}

/// The Greek letter that `text` starts by spelling, whether it is a variant, and what follows.
fn greek_at(text: &str) -> Option<(char, bool, &str)> {
    let name = text.strip_prefix("var").unwrap_or(text);
    let (letter, rest) = GREEK.iter().find_map(|&(c, g)| Some((c, name.strip_prefix(g)?)))?;
    Some((letter, name.len() < text.len(), rest))
}

fn function_at(text: &str) -> Option<&str> {
    let spelled = |name: &str| text.get(..name.len()).filter(|s| s.eq_ignore_ascii_case(name));
    let called = |found: &str| text[found.len()..].starts_with('(');
    let small = |found: &str| found.bytes().skip(1).all(|b| b.is_ascii_lowercase());
    let mut long = FUNCTIONS.split(' ').filter_map(spelled);
    let mut short = SHORT_FUNCTIONS.split(' ').filter_map(spelled);
    long.find(|found| small(found) || found.len() > 2 && called(found))
        .or_else(|| short.find(|found| small(found) && called(found)))
}

fn no_function(name: &str) -> String {
    format!("`{name}` looks like a function, and only sums, products and inverses can be expanded")
}
