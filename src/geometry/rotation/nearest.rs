//! The rotation nearest to a matrix.

use num_traits::Float;

use crate::kernel::{self, Block, Fixed, largest};
use crate::scalar::{Primitive, apply, update};
use crate::{Components, Domain, Error, Real, Rotation};

impl<T: Real, const S: usize> Rotation<T, S> {
    /// The rotation nearest to a matrix in the Frobenius norm: its orthogonal polar factor.
    ///
    /// It repairs a rotation that was copied to a few digits, or has drifted in a long product. The
    /// scale of the matrix does not matter.
    ///
    /// ```
    /// use vecparam::Rotation;
    ///
    /// let copied = [[0.866, -0.5], [0.5, 0.866_f64]];
    /// assert!(Rotation::try_from_rows(copied).is_err());
    /// assert!((Rotation::nearest(copied)?.rows()[0][0] - 0.866).abs() < 1e-4);
    /// # Ok::<(), vecparam::Error>(())
    /// ```
    ///
    /// # Errors
    /// [`Error::NonFinite`] for NaN or infinity, [`Error::Singular`] if the matrix is singular to
    /// working precision, and [`Error::Reflection`] if its determinant is negative.
    pub fn nearest(rows: [[T; S]; S]) -> Result<Self, Error> {
        Self::try_from_rows(polar_factor(rows)?)
    }
}

/// Newton's iteration X ← (X + X⁻ᵀ)/2, with the two terms first brought to one size.
pub(super) fn polar_factor<T: Domain, const S: usize>(
    rows: [[T; S]; S],
) -> Result<[[T; S]; S], Error> {
    // Each step about halves the logarithm of the condition number, so a dozen or so suffice.
    const MOST_STEPS: usize = 40;
    type Square<T, const S: usize> = Block<T, Fixed<S>, Fixed<S>>;
    let exponent = |x: &Square<T, S>| largest(x.flat()).binary_exponent();

    let mut x: Square<T, S> = Block(rows);
    x.check()?;
    let start = exponent(&x);
    x = apply(x, |entry| entry.times_power_of_two(-start));
    for _ in 0..MOST_STEPS {
        let inverse =
            kernel::inverse_transposes::<T, Fixed<1>, Fixed<S>, Square<T, S>>(x.flat(), |d| {
                d.reshape()
            });
        let inverse = inverse.map_err(|_| Error::Singular)?;
        let shift = (exponent(&inverse) - exponent(&x)) / 2;
        let mut gap = inverse.clone();
        update(&mut gap, &x, T::sub);
        update(&mut x, &inverse, |x, inverse| {
            x.times_power_of_two(shift - 1) + inverse.times_power_of_two(-shift - 1)
        });
        // The step has squared the gap.
        let gap = largest(gap.flat()) * T::Magnitude::constant(S as f64);
        if shift == 0 && gap <= T::Magnitude::epsilon().sqrt() {
            break;
        }
    }
    Ok(x.0)
}
