//! Solves a system numerically, by compiling its matrix equations to operations on blocks.
//!
//! With its rows and columns sorted into labels and components, an odd matrix has two blocks off
//! the diagonal, and an even matrix has two on it. So each block of a product is a product of
//! blocks, and neither the K×K matrix nor the vector terms are ever formed.

// Each module depends only on those above it. First, numbers and the values that a user gives.
mod entry;
mod functions;
mod memory;
mod pauli;
mod value;
mod wide;

mod given;
mod tied;

mod inputs;

// From expressions to a graph of operations.
mod graph;
mod mirror;
mod state;

mod blocks;
mod lower;
mod scalars;

// From the graph to a program.
mod schedule;
mod step;

mod machine;

// What the equation tells the stepper.
mod revival;
mod scales;
mod scan;
mod singular;

mod drives;
mod model;

// A run.
mod table;

mod section;
mod solution;
mod solver;

// A problem, and what is done with one.
mod problem;

mod row;
mod target;

mod assign;
mod compile;
mod varying;

pub use problem::Problem;
pub use solution::Solution;
pub use solver::Solver;
pub use table::{Array, ArrayKind, Drift};
pub use value::Value;

type Complex = num_complex::Complex<f64>;
