//! Odd powers and polynomials, as U times a function of the smaller block of U².

use core::marker::PhantomData;

use crate::kernel;
use crate::kernel::{Block, Dim, Engine, Fixed, GramFunction, Stack, Stacking, Times, Unchanged};
use crate::scalar::{apply, power};
use crate::{Components, Error, Layout, Odd, Scalar};

/// An odd matrix, full ([`Odd`]) or [`Reduced`](crate::Reduced). Sealed.
///
/// With V of size p×q and m = min(p, q), each method forms only the m×m block of U².
pub trait OddMatrix: Clone + Components<Scalar: Scalar> + Halves {
    /// Where the vectors lie.
    type Layout: Layout;

    /// The full matrix.
    fn to_odd(&self) -> Odd<Self::Scalar, Self::Layout>;

    /// U³.
    #[cfg_attr(not(debug_assertions), inline(always))]
    #[must_use]
    fn cube(&self) -> Self {
        times_function_of_square(self, Unchanged)
    }

    /// Uⁿ for odd n, in O(log n) products.
    ///
    /// ```
    /// use vecparam::{Error, P2, prelude::*};
    ///
    /// let u = P2::new([[[2]]], [[[3]]]);
    /// assert_eq!(u.odd_power(5), Ok(u * u * u * u * u));
    /// assert_eq!(u.odd_power(4), Err(Error::EvenProduct));
    /// ```
    ///
    /// # Errors
    /// [`Error::EvenProduct`] if `n` is even.
    fn odd_power(&self, n: u64) -> Result<Self, Error> {
        match n {
            1 => Ok(self.clone()),
            _ if n % 2 == 1 => Ok(times_function_of_square(self, Power(n / 2))),
            _ => Err(Error::EvenProduct),
        }
    }

    /// c₀U + c₁U³ + c₂U⁵ + …, by Horner's rule.
    ///
    /// ```
    /// use vecparam::{P2, prelude::*};
    ///
    /// let u = P2::new([[[1, 2]], [[3, 4]]], [[[0, 1]], [[1, 1]]]);
    /// assert_eq!(u.odd_polynomial(&[3, -1]), u * 3 - u.cube());
    /// ```
    #[inline]
    #[must_use]
    fn odd_polynomial(&self, coefficients: &[Self::Scalar]) -> Self {
        if let [lower @ .., next, highest] = coefficients {
            return times_function_of_square(self, Polynomial { lower, next, highest });
        }
        let factor = coefficients.first().cloned().unwrap_or_else(num_traits::zero);
        apply(self.clone(), |x| x * factor.clone())
    }
}

/// What depends on whether one half is stored or both. Generic code sees these names, so they are
/// unlike a user's.
pub trait Halves: Components<Scalar: Scalar> {
    type HalvesStacking: Stacking;

    fn stacked_halves(u: &Self) -> &Stack<Self::Scalar, Self::HalvesStacking>;
    fn from_stacked_halves(halves: Stack<Self::Scalar, Self::HalvesStacking>) -> Self;
    /// `x`, negated if Ṽ is −Vᵀ and is not stored.
    fn with_sign_of_halves(x: Self::Scalar) -> Self::Scalar;
}

/// A layout with both of its halves stored.
#[derive(Debug)]
pub struct Both<Y>(Y);

impl<Y: Layout> Stacking for Both<Y> {
    type Halves = Fixed<2>;
    type Rows = Times<Fixed<2>, Y::Labels>;
    type P = Y::Labels;
    type RowGram = Y::Labels;
    type Q = Y::Components;
    const ON_LABEL_ROWS: usize = Y::ON_LABEL_ROWS;
}

impl<T: Scalar, Y: Layout> OddMatrix for Odd<T, Y> {
    type Layout = Y;

    fn to_odd(&self) -> Self {
        self.clone()
    }
}

impl<T: Scalar, Y: Layout> Halves for Odd<T, Y> {
    type HalvesStacking = Both<Y>;

    #[inline]
    fn stacked_halves(u: &Self) -> &Stack<T, Both<Y>> {
        &u.halves
    }

    #[inline]
    fn from_stacked_halves(halves: Stack<T, Both<Y>>) -> Self {
        Self { halves }
    }

    #[inline]
    fn with_sign_of_halves(x: T) -> T {
        x
    }
}

/// f(U²)·U.
#[cfg_attr(not(debug_assertions), inline(always))]
fn times_function_of_square<M: Halves>(u: &M, f: impl GramFunction<M::Scalar>) -> M {
    let f = AfterSign::<M, _>(f, PhantomData);
    M::from_stacked_halves(kernel::with_gram::<_, M::HalvesStacking>(M::stacked_halves(u), f))
}

struct AfterSign<M, F>(F, PhantomData<M>);

impl<T: Scalar, M: Halves<Scalar = T>, F: GramFunction<T>> GramFunction<T> for AfterSign<M, F> {
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn apply<D: Dim>(self, engine: impl Engine<T>, gram: &mut Block<T, D, D>) {
        for x in gram.flat_mut() {
            *x = M::with_sign_of_halves(x.clone());
        }
        self.0.apply(engine, gram);
    }
}

struct Power(u64);

impl<T: Scalar> GramFunction<T> for Power {
    fn apply<D: Dim>(self, _: impl Engine<T>, gram: &mut Block<T, D, D>) {
        if let Some(power) = power(gram.clone(), self.0, |a, b| kernel::product(a.view(), b.view()))
        {
            *gram = power;
        }
    }
}

struct Polynomial<'a, T> {
    lower: &'a [T],
    next: &'a T,
    highest: &'a T,
}

impl<T: Scalar> GramFunction<T> for Polynomial<'_, T> {
    #[inline]
    fn apply<D: Dim>(self, _: impl Engine<T>, gram: &mut Block<T, D, D>) {
        let plus_identity = |mut block: Block<T, D, D>, c: &T| {
            for x in block.components_mut().step_by(D::LEN + 1) {
                *x = x.clone() + c.clone();
            }
            block
        };
        let start = plus_identity(apply(gram.clone(), |x| x * self.highest.clone()), self.next);
        *gram = self
            .lower
            .iter()
            .rfold(start, |sum, c| plus_identity(kernel::product(sum.view(), gram.view()), c));
    }
}
