//! How `Adaptive` chooses its steps: the first, out of a quiet start, near the end, and when stiff.

use std::cell::RefCell;
use std::f64::consts::PI;

use fastrand::Rng;
use vecparam::{Adaptive, Complex, Error, FirstOrderState, Real, Report, State, Steppable, Vector};

use crate::adaptive::{First, Second, line, state};

const USUAL: Adaptive = Adaptive::new(1e-9, 1e-12);

fn solve(
    adaptive: Adaptive,
    [start, end]: [f64; 2],
    y: f64,
    slope: &dyn Fn(f64, f64) -> f64,
) -> (f64, Report) {
    let mut s = FirstOrderState::new(line(y));
    s.time = start;
    let slope: First = &|s| Ok(line(slope(s.time, s.position[0])));
    let report = adaptive.evolve_to(&mut s, end, slope).unwrap();
    (s.position[0], report)
}

#[track_caller]
fn assert_integral(span: [f64; 2], y: f64, slope: &dyn Fn(f64) -> f64, answer: f64) {
    let (found, _) = solve(USUAL, span, y, &|t, _| slope(t));
    assert!((found / answer - 1.0).abs() < 1e-8, "{found} for {answer} over {span:?}");
}

#[test]
fn the_first_step_passes_over_nothing() {
    assert_integral([0.0, 50.0], 1.0, &|t| (-(t - 5.0).powi(2)).exp(), 2.7724538509);
    assert_integral([0.0, 1e7], 1.0, &|t| t * (-t).exp(), 2.0);
    assert_integral([1e-9, 100.0], 1.0, &|t| t * (-t * t).exp(), 1.5);
}

#[test]
fn a_pulse_is_found_after_a_quiet_start_of_thirty_widths() {
    for width in [1e-5, 1e-3, 1.0, 37.0, 1e6] {
        for centre in (10..=60).map(|i| 0.5 * f64::from(i)) {
            for (y, drift) in [(1.0, 0.0), (0.0, 0.0), (1.0, 1e-3)] {
                let slope = |t: f64| ((-(t / width - centre).powi(2)).exp() + drift) / width;
                if drift == 0.0 || width == 1.0 {
                    assert_integral([0.0, 1e3 * width], y, &slope, y + PI.sqrt() + 1e3 * drift);
                }
            }
        }
    }
}

#[test]
fn a_relative_tolerance_alone_leaves_a_state_of_zeros() {
    for start in [0.0, 1.0, 1e4] {
        let slope = |t: f64, _| 1.0 - (t - start).cos();
        let (y, _) = solve(Adaptive::new(1e-10, 0.0), [start, start + 9.0], 0.0, &slope);
        assert!((y - 9.0 + 9.0_f64.sin()).abs() < 1e-8);
    }
}

#[test]
fn the_first_step_can_be_given() {
    let slope: First = &|s| Ok(s.position);
    for end in [1.0, -1.0] {
        let mut s = FirstOrderState::new(line(1.0));
        let mut run = USUAL.with_first_step(0.125).start(&mut s, end, slope);
        assert_eq!(run.step().unwrap().unwrap().time, 0.125 * end);
        assert_eq!(run.report().evaluations, 13);
    }
    let (y, report) = solve(USUAL.with_first_step(1e9), [0.0, 9.0], 1.0, &|_, y| -y);
    assert!((y - (-9.0_f64).exp()).abs() < 1e-11 && report.rejected > 0);
    for length in [0.0, -1.0, f64::NAN, f64::INFINITY] {
        let mut s = FirstOrderState::new(line(1.0));
        assert_eq!(
            USUAL.with_first_step(length).evolve_to(&mut s, 1.0, slope),
            Err(Error::InvalidStep)
        );
    }
}

#[test]
fn time_is_resolved_where_the_run_is() {
    assert_integral([1e6, 1e-12], 0.0, &|t| 1.0 / t, -41.4465317);
    assert_integral([-1e30, -1e-30], 0.0, &|t| 1.0 / t, -60.0 * 10.0_f64.ln());
    assert_integral([-f64::MAX, f64::MAX], 0.0, &|_| 1e-300, f64::MAX * 2e-300);
    for scale in [1e-200, 1e-30, 1e30, 1e200] {
        let (y, _) = solve(USUAL, [0.0, 3.0 * scale], 1.0, &|_, y| -y / scale);
        assert!((y - (-3.0_f64).exp()).abs() < 1e-9, "{scale:e}");
    }

    let (mut s, slope): (_, First) = (FirstOrderState::new(line(0.0)), &|s| Ok(line(1.0 / s.time)));
    s.time = 1e6;
    let mut run = USUAL.start(&mut s, 1e-12, slope);
    run.advance_to(1e-10).unwrap();
    for wrong in [2e-10, 0.0, f64::INFINITY, f64::NEG_INFINITY] {
        assert_eq!(run.advance_to(wrong), Err(Error::TimeOutOfRange));
    }
}

#[test]
fn a_countdown_may_miss_the_end_by_rounding() {
    let (mut s, spring): (_, Second) = (state(1.0, 0.0), &|s| Ok(-s.position));
    s.time = 2.9;
    let mut run = USUAL.start(&mut s, 0.0, spring);
    for i in 0..=29 {
        run.advance_to(2.9 - 0.1 * f64::from(i)).unwrap();
    }
    assert_eq!(s.time, 0.0);
}

#[test]
fn a_pole_at_time_zero_is_like_any_other() {
    for power in [1, 2, 3] {
        let mut s = FirstOrderState::new(line(0.0));
        s.time = -1.0;
        let slope: First = &|s| Ok(line(s.time.powi(-power)));
        assert_eq!(USUAL.evolve_to(&mut s, 1.0, slope), Err(Error::StepTooSmall));
        assert!((-1e-50..0.0).contains(&s.time));
    }
}

#[test]
fn the_end_changes_no_bit_until_a_step_would_pass_it() {
    let rng = &mut Rng::with_seed(1);
    for _ in 0..200 {
        let mut pick = |choices: &[f64]| choices[rng.usize(..choices.len())] * (0.5 + rng.f64());
        let (start, near) = (pick(&[0.0, 1e-9, -3.0, 1e3]), pick(&[1e-8, 1e-5, 0.1, 3.0, 20.0]));
        let (x, v) = (pick(&[0.0, 1e-9, 1.0]), pick(&[0.0, 2.0]));
        let (tolerance, sign) = (pick(&[1e-4, 1e-8, 1e-12]), pick(&[1.0, -1.0]).signum());
        let (force, near) = (pick(&[0.0, 1.0]), start + sign * near);
        // Every state that the right-hand side is asked about, and whether that is before `near`.
        let calls = |end: f64| {
            let (mut s, calls) = (state(x, v), RefCell::new(Vec::new()));
            s.time = start;
            let slope: Second = &|s| {
                let bits = [s.time, s.position[0], s.velocity[0]].map(f64::to_bits);
                calls.borrow_mut().push((bits, (near - s.time) * sign > 0.0));
                Ok(line(force * s.time.sin() - s.position[0].powi(3)))
            };
            Adaptive::new(tolerance, tolerance).start(&mut s, end, slope).advance_to(near).unwrap();
            calls.take()
        };
        let endless = calls(sign * f64::INFINITY);
        for end in [1e6, 1e18, f64::MAX] {
            assert!(calls(sign * end) == endless);
        }
        // The last stage of a step is its eleventh evaluation.
        let shared = endless.iter().position(|call| !call.1).unwrap().saturating_sub(10);
        assert!(calls(near)[..shared] == endless[..shared]);
    }
}

#[test]
fn only_start_takes_an_infinite_end() {
    let (mut s, rest): (_, Second) = (state(1.0, 0.0), &|_| Ok(line(0.0)));
    assert_eq!(USUAL.evolve_to(&mut s, f64::INFINITY, rest), Err(Error::NonFinite));
    assert_eq!(USUAL.start(&mut s, f64::NAN, rest).step(), Err(Error::NonFinite));
    let mut run = USUAL.start(&mut s, f64::INFINITY, rest);
    assert_eq!(run.advance_to(f64::INFINITY), Err(Error::NonFinite));
    assert_eq!(run.advance_to(-1.0), Err(Error::TimeOutOfRange));
    let last = std::iter::repeat_with(|| run.step().map(|s| s.is_some())).find(|x| *x != Ok(true));
    assert_eq!((last, s.position[0], s.time.is_finite()), (Some(Err(Error::Overflow)), 1.0, true));

    let mut s = FirstOrderState::new(line(Complex::from(1.0)));
    let growth: First<Complex<f64>> = &|s| Ok(s.position);
    let mut run = USUAL.start(&mut s, Complex::new(0.0, f64::INFINITY), growth);
    assert!((run.advance_to(Complex::new(0.0, PI)).unwrap().position[0] + 1.0).l1_norm() < 1e-8);
}

#[test]
fn stiffness_is_reported_and_the_run_goes_on() {
    for (adaptive, rate, end) in [
        (Adaptive::new(1e-6, 1e-9), 1e5, 10.0_f64),
        (USUAL, 1e5, 0.1),
        (Adaptive::new(1e-3, 1e-3), 1e3, 1.0),
    ] {
        let (y, report) = solve(adaptive, [0.0, end], 0.0, &|t, y| -rate * (y - t.cos()));
        let answer = rate * (rate * end.cos() + end.sin()) / (rate * rate + 1.0);
        assert!((y - answer).abs() < if rate == 1e5 { 1e-5 } else { 1e-2 });
        assert!(report.is_stiff, "{adaptive:?}");
    }
    let overdamped: Second = &|s| Ok(-s.position - s.velocity * 1e3);
    assert!(USUAL.evolve_to(&mut state(1.0, 0.0), 5.0, overdamped).unwrap().is_stiff);
}

#[test]
fn a_fast_oscillation_is_not_stiff() {
    for (frequency, tolerance) in [(1.0, 1e-3), (1e3, 1e-3), (1e-3, 1e-4), (1e3, 1e-12)] {
        let spring = |s: &State<Vector<f64, 1>>| Ok(s.position * -(frequency * frequency));
        let adaptive = Adaptive::new(tolerance, tolerance * 1e-3);
        let report =
            adaptive.evolve_to(&mut state(1.0, 0.0), 2e3 / frequency, &spring as Second).unwrap();
        assert!(report.accepted > 500 && !report.is_stiff, "{frequency} at {tolerance}");
    }
}

/// Where y is after the time `span`, if dy/dt = `slope`(time since the start, y).
fn after<T: Real + Steppable>(
    adaptive: Adaptive,
    [start, span]: [T; 2],
    y: T,
    slope: &dyn Fn(T, T) -> T,
) -> Result<T, Error> {
    let (mut y, mut workspace) = ([y], [y; Adaptive::workspace_len(1)]);
    let mut run =
        adaptive.start_slice(&mut y, start, start + span, &mut workspace, |t, y, out| {
            out[0] = slope(t - start, y[0]);
            Ok(())
        })?;
    Ok(run.advance_to(start + span)?[0])
}

#[test]
fn a_jump_is_crossed_at_a_unix_time_and_in_single_precision() {
    for on in (1..=20).map(|i| 0.125 * f64::from(i)) {
        let answer = (-5.0_f64).exp() + 1.0 - (on - 5.0).exp();
        let switch = |t, y| f64::from(t > on) - y;
        let y = after(Adaptive::new(0.0, 1e-8), [1.7e9, 5.0], 1.0, &switch).unwrap();
        assert!((y - answer).abs() < 1e-6, "{on}");
        let switch = |t, y| f32::from(t > on as f32) - y;
        let y = after(Adaptive::new(1e-5, 1e-5), [3600.0, 5.0], 1.0, &switch).unwrap();
        assert!((f64::from(y) - answer).abs() < 1e-3, "{on}");
    }
}

#[test]
fn a_relative_tolerance_alone_leaves_zero_at_a_jump_or_a_corner() {
    for on in (1..=20).map(|i| 0.125 * f64::from(i)) {
        let adaptive = Adaptive::new(1e-8, 0.0);
        let y = after(adaptive, [0.0, 5.0], 0.0, &|t, y| f64::from(t > on) - y).unwrap();
        assert!((y - 1.0 + (on - 5.0).exp()).abs() < 1e-7, "{on}");
    }
    for on in (1..=20).map(|i| 0.125 * f64::from(i)) {
        let ramp = |t: f32, _| (t - on as f32).max(0.0);
        let outcome = after(Adaptive::new(1e-5, 0.0), [0.0, 5.0], 0.0, &ramp);
        // At this corner the rounding of `f32` time stalls the run, which must then be an error.
        if on == 2.375 && outcome.is_err() {
            continue;
        }
        let y = outcome.unwrap();
        assert!((f64::from(y) * 2.0 / (5.0 - on).powi(2) - 1.0).abs() < 1e-4, "{on}");
    }
}

#[test]
fn a_jump_that_the_time_cannot_resolve_is_refused() {
    for y in [0.0, 1.0] {
        let y = after(Adaptive::new(1e-12, 0.0), [1.7e9, 5.0], y, &|t, y| f64::from(t > 1.0) - y);
        assert_eq!(y, Err(Error::StepTooSmall));
    }
    // The whole run is one step to the next float.
    let y = after(Adaptive::new(1e-5, 0.0), [86400.0, 0.008], 1.0_f32, &|_, y| -1e3 * y);
    assert_eq!(y, Err(Error::StepTooSmall));
}

#[test]
fn an_absolute_tolerance_alone_serves_until_rounding_exceeds_it() {
    let ramp = |span| after(Adaptive::new(0.0, 1e-6), [0.0, span], 0.0_f32, &|t, _| t);
    assert!((ramp(4.0).unwrap() - 8.0).abs() < 1e-5);
    assert_eq!(ramp(400.0), Err(Error::InvalidTolerance));
}
