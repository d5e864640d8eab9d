//! Products and elimination for exact scalars, with no gcd or field inversion until the end.
//!
//! A function here that returns false or `None` leaves its job to the scalar's own arithmetic.

mod clearing;
mod elimination;
mod fixed_width;
mod modular;
mod product;

pub use product::{Operand, may_multiply, may_triple, multiply, suits, triple_half};

use super::Dim;
use super::cofactors::CLOSED_FORM_LIMIT;
use crate::scalar::kind::{is_fixed_width, is_modular, read_integer, write_integer};
use crate::{Domain, Error};

/// Whether the functions below can apply to T.
pub const fn eliminates<T: Domain>() -> bool {
    is_fixed_width::<T>() || is_modular::<T>()
}

/// Writes the inverse transposes of the blocks in `stack` in reverse order. `fallback` is given
/// each block whose minors are too large.
pub fn invert<T: Domain, D: Dim>(
    stack: &[T],
    out: &mut [T],
    fallback: impl Fn(&[T], &mut [T]) -> Result<(), Error>,
) -> Result<(), Error> {
    stack.iter().try_for_each(T::check)?;
    if const { is_modular::<T>() } {
        return modular::invert::<T, D>(stack, out);
    }
    let (size, mut outcome) = (D::LEN * D::LEN, Ok(()));
    for (a, out) in stack.chunks_exact(size).zip(out.rchunks_exact_mut(size)) {
        match fixed_width::invert::<T, D>(a, out).unwrap_or_else(|| fallback(a, out)) {
            // No wider integer would help, so this outranks an overflow in the other block.
            Err(Error::Singular) => return Err(Error::Singular),
            result => outcome = outcome.and(result),
        }
    }
    outcome
}

/// The product of the determinants of the blocks in `stack`, negated if `negate`.
#[inline]
pub fn determinant<T: Domain, D: Dim>(stack: &[T], negate: bool) -> Option<T> {
    if suits_closed_form::<T, D>(stack) {
        None
    } else if const { is_modular::<T>() } {
        modular::determinant::<T, D>(stack, negate)
    } else {
        fixed_width::determinant::<T, D>(stack, negate)
    }
}

/// Writes row `n` of the cofactor matrix of `a`.
#[inline]
pub fn exterior<T: Domain, D: Dim>(a: &[T], n: usize, out: &mut [T]) -> bool {
    if suits_closed_form::<T, D>(a) {
        false
    } else if const { is_modular::<T>() } {
        modular::exterior::<T, D>(a, n, out).is_some()
    } else {
        fixed_width::exterior::<T, D>(a, n, out).is_some()
    }
}

/// Whether a closed form, which is quicker, exists and has no term that can overflow.
#[inline]
fn suits_closed_form<T: Domain, D: Dim>(rows: &[T]) -> bool {
    // No sum of terms exceeds the product of the rows' 1-norms.
    let bound = || {
        let mut bits = 0;
        for row in rows.chunks_exact(D::LEN) {
            let mut norm = 0_u128;
            for x in row {
                let x = read_integer(x)?;
                norm = norm.saturating_add(x.re.unsigned_abs()).saturating_add(x.im.unsigned_abs());
            }
            bits += u128::BITS - norm.leading_zeros();
        }
        (bits < 127).then(|| (1_i128 << bits) - 1)
    };
    D::LEN <= CLOSED_FORM_LIMIT
        && (is_modular::<T>()
            || bound().and_then(|bound| write_integer::<T>(bound.into())).is_some())
}
