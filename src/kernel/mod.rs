//! Block products, closed forms and elimination, blind to vectors and to P1 and P2.

#[macro_use]
mod unroll;

mod block;
mod cofactors;
mod diagonal;
mod dim;
mod engine;
mod exact;
mod force;
mod inverse;
mod pair;
mod product;
mod twins;

pub(crate) use block::{Aligned, Block, View};
pub(crate) use cofactors::cross;
pub(crate) use diagonal::Diagonal;
pub(crate) use dim::{Beside, Dim, Fixed, Len, Over, Padded, Room, Times};
pub(crate) use engine::{Engine, Job, Plain, dispatch};
pub(crate) use force::{Force, force};
pub(crate) use inverse::{
    Scaled, determinant, diagonal_determinant, exterior, inverse, inverse_transposes,
    is_safe_divisor, largest, reciprocal_condition,
};
pub(crate) use pair::{GramFunction, Pair, Stack, Stacking, Unchanged, triple, with_gram};
pub(crate) use product::{Products, product};
// The kernels on slices, for sizes that are known only at run time.
#[cfg(feature = "symbolic")]
pub(crate) use {
    engine::{Compiled, Plan, Sizes},
    inverse::{Inverter, larger},
};
