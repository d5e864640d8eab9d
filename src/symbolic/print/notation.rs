//! How each name, index and entry is written.

use alloc::format;
use alloc::string::{String, ToString};
use alloc::vec::Vec;
use core::ops::Add;

use crate::symbolic::expand::{Entry, Index, Range, Role, Row, Symbol};
use crate::symbolic::names::{GREEK, Names};
use crate::symbolic::read::{Letter, System};

/// The same symbols as text and as LaTeX.
#[derive(Clone, Default)]
pub(super) struct Glyphs {
    pub text: String,
    pub latex: String,
}

pub(super) fn glyphs(text: impl Into<String>, latex: impl Into<String>) -> Glyphs {
    Glyphs { text: text.into(), latex: latex.into() }
}

pub(super) fn words(text: &str) -> Glyphs {
    glyphs(text, format!(r"\text{{{text}}}"))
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
    pub fn list(items: impl Iterator<Item = Self>) -> Self {
        items.reduce(|list, item| list + "," + item).unwrap_or_default()
    }

    pub fn power(self, power: i32) -> Self {
        let raised = |c: char| c.to_digit(10).and_then(|d| "⁰¹²³⁴⁵⁶⁷⁸⁹".chars().nth(d as usize));
        let text: String = power.to_string().chars().map(|c| raised(c).unwrap_or('⁻')).collect();
        if power == 1 { self } else { self + glyphs(text, format!("^{{{power}}}")) }
    }

    fn accent(self, mark: char, command: &str) -> Self {
        let text = match (self.text.as_str(), mark) {
            ("a", '\u{303}') => "ã".into(),
            ("r", '\u{307}') => "ṙ".into(),
            (text, _) => format!("{text}{mark}"),
        };
        glyphs(text, format!(r"\{command}{{{}}}", self.latex))
    }
}

/// A letter and perhaps some digits.
pub(super) fn name(name: &str) -> Glyphs {
    let (letter, digits) =
        name.split_at(name.find(|c: char| c.is_ascii_digit()).unwrap_or(name.len()));
    let greek = GREEK.iter().find(|(c, _)| letter.starts_with(*c));
    let letter = greek.map_or(letter.into(), |(_, command)| format!(r"\{command}"));
    glyphs(name, if digits.is_empty() { letter } else { format!("{letter}_{{{digits}}}") })
}

/// Names for indices that are not those of the user's scalars: `letters`, then numbered ones.
pub(super) fn spare_names(letters: &str, count: usize, names: &Names) -> Vec<String> {
    let first: String = letters.chars().take(1).collect();
    let all = letters.chars().map(String::from).chain((1..).map(|i| format!("{first}{i}")));
    all.filter(|name| !names.contains(name)).take(count).collect()
}

pub(super) struct Notation<'a> {
    pub system: &'a System,
    /// By role, then by range.
    indices: [[Vec<String>; 2]; 2],
    /// Whether the entries of unknowns, and of coefficients, carry their matrix's name.
    subscripts: [bool; 2],
    /// The paper leaves out the index l of P2 when L = 1.
    pub hides_labels: bool,
}

impl<'a> Notation<'a> {
    pub fn new(system: &'a System, rows: &[Row]) -> Self {
        let (form, names) = (system.form, &system.names);
        let entries = rows.iter().flat_map(|row| &row.terms).flat_map(|t| t.product.entries());
        let summed = entries.flat_map(Entry::indices).filter(|index| index.role == Role::Summed);
        let count = summed.map(|index| usize::from(index.number)).max().unwrap_or(0) + 2;
        let blocks = if form.is_p1() { ["jkmpq", "μνκστ"] } else { ["nmpq", "νμκστ"] };
        let letters = [[blocks[0], "lhg"], [blocks[1], "λξηζ"]];

        let taken = |letters: [&str; 2]| letters.iter().any(|letter| names.contains(letter));
        let subscripts = [
            system.orders.len() > 1 || taken(["r", "ρ"]),
            system.coefficients().count() > 1 || taken(["a", "α"]),
        ];
        let one_label = form.shape().is_some_and(|[_, l, _]| l == 1) || !system.inverted.is_empty();
        let indices = letters.map(|row| row.map(|letters| spare_names(letters, count, names)));
        Self { system, indices, subscripts, hides_labels: form.is_p2() && one_label }
    }

    pub fn index(&self, Index { role, range, number }: Index) -> Glyphs {
        match role {
            Role::Fixed => number.to_string().as_str().into(),
            _ => name(&self.indices[role as usize][range as usize][usize::from(number)]),
        }
    }

    pub fn shows(&self, index: &Index) -> bool {
        !self.hides_labels || index.range != Range::L
    }

    pub fn entry(&self, entry: Entry) -> Glyphs {
        let symbol = match entry.symbol {
            Symbol::Alpha => name("α"),
            Symbol::A => name("a"),
            Symbol::Rho => name("ρ"),
            Symbol::R => glyphs("r", r"\mathbf{r}"),
        };
        let (dual, is_p1) = (entry.letter.inverse, self.system.form.is_p1());
        let symbol = self.decorated(symbol, entry, dual && is_p1);
        let indices =
            Glyphs::list(entry.indices().filter(|i| self.shows(i)).map(|i| self.index(i)));
        match indices.text.is_empty() {
            true => symbol,
            false if dual && !is_p1 => symbol + glyphs("{", r"\{") + indices + glyphs("}", r"\}"),
            false => symbol + "(" + indices + ")",
        }
    }

    /// The determinant of the vectors that `dual` is dual to.
    pub fn delta(&self, dual: Entry) -> Glyphs {
        self.decorated(glyphs("Δ", r"\Delta"), dual, false)
    }

    fn decorated(&self, mut symbol: Glyphs, entry: Entry, star: bool) -> Glyphs {
        let Letter { id, order, inverse } = entry.letter;
        let primes = glyphs("′".repeat(order.into()), "'".repeat(order.into()));
        let braced = |inner: Glyphs| glyphs("", "{") + inner + glyphs("", "}");
        if entry.tilde {
            symbol = symbol.accent('\u{303}', "tilde");
        }
        // Dots on a dual vector would say that it is differentiated, and not that U′ is inverted.
        symbol = match if inverse { 0 } else { order } {
            0 => symbol,
            1 => symbol.accent('\u{307}', "dot"),
            2 => symbol.accent('\u{308}', "ddot"),
            _ => braced(symbol + primes.clone()),
        };
        if star {
            symbol = symbol + glyphs("*", "^{*}");
        }
        let matrix = name(&self.system.names[id]);
        if inverse && order > 0 {
            symbol + "_" + braced(matrix + primes)
        } else if self.subscripts[usize::from(!self.system.is_unknown(id))] {
            symbol + "_" + braced(matrix)
        } else {
            symbol
        }
    }
}
