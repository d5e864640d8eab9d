use core::ops::{Index, IndexMut};
use core::{array, fmt, slice};

use ref_cast::{RefCastCustom, ref_cast_custom};

use crate::scalar::display::table;
use crate::scalar::{Packed, dot};
use crate::{Components, Real, RealOrComplex, Scalar, norm};

/// A vector of S components, laid out like `[T; S]`.
///
/// ```
/// use vecparam::Vector;
///
/// let (a, b) = (Vector::new([1, 2, 3]), Vector::new([4, 5, 6]));
/// assert_eq!(a.dot(&b), 32);
/// assert_eq!(a.cross(&b), Vector::new([-3, 6, -3]));
/// assert_eq!((a + b * 2)[0], 9);
/// ```
#[derive(Clone, Copy, PartialEq, Eq, Hash, RefCastCustom)]
#[repr(transparent)]
pub struct Vector<T, const S: usize>([T; S]);

impl<T, const S: usize> Vector<T, S> {
    /// The vector with these components.
    #[inline]
    pub const fn new(components: [T; S]) -> Self {
        const { assert!(S > 0, "every dimension must be at least 1") };
        Self(components)
    }

    /// The vector whose component s is `f(s)`.
    #[inline]
    pub fn from_fn(f: impl FnMut(usize) -> T) -> Self {
        Self::new(array::from_fn(f))
    }

    /// The components.
    #[inline]
    pub const fn as_array(&self) -> &[T; S] {
        &self.0
    }

    // Matrices store plain arrays, which flatten to slices, and lend them out as vectors.
    #[ref_cast_custom]
    pub(crate) fn from_ref(components: &[T; S]) -> &Self;

    #[ref_cast_custom]
    pub(crate) fn from_mut(components: &mut [T; S]) -> &mut Self;
}

impl<T: Scalar, const S: usize> Vector<T, S> {
    /// The dot product Σ aₛbₛ. Complex components are not conjugated.
    #[inline]
    pub fn dot(&self, other: &Self) -> T {
        dot(&self.0, &other.0)
    }
}

impl<T: Real, const S: usize> Vector<T, S> {
    /// The length √(a·a), right even where the squares are out of range.
    ///
    /// A complex vector has the same method through [`VectorNorm`].
    pub fn norm(&self) -> T {
        norm(self)
    }

    /// The vector scaled to a largest component between 1 and 2, and the exponent taken out.
    pub(super) fn split_exponent(&self) -> (Self, i32) {
        let largest = self.0.iter().fold(T::zero(), |largest, x| largest.max(x.abs()));
        let exponent = largest.min(T::max_value()).binary_exponent();
        (self.map(|x| x.times_power_of_two(-exponent)), exponent)
    }
}

/// The length of a complex [`Vector`].
///
/// It stands apart from [`Vector::norm`] so that there the type of the length can tell the
/// compiler that of the components.
///
/// ```
/// use vecparam::{Complex, Vector, prelude::*};
///
/// assert_eq!(Vector::new([Complex::new(1.0, 2.0), Complex::new(0.0, -2.0)]).norm(), 3.0);
/// ```
pub trait VectorNorm<T: RealOrComplex> {
    /// √Σ|aₛ|², right even where the squares are out of range.
    fn norm(&self) -> T::Magnitude;
}

impl<T: RealOrComplex, const S: usize> VectorNorm<T> for Vector<T, S> {
    fn norm(&self) -> T::Magnitude {
        norm(self)
    }
}

impl<T, const S: usize> Components for Vector<T, S> {
    type Scalar = T;
    type With<U> = Vector<U, S>;
    const VECPARAM_PACKED: Option<Packed<Self>> = Some(Packed::with_len(S));

    #[inline]
    fn from_components(mut next: impl FnMut() -> T) -> Self {
        Self::from_fn(|_| next())
    }

    #[inline]
    fn components(&self) -> impl Iterator<Item = &T> {
        self.0.iter()
    }

    #[inline]
    fn components_mut(&mut self) -> impl Iterator<Item = &mut T> {
        self.0.iter_mut()
    }
}

vector_space!(@linear impl[const S: usize] Vector<T, S>);

impl<T, const S: usize> From<[T; S]> for Vector<T, S> {
    #[inline]
    fn from(components: [T; S]) -> Self {
        Self::new(components)
    }
}

impl<T, const S: usize> From<Vector<T, S>> for [T; S] {
    #[inline]
    fn from(vector: Vector<T, S>) -> Self {
        vector.0
    }
}

/// # Panics
/// If the index is S or more.
impl<T, const S: usize> Index<usize> for Vector<T, S> {
    type Output = T;

    #[inline]
    fn index(&self, s: usize) -> &T {
        &self.0[s]
    }
}

/// # Panics
/// If the index is S or more.
impl<T, const S: usize> IndexMut<usize> for Vector<T, S> {
    #[inline]
    fn index_mut(&mut self, s: usize) -> &mut T {
        &mut self.0[s]
    }
}

impl<T, const S: usize> IntoIterator for Vector<T, S> {
    type Item = T;
    type IntoIter = array::IntoIter<T, S>;

    fn into_iter(self) -> Self::IntoIter {
        self.0.into_iter()
    }
}

impl<'a, T, const S: usize> IntoIterator for &'a Vector<T, S> {
    type Item = &'a T;
    type IntoIter = slice::Iter<'a, T>;

    fn into_iter(self) -> Self::IntoIter {
        self.0.iter()
    }
}

impl<T: fmt::Debug, const S: usize> fmt::Debug for Vector<T, S> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.fmt(f)
    }
}

formats!(
    /// Shows a row. The flags apply to each component.
    impl[T, const S: usize] Vector<T, S>, [notation: T],
    |vector, f| table(f, notation, (1, S), |_, s| &vector[s])
);
