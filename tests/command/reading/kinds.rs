//! Each kind of notation, and the plain equation that it means.

use super::{paragraph, read, reads};

#[test]
fn punctuation_and_labels() {
    let spellings = [
        r"\dot U = U^3 \,. \qquad (3)",
        r"\dot U = U^3 \qquad (2.1a)",
        r"\dot U = U^3, (A.1)",
        r"\dot U = U^3 \eqno(7')",
        r"\dot U = U^3 \hfill (*)",
        r"\dot U = U^3~. \tag{P_2} \label{eq:cube}",
        r"\dot U = U^3 \nonumber % was U^5 = U",
        r"\boxed{\dot U = U^3}",
        r"\dot U = U^3 \quad [12]",
        "U' = U^3.",
        "U' = U^3    (12)",
        "U' = U^3\t(1.2.3)",
        "(4)  U' = U^3",
        "% The cube\nU' = U^3\n(1)\n",
    ];
    reads("p2", "U' = U^3", &spellings);
    reads("p2", "U' = 3 U^3", &["U' = U^3 * (3)", "U' = (3) U^3", "U' = \\quad (3) \\quad U^3"]);
    reads("p2", "U' = c U", &[r"U' = cU, \quad c \in \mathbb{C}", "U' = cU (c ∈ ℝ)"]);
}

#[test]
fn several_equations() {
    let spellings = [
        r"\dot U = V - U^3, \dot V = U",
        r"\[ \dot U = V - U^3 \quad \dot V = U \]",
        r"$\dot U = V - U^3$ and $\dot V = U$",
        r"\dot U = V \quad - U^3 \qquad \text{and} \qquad \dot V = U",
        r"\begin{align} \dot U &= V - U^3 & \dot V &= U \end{align}",
        r"\begin{align*} \dot U ={}& V \\ & - U^3 \\[2mm] \dot V ={}& U \end{align*}",
        r"\begin{eqnarray} \dot U &=& V - \nonumber \\ && U^3 \,, \\ \dot V &=& U. \end{eqnarray}",
        r"\begin{equation} \begin{aligned} \dot U &= V - U^3 \\ \dot V &= U \end{aligned} \end{equation}",
        r"\begin{cases} \dot U = V - U^3, \\ \dot V = U. \end{cases}",
        r"\left\{ \begin{array}{rcl} \dot U &=& V - U^3 \\ \dot V &=& U \end{array} \right.",
        r"\left. \begin{array}{l} \dot U = V - U^3 \\ \dot V = U \end{array} \right\}",
        "{U' = V - U^3, V' = U}",
        "U' = V\n  - U^3\nV' = U",
        "\\dot U =\n V - U^3 \\\\\n \\dot V\n = U",
        "U' = V\n - U^3 \\quad V' = U",
    ];
    reads("p2", "U' = V - U^3; V' = U", &spellings);
    reads("p2", "U' = V; V'' + V = 0", &["U' = V \\\\ V''\n + V = 0"]);
    reads("p2", "U' = V; -V' = U", &["U' = V\n-V' = U"]);
    let broken = r"\dot U = \left( A \right. \\ \left. + B \right) \\ \times U";
    reads("p2", "U' = (A + B) U", &[broken]);
}

#[test]
fn fonts_and_groups() {
    for font in
        [r"\mathbf{#}", r"\underline{#}", r"{\bf #}", r"\hat #", r"\mathcal #", "{#}", "#\u{303}"]
    {
        let [u, a] = ["U", "A"].map(|letter| font.replace('#', letter));
        reads("p2", "U' = A U^3", &[&format!(r"\dot{{{u}}} = {a}{u}^3")]);
    }
    let identities =
        [r"{\rm I}", r"\mathbb{1}", r"\mathbf{1}_N", "Id ", r"\mathrm{id}", "𝟙", "I_n "];
    for identity in identities {
        reads("p2", "U' = I U", &[&format!("U' = {identity}U")]);
    }
    let halves = [r"\frac12 a", r"\tfrac{1}{2}a", r"{a \over 2}", r"\frac a2", r"\bigl(a/2\bigr)"];
    for half in halves {
        reads("p2", "U' = 1/2 a U", &[&format!("U' = {half} U")]);
    }
    reads("p2", "U' = g1 U", &["U' = {g}_{1}U", r"U' = \mathrm{g}_1 U"]);
    reads("p2", "U' = {A, U}", &["U' = [A, U]_+", r"U' = \left\lbrace A, U \right\rbrace"]);
    let bold = [r"U' = \mathbf{a}U", r"U' = \underline a U", r"U' = {\bf a}U"];
    reads("p2", r"U' = \mathbf{a} U", &bold);
    reads("p2 --scalars a", "U' = a U", &bold);
}

#[test]
fn derivatives() {
    let first =
        ["u_t", "u_{t}", "uₜ", r"u^{\prime}", r"u^\prime", r"\partial_t u", r"\frac{d}{dt}u"];
    let more = ["d/dt u", "(d/dt)u", r"{du \over dt}", r"\frac{\partial u}{\partial t}", "(u)_t"];
    for spelling in first.iter().chain(&more) {
        reads("p2", "u' = u^3", &[&format!("{spelling} = u^3")]);
    }
    let by_s = [
        "u_{ss} = su",
        "u_ss = su",
        r"\frac{\mathrm{d}^2u}{\mathrm{d}s^2} = su",
        r"\frac{d^2}{ds^2}\,u(s) = s\,u(s)",
        r"\partial_s^2 u = su",
        "u''(s) = su(s)",
    ];
    reads("p2", "d^2u/ds^2 = s u", &by_s);
    reads("p2 --time tau", "dU/dτ = τ U", &[r"\dot U = \tau U", "U' = τU", "U_tau = tau U"]);
    reads("p2", "du/dt = dv/dt; v' = 0", &["u_t = v_t, v_t = 0"]);
    reads("p2", "u'' = u'^3", &["u_{tt} = u_t^3", "u_{tt} = u^3_t", r"u'' = u^{\prime 3}"]);
    reads("p2", "U'' = U' U^2 + U U' U + U^2 U'", &["U'' = (U^3)'", r"\ddot U = \frac{d}{dt} U^3"]);
    let toda = read("p2", r"\partial_t(g^{-1}\partial_t g) = g^2");
    assert_eq!(paragraph(&toda, 2), paragraph(&read("p2", "g'' = g' g^-1 g' + g^3"), 2));
}

#[test]
fn arguments() {
    reads("p2", "U' = U^3", &["U'(t) = U^{3}(t)", r"\dot U (t) = U \left( t \right)^3"]);
    reads("p2", "U' = U^-1", &[r"\frac{dU}{dt}(t) = U^{-1}(t)"]);
    reads("p2", "U' = ω(t)^2 A(t)^T U", &[r"U' = \omega^2(t) A^T(t) U"]);
    let products = ["U' = c(U^3) + A(U + V) + c(V')^3 + t(t - 1)U; V' = U"];
    reads("p2", "U' = c U^3 + A (U + V) + c V'^3 + t * (t - 1) U; V' = U", &products);
}

#[track_caller]
fn names(flags: &str, text: &str, expected: &str) {
    assert_eq!(paragraph(&read(flags, text), 1), format!("time: t; unknowns: {expected}"));
}

#[test]
fn unknowns() {
    names("p2", "u_t = u^2v - vu^2, v_t = 0", "u, v; coefficients: none; scalars: none");
    names("p2", r"i\hbar\dot\rho = [H,\rho]", "ρ; coefficients: H; scalars: ħ, i (√−1)");
    names("p2", r"\dot\Psi = \Omega\Psi", "Ψ; coefficients: Ω; scalars: none");
    names("p2", "u' = w; w = uvuvu; v' = u", "u, w, v; coefficients: none; scalars: none");
    names("p2 --matrices a --scalars M", "MU' = [a, U]", "U; coefficients: a; scalars: M");
    names(
        "p2 --matrices a --sites 2",
        "u_n' = a_n u_n",
        "u1, u2; coefficients: a1, a2; scalars: none",
    );
    names("p2 --matrices I", "U' = IU + Id U", "U; coefficients: I; scalars: none");
}

#[test]
fn constant_matrices() {
    let odd = |list| format!("X; constant odd matrices: {list}; scalars: none");
    names("p2", "X' = [X^2, N]", &odd("N; coefficients: none"));
    names("p1", "X' = A + BX + XC + XDX", &odd("A, D; coefficients: B, C"));
    names("p2", "X' = tr(NX) X", &odd("N; coefficients: none"));
    names("p2", "X' = ABX", "X; coefficients: A, B; scalars: none");
    // Terms that cancel decide nothing.
    names("p2", "X' = X + A - A", "X; coefficients: A; scalars: none");
    names("pauli", "X' = AX", "X; constant matrices: A; coefficients: none; scalars: none");
}

#[test]
fn transposes_and_traces() {
    let transposes = ["U^T", "U^{T}", r"U^\top", r"U^{\mathsf T}", r"U^{\rm T}", "Uᵀ"];
    for transpose in transposes {
        reads("p2", "U' = U^T", &[&format!("U' = {transpose}")]);
    }
    reads("pauli", "U' = U^†", &[r"U' = U^\dagger", "U' = U†", "U' = U^H"]);
    reads("pauli", "U' = (U^2)^†", &[r"U' = U^{\dagger 2}", "U' = U†²"]);
    reads("p2", "U' = (U^-1)^T", &["U' = U^{-T}", "U' = (U^T)^{-1}", "U' = U⁻¹ᵀ"]);
    let traces =
        [r"\operatorname{tr}(U^2)", "Tr(U^2)", "Sp(U^2)", r"({\rm tr}\,U^2)", r"\mathrm{Tr}[U^2]"];
    for trace in traces {
        reads("p2", "U' = tr(U^2) U", &[&format!(r"U' = {trace}\,U")]);
    }
}

#[test]
fn scalar_expressions() {
    for (meant, spelling) in [
        ("(a - 2 q cos(2 t)) U", r"(a - 2q\cos 2t)U"),
        ("cos(ω t) U", r"\cos\omega t\,U"),
        ("sin(t) cos(t) U", "sin t cos t U"),
        ("(sin(t))^2 U", r"\sin^2 t\,U"),
        ("(cosh(t))^-2 U", r"\operatorname{sech}^2(t) U"),
        ("exp(i ω t) U", r"e^{i\omega t}U"),
        ("exp(-t) U", r"\mathrm{e}^{-t}U"),
        ("e^2 U", "e^2 U"),
        ("sqrt(2) U", r"\sqrt2 U"),
        (r"\sqrt[3]{t} ln(t) U", r"\sqrt[3]{t}\log t\,U"),
        ("t^(1/2) U", "t^{1/2}U"),
        ("U/(1 + a)", r"\frac{U}{1+a}"),
        ("m/d * U", r"\frac{m}{d}U"),
    ] {
        reads("p2", &format!("U' = {meant}"), &[&format!("U' = {spelling}")]);
    }
}

#[test]
fn indices() {
    let volterra = [
        r"\dot u_n = u_{n+1}u_n - u_nu_{n-1}",
        r"u_{n,t} = u_{n+1}u_n - u_nu_{n-1}, \quad n \in \mathbb{Z}",
        r"(u_k)_t = u_{k+1}u_k - u_ku_{k-1} \quad (k = 1, \dots, N)",
        "u_n' = u_(n+1) u_n - u_n u_(n-1)",
        "u̇ₙ = uₙ₊₁uₙ − uₙuₙ₋₁",
    ];
    let ring = "u1' = u2 u1 - u1 u3; u2' = u3 u2 - u2 u1; u3' = u1 u3 - u3 u2";
    reads("pauli --sites 3", ring, &volterra);
    let nahm = [
        r"\dot T_i = \epsilon_{ijk}T_jT_k, \quad i = 1,2,3",
        r"\dot T^a = \varepsilon^{abc}T^bT^c",
        "T_i' = eps_ijk T_j T_k",
    ];
    let cyclic = "T1' = T2 T3 - T3 T2; T2' = T3 T1 - T1 T3; T3' = T1 T2 - T2 T1";
    reads("pauli --sites 3", cyclic, &nahm);

    // Each sum reaches only over the terms that have its index.
    let summed = [r"\dot X_i = c(X_jX_iX_j - X_i)", r"\dot X_i = c(\sum_{j=1}^N X_jX_iX_j - X_i)"];
    let both = "X1' = c (X1 X1 X1 + X2 X1 X2 - X1); X2' = c (X2 X2 X2 + X1 X2 X1 - X2)";
    reads("p2 --sites 2", both, &summed);
    let others = [
        r"\dot X_i = \sum_{j \ne i} X_j",
        r"\dot X_i = \sum_{j=1}^1 X_{i+j}",
        "X_i' = Σ_{j≠i} X_j",
    ];
    reads("p2 --sites 2", "X1' = X2; X2' = X1", &others);
    reads("p2 --sites 2", "U' = cos(ω1 t) U + cos(ω2 t) U", &[r"U' = \cos\omega_j t\,U"]);
    reads("p2 --sites 2", "X1' = X1; X2' = X2", &[r"\dot X_i = \delta_{ij} X_j"]);
    reads("p2 --sites 2", "X1' + X1 + X2 = 0; X2' + X2 + X1 = 0", &["X_i' + X_j = 0"]);
}
