//! What a rotation acts on.

use core::array;

use crate::kernel::{Block, Dim, Engine, Fixed, Job, Over, Products, Times, View, dispatch};
use crate::scalar::dot;
use crate::{Fp, Rotation, Scalar, Vector};

/// Something that a [`Rotation`] in S dimensions acts on.
///
/// A matrix is rotated by rotating each of its vectors. Coefficient matrices, the scalar
/// part of a Pauli matrix and a bare [`Fp`] stay as they are. Arrays and tuples rotate part by part.
///
/// ```
/// use vecparam::{P2, Rational, Rotation, prelude::*};
///
/// let u = P2::new([[[1, 2]], [[3, 4]]], [[[5, 6]], [[7, 9]]]).map(|&x| Rational::from(x));
/// let rotation = Rotation::cayley(|_, _| Rational::new(1, 2))?;
/// assert_eq!(u.rotated(&rotation).cube(), u.cube().rotated(&rotation));
/// # Ok::<(), vecparam::Error>(())
/// ```
pub trait Rotate<T, const S: usize> {
    /// This value with every vector v replaced by Rv.
    #[must_use]
    fn rotated(&self, rotation: &Rotation<T, S>) -> Self;
}

impl<T: Scalar, const S: usize> Rotate<T, S> for Vector<T, S> {
    #[inline]
    fn rotated(&self, rotation: &Rotation<T, S>) -> Self {
        Self::from_fn(|i| dot(&rotation.rows[i], self.as_array()))
    }
}

impl<const S: usize> Rotate<Fp, S> for Fp {
    fn rotated(&self, _: &Rotation<Fp, S>) -> Self {
        *self
    }
}

impl<T, M: Rotate<T, S>, const S: usize, const N: usize> Rotate<T, S> for [M; N] {
    fn rotated(&self, rotation: &Rotation<T, S>) -> Self {
        array::from_fn(|i| self[i].rotated(rotation))
    }
}

/// Calls a macro for the tuples of two to six parts.
macro_rules! for_each_tuple {
    ($implement:ident) => {
        $implement!(A 0, B 1);
        $implement!(A 0, B 1, C 2);
        $implement!(A 0, B 1, C 2, D 3);
        $implement!(A 0, B 1, C 2, D 3, E 4);
        $implement!(A 0, B 1, C 2, D 3, E 4, F 5);
    };
}

macro_rules! rotate_tuple {
    ($($M:ident $i:tt),*) => {
        impl<T, const S: usize, $($M: Rotate<T, S>),*> Rotate<T, S> for ($($M,)*) {
            fn rotated(&self, rotation: &Rotation<T, S>) -> Self {
                ($(self.$i.rotated(rotation),)*)
            }
        }
    };
}
for_each_tuple!(rotate_tuple);

/// Rotates each run of S entries along the rows of a block.
pub(crate) fn rotate_rows<T: Scalar, R: Dim, C: Dim, const S: usize>(
    block: &Block<T, R, C>,
    rotation: &Rotation<T, S>,
) -> Block<T, R, C> {
    dispatch(RotatedRows(block, rotation))
}

struct RotatedRows<'a, T, R: Dim, C: Dim, const S: usize>(&'a Block<T, R, C>, &'a Rotation<T, S>);

impl<T: Scalar, R: Dim, C: Dim, const S: usize> Job<T> for RotatedRows<'_, T, R, C, S> {
    type Output = Block<T, R, C>;
    const WORK: usize = R::LEN * C::LEN * S;
    const ROW: usize = S;

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn run<E: Engine<T>>(self, engine: E, out: &mut Block<T, R, C>) {
        let vectors = View::<T, Over<Times<R, C>, Fixed<S>>, Fixed<S>>::new(self.0.flat());
        let matrix = View::<T, Fixed<S>, Fixed<S>>::new(self.1.rows().as_flattened());
        engine.write_row_products::<_, _, _, false>(vectors, matrix, out.flat_mut());
    }
}
