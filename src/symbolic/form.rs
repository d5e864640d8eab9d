/// The parameterization that an equation's matrices are written in.
///
/// With no `shape`, sums stay as sums and hold for every shape. With one, they are written out.
/// [`Options::block_pauli`](super::Options::block_pauli) and
/// [`Options::dense`](super::Options::dense) give two more forms, for matrices of any size.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Form {
    /// Unknowns are [`P1`](crate::P1) matrices.
    P1 {
        /// N, L and S.
        shape: Option<[usize; 3]>,
        /// What ties r̃ to r, if anything does.
        reduce: Option<Reduction>,
        /// Whether coefficients are [`GeneralA1`](crate::GeneralA1) rather than [`A1`](crate::A1).
        general: bool,
    },
    /// Unknowns are [`P2`](crate::P2) matrices, and coefficients are [`A2`](crate::A2).
    P2 {
        /// N and L.
        shape: Option<[usize; 2]>,
        /// What ties r̃ to r, if anything does.
        reduce: Option<Reduction>,
    },
    /// Unknowns are [`Pauli`](crate::Pauli) matrices, and there are no coefficient matrices.
    Pauli,
}

/// A symmetry of every unknown, which leaves only the vectors r. Coefficients are then symmetric.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Reduction {
    /// Uᵀ = U.
    Symmetric,
    /// Uᵀ = −U.
    Antisymmetric,
}

impl Reduction {
    pub(super) fn sign(self) -> i8 {
        if self == Self::Symmetric { 1 } else { -1 }
    }
}
