//! `Lanes` against one system at a time.

use fastrand::Rng;
use vecparam::prelude::*;
use vecparam::{A2, Error, Lanes, Matrix6, Oscillator, P2, Pauli, RungeKutta, State, Symplectic};

use crate::support::floats;

#[test]
fn products_have_the_same_bits_in_every_lane() {
    let rng = &mut Rng::with_seed(1);
    let systems = Vec::from_iter((0..11).map(|_| floats::<f32, Matrix6<_>>(rng)));
    for chunk in systems.chunks(8) {
        let u = Lanes::<f32, 8>::pack(chunk).unwrap();
        let batch = u.triple(&u.transpose(), &u.cube());
        let alone = chunk.iter().map(|u| u.triple(&u.transpose(), &u.cube()));
        assert!(Lanes::unpack(&batch).take(chunk.len()).eq(alone));
    }
    let paulis = [(); 3].map(|()| floats::<f64, Pauli<_>>(rng));
    let m = Lanes::<f64, 3>::pack(&paulis).unwrap();
    assert!(Lanes::unpack(&(m * m - m)).eq(paulis.map(|m| m * m - m)));
}

#[test]
fn steps_have_the_same_bits_in_every_lane() {
    let rng = &mut Rng::with_seed(2);
    let (a, dt) = (floats::<f32, A2<_, 3, 1>>(rng), Lanes::<f32, 8>::splat(0.01));
    let mut states = [(); 8].map(|()| State::<Matrix6<f32>>::new(floats(rng), floats(rng)));
    let system = Oscillator::new(Lanes::broadcast(&a), Lanes::splat(-1.0));
    let mut batch = Lanes::pack(&states).unwrap();
    system.evolve(&mut batch, dt, 5).unwrap();
    Symplectic::Order4.evolve(&mut batch, dt, 5, |u| Ok(system.acceleration(u))).unwrap();
    states.iter_mut().for_each(|state| Oscillator::new(a, -1.0).evolve(state, 0.01, 10).unwrap());
    assert!(Lanes::unpack(&batch).eq(states));
}

#[test]
fn too_few_or_too_many_systems_are_refused() {
    for (found, expected) in [(0, 1), (5, 4)] {
        let systems = vec![Pauli::<f32>::zero(); found];
        assert_eq!(Lanes::<f32, 4>::pack(&systems), Err(Error::WrongLength { expected, found }));
    }
}

#[test]
fn a_blow_up_costs_the_other_lanes_nothing() {
    type Four = Lanes<f32, 4>;
    let a = A2::diagonal(-1.0, [[-1.0]]);
    let (system, batched) =
        (Oscillator::new(a, 2.0), Oscillator::new(Four::broadcast(&a), Four::splat(2.0)));
    let starts =
        [0.5, 3.0, 0.25, f32::NAN].map(|x| State::new(P2::new([[[x]]], [[[x]]]), P2::zero()));
    for symplectic in [true, false] {
        macro_rules! evolve {
            ($system:ident, $state:expr, $dt:expr) => {
                if symplectic {
                    $system.evolve($state, $dt, 300)
                } else {
                    RungeKutta::Order4
                        .evolve($state, $dt, 300, |s| Ok($system.acceleration(&s.position)))
                }
            };
        }
        let mut batch = Four::pack(&starts).unwrap();
        assert_eq!(
            evolve!(batched, &mut batch, Four::splat(0.01)),
            Err(Error::LanesStopped { mask: 0b1010 })
        );
        let mut alone = starts;
        let results = alone.each_mut().map(|state| evolve!(system, state, 0.01));
        assert_eq!(results, [Ok(()), Err(Error::Overflow), Ok(()), Err(Error::NonFinite)]);
        let bits = |state: State<P2<f32, 1, 1>>| state.map(|x| x.to_bits());
        assert!(Lanes::unpack(&batch).map(bits).eq(alone.map(bits)));
        assert!(alone[1].time > 0.1 && alone[1].time < 1.0);
    }
}

#[test]
fn a_blow_up_under_a_closure_costs_the_other_lanes_nothing() {
    let (rng, method) = (&mut Rng::with_seed(3), Symplectic::Order4);
    let mut alone = [(); 8].map(|()| State::<Matrix6<f32>>::new(floats(rng), floats(rng)));
    alone[2].position *= 1e4;
    let mut batch = Lanes::<f32, 8>::pack(&alone).unwrap();
    let result = method.evolve(&mut batch, Lanes::splat(0.01), 5, |u| Ok(u.cube()));
    assert_eq!(result, Err(Error::LanesStopped { mask: 0b100 }));
    for (lane, state) in alone.iter_mut().enumerate() {
        assert_eq!(method.evolve(state, 0.01, 5, |u| Ok(u.cube())).is_err(), lane == 2);
    }
    assert!(Lanes::unpack(&batch).eq(alone));
}
