//! SIMD registers behind a safe interface.
//!
//! Every operation takes a token, and a token exists only if the CPU has the instructions. That is
//! the reason for each `unsafe` call to an intrinsic here.

#![allow(unsafe_code)]

/// Implements [`Simd`] for a token, from its intrinsics.
macro_rules! register {
    ($Token:ident = $token:expr, [$Float:ty; $($lane:literal)*] in $Register:ty,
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

#[cfg_attr(all(target_arch = "x86_64", target_feature = "sse2"), path = "x86.rs")]
#[cfg_attr(all(target_arch = "aarch64", target_feature = "neon"), path = "neon.rs")]
mod portable;

use core::any::TypeId;
use core::mem::MaybeUninit;
use core::slice;

use num_complex::Complex;
use num_traits::Float;

pub use self::portable::{Cpu, HAS_SIMD};
use super::Lanes;

/// Work that is compiled once for a [`Cpu`], and once for a processor that lacks its instructions.
///
/// Only what is inlined into `with_cpu` may use them, hence `inline(always)` on it and on all that
/// lies between it and a register.
pub trait Task {
    type Output;

    /// The output before the work.
    fn blank() -> Self::Output;
    fn with_cpu(self, cpu: Cpu, out: &mut Self::Output);
    fn without_cpu(self, out: &mut Self::Output);
}

type Runner<J> = unsafe fn(J, &mut MaybeUninit<<J as Task>::Output>);

/// The runner where the instructions need no enabling.
#[cfg(not(all(target_arch = "x86_64", target_feature = "sse2")))]
fn by_detection<J: Task>(task: J, out: &mut MaybeUninit<J::Output>) {
    match Cpu::detect() {
        Some(cpu) => task.with_cpu(cpu, out.write(J::blank())),
        None => task.without_cpu(out.write(J::blank())),
    }
}

/// Does a task in the best way that this processor has.
#[inline]
pub fn run<J: Task>(task: J) -> J::Output {
    let mut out = MaybeUninit::uninit();
    // SAFETY: the runner was chosen by the CPU's features, and it starts by writing `out`.
    unsafe {
        Cpu::runner()(task, &mut out);
        out.assume_init()
    }
}

/// The token for one kind of register.
pub trait Simd: Copy + From<Cpu> {
    type Float: Vectorised;
    type Register: Copy;
    const WIDTH: usize;

    /// Constant lanes fold to a broadcast, a shuffle or a short load.
    fn gather(self, lane: impl Fn(usize) -> Self::Float) -> Self::Register;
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

    #[inline(always)]
    fn splat(self, x: Self::Float) -> Self::Register {
        self.gather(|_| x)
    }

    /// Up to `count` floats.
    #[inline(always)]
    fn load(self, data: &[Self::Float], count: usize) -> Self::Register {
        let group = Narrow::<Self>::WIDTH;
        if count >= Self::WIDTH {
            return self.read(data);
        }
        let rest = count.saturating_sub(group);
        self.join([short(data, count - rest), short(&data[count - rest..], rest)])
    }

    /// Writes up to `count` lanes.
    #[inline(always)]
    fn store(register: Self::Register, out: &mut [Self::Float], count: usize) {
        if count >= Self::WIDTH {
            return Self::write(register, out);
        }
        let (lanes, first) = (Self::lanes(&register), count.min(Narrow::<Self>::WIDTH));
        out[..first].copy_from_slice(&lanes[..first]);
        out[first..count].copy_from_slice(&lanes[first..count]);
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

/// Up to `count` floats in a narrow register.
#[inline(always)]
pub fn short<F: Vectorised>(data: &[F], count: usize) -> <F::NarrowToken as Simd>::Register {
    if count >= F::NarrowToken::WIDTH {
        return F::NarrowToken::default().read(data);
    }
    // A load of one or two floats clears the rest for free. After three, a copy of the last is
    // cheaper than a zero.
    let filled = if count == 3 { 4 } else { count };
    F::NarrowToken::default().gather(
        #[inline(always)]
        |lane| if lane < filled { data[lane.min(count - 1)] } else { F::zero() },
    )
}

/// `f32` or `f64`. Generic code over `Real` sees these names, so they are unlike a user's.
pub trait Vectorised: Float + 'static {
    /// The register that every CPU of the target has.
    type NarrowToken: Simd<Float = Self> + Default;
    /// The widest that a [`Cpu`] has.
    type WideToken: Simd<Float = Self>;
}

impl Vectorised for f32 {
    type NarrowToken = portable::Narrow32;
    type WideToken = portable::Wide32;
}

impl Vectorised for f64 {
    type NarrowToken = portable::Narrow64;
    type WideToken = portable::Wide64;
}

/// The token for a scalar T that is P floats: a float, a complex number, or three or more lanes.
#[derive(Debug)]
pub struct Packed<T, F, const P: usize>(core::marker::PhantomData<fn(T) -> (T, F)>);

impl<T: 'static, F: Vectorised, const P: usize> Packed<T, F, P> {
    #[inline]
    pub fn new() -> Option<Self> {
        let packed = match P {
            1 => TypeId::of::<F>(),
            2 => TypeId::of::<Complex<F>>(),
            _ => TypeId::of::<Lanes<F, P>>(),
        };
        (TypeId::of::<T>() == packed).then_some(Self(core::marker::PhantomData))
    }

    #[inline(always)]
    pub fn entries(self, data: &[T]) -> &[[F; P]] {
        // SAFETY: each type that `new` accepts is laid out as `[F; P]`, and takes any values.
        unsafe { slice::from_raw_parts(data.as_ptr().cast(), data.len()) }
    }

    #[inline(always)]
    pub fn entries_mut(self, data: &mut [T]) -> &mut [[F; P]] {
        // SAFETY: the same.
        unsafe { slice::from_raw_parts_mut(data.as_mut_ptr().cast(), data.len()) }
    }
}

impl<T, F, const P: usize> Clone for Packed<T, F, P> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<T, F, const P: usize> Copy for Packed<T, F, P> {}
