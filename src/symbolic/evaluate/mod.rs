//! Solves a system numerically, by compiling its matrix equations to operations on blocks.
//!
//! With its rows and columns sorted into labels and components, an odd matrix has two blocks off
//! the diagonal, and an even matrix has two on it. So each block of a product is a product of
//! blocks, and neither the K×K matrix nor the vector terms are ever formed.

// The numbers that a user gives, and where each lies in a block.
mod functions;
mod given;
mod layout;
mod value;
mod wide;

// From expressions to a graph of operations.
mod blocks;
mod graph;
mod lower;
mod scalars;

// From the graph to a run.
mod machine;
mod memory;
mod schedule;
mod section;
mod solution;
mod solver;
mod step;
mod table;

// What the equation tells the stepper.
mod drives;
mod model;
mod scales;
mod scan;
mod singular;

mod assign;
mod compile;
mod problem;
mod target;
mod varying;

pub use problem::Problem;
pub use solution::Solution;
pub use solver::Solver;
pub use table::{Array, Drift};
pub use value::Value;

type Complex = num_complex::Complex<f64>;
