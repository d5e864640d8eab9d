//! What the solver gets right because it knows the equation, and at what cost.

use std::f64::consts::{FRAC_PI_4, LN_2, PI, SQRT_2};

use super::{Outcome, SCALAR, assert_near, solve};

const U: &str = "U_r_0_0_0";

/// A run of one number, which starts at 1 unless the line says otherwise.
fn run(line: &str) -> Outcome {
    solve(&format!("{SCALAR} --points 2 --set U_r=1 {line}"))
}

#[test]
fn a_function_of_time_is_differentiated() {
    for equation in ["(m U')' = 0", "(m(t) U')' = 0", "((1 + t) U')' = 0; V' = mV"] {
        let run =
            run(&format!(r#"--set m=1+k --set k=t --set dU_r=1 --random 1 --to 1 "{equation}""#));
        assert_near(run.last(U), 1.0 + LN_2, 1e-9);
    }
    let secant = run(r#"--set dU_r=1 --to 1 "(cos(t) U')' = 0""#);
    assert_near(secant.last(U), 1.0 + (0.5 + FRAC_PI_4).tan().ln(), 1e-9);
    assert_near(run(r#"--set m=2 --set dU_r=1 --to 1 "(m(t) U')' = 0""#).last(U), 2.0, 1e-12);

    let watched = run(
        r#"--set m=t^2 --set "k=(mt)'" --to 2 --watch "(m tr(U^2))'" --watch "(kt)'" "U' = 0""#,
    );
    assert_eq!([watched.last("watch_1"), watched.last("watch_2")], [8.0, 36.0]);
}

#[test]
fn each_function_has_the_derivative_that_its_values_show() {
    let functions = "sin(2t) cos(t^2) tan(t) sec(t) cot(t) sinh(t) cosh(t) tanh(t) sech(3t) csch(t) \
        coth(t) exp(-t^2) ln(1+t) sqrt(1+t) \\sqrt[3]{t-2} t^t 2^t t^{5/2}";
    for function in functions.split_whitespace() {
        let flags = format!(r#"--set m={function} --watch m --watch "m'" --points 3"#);
        let run =
            solve(&format!(r#"{SCALAR} --set U_r=1 {flags} --from 0.6999 --to 0.7001 "U' = 0""#));
        let values = run.column("watch_1");
        assert_near(run.column("watch_2")[1], (values[2] - values[0]) / 0.0002, 1e-6);
    }
}

#[test]
fn no_pulse_is_stepped_over() {
    for (line, area) in [
        (r#"--from -70 --to 70 "U' = e^{-t^2} U""#, PI.sqrt()),
        (r#"--to 1000 "U' = (e^{-(t-200)^2} + sech(t - 700)) U""#, PI.sqrt() + PI),
        (r#"--to 1 "U' = 10^8 exp(-10^16 (t - 0.3)^2) U""#, PI.sqrt()),
        (r#"--from 100000 --to 0 "U' = t e^{-t} U""#, -1.0),
        (r#"--to 1000 "U' = (tanh(50(t - 400)) - tanh(50(t - 400.5))) U""#, 1.0),
        (
            r#"--to 1000 "U' = ((t - 400)/sqrt((t - 400)^2) - (t - 400.5)/sqrt((t - 400.5)^2)) U""#,
            1.0,
        ),
        (r#"--to 200pi "U' = (cos(t)/9 + exp(-10^6 (t - 77)^2)) U""#, PI.sqrt() / 1e3),
        // Ten pulses, each of an area near that of exp(−10⁴t²/2).
        (
            r#"--from 1 --to 1+20pi "U' = exp(10^4 (cos t - 1)) U""#,
            (2.0 * PI).sqrt() / 10.0 * (1.0 + 1.0 / 8e4),
        ),
    ] {
        assert_near(run(line).last(U).ln(), area, 1e-6);
    }
}

#[test]
fn a_removable_singularity_does_no_harm() {
    // The integral of (eᵗ − 1 − t)/t² from −1 to 1 is the sum of 2/((n + 1)(n + 2)!) over even n.
    let area = 1.0 + 2.0 / 72.0 + 2.0 / 3600.0 + 2.0 / 282_240.0 + 2.0 / 32_659_200.0;
    assert_near(run(r#"--from -1 --to 1 "U' = (e^t - 1 - t)/t^2 U""#).last(U).ln(), area, 1e-8);
}

#[test]
fn a_small_solution_is_as_accurate_as_any() {
    assert_near(run(r#"--from -10 --to 10 "U' = tU""#).last(U), 1.0, 1e-8);
    let start = "--set U_r=4.6922076160992236e-8 --set dU_r=-1.3414392979067844e-7 --from 8";
    let painleve = run(&format!(r#"{start} --to -8 --tolerance 1e-14 "U'' = 2U^3 + tU""#));
    assert_near(painleve.last(U), 1.9995, 0.001);

    let lost = run(r#"--from -40 --to 40 "U' = tU""#);
    assert!(lost.errors.contains("fallen below 1e-280") && lost.stopping_time("grown again") > 0.0);
    let revived = run(r#"--set N_r=1 --to 1004 "U' = -U + e^{-(t-1000)^2} N""#);
    assert_near(revived.last(U), PI.sqrt() * f64::exp(-3.75), 1e-7);
}

#[test]
fn a_start_at_zero_and_a_decay_cost_about_what_a_fixed_tolerance_does() {
    for line in [
        r#"--set U_r=0 --set N_r=1 --to 100 "U' = t^9 N""#,
        r#"--set U_r=0 --set N_r=1 --to 100 "U' = (1 - cos t) N""#,
        r#"--set U_r=0 --set N_r=1 --to 100 "U' = e^{-(t-50)^2} N""#,
        r#"--set U_r=0 --to 100 "U' = U""#,
        r#"--set V_r=1 --set N_r=2 --to 10000 "U' = V; V' = N - U - V""#,
        r#"--set V_r=0 --set W_r=0 --set X_r=0 --to 9 "U' = -U; V' = U^3; W' = V^3; X' = W^3""#,
        r#"--to 10000 "U' = -U""#,
    ] {
        let [scaled, fixed] =
            ["", "--absolute 1e-10"].map(|flag| run(&format!("{flag} {line}")).steps());
        assert!(scaled <= fixed * 3 / 2 + 20, "{line}: {scaled} steps, and {fixed}");
    }
}

#[test]
fn the_absolute_tolerance_and_the_longest_step_can_be_set() {
    let decay = |flags: &str| run(&format!(r#"{flags} --to 200 "U' = -U""#));
    assert!(decay("--absolute 1e-6").last(U).abs() > 1e-12);
    assert_near(decay("--absolute 0").last(U) / f64::exp(-200.0), 1.0, 1e-7);
    assert!((2000..2010).contains(&decay("--max-step 1/10").steps()));
    decay("--max-step 1-2").is_refused("more than 0");
    decay("--max-step 1e-20").is_refused("rounding of the time");
    for flags in ["--max-step 0", "--absolute -1", "--absolute nan"] {
        assert_eq!(decay(flags).status, 2);
    }
}

#[test]
fn a_singular_matrix_is_not_stepped_across() {
    for flags in ["1e-3", "1e-6", "1e-3 --absolute 1e-3", "1e-6 --absolute 1e-6"] {
        let equation = format!(r#"--to 1 --tolerance {flags} "U' = -U^-1""#);
        assert_near(run(&equation).stopping_time("is singular"), 0.5, 1e-3);
        // The determinants of these keep their signs.
        for start in [
            "--form p2 --shape 2,1 --reduce symmetric --set U_r=[[1,0],[0,1]]",
            "--form pauli --set U=[[1,0],[0,1]]",
        ] {
            assert_near(
                solve(&format!("{start} {equation}")).stopping_time("is singular"),
                0.5,
                1e-3,
            );
        }
    }
    let large = solve(r#"--form p2 --shape 8,1 --reduce symmetric --random 1 --to 1 "U' = -U^-1""#);
    assert!(large.stopping_time("is singular") < 0.5 && large.steps() < 500);
}

#[test]
fn a_matrix_that_only_turns_is_not_singular() {
    let line = r#"--form p2 --shape 8,1 --reduce symmetric --random 1 --tolerance 1e-6 --to 20"#;
    let [inverted, plain] = ["U' = iU + U^-1/10^30", "U' = iU"]
        .map(|equation| solve(&format!(r#"{line} "{equation}""#)));
    assert!(inverted.status == 0 && inverted.steps() <= 2 * plain.steps(), "{}", inverted.errors);
}

#[test]
fn a_right_side_that_switches_to_and_fro_stops_the_run() {
    for flags in ["", "--absolute 1e-10", "--tolerance 1e-3", "--tolerance 1e-14 --absolute 1e-14"]
    {
        let run = run(&format!(r#"{flags} --to 2 "U' = -U/sqrt(tr(U^2))""#));
        assert_near(run.stopping_time("switches to and fro"), SQRT_2, 1e-3);
    }
    // Dry friction of 0.3 takes 0.6 from each half swing, so the second one ends at rest.
    let friction = run(r#"--set dU_r=-1e-9 --to 20 "U'' = -U - 0.3 sqrt(2) U'/sqrt(tr(U'^2))""#);
    assert_near(friction.stopping_time("switches to and fro"), 2.0 * PI, 1e-3);
}

#[test]
fn a_function_may_overflow_on_the_way_to_a_small_value() {
    let run = run(
        r#"--set c=1000 --to 800 --watch "sech(t + i/2)^2" --watch "1/(1 + exp(c + i))" "U' = sech(c) U + 0.001i sech(t + i/2) U""#,
    );
    assert_eq!([run.last("watch_1_re"), run.last("watch_2_im")], [0.0; 2]);
}

#[test]
fn growth_and_a_singular_start_are_named() {
    let growth = run(r#"--set dU_r=0 --to 1000 "U'' = (1 + 0.9cos t)U""#);
    assert!(growth.stopping_time("too large") > 700.0);
    for equation in ["U'' + (2/t)U' + U = 0", "tU'' = U", "U'' = ln(t) U"] {
        assert_eq!(
            run(&format!(r#"--set dU_r=0 --to 1 "{equation}""#)).stopping_time("`--from 1e-6`"),
            0.0
        );
    }
}

#[test]
fn even_matrices_and_sums_are_inverted() {
    // Each eigenvalue u keeps ln u + u²/2 − t.
    for equation in ["U' = (I + U^2)^-1 U", "U' = W^-1 U; W = I + U^2", "U' = U inv(1 + U^2)"] {
        let u = run(&format!(r#"--to 1 "{equation}""#)).last(U);
        assert_near(u.ln() + u * u / 2.0, 1.5, 1e-9);
    }
    for form in ["p1 --shape 2,1,3", "p2 --shape 3,2", "pauli"] {
        let watches = r#"--watch "tr(U (I + U^2) U') - tr(U^2)" --watch "tr(V A V' - V^2)""#;
        let equations = r#""U' = (I + U^2)^-1 U; A V' = V""#;
        let run = solve(&format!("--form {form} --random 2 --to 0.01 {watches} {equations}"));
        assert!(run.last("watch_1").abs() < 1e-12 && run.last("watch_2").abs() < 1e-12);
    }
    // The derivative of the inverse: u′/(1 + u²) is constant, so u is a tangent.
    let tangent = solve(
        r#"--form p2 --shape 1,1 --set U=[[0,0],[0,0]] --set dU=[[0,1],[1,0]] --to 1 "((I + U^2)^-1 U')' = 0""#,
    );
    assert_near(tangent.last(U), f64::tan(1.0), 1e-8);
}

#[test]
fn an_unknown_that_starts_at_zero_has_its_own_scale() {
    let from_zero = |line: &str| run(&format!("--set U_r=0 {line}")).last(U);
    // sin³t = (3 sin t − sin 3t)/4, and each part drives the oscillator from rest.
    let response = |ω: f64| ((20.0 * ω).sin() - ω / 30.0 * f64::sin(600.0)) / (900.0 - ω * ω);
    let driven = from_zero(
        r#"--set dU_r=0 --set W_r=0 --set dW_r=1 --to 20 "W'' = -W; U'' = 10^-20 W^3 - 900U""#,
    );
    assert_near(driven * 1e20, (3.0 * response(1.0) - response(3.0)) / 4.0, 1e-9);

    let bump = from_zero(r#"--set V_r=1 --to 40 "U' = 10^-10 t^8 e^{-t^2} V; V' = 0""#);
    assert_near(bump * 1e10, 105.0 / 32.0 * PI.sqrt(), 1e-6);
    // The foot of a pulse is amplified most.
    let seeded = from_zero(r#"--set N_r=1 --to 30 "U' = e^{-(t-30)^2} N + 20U""#);
    assert_near(seeded / f64::exp(100.0), PI.sqrt(), 1e-6);
    let two =
        from_zero(r#"--set N_r=1 --to 99 "U' = (10^-20 e^{-(t-30)^2} + e^{-(t-95)^2}) N + U""#);
    assert_near(two / (1e-20 * f64::exp(69.25) + f64::exp(4.25)), PI.sqrt(), 1e-6);
}

#[test]
fn a_decay_is_not_disturbed_by_a_drive_that_is_switched_off() {
    assert!(run(r#"--set N_r=1 --to 1000 "U' = -U + (1 - tanh(t - 5))N""#).last(U).abs() < 1e-12);
    let switched = run(r#"--set N_r=1 --to 20 "U' = -100U + (1 + tanh(100(t - 15)))N""#);
    assert_near(switched.last(U), 0.02, 1e-9);
    let ramp = run(r#"--set N_r=1 --to 20 "U' = -100U + (t - 15 + sqrt((t - 15)^2))N""#);
    assert_near(ramp.last(U), 0.1 - 0.0002, 1e-9);
    let saddle = |flags: &str| {
        let values = "--set U_r=[[1,0],[0,1e-120]] --set A_alpha=0 --set A_at=[[-1,0],[0,1]]";
        solve(&format!(
            r#"--form p2 --shape 2,1 --reduce symmetric {values} --to 200 {flags} "U' = AU + UA""#
        ))
    };
    saddle("").stopping_time("`--absolute 0`");
    assert_near(saddle("--absolute 0").last("U_r_1_0_1") / f64::exp(200.0) * 1e120, 1.0, 1e-6);
    run(r#"--absolute 0 --from -40 --to 40 "U' = tU""#).stopping_time("scale it up");
}

#[test]
fn a_pole_in_a_coefficient_stops_the_run() {
    for (equation, pole) in
        [("(t - 1)U' = 2U", 1.0), ("U' = -2tan(t) U", PI / 2.0), ("U' = 3U/sin(t - 2)", 2.0)]
    {
        assert_near(
            run(&format!(r#"--to 3 "{equation}""#)).stopping_time("divides by zero"),
            pole,
            1e-9,
        );
    }
}

#[test]
fn a_carrier_costs_nothing_beyond_its_envelope() {
    assert!(run(r#"--to 1e9 "U' = e^{-t^2} (tanh(100 sin(t)) + sin(t)^6) U""#).steps() < 500);
    let centred = run(r#"--set N_r=20 --to 1000 "U' = e^{-(t - tr(N^2))^2} U; N' = 0""#);
    assert_near(centred.last(U).ln(), PI.sqrt(), 1e-6);
}

#[test]
fn a_quotient_of_two_overflows_is_small() {
    for (rate, area) in [
        ("sinh(t)/cosh(t)^2", 1.0),
        ("e^{t}/(1 + e^t)^2", 0.5),
        ("(e^{t-900}/(1 + e^{t-900})^2 + e^{t}/(1 + e^t)^2)", 1.5),
        ("(t - ln(2cosh(t)))", -PI * PI / 24.0),
        ("cosh(c)/(1000 e^c)", 0.5),
    ] {
        assert_near(
            run(&format!(r#"--set c=800 --to 1000 --watch c "U' = {rate} U""#)).last(U).ln(),
            area,
            1e-7,
        );
    }
}

#[test]
fn a_product_or_a_scalar_may_hold_the_only_derivative() {
    assert_near(run(r#"--set m=1+t --to 1 "(mU)' = 0""#).last(U), 0.5, 1e-9);
    assert_near(run(r#"--to 1 "(\cos t\,U)' = 0""#).last(U), f64::cos(1.0).recip(), 1e-9);
    let written_out =
        run(r#"--scalars m --set m=1+t --set dU_r=1 --to 1 --watch "m''" "m U'' + m' U' = 0""#);
    assert_near(written_out.last(U), 1.0 + LN_2, 1e-9);
    assert_eq!(written_out.last("watch_1"), 0.0);
}
