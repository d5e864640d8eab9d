//! Each size has its own product, sum and inverse, so each is checked by plain loops.

use vecparam::symbolic::{Form, Options, Problem, Solver};
use vecparam::{Adaptive, Complex};

type Square = Vec<Vec<Complex<f64>>>;

/// U⁻¹ grows by cV̇, which is constant. The orders differ, so that they must be sorted in the state.
const SYSTEM: &str = "W''' = -W'; U' = -c U V' U; V'' = 0; X = U^-1";
const END: f64 = 0.125;

fn square(n: usize, entry: impl Fn(usize, usize) -> Complex<f64>) -> Square {
    (0..n).map(|i| (0..n).map(|j| entry(i, j)).collect()).collect()
}

/// a·bᵀ·c, which is a block of the product of three matrices.
fn triple(a: &Square, b: &Square, c: &Square) -> Square {
    let n = a.len();
    let left = square(n, |i, j| (0..n).map(|k| a[i][k] * b[j][k]).sum());
    square(n, |i, j| (0..n).map(|k| left[i][k] * c[k][j]).sum())
}

fn block(solver: &Solver, row: &[f64], name: &str) -> Square {
    let array = solver.arrays().iter().find(|array| array.name == name).unwrap();
    let (n, numbers) = (array.shape[0], &row[array.columns.clone()]);
    square(n, |i, j| match i * n + j {
        at if array.is_complex => Complex::new(numbers[2 * at], numbers[2 * at + 1]),
        at => numbers[at].into(),
    })
}

#[test]
fn products_sums_and_inverses_are_right_at_every_size() {
    for (n, factor) in (1..=18).flat_map(|n| [(n, "1"), (n, "0.6+0.8i")]) {
        let options = Options::new(Form::P2 { shape: Some([n, 1]), reduce: None });
        let mut problem = Problem::new(SYSTEM, &options).unwrap();
        problem.set("c", factor).unwrap();
        problem.draw(n as u64);
        let c = if factor == "1" { Complex::ONE } else { Complex::new(0.6, 0.8) };

        let mut solver = problem.compile().unwrap();
        let mut solution = solver.start(&Adaptive::new(1e-12, 1e-12), 0.0, END).unwrap();
        let rows = [0.0, END].map(|time| solution.advance_to(time).unwrap().to_vec());
        drop(solution);
        for (half, other) in [("r", "rt"), ("rt", "r")] {
            let at =
                |time: usize, name, half| block(&solver, &rows[time], &format!("{name}_{half}"));
            let [u0, w0, dw0, ddw0] = ["U", "W", "dW", "ddW"].map(|name| at(0, name, half));
            let [u, w] = ["U", "W"].map(|name| at(1, name, half));
            let change = triple(&u, &at(0, "dV", other), &u0);
            let again = triple(&u, &at(1, "X", other), &u0);
            for (i, j) in (0..n).flat_map(|i| (0..n).map(move |j| (i, j))) {
                let wave = w0[i][j] + dw0[i][j] * END.sin() + ddw0[i][j] * (1.0 - END.cos());
                let errors = [
                    u[i][j] + c * change[i][j] * END - u0[i][j],
                    again[i][j] - u0[i][j],
                    w[i][j] - wave,
                ];
                assert!(errors.iter().all(|e| e.l1_norm() < 1e-10), "{n}, {factor}: {errors:?}");
            }
        }
    }
}

#[test]
fn an_integral_that_dwarfs_the_state_is_left_out() {
    let run = super::solve(
        r#"--form p2 --shape 3,10000 --reduce symmetric --random 1 --to 0.01 --points 2 --integrals
        "U'' = -U^3""#,
    );
    assert!(run.status == 0 && run.errors.contains("is not measured"), "{}", run.errors);
    assert!(run.errors.contains("drift: I"));
}

#[cfg(target_os = "linux")]
#[test]
fn a_lack_of_memory_is_an_error_that_says_how_much_is_needed() {
    let script =
        r#"ulimit -v 1000000; exec "$0" solve --form p2 --shape 2200,1 --random 1 --to 1 "U' = U""#;
    let mut shell = std::process::Command::new("sh");
    super::finish(shell.args(["-c", script, env!("CARGO_BIN_EXE_vecparam")]))
        .is_refused("MB of memory");
}
