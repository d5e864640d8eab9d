//! Inverses, determinants and exterior products of square blocks.
//!
//! This file says what an inverse tries, and when. Each method has a file of its own.
//!
//! | Scalar | First | Then | Last |
//! | --- | --- | --- | --- |
//! | Floats, up to 4×4 | `closed_form` | | `careful` |
//! | Larger floats | | `partial` | `careful` |
//! | Integers, fractions, residues | `exact` | `closed_form`, up to 4×4 | `careful` |
//! | Complex over complex | `exact`, in each field of `bicomplex` | | `careful` |
//!
//! A method that cannot vouch for its result gives way to the next, and only `exact` and `careful`
//! report an error. Functions take a stack of blocks, so that one call serves both halves of a
//! matrix, and they write the inverse transposes in reverse order, which are the halves of U⁻¹.

mod bicomplex;
mod careful;
mod closed_form;
mod compiled;
mod determinant;
mod elimination;
mod in_lanes;
#[cfg(feature = "symbolic")]
mod inverter;
mod partial;
mod scaling;
mod size;
mod workspace;

use num_traits::{Float, One};

use self::bicomplex::in_each_field;
pub use self::closed_form::is_safe_divisor;
use self::compiled::kernel_for;
pub use self::determinant::{Scaled, determinant, diagonal_determinant, exterior};
#[cfg(feature = "symbolic")]
pub use self::inverter::Inverter;
#[cfg(feature = "symbolic")]
pub use self::scaling::larger;
pub use self::scaling::largest;
use self::size::size;
use self::workspace::Workspace;
use super::cofactors::CLOSED_FORM_LIMIT;
use super::{Block, Dim, Fixed, Plain, Times, exact};
use crate::scalar::kind::{is_real_or_complex, is_rounded, splits};
use crate::scalar::simd::HAS_SIMD;
use crate::{Components, Domain, Error};

/// The most rows for which [`eliminate_floats`] can bring its own workspace.
const SMALL: usize = 16;

/// Inverts H blocks. `finish` makes the caller's type of them, here, which saves the closed form a
/// copy.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn inverse_transposes<T: Domain, H: Dim, D: Dim, M>(
    stack: &[T],
    finish: impl FnOnce(Block<T, Times<H, D>, D>) -> M,
) -> Result<M, Error> {
    const { assert!(H::LEN <= 2) };
    let stack = &stack[..H::LEN * D::LEN * D::LEN];
    if const { D::LEN <= CLOSED_FORM_LIMIT && !exact::eliminates::<T>() && !splits::<T>() } {
        // A block of its own, so that it can stay in registers.
        let mut out = Block::zero();
        if const { HAS_SIMD && is_real_or_complex::<T>() } {
            closed_form::invert_or::<T, H, D, _>(
                stack,
                out.flat_mut(),
                #[inline(always)]
                |out| eliminate_small::<T, Times<H, D>, D>(stack, out),
            )?;
            return Ok(finish(out));
        }
        if closed_form::invert::<T, H, D>(stack, out.flat_mut()) {
            return Ok(finish(out));
        }
    }
    let mut block = Block::zero();
    let out = block.flat_mut();
    if const { HAS_SIMD && is_real_or_complex::<T>() && D::LEN <= SMALL } {
        kernel_for()(D::LEN, stack, out, None)?;
    } else if const { HAS_SIMD && is_real_or_complex::<T>() } {
        let eliminate = |work: Workspace<T>| kernel_for()(D::LEN, stack, out, Some(work));
        Workspace::around(&mut Block::<T, D, D>::zero(), eliminate)?;
    } else if const { splits::<T>() } {
        careful::invert(size::<D>(), stack, out, invert_bicomplex::<T, D>)?;
    } else if const { exact::eliminates::<T>() } {
        exact::invert::<T, D>(stack, out, invert_stepwise::<T, D>)?;
    } else {
        eliminate::<T, D>(stack, out)?;
    }
    Ok(finish(block))
}

/// The inverse of one block.
#[inline]
pub fn inverse<T: Domain, D: Dim>(a: &Block<T, D, D>) -> Result<Block<T, D, D>, Error> {
    inverse_transposes::<T, Fixed<1>, D, _>(a.flat(), |turned| Block::from_view(turned.view().t()))
}

/// [`eliminate_floats`] on copies, so that small matrices need no address, and can stay in registers.
#[cfg_attr(not(debug_assertions), inline(always))]
fn eliminate_small<T: Domain, R: Dim, D: Dim>(stack: &[T], out: &mut [T]) -> Result<(), Error> {
    #[cold]
    #[inline(never)]
    fn call<T: Domain, R: Dim, D: Dim>(stack: Block<T, R, D>) -> Result<Block<T, R, D>, Error> {
        let mut out = Block::zero();
        kernel_for()(D::LEN, stack.flat(), out.flat_mut(), None).map(|()| out)
    }
    // An error that might have fields would cut up the registers of the caller's `Result`.
    let block = match call::<T, R, D>(Block::from_slice(stack)) {
        Ok(block) => block,
        Err(Error::Singular) => return Err(Error::Singular),
        Err(Error::NonFinite) => return Err(Error::NonFinite),
        Err(_) => return Err(Error::Overflow),
    };
    each_entry!(i in R::LEN * D::LEN, T => out[i] = block.flat()[i].clone());
    Ok(())
}

/// The two eliminations for real and complex floats on a desktop, where n comes at run time.
fn eliminate_floats<T: Domain>(
    n: usize,
    stack: &[T],
    out: &mut [T],
    lent: Option<Workspace<T>>,
) -> Result<(), Error> {
    if const { !HAS_SIMD && !cfg!(feature = "symbolic") } {
        unreachable!("firmware compiles the inverse for each size");
    }
    let is_padded = partial::is_padded::<T>(n);
    if is_padded && partial::invert_padded(n, stack, out) {
        return Ok(());
    }
    let eliminate: &mut dyn FnMut(Workspace<T>) -> _ = &mut |mut work| {
        if n > CLOSED_FORM_LIMIT && !is_padded && partial::invert(Plain, n, stack, out, &mut work) {
            return Ok(());
        }
        careful::invert(n, stack, out, |a, out| careful::invert_block(n, work.load(n, a), out))
    };
    match lent {
        Some(work) => eliminate(work),
        None => Workspace::around(&mut Block::<T, Fixed<SMALL>, _>::zero(), eliminate),
    }
}

/// The same for any other scalar, and for firmware, where the size is a type.
#[cold]
#[inline(never)]
fn eliminate<T: Domain, D: Dim>(stack: &[T], out: &mut [T]) -> Result<(), Error> {
    let n = size::<D>();
    if const { D::LEN > CLOSED_FORM_LIMIT && is_rounded::<T>() }
        && Workspace::around(&mut Block::<T, D, D>::zero(), |mut work| {
            partial::invert(Plain, n, stack, out, &mut work)
        })
    {
        return Ok(());
    }
    careful::invert(n, stack, out, careful::invert_copy::<T, D>)
}

/// One exact block whose minors are too large for `exact`, in the scalar's own arithmetic.
fn invert_stepwise<T: Domain, D: Dim>(a: &[T], out: &mut [T]) -> Result<(), Error> {
    if const { D::LEN <= CLOSED_FORM_LIMIT } && closed_form::invert::<T, Fixed<1>, D>(a, out) {
        return Ok(());
    }
    eliminate::<T, D>(a, out)
}

/// One block of a scalar that splits into fields. Returns their least reciprocal condition number.
fn invert_bicomplex<T: Domain, D: Dim>(a: &[T], out: &mut [T]) -> Result<T::Magnitude, Error> {
    let mut least = Ok(T::Magnitude::one());
    in_each_field::<T, D>(a, out, |a, out| {
        let found = a.check().map_err(|_| Error::Overflow).and_then(|()| {
            if const { !exact::eliminates::<T>() } {
                return careful::invert_copy::<T, D>(a.flat(), out);
            }
            exact::invert::<T, D>(a.flat(), out, invert_stepwise::<T, D>).map(|()| One::one())
        });
        least = least.and_then(|least| Ok(least.min(found?)));
    });
    least
}

/// The least reciprocal condition number, after scaling, of the blocks in `stack`.
pub fn reciprocal_condition<T: Domain, D: Dim>(stack: &[T]) -> Result<T::Magnitude, Error> {
    const {
        assert!(
            is_rounded::<T>(),
            "only floats have a condition number: exact inverses lose nothing"
        );
    }
    check_all(stack)?;
    let mut scratch = Block::<T, D, D>::zero();
    stack.chunks_exact(D::LEN * D::LEN).try_fold(T::Magnitude::one(), |least, a| {
        let out = scratch.flat_mut();
        Ok(least.min(if const { splits::<T>() } {
            invert_bicomplex::<T, D>(a, out)?
        } else {
            careful::invert_copy::<T, D>(a, out)?
        }))
    })
}

fn check_all<T: Domain>(values: &[T]) -> Result<(), Error> {
    values.iter().try_for_each(T::check)
}
