//! Solutions that are known in closed form or from the literature, and the form of the output.

use super::{SCALAR, assert_near, solve};

#[test]
fn isochronous_oscillators_return_after_a_period() {
    let run = solve(
        r#"--form p2 --shape 2,2 --random 3 --set omega=1.5 --set c=0.2-0.1j --to 2pi/ω --points 3
        "Ẅ − 3iωẆ − 2ω²W = cW³""#,
    );
    let names = run.output.lines().next().unwrap().split(',').skip(1);
    let columns: Vec<_> = names.map(|name| run.column(name)).collect();
    assert_eq!(columns.len(), 2 * 2 * 2 * 8);
    assert!(columns.iter().any(|column| (column[1] - column[0]).abs() > 0.5));
    columns.iter().for_each(|column| assert_near(column[2], column[0], 1e-8));
}

#[test]
fn nahm_decays_as_it_should() {
    let run = solve(
        r#"--form pauli --to 4 --set M0_r=[1,0,0] --set M1_r=[0,1,0] --set M2_r=[0,0,1]
        --set M0_rho=0 --set M1_rho=0 --set M2_rho=0 "Ṁ₀ = [M₁, M₂]; Ṁ₁ = [M₂, M₀]; Ṁ₂ = [M₀, M₁]""#,
    );
    for (i, s) in (0..3).flat_map(|i| [0, 1, 2].map(|s| (i, s))) {
        for (t, x) in run.column("t").into_iter().zip(run.column(&format!("M{i}_r_{s}"))) {
            assert_near(x, f64::from(i == s) / (1.0 + 2.0 * t), 1e-9);
        }
    }
}

#[test]
fn painleve_runs_backwards() {
    let run = solve(&format!(
        r#"{SCALAR} --from 8 --to 0 --tolerance 1e-15 --set u_r=4.6922076160992236e-8
        --set du_r=−1.3414392979067844e-7 "u_{{zz}} = 2u^3 + zu""#
    ));
    assert_eq!(run.column("z")[..2], [8.0, 7.92]);
    assert_near(run.last("u_r_0_0_0"), 0.367061551548, 1e-8);
    assert_near(run.last("du_r_0_0_0"), -0.295372105448, 1e-8);
}

#[test]
fn the_cubic_oscillator_has_its_period() {
    let run = solve(&format!(
        r#"{SCALAR} --set "U=[[0,1],[1,0]]" --set dU_r=0 --to "8 * 1.3110287771460598" --points 9 "Ü = −2U³""#
    ));
    let expected = [1.0, 0.0, -1.0, 0.0].into_iter().cycle();
    run.column("U_r_0_0_0").into_iter().zip(expected).for_each(|(u, x)| assert_near(u, x, 1e-8));
}

#[test]
fn high_orders_definitions_and_functions_of_time() {
    let run = solve(&format!(
        r#"{SCALAR} --set U_r=1 --set dU_r=1 --set ddU_r=1 --set V_r=1 --set "ω=1 + cos(2t)/2" --to -3
        --watch "tr(U''' U)" "U''' = U; X = U V U; V' = ω(t) V""#
    ));
    let header = "t,U_r_0_0_0,dU_r_0_0_0,ddU_r_0_0_0,X_r_0_0_0,V_r_0_0_0,watch_1\n";
    assert!(run.output.starts_with(header), "{}", run.errors);
    let (u, v) = (f64::exp(-3.0), f64::exp(-3.0 + f64::sin(-6.0) / 4.0));
    assert_near(run.last("ddU_r_0_0_0"), u, 1e-9);
    assert_near(run.last("X_r_0_0_0"), u * v * u, 1e-10);
    assert_near(run.last("watch_1"), 2.0 * u * u, 1e-9);

    let definition = solve(r#"--form pauli --set N_rho=2 --set N_r=[0,0,0] --to 3 "X = t N^-2""#);
    assert_eq!(definition.last("X_rho"), 0.75);
}

#[test]
fn the_arithmetic_is_complex_only_where_it_must_be() {
    let run =
        |more: &str| solve(&format!(r#"{SCALAR} --set U_r=1 --to 1 {more} "U' = \sqrt{{c}} U""#));
    assert_near(run("--set c=4").last("U_r_0_0_0"), f64::exp(2.0), 1e-8);
    assert_near(run("--set c=-4").last("U_r_0_0_0_im"), f64::sin(2.0), 1e-9);
    assert_eq!(run("--set c=4+0i").last("U_r_0_0_0_im"), 0.0);
    let watched = run("--set c=0 --watch e^{it}");
    assert_eq!(watched.last("U_r_0_0_0"), 1.0);
    assert_near(watched.last("watch_1_im"), f64::sin(1.0), 1e-15);
}

#[test]
fn long_products_stay_on_the_smaller_side() {
    // With 20,000 labels, one square block on their side would be more than a run may take.
    let run = solve(
        r#"--form p1 --shape 1,20000,1 --reduce symmetric --random 1 --to 1e-3 --points 2 --tolerance 1e-6
        --watch tr(U^2) "U' = [U, [U, N]] + (U^2 + N^2)^2 U + U (U^2 + N^2)^2 + U^31; N' = 0""#,
    );
    assert_near(run.last("watch_1"), 2.0 / 3.0, 0.02);
}

#[test]
fn rows_do_not_change_the_steps() {
    let run = |more| {
        solve(&format!(r#"--form p2 --shape 2,1 --random 1 --to 2 {more} "U'' = -U - U^3""#))
    };
    let (few, many) = (run("--points 2"), run("--points 1001 --integrals"));
    assert_eq!(many.column("t")[300], 0.6);
    assert_eq!(few.last("dU_rt_1_0_1"), many.last("dU_rt_1_0_1"));
    assert!(few.errors.contains("steps") && few.errors.contains("evaluations"));
}

/// The largest drift of each integral, from standard error.
fn drifts(errors: &str) -> Vec<f64> {
    let figure = |line: &str| line.split_once("at most ")?.1.split(',').next()?.parse().ok();
    errors.lines().filter_map(figure).collect()
}

#[test]
fn integrals_drift_with_the_tolerance() {
    for (flags, equation) in [
        ("--form p2 --shape 3,1 --reduce symmetric", "U'' = AU + UA - U^3"),
        ("--form p1 --shape 2,1,2", "U'' = AU + UA - U^3"),
        ("--form p1 --shape 1,2,3 --reduce antisymmetric", "U'' = U^3"),
        ("--form pauli", "X'' = [Y, [Y, X]]; Y'' = [X, [X, Y]]"),
    ] {
        let run = |e| {
            solve(&format!(
                r#"{flags} --random 1 --to 1.5 --integrals --tolerance {e} "{equation}""#
            ))
        };
        let [loose, tight] = ["1e-4", "1e-12"].map(|tolerance| drifts(&run(tolerance).errors));
        assert!(tight.len() > 1 && tight.iter().all(|&drift| drift < 1e-9), "{flags}: {tight:?}");
        assert!(loose.iter().filter(|&&drift| drift > 1e-8).count() > 1, "{flags}: {loose:?}");
    }
}

#[test]
fn an_integral_is_a_column_unless_a_scalar_spoils_it() {
    let run = |c| {
        solve(&format!(
            r#"{SCALAR} --set U_r=1 --set dU_r=3 --set c={c} --to 1 --integrals "U'' = cU^3""#
        ))
    };
    // It is tr(2U̇² − cU⁴).
    assert_near(run("-2").last("I1").abs(), 40.0, 1e-7);
    let spoiled = run("-2-t");
    assert!(spoiled.status == 0 && !spoiled.output.contains("I1"), "{}", spoiled.errors);
    assert!(spoiled.errors.contains("no integral was found up to degree 4"));
}
