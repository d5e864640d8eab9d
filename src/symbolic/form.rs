/// The parameterization that an equation's matrices are written in.
///
/// With no `shape`, sums stay as sums and hold for every shape. With one, they are written out.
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

impl Form {
    pub(super) fn is_p1(self) -> bool {
        matches!(self, Self::P1 { .. })
    }

    pub(super) fn is_p2(self) -> bool {
        matches!(self, Self::P2 { .. })
    }

    /// N, L and the dimension of the vectors.
    pub(super) fn shape(self) -> Option<[usize; 3]> {
        match self {
            Self::P1 { shape, .. } => shape,
            Self::P2 { shape, .. } => shape.map(|[n, l]| [n, l, n]),
            Self::Pauli => None,
        }
    }

    pub(super) fn reduction(self) -> Option<Reduction> {
        match self {
            Self::P1 { reduce, .. } | Self::P2 { reduce, .. } => reduce,
            Self::Pauli => None,
        }
    }

    /// Whether a coefficient joins labels of different l.
    pub(super) fn mixes_labels(self) -> bool {
        matches!(self, Self::P1 { general: true, .. } | Self::P2 { .. })
    }
}
