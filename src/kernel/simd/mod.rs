//! Explicit SIMD for `f32` and `f64`, and the choice of register for each kind of shape.
//!
//! Each lane does the operations of the plain loop in the same order, so the bits are the same.
//! A function here that returns false has done nothing, and leaves its job to the plain loop.
//! Kernels are chosen by the size of the scalar in a `const`, so that few are compiled in vain.

mod packings;
mod register;
mod sums;
mod tiling;
mod transpose;

use core::any::TypeId;
use core::hint::black_box;

use wide::{f32x4, f32x8, f32x16, f64x2, f64x4, f64x8};

use self::packings::{Along, Product, Stacked, Twin};
use self::register::Register;
use super::block::downcast;
use super::{Len, View};

/// The bytes in the widest register.
const WIDEST: usize = if cfg!(target_feature = "avx512f") {
    64
} else if cfg!(target_feature = "avx") {
    32
} else {
    16
};

/// Whether T is `f32` or `f64`.
#[inline(always)]
pub fn handles<T: 'static>() -> bool {
    TypeId::of::<T>() == TypeId::of::<f32>() || TypeId::of::<T>() == TypeId::of::<f64>()
}

const fn min(a: usize, b: usize) -> usize {
    if a < b { a } else { b }
}

type Multiply<T> = fn(&[T], &[T], &mut [T]);

/// Writes a·b.
#[inline(always)]
pub fn multiply<T: 'static, M: Len, K: Len, N: Len, const A: bool>(
    a: View<T, M, K, A>,
    b: View<T, K, N>,
    out: &mut [T],
) -> bool {
    let kernel: Multiply<T> = if const { N::LEN == 1 || K::LEN == 1 } || !handles::<T>() {
        return false;
    } else if const { size_of::<T>() == 4 } {
        let kernel: Multiply<f32> = const {
            match lanes::<M, K, N, A>(4) {
                16.. => multiply_in::<f32x16, 16, M, K, N, A>,
                8.. => multiply_in::<f32x8, 8, M, K, N, A>,
                _ => multiply_in::<f32x4, 4, M, K, N, A>,
            }
        };
        downcast(kernel)
    } else if const { size_of::<T>() == 8 } {
        let kernel: Multiply<f64> = const {
            match lanes::<M, K, N, A>(8) {
                8.. => multiply_in::<f64x8, 8, M, K, N, A>,
                4.. => multiply_in::<f64x4, 4, M, K, N, A>,
                _ => multiply_in::<f64x2, 2, M, K, N, A>,
            }
        };
        downcast(kernel)
    } else {
        return false;
    };
    kernel(a.data, b.data, out);
    true
}

/// The lanes that hold a row of the result, or two rows if they stack, for floats of this size.
const fn lanes<M: Len, K: Len, N: Len, const A: bool>(bytes: usize) -> usize {
    let rows = if stacks::<M, K, N, A>(bytes) { 2 } else { 1 };
    // Three registers of 32 bytes are less work than two of 64 that are a quarter empty.
    let widest = if (N::LEN * bytes).div_ceil(32) == 3 { min(32, WIDEST) } else { WIDEST };
    min((rows * N::LEN).next_power_of_two(), widest / bytes)
}

/// Whether two rows can share a register with no shuffle that crosses 16 bytes, which is slow.
const fn stacks<M: Len, K: Len, N: Len, const A: bool>(bytes: usize) -> bool {
    let (stored_row, widest_row) = if A { (M::LEN, 8) } else { (K::LEN, min(16, WIDEST / 2)) };
    matches!(N::LEN, 2 | 4)
        && N::LEN == stored_row
        && N::LEN * bytes <= widest_row
        && M::LEN.is_multiple_of(2)
}

#[inline(always)]
fn multiply_in<V: Register<W>, const W: usize, M: Len, K: Len, N: Len, const A: bool>(
    a: &[V::Float],
    b: &[V::Float],
    out: &mut [V::Float],
) {
    let product = Product::<_, M, K, N, A>::new(a, b, out);
    if const { stacks::<M, K, N, A>(size_of::<V::Float>()) } {
        sums::multiply(Stacked::<V, W, M, K, N, A>(product));
    } else {
        sums::multiply(Along::<V, W, M, K, N, A>(product));
    }
}

/// Whether two products with N columns are quicker side by side than one after the other: where
/// two lanes would be left with an odd column, and for 3-vectors in eight lanes.
pub const fn prefers_twins<T, N: Len>() -> bool {
    matches!((size_of::<T>(), WIDEST, N::LEN), (8, 16, 3 | 5 | 7) | (4, 32.., 3))
}

/// The same reference, for a second pass over `entries` of its floats. Where a load broadcasts for
/// free, this stops the optimiser from keeping the first pass's broadcasts on the stack.
#[inline(always)]
pub fn afresh<T: 'static, X>(value: &X, entries: usize) -> &X {
    if WIDEST > 16 && entries > 16 && handles::<T>() { black_box(value) } else { value }
}

type MultiplyTwins<T> = fn([&[T]; 2], [&[T]; 2], [&mut [T]; 2]);

/// Writes a·b for two products side by side. The rows of `a`, as it is stored, must have N entries.
#[inline(always)]
pub fn multiply_twins<T: 'static, M: Len, K: Len, N: Len, const A: bool>(
    [a0, a1]: [View<T, M, K, A>; 2],
    [b0, b1]: [View<T, K, N>; 2],
    out: [&mut [T]; 2],
) -> bool {
    let kernel: MultiplyTwins<T> = if const { !prefers_twins::<T, N>() } || !handles::<T>() {
        return false;
    } else if const { size_of::<T>() == 4 } {
        downcast(twins_in::<f32x8, 8, M, K, N, A> as MultiplyTwins<f32>)
    } else {
        downcast(twins_in::<f64x2, 2, M, K, N, A> as MultiplyTwins<f64>)
    };
    kernel([a0.data, a1.data], [b0.data, b1.data], out);
    true
}

#[inline(always)]
fn twins_in<V: Register<W>, const W: usize, M: Len, K: Len, N: Len, const A: bool>(
    [a0, a1]: [&[V::Float]; 2],
    [b0, b1]: [&[V::Float]; 2],
    [out0, out1]: [&mut [V::Float]; 2],
) {
    let products = [Product::new(a0, b0, out0), Product::new(a1, b1, out1)];
    sums::multiply(Twin::<V, W, M, K, N, A>(products));
}

type Transpose<T> = fn(&[T], &mut [T]);

/// Writes aᵀ.
#[inline(always)]
pub fn transpose<T: 'static, R: Len, C: Len>(a: View<T, R, C>, out: &mut [T]) -> bool {
    use self::transpose::transpose;
    let kernel: Transpose<T> = if const { min(R::LEN, C::LEN) == 1 } || !handles::<T>() {
        return false;
    } else if const { size_of::<T>() == 4 && WIDEST > 16 && min(R::LEN, C::LEN) > 4 } {
        downcast(transpose::<f32x8, 8, R, C> as Transpose<f32>)
    } else if const { size_of::<T>() == 4 } {
        downcast(transpose::<f32x4, 4, R, C> as Transpose<f32>)
    } else if const { size_of::<T>() == 8 } {
        // Wider tiles of `f64` would cost more in shuffles across 16 bytes than they save.
        downcast(transpose::<f64x2, 2, R, C> as Transpose<f64>)
    } else {
        return false;
    };
    kernel(a.data, out);
    true
}
