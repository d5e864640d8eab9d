//! Checks that a Cortex-M4F gets the host's bits, and prints what each operation costs.

#![no_std]
#![no_main]

mod cases;
mod logger;
mod measure;
mod report;

use cortex_m_semihosting::{debug, hprintln};
use nalgebra::{Matrix3, SMatrix};
use vecparam::prelude::*;
use vecparam::{Matrix6, P1, Pauli, State, SymmetricP2};

use crate::cases::{CASES, SYSTEM, floats};
use crate::measure::cost;
use crate::report::{Split, exit, row, split};

const EXPECTED: [&[u64]; CASES.len()] = include!(concat!(env!("OUT_DIR"), "/expected.rs"));

#[cortex_m_rt::entry]
fn main() -> ! {
    for ((name, case), expected) in CASES.into_iter().zip(EXPECTED) {
        let mut expected = expected.iter();
        case(&mut |word| assert_eq!(Some(&word), expected.next(), "{name}")).unwrap();
        assert_eq!(expected.len(), 0, "{name}");
        hprintln!("same bits as the host: {}", name);
    }
    logger::check();
    report::start();
    costs();
    exit(debug::EXIT_SUCCESS)
}

fn dense<M: Matrix<Entry = f32>, const K: usize>(m: &M) -> SMatrix<f32, K, K> {
    SMatrix::from_fn(|row, col| m.entry(row, col))
}

fn split_triple<const P: usize, const Q: usize>([u, v, w]: &[Split<P, Q>; 3]) -> Split<P, Q> {
    (u.0 * v.1 * w.0, u.1 * (v.0 * w.1))
}

fn costs() {
    let factors: [Matrix6<f32>; 3] = [1, 2, 3].map(floats);
    let halves = factors.map(|u| split::<3, 3>(&u, (1, 1)));
    let whole = factors.map(|u| dense::<_, 6>(&u));
    let (triple, by_hand) =
        (cost(&factors, |[u, v, w]| u.triple(v, w)), cost(&halves, split_triple));
    row(
        "P2 (3,1) triple product",
        &triple,
        [Some(&by_hand), Some(&cost(&whole, |[u, v, w]| u * v * w))],
    );

    let peers = [
        &cost(&halves[0], |(v, w)| {
            let gram = v * w;
            (gram * v, w * gram)
        }),
        &cost(&whole[0], |u| u * u * u),
    ];
    row("P2 (3,1) cube", &cost(&factors[0], Matrix6::cube), peers.map(Some));

    let peers = [
        &cost(&halves[0], |(v, w)| w.try_inverse().zip(v.try_inverse())),
        &cost(&whole[0], |u| u.try_inverse()),
    ];
    row("P2 (3,1) inverse", &cost(&factors[0], Matrix6::try_inverse), peers.map(Some));
    row("The same, scaled by 10²⁰", &cost(&(factors[0] * 1e20), Matrix6::try_inverse), [None; 2]);

    let first: [P1<f32, 2, 2, 3>; 3] = [1, 2, 3].map(floats);
    let peers = [
        &cost(&first.map(|u| split::<4, 6>(&u, (2, 3))), split_triple),
        &cost(&first.map(|u| dense::<_, 10>(&u)), |[u, v, w]| u * v * w),
    ];
    row("P1 (2,2,3) triple product", &cost(&first, |[u, v, w]| u.triple(v, w)), peers.map(Some));

    let paulis: [Pauli<f32>; 2] = [1, 2].map(floats);
    let quaternions = paulis.map(|m| nalgebra::Quaternion::new(m.rho, -m.r[0], -m.r[1], -m.r[2]));
    let complex = paulis.map(|m| nalgebra::Matrix2::from_fn(|row, col| m.entry(row, col)));
    let peers = [&cost(&quaternions, |[a, b]| a * b), &cost(&complex, |[a, b]| a * b)];
    row("Pauli product", &cost(&paulis, |[a, b]| a * b), peers.map(Some));

    let repair = cost(&floats::<_, SymmetricP2<f32, 3, 1>>(1), |u| u.odd_polynomial(&[1.5, -0.5]));
    let peers = [
        &cost(&halves[0].0, |v| v * (Matrix3::identity() * 1.5 - v.tr_mul(v) * 0.5)),
        &cost(&whole[0], |u| u * 1.5 - u * u * u * 0.5),
    ];
    row("Attitude repair", &repair, peers.map(Some));

    let steps = cost(&State::new(factors[0], factors[1]), |&(mut state)| {
        SYSTEM.evolve(&mut state, 0.01, 10).map(|()| state)
    });
    row("Ten oscillator steps", &steps, [None; 2]);

    assert!(triple.instructions <= 300 && triple.stack < 512);
    if cfg!(optimised_for_size) {
        assert!(steps.instructions <= 40_000);
    } else {
        assert!(triple.instructions <= by_hand.instructions && steps.instructions <= 20_000);
    }
}
