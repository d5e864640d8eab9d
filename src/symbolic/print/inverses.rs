//! The lines that say what the vectors of each inverse are.

use alloc::collections::BTreeSet;

use super::expression::Speller;
use super::glyphs::{Glyphs, words};
use super::notation::Notation;
use super::page::{Join, Page};
use crate::symbolic::expand::{Entry, Index, Range, Role};
use crate::symbolic::expr::Node;
use crate::symbolic::layout::Symbol;

pub(super) fn define(notation: &Notation, page: &mut dyn Page) {
    let entries = notation.expansion.terms().flat_map(|term| term.product.entries());
    let duals = entries.filter(|entry| entry.letter.inverse);
    let duals: BTreeSet<_> = duals.map(|dual| dual.vectors()).collect();
    for (i, &dual) in duals.iter().enumerate() {
        if i == 0 {
            page.gap();
        }
        page.line(words(if i == 0 { "where" } else { "and" }), false);
        definition(notation, dual).into_iter().for_each(|part| page.put(Join::Term, part));
    }
}

fn definition(notation: &Notation, dual: Entry) -> [Glyphs; 2] {
    let index = |role, range, number| Index { role, range, number };
    let [j, k] = [0, 1].map(|number| index(Role::Free, Range::N, number));
    let [l, lambda] = [Role::Free, Role::Summed].map(|role| index(role, Range::L, 0));
    let mu = index(Role::Summed, Range::N, 0);
    let (form, plain) = (notation.system.form, Entry { letter: dual.letter.plain(), ..dual });
    let at = |entry, given: &[Index]| {
        let indices = core::array::from_fn(|i| given.get(i).copied());
        notation.entry(Entry { indices, ..entry })
    };
    if form.is_p1() {
        let row = |j, l| if dual.tilde { [mu, j, l] } else { [j, mu, l] };
        let product = at(plain, &row(j, l)) + Glyphs::dot() + at(dual, &row(k, lambda));
        let deltas = notation.kronecker([j, k]) + " " + notation.kronecker([l, lambda]);
        [
            notation.entry(dual) + words(" is dual to ") + notation.entry(plain) + words(":"),
            notation.sum_over(&[mu]) + " " + product + " = " + deltas,
        ]
    } else if form.is_p2() {
        let (exterior, vector) = (at(dual, &[j]), at(plain, &[j]));
        let others = words(" is the exterior product of all ") + notation.entry(plain);
        [
            exterior.clone() + others + words(" but ") + vector.clone() + ",",
            words("and ") + notation.delta(dual) + " = " + vector + Glyphs::dot() + exterior,
        ]
    } else {
        let inverse = Speller::new(notation.system).factor(&Node::Matrix(dual.letter).at(0));
        let rho = Entry { symbol: Symbol::Rho, ..dual };
        [
            at(rho, &[j, k]) + words(" and ") + at(dual, &[j, k]),
            words("are the blocks of ") + inverse,
        ]
    }
}
