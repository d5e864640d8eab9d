use core::borrow::Borrow;
use core::convert::Infallible;
use core::iter::Sum;
use core::mem::needs_drop;
use core::ops::{Add, AddAssign, Div, DivAssign, Index, IndexMut, Mul, MulAssign, Neg};
use core::ops::{Sub, SubAssign};
use core::{array, slice};

use num_traits::Zero;

use crate::kernel::{Fixed, Len};
use crate::scalar::{Linear, Packed, array_in_place};
use crate::{Complex, Components, RealOrComplex, Rotate, Rotation};

/// C unknowns of one type as a single value, so that a system of equations is one state.
///
/// Sums, scaling and rotations act on each member.
///
/// ```
/// use vecparam::{Adaptive, Chain, State, Vector};
///
/// // Three masses on a ring of springs.
/// let start = Chain::new([[2.0], [-1.0], [-1.0]].map(Vector::new));
/// let mut state = State::new(start, Chain::zero());
/// Adaptive::new(1e-10, 1e-10).evolve_to(&mut state, 1.0, |s| {
///     let x = &s.position;
///     Ok(Chain::from_fn(|n| x.after(n) - x[n] * 2.0 + x.before(n)))
/// })?;
/// assert!((state.position[0][0] - 2.0 * 3.0_f64.sqrt().cos()).abs() < 1e-9);
/// # Ok::<(), vecparam::Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[repr(transparent)]
pub struct Chain<M, const C: usize>([M; C]);

impl<M, const C: usize> Chain<M, C> {
    const IS_SLOW_TO_COPY: bool = size_of::<Self>() > 128 && !needs_drop::<M>();

    /// The chain of these members. It works in a `const`.
    #[inline]
    pub const fn new(members: [M; C]) -> Self {
        let _at_least_one = Fixed::<C>::LEN;
        Self(members)
    }

    /// The chain whose member n is `member(n)`.
    #[inline]
    pub fn from_fn(mut member: impl FnMut(usize) -> M) -> Self {
        if const { Self::IS_SLOW_TO_COPY } {
            let Ok(members) = array_in_place(|n| Ok::<M, Infallible>(member(n)));
            return Self::new(members);
        }
        Self::new(array::from_fn(member))
    }

    /// The same where a member can fail, as one with an inverse in it can.
    ///
    /// # Errors
    /// The first that `member` returns.
    #[inline]
    #[expect(clippy::missing_panics_doc, reason = "every slot has been filled")]
    pub fn try_from_fn<E>(mut member: impl FnMut(usize) -> Result<M, E>) -> Result<Self, E> {
        if const { Self::IS_SLOW_TO_COPY } {
            return array_in_place(member).map(Self::new);
        }
        let mut members = [const { None }; C];
        for (n, slot) in members.iter_mut().enumerate() {
            *slot = Some(member(n)?);
        }
        Ok(Self::from_fn(|n| members[n].take().expect("each was made")))
    }

    /// The members.
    #[inline]
    pub const fn as_array(&self) -> &[M; C] {
        &self.0
    }

    /// Each member.
    pub fn iter(&self) -> slice::Iter<'_, M> {
        self.0.iter()
    }

    /// Each member, to change.
    pub fn iter_mut(&mut self) -> slice::IterMut<'_, M> {
        self.0.iter_mut()
    }

    /// Member n + 1 of the chain closed into a ring.
    #[inline]
    pub const fn after(&self, n: usize) -> &M {
        &self.0[(n % C + 1) % C]
    }

    /// Member n − 1 of the chain closed into a ring.
    #[inline]
    pub const fn before(&self, n: usize) -> &M {
        &self.0[(n % C + C - 1) % C]
    }
}

impl<M: Components<Scalar: Zero>, const C: usize> Chain<M, C> {
    /// Every component zero.
    pub fn zero() -> Self {
        Self::from_components(Zero::zero)
    }
}

impl<T: RealOrComplex, M: Clone + Components<Scalar = T>, const C: usize> Chain<M, C> {
    float_methods!(norm);
    float_methods!(scale);
}

impl<M: Default, const C: usize> Default for Chain<M, C> {
    fn default() -> Self {
        Self::from_fn(|_| M::default())
    }
}

impl<M: Components, const C: usize> Components for Chain<M, C> {
    type Scalar = M::Scalar;
    type With<U> = Chain<M::With<U>, C>;
    const VECPARAM_PACKED: Option<Packed<Self>> = Packed::<M>::repeated(C);

    #[inline]
    fn from_components(mut next: impl FnMut() -> M::Scalar) -> Self {
        Self::from_fn(|_| M::from_components(&mut next))
    }

    #[inline]
    fn components(&self) -> impl Iterator<Item = &M::Scalar> {
        self.iter().flat_map(M::components)
    }

    #[inline]
    fn components_mut(&mut self) -> impl Iterator<Item = &mut M::Scalar> {
        self.iter_mut().flat_map(M::components_mut)
    }
}

macro_rules! sums {
    ($Op:ident::$op:ident, $Assign:ident::$assign:ident) => {
        operator!(impl[M: Clone + $Op<Output = M>, const C: usize]
            $Op::$op(a: Chain<M, C>, b: Chain<M, C>) -> Chain<M, C> {
                Chain::from_fn(|n| a[n].clone().$op(b[n].clone()))
            }
        );
        impl<M: Clone + $Op<Output = M>, Other: Borrow<Self>, const C: usize> $Assign<Other>
            for Chain<M, C>
        {
            #[inline]
            fn $assign(&mut self, other: Other) {
                *self = (&*self).$op(other.borrow());
            }
        }
    };
}
sums!(Add::add, AddAssign::add_assign);
sums!(Sub::sub, SubAssign::sub_assign);

macro_rules! scaling {
    ($Op:ident::$op:ident, $Assign:ident::$assign:ident) => {
        impl<T: Clone, M: Components<Scalar = T> + $Assign<T>, const C: usize> $Assign<T>
            for Chain<M, C>
        {
            #[inline]
            fn $assign(&mut self, factor: T) {
                self.iter_mut().for_each(|member| member.$assign(factor.clone()));
            }
        }
        impl<T: Clone, M: Components<Scalar = T> + $Assign<T>, const C: usize> $Op<T>
            for Chain<M, C>
        {
            type Output = Self;

            #[inline]
            fn $op(mut self, factor: T) -> Self {
                self.$assign(factor);
                self
            }
        }
        impl<T: Clone, M: Clone + Components<Scalar = T> + $Assign<T>, const C: usize> $Op<T>
            for &Chain<M, C>
        {
            type Output = Chain<M, C>;

            #[inline]
            fn $op(self, factor: T) -> Chain<M, C> {
                self.clone().$op(factor)
            }
        }
    };
}
scaling!(Mul::mul, MulAssign::mul_assign);
scaling!(Div::div, DivAssign::div_assign);

operator!(impl[M: Clone + Components<Scalar = f32> + MulAssign<f32>, const C: usize]
    Mul::mul(x: f32, chain: Chain<M, C>) -> Chain<M, C> { chain * *x });
operator!(impl[M: Clone + Components<Scalar = f64> + MulAssign<f64>, const C: usize]
    Mul::mul(x: f64, chain: Chain<M, C>) -> Chain<M, C> { chain * *x });

operator!(
    impl[T: Clone, M: Clone + Components<Scalar = Complex<T>> + MulAssign<Complex<T>>, const C: usize]
    Mul::mul(z: Complex<T>, chain: Chain<M, C>) -> Chain<M, C> { chain * z.clone() }
);
impl<T: Clone, M: Components<Scalar = T> + MulAssign<T>, const C: usize> Linear<T> for Chain<M, C> {}

impl<M: Neg<Output = M>, const C: usize> Neg for Chain<M, C> {
    type Output = Self;

    #[inline]
    fn neg(self) -> Self {
        Self(self.0.map(M::neg))
    }
}

impl<M: Clone + Neg<Output = M>, const C: usize> Neg for &Chain<M, C> {
    type Output = Chain<M, C>;

    #[inline]
    fn neg(self) -> Chain<M, C> {
        -self.clone()
    }
}

impl<M, Term: Borrow<Self>, const C: usize> Sum<Term> for Chain<M, C>
where
    M: Clone + Components<Scalar: Zero> + Add<Output = M>,
{
    fn sum<Terms: Iterator<Item = Term>>(terms: Terms) -> Self {
        terms.fold(Self::zero(), |sum, term| sum + term.borrow())
    }
}

impl<T, M: Rotate<T, S>, const S: usize, const C: usize> Rotate<T, S> for Chain<M, C> {
    fn rotated(&self, rotation: &Rotation<T, S>) -> Self {
        Self(self.0.rotated(rotation))
    }
}

impl<M, const C: usize> From<[M; C]> for Chain<M, C> {
    fn from(members: [M; C]) -> Self {
        Self::new(members)
    }
}

impl<M, const C: usize> From<Chain<M, C>> for [M; C] {
    fn from(chain: Chain<M, C>) -> Self {
        chain.0
    }
}

/// # Panics
/// If the index is C or more.
impl<M, const C: usize> Index<usize> for Chain<M, C> {
    type Output = M;

    #[inline]
    fn index(&self, n: usize) -> &M {
        &self.0[n]
    }
}

/// # Panics
/// If the index is C or more.
impl<M, const C: usize> IndexMut<usize> for Chain<M, C> {
    #[inline]
    fn index_mut(&mut self, n: usize) -> &mut M {
        &mut self.0[n]
    }
}

impl<M, const C: usize> IntoIterator for Chain<M, C> {
    type Item = M;
    type IntoIter = array::IntoIter<M, C>;

    fn into_iter(self) -> Self::IntoIter {
        self.0.into_iter()
    }
}

impl<'a, M, const C: usize> IntoIterator for &'a Chain<M, C> {
    type Item = &'a M;
    type IntoIter = slice::Iter<'a, M>;

    fn into_iter(self) -> Self::IntoIter {
        self.iter()
    }
}
