//! Eight P2 (3,1) systems at once, in `f32`.

use vecparam::{A2, Components, Lanes, Matrix6, Oscillator, State, Symplectic};

use crate::peers::{Split, random, split_triples};
use crate::timing::{contender, heading, race};

const W: usize = 8;
const STEPS: usize = 20;

type Batch = Lanes<f32, W>;
type Run<T> = (Oscillator<T, A2<T, 3, 1>>, State<Matrix6<T>>, T);

pub fn run() {
    heading("Eight systems at once", &["Operation", "Each system, ns", "One at a time"]);
    triple();
    let one: Run<f32> = (Oscillator::new(random(), -1.0), State::new(random(), random()), 1e-3);
    let system = Oscillator::new(Batch::broadcast(&one.0.a), Batch::splat(one.0.c));
    let batch: Run<Batch> = (system, one.1.map(|&x| Batch::splat(x)), Batch::splat(one.2));
    assert!(Lanes::unpack(&built_in(&batch)).all(|state| state == by_closure(&one)));
    let times = race(vec![
        contender(batch, built_in),
        contender(one, built_in),
        contender(batch, by_closure),
        contender(one, by_closure),
    ]);
    for (name, times) in ["Oscillator step", "Step with a closure"].iter().zip(times.chunks(2)) {
        let each = times[0] / W as f64;
        println!("| {name} | {:.1} | {:.1}× |", each / STEPS as f64, times[1] / each);
    }
}

fn built_in<T: vecparam::Steppable>(&(system, mut state, dt): &Run<T>) -> State<Matrix6<T>> {
    system.evolve(&mut state, dt, STEPS).unwrap();
    state
}

fn by_closure<T: vecparam::Steppable>(&(system, mut state, dt): &Run<T>) -> State<Matrix6<T>> {
    Symplectic::Order4.evolve(&mut state, dt, STEPS, |u| Ok(system.acceleration(u))).unwrap();
    state
}

/// Against the fastest split peer.
fn triple() {
    let systems: [[Matrix6<f32>; W]; 3] = [(); 3].map(|()| [(); W].map(|()| random()));
    let batch = systems.each_ref().map(|factor| Batch::pack(factor).unwrap());
    let [u, v, w] = &systems;
    let one_by_one = (0..W).map(|i| u[i].triple(&v[i], &w[i]));
    assert!(Lanes::unpack(&batch[0].triple(&batch[1], &batch[2])).eq(one_by_one));
    let expected = Split::<f32, 3, 3>::new(&u[0].triple(&v[0], &w[0])).to_vec();
    let peers = split_triples([u, v, w].map(|m| Split::<f32, 3, 3>::new(&m[0])), &expected);

    let mut contenders = vec![contender(batch, |[u, v, w]| u.triple(v, w))];
    contenders.extend(peers.into_iter().map(|(_, peer)| peer));
    let times = race(contenders);
    let each = times[0] / W as f64;
    let split = times[1..].iter().copied().fold(f64::INFINITY, f64::min) / each;
    println!("| Triple product | {each:.2} | {split:.1}× |");
}
