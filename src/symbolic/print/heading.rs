//! What is printed first, so that a misreading shows: the equations as they were read, and the names.

use alloc::vec::Vec;

use super::expression::Speller;
use super::glyphs::{Glyphs, glyphs};
use super::notation::Notation;
use crate::symbolic::expr::Node;

/// The lines, with an empty one after the equations.
pub(super) fn heading(notation: &Notation) -> Vec<Glyphs> {
    let (system, speller) = (notation.system, Speller::new(notation.system));
    let mut lines = speller.equations();
    lines.push(Glyphs::default());
    let mut list = |title: &str, items: Vec<Glyphs>| {
        let items = if items.is_empty() { "none".into() } else { Glyphs::joined(items, ", ") };
        lines.push(Glyphs::from(title) + ": " + items);
    };
    let marked = |id| speller.marked_name(id);
    let is_graded = system.form.is_graded();

    list("time", [speller.name(system.time)].into());
    list("unknowns", system.unknowns().map(|(id, _)| speller.name(id)).collect());
    if system.constants().next().is_some() {
        let title = if is_graded { "constant odd matrices" } else { "constant matrices" };
        list(title, system.constants().map(marked).collect());
    }
    list("coefficients", system.coefficients().map(marked).collect());
    let imaginary = system.mentions(&Node::Imaginary).then(|| glyphs("i (√−1)", r"i (\sqrt{-1})"));
    list("scalars", system.scalars().map(marked).chain(imaginary).collect());
    if !system.relations.stated.is_empty() {
        let spell = |relation| Glyphs::plain(&system.spell_relation(relation));
        list("relations", system.relations.stated.iter().map(spell).collect());
    }
    if !notation.inverted.is_empty() && is_graded && system.form.shape.is_none() {
        list("inverses need", [if system.form.is_p1() { "L = S" } else { "L = 1" }.into()].into());
    }
    lines
}
