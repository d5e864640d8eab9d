//! The arrays that hold each matrix, and the names that they go by outside the crate.

use alloc::format;
use alloc::string::String;
use alloc::vec::Vec;

use super::{Entry, Symbol};
use crate::symbolic::Form;
use crate::symbolic::expr::Letter;
use crate::symbolic::system::System;

impl System {
    /// The arrays of one matrix or derivative.
    pub fn arrays(&self, letter: Letter) -> impl Iterator<Item = Entry> + use<> {
        let parts: &[_] = match (self.form, self.names.has_vectors(letter.id)) {
            (Form::Pauli, _) => &[(Symbol::Rho, false), (Symbol::R, false)],
            (form, true) if form.reduction().is_some() => &[(Symbol::R, false)],
            (_, true) => &[(Symbol::R, false), (Symbol::R, true)],
            (Form::P1 { .. }, false) => &[(Symbol::A, false), (Symbol::A, true)],
            (Form::P2 { .. }, false) => &[(Symbol::Alpha, false), (Symbol::A, true)],
        };
        parts.iter().map(move |&(symbol, tilde)| Entry { tilde, ..Entry::new(symbol, letter) })
    }

    /// Each unknown and its derivatives below the highest, then each constant matrix.
    pub fn given_matrices(&self) -> Vec<Letter> {
        let mut unknowns: Vec<_> = self.unknowns().collect();
        unknowns.sort_unstable();
        let state =
            unknowns.into_iter().flat_map(|(id, n)| (0..n).map(move |i| Letter::new(id, i)));
        state
            .chain(self.constants().chain(self.coefficients()).map(|id| Letter::new(id, 0)))
            .collect()
    }

    /// As in `dU_rt`.
    pub fn array_name(&self, Entry { symbol, letter, tilde, .. }: Entry) -> String {
        let symbol = match symbol {
            Symbol::Alpha => "alpha",
            Symbol::A => "a",
            Symbol::Rho => "rho",
            Symbol::R => "r",
        };
        let (order, name) = ("d".repeat(letter.order.into()), &self.names[letter.id].text);
        format!("{order}{name}_{symbol}{}", if tilde { "t" } else { "" })
    }

    /// The dimension of each axis of an array: N, L or S. In Pauli form S is 3.
    pub fn axes(&self, entry: Entry) -> &'static str {
        let form = self.form;
        match entry.symbol {
            Symbol::Alpha | Symbol::Rho => "",
            Symbol::A if form.mixes_labels() && entry.tilde != form.is_p1() => "NNLL",
            Symbol::A => "NN",
            Symbol::R if form == Form::Pauli => "S",
            Symbol::R if form.is_p2() => "NLN",
            Symbol::R => "NNLS",
        }
    }
}
