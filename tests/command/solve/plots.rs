//! What a plot holds.

use super::{Folder, SCALAR};

fn plot(name: &str, line: &str) -> String {
    let folder = Folder::new(name);
    let run = folder.solve(&format!("--plot a.svg {line}"));
    assert_eq!(run.status, 0, "{}", run.errors);
    folder.read("a.svg")
}

/// The points of each line in the first colour.
fn curves(svg: &str) -> Vec<Vec<[f64; 2]>> {
    let lines =
        svg.lines().filter(|line| line.starts_with("<polyline") && line.contains("#0072B2"));
    let point =
        |text: &str| <[_; 2]>::from(text.split_once(',').unwrap()).map(|x| x.parse().unwrap());
    let points =
        |line: &str| line.rsplit('"').nth(1).unwrap().split_whitespace().map(point).collect();
    lines.map(points).collect()
}

#[test]
fn a_circle_is_round_with_only_two_rows() {
    let svg = plot(
        "circle",
        r#"--form p1 --shape 1,1,2 --reduce symmetric --set U_r=[1,0] --set dU_r=[0,1] --to 2pi
        --points 2 --tolerance 1e-6 "U'' = -U""#,
    );
    // After the legend's stroke comes the path, which starts at its rightmost point.
    let path = &curves(&svg)[1];
    let radius = (path[0][0] - path.iter().map(|point| point[0]).fold(f64::MAX, f64::min)) / 2.0;
    let centre = [path[0][0] - radius, path[0][1]];
    assert!(radius > 500.0);
    for pair in path.windows(2) {
        let [x, y] = [0, 1].map(|axis| (pair[0][axis] + pair[1][axis]) / 2.0 - centre[axis]);
        assert!((x.hypot(y) - radius).abs() < 4.0, "a pixel is 4 units: {pair:?}");
    }
}

#[test]
fn each_dimension_has_its_labels() {
    for (flags, labels) in [
        ("--form p1 --shape 1,2,1", &["Phase plane", "dx/dt", "r̃(0,0,1)"][..]),
        ("--form p2 --shape 1,1 --set U_r=i", &["Re x", "Im x"]),
        (
            "--form p2 --shape 2,1 --set U_r=[[i,0],[0,1]] --watch tr(U^2)",
            &["Im y", "imaginary part"],
        ),
        (
            "--form pauli --integrals --degree 2",
            &["\nz\n", "\nρ\n", "Drift of the integrals", "I1"],
        ),
        ("--form p1 --shape 1,5,20", &["3 of 20 dimensions", "8 of the 10 vectors", "component 2"]),
    ] {
        let svg = plot("labels", &format!(r#"{flags} --random 1 --to 1 "U'' = -U""#));
        labels.iter().for_each(|label| assert!(svg.contains(label), "{flags}: {label}"));
    }
}

#[test]
fn extreme_values_and_spans_are_drawn() {
    for flags in [
        "--set U_r=0 --to 0",
        "--set U_r=1e-320 --to 1e-300",
        "--set U_r=1e305 --to -1",
        "--set U_r=1 --from 1e9 --to 1000000000.001 --watch ln(-t)",
    ] {
        let svg = plot("extreme", &format!(r#"{SCALAR} {flags} "U' = U""#));
        assert!(
            svg.ends_with("</svg>\n") && !svg.contains("NaN") && !svg.contains("inf"),
            "{flags}"
        );
    }
}

#[test]
fn a_users_text_stays_text() {
    let svg =
        plot("text", r#"--form pauli --random 1 --to 1 --watch "t % </text><script>&" "M' = M""#);
    assert!(svg.contains("t % &lt;/text&gt;&lt;script&gt;&amp;") && !svg.contains("<script"));
}

#[test]
fn a_curve_has_a_gap_where_its_value_is_undefined() {
    let svg =
        plot("gaps", &format!(r#"{SCALAR} --set U_r=1 --to 10 --watch "sqrt(cos t)" "U' = U""#));
    // The legend, U, and the watch up to π/2 and from 3π/2 to 5π/2.
    let [_, _, first, second] = &curves(&svg)[..] else { panic!("{:?}", curves(&svg).len()) };
    let ends = [first[0][0], first[first.len() - 1][0], second[0][0]];
    assert!(((ends[2] - ends[0]) / (ends[1] - ends[0]) - 3.0).abs() < 0.1, "{ends:?}");
}

#[test]
fn a_plot_hides_and_invents_nothing() {
    let years = plot("years", r#"--form pauli --random 1 --from 2020 --to 2020.4 "U' = U""#);
    assert!(years.contains("t = 2020 (○) to 2020.4 (●)"));

    let huge = plot("huge", &format!(r#"{SCALAR} --set U_r=1e301 --to 12 "U' = U""#));
    let heights: Vec<_> = curves(&huge)[1].iter().map(|point| point[1]).collect();
    assert!(huge.contains("10³⁰⁶") && heights[0] - heights[heights.len() - 1] > 1000.0);

    let riccati = plot("constants", r#"--form pauli --random 1 --to 1 "S' = -S R S; R' = 0""#);
    assert!(riccati.contains("\nS\n") && !riccati.contains("\nR\n"));
}

#[test]
fn the_plot_changes_no_row() {
    let line = r#"--form p2 --shape 2,3 --random 1 --set U_r=[[[i,0],[0,1],[1,1]],[[1,0],[0,1],[1,1]]]
        --to 1 --points 7 "U'' = -U^3""#;
    let folder = Folder::new("same");
    assert_eq!(folder.solve(&format!("--plot a.svg {line}")).output, folder.solve(line).output);
}
