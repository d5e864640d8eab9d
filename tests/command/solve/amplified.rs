//! Errors that the equation amplifies, which a second run must bring to light.

use vecparam::Adaptive;
use vecparam::symbolic::{Options, Problem};

use super::{assert_near, solve};

const NOTE: &str = "the rows may be inaccurate";
const DIP: &str = r#"--shape 2 --set U=[[1,0],[0,1]] --set A=[[1,0],[0,0]] "U' = tAU""#;

#[test]
fn a_result_is_right_or_has_a_note() {
    let mut cases = Vec::new();
    for reach in [2, 4, 5, 6, 7, 8, 10] {
        let span = format!("--from -{reach} --to {reach}");
        cases.push((format!("{span} {DIP}"), 1.0));
        cases.push((format!(r#"{span} --shape 1 --set U=2 "U' = t(U - 1)""#), 2.0));
    }
    for start in [1e-3_f64, 1e-6, 1e-12, 1e-20] {
        let flags =
            format!("--shape 2 --set U=[[{start:e},0],[0,1]] --to {}", (1.0 / start - 1.0).ln());
        cases.push((format!(r#"{flags} "U' = U - U^2""#), 0.5));
    }
    let mut notes = 0;
    for (line, expected) in cases {
        for points in [2, 101] {
            let run = solve(&format!("--form dense --points {points} {line}"));
            let (error, has_note) =
                ((run.last("U_0_0") - expected).abs(), run.errors.contains(NOTE));
            assert!(if has_note { error > 1e-8 } else { error < 1e-6 }, "{line}: {error:e}");
            notes += u32::from(has_note);
        }
    }
    assert!(notes >= 16);
}

#[test]
fn the_advice_of_the_note_works() {
    let run = solve(&format!("--form dense --from -10 --to 10 --absolute 0 {DIP}"));
    assert_near(run.last("U_0_0"), 1.0, 1e-8);
    let stricter = solve(&format!("--form dense --from -6 --to 6 --tolerance 1e-14 {DIP}"));
    assert_near(stricter.last("U_0_0"), 1.0, 1e-6);
}

#[test]
fn an_entry_that_is_driven_has_no_note() {
    for equation in
        ["U' = e^{-(t-15)^2} U", "U' = 1 - U + e^{-(t-30)^2}", "U' = tanh(t - 20) U + U"]
    {
        let run = solve(&format!(r#"--form dense --shape 1 --set U=2 --to 40 "{equation}""#));
        assert!(run.status == 0 && !run.errors.contains("note"), "{equation}: {}", run.errors);
    }
}

#[test]
fn slow_beats_need_no_second_run() {
    // The first entry has a node at t = 500π.
    let mut problem = Problem::new("U'' = -U - BU/500", &Options::dense(Some(2), None)).unwrap();
    problem.set("U", [[1, 0], [0, 0]]).unwrap();
    problem.set("dU", [[0, 0], [0, 0]]).unwrap();
    problem.set("B", [[0, 1], [1, 0]]).unwrap();
    let mut solver = problem.compile().unwrap();
    let mut solution = solver.start(&Adaptive::new(1e-10, 1e-10), 0.0, 3000.0).unwrap();
    assert_near(solution.advance_to(3000.0).unwrap()[1], 3000_f64.cos() * 3_f64.cos(), 0.01);
    assert!(!solution.needs_second_run());
}
