//! The three printers. Text and LaTeX share one layout, and differ in their glyphs and line breaks.

mod expression;
mod glyphs;
mod heading;
mod layout;
mod notation;
mod page;
mod python;

use alloc::string::String;

pub(super) use python::python;

use super::expand::Expansion;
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
