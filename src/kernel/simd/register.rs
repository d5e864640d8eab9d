//! What the tiles need of a SIMD register.

use core::ops::{Add, Mul};

use wide::bytemuck::cast;

/// W floats. Nothing here loops, so constant arguments fold to single loads and shuffles.
pub trait Register<const W: usize>:
    Copy + Default + Add<Output = Self> + Mul<Output = Self>
{
    type Float: Copy;

    fn splat(x: Self::Float) -> Self;

    /// Up to W of the first `count` values of `data`.
    fn load(data: &[Self::Float], count: usize) -> Self;

    /// Writes up to `count` lanes to the start of `out`.
    fn store(self, out: &mut [Self::Float], count: usize);

    /// `load` for each half of the register. A half of 8 bytes is always filled.
    fn load_halves(data: [&[Self::Float]; 2], count: usize) -> Self;

    /// `store` for each half of the register.
    fn store_halves(self, out: [&mut [Self::Float]; 2], count: usize);

    /// Fills each half of the register with one of its own lanes: the cheap kind of shuffle.
    fn splat_halves(self, lanes: [usize; 2]) -> Self;

    fn transpose(rows: [Self; W]) -> [Self; W];
}

/// The halves of a register of 16 bytes are no registers themselves, and move lane by lane.
macro_rules! halves {
    ([$Float:ty; $W:literal], lanes, $($lane:literal)*) => {
        #[inline(always)]
        fn load_halves(data: [&[$Float]; 2], _: usize) -> Self {
            Self::from_array([$(data[$lane / ($W / 2)][$lane & ($W / 2 - 1)]),*])
        }

        #[inline(always)]
        fn store_halves(self, out: [&mut [$Float]; 2], _: usize) {
            [$(out[$lane / ($W / 2)][$lane & ($W / 2 - 1)]),*] = self.to_array();
        }
    };
    ([$Float:ty; $W:literal], $Half:ident, $($lane:literal)*) => {
        #[inline(always)]
        fn load_halves([first, second]: [&[$Float]; 2], count: usize) -> Self {
            cast([wide::$Half::load(first, count), wide::$Half::load(second, count)])
        }

        #[inline(always)]
        fn store_halves(self, [first, second]: [&mut [$Float]; 2], count: usize) {
            let [low, high]: [wide::$Half; 2] = cast(self);
            low.store(first, count);
            high.store(second, count);
        }
    };
}

macro_rules! register {
    ($Register:ident: [$Float:ty; $W:literal], $Half:ident, $($lane:literal)*) => {
        impl Register<$W> for wide::$Register {
            type Float = $Float;

            #[inline(always)]
            fn splat(x: $Float) -> Self {
                Self::splat(x)
            }

            halves!([$Float; $W], $Half, $($lane)*);

            #[inline(always)]
            fn load(data: &[$Float], count: usize) -> Self {
                // Loads of one or two values clear the rest for free. After three, a copy of the
                // last is cheaper than a zero.
                let filled = if count % 4 == 3 { count + 1 } else { count };
                match data.first_chunk() {
                    Some(&lanes) if count >= $W => Self::from_array(lanes),
                    _ => Self::from_array([$(
                        if filled > $lane { data[usize::min($lane, count - 1)] } else { 0.0 }
                    ),*]),
                }
            }

            #[inline(always)]
            fn store(self, out: &mut [$Float], count: usize) {
                let lanes = self.to_array();
                match out.first_chunk_mut() {
                    Some(out) if count >= $W => *out = lanes,
                    _ => {$(
                        if count > $lane {
                            out[$lane] = lanes[$lane];
                        }
                    )*}
                }
            }

            #[inline(always)]
            fn splat_halves(self, [low, high]: [usize; 2]) -> Self {
                let lanes = self.to_array();
                Self::from_array([$(lanes[if $W / 2 > $lane { low } else { $W / 2 + high }]),*])
            }

            #[inline(always)]
            fn transpose(rows: [Self; $W]) -> [Self; $W] {
                Self::transpose(rows)
            }
        }
    };
}
register!(f32x4: [f32; 4], lanes, 0 1 2 3);
register!(f32x8: [f32; 8], f32x4, 0 1 2 3 4 5 6 7);
register!(f32x16: [f32; 16], f32x8, 0 1 2 3 4 5 6 7 8 9 10 11 12 13 14 15);
register!(f64x2: [f64; 2], lanes, 0 1);
register!(f64x4: [f64; 4], f64x2, 0 1 2 3);
register!(f64x8: [f64; 8], f64x4, 0 1 2 3 4 5 6 7);
