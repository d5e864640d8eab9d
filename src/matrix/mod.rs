//! P1, P2 and Pauli matrices, coefficients, even products and dense forms.

mod basis;
mod block_pauli;
mod coefficient;
mod coefficient_entries;
pub(crate) mod dense;
pub(crate) mod dense_size;
mod even;
pub(crate) mod layout;
mod odd;
pub(crate) mod orthogonal;
mod p1;
mod p2;
mod pauli;

pub use basis::{delta, dual_basis, exterior_product};
pub use block_pauli::BlockPauli;
pub use coefficient::{
    A1, A2, Coefficient, Coupling, Coupling1, Coupling2, Fits, General1, GeneralA1,
};
pub use dense::{Matrix, TransposedAssignment};
pub use dense_size::{Dense, DenseArray};
pub use even::{Even, Even1, Even2};
pub use layout::{InSpace, Layout, Layout1, Layout2, Square};
pub use odd::Odd;
pub use p1::P1;
pub use p2::{Matrix4, Matrix6, P2};
pub use pauli::Pauli;
