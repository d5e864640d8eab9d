//! V and Ṽ as plain matrices, in and out.

use core::array::from_fn;
use core::marker::PhantomData;

use crate::kernel::{Block, Len, View};
use crate::{Layout, Odd, OddMatrix, Reduced, Ring, Sign};

/// A plain matrix of T that can stand for V or Ṽ. Sealed.
///
/// An array `[[T; COLS]; ROWS]` is one. With their features, so are nalgebra's `SMatrix` and all
/// of mint's matrices, which glam's convert to and from.
#[diagnostic::on_unimplemented(
    message = "`{Self}` is not a plain matrix of `{T}`",
    note = "use an array of rows, or a matrix of nalgebra or mint with that feature turned on"
)]
pub trait PlainBlock<T>: Entries<T> {}

impl<T, B: Entries<T>> PlainBlock<T> for B {}

pub trait Entries<T> {
    const SHAPE: [usize; 2];

    fn from_entries(entry: impl Fn(usize, usize) -> T) -> Self;
    fn entry_of(block: &Self, row: usize, col: usize) -> T;
}

impl<T: Clone, const ROWS: usize, const COLS: usize> Entries<T> for [[T; COLS]; ROWS] {
    const SHAPE: [usize; 2] = [ROWS, COLS];

    fn from_entries(entry: impl Fn(usize, usize) -> T) -> Self {
        from_fn(|row| from_fn(|col| entry(row, col)))
    }

    fn entry_of(block: &Self, row: usize, col: usize) -> T {
        block[row][col].clone()
    }
}

/// Turns a label and a component into a row and a column of a half's block, and the reverse.
fn orient<T, Y: Layout, B: Entries<T>, const HALF: usize>(i: usize, j: usize) -> (usize, usize) {
    const {
        let by_labels = (HALF != Y::ON_LABEL_ROWS) as usize;
        assert!(
            B::SHAPE[by_labels] == Y::Labels::LEN && B::SHAPE[1 - by_labels] == Y::Components::LEN,
            "V must be NL by NS for P1 and N by NL for P2, and its partner the other way round"
        );
    }
    if HALF == Y::ON_LABEL_ROWS { (i, j) } else { (j, i) }
}

fn read<T, Y: Layout, B: Entries<T>, const HALF: usize>(block: &B, i: usize, j: usize) -> T {
    let (row, col) = orient::<T, Y, B, HALF>(i, j);
    B::entry_of(block, row, col)
}

fn write<T: Clone, Y: Layout, B: Entries<T>, const HALF: usize>(
    half: View<'_, T, Y::Labels, Y::Components>,
) -> B {
    B::from_entries(|row, col| {
        let (i, j) = orient::<T, Y, B, HALF>(row, col);
        half.at(i, j).clone()
    })
}

impl<T: Clone, Y: Layout> Odd<T, Y> {
    /// The matrix that is `[[0, V], [Ṽ, 0]]` once its rows and columns are sorted.
    ///
    /// In P1, V is NL×NS, with V\[jL + l\]\[kS + s\] = r(j,k,l)\[s\]. In P2 it is N×NL, and the
    /// vectors r are its *columns*. Ṽ has the transposed shape, and any other does not compile.
    ///
    /// ```
    /// use vecparam::Matrix4;
    ///
    /// let u = Matrix4::from_blocks(&[[1, 2], [3, 4]], &[[0, 1], [1, 0]]);
    /// assert_eq!(u.r(0, 0).as_array(), &[1, 3]);
    ///
    /// // The V of U³ is VṼV.
    /// let v: [[i32; 2]; 2] = u.cube().v();
    /// assert_eq!(v, [[5, 8], [13, 20]]);
    /// ```
    pub fn from_blocks<V: PlainBlock<T>, W: PlainBlock<T>>(v: &V, v_tilde: &W) -> Self {
        let halves = Block::from_fn(|i: usize, j| match i.checked_sub(Y::Labels::LEN) {
            None => read::<T, Y, V, 0>(v, i, j),
            Some(i) => read::<T, Y, W, 1>(v_tilde, i, j),
        });
        Self { halves }
    }

    /// V, as [`from_blocks`](Self::from_blocks) takes it.
    pub fn v<B: PlainBlock<T>>(&self) -> B {
        write::<T, Y, B, 0>(self.halves.half(0))
    }

    /// Ṽ, as [`from_blocks`](Self::from_blocks) takes it.
    pub fn v_tilde<B: PlainBlock<T>>(&self) -> B {
        write::<T, Y, B, 1>(self.halves.half(1))
    }
}

impl<T: Ring, Y: Layout, Z: Sign> Reduced<T, Y, Z> {
    /// The matrix with this V, as [`Odd::from_blocks`] takes it.
    pub fn from_block<V: PlainBlock<T>>(v: &V) -> Self {
        Self { r: Block::from_fn(|i, j| read::<T, Y, V, 0>(v, i, j)), sign: PhantomData }
    }

    /// V.
    pub fn v<B: PlainBlock<T>>(&self) -> B {
        write::<T, Y, B, 0>(self.r.view())
    }

    /// Ṽ = ±Vᵀ.
    pub fn v_tilde<B: PlainBlock<T>>(&self) -> B {
        self.to_odd().v_tilde()
    }
}
