//! How each index, entry and scalar of a vector equation is written.

use alloc::collections::BTreeSet;
use alloc::format;
use alloc::string::{String, ToString};
use alloc::vec::Vec;

use super::expression::{Speller, bracketed};
use super::glyphs::{Glyphs, glyphs, name};
use crate::symbolic::expand::{Dimension, Entry, Expansion, Index, Range, Role};
use crate::symbolic::expr::{Letter, Node};
use crate::symbolic::layout::Symbol;
use crate::symbolic::names::Names;
use crate::symbolic::polynomial::Atom;
use crate::symbolic::system::System;

/// Names that are not those of the user's scalars: `letters`, then numbered ones.
pub(super) fn spare_names(letters: &str, count: usize, names: &Names) -> Vec<String> {
    let first: String = letters.chars().take(1).collect();
    let all = letters.chars().map(String::from).chain((1..).map(|i| format!("{first}{i}")));
    all.filter(|name| !names.has_scalar(name)).take(count).collect()
}

pub(super) struct Notation<'a> {
    pub system: &'a System,
    pub expansion: &'a Expansion,
    /// By role, then by range.
    indices: [[Vec<String>; 2]; 2],
    /// Whether vectors, and the entries of coefficients, carry their matrix's name.
    subscripts: [bool; 2],
    /// The matrices whose inverses are used.
    pub inverted: BTreeSet<Letter>,
    /// The paper leaves out the index l of P2 when L = 1.
    pub hides_labels: bool,
}

impl<'a> Notation<'a> {
    pub fn new(system: &'a System, expansion: &'a Expansion) -> Self {
        let (form, names) = (system.form, &system.names);
        let entries = || expansion.terms().flat_map(|term| term.product.entries());
        let summed = entries().flat_map(Entry::indices).filter(|index| index.role == Role::Summed);
        let count = summed.map(|index| usize::from(index.number)).max().unwrap_or(0) + 2;
        let blocks = if form.is_p2() { ["nmpq", "νμκστ"] } else { ["jkmpq", "μνκστ"] };
        let letters = [[blocks[0], "lhg"], [blocks[1], "λξηζ"]];
        let indices = letters.map(|row| row.map(|letters| spare_names(letters, count, names)));

        let taken = |letters: [&str; 2]| letters.iter().any(|letter| names.has_scalar(letter));
        let subscripts = [
            system.equations.len() + system.constants().count() > 1 || taken(["r", "ρ"]),
            system.coefficients().count() > 1 || taken(["a", "α"]),
        ];
        let divisors = expansion.terms().flat_map(|term| &term.product.below.0).map(|(r, _)| r);
        let duals = entries().filter(|entry| entry.letter.inverse);
        let inverted: BTreeSet<_> =
            duals.chain(divisors).map(|entry| entry.letter.plain()).collect();
        let one_label = form.shape.is_some_and(|[_, l, _]| l == 1) || !inverted.is_empty();
        let hides_labels = form.is_p2() && one_label;
        Self { system, expansion, indices, subscripts, inverted, hides_labels }
    }

    /// A fixed index counts from 0 in text, as it does in NumPy, and from 1 in LaTeX.
    pub fn index(&self, Index { role, range, number }: Index) -> Glyphs {
        match role {
            Role::Fixed => glyphs(number.to_string(), (u32::from(number) + 1).to_string()),
            _ => name(&self.indices[role as usize][range as usize][usize::from(number)], false),
        }
    }

    pub fn shows(&self, index: &Index) -> bool {
        !self.hides_labels || index.range != Range::L
    }

    pub fn dimension(&self, dimension: Dimension) -> Glyphs {
        match self.system.form.shape {
            Some(shape) => shape[dimension as usize].to_string().as_str().into(),
            None => name(&spare_names(dimension.name(), 1, &self.system.names)[0], false),
        }
    }

    pub fn sum_over(&self, indices: &[Index]) -> Glyphs {
        let list = |indices: &[Index]| Glyphs::joined(indices.iter().map(|&i| self.index(i)), ",");
        let with_limits = |indices: &[Index]| {
            let last = if indices[0].range == Range::N { Dimension::N } else { Dimension::L };
            format!(r"\sum_{{{}=1}}^{{{}}}", list(indices).latex, self.dimension(last).latex)
        };
        let latex: String = indices.chunk_by(|a, b| a.range == b.range).map(with_limits).collect();
        glyphs(format!("Σ_{{{}}}", list(indices).text), latex)
    }

    /// A scalar to a power. `alone` says that it needs no brackets even if it is a sum.
    pub fn scalar(&self, atom: Atom, power: i32, alone: bool) -> Glyphs {
        let (speller, scalar) = (Speller::new(self.system), self.expansion.algebra.scalar(atom));
        match &scalar.node {
            Node::Flipped(_, x) if x.children().is_empty() => {
                (speller.base(x) + glyphs("*", "^{*}")).power(power)
            }
            Node::Flipped(_, x) => (bracketed(speller.sum(x)) + glyphs("*", "^{*}")).power(power),
            Node::Trace(_) | Node::Call(..) | Node::Raised(_) if power == 1 => {
                speller.factor(&scalar)
            }
            Node::Sum(_) if alone && power == 1 => {
                glyphs(speller.base(&scalar).text, speller.sum(&scalar).latex)
            }
            _ => speller.base(&scalar).power(power),
        }
    }

    pub fn entry(&self, entry: Entry) -> Glyphs {
        let symbol = match entry.symbol {
            Symbol::Alpha => name("α", false),
            Symbol::A => "a".into(),
            Symbol::Rho => name("ρ", false),
            Symbol::R => "r".into(),
            Symbol::Plain => unreachable!("dense matrices have no vector form"),
        };
        let (dual, is_p2) = (entry.letter.inverse, self.system.form.is_p2());
        let star = if dual && !is_p2 { "*" } else { "" };
        let symbol = self.decorated(symbol, entry, star);
        let indices: Vec<_> = entry.indices().filter(|i| self.shows(i)).collect();
        let ([open, close], latex_brackets) =
            if dual && is_p2 { (["{", "}"], [r"\{", r"\}"]) } else { (["(", ")"], ["(", ")"]) };
        // The paper brackets the indices of blocks apart from those of labels.
        let group = |indices: &[Index]| {
            let between = if indices[0].role == Role::Fixed { "," } else { " " };
            let inside = Glyphs::joined(indices.iter().map(|&i| self.index(i)), between).latex;
            [latex_brackets[0], &inside, latex_brackets[1]].concat()
        };
        let raised: String = indices.chunk_by(|a, b| a.range == b.range).map(group).collect();
        let list = Glyphs::joined(indices.iter().map(|&i| self.index(i)), ",").text;
        let room = if entry.symbol == Symbol::R { r"\," } else { "" };
        match (indices.is_empty(), star) {
            (true, "") => symbol,
            (true, _) => symbol + glyphs("", r"^{\,*}"),
            _ => {
                symbol + glyphs([open, &list, close].concat(), format!("^{{{room}{star}{raised}}}"))
            }
        }
    }

    pub fn kronecker(&self, [a, b]: [Index; 2]) -> Glyphs {
        glyphs("δ_{", r"\delta_{") + self.index(a) + "," + self.index(b) + "}"
    }

    /// The determinant of the vectors that `dual` is dual to.
    pub fn delta(&self, dual: Entry) -> Glyphs {
        self.decorated(glyphs("Δ", r"\Delta"), Entry { symbol: Symbol::Rho, ..dual }, "")
    }

    /// `star` is put in the text only: in LaTeX it shares a superscript with the indices.
    fn decorated(&self, mut symbol: Glyphs, entry: Entry, star: &str) -> Glyphs {
        let Letter { id, order, inverse, .. } = entry.letter;
        let primes = glyphs("′".repeat(order.into()), "'".repeat(order.into()));
        let braced = |inner: Glyphs| glyphs("", "{") + inner + glyphs("", "}");
        if entry.tilde {
            symbol = symbol.accent('\u{303}', "tilde");
        }
        if entry.symbol == Symbol::R {
            symbol.latex = if entry.tilde { r"\vec{\tilde r}" } else { r"\vec r" }.into();
        }
        // Dots on a dual vector would say that it is differentiated, and not that U′ is inverted.
        symbol = match if inverse { 0 } else { order } {
            0 => symbol,
            1 => symbol.accent('\u{307}', "dot"),
            2 => symbol.accent('\u{308}', "ddot"),
            _ => braced(symbol + glyphs("", r"\,") + primes.clone()),
        };
        if entry.conjugate {
            symbol = symbol.accent('\u{304}', "bar");
        }
        symbol.text += star;
        let matrix = Speller::new(self.system).name(id);
        if inverse && order > 0 {
            symbol + "_" + braced(matrix + primes)
        } else if self.subscripts[usize::from(!self.system.names.has_vectors(id))] {
            symbol + "_" + braced(matrix)
        } else {
            symbol
        }
    }
}
