//! `Adaptive` on problems with known answers, beside SciPy's DOP853. `tests/reference/problems.py`
//! describes them, and records the answers and SciPy's results.

use serde_json::{Map, Value, from_value};
use vecparam::{Adaptive, Vector};

fn pulse(t: f64, centre: f64, width: f64) -> Vec<f64> {
    vec![(-(t / width - centre).powi(2)).exp() / width]
}

fn decay_chain(y: &[f64], rate: fn(usize) -> f64) -> Vec<f64> {
    let flow = |i: usize| if i == 0 || i == y.len() { 0.0 } else { rate(i) * y[i - 1] };
    (0..y.len()).map(|i| flow(i) - flow(i + 1)).collect()
}

fn planets(y: &[f64]) -> Vec<f64> {
    let masses =
        [9.54786104043e-4, 2.85583733151e-4, 4.37273164546e-5, 5.17759138449e-5, 2.77777777778e-6];
    let place = |j: usize| Vector::<f64, 3>::from_fn(|s| y[3 * j + s]);
    let pull = |offset: Vector<f64, 3>| offset / offset.dot(&offset).powf(1.5);
    let acceleration = |j: usize| {
        let from = |k: usize| (pull(place(k) - place(j)) - pull(place(k))) * masses[k];
        let others: Vector<f64, 3> = (0..5).filter(|&k| k != j).map(from).sum();
        *((others - pull(place(j)) * (1.00000597682 + masses[j])) * 2.95912208286).as_array()
    };
    y[15..].iter().copied().chain((0..5).flat_map(acceleration)).collect()
}

fn slope(name: &str, t: f64, y: &[f64]) -> Vec<f64> {
    match name {
        "A1" | "late start" => vec![-y[0]],
        "A2" => vec![-y[0].powi(3) / 2.0],
        "A3" | "A3 backwards" => vec![y[0] * t.cos()],
        "A4" => vec![y[0] / 4.0 * (1.0 - y[0] / 20.0)],
        "A5" => vec![(y[0] - t) / (y[0] + t)],
        "B1" => vec![2.0 * (y[0] - y[0] * y[1]), y[0] * y[1] - y[1]],
        "B2" => vec![y[1] - y[0], y[0] - 2.0 * y[1] + y[2], y[1] - y[2]],
        "B3" => vec![-y[0], y[0] - y[1] * y[1], y[1] * y[1]],
        "B4" => {
            let r = y[0].hypot(y[1]);
            vec![-y[1] - y[0] * y[2] / r, y[0] - y[1] * y[2] / r, y[0] / r]
        }
        "B5" => vec![y[1] * y[2], -y[0] * y[2], -0.51 * y[0] * y[1]],
        "C1" => decay_chain(y, |_| 1.0),
        "C2" => decay_chain(y, |i| i as f64),
        "C3" | "C4" => {
            [&[0.0], y, &[0.0]].concat().windows(3).map(|y| y[0] - 2.0 * y[1] + y[2]).collect()
        }
        "C5" => planets(y),
        "D1" | "D2" | "D3" | "D4" | "D5" | "D3 backwards" => {
            let cube = y[0].hypot(y[1]).powi(3);
            vec![y[2], y[3], -y[0] / cube, -y[1] / cube]
        }
        "E1" => vec![y[1], -y[1] / (t + 1.0) - (1.0 - 0.25 / (t + 1.0).powi(2)) * y[0]],
        "E2" => vec![y[1], (1.0 - y[0] * y[0]) * y[1] - y[0]],
        "E3" => vec![y[1], y[0].powi(3) / 6.0 - y[0] + 2.0 * (2.78535 * t).sin()],
        "E4" => vec![y[1], 0.032 - 0.4 * y[1] * y[1]],
        "E5" => vec![y[1], y[1].hypot(1.0) / (25.0 - t)],
        "pulse" | "pulse backwards" => pulse(t, 5.0, 1.0),
        "late pulse" => pulse(t, 30.0, 1.0),
        "short pulse" => pulse(t, 5.0, 1e-4),
        "long pulse" => pulse(t, 5.0, 1e6),
        "hump" => vec![t * (-t).exp()],
        "almost flat" => vec![t * (-t * t).exp()],
        "ninth power" => vec![10.0 * t.powi(9)],
        "fast spring" => vec![y[1] / 1e-15, -y[0] / 1e-15],
        "slow spring" => vec![y[1] / 1e12, -y[0] / 1e12],
        "switch" => vec![f64::from(t > 1.0) - y[0]],
        "square wave" => vec![if t % 2.0 < 1.0 { 1.0 } else { -1.0 } - y[0]],
        "push" => vec![y[1], f64::from(t > 3.0) - y[0]],
        "kink" => vec![(t - 1.0).abs()],
        "logarithm" => vec![1.0 / t],
        _ => panic!("there is no problem {name}"),
    }
}

#[test]
fn known_answers_are_reached_wherever_scipy_reaches_them_and_as_cheaply() {
    let problems: Map<String, Value> =
        serde_json::from_str(include_str!("../reference/problems.json")).unwrap();
    let (mut ratios, mut within, mut missed) = (Vec::new(), 0, Vec::new());
    for (name, problem) in &problems {
        let list = |key: &str| from_value::<Vec<f64>>(problem[key].clone()).unwrap();
        let runs: Vec<[f64; 4]> = from_value(problem["scipy"].clone()).unwrap();
        print!("{name:16}");
        for [relative, absolute, their_evaluations, their_error] in runs {
            let (mut y, span) = (list("values"), list("span"));
            let mut workspace = vec![0.0; Adaptive::workspace_len(y.len())];
            let mut run = Adaptive::new(relative, absolute)
                .start_slice(&mut y, span[0], span[1], &mut workspace, |t, y, out| {
                    out.copy_from_slice(&slope(name, t, y));
                    Ok(())
                })
                .unwrap();
            let pairs = run.advance_to(span[1]).unwrap().iter().zip(list("answer"));
            let errors = pairs.map(|(y, x)| (y - x).abs() / (absolute + relative * x.abs()));
            let error = errors.fold(0.0, f64::max);
            let ratio = run.report().evaluations as f64 / their_evaluations;
            print!(" | {error:7.1e} {their_error:7.1e} {ratio:5.2}");
            within += usize::from(error <= 100.0);
            if their_error <= 100.0 {
                ratios.push(ratio);
                missed.extend((error > 100.0).then_some((name, relative)));
            }
            // Only the class C problems, once they have decayed, are limited by stability.
            assert!(!run.report().is_stiff || name.starts_with('C'), "{name}");
        }
        println!();
    }
    let mean = ratios.iter().sum::<f64>() / ratios.len() as f64;
    println!("Within 100 tolerances: {within} runs, and SciPy {}.", ratios.len());
    println!("In those of SciPy, our evaluations over theirs: {mean:.3} in the mean.");
    assert_eq!((problems.len(), missed), (43, vec![]));
    assert!(mean <= 1.2);
}
