//! The tests share one binary, which links faster than many.

#[macro_use]
mod support;

mod accuracy;
mod adaptive;
mod algebra;
mod batches;
mod dense_oracle;
mod equations;
mod exterior;
mod foreign_scalars;
mod forms;
mod hard_inputs;
mod interop;
mod pauli;
mod rational;
mod reference;
mod rotations;
mod same_bits;
mod steppers;
#[cfg(feature = "serde")]
mod stored;
mod tableau;
mod verify;
