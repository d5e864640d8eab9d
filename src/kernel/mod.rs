//! Block products, closed forms and elimination, blind to vectors and to P1 and P2.

#[macro_use]
mod unroll;

mod block;
mod closed_form;
mod diagonal;
mod dim;
mod elimination;
mod exact;
mod factors;
mod inverse;
mod pair;
mod product;
mod rolled;
mod scaling;
#[cfg_attr(not(any(target_arch = "x86_64", target_arch = "aarch64")), path = "no_simd.rs")]
mod simd;

pub(crate) use block::{Block, View};
pub(crate) use closed_form::cross;
pub(crate) use diagonal::Diagonal;
pub(crate) use dim::{Dim, Fixed, Len, Over, Times};
pub(crate) use inverse::{
    Scaled, determinant, dual, exterior, is_safe_divisor, reciprocal_condition,
};
pub(crate) use pair::{
    GramFunction, Pair, Unchanged, triple, triple_half, with_gram, with_own_gram,
};
pub(crate) use product::{multiply, product, transpose};
pub(crate) use scaling::largest;
