//! How the vector equations are set, and what transposes and traces become.

use super::{paragraph, read};

#[track_caller]
fn prints(flags: &str, text: &str, expected: &str) {
    assert_eq!(paragraph(&read(flags, text), 2), expected);
}

#[test]
fn a_transpose_exchanges_the_two_sets_of_vectors() {
    prints("p2", "U' = U^T", "ṙ(n,l) = r̃(n,l); r̃̇(n,l) = r(n,l)");
    prints("p1", "U' = U^†", "ṙ(j,k,l) = r̃̄(k,j,l); r̃̇(j,k,l) = r̄(k,j,l)");
    prints("p2 --reduce antisymmetric", "U' = U^T", "ṙ(n,l) = −r(n,l)");
    prints("pauli", "U' = (icU)^†", "ρ̇ = −i c* ρ̄; ṙ = i c* r̄");
}

#[test]
fn a_trace_is_defined_under_the_equations() {
    let trace = "tr(U^2) = 2 Σ_{ν,λ} (r(ν,λ) · r(ν,λ))";
    prints(
        "p2 --reduce symmetric",
        "U' = tr(U^2) U",
        &format!("ṙ(n,l) = tr(U^2) r(n,l); ; {trace}"),
    );
    let trace = "tr(A) = L Σ_{μ} a(μ,μ) + S Σ_{μ} ã(μ,μ)";
    prints(
        "p1 --reduce symmetric",
        "U' = tr(A) U",
        &format!("ṙ(j,k,l) = tr(A) r(j,k,l); ; {trace}"),
    );
    prints("pauli", "U' = tr(U)", "ρ̇ = tr(U); ṙ = 0; ; tr(U) = 2ρ");
}

#[test]
fn a_common_factor_is_taken_out() {
    let rows = "ρ̇ = (i/ħ) [ρ² − r² + ρ]; ṙ = (i/ħ) (2ρ + 1)r";
    prints("pauli", "ħU' = i(U^2 + U)", rows);
    prints("pauli", "U' = -6c^2 U - 4c t U", "ρ̇ = −2c [3cρ + 2tρ]; ṙ = −2c (3c + 2t)r");
}

#[test]
fn a_cyclic_system_looks_cyclic() {
    let text = read("pauli --sites 3", "T_n' = T_{n+1} T_{n+2} + T_n T_{n+1}^-1 T_{n+2}");
    let rows = paragraph(&text, 2);
    let rows: Vec<_> = rows.split("; ").collect();
    let turned = |row: &str| {
        row.replace("T3", "T0").replace("T2", "T3").replace("T1", "T2").replace("T0", "T1")
    };
    for i in 0..6 {
        assert_eq!(turned(rows[i]), rows[(i + 2) % 6]);
    }
}

#[test]
fn latex_is_in_the_notation_of_the_paper() {
    let latex = read("p2 --reduce symmetric", r"\ddot U = \varepsilon U^3").to_latex();
    let expected = r"\begin{align*}
% U'' = \varepsilon U^{3}
%
% time: t
% unknowns: U
% coefficients: none
% scalars: \varepsilon
\ddot{\vec r}^{\,(n)(l)} &= \varepsilon \sum_{\nu=1}^{N}\sum_{\lambda=1}^{L} (\vec r^{\,(n)(l)} \cdot \vec r^{\,(\nu)(\lambda)}) \, \vec r^{\,(\nu)(\lambda)}
\end{align*}
";
    assert_eq!(latex, expected);
    let latex = read("p1 --shape 1,2,3 --reduce symmetric", r"\dot U = \epsilon U").to_latex();
    assert!(
        latex.contains(r"\dot{\vec r}^{\,(1,1)(2)} &= \epsilon \, \vec r^{\,(1,1)(2)}"),
        "{latex}"
    );
}
