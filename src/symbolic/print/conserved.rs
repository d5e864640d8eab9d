//! Conserved quantities as text or LaTeX: first in matrices, and then in vectors.

use alloc::format;
use alloc::string::String;
use alloc::vec::Vec;

use unicode_normalization::char::is_combining_mark;

use super::compact::{block_trace, joined, pieces, supertrace};
use super::expression::Speller;
use super::glyphs::{Glyphs, glyphs, name, words};
use super::heading::heading;
use super::inverses;
use super::layout::Layout;
use super::notation::Notation;
use super::page::{self, Join, Page};
use crate::symbolic::expand::{Conserved, Entry, Expansion, Operation, Part, Side};
use crate::symbolic::system::System;

/// The outcome of a search.
pub(in crate::symbolic) struct Findings<'a> {
    pub system: &'a System,
    pub expansion: &'a Expansion,
    pub conserved: Vec<&'a Conserved>,
    pub degree: usize,
    /// The number of independent integrals, and the dimension of the phase space.
    pub count: Option<(usize, usize)>,
}

/// A quantity in matrices, as one line of text.
pub(in crate::symbolic) fn in_matrices(system: &System, conserved: &Conserved) -> String {
    joined(pieces(system, conserved)).text
}

impl Findings<'_> {
    pub fn text(&self) -> String {
        let mut page = Wrapped::default();
        self.set(&mut page);
        page.text.finish()
    }

    pub fn latex(&self) -> String {
        let mut page = page::Latex::default();
        self.set(&mut page);
        page.finish()
    }

    fn set(&self, page: &mut dyn Page) {
        let mut layout = Layout { notation: Notation::new(self.system, self.expansion), page };
        layout.page.heading(heading(&layout.notation));
        if self.conserved.is_empty() {
            let degree = self.degree;
            let sentence = format!(
                "No integrals found up to degree {degree}. There may be some of a higher degree."
            );
            say(layout.page, None, &sentence);
        } else {
            self.set_matrices(layout.page);
            if !self.system.form.is_dense() {
                layout.page.gap();
                self.set_vectors(&mut layout);
            }
        }
        if let Some((rank, dimension)) = self.count {
            let plural = if rank == 1 { "" } else { "s" };
            let sentence = format!(
                "{rank} independent integral{plural} in a phase space of dimension {dimension}."
            );
            layout.page.gap();
            say(layout.page, None, &sentence);
        }
    }

    fn set_matrices(&self, page: &mut dyn Page) {
        say(page, None, &format!("Integrals up to degree {}:", self.degree));
        for conserved in &self.conserved {
            page.line(name(&conserved.name, false), true);
            pieces(self.system, conserved)
                .into_iter()
                .for_each(|(join, piece)| page.put(join, piece));
        }
        let uses = |operation| self.conserved.iter().any(|c| c.operation == operation);
        if uses(Operation::Supertrace) {
            let meaning = "is the trace over the block of labels, minus that over the block of \
                           components.";
            say(page, Some(supertrace()), meaning);
        }
        if uses(Operation::BlockTrace) {
            say(page, Some(block_trace()), "is the trace over the block of labels.");
        }
    }

    fn set_vectors(&self, layout: &mut Layout) {
        say(layout.page, None, "In vectors:");
        for run in self.conserved.chunk_by(|a, b| a.parts.is_empty() && b.parts.is_empty()) {
            let (conserved, name) = (run[0], name(&run[0].name, false));
            if let [_, rest @ ..] = run
                && !rest.is_empty()
            {
                let sentence = format!("and the next {} are too long to write out.", rest.len());
                say(layout.page, Some(name.clone()), &sentence);
            } else if conserved.parts.is_empty() {
                say(layout.page, Some(name.clone()), "is too long to write out.");
            }
            for &(part, row) in &conserved.parts {
                let row = &self.expansion.rows[row];
                layout.equation(head(&layout.notation, name.clone(), part, row.head), &row.terms);
            }
        }
        for trace in &self.expansion.traces {
            layout.equation(Speller::new(self.system).factor(&trace.scalar), &trace.terms);
        }
        inverses::define(&layout.notation, layout.page);
    }
}

/// Plain text in which a long equation goes on over several lines, each starting with a term.
#[derive(Default)]
struct Wrapped {
    text: page::Text,
    /// The indent of the right side, and the width of the line so far.
    indent: usize,
    width: usize,
}

impl Page for Wrapped {
    fn heading(&mut self, lines: Vec<Glyphs>) {
        self.text.heading(lines);
    }

    fn line(&mut self, head: Glyphs, equation: bool) {
        self.indent = if equation { width(&head) + 2 } else { 0 };
        self.width = self.indent;
        self.text.line(head, equation);
    }

    fn put(&mut self, join: Join, glyphs: Glyphs) {
        const FULL: usize = 72;

        if matches!(join, Join::Term | Join::Inner) && self.indent > 0 && self.width > FULL {
            self.text.line(" ".repeat(self.indent).as_str().into(), false);
            self.width = self.indent;
        }
        self.width += width(&glyphs) + usize::from(!matches!(join, Join::Tight | Join::Close));
        self.text.put(join, glyphs);
    }

    fn gap(&mut self) {
        self.text.gap();
    }
}

fn width(glyphs: &Glyphs) -> usize {
    glyphs.text.chars().filter(|&c| !is_combining_mark(c)).count()
}

/// A sentence, perhaps about a symbol, which LaTeX may break between words.
fn say(page: &mut dyn Page, subject: Option<Glyphs>, sentence: &str) {
    const LINE: usize = 56;

    let mut join = if subject.is_some() { Join::Term } else { Join::Tight };
    page.line(subject.unwrap_or_default(), false);
    let mut rest = sentence;
    while rest.len() > LINE
        && let Some(end) = rest[..LINE].rfind(' ')
    {
        page.put(join, words(&rest[..end]) + glyphs("", r"\ {}"));
        (rest, join) = (&rest[end + 1..], Join::Term);
    }
    page.put(join, words(rest));
}

/// The name of one part of a quantity, with the free indices of `entry`.
fn head(notation: &Notation, name: Glyphs, part: Part, entry: Entry) -> Glyphs {
    let of_name = |symbol: Glyphs| symbol + glyphs("_", "_{") + name.clone() + glyphs("", "}");
    let block = |side: &str| {
        glyphs("", "(")
            + name.clone()
            + glyphs(format!("_{side}"), format!(r")_{{\text{{{side}}}}}"))
    };
    let symbol = match part {
        Part::Scalar | Part::Momentum => name.clone(),
        Part::Rho => of_name(glyphs("ρ", r"\rho")),
        Part::Vectors { tilde: false } => of_name(glyphs("r", r"\vec r")),
        Part::Vectors { tilde: true } => of_name(glyphs("r\u{303}", r"\vec{\tilde r}")),
        Part::Block(Side::Labels) => block("labels"),
        Part::Block(Side::Components) => block("components"),
    };
    let indices: Vec<_> = entry.indices().filter(|index| notation.shows(index)).collect();
    if indices.is_empty() {
        return symbol;
    }
    let list = |indices: &[_], between| {
        Glyphs::joined(indices.iter().map(|&index| notation.index(index)), between)
    };
    let groups = indices.chunk_by(|a, b| a.range == b.range);
    let raised: String = groups.map(|group| format!("({})", list(group, " ").latex)).collect();
    symbol + glyphs(format!("({})", list(&indices, ",").text), format!(r"^{{\,{raised}}}"))
}
