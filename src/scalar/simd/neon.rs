//! NEON, which is the only width and needs no detection.

use core::arch::aarch64::*;

pub use self::{Narrow32 as Wide32, Narrow64 as Wide64};
use super::Cpu;

pub const HAS_SIMD: bool = true;
pub const IS_CERTAIN: bool = true;

#[inline]
pub fn has_wide_registers() -> bool {
    HAS_SIMD
}

#[derive(Clone, Copy, Debug, Default)]
pub struct Narrow32;
#[derive(Clone, Copy, Debug, Default)]
pub struct Narrow64;

register!(Narrow32 = Self, [f32; 0 1 2 3] in float32x4_t,
    [vaddq_f32, vsubq_f32, vmulq_f32, vdivq_f32, vzip1q_f32, vzip2q_f32]);
register!(Narrow64 = Self, [f64; 0 1] in float64x2_t,
    [vaddq_f64, vsubq_f64, vmulq_f64, vdivq_f64, vzip1q_f64, vzip2q_f64]);
