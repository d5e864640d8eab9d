//! Work that the host and the firmware both do. Each case reports the bits of its results.

use core::hint::black_box;

use vecparam::prelude::*;
use vecparam::verify::Verifier;
use vecparam::{
    A2, Adaptive, BlockPauli, Chain, Complex, Crossing, Error, Fp, Lanes, Matrix6, Oscillator, P1,
    P2, Pauli, Rational, Real, Rotation, RungeKutta, State, SymmetricP2,
};

#[path = "../../printed/kept/mod.rs"]
mod kept;

pub type Report<'a> = &'a mut dyn FnMut(u64);
pub type Case = fn(Report) -> Result<(), Error>;

pub const CASES: [(&str, Case); 17] = [
    ("f32 products", products::<f32>),
    ("f64 products", products::<f64>),
    ("f32 operators", operators::<f32>),
    ("f64 operators", operators::<f64>),
    ("steps of a chain", chain),
    ("steps of printed modules", printed),
    ("f32 inverses", inverses::<f32>),
    ("f64 inverses", inverses::<f64>),
    ("rotation", rotation),
    ("rational identity", rational_identity),
    ("prime field", prime_field),
    ("attitude repair", attitude_repair),
    ("large and complex products", large_products),
    ("lanes", lanes),
    ("1,000 oscillator steps", oscillator),
    ("an adaptive f32 run", adaptive),
    ("bounces on a slice", bounces),
];

/// Built at compile time, so it lives in flash.
pub const SYSTEM: Oscillator<f32, A2<f32, 3, 1>> = Oscillator::new(
    A2::new(
        -0.5,
        [[[[-1.0]], [[0.1]], [[0.0]]], [[[0.1]], [[-2.0]], [[0.1]]], [[[0.0]], [[0.1]], [[-3.0]]]],
    ),
    -2.0,
);

/// Integers in −64..64 that the optimiser cannot foresee.
fn integers(seed: u32) -> impl FnMut() -> i8 {
    let mut state = black_box(seed);
    move || {
        state = state.wrapping_mul(1_664_525).wrapping_add(1_013_904_223);
        (state as i32 >> 25) as i8
    }
}

pub fn floats<T: Real, M: Components<Scalar = T>>(seed: u32) -> M {
    let (mut next, float) = (integers(seed), |x: i8| T::from(x).unwrap());
    M::from_components(|| float(next()) / float(67))
}

fn show<T: Real>(m: &impl Components<Scalar = T>, report: Report) -> Result<(), Error> {
    m.components().for_each(|x| report(x.to_f64().unwrap().to_bits()));
    m.check()
}

fn products<T: Real>(report: Report) -> Result<(), Error> {
    show(&floats::<T, P1<T, 2, 2, 3>>(1).triple(&floats(2), &floats(3)), report)?;
    show(&floats::<T, Matrix6<T>>(4).triple(&floats(5), &floats(6)), report)?;
    show(&floats::<T, P2<T, 4, 2>>(7).cube(), report)?;
    show(&(floats::<T, Pauli<T>>(8) * floats::<T, Pauli<T>>(9)), report)
}

fn printed(report: Report) -> Result<(), Error> {
    let mut state = State::<Matrix6<f32>>::new(floats(1), floats(2));
    let duffing = kept::duffing::Equation { A: SYSTEM.a, c: SYSTEM.c };
    RungeKutta::Order4.evolve(&mut state, 0.001, 100, |s| duffing.right_hand_side(s))?;
    let toda = kept::toda::Equation { A: floats(3), B: floats(4) };
    RungeKutta::Order4.evolve(&mut state, 0.0001, 10, |s| toda.right_hand_side(s))?;
    show(&state.position, report)
}

/// On the host the first is unrolled in place, and the others are calls.
fn operators<T: Real>(report: Report) -> Result<(), Error> {
    fn riccati<T: Real, const N: usize>() -> P2<T, N, 1> {
        let [p, q, r]: [P2<T, N, 1>; 3] = [floats(1), floats(2), floats(3)];
        q + p * T::epsilon() - p * r * p
    }
    show(&riccati::<T, 3>(), report)?;
    show(&riccati::<T, 5>(), report)?;
    show(&riccati::<T, 11>(), report)?;
    show(&(floats::<T, BlockPauli<T, 3>>(4) * floats::<T, BlockPauli<T, 3>>(5)), report)
}

fn chain(report: Report) -> Result<(), Error> {
    type Ring = Chain<Matrix6<f32>, 6>;
    let force = |u: &Ring| Ok(Chain::from_fn(|n| u.after(n) - u[n] * 2.0 + u.before(n)));
    let mut state = State::new(floats(1), floats(2));
    RungeKutta::Order4.evolve(&mut state, 0.1, 2, |s| force(&s.position))?;
    Adaptive::new(1e-5, 1e-6).evolve_to(&mut state, 1.0, |s| force(&s.position))?;
    show(&state, report)
}

/// On the host these take the compiled kernels.
fn large_products(report: Report) -> Result<(), Error> {
    show(&floats::<f32, P2<f32, 11, 1>>(1).triple(&floats(2), &floats(3)), report)?;
    show(&floats::<f64, SymmetricP2<f64, 17, 1>>(4).cube(), report)?;
    let mut next = integers(5);
    let mut part = || f32::from(next()) / 67.0;
    let cube = P2::<_, 9, 1>::from_components(|| Complex::new(part(), part())).cube();
    show(&cube.map(|z| z.re), report)?;
    show(&cube.map(|z| z.im), report)
}

fn lanes(report: Report) -> Result<(), Error> {
    let u = Lanes::<f32, 8>::pack(&[1, 2, 3, 4, 5, 6, 7, 8].map(floats::<f32, Matrix6<f32>>))?;
    let result = (u.cube() - u) / Lanes::splat(black_box(3.0));
    Lanes::unpack(&result).try_for_each(|lane| show(&lane, report))
}

fn inverses<T: Real>(report: Report) -> Result<(), Error> {
    let u: Matrix6<T> = floats(1);
    show(&u.try_inverse()?, report)?;
    show(&(u * T::max_value().sqrt()).try_inverse()?, report)?;
    show(&floats::<T, P2<T, 2, 1>>(5).try_inverse()?, report)?;
    show(&floats::<T, P1<T, 2, 3, 3>>(2).try_inverse()?, report)?;
    show(&floats::<T, Pauli<T>>(3).try_inverse()?, report)?;
    show(&floats::<T, BlockPauli<T, 2>>(4).try_inverse()?, report)
}

fn rotation(report: Report) -> Result<(), Error> {
    let rotation = Rotation::from_plane(&floats(1), &floats(2), black_box(0.7))?;
    show(&floats::<f32, Matrix6<f32>>(3).rotated(&rotation), report)
}

fn rational_identity(report: Report) -> Result<(), Error> {
    let mut next = integers(1);
    let u = Matrix6::from_components(|| Rational::from(i64::from(next() / 8)));
    let inverse = u.try_inverse()?;
    assert!(u.cube().try_inverse()? == inverse.cube() && u * inverse * u == u);
    for x in inverse.components() {
        let (numerator, denominator) = x.to_ratio()?.into_raw();
        report(numerator as u64);
        report(denominator as u64);
    }
    Ok(())
}

fn prime_field(report: Report) -> Result<(), Error> {
    assert!(Verifier::new(1).covariance(12, Matrix6::<Fp>::try_inverse)?.holds());
    let mut next = integers(1);
    let inverse = P2::<_, 5, 1>::from_components(|| Fp::new(next().into())).try_inverse()?;
    inverse.components().try_for_each(|x| x.to_u64().map(&mut *report))
}

fn attitude_repair(report: Report) -> Result<(), Error> {
    let exact = SymmetricP2::new([[[0.6, 0.8, 0.0]], [[-0.8, 0.6, 0.0]], [[0.0, 0.0, 1.0]]]);
    let drifted = exact + floats::<f32, SymmetricP2<f32, 3, 1>>(1) * 0.02;
    let repaired = (0..3).fold(drifted, |u, _| u.odd_polynomial(&[1.5, -0.5]));
    Rotation::try_from_rows([0, 1, 2].map(|n| *repaired.r(n, 0).as_array()))?;
    show(&repaired, report)
}

fn oscillator(report: Report) -> Result<(), Error> {
    let u: Matrix6<f32> = floats(1);
    let mut state = State::new((u + u.transpose()) * 0.5, Matrix6::zero());
    let energy = SYSTEM.energy(&state);
    SYSTEM.evolve(&mut state, 0.01, 1000)?;
    assert!((SYSTEM.energy(&state) / energy - 1.0).abs() < 1e-4);
    show(&state, report)
}

fn adaptive(report: Report) -> Result<(), Error> {
    let u: Matrix6<f32> = floats(1);
    let mut state = State::new((u + u.transpose()) * 0.5, Matrix6::zero());
    let damped = |s: &State<_>| Ok(SYSTEM.acceleration(&s.position) - s.velocity * 0.1);
    let counts = Adaptive::new(1e-5, 1e-6).evolve_to(&mut state, 10.0, damped)?;
    report(counts.evaluations);
    show(&state, report)
}

fn bounces(report: Report) -> Result<(), Error> {
    let (mut ball, mut time) = (black_box([1.0_f32, 0.0]), 0.0);
    let (adaptive, mut workspace) = (Adaptive::new(1e-5, 1e-6), [0.0; Adaptive::workspace_len(2)]);
    let fall = |_, y: &[f32], slope: &mut [f32]| {
        slope.copy_from_slice(&[y[1], -10.0 - 0.1 * y[1]]);
        Ok(())
    };
    for _ in 0..5 {
        let mut run = adaptive.start_slice(&mut ball, time, f32::INFINITY, &mut workspace, fall)?;
        run.advance_to_event(f32::INFINITY, Crossing::Either, |_, y| y[0])?;
        time = run.time();
        ball[1] = -ball[1];
        report(time.to_bits().into());
    }
    assert!((3.5..4.1).contains(&time));
    Ok(())
}
