//! From text to a system of equations, each solved for its unknown.

mod parser;
mod polynomial;
mod system;
mod token;

pub(super) use polynomial::{Letter, Monomial};
pub(super) use system::{Equation, System};
