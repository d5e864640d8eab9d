//! Every matrix type, with its polynomials and dense forms.

#[macro_use]
mod display;

mod algebra;
mod anticommutator;
mod block_pauli;
mod block_pauli_product;
pub(crate) mod blocks;
mod coefficient;
mod coefficient_entries;
pub(crate) mod dense;
pub(crate) mod dense_size;
mod even;
mod graded;
mod inverses;
pub(crate) mod layout;
mod mixed;
mod odd;
mod p1;
mod p2;
mod pauli;
mod pauli_operations;
pub(crate) mod polynomial;
mod product;
mod reduced;
mod reduced_vectors;

pub use algebra::commutator;
pub use anticommutator::{Anticommutator, SymmetricCoefficient};
pub use block_pauli::BlockPauli;
pub use blocks::PlainBlock;
pub use coefficient::{
    A1, A2, Coefficient, Coupling, Coupling1, Coupling2, Fits, General1, GeneralA1,
};
pub use dense::{Matrix, TransposedAssignment};
pub use dense_size::{Dense, DenseArray};
pub use even::{Even, Even1, Even2};
pub use graded::Graded;
pub use layout::{InSpace, Layout, Layout1, Layout2, Square};
pub use odd::Odd;
pub use p1::P1;
pub use p2::{Matrix4, Matrix6, P2};
pub use pauli::Pauli;
pub use polynomial::OddMatrix;
pub use product::Factor;
pub use reduced::{Minus, Plus, Reduced, Sign};
pub use reduced_vectors::{AntisymmetricP1, AntisymmetricP2, SymmetricP1, SymmetricP2};
