use super::{Domain, Packed};
use crate::Error;

/// A value made of a fixed number of scalars: a vector, a matrix or a state.
///
/// The steppers, [`Lanes`](crate::Lanes) and [`verify`](crate::verify) work on any such type, your
/// own included. All three required methods must use one order. For the types of this crate it is
/// the order in memory, which [`Odd`](crate::Odd) describes. A type of floats that holds nothing
/// but its components is stepped as quickly as a slice, however its iterators are written.
///
/// ```
/// use vecparam::{P2, Rational, prelude::*};
///
/// let u = P2::new([[[i32::MAX]]], [[[2]]]).map(|&x| Rational::from(x));
/// assert!(!u.is_marked());
/// assert!(u.cube().is_marked());
/// ```
pub trait Components: Sized {
    /// The type of each component.
    type Scalar;

    /// The same shape over another scalar.
    type With<U>: Components<Scalar = U>;

    /// Calls `next` once for each component.
    fn from_components(next: impl FnMut() -> Self::Scalar) -> Self;

    /// Each component.
    fn components(&self) -> impl Iterator<Item = &Self::Scalar>;

    /// Each component, to change.
    fn components_mut(&mut self) -> impl Iterator<Item = &mut Self::Scalar>;

    /// Applies `f` to each component, for example to change the scalar type.
    #[inline]
    fn map<U>(&self, f: impl FnMut(&Self::Scalar) -> U) -> Self::With<U> {
        let mut mapped = self.components().map(f);
        Components::from_components(|| mapped.next().expect("`With` has the same shape"))
    }

    /// Tells whether every component is still a number.
    ///
    /// # Errors
    /// [`Error::NonFinite`] for a NaN or an infinity, and [`Error::Overflow`] or
    /// [`Error::DivisionByZero`] for an [invalid](crate#terms) exact value.
    fn check(&self) -> Result<(), Error>
    where
        Self::Scalar: Domain,
    {
        self.components().try_for_each(Domain::check)
    }

    /// Whether any component is invalid, NaN or infinite. [`check`](Self::check) tells which.
    fn is_marked(&self) -> bool
    where
        Self::Scalar: Domain,
    {
        self.check().is_err()
    }

    /// Not part of the API. Generic code sees this name, so it is unlike a user's.
    #[doc(hidden)]
    const VECPARAM_PACKED: Option<Packed<Self>> = None;
}
