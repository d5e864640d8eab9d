//! SSE2, which every x86-64 has, and AVX2 where it is found.

use core::arch::x86_64::*;

use super::Cpu;

pub const HAS_SIMD: bool = true;
pub const IS_CERTAIN: bool = cfg!(target_feature = "avx2");

// This also checks that the operating system saves the wide registers.
cpufeatures::new!(avx2, "avx2");
pub use self::avx2::get as has_wide_registers;

#[derive(Clone, Copy, Debug, Default)]
pub struct Narrow32;
#[derive(Clone, Copy, Debug, Default)]
pub struct Narrow64;
#[derive(Clone, Copy, Debug)]
pub struct Wide32(());
#[derive(Clone, Copy, Debug)]
pub struct Wide64(());

register!(Narrow32 = Self, [f32; 0 1 2 3] in __m128 as xmm_reg if "sse2",
    [_mm_add_ps, _mm_sub_ps, _mm_mul_ps, _mm_div_ps, _mm_unpacklo_ps, _mm_unpackhi_ps]);
register!(Narrow64 = Self, [f64; 0 1] in __m128d as xmm_reg if "sse2",
    [_mm_add_pd, _mm_sub_pd, _mm_mul_pd, _mm_div_pd, _mm_unpacklo_pd, _mm_unpackhi_pd]);
register!(Wide32 = Self(()), [f32; 0 1 2 3 4 5 6 7] in __m256 as ymm_reg if "avx2",
    [_mm256_add_ps, _mm256_sub_ps, _mm256_mul_ps, _mm256_div_ps,
        _mm256_unpacklo_ps, _mm256_unpackhi_ps]);
register!(Wide64 = Self(()), [f64; 0 1 2 3] in __m256d as ymm_reg if "avx2",
    [_mm256_add_pd, _mm256_sub_pd, _mm256_mul_pd, _mm256_div_pd,
        _mm256_unpacklo_pd, _mm256_unpackhi_pd]);
