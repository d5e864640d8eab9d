//! Explicit SIMD for `f32` and `f64`, and the choice of register for each kind of shape.
//!
//! Each lane does the operations of the plain loop in the same order, so the bits are the same.
//! Each function here returns false, having done nothing, if the plain loop is to be used.

mod packings;
mod register;
mod sums;
mod tiling;
mod transpose;

use core::any::Any;

use wide::{f32x4, f32x8, f32x16, f64x2, f64x4, f64x8};

use self::packings::{Along, Product, Stacked, Twin};
use self::register::Register;
use super::{Len, View};

/// The bytes in the widest register.
const WIDEST: usize = if cfg!(target_feature = "avx512f") {
    64
} else if cfg!(target_feature = "avx") {
    32
} else {
    16
};

/// A kernel written for one float, if that float is the scalar in `Kernel`. The optimiser settles
/// this and inlines the call. Callers test the scalar's size first, to compile no kernel in vain.
#[inline(always)]
fn downcast<Kernel: Copy + 'static>(kernel: impl Any) -> Option<Kernel> {
    (&kernel as &dyn Any).downcast_ref().copied()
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
    let kernel: Option<Multiply<T>> = if const { N::LEN == 1 || K::LEN == 1 } {
        None
    } else if const { size_of::<T>() == 4 } {
        downcast::<Multiply<T>>(
            const {
                (match lanes::<M, K, N, A>(4) {
                    16.. => multiply_in::<f32x16, 16, M, K, N, A>,
                    8.. => multiply_in::<f32x8, 8, M, K, N, A>,
                    _ => multiply_in::<f32x4, 4, M, K, N, A>,
                }) as Multiply<f32>
            },
        )
    } else if const { size_of::<T>() == 8 } {
        downcast(
            const {
                (match lanes::<M, K, N, A>(8) {
                    8.. => multiply_in::<f64x8, 8, M, K, N, A>,
                    4.. => multiply_in::<f64x4, 4, M, K, N, A>,
                    _ => multiply_in::<f64x2, 2, M, K, N, A>,
                }) as Multiply<f64>
            },
        )
    } else {
        None
    };
    let Some(kernel) = kernel else { return false };
    kernel(a.data, b.data, out);
    true
}

/// The lanes that hold a row of the result, or two rows if they stack, for floats of this size.
const fn lanes<M: Len, K: Len, N: Len, const A: bool>(bytes: usize) -> usize {
    let rows = if stacks::<M, K, N, A>(bytes) { 2 } else { 1 };
    min((rows * N::LEN).next_power_of_two(), WIDEST / bytes)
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

type MultiplyTwins<T> = fn([&[T]; 2], [&[T]; 2], [&mut [T]; 2]);

/// Writes a·b for two products side by side.
#[inline(always)]
pub fn multiply_twins<T: 'static, M: Len, K: Len, N: Len, const A: bool>(
    [a0, a1]: [View<T, M, K, A>; 2],
    [b0, b1]: [View<T, K, N>; 2],
    out: [&mut [T]; 2],
) -> bool {
    #[inline(always)]
    fn twins<M: Len, K: Len, N: Len, const A: bool>(
        [a0, a1]: [&[f64]; 2],
        [b0, b1]: [&[f64]; 2],
        [out0, out1]: [&mut [f64]; 2],
    ) {
        sums::multiply(Twin::<M, K, N, A>([
            Product::new(a0, b0, out0),
            Product::new(a1, b1, out1),
        ]));
    }
    let kernel: Option<MultiplyTwins<T>> = downcast(twins::<M, K, N, A> as MultiplyTwins<f64>);
    let Some(kernel) = kernel else { return false };
    kernel([a0.data, a1.data], [b0.data, b1.data], out);
    true
}

type Transpose<T> = fn(&[T], &mut [T]);

/// Writes aᵀ.
#[inline(always)]
pub fn transpose<T: 'static, R: Len, C: Len>(a: View<T, R, C>, out: &mut [T]) -> bool {
    use self::transpose::transpose;
    let kernel: Option<Transpose<T>> = if const { min(R::LEN, C::LEN) == 1 } {
        None
    } else if const { size_of::<T>() == 4 } {
        downcast(
            const {
                let is_wide = WIDEST > 16 && min(R::LEN, C::LEN) > 4;
                (if is_wide { transpose::<f32x8, 8, R, C> } else { transpose::<f32x4, 4, R, C> })
                    as Transpose<f32>
            },
        )
    } else if const { size_of::<T>() == 8 } {
        // Wider tiles of `f64` would cost more in shuffles across 16 bytes than they save.
        downcast(transpose::<f64x2, 2, R, C> as Transpose<f64>)
    } else {
        None
    };
    let Some(kernel) = kernel else { return false };
    kernel(a.data, out);
    true
}
