//! LaTeX's own syntax, and the spellings of other programs: nothing that is layout becomes a factor.

use super::{read, reads, refused};

#[test]
fn a_line_break_takes_its_star_and_its_length() {
    let breaks = [
        "*",
        " [2pt]",
        "*[1pc]",
        "[+2pt]",
        r"[\jot]",
        r"[-.5\baselineskip]",
        "[1,5 true cm]",
        "[1ex plus 2pt minus 1pt]",
        "[0.3EM]",
        "\n[3mu]",
    ];
    for rest in breaks {
        reads("p2", "U' = A U - U B", &[&format!(r"U' = AU \\{rest} - UB")]);
    }
    reads("p2", "U' = U + [A, U]", &[r"U' = U + \\[A, U]"]);
    reads("p2", "U' = U + 2 μ U", &[r"U' = U + \\ [2\mu] U"]);
}

#[test]
fn a_sign_may_be_repeated_across_a_break() {
    let spellings =
        [r"U' = AU - \\ - UB", r"U' = \\ &= AU - {} \\[2pt] & \quad - UB", "U' = AU -\n- UB"];
    reads("p2", "U' = A U - U B", &spellings);
    reads("p2", "U' = A U + U B", &["U' = AU - - UB", r"U' = A \times \\ \times U + \\ + UB"]);
}

#[test]
fn environments_and_labels_take_their_options() {
    let spellings = [
        r"\begin{array}[]{lcl} U' & = & U \end{array}",
        r"\begin{array} [b] {l@{\}}l} U' & = U \end{array}",
        r"\begin{aligned}[t] U' &= U \end{aligned}",
        r"\begin{alignat*}2 U' &= U \end{alignat*}",
        r"\begin{multlined}[t][5cm] U' = U \end{multlined}",
        r"\begin{dmath}[label={a}] U' = U \end{dmath}",
        r"U' = U \eqno{(3)}",
        r"U' = U \leqno (A1)",
        r"U' = U \tag1 \label[equation]{a}",
        r"U' = \phantom{\{} U \phantom{\}} \tag*{a}",
        r"U' = \displaybreak[0] \mspace{3mu} U \linebreak",
        r"U' \color[rgb]{1,0,0} = \textcolor{red}{U}",
        r"$\dot U$ = $U$",
        r"\(U'\) = U",
    ];
    reads("p2", "U' = U", &spellings);
    refused("p2", "an argument in braces", &[r"U' = U ‸\hbox to 2cm{}", r"U' = U ‸\tag 12"]);
}

#[test]
fn an_argument_with_no_braces_is_one_token() {
    reads("p2", "U' = (sin(2 t))^2 U", &[r"U' = \sin^22t U", r"U' = \sin^2 2t U"]);
    reads("p2", "U' = m/u * a U", &[r"U' = \frac mu a U", r"U' = \cfrac[l]{m}ua U"]);
    reads("p2", "U' = 1/m * u U", &[r"U' = \frac1mu U"]);
    reads("p2", "U' = 1/2 μ U", &[r"U' = \frac12 mu U", r"U' = \frac{mu}{2} U"]);
    for text in [r"\dot U = U^23", r"\dot U = a_12 U", r"U' = \cos^10 t U"] {
        assert!(read("p2", text).notes().any(|note| note.contains("TeX would set it")), "{text}");
    }
    reads("p2", "U' = a12 U^23", &["U' = a_12 U^23", r"\dot U = a_{12} U^{23}"]);
}

#[test]
fn derivatives_as_packages_and_programs_print_them() {
    let first = [
        r"\frac{d}{d t} U{\left(t \right)} = U^{3}{\left(t \right)}",
        r"\frac{\differentialD U}{\differentialD t} = U^3",
        r"\frac{\dd{U}}{\dd{t}} = U^3",
        r"\dv{U}{t} = U^3",
        r"\dv*{U(t)}{t} = U^3",
        r"\dv{t} U = U^3",
        r"\pdv{U}{t} = U^3",
    ];
    reads("p2", "U' = U^3", &first);
    reads("p2", "U'' = U", &[r"\dv[2]{U}{t} = U", r"\frac{\dd[2]{U}}{\dd{t}^2} = U"]);
    reads("p2", "Σ' = -A(t) Σ", &[r"\dot\Sigma_t = -A_t\Sigma_t", r"d\Sigma_t/dt = -A_t\Sigma_t"]);
    refused("p2", "looks like a function", &["U' = U{‸(t - 1)}"]);
    assert!(
        super::try_read("p2", &format!("U' = {}U{}", r"\dv{".repeat(999), "}{t}".repeat(999)))
            .is_err()
    );
}

#[test]
fn a_later_side_must_restate_the_right_one() {
    let spellings =
        [r"\frac{dL}{dt} = [B, L] = BL - LB \\ M' = L", r"L' &= [B, L] \\ &= BL - LB \\ M' &= L"];
    reads("p2", "L' = [B, L]; M' = L", &spellings);
    refused("p2", "two equations", &["L' = [B, L] = ‸BL + LB"]);
}

#[test]
fn inverses_and_labels() {
    reads("p2", "U' = U^-1", &["U' = inv(U)", r"U' = \operatorname{inv}\left(U\right)"]);
    refused("p2", "`^†`, or `^-1`", &["U' = C^{‸+} U", "U' = C^‸+ U"]);
    let labelled = [
        r"U' = \omega_c R_v T_{rel} U",
        r"U' = ω_{c} R_\mathrm{v} T_{\text{rel}} U",
        r"U' = ω_c R_v T_{\rm rel} U",
    ];
    reads("p2", "U' = ω_c R_v T_{rel} U", &labelled);
    reads("p2", "U' = ω_n^2 H_{int} K_{eff} P_{opt} U", &["U' = ω_n^2 H_{int} K_{eff} P_{opt} U"]);
    let python = read("p2", "U' = ω_c R_v - U R_v U").to_python();
    assert!(python.contains("R_v_r: Array") && python.contains("ω_c: complex"));
    refused("p2", "Put braces", &["U' = T‸_rel U"]);
    refused(
        "p2",
        "`--sites`",
        &[
            "U' = ‸A_{ij} U",
            "U' = ‸U_n",
            "U' = ‸A_{im} U B_{mi}",
            "U' = [‸A_a, [A_a, U]]",
            r"U' = ‸U_{r\theta}",
            r"U' = ‸\sum_j a_j U",
        ],
    );
}

#[test]
fn a_matrix_beside_the_derivative_is_inverted() {
    let vectors = |text| super::paragraph(&read("pauli", text), 2);
    assert_eq!(vectors(r"i\dot U U^\dagger = H"), vectors(r"U' = -i H (U^\dagger)^-1"));
    refused("p2 --shape 2,3", "needs L = 1", &["‸U^2 U'' = U"]);
}

#[test]
fn what_may_not_be_meant_has_a_note() {
    for (text, note, silenced) in [
        (r"ρ' = -i[H, ρ]; H = \sigma_3 + w \sigma_x", "`--matrices σ`", "pauli --matrices σ"),
        (r"ρ' = -i[H, ρ]; H = \sigma^3", "`σ_3`", "pauli --scalars σ"),
        ("U' = -U^2 + I_2", "write `I` for the identity", "pauli --matrices I2"),
    ] {
        assert!(read("pauli", text).notes().any(|other| other.contains(note)), "{text}");
        assert_eq!(read(silenced, text).notes().next(), None);
    }
    reads("pauli", "U' = I1 U + U I2", &["U' = I_1 U + U I_2"]);
    let riccati = read("p2", "S' = Q(t) - S R^{-1}(t) S; R' = 0; Q' = 0");
    assert_eq!(riccati.notes().filter(|note| note.contains("makes it constant")).count(), 2);
    let unclear = super::try_read("p2", "S' = Q(t) + A(t) S A(t)").unwrap_err().to_string();
    assert!(unclear.contains("are odd") && !unclear.contains("' = 0"));
}

#[test]
fn numbers_side_by_side_are_set_with_a_dot() {
    let latex = read("p2", "U' = 2*3^a U + U^3/(2*3^a)").to_latex();
    assert_eq!(latex.matches(r"2 \cdot 3^{a}").count(), 6, "{latex}");
}
