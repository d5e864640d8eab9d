//! `Adaptive` on slices and on dual numbers, and the steppers on users' own types.

use num_dual::Dual64;
use vecparam::prelude::*;
use vecparam::{
    Adaptive, Chain, Complex, Crossing, Error, FirstOrderState, RealOrComplex, RungeKutta,
};
use vecparam::{State, Steppable, Symplectic, Vector};

use crate::adaptive::{Second, state};

const USUAL: Adaptive = Adaptive::new(1e-9, 1e-12);

#[derive(Clone, Debug, PartialEq)]
struct List<T>(Vec<T>);

impl<T> Components for List<T> {
    type Scalar = T;
    type With<U> = List<U>;

    fn from_components(_: impl FnMut() -> T) -> Self {
        unreachable!("a stepper never makes a value of unknown length")
    }

    fn components(&self) -> impl Iterator<Item = &T> {
        self.0.iter()
    }

    fn components_mut(&mut self) -> impl Iterator<Item = &mut T> {
        self.0.iter_mut()
    }
}

#[test]
fn a_slice_gets_the_bits_of_a_typed_state() {
    fn check<T: RealOrComplex + Steppable + std::fmt::Debug>(number: fn(f32) -> T) {
        let adaptive = Adaptive::new(1e-6, 1e-6);
        // The lengths cover each mix of the windows in which slices are summed.
        for length in [0, 1, 3, 4, 7, 10, 16, 19, 21, 27, 32, 33, 39] {
            let slope = |t: T, y: &[T], i: usize| t - y[i] * y[i] * y[i] - y[(i + 1) % length];
            let mut values = Vec::from_iter((0..length).map(|i| number(1.0 / (i + 1) as f32)));
            let mut typed = FirstOrderState::new(List(values.clone()));
            let mut workspace = vec![number(f32::NAN); Adaptive::workspace_len(length) + 1];
            let in_place = |t, y: &[T], out: &mut [T]| {
                (0..length).for_each(|i| out[i] = out[i] + slope(t, y, i));
                Ok(())
            };
            let (start, half, end) = (T::zero(), number(0.5), number(1.0));
            let mut flat =
                adaptive.start_slice(&mut values, start, end, &mut workspace, in_place).unwrap();
            let mut run = adaptive.start(&mut typed, end, |s| {
                Ok(List((0..length).map(|i| slope(s.time, &s.position.0, i)).collect()))
            });
            let level =
                |y: &[T]| y.first().map_or(start, |&x| x).magnitude() - number(0.8).magnitude();
            let event = flat.advance_to_event(half, Crossing::Either, |_, y| level(y)).unwrap();
            let twin =
                run.advance_to_event(half, Crossing::Either, |s| level(&s.position.0)).unwrap();
            assert_eq!(event, twin.map(|s| (s.time, &s.position.0[..])));
            assert_eq!(event.is_some(), length > 0);
            for time in [0.5, 0.75, 1.0].map(number) {
                assert_eq!(
                    flat.advance_to(time).unwrap(),
                    run.advance_to(time).unwrap().position.0
                );
            }
            assert_eq!((flat.report(), flat.time()), (run.report(), end));
        }
    }
    check(|x| x);
    check(f64::from);
    check(|x| Complex::new(1.0, 0.25) * f64::from(x));
}

/// The compiler may put `many` first. With a `label` of any size, it is more than its components.
#[derive(Clone)]
struct Mixed<T, X, const S: usize> {
    one: T,
    label: X,
    many: Chain<Vector<T, S>, 2>,
}

impl<T, X: Default, const S: usize> Components for Mixed<T, X, S> {
    type Scalar = T;
    type With<U> = Mixed<U, X, S>;

    fn from_components(mut next: impl FnMut() -> T) -> Self {
        Self { one: next(), label: X::default(), many: Chain::from_components(next) }
    }

    fn components(&self) -> impl Iterator<Item = &T> {
        [&self.one].into_iter().chain(self.many.components())
    }

    fn components_mut(&mut self) -> impl Iterator<Item = &mut T> {
        [&mut self.one].into_iter().chain(self.many.components_mut())
    }
}

/// The state after a run with each stepper in turn, where `make` builds an unknown from a list.
fn after_each_stepper<M>(length: usize, make: impl Fn(Vec<f64>) -> M) -> State<M>
where
    M: Clone + Components<Scalar = f64>,
{
    let force = |u: &M| {
        let y = Vec::from_iter(u.components().copied());
        Ok(make((0..length).map(|i| y[(i + 1) % length] - 2.0 * y[i] - y[i].powi(3)).collect()))
    };
    let start = |sign: f64| make((0..length).map(|i| sign / (i + 1) as f64).collect());
    let mut state = State::new(start(1.0), start(-0.5));
    Symplectic::Order4.evolve(&mut state, 0.1, 3, force).unwrap();
    RungeKutta::Order4.evolve(&mut state, 0.1, 3, |s| force(&s.position)).unwrap();
    let mut run = USUAL.start(&mut state, 9.0, |s| force(&s.position));
    let last = |s: &State<M>| *s.velocity.components().last().unwrap();
    run.advance_to_event(9.0, Crossing::Either, last).unwrap().unwrap();
    state
}

#[test]
fn a_struct_gets_the_bits_of_a_list_however_it_is_laid_out() {
    fn check<X: Clone + Default + PartialEq, const S: usize>(label: X) {
        let found = after_each_stepper(2 * S + 1, |list| {
            let mut list = list.into_iter();
            let mixed = Mixed::<_, X, S>::from_components(|| list.next().unwrap());
            Mixed { label: label.clone(), ..mixed }
        });
        assert!(found.components().eq(after_each_stepper(2 * S + 1, List).components()));
        assert!(found.position.label == label && found.velocity.label == label);
    }
    check::<(), 4>(());
    check::<(), 32>(());
    // A float that is no component must not be stepped.
    check::<f64, 32>(7.0);
}

fn spring(_: f64, y: &[f64], slope: &mut [f64]) -> Result<(), Error> {
    slope.copy_from_slice(&[y[1], -y[0]]);
    Ok(())
}

#[test]
fn a_slice_is_seen_inside_each_step_and_at_events() {
    let (mut y, mut workspace) = ([1.0, 0.0], [0.0; Adaptive::workspace_len(2)]);
    let mut run = USUAL.start_slice(&mut y, 0.0, 9.0, &mut workspace, spring).unwrap();
    let (time, _) = run.advance_to_event(9.0, Crossing::Rising, |_, y| y[0]).unwrap().unwrap();
    assert!((time - 1.5 * std::f64::consts::PI).abs() < 1e-8);
    let (mut steps, before) = (0, run.report().accepted);
    while let Some(end) = run.step_end().unwrap() {
        let middle = (run.time() + end) / 2.0;
        assert!((run.advance_to(middle).unwrap()[0] - middle.cos()).abs() < 1e-8);
        assert_eq!(run.step().unwrap().unwrap().0, end);
        steps += 1;
    }
    assert_eq!((run.time(), run.report().accepted - before + 1), (9.0, steps));
    assert!((y[0] - 9.0_f64.cos()).abs() < 1e-8);
}

#[test]
fn a_slice_is_refused_or_left_at_its_last_good_values() {
    let start = |adaptive: Adaptive, x: f64, room: usize| {
        adaptive.start_slice(&mut [x, 0.0], 0.0, 1.0, &mut vec![0.0; room], spring).map(drop)
    };
    assert_eq!(start(USUAL, 1.0, 35), Err(Error::WrongLength { expected: 36, found: 35 }));
    assert_eq!(start(USUAL, f64::NAN, 36), Err(Error::NonFinite));
    assert_eq!(start(Adaptive::new(0.0, 0.0), 1.0, 36), Err(Error::InvalidTolerance));

    let (mut y, mut workspace) = ([0.0], [0.0; 18]);
    let root = |t: f64, _: &[f64], slope: &mut [f64]| {
        slope[0] = 1.5 * (1.0 - t).sqrt();
        Ok(())
    };
    let mut run = USUAL.start_slice(&mut y, 0.0, 2.0, &mut workspace, root).unwrap();
    assert_eq!(run.advance_to(2.0), Err(Error::NonFinite));
    assert!((run.time() - 1.0).abs() < 1e-12 && (run.values()[0] - 1.0).abs() < 1e-8);
}

#[test]
fn a_slope_of_the_wrong_length_is_refused() {
    let list = |length| List(vec![1.0_f64; length]);
    for (found, from) in [(2, 0.0), (4, 0.0), (0, 0.5)] {
        let wrong = Err(Error::WrongLength { expected: 3, found });
        let slope = |s: &FirstOrderState<_>| Ok(list(if s.time < from { 3 } else { found }));
        let mut s = FirstOrderState::new(list(3));
        assert_eq!(USUAL.evolve_to(&mut s, 1.0, slope).map(drop), wrong);
        assert!(s.position.0.iter().all(|y| (y - 1.0 - s.time).abs() < 1e-12));
        assert_eq!(RungeKutta::Order4.evolve(&mut s, 0.1, 10, slope), wrong);
        let mut s = State::new(list(3), list(3));
        assert_eq!(Symplectic::Order2.evolve(&mut s, 0.1, 10, |_| Ok(list(found))), wrong);
    }
    let outcome = USUAL.evolve_to(&mut State::new(list(3), list(2)), 1.0, |_| Ok(list(3)));
    assert_eq!(outcome, Err(Error::WrongLength { expected: 2, found: 3 }));
}

#[test]
fn dual_numbers_take_the_steps_of_their_values() {
    // ẍ = −ω²x, so ∂x/∂ω = −t sin ωt.
    let (omega, mut dual) = (Dual64::new(2.0, 1.0), state(Dual64::one(), Dual64::zero()));
    let force = |s: &State<Vector<Dual64, 1>>| Ok(s.position * -(omega * omega));
    let (mut plain, plain_force): (_, Second) = (state(1.0, 0.0), &|s| Ok(s.position * -4.0));
    let mut run = USUAL.start_dual(&mut dual, 5.0, |x| x.re, force);
    let mut plain_run = USUAL.start(&mut plain, 5.0, plain_force);
    for time in [0.3, 2.0, 4.0] {
        let x = run.advance_to(time).unwrap().position[0];
        assert_eq!(x.re, plain_run.advance_to(time).unwrap().position[0]);
        assert!((x.eps + time * (2.0 * time).sin()).abs() < 1e-7);
    }
    assert_eq!(run.report(), plain_run.report());
    let top = run.advance_to_event(5.0, Crossing::Rising, |s| s.velocity[0].re).unwrap().unwrap();
    assert!((top.time.re - 1.5 * std::f64::consts::PI).abs() < 1e-8);
}
