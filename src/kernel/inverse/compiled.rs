//! The eliminations of real and complex floats, which are compiled once, here, for every size.

use core::marker::PhantomData;

use num_complex::Complex;

use super::CLOSED_FORM_LIMIT;
use super::eliminated::{careful_duals, scaled_dual};
use super::order::{Known, Order, Within, Workspace};
use super::partial::unscaled_duals;
use crate::kernel::{Aligned, Block, Dim, Engine, Fixed, Job, Plain, dispatch};
use crate::scalar::kind::{cast, may_be};
use crate::scalar::simd::HAS_SIMD;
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
    // Complex floats go without these kernels, which keeps this crate quicker to build.
    let padded =
        if const { may_be::<T, T::Magnitude>() } { padded_duals(n, stack, out) } else { None };
    if padded == Some(true) {
        return Ok(());
    }
    let tries_quickly = padded.is_none() && n > CLOSED_FORM_LIMIT;
    match work {
        Some(mut work) => unpadded_duals(n, tries_quickly, stack, out, &mut work),
        None => Workspace::around(&mut Square::<T, SMALL>::zero(), |mut work| {
            unpadded_duals(n, tries_quickly, stack, out, &mut work)
        }),
    }
}

/// Whether the quick method succeeded on rows that are padded to whole registers, if this size has
/// such a kernel.
fn padded_duals<T: Domain>(n: usize, stack: &[T], out: &mut [T]) -> Option<bool> {
    fn short<const N: usize>() -> Within<impl Order, 8> {
        Within(Known::<Fixed<N>>(PhantomData))
    }
    Some(match n {
        5 => dispatch(Padded { n: short::<5>(), stack, out }),
        6 => dispatch(Padded { n: short::<6>(), stack, out }),
        7 => dispatch(Padded { n: short::<7>(), stack, out }),
        8 => dispatch(Padded { n: short::<8>(), stack, out }),
        9..=SMALL => dispatch(Padded { n: Within::<_, SMALL>(n), stack, out }),
        _ => return None,
    })
}

struct Padded<'a, T, O, const W: usize> {
    n: Within<O, W>,
    stack: &'a [T],
    out: &'a mut [T],
}

impl<T: Domain, O: Order, const W: usize> Job<T> for Padded<'_, T, O, W> {
    type Output = bool;

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn run<E: Engine<T>>(self, engine: E, has_succeeded: &mut bool) {
        let Self { n, stack, out } = self;
        *has_succeeded = Workspace::around(
            &mut Aligned(Square::<T, W>::zero()).0,
            #[inline(always)]
            |mut work| unscaled_duals(engine, n, stack, out, &mut work),
        );
    }
}

#[inline(never)]
fn unpadded_duals<T: Domain>(
    n: usize,
    tries_quickly: bool,
    stack: &[T],
    out: &mut [T],
    work: &mut Workspace<T>,
) -> Result<(), Error> {
    if tries_quickly && unscaled_duals(Plain, n, stack, out, work) {
        return Ok(());
    }
    careful_duals(n, stack, out, |a, out| scaled_dual(n, work.load(n, a), out))
}
