//! For targets with no SIMD, where a register is one float and no [`Cpu`] is ever found.

#![allow(unused_unsafe, reason = "these operations are no intrinsics")]

use core::ops::{Add, Div, Mul, Sub};

pub use self::{Narrow32 as Wide32, Narrow64 as Wide64};
use super::Cpu;

pub const HAS_SIMD: bool = false;
pub const IS_CERTAIN: bool = true;

#[inline]
pub fn has_wide_registers() -> bool {
    HAS_SIMD
}

#[derive(Clone, Copy, Debug, Default)]
pub struct Narrow32;
#[derive(Clone, Copy, Debug, Default)]
pub struct Narrow64;

register!(Narrow32 = Self, [f32; 0] in f32,
    [Add::add, Sub::sub, Mul::mul, Div::div, first, second]);
register!(Narrow64 = Self, [f64; 0] in f64,
    [Add::add, Sub::sub, Mul::mul, Div::div, first, second]);

fn first<F>(a: F, _: F) -> F {
    a
}

fn second<F>(_: F, b: F) -> F {
    b
}
