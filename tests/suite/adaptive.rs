//! `Adaptive` against known solutions, and when things go wrong.

use std::cell::{Cell, RefCell};
use std::f64::consts::PI;

use vecparam::prelude::*;
use vecparam::{Adaptive, Complex, Crossing, Error, FirstOrderState, P2, State, Vector};

pub type Line<T = f64> = Vector<T, 1>;
// One closure type for each kind of state, so that the stepper is compiled once for it.
pub type First<'a, T = f64> = &'a dyn Fn(&FirstOrderState<Line<T>>) -> Result<Line<T>, Error>;
pub type Second<'a, T = f64> = &'a dyn Fn(&State<Line<T>>) -> Result<Line<T>, Error>;

const TIGHT: Adaptive = Adaptive::new(1e-11, 1e-11);
const SPRING: Second = &|s| Ok(-s.position);

pub fn line<T>(x: T) -> Line<T> {
    Vector::new([x])
}

pub fn state<T: Zero>(position: T, velocity: T) -> State<Line<T>> {
    State::new(line(position), line(velocity))
}

/// exp(sin t) solves both.
const GROWTH: First = &|s| Ok(s.position * s.time.cos());
const DRIVEN: Second = &|s| Ok(s.velocity * s.time.cos() - s.position * s.time.sin());

#[test]
fn the_steps_have_order_8_and_the_dense_output_order_7() {
    // So loose a tolerance leaves the longest step in charge.
    let errors = |step: f64| {
        let adaptive = Adaptive::new(0.1, 0.1).with_max_step(step);
        let (mut first, mut second) = (FirstOrderState::new(line(1.0)), state(1.0, 1.0));
        let mut runs =
            (adaptive.start(&mut first, 8.0, GROWTH), adaptive.start(&mut second, 8.0, DRIVEN));
        let mut worst = [0.0_f64; 3];
        for time in (1..=800).map(|i| 0.01 * f64::from(i)) {
            let values = [
                runs.0.advance_to(time).unwrap().position,
                runs.1.advance_to(time).unwrap().position,
            ];
            let errors = values.map(|u| (u[0] - time.sin().exp()).abs());
            let at_a_step = if time == 8.0 { errors[1] } else { 0.0 };
            worst = [worst[0].max(errors[0]), worst[1].max(errors[1]), at_a_step];
        }
        worst
    };
    let (coarse, fine) = (errors(0.25), errors(0.125));
    let orders = [0, 1, 2].map(|i| (coarse[i] / fine[i]).log2());
    println!(
        "Adaptive: order {:.2}; with dense output {:.2} and {:.2}",
        orders[2], orders[0], orders[1]
    );
    // An interpolant of order 7 errs by h⁸ within its one step.
    assert!(orders.iter().all(|order| (7.6..8.7).contains(order)));
}

#[test]
fn the_error_follows_the_tolerance_in_either_direction() {
    for (tolerance, end) in [(1e-4, 7.3), (1e-8, -7.3), (1e-13, 0.7), (1e-15, 1e-30_f64)] {
        let (mut s, times) = (state(1.0, 1.0), RefCell::new(Vec::new()));
        let watched: Second = &|s| {
            times.borrow_mut().push(s.time / end);
            DRIVEN(s)
        };
        let report = Adaptive::new(tolerance, tolerance).evolve_to(&mut s, end, watched).unwrap();
        assert_eq!(s.time, end);
        assert!((s.position[0] - end.sin().exp()).abs() < 10.0 * tolerance);
        assert!(times.borrow().iter().all(|fraction| (0.0..=1.0).contains(fraction)));
        assert_eq!(report.evaluations, times.borrow().len() as u64);
        // The first step is chosen from two, unless the second would pass the end.
        let first = if end == 1e-30 { 1 } else { 2 };
        assert_eq!(report.evaluations, first + 12 * report.accepted + 11 * report.rejected);
        assert_eq!(TIGHT.evolve_to(&mut s, end, watched), Ok(Default::default()));
    }
}

#[test]
fn single_precision_reaches_its_own_limit() {
    let (mut s, spring): (_, Second<f32>) = (state(1.0, 0.0), &|s| Ok(-s.position));
    assert_eq!(TIGHT.evolve_to(&mut s, 1.0, spring), Err(Error::InvalidTolerance));
    Adaptive::new(5e-7, 5e-7).evolve_to(&mut s, 30.0, spring).unwrap();
    assert!((s.position[0] - 30.0_f32.cos()).abs() < 1e-5);

    let (mut s, cubic): (_, Second<f32>) =
        (state(1.0, 1.0), &|s| Ok(s.position * (2.0 * s.position[0].powi(2))));
    s.time = -1.0;
    assert_eq!(Adaptive::new(1e-6, 1e-6).evolve_to(&mut s, 1.0, cubic), Err(Error::StepTooSmall));
    assert!(s.time.abs() < 1e-4);
}

#[test]
fn no_tolerance_steps_over_a_pole() {
    let cubic: Second = &|s| Ok(line(2.0 * s.position[0].powi(3)));
    for tolerance in (2..=14).map(|digits| 0.1_f64.powi(digits)) {
        for end in [1.02, 2.0, 1e6] {
            let mut s = state(1.0, 1.0);
            let result = Adaptive::new(tolerance, tolerance).evolve_to(&mut s, end, cubic);
            assert_eq!(result, Err(Error::StepTooSmall), "{tolerance:e} to {end}");
            assert!(
                (s.time - 1.0).abs() < 10.0 * tolerance && s.position[0] > 1e9 && !s.is_marked()
            );
        }
    }
}

#[test]
fn a_trial_that_fails_is_tried_again_shorter() {
    for failure in [Err(Error::Singular), Ok(line(f64::NAN)), Ok(line(f64::INFINITY))] {
        // Each of a step's evaluations in turn, those of the dense output among them.
        for unlucky in 1..18 {
            let (mut s, calls) = (state(1.0, 0.0), Cell::new(0));
            let flaky: Second =
                &|s| if calls.replace(calls.get() + 1) == unlucky { failure } else { SPRING(s) };
            let mut run = TIGHT.start(&mut s, 2.0, flaky);
            let zero = run.advance_to_event(2.0, Crossing::Either, |s| s.position[0]);
            assert!((zero.unwrap().unwrap().time - PI / 2.0).abs() < 1e-10);
            assert!(run.report().rejected > 0);
        }
    }
}

#[test]
fn each_error_leaves_the_last_good_state() {
    let stopped = |adaptive: Adaptive, end: f64, beyond: Result<f64, Error>| {
        let mut s = FirstOrderState::new(line(1.0));
        let walled: First =
            &|s| if s.time <= 1.0 { Ok(s.position) } else { beyond.map(|x| s.position * x) };
        let error = adaptive.evolve_to(&mut s, end, walled).unwrap_err();
        assert!((s.position[0] / s.time.exp() - 1.0).abs() < 1e-8, "{error}");
        (error, (s.time * 1e6).round() / 1e6)
    };
    assert_eq!(stopped(TIGHT, 2.0, Ok(f64::NAN)), (Error::NonFinite, 1.0));
    assert_eq!(stopped(TIGHT, 2.0, Err(Error::Singular)), (Error::StepTooSmall, 1.0));
    assert!(matches!(
        stopped(TIGHT, 2.0, Err(Error::Custom("wall"))),
        (Error::Custom("wall"), 0.1..=1.0)
    ));
    assert!(matches!(stopped(TIGHT, 800.0, Ok(1.0)), (Error::Overflow, 700.0..710.0)));
    assert!(matches!(
        stopped(TIGHT.with_step_limit(3), 9.0, Ok(1.0)),
        (Error::TooManySteps, 0.01..2.0)
    ));
    assert!(matches!(
        stopped(Adaptive::new(0.0, 1e-12), 20.0, Ok(1.0)),
        (Error::InvalidTolerance, 7.0..8.0)
    ));
    for end in [f64::NAN, f64::INFINITY] {
        assert_eq!(stopped(TIGHT, end, Ok(1.0)), (Error::NonFinite, 0.0));
    }
    for length in [0.0, -1.0, f64::NAN] {
        assert_eq!(stopped(TIGHT.with_max_step(length), 1.0, Ok(1.0)), (Error::InvalidStep, 0.0));
    }
    let pairs = [-1e-6, f64::NAN, f64::INFINITY].into_iter().flat_map(|x| [(x, 1e-6), (1e-6, x)]);
    for (relative, absolute) in pairs.chain([(0.0, 0.0), (1e-17, 1e-17), (0.0, 1e-20)]) {
        assert_eq!(
            stopped(Adaptive::new(relative, absolute), 1.0, Ok(1.0)),
            (Error::InvalidTolerance, 0.0)
        );
    }
    assert_eq!(TIGHT.evolve_to(&mut state(f64::NAN, 0.0), 1.0, SPRING), Err(Error::NonFinite));
    let singular: Second = &|_| Err(Error::Singular);
    assert_eq!(TIGHT.evolve_to(&mut state(0.0, 0.0), 1.0, singular), Err(Error::Singular));
}

#[test]
fn a_relative_tolerance_alone_copes_with_zeros() {
    let (mut rest, mut swing) = (state(0.0, 0.0), state(0.0, 1e-200));
    for s in [&mut rest, &mut swing] {
        Adaptive::new(1e-10, 0.0).evolve_to(s, 5.0, SPRING).unwrap();
    }
    assert!(rest.position[0] == 0.0 && (swing.position[0] * 1e200 - 5.0_f64.sin()).abs() < 1e-9);
}

#[test]
fn listed_times_do_not_shorten_the_steps() {
    for sign in [1.0, -1.0] {
        let (mut plain, mut sampled) = (state(1.0, 0.0), state(1.0, 0.0));
        let report = TIGHT.evolve_to(&mut plain, 2.9 * sign, SPRING).unwrap();
        let mut run = TIGHT.start(&mut sampled, 2.9 * sign, SPRING);
        // The last of these is past 2.9 by rounding.
        for time in (0..=29).map(|i| 0.1 * f64::from(i) * sign) {
            let now = *run.advance_to(time).unwrap();
            assert!(now.time == time || now.time == 2.9 * sign);
            assert!(
                (now.position[0] - time.cos()).abs().max((now.velocity[0] + time.sin()).abs())
                    < 1e-10
            );
            for wrong in [time - 0.01 * sign, 3.0 * sign, f64::NAN] {
                assert_eq!(run.advance_to(wrong), Err(Error::TimeOutOfRange));
            }
        }
        assert_eq!((run.report().accepted, run.step()), (report.accepted, Ok(None)));
        assert_eq!(sampled, plain);
    }
}

#[test]
fn events_are_found_in_each_direction() {
    let events = |end: f64, crossing, function: &dyn Fn(&State<Line>) -> f64| {
        let (mut s, mut times) = (state(0.0, 1.0), Vec::new());
        let mut run = TIGHT.start(&mut s, end, SPRING);
        while let Some(now) = run.advance_to_event(end, crossing, function).unwrap() {
            times.push((now.time / PI * 1e9).round() / 1e9);
        }
        assert_eq!(s.time, end);
        times
    };
    let height = |s: &State<Line>| s.position[0];
    assert_eq!(events(10.0, Crossing::Either, &height), [1.0, 2.0, 3.0]);
    assert_eq!(events(10.0, Crossing::Falling, &height), [1.0, 3.0]);
    assert_eq!(events(10.0, Crossing::Rising, &height), [2.0]);
    assert_eq!(events(-10.0, Crossing::Rising, &height), [-1.0, -3.0]);
    // Two in one step, and one exactly at the end.
    let top = (0.49 * PI).sin();
    let near_the_top = events(3.0, Crossing::Either, &|s| s.position[0] - top);
    assert!(near_the_top.len() == 2 && (near_the_top[1] - 0.51).abs() < 1e-8);
    assert_eq!(events(PI, Crossing::Either, &|s| s.time - PI), [1.0]);

    let mut s = state(0.0, 1.0);
    let mut run = TIGHT.start(&mut s, 10.0, SPRING);
    assert_eq!(run.advance_to_event(3.0, Crossing::Either, height), Ok(None));
    assert_eq!(run.state().time, 3.0);
    assert_eq!(
        run.advance_to_event(9.0, Crossing::Rising, |s| height(s).sqrt()),
        Err(Error::NonFinite)
    );
}

#[test]
fn an_observer_stops_a_run() {
    let mut s = state(1.0, 0.0);
    TIGHT.evolve_until(&mut s, 100.0, SPRING, |s| s.position[0] < 0.0).unwrap();
    assert!((PI / 2.0..2.5).contains(&s.time) && (s.position[0] - s.time.cos()).abs() < 1e-10);
}

#[test]
fn complex_time_takes_the_straight_path() {
    let (start, end) = (Complex::new(0.5, -1.0), Complex::new(-1.5, 2.0));
    let mut s = FirstOrderState::new(line(start * start));
    s.time = start;
    let slope: First<Complex<f64>> = &|s| {
        let along = (s.time - start) / (end - start);
        assert!(along.im.abs() < 1e-14 && (0.0..=1.0 + 1e-15).contains(&along.re));
        Ok(s.position * (2.0 / s.time))
    };
    let (mut run, middle) = (TIGHT.start(&mut s, end, slope), start + (end - start) * 0.3);
    assert_eq!(run.advance_to(middle + 0.01), Err(Error::TimeOutOfRange));
    for time in [middle, end] {
        let now = run.advance_to(time).unwrap();
        assert!(now.time == time && (now.position[0] - time * time).l1_norm() < 1e-9);
    }
}

#[test]
fn the_stack_stays_within_its_stated_multiple() {
    type Large = State<P2<f64, 64, 1>>;
    let work = || {
        let u = P2::from_components(|| 1.0 / 64.0);
        let mut s = Large::new(u, u);
        Adaptive::new(1e-6, 1e-6).evolve_to(&mut s, 0.01, |s| Ok(-s.position)).unwrap();
        (s.position.entry(0, 1) * 64.0, size_of_val(&s.position))
    };
    let multiple = if cfg!(debug_assertions) { 50 } else { 30 };
    let thread = std::thread::Builder::new().stack_size(multiple * size_of::<Large>());
    let (value, size) = thread.spawn(work).unwrap().join().unwrap();
    assert!(size == 64 << 10 && (value - 0.01_f64.cos() - 0.01_f64.sin()).abs() < 1e-9);
}

#[test]
fn chatter_stalls_a_run_but_stiffness_and_length_do_not() {
    let outcome = |tolerance: f64, end: f64, steps: u64, slope: First| {
        let mut s = FirstOrderState::new(line(1.0));
        let adaptive = Adaptive::new(tolerance, tolerance).with_step_limit(steps);
        (adaptive.evolve_to(&mut s, end, slope).unwrap_err(), s.time)
    };
    let friction: First = &|s| Ok(line(-s.position[0].signum()));
    assert!(matches!(outcome(1e-10, 2.0, 20_000, friction), (Error::Stalled, 1.0..1.0001)));
    let collapse: First = &|s| Ok(line(-1.0 / s.position[0]));
    assert!(matches!(outcome(1e-5, 100.0, 50_000, collapse), (Error::Stalled, 0.499..0.51)));

    // Each of these would need over 10⁷ steps too, but is getting on.
    let stiff: First = &|s| Ok((line(s.time.cos()) - s.position) * 1e9);
    let square_wave: First = &|s| Ok(line(s.time.sin().signum()) - s.position);
    for slope in [stiff, square_wave, GROWTH] {
        for tolerance in [1e-2, 1e-6, 1e-10] {
            assert_eq!(
                outcome(tolerance, 1e9, 20_000, slope).0,
                Error::TooManySteps,
                "{tolerance}"
            );
        }
    }
}

#[test]
fn growth_out_of_range_is_no_pole() {
    let force: Second = &|s| Ok(s.position * (1.0 + 0.9 * s.time.cos()));
    assert_eq!(TIGHT.evolve_to(&mut state(1.0, 0.0), 1000.0, force), Err(Error::Overflow));
}
