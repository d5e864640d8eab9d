use super::layout::Slot;
use super::polynomial::Both;
use crate::geometry::rotate_rows;
use crate::kernel::{Block, Diagonal, Dim, Fixed, Len};
use crate::{
    Coefficient, Error, Fits, InSpace, Layout, Layout1, Layout2, Matrix, Odd, Ring, Rotate,
    Rotation, Scalar,
};

/// A product of an even number of [`Odd`] matrices.
///
/// With its rows and columns sorted it is block diagonal. The block on the labels holds dot
/// products, which rotations leave unchanged; the block on the components is a tensor. Even times
/// odd is odd, so products read as on paper, and only those whose shapes fit compile.
///
/// ```
/// use vecparam::{A2, Even2, P2, prelude::*};
///
/// let (u, a) = (P2::new([[[2]]], [[[3]]]), A2::diagonal(10, [[1]]));
/// let even: Even2<i32, 1, 1> = u * a * u * a;
/// assert_eq!(even.to_array(), [[60, 0], [0, 60]]);
/// assert_eq!(even.trace(), 120);
/// assert_eq!(even * u, P2::new([[[120]]], [[[180]]]));
/// ```
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
#[repr(transparent)]
pub struct Even<T, Y: Layout> {
    pub(crate) blocks: Diagonal<T, Y::Labels, Y::Components>,
}

/// An even product of [`P1`](crate::P1) matrices.
pub type Even1<T, const N: usize, const L: usize, const S: usize> = Even<T, Layout1<N, L, S>>;

/// An even product of [`P2`](crate::P2) matrices.
pub type Even2<T, const N: usize, const L: usize> = Even<T, Layout2<N, L>>;

impl<T: Copy, Y: Layout> Copy for Even<T, Y> where Diagonal<T, Y::Labels, Y::Components>: Copy {}

components!(impl[Y: Layout] Even<T, Y> { blocks });
vector_space!(impl[Y: Layout] Even<T, Y>);
display_dense!(impl[T, Y: Layout] Even<T, Y>);

impl<T: Ring, Y: Layout> Even<T, Y> {
    /// The identity matrix.
    pub fn identity() -> Self {
        Self { blocks: Diagonal::identity() }
    }
}

impl<T: Scalar, Y: Layout> Even<T, Y> {
    /// The sum of the diagonal, which rotations leave unchanged.
    pub fn trace(&self) -> T {
        add_diagonal(self.trace_over_labels(), &self.blocks.components)
    }

    /// The trace of the block on the labels alone.
    pub fn trace_over_labels(&self) -> T {
        add_diagonal(T::zero(), &self.blocks.labels)
    }

    /// The trace over the block of labels, minus that over the block of components.
    pub fn supertrace(&self) -> T
    where
        T: Ring,
    {
        self.trace_over_labels() - add_diagonal(T::zero(), &self.blocks.components)
    }

    /// The block on the components, in P1 traced over its N diagonal blocks. Of [U, U̇], this is the
    /// angular momentum.
    ///
    /// ```
    /// use vecparam::{P1, commutator};
    ///
    /// let (u, v) = (P1::new([[[[1, 0]]]], [[[[1, 0]]]]), P1::new([[[[0, 3]]]], [[[[0, 3]]]]));
    /// assert_eq!(commutator(u, v).partial_trace(), [[0, 3], [-3, 0]]);
    /// ```
    pub fn partial_trace<const S: usize>(&self) -> [[T; S]; S]
    where
        Y: InSpace<S>,
    {
        let block = self.blocks.components.view();
        let entry = |i, j| {
            let starts = (0..Y::Components::LEN).step_by(S);
            starts.fold(T::zero(), |sum, start| sum + block.at(start + i, start + j).clone())
        };
        Block::<T, Fixed<S>, Fixed<S>>::from_fn(entry).0
    }

    /// The transpose.
    #[must_use]
    pub fn transpose(&self) -> Self {
        Self { blocks: self.blocks.transpose() }
    }

    /// The coefficient matrix with the same dense form.
    ///
    /// ```
    /// use vecparam::{A2, Even2, prelude::*};
    ///
    /// let even = Even2::<i32, 1, 1>::try_from_array(&[[2, 0], [0, 3]])?;
    /// assert_eq!(even.try_to_coefficient(), Ok(A2::diagonal(2, [[3]])));
    /// # Ok::<(), vecparam::Error>(())
    /// ```
    ///
    /// # Errors
    /// [`Error::NotOfForm`] with the first entry that no such coefficient has.
    pub fn try_to_coefficient<C: Fits<Y>>(&self) -> Result<Coefficient<T, C>, Error>
    where
        T: PartialEq,
    {
        let a = Coefficient { blocks: self.blocks.resize() };
        let kept = Self::from(&a);
        super::dense::compare(
            Y::K,
            |row, col| kept.entry(row, col),
            |row, col| self.entry(row, col),
        )?;
        Ok(a)
    }
}

fn add_diagonal<T: Scalar, D: Dim>(start: T, block: &Block<T, D, D>) -> T {
    block.flat().iter().step_by(D::LEN + 1).fold(start, |sum, x| sum + x.clone())
}

impl<T: Scalar, Y: Layout, C: Fits<Y>> From<&Coefficient<T, C>> for Even<T, Y> {
    fn from(a: &Coefficient<T, C>) -> Self {
        Self { blocks: a.blocks.resize() }
    }
}

impl<T: Scalar, Y: Layout, C: Fits<Y>> From<Coefficient<T, C>> for Even<T, Y> {
    fn from(a: Coefficient<T, C>) -> Self {
        Self::from(&a)
    }
}

operator!(always impl[T: Scalar, Y: Layout] Mul::mul(u: Odd<T, Y>, v: Odd<T, Y>) -> Even<T, Y> {
    Even { blocks: Diagonal::from_odd_factors::<Both<Y>>(&u.halves, &v.halves) }
});
operator!(always impl[T: Scalar, Y: Layout] Mul::mul(e: Even<T, Y>, u: Odd<T, Y>) -> Odd<T, Y> {
    u.after(&e.blocks)
});
operator!(always impl[T: Scalar, Y: Layout] Mul::mul(u: Odd<T, Y>, e: Even<T, Y>) -> Odd<T, Y> {
    u.before(&e.blocks)
});
operator!(always impl[T: Scalar, Y: Layout] Mul::mul(e: Even<T, Y>, f: Even<T, Y>) -> Even<T, Y> {
    Even { blocks: e.blocks.times::<true, _, _>(&f.blocks) }
});
operator!(
    always impl[T: Scalar, Y: Layout, C: Fits<Y>]
    Mul::mul(a: Coefficient<T, C>, e: Even<T, Y>) -> Even<T, Y> {
        Even { blocks: a.blocks.times::<true, _, _>(&e.blocks) }
    }
);
operator!(
    always impl[T: Scalar, Y: Layout, C: Fits<Y>]
    Mul::mul(e: Even<T, Y>, a: Coefficient<T, C>) -> Even<T, Y> {
        Even { blocks: a.blocks.times::<false, _, _>(&e.blocks) }
    }
);

impl<T: Scalar, Y: Layout> Matrix for Even<T, Y> {
    type Entry = T;
    const K: usize = Y::K;

    fn entry(&self, row: usize, col: usize) -> T {
        match (Y::slot(row), Y::slot(col)) {
            (Slot::Label(i), Slot::Label(j)) => self.blocks.labels.view().at(i, j).clone(),
            (Slot::Component(i), Slot::Component(j)) => {
                self.blocks.components.view().at(i, j).clone()
            }
            _ => T::zero(),
        }
    }

    fn project(entry: impl Fn(usize, usize) -> T) -> Self {
        let labels = Block::from_fn(|i, j| entry(Y::label_row(i), Y::label_row(j)));
        let components = Block::from_fn(|i, j| entry(Y::component_row(i), Y::component_row(j)));
        Self { blocks: Diagonal { labels, components } }
    }
}

impl<T: Scalar, Y: InSpace<S>, const S: usize> Rotate<T, S> for Even<T, Y> {
    fn rotated(&self, rotation: &Rotation<T, S>) -> Self {
        // A tensor turns on both sides.
        let turn = |tensor: &Block<T, _, _>| rotate_rows(tensor, rotation).transpose();
        let components = turn(&turn(&self.blocks.components));
        Self { blocks: Diagonal { labels: self.blocks.labels.clone(), components } }
    }
}
