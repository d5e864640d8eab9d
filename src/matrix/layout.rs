//! Where P1 and P2 put their vectors: all that tells the two apart.

use core::array::from_fn;
use core::fmt::Debug;
use core::hash::Hash;

use crate::kernel::{Dim, Fixed, Len, Times};

/// A way of laying vectors out in a matrix: [`Layout1`] or [`Layout2`]. Sealed.
///
/// Name it to write code once for both parameterizations.
///
/// ```
/// use vecparam::{Layout, Odd, P1, P2, Ring};
///
/// fn commutator<T: Ring, Y: Layout>(u: &Odd<T, Y>, v: &Odd<T, Y>) -> Odd<T, Y> {
///     u.triple(u, v) - v.triple(u, u)
/// }
/// let u = P1::<i32, 2, 1, 3>::from_fn(|j, k, _| [j as i32, k as i32, 1], |_, _, _| [1, 2, 3]);
/// assert_eq!(commutator(&u, &u.cube()), P1::zero());
/// let u = P2::new([[[1, 2]], [[3, 4]]], [[[5, 6]], [[7, 8]]]);
/// assert_eq!(commutator(&u, &u.cube()), P2::zero());
/// ```
///
/// The compiler cannot see that a matrix of an unknown layout is `Copy` when its scalar is. Borrow
/// it, as above, or say so:
///
/// ```
/// use vecparam::{Layout, Odd, P2};
///
/// fn twice<Y: Layout>(u: Odd<f64, Y>) -> Odd<f64, Y>
/// where
///     Odd<f64, Y>: Copy,
/// {
///     u + u
/// }
/// assert_eq!(twice(P2::new([[[1.0]]], [[[2.0]]])), P2::new([[[2.0]]], [[[4.0]]]));
/// ```
pub trait Layout: Shape {}

/// The layout of [`P1`](crate::P1).
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Layout1<const N: usize, const L: usize, const S: usize>;

/// The layout of [`P2`](crate::P2).
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Layout2<const N: usize, const L: usize>;

/// A layout whose vectors have S components. Sealed.
#[diagnostic::on_unimplemented(message = "the vectors of `{Self}` do not have {S} components")]
pub trait InSpace<const S: usize>: Layout {}

/// A layout whose matrices can have an inverse: P1 with L = S, and P2 with L = 1. Sealed.
#[diagnostic::on_unimplemented(
    message = "a matrix of layout `{Self}` is always singular",
    note = "only `P1<T, N, S, S>` and `P2<T, N, 1>` have inverses"
)]
pub trait Square: Layout {}

/// A row or column of the dense matrix, numbered within its kind.
#[derive(Clone, Copy, Debug)]
pub enum Slot {
    Label(usize),
    Component(usize),
}

/// Both r and r̃ are stored with a row to each label, and that label's vectors along it.
pub trait Shape: Copy + Debug + Eq + Hash + 'static {
    type Labels: Dim;
    type Components: Dim;
    /// The number of vectors r.
    type Vectors: Dim;

    const NAME: &str;
    /// How far each of the paper's indices of a vector runs.
    const INDEX_RANGES: &[usize];
    /// The rows of each of the N blocks that hold V, and then those that hold Ṽ.
    const BLOCK_ROWS: [usize; 2];
    /// The half that lies on the label rows: 0 for r, 1 for r̃.
    const ON_LABEL_ROWS: usize;
    const K: usize = Self::Labels::LEN + Self::Components::LEN;

    /// Where in its half a vector is stored, given its place in the order of the paper's indices.
    fn position(half: usize, index: usize) -> usize;

    /// # Panics
    /// If `index` is K or more.
    #[inline]
    fn slot(index: usize) -> Slot {
        assert!(index < Self::K, "index out of range");
        let [first, second] = Self::BLOCK_ROWS;
        let (block, offset) = (index / (first + second), index % (first + second));
        let (half, index) = match offset.checked_sub(first) {
            None => (0, block * first + offset),
            Some(offset) => (1, block * second + offset),
        };
        if half == Self::ON_LABEL_ROWS { Slot::Label(index) } else { Slot::Component(index) }
    }

    /// The half, label and component of an entry of an odd matrix, or `None` where it is zero.
    #[inline]
    fn place(row: usize, col: usize) -> Option<(usize, usize, usize)> {
        match (Self::slot(row), Self::slot(col)) {
            (Slot::Label(i), Slot::Component(j)) => Some((Self::ON_LABEL_ROWS, i, j)),
            (Slot::Component(j), Slot::Label(i)) => Some((1 - Self::ON_LABEL_ROWS, i, j)),
            _ => None,
        }
    }

    /// The inverse of `slot` for labels.
    #[inline]
    fn label_row(label: usize) -> usize {
        dense_index(Self::BLOCK_ROWS, Self::ON_LABEL_ROWS, label)
    }

    /// The inverse of `slot` for components.
    #[inline]
    fn component_row(component: usize) -> usize {
        dense_index(Self::BLOCK_ROWS, 1 - Self::ON_LABEL_ROWS, component)
    }
}

#[inline]
fn dense_index(rows: [usize; 2], half: usize, index: usize) -> usize {
    index / rows[half] * (rows[0] + rows[1]) + half * rows[0] + index % rows[half]
}

impl<const N: usize, const L: usize, const S: usize> Shape for Layout1<N, L, S> {
    type Labels = Times<Fixed<N>, Fixed<L>>;
    type Components = Times<Fixed<N>, Fixed<S>>;
    type Vectors = Times<Self::Labels, Fixed<N>>;

    const NAME: &str = "P1";
    const INDEX_RANGES: &[usize] = &[N, N, L];
    const BLOCK_ROWS: [usize; 2] = [L, S];
    const ON_LABEL_ROWS: usize = 0;

    #[inline]
    fn position(half: usize, index: usize) -> usize {
        let (j, k, l) = (index / (N * L), index / L % N, index % L);
        if half == 0 { (j * L + l) * N + k } else { (k * L + l) * N + j }
    }
}

impl<const N: usize, const L: usize> Shape for Layout2<N, L> {
    type Labels = Times<Fixed<N>, Fixed<L>>;
    type Components = Fixed<N>;
    type Vectors = Self::Labels;

    const NAME: &str = "P2";
    const INDEX_RANGES: &[usize] = &[N, L];
    const BLOCK_ROWS: [usize; 2] = [1, L];
    const ON_LABEL_ROWS: usize = 1;

    #[inline]
    fn position(_: usize, index: usize) -> usize {
        index
    }
}

impl<const N: usize, const L: usize, const S: usize> Layout for Layout1<N, L, S> {}
impl<const N: usize, const L: usize> Layout for Layout2<N, L> {}

impl<const N: usize, const L: usize, const S: usize> InSpace<S> for Layout1<N, L, S> {}
impl<const N: usize, const L: usize> InSpace<N> for Layout2<N, L> {}

impl<const N: usize, const S: usize> Square for Layout1<N, S, S> {}
impl<const N: usize> Square for Layout2<N, 1> {}

/// Stores `f(j, k, l)` at `[a][l][b]`, where `indices(a, b)` is `(j, k)`.
///
/// `f` is called in the order of its indices, as a closure that reads a stream needs.
pub(crate) fn by_label<X, const N: usize, const L: usize>(
    mut f: impl FnMut(usize, usize, usize) -> X,
    indices: fn(usize, usize) -> (usize, usize),
) -> [[[X; N]; L]; N] {
    let mut values: [[[_; L]; N]; N] = from_fn(|j| from_fn(|k| from_fn(|l| Some(f(j, k, l)))));
    let mut take = |(j, k): (usize, usize), l: usize| values[j][k][l].take();
    from_fn(|a| from_fn(|l| from_fn(|b| take(indices(a, b), l).expect("each is taken once"))))
}
