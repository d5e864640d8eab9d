//! The tests share one binary, which links faster than many.

#[macro_use]
mod support;

mod accuracy;
mod adaptive;
mod algebra;
mod batches;
mod chain;
mod dense_oracle;
mod equations;
mod events;
mod exterior;
mod flows;
mod foreign_scalars;
mod forms;
mod fraction_free;
mod grid;
mod hard_inputs;
mod hard_integers;
mod integrability;
mod interop;
mod mixed;
mod operations;
mod other_states;
mod pauli;
mod printing;
mod problems;
mod rational;
mod reference;
mod rotations;
mod same_bits;
mod step_control;
mod steppers;
#[cfg(feature = "serde")]
mod stored;
mod tableau;
mod verify;
