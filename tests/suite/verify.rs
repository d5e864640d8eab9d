use std::cell::Cell;

use vecparam::prelude::*;
use vecparam::verify::{Verdict, Verifier};
use vecparam::{A2, Complex, Error, Fp, Matrix4, Matrix6, Oscillator, P2, Pauli, Vector};

const VERIFIER: Verifier = Verifier::new(7);

#[test]
fn a_true_identity_passes_with_its_bound() {
    let left = |[u, v, w]: &[Matrix6<Fp>; 3]| u.triple(v, w).try_inverse();
    let right =
        |[u, v, w]: &[Matrix6<Fp>; 3]| Ok(w.try_inverse()? * v.try_inverse()? * u.try_inverse()?);
    let Ok(Verdict::Holds { draws: 2, error_bound }) =
        VERIFIER.with_draws(2).identity(64, left, right)
    else {
        panic!("it should hold");
    };
    assert!((error_bound / 2.0_f64.powi(-110) - 1.0).abs() < 1e-9);
    let many = VERIFIER.with_draws(100).identity(1, |x: &Fp| Ok(*x), |x| Ok(*x));
    assert_eq!(many, Ok(Verdict::Holds { draws: 100, error_bound: f64::MIN_POSITIVE }));
}

#[test]
fn a_false_identity_gets_a_counterexample_that_the_seed_fixes() {
    let check = |seed| {
        Verifier::new(seed).identity(2, |[a, b]: &[Pauli<Fp>; 2]| Ok(a * b), |[a, b]| Ok(b * a))
    };
    let Ok(Verdict::Refuted { input: [a, b], left, right }) = check(1) else {
        panic!("it is false")
    };
    assert!(left == a * b && right == b * a && left != right);
    assert!(check(1) == check(1) && check(1) != check(2));
}

#[test]
fn unusable_draws_are_drawn_again() {
    let calls = Cell::new(0);
    let flaky = |x: &Fp| match calls.replace(calls.get() + 1) % 3 {
        0 => Err(Error::Singular),
        1 => Ok(*x / Fp::zero()),
        _ => Ok(*x),
    };
    assert!(matches!(VERIFIER.identity(1, flaky, |x| Ok(*x)), Ok(Verdict::Holds { draws: 8, .. })));
    assert_eq!(calls.get(), 24);
}

#[test]
fn a_run_with_no_usable_draw_is_an_error() {
    let singular = |u: &Matrix4<Fp>| (u - u).try_inverse();
    assert_eq!(VERIFIER.identity(4, singular, singular), Err(Error::NoUsableDraw));
    let undefined = |x: &Fp| Ok(*x / Fp::zero());
    assert_eq!(VERIFIER.identity(1, undefined, undefined), Err(Error::NoUsableDraw));
    assert_eq!(
        VERIFIER.with_draws(0).identity(1, |x: &Fp| Ok(*x), |x| Ok(*x)),
        Err(Error::NoUsableDraw)
    );
    let own = |_: &Fp| Err::<Fp, _>(Error::Custom("mine"));
    assert_eq!(VERIFIER.identity(1, own, own), Err(Error::Custom("mine")));
}

#[test]
fn covariance_is_told_from_its_lack() {
    let good =
        |(u, a, x): &(Matrix6<Fp>, A2<Fp, 3, 1>, Fp)| Ok((a * u.try_inverse()? * *x, u.delta()));
    assert!(VERIFIER.covariance(12, good).unwrap().holds());
    let squares = |u: &Matrix6<Fp>| Ok(u.map(|x| x * x));
    assert!(!VERIFIER.covariance(2, squares).unwrap().holds());
    assert!(!VERIFIER.covariance(1, |v: &Vector<Fp, 2>| Ok(v[0])).unwrap().holds());
}

#[test]
fn covariance_takes_complex_scalars() {
    type Z = Complex<Fp>;
    let good =
        |(u, a, x): &(Matrix4<Z>, A2<Z, 2, 1>, Z)| Ok((a * u.try_inverse()? * *x, u.delta()));
    assert!(VERIFIER.covariance(12, good).unwrap().holds());
    assert!(VERIFIER.covariance(2, |[a, b]: &[Pauli<Z>; 2]| Ok(a * b)).unwrap().holds());
    assert!(VERIFIER.covariance(2, |v: &Vector<Z, 2>| Ok(v.dot(v).re)).unwrap().holds());
    assert!(!VERIFIER.covariance::<_, _, 2>(2, |v: &Vector<Z, 2>| Ok(v * v[0])).unwrap().holds());
}

#[test]
fn reductions_are_checked() {
    type U = P2<Fp, 2, 2>;
    let symmetric = |u: &mut U| *u = (*u + u.transpose()) / Fp::new(2);
    let holds = |impose: &dyn Fn(&mut U), force: &dyn Fn(&U, &U) -> U| {
        VERIFIER.reduction(3, impose, |u, v| Ok(force(u, v))).map(|verdict| verdict.holds())
    };
    assert_eq!(holds(&symmetric, &|u, v| u.triple(v, u)), Ok(true));
    assert_eq!(holds(&symmetric, &|u, v| u.triple(u, v)), Ok(false));

    let tie = |u: &mut U| *u.r_mut(1, 0) = u.r(0, 0) * Fp::new(3);
    for (second, expected) in [(5, true), (6, false)] {
        let system = Oscillator::new(
            A2::diagonal(1, [[5, 2], [second, 4]]).map(|&x| Fp::new(x)),
            Fp::new(-2),
        );
        assert_eq!(holds(&tie, &|u, _| system.acceleration(u)), Ok(expected));
    }
    let Ok(Verdict::Refuted { input: [u, v], left, .. }) =
        VERIFIER.reduction(3, symmetric, |u, v| Ok(u.triple(u, v)))
    else {
        panic!("it is not preserved");
    };
    assert!(u == u.transpose() && v == v.transpose() && left == u * u * v);

    assert_eq!(holds(&|u| *u = *u + *u, &|u, _| *u), Err(Error::NotAProjection));
    assert_eq!(holds(&|u| u.r_mut(0, 0)[0] = Fp::one(), &|u, _| *u), Err(Error::NotAProjection));
}
