//! `Problem`, beside the typed crate.

use vecparam::prelude::*;
use vecparam::symbolic::{Form, Options, Problem, Value};
use vecparam::{A1, Adaptive, Chain, Complex, FirstOrderState, P1, P2, Pauli, State};

use super::assert_near;

const ADAPTIVE: Adaptive = Adaptive::new(1e-12, 1e-12);

fn random<M: Components<Scalar = f64>>(seed: u64) -> M {
    let mut rng = fastrand::Rng::with_seed(seed);
    M::from_components(|| rng.f64() - 0.5)
}

fn by_rows<M: Matrix<Entry: Into<Value>>>(matrix: &M) -> Vec<Vec<M::Entry>> {
    (0..M::K).map(|i| (0..M::K).map(|j| matrix.entry(i, j)).collect()).collect()
}

/// Checks the first columns after the time, at t = 1.
#[track_caller]
fn assert_ends_at(problem: &Problem, expected: impl IntoIterator<Item = f64>) {
    let mut solver = problem.compile().unwrap();
    let mut solution = solver.start(&ADAPTIVE, 0.0, 1.0).unwrap();
    let (row, expected) = (solution.advance_to(1.0).unwrap(), Vec::from_iter(expected));
    row[1..=expected.len()].iter().zip(expected).for_each(|(&x, y)| assert_near(x, y, 1e-10));
}

#[test]
fn p1_with_coefficients_and_a_transpose() {
    let (u, a) = (random::<P1<f64, 2, 1, 3>>(1), random::<A1<f64, 2>>(2));
    let form = Form::P1 { shape: Some([2, 1, 3]), reduce: None, general: false };
    let mut problem = Problem::new("U' = AUA - t U U^T U", &Options::new(form)).unwrap();
    problem.set("U", by_rows(&u)).unwrap();
    problem.set("A_a", [0, 1].map(|j| [0, 1].map(|k| *a.a(j, k)))).unwrap();
    problem.set("A_at", [0, 1].map(|j| [0, 1].map(|k| *a.a_tilde(j, k)))).unwrap();

    let mut state = FirstOrderState::new(u);
    let slope = |u: P1<f64, 2, 1, 3>, t: f64| a * u * a - u.triple(&u.transpose(), &u) * t;
    ADAPTIVE.evolve_to(&mut state, 1.0, |s| Ok(slope(s.position, s.time))).unwrap();
    let (u, pairs) = (state.position, [(0, 0), (0, 1), (1, 0), (1, 1)]);
    let vectors = [pairs.map(|(j, k)| *u.r(j, k, 0)), pairs.map(|(j, k)| *u.r_tilde(j, k, 0))];
    assert_ends_at(&problem, vectors.as_flattened().iter().flat_map(|r| r.components().copied()));
}

fn toda(start: &State<Chain<P2<f64, 5, 1>, 3>>) -> Problem {
    let options = Options::new(Form::P2 { shape: Some([5, 1]), reduce: None }).sites(3).unwrap();
    let equation = "U_n'' = U_n' U_n^-1 U_n' + U_{n+1} - U_n U_{n-1}^-1 U_n";
    let mut problem = Problem::new(equation, &options).unwrap();
    for n in 0..3 {
        problem.set(&format!("U{}", n + 1), by_rows(&start.position[n])).unwrap();
        problem.set(&format!("dU{}", n + 1), by_rows(&start.velocity[n])).unwrap();
    }
    problem
}

fn near_the_identity() -> State<Chain<P2<f64, 5, 1>, 3>> {
    let unit = |n: usize, _| std::array::from_fn(|j| f64::from(j == n));
    let position = Chain::new([P2::from_fn(unit, unit); 3]) + random::<Chain<_, 3>>(3) * 0.2;
    State::new(position, random::<Chain<_, 3>>(4) * 0.2)
}

#[test]
fn a_chain_with_inverses() {
    let mut state = near_the_identity();
    let problem = toda(&state);
    let force = |s: &State<Chain<P2<f64, 5, 1>, 3>>| {
        let (u, v) = (&s.position, &s.velocity);
        let w = Chain::<_, 3>::try_from_fn(|n| u[n].try_inverse())?;
        Ok(Chain::from_fn(|n| {
            v[n].triple(&w[n], &v[n]) + u.after(n) - u[n].triple(w.before(n), &u[n])
        }))
    };
    ADAPTIVE.evolve_to(&mut state, 1.0, force).unwrap();
    let sites = (0..3).flat_map(|n| [&state.position[n], &state.velocity[n]]);
    assert_ends_at(&problem, sites.flat_map(|u| u.components().copied()));
}

#[test]
fn complex_pauli_matrices() {
    let [m, h] = [5, 6].map(|seed| random::<Pauli<f64>>(seed).map(|&x| Complex::new(x, x * x)));
    let mut problem = Problem::new("M' = iHM^-1/8 - M^2", &Options::new(Form::Pauli)).unwrap();
    problem.set("M", by_rows(&m)).unwrap();
    problem.set("H", by_rows(&h)).unwrap();

    let mut state = FirstOrderState::new(m);
    let slope = |m: Pauli<_>| Ok(h * m.try_inverse()? * Complex::new(0.0, 0.125) - m * m);
    ADAPTIVE.evolve_to(&mut state, 1.0.into(), |s| slope(s.position)).unwrap();
    assert_ends_at(&problem, state.position.components().flat_map(|z| [z.re, z.im]));
}

#[test]
fn a_run_allocates_nothing_and_can_be_repeated() {
    let mut chain = toda(&near_the_identity());
    chain.watch("tanh(tr(U1^T U2^-1))").unwrap();
    chain.watch_integrals(2, |_| ()).unwrap();
    let mut pauli = Problem::new("M' = e^{it} M^† - M^-1/9", &Options::new(Form::Pauli)).unwrap();
    pauli.draw(1);
    let [dense, blocks, real_blocks] = [
        ("X' = i[X, H] + X^-1/99", Options::dense(Some(6), None).relations("X^† = X, H^† = H")),
        ("X' = iX^-1/99 - X^† X", Options::block_pauli(Some(3))),
        ("X' = X^-1/99 - X^† X", Options::block_pauli(Some(3))),
    ]
    .map(|(equation, options)| {
        let mut problem = Problem::new(equation, &options).unwrap();
        problem.draw(1);
        problem
    });
    for problem in [chain, pauli, dense, blocks, real_blocks] {
        let mut solver = problem.compile().unwrap();
        let [first, second] = [(); 2].map(|()| {
            let mut solution = solver.start(&Adaptive::new(1e-6, 1e-6), 0.0, 0.5).unwrap();
            let work = || {
                solution.advance_to(0.25).unwrap();
                while let Some(end) = solution.step_end().unwrap() {
                    solution.advance_to(end).unwrap();
                }
            };
            assert_eq!(allocation_counter::measure(work).count_total, 0);
            assert!(solution.drifts().iter().all(|drift| drift.change < 1e-4));
            solution.row().to_vec()
        });
        assert!(first[0] == 0.5 && first == second);
    }
}

#[test]
fn a_refused_value_leaves_the_old_one() {
    let mut problem = Problem::new("M' = cM", &Options::new(Form::Pauli)).unwrap();
    problem.set("c", 2).unwrap();
    problem.set("M", [[1, 0], [0, 1]]).unwrap();
    assert!(problem.set("c", "k +").is_err() && problem.set("M_rho", "2q").is_err());
    assert_eq!(problem.values().next(), Some(("c".into(), Value::Real(2.0))));
    assert_ends_at(&problem, [f64::exp(2.0), 0.0]);
}
