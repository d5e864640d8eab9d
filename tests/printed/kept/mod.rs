//! Printed modules that the benchmarks and the firmware use, beside the same by hand.
//!
//! Each is what the command prints for the line above it. `KEEP=1 ../run` prints them again.

#![allow(dead_code)]

pub mod by_hand;

// --form p2 | P' = Q + P/2 - PRP
#[rustfmt::skip]
pub mod riccati;

// --form p2 | U'' = AU + UA + cU^3
#[rustfmt::skip]
pub mod duffing;

// --form p2 | U'' = U' U^-1 U' + A - U B^-1 U
#[rustfmt::skip]
pub mod toda;

// --form p1 | U' = U^2 V - V U^2
#[rustfmt::skip]
pub mod bracket;

// --form p2 | U'' = 2U^3 + tU + B
#[rustfmt::skip]
pub mod painleve;

// --form p2 --reduce symmetric | U'' = AU + UA + cU^3
#[rustfmt::skip]
pub mod reduced;

// --form pauli | X' = YZ - ZY; Y' = ZX - XZ; Z' = XY - YX
#[rustfmt::skip]
pub mod nahm;
