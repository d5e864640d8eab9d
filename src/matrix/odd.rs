//! What P1 and P2 share.

use core::fmt;

use super::layout::Slot;
use super::polynomial::Both;
use crate::geometry::rotate_rows;
use crate::kernel::{self, Block, Fixed, Len, Pair, View};
use crate::scalar::dot;
use crate::{
    Components, Domain, Error, Field, InSpace, Layout, Matrix, Rotate, Rotation, Scalar, Square,
    Vector,
};

/// A sparse K×K matrix stored as vectors r and r̃. Use it as [`P1`](crate::P1) or
/// [`P2`](crate::P2).
///
/// With its rows and columns sorted it is `[[0, V], [Ṽ, 0]]`, so a product of an odd number of
/// them has the same form, and rotates with its factors.
///
/// | Topic | Methods |
/// | --- | --- |
/// | Build | `new`, `from_fn`, [`from_slices`](Self::from_slices), [`from_blocks`](Self::from_blocks), [`zero`](Self::zero) |
/// | Read and change | `r`, `r_tilde`, `r_mut`, `r_tilde_mut`, [`vectors`](Self::vectors), [`v`](Self::v), [`v_tilde`](Self::v_tilde), [`norm`](Self::norm), [`Components`] |
/// | Multiply | [`triple`](Self::triple), [`cube`](Self::cube), [`product`](Self::product), [`OddMatrix`](crate::OddMatrix), [`Anticommutator`](crate::Anticommutator) |
/// | Operators | `+`, `-`, and `*` with a scalar, an odd, [`Even`](crate::Even) or [`Coefficient`](crate::Coefficient) matrix, or a K-[`Vector`] |
/// | Invert | [`try_inverse`](Self::try_inverse), [`determinant`](Self::determinant), [`reciprocal_condition`](Self::reciprocal_condition) |
/// | Dense form | [`Matrix`], [`Dense`](crate::Dense), `Display` |
/// | Rotate | [`Rotate`] |
///
/// In memory there are only the components, with no padding: all of r, then all of r̃. P2 orders
/// both as `[n][l]`. P1 orders r as `[j][l][k]` and r̃ as `[k][l][j]`, which lines up each r with
/// the r̃ in its transposed position.
///
/// ```
/// use vecparam::{P2, prelude::*};
///
/// let u = P2::new([[[2]]], [[[3]]]);
/// assert_eq!(u.to_array(), [[0, 2], [3, 0]]);
/// assert_eq!((u * u * u).to_array(), [[0, 12], [18, 0]]);
/// ```
#[derive(Clone, PartialEq, Eq, Hash)]
#[repr(transparent)]
pub struct Odd<T, Y: Layout> {
    pub(crate) halves: Pair<T, Y::Labels, Y::Components>,
}

impl<T: Copy, Y: Layout> Copy for Odd<T, Y> where Pair<T, Y::Labels, Y::Components>: Copy {}

components!(impl[Y: Layout] Odd<T, Y> { halves });
vector_space!(impl[Y: Layout] Odd<T, Y>);

impl<T, Y: Layout> Odd<T, Y> {
    const HALF: usize = Y::Labels::LEN * Y::Components::LEN;
    const SPACE: usize = Self::HALF / Y::Vectors::LEN;

    /// Builds the matrix from the components of r and of r̃, each in the order of the paper's
    /// indices: (j, k, l, s) for P1 and (n, l, j) for P2.
    ///
    /// ```
    /// use vecparam::P2;
    ///
    /// let u = P2::<i32, 2, 1>::from_slices(&[1, 2, 3, 4], &[5, 6, 7, 8])?;
    /// assert_eq!(u.r(1, 0).as_array(), &[3, 4]);
    /// # Ok::<(), vecparam::Error>(())
    /// ```
    ///
    /// # Errors
    /// [`Error::WrongLength`] if a slice is too short or too long.
    pub fn from_slices(r: &[T], r_tilde: &[T]) -> Result<Self, Error>
    where
        T: Clone,
    {
        let sources = [r, r_tilde];
        if let Some(wrong) = sources.iter().find(|source| source.len() != Self::HALF) {
            return Err(Error::WrongLength { expected: Self::HALF, found: wrong.len() });
        }
        let mut u = Self::from_components(|| r[0].clone());
        for (half, out) in u.halves.halves_mut().into_iter().enumerate() {
            for (index, vector) in sources[half].chunks_exact(Self::SPACE).enumerate() {
                out[Y::position(half, index) * Self::SPACE..][..Self::SPACE]
                    .clone_from_slice(vector);
            }
        }
        Ok(u)
    }

    /// Every r and then every r̃, each in the order of the paper's indices.
    ///
    /// ```
    /// use vecparam::P2;
    ///
    /// let mut u = P2::new([[[1, 2]], [[3, 4]]], [[[5, 6]], [[7, 8]]]);
    /// u.vectors_mut().for_each(|vector| vector[1] = 0);
    /// assert_eq!(u.vectors().map(|vector| vector.dot(vector)).sum::<i32>(), 1 + 9 + 25 + 49);
    /// ```
    pub fn vectors<const S: usize>(&self) -> impl ExactSizeIterator<Item = &Vector<T, S>>
    where
        Y: InSpace<S>,
    {
        let stored = self.halves.flat().as_chunks().0;
        Self::positions().map(|position| Vector::from_ref(&stored[position]))
    }

    /// The same as [`vectors`](Self::vectors), to change.
    pub fn vectors_mut<const S: usize>(&mut self) -> impl Iterator<Item = &mut Vector<T, S>>
    where
        Y: InSpace<S>,
    {
        let mut stored = self.halves.flat_mut().as_chunks_mut().0.iter_mut().map(Vector::from_mut);
        let mut unclaimed = Block::<_, Fixed<2>, Y::Vectors>::from_fn(|_, _| stored.next());
        Self::positions().filter_map(move |position| unclaimed.flat_mut()[position].take())
    }

    fn positions() -> impl ExactSizeIterator<Item = usize> {
        let count = Y::Vectors::LEN;
        (0..2 * count).map(move |i| i / count * count + Y::position(i / count, i % count))
    }

    /// The half on the label rows, then the other.
    #[inline]
    pub(crate) fn sorted_halves(&self) -> [View<'_, T, Y::Labels, Y::Components>; 2] {
        [self.halves.half(Y::ON_LABEL_ROWS), self.halves.half(1 - Y::ON_LABEL_ROWS)]
    }
}

impl<T: Scalar, Y: Layout> Odd<T, Y> {
    /// The matrix with the vectors r of this one, and the vectors r̃ of `other`.
    ///
    /// ```
    /// use vecparam::P2;
    ///
    /// let (u, v) = (P2::new([[[1]]], [[[2]]]), P2::new([[[3]]], [[[4]]]));
    /// assert_eq!(u.with_r_tilde_of(&v), P2::new([[[1]]], [[[4]]]));
    /// ```
    #[must_use]
    pub fn with_r_tilde_of(&self, other: &Self) -> Self {
        let mut joined = self.clone();
        let all = joined.halves.flat_mut();
        let half = all.len() / 2;
        all[half..].clone_from_slice(&other.halves.flat()[half..]);
        joined
    }

    /// The product `self`·v·w, by the paper's (3e, 3f) or (4e, 4f).
    ///
    /// In P2, R(n,l) = Σ r₁(ν,λ) (r̃₂(ν,λ) · r₃(n,l)), and R̃ likewise. With V of size p×q it takes
    /// 4pq·min(p,q) multiplications, where two dense products take 2(p+q)³. `u * v * w` takes
    /// 2pq(p + q), which is more unless V is square, and its floats may round differently.
    ///
    /// ```
    /// use vecparam::P2;
    ///
    /// let u = P2::new([[[1, 2]], [[3, 4]]], [[[0, 1]], [[1, 1]]]);
    /// let (v, w) = (u.transpose(), u * 2);
    /// assert_eq!(u.triple(&v, &w), u * v * w);
    /// ```
    #[cfg_attr(not(debug_assertions), inline(always))]
    #[must_use]
    pub fn triple(&self, v: &Self, w: &Self) -> Self {
        // Storing the halves the other way round transposes each factor.
        let (first, last) = if Y::ON_LABEL_ROWS == 0 { (self, w) } else { (w, self) };
        Self { halves: kernel::triple::<T, Both<Y>>([&first.halves, &v.halves, &last.halves]) }
    }

    /// U³ in 3pq·min(p,q) multiplications, with the same bits as `u.triple(&u, &u)`.
    ///
    /// ```
    /// use vecparam::P2;
    ///
    /// assert_eq!(P2::new([[[2]]], [[[3]]]).cube(), P2::new([[[12]]], [[[18]]]));
    /// ```
    #[cfg_attr(not(debug_assertions), inline(always))]
    #[must_use]
    pub fn cube(&self) -> Self {
        Self { halves: kernel::with_gram::<T, Both<Y>>(&self.halves, kernel::Unchanged) }
    }

    /// Uᵀ, in which each r changes places with the r̃ in its transposed position.
    ///
    /// ```
    /// use vecparam::P2;
    ///
    /// assert_eq!(P2::new([[[2]]], [[[3]]]).transpose(), P2::new([[[3]]], [[[2]]]));
    /// ```
    #[must_use]
    pub fn transpose(&self) -> Self {
        let mut transpose = self.clone();
        let [r, r_tilde] = transpose.halves.halves_mut();
        r.swap_with_slice(r_tilde);
        transpose
    }

    /// tr(`self`·v) = Σ (r₁·r̃₂ + r̃₁·r₂) over transposed positions, without forming the product.
    ///
    /// ```
    /// use vecparam::P2;
    ///
    /// let u = P2::new([[[1, 2]], [[3, 4]]], [[[0, 1]], [[1, 1]]]);
    /// assert_eq!(u.trace_product(&u), (u * u).trace());
    /// ```
    pub fn trace_product(&self, v: &Self) -> T {
        let (u, v) = (&self.halves, &v.halves);
        dot(u.half(0).data, v.half(1).data) + dot(u.half(1).data, v.half(0).data)
    }
}

impl<T: Domain, Y: Layout> Odd<T, Y> {
    /// det U = (−1)ᵖ det V det Ṽ if V is p×p, and otherwise 0.
    ///
    /// For floats, no step leaves the range unless the answer does, and NaN or infinity in U gives
    /// NaN. An exact answer that does not fit is [invalid](crate#terms).
    ///
    /// ```
    /// use vecparam::P2;
    ///
    /// assert_eq!(P2::new([[[2]]], [[[3]]]).determinant(), -6);
    /// ```
    ///
    /// # Panics
    /// Only where the scalar's own arithmetic does, as on integer overflow in debug builds.
    #[inline]
    pub fn determinant(&self) -> T {
        if const { Y::Labels::LEN == Y::Components::LEN } {
            kernel::determinant::<T, Y::Components>(self.halves.flat(), Y::Labels::LEN % 2 == 1)
        } else {
            // Zero, unless it has a mark or a NaN to pass on.
            self.components().fold(T::zero(), |zero, x| zero + x.clone() * T::zero())
        }
    }
}

// `Field` bounds the methods, because the compiler prints its advice only for those.
impl<T, Y: Layout> Odd<T, Y> {
    /// U⁻¹ = `[[0, Ṽ⁻¹], [V⁻¹, 0]]`. In P2, R(n) = r̃{n}/Δ̃ and R̃(n) = r{n}/Δ, the paper's (8d).
    ///
    /// For floats the error is a small multiple of ε over
    /// [`reciprocal_condition`](Self::reciprocal_condition), whatever the scale of the matrix, of
    /// its rows or of its columns. If both rows and columns differ in scale, that bound holds for
    /// the inverse with those scales taken out.
    ///
    /// ```
    /// use vecparam::P2;
    ///
    /// let u = P2::new([[[2e30_f32]]], [[[-4e-30]]]);
    /// assert_eq!(u.try_inverse(), Ok(P2::new([[[1.0 / -4e-30]]], [[[1.0 / 2e30]]])));
    /// ```
    ///
    /// # Errors
    /// - [`Error::NonFinite`] if U holds a NaN or an infinity, and for an
    ///   [invalid](crate#terms) exact entry, the error that made it so.
    /// - [`Error::Singular`] if U is singular: for floats, if the reciprocal condition number is
    ///   2ε or less.
    /// - [`Error::Overflow`] if the inverse, or in exact arithmetic a step to it, does not fit.
    ///
    /// # Panics
    /// Only where the scalar's own arithmetic does, as a bare `Ratio` may on overflow.
    // Forced on firmware, this would cost flash.
    #[cfg_attr(all(not(debug_assertions), target_pointer_width = "64"), inline(always))]
    #[cfg_attr(not(target_pointer_width = "64"), inline)]
    pub fn try_inverse(&self) -> Result<Self, Error>
    where
        T: Field,
        Y: Square,
    {
        let finish = |halves: Block<T, _, _>| Self { halves: halves.reshape() };
        kernel::inverse_transposes::<T, Fixed<2>, Y::Components, _>(self.halves.flat(), finish)
    }

    /// 1/(‖V‖₁‖V⁻¹‖₁) after scaling rows and columns, or the same for Ṽ if that is less.
    ///
    /// It is near 1 for a well-conditioned matrix and near 0 for a singular one. An inverse loses
    /// about −log₁₀ of it in digits. It compiles only for real and complex floats.
    ///
    /// ```
    /// use vecparam::P2;
    ///
    /// let mixed_units = [[[1e-100_f64, 0.0]], [[0.0, 1e100]]];
    /// assert!(P2::new(mixed_units, mixed_units).reciprocal_condition()? > 0.5);
    /// # Ok::<(), vecparam::Error>(())
    /// ```
    ///
    /// # Errors
    /// [`Error::NonFinite`] if U holds a NaN or an infinity.
    pub fn reciprocal_condition(&self) -> Result<T::Magnitude, Error>
    where
        T: Field,
        Y: Square,
    {
        kernel::reciprocal_condition::<T, Y::Components>(self.halves.flat())
    }
}

operator!(
    impl[T: Scalar, Y: Layout, const K: usize]
    Mul::mul(u: Odd<T, Y>, x: Vector<T, K>) -> Vector<T, K> {
        const { assert!(K == Y::K, "the vector must have K components, one for each column") };
        let labels = Block::<T, Y::Labels>::from_fn(|i, _| x[Y::label_row(i)].clone());
        let components = Block::<T, Y::Components>::from_fn(|i, _| x[Y::component_row(i)].clone());
        let [upper, lower] = u.sorted_halves();
        let on_labels = kernel::product(upper, components.view());
        let on_components = kernel::product(lower.t(), labels.view());
        Vector::from_fn(|row| match Y::slot(row) {
            Slot::Label(i) => on_labels.flat()[i].clone(),
            Slot::Component(i) => on_components.flat()[i].clone(),
        })
    }
);

impl<T: Scalar, Y: Layout> Matrix for Odd<T, Y> {
    type Entry = T;
    const K: usize = Y::K;

    fn entry(&self, row: usize, col: usize) -> T {
        let stored = |(half, i, j)| self.halves.half(half).at(i, j).clone();
        Y::place(row, col).map_or_else(T::zero, stored)
    }

    fn project(entry: impl Fn(usize, usize) -> T) -> Self {
        let halves = Block::from_fn(|i, j| {
            let (label, component) = (Y::label_row(i % Y::Labels::LEN), Y::component_row(j));
            let on_label_rows = i / Y::Labels::LEN == Y::ON_LABEL_ROWS;
            if on_label_rows { entry(label, component) } else { entry(component, label) }
        });
        Self { halves }
    }
}

impl<T: Scalar, Y: InSpace<S>, const S: usize> Rotate<T, S> for Odd<T, Y> {
    fn rotated(&self, rotation: &Rotation<T, S>) -> Self {
        Self { halves: rotate_rows(&self.halves, rotation) }
    }
}

impl<T: fmt::Debug, Y: Layout> Odd<T, Y> {
    /// Lists the vectors of one half in the order of the paper's indices.
    pub(crate) fn debug_half(half: usize, data: &[T]) -> impl fmt::Debug {
        struct Half<'a, T>(&'a [T], usize, usize, fn(usize, usize) -> usize);
        impl<T: fmt::Debug> fmt::Debug for Half<'_, T> {
            fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
                let &Self(data, half, space, position) = self;
                let vector = |index| &data[position(half, index) * space..][..space];
                f.debug_list().entries((0..data.len() / space).map(vector)).finish()
            }
        }
        Half(data, half, Self::SPACE, Y::position)
    }
}

impl<T: fmt::Debug, Y: Layout> fmt::Debug for Odd<T, Y> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let [r, r_tilde] = [0, 1].map(|half| Self::debug_half(half, self.halves.half(half).data));
        f.debug_struct(Y::NAME).field("r", &r).field("r_tilde", &r_tilde).finish()
    }
}

display_dense!(impl[T, Y: Layout] Odd<T, Y>);
