//! The scalar traits, and the scalars that this crate adds.

#[macro_use]
pub(crate) mod display;
#[macro_use]
mod operators;
#[macro_use]
mod vector_space;

mod complexify;
mod components;
mod conjugate;
mod entrywise;
mod floating;
pub(crate) mod kind;
mod lanes;
mod literals;
mod packed;
mod parse;
mod prime_field;
mod range;
mod rational;
mod residue;
pub(crate) mod simd;
mod steppable;
pub(crate) mod text;
mod traits;
mod wide;

pub use complexify::Complexify;
pub(crate) use complexify::{LacksI, integer_half_sum};
pub use components::Components;
pub use conjugate::Conjugate;
pub(crate) use entrywise::{apply, fold, for_each_pair, mapped, update, update_both, zipped};
pub use floating::{Floating, Real, RealOrComplex};
pub(crate) use floating::{Parts, Primitive};
pub(crate) use kind::{Base, Kind};
pub use lanes::Lanes;
pub use literals::{fraction, integer};
pub(crate) use packed::{Packed, array_in_place};
pub use prime_field::Fp;
pub use range::norm;
pub(crate) use range::quotient;
pub use rational::{FixedInt, Rational};
pub(crate) use residue::Residue;
pub(crate) use steppable::Batch;
pub use steppable::Steppable;
pub use traits::{Arithmetic, Domain, Field, Ring, Scalar};
pub(crate) use traits::{dot, half, power};
pub(crate) use vector_space::Linear;
pub(crate) use wide::{Widest, Word, long_minor, long_product, lowest_terms};
