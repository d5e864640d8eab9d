//! Exterior products, Δ and the dual basis.

use std::array::from_fn;

use fastrand::Rng;
use vecparam::prelude::*;
use vecparam::{BlockPauli, Fp, Matrix4, Matrix6, P2, Vector, delta, dual_basis, exterior_product};

use crate::dense_oracle::Oracle;
use crate::support::{distance, fraction, generic, generic_rotation};

#[test]
fn the_explicit_formulas_for_two_and_three_dimensions() {
    let rng = &mut Rng::with_seed(1);
    let u: Matrix4<Fp> = generic(rng);
    let [[x0, y0], [x1, y1]] = [0, 1].map(|n| *u.r(n, 0).as_array());
    assert_eq!([u.exterior(0), u.exterior(1)], [[y1, -x1], [-y0, x0]].map(Vector::new));
    assert_eq!(u.delta(), x0 * y1 - y0 * x1);

    let u: Matrix6<Fp> = generic(rng);
    let (inverse, tilde) = (u.try_inverse().unwrap(), u.transpose());
    for n in 0..3 {
        let [a, b] = [1, 2].map(|step| u.r((n + step) % 3, 0));
        let wedge = [(1, 2), (2, 0), (0, 1)].map(|(i, j)| a[i] * b[j] - a[j] * b[i]);
        assert_eq!(u.exterior(n), Vector::new(wedge));
        assert_eq!(*inverse.r(n, 0), tilde.exterior(n) / tilde.delta(), "(8d)");
        assert_eq!(*inverse.r_tilde(n, 0), u.exterior(n) / u.delta(), "(8d)");
    }
}

#[test]
fn exterior_products_are_cofactors_even_for_dependent_vectors() {
    fn check<const N: usize, const M: usize>() {
        let rng = &mut Rng::with_seed(2);
        for density in 0..30 {
            let mut entry = || if rng.u32(..30) <= density { rng.i64(-2..=2) } else { 0 };
            let others: [Vector<i64, N>; M] = from_fn(|_| Vector::from_components(&mut entry));
            let n = density as usize % N;
            let cofactor = |axis| {
                let matrix = Oracle::from_fn(N, |i, j| match i.cmp(&n) {
                    std::cmp::Ordering::Equal => i64::from(j == axis),
                    order => others[i - usize::from(order.is_gt())][j],
                });
                matrix.map(Fp::new).invert().0
            };
            let integers = exterior_product(&others, n);
            assert_eq!(integers.map(|&x| Fp::new(x)), Vector::from_fn(cofactor));
            assert_eq!(
                exterior_product(&others.map(|r| r.map(|&x| Fp::new(x))), n),
                Vector::from_fn(cofactor)
            );
            let floats = exterior_product(&others.map(|r| r.map(|&x| x as f64)), n);
            assert!(distance(&floats, &integers.map(|&x| x as f64)) < 1e-10, "{others:?}");
        }
    }
    check::<1, 0>();
    check::<2, 1>();
    check::<3, 2>();
    check::<4, 3>();
    check::<5, 4>();
    check::<7, 6>();
}

#[test]
fn the_dual_basis_is_the_exterior_products_over_delta() {
    let rng = &mut Rng::with_seed(3);
    let u: P2<Fp, 6, 1> = generic(rng);
    let basis: [_; 6] = from_fn(|n| *u.r(n, 0));
    let (dual, rotation) = (dual_basis(&basis).unwrap(), generic_rotation(rng));
    for (n, dual) in dual.iter().enumerate() {
        assert_eq!(dual * delta(&basis), u.exterior(n));
        assert_eq!(basis.map(|r| r.dot(dual)), from_fn(|m| Fp::new((m == n).into())));
        assert_eq!(u.rotated(&rotation).exterior(n), u.exterior(n).rotated(&rotation));
    }
}

#[test]
fn a_reflection_flips_delta_but_keeps_the_inverse_covariant() {
    let reflected = |mut u: Matrix6<Fp>| {
        u.vectors_mut().for_each(|r| r[0] = -r[0]);
        u
    };
    let u: Matrix6<Fp> = generic(&mut Rng::with_seed(4));
    assert_eq!(reflected(u).delta(), -u.delta());
    assert_eq!(reflected(u).try_inverse(), u.try_inverse().map(reflected));
}

#[test]
fn an_exterior_product_survives_factors_that_underflow_together() {
    for large in 0..3 {
        let size = |i| 2.0_f32.powi(if i == large { 100 } else { -80 });
        let others: [Vector<f32, 4>; 3] =
            from_fn(|i| Vector::from_fn(|j| if j == i + 1 { size(i) } else { 0.0 }));
        assert_eq!(exterior_product(&others, 0), Vector::new([2.0_f32.powi(-60), 0.0, 0.0, 0.0]));
    }
}

#[test]
fn integer_determinants_need_no_room_beyond_their_minors() {
    let tens: [Vector<i32, 9>; 9] = from_fn(|i| Vector::from_fn(|j| 10 * i32::from(j >= i)));
    assert_eq!(delta(&tens), 1_000_000_000);
    assert_eq!(delta(&tens.map(|r| r.map(|&x| 10 * i64::from(x)))), 10_i64.pow(18));
    assert_eq!((BlockPauli::<i64, 3>::identity() * 100).determinant(), 10_i64.pow(12));

    let rng = &mut Rng::with_seed(5);
    for _ in 0..50 {
        let m = BlockPauli::<i32, 3>::from_components(|| rng.i32(-9..=9));
        let exact = m.map(|&x| fraction(x.into(), 1)).determinant();
        assert_eq!(fraction(m.determinant().into(), 1), exact);
    }
}
