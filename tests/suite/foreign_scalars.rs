//! Scalars from other crates work with no impl written for them.

use fastrand::Rng;
use fixed::types::{I1F15, I16F16};
use num_dual::Dual64;
use vecparam::prelude::*;
use vecparam::{Complex, Matrix6, P1};

use crate::dense_oracle::dense;
use crate::support::{distance, floats};

#[test]
fn q_formats_multiply() {
    // Thirty-seconds have products that Q15 holds exactly.
    let rng = &mut Rng::with_seed(1);
    let u = Matrix6::from_components(|| f64::from(rng.i8(-12..=12)) / 32.0);
    let expected = dense(&u).power(3);
    assert_eq!(dense(&u.map(|&x| I16F16::from_num(x)).cube()).map(f64::from), expected);
    let q15 = u.map(|&x| I1F15::from_num(x));
    assert_eq!(dense(&q15.triple(&q15, &q15)).map(f64::from), expected);
}

#[test]
fn dual_numbers_differentiate_through_products() {
    let rng = &mut Rng::with_seed(2);
    let [u, d] = [(); 2].map(|()| floats::<f64, P1<_, 2, 1, 3>>(rng));
    let dual = u.map(|&x| Dual64::new(x, 0.0)) + d.map(|&x| Dual64::new(0.0, x));
    let product_rule = d * u * u + u * d * u + u * u * d;
    assert!(distance(&dual.cube().map(|x| x.eps), &product_rule) < 1e-14);
}

#[test]
fn complex_floats_multiply_without_conjugating() {
    let rng = &mut Rng::with_seed(3);
    let u = Matrix6::from_components(|| {
        Complex::<f32>::new(rng.i8(-9..9).into(), rng.i8(-9..9).into())
    });
    assert_eq!(dense(&u.cube()), dense(&u).power(3));
}
