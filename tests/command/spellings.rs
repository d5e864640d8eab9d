//! Each spelling gives the same output as the plain one.

use vecparam::symbolic::Form;

use crate::{P2, derive};

/// Puts each of `spellings` for the `#` in `pattern`. The first is the plain one.
#[track_caller]
fn same(pattern: &str, spellings: &[&str]) {
    // The equations that are printed first keep the order and the brackets that they were typed in.
    let printed = |spelling| {
        let form = derive(&pattern.replace('#', spelling), Form::Pauli);
        [(form.to_string(), "time: "), (form.to_latex(), "% time: "), (form.to_python(), "time: ")]
            .map(|(printed, names)| printed.split_once(names).unwrap().1.to_owned())
    };
    for spelling in &spellings[1..] {
        assert_eq!(printed(spelling), printed(spellings[0]), "{spelling}");
    }
}

#[test]
fn matrices() {
    same("M1' = #^2; M' = 0", &["M1", "M_1", "M_{1}", "M₁", "I M1", "M1(t)"]);
    same("M12' = #", &["M12", "M_12", "M_{12}", "M₁₂"]);
    same("M' = M + #", &["2", "2I", "I + I^-1"]);
}

#[test]
fn scalars() {
    same("M' = 3i# M", &["ω", r"\omega", "omega"]);
    same("M' = #M", &["λ", "lambda", r"\lambda "]);
    same("M' = #M", &["μ", "µ", "mu"]);
    same("M' = 3i# M", &["ω(t)", r"\omega (t)", r"\omega\left( t \right)"]);
    same("M' = #M", &["φ", r"\varphi ", "varphi"]);
    same("M' = #M", &["ϕ", r"\phi ", "phi"]);
    same("M' = #M", &["ω0", "ω₀", r"\omega_0", "omega_{0}", "omega0"]);
    same("M' = #M", &["β θ", "betatheta"]);
    same("M' = i M + #M", &["-1", "i^2", "i i", "i^-2", "i^3/i"]);
}

#[test]
fn numbers() {
    same(
        "M' = #cM",
        &["3/4 ", "(3/4)", "0.75", ".750", r"\frac{3}{4}", r"\tfrac{6}{8}", "3*2^-2 "],
    );
    same("M' = #", &["0", "0M", "M - M", "0.1M + 0.2M - 0.3M"]);
}

#[test]
fn derivatives() {
    let first = ["U'", "U’", "U′", "U\u{307}", r"\dot U", r"\dot{U}", "dU/dt", r"\frac{dU}{dt}"];
    same("# = U^2", &first);
    same("U'' = #^2", &first[..6]);
    same("# = U", &["U''", "U’’", "U′′", "U″", "Ü", "U\u{308}", r"\ddot U", r"\ddot{U}", "U''(t)"]);
    same("# = U", &["U''", "d^2U/dt^2", "d²U/dt²", "d^{2} U(t) / dt^{2}", r"\frac{d^2U}{dt^2}"]);
    same(
        "# = M1",
        &["M1'", "Ṁ1", "Ṁ₁", "M\u{307}1", "M'_1", r"\dot{M}_1", r"\dot{M_1}", "dM_1/dt"],
    );
    same("U'' = #", &["U U' U", "U dU/dt U"]);
}

#[test]
fn products_and_powers() {
    same("U' = #; V' = 0", &["cUV", "c U V", "c*U*V", "c·U·V", r"c \cdot U \cdot V", r"c\,U(V)"]);
    same("U' = #", &["0.5 c^-1 U", "U/2/c", "U/(2c)", r"\frac{U}{2c}", "1/c U/2"]);
    same("U' = #", &["UUU", "U^3", "U^{3}", "U**3", "U³", "U^2U", "U(t)^3", "(U^2)^2U^-1"]);
    same("U' = #", &["U^-1", "U^{-1}", "U⁻¹", "U**-1", "U^(-1)", "U^−1", "2(2U)^-1"]);
    same("U' = #", &["U^-1 U^-1", "U^-2"]);
    same("U' = #", &["d*U^3", "dU^3"]);
}

#[test]
fn brackets() {
    let system = "X' = #; Y' = 0";
    same(system, &["XX + XY", "X(X + Y)", r"X\left(X + Y\right)"]);
    same(system, &["XY - YX", "[X, Y]", "[X,Y]", r"\left[X, Y\right]"]);
    same(system, &["XY + YX", "{X, Y}", r"\{X, Y\}", r"\left\{X, Y\right\}"]);
}

#[test]
fn signs_and_sides() {
    same("U' = #U^2 # U", &["-", "−", "–", "+-"]);
    same("#", &["U'' = U - U'", "U'' - U + U' = 0", "-2U'' + 2U = 2U'", "0 + U'' - U = -U'"]);
}

#[test]
fn systems() {
    let ends = [";", "\n", "\r\n", "\r", "\u{85}", "\u{2028}", ";\n\n", "$\n$", r"\\"];
    same("U' = V # V' = U", &ends);
    same("#", &["U' = U", "$U' = U$", "$$U' &= U$$", "\n U' = U;\n", "\u{feff}U'\u{a0}=\tU"]);
}

#[test]
fn zero_makes_a_constant_odd_matrix() {
    let text = derive("U' = UBU; B' = 0", P2).to_string();
    assert!(text.contains("unknowns: U, B\n") && text.contains("ṙ_B(n,l) = 0"), "{text}");
}
