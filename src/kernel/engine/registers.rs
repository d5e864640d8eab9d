//! The engine for floats, compiled for each shape and for the best instructions of the target.

use core::hint::black_box;
use core::marker::PhantomData;
use core::slice;

use super::tiles::{Product, Tile, times};
use super::transpose::transpose;
use super::{Engine, Plain, compiled};
use crate::Scalar;
use crate::kernel::{Len, View};
use crate::scalar::simd::{Packed, Simd};

/// Holds a scalar T, which is P floats, in the registers S.
pub struct Registers<T, S: Simd, const P: usize>(pub S, pub Packed<T, S::Float, P>);

impl<T, S: Simd, const P: usize> Clone for Registers<T, S, P> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<T, S: Simd, const P: usize> Copy for Registers<T, S, P> {}

/// The tile for an M×N result: as large as 16 registers allow, and sharing it out evenly.
struct Fitted<S, M, K, N, const P: usize>(PhantomData<(S, M, K, N)>);

impl<S: Simd, M: Len, K: Len, N: Len, const P: usize> Tile for Fitted<S, M, K, N, P> {
    const REGISTERS: usize = evenly((N::ROOM * P).div_ceil(S::WIDTH), if P == 2 { 3 } else { 4 });
    // A complex row takes twice the registers.
    const ROWS: usize =
        evenly(M::LEN, if P == 2 { [8, 4, 2, 2] } else { [8, 5, 3, 2] }[Self::REGISTERS - 1]);
    const SPANS_ROW: bool = Self::REGISTERS * S::WIDTH >= N::ROOM * P;
    const IS_ROLLED: bool = K::LEN * (N::ROOM * P).div_ceil(S::WIDTH) > 14;
}

/// The size of the fewest equal shares of at most `most` that cover `total`.
const fn evenly(total: usize, most: usize) -> usize {
    total.div_ceil(total.div_ceil(most))
}

impl<T: Scalar, S: Simd, const P: usize> Engine<T> for Registers<T, S, P> {
    const WIDTH: usize = S::WIDTH.div_ceil(P);

    #[inline(always)]
    fn multiply<M: Len, K: Len, N: Len, const A: bool, const SYMMETRIC: bool>(
        self,
        a: View<T, M, K, A>,
        b: View<T, K, N>,
        out: &mut [T],
    ) {
        if const { compiled::is_large::<T, M, K, N>() } {
            compiled::multiply(a, b, out, SYMMETRIC);
        } else if const { N::ROOM * P == 1 } {
            Plain.multiply::<M, K, N, A, SYMMETRIC>(a, b, out);
        } else {
            Product::new(self.1, (a, b), out, SYMMETRIC)
                .cover::<S, Fitted<S, M, K, N, P>, A>(self.0);
        }
    }

    #[inline(always)]
    fn transpose<R: Len, C: Len>(self, a: View<T, R, C>, out: &mut [T]) {
        if const { P > 1 || R::LEN == 1 || C::LEN == 1 } {
            return Plain.transpose(a, out);
        }
        let a = View::<_, R, C>::new(self.1.entries(a.data).as_flattened());
        transpose(self.0, a, self.1.entries_mut(out).as_flattened_mut());
    }

    #[inline(always)]
    fn combine<N: Len>(self, (a, x): (Option<&T>, &mut [T]), (b, y): (Option<&T>, &[T])) {
        let x = self.1.entries_mut(x).as_flattened_mut();
        let y = self.1.entries(y).as_flattened();
        let (whole, rest) = (N::LEN * P / S::WIDTH, N::LEN * P % S::WIDTH);
        for start in 0..whole {
            let (start, count) = (start * S::WIDTH, S::WIDTH);
            let sum = self.0.add(self.scaled(a, x, start, count), self.scaled(b, y, start, count));
            S::write(sum, &mut x[start..]);
        }
        if const { !(N::LEN * P).is_multiple_of(S::WIDTH) } {
            let start = whole * S::WIDTH;
            let sum = self.0.add(self.scaled(a, x, start, rest), self.scaled(b, y, start, rest));
            S::store(sum, &mut x[start..], rest);
        }
    }

    #[inline]
    fn forget<X>(self, x: &mut X) {
        if const { P == 1 } {
            black_box(x);
        }
    }
}

impl<T: Scalar, S: Simd, const P: usize> Registers<T, S, P> {
    /// `count` floats from `start` on, times the factor if there is one.
    #[inline(always)]
    fn scaled(self, factor: Option<&T>, x: &[S::Float], start: usize, count: usize) -> S::Register {
        let x = self.0.load(&x[start..], count);
        match factor {
            Some(factor) => times(self.0, &self.1.entries(slice::from_ref(factor))[0], x, start),
            None => x,
        }
    }
}
