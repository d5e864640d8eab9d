use core::array;

use num_complex::Complex;
use num_traits::Float;

use crate::kernel::{Fixed, Scaled, is_safe_divisor, largest};
use crate::scalar::kind::{read_integer, write_integer};
use crate::scalar::{Packed, Primitive, integer_half_sum};
use crate::{
    Arithmetic, BlockPauli, Complexify, Components, Error, Field, Matrix, Ring, Rotate, Rotation,
    Scalar, Vector,
};

/// The 2×2 matrix ρI + i r·σ, as a scalar and a 3-vector.
///
/// With r = (x, y, z) its dense form is `[[ρ + iz, y + ix], [−y + ix, ρ − iz]]`. Over complex
/// scalars every 2×2 matrix has this form. The product is the paper's (1e):
///
/// ```text
/// M₁M₂ = (ρ₁ρ₂ − r₁·r₂,  ρ₁r₂ + ρ₂r₁ − r₁∧r₂)
/// ```
///
/// Mind the sign: the Hamilton quaternion with the same product is (ρ, −r).
///
/// ```
/// use vecparam::{Complex, Pauli, prelude::*};
///
/// let (x, y) = (Pauli::new(0, [1, 0, 0]), Pauli::new(0, [0, 1, 0]));
/// assert_eq!(x * y, Pauli::new(0, [0, 0, -1]));
/// assert_eq!(x.entry(0, 1), Complex::new(0, 1));
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[repr(C)]
pub struct Pauli<T> {
    /// The scalar part ρ.
    pub rho: T,
    /// The vector part r.
    pub r: Vector<T, 3>,
}

impl<T> Pauli<T> {
    /// The matrix ρI + i r·σ. It works in a `const`.
    #[inline]
    pub const fn new(rho: T, r: [T; 3]) -> Self {
        Self { rho, r: Vector::new(r) }
    }
}

impl<T: Ring> Pauli<T> {
    /// The identity matrix, (1, 0).
    pub fn identity() -> Self {
        Self { rho: T::one(), r: Vector::zero() }
    }

    /// The adjugate (ρ, −r). For real scalars it is also the conjugate transpose.
    #[inline]
    #[must_use]
    pub fn adjugate(&self) -> Self {
        Self { rho: self.rho.clone(), r: -&self.r }
    }

    #[inline]
    fn sum_of_squares(&self) -> T {
        self.rho.clone() * self.rho.clone() + self.r.dot(&self.r)
    }
}

impl<T: Complexify> Pauli<T> {
    /// ρ² + r², with no conjugates: over complex scalars it can vanish for M ≠ 0.
    ///
    /// ```
    /// use vecparam::Pauli;
    ///
    /// assert_eq!(Pauli::new(1, [2, 3, 4]).determinant(), 30);
    /// ```
    ///
    /// # Panics
    /// Only where the scalar's own arithmetic does, as on integer overflow in debug builds.
    pub fn determinant(&self) -> T {
        // The squares of complex integers can overflow, with no mark to show it, and then cancel.
        if T::ARITHMETIC != Arithmetic::Integer || T::VECPARAM_KIND.complex_depth == 0 {
            let squares = self.sum_of_squares();
            let is_exact = T::ARITHMETIC != Arithmetic::Rounded && squares.check().is_ok();
            if is_exact || self.is_safe_divisor(&squares) {
                return squares;
            }
        }
        BlockPauli::new([[self.clone()]]).determinant()
    }

    #[inline]
    fn is_safe_divisor(&self, squares: &T) -> bool {
        let [x, y, z] = self.r.clone().into();
        is_safe_divisor::<T, Fixed<4>>(squares, &[self.rho.clone(), x, y, z], 2)
    }

    /// The matrix scaled to a largest component between 1 and 2, and the exponent taken out.
    fn split_exponent(&self) -> (Self, i32) {
        if T::ARITHMETIC != Arithmetic::Rounded {
            return (self.clone(), 0);
        }
        let size = largest(self.components()).min(Float::max_value());
        let exponent = size.binary_exponent();
        (self.map(|x| x.clone().times_power_of_two(-exponent)), exponent)
    }
}

// `Field` is a bound of each method, where the compiler prints its advice.
impl<T: Complexify> Pauli<T> {
    /// M⁻¹ = (ρ, −r)/(ρ² + r²), the paper's (1d), right even where the squares are out of range.
    ///
    /// ```
    /// use vecparam::Pauli;
    ///
    /// let inverse = Pauli::new(1.0, [1.0, 0.0, 0.0]).try_inverse();
    /// assert_eq!(inverse, Ok(Pauli::new(0.5, [-0.5, 0.0, 0.0])));
    /// ```
    ///
    /// # Errors
    /// Those of [`Odd::try_inverse`](crate::Odd::try_inverse).
    #[inline]
    pub fn try_inverse(&self) -> Result<Self, Error>
    where
        T: Field,
    {
        let squares = self.sum_of_squares();
        if self.is_safe_divisor(&squares) {
            let inverse = self.adjugate() * squares.inv();
            if T::ARITHMETIC == Arithmetic::Rounded || !inverse.is_marked() {
                return Ok(inverse);
            }
        }
        Ok(BlockPauli::new([[self.clone()]]).try_inverse()?[(0, 0)].clone())
    }

    /// [`Odd::reciprocal_condition`](crate::Odd::reciprocal_condition) for the 2×2 form.
    ///
    /// # Errors
    /// [`Error::NonFinite`] if M holds a NaN or an infinity.
    pub fn reciprocal_condition(&self) -> Result<T::Magnitude, Error>
    where
        T: Field,
    {
        BlockPauli::new([[self.clone()]]).reciprocal_condition()
    }

    /// M₁M⁻¹M₂ with `self` as M₁, as the paper's one formula (1f): (P, R)/(ρ² + r²), where
    ///
    /// ```text
    /// P = ρ₁ρρ₂ + ρ₁(r·r₂) + ρ₂(r·r₁) − ρ(r₁·r₂) + r·(r₁∧r₂)
    /// R = r₁(ρρ₂ + r·r₂) + r₂(ρρ₁ + r·r₁) − r(ρ₁ρ₂ + r₁·r₂) + ρ₁ r∧r₂ − ρ₂ r∧r₁ − ρ r₁∧r₂
    /// ```
    ///
    /// ```
    /// use vecparam::{Pauli, Rational, prelude::*};
    ///
    /// let [m1, m, m2] = [1, 2, 3].map(|x| Pauli::new(x, [2, -x, 5]).map(|&x| Rational::from(x)));
    /// assert_eq!(m1.mul_inverse_mul(&m, &m2)?, m1 * m.try_inverse()? * m2);
    /// # Ok::<(), vecparam::Error>(())
    /// ```
    ///
    /// # Errors
    /// Those of [`try_inverse`](Self::try_inverse), with [`Error::NonFinite`] for any of the three
    /// and [`Error::Overflow`] for the result.
    pub fn mul_inverse_mul(&self, m: &Self, m2: &Self) -> Result<Self, Error>
    where
        T: Field,
    {
        self.check().and(m.check()).and(m2.check())?;
        let [(m1, e1), (m, e), (m2, e2)] = [self, m, m2].map(Self::split_exponent);
        let squares = m.sum_of_squares();
        let quick = m.is_safe_divisor(&squares).then(|| m1.numerator(&m, &m2) / squares);
        let result = match quick {
            Some(result) if T::ARITHMETIC == Arithmetic::Rounded || !result.is_marked() => result,
            _ => m1 * m.try_inverse()? * m2,
        };
        let result = result.map(|x| Scaled { value: x.clone(), exponent: e1 - e + e2 }.unscale());
        if result.is_marked() { Err(Error::Overflow) } else { Ok(result) }
    }

    /// (P, R) of (1f).
    fn numerator(&self, m: &Self, m2: &Self) -> Self {
        let (r1, r, r2) = (&self.r, &m.r, &m2.r);
        let (rho1, rho, rho2) = (|| self.rho.clone(), || m.rho.clone(), || m2.rho.clone());
        let (with_m1, with_m2) = (rho() * rho1() + r.dot(r1), rho() * rho2() + r.dot(r2));
        let (inner, outer) = (r1.dot(r2), r1.cross(r2));
        Self {
            rho: rho1() * with_m2.clone() + rho2() * r.dot(r1) - rho() * inner.clone()
                + r.dot(&outer),
            r: r1 * with_m2 + r2 * with_m1 - r * (rho1() * rho2() + inner)
                + r.cross(&(r2 * rho1() - r1 * rho2()))
                - outer * rho(),
        }
    }
}

operator!(impl[T: Ring] Mul::mul(a: Pauli<T>, b: Pauli<T>) -> Pauli<T> {
    let (cross, rho1, rho2) = (a.r.cross(&b.r), || a.rho.clone(), || b.rho.clone());
    Pauli {
        rho: rho1() * rho2() - a.r.dot(&b.r),
        r: Vector::from_fn(|s| {
            rho1() * b.r[s].clone() + rho2() * a.r[s].clone() - cross[s].clone()
        }),
    }
});
vector_space!(impl[] Pauli<T>);
display_dense!(impl[T] Pauli<T>);

impl<T> Components for Pauli<T> {
    type Scalar = T;
    type With<U> = Pauli<U>;
    const VECPARAM_PACKED: Option<Packed<Self>> = Some(Packed::with_len(4));

    #[inline]
    fn from_components(mut next: impl FnMut() -> T) -> Self {
        Self::new(next(), array::from_fn(|_| next()))
    }

    #[inline]
    fn components(&self) -> impl Iterator<Item = &T> {
        Packed::OWN.entries(self).iter()
    }

    #[inline]
    fn components_mut(&mut self) -> impl Iterator<Item = &mut T> {
        Packed::OWN.entries_mut(self).iter_mut()
    }
}

impl<T: Complexify> Matrix for Pauli<T> {
    type Entry = T::Complex;
    const K: usize = 2;

    fn entry(&self, row: usize, col: usize) -> T::Complex {
        assert!(row < 2 && col < 2, "index out of range");
        let (rho, [x, y, z]) = (self.rho.clone(), self.r.clone().into());
        match (row, col) {
            (0, 0) => T::combine(rho, z),
            (0, _) => T::combine(y, x),
            (_, 0) => T::combine(-y, x),
            _ => T::combine(rho, -z),
        }
    }

    fn project(entry: impl Fn(usize, usize) -> T::Complex) -> Self {
        let (rho, z) = T::separate(entry(0, 0), entry(1, 1));
        let (upper, lower) = (entry(0, 1), entry(1, 0));
        let (y, x) =
            off_diagonal_integers(&upper, &lower).unwrap_or_else(|| T::separate(upper, -lower));
        Self::new(rho, [x, y, z])
    }

    fn try_from_entries(entry: impl Fn(usize, usize) -> T::Complex) -> Result<Self, Error> {
        Ok(BlockPauli::<T, 1>::try_from_entries(entry)?[(0, 0)].clone())
    }
}

/// y and x from the entries y + ix and −y + ix, if they are integers. The least has no negative.
fn off_diagonal_integers<T: Complexify>(upper: &T::Complex, lower: &T::Complex) -> Option<(T, T)> {
    let (a, b) = (read_integer(upper)?, read_integer(lower)?);
    let y = Complex::new(integer_half_sum(a.re, b.re, -1), integer_half_sum(a.im, b.im, -1));
    let x = Complex::new(
        integer_half_sum(a.im, b.im, 1),
        integer_half_sum(a.re, b.re, 1).saturating_neg(),
    );
    Some((write_integer(y)?, write_integer(x)?))
}

impl<T: Scalar> Rotate<T, 3> for Pauli<T> {
    fn rotated(&self, rotation: &Rotation<T, 3>) -> Self {
        Self { rho: self.rho.clone(), r: self.r.rotated(rotation) }
    }
}
