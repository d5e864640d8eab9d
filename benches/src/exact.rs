//! `Rational` beside plain loops over `Ratio`, and the `Fp` inverse beside the `Fp` triple product.

use std::array::from_fn;

use vecparam::num_rational::Ratio;
use vecparam::prelude::*;
use vecparam::{Fp, P2, Rational};

use crate::timing::{contender, heading, race, summarise};

type Square<const N: usize> = [[Ratio<i64>; N]; N];

pub fn run() {
    let columns = ["N", "Denominators", "Ours, ns", "Loops over `Ratio`", "Our inverse, ns"];
    heading("`Rational<i64>` triple product", &columns);
    let ratios = [1, 9].map(|largest| {
        [triple::<3>(largest), triple::<4>(largest), triple::<5>(largest), triple::<6>(largest)]
    });
    println!();
    summarise("Integers", ratios[0]);
    summarise("Fractions", ratios[1]);
    summarise("Both", ratios.into_iter().flatten());

    heading("`Fp`", &["N", "Triple product, ns", "Inverse, ns", "Inverse over triple"]);
    residues::<3>();
    residues::<5>();
    residues::<6>();
    residues::<7>();
    residues::<8>();
}

/// Numerators have one digit, and denominators go up to `largest`.
fn triple<const N: usize>(largest: i64) -> f64 {
    let draw = || Rational::new(fastrand::i64(-9..=9), fastrand::i64(1..=largest));
    let ours: [P2<_, N, 1>; 3] = from_fn(|_| P2::from_components(draw));
    let plain = ours.each_ref().map(blocks);
    assert_eq!(blocks(&ours[0].triple(&ours[1], &ours[2])), plain_triple(&plain));
    assert!(ours[0].try_inverse().is_ok());

    let times = race(vec![
        contender(ours, |[u, v, w]| u.triple(v, w)),
        contender(plain, plain_triple),
        contender(ours[0], |u| u.try_inverse()),
    ]);
    let (ratio, kind) = (times[1] / times[0], if largest == 1 { "1" } else { "1 to 9" });
    println!("| {N} | {kind} | {:.0} | {ratio:.1}× | {:.0} |", times[0], times[2]);
    ratio
}

/// V and Ṽ.
fn blocks<const N: usize>(u: &P2<Rational<i64>, N, 1>) -> [Square<N>; 2] {
    let entry = |row, col| u.entry(row, col).to_ratio().unwrap();
    [0, 1].map(|half| from_fn(|i| from_fn(|j| entry(2 * i + half, 2 * j + 1 - half))))
}

/// The same four block products as ours, with no check for overflow.
fn plain_triple<const N: usize>([u, v, w]: &[[Square<N>; 2]; 3]) -> [Square<N>; 2] {
    let product = |a: &Square<N>, b: &Square<N>| -> Square<N> {
        from_fn(|i| from_fn(|j| (1..N).fold(a[i][0] * b[0][j], |sum, k| sum + a[i][k] * b[k][j])))
    };
    [0, 1].map(|half| product(&u[half], &product(&v[1 - half], &w[half])))
}

fn residues<const N: usize>() {
    let factors: [P2<_, N, 1>; 3] = from_fn(|_| P2::from_components(|| Fp::new(fastrand::i64(..))));
    let u = factors[0];
    assert_eq!(u.triple(&u.try_inverse().unwrap(), &factors[1]), factors[1]);
    let times = race(vec![
        contender(factors, |[u, v, w]| u.triple(v, w)),
        contender(u, |u| u.try_inverse()),
    ]);
    println!("| {N} | {:.0} | {:.0} | {:.2}× |", times[0], times[1], times[1] / times[0]);
}
