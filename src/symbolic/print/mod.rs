//! The three printers. Text and LaTeX share one layout, and differ in their glyphs and line breaks.

mod compact;
mod conserved;
mod expression;
mod glyphs;
mod heading;
mod layout;
mod notation;
mod page;
mod python;

use alloc::string::String;

pub(super) use conserved::{Findings, in_matrices};
pub(super) use python::python;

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
    page.finish()
}

/// An expression in the plain spelling, for a message.
pub(super) fn spell(system: &System, expr: &Expr) -> String {
    expression::Speller::new(system).sum(expr).text
}
