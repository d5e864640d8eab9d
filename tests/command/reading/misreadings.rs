//! What could be read in two ways is refused with a way on, or else read with a note.

use vecparam::symbolic::{Form, Options};

use super::{read, reads, refused};

#[test]
fn functions_are_not_products() {
    let calls = [
        "U' = F‸(U)",
        "U' = F ‸(U')",
        r"U' = \phi‸(U)",
        r"U' = \mathcal{L}‸[U]",
        r"U' = f‸(\omega t)U",
        r"U' = \phi \left‸( 2t \right) U",
        "U' = a‸(t - 1)U",
        "U' = ‸t(t)U",
        "U' = A‸i(t)U",
        "U' = Ai‸(-t)U",
        "U' = U^3‸(0)",
        r"U' = U\,‸(t)",
        "U' = U ‸(t - τ)",
        "U'‸[t] = U",
    ];
    refused("p2", "looks like a function", &calls);
    refused("p2", "`--time x`", &["U'' = q‸(x)U"]);
    refused("p2", "several arguments", &["U' = F(t‸, U)"]);
    let unknown =
        ["U' = ‸arcsin(t)U", "U' = ‸sinc(t)U", "U' = ‸log10(t)U", r"U' = ‸\operatorname{Ai}(t)U"];
    refused("p2", "but not one of", &unknown);
    refused("p2", "a function of a matrix", &["U' = ‸e^U", "U' = 2^‸U", r"U' = ‸\sqrt{U}"]);
    refused("p2", "an argument or a factor", &["U' = [A, U]‸(t)"]);
}

#[test]
fn where_something_ends() {
    refused(
        "p2",
        "above the `/` or below it",
        &["U' = 1/2‸m U", r"U' = 1/2‸\pi U", "U' = a/2 ‸m U"],
    );
    let arguments = [
        r"U' = ‸\cos t\,a U",
        r"U' = ‸\cos t/2 U",
        r"U' = ‸\sin\omega(t - 1) U",
        r"U' = ‸\exp tA U",
        r"U' = ‸\sin 2 U",
        r"U' = U * -‸\cos t",
        r"U' = \sin{\omega} ‸t U",
    ];
    refused("p2", "round brackets", &arguments);
    let traces = [r"U' = ‸\mathrm{tr}\,U^2\,U", "U' = tr(AU)‸^2 U", r"U' = \mathrm{tr}{\bf A}‸U"];
    refused("p2", "what is the trace of?", &traces);
    refused("p2", "part of the exponent", &["U' = e^i‸ωt U"]);
    refused("p2", "differentiated too", &[r"U' = \frac{d}{dt} V ‸V V; V' = U"]);
    refused("pauli --sites 3", "Put braces", &["u_n' = u‸_n+1"]);
    refused("p2", "label, or a factor", &["U' = U^3 ‸(3)", r"U' = U \qquad ‸(A1)", "‸(3) U' = U"]);
    let labels =
        [r"U' = U \qquad ‸(1-2)", r"U' = U \qquad ‸(0.1)", r"U' = U \qquad ‸3", r"U' = U \,‸(3)"];
    refused("p2", "label, or a factor", &labels);
    refused("p2", "start it with `%`", &["‸top\nU' = U", "U' = U\n‸17\nV' = U"]);
    refused("p2", r"Write `\mu` or `m u`", &["u'' = -‸mu", "‸mu'' = -u"]);
}

#[test]
fn small_letters_that_may_be_matrices() {
    let scalars = ["U' = [‸a, U]", "U' = {U, 2‸a}", "U' = [A + ‸a, U]", r"U' = ‸a^\dagger U"];
    refused("p2", "`--matrices a`", &scalars);
    refused("p2", "`--form pauli`, or `--matrices a`", &["u'' = 2u^3 + ‸a"]);
    reads("p2 --scalars a", "U' = {a I, U}", &["U' = {a, U}"]);
}

#[test]
fn superscripts_and_primes() {
    let indices = [r"\dot T^‸1 = [T^2, T^3]", "dT^‸1/dt = [T^2, T^3]", r"\dot X^i = X^‸3"];
    refused("pauli --sites 3", "an index or a power", &indices);
    refused("p2", "a derivative, a label or a power", &["U' = U^‸{(3)}"]);
    refused("p2", "`A^T`", &["X' = ‸A'X; A' = 0", "X' = ‸A'X", r"\dot X = X‸A'; \dot A = 0"]);
    refused("p2", "`U^T`", &["U' = A‸{}^tU", r"U' = A\,‸^TU"]);
    refused("p2", "a derivative or a transpose", &[r"\dot X = ‸(AY)'; \dot Y = X"]);
    refused("p2", "only the argument", &["‸X_t' = X_t"]);
}

#[test]
fn partial_differential_equations() {
    let equations = [
        "u_t = ‸u_{xx}",
        "u_t = ‸u_x",
        r"\partial_t U = ‸\partial_x^2 U",
        r"‸\dot U = dV/dx; \dot V = U",
        r"u_t = ‸\Delta u",
        r"u_t = ‸\nabla^2 u",
    ];
    for flags in ["p2", "p2 --sites 3"] {
        refused(flags, "partial differential equation", &equations);
    }
    refused("p2", "partial differential equation", &["‸u_{xt} = u^3"]);
    refused("p2", "Partial differential", &["u_{tt} = ‸u'"]);
}

#[test]
fn names_that_differ_only_in_how_they_are_drawn() {
    let pairs = [r"\dot U = \hat ‸U", r"U' = \mathbf{A}U + U‸A", r"U' = \hat H U + U \tilde ‸H"];
    refused("p2", "two fonts or with two accents", &pairs);
}

#[test]
fn indices_that_cannot_be_written_out() {
    refused("p2", "`--sites`", &[r"\dot ‸u_n = u_{n+1}", "U' = ‸A_j U A_j", "‸U_{n+1} = U_n^3"]);
    refused("p2 --sites 3", "a label, or an index", &["u_n' = ‸ω_c u_n"]);
    refused("p2 --sites 3", "a sum or a matrix", &[r"u_n' = ‸\Sigma_m u_m"]);
    refused("p2 --sites 3", "no such site", &["u_n' = ‸u_4"]);
    refused("p2 --sites 3", "cannot be multiplied", &["u_n' = u_{2‸n}"]);
    refused("p2 --sites 3", "`--sites 4`", &["u_n' = u_n, ‸n = 1, ..., 4"]);
    refused("p2 --sites 3", "all the sites of a ring", &["u_n' = u_n, ‸n = 1, ..., N-1"]);
    refused("p2 --sites 3", "within the sites", &[r"U' = ‸\sum_{j=0}^2 A_j U"]);
    refused("p2 --sites 4", "`--sites 3`", &[r"T_i' = ‸\epsilon_{ijk} T_j T_k"]);
    refused("p2 --sites 3", "how far does the sum", &["X_i' = ‸X_i / tr(X_j X_j)"]);
    refused("p2 --sites 3", "entries of a matrix", &["‸U_{ij}' = U_{ik} U_{kj}"]);
}

#[test]
fn what_is_not_an_equation_of_named_matrices() {
    refused("p2", "not supported", &[r"U' = ‸\begin{pmatrix} a & b \end{pmatrix} U"]);
    refused(
        "p2",
        "whole equations",
        &[r"U' = \left(‸\begin{array}{cc} a & b \end{array}\right) U"],
    );
    refused("pauli", "write each equation out", &[r"X' = [Y, Z] \quad ‸\text{and cyclic}"]);
    refused("pauli", "write every equation out", &["X' = [Y, Z] ‸etc"]);
    refused("p2", "to keep `c` as a scalar", &["U' = cU, ‸c = 1"]);
    refused("p2", "write `B` out in its place", &["U' = ‸[B, U], B = AU^2"]);
    refused("pauli", "cross product", &[r"\dot M = M \times ‸A"]);
    refused(
        "p2",
        "It could be {B} or {B, A}: add an equation such as `B' = 0`",
        &["X' = B + ‸AXA"],
    );
}

#[test]
fn doubtful_readings_have_a_note_that_a_flag_silences() {
    for (text, flags, way_on) in [
        ("U' = aU + Ub", "p2 --scalars b", "`--matrices b`"),
        ("U'' = 2U^3 + zU", "p2 --time z", "`--time z`"),
        ("U' = {A + a, U}", "p2 --scalars a", "`--matrices a`"),
        ("U'' = xU", "p2 --scalars x", "`--time x`"),
        ("u1' = u2 u1", "p2 --matrices u2", "`--matrices u2`"),
        (r"\ddot X = X X' X", "p2 --time t", "`U^T`"),
        (r"\dot U = \Delta U", "p2 --matrices Delta", "Laplacian"),
    ] {
        let derived = read("p2", text);
        assert!(derived.notes().any(|note| note.contains(way_on)), "{text}");
        assert_eq!(read(flags, text).notes().next(), None, "{text}");
    }
    for (text, note) in [
        ("U' = e^2t U", "`e^(2t)`"),
        ("U' = A (U)", "read as a product"),
        ("U' = U + tr(U) U", "the trace of an odd product is zero"),
        ("U' = U, U(0) = I", "initial conditions"),
        ("u_k' = k u_k", "the number of its site"),
    ] {
        assert!(read("p2 --sites 2", text).notes().any(|other| other.contains(note)), "{text}");
    }
    reads("p2", "U'' = t U + z U/c", &["U'' = tU + zU/c"]);
    reads("p2", "U'' = z U", &[r"\ddot U = zU"]);
}

#[test]
fn options_that_make_no_sense() {
    let options = || Options::new(Form::Pauli);
    for (result, cause) in [
        (options().time("ab"), "one letter"),
        (options().time("i"), "one letter"),
        (options().matrices(["2"]), "is not a name"),
        (
            options().matrices(["omega"]).and_then(|o| o.scalars(["ω"])),
            "both a matrix and a scalar",
        ),
        (options().time("z").and_then(|o| o.matrices(["z"])), "both a matrix and the time"),
        (options().sites(0), "from 1 to 10,000"),
        (options().sites(10_001), "from 1 to 10,000"),
    ] {
        assert!(result.unwrap_err().to_string().contains(cause), "{cause}");
    }
    refused("p2 --matrices b", "`b`, which is not in the equations", &["U' = aU"]);
    refused("p2 --scalars U", "leave it out of `--scalars`", &["‸U' = U"]);
}
