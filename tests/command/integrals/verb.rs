//! What the verb and its Rust API accept, refuse and print.

use vecparam::symbolic::{Form, IntegralKind, Integrals, Options, VectorForm};

use super::{OSCILLATORS, primed};
use crate::process::{paste, run};
use crate::{P1, P2};

#[track_caller]
fn find(equations: &str, form: Form, degree: usize) -> Integrals {
    Integrals::find(equations, &Options::new(form), degree)
        .unwrap_or_else(|error| panic!("{error}"))
}

#[track_caller]
fn formulas(equations: &str, degree: usize) -> Vec<String> {
    find(equations, P2, degree).iter().map(|integral| primed(&integral.to_string())).collect()
}

#[track_caller]
fn refusal(equations: &str, degree: usize) -> String {
    Integrals::find(equations, &Options::new(P2), degree).unwrap_err().to_string()
}

#[test]
fn the_examples_in_the_help_work() {
    let (_, help, _) = run(&["integrals", "--help"], b"");
    let examples: Vec<_> = help.lines().filter(|line| line.starts_with("  vecparam ")).collect();
    assert_eq!(examples.len(), 3);
    for example in examples {
        let (status, output, errors) = paste(example);
        let is_quiet = errors.lines().count() == usize::from(example.contains("--shape"));
        assert!(status == 0 && output.contains("tr") && is_quiet, "{example}: {errors}");
    }
}

#[test]
fn the_docs_show_what_is_printed() {
    super::shows_what_is_printed(include_str!("../../../docs/integrals.md"));
}

#[test]
fn finding_none_is_a_result() {
    let (status, output, errors) = run(&["integrals", "--form", "p1", "U'' = -U' - U^3"], b"");
    assert_eq!((status, errors.as_str()), (0, ""));
    assert!(output.contains("No integrals found up to degree 4"), "{output}");
}

#[test]
fn a_large_search_is_refused_with_the_degree_that_would_do() {
    for degree in [13, 41, usize::MAX] {
        assert!(refusal(OSCILLATORS, degree).ends_with("`--degree 12`"));
    }
    let arguments = ["integrals", "--form", "p2", "--degree", "30", OSCILLATORS];
    let (status, output, errors) = run(&arguments, b"");
    assert!(status == 1 && output.is_empty() && errors.contains("--degree 12"), "{errors}");
    assert_eq!(run(&["integrals", "--form", "p2", "--degree", "0", OSCILLATORS], b"").0, 2);
    assert!(refusal(OSCILLATORS, 0).contains("at least 1"));
}

#[test]
fn an_adjoint_is_refused() {
    assert!(refusal("U' = UU^†U", 2).contains("write `^T`"));
}

#[test]
fn what_holds_only_modulo_the_prime_is_never_printed() {
    for equations in ["U' = 2305843009213693951 U", "U' = U/2305843009213693951"] {
        assert!(refusal(equations, 2).contains("too long to find exactly"));
    }
}

#[test]
fn numbers_stay_exact() {
    let energy = "tr(2000000000000U'² − 1975308642020U² − 123456789123U⁴)";
    assert_eq!(formulas("U'' = 0.123456789123U^3 + 0.98765432101U", 4)[1], energy);
    assert_eq!(formulas("U' = iV; V' = U", 2), ["U² − iV²", "[U, V]"]);
}

#[test]
fn divisors_are_understood_and_functions_are_symbols() {
    assert_eq!(formulas("U'' = U^3/(1 + a)", 4)[1], "tr(2(1 + a)U'² − U⁴)");
    assert_eq!(formulas("U' = U/(1 + a) + aU/(1 + a); V' = -V", 2), ["UV", "VU"]);
    assert_eq!(formulas("U' = V/tr(U^2); V' = -U/tr(U^2)", 2)[0], "U² + V²");
    let found = find("U'' = sqrt(2) U^3", P2, 4);
    assert_eq!(primed(&found.iter().nth(1).unwrap().to_string()), "tr(2U'² − sqrt(2) U⁴)");
    assert!(found.notes().any(|note| note.contains("`sqrt(2)`")));
}

#[test]
fn what_changes_with_time_is_not_taken_for_a_constant() {
    for equations in ["U'' = 2U^3 + tU", "U'' = c(t)U^3", "U'' = cos(t)U^3", "U'' = U^3/(1 + t)"] {
        assert_eq!(formulas(equations, 4), ["[U, U']"], "{equations}");
    }
    assert_eq!(formulas("U'' = A(t)U + UA(t) + U^3", 4), ["angular momentum of [U, U']"]);
}

#[test]
fn definitions_and_declared_constants_change_nothing() {
    assert_eq!(formulas("X = U^3; U' = V; V' = X", 4), formulas("U' = V; V' = U^3", 4));
    assert_eq!(formulas("X' = [X^2, N]; N' = 0", 4), formulas("X' = [X^2, N]", 4));
}

#[test]
fn a_printed_scalar_reads_back() {
    let toda = "u_n'' = u_n' u_n^-1 u_n' + u_{n+1} - u_n u_{n-1}^-1 u_n";
    for (equations, options) in [
        (OSCILLATORS, Options::new(P2)),
        ("U'' = (a - b)UU^TU + fU/d", Options::new(P2)),
        (toda, Options::new(P2).sites(3).unwrap()),
    ] {
        let found = Integrals::find(equations, &options, 4).unwrap();
        for trace in found.iter().map(ToString::to_string).filter(|x| x.starts_with("tr(")) {
            let longer = format!("{equations}; Z' = {trace} Z");
            VectorForm::derive_with(&longer, &options).unwrap_or_else(|error| panic!("{error}"));
        }
    }
}

#[test]
fn each_integral_has_a_name_a_kind_and_a_degree() {
    let mut reports = Vec::new();
    let options = Options::new(P2);
    let found = Integrals::find_with_progress(OSCILLATORS, &options, 3, |done| reports.push(done));
    let found = found.unwrap();
    let described: Vec<_> = found.iter().map(|x| (x.name(), x.kind(), x.degree())).collect();
    assert_eq!(
        described,
        [("I1", IntegralKind::AngularMomentum, 2), ("I2", IntegralKind::Scalar, 3)]
    );
    assert!(reports.len() > 2 && reports.is_sorted() && reports.ends_with(&[1.0]), "{reports:?}");
    assert_eq!(found.independent_count(), None);
    assert_eq!(find("U'' = U^3", P1, 2).iter().next().unwrap().kind(), IntegralKind::Matrix);
}

#[test]
fn a_shape_too_large_to_count_at_is_no_refusal() {
    for size in [500, usize::MAX] {
        let found = find("U'' = U^3", Form::P2 { shape: Some([size; 2]), reduce: None }, 4);
        assert_eq!((found.iter().len(), found.independent_count()), (2, None));
        assert!(found.notes().any(|note| note.contains("smaller `--shape`")));
        assert!(found.to_python().is_err());
    }
}
