//! Inverses and determinants of the matrices that are not odd, and inverses over dual numbers.

use num_traits::Float;

use crate::kernel::{self, Beside, Block, Diagonal, Dim};
use crate::matrix::layout::Shape;
use crate::{
    BlockPauli, Coefficient, Complexify, Components, Coupling, Domain, Error, Even, Field, Fits,
    Graded, Layout, Matrix, Odd, OddMatrix, Pauli, Reduced, Ring, Sign, Square,
};

type Size<Y> = Beside<<Y as Shape>::Labels, <Y as Shape>::Components>;

impl<T: Domain, P: Dim, Q: Dim> Diagonal<T, P, Q> {
    #[inline]
    fn inverse(&self) -> Result<Self, Error> {
        match (kernel::inverse(&self.labels), kernel::inverse(&self.components)) {
            (Ok(labels), Ok(components)) => Ok(Self { labels, components }),
            // A NaN in either block is the cause, and a singular one comes before an overflow.
            (Err(Error::Overflow), Err(error)) | (Err(error), _) | (_, Err(error)) => {
                self.check().and(Err(error))
            }
        }
    }

    fn reciprocal_condition(&self) -> Result<T::Magnitude, Error> {
        let labels = kernel::reciprocal_condition::<T, P>(self.labels.flat())?;
        Ok(labels.min(kernel::reciprocal_condition::<T, Q>(self.components.flat())?))
    }
}

macro_rules! by_blocks {
    ([$($generics:tt)*] $M:ty) => {
        // `Field` bounds the methods, because the compiler prints its advice only for those.
        impl<T, $($generics)*> $M {
            /// The inverse of each diagonal block, as accurate as [`Odd::try_inverse`].
            ///
            /// # Errors
            /// Those of [`Odd::try_inverse`].
            #[inline]
            pub fn try_inverse(&self) -> Result<Self, Error>
            where
                T: Field,
            {
                self.blocks.inverse().map(|blocks| Self { blocks })
            }

            /// [`Odd::reciprocal_condition`] for the two diagonal blocks.
            ///
            /// # Errors
            /// [`Error::NonFinite`] if the matrix holds a NaN or an infinity.
            pub fn reciprocal_condition(&self) -> Result<T::Magnitude, Error>
            where
                T: Field,
            {
                self.blocks.reciprocal_condition()
            }
        }
    };
}
by_blocks!([Y: Layout] Even<T, Y>);
by_blocks!([C: Coupling] Coefficient<T, C>);

impl<T: Domain, Y: Layout> Even<T, Y> {
    /// The product of the two blocks' determinants, with the range of [`Odd::determinant`].
    ///
    /// ```
    /// use vecparam::{Even2, P2};
    ///
    /// let u = P2::new([[[2.0]]], [[[1.5]]]);
    /// let sum = Even2::identity() + u * u;
    /// assert_eq!((sum.determinant(), sum.try_inverse()? * u), (16.0, u / 4.0));
    /// # Ok::<(), vecparam::Error>(())
    /// ```
    pub fn determinant(&self) -> T {
        let Diagonal { labels, components } = &self.blocks;
        kernel::diagonal_determinant::<T, Y::Labels, Y::Components>(
            labels.flat(),
            components.flat(),
        )
    }
}

impl<T: Domain, C: Coupling> Coefficient<T, C> {
    /// The determinant as a matrix of layout `Y`. An [`A2`](crate::A2) fits only one layout, but the
    /// coefficients of P1 must be told theirs.
    ///
    /// ```
    /// use vecparam::{A1, A2, Layout1};
    ///
    /// assert_eq!(A2::diagonal(2, [[3], [5]]).determinant(), 2 * 2 * 3 * 5);
    /// assert_eq!(A1::diagonal([2], [10]).determinant::<Layout1<1, 1, 3>>(), 2000);
    /// ```
    pub fn determinant<Y: Layout>(&self) -> T
    where
        C: Fits<Y>,
    {
        Even::<T, Y>::from(self).determinant()
    }
}

impl<T: Domain, Y: Layout> Graded<T, Y> {
    /// The determinant of the K×K matrix, with the range of [`Odd::determinant`].
    pub fn determinant(&self) -> T {
        kernel::determinant::<T, Size<Y>>(self.dense().flat(), false)
    }

    fn dense(&self) -> Block<T, Size<Y>, Size<Y>> {
        Block::from_fn(|row, col| self.entry(row, col))
    }
}

impl<T, Y: Layout> Graded<T, Y> {
    /// The inverse, by elimination on the K×K matrix, since both parts may be singular alone.
    ///
    /// ```
    /// use vecparam::{Even2, P2};
    ///
    /// let m = Even2::identity() + P2::new([[[2.0]]], [[[0.0]]]);
    /// assert_eq!(m.try_inverse()?, m.even - m.odd);
    /// # Ok::<(), vecparam::Error>(())
    /// ```
    ///
    /// # Errors
    /// Those of [`Odd::try_inverse`].
    pub fn try_inverse(&self) -> Result<Self, Error>
    where
        T: Field,
    {
        let inverse = kernel::inverse(&self.dense())?;
        Ok(Self::project(|row, col| inverse.view().at(row, col).clone()))
    }

    /// [`Odd::reciprocal_condition`] for the K×K matrix.
    ///
    /// # Errors
    /// [`Error::NonFinite`] if the matrix holds a NaN or an infinity.
    pub fn reciprocal_condition(&self) -> Result<T::Magnitude, Error>
    where
        T: Field,
    {
        kernel::reciprocal_condition::<T, Size<Y>>(self.dense().flat())
    }
}

macro_rules! over_duals {
    ([$($generics:tt)*] $M:ty, |$this:ident, $order:ident, $real_part:ident| $body:block) => {
        impl<T: Ring, $($generics)*> $M {
            /// The inverse over dual numbers, such as num-dual's, with its derivatives up to this
            /// `order`. Higher ones are wrong. `real_part` gives a number without its derivatives.
            ///
            /// # Errors
            /// Those of `try_inverse` for the real part.
            pub fn try_inverse_dual<F: Field + Complexify>(
                &self,
                $order: usize,
                $real_part: impl Fn(&T) -> F,
            ) -> Result<Self, Error>
            where
                T: From<F>,
            {
                let $this = self;
                $body
            }
        }
    };
    // With U = U₀ + E, each round of X = U₀⁻¹ − U₀⁻¹EX makes one more order right.
    ([$($generics:tt)*] $M:ty) => {
        over_duals!([$($generics)*] $M, |u, order, real_part| {
            let (real, lift) = (u.map(real_part), |x: &F| T::from(x.clone()));
            let first: Self = real.try_inverse()?.map(lift);
            let change = &first * (u - real.map(lift));
            Ok((0..order).fold(first.clone(), |inverse, _| &first - &change * inverse))
        });
    };
}
over_duals!([Y: Square] Odd<T, Y>);
over_duals!([Y: Layout] Even<T, Y>);
over_duals!([Y: Layout] Graded<T, Y>);
over_duals!([C: Coupling] Coefficient<T, C>);
over_duals!([] Pauli<T>);
over_duals!([const N: usize] BlockPauli<T, N>);
over_duals!([Y: Square, Z: Sign] Reduced<T, Y, Z>, |u, order, real_part| {
    Ok(u.to_odd().try_inverse_dual(order, real_part)?.to_reduced())
});
