//! Odd products, reductions and the oscillator, in exact arithmetic.

use fastrand::Rng;
use vecparam::prelude::*;
use vecparam::{
    A2, AntisymmetricP1, Coefficient, Error, Even, Fits, Fp, Graded, InSpace, Minus, Odd,
    Oscillator, P2, Plus, Reduced, Sign, State, SymmetricCoefficient, SymmetricP1, SymmetricP2,
};

use crate::dense_oracle::{Oracle, dense};
use crate::support::{generic, generic_rotation, residue};

#[test]
fn products_of_any_length_match_dense_ones() {
    fn check<Y: InSpace<S>, C: Fits<Y>, const S: usize>() {
        let rng = &mut Rng::with_seed(1);
        let [u, v]: [Odd<Fp, Y>; 2] = [generic(rng), generic(rng)];
        let (a, e): (Coefficient<Fp, C>, Even<Fp, Y>) = (generic(rng), generic(rng));
        let choices: [&dyn vecparam::Factor<Fp, Y>; 4] = [&u, &v, &a, &e];
        let oracles = [dense(&u), dense(&v), dense(&Even::<Fp, Y>::from(&a)), dense(&e)];
        for length in (0..10).cycle().take(40) {
            let picks = Vec::from_iter((0..length).map(|_| rng.usize(..4)));
            let is_odd = picks.iter().filter(|&&pick| pick < 2).count() % 2 == 1;
            let expected = picks.iter().fold(oracles[0].power(0), |m, &pick| m * &oracles[pick]);
            let product = Odd::product(&Vec::from_iter(picks.iter().map(|&pick| choices[pick])));
            assert_eq!(
                product.map(|u| dense(&u)),
                is_odd.then_some(expected).ok_or(Error::EvenProduct)
            );
        }
        let sum = &oracles[2] * &oracles[0] + &oracles[0] * &oracles[2];
        assert_eq!(dense(&a.anticommutator(&u)), sum);
    }
    for_each_shape!(check);
}

fn powers_match<M: OddMatrix<Scalar = Fp> + Matrix<Entry = Fp>>(u: &M, rng: &mut Rng) {
    let whole = dense(u);
    assert_eq!(dense(&u.cube()), whole.power(3));
    for n in 0..12 {
        let expected = (n % 2 == 1).then(|| whole.power(n)).ok_or(Error::EvenProduct);
        assert_eq!(u.odd_power(n as u64).map(|u| dense(&u)), expected);
    }
    let (mut coefficients, mut sum) = (Vec::new(), whole.map(|_| Fp::zero()));
    for n in [1, 3, 5, 7, 9] {
        assert_eq!(dense(&u.odd_polynomial(&coefficients)), sum);
        let c = residue(rng);
        coefficients.push(c);
        sum = sum + whole.power(n).map(|x| c * x);
    }
}

#[test]
fn powers_and_polynomials_match_dense_ones() {
    #[expect(clippy::extra_unused_type_parameters, reason = "`for_each_shape` passes all three")]
    fn check<Y: InSpace<S>, C: Fits<Y>, const S: usize>() {
        let rng = &mut Rng::with_seed(2);
        powers_match(&generic::<Odd<Fp, Y>>(rng), rng);
        powers_match(&generic::<Reduced<Fp, Y, Plus>>(rng), rng);
        powers_match(&generic::<Reduced<Fp, Y, Minus>>(rng), rng);
    }
    for_each_shape!(check);
    // U² = −I, and 2⁶⁴ − 1 leaves 3 when divided by 4.
    assert_eq!(P2::new([[[1]]], [[[-1]]]).odd_power(u64::MAX), Ok(P2::new([[[-1]]], [[[1]]])));
}

#[test]
fn reduced_matrices_act_as_their_full_forms() {
    fn with_sign<Y: InSpace<S>, C: Fits<Y>, Z: Sign, const S: usize>(sign: i64) {
        let rng = &mut Rng::with_seed(3);
        let [u, v, w] = &[(); 3].map(|()| generic::<Reduced<Fp, Y, Z>>(rng));
        let [du, dv, dw] = [u, v, w].map(dense);
        assert_eq!(du.transpose(), du.map(|x| x * Fp::new(sign)));
        assert_eq!(dense(&u.to_odd()), du);
        assert_eq!(dense(&u.sandwich(v)), &du * &dv * &du);
        assert_eq!(dense(&u.jordan_triple(v, w)), &du * &dv * &dw + &dw * &dv * &du);
        assert_eq!(Reduced::try_from(u.to_odd()).as_ref(), Ok(u));
        let unreduced = Reduced::<Fp, Y, Z>::try_from(generic::<Odd<Fp, Y>>(rng));
        assert!(matches!(unreduced, Err(Error::NotOfForm { .. })));
        let rotation = generic_rotation::<S>(rng);
        assert_eq!(u.rotated(&rotation).to_odd(), u.to_odd().rotated(&rotation));

        let a: Coefficient<Fp, C> = generic(rng);
        let (a, c) = (&a + a.transpose(), residue(rng));
        let reduced = Oscillator::new(SymmetricCoefficient::try_new(a.clone()).unwrap(), c);
        let full = Oscillator::new(a, c);
        let states = (State::new(u.clone(), v.clone()), State::new(u.to_odd(), v.to_odd()));
        assert_eq!(reduced.acceleration(u).to_odd(), full.acceleration(&u.to_odd()));
        assert_eq!(reduced.energy(&states.0), full.energy(&states.1));
        assert_eq!(reduced.lax_pair(&states.0, c), full.lax_pair(&states.1, c));
    }
    fn check<Y: InSpace<S>, C: Fits<Y>, const S: usize>() {
        with_sign::<Y, C, Plus, S>(1);
        with_sign::<Y, C, Minus, S>(-1);
    }
    for_each_shape!(check);
}

#[test]
fn reduced_vectors_follow_the_papers_indices() {
    let r = [[[[1, 2]], [[3, 4]]], [[[5, 6]], [[7, 9]]]];
    let u = AntisymmetricP1::new(r);
    assert_eq!(u, AntisymmetricP1::from_fn(|j, k, l| r[j][k][l]));
    assert_eq!([u.r(0, 1, 0), u.to_odd().r(0, 1, 0)].map(|r| r[0]), [3, 3]);
    assert_eq!(u.to_odd().r_tilde(0, 1, 0).as_array(), &[-5, -6]);

    let u: SymmetricP1<Fp, 2, 3, 3> = generic(&mut Rng::with_seed(4));
    assert_eq!(u.try_inverse().ok().map(|u| dense(&u)), dense(&u).invert().1);
    assert_eq!(SymmetricP2::<Fp, 2, 1>::zero().try_inverse(), Err(Error::Singular));
}

#[test]
fn a_coefficient_that_would_break_a_reduction_is_refused() {
    let lopsided = A2::<i32, 1, 2>::new(1, [[[[0, 1], [0, 0]]]]);
    assert_eq!(SymmetricCoefficient::try_new(lopsided), Err(Error::NotSymmetric));
    let broken = lopsided.anticommutator(&SymmetricP2::new([[[1], [2]]]).to_odd());
    assert!(SymmetricP2::try_from(broken).is_err());
}

/// The derivative at 0 of a polynomial of degree at most 4 in t, exactly.
fn derivative(f: impl Fn(Fp) -> Oracle<Fp>) -> Oracle<Fp> {
    let term = |t, weight| f(Fp::new(t)).map(|x| x * Fp::new(weight) / Fp::new(12));
    term(-2, 1) + term(-1, -8) + term(1, 8) + term(2, -1)
}

#[test]
fn the_lax_equation_and_the_conservation_laws_hold_exactly() {
    fn check<Y: InSpace<S>, C: Fits<Y>, const S: usize>() {
        let rng = &mut Rng::with_seed(5);
        let system = Oscillator::new(generic::<Coefficient<Fp, C>>(rng), residue(rng));
        let (state, lambda) = (State::<Odd<Fp, Y>>::new(generic(rng), generic(rng)), residue(rng));
        let (u, a) = (dense(&state.position), dense(&Even::<Fp, Y>::from(&system.a)));
        let acceleration = system.acceleration(&state.position);
        assert_eq!(dense(&acceleration), &a * &u + &u * &a + u.power(3).map(|x| system.c * x));

        // Moving along the tangent to the solution gives the right first derivative.
        let at = |t: Fp| {
            State::new(&state.position + &state.velocity * t, &state.velocity + &acceleration * t)
        };
        let (l, m): (Graded<Fp, Y>, _) = system.lax_pair(&state, lambda);
        let rate = derivative(|t| dense(&system.lax_pair(&at(t), lambda).0));
        assert_eq!(rate, dense(&m) * &dense(&l) + (dense(&l) * &dense(&m)).map(|x| -x));
        assert_eq!(rate, dense(&(&m * &l - &l * &m)));
        assert_ne!(rate, rate.map(|_| Fp::zero()));
        for k in 0..5 {
            assert_eq!(system.invariant(&state, lambda, k), dense(&l).power(k as usize).trace());
        }

        let energy = derivative(|t| Oracle(vec![vec![system.energy(&at(t))]]));
        let momentum =
            derivative(|t| Oracle(system.angular_momentum(&at(t)).map(Vec::from).into()));
        assert!(energy.0.iter().chain(&momentum.0).flatten().all(Fp::is_zero));
    }
    for_each_shape!(check);
}

#[test]
fn angular_momentum_is_the_sum_of_wedges() {
    let rng = &mut Rng::with_seed(6);
    let (u, v): (P2<Fp, 3, 2>, P2<Fp, 3, 2>) = (generic(rng), generic(rng));
    let wedges = (0..6)
        .map(|i| (i / 2, i % 2))
        .map(|(n, l)| u.r(n, l).cross(v.r_tilde(n, l)) + u.r_tilde(n, l).cross(v.r(n, l)));
    let system = Oscillator::new(A2::<Fp, 3, 2>::identity(), Fp::one());
    let j = system.angular_momentum(&State::new(u, v));
    assert_eq!(Some([j[1][2], j[2][0], j[0][1]].into()), wedges.reduce(|a, b| a + b));
}
