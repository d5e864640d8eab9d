//! Odd matrices with Ṽ = ±Vᵀ.

use core::fmt::{self, Debug};
use core::hash::Hash;
use core::marker::PhantomData;

use super::dense::{Split, compare};
use super::polynomial::Halves;
use crate::geometry::rotate_rows;
use crate::kernel::{self, Block, Fixed, Len, Stack, Stacking};
use crate::scalar::apply;
use crate::scalar::kind::lacks_negative;
use crate::{
    Components, Domain, Error, Field, InSpace, Layout, Matrix, Odd, OddMatrix, Ring, Rotate,
    Rotation, Scalar, Square,
};

/// The sign in Ṽ = ±Vᵀ: [`Plus`] or [`Minus`]. Sealed.
pub trait Sign: Signed {}

pub trait Signed: Copy + Debug + Eq + Hash + 'static {
    const SIGN: i8;
}

/// Ṽ = Vᵀ: U is symmetric.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Plus;

/// Ṽ = −Vᵀ: U is antisymmetric.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Minus;

impl Sign for Plus {}
impl Signed for Plus {
    const SIGN: i8 = 1;
}

impl Sign for Minus {}
impl Signed for Minus {
    const SIGN: i8 = -1;
}

/// An odd matrix with Ṽ = ±Vᵀ, which stores only the vectors r and does about half the work.
///
/// Use it as [`SymmetricP1`](crate::SymmetricP1), [`SymmetricP2`](crate::SymmetricP2) or their
/// antisymmetric twins. In P2, r̃(n,l) = ±r(n,l); in P1, r̃(j,k,l) = ±r(k,j,l).
///
/// It offers only what keeps that relation: sums, scaling, the powers and polynomials of
/// [`OddMatrix`], [`sandwich`](Self::sandwich), [`jordan_triple`](Self::jordan_triple), the
/// inverse, and the [`Anticommutator`](crate::Anticommutator) with a symmetric coefficient. For
/// anything else, take [`to_odd`](OddMatrix::to_odd).
///
/// ```
/// use vecparam::{AntisymmetricP2, prelude::*};
///
/// let u = AntisymmetricP2::new([[[2]]]);
/// assert_eq!(u.to_array(), [[0, 2], [-2, 0]]);
/// assert_eq!(u.cube().to_odd(), u.to_odd().cube());
/// ```
#[derive(Clone, PartialEq, Eq, Hash)]
#[repr(transparent)]
pub struct Reduced<T, Y: Layout, Z: Sign> {
    pub(super) r: Block<T, Y::Labels, Y::Components>,
    pub(super) sign: PhantomData<Z>,
}

impl<T: Copy, Y: Layout, Z: Sign> Copy for Reduced<T, Y, Z> where
    Block<T, Y::Labels, Y::Components>: Copy
{
}

components!(impl[Y: Layout, Z: Sign] Reduced<T, Y, Z> { r; sign });
vector_space!(impl[Y: Layout, Z: Sign] Reduced<T, Y, Z>);
display_dense!(impl[T, Y: Layout, Z: Sign] Reduced<T, Y, Z>);

#[inline]
fn signed<T: Ring, Z: Sign>(x: T) -> T {
    if Z::SIGN < 0 { -x } else { x }
}

impl<T: Ring, Y: Layout, Z: Sign> Reduced<T, Y, Z> {
    #[inline]
    fn with_sign(r: Block<T, Y::Labels, Y::Components>) -> Self {
        Self { r: apply(r, signed::<T, Z>), sign: PhantomData }
    }

    /// The r half of `self`·v·w, without its sign.
    #[inline]
    fn triple(&self, v: &Self, w: &Self) -> Block<T, Y::Labels, Y::Components> {
        let (first, last) = if Y::ON_LABEL_ROWS == 0 { (self, w) } else { (w, self) };
        kernel::triple::<T, First<Y>>([&first.r, &v.r, &last.r])
    }

    /// UVU with `self` as U.
    ///
    /// ```
    /// use vecparam::{SymmetricP2, prelude::*};
    ///
    /// let [u, v] = [[[[1, 2]], [[3, 4]]], [[[0, 1]], [[5, 1]]]].map(SymmetricP2::new);
    /// assert_eq!(u.sandwich(&v).to_odd(), u.to_odd() * v.to_odd() * u.to_odd());
    /// ```
    #[inline]
    #[must_use]
    pub fn sandwich(&self, v: &Self) -> Self {
        Self::with_sign(self.triple(v, self))
    }

    /// UVW + WVU with `self` as U.
    ///
    /// ```
    /// use vecparam::SymmetricP2;
    ///
    /// let [u, v] = [[[[1, 2]], [[3, 4]]], [[[0, 1]], [[5, 1]]]].map(SymmetricP2::new);
    /// assert_eq!(u.jordan_triple(&v, &u), u.sandwich(&v) * 2);
    /// ```
    #[inline]
    #[must_use]
    pub fn jordan_triple(&self, v: &Self, w: &Self) -> Self {
        Self::with_sign(self.triple(v, w)) + Self::with_sign(w.triple(v, self))
    }

    /// Uᵀ = ±U.
    #[must_use]
    pub fn transpose(&self) -> Self {
        Self::with_sign(self.r.clone())
    }

    /// [`Odd::determinant`] of the full matrix.
    pub fn determinant(&self) -> T
    where
        T: Domain,
    {
        self.to_odd().determinant()
    }

    /// [`Odd::reciprocal_condition`] of the full matrix.
    ///
    /// # Errors
    /// [`Error::NonFinite`] if U holds a NaN or an infinity.
    pub fn reciprocal_condition(&self) -> Result<T::Magnitude, Error>
    where
        T: Field,
        Y: Square,
    {
        kernel::reciprocal_condition::<T, Y::Components>(self.r.flat())
    }

    /// U⁻¹, whose vectors are ±r{n}/Δ.
    ///
    /// ```
    /// use vecparam::AntisymmetricP2;
    ///
    /// let u = AntisymmetricP2::new([[[2.0]]]);
    /// assert_eq!(u.try_inverse(), Ok(AntisymmetricP2::new([[[-0.5]]])));
    /// ```
    ///
    /// # Errors
    /// Those of [`Odd::try_inverse`].
    #[inline]
    pub fn try_inverse(&self) -> Result<Self, Error>
    where
        T: Field,
        Y: Square,
    {
        let finish = |r: Block<T, _, _>| Self::with_sign(r.reshape());
        let inverse =
            kernel::inverse_transposes::<T, Fixed<1>, Y::Components, _>(self.r.flat(), finish)?;
        // The least integer has no negative.
        if Z::SIGN < 0 { inverse.check().map(|()| inverse) } else { Ok(inverse) }
    }
}

impl<T: Ring, Y: Layout, Z: Sign> OddMatrix for Reduced<T, Y, Z> {
    type Layout = Y;

    #[inline]
    fn to_odd(&self) -> Odd<T, Y> {
        let halves = Block::from_fn(|i: usize, j| match i.checked_sub(Y::Labels::LEN) {
            None => self.r.view().at(i, j).clone(),
            Some(i) => signed::<T, Z>(self.r.view().at(i, j).clone()),
        });
        Odd { halves }
    }
}

/// A layout with only V stored.
#[derive(Debug)]
pub struct First<Y>(Y);

impl<Y: Layout> Stacking for First<Y> {
    type Halves = Fixed<1>;
    type Rows = Y::Labels;
    type P = Y::Labels;
    type RowGram = Y::Labels;
    type Q = Y::Components;
    const ON_LABEL_ROWS: usize = Y::ON_LABEL_ROWS;
}

impl<T: Ring, Y: Layout, Z: Sign> Halves for Reduced<T, Y, Z> {
    type HalvesStacking = First<Y>;

    #[inline]
    fn stacked_halves(u: &Self) -> &Stack<T, First<Y>> {
        &u.r
    }

    #[inline]
    fn from_stacked_halves(r: Stack<T, First<Y>>) -> Self {
        Self { r, sign: PhantomData }
    }

    #[inline]
    fn with_sign_of_halves(x: T) -> T {
        signed::<T, Z>(x)
    }
}

impl<T: Ring, Y: Layout, Z: Sign> Matrix for Reduced<T, Y, Z> {
    type Entry = T;
    const K: usize = Y::K;

    fn entry(&self, row: usize, col: usize) -> T {
        match Y::place(row, col) {
            Some((0, i, j)) => self.r.view().at(i, j).clone(),
            Some((_, i, j)) => signed::<T, Z>(self.r.view().at(i, j).clone()),
            None => T::zero(),
        }
    }

    /// Keeps V, and drops Ṽ with the rest.
    fn project(entry: impl Fn(usize, usize) -> T) -> Self {
        Odd::project(entry).to_reduced()
    }

    fn try_from_entries(entry: impl Fn(usize, usize) -> T) -> Result<Self, Error>
    where
        T: PartialEq,
    {
        let matrix = Self::project(&entry);
        compare(Y::K, |row, col| Self::held(&matrix, row, col), |row, col| Some(entry(row, col)))
            .map(|()| matrix)
    }
}

impl<T: Ring, Y: Layout, Z: Sign> Split for Reduced<T, Y, Z> {
    const BLOCK_ROWS: [usize; 2] = Y::BLOCK_ROWS;

    fn held(u: &Self, row: usize, col: usize) -> Option<T> {
        match Y::place(row, col) {
            Some((1, i, j)) if Z::SIGN < 0 && lacks_negative(u.r.view().at(i, j)) => None,
            _ => Some(u.entry(row, col)),
        }
    }
}

impl<T: Scalar, Y: Layout> Odd<T, Y> {
    /// The reduced matrix with the same vectors r, for a result that is known to keep the reduction.
    /// Unlike `try_from` it ignores r̃, which in floats may be off by a rounding error.
    ///
    /// ```
    /// use vecparam::{SymmetricP2, prelude::*};
    ///
    /// let [u, v] = [[[[1, 2]], [[3, 4]]], [[[0, 1]], [[5, 1]]]].map(SymmetricP2::new);
    /// assert_eq!(u.sandwich(&v), (u.to_odd() * v.to_odd() * u.to_odd()).to_reduced());
    /// ```
    #[inline]
    pub fn to_reduced<Z: Sign>(&self) -> Reduced<T, Y, Z> {
        Reduced { r: self.halves.reshape(), sign: PhantomData }
    }
}

impl<T: Ring, Y: Layout, Z: Sign> From<Reduced<T, Y, Z>> for Odd<T, Y> {
    fn from(u: Reduced<T, Y, Z>) -> Self {
        u.to_odd()
    }
}

/// Fails with [`Error::NotOfForm`] at the first entry of Ṽ that differs from that of ±Vᵀ.
impl<T: Ring + PartialEq, Y: Layout, Z: Sign> TryFrom<Odd<T, Y>> for Reduced<T, Y, Z> {
    type Error = Error;

    fn try_from(u: Odd<T, Y>) -> Result<Self, Error> {
        Self::try_from_entries(|row, col| u.entry(row, col))
    }
}

impl<T: Ring, Y: InSpace<S>, Z: Sign, const S: usize> Rotate<T, S> for Reduced<T, Y, Z> {
    fn rotated(&self, rotation: &Rotation<T, S>) -> Self {
        Self { r: rotate_rows(&self.r, rotation), sign: PhantomData }
    }
}

impl<T: Debug, Y: Layout, Z: Sign> Debug for Reduced<T, Y, Z> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let r = Odd::<T, Y>::debug_half(0, self.r.flat());
        f.debug_struct(Y::NAME).field("sign", &Z::SIGN).field("r", &r).finish()
    }
}
