//! The same matrices as nalgebra, glam and Eigen hold them.

use std::any::Any;
use std::ops::Mul;

use glam::{DMat2, DMat3, DMat4, Mat2, Mat3, Mat3A, Mat4};
use nalgebra::{RealField, SMatrix};
use vecparam::{Components, Layout, Matrix, Odd, Real};

use crate::timing::{Contender, contender};

/// `f32` or `f64`.
pub trait Float: Real + RealField + Into<f64> {
    /// A number in [−1, 1).
    fn random() -> Self {
        nalgebra::convert(2.0 * fastrand::f64() - 1.0)
    }
}
impl Float for f32 {}
impl Float for f64 {}

pub fn random<M: Components<Scalar: Float>>() -> M {
    M::from_components(Float::random)
}

pub fn dense<M: Matrix<Entry: Float>, const K: usize>(m: &M) -> SMatrix<M::Entry, K, K> {
    assert_eq!(K, M::K);
    SMatrix::from_fn(|row, col| m.entry(row, col))
}

/// Stops the run unless a peer's answer is ours, to rounding.
pub fn assert_agree<T: Float>(peer: &str, theirs: &[T], ours: &[T]) {
    let size = ours.iter().map(|&x| x.into().abs()).fold(0.0, f64::max);
    let close = |(&a, &b): (&T, &T)| (a - b).into().abs() <= 1e3 * T::epsilon().into() * size;
    assert!(theirs.len() == ours.len() && theirs.iter().zip(ours).all(close), "{peer} disagrees");
}

/// V, which is P×Q, and Ṽ.
#[derive(Clone, Copy)]
pub struct Split<T, const P: usize, const Q: usize>(pub SMatrix<T, P, Q>, pub SMatrix<T, Q, P>);

impl<T: Float, const P: usize, const Q: usize> Split<T, P, Q> {
    pub fn new<Y: Layout>(u: &Odd<T, Y>) -> Self {
        // Row 0 holds V, and is not zero in exactly the columns of V.
        let ones = Odd::<i8, Y>::from_components(|| 1);
        let (rows, cols): (Vec<_>, Vec<_>) = (0..P + Q).partition(|&i| ones.entry(0, i) == 0);
        assert_eq!((rows.len(), Odd::<T, Y>::K), (P, P + Q));
        Self(
            SMatrix::from_fn(|i, j| u.entry(rows[i], cols[j])),
            SMatrix::from_fn(|i, j| u.entry(cols[i], rows[j])),
        )
    }

    pub fn to_vec(self) -> Vec<T> {
        [self.0.as_slice(), self.1.as_slice()].concat()
    }

    #[inline(always)]
    pub fn triple([u, v, w]: &[Self; 3]) -> Self {
        if P <= Q {
            Self(u.0 * v.1 * w.0, u.1 * (v.0 * w.1))
        } else {
            Self(u.0 * (v.1 * w.0), u.1 * v.0 * w.1)
        }
    }
}

/// Every hand-split contender for a shape, each checked against `expected`.
pub fn split_triples<T: Float, const P: usize, const Q: usize>(
    factors: [Split<T, P, Q>; 3],
    expected: &[T],
) -> Vec<(&'static str, Contender<'static>)> {
    assert_agree("split nalgebra", &Split::triple(&factors).to_vec(), expected);
    let mut peers = vec![("nalgebra", contender(factors, Split::triple))];
    let entries: Vec<T> = factors.iter().flat_map(|factor| factor.to_vec()).collect();
    macro_rules! glam {
        ($($Mat:ident: $float:ty, $size:literal;)*) => {$(
            if let Some(entries) = (&entries as &dyn Any).downcast_ref::<Vec<$float>>()
                && (P, Q) == ($size, $size)
            {
                let blocks = entries.chunks(P * Q).map($Mat::from_cols_slice);
                let blocks: [$Mat; 6] = blocks.collect::<Vec<_>>().try_into().unwrap();
                let product = glam_triple(&blocks).map(|block| block.to_cols_array());
                let product: &dyn Any = &product.as_flattened().to_vec();
                assert_agree("glam", product.downcast_ref::<Vec<T>>().unwrap(), expected);
                peers.push((concat!("glam ", stringify!($Mat)), contender(blocks, glam_triple)));
            }
        )*};
    }
    glam! {
        Mat2: f32, 2; Mat3: f32, 3; Mat3A: f32, 3; Mat4: f32, 4;
        DMat2: f64, 2; DMat3: f64, 3; DMat4: f64, 4;
    }
    #[cfg(eigen)]
    peers.push(("Eigen", eigen_triple::<T, P, Q>(entries, expected)));
    peers
}

#[inline(always)]
fn glam_triple<M: Copy + Mul<Output = M>>(m: &[M; 6]) -> [M; 2] {
    [m[0] * m[3] * m[4], m[1] * m[2] * m[5]]
}

#[cfg(eigen)]
fn eigen_triple<T: Float, const P: usize, const Q: usize>(
    entries: Vec<T>,
    expected: &[T],
) -> Contender<'static> {
    use std::ffi::c_void;
    unsafe extern "C" {
        fn eigen_triple(
            p: usize,
            q: usize,
            bytes: usize,
            inputs: *const c_void,
            output: *mut c_void,
            repeats: u64,
        ) -> bool;
    }
    let run = move |output: &mut Vec<T>, repeats| {
        assert_eq!((entries.len(), output.len()), (6 * P * Q, 2 * P * Q));
        let (inputs, output) = (entries.as_ptr().cast(), output.as_mut_ptr().cast());
        // SAFETY: it reads six P×Q blocks of `f32` or `f64`, and writes two.
        let known = unsafe { eigen_triple(P, Q, size_of::<T>(), inputs, output, repeats) };
        assert!(known, "add the shape {P}×{Q} to eigen.cpp");
    };
    let mut output = vec![T::zero(); 2 * P * Q];
    run(&mut output, 1);
    assert_agree("Eigen", &output, expected);
    Box::new(move |repeats| run(&mut output, repeats))
}
