//! Odd powers and polynomials, as U times a function of the smaller block of U².

use crate::kernel::{self, Block, Diagonal, Dim, GramFunction, Unchanged};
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
    #[inline]
    #[must_use]
    fn cube(&self) -> Self {
        self.times_function_of_square(Unchanged)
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
            _ if n % 2 == 1 => Ok(self.times_function_of_square(Power(n / 2))),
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
            return self.times_function_of_square(Polynomial { lower, next, highest });
        }
        let factor = coefficients.first().cloned().unwrap_or_else(num_traits::zero);
        apply(self.clone(), |x| x * factor.clone())
    }
}

/// The operations that depend on whether one half is stored or both.
pub trait Halves: Components {
    fn times_function_of_square(&self, f: impl GramFunction<Self::Scalar>) -> Self;
    fn anticommuted<P: Dim, Q: Dim>(&self, a: &Diagonal<Self::Scalar, P, Q>) -> Self;
}

impl<T: Scalar, Y: Layout> OddMatrix for Odd<T, Y> {
    type Layout = Y;

    fn to_odd(&self) -> Self {
        self.clone()
    }
}

impl<T: Scalar, Y: Layout> Halves for Odd<T, Y> {
    #[inline(always)]
    fn times_function_of_square(&self, f: impl GramFunction<T>) -> Self {
        Self { halves: kernel::with_gram(&self.halves, f) }
    }

    #[inline(always)]
    fn anticommuted<P: Dim, Q: Dim>(&self, a: &Diagonal<T, P, Q>) -> Self {
        let mut sum = self.multiplied(a, true);
        sum += &self.multiplied(a, false);
        sum
    }
}

struct Power(u64);

impl<T: Scalar> GramFunction<T> for Power {
    fn of<D: Dim>(self, gram: Block<T, D, D>) -> Block<T, D, D> {
        power(gram.clone(), self.0, |a, b| kernel::product(a.view(), b.view())).unwrap_or(gram)
    }
}

struct Polynomial<'a, T> {
    lower: &'a [T],
    next: &'a T,
    highest: &'a T,
}

impl<T: Scalar> GramFunction<T> for Polynomial<'_, T> {
    #[inline(always)]
    fn of<D: Dim>(self, gram: Block<T, D, D>) -> Block<T, D, D> {
        let plus_identity = |mut block: Block<T, D, D>, c: &T| {
            for x in block.components_mut().step_by(D::LEN + 1) {
                *x = x.clone() + c.clone();
            }
            block
        };
        let start = plus_identity(apply(gram.clone(), |x| x * self.highest.clone()), self.next);
        self.lower
            .iter()
            .rfold(start, |sum, c| plus_identity(kernel::product(sum.view(), gram.view()), c))
    }
}
