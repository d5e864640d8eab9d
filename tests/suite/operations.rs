//! The everyday operations, against the dense matrix.

use std::fmt::Debug;

use fastrand::Rng;
use vecparam::prelude::*;
use vecparam::*;

use crate::support::{floats, generic, generic_rotation};

#[test]
fn blocks_are_the_corners_of_the_sorted_matrix() {
    fn check<Y: Layout, const P: usize, const Q: usize>(rows: [usize; P], cols: [usize; Q]) {
        let u: Odd<Fp, Y> = generic(&mut Rng::with_seed(1));
        let v = rows.map(|row| cols.map(|col| u.entry(row, col)));
        let v_tilde = cols.map(|row| rows.map(|col| u.entry(row, col)));
        assert_eq!((u.v(), u.v_tilde()), (v, v_tilde));
        assert_eq!(Odd::from_blocks(&v, &v_tilde), u);

        let reduced = Reduced::<_, Y, Minus>::from_block(&v);
        let mirror = cols.map(|col| rows.map(|row| -u.entry(row, col)));
        assert_eq!((reduced.v(), reduced.v_tilde()), (v, mirror));
    }
    check::<Layout1<2, 2, 3>, _, _>([0, 1, 5, 6], [2, 3, 4, 7, 8, 9]);
    check::<Layout2<2, 2>, _, _>([0, 3], [1, 2, 4, 5]);
}

fn check_transpose<M: Matrix<Entry: PartialEq + Debug>>(m: &M, transpose: &M) {
    (0..M::K)
        .for_each(|i| (0..M::K).for_each(|j| assert_eq!(transpose.entry(i, j), m.entry(j, i))));
}

fn check_commutator<M: Matrix<Entry: Ring + PartialEq + Debug>>(a: &M, b: &M, commutator: &M) {
    for (i, j) in (0..M::K * M::K).map(|place| (place / M::K, place % M::K)) {
        let terms =
            (0..M::K).map(|k| a.entry(i, k) * b.entry(k, j) - b.entry(i, k) * a.entry(k, j));
        assert_eq!(commutator.entry(i, j), terms.fold(Zero::zero(), |sum: M::Entry, x| sum + x));
    }
}

#[test]
fn pauli_matrices_have_traces_transposes_and_commutators() {
    let rng = &mut Rng::with_seed(2);
    let [a, b]: [BlockPauli<Fp, 2>; 2] = [generic(rng), generic(rng)];
    let (x, y) = (a[(0, 1)], b[(1, 0)]);
    assert_eq!(x.entry(0, 0) + x.entry(1, 1), x.trace().into());
    assert_eq!((0..4).map(|i| a.entry(i, i)).sum::<Complex<Fp>>(), a.trace().into());
    check_transpose(&x, &x.transpose());
    check_transpose(&a, &a.transpose());
    check_commutator(&x, &y, &x.commutator(&y));
    check_commutator(&a, &b, &a.commutator(&b));
}

#[test]
fn graded_and_reduced_matrices_do_what_the_others_do() {
    let rng = &mut Rng::with_seed(3);
    let [a, b]: [Graded<Fp, Layout2<3, 1>>; 2] = [generic(rng), generic(rng)];
    check_transpose(&a, &a.transpose());
    check_commutator(&a, &b, &a.commutator(&b));
    check_commutator(&a.even, &b.even, &a.even.commutator(&b.even));
    let [c, d]: [A2<Fp, 3, 1>; 2] = [generic(rng), generic(rng)];
    check_commutator(&Even2::<_, 3, 1>::from(c), &d.into(), &c.commutator(&d).into());
    assert_eq!(a * Graded::identity(), a);
    assert_eq!(Graded::try_from_dense(&a.to_dense()), Ok(a));
    assert_eq!(TransposedAssignment(a).entry(0, 1), a.entry(1, 0));

    let turn = generic_rotation(rng);
    assert_eq!((a * b).rotated(&turn), a.rotated(&turn) * b.rotated(&turn));
    assert_eq!(TransposedAssignment(a).rotated(&turn).0.odd, a.odd.rotated(&turn));

    let u = AntisymmetricP2::new([[[2.0]]]);
    check_transpose(&u, &u.transpose());
    assert_eq!((u.determinant(), u.reciprocal_condition()), (4.0, Ok(1.0)));
    assert_eq!(u.to_dense()[1][0], -2.0);
}

#[test]
fn norms_are_those_of_the_components_at_any_scale() {
    let u: P2<f64, 3, 1> = floats(&mut Rng::with_seed(4));
    let squares: f64 = u.to_array::<6>().as_flattened().iter().map(|x| x * x).sum();
    assert!((u.norm() - squares.sqrt()).abs() < 1e-15);
    for scale in [1.0, 2.0_f32.powi(120), 2.0_f32.powi(-70), f32::from_bits(1), 0.0] {
        let z = Complex::new(3.0, -4.0) * scale;
        assert_eq!(Vector::new([z; 4]).norm(), 10.0 * scale);
        assert_eq!(Pauli::new(z, [z; 3]).norm(), 10.0 * scale);
        assert_eq!(A2::diagonal(z.re, [[z.im]]).norm(), 5.0 * scale);
        let batch = Vector::new([Lanes::new([z.re, 0.0]), Lanes::new([z.im, 2.0])]);
        assert_eq!(Lanes::norm(&batch).to_array(), [5.0 * scale, 2.0]);
    }
    assert!(Pauli::new(f64::NAN, [1.0; 3]).norm().is_nan());
    assert_eq!(Pauli::new(f64::NEG_INFINITY, [1.0; 3]).norm(), f64::INFINITY);
}

#[test]
fn a_real_factor_scales_both_parts() {
    let u = P2::new([[[Complex::new(1.0, f64::INFINITY)]]], [[[Complex::new(3.0, 4.0)]]]);
    let doubled = P2::new([[[Complex::new(2.0, f64::INFINITY)]]], [[[Complex::new(6.0, 8.0)]]]);
    assert_eq!(u.scale(2.0), doubled);
    assert_eq!(Vector::new([1.5]).scale(2.0)[0], 3.0);
}

#[test]
fn division_by_a_complex_number_holds_at_any_scale() {
    let over = |x: Complex<f32>, y: Complex<f32>| (Vector::new([x]) / y)[0];
    assert_eq!(over(1.0.into(), 1e20.into()), (1.0 / 1e20).into());
    assert_eq!(over(1.0.into(), 5e-23.into()), (1.0 / 5e-23).into());
    assert_eq!(over(Complex::new(1e30, 1e-30), Complex::i()), Complex::new(1e-30, -1e30));
    assert!(over(1.0.into(), 0.0.into()).is_nan());

    // In `f64`, no square of an `f32` is out of range.
    let rng = &mut Rng::with_seed(5);
    let widen = |z: Complex<f32>| Complex::new(f64::from(z.re), f64::from(z.im));
    for _ in 0..5000 {
        let [x, y] = [(); 2].map(|()| {
            let size = 2.0_f64.powi(rng.i32(-140..128)) as f32;
            Complex::new(rng.f32() - 2.0, 2.0 * rng.f32()) * size
        });
        let exact = widen(x) / widen(y);
        if (1e-37..1e38).contains(&exact.norm()) {
            assert!((widen(over(x, y)) - exact).norm() < 4e-7 * exact.norm(), "{x:e} / {y:e}");
        }
    }

    let z = Complex::new(1.0, -1.0) * 2.0_f64.powi(1000);
    let mut m = Pauli::new(z, [z * Complex::i(); 3]);
    m /= z;
    assert_eq!(m, Pauli::new(Complex::one(), [Complex::i(); 3]));
}
