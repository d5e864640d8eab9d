//! Traces and transposes of Pauli matrices, and the rotations that they stand for.

use crate::{
    BlockPauli, Complexify, Error, Field, Pauli, Real, Ring, Rotation, Scalar, Vector, norm,
};

impl<T: Scalar> Pauli<T> {
    /// The sum of the diagonal, 2ρ.
    pub fn trace(&self) -> T {
        self.rho.clone() + self.rho.clone()
    }
}

impl<T: Ring> Pauli<T> {
    /// The transpose, which changes the sign of y and conjugates nothing.
    #[must_use]
    pub fn transpose(&self) -> Self {
        let [x, y, z] = self.r.clone().into();
        Self::new(self.rho.clone(), [x, -y, z])
    }
}

impl<T: Scalar, const N: usize> BlockPauli<T, N> {
    /// The sum of the diagonal of the 2N×2N form.
    pub fn trace(&self) -> T {
        (0..N).fold(T::zero(), |sum, j| sum + self[(j, j)].trace())
    }
}

impl<T: Ring, const N: usize> BlockPauli<T, N> {
    /// The transpose of the 2N×2N form, which conjugates nothing.
    #[must_use]
    pub fn transpose(&self) -> Self {
        Self::from_fn(|j, k| self[(k, j)].transpose())
    }
}

/// The rotation R with M (0, v) M⁻¹ = (0, Rv), which keeps products and is exact over rationals.
///
/// Every multiple of M gives the same R, so M need not have norm 1. It fails as
/// [`Pauli::mul_inverse_mul`] does: with [`Error::Singular`] for zero.
///
/// ```
/// use vecparam::{Pauli, Rotation};
///
/// // (cos θ/2, −n sin θ/2) turns by θ about n.
/// let quarter_turn = Rotation::try_from(Pauli::new(1.0, [0.0, 0.0, -1.0]))?;
/// assert_eq!(quarter_turn.rows(), &[[0.0, -1.0, 0.0], [1.0, 0.0, 0.0], [0.0, 0.0, 1.0]]);
/// # Ok::<(), vecparam::Error>(())
/// ```
impl<T: Field + Complexify> TryFrom<Pauli<T>> for Rotation<T, 3> {
    type Error = Error;

    fn try_from(m: Pauli<T>) -> Result<Self, Error> {
        let [x, y, z] = Self::identity()
            .rows()
            .clone()
            .map(|axis| (&m * Pauli::new(T::zero(), axis)).mul_inverse_mul(&m, &Pauli::identity()));
        let columns = [x?, y?, z?];
        Ok(Self::from_fn(|i, j| columns[j].r[i].clone()))
    }
}

/// The matrix M of norm 1 with M (0, v) M⁻¹ = (0, Rv). Of M and −M, it is one with ρ ≥ 0.
impl<T: Real> From<Rotation<T, 3>> for Pauli<T> {
    fn from(rotation: Rotation<T, 3>) -> Self {
        // Each candidate is M times four times one of its components. The largest is the safest.
        let (a, one) = (rotation.rows(), T::one());
        let trace = a[0][0] + a[1][1] + a[2][2];
        let axis = Vector::new([a[1][2] - a[2][1], a[2][0] - a[0][2], a[0][1] - a[1][0]]);
        let i = (1..3).fold(0, |best, i| if a[i][i] > a[best][best] { i } else { best });
        let m = if trace >= a[i][i] {
            Self { rho: one + trace, r: axis }
        } else {
            let mut r = Vector::from_fn(|j| a[i][j] + a[j][i]);
            r[i] = r[i] + (one - trace);
            Self { rho: axis[i], r }
        };
        m / norm(&m).copysign(m.rho)
    }
}
