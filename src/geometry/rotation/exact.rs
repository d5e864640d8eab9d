//! The check for a rotation, where the entries fit in an exact type and their products may not.

use core::array::from_fn;

use num_complex::Complex;
use num_traits::{One, Zero};

use crate::kernel::{self, Block, Fixed};
use crate::scalar::Residue;
use crate::{Domain, Error, Fp};

/// Decides by residues, with no chance of error. It is `None` if the type has none.
pub(super) fn check<T: Domain, const S: usize>(rows: &[[T; S]; S]) -> Option<Result<(), Error>> {
    // Over a common denominator, an entry of RRᵀ − I has a numerator below 2 to the power of
    // `bits`. It is zero if it is a multiple of enough consecutive numbers, since each of those
    // near 2⁶¹ adds at least 32 bits to their least common multiple.
    let bits = 2 * S * (8 * size_of::<T>() + 1) + 32;
    let prime = i128::from(Fp::MODULUS);
    for modulus in (0..bits.div_ceil(32)).map(|i| prime - i as i128) {
        let rows = residues(rows, modulus)?;
        for (i, j) in (0..S).flat_map(|i| (0..=i).map(move |j| (i, j))) {
            let start = Residue::new(-i8::from(i == j), 1, modulus);
            let gap = (0..S).fold(start, |sum, k| sum.plus(rows[i][k].times(rows[j][k])));
            if !gap.numerator.is_zero() {
                return Some(Err(Error::NotOrthogonal));
            }
        }
    }
    // The determinant is 1 or −1, and one prime tells which.
    let (rows, field) = (residues(rows, prime)?, |x: i128| Fp::new(x as i64));
    let image = Block::<_, Fixed<S>, Fixed<S>>::from_fn(|i, j| {
        let Residue { numerator, denominator, .. } = rows[i][j];
        Complex::new(field(numerator.re), field(numerator.im)) / field(denominator)
    });
    let determinant = kernel::determinant::<_, Fixed<S>>(image.flat(), false);
    determinant.check().ok()?;
    Some(if determinant.is_one() { Ok(()) } else { Err(Error::Reflection) })
}

fn residues<T: Domain, const S: usize>(
    rows: &[[T; S]; S],
    modulus: i128,
) -> Option<[[Residue; S]; S]> {
    let mut out = from_fn(|_| [Residue::new(0, 1, modulus); S]);
    for (residue, x) in out.as_flattened_mut().iter_mut().zip(rows.as_flattened()) {
        *residue = (T::VECPARAM_KIND.residue)(x, modulus)?;
    }
    Some(out)
}
