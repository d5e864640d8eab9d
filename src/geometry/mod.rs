//! Vectors, their exterior products, and rotations.

mod exterior;
#[macro_use]
mod rotation;
mod vector;

pub(crate) use exterior::cofactor_row;
pub use exterior::{delta, dual_basis, exterior_product};
pub(crate) use rotation::rotate_rows;
pub use rotation::{Rotate, Rotation};
pub use vector::{Vector, VectorNorm};
