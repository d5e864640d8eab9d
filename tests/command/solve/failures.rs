//! What the user gets when something goes wrong.

use std::io::{BufRead, BufReader};
use std::process::Stdio;

use super::{Folder, SCALAR, assert_near, command, solve};

#[test]
fn all_missing_values_are_named_at_once() {
    let run = solve(r#"--form p2 --shape 3,1 --to 2pi/ω --set "c=2k" "U'' = AU + UA + cωU^3""#);
    for line in [
        "ω, k: a scalar",
        "U_r, U_rt, dU_r, dU_rt: 3×1×3 (or 3×3)",
        "A_alpha: one number",
        "A_at: 3×3×1×1 (or 3×3)",
        "--random SEED",
    ] {
        run.is_refused(line);
    }
    solve(r#"--form pauli --to 1 --random 1 "M' = cM""#).is_refused("c: a scalar");
}

#[test]
fn a_bad_value_is_refused_with_its_name_and_the_cause() {
    for (value, cause) in [
        ("k=1", "`k`: this name is not in the equation, whose values are c, U_r,"),
        ("t=1", "`t`: this is the time"),
        ("ddU_r=1", "`ddU_r`: this follows from the equation"),
        ("dA=1", "`A` is constant"),
        ("U_rt=1", "with a reduction the matrix is `U_r`"),
        ("c_r=1", "`c` is a scalar"),
        ("c=[1]", "`c`: expected one number"),
        ("c=nan", "not finite"),
        ("c=1e999", "not finite"),
        ("c=1,5", "`c`"),
        ("c=5%", "cannot hold `%`"),
        ("c=2c", "`c` is given in terms of itself"),
        ("c=tr(U^2)", "holds a matrix"),
        ("c=ln(0)", "infinite or undefined"),
        ("c=0", "infinite or undefined"),
        ("c", "expected `NAME = VALUE`"),
        ("U_r=[1,2,3,4]", "`U_r`: it must be 2×1×2 (or 2×2), and it is a list of 4"),
        ("U_r=[[1,2],[3]]", "[0] is a list of 2, but [1] is a list of 1"),
        ("U_r=[[1,2],[3,t]]", "entry [1][1]: `t` depends on the time"),
        ("U_r=[[1 -2],[3 4]]", "separate the entries with commas"),
        ("U_r=[]", "a list of 0"),
        ("U=[[1,2],[3,4]]", "`U`: a whole matrix must be 4×4"),
        ("U=[[0,1,0,0],[1,0,0,0],[0,0,0,1],[0,0,1,7]]", "entry [3][3] must be zero"),
        ("U=[[0,1,0,0],[2,0,0,0],[0,0,0,1],[0,0,1,0]]", "[1][0] must be equal to entry [0][1]"),
        ("A=[[1,0,0,0],[0,2,0,0],[0,0,3,0],[0,0,0,4]]", "[2][2] must be equal to entry [0][0]"),
        ("A=[[1,0,0,0],[0,2,0,5],[0,0,1,0],[0,0,0,4]]", "must be symmetric"),
        ("A_at=[[1,2],[3,4]]", "`A_at`: with a reduction a coefficient must be symmetric"),
    ] {
        let flags = "--form p2 --shape 2,1 --reduce symmetric --random 1 --to 1 --set c=1";
        solve(&format!(r#"{flags} --set "{value}" "U'' = AU + UA + U^3/c""#)).is_refused(cause);
    }
}

#[test]
fn what_cannot_be_solved_is_refused_before_the_run() {
    for (line, cause) in [
        (r#"--form p2 --shape 2,1 --to 1 "U' = A(t)U""#, "`A(t)` depends on the time, and has no"),
        (r#"--form p2 --to 1 "U' = U""#, "--shape N,L"),
        (r#"--form p2 --shape 2237,1 --to 1 "U' = U""#, "over 10,000,000 numbers"),
        (
            r#"--form p1 --shape 9999999999,9999999999,9999999999 --to 1 "U' = AU""#,
            "over 10,000,000",
        ),
        (r#"--form p2 --shape 1,1000000 --to 1 "U' = AU""#, "over 100,000,000 numbers"),
        (r#"--form pauli --to 2i "M' = M""#, "--to: `2i` is not real"),
        (r#"--form pauli --to 1 --from k "M' = M""#, "--from: `k` has no value"),
        (r#"--form pauli --to 1 --watch M "M' = M""#, "--watch: this is a matrix"),
        (r#"--form pauli --to 1 --set N=[[1,1],[1,1]] "M' = N^-1""#, "cannot be inverted"),
    ] {
        solve(&format!("--random 1 {line}")).is_refused(cause);
    }
    for flags in [
        "",
        "--to 1 --points 1",
        "--to 1 --tolerance 0",
        "--to 1 --plot a.png",
        "--to 1 --degree 3",
    ] {
        assert_eq!(
            solve(&format!(r#"--form pauli --random 1 {flags} "M' = M""#)).status,
            2,
            "{flags}"
        );
    }
}

#[test]
fn a_pole_leaves_the_rows_and_the_plot_so_far() {
    let folder = Folder::new("pole");
    let run = folder
        .solve(&format!(r#"{SCALAR} --set U_r=1 --set dU_r=1 --to 3 --plot a.svg "Ü = 2U³""#));
    assert_near(run.stopping_time("pole"), 1.0, 1e-9);
    assert_eq!(run.column("t").len(), 34);
    assert_near(run.column("U_r_0_0_0")[33], 100.0, 1e-5);
    assert!(folder.read("a.svg").contains("until the run stopped at t = 1"));
}

#[test]
fn other_causes_are_told_from_a_pole() {
    let run =
        |start, equation| solve(&format!(r#"{SCALAR} --set U_r={start} --to 800 "{equation}""#));
    assert_near(run(1, "U' = -U^-1").stopping_time("is singular"), 0.5, 1e-9);
    assert_eq!(run(0, "U' = -U^-1").stopping_time("is singular"), 0.0);
    assert_near(run(1, "U' = U^3 + U^-1").stopping_time("pole"), std::f64::consts::FRAC_PI_8, 1e-9);
    assert_near(run(1, r"U' = \sqrt{2 - t} U").stopping_time("1+0i"), 2.0, 1e-9);
    assert_near(run(1, "U' = U").stopping_time("too large"), 709.0, 5.0);
}

#[test]
fn an_undefined_watch_does_not_stop_the_run() {
    let run = solve(&format!(
        r#"{SCALAR} --set U_r=0 --set N_r=1 --to 2 --watch tr(U^-2) --watch t "U' = N""#
    ));
    assert!(run.column("watch_1")[0].is_nan() && run.column("watch_2")[0] == 0.0);
    assert_near(run.last("watch_1"), 0.5, 1e-12);
    assert!(run.errors.contains("watch_1 is infinite or undefined at t = 0.0"));
}

#[test]
fn a_stiff_equation_gets_a_note_and_an_answer() {
    let run = solve(&format!(
        r#"{SCALAR} --set U_r=0 --set N_r=1 --to 1 --points 2 "U' = 10000(N - U)""#
    ));
    assert_eq!(run.errors.matches("is stiff").count(), 1, "{}", run.errors);
    assert_near(run.last("U_r_0_0_0"), 1.0, 1e-8);
}

#[test]
fn rows_come_as_the_run_goes_and_a_closed_pipe_stops_it_quietly() {
    let mut command = command(r#"--form pauli --random 1 --to 1e12 --points 1e12 "M'' = -M""#);
    let mut child = command.stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap();
    let row = BufReader::new(child.stdout.take().unwrap()).lines().nth(1).unwrap().unwrap();
    let output = child.wait_with_output().unwrap();
    assert!(row.starts_with("0.0,"));
    assert_eq!((output.status.code(), output.stderr), (Some(0), vec![]));
}

#[test]
fn a_file_that_cannot_be_used_is_an_error_before_the_run_and_nothing_is_lost() {
    let folder = Folder::new("files");
    let run =
        |more: &str| folder.solve(&format!(r#"--form pauli --to 1 --random 1 {more} "M' = cM""#));
    folder.write("old", "c = 1");
    run("--set c=1 --plot no/a.svg --save-values old").is_refused("cannot write no/a.svg");
    run("--set c=1 --save-values no/a --plot new.svg").is_refused("cannot write no/a");
    run("--values old --plot ./old").is_refused("would replace the values");
    run("--save-values old").is_refused("no value");
    run("--values absent").is_refused("cannot read absent");
    assert!(folder.read("old") == "c = 1" && !folder.0.join("new.svg").exists());

    std::fs::File::create(folder.0.join("huge")).unwrap().set_len(256_000_001).unwrap();
    run("--values huge").is_refused("at most 256 MB");
    std::fs::remove_file(folder.0.join("huge")).unwrap();
}
