//! The steppers against known answers, and when things go wrong.

use fastrand::Rng;
use vecparam::prelude::*;
use vecparam::{
    A1, A2, Complex, Error, FirstOrderState, GeneralA1, Matrix6, Oscillator, P1, P2, Pauli,
    Rotation, RungeKutta, State, SymmetricCoefficient, SymmetricP1, SymmetricP2, Symplectic,
    Vector,
};

use crate::dense_oracle::{Oracle, dense};
use crate::support::{distance, floats};

type Line<T> = Vector<T, 1>;

fn line<T>(x: T) -> Line<T> {
    Vector::new([x])
}

#[test]
fn the_cubic_oscillator_has_its_known_period() {
    let (system, u) = (Oscillator::new(A2::zero(), -2.0), P2::new([[[1.0]]], [[[1.0]]]));
    let mut state = State::new(u, P2::zero());
    for sign in [-1.0, 1.0] {
        system.evolve(&mut state, 5.244_115_108_584_239 / 2000.0, 1000).unwrap();
        assert!(
            distance(&state.position, &(u * sign)).max(distance(&state.velocity, &P2::zero()))
                < 1e-11
        );
    }
}

#[test]
fn the_garnier_system_follows_its_soliton() {
    // Each qᵢ is a vector of one component, and AU + UA multiplies it by aᵢ.
    let a = SymmetricCoefficient::try_new(GeneralA1::diagonal([[4.0, 1.0]], [0.0])).unwrap();
    let q = |x: f64, y: f64| SymmetricP1::new([[[[x], [y]]]]) * 3.0_f64.sqrt();
    let mut state = State::new(q(1.0, 0.0), q(0.0, 1.0));
    for _ in 0..6 {
        Oscillator::new(a, -2.0).evolve(&mut state, 0.001, 500).unwrap();
        let (sech, tanh) = (state.time.cosh().recip(), state.time.tanh());
        assert!(distance(&state.position, &q(sech * sech, sech * tanh)) < 1e-10);
    }
    assert_eq!(state.time, 3.0);
}

fn exponential<T: vecparam::Field + From<f64>>(m: &Oracle<T>) -> Oracle<T> {
    let identity = Oracle::identity(m.0.len());
    (1..40).rfold(identity.clone(), |sum, k| {
        identity.clone() + (sum * m).map(|x| x / f64::from(k).into())
    })
}

#[test]
fn a_force_with_an_inverse_gives_the_exponential() {
    let rng = &mut Rng::with_seed(1);
    let unit = |n: usize, _| std::array::from_fn(|j| f64::from(j == n));
    let u = Matrix6::from_fn(unit, unit) * 2.0 + floats::<f64, Matrix6<_>>(rng) * 0.5;
    let mut state = State::new(u, floats(rng));
    let expected = exponential(&dense(&(state.velocity * u.try_inverse().unwrap()))) * &dense(&u);
    let force =
        |s: &State<Matrix6<f64>>| Ok(s.velocity.triple(&s.position.try_inverse()?, &s.velocity));
    RungeKutta::Order4.evolve(&mut state, 0.002, 500, force).unwrap();
    assert!(distance(&state.position, &Matrix6::project(|i, j| expected.at(i, j))) < 1e-11);

    let m = Pauli::new(1.0, [0.5, -0.25, 1.0]);
    let mut state = State::new(m, floats(rng));
    let expected = exponential(&dense(&(state.velocity * m.try_inverse().unwrap()))) * &dense(&m);
    let force = |s: &State<Pauli<f64>>| s.velocity.mul_inverse_mul(&s.position, &s.velocity);
    RungeKutta::Order4.evolve(&mut state, 0.002, 500, force).unwrap();
    assert!(distance(&state.position, &Pauli::project(|i, j| expected.at(i, j))) < 1e-11);
}

#[test]
fn the_cubic_iteration_finds_the_polar_factor() {
    let mut u = SymmetricP1::new([[[[4.0, 0.0], [-5.0, -3.0], [2.0, 6.0]]]]) / 90.0_f64.sqrt();
    for _ in 0..10 {
        u = u.odd_polynomial(&[1.5, -0.5]);
    }
    let polar = SymmetricP1::new([[[[0.5, -1.0 / 6.0], [-0.5, -1.0 / 6.0], [0.0, 2.0 / 3.0]]]]);
    assert!(distance(&u, &(polar * 2.0_f64.sqrt())) < 1e-15);
}

/// The order that halving the step shows, given the error after a number of steps.
fn order(name: &str, steps: usize, error: impl Fn(usize) -> f64) -> f64 {
    let order = (error(steps) / error(2 * steps)).log2();
    println!("{name}: order {order:.2}");
    order
}

#[test]
fn each_stepper_has_its_order() {
    // ü = u − 2u³ has the solution sech t.
    let start = State::new(line(1.0), line(0.0));
    let force = |u: &Line<f64>| Ok(line(u[0] - 2.0 * u[0].powi(3)));
    let error = |u: Line<f64>| (u[0] - 2.0_f64.cosh().recip()).abs();
    for (stepper, expected) in
        [(Symplectic::Order2, 2.0), (Symplectic::Order4, 4.0), (Symplectic::Order6, 6.0)]
    {
        let found = order(&format!("{stepper:?}"), 16, |steps| {
            let mut state = start;
            stepper.evolve(&mut state, 2.0 / steps as f64, steps, force).unwrap();
            error(state.position)
        });
        assert!((found - expected).abs() < 0.15);
    }
    // The solution of u̇ = u cos t is exp(sin t), and it also solves ü = u̇ cos t − u sin t.
    let error = |u: Line<f64>| (u[0] - 2.0_f64.sin().exp()).abs();
    let first = order("Runge–Kutta, first order", 64, |steps| {
        let mut state = FirstOrderState::new(line(1.0));
        let slope = |s: &FirstOrderState<Line<f64>>| Ok(s.position * s.time.cos());
        RungeKutta::Order4.evolve(&mut state, 2.0 / steps as f64, steps, slope).unwrap();
        error(state.position)
    });
    let second = order("Runge–Kutta, second order", 256, |steps| {
        let mut state = State::new(line(1.0), line(1.0));
        let force =
            |s: &State<Line<f64>>| Ok(s.velocity * s.time.cos() - s.position * s.time.sin());
        RungeKutta::Order4.evolve(&mut state, 2.0 / steps as f64, steps, force).unwrap();
        error(state.position)
    });
    assert!((first - 4.0).abs() < 0.15 && (second - 4.0).abs() < 0.15);
}

#[test]
fn evolving_commutes_with_rotating_splitting_and_reversing() {
    let rng = &mut Rng::with_seed(2);
    let system = Oscillator::new(floats::<f64, A1<_, 2>>(rng), -0.5);
    let start = State::<P1<f64, 2, 1, 3>>::new(floats(rng), floats(rng));
    let rotation = Rotation::from_plane(&floats(rng), &floats(rng), 1.0).unwrap();
    let evolved =
        |mut state, dt, steps| system.evolve(&mut state, dt, steps).map(|()| state).unwrap();
    let end = evolved(start, 0.01, 50);
    assert!(distance(&end.position, &start.position) > 0.1);
    assert!(
        distance(&evolved(start.rotated(&rotation), 0.01, 50), &end.rotated(&rotation)) < 1e-13
    );
    assert!(distance(&evolved(end, -0.01, 50), &start) < 1e-13);
    assert!(evolved(evolved(start, 0.01, 17), 0.01, 33).components().eq(end.components()));
}

#[test]
#[cfg_attr(debug_assertions, ignore = "slow without `--release`")]
fn the_energy_error_stays_bounded_over_a_million_steps() {
    let a = SymmetricCoefficient::try_new(A2::diagonal(-0.25, [[-0.25], [-0.75]])).unwrap();
    let system = Oscillator::new(a, -2.0_f64);
    let position = SymmetricP2::new([[[0.8, 0.1]], [[-0.3, 0.5]]]);
    let mut state = State::new(position, SymmetricP2::new([[[0.0, 0.6]], [[0.4, 0.2]]]));
    let conserved = |state: &_| {
        let lax = |k| system.invariant(state, 0.7, k);
        [system.energy(state), lax(2), lax(3), lax(4)]
    };
    let (start, mut worst) = (conserved(&state), [[0.0_f64; 4]; 2]);
    for block in 0..1000 {
        system.evolve(&mut state, 0.02, 1000).unwrap();
        for ((worst, now), start) in worst[block / 500].iter_mut().zip(conserved(&state)).zip(start)
        {
            *worst = worst.max((now - start).abs());
        }
    }
    println!(
        "worst drift of H, tr L², tr L³, tr L⁴ in each half: {:?}",
        worst.map(|w| w.map(|x| format!("{x:.1e}")))
    );
    assert!(worst[0][0] < 1e-9 && worst[1][0] < 1.1 * worst[0][0]);
    assert!(worst[1].iter().all(|&drift| drift < 1e-8));
}

#[test]
fn time_does_not_drift_in_single_precision() {
    let (mut state, dt) = (State::new(line(0.0_f32), line(0.0)), 0.001);
    for steps in [1, 999].into_iter().cycle().take(2000) {
        Symplectic::Order2.evolve(&mut state, dt, steps, |u| Ok(*u)).unwrap();
    }
    assert_eq!(state.time, (1e6 * f64::from(dt)) as f32);
    let mut written_out = State::new(line(0.0), line(0.0));
    written_out.time = state.time;
    assert_eq!(state, written_out);
    state.time = 0.0;
    RungeKutta::Order4.evolve(&mut state, dt, 1, |s| Ok(s.position)).unwrap();
    assert_eq!(state.time, dt);
}

type Force<'a> = &'a dyn Fn(&Line<f64>) -> Result<Line<f64>, Error>;

/// Runs each stepper, and checks that it leaves the state that it last showed.
fn outcomes(start: State<Line<f64>>, dt: f64, force: Force) -> [(Result<(), Error>, usize); 4] {
    [Some(Symplectic::Order2), Some(Symplectic::Order4), Some(Symplectic::Order6), None].map(
        |stepper| {
            let (mut state, mut seen) = (start, vec![start]);
            let observe = |state: &State<_>| seen.push(*state);
            let result = match stepper {
                Some(stepper) => stepper.evolve_with(&mut state, dt, 1000, force, observe),
                None => RungeKutta::Order4.evolve_with(
                    &mut state,
                    dt,
                    1000,
                    |s| force(&s.position),
                    observe,
                ),
            };
            let steps = seen.len() - 1;
            assert_eq!(format!("{state:?}"), format!("{:?}", seen[steps]));
            assert!(steps == 0 || (!state.is_marked() && state.time == steps as f64 * dt));
            (result, steps)
        },
    )
}

#[test]
fn a_failure_leaves_the_last_good_state() {
    let start = State::new(line(1.0), line(1.0));
    assert_eq!(outcomes(start, 0.125, &|u| Ok(-u)), [(Ok(()), 1000); 4]);
    for dt in [0.0, -0.0, f64::NAN, f64::INFINITY] {
        assert_eq!(outcomes(start, dt, &|u| Ok(*u)), [(Err(Error::InvalidStep), 0); 4]);
    }
    let lost = State::new(line(1.0), line(f64::NAN));
    assert_eq!(outcomes(lost, 0.125, &|u| Ok(*u)), [(Err(Error::NonFinite), 0); 4]);

    let wall = |u: &Line<f64>| if u[0] < 2.06 { Ok(line(0.0)) } else { Err(Error::Custom("wall")) };
    assert_eq!(outcomes(start, 0.125, &wall), [(Err(Error::Custom("wall")), 8); 4]);
    // ü = 2u³ has the solution 1/(1 − t).
    for (result, steps) in outcomes(start, 1.0 / 128.0, &|u| Ok(line(2.0 * u[0].powi(3)))) {
        assert!(result == Err(Error::Overflow) && (126..136).contains(&steps), "{steps}");
    }
}

#[test]
fn a_nan_from_the_force_is_not_an_overflow() {
    let start = State::new(line(1.0), line(1.0));
    let root = |u: &Line<f64>| Ok(line(0.0 * (2.06 - u[0]).sqrt()));
    assert_eq!(outcomes(start, 0.125, &root), [(Err(Error::NonFinite), 8); 4]);
    // Here the NaN is ∞ − ∞, or an inverse refuses what has already overflowed.
    let cancelling = |u: &Line<f64>| Ok(line(3.0 * u[0].powi(3) - u[0].powi(3)));
    let checking = |u: &Line<f64>| u.check().map(|()| *u * 1e4);
    for force in [&cancelling as Force, &checking] {
        assert_eq!(
            outcomes(start, 0.125, force).map(|(result, _)| result),
            [Err(Error::Overflow); 4]
        );
    }
}

#[test]
fn no_stage_is_past_the_end_of_its_step() {
    let mut state = FirstOrderState::new(line(0.0_f64));
    RungeKutta::Order4.evolve(&mut state, 0.1, 15, |s| Ok(line((1.5 - s.time).sqrt()))).unwrap();
    assert!(state.time == 1.5 && (state.position[0] - 1.5_f64.powf(1.5) / 1.5).abs() < 2e-3);
}

#[test]
fn a_step_below_the_precision_is_lost_as_the_manual_says() {
    let mut state = State::new(line(1e6_f32), line(1.0));
    Symplectic::Order2.evolve(&mut state, 0.01, 100, |_| Ok(line(0.0))).unwrap();
    assert_eq!((state.position[0], state.time), (1e6, 1.0));
}

#[test]
fn an_observer_stops_a_run() {
    let start = State::new(line(0.0), line(1.0));
    let (mut a, mut b, is_past) = (start, start, |s: &State<Line<f64>>| s.position[0] > 0.5);
    assert_eq!(Symplectic::Order4.evolve_until(&mut a, 0.125, 99, |u| Ok(-u), is_past), Ok(5));
    assert_eq!(
        RungeKutta::Order4.evolve_until(&mut b, 0.125, 99, |s| Ok(-s.position), is_past),
        Ok(5)
    );
    assert_eq!((a.time, b.time), (0.625, 0.625));
}

#[test]
fn complex_steps_follow_a_ray_in_complex_time() {
    // ü = 2u³ has the solution 1/(1 − t), which is i at t = 1 + i.
    let (one, dt) =
        (P2::new([[[Complex::one()]]], [[[Complex::one()]]]), Complex::new(0.002, 0.002));
    let system = Oscillator::new(A2::zero(), Complex::from(2.0));
    let [mut a, mut b, mut c] = [State::new(one, one); 3];
    system.evolve(&mut a, dt, 500).unwrap();
    Symplectic::Order6.evolve(&mut b, dt, 500, |u| Ok(system.acceleration(u))).unwrap();
    RungeKutta::Order4.evolve(&mut c, dt, 500, |s| Ok(system.acceleration(&s.position))).unwrap();
    for state in [a, b, c] {
        assert!((state.position.entry(0, 1) - Complex::i()).l1_norm() < 1e-9);
        assert_eq!(state.time, Complex::new(1.0, 1.0));
    }
}

#[test]
fn a_nan_in_the_oscillator_is_no_overflow() {
    let start = State::new(P2::new([[[0.5]]], [[[0.5]]]), P2::zero());
    for (alpha, c) in [(f64::NAN, -1.0), (-1.0, f64::NAN)] {
        let (system, mut state) = (Oscillator::new(A2::diagonal(alpha, [[-1.0]]), c), start);
        assert_eq!((system.evolve(&mut state, 0.1, 3), state), (Err(Error::NonFinite), start));
    }
}
