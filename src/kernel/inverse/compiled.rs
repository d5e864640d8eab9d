//! The eliminations of real and complex floats, which are compiled once, here, for every size.

use num_complex::Complex;

use super::CLOSED_FORM_LIMIT;
use super::eliminated::{all_blocks, careful_duals, scaled_dual, unscaled_dual};
use super::order::{Order, UpTo, Workspace};
use crate::kernel::{Block, Dim, Fixed};
use crate::scalar::kind::{cast, may_be};
use crate::scalar::simd::{HAS_SIMD, on_this_cpu};
use crate::{Domain, Error};

/// The most rows for which a kernel brings its own workspace.
const SMALL: usize = 16;

type Square<T, const N: usize> = Block<T, Fixed<N>, Fixed<N>>;
type Duals<T> = fn(usize, &[T], &mut [T], Option<Workspace<T>>) -> Result<(), Error>;

// Statics, because a user's crate would compile a `const` again.
static SINGLE: Duals<f32> = kernel;
static DOUBLE: Duals<f64> = kernel;
static COMPLEX_SINGLE: Duals<Complex<f32>> = kernel;
static COMPLEX_DOUBLE: Duals<Complex<f64>> = kernel;

#[inline]
pub fn kernel_for<T: Domain>() -> Duals<T> {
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

/// What is left to try once any closed form has failed.
#[inline]
pub fn duals<T: Domain, D: Dim>(stack: &[T], out: &mut [T]) -> Result<(), Error> {
    if const { D::LEN <= SMALL } {
        kernel_for()(D::LEN, stack, out, None)
    } else {
        Workspace::around(&mut Block::<T, D, D>::zero(), |work| {
            kernel_for()(D::LEN, stack, out, Some(work))
        })
    }
}

fn kernel<T: Domain>(
    n: usize,
    stack: &[T],
    out: &mut [T],
    work: Option<Workspace<T>>,
) -> Result<(), Error> {
    if const { !HAS_SIMD && !cfg!(feature = "symbolic") } {
        unreachable!("firmware compiles the inverse for each size");
    }
    if const { may_be::<T, T::Magnitude>() } {
        let padded = if n <= 8 { padded_duals::<T, 8> } else { padded_duals::<T, SMALL> };
        if CLOSED_FORM_LIMIT < n && n <= SMALL && padded(n, stack, out) {
            return Ok(());
        }
    }
    match work {
        Some(mut work) => unpadded_duals(n, stack, out, &mut work),
        None => Workspace::around(&mut Square::<T, SMALL>::zero(), |mut work| {
            unpadded_duals(n, stack, out, &mut work)
        }),
    }
}

/// Only a shortcut: where it fails, or lacks the registers, the next function starts again.
#[inline(never)]
fn padded_duals<T: Domain, const PADDED: usize>(n: usize, stack: &[T], out: &mut [T]) -> bool {
    on_this_cpu(
        out,
        || false,
        #[inline(always)]
        |_, out, is_done| {
            *is_done = Workspace::around(
                &mut Square::<T, PADDED>::zero(),
                #[inline(always)]
                |mut work| unscaled_duals(UpTo::<PADDED>(n), stack, out, &mut work),
            );
        },
        |_, _| (),
    )
}

#[inline(never)]
fn unpadded_duals<T: Domain>(
    n: usize,
    stack: &[T],
    out: &mut [T],
    work: &mut Workspace<T>,
) -> Result<(), Error> {
    if n > CLOSED_FORM_LIMIT && unscaled_duals(n, stack, out, work) {
        return Ok(());
    }
    careful_duals(n, stack, out, |a, out| scaled_dual(n, work.load(n, a), out))
}

#[inline(always)]
fn unscaled_duals<T: Domain>(
    n: impl Order,
    stack: &[T],
    out: &mut [T],
    work: &mut Workspace<T>,
) -> bool {
    all_blocks(
        n,
        stack,
        out,
        #[inline(always)]
        |a, out| unscaled_dual(n, work.load(n, a), out),
    )
}
