//! Random equations with closed-form solutions, at scales from 1e-30 to 1e30. `HUNT=1000` in the
//! environment tries that many.

use std::f64::consts::PI;

use fastrand::Rng;

use super::{SCALAR, solve};

/// What the last row must hold in `U_r_0_0_0`, or else where the run must stop.
enum Expected {
    /// A value, and the size that its error is measured against.
    Value(f64, f64),
    Stop(f64, &'static str),
}

use Expected::{Stop, Value};

type Case = (String, Expected);

/// A number whose logarithm is uniform between these powers of ten.
fn between(rng: &mut Rng, low: f64, high: f64) -> f64 {
    10_f64.powf(low + (high - low) * rng.f64())
}

fn scale(rng: &mut Rng) -> f64 {
    between(rng, -30.0, 30.0)
}

fn exactly(value: f64) -> Expected {
    Value(value, value.abs())
}

fn exponential(rng: &mut Rng) -> Case {
    let (u, span, power) = (scale(rng), scale(rng), rng.f64() * 160.0 - 80.0);
    let flags = format!("--set U_r={u:e} --set c={:e} --to {span:e}", power / span);
    (format!(r#"{SCALAR} {flags} "U' = cU""#), exactly(u * power.exp()))
}

fn dip(rng: &mut Rng) -> Case {
    let (u, reach) = (scale(rng), 1.0 + 29.0 * rng.f64());
    (format!(r#"{SCALAR} --set U_r={u:e} --from {} --to {reach} "U' = tU""#, -reach), exactly(u))
}

fn oscillation(rng: &mut Rng) -> Case {
    let (u, ω, phase) = (scale(rng), between(rng, -15.0, 15.0), 100.0 * rng.f64());
    let flags = format!("--set ω={ω:e} --to {:e} --set U_r={u:e}", phase / ω);
    let equation = if rng.bool() {
        r#"--set dU_r=0 "U'' = -ω^2 U""#
    } else {
        r#"--set V_r=0 "U' = V; V' = -ω^2 U""#
    };
    (format!("{SCALAR} {flags} {equation}"), Value(u * phase.cos(), u))
}

/// Flags for a pulse `p` anywhere in the span, down to 1e-5 of it, and the pulse's area.
fn pulse(rng: &mut Rng) -> (String, f64, f64) {
    let span = between(rng, -10.0, 10.0);
    let (centre, width) = (span * (0.2 + 0.6 * rng.f64()), span * between(rng, -5.0, -2.5));
    let tails = ((span - centre) / width).atan() + (centre / width).atan();
    let (shape, area) = [
        ("exp(-x^2)", PI.sqrt()),
        ("sech(x)", PI),
        ("1/cosh(x)^2", 2.0),
        ("1/(1 + x^2)", tails),
        ("tanh(20x) - tanh(20x - 20)", 2.0),
        ("exp(-x^2) cos(3x)", PI.sqrt() * f64::exp(-2.25)),
        ("x^2 exp(-x^2)", PI.sqrt() / 2.0),
        ("1/(1 + exp(x - 1)) - 1/(1 + exp(x + 1))", 2.0),
    ][rng.usize(..8)];
    let values = format!(r#"--set b={centre:e} --set w={width:e} --set "x=(t - b)/w""#);
    let (ends, sign) = if rng.bool() { ([0.0, span], 1.0) } else { ([span, 0.0], -1.0) };
    let flags =
        format!(r#"{values} --set "p=({shape})/w" --from {:e} --to {:e}"#, ends[0], ends[1]);
    (flags, sign * area, ends[1] - ends[0])
}

fn far_pulse(rng: &mut Rng) -> Case {
    let (u, (flags, area, span)) = (scale(rng), pulse(rng));
    let slope = if rng.bool() { 0.0 } else { 1.0 / span };
    let line = format!(r#"{SCALAR} {flags} --set c={slope:e} --set U_r={u:e} "U' = (c + p) U""#);
    (line, exactly(u * (area + slope * span).exp()))
}

fn pulse_from_zero(rng: &mut Rng) -> Case {
    let (n, (flags, area, _)) = (scale(rng), pulse(rng));
    (format!(r#"{SCALAR} {flags} --set U_r=0 --set N_r={n:e} "U' = pN""#), exactly(n * area))
}

fn driven_from_zero(rng: &mut Rng) -> Case {
    let (n, t, power) = (scale(rng), between(rng, -1.0, 2.0), rng.i32(0..12));
    let (equation, expected) = match rng.u8(..3) {
        0 => (
            format!(r#""U' = t^{power} N""#),
            exactly(n * t.powi(power + 1) / f64::from(power + 1)),
        ),
        1 => (r#""U' = (1 - cos t) N""#.into(), exactly(n * (t - t.sin()))),
        _ => {
            let value = n * (2.0 * t.sin() - (2.0 * t).sin()) / 3.0;
            (r#"--set dU_r=0 "U'' = sin(2t) N - U""#.into(), Value(value, n * t.min(1.0).powi(3)))
        }
    };
    (format!("{SCALAR} --set U_r=0 --set N_r={n:e} --to {t} {equation}"), expected)
}

/// A small unknown that is faster than a large one beside it.
fn two_scales(rng: &mut Rng) -> Case {
    let (u, v, phase) = (scale(rng), scale(rng), 100.0 * rng.f64());
    let values = format!("--set U_r={u:e} --set V_r={v:e} --set dU_r=0 --set ω={phase}");
    (format!(r#"{SCALAR} {values} --to 1 "U'' = -ω^2 U; V' = -V""#), Value(u * phase.cos(), u))
}

/// It comes to rest, where its velocity is the difference of two equal numbers.
fn settling(rng: &mut Rng) -> Case {
    let (n, t) = (scale(rng), between(rng, 0.0, 3.0));
    let values = format!("--set U_r=0 --set V_r=0 --set N_r={n:e} --to {t}");
    let value = n * (1.0 - (1.0 + t) * (-t).exp());
    (format!(r#"{SCALAR} {values} "U' = V; V' = N - U - 2V""#), exactly(value))
}

/// A time that is well before or after 1.
fn either_side(rng: &mut Rng) -> f64 {
    if rng.bool() { 0.99 * rng.f64() } else { 1.01 + 9.0 * rng.f64() }
}

fn pole(rng: &mut Rng) -> Case {
    let (u, share) = (scale(rng), either_side(rng));
    let time = 0.5 / (u * u);
    let expected = if share < 1.0 { exactly(u / (1.0 - share).sqrt()) } else { Stop(time, "pole") };
    (format!(r#"{SCALAR} --set U_r={u:e} --to {:e} "U' = U^3""#, time * share), expected)
}

/// Each entry of a diagonal matrix goes as √(u² − 2t), and the first reaches zero first.
fn singular(rng: &mut Rng) -> Case {
    let (u, share) = (scale(rng), either_side(rng));
    let (other, time) = (if rng.bool() { u } else { u * between(rng, 0.0, 3.0) }, u * u / 2.0);
    let flags = format!("--set U_r=[[{u:e},0],[0,{other:e}]] --to {:e}", time * share);
    let expected =
        if share < 1.0 { exactly(u * (1.0 - share).sqrt()) } else { Stop(time, "singular") };
    (format!(r#"--form p2 --shape 2,1 --reduce symmetric {flags} "U' = -U^-1""#), expected)
}

fn varying_mass(rng: &mut Rng) -> Case {
    let (v, k, x) = (scale(rng), between(rng, -10.0, 10.0), between(rng, -1.0, 1.5));
    let (mass, way) = [
        ("1 + kt", x.ln_1p()),
        ("exp(kt)", -(-x).exp_m1()),
        ("1 + (kt)^2", x.atan()),
        ("cosh(kt)^2", x.tanh()),
        ("sqrt(1 + kt)", 2.0 * ((1.0 + x).sqrt() - 1.0)),
    ][rng.usize(..5)];
    let values = format!(r#"--set U_r=0 --set dU_r={v:e} --set k={k:e} --set "m={mass}""#);
    (format!(r#"{SCALAR} {values} --to {:e} "(m U')' = 0""#, x / k), exactly(v * way / k))
}

const FAMILIES: [fn(&mut Rng) -> Case; 11] = [
    exponential,
    dip,
    oscillation,
    far_pulse,
    pulse_from_zero,
    driven_from_zero,
    two_scales,
    settling,
    pole,
    singular,
    varying_mass,
];

#[test]
fn each_is_right_or_stops_where_it_must() {
    let count = std::env::var("HUNT").map_or(66, |count| count.parse().unwrap());
    let (mut rng, mut stops, mut faults) = (Rng::with_seed(25), 0, Vec::new());
    for family in FAMILIES.iter().cycle().take(count) {
        let (line, expected) = family(&mut rng);
        let run = solve(&format!("--points 2 {line}"));
        let error = match expected {
            Value(value, size) if run.status == 0 => (run.last("U_r_0_0_0") - value).abs() / size,
            Stop(time, cause) if run.status == 1 && run.errors.contains(cause) => {
                stops += 1;
                (run.stopping_time(cause) / time - 1.0).abs()
            }
            _ => f64::INFINITY,
        };
        // The dearest, a dip through 1e-196, takes some 3,000 steps.
        if error.is_nan() || error > 1e-6 || run.steps() > 5000 {
            faults.push(format!("{line}\nis wrong by {error:e}: {}", run.errors));
        }
    }
    println!("{count} equations, of which {stops} must stop");
    assert!(faults.is_empty(), "{} faults:\n{}", faults.len(), faults.join("\n"));
}
