//! Registers for code that is inlined into a longer expression.

use super::{Cpu, Simd};

/// The registers S, read and written a float at a time.
///
/// The optimiser keeps a block in registers only if no two accesses to it overlap in part, as those
/// to rows of three floats and to pairs of them would. It joins what is left into whole loads again.
#[derive(Clone, Copy)]
pub struct Scalarised<S>(pub S);

impl<S: Simd> From<Cpu> for Scalarised<S> {
    #[inline]
    fn from(cpu: Cpu) -> Self {
        Self(cpu.into())
    }
}

macro_rules! unchanged {
    ($($method:ident)*) => {$(
        #[inline(always)]
        fn $method(self, a: S::Register, b: S::Register) -> S::Register {
            self.0.$method(a, b)
        }
    )*};
}

impl<S: Simd> Simd for Scalarised<S> {
    type Float = S::Float;
    type Register = S::Register;
    const WIDTH: usize = S::WIDTH;
    const IS_INLINED: bool = true;

    unchanged!(add sub mul div zip_low zip_high);

    #[inline(always)]
    fn gather(self, lane: impl Fn(usize) -> S::Float) -> S::Register {
        self.0.gather(lane)
    }

    #[inline(always)]
    fn splat(self, x: S::Float) -> S::Register {
        self.0.splat(x)
    }

    #[inline(always)]
    fn lanes(register: &S::Register) -> &[S::Float] {
        S::lanes(register)
    }

    #[inline(always)]
    fn read(self, data: &[S::Float]) -> S::Register {
        self.gather(
            #[inline(always)]
            |lane| data[lane],
        )
    }

    #[inline(always)]
    fn write(register: S::Register, out: &mut [S::Float]) {
        Self::store(register, out, S::WIDTH);
    }

    #[expect(clippy::manual_memcpy, reason = "that would be one wide access")]
    #[inline(always)]
    fn store(register: S::Register, out: &mut [S::Float], count: usize) {
        for lane in 0..count.min(S::WIDTH) {
            out[lane] = S::lanes(&register)[lane];
        }
    }
}
