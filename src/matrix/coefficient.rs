//! The matrices A that can stand anywhere in an odd product and keep it covariant.

use core::fmt::Debug;
use core::hash::Hash;

use super::display::write_blocks;
use super::polynomial::Both;
use crate::kernel::{Diagonal, Dim, Fixed, Times};
use crate::{
    Even, Layout, Layout1, Layout2, Odd, Ring, Rotate, Rotation, Scalar, SymmetricCoefficient,
};

/// A coefficient matrix. Use it as [`A1`], [`GeneralA1`] or [`A2`].
///
/// It mixes vectors without looking inside them, so rotations leave it unchanged. It adds, scales
/// and multiplies with its own kind, and multiplies [`Odd`] and [`Even`] matrices
/// from either side. For its dense form, convert it to an `Even`.
///
/// ```
/// use vecparam::{A2, P2};
///
/// let a = A2::<i32, 1, 1>::from_fn(2, |_, _, _, _| 10);
/// let u = P2::new([[[3]]], [[[4]]]);
/// assert_eq!(a * u, P2::new([[[6]]], [[[40]]]));
/// assert_eq!(u * a, P2::new([[[30]]], [[[8]]]));
/// ```
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
#[repr(transparent)]
pub struct Coefficient<T, C: Coupling> {
    pub(crate) blocks: Diagonal<T, C::Labels, C::Components>,
}

impl<T: Copy, C: Coupling> Copy for Coefficient<T, C> where
    Diagonal<T, C::Labels, C::Components>: Copy
{
}

components!(impl[C: Coupling] Coefficient<T, C> { blocks });
vector_space!(impl[C: Coupling] Coefficient<T, C>);

/// The paper's coefficient matrix for [`P1`](crate::P1), for any L and S.
///
/// With B = L + S, A\[jB + i, kB + i\] is a(j,k) for i < L and ã(j,k) for the rest (3k, 3l), and
///
/// ```text
/// AU:  R(j,k,l) = Σ a(j,μ) r(μ,k,l)    R̃(j,k,l) = Σ ã(j,μ) r̃(μ,k,l)
/// UA:  R(j,k,l) = Σ r(j,μ,l) ã(μ,k)    R̃(j,k,l) = Σ r̃(j,μ,l) a(μ,k)
/// ```
///
/// ```
/// use vecparam::{A1, P1};
///
/// let a = A1::<i32, 1>::from_fn(|_, _| 2, |_, _| 10);
/// assert_eq!(a * P1::new([[[[1, 2]]]], [[[[3, 4]]]]), P1::new([[[[2, 4]]]], [[[[30, 40]]]]));
/// ```
pub type A1<T, const N: usize> = Coefficient<T, Coupling1<N>>;

/// The most general covariant coefficient for [`P1`](crate::P1): any matrix on the labels (j, l).
///
/// A\[jB + λ, kB + l\] is a(j,k,λ,l), and ã is as in [`A1`]. At N = 1 it couples any number of
/// vectors freely, in any dimension.
///
/// ```
/// use vecparam::{GeneralA1, P1};
///
/// let swap = GeneralA1::<i32, 1, 2>::from_fn(|_, _, lambda, l| i32::from(lambda != l), |_, _| 1);
/// let u = P1::new([[[[1, 2, 3], [4, 5, 6]]]], [[[[0; 3]; 2]]]);
/// assert_eq!((swap * u).r(0, 0, 0), u.r(0, 0, 1));
/// ```
pub type GeneralA1<T, const N: usize, const L: usize> = Coefficient<T, General1<N, L>>;

/// The coefficient matrix for [`P2`](crate::P2).
///
/// With B = L + 1, A\[jB, jB\] = α and A\[jB + 1 + λ, kB + 1 + l\] = ã(j,k,λ,l) (4k, 4l), and
///
/// ```text
/// AU:  R(n,l) = α r(n,l)                R̃(n,l) = Σ ã(n,ν,l,λ) r̃(ν,λ)
/// UA:  R(n,l) = Σ r(ν,λ) ã(ν,n,λ,l)     R̃(n,l) = α r̃(n,l)
/// ```
///
/// ```
/// use vecparam::A2;
///
/// const A: A2<f32, 2, 1> = A2::new(0.5, [[[[1.0]], [[0.0]]], [[[0.0]], [[2.0]]]]);
/// assert_eq!(A, A2::diagonal(0.5, [[1.0], [2.0]]));
/// ```
pub type A2<T, const N: usize, const L: usize> = Coefficient<T, Coupling2<N, L>>;

/// The kind and size of a [`Coefficient`]. Sealed.
pub trait Coupling: Blocks {}

/// A [`Coupling`] whose coefficients multiply matrices of layout `Y`. Sealed.
#[diagnostic::on_unimplemented(
    message = "a coefficient of kind `{Self}` does not fit a matrix of layout `{Y}`",
    note = "`A1` and `GeneralA1` go with `P1`, `A2` goes with `P2`, and the dimensions must agree"
)]
pub trait Fits<Y: Layout>: Coupling + SealedFit<Y> {}

pub trait SealedFit<Y> {}

#[diagnostic::do_not_recommend]
impl<Y: Layout, C: Coupling + SealedFit<Y>> Fits<Y> for C {}

pub trait Blocks: Copy + Debug + Eq + Hash + 'static {
    type Labels: Dim;
    type Components: Dim;
    /// What the paper calls the block on the labels, and the one on the components.
    const NAMES: [&str; 2];
}

/// The kind of [`A1`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Coupling1<const N: usize>;

/// The kind of [`GeneralA1`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct General1<const N: usize, const L: usize>;

/// The kind of [`A2`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Coupling2<const N: usize, const L: usize>;

impl<const N: usize> Blocks for Coupling1<N> {
    type Labels = Fixed<N>;
    type Components = Fixed<N>;
    const NAMES: [&str; 2] = ["a", "a_tilde"];
}

impl<const N: usize, const L: usize> Blocks for General1<N, L> {
    type Labels = Times<Fixed<N>, Fixed<L>>;
    type Components = Fixed<N>;
    const NAMES: [&str; 2] = ["a", "a_tilde"];
}

impl<const N: usize, const L: usize> Blocks for Coupling2<N, L> {
    type Labels = Times<Fixed<N>, Fixed<L>>;
    type Components = Fixed<1>;
    const NAMES: [&str; 2] = ["a_tilde", "alpha"];
}

impl<C: Blocks> Coupling for C {}

impl<const N: usize, const L: usize, const S: usize> SealedFit<Layout1<N, L, S>> for Coupling1<N> {}
impl<const N: usize, const L: usize, const S: usize> SealedFit<Layout1<N, L, S>>
    for General1<N, L>
{
}
impl<const N: usize, const L: usize> SealedFit<Layout2<N, L>> for Coupling2<N, L> {}

impl<T: Ring, C: Coupling> Coefficient<T, C> {
    /// The identity matrix.
    pub fn identity() -> Self {
        Self { blocks: Diagonal::identity() }
    }
}

impl<T: Scalar, C: Coupling> Coefficient<T, C> {
    /// Aᵀ.
    #[must_use]
    pub fn transpose(&self) -> Self {
        Self { blocks: self.blocks.transpose() }
    }

    /// The trace as a matrix of layout `Y`, which is named as for [`determinant`](Self::determinant).
    pub fn trace<Y: Layout>(&self) -> T
    where
        C: Fits<Y>,
    {
        Even::<T, Y>::from(self).trace()
    }
}

operator!(
    always impl[T: Scalar, C: Coupling]
    Mul::mul(a: Coefficient<T, C>, b: Coefficient<T, C>) -> Coefficient<T, C> {
        Coefficient { blocks: a.blocks.times::<true, _, _>(&b.blocks) }
    }
);
operator!(
    always impl[T: Scalar, Y: Layout, C: Fits<Y>]
    Mul::mul(a: Coefficient<T, C>, u: Odd<T, Y>) -> Odd<T, Y> {
        u.after(&a.blocks)
    }
);
operator!(
    always impl[T: Scalar, Y: Layout, C: Fits<Y>]
    Mul::mul(u: Odd<T, Y>, a: Coefficient<T, C>) -> Odd<T, Y> {
        u.before(&a.blocks)
    }
);

impl<T: Scalar, Y: Layout> Odd<T, Y> {
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn after(&self, a: &Diagonal<T, impl Dim, impl Dim>) -> Self {
        Self { halves: a.act::<Both<Y>, true, false>(&self.halves) }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn before(&self, a: &Diagonal<T, impl Dim, impl Dim>) -> Self {
        Self { halves: a.act::<Both<Y>, false, true>(&self.halves) }
    }
}

impl<T: Clone, C: Coupling, const S: usize> Rotate<T, S> for Coefficient<T, C> {
    fn rotated(&self, _: &Rotation<T, S>) -> Self {
        self.clone()
    }
}

impl<T: Clone, C: Coupling, const S: usize> Rotate<T, S> for SymmetricCoefficient<T, C> {
    fn rotated(&self, _: &Rotation<T, S>) -> Self {
        self.clone()
    }
}

formats!(
    /// Shows the two blocks under their names. Rows and columns (j, l) are numbered jL + l.
    impl[T, C: Coupling] Coefficient<T, C>, [notation: T],
    |a, f| write_blocks(f, notation, C::NAMES, &a.blocks)
);
formats!(
    impl[T, C: Coupling] SymmetricCoefficient<T, C>, [notation: T],
    |a, f| write_blocks(f, notation, C::NAMES, &a.get().blocks)
);
