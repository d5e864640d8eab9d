//! The choice of instructions, made once for a whole operation or run of steps.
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

pub use self::plain::Plain;
use self::registers::Registers;
use super::{Block, Dim, Len, View};
use crate::Scalar;
use crate::scalar::simd::{self, Cpu, HAS_SIMD, Packed, Simd, Task, Vectorised};

/// The loops of which every product and step is made. Each `out` is stored by rows.
pub trait Engine<T: Scalar>: Copy {
    const IS_PLAIN: bool = false;
    /// The entries in a register. Rows that are padded to a multiple move whole.
    const WIDTH: usize;

    /// Writes a·b. If that is known to be `SYMMETRIC`, about half of it is copied.
    fn multiply<M: Len, K: Len, N: Len, const A: bool, const SYMMETRIC: bool>(
        self,
        a: View<T, M, K, A>,
        b: View<T, K, N>,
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
pub trait Job<T: Scalar> {
    type Output: Blank;
    /// About how many multiplications it takes.
    const WORK: usize;
    /// The entries in its longest row.
    const ROW: usize;

    fn run<E: Engine<T>>(self, engine: E, out: &mut Self::Output);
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

impl<X: Default, E> Blank for Result<X, E> {
    #[inline]
    fn blank() -> Self {
        Ok(X::default())
    }
}

/// The most multiplications of floats that are quicker unrolled in the caller than behind a call.
const TINY: usize = 48;
/// The same for a whole job. Without SIMD a call has nothing to offer a 3×3 triple product.
const INLINED: usize = if HAS_SIMD { TINY } else { 108 };

/// The multiplications of floats in one of T, if it is a float, a complex one or lanes of them.
const fn weight<T>() -> usize {
    match size_of::<T>() / align_of::<T>() {
        2 => 4,
        floats => floats,
    }
}

/// Something to do with a scalar that may be P floats F.
trait ForFloats<T>: Sized {
    type Output;

    fn floats<F: Vectorised, const P: usize>(self) -> Self::Output;
    fn other(self) -> Self::Output;
}

/// Picks the one kind of floats that T could be. A `const` cannot compare types, but a size and an
/// alignment keep all the other kinds from being compiled.
#[inline]
fn by_layout<T, V: ForFloats<T>>(task: V) -> V::Output {
    let call: fn(V) -> V::Output = const {
        match (size_of::<T>(), align_of::<T>()) {
            _ if !HAS_SIMD => V::other,
            (4, 4) => V::floats::<f32, 1>,
            (8, 4) => V::floats::<f32, 2>,
            (32, 4) => V::floats::<f32, 8>,
            (64, 4) => V::floats::<f32, 16>,
            (8, 8) => V::floats::<f64, 1>,
            (16, 8) => V::floats::<f64, 2>,
            (32, 8) => V::floats::<f64, 4>,
            (64, 8) => V::floats::<f64, 8>,
            _ => V::other,
        }
    };
    call(task)
}

/// Runs `job` on the best engine for its size and for this CPU.
///
/// A debug build would gain nothing from registers and take twice as long to compile, so there
/// only the large products use them, which are compiled already.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn dispatch<T: Scalar, J: Job<T>>(job: J) -> J::Output {
    if const { cfg!(debug_assertions) || J::WORK * weight::<T>() <= INLINED } {
        plainly(job)
    } else {
        by_layout(Candidate(job))
    }
}

struct Candidate<J>(J);

impl<T: Scalar, J: Job<T>> ForFloats<T> for Candidate<J> {
    type Output = J::Output;

    #[inline]
    fn floats<F: Vectorised, const P: usize>(self) -> J::Output {
        match Packed::<T, F, P>::new() {
            Some(packed) => simd::run(OnFloats(self.0, packed)),
            None => self.other(),
        }
    }

    #[inline]
    fn other(self) -> J::Output {
        plainly(self.0)
    }
}

#[cfg_attr(not(debug_assertions), inline(always))]
fn plainly<T: Scalar, J: Job<T>>(job: J) -> J::Output {
    let mut out = Blank::blank();
    job.run(Plain, &mut out);
    out
}

struct OnFloats<J, T, F, const P: usize>(J, Packed<T, F, P>);

impl<T: Scalar, J: Job<T>, F: Vectorised, const P: usize> Task for OnFloats<J, T, F, P> {
    type Output = J::Output;

    #[inline(always)]
    fn blank() -> J::Output {
        Blank::blank()
    }

    #[inline(always)]
    fn with_cpu(self, cpu: Cpu, out: &mut J::Output) {
        if const { J::ROW * P <= F::NarrowToken::WIDTH } {
            self.0.run(Registers(F::NarrowToken::from(cpu), self.1), out);
        } else {
            self.0.run(Registers(F::WideToken::from(cpu), self.1), out);
        }
    }

    fn without_cpu(self, out: &mut J::Output) {
        self.0.run(Plain, out);
    }
}
