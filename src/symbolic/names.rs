//! The names of matrices and scalars, and what each stands for.

use alloc::collections::BTreeMap;
use alloc::format;
use alloc::string::String;
use alloc::vec::Vec;

/// Each letter outside ASCII that can be a name, with its LaTeX command.
#[rustfmt::skip]
pub(super) const LETTERS: [(char, &str); 35] = [
    ('α', "alpha"), ('β', "beta"), ('γ', "gamma"), ('δ', "delta"), ('ε', "epsilon"), ('ζ', "zeta"),
    ('η', "eta"), ('θ', "theta"), ('ι', "iota"), ('κ', "kappa"), ('λ', "lambda"), ('μ', "mu"),
    ('ν', "nu"), ('ξ', "xi"), ('π', "pi"), ('ρ', "rho"), ('σ', "sigma"), ('τ', "tau"),
    ('υ', "upsilon"), ('φ', "phi"), ('χ', "chi"), ('ψ', "psi"), ('ω', "omega"), ('ħ', "hbar"),
    ('Γ', "Gamma"), ('Δ', "Delta"), ('Θ', "Theta"), ('Λ', "Lambda"), ('Ξ', "Xi"), ('Π', "Pi"),
    ('Σ', "Sigma"), ('Υ', "Upsilon"), ('Φ', "Phi"), ('Ψ', "Psi"), ('Ω', "Omega"),
];

/// Which Pauli matrix a name usually stands for, if any: `σ1` and `σ_x` are the first.
pub(super) fn pauli_axis(name: &str) -> Option<usize> {
    ["σ1", "σ2", "σ3", "σ_x", "σ_y", "σ_z"].iter().position(|&other| other == name).map(|i| i % 3)
}

/// A position in [`Names`]. The limits on the input keep it in range.
pub(super) type Id = u16;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Kind {
    Time,
    Scalar,
    /// A matrix with an equation of this order. Order 0 is a definition, such as `X = UVW`.
    Unknown(u8),
    /// A matrix with no equation, stored as the unknowns are: an odd or a Pauli matrix.
    Constant,
    /// An even matrix with no equation. Pauli form has none.
    Coefficient,
    /// An even matrix with a definition, such as `W = I + U^2`. Only a solver can have one.
    Even,
    /// One number of an unknown, by the name of its column.
    Entry,
}

#[derive(Clone, Debug)]
pub(super) struct Name {
    /// A letter, and perhaps some digits or a label such as `_v`.
    pub text: String,
    pub kind: Kind,
    /// Whether it was written with the time as its argument, as in `ω(t)`.
    pub of_time: bool,
    /// Whether the letter was typed in the shape that LaTeX calls `\var…`.
    pub var_shape: bool,
    /// Whether only its font shows that it is a matrix.
    pub needs_bold: bool,
}

/// Every name, in the order of first use.
#[derive(Clone, Debug, Default)]
pub(super) struct Names {
    names: Vec<Name>,
    ids: BTreeMap<String, Id>,
}

impl Names {
    /// Adds a name, unless it is there already.
    pub fn intern(&mut self, text: &str, kind: Kind) -> Id {
        self.find(text).unwrap_or_else(|| {
            let id = self.names.len() as Id;
            let (of_time, var_shape, needs_bold) = (false, false, false);
            self.names.push(Name { text: text.into(), kind, of_time, var_shape, needs_bold });
            self.ids.insert(text.into(), id);
            id
        })
    }

    pub fn find(&self, text: &str) -> Option<Id> {
        self.ids.get(text).copied()
    }

    pub fn ids(&self) -> impl ExactSizeIterator<Item = Id> + use<> {
        0..self.names.len() as Id
    }

    pub fn of_kind(&self, kind: Kind) -> impl Iterator<Item = Id> {
        self.ids().filter(move |&id| self[id].kind == kind)
    }

    pub fn is_matrix(&self, id: Id) -> bool {
        !matches!(self[id].kind, Kind::Time | Kind::Scalar | Kind::Entry)
    }

    /// Whether a matrix is stored as vectors: an unknown, or a constant of the same form.
    pub fn has_vectors(&self, id: Id) -> bool {
        matches!(self[id].kind, Kind::Unknown(_) | Kind::Constant)
    }

    /// Adds the name of the `number`th sum that is inverted, which no user can type.
    pub fn intern_sum(&mut self, number: usize) -> Id {
        let id = self.intern(&format!("(sum {number})"), Kind::Even);
        self[id].kind = Kind::Even;
        id
    }

    pub fn is_sum(&self, id: Id) -> bool {
        self[id].text.starts_with('(')
    }

    /// Adds the names that `other` has beyond these, which must be its first.
    pub fn extend_from(&mut self, other: &Self) {
        for name in &other.names[self.names.len()..] {
            let id = self.intern(&name.text, name.kind);
            self[id] = name.clone();
        }
    }

    /// Whether a scalar, or the time, has this name.
    pub fn has_scalar(&self, text: &str) -> bool {
        self.find(text).is_some_and(|id| !self.is_matrix(id))
    }
}

impl core::ops::Index<Id> for Names {
    type Output = Name;

    fn index(&self, id: Id) -> &Name {
        &self.names[usize::from(id)]
    }
}

impl core::ops::IndexMut<Id> for Names {
    fn index_mut(&mut self, id: Id) -> &mut Name {
        &mut self.names[usize::from(id)]
    }
}
