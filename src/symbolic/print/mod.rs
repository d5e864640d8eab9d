//! The printers. Text and LaTeX share one layout, and differ in their glyphs and line breaks.

mod compact;
mod conserved;
mod expression;
mod glyphs;
mod heading;
mod inverses;
mod layout;
mod notation;
mod page;
mod python;
mod rust;

use alloc::string::String;

pub(super) use conserved::{Findings, Remarks, flow_in_matrices, in_matrices};
pub(super) use python::python;
pub(super) use rust::rust;

use self::page::Page;
use super::expand::Expansion;
use super::expr::Expr;
use super::system::System;

pub(super) fn text(system: &System, expansion: &Expansion) -> String {
    let mut page = page::Text::default();
    layout::set(system, expansion, &mut page);
    page.finish()
}

pub(super) fn latex(system: &System, expansion: &Expansion) -> String {
    let mut page = page::Latex::default();
    layout::set(system, expansion, &mut page);
    // The heading is only comments, and dense matrices have nothing else to show.
    for [left, right] in system.typed().filter(|_| system.form.is_dense()).map(|e| &e.sides) {
        let speller = expression::Speller::new(system);
        page.line(speller.sum(left), true);
        speller.terms(right).for_each(|term| page.put(page::Join::Term, term));
    }
    page.finish()
}

/// The right side of the first row, for a message.
pub(super) fn spell_terms(system: &System, expansion: &Expansion) -> String {
    let (notation, mut page) = (notation::Notation::new(system, expansion), page::Text::default());
    layout::Layout { notation, page: &mut page }.equation("".into(), &expansion.rows[0].terms);
    page.finish().trim_start_matches([' ', '=']).trim_end().into()
}

/// An expression in the plain spelling, for a message.
pub(super) fn spell(system: &System, expr: &Expr) -> String {
    expression::Speller::new(system).sum(expr).text
}
