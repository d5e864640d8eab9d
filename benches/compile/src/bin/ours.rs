use std::hint::black_box;

use vecparam::{A2, Oscillator, P2, State};

fn work<const N: usize>() {
    let [u, v, w] = black_box([P2::<f64, N, 1>::zero(); 3]);
    black_box(u.triple(&v, &w));
    black_box(u.try_inverse().is_ok_and(|inverse| black_box(inverse) == v));
    let (system, mut state) =
        (black_box(Oscillator::new(A2::<f64, N, 1>::zero(), 1.0)), State::new(u, v));
    black_box((system.evolve(&mut state, 0.01, black_box(10)).is_ok(), state));
}

fn main() {
    work::<2>();
    work::<3>();
    work::<5>();
    work::<8>();
    work::<12>();
}
