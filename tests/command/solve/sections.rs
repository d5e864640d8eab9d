//! Poincaré sections, and the entries and determinants that they and the watches may use.

use std::f64::consts::{PI, TAU};

use super::{Folder, Outcome, SCALAR, assert_near, solve};

/// u = cos t.
fn cosine(flags: &str) -> Outcome {
    solve(&format!(r#"{SCALAR} --set U_r=1 --set dU_r=0 {flags} "U'' = -U""#))
}

#[track_caller]
fn assert_times(run: &Outcome, expected: impl IntoIterator<Item = f64>) {
    let (found, expected) = (run.column("t"), Vec::from_iter(expected));
    assert!(run.status == 0 && found.len() == expected.len(), "{found:?}: {}", run.errors);
    found.iter().zip(expected).for_each(|(&found, expected)| assert_near(found, expected, 1e-8));
}

#[test]
fn there_is_a_row_wherever_the_scalar_rises_through_zero() {
    assert_times(&cosine("--to 15 --section U_r_0_0_0"), [1.5 * PI, 3.5 * PI]);
    assert_times(&cosine("--to -15 --section U_r_0_0_0"), [-0.5 * PI, -2.5 * PI, -4.5 * PI]);
    // The start is on this section, and is no crossing.
    assert_times(&cosine("--to 15 --section -dU_r_0_0_0"), [TAU, 2.0 * TAU]);
    assert_times(&cosine(r#"--to 4 --section "tr(U^2) - 1""#), [0.75 * PI]);
    assert_times(
        &cosine("--to 1 --section sin(1000t)"),
        (1..160).map(|n| f64::from(n) * TAU / 1000.0),
    );

    assert_times(&cosine("--to 15 --section 1/U_r_0_0_0"), []);

    let none = cosine(r#"--to 15 --section "2 + U_r_0_0_0""#);
    assert!(none.column("t").is_empty() && none.errors.contains("never rises"));
}

#[test]
fn no_crossing_is_lost_within_a_long_step() {
    let rotor =
        |flags: &str| solve(&format!(r#"{SCALAR} --set U_r=0 --set dU_r=10 {flags} "U'' = 0""#));
    let turns = || (1..160).map(|n| f64::from(n) * TAU / 10.0);
    assert_times(&rotor("--to 100 --section sin(U_r_0_0_0)"), turns());
    assert_times(&rotor("--to -100 --section sin(U_r_0_0_0)"), turns().map(|t| -t));
    // The negative of a tangent rises only at its poles.
    assert_times(&rotor("--to 100 --section tan(U_r_0_0_0/2)"), turns());
    assert_times(&rotor("--to 100 --section -tan(U_r_0_0_0/2)"), []);

    let grazing = cosine("--to 300 --tolerance 1e-13 --section U_r_0_0_0-0.9999");
    assert_times(&grazing, (1..48).map(|n| f64::from(n) * TAU - 0.9999_f64.acos()));
}

#[test]
fn a_section_of_rounding_errors_ends() {
    let run = cosine("--to 30 --section cos(U_r_0_0_0)^2+sin(U_r_0_0_0)^2-1");
    assert!(run.status == 0 && run.column("t").len() < 20 * run.steps() as usize);
}

#[test]
fn a_section_must_be_a_real_scalar() {
    let turning = |section: &str| {
        solve(&format!(r#"{SCALAR} --set U_r=1 --to 7 --section {section} "U' = iU""#))
    };
    assert_times(&turning("U_r_0_0_0_re"), [1.5 * PI]);
    assert_times(&turning("U_r_0_0_0_im"), [TAU]);
    turning("U_r_0_0_0").stopping_time("not real");
    turning("U").is_refused("--section: this is a matrix");
    turning("U_r_0_1_0").is_refused("no column `U_r_0_1_0`");
    turning("k").is_refused("k: a scalar");
    assert_near(
        cosine("--to 3 --section sqrt(U_r_0_0_0)+1").stopping_time("undefined"),
        PI / 2.0,
        1e-6,
    );
}

#[test]
fn each_entry_goes_by_its_column() {
    for form in
        ["p1 --shape 2,2,3", "p2 --shape 2,3 --reduce antisymmetric", "p2 --shape 3,2", "pauli"]
    {
        let line =
            format!(r#"--form {form} --random 1 --to 0.1 --points 2 "U'' = -U; X = U U' U""#);
        let header = solve(&line).output;
        let names: Vec<_> = header.lines().next().unwrap().split(',').skip(1).collect();
        let watches: String = names.iter().map(|name| format!(" --watch 2{name}")).collect();
        let run = solve(&(line + &watches));
        for (name, number) in names.iter().zip(1..) {
            assert_eq!(run.last(&format!("watch_{number}")), 2.0 * run.last(name), "{name}");
        }
    }
}

#[test]
fn a_determinant_is_that_of_the_whole_matrix() {
    // In P2 the rows alternate, so these have the blocks [[1, 2], [3, 4]] and [[0, 1], [5, 0]].
    let p2 = "--form p2 --shape 2,1 --set U=[[0,1,0,2],[0,0,1,0],[0,3,0,4],[5,0,0,0]]";
    for (flags, watch, expected) in [
        (p2, "det(U)", 10.0),
        (p2, "det(2U^-1)", 1.6),
        // U² − I has the block [[9, 1], [20, 2]], and one that is similar to it.
        (p2, r"\det(U^2 - 1)", 4.0),
        ("--form p2 --shape 1,1 --set U=[[0,2],[3,0]]", "det(U)", -6.0),
        ("--form p2 --shape 2,3 --random 1", "det(U)", 0.0),
        ("--form pauli --set U=[[1,2],[-2,5]] --watch i", "det(U - 2)", 1.0),
    ] {
        let run = solve(&format!(r#"--to 0 --watch "{watch}" {flags} "U' = 0""#));
        let column = if flags.contains("pauli") { "watch_1_re" } else { "watch_1" };
        assert_near(run.last(column), expected, 1e-12);
    }
    solve(&format!(r#"--to 0 --watch det(U-1) {p2} "U' = 0""#))
        .is_refused("an odd or an even matrix");
    assert!(cosine("--to 1 --watch tr(U)").errors.contains("the trace of an odd product is zero"));
}

#[test]
fn the_plot_has_a_point_for_each_row() {
    let folder = Folder::new("section");
    for (watches, label) in
        [("", "dx/dt"), ("--watch cos(t)", "cos(t)"), ("--watch t --watch sin(t)", "sin(t)")]
    {
        let flags =
            format!("--set U_r=1 --set dU_r=0 --to 20 --section sin(5t) --plot a.svg {watches}");
        let rows = folder.solve(&format!(r#"{SCALAR} {flags} "U'' = -2U""#)).column("t").len();
        let svg = folder.read("a.svg");
        assert!(
            rows == 15 && svg.matches("<circle").count() == rows && svg.contains(label),
            "{watches}"
        );
    }
}
