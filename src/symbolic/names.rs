//! The names of matrices and scalars.

use alloc::string::String;
use alloc::vec::Vec;

/// Each small Greek letter that LaTeX has, with its name there.
#[rustfmt::skip]
pub(super) const GREEK: [(char, &str); 23] = [
    ('α', "alpha"), ('β', "beta"), ('γ', "gamma"), ('δ', "delta"), ('ε', "epsilon"), ('ζ', "zeta"),
    ('η', "eta"), ('θ', "theta"), ('ι', "iota"), ('κ', "kappa"), ('λ', "lambda"), ('μ', "mu"),
    ('ν', "nu"), ('ξ', "xi"), ('π', "pi"), ('ρ', "rho"), ('σ', "sigma"), ('τ', "tau"),
    ('υ', "upsilon"), ('φ', "phi"), ('χ', "chi"), ('ψ', "psi"), ('ω', "omega"),
];

/// A place in [`Names`]. The limit on the input's length keeps it in range.
pub(super) type Id = u16;

/// √−1, which is first so that it leads each product.
pub(super) const IMAGINARY: Id = 0;

/// Every name, in the order of first use. Each is a letter and perhaps some digits.
#[derive(Clone, Debug)]
pub(super) struct Names {
    names: Vec<String>,
    pub uses_imaginary: bool,
}

impl Names {
    pub fn new() -> Self {
        Self { names: alloc::vec!["i".into()], uses_imaginary: false }
    }

    pub fn intern(&mut self, name: String) -> Id {
        self.uses_imaginary |= name == "i";
        let known = self.names.iter().position(|other| *other == name);
        known.unwrap_or_else(|| {
            self.names.push(name);
            self.names.len() - 1
        }) as Id
    }

    pub fn contains(&self, name: &str) -> bool {
        self.names.iter().any(|other| other == name)
    }

    pub fn matrices(&self) -> impl Iterator<Item = Id> {
        self.ids().filter(|&id| is_matrix(&self[id]))
    }

    /// The scalars other than √−1.
    pub fn scalars(&self) -> impl Iterator<Item = Id> {
        self.ids().filter(|&id| !is_matrix(&self[id]))
    }

    fn ids(&self) -> impl Iterator<Item = Id> {
        IMAGINARY + 1..self.names.len() as Id
    }
}

impl core::ops::Index<Id> for Names {
    type Output = str;

    fn index(&self, id: Id) -> &str {
        &self.names[usize::from(id)]
    }
}

pub(super) fn is_matrix(name: &str) -> bool {
    name.starts_with(|c: char| c.is_ascii_uppercase())
}
