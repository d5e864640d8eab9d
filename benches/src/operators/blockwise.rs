//! The right-hand sides on the two nonzero blocks, as a user of nalgebra or glam would write them.

use std::ops::{Add, Mul, Sub};

use glam::{DMat2, DMat3, DMat4, DQuat, Mat2, Mat3, Mat3A, Mat4, Quat};
use nalgebra::{Quaternion, RealField, SMatrix};

use crate::timing::{Contender, contender};

/// The numbers match those in `eigen_operators.cpp`.
pub const RICCATI: u8 = 0;
pub const DUFFING: u8 = 1;
pub const TODA: u8 = 2;
pub const BRACKET: u8 = 3;
pub const PAINLEVE: u8 = 4;
pub const REDUCED: u8 = 5;

/// A library's name, its result by columns, and the work that gives it.
pub type Peer<T> = (&'static str, Vec<T>, Contender<'static>);

/// A peer's matrix or quaternion.
pub trait Block<T>:
    Copy + Add<Output = Self> + Sub<Output = Self> + Mul<T, Output = Self> + 'static
{
    /// Takes its entries, by columns, from the front of `numbers`.
    fn take(numbers: &mut &[T]) -> Self;
    fn entries(self) -> Vec<T>;
}

/// A block with a partner W of the transposed shape.
pub trait Half<T, W>: Block<T> + Mul<W, Output: Mul<Self, Output = Self> + Copy> {
    fn transposed(self) -> W;
    fn inverted(self) -> Option<W>;
}

/// Four odd matrices, a coefficient (α, ã) and a scalar. Each equation uses what it needs.
#[derive(Clone, Copy)]
struct Inputs<T, V, W, A> {
    v: [V; 4],
    w: [W; 4],
    labels: A,
    alpha: T,
    c: T,
}

/// `numbers` holds the fields of `Inputs` in order.
pub fn peer<const EQUATION: u8, T, V, W, A>(name: &'static str, mut numbers: &[T]) -> Peer<T>
where
    T: Copy + From<f32> + 'static,
    V: Half<T, W> + Mul<A, Output = V>,
    W: Half<T, V>,
    A: Block<T> + Mul<W, Output = W>,
{
    let (v, w) = ([(); 4].map(|()| V::take(&mut numbers)), [(); 4].map(|()| W::take(&mut numbers)));
    let inputs = Inputs { v, w, labels: A::take(&mut numbers), alpha: numbers[0], c: numbers[1] };
    fn timed<T, I: 'static, O>(
        (name, inputs): (&'static str, I),
        entries: impl Fn(O) -> Vec<T>,
        f: impl Fn(&I) -> O + 'static,
    ) -> Peer<T> {
        (name, entries(f(&inputs)), contender(inputs, f))
    }
    let (named, both) =
        ((name, inputs), |(v, w): (V, W)| v.entries().into_iter().chain(w.entries()).collect());
    if const { EQUATION == RICCATI } {
        timed(named, both, |Inputs { v, w, .. }| {
            let half = T::from(0.5);
            (v[1] + v[0] * half - v[0] * w[2] * v[0], w[1] + w[0] * half - w[0] * v[2] * w[0])
        })
    } else if const { EQUATION == DUFFING } {
        timed(named, both, |&Inputs { v: [v, ..], w: [w, ..], labels, alpha, c }| {
            (v * alpha + v * labels + v * w * v * c, labels * w + w * alpha + w * v * w * c)
        })
    } else if const { EQUATION == TODA } {
        let both = |result: Option<_>| both(result.unwrap());
        timed(named, both, |Inputs { v, w, .. }| {
            let (here, before) =
                ((w[0].inverted()?, v[0].inverted()?), (w[2].inverted()?, v[2].inverted()?));
            Some((
                v[1] * here.1 * v[1] + v[3] - v[0] * before.1 * v[0],
                w[1] * here.0 * w[1] + w[3] - w[0] * before.0 * w[0],
            ))
        })
    } else if const { EQUATION == BRACKET } {
        timed(named, both, |Inputs { v, w, .. }| {
            (v[0] * w[0] * v[1] - v[1] * w[0] * v[0], w[0] * v[0] * w[1] - w[1] * v[0] * w[0])
        })
    } else if const { EQUATION == PAINLEVE } {
        timed(named, both, |&Inputs { ref v, ref w, c, .. }| {
            let two = T::from(2.0);
            (v[0] * w[0] * v[0] * two + v[0] * c + v[1], w[0] * v[0] * w[0] * two + w[0] * c + w[1])
        })
    } else {
        timed(named, V::entries, |&Inputs { v: [v, ..], labels, alpha, c, .. }| {
            v * alpha + v * labels + v * v.transposed() * v * c
        })
    }
}

pub fn nalgebra<const EQUATION: u8, T, const P: usize, const Q: usize>(numbers: &[T]) -> Peer<T>
where
    T: RealField + Copy + From<f32>,
{
    peer::<EQUATION, T, SMatrix<T, P, Q>, SMatrix<T, Q, P>, SMatrix<T, Q, Q>>("nalgebra", numbers)
}

/// Nahm's equations, from the components (x, y, z, w) of three quaternions.
pub fn nahm<T, M: Block<T> + Mul<Output = M>>(name: &'static str, mut numbers: &[T]) -> Peer<T> {
    let rates = |&[a, b, c]: &[M; 3]| [b * c - c * b, c * a - a * c, a * b - b * a];
    let inputs = [(); 3].map(|()| M::take(&mut numbers));
    (name, rates(&inputs).into_iter().flat_map(M::entries).collect(), contender(inputs, rates))
}

fn front<'a, T>(numbers: &mut &'a [T], count: usize) -> &'a [T] {
    numbers.split_off(..count).expect("enough numbers")
}

impl<T: RealField + Copy, const P: usize, const Q: usize> Block<T> for SMatrix<T, P, Q> {
    fn take(numbers: &mut &[T]) -> Self {
        Self::from_column_slice(front(numbers, P * Q))
    }

    fn entries(self) -> Vec<T> {
        self.as_slice().into()
    }
}

impl<T: RealField + Copy, const P: usize, const Q: usize> Half<T, SMatrix<T, Q, P>>
    for SMatrix<T, P, Q>
{
    #[inline(always)]
    fn transposed(self) -> SMatrix<T, Q, P> {
        self.transpose()
    }

    /// Only squares are inverted, and for them the optimiser removes both changes of type.
    #[inline(always)]
    fn inverted(self) -> Option<SMatrix<T, Q, P>> {
        let square: &SMatrix<T, P, P> = (&self as &dyn std::any::Any).downcast_ref()?;
        (&square.try_inverse()? as &dyn std::any::Any).downcast_ref().copied()
    }
}

impl<T: RealField + Copy> Block<T> for Quaternion<T> {
    fn take(numbers: &mut &[T]) -> Self {
        Self::from_vector(Block::take(numbers))
    }

    fn entries(self) -> Vec<T> {
        self.coords.entries()
    }
}

macro_rules! glam {
    ($($M:ty: $T:ty, $count:literal, $from:ident, $to:ident;)*) => {$(
        impl Block<$T> for $M {
            fn take(numbers: &mut &[$T]) -> Self {
                Self::$from(front(numbers, $count))
            }

            fn entries(self) -> Vec<$T> {
                self.$to().into()
            }
        }
    )*};
    ($($M:ty: $T:ty, $size:literal;)*) => {$(
        glam!($M: $T, $size, from_cols_slice, to_cols_array;);

        impl Half<$T, Self> for $M {
            #[inline(always)]
            fn transposed(self) -> Self {
                self.transpose()
            }

            #[inline(always)]
            fn inverted(self) -> Option<Self> {
                self.try_inverse()
            }
        }
    )*};
}
glam! {
    Quat: f32, 4, from_slice, to_array;
    DQuat: f64, 4, from_slice, to_array;
}
glam! {
    Mat2: f32, 4; Mat3: f32, 9; Mat3A: f32, 9; Mat4: f32, 16;
    DMat2: f64, 4; DMat3: f64, 9; DMat4: f64, 16;
}

/// A float, with the types that glam has for it.
pub trait Glam: Sized {
    fn matrices<const EQUATION: u8, const P: usize, const Q: usize>(
        numbers: &[Self],
    ) -> Vec<Peer<Self>>;
    fn quaternions(numbers: &[Self]) -> Peer<Self>;
}

macro_rules! types {
    ($T:ty, $Quat:ty, $($size:literal: $M:ident),*) => {
        impl Glam for $T {
            fn matrices<const EQUATION: u8, const P: usize, const Q: usize>(
                numbers: &[Self],
            ) -> Vec<Peer<Self>> {
                let mut peers = Vec::new();
                $(if const { P == $size && Q == $size } {
                    let name = concat!("glam ", stringify!($M));
                    peers.push(peer::<EQUATION, Self, $M, $M, $M>(name, numbers));
                })*
                peers
            }

            fn quaternions(numbers: &[Self]) -> Peer<Self> {
                nahm::<Self, $Quat>("glam", numbers)
            }
        }
    };
}
types!(f32, Quat, 2: Mat2, 3: Mat3, 3: Mat3A, 4: Mat4);
types!(f64, DQuat, 2: DMat2, 3: DMat3, 4: DMat4);
