mod exact;
mod nearest;
mod orthogonal;
#[macro_use]
mod rotate;

use core::array;

pub use self::rotate::Rotate;
pub(crate) use self::rotate::rotate_rows;
use super::Vector;
use crate::scalar::display::table;
use crate::scalar::dot;
use crate::{Components, Error, Real, Ring, Scalar};

/// A rotation in S dimensions: an orthogonal matrix R of determinant 1, which takes v to Rv.
///
/// Make one [from a plane and an angle](Self::from_plane), [from a matrix](Self::try_from_rows),
/// as the [nearest](Self::nearest) to one, exactly [by the Cayley transform](Self::cayley), or
/// with `try_from` a [`Pauli`](crate::Pauli) matrix. Apply it with [`Rotate::rotated`]. In the
/// product `a * b`, `b` acts first.
///
/// ```
/// use vecparam::{Rotation, Vector, prelude::*};
///
/// let (x, y) = (Vector::new([1.0, 0.0, 0.0]), Vector::new([0.0, 1.0, 0.0]));
/// let quarter_turn = Rotation::from_plane(&x, &y, core::f64::consts::FRAC_PI_2)?;
/// assert!((x.rotated(&quarter_turn) - y).norm() < 1e-15);
/// # Ok::<(), vecparam::Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Rotation<T, const S: usize> {
    rows: [[T; S]; S],
}

impl<T, const S: usize> Rotation<T, S> {
    /// The caller answers for the entries making a rotation.
    pub(crate) fn from_fn(mut entry: impl FnMut(usize, usize) -> T) -> Self {
        Self { rows: array::from_fn(|i| Vector::from_fn(|j| entry(i, j)).into()) }
    }

    /// The rows of the matrix.
    pub const fn rows(&self) -> &[[T; S]; S] {
        &self.rows
    }

    /// The same rotation over a type that holds T: complex numbers, or [`Lanes`](crate::Lanes).
    ///
    /// ```
    /// use vecparam::{Complex, Rotation, Vector, prelude::*};
    ///
    /// let quarter_turn = Rotation::try_from_rows([[0.0, -1.0], [1.0, 0.0]])?;
    /// let v = Vector::new([Complex::i(), Complex::zero()]);
    /// assert_eq!(v.rotated(&quarter_turn.cast())[1], Complex::i());
    /// # Ok::<(), vecparam::Error>(())
    /// ```
    pub fn cast<U: From<T>>(&self) -> Rotation<U, S>
    where
        T: Clone,
    {
        Rotation::from_fn(|i, j| self.rows[i][j].clone().into())
    }
}

impl<T: Ring, const S: usize> Rotation<T, S> {
    /// The rotation that moves nothing.
    pub fn identity() -> Self {
        Self::from_fn(|i, j| if i == j { T::one() } else { T::zero() })
    }

    /// The rotation that undoes this one, Rᵀ.
    pub fn inverse(&self) -> Self {
        Self::from_fn(|i, j| self.rows[j][i].clone())
    }
}

impl<T: Real, const S: usize> Rotation<T, S> {
    /// Rotates `from` towards `towards` by `angle` radians, and fixes every vector normal to both.
    ///
    /// With a and b an orthonormal basis of that plane,
    /// R = I + sin θ (baᵀ − abᵀ) + (cos θ − 1)(aaᵀ + bbᵀ).
    ///
    /// # Errors
    /// [`Error::NonFinite`] for NaN or infinity. [`Error::DegeneratePlane`] if a vector is zero,
    /// or the two are so nearly parallel that rounding would choose the plane.
    pub fn from_plane(
        from: &Vector<T, S>,
        towards: &Vector<T, S>,
        angle: T,
    ) -> Result<Self, Error> {
        from.check().and(towards.check()).and(angle.check())?;
        let unit = |v: Vector<T, S>| v / v.norm();
        let a = unit(from.split_exponent().0);
        let reject = |v: Vector<T, S>| v - a * a.dot(&v);
        let normal = reject(unit(towards.split_exponent().0));
        // A zero vector has left NaN.
        if normal.is_marked() || normal.norm() < T::epsilon().sqrt() {
            return Err(Error::DegeneratePlane);
        }
        // The second pass removes what rounding left of `a`.
        let b = unit(reject(normal));
        let (sin, cos) = angle.sine_and_cosine();
        Ok(Self::from_fn(|i, j| {
            let identity = if i == j { T::one() } else { T::zero() };
            let in_plane = a[i] * a[j] + b[i] * b[j];
            identity - in_plane + cos * in_plane + sin * (b[i] * a[j] - a[i] * b[j])
        }))
    }
}

impl<T: Ring, const S: usize> Default for Rotation<T, S> {
    fn default() -> Self {
        Self::identity()
    }
}

operator!(
    impl[T: Ring, const S: usize]
    Mul::mul(a: Rotation<T, S>, b: Rotation<T, S>) -> Rotation<T, S> {
        let columns = b.inverse();
        Rotation::from_fn(|i, j| dot(&a.rows[i], &columns.rows[j]))
    }
);

operator!(
    impl[T: Scalar, const S: usize]
    Mul::mul(rotation: Rotation<T, S>, v: Vector<T, S>) -> Vector<T, S> {
        v.rotated(rotation)
    }
);

formats!(
    /// Shows the matrix. The flags apply to each entry.
    impl[T, const S: usize] Rotation<T, S>, [notation: T],
    |rotation, f| table(f, notation, (S, S), |i, j| &rotation.rows[i][j])
);
