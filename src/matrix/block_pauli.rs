use core::array::from_fn;
use core::ops::{Index, IndexMut};

use num_traits::{One, Zero};

use crate::kernel::{self, Block, Fixed, Len, Scaled, Times};
use crate::scalar::kind::{from_widest, is_fixed_width, to_widest};
use crate::scalar::{Packed, Widest};
use crate::{
    Arithmetic, Complexify, Components, Error, Field, Matrix, Pauli, Ring, Rotate, Rotation, Scalar,
};

type Size<const N: usize> = Times<Fixed<N>, Fixed<2>>;

/// N×N blocks of [`Pauli`] matrices: a 2N×2N matrix as N² scalars and N² 3-vectors.
///
/// `m[(j, k)]` is a block, and the product is (AB)(j,k) = Σ A(j,μ) B(μ,k).
///
/// ```
/// use vecparam::{BlockPauli, Pauli, Rational, prelude::*};
///
/// let m = BlockPauli::<i64, 2>::from_fn(|j, k| Pauli::new(j as i64, [1, k as i64, 2]));
/// let m = m.map(|&x| Rational::from(x));
/// assert_eq!(m * m.try_inverse()?, BlockPauli::identity());
/// # Ok::<(), vecparam::Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[repr(transparent)]
pub struct BlockPauli<T, const N: usize> {
    blocks: [[Pauli<T>; N]; N],
}

impl<T, const N: usize> BlockPauli<T, N> {
    /// Builds the matrix from `blocks[j][k]`. It works in a `const`.
    pub const fn new(blocks: [[Pauli<T>; N]; N]) -> Self {
        let _at_least_one = Fixed::<N>::LEN;
        Self { blocks }
    }

    /// Builds the matrix from `block(j, k)`.
    pub fn from_fn(mut block: impl FnMut(usize, usize) -> Pauli<T>) -> Self {
        Self::new(from_fn(|j| from_fn(|k| block(j, k))))
    }
}

impl<T: Ring, const N: usize> BlockPauli<T, N> {
    /// The identity matrix.
    pub fn identity() -> Self {
        Self::from_fn(|j, k| if j == k { Pauli::identity() } else { Pauli::zero() })
    }
}

impl<T: Complexify, const N: usize> BlockPauli<T, N> {
    /// The determinant of the 2N×2N form, which is real for real scalars.
    ///
    /// # Panics
    /// Only where the scalar's own arithmetic does, as on integer overflow in debug builds.
    pub fn determinant(&self) -> T {
        if const { is_fixed_width::<T>() }
            && let Some(value) = self.widest().and_then(|m| from_widest::<T>(m.dense_determinant()))
        {
            return value;
        }
        self.dense_determinant()
    }

    /// The same matrix with room for the sums in its dense form.
    fn widest(&self) -> Option<BlockPauli<Widest, N>> {
        try_map(self, to_widest)
    }

    fn dense_determinant(&self) -> T {
        let (dense, exponent) = self.dense_in_range();
        let value = kernel::determinant::<_, Size<N>>(dense.flat(), false);
        T::separate(value.clone(), value).0.times_power_of_two(2 * N as i32 * exponent)
    }

    /// The 2N×2N form, and the exponent taken out of it: complex ρ + iz can overflow.
    ///
    /// Elimination needs this form because every block of an invertible matrix can be singular.
    fn dense_in_range(&self) -> (Block<T::Complex, Size<N>, Size<N>>, i32) {
        let dense = Block::from_fn(|row, col| self.entry(row, col));
        if T::ARITHMETIC != Arithmetic::Rounded || !dense.is_marked() {
            return (dense, 0);
        }
        let halved: Self = self.map(|x| x.clone().times_power_of_two(-1));
        (Block::from_fn(|row, col| halved.entry(row, col)), 1)
    }
}

/// Applies `f` to each component, unless it fails for one.
fn try_map<T, U: Zero, const N: usize>(
    m: &BlockPauli<T, N>,
    f: impl Fn(&T) -> Option<U>,
) -> Option<BlockPauli<U, N>> {
    m.components().all(|x| f(x).is_some()).then(|| m.map(|x| f(x).unwrap_or_else(U::zero)))
}

// `Field` is a bound of each method, where the compiler prints its advice.
impl<T: Complexify, const N: usize> BlockPauli<T, N> {
    /// The inverse, by elimination on the 2N×2N form.
    ///
    /// # Errors
    /// Those of [`Odd::try_inverse`](crate::Odd::try_inverse).
    pub fn try_inverse(&self) -> Result<Self, Error>
    where
        T: Field,
    {
        if const { is_fixed_width::<T>() }
            && let Some(wide) = self.widest()
        {
            let inverse = try_map(&wide.dense_inverse()?, |&x| from_widest::<T>(x));
            return inverse.filter(|inverse| !inverse.is_marked()).ok_or(Error::Overflow);
        }
        self.dense_inverse()
    }

    #[inline(never)]
    fn dense_inverse(&self) -> Result<Self, Error> {
        let (dense, exponent) = self.dense_in_range();
        let inverse =
            kernel::inverse_transposes::<_, Fixed<1>, Size<N>, _>(dense.flat(), |transpose| {
                Self::project(|row, col| transpose.view().at(col, row).clone())
            })?;
        let inverse: Self =
            inverse.map(|x| Scaled { value: x.clone(), exponent: -exponent }.unscale());
        inverse.check().map(|()| inverse)
    }

    /// [`Odd::reciprocal_condition`](crate::Odd::reciprocal_condition) for the 2N×2N form.
    ///
    /// # Errors
    /// [`Error::NonFinite`] if the matrix holds a NaN or an infinity.
    pub fn reciprocal_condition(&self) -> Result<T::Magnitude, Error>
    where
        T: Field,
    {
        kernel::reciprocal_condition::<_, Size<N>>(self.dense_in_range().0.flat())
    }
}

vector_space!(impl[const N: usize] BlockPauli<T, N>);
display_dense!(impl[T, const N: usize] BlockPauli<T, N>);

/// # Panics
/// If an index is N or more.
impl<T, const N: usize> Index<(usize, usize)> for BlockPauli<T, N> {
    type Output = Pauli<T>;

    fn index(&self, (j, k): (usize, usize)) -> &Pauli<T> {
        &self.blocks[j][k]
    }
}

/// # Panics
/// If an index is N or more.
impl<T, const N: usize> IndexMut<(usize, usize)> for BlockPauli<T, N> {
    fn index_mut(&mut self, (j, k): (usize, usize)) -> &mut Pauli<T> {
        &mut self.blocks[j][k]
    }
}

impl<T, const N: usize> Components for BlockPauli<T, N> {
    type Scalar = T;
    type With<U> = BlockPauli<U, N>;
    const VECPARAM_PACKED: Option<Packed<Self>> = Packed::<Pauli<T>>::repeated(N * N);

    fn from_components(mut next: impl FnMut() -> T) -> Self {
        Self::from_fn(|_, _| Pauli::from_components(&mut next))
    }

    fn components(&self) -> impl Iterator<Item = &T> {
        Packed::OWN.entries(self).iter()
    }

    fn components_mut(&mut self) -> impl Iterator<Item = &mut T> {
        Packed::OWN.entries_mut(self).iter_mut()
    }
}

impl<T: Complexify, const N: usize> Matrix for BlockPauli<T, N> {
    type Entry = T::Complex;
    const K: usize = 2 * N;

    fn entry(&self, row: usize, col: usize) -> T::Complex {
        self.blocks[row / 2][col / 2].entry(row % 2, col % 2)
    }

    fn project(entry: impl Fn(usize, usize) -> T::Complex) -> Self {
        Self::from_fn(|j, k| Pauli::project(|row, col| entry(2 * j + row, 2 * k + col)))
    }

    fn try_from_entries(entry: impl Fn(usize, usize) -> T::Complex) -> Result<Self, Error> {
        let matrix = Self::project(&entry);
        // Where the scalars hold i, every matrix has this form, though floats round on the way.
        let (one, zero) = (T::Complex::one, T::Complex::zero);
        let (re, im) = T::separate(one(), -one());
        let holds_i = T::combine(re, im) != zero();
        if !holds_i || T::ARITHMETIC == Arithmetic::Integer {
            super::dense::compare(Self::K, |row, col| matrix.entry(row, col), entry)?;
        }
        Ok(matrix)
    }
}

impl<T: Scalar, const N: usize> Rotate<T, 3> for BlockPauli<T, N> {
    fn rotated(&self, rotation: &Rotation<T, 3>) -> Self {
        Self::new(self.blocks.rotated(rotation))
    }
}
