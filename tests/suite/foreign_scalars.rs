//! Scalars from other crates work with no impl written for them.

use fastrand::Rng;
use fixed::types::{I1F15, I16F16};
use num_dual::Dual64;
use vecparam::prelude::*;
use vecparam::{Complex, Matrix6, P1, RungeKutta, State, Symplectic, Vector};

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

#[test]
fn dual_numbers_give_the_sensitivity_of_a_solution() {
    // x = cos(t√k), so at k = 1 and t = 2, ∂x/∂k = −sin 2.
    let (k, dt) = (Dual64::new(1.0, 1.0), Dual64::from(0.01));
    let [mut a, mut b] = [State::new(Vector::new([Dual64::one()]), Vector::zero()); 2];
    Symplectic::Order4.evolve(&mut a, dt, 200, |x| Ok(x * -k)).unwrap();
    RungeKutta::Order4.evolve(&mut b, dt, 200, |s| Ok(s.position * -k)).unwrap();
    for x in [a.position[0], b.position[0]] {
        assert!((x.re - 2.0_f64.cos()).abs() < 1e-9 && (x.eps + 2.0_f64.sin()).abs() < 1e-9);
    }
}

#[test]
fn verlet_runs_on_q_formats() {
    // Q15 holds no 1, and this step has no exact half.
    let (dt, half) = (I1F15::from_bits(101), I1F15::from_num(0.5));
    let mut state = State::new(Vector::new([half]), Vector::zero());
    Symplectic::Order2.evolve(&mut state, dt, 300, |x| Ok(-x)).unwrap();
    assert_eq!(state.time, dt * 300);
    let expected = 0.5 * f64::from(state.time).cos();
    assert!((f64::from(state.position[0]) - expected).abs() < 0.015);

    // Under a force of 1 nothing rounds, so the velocity shows whether the kicks add up.
    let (dt, one) = (I16F16::from_bits(655), Vector::new([I16F16::ONE]));
    let mut state = State::new(one, Vector::zero());
    Symplectic::Order2.evolve(&mut state, dt, 1000, |_| Ok(one)).unwrap();
    assert_eq!(state.velocity[0], dt * 1000);
}

#[test]
fn the_force_stays_in_range_where_the_sum_of_its_coefficients_would_not() {
    use vecparam::{A2, Oscillator, P2};

    let x = fixed::types::I1F15::from_num::<f64>;
    let system = Oscillator::new(A2::diagonal(x(-0.75), [[x(-0.75)]]), x(0.5));
    let force = x(-1.5 * 0.25 + 0.5 / 64.0);
    assert_eq!(
        system.acceleration(&P2::new([[[x(0.25)]]], [[[x(0.25)]]])),
        P2::new([[[force]]], [[[force]]])
    );
}
