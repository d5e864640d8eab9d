//! The triple product and the cube.

use std::any::type_name;

use vecparam::{Layout, Odd};

use crate::peers::{Float, Split, assert_agree, dense, random, split_triples};
use crate::timing::{contender, heading, race, summarise};

/// Our speed against the dense product, against the best split one, and in the cube.
pub type Ratios = [f64; 3];

pub fn start(title: &str) {
    let columns =
        ["Shape", "Scalar", "Ours, ns", "Dense", "Fastest split", "Which", "Cube / triple"];
    heading(title, &columns);
}

pub fn row<T: Float, Y: Layout, const P: usize, const Q: usize, const K: usize>(
    shape: &str,
) -> Ratios {
    let factors: [Odd<T, Y>; 3] = [random(), random(), random()];
    let [u, v, w] = &factors;
    let product = u.triple(v, w);
    let dense_factors = factors.each_ref().map(dense::<_, K>);
    let [a, b, c] = dense_factors;
    assert_agree("dense nalgebra", (a * b * c).as_slice(), dense::<_, K>(&product).as_slice());
    assert_agree("the dense cube", (a * a * a).as_slice(), dense::<_, K>(&u.cube()).as_slice());
    let split = factors.each_ref().map(Split::<T, P, Q>::new);
    let expected = Split::<T, P, Q>::new(&product).to_vec();
    let (names, peers): (Vec<_>, Vec<_>) = split_triples(split, &expected).into_iter().unzip();

    let mut contenders = vec![
        contender(factors.clone(), |[u, v, w]| u.triple(v, w)),
        contender(u.clone(), |u| u.cube()),
        contender(dense_factors, |[a, b, c]| a * b * c),
    ];
    contenders.extend(peers);
    let times = race(contenders);
    let (split, name) = times[3..].iter().zip(names).min_by(|a, b| a.0.total_cmp(b.0)).unwrap();
    let (ours, scalar) = (times[0], type_name::<T>());
    let ratios @ [dense, split, cube] = [times[2] / ours, split / ours, ours / times[1]];
    println!(
        "| {shape} | {scalar} | {ours:.1} | {dense:.1}× | {split:.2}× | {name} | {cube:.2}× |"
    );
    ratios
}

pub fn finish(rows: &[Ratios]) {
    println!();
    for (i, what) in ["Against dense", "Against split", "Cube against triple"].iter().enumerate() {
        summarise(what, rows.iter().map(|ratios| ratios[i]));
    }
}
