//! Each refusal gives its cause, and points to its place.

use vecparam::symbolic::{Form, Reduction, VectorForm};

use crate::{P1, P2, SYMMETRIC, derive};

/// A `‸` in `marked` stands before the character that the caret must be under.
#[track_caller]
fn refused(form: Form, marked: &str, cause: &str) {
    let Err(error) = VectorForm::derive(&marked.replace('‸', ""), form) else {
        panic!("{marked} was accepted");
    };
    assert!(error.to_string().lines().next().unwrap().contains(cause), "{error}");
    assert_eq!(error.offset(), marked.find('‸'), "{error}");
}

#[test]
fn what_the_form_cannot_hold() {
    refused(P2, "U' = U + ‸cU^2", "the term `U^2` is even");
    refused(P1, "U' + ‸1 = U", "the term `I` is even");
    refused(P2, "U' = BU + ‸UBU", "use `--form pauli`");
    refused(Form::Pauli, "M' = M‸M^T", "a transpose is not rotation-invariant");
    let (reduce, general) = (None, false);
    refused(Form::P2 { shape: Some([3, 2]), reduce }, "U' = U + ‸U^-1", "needs L = 1");
    refused(Form::P2 { shape: Some([3, 2]), reduce }, "U' = U‸U^-1U", "needs L = 1");
    refused(Form::P1 { shape: Some([1, 2, 3]), reduce, general }, "U' = ‸U⁻¹", "needs L = S");
    refused(Form::P1 { shape: Some([1, 2, 0]), reduce, general }, "U' = U", "dimension");
    refused(Form::P2 { shape: Some([0, 1]), reduce }, "U' = U", "dimension");
    refused(P2, "U' = ‸A^-1 U", "`A` is an even coefficient");
    refused(P2, "U' = ‸(U + U^3)^-1", "a sum cannot be inverted");
    refused(P2, "U' = ‸(AU)^-1", "`A` is an even coefficient");
    refused(P2, "U' = U; ‸X = 0", "makes a matrix zero");
}

#[test]
fn a_reduction_that_is_not_kept() {
    refused(SYMMETRIC, "U'' = U^3 + ‸AU", "`A U` needs its reverse, `U A`");
    refused(SYMMETRIC, "U'' = ‸AU + 2UA", "with the same factor");
    refused(SYMMETRIC, "U'' = ‸aAU + bUA", "with the same factor");
    let form = Form::P1 { shape: None, reduce: Some(Reduction::Antisymmetric), general: true };
    refused(form, "U'' = ‸[U^2, U']", "`U^2 U'` needs its reverse, `U' U^2`");
}

#[test]
fn functions() {
    for name in ["det", "SIN", "Re", "conj"] {
        refused(P2, &format!("U' = c‸{name}(U)"), &format!("`{name}` looks like a function"));
    }
    for name in ["sin", "exp", "sinh", "ln", "sqrt"] {
        refused(P2, &format!("U' = c‸{name}(U)"), "a function of a matrix");
    }
    refused(P2, r"U' = ‸\sin U", "a function of a matrix");
    refused(P2, "U' = ‸trU U", "what is the trace of?");
    refused(P2, "U' = ‸foo(U)", "looks like a word");
    refused(P2, "U' = ‸mass U", "looks like a word");
    refused(P2, "U' = f‸(U)", "`f(…)` looks like a function");
    refused(P2, "U' = U‸(t - 1)", "`U(…)` looks like a function");
    refused(P2, "U' = U‸(0)", "`U(…)` looks like a function");
}

#[test]
fn exponents() {
    for marked in ["U' = U^‸*", r"U' = U^{‸\ast}", r"U' = ‸\bar U", "U' = ‸Ū", "U' = ‸(U^T)^†"]
    {
        refused(P2, marked, "a complex conjugate alone");
    }
    for marked in ["U' = U^‸t", "U' = U^‸1.5", "U' = U^{‸1/2}", "U' = U^(‸2n)"] {
        refused(P2, marked, "the exponent of a matrix must be a whole number");
    }
    refused(P2, "U' = U‸⁻", "expected a matrix, a scalar, a number");
    refused(P2, "U' = U^3‸^3", "needs brackets");
}

#[test]
fn numbers() {
    refused(P2, "U' = 1‸,5U", "decimal point");
    refused(P2, "U' = {1‸,5U}", "decimal point");
    refused(P2, "U' = ‸1e-3 U", "power of ten");
    refused(P2, "U' = ‸1.2.3U", "`1.2.3` is not a number");
    refused(P2, "U' = 1 ‸000 U", "put `*`");
    refused(P2, r"U' = 1‸\frac{1}{2}U", "put `*`");
    refused(P2, "M1'' = M'‸1", "put `*`");
    refused(P2, "U' = U/2‸c", "above the `/` or below it");
    refused(P2, "U' = U/‸0", "division by zero");
    refused(P2, "U' = U^2/‸U", "cannot divide by a matrix");
    refused(P2, "U' = U/‸(a - a)", "division by zero");
    refused(P2, "U' = ‸10^40 U", "too long to keep exact");
    refused(P2, &format!("U' = ‸{}U", "9".repeat(40)), "too long to keep exact");
}

#[test]
fn derivatives() {
    refused(P2, "U' = ‸A'U", "`A` has no equation, so it has no derivative");
    refused(P2, "U' = ‸I'U", "`I` is the identity");
    refused(P2, "U'' = U^3‸'", "put brackets around what is differentiated");
    refused(P2, r"U'' = \dot‸{UV}", "a dot goes over a single matrix");
    for marked in ["U' = 1/‸dt U", r"\frac{U}‸{dt} = U", "‸d^2U/dt = U"] {
        refused(P2, marked, "`dU/dt`");
    }
    refused(P2, "‸U'''''''''' = U", "order 9");
}

#[test]
fn equations() {
    refused(P2, "U' = U; ‸U'' = U", "two equations for `U`");
    refused(P2, "‸U'' U U'' = U", "must stand alone in a term on the left");
    refused(P2, "U' = ‸U''", "`U''` is the highest derivative of `U`");
    refused(P2, "U'' = ‸U U'' U", "in terms of itself");
    refused(P2, "U' = ‸V'; V' = U'", "in terms of itself");
    refused(P2, "‸U' = U'", "`U'` cancels");
    refused(P2, "U' = U;\n+ U^‸3", "line 2: the equation ends where it needs `=`");
    refused(P2, "U' = U = ‸U^3", "these are two equations");
    refused(P2, "U' = (U‸]", "expected `)`");
    refused(P2, "U' = U ‸+ ", "the equation ends");
    refused(P2, " \n", "there is no equation");
}

#[test]
fn names() {
    refused(P2, "U' = ‸Alpha U", "looks like a Latin one");
    refused(P2, "U' = ‸Ũ", "two fonts or with two accents");
    refused(P2, "U' = ‸А U", "U+0410");
    refused(P2, r"U' = ‸\input U", r"`\input` has no meaning");
    refused(P2, r"U' = \phi U + ‸\varphi U", "both forms of φ");
    refused(P2, "U' = ‸i2U", "takes no subscript");
}

#[test]
fn the_caret_stands_under_the_place() {
    let message = |text: &str| VectorForm::derive(text, P2).unwrap_err().to_string();
    let expected = "line 2: division by zero\n  V\u{308} = ωV/0\n         ^";
    assert_eq!(message("U' = U\r\nV\u{308} =\tωV/0\r\n"), expected);
    let long = message(&format!("U' = {0}?{0}U", "U + ".repeat(100)));
    let [_, line, caret] = long.lines().collect::<Vec<_>>()[..] else { panic!("{long}") };
    assert!(line.chars().count() < 130);
    assert_eq!(line.chars().position(|c| c == '?'), caret.find('^'));
}

#[test]
fn limits_are_where_they_are_said_to_be() {
    derive(&format!("U' = U{}", "\u{a0}".repeat(9_994)), P2);
    refused(P2, &format!("U' = {}‸U", " ".repeat(9_995)), "10,000 characters");
    derive(&format!("U' = {}U{}", "(".repeat(100), ")".repeat(100)), P2);
    refused(P2, &format!("U' = {}‸(U", "(".repeat(100)), "100 deep");
    refused(P2, &format!("U' = {}‸\\dot U", r"\dot".repeat(100)), "100 deep");
    refused(P2, "U' = U^‸99999999999999999999999", "degree over 1,000");
    refused(P2, "U' = ‸(c^999)^999 U", "degree over 1,000");
}

#[test]
fn excess_is_refused_in_little_memory() {
    let p2 = |shape| Form::P2 { shape: Some(shape), reduce: None };
    let cases = [
        (P2, "U' = ‸(U+V)^99; V' = 0", "100,000 terms"),
        (P2, "U' = (U+V)^9 ‸(U+V)^8; V' = 0", "100,000 terms"),
        (P2, "U' = (U+V)^8 (U+V)^7 ‸U^200; V' = 0", "too large"),
        (p2([100, 100]), "U' = ‸U^3", "100,000 terms"),
        (p2([usize::MAX, usize::MAX]), "‸U' = 0", "100,000 terms"),
        (Form::Pauli, "A' = ‸(ABCDEF)^9; B'=0; C'=0; D'=0; E'=0; F'=0", "too large"),
    ];
    for (form, marked, cause) in cases {
        let used = allocation_counter::measure(|| refused(form, marked, cause));
        assert!(used.bytes_max < 80_000_000, "{marked}: {used:?}");
    }
}
