//! Events of an adaptive run: far ends, zeros, touches, bounces, and several at once.

use std::f64::consts::PI;

use fastrand::Rng;
use vecparam::Crossing::{Either, Falling, Rising};
use vecparam::{Adaptive, Crossing, Error, FirstOrderState, State, Vector};

use crate::adaptive::{First, Second, line, state};

type Ball = State<Vector<f64, 2>>;

const USUAL: Adaptive = Adaptive::new(1e-9, 1e-12);
const FALL: Second = &|_| Ok(line(-10.0));

fn gravity(_: &Ball) -> Result<Vector<f64, 2>, Error> {
    Ok(Vector::new([0.0, -10.0]))
}

fn coast(_: &Ball) -> Result<Vector<f64, 2>, Error> {
    Ok(Vector::zero())
}

/// The times of all events of a function of t and y, where y = 1 + `slope`·t.
fn events(
    adaptive: Adaptive,
    slope: f64,
    end: f64,
    function: &dyn Fn(f64, f64) -> f64,
) -> Vec<f64> {
    let (mut s, mut times) = (FirstOrderState::new(line(1.0)), Vec::new());
    let slope: First = &|_| Ok(line(slope));
    let mut run = adaptive.start(&mut s, end, slope);
    while let Some(s) =
        run.advance_to_event(end, Either, |s| function(s.time, s.position[0])).unwrap()
    {
        times.push(s.time);
        assert!(times.len() < 10);
    }
    times
}

#[test]
fn a_far_end_changes_no_event_and_lets_in_no_past_time() {
    let times = [1e3, 1e18, 1e20, f64::MAX, f64::INFINITY].map(|end| {
        let mut s = state(0.0, 0.0);
        let mut run = USUAL.start(&mut s, end, FALL);
        run.advance_to_event(end, Falling, |s| s.position[0] + 20.0).unwrap().unwrap();
        assert_eq!(run.advance_to(1.0), Err(Error::TimeOutOfRange));
        s.time
    });
    assert!((times[0] - 2.0).abs() < 1e-13 && times == [times[0]; 5], "{times:?}");
}

#[test]
fn a_zero_at_the_start_takes_its_sign_from_just_after() {
    for adaptive in [USUAL, USUAL.with_first_step(1e4)] {
        assert_eq!(events(adaptive, 1.0, 1e5, &|t, _| t * (0.5 - t)), [0.5]);
        assert_eq!(events(adaptive, 1.0, -1e5, &|t, _| t * t * (0.5 + t)), [-0.5]);
        assert_eq!(events(adaptive, 1.0, 1e5, &|t, _| t), [0.0; 0]);
    }
}

#[test]
fn an_event_soon_after_the_start_is_found() {
    for slope in [0.0, 1.0] {
        assert_eq!(events(USUAL, slope, 1.0, &|t, _| t - 1e-15), [1e-15]);
    }
    let times = events(USUAL, 1.0, 1.0, &|_, y| y - 1.0 - 1e-10);
    assert!(times.len() == 1 && (times[0] - 1e-10).abs() < 1e-15);
}

#[test]
fn a_touch_is_no_crossing() {
    // These steps put a sample exactly on the zero.
    for adaptive in [USUAL, USUAL.with_first_step(0.5).with_max_step(0.5)] {
        for end in [1.0, 1.5, 4.0] {
            assert_eq!(events(adaptive, 1.0, end, &|t, _| (t - 1.0).powi(2)), [0.0; 0]);
            assert_eq!(
                events(adaptive, 1.0, end, &|t, _| -((t - 1.0).abs() - 0.5).max(0.0)),
                [0.0; 0]
            );
            assert_eq!(events(adaptive, 1.0, end, &|t, _| 1.0 - t), [1.0]);
        }
        // It rests at zero, and then does cross.
        let rests = |t: f64, _| (1.0 - t).max(0.0) + (2.0 - t).min(0.0);
        assert_eq!(events(adaptive, 1.0, 4.0, &rests), [2.0]);
    }
}

/// The times at which a ball bounces, in at most `count` bounces before the time `end`.
fn bounces(
    adaptive: Adaptive,
    mut ball: Ball,
    (floor, restitution): (f64, f64),
    crossing: Crossing,
    (end, count): (f64, usize),
) -> Vec<f64> {
    let bounce = || {
        let mut run = adaptive.start(&mut ball, end, gravity);
        run.advance_to_event(end, crossing, |s| s.position[1] - floor).unwrap()?;
        ball.velocity[1] *= -restitution;
        Some(ball.time)
    };
    std::iter::from_fn(bounce).take(count).collect()
}

#[test]
fn a_ball_bounces_22_times_wherever_it_is_dropped() {
    for (x, crossing) in [(0.0, Falling), (1000.0, Falling), (0.0, Either), (1000.0, Either)] {
        let ball = Ball::new([x, 1.0].into(), Vector::zero());
        let times = bounces(USUAL, ball, (0.0, 1.0), crossing, (20.0, 100));
        assert_eq!(times.len(), 22);
        assert!((times[21] - 43.0 * 0.2_f64.sqrt()).abs() < 1e-10);
    }
}

#[test]
fn no_bounce_is_lost_or_found_twice() {
    let rng = &mut Rng::with_seed(1);
    for _ in 0..300 {
        let mut pick =
            |choices: &[f64]| choices[rng.usize(..choices.len())] * (0.5 + rng.f64() / 2.0);
        let (floor, height) = (pick(&[0.0, 0.1, -1e3]), pick(&[0.1, 1.0, 1e4]));
        let (restitution, start) = (pick(&[0.4, 1.0]), pick(&[0.0, -1.0, 1e4]));
        let adaptive = Adaptive::new(pick(&[1e-3, 1e-9, 1e-13]), pick(&[0.0, 1e-12, 1e-6]));
        let mut ball =
            Ball::new([pick(&[0.0, 1e3]), floor + height].into(), [pick(&[0.0, 30.0]), 0.0].into());
        ball.time = start;
        let fall = (height / 5.0).sqrt();
        for crossing in [Falling, Either] {
            let times = bounces(adaptive, ball, (floor, restitution), crossing, (start + 1e4, 5));
            let flights: f64 = (1..5).map(|n| 2.0 * fall * restitution.powi(n)).sum();
            let is_right = times.len() == 5 && (times[4] - start - fall - flights).abs() < 1e-6;
            assert!(is_right, "{times:?} {ball:?} {floor} {restitution} {adaptive:?} {crossing:?}");
        }
    }
}

#[test]
fn a_ball_bounces_in_single_precision() {
    let (mut s, mut count, fall): (_, _, Second<f32>) = (state(1.0, 0.0), 0, &|_| Ok(line(-10.0)));
    let adaptive = Adaptive::new(1e-5, 1e-6);
    while adaptive
        .start(&mut s, 20.0, fall)
        .advance_to_event(20.0, Either, |s| s.position[0])
        .unwrap()
        .is_some()
        && count < 99
    {
        (s.velocity, count) = (-s.velocity, count + 1);
    }
    assert_eq!(count, 22);
}

#[test]
fn a_bounce_that_keeps_little_speed_is_not_found_twice() {
    let (rng, fall): (_, Second<f32>) = (&mut Rng::with_seed(2), &|_| Ok(line(-10.0)));
    for _ in 0..100 {
        let (mut s, adaptive) = (state(0.1 + 10.0 * rng.f32(), 0.0), Adaptive::new(1e-5, 1e-6));
        for _ in 0..3 {
            let mut run = adaptive.start(&mut s, 9.0, fall);
            let landing = run.advance_to_event(9.0, Either, |s| s.position[0]).unwrap().unwrap();
            assert!(landing.velocity[0] < 0.0);
            s.velocity *= -0.05;
        }
    }
}

#[test]
fn a_ball_stays_inside_a_distant_circle() {
    let centre = Vector::new([1000.0, -300.0]);
    let mut ball = Ball::new(centre + Vector::new([0.6, 0.0]), [0.0, 1.0].into());
    let outside = |s: &Ball| (s.position - centre).dot(&(s.position - centre)) - 1.0;
    for chord in 0..100 {
        let mut run = USUAL.start(&mut ball, f64::INFINITY, coast);
        run.advance_to_event(f64::INFINITY, Either, outside).unwrap().unwrap();
        assert!((ball.time - 0.8 - 1.6 * f64::from(chord)).abs() < 1e-6);
        let normal = ball.position - centre;
        ball.velocity -= normal * (2.0 * normal.dot(&ball.velocity));
    }
}

#[test]
fn an_event_between_two_runs_is_found_once() {
    // The ball lands at t = 2, give or take rounding, and the sine is a hair from zero at each end.
    for crossing in [Falling, Either] {
        for tick in [0.1, 0.25, 0.4, 0.5, 1.0, 2.0] {
            let functions: [&dyn Fn(&State<_>) -> f64; 2] =
                [&|s: &State<Vector<f64, 1>>| s.position[0], &|s| (s.time * PI / 2.0).sin()];
            for function in functions {
                let (mut s, mut count) = (state(20.0, 0.0), 0);
                while s.time < 2.5 {
                    let end = f64::min(s.time + tick, 3.0);
                    let mut run = USUAL.start(&mut s, end, FALL);
                    while run.advance_to_event(end, crossing, function).unwrap().is_some() {
                        count += 1;
                    }
                }
                assert_eq!(count, 1, "{crossing:?} {tick}");
            }
        }
    }
}

#[test]
fn the_first_of_several_functions_stops_the_run() {
    let (mut s, spring): (_, Second) = (state(0.0, 1.0), &|s| Ok(-s.position));
    let (mut run, mut found) = (USUAL.start(&mut s, 7.0, spring), Vec::new());
    let functions = |s: &State<Vector<f64, 1>>| [s.position[0], s.velocity[0], s.time - 3.1412];
    while let Some(event) =
        run.advance_to_first_event(7.0, [Either, Rising, Rising], functions).unwrap()
    {
        assert_eq!(event.crossed, [0, 1, 2].map(|i| i == event.first));
        found.push((event.first, (run.state().time / PI * 1e6).round() / 1e6));
    }
    assert_eq!(found, [(2, 0.999875), (0, 1.0), (1, 1.5), (0, 2.0)]);
    assert_eq!(run.advance_to_first_event(7.0, [], |_| []), Ok(None));
}

#[test]
fn both_walls_of_a_corner_are_reported() {
    for (crossing, centre) in [(Rising, 0.0), (Either, 0.0), (Rising, 1e6), (Either, -1e4)] {
        let walls = |s: &Ball| [(s.position[0] - centre).abs() - 0.3, s.position[1].abs() - 2.1];
        for corner in [1.0, -1.0] {
            let mut ball = Ball::new([centre, 0.0].into(), Vector::new([0.1, 0.7]) * corner);
            for time in [3.0, 9.0, 15.0] {
                let mut run = USUAL.start(&mut ball, 1e3, coast);
                let event = run.advance_to_first_event(1e3, [crossing; 2], walls).unwrap().unwrap();
                assert_eq!(event.crossed, [true; 2], "{crossing:?} {centre} {time}");
                assert!((ball.time - time).abs() < 1e-7);
                ball.velocity = -ball.velocity;
            }
        }
    }
}

#[test]
fn events_close_together_come_in_order() {
    for speed in [0.0, 1.0] {
        let (mut s, mut order) = (Ball::new([1.0, 0.0].into(), [0.0, speed].into()), Vec::new());
        let mut run = USUAL.start(&mut s, 2.0, coast);
        let functions = |s: &Ball| [s.time - 1.0 - 1e-13, s.position[1] - 1.0 - 1e-9, s.time - 1.0];
        while let Some(event) = run.advance_to_first_event(2.0, [Either; 3], functions).unwrap() {
            order.push(event.first);
        }
        assert_eq!(order, [2, 0, 1][..2 + speed as usize]);
    }
}

#[test]
fn a_function_may_be_undefined_past_the_limit_or_its_event() {
    for crossing in [Falling, Either] {
        let find = |limit, function: &dyn Fn(f64) -> f64| {
            let (mut s, rest): (_, Second) = (state(1.0, 0.0), &|_| Ok(line(0.0)));
            let mut run = USUAL.start(&mut s, 5.0, rest);
            run.advance_to_event(limit, crossing, |s| function(s.time)).map(|s| s.map(|s| s.time))
        };
        let table = |t: f64| if t <= 2.0 { 3.0 - t } else { panic!("{t} is past the table") };
        assert_eq!(find(2.0, &table), Ok(None));
        assert_eq!(find(2.0, &|t| (2.0 - t).sqrt()), Ok(Some(2.0)));
        let time = find(5.0, &|t| (2.0 - t).ln() + 9.0).unwrap().unwrap();
        assert!((time - 2.0 + (-9.0_f64).exp()).abs() < 1e-14);
        assert_eq!(find(5.0, &|t| (2.0 - t).sqrt() + 1.0), Err(Error::NonFinite));
    }
}
