//! Symbols that are written as text and as LaTeX at once.

use alloc::format;
use alloc::string::{String, ToString};
use alloc::vec::Vec;
use core::ops::Add;

use crate::symbolic::names::LETTERS;

/// The same symbols as text and as LaTeX.
#[derive(Clone, Default)]
pub(in crate::symbolic) struct Glyphs {
    pub text: String,
    pub latex: String,
}

pub(super) fn glyphs(text: impl Into<String>, latex: impl Into<String>) -> Glyphs {
    Glyphs { text: text.into(), latex: latex.into() }
}

pub(super) fn words(text: &str) -> Glyphs {
    glyphs(text, format!(r"\text{{{text}}}"))
}

/// A letter, and perhaps some digits or a label.
pub(super) fn name(name: &str, var_shape: bool) -> Glyphs {
    let command = |letter: char, var: &str| match LETTERS
        .iter()
        .take_while(|_| !letter.is_ascii())
        .find(|(c, _)| *c == letter)
    {
        Some((_, command)) => format!(r"\{var}{command}"),
        None => letter.into(),
    };
    let mut letters = name.chars();
    let (first, rest) = (letters.next().unwrap_or_default(), letters.as_str());
    let letter = command(first, if var_shape { "var" } else { "" });
    match rest.strip_prefix('_') {
        None if rest.is_empty() => glyphs(name, letter),
        None => glyphs(name, format!("{letter}_{{{rest}}}")),
        Some(label) => match label.parse() {
            Ok(only) => glyphs(name, format!("{letter}_{{{}}}", command(only, ""))),
            Err(_) => {
                glyphs(format!("{first}_{{{label}}}"), format!(r"{letter}_{{\mathrm{{{label}}}}}"))
            }
        },
    }
}

impl From<&str> for Glyphs {
    fn from(both: &str) -> Self {
        glyphs(both, both)
    }
}

impl<T: Into<Self>> Add<T> for Glyphs {
    type Output = Self;

    fn add(self, other: T) -> Self {
        let other = other.into();
        Self { text: self.text + &other.text, latex: self.latex + &other.latex }
    }
}

impl Glyphs {
    /// Text as it would be typed, which LaTeX has in ASCII.
    pub fn plain(text: &str) -> Self {
        let command = |c: char| match LETTERS.iter().chain(&[('†', "dagger")]).find(|x| x.0 == c)
        {
            Some((_, command)) => format!(r"\{command}"),
            None => c.into(),
        };
        glyphs(text, text.chars().map(command).collect::<String>())
    }

    pub fn dot() -> Self {
        glyphs(" · ", r" \cdot ")
    }

    pub fn joined(items: impl IntoIterator<Item = Self>, between: &str) -> Self {
        items.into_iter().reduce(|list, item| list + between + item).unwrap_or_default()
    }

    /// Factors, with a dot before each later one that starts with a digit.
    pub fn factors(factors: Vec<Self>) -> impl Iterator<Item = Self> {
        factors.into_iter().enumerate().map(|(i, factor)| {
            let is_number = i > 0 && factor.latex.starts_with(|c: char| c.is_ascii_digit());
            if is_number { glyphs("· ", r"\cdot ") + factor } else { factor }
        })
    }

    pub fn power(self, power: i32) -> Self {
        let raised = |c: char| c.to_digit(10).and_then(|d| "⁰¹²³⁴⁵⁶⁷⁸⁹".chars().nth(d as usize));
        let text: String = power.to_string().chars().map(|c| raised(c).unwrap_or('⁻')).collect();
        match power {
            1 => self,
            // LaTeX has only one place for a superscript.
            _ if self.latex.contains('^') && !self.latex.ends_with(')') => {
                glyphs("", "(") + self + glyphs(text, format!(")^{{{power}}}"))
            }
            // It would touch the arrow.
            _ if self.latex.contains(r"\vec") && !self.latex.ends_with(')') => {
                self + glyphs(text, format!(r"^{{\,{power}}}"))
            }
            _ => self + glyphs(text, format!("^{{{power}}}")),
        }
    }

    pub fn accent(self, mark: char, command: &str) -> Self {
        let text = match (self.text.as_str(), mark) {
            ("a", '\u{303}') => "ã".into(),
            ("r", '\u{307}') => "ṙ".into(),
            (text, _) => format!("{text}{mark}"),
        };
        glyphs(text, format!(r"\{command}{{{}}}", self.latex))
    }
}
