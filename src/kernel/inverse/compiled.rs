//! Has [`eliminate_floats`] compiled once, here, for every size.

use num_complex::Complex;

use super::eliminate_floats;
use super::workspace::Workspace;
use crate::scalar::kind::{cast, may_be};
use crate::{Domain, Error};

type Kernel<T> = fn(usize, &[T], &mut [T], Option<Workspace<T>>) -> Result<(), Error>;

// Statics, because a user's crate would compile a `const` again.
static SINGLE: Kernel<f32> = eliminate_floats;
static DOUBLE: Kernel<f64> = eliminate_floats;
static COMPLEX_SINGLE: Kernel<Complex<f32>> = eliminate_floats;
static COMPLEX_DOUBLE: Kernel<Complex<f64>> = eliminate_floats;

#[inline]
pub fn kernel_for<T: Domain>() -> Kernel<T> {
    let kernel = if const { may_be::<T, f32>() } {
        cast(&SINGLE)
    } else if const { may_be::<T, f64>() } {
        cast(&DOUBLE)
    } else if const { may_be::<T, Complex<f32>>() } {
        cast(&COMPLEX_SINGLE)
    } else {
        cast(&COMPLEX_DOUBLE)
    };
    *kernel.expect("T is a real or complex float")
}
