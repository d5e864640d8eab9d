//! The choice of instructions, made once for a whole operation or run of steps.
//!
//! An operation is a [`Job`], written once over the three loops of an [`Engine`], and [`dispatch`]
//! gives it one of three engines: [`Plain`], [`Registers`] or [`Compiled`]. A short job is unrolled
//! in its caller, and any other is a call.
//!
//! Each lane of a register does the operations of the plain loop in the same order, so every
//! engine gives the same bits.

#![expect(clippy::needless_range_loop, reason = "plain loops unroll soonest, and compile quickest")]

mod compiled;
mod plain;
mod registers;
#[cfg(test)]
mod tests;
mod tiles;
mod transpose;

pub use self::compiled::{Compiled, combine_entries};
pub use self::plain::Plain;
use self::registers::Registers;
#[cfg(feature = "symbolic")]
pub use self::{compiled::Plan, tiles::Sizes};
use super::{Block, Dim, Len, View};
use crate::Scalar;
use crate::scalar::kind::floats_in;
use crate::scalar::simd::{
    Cpu, Floats, HAS_SIMD, Scalarised, Simd, Vectorised, in_place, on_this_cpu,
};

/// The loops of which every product and step is made. Each `out` is stored by rows.
pub trait Engine<T: Scalar>: Copy {
    const IS_PLAIN: bool = false;
    /// Whether it runs inside the caller's expression, where a transpose may cancel another.
    const IS_INLINED: bool = false;
    /// The entries in a register. Rows that are padded to a multiple move whole.
    const WIDTH: usize = 1;

    /// Writes a·b. If that is known to be `SYMMETRIC`, about half of it is copied. Rows of b that
    /// are shorter than a register may have more padding than N.
    fn multiply<M: Len, K: Len, N: Len, const A: bool, const SYMMETRIC: bool>(
        self,
        a: View<T, M, K, A>,
        b: View<T, K, impl Len>,
        out: &mut [T],
    );

    /// Writes aᵀ.
    fn transpose<R: Len, C: Len>(self, a: View<T, R, C>, out: &mut [T]);

    /// Replaces the first N of x by ax + by, leaving out a factor that is `None`.
    fn combine<N: Len>(self, ax: (Option<&T>, &mut [T]), by: (Option<&T>, &[T]));

    /// Has the optimiser forget what it knows of x, so that entries are read from memory again. A
    /// load broadcasts for free, where an entry that is kept needs a slow shuffle, or a spill.
    #[inline]
    fn forget<X>(self, _x: &mut X) {}
}

/// Work that any engine can do. A closure cannot be generic, or this would be one.
pub trait Job<T: Scalar>: Sized {
    type Output: Blank;
    /// About how many multiplications it takes. The defaults suit sizes that come at run time.
    const WORK: usize = 1024;
    /// The entries in its longest row.
    const ROW: usize = 8;
    /// Whether the job has loops of its own for the optimiser to widen, which no kernel can run.
    const HAS_OWN_LOOPS: bool = false;
    /// Whether it gains more from a call than from being unrolled into the caller's expression.
    const PREFERS_CALL: bool = false;
    /// Whether its operands may have been passed by value. The optimiser lends them rather than
    /// copying them only if it can see all that is done with their addresses. So such a job is two
    /// references, and its [`fall_back`](Self::fall_back) gives the kernels copies. As a call,
    /// its products go from memory to memory.
    const IS_OPERATOR: bool = false;

    fn run<E: Engine<T>>(self, engine: E, out: &mut Self::Output);

    /// Calls [`on_kernels`], for a CPU without the widest registers.
    #[inline]
    fn fall_back(self) -> Self::Output {
        on_kernels(self)
    }
}

/// What a job writes into. Returning a large block instead would copy it.
pub trait Blank {
    fn blank() -> Self;
}

impl<T: Scalar, R: Dim, C: Dim> Blank for Block<T, R, C> {
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn blank() -> Self {
        Self::zero()
    }
}

impl Blank for () {
    #[inline]
    fn blank() {}
}

impl Blank for bool {
    #[inline]
    fn blank() -> Self {
        false
    }
}

impl<X: Default, E> Blank for Result<X, E> {
    #[inline]
    fn blank() -> Self {
        Ok(X::default())
    }
}

/// The most multiplications of floats that are quicker unrolled in the caller than behind a call.
const TINY: usize = 48;
/// The most in a job that is always inlined. Without SIMD a call has nothing to offer a 3×3 triple
/// product.
const INLINED: usize = if HAS_SIMD { TINY } else { 108 };

/// Whether T has the layout of a real or complex float, on a target with SIMD.
const fn may_have_kernels<T>() -> bool {
    HAS_SIMD && matches!((floats_in::<T>(), align_of::<T>()), (1 | 2, 4 | 8))
}

/// About how many multiplications of floats a job takes, if T is made of them.
const fn work<T: Scalar, J: Job<T>>() -> usize {
    J::WORK * if floats_in::<T>() == 2 { 4 } else { floats_in::<T>() }
}

/// Runs `job` on the best engine for its scalar, its size and this CPU.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn dispatch<T: Scalar, J: Job<T>>(job: J) -> J::Output {
    if const { work::<T, J>() <= INLINED } {
        return run_plainly(job);
    }
    // Unlike `if const`, choosing a function keeps the compiler from looking into the others.
    (const { if align_of::<T>() == 4 { way::<T, f32, J>() } else { way::<T, f64, J>() } })(job)
}

/// Whether a job on real floats is better unrolled in the caller, in the registers that every CPU
/// has. The sums around it then join it, and nothing passes through memory.
const fn is_short<T: Scalar, J: Job<T>>() -> bool {
    let is_real = may_have_kernels::<T>() && floats_in::<T>() == 1;
    let (row, work) = (J::ROW * size_of::<T>(), J::WORK * size_of::<T>());
    // A call broadcasts an `f32` for free, and rows that fill their registers pass to it quickly.
    let most = if size_of::<T>() == 4 && row.is_multiple_of(16) { 500 } else { 600 };
    let is_inlined = !cfg!(debug_assertions) && !J::PREFERS_CALL && !J::HAS_OWN_LOOPS;
    is_inlined && is_real && row <= 32 && work <= most
}

/// The way to run a job, where F is the only float that T could be made of.
const fn way<T: Scalar, F: Vectorised, J: Job<T>>() -> fn(J) -> J::Output {
    let may_be_lanes = HAS_SIMD && matches!((size_of::<T>(), align_of::<T>()), (32 | 64, 4 | 8));
    let is_large = J::ROW * size_of::<T>() > 64 && work::<T, J>() * size_of::<F>() > 64_000;
    if is_short::<T, J>() {
        in_caller::<T, F, J>
    } else if may_have_kernels::<T>() && is_large && !J::HAS_OWN_LOOPS {
        in_kernels::<T, F, J>
    } else if cfg!(debug_assertions) || !(may_have_kernels::<T>() || may_be_lanes) {
        // Unoptimised, registers would gain nothing and take twice as long to compile.
        call_plainly
    } else if J::ROW * floats_in::<T>() <= F::NarrowToken::WIDTH {
        way_in::<T, F::NarrowToken, J>()
    } else {
        way_in::<T, F::WideToken, J>()
    }
}

const fn way_in<T: Scalar, S: Simd, J: Job<T>>() -> fn(J) -> J::Output {
    if J::IS_OPERATOR && is_call::<T, J>() {
        in_registers::<T, S, J, true>
    } else {
        in_registers::<T, S, J, false>
    }
}

#[inline(always)]
fn in_caller<T: Scalar, F: Vectorised, J: Job<T>>(job: J) -> J::Output {
    let Some(floats) = Floats::<T, F>::new() else { return call_plainly(job) };
    // The optimiser pairs `f64` better than rows do, but it loses sight of four `f32`.
    if const { size_of::<F>() == 8 } {
        return run_plainly(job);
    }
    let mut out = Blank::blank();
    job.run(Registers::<T, _, false>(Scalarised(F::NarrowToken::default()), floats), &mut out);
    out
}

/// Whether a job in the widest registers is a call. If the build allows them everywhere it need not
/// be, but a large result would then be spilled first, and stored later.
const fn is_call<T: Scalar, J: Job<T>>() -> bool {
    !Cpu::IS_CERTAIN || work::<T, J>() > 256
}

#[inline]
fn in_registers<T: Scalar, S: Simd, J: Job<T>, const IN_MEMORY: bool>(job: J) -> J::Output {
    let Some(floats) = Floats::new() else { return call_plainly(job) };
    if const { Cpu::IS_CERTAIN && is_call::<T, J>() }
        && let Some(cpu) = Cpu::detect()
    {
        return in_place(job, J::Output::blank, |job, out| {
            job.run(Registers::<T, S, IN_MEMORY>(S::from(cpu), floats), out)
        });
    }
    on_this_cpu(
        J::IS_OPERATOR,
        job,
        J::Output::blank,
        #[inline(always)]
        move |cpu, job, out| job.run(Registers::<T, S, IN_MEMORY>(S::from(cpu), floats), out),
        J::fall_back,
    )
}

#[inline]
fn in_kernels<T: Scalar, F: Vectorised, J: Job<T>>(job: J) -> J::Output {
    if Floats::<T, F>::new().is_none() {
        return call_plainly(job);
    }
    in_place(job, J::Output::blank, |job, out| job.run(Compiled::new(), out))
}

/// Runs a job of floats on the compiled kernels, and lets no address of its result be seen.
#[inline(never)]
pub fn on_kernels<T: Scalar, J: Job<T>>(job: J) -> J::Output {
    let mut out = Blank::blank();
    job.run(Compiled::new(), &mut out);
    out
}

/// The optimiser may keep this call.
#[inline]
fn call_plainly<T: Scalar, J: Job<T>>(job: J) -> J::Output {
    run_plainly(job)
}

#[cfg_attr(not(debug_assertions), inline(always))]
fn run_plainly<T: Scalar, J: Job<T>>(job: J) -> J::Output {
    let mut out = Blank::blank();
    job.run(Plain, &mut out);
    out
}
