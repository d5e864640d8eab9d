//! Integrals and symmetries as text or LaTeX: first in matrices, and then in vectors.

use alloc::format;
use alloc::string::String;
use alloc::vec::Vec;

use unicode_normalization::char::is_combining_mark;

use super::compact::{block_trace, joined, pieces, supertrace, vectors};
use super::expression::{Speller, bracketed};
use super::glyphs::{Glyphs, glyphs, name, words};
use super::heading::heading;
use super::inverses;
use super::layout::Layout;
use super::notation::{Notation, spare_names};
use super::page::{self, Join, Page};
use crate::symbolic::expand::{Conserved, Entry, Expansion, Moved, Operation, Part, Row, Side};
use crate::symbolic::system::System;

/// The outcome of a search.
pub(in crate::symbolic) struct Findings<'a> {
    pub system: &'a System,
    pub expansion: Expansion,
    pub conserved: Vec<Conserved>,
    pub remarks: &'a Remarks,
}

/// What was searched for, and the sentences around the formulas.
#[derive(Clone, Debug, Default)]
pub(in crate::symbolic) struct Remarks {
    pub has_integrals: bool,
    pub has_symmetries: bool,
    /// The degree up to which the list is complete, if it is.
    pub degree: Option<usize>,
    pub opening: Vec<String>,
    /// An empty one is a gap.
    pub closing: Vec<String>,
}

impl Remarks {
    /// For each section in turn, whether it is that of the symmetries.
    pub fn sections(&self) -> impl Iterator<Item = bool> {
        self.has_integrals.then_some(false).into_iter().chain(self.has_symmetries.then_some(true))
    }

    pub fn up_to(&self) -> String {
        self.degree.map(|degree| format!(" up to degree {degree}")).unwrap_or_default()
    }
}

/// A quantity in matrices, as one line of text.
pub(in crate::symbolic) fn in_matrices(system: &System, conserved: &Conserved) -> String {
    joined(pieces(system, conserved)).text
}

/// The rates that a symmetry gives the unknowns, as one line of text.
pub(in crate::symbolic) fn flow_in_matrices<'a>(
    system: &System,
    rates: impl Iterator<Item = &'a Conserved>,
) -> String {
    let equation = |rate: &Conserved| {
        let moved = rate.moved.filter(|moved| moved.letter.order == 0)?;
        Some(format!("{} = {}", rate_of(system, moved).text, in_matrices(system, rate)))
    };
    rates.filter_map(equation).collect::<Vec<_>>().join("; ")
}

/// The variable along a symmetry.
fn tau(system: &System) -> Glyphs {
    name(&spare_names("τ", 1, &system.names)[0], false)
}

fn partial(system: &System) -> Glyphs {
    glyphs("∂_", r"\partial_{") + tau(system) + glyphs(" ", "} ")
}

/// U_τ, or the vectors r or r̃ of that.
fn rate_of(system: &System, Moved { letter, tilde }: Moved) -> Glyphs {
    let matrix = Speller::new(system).name(letter.id);
    let rate =
        glyphs(format!("{}_{}", matrix.text, tau(system).text), (partial(system) + matrix).latex);
    tilde.map_or(rate.clone(), |tilde| vectors(tilde) + bracketed(rate))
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
        let mut layout = Layout { notation: Notation::new(self.system, &self.expansion), page };
        layout.page.heading(heading(&layout.notation));
        let Remarks { opening, closing, .. } = self.remarks;
        opening.iter().for_each(|sentence| say(layout.page, None, sentence));
        for is_symmetry in self.remarks.sections() {
            if !opening.is_empty() {
                layout.page.gap();
            }
            self.set_matrices(is_symmetry, layout.page);
        }
        if !self.conserved.is_empty() && !self.system.form.is_dense() {
            layout.page.gap();
            self.set_vectors(&mut layout);
        }
        for (place, sentence) in closing.iter().enumerate() {
            if place == 0 || sentence.is_empty() {
                layout.page.gap();
            }
            if !sentence.is_empty() {
                say(layout.page, None, sentence);
            }
        }
    }

    /// The integrals, or the rates of the symmetries.
    pub fn section(&self, is_symmetry: bool) -> Vec<&Conserved> {
        self.conserved.iter().filter(|own| own.moved.is_some() == is_symmetry).collect()
    }

    fn set_matrices(&self, is_symmetry: bool, page: &mut dyn Page) {
        let (all, up_to) = (self.section(is_symmetry), self.remarks.up_to());
        let title = if is_symmetry { "Symmetries" } else { "Integrals" };
        if all.is_empty() {
            let hope = if up_to.is_empty() { "" } else { " There may be some of a higher degree." };
            return say(page, None, &format!("No {} found{up_to}.{hope}", title.to_lowercase()));
        }
        say(page, None, &format!("{title}{up_to}:"));
        for conserved in &all {
            let rate = conserved.moved.map(|moved| colon() + rate_of(self.system, moved));
            page.line(name(&conserved.name, false) + rate.unwrap_or_default(), true);
            pieces(self.system, conserved)
                .into_iter()
                .for_each(|(join, piece)| page.put(join, piece));
        }
        let uses = |operation| all.iter().any(|own| own.operation == operation);
        if uses(Operation::Supertrace) {
            let meaning = "is the trace over the block of labels, minus that over the block of \
                           components.";
            say(page, Some(supertrace()), meaning);
        }
        if uses(Operation::BlockTrace) {
            say(page, Some(block_trace()), "is the trace over the block of labels.");
        }
        for tilde in [false, true] {
            if all.iter().any(|own| own.moved.is_some_and(|moved| moved.tilde == Some(tilde))) {
                say(page, Some(vectors(tilde) + "(X)"), "is those vectors of the matrix X.");
            }
        }
    }

    fn set_vectors(&self, layout: &mut Layout) {
        say(layout.page, None, "In vectors:");
        let each: Vec<_> = self.conserved.chunk_by(|a, b| a.name == b.name).collect();
        let is_long = |rates: &[Conserved]| rates.iter().any(|own| own.parts.is_empty());
        let same_kind =
            |a: &[Conserved], b: &[Conserved]| a[0].moved.is_some() == b[0].moved.is_some();
        for run in each.chunk_by(|a, b| is_long(a) && is_long(b) && same_kind(a, b)) {
            let name = name(&run[0][0].name, false);
            if is_long(run[0]) {
                let sentence = match run.len() - 1 {
                    0 => "is too long to write out.".into(),
                    1 => "and the next are too long to write out.".into(),
                    more => format!("and the next {more} are too long to write out."),
                };
                say(layout.page, Some(name), &sentence);
                continue;
            }
            for (moved, &(part, row)) in
                run[0].iter().flat_map(|own| own.parts.iter().map(|x| (own.moved, x)))
            {
                let Row { head: entry, terms } = &self.expansion.rows[row];
                let head = match moved {
                    None => head(&layout.notation, name.clone(), part, *entry),
                    Some(Moved { letter, .. }) => {
                        let array = layout.notation.entry(Entry { letter, ..*entry });
                        name.clone() + colon() + partial(self.system) + array
                    }
                };
                layout.equation(head, terms);
            }
        }
        for trace in &self.expansion.traces {
            layout.equation(Speller::new(self.system).factor(&trace.scalar), &trace.terms);
        }
        inverses::define(&layout.notation, layout.page);
    }
}

fn colon() -> Glyphs {
    glyphs(": ", r"\colon ")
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
        && let Some(end) = rest.as_bytes()[..LINE].iter().rposition(|&byte| byte == b' ')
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
        Part::Vectors { tilde } => of_name(vectors(tilde)),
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
