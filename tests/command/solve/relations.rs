//! Matrices of any size, and relations. `tests/python` sets generated equations beside SciPy.

use super::{Folder, Outcome, assert_near, solve};

const YANG_MILLS: &str = r#""X'' = -[Y, [Y, X]]; Y'' = -[X, [X, Y]]""#;

fn last_row(outcome: &Outcome) -> Vec<f64> {
    assert_eq!(outcome.status, 0, "{}", outcome.errors);
    outcome.output.lines().last().unwrap().split(',').map(|x| x.parse().unwrap()).collect()
}

#[track_caller]
fn assert_agree(first: &Outcome, second: &Outcome, tolerance: f64) {
    let (first, second) = (last_row(first), last_row(second));
    assert_eq!(first.len(), second.len());
    first.iter().zip(second).for_each(|(&x, y)| assert_near(x, y, tolerance));
}

#[test]
fn a_relation_that_is_unstable_is_kept_to_the_last_bit() {
    // An antisymmetric part would grow as e^(4t).
    let flags = r#"--form dense --shape 3 --where "X^T = X" --random 1 --to 200"#;
    let run = solve(&format!(r#"{flags} "X' = 2(X - X^T) + cos(t) - X^3""#));
    assert!(run.last("X_0_0").abs() < 2.0 && run.column("X_0_1")[0] != 0.0);
    assert_eq!(run.column("X_0_1"), run.column("X_1_0"));

    let flags = r#"--form p2 --shape 2,1 --reduce symmetric --where "3 U_r_1_0 = U_r_0_0""#;
    let run = solve(&format!(r#"{flags} --random 1 --to 200 "U'' = U - U^3""#));
    for (x, y) in run.column("U_r_0_0_1").into_iter().zip(run.column("U_r_1_0_1")) {
        assert!(x != 0.0 && (x - 3.0 * y).abs() <= 2.0 * f64::EPSILON * x.abs());
    }
}

/// At these sizes a product is taken as the transpose or adjoint of another.
#[test]
fn a_relation_does_not_change_the_solution() {
    let folder = Folder::new("relations");
    for (form, relations, equations) in [
        ("dense --shape 5", "X^† = X, Y^† = Y", YANG_MILLS),
        ("block-pauli --shape 3", "X^† = X, Y^† = Y", YANG_MILLS),
        ("block-pauli --shape 5", "X^† = -X, Y^† = -Y", YANG_MILLS),
        ("dense --shape 9", "X^T = -X, Y^T = -Y", YANG_MILLS),
        ("dense --shape 13", "P^T = P, G^T = G", r#""P' = A^T P + PA - PGP + cos(t) (P + 3)""#),
        ("dense --shape 13", "P^T = P, G^T = G", r#""P' = iA^T P + iPA - PGP + [[P, G], P]""#),
        ("dense --shape 6", "P^† = P, G^† = G", r#""P' = A^† P + PA - PGP + i[G, P^2]""#),
        ("dense --shape 10", "X^T = X, N^T = -N", r#""X' = [X^2, N] + t{X, N^2} + N(X+4)^-1 N""#),
        ("dense --shape 7", "R^† = R, H^† = H", r#""R' = -i[H, R] - [H, [H, R]] + LRL^†""#),
    ] {
        let flags = format!("--form {form} --to 0.5 --tolerance 1e-12 {equations}");
        let tied = format!(r#"{flags} --where "{relations}" --random 2 --save-values v.toml"#);
        let tied = folder.solve(&tied);
        assert_agree(&tied, &folder.solve(&format!("{flags} --values v.toml")), 1e-9);
    }
}

#[test]
fn one_block_is_pauli_form() {
    let run = |form| {
        let values = "--set M=[[1,2],[3,4i]] --set H=[[0,1],[2,1]] --to 1";
        solve(&format!(r#"--form {form} {values} "M' = H M^-1 - M^† / 4""#))
    };
    assert_agree(&run("pauli"), &run("block-pauli --shape 1"), 1e-9);
}

#[test]
fn bad_values_are_refused_with_the_relation_that_they_break() {
    let dense = "--form dense --shape 2 --random 1 --to 1";
    solve(&format!(r#"{dense} --where "X^T = X" --set X=[[1,2],[3,4]] "X' = X^2""#))
        .is_refused("`X`: this breaks `X^T = X`");
    solve(&format!(r#"{dense} --where "X^† = X" --set c=1+i "X' = cX^2""#))
        .is_refused("`c` is complex");
    solve(&format!(r#"{dense} --where "X^T = X" "X' = AX""#)).is_refused("do not keep `X^T = X`");
    let flags = r#"--form p2 --shape 2,1 --where "U_r_1_0 = 0, U_rt_1_0 = 0" --random 1 --to 1"#;
    solve(&format!(r#"{flags} --set U_r=[[1,2],[0,1]] "U' = U^3""#))
        .is_refused("this breaks `U_r_1_0 = 0`");
    for form in ["dense", "block-pauli"] {
        solve(&format!(r#"--form {form} --shape 100000 --random 1 --to 1 "X' = X^2""#))
            .is_refused("use a smaller shape");
    }
}

#[test]
fn a_relation_is_judged_at_the_true_size_of_a_block() {
    // Antisymmetric matrices commute at 2×2, and the square of any commutator is scalar there.
    let run =
        |flags: &str, equation: &str| solve(&format!(r#"{flags} --random 1 --to 1 "{equation}""#));
    let skew = "--form p2 --where A^T=-A,B^T=-B,U^T=U --shape";
    assert_eq!(run(&format!("{skew} 1,2"), "U' = [A, B]U").status, 0);
    for shape in ["1,3", "1,100", "2,2"] {
        run(&format!("{skew} {shape}"), "U' = [A, B]U").is_refused("do not keep `U^T = U`");
    }
    for form in ["p2 --shape 1,3", "p1 --general --shape 1,5,1"] {
        run(&format!("--form {form} --reduce symmetric"), "U' = [[A, B]^2, C]U")
            .is_refused("does not keep");
    }
}

#[test]
fn a_dense_run_is_watched_cut_drawn_and_resumed() {
    let folder = Folder::new("dense");
    let flags = r#"--form dense --shape 2 --where "X^T = X, N^T = -N" --set X=[[2,0],[0,1]]"#;
    let flags = format!(r#"{flags} --set N=[[0,1],[-1,0]] "X' = [X, N]""#);
    // The axes of X turn at the rate 1, so its corner is sin(2t)/2.
    let cut = folder.solve(&format!("{flags} --to 7 --section X_0_1 --watch det(X)"));
    assert_near(cut.last("t"), std::f64::consts::TAU, 1e-8);
    assert_near(cut.last("watch_1"), 2.0, 1e-8);

    folder.write("old.csv", folder.solve(&format!("{flags} --to 1 --plot x.svg")).output);
    assert!(folder.read("x.svg").contains("X(0,1)"));
    let resumed = folder.solve(&format!("{flags} --resume old.csv --to 2"));
    assert_near(resumed.last("X_1_0"), 4_f64.sin() / 2.0, 1e-8);
}

#[test]
fn random_hermitian_matrices_keep_bfss_bounded() {
    let flags = r#"--form dense --shape 3 --sites 3 --where "X_i^† = X_i" --random 1 --to 20"#;
    let run = solve(&format!(r#"{flags} --integrals "X_i'' = -[X_j, [X_j, X_i]]""#));
    assert_near(run.last("I8_re"), run.column("I8_re")[0], 1e-6);
    assert_eq!(run.last("X1_0_1_im"), -run.last("X1_1_0_im"));
}
