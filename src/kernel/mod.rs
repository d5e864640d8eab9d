//! Block products, closed forms and elimination, blind to vectors and to P1 and P2.

#[macro_use]
mod unroll;

mod block;
mod closed_form;
mod diagonal;
mod dim;
mod elimination;
mod engine;
mod exact;
mod factors;
mod force;
mod inverse;
mod pair;
mod product;
mod rolled;
mod scaling;

pub(crate) use block::{Block, View};
pub(crate) use closed_form::cross;
pub(crate) use diagonal::Diagonal;
pub(crate) use dim::{Dim, Fixed, Len, Over, Padded, Room, Times};
pub(crate) use engine::{Engine, Job, dispatch};
pub(crate) use force::{Force, force};
pub(crate) use inverse::{
    Scaled, determinant, dual, exterior, is_safe_divisor, reciprocal_condition,
};
pub(crate) use pair::{GramFunction, Pair, Stack, Stacking, Unchanged, triple, with_gram};
pub(crate) use product::{Products, product};
pub(crate) use scaling::largest;
