//! Block products and elimination, blind to P1 and P2.

mod block;
mod diagonal;
mod elimination;
mod inverse;
mod pair;
mod product;
mod scaling;
#[cfg(any(target_arch = "x86_64", target_arch = "aarch64"))]
mod simd;

pub(crate) use block::{Block, Dim, Fixed, Len, Over, Times, Two, View};
pub(crate) use diagonal::Diagonal;
pub(crate) use inverse::{
    Scaled, determinant, dual, exterior, is_safe_divisor, reciprocal_condition,
};
pub(crate) use pair::{
    GramFunction, Pair, Unchanged, triple, triple_half, with_gram, with_own_gram,
};
pub(crate) use product::{multiply, product, transpose};
pub(crate) use scaling::largest;
