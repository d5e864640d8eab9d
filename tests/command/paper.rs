//! The output reads as the paper's formulas do. Each is as in `docs/mathematics.md`, but for the
//! order of factors that commute.

use vecparam::symbolic::Form;

use crate::{P1, P2, SYMMETRIC, derive, equations};

/// The right sides for r and r̃, or for ρ and r, of the first equation.
fn sides(equation: &str, form: Form) -> [String; 2] {
    let lines = equations(equation, form);
    [0, 1].map(|i| lines[i].split_once(" = ").unwrap().1.into())
}

#[test]
fn triple_products() {
    let triple = "U' = U V W; V' = 0; W' = 0";
    let p1 = [
        "Σ_{μ,ν,λ} (r_U(j,μ,l) · r̃_V(μ,ν,λ)) r_W(ν,k,λ)",
        "Σ_{μ,ν,λ} (r_V(μ,ν,λ) · r̃_W(ν,k,l)) r̃_U(j,μ,λ)",
    ];
    assert_eq!(sides(triple, P1), p1);
    let p2 = ["Σ_{ν,λ} (r_W(n,l) · r̃_V(ν,λ)) r_U(ν,λ)", "Σ_{ν,λ} (r̃_U(n,l) · r_V(ν,λ)) r̃_W(ν,λ)"];
    assert_eq!(sides(triple, P2), p2);
}

#[test]
fn coefficients_on_each_side() {
    assert_eq!(sides("U' = AU", P1), ["Σ_{μ} a(j,μ) r(μ,k,l)", "Σ_{μ} ã(j,μ) r̃(μ,k,l)"]);
    assert_eq!(sides("U' = UA", P1), ["Σ_{μ} ã(μ,k) r(j,μ,l)", "Σ_{μ} a(μ,k) r̃(j,μ,l)"]);
    assert_eq!(sides("U' = AU", P2), ["α r(n,l)", "Σ_{ν,λ} ã(n,ν,l,λ) r̃(ν,λ)"]);
    assert_eq!(sides("U' = UA", P2), ["Σ_{ν,λ} ã(ν,n,λ,l) r(ν,λ)", "α r̃(n,l)"]);
}

#[test]
fn inverses() {
    assert_eq!(sides("U' = U^-1", P2), ["r̃{n} / Δ̃", "r{n} / Δ"]);
    assert_eq!(sides("U' = U^-1", P1), ["r̃*(k,j,l)", "r*(k,j,l)"]);
    let relation = "where r* is dual to r: Σ_{μ} r(j,μ,l) · r*(k,μ,λ) = δ_{j,k} δ_{l,λ}";
    assert_eq!(equations("U' = U^-1", P1)[3], relation);
    assert_eq!(sides("M' = M^-1", Form::Pauli), ["ρ / (ρ² + r²)", "−r / (ρ² + r²)"]);
}

#[test]
fn pauli_products() {
    let product = ["ρ_X ρ_Y − (r_X · r_Y)", "ρ_X r_Y + ρ_Y r_X − r_X ∧ r_Y"];
    assert_eq!(sides("X' = XY; Y' = 0", Form::Pauli), product);
    assert_eq!(sides("M' = M^3", Form::Pauli), ["ρ³ − 3ρr²", "(3ρ² − r²)r"]);
    assert_eq!(sides("Y' = [Y, Z]; Z' = 0", Form::Pauli), ["0", "−2 r_Y ∧ r_Z"]);
    assert_eq!(sides("M' = c - 2", Form::Pauli), ["c − 2", "0"]);
}

#[test]
fn like_terms_are_collected() {
    assert_eq!(sides("U' = [A, B]U", P2)[0], "0");
    assert_eq!(sides("U' = AU^3 + U^2AU", P2)[0], "2 Σ_{ν,λ} α (r(n,l) · r̃(ν,λ)) r(ν,λ)");
    assert_eq!(sides("U' = U U^-1 U + i^2 U", P2), ["0", "0"]);
    assert_eq!(sides("U' = (a + b)^2 U", P2)[0], "(a² + 2a b + b²) r(n,l)");
}

#[test]
fn indices_and_entries_give_way_to_scalars() {
    let printed = &equations("U' = n l ν λ α r U A U U/2 + n l ν λ α r U U A U/2", SYMMETRIC)[0];
    assert!(printed.starts_with("ṙ_U(m,h) = "), "{printed}");
    assert!(printed.ends_with("Σ_{μ,ξ} α_A (r_U(m,h) · r_U(μ,ξ)) r_U(μ,ξ)]"), "{printed}");
    let crowded = equations("U' = ν μ κ σ τ ν1 U^3", SYMMETRIC);
    assert!(crowded[0].ends_with("Σ_{ν2,λ} (r(n,l) · r(ν2,λ)) r(ν2,λ)"), "{crowded:?}");
}

#[test]
fn the_equations_and_the_names_come_first() {
    let text = derive("iU' = ω_0 t AU + B1 U B1 U V; V' = 0", P2).to_string();
    let names = "i U' = ω0 t A U + B1 U B1 U V\nV' = 0\n\n\
        time: t\nunknowns: U, V\ncoefficients: A, B1\nscalars: ω0, i (√−1)\n\n";
    assert!(text.starts_with(names), "{text}");
}
