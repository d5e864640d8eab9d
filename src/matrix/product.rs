//! Odd products whose length is known only at run time.

use crate::kernel::{Diagonal, Dim};
use crate::{Coefficient, Error, Even, Fits, Layout, Odd, Scalar};

/// What can stand in [`Odd::product`]: an [`Odd`], [`Even`] or [`Coefficient`] matrix. Sealed.
pub trait Factor<T, Y: Layout>: HasParity<T, Y> {}

pub trait HasParity<T, Y: Layout> {
    fn parity(&self) -> Parity<'_, T, Y>;
}

#[expect(missing_debug_implementations, reason = "no other crate can name it")]
pub enum Parity<'a, T, Y: Layout> {
    Odd(&'a Odd<T, Y>),
    Even(&'a dyn KeepsOdd<T, Y>),
}

pub trait KeepsOdd<T, Y: Layout> {
    fn multiply(&self, u: &Odd<T, Y>, from_left: bool) -> Odd<T, Y>;
}

impl<T: Scalar, Y: Layout> Odd<T, Y> {
    /// The product of any odd number of odd matrices, with coefficients anywhere among them.
    ///
    /// It takes one [`triple`](Self::triple) for each two odd factors, so it never forms the larger
    /// block of an even product, as a chain of `*` does.
    ///
    /// ```
    /// use vecparam::{A2, P2};
    ///
    /// let u = P2::new([[[1, 2]], [[3, 4]]], [[[0, 1]], [[1, 1]]]);
    /// let (v, a) = (u.transpose(), A2::diagonal(2, [[1], [-1]]));
    /// assert_eq!(P2::product(&[&a, &u, &v, &a, &u, &v, &v])?, a * u * v * a * u * v * v);
    /// # Ok::<(), vecparam::Error>(())
    /// ```
    ///
    /// # Errors
    /// [`Error::EvenProduct`] if the number of odd factors is even.
    pub fn product(factors: &[&dyn Factor<T, Y>]) -> Result<Self, Error> {
        let (mut product, mut waiting, mut leading) = (None::<Self>, None, 0);
        for factor in factors {
            match (factor.parity(), &mut product) {
                (Parity::Even(_), None) => leading += 1,
                (Parity::Even(a), Some(product)) => {
                    let last = waiting.as_mut().unwrap_or(product);
                    *last = a.multiply(last, false);
                }
                (Parity::Odd(u), None) => product = Some(u.clone()),
                (Parity::Odd(w), Some(u)) => match waiting.take() {
                    Some(v) => *u = u.triple(&v, w),
                    None => waiting = Some(w.clone()),
                },
            }
        }
        let mut product = product.filter(|_| waiting.is_none()).ok_or(Error::EvenProduct)?;
        for factor in factors.iter().take(leading).rev() {
            if let Parity::Even(a) = factor.parity() {
                product = a.multiply(&product, true);
            }
        }
        Ok(product)
    }
}

impl<T, Y: Layout> Factor<T, Y> for Odd<T, Y> {}
impl<T, Y: Layout> HasParity<T, Y> for Odd<T, Y> {
    fn parity(&self) -> Parity<'_, T, Y> {
        Parity::Odd(self)
    }
}

impl<T: Scalar, Y: Layout> Factor<T, Y> for Even<T, Y> {}
impl<T: Scalar, Y: Layout> HasParity<T, Y> for Even<T, Y> {
    fn parity(&self) -> Parity<'_, T, Y> {
        Parity::Even(&self.blocks)
    }
}

impl<T: Scalar, Y: Layout, C: Fits<Y>> Factor<T, Y> for Coefficient<T, C> {}
impl<T: Scalar, Y: Layout, C: Fits<Y>> HasParity<T, Y> for Coefficient<T, C> {
    fn parity(&self) -> Parity<'_, T, Y> {
        Parity::Even(&self.blocks)
    }
}

impl<T: Scalar, Y: Layout, P: Dim, Q: Dim> KeepsOdd<T, Y> for Diagonal<T, P, Q> {
    fn multiply(&self, u: &Odd<T, Y>, from_left: bool) -> Odd<T, Y> {
        if from_left { u.after(self) } else { u.before(self) }
    }
}
