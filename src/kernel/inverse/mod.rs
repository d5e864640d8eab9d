//! Inverses, determinants and exterior products of square blocks.
//!
//! Each tries a quick way, tests cheaply whether it can be trusted, and otherwise takes the careful
//! way: it eliminates a scaled copy. Functions take a stack of blocks, so that one call serves both
//! halves of a matrix. Exact scalars go first to `exact`, and come here only if their minors are
//! too large for it.

mod closed_form;
mod compiled;
mod determinant;
mod eliminated;
mod elimination;
mod factors;
#[cfg(feature = "symbolic")]
mod inverter;
mod order;
mod partial;
mod scaling;

use num_traits::{Float, One};

pub use self::closed_form::{CLOSED_FORM_LIMIT, cross, is_safe_divisor};
use self::closed_form::{closed_dual, closed_duals};
pub use self::determinant::{Scaled, determinant, exterior};
use self::eliminated::{careful_duals, scaled_dual};
pub use self::elimination::two_rows;
use self::factors::in_each_field;
#[cfg(feature = "symbolic")]
pub use self::inverter::Inverter;
use self::order::{Workspace, order};
use self::partial::unscaled_duals;
pub use self::scaling::largest;
use super::{Block, Dim, Plain, Times, exact};
use crate::scalar::kind::{is_real_or_complex, is_rounded, may_be, splits};
use crate::scalar::simd::{Floats, HAS_SIMD};
use crate::{Components, Domain, Error};

/// The inverse transposes of H blocks, in reverse order: the halves of U⁻¹ from those of U.
///
/// `finish` makes the caller's type of them. Doing that here saves the quick way a copy.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn dual<T: Domain, H: Dim, D: Dim, M>(
    stack: &[T],
    finish: impl FnOnce(Block<T, Times<H, D>, D>) -> M,
) -> Result<M, Error> {
    const { assert!(H::LEN <= 2) };
    let stack = &stack[..H::LEN * D::LEN * D::LEN];
    if const { D::LEN <= CLOSED_FORM_LIMIT && !exact::eliminates::<T>() && !splits::<T>() } {
        // A block of its own, so that it can stay in registers.
        let mut out = Block::zero();
        if in_closed_form::<T, H, D>(stack, out.flat_mut()) {
            return Ok(finish(out));
        }
    }
    let mut out = Block::zero();
    if const { HAS_SIMD && is_real_or_complex::<T>() } {
        compiled::duals::<T, D>(stack, out.flat_mut())?;
    } else if const { splits::<T>() } {
        careful_duals(order::<D>(), stack, out.flat_mut(), split_dual::<T, D>)?;
    } else if const { exact::eliminates::<T>() } {
        exact::duals::<T, D>(stack, out.flat_mut(), stepwise_dual::<T, D>)?;
    } else {
        eliminated_duals::<T, D>(stack, out.flat_mut())?;
    }
    Ok(finish(out))
}

#[cfg_attr(not(debug_assertions), inline(always))]
fn in_closed_form<T: Domain, H: Dim, D: Dim>(stack: &[T], out: &mut [T]) -> bool {
    let size = D::LEN * D::LEN;
    if const { HAS_SIMD && !cfg!(debug_assertions) && H::LEN == 2 && D::LEN > 2 }
        && const { is_real_or_complex::<T>() && may_be::<T, T::Magnitude>() }
        && let Some(floats) = Floats::<T, T::Magnitude>::new()
    {
        let (stack, out) = (floats.of(stack), floats.of_mut(out));
        // As many lanes as fill 16 bytes.
        return if const { size_of::<T>() == 4 } {
            closed_duals::<_, D, 4>(stack, out)
        } else {
            closed_duals::<_, D, 2>(stack, out)
        };
    }
    // Not a loop, which would keep `out` in memory.
    closed_dual::<T, D>(&stack[(H::LEN - 1) * size..], &mut out[..size])
        & (H::LEN == 1 || closed_dual::<T, D>(&stack[..size], &mut out[size..]))
}

#[cold]
#[inline(never)]
fn eliminated_duals<T: Domain, D: Dim>(stack: &[T], out: &mut [T]) -> Result<(), Error> {
    let n = order::<D>();
    if const { D::LEN > CLOSED_FORM_LIMIT && is_rounded::<T>() }
        && Workspace::around(&mut Block::<T, D, D>::zero(), |mut work| {
            unscaled_duals(Plain, n, stack, out, &mut work)
        })
    {
        return Ok(());
    }
    careful_duals(n, stack, out, careful_dual::<T, D>)
}

/// One block in the scalar's own arithmetic.
fn stepwise_dual<T: Domain, D: Dim>(a: &[T], out: &mut [T]) -> Result<(), Error> {
    if const { D::LEN <= CLOSED_FORM_LIMIT } && closed_dual::<T, D>(a, out) {
        return Ok(());
    }
    eliminated_duals::<T, D>(a, out)
}

/// Writes a⁻ᵀ and returns the reciprocal condition number after scaling.
#[inline(never)]
fn careful_dual<T: Domain, D: Dim>(a: &[T], out: &mut [T]) -> Result<T::Magnitude, Error> {
    Workspace::with_copy::<D, _>(a, |work| scaled_dual(order::<D>(), work, out))
}

/// The same for a scalar that splits into fields, with the least number of any.
fn split_dual<T: Domain, D: Dim>(a: &[T], out: &mut [T]) -> Result<T::Magnitude, Error> {
    let mut least = Ok(T::Magnitude::one());
    in_each_field::<T, D>(a, out, |a, out| {
        let found = a.check().map_err(|_| Error::Overflow).and_then(|()| {
            if const { !exact::eliminates::<T>() } {
                return careful_dual::<T, D>(a.flat(), out);
            }
            exact::duals::<T, D>(a.flat(), out, stepwise_dual::<T, D>).map(|()| One::one())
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
            split_dual::<T, D>(a, out)?
        } else {
            careful_dual::<T, D>(a, out)?
        }))
    })
}

fn check_all<T: Domain>(values: &[T]) -> Result<(), Error> {
    values.iter().try_for_each(T::check)
}
