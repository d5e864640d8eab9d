//! Sums, products, powers and inverses across the kinds of matrix, against dense matrices.

use fastrand::Rng;
use num_dual::{Dual2_64, Dual64};
use vecparam::prelude::*;
use vecparam::{
    A2, Adaptive, BlockPauli, Coefficient, Complex, Error, Even, Even2, FirstOrderState, Fits, Fp,
    Graded, Layout, Layout2, Matrix4, Odd, Pauli, Plus, Reduced, RungeKutta, State, Symplectic,
    Vector, commutator, fraction, integer,
};

use crate::dense_oracle::{Oracle, dense};
use crate::support::{distance, floats, generic, q, residue};

fn minus(x: &Oracle<Fp>, y: &Oracle<Fp>) -> Oracle<Fp> {
    x.clone() + y.map(|entry| -entry)
}

fn across_kinds<Y: Layout, C: Fits<Y>, const S: usize>() {
    let rng = &mut Rng::with_seed(27);
    let (u, e, g): (Odd<Fp, Y>, Even<Fp, Y>, Graded<Fp, Y>) =
        (generic(rng), generic(rng), generic(rng));
    let (a, r): (Coefficient<Fp, C>, Reduced<Fp, Y, Plus>) = (generic(rng), generic(rng));
    let [du, de, dg, da, dr] =
        [dense(&u), dense(&e), dense(&g), dense(&Even::<Fp, Y>::from(&a)), dense(&r)];

    macro_rules! check {
        ($($x:ident $dx:ident, $y:ident $dy:ident;)*) => {$(
            assert_eq!(dense(&(&$x + $y.clone())), $dx.clone() + $dy.clone());
            assert_eq!(dense(&($x.clone() - $y.clone())), minus(&$dx, &$dy));
            assert_eq!(dense(&($y.clone() - $x.clone())), minus(&$dy, &$dx));
            assert_eq!(dense(&(&$x * &$y)), &$dx * &$dy);
            assert_eq!(dense(&commutator(&$x, &$y)), minus(&(&$dx * &$dy), &(&$dy * &$dx)));
        )*};
    }
    check!(e de, a da; u du, e de; u du, a da; g dg, u du; g dg, e de; g dg, a da;);
    assert_eq!(dense(&(&u - r.clone())), minus(&du, &dr));
    let mut sum = Graded::from(u.clone());
    sum += e.clone();
    sum -= a.clone();
    assert_eq!(dense(&sum), minus(&(du.clone() + de.clone()), &da));
    let x = residue(rng);
    assert_eq!(dense(&(x * g.clone())), dg.map(|entry| x * entry));

    for n in [0, 1, 2, 7] {
        assert_eq!(
            (dense(&e.pow(n)), dense(&g.pow(n))),
            (de.power(n as usize), dg.power(n as usize))
        );
        assert_eq!(dense(&Even::<Fp, Y>::from(a.pow(n))), da.power(n as usize));
    }
    let inverse = Even::<Fp, Y>::from(a.try_inverse().unwrap());
    assert_eq!((a.determinant::<Y>(), Some(dense(&inverse))), da.invert());
    assert_eq!((e.determinant(), Some(dense(&e.try_inverse().unwrap()))), de.invert());
    assert_eq!((g.determinant(), Some(dense(&g.try_inverse().unwrap()))), dg.invert());
    assert_eq!(a.trace::<Y>(), da.trace());

    let momentum = commutator(&u, &(&e * &u)).trace_over_labels();
    assert_eq!(commutator(&u, &(&e * &u)).supertrace(), momentum + momentum);
    assert_eq!(Even::<Fp, Y>::zero().try_inverse(), Err(Error::Singular));
    assert_eq!(Graded::from(e.clone() - e).try_inverse(), Err(Error::Singular));
}

#[test]
fn every_pair_of_kinds_agrees_with_dense_matrices() {
    for_each_shape!(across_kinds);
}

#[test]
fn adjoints_and_pauli_powers_agree_with_dense_matrices() {
    type Z = Complex<Fp>;
    fn complex<M: Components<Scalar = Z>>(rng: &mut Rng) -> M {
        M::from_components(|| Z::new(residue(rng), residue(rng)))
    }
    let rng = &mut Rng::with_seed(1);
    macro_rules! check {
        ($($M:ty),*) => {$(
            let (m, z): ($M, _) = (complex(rng), Z::new(residue(rng), residue(rng)));
            assert_eq!(dense(&m.adjoint()), dense(&m).transpose().map(|x| x.conj()));
            assert_eq!(dense(&(z * m)), dense(&m).map(|x| z * x));
        )*};
    }
    type Y = Layout2<2, 2>;
    check!(Odd<Z, Y>, Reduced<Z, Y, vecparam::Minus>, Even<Z, Y>, Graded<Z, Y>, Pauli<Z>, BlockPauli<Z, 2>);
    let (m, blocks): (Pauli<Z>, BlockPauli<Z, 2>) = (complex(rng), complex(rng));
    assert_eq!(
        (dense(&m.pow(5)), dense(&blocks.pow(6))),
        (dense(&m).power(5), dense(&blocks).power(6))
    );
    assert_eq!((m.trace(), blocks.trace()), (dense(&m).trace(), dense(&blocks).trace()));
}

#[test]
fn float_inverses_report_what_those_of_odd_matrices_do() {
    let even = |alpha: f64, a: f64| Even2::from(A2::diagonal(alpha, [[a], [a]]));
    assert_eq!(even(0.0, f64::NAN).try_inverse(), Err(Error::NonFinite));
    assert_eq!(even(1e-320, 0.0).try_inverse(), Err(Error::Singular));
    assert_eq!(even(1e-320, 1.0).try_inverse(), Err(Error::Overflow));
    // Each block's own determinant is out of range.
    assert!((even(1e200, 1e-200).determinant() - 1.0).abs() < 1e-15);
    let scaled = Graded::from(even(1e150, 1e-150)).try_inverse().unwrap();
    assert!(distance(&(scaled * even(1e150, 1e-150)), &Graded::identity()) < 1e-15);
}

#[test]
fn an_inverse_over_dual_numbers_has_its_derivatives() {
    let rng = &mut Rng::with_seed(2);
    let (u, v): (Matrix4<f64>, Matrix4<f64>) = (floats(rng), floats(rng));
    let (inverse, mut slopes) = (u.try_inverse().unwrap(), v.components());
    let moving = u.map(|&x| Dual2_64::new(x, 0.0, 0.0));
    let moving =
        moving + Matrix4::from_components(|| Dual2_64::new(0.0, *slopes.next().unwrap(), 0.0));
    let found = moving.try_inverse_dual(2, |x| x.re).unwrap();
    let step = inverse * v;
    assert!(distance(&found.map(|x| x.v1), &-(step * inverse)) < 1e-11);
    assert!(distance(&found.map(|x| x.v2), &(step * step * inverse * 2.0)) < 1e-10);
    let singular = Pauli::new(Dual64::new(0.0, 1.0), [Dual64::from(0.0); 3]);
    assert_eq!(singular.try_inverse_dual(1, |x| x.re), Err(Error::Singular));
}

#[test]
fn numbers_can_be_written_over_any_scalar() {
    assert_eq!(
        (integer::<f32>(-7), fraction::<f64>(1, 3), integer::<i8>(100)),
        (-7.0, 1.0 / 3.0, 100)
    );
    assert_eq!(
        (fraction::<vecparam::Rational<i64>>(-6, 4), integer::<Fp>(0)),
        (q(-3, 2), Fp::new(0))
    );
}

#[test]
fn tuples_and_arrays_are_states_for_every_stepper() {
    // Each part has ẍ = −ω²x, with an ω of its own.
    type Parts = (Matrix4<f64>, [Vector<f64, 2>; 2], Pauli<f64>);
    let rng = &mut Rng::with_seed(3);
    let start: Parts = (floats(rng), [floats(rng), floats(rng)], floats(rng));
    let times = |(u, [x, y], m): &Parts, [a, b, c, d]: [f64; 4]| (u * a, [x * b, y * c], m * d);
    let force = |parts: &Parts| Ok(times(parts, [-1.0, -4.0, -9.0, -16.0]));
    let check = |found: Parts, expected: Parts| {
        let gaps = [distance(&found.0, &expected.0), distance(&found.1[1], &expected.1[1])];
        assert!(gaps.iter().chain([&distance(&found.2, &expected.2)]).all(|&gap| gap < 1e-8));
    };
    let mut states = [State::new(start, times(&start, [0.0; 4])); 3];
    Symplectic::Order4.evolve(&mut states[0], 1e-3, 1000, force).unwrap();
    RungeKutta::Order4.evolve(&mut states[1], 1e-3, 1000, |s| force(&s.position)).unwrap();
    Adaptive::new(1e-11, 1e-11).evolve_to(&mut states[2], 1.0, |s| force(&s.position)).unwrap();
    states
        .iter()
        .for_each(|end| check(end.position, times(&start, [1.0, 2.0, 3.0, 4.0].map(f64::cos))));

    let mut state = FirstOrderState::new(start);
    Adaptive::new(1e-11, 1e-11).evolve_to(&mut state, 0.1, |s| force(&s.position)).unwrap();
    check(state.position, times(&start, [-0.1, -0.4, -0.9, -1.6].map(f64::exp)));
}
