//! A step of Ü = AU + UA + cU³, beside the same stepper on dense nalgebra matrices.

use std::any::type_name;

use nalgebra::SMatrix;
use vecparam::{Coefficient, Components, Even, Fits, Layout, Odd, Oscillator, State, Symplectic};

use crate::peers::{Float, assert_agree, dense, random};
use crate::timing::{contender, race};

const STEPS: usize = 20;

type System<T, C> = Oscillator<T, Coefficient<T, C>>;

#[derive(Clone)]
struct Dense<T, const K: usize>(SMatrix<T, K, K>);

impl<T, const K: usize> Components for Dense<T, K> {
    type Scalar = T;
    type With<U> = Dense<U, K>;

    fn from_components(mut next: impl FnMut() -> T) -> Self {
        let columns = [[(); K]; K].map(|column| column.map(|()| next()));
        Self(SMatrix::from_array_storage(nalgebra::ArrayStorage(columns)))
    }

    fn components(&self) -> impl Iterator<Item = &T> {
        self.0.data.0.as_flattened().iter()
    }

    fn components_mut(&mut self) -> impl Iterator<Item = &mut T> {
        self.0.data.0.as_flattened_mut().iter_mut()
    }
}

pub fn row<T: Float, Y: Layout, C: Fits<Y>, const K: usize>(shape: &str) -> f64 {
    let (a, c, dt): (Coefficient<T, C>, T, T) = (random(), -T::one(), nalgebra::convert(1e-3));
    let start = State::<Odd<T, Y>>::new(random(), random());
    let [position, velocity] = [&start.position, &start.velocity].map(|u| Dense::<T, K>(dense(u)));
    let dense_input = (dense::<_, K>(&Even::<T, Y>::from(&a)), c, State::new(position, velocity));
    let input = (Oscillator::new(a, c), start);

    let ours = |(system, start): &(System<T, C>, State<Odd<T, Y>>)| {
        let mut state = start.clone();
        system.evolve(&mut state, dt, STEPS).unwrap();
        state
    };
    let theirs = |(a, c, start): &(SMatrix<T, K, K>, T, State<Dense<T, K>>)| {
        let mut state = start.clone();
        let force = |Dense(u): &Dense<T, K>| Ok(Dense(a * u + u * a + u * u * u * *c));
        Symplectic::Order4.evolve(&mut state, dt, STEPS, force).unwrap();
        state
    };
    let expected = dense::<_, K>(&ours(&input).velocity);
    assert_agree("dense nalgebra", theirs(&dense_input).velocity.0.as_slice(), expected.as_slice());

    let times = race(vec![contender(input, ours), contender(dense_input, theirs)]);
    let (ours, ratio) = (times[0] / STEPS as f64, times[1] / times[0]);
    println!("| {shape} | {} | {ours:.0} | {ratio:.1}× |", type_name::<T>());
    ratio
}
