//! The three printers. Text and LaTeX share one layout, and differ in their glyphs and line breaks.

mod layout;
mod notation;
mod page;
mod python;

use alloc::string::String;

pub(super) use python::python;

use super::expand::Row;
use super::read::System;

pub(super) fn text(system: &System, rows: &[Row]) -> String {
    let mut page = page::Text::default();
    layout::set(system, rows, &mut page);
    page.finish()
}

pub(super) fn latex(system: &System, rows: &[Row]) -> String {
    let mut page = page::Latex::default();
    layout::set(system, rows, &mut page);
    page.finish()
}
