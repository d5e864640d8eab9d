//! SIMD registers behind a safe interface.
//!
//! Every operation takes a token, and a token exists only if the CPU has the instructions. That is
//! the reason for each `unsafe` call to an intrinsic here.

#![allow(unsafe_code)]

/// Implements [`Simd`] for a token, from its intrinsics. After `as` come the register's class in
/// `asm!` and the feature that it needs.
macro_rules! register {
    ($Token:ident = $token:expr, [$Float:ty; $($lane:literal)*] in $Register:ty $(as $class:ident if $feature:literal)?,
        [$add:path, $sub:path, $mul:path, $div:path, $low:path, $high:path]) => {
        impl From<Cpu> for $Token {
            #[inline]
            fn from(_: Cpu) -> Self {
                $token
            }
        }

        impl super::Simd for $Token {
            type Float = $Float;
            type Register = $Register;
            const WIDTH: usize = size_of::<$Register>() / size_of::<$Float>();

            #[inline(always)]
            fn gather(self, lane: impl Fn(usize) -> $Float) -> $Register {
                // SAFETY: a register is its lanes, and any bits are valid in both.
                unsafe { core::mem::transmute::<[$Float; Self::WIDTH], _>([$(lane($lane)),*]) }
            }

            #[inline(always)]
            fn splat(self, x: $Float) -> $Register {
                // SAFETY: the same.
                unsafe { core::mem::transmute::<[$Float; Self::WIDTH], _>([$({ let _ = $lane; x }),*]) }
            }

            #[inline(always)]
            fn lanes(register: &$Register) -> &[$Float] {
                // SAFETY: the same.
                unsafe { core::mem::transmute::<_, &[$Float; Self::WIDTH]>(register) }
            }

            #[inline(always)]
            fn read(self, data: &[$Float]) -> $Register {
                // SAFETY: the slice is cut to the size of a register.
                unsafe { data[..Self::WIDTH].as_ptr().cast::<$Register>().read_unaligned() }
            }

            #[inline(always)]
            fn write(register: $Register, out: &mut [$Float]) {
                let out = out[..Self::WIDTH].as_mut_ptr().cast::<$Register>();
                // SAFETY: the same.
                unsafe { out.write_unaligned(register) }
            }

            $(#[inline(always)]
            fn opaque(self, register: $Register) -> $Register {
                #[target_feature(enable = $feature)]
                #[inline]
                fn through(mut register: $Register) -> $Register {
                    // SAFETY: there is no instruction.
                    unsafe {
                        core::arch::asm!("/* {} */", inout($class) register,
                            options(pure, nomem, nostack, preserves_flags));
                    }
                    register
                }
                // SAFETY: the token shows that the CPU has the register.
                unsafe { through(register) }
            })?

            register!(@binary add $add, sub $sub, mul $mul, div $div, zip_low $low, zip_high $high);
        }
    };
    (@binary $($method:ident $intrinsic:path),*) => {$(
        #[inline(always)]
        fn $method(self, a: Self::Register, b: Self::Register) -> Self::Register {
            // SAFETY: the token shows that the CPU has the instruction.
            unsafe { $intrinsic(a, b) }
        }
    )*};
}

#[cfg(all(target_arch = "x86_64", target_feature = "sse2"))]
use self::sse2_avx2 as target;
#[cfg(all(target_arch = "x86_64", target_feature = "sse2"))]
mod sse2_avx2;

#[cfg(all(target_arch = "aarch64", target_feature = "neon"))]
use self::neon as target;
#[cfg(all(target_arch = "aarch64", target_feature = "neon"))]
mod neon;

#[cfg(not(any(
    all(target_arch = "x86_64", target_feature = "sse2"),
    all(target_arch = "aarch64", target_feature = "neon")
)))]
#[path = "no_simd.rs"]
mod target;

mod calls;
mod grid;
mod lanewise;
mod scalarised;

use core::marker::PhantomData;
use core::slice;

use num_complex::Complex;
use num_traits::Float;

pub use self::calls::{in_place, on_this_cpu};
pub use self::grid::Grid;
pub use self::lanewise::{Operation, lanewise};
pub use self::scalarised::Scalarised;
pub use self::target::HAS_SIMD;
use super::kind::{is, is_made_of};

/// The token for a CPU that has the target's widest registers.
#[derive(Clone, Copy, Debug)]
pub struct Cpu(());

impl Cpu {
    /// Whether [`detect`](Self::detect) is settled at compile time.
    pub const IS_CERTAIN: bool = target::IS_CERTAIN;

    #[inline]
    pub fn detect() -> Option<Self> {
        target::has_wide_registers().then_some(Self(()))
    }
}

/// The token for one kind of register.
pub trait Simd: Copy + From<Cpu> {
    type Float: Vectorised;
    type Register: Copy;
    const WIDTH: usize;
    /// Whether the floats that it reads and writes are likely to be in registers already.
    const IS_INLINED: bool = false;

    /// Constant lanes fold to a broadcast, a shuffle or a short load.
    fn gather(self, lane: impl Fn(usize) -> Self::Float) -> Self::Register;
    fn splat(self, x: Self::Float) -> Self::Register;
    fn lanes(register: &Self::Register) -> &[Self::Float];
    fn read(self, data: &[Self::Float]) -> Self::Register;
    fn write(register: Self::Register, out: &mut [Self::Float]);

    fn add(self, a: Self::Register, b: Self::Register) -> Self::Register;
    fn sub(self, a: Self::Register, b: Self::Register) -> Self::Register;
    fn mul(self, a: Self::Register, b: Self::Register) -> Self::Register;
    fn div(self, a: Self::Register, b: Self::Register) -> Self::Register;
    /// Interleaves the first halves of each 16 bytes of a and b.
    fn zip_low(self, a: Self::Register, b: Self::Register) -> Self::Register;
    /// The same for the second halves.
    fn zip_high(self, a: Self::Register, b: Self::Register) -> Self::Register;

    /// The same register, at no cost. On x86 the optimiser cannot then trace its lanes, and so
    /// leaves the shuffles that made it as they were written.
    #[inline(always)]
    fn opaque(self, register: Self::Register) -> Self::Register {
        register
    }

    /// Up to `count` floats.
    #[inline(always)]
    fn load(self, data: &[Self::Float], count: usize) -> Self::Register {
        let group = Narrow::<Self>::WIDTH;
        if count >= Self::WIDTH {
            return self.read(data);
        }
        let rest = count.saturating_sub(group);
        self.join([self.short(data, count - rest), self.short(&data[count - rest..], rest)])
    }

    /// Writes up to `count` lanes.
    #[inline(always)]
    fn store(register: Self::Register, out: &mut [Self::Float], count: usize) {
        if count >= Self::WIDTH {
            return Self::write(register, out);
        }
        let (lanes, first) = (Self::lanes(&register), count.min(Narrow::<Self>::WIDTH));
        let (from, to) = (lanes.as_ptr(), out[..count].as_mut_ptr());
        // Not `copy_from_slice`, which is inlined too late to keep a small block in registers.
        // SAFETY: both slices hold `count` floats.
        unsafe {
            from.copy_to_nonoverlapping(to, first);
            from.add(first).copy_to_nonoverlapping(to.add(first), count - first);
        }
    }

    /// Up to `count` floats in a narrow register.
    #[inline(always)]
    fn short(self, data: &[Self::Float], count: usize) -> <Narrow<Self> as Simd>::Register {
        if count >= Narrow::<Self>::WIDTH && !Self::IS_INLINED {
            return Narrow::<Self>::default().read(data);
        }
        // A load of one or two floats clears the rest for free. After three, a copy of the last is
        // cheaper than a zero.
        let filled = if count == 3 { 4 } else { count };
        Narrow::<Self>::default().gather(
            #[inline(always)]
            |lane| if lane < filled { data[lane.min(count - 1)] } else { num_traits::zero() },
        )
    }

    /// As many of these as fit, side by side.
    #[inline(always)]
    fn join(self, halves: [<Narrow<Self> as Simd>::Register; 2]) -> Self::Register {
        let group = Narrow::<Self>::WIDTH;
        self.gather(
            #[inline(always)]
            |lane| Narrow::<Self>::lanes(&halves[lane / group])[lane % group],
        )
    }
}

/// The narrow register for the floats of S.
pub type Narrow<S> = <<S as Simd>::Float as Vectorised>::NarrowToken;

/// `f32` or `f64`. Generic code over `Real` sees these names, so they are unlike a user's.
pub trait Vectorised: Float + 'static {
    /// The register that every CPU of the target has.
    type NarrowToken: Simd<Float = Self> + Default;
    /// The widest that a [`Cpu`] has.
    type WideToken: Simd<Float = Self>;
}

impl Vectorised for f32 {
    type NarrowToken = target::Narrow32;
    type WideToken = target::Wide32;
}

impl Vectorised for f64 {
    type NarrowToken = target::Narrow64;
    type WideToken = target::Wide64;
}

/// The token for a scalar T that is made of floats F: one, a complex pair, or three or more lanes.
#[derive(Debug)]
pub struct Floats<T, F>(PhantomData<fn(T) -> (T, F)>);

impl<T: 'static, F: Vectorised> Floats<T, F> {
    #[inline]
    pub fn new() -> Option<Self> {
        // One or two lanes would pass for a real or a complex number.
        let is_known = if const { Self::EACH <= 2 } {
            is::<T, F>() || is::<T, Complex<F>>()
        } else {
            is_made_of::<T, F>()
        };
        is_known.then_some(Self(PhantomData))
    }

    #[inline(always)]
    pub fn of(self, data: &[T]) -> &[F] {
        // SAFETY: each type that `new` accepts is laid out as an array of F, and takes any values.
        unsafe { slice::from_raw_parts(data.as_ptr().cast(), data.len() * Self::EACH) }
    }

    #[inline(always)]
    pub fn of_mut(self, data: &mut [T]) -> &mut [F] {
        // SAFETY: the same.
        unsafe { slice::from_raw_parts_mut(data.as_mut_ptr().cast(), data.len() * Self::EACH) }
    }

    /// The floats in one T.
    const EACH: usize = size_of::<T>() / size_of::<F>();
}

impl<T, F> Clone for Floats<T, F> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<T, F> Copy for Floats<T, F> {}
