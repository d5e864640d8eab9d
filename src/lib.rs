#![no_std]
#[macro_use]
mod macros;
mod error;
mod geometry;
mod kernel;
mod matrix;
mod scalar;
pub use error::Error;
pub use geometry::*;
pub use matrix::*;
pub use scalar::*;
