//! The reference, for any scalar: each entry is summed from the left, and nothing is fused.

use core::mem::needs_drop;

use super::tiles::Sizes;
use super::{Engine, TINY};
use crate::Scalar;
use crate::kernel::exact::{self, Operand};
use crate::kernel::{Len, View};

/// Uses the scalar's own operators, except that fractions and residues are multiplied as integers.
#[derive(Clone, Copy, Debug)]
pub struct Plain;

/// Whether M×K by K×N is few enough operations, on a scalar small enough, to write out.
const fn is_tiny<T, M: Len, K: Len, N: Len>() -> bool {
    M::LEN * K::LEN * N::LEN <= TINY && size_of::<T>() <= 8
}

impl<T: Scalar> Engine<T> for Plain {
    const IS_PLAIN: bool = true;

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn multiply<M: Len, K: Len, N: Len, const A: bool, const SYMMETRIC: bool>(
        self,
        a: View<T, M, K, A>,
        b: View<T, K, impl Len>,
        out: &mut [T],
    ) {
        // For exact and heap-allocated numbers, a loop for each shape would only be slow to compile.
        let sizes = const { &Sizes::of::<M, K, N>(A, SYMMETRIC) };
        if const { needs_drop::<T>() } {
            return untiled(sizes, a.data, b.data, out);
        }
        // With no sum there is no reduction to save.
        if const { exact::may_multiply::<T>() && K::LEN > 1 }
            && exact::suits::<T>(M::LEN * K::LEN * N::LEN)
        {
            if !exact::multiply(Operand::new(a), Operand::new(b), &mut out[..M::LEN * N::LEN]) {
                untiled(sizes, a.data, b.data, out);
            }
            return;
        }
        each!(i in 0..M::LEN, is_tiny::<T, M, K, N>() => row::<T, M, K, N, A, SYMMETRIC>(a, b, i, out));
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn transpose<R: Len, C: Len>(self, a: View<T, R, C>, out: &mut [T]) {
        each!(i in 0..C::LEN, is_tiny::<T, R, C, C>() => {
            each!(j in 0..R::LEN, is_tiny::<T, R, C, C>() => {
                out[i * R::ROOM + j] = a.at(j, i).clone();
            })
        });
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn combine<N: Len>(self, (a, x): (Option<&T>, &mut [T]), (b, y): (Option<&T>, &[T])) {
        each_entry!(i in N::LEN, T => x[i] = scaled(a, &x[i]) + scaled(b, &y[i]));
    }
}

#[cfg_attr(not(debug_assertions), inline(always))]
pub(super) fn scaled<T: Scalar>(factor: Option<&T>, x: &T) -> T {
    match factor {
        Some(factor) => factor.clone() * x.clone(),
        None => x.clone(),
    }
}

#[cfg_attr(not(debug_assertions), inline(always))]
fn row<T: Scalar, M: Len, K: Len, N: Len, const A: bool, const SYMMETRIC: bool>(
    a: View<T, M, K, A>,
    b: View<T, K, impl Len>,
    i: usize,
    out: &mut [T],
) {
    each!(j in 0..N::LEN, is_tiny::<T, M, K, N>() => {
        let is_known = SYMMETRIC && j < i;
        out[i * N::ROOM + j] = if is_known { out[j * N::ROOM + i].clone() } else { entry(a, b, i, j) };
    });
}

#[cfg_attr(not(debug_assertions), inline(always))]
fn entry<T: Scalar, M: Len, K: Len, const A: bool>(
    a: View<T, M, K, A>,
    b: View<T, K, impl Len>,
    i: usize,
    j: usize,
) -> T {
    let mut sum = a.at(i, 0).clone() * b.at(0, j).clone();
    each!(k in 1..K::LEN, true => sum = sum + a.at(i, k).clone() * b.at(k, j).clone());
    sum
}

/// The product with its sizes at run time, which also serves rows shorter than any register.
#[inline(never)]
pub(super) fn untiled<T: Scalar>(sizes: &Sizes, a: &[T], b: &[T], out: &mut [T]) {
    let &Sizes { rows, terms, columns, stride, is_transposed, is_symmetric } = sizes;
    let [down, along] = if is_transposed { [1, stride] } else { [stride, 1] };
    for i in 0..rows {
        for j in 0..columns {
            let term = |k: usize| a[i * down + k * along].clone() * b[k * columns + j].clone();
            out[i * columns + j] = if is_symmetric && j < i {
                out[j * columns + i].clone()
            } else {
                (1..terms).fold(term(0), |sum, k| sum + term(k))
            };
        }
    }
}
