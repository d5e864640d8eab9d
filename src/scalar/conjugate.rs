use core::ops::Neg;

use num_complex::Complex;

use super::{LacksI, Lanes};

/// A number with a complex conjugate, as an adjoint needs. A real number is its own.
///
/// ```
/// use vecparam::{Complex, Conjugate};
///
/// assert_eq!((Complex::new(1, 2).conjugated(), 3.conjugated()), (Complex::new(1, -2), 3));
/// ```
#[diagnostic::on_unimplemented(
    message = "`{Self}` is not known to be real or complex, so it has no conjugate",
    note = "if it is real, use `transpose` in place of `adjoint`, or implement `Conjugate`"
)]
pub trait Conjugate {
    /// The complex conjugate.
    #[must_use]
    fn conjugated(self) -> Self;
}

#[diagnostic::do_not_recommend]
impl<T: LacksI> Conjugate for T {
    #[inline]
    fn conjugated(self) -> Self {
        self
    }
}

impl<T: Neg<Output = T>> Conjugate for Complex<T> {
    #[inline]
    fn conjugated(self) -> Self {
        Self::new(self.re, -self.im)
    }
}

impl<T: Conjugate, const W: usize> Conjugate for Lanes<T, W> {
    #[inline]
    fn conjugated(self) -> Self {
        Self(self.0.map(T::conjugated))
    }
}
