//! Equations whose integrals are known from the literature.

use vecparam::Pauli;
use vecparam::symbolic::{Form, Integrals, Options, Reduction};
use vecparam::verify::Dual;

use super::typed::{Antisymmetric, Checked, First, Second, Space, Symmetric};
use super::{OSCILLATORS, primed};

/// Searches, and checks that each of the `expected` is printed just so.
#[track_caller]
fn prints<M: Space>(equations: &str, degree: usize, expected: &[&str]) -> Vec<String> {
    let found = Checked::<M>::search(equations, degree).integrals;
    let found: Vec<_> = found.iter().map(|integral| primed(integral)).collect();
    for integral in expected {
        assert!(found.iter().any(|x| x == integral), "{:?}: no {integral} in {found:?}", M::FORM);
    }
    found
}

#[track_caller]
fn prints_only<M: Space>(equations: &str, degree: usize, expected: &[&str]) {
    assert_eq!(prints::<M>(equations, degree, &[]), expected, "{:?}", M::FORM);
}

const OF_OSCILLATORS: [&str; 6] = [
    "angular momentum of [U, U']",
    "tr(A[U, U'])",
    "tr(A²[U, U'])",
    "tr(2U'² − 4AU² − cU⁴)",
    "tr(A³[U, U'])",
    "tr(2AU'² − 2A²U² − 2AUAU − c(U²U'² − UU'UU' + AU⁴))",
];

#[test]
fn the_oscillators() {
    prints_only::<Second>(OSCILLATORS, 5, &OF_OSCILLATORS);
    let found = prints::<First>(OSCILLATORS, 5, &OF_OSCILLATORS);
    assert!(found.iter().all(|x| x.starts_with("angular") || x.contains("tr(")), "{found:?}");
}

#[test]
fn a_reduction_takes_away_the_traces_that_vanish() {
    let [momentum, _, _, energy, _, second] = OF_OSCILLATORS;
    prints_only::<Symmetric>(OSCILLATORS, 5, &[momentum, energy, second]);
    prints::<Antisymmetric>(OSCILLATORS, 5, &[momentum, energy, second]);
}

#[test]
fn a_reduction_brings_integrals_of_its_own() {
    let equations = "U' = Uᵀ − U + V; V' = −U";
    prints::<Symmetric>(equations, 2, &["U² + V²"]);
    assert!(!Checked::<Second>::search(equations, 2).implies(&["U² + V²"]));
}

#[test]
fn a_coefficient_of_p2_is_a_number_on_the_components() {
    let (equations, trace) = ("U' = UAU² − U²AU", "tr_L(A²U²)");
    prints::<Second>(equations, 4, &[trace]);
    assert!(!Checked::<First>::search(equations, 4).conserves(trace));
}

#[test]
fn rows_for_both_parameterizations() {
    fn rows<M: Space>() {
        prints_only::<M>("U'' = cU³", 4, &["[U, U']", "tr(2U'² − cU⁴)"]);
        let of_bloch_iserles =
            ["tr(X²)", "tr(NX)", "tr(X⁴)", "tr(N³X)", "tr(NX³)", "tr(2N²X² + NXNX)"];
        prints_only::<M>("X' = [X², N]", 4, &of_bloch_iserles);
        prints_only::<M>("H' = [H, [H, N]]", 4, &["tr(H²)", "tr(H⁴)"]);
        prints_only::<M>("U'' = −U' − U³", 6, &[]);
    }
    rows::<First>();
    rows::<Second>();
}

#[test]
fn nahm_and_kontsevich() {
    let traces =
        ["X", "Y", "Z", "XY", "XZ", "YZ", "X² − Y²", "X² − Z²"].map(|x| format!("tr({x})"));
    let nahm = "X' = [Y, Z]; Y' = [Z, X]; Z' = [X, Y]";
    prints_only::<Pauli<Dual>>(nahm, 2, &traces.each_ref().map(String::as_str));
    let kontsevich = "u' = u v − u v⁻¹ − v⁻¹; v' = −v u + v u⁻¹ + u⁻¹";
    prints::<Pauli<Dual>>(kontsevich, 4, &["tr(u + v + u⁻¹ + v⁻¹ + u⁻¹v⁻¹)", "u v u⁻¹v⁻¹"]);
}

#[test]
fn yang_mills() {
    let equations = "X'' = −[Y, [Y, X]]; Y'' = −[X, [X, Y]]";
    let expected = ["[X, X'] + [Y, Y']", "tr(XY' − YX')", "tr(X'² + Y'² − [X, Y]²)"];
    prints_only::<First>(equations, 4, &expected);
    prints_only::<Second>(equations, 4, &expected);
    prints::<Pauli<Dual>>(equations, 4, &expected);
}

#[test]
fn toda() {
    let site =
        |[m, n, p]: [u8; 3]| format!("U{n}'' = U{n}' U{n}⁻¹ U{n}' + U{p} − U{n} U{m}⁻¹ U{n}");
    let equations = [[3, 1, 2], [1, 2, 3], [2, 3, 1]].map(site).join("; ");
    let expected = [
        "U'1 U1⁻¹ + U'2 U2⁻¹ + U'3 U3⁻¹",
        "U1⁻¹ U'1 + U2⁻¹ U'2 + U3⁻¹ U'3",
        "tr((U'1 U1⁻¹)² + (U'2 U2⁻¹)² + (U'3 U3⁻¹)² + 2U1 U3⁻¹ + 2U2 U1⁻¹ + 2U3 U2⁻¹)",
    ];
    prints::<Second>(&equations, 4, &expected);
}

#[test]
fn coefficients_are_polynomials_in_the_scalars() {
    let top = "X' = (b − c)(YZ + ZY); Y' = (c − a)(ZX + XZ); Z' = (a − b)(XY + YX)";
    let found = Checked::<Pauli<Dual>>::search(top, 2);
    assert!(found.implies(&["tr(X² + Y² + Z²)", "tr(aX² + bY² + cZ²)"]));
    prints::<Second>("U'' = aU + bU³ + cU⁵", 6, &["tr(6U'² − 6aU² − 3bU⁴ − 2cU⁶)"]);
}

#[test]
fn traces_in_the_equation_bring_products_of_traces() {
    let garnier = "U'' = AU + UA − tr(U²)U";
    prints::<Second>(garnier, 4, &["tr(2U'² − 4AU²) + (tr(U²))²"]);
    prints_only::<Pauli<Dual>>("X' = 2X − tr(X)", 2, &["tr(X)"]);
    prints_only::<Pauli<Dual>>("X' = tr(X)", 1, &["2X − tr(X)I"]);
}

#[test]
fn a_transpose_in_the_equation_brings_all_transposes() {
    let found = Checked::<Second>::search("U'' = UUᵀU", 4);
    let expected = ["tr(2U'U'ᵀ − UUᵀUUᵀ)", "UU'ᵀ − U'Uᵀ", "UᵀU' − U'ᵀU"];
    assert!(expected.iter().all(|integral| found.conserves(integral)) && found.implies(&expected));
}

#[test]
fn the_count_at_a_shape_is_the_rank_that_verify_finds() {
    fn compare<M: Space>(form: Form, equations: &str, degree: usize, dimension: usize) {
        let all = Checked::<M>::search(equations, degree);
        let shaped = Integrals::find(equations, &Options::new(form), degree).unwrap();
        let kept: Vec<_> = shaped.iter().map(ToString::to_string).collect();
        let ranks: Vec<_> =
            (1..=kept.len()).map(|n| all.rank(kept[..n].iter().map(String::as_str))).collect();
        assert!(ranks.is_sorted_by(|a, b| a < b), "{kept:?} have the ranks {ranks:?}");
        assert_eq!(ranks.last(), Some(&all.rank(all.integrals.iter().map(String::as_str))));
        assert_eq!(shaped.independent_count().as_ref(), ranks.last());
        assert_eq!(shaped.phase_space_dimension(), Some(dimension));
    }
    let p1 = |reduce, general| Form::P1 { shape: Some([2, 2, 2]), reduce, general };
    let p2 = |reduce| Form::P2 { shape: Some([3, 1]), reduce };
    compare::<Second>(p2(None), OSCILLATORS, 5, 36);
    compare::<Symmetric>(p2(Some(Reduction::Symmetric)), "X' = X²N + NX² − 2XNX", 6, 9);
    compare::<First>(p1(None, false), OSCILLATORS, 4, 64);
    compare::<Antisymmetric>(p1(Some(Reduction::Antisymmetric), true), OSCILLATORS, 4, 32);
    compare::<Second>(p2(None), "U'' = U'U⁻¹U'", 3, 36);
    compare::<Second>(p2(None), "U'' = UUᵀU", 2, 36);
}
