//! The product of real block Pauli matrices, beside nalgebra's of their complex dense forms.

use std::any::type_name;

use nalgebra::SMatrix;
use vecparam::{BlockPauli, Complex, Matrix};

use crate::peers::{Float, assert_agree, random};
use crate::timing::{contender, heading, race, summarise};

pub fn run() {
    heading("Block Pauli product", &["N", "Scalar", "Ours, ns", "Complex dense"]);
    let ratios = [sizes::<f32>(), sizes::<f64>()];
    println!();
    summarise("Against complex dense", ratios.into_iter().flatten());
}

fn sizes<T: Float>() -> [f64; 7] {
    [
        row::<T, 2, 4>(),
        row::<T, 3, 6>(),
        row::<T, 4, 8>(),
        row::<T, 5, 10>(),
        row::<T, 6, 12>(),
        row::<T, 7, 14>(),
        row::<T, 8, 16>(),
    ]
}

fn row<T: Float, const N: usize, const K: usize>() -> f64 {
    let dense = |m: BlockPauli<T, N>| SMatrix::<_, K, K>::from_fn(|row, col| m.entry(row, col));
    let parts = |m: SMatrix<Complex<T>, K, K>| Vec::from_iter(m.iter().flat_map(|z| [z.re, z.im]));
    let factors @ [a, b] = [random(), random()];
    assert_agree("dense nalgebra", &parts(dense(a) * dense(b)), &parts(dense(a * b)));
    let times = race(vec![
        contender(factors, |&[a, b]| a * b),
        contender(factors.map(dense), |&[a, b]| a * b),
    ]);
    let ratio = times[1] / times[0];
    println!("| {N} | {} | {:.1} | {ratio:.2}× |", type_name::<T>(), times[0]);
    ratio
}
