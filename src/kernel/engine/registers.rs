//! The engine for floats in small shapes, inlined for each shape and for the widest registers.

use core::hint::black_box;
use core::marker::PhantomData;
use core::slice;

use super::tiles::{self, Sizes, Tile, times};
use super::transpose::transpose;
use super::{Compiled, Engine, Plain, may_have_kernels};
use crate::Scalar;
use crate::kernel::{Len, View};
use crate::scalar::kind::floats_in;
use crate::scalar::simd::{Floats, Simd};

/// Holds a scalar T that is made of floats in the registers S. It is `IN_MEMORY` for a job whose
/// products go from memory to memory.
pub struct Registers<T, S: Simd, const IN_MEMORY: bool>(pub S, pub Floats<T, S::Float>);

impl<T, S: Simd, const IN_MEMORY: bool> Clone for Registers<T, S, IN_MEMORY> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<T, S: Simd, const IN_MEMORY: bool> Copy for Registers<T, S, IN_MEMORY> {}

/// The tile for an M×N result: as large as 16 registers allow, and sharing it out evenly.
struct Fitted<T, S, M, K, N, const IN_MEMORY: bool>(PhantomData<(T, S, M, K, N)>);

impl<T, S: Simd, M: Len, K: Len, N: Len, const IN_MEMORY: bool> Fitted<T, S, M, K, N, IN_MEMORY> {
    const WIDTH: usize = N::ROOM * floats_in::<T>();
    const ACROSS: usize = Self::WIDTH.div_ceil(S::WIDTH);
    /// Whether a compiled kernel pays for its call. With rows of one register it never does.
    const IS_LARGE: bool = may_have_kernels::<T>()
        && Self::ACROSS > 1
        && M::LEN >= 4
        && M::LEN * K::LEN * Self::ACROSS > 512;
}

impl<T, S: Simd, M: Len, K: Len, N: Len, const IN_MEMORY: bool> Tile
    for Fitted<T, S, M, K, N, IN_MEMORY>
{
    type Entry = T;
    // A complex row takes twice the registers.
    const REGISTERS: usize = evenly(Self::ACROSS, if Self::FLOATS == 2 { 3 } else { 4 });
    const ROWS: usize = evenly(
        M::LEN,
        if Self::FLOATS == 2 { [8, 4, 2, 2] } else { [8, 5, 3, 2] }[Self::REGISTERS - 1],
    );
    // Where part of a register would take several moves, a long row overlaps the one before.
    const LAST: Option<usize> = match Self::WIDTH % S::WIDTH {
        rest if rest == 0 || Self::REGISTERS < Self::ACROSS => None,
        rest if Self::ACROSS > 1 => Some(rest.next_power_of_two()),
        rest => Some(rest),
    };
    const OVERLAPS: bool = IN_MEMORY && Self::ACROSS == 1 && !Self::WIDTH.is_power_of_two();
    const IS_ROLLED: bool = K::LEN * Self::ACROSS > 14 && !S::IS_INLINED;
}

/// The rows of M that the tiles Z leave over.
struct Spare<Z, M>(PhantomData<(Z, M)>);

impl<Z: Tile, M: Len> Tile for Spare<Z, M> {
    type Entry = Z::Entry;
    const ROWS: usize = M::LEN % Z::ROWS;
    const REGISTERS: usize = Z::REGISTERS;
    const LAST: Option<usize> = Z::LAST;
    const OVERLAPS: bool = Z::OVERLAPS;
    const IS_ROLLED: bool = Z::IS_ROLLED;
}

/// The size of the fewest equal shares of at most `most` that cover `total`.
const fn evenly(total: usize, most: usize) -> usize {
    total.div_ceil(total.div_ceil(most))
}

/// Whole tiles, and then a lower one, which is quicker than an overlap. A symmetric result keeps
/// its rows together, since the later ones copy from the earlier.
#[inline(always)]
fn in_tiles<S: Simd, Z: Tile, M: Len, const A: bool, const SYMMETRIC: bool>(
    simd: S,
    sizes: Sizes,
    a: &[S::Float],
    b: (&[S::Float], usize),
    out: &mut [S::Float],
) {
    if const { SYMMETRIC || Spare::<Z, M>::ROWS == 0 } {
        return tiles::multiply::<S, Z, A>(simd, &sizes, a, b, out);
    }
    let (rows, down) = (M::LEN - Spare::<Z, M>::ROWS, if A { 1 } else { sizes.stride });
    tiles::multiply::<S, Z, A>(simd, &Sizes { rows, ..sizes }, a, b, out);
    let (a, out) = (&a[rows * down * Z::FLOATS..], &mut out[rows * sizes.columns * Z::FLOATS..]);
    tiles::multiply::<S, Spare<Z, M>, A>(simd, &Sizes { rows: M::LEN - rows, ..sizes }, a, b, out);
}

impl<T: Scalar, S: Simd, const IN_MEMORY: bool> Engine<T> for Registers<T, S, IN_MEMORY> {
    const IS_INLINED: bool = S::IS_INLINED;
    const WIDTH: usize = S::WIDTH.div_ceil(floats_in::<T>());

    #[inline(always)]
    fn multiply<M: Len, K: Len, N: Len, const A: bool, const SYMMETRIC: bool>(
        self,
        a: View<T, M, K, A>,
        b: View<T, K, impl Len>,
        out: &mut [T],
    ) {
        if const { Fitted::<T, S, M, K, N, IN_MEMORY>::IS_LARGE } {
            Compiled::new().multiply::<M, K, N, A, SYMMETRIC>(a, b, out);
        } else if const { N::ROOM * floats_in::<T>() == 1 } {
            Plain.multiply::<M, K, N, A, SYMMETRIC>(a, b, out);
        } else {
            let sizes = const { Sizes::of::<M, K, N>(A, SYMMETRIC) };
            let Self(simd, floats) = self;
            let (a, b) = (floats.of(a.data), (floats.of(b.data), b.pitch()));
            let out = floats.of_mut(out);
            in_tiles::<S, Fitted<T, S, M, K, N, IN_MEMORY>, M, A, SYMMETRIC>(
                simd, sizes, a, b, out,
            );
        }
    }

    #[inline(always)]
    fn transpose<R: Len, C: Len>(self, a: View<T, R, C>, out: &mut [T]) {
        if const { S::IS_INLINED || floats_in::<T>() > 1 || R::LEN == 1 || C::LEN == 1 } {
            return Plain.transpose(a, out);
        }
        transpose(self.0, View::<_, R, C>::new(self.1.of(a.data)), self.1.of_mut(out));
    }

    #[inline(always)]
    fn combine<N: Len>(self, (a, x): (Option<&T>, &mut [T]), (b, y): (Option<&T>, &[T])) {
        let (x, y, floats) = (self.1.of_mut(x), self.1.of(y), N::LEN * floats_in::<T>());
        let (whole, rest) = (floats / S::WIDTH, floats % S::WIDTH);
        for start in 0..whole {
            let start = start * S::WIDTH;
            let terms = [self.0.read(&x[start..]), self.0.read(&y[start..])];
            S::write(self.sum([a, b], terms, start), &mut x[start..]);
        }
        if const { !(N::LEN * floats_in::<T>()).is_multiple_of(S::WIDTH) } {
            let start = whole * S::WIDTH;
            let terms = [self.0.load(&x[start..], rest), self.0.load(&y[start..], rest)];
            S::store(self.sum([a, b], terms, start), &mut x[start..], rest);
        }
    }

    #[inline]
    fn forget<X>(self, x: &mut X) {
        if const { floats_in::<T>() == 1 && !S::IS_INLINED } {
            black_box(x);
        }
    }
}

impl<T: Scalar, S: Simd, const IN_MEMORY: bool> Registers<T, S, IN_MEMORY> {
    /// ax + by, for registers that start `start` floats into their blocks.
    #[inline(always)]
    fn sum(self, [a, b]: [Option<&T>; 2], [x, y]: [S::Register; 2], start: usize) -> S::Register {
        self.0.add(self.scaled(a, x, start), self.scaled(b, y, start))
    }

    #[inline(always)]
    fn scaled(self, factor: Option<&T>, x: S::Register, start: usize) -> S::Register {
        let Some(factor) = factor else { return x };
        times::<T, S>(self.0, self.1.of(slice::from_ref(factor)), x, start)
    }
}
