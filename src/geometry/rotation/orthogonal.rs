//! Rotations from matrices.

use core::array;

use num_traits::{Float, Zero};

use super::exact;
use crate::kernel::{self, Block, Fixed};
use crate::scalar::{Base, Primitive, dot, half, update};
use crate::{Arithmetic, Components, Domain, Error, Field, Rotation, Vector, dual_basis};

impl<T: Domain, const S: usize> Rotation<T, S> {
    /// Checks that a matrix is a rotation: exactly or, for floats, that no entry of RRᵀ − I
    /// exceeds 16Sε.
    ///
    /// ```
    /// use vecparam::{Error, Rotation};
    ///
    /// assert!(Rotation::try_from_rows([[0.6, -0.8], [0.8, 0.6]]).is_ok());
    /// assert_eq!(Rotation::try_from_rows([[0, 1], [1, 0]]), Err(Error::Reflection));
    /// ```
    ///
    /// # Errors
    /// [`Error::NotOrthogonal`], [`Error::Reflection`], or the error of [`Domain::check`] for an
    /// entry. For rows that were rounded to a few digits, use [`nearest`](Self::nearest).
    pub fn try_from_rows(rows: [[T; S]; S]) -> Result<Self, Error> {
        Self::checked(rows, T::Magnitude::epsilon() * T::Magnitude::constant(16.0 * S as f64))
    }

    /// For a rotation that was stored or comes from another crate, and may be a long product.
    #[cfg(any(feature = "mint", feature = "nalgebra", feature = "serde"))]
    pub(crate) fn try_from_drifted(rows: [[T; S]; S]) -> Result<Self, Error> {
        Self::checked(rows, T::Magnitude::epsilon().sqrt())
    }

    /// This rotation or, if rounding has taken it beyond `try_from_drifted`, the nearest.
    #[cfg(feature = "serde")]
    pub(crate) fn within_drift(&self) -> Result<Self, Error> {
        match Self::try_from_drifted(self.rows.clone()) {
            Err(Error::NotOrthogonal) if T::ARITHMETIC == Arithmetic::Rounded => {
                Self::try_from_drifted(super::nearest::polar_factor(self.rows.clone())?)
            }
            checked => checked,
        }
    }

    fn checked(rows: [[T; S]; S], tolerance: T::Magnitude) -> Result<Self, Error> {
        let rows = Block::<T, Fixed<S>, Fixed<S>>(rows);
        rows.check()?;
        let direct = || Self::check_directly(&rows, tolerance);
        match T::ARITHMETIC {
            Arithmetic::Rounded => direct(),
            Arithmetic::Exact if !matches!(T::VECPARAM_KIND.base, Base::Wrapping) => match direct()
            {
                lost @ Err(Error::Overflow) => exact::check(&rows.0).unwrap_or(lost),
                verdict => verdict,
            },
            // Integers and bare ratios would overflow with no sign of it.
            _ => exact::check(&rows.0).unwrap_or_else(direct),
        }?;
        Ok(Self::from_fn(|i, j| rows.0[i][j].clone()))
    }

    fn check_directly(
        rows: &Block<T, Fixed<S>, Fixed<S>>,
        tolerance: T::Magnitude,
    ) -> Result<(), Error> {
        let is_small = |x: T, tolerance: T::Magnitude| match T::ARITHMETIC {
            Arithmetic::Rounded => Ok(x.magnitude() <= tolerance),
            _ => x.check().map(|()| x.is_zero()),
        };
        for (i, j) in (0..S).flat_map(|i| (0..=i).map(move |j| (i, j))) {
            let identity = if i == j { T::one() } else { Zero::zero() };
            if !is_small(dot(&rows.0[i], &rows.0[j]) - identity, tolerance)? {
                return Err(Error::NotOrthogonal);
            }
        }
        let determinant = kernel::determinant::<T, Fixed<S>>(rows.flat(), false);
        if !is_small(determinant - T::one(), T::Magnitude::constant(1.0))? {
            return Err(Error::Reflection);
        }
        Ok(())
    }
}

impl<T, const S: usize> Rotation<T, S> {
    /// The Cayley transform R = (I − W)⁻¹(I + W), which is exact over rationals.
    ///
    /// W is antisymmetric, with W\[j\]\[i\] = `tangent(i, j)` for i < j. If only one of these is
    /// not zero, R turns axis i towards axis j by the angle θ with tan(θ/2) = `tangent(i, j)`.
    ///
    /// ```
    /// use vecparam::{Rational, Rotation};
    ///
    /// let rotation = Rotation::<_, 2>::cayley(|_, _| Rational::new(1, 2))?;
    /// assert_eq!(rotation.rows()[0], [Rational::new(3, 5), Rational::new(-4, 5)]);
    /// # Ok::<(), vecparam::Error>(())
    /// ```
    ///
    /// # Errors
    /// Those of inverting I − W, which real tangents never make exactly singular.
    /// In floats the error is about ε times the largest tangent, and the result is
    /// [`Error::NotOrthogonal`] once that passes about √ε.
    pub fn cayley(mut tangent: impl FnMut(usize, usize) -> T) -> Result<Self, Error>
    where
        T: Field,
    {
        // R = 2(I − W)⁻¹ − I, and (I − W)⁻¹ is the inverse transpose of I + W.
        let mut sum = Block::<T, Fixed<S>, Fixed<S>>::identity().0;
        for (i, j) in (0..S).flat_map(|i| (i + 1..S).map(move |j| (i, j))) {
            sum[j][i] = tangent(i, j);
            sum[i][j] = -sum[j][i].clone();
        }
        let inverse = dual_basis(&sum.map(Vector::new))?;
        let rows = array::from_fn(|i| {
            let mut row = &inverse[i] + &inverse[i];
            row[i] = row[i].clone() - T::one();
            <[T; S]>::from(row)
        });
        if T::ARITHMETIC == Arithmetic::Rounded {
            // One Newton step, R(3I − RᵀR)/2, removes the drift that large tangents leave.
            let rows = Block::<T, Fixed<S>, Fixed<S>>(rows);
            let mut step = kernel::product(rows.view().t(), rows.view());
            update(&mut step, &Block::identity(), |x, one| one.clone() + (one - x) * half());
            return Self::try_from_rows(kernel::product(rows.view(), step.view()).0);
        }
        rows.as_flattened().iter().try_for_each(T::check)?;
        Ok(Self::from_fn(|i, j| rows[i][j].clone()))
    }
}
