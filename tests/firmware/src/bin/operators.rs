//! Operator code and steps of a chain, beside the same on the two blocks in nalgebra.

#![no_std]
#![no_main]

#[path = "../measure.rs"]
mod measure;
#[path = "../report.rs"]
mod report;

use core::array::from_fn;
use core::hint::black_box;

use cortex_m_semihosting::debug;
use nalgebra::Matrix3;
use vecparam::prelude::*;
use vecparam::{A2, Chain, Error, FirstOrderState, Matrix6, RungeKutta, State, Symplectic};

use crate::measure::cost;
use crate::report::{Split, exit, row, split};

type Blocks = Split<3, 3>;
type Ring = Chain<Matrix6<f32>, 3>;

const STEP: f32 = 0.01;
const STEPS: usize = 10;

fn blocks(u: &Matrix6<f32>) -> Blocks {
    split(u, (1, 1))
}

/// Prints a row, after checking that both sides compute the same, and that ours is no longer.
fn compare<I, J, O, P>(
    name: &str,
    (input, ours): (&I, fn(&I) -> O),
    (split_input, theirs): (&J, fn(&J) -> P),
    results: fn(O, P) -> (Matrix6<f32>, Blocks),
) {
    let (found, (v, w)) = results(ours(input), theirs(split_input));
    assert!((blocks(&found).0 - v).amax() < 1e-5 && (blocks(&found).1 - w).amax() < 1e-5, "{name}");
    let (ours, theirs) = (cost(input, ours), cost(split_input, theirs));
    row(name, &ours, [Some(&theirs), None]);
    assert!(ours.instructions <= theirs.instructions, "{name}");
}

#[cortex_m_rt::entry]
fn main() -> ! {
    report::start();
    costs();
    exit(debug::EXIT_SUCCESS)
}

fn costs() {
    let mut numbers = (1..).map(|n: u16| black_box(f32::from(n * 7 % 19) / 19.0 - 0.5));
    let factors = [(); 3].map(|()| Matrix6::from_components(|| numbers.next().unwrap()));
    let halves = factors.each_ref().map(blocks);
    compare(
        "Q + P/2 − PRP",
        (&factors, |&[p, q, r]| q + p * 0.5 - p * r * p),
        (&halves, |&[p, q, r]| {
            (q.0 + p.0 * 0.5 - p.0 * r.1 * p.0, q.1 + p.1 * 0.5 - p.1 * r.0 * p.1)
        }),
        |ours, theirs| (ours, theirs),
    );

    let (labels, [alpha, c]) = (halves[1].0, [-0.5, -2.0]);
    let a = A2::from_fn(alpha, |j, k, _, _| labels[(j, k)]);
    compare(
        "AU + UA + cU³",
        (&(a, factors[0], c), |&(a, u, c)| a * u + u * a + u * u * u * c),
        (&(alpha, labels, halves[0], c), |&(alpha, a, (v, w), c)| {
            (v * alpha + v * a + v * w * v * c, a * w + w * alpha + w * v * w * c)
        }),
        |ours, theirs| (ours, theirs),
    );

    let ring = Ring::new(factors);
    compare("The rates of a chain", (&ring, rates), (&halves, split_rates), |ours, theirs| {
        (ours.unwrap()[0], theirs[0])
    });
    compare(
        "Ten Runge–Kutta steps of a chain",
        (&FirstOrderState::new(ring), |&(mut state)| {
            RungeKutta::Order4
                .evolve(&mut state, STEP, STEPS, |s| rates(&s.position))
                .map(|()| state)
        }),
        (&halves, |&u| (0..STEPS).fold(u, |u, _| runge_kutta(&u))),
        |ours, theirs| (ours.unwrap().position[0], theirs[0]),
    );
    compare(
        "Ten Verlet steps of a chain",
        (&State::new(ring, ring), |&(mut state)| {
            Symplectic::Order2.evolve(&mut state, STEP, STEPS, rates).map(|()| state)
        }),
        (&[halves; 2], verlet),
        |ours, theirs| (ours.unwrap().velocity[0], theirs[1][0]),
    );
}

/// Cubic oscillators on a ring: U₊ − 2U + U₋ − U³.
fn rates(u: &Ring) -> Result<Ring, Error> {
    Ok(Chain::from_fn(|n| u.after(n) - u[n] * 2.0 + u.before(n) - u[n] * u[n] * u[n]))
}

fn split_rates(u: &[Blocks; 3]) -> [Blocks; 3] {
    from_fn(|n| {
        let ((v, w), after, before) = (u[n], u[(n + 1) % 3], u[(n + 2) % 3]);
        (after.0 - v * 2.0 + before.0 - v * w * v, after.1 - w * 2.0 + before.1 - w * v * w)
    })
}

fn plus(u: &[Blocks; 3], factor: f32, slope: &[Blocks; 3]) -> [Blocks; 3] {
    from_fn(|n| (u[n].0 + slope[n].0 * factor, u[n].1 + slope[n].1 * factor))
}

/// Unlike ours, these steps look for no NaN and keep no time.
fn runge_kutta(u: &[Blocks; 3]) -> [Blocks; 3] {
    let k1 = split_rates(u);
    let k2 = split_rates(&plus(u, STEP / 2.0, &k1));
    let k3 = split_rates(&plus(u, STEP / 2.0, &k2));
    let k4 = split_rates(&plus(u, STEP, &k3));
    let sum = |[u, a, b, c, d]: [Matrix3<f32>; 5]| u + (a + (b + c) * 2.0 + d) * (STEP / 6.0);
    from_fn(|n| {
        (
            sum([u[n].0, k1[n].0, k2[n].0, k3[n].0, k4[n].0]),
            sum([u[n].1, k1[n].1, k2[n].1, k3[n].1, k4[n].1]),
        )
    })
}

fn verlet(&[mut u, mut velocity]: &[[Blocks; 3]; 2]) -> [[Blocks; 3]; 2] {
    let mut force = split_rates(&u);
    for _ in 0..STEPS {
        velocity = plus(&velocity, STEP / 2.0, &force);
        u = plus(&u, STEP, &velocity);
        force = split_rates(&u);
        velocity = plus(&velocity, STEP / 2.0, &force);
    }
    [u, velocity]
}
