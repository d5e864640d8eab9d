//! Lets a rotation over `Fp` act on values over `Complex<Fp>`.
//!
//! A second `Rotate` impl for those types would leave the scalar of `rotation.cast()` unknown in
//! callers' code, and a type parameter on `covariance` would break callers who spell out theirs.

use num_complex::Complex;

use crate::{
    BlockPauli, Coefficient, Coupling, Even, FirstOrderState, Fp, Graded, Layout, Odd, Pauli,
    Reduced, Rotate, Rotation, Sign, State, Vector,
};

/// What [`covariance`](super::Verifier::covariance) can rotate in S dimensions. Sealed.
///
/// That is whatever has [`Rotate`] over [`Fp`]. Over `Complex<Fp>`, it is any vector, matrix, state
/// or scalar of this crate, an array of them, and a tuple that starts with one of those.
#[diagnostic::on_unimplemented(
    message = "`{Self}` cannot be rotated in {S} dimensions over `Fp` or `Complex<Fp>`"
)]
pub trait Turn<const S: usize>: Turns<S> {}

#[diagnostic::do_not_recommend]
impl<M: Turns<S>, const S: usize> Turn<S> for M {}

pub trait Turns<const S: usize> {
    fn turned(&self, rotation: &Rotation<Fp, S>) -> Self;
}

impl<M: Rotate<Fp, S>, const S: usize> Turns<S> for M {
    fn turned(&self, rotation: &Rotation<Fp, S>) -> Self {
        self.rotated(rotation)
    }
}

type Fp2 = Complex<Fp>;

impl<const S: usize> Rotate<Fp2, S> for Fp2 {
    fn rotated(&self, _: &Rotation<Fp2, S>) -> Self {
        *self
    }
}

/// The compiler must see from the first part of a type that the impl above does not cover it.
macro_rules! complex {
    ($([$($generics:tt)*] $First:ty;)*) => {$(
        complex!(@tuples [$($generics)*] $First);
        complex!(@tuples [const COUNT: usize, $($generics)*] [$First; COUNT]);
    )*};
    (@tuples [$($generics:tt)*] $First:ty) => {
        complex!(@one [$($generics)*] $First);
        complex!(@one [B, $($generics)*] ($First, B));
        complex!(@one [B, C, $($generics)*] ($First, B, C));
        complex!(@one [B, C, D, $($generics)*] ($First, B, C, D));
        complex!(@one [B, C, D, E, $($generics)*] ($First, B, C, D, E));
        complex!(@one [B, C, D, E, F, $($generics)*] ($First, B, C, D, E, F));
    };
    (@one [$($generics:tt)*] $Whole:ty) => {
        impl<const S: usize, $($generics)*> Turns<S> for $Whole
        where
            Self: Rotate<Fp2, S>,
        {
            fn turned(&self, rotation: &Rotation<Fp, S>) -> Self {
                self.rotated(&rotation.cast::<Fp2>())
            }
        }
    };
}
complex! {
    [] Fp2;
    [const N: usize] Vector<Fp2, N>;
    [Y: Layout] Odd<Fp2, Y>;
    [Y: Layout] Even<Fp2, Y>;
    [Y: Layout] Graded<Fp2, Y>;
    [Y: Layout, Z: Sign] Reduced<Fp2, Y, Z>;
    [K: Coupling] Coefficient<Fp2, K>;
    [] Pauli<Fp2>;
    [const N: usize] BlockPauli<Fp2, N>;
    [M] State<M, Fp2>;
    [M] FirstOrderState<M, Fp2>;
}
