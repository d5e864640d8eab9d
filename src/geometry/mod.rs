//! Vectors, their exterior products in closed form, and rotations.

pub(crate) mod exterior;
mod rotation;
mod vector;

pub use rotation::{Rotate, Rotation};
pub use vector::Vector;
