use crate::{Even, InSpace, Layout, Matrix, Odd, Ring, Rotate, Rotation, Scalar};

/// Any K×K matrix, as the sum of an even part and an odd part. A Lax pair is two of these.
///
/// ```
/// use vecparam::{Even2, Graded, P2, prelude::*};
///
/// let m = Graded { even: Even2::identity(), odd: P2::new([[[2]]], [[[3]]]) };
/// assert_eq!((m * m).to_array(), [[7, 4], [6, 7]]);
/// assert_eq!((m * m).trace(), 14);
/// ```
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(
    feature = "serde",
    derive(serde::Serialize),
    serde(bound = "Even<T, Y>: serde::Serialize, Odd<T, Y>: serde::Serialize")
)]
#[repr(C)]
pub struct Graded<T, Y: Layout> {
    /// The blocks on the diagonal, once rows and columns are sorted.
    pub even: Even<T, Y>,
    /// The blocks off it.
    pub odd: Odd<T, Y>,
}

impl<T: Copy, Y: Layout> Copy for Graded<T, Y>
where
    Even<T, Y>: Copy,
    Odd<T, Y>: Copy,
{
}

components!(impl[Y: Layout] Graded<T, Y> { even, odd });
vector_space!(impl[Y: Layout] Graded<T, Y>);
display_dense!(impl[T, Y: Layout] Graded<T, Y>);

impl<T: Scalar, Y: Layout> Graded<T, Y> {
    /// The sum of the diagonal.
    pub fn trace(&self) -> T {
        self.even.trace()
    }

    /// The transpose.
    #[must_use]
    pub fn transpose(&self) -> Self {
        Self { even: self.even.transpose(), odd: self.odd.transpose() }
    }
}

impl<T: Ring, Y: Layout> Graded<T, Y> {
    /// The identity matrix.
    pub fn identity() -> Self {
        Self { even: Even::identity(), odd: Odd::zero() }
    }
}

operator!(impl[T: Scalar, Y: Layout] Mul::mul(a: Graded<T, Y>, b: Graded<T, Y>) -> Graded<T, Y> {
    let even = &a.even * &b.even + &a.odd * &b.odd;
    Graded { even, odd: &a.even * &b.odd + &a.odd * &b.even }
});

impl<T: Scalar, Y: Layout> Matrix for Graded<T, Y> {
    type Entry = T;
    const K: usize = Y::K;

    fn entry(&self, row: usize, col: usize) -> T {
        let is_odd = Y::place(row, col).is_some();
        if is_odd { self.odd.entry(row, col) } else { self.even.entry(row, col) }
    }

    fn project(entry: impl Fn(usize, usize) -> T) -> Self {
        Self { even: Even::project(&entry), odd: Odd::project(&entry) }
    }
}

impl<T: Scalar, Y: InSpace<S>, const S: usize> Rotate<T, S> for Graded<T, Y> {
    fn rotated(&self, rotation: &Rotation<T, S>) -> Self {
        Self { even: self.even.rotated(rotation), odd: self.odd.rotated(rotation) }
    }
}
