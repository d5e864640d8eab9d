//! SSE2, which every x86-64 has, and AVX2 where it is found.

use core::arch::x86_64::*;
use core::mem::MaybeUninit;

use super::{Runner, Task};

pub const HAS_SIMD: bool = true;

// This also checks that the operating system saves the wide registers.
cpufeatures::new!(avx2, "avx2");

/// The token for AVX2.
#[derive(Clone, Copy, Debug)]
pub struct Cpu(());

impl Cpu {
    /// Whether [`detect`](Self::detect) is settled at compile time.
    pub const IS_CERTAIN: bool = cfg!(target_feature = "avx2");

    #[inline]
    pub fn detect() -> Option<Self> {
        avx2::get().then_some(Self(()))
    }

    /// The function that does a task on this CPU. Choosing first leaves one call, whose result the
    /// optimiser can place without a copy.
    #[inline]
    pub(super) fn runner<J: Task>() -> Runner<J> {
        #[target_feature(enable = "avx2")]
        fn with_avx2<J: Task>(task: J, out: &mut MaybeUninit<J::Output>) {
            task.with_cpu(Cpu(()), out.write(J::blank()));
        }
        #[cold]
        fn without<J: Task>(task: J, out: &mut MaybeUninit<J::Output>) {
            task.without_cpu(out.write(J::blank()));
        }
        if avx2::get() { with_avx2::<J> } else { without::<J> }
    }
}

#[derive(Clone, Copy, Debug, Default)]
pub struct Narrow32;
#[derive(Clone, Copy, Debug, Default)]
pub struct Narrow64;
#[derive(Clone, Copy, Debug)]
pub struct Wide32(());
#[derive(Clone, Copy, Debug)]
pub struct Wide64(());

register!(Narrow32 = Self, [f32; 0 1 2 3] in __m128,
    [_mm_add_ps, _mm_sub_ps, _mm_mul_ps, _mm_div_ps, _mm_unpacklo_ps, _mm_unpackhi_ps]);
register!(Narrow64 = Self, [f64; 0 1] in __m128d,
    [_mm_add_pd, _mm_sub_pd, _mm_mul_pd, _mm_div_pd, _mm_unpacklo_pd, _mm_unpackhi_pd]);
register!(Wide32 = Self(()), [f32; 0 1 2 3 4 5 6 7] in __m256,
    [_mm256_add_ps, _mm256_sub_ps, _mm256_mul_ps, _mm256_div_ps,
        _mm256_unpacklo_ps, _mm256_unpackhi_ps]);
register!(Wide64 = Self(()), [f64; 0 1 2 3] in __m256d,
    [_mm256_add_pd, _mm256_sub_pd, _mm256_mul_pd, _mm256_div_pd,
        _mm256_unpacklo_pd, _mm256_unpackhi_pd]);
