//! Our checked inverse beside nalgebra's unchecked ones.

use std::any::type_name;

use vecparam::P2;

use crate::peers::{Float, Split, assert_agree, dense, random};
use crate::timing::{contender, heading, race};

pub fn run() {
    heading("Checked inverse", &["N", "Scalar", "Ours, ns", "Dense", "Split nalgebra"]);
    sizes::<f32>();
    sizes::<f64>();
}

fn sizes<T: Float>() {
    row::<T, 3, 6>();
    row::<T, 4, 8>();
    row::<T, 8, 16>();
}

fn row<T: Float, const N: usize, const K: usize>() {
    // The peers must have digits to agree on.
    let is_tame = |u: &P2<T, N, 1>| u.reciprocal_condition().unwrap().into() > 0.01;
    let u = std::iter::repeat_with(random).find(is_tame).unwrap();
    let (whole, split, ours) =
        (dense::<_, K>(&u), Split::<T, N, N>::new(&u), u.try_inverse().unwrap());
    let split_inverse = |u: &Split<T, N, N>| Some(Split(u.1.try_inverse()?, u.0.try_inverse()?));
    let expected = dense::<_, K>(&ours);
    assert_agree("dense nalgebra", whole.try_inverse().unwrap().as_slice(), expected.as_slice());
    let expected = Split::<T, N, N>::new(&ours).to_vec();
    assert_agree("split nalgebra", &split_inverse(&split).unwrap().to_vec(), &expected);

    let times = race(vec![
        contender(u, |u| u.try_inverse()),
        contender(whole, |u| u.try_inverse()),
        contender(split, split_inverse),
    ]);
    let (ours, dense, split) = (times[0], times[1] / times[0], times[2] / times[0]);
    println!("| {N} | {} | {ours:.1} | {dense:.1}× | {split:.2}× |", type_name::<T>());
}
