//! Symmetries and verdicts against known answers. `tests/python` and `tests/printed` check the formulas.

use vecparam::symbolic::{Form, Integrability, Options, Symmetries, Verdict};

use super::{OSCILLATORS, primed};
use crate::P2;
use crate::process::{paste, run};

const NAHM: &str = "X' = [Y, Z]; Y' = [Z, X]; Z' = [X, Y]";
const QUINTIC: &str = "U'' = AU + UA - 2U^3 - U^5";
const VOLTERRA: &str = "u_n' = u_{n+1} u_n - u_n u_{n-1}";
const YANG_MILLS: &str = "X'' = -[Y, [Y, X]]; Y'' = -[X, [X, Y]]";

/// How many symmetries have each weight from 1 to `highest`. In an equation of second order, a
/// derivative and A weigh 2.
fn counts(equations: &str, options: &Options, highest: usize) -> Vec<usize> {
    let (found, mut counts) =
        (Symmetries::find(equations, options, highest + 1).unwrap(), vec![0; 30]);
    for symmetry in &found {
        // Every term has the same weight, so take the first that has no brackets to undo.
        let text = primed(&symmetry.to_string());
        let first = text
            .split_once(" = ")
            .unwrap()
            .1
            .split([';', '+'])
            .next()
            .unwrap()
            .split(" −")
            .next()
            .unwrap();
        let (mut weight, mut last) = (0, 0);
        for c in first.chars() {
            let power = "⁰¹²³⁴⁵⁶⁷⁸⁹".chars().position(|own| own == c);
            match (c, power) {
                ('A', _) => (weight, last) = (weight + 2, 2),
                ('U' | 'u' | 'v' | 'a', _) => (weight, last) = (weight + 1, 1),
                ('\'', _) => (weight, last) = (weight + 1, 2),
                (_, Some(power)) => weight += last * (power - 1),
                _ => {}
            }
        }
        assert!(!first.contains(')'), "{first}");
        counts[weight] += 1;
    }
    counts[2..highest + 2].into()
}

#[test]
fn the_symmetries_of_each_weight_are_those_that_are_known() {
    let (graded, any) = (Options::new(P2), Options::dense(None, None));
    let highest = if cfg!(debug_assertions) { 6 } else { 8 };
    assert_eq!(
        counts("U'' = AU + UA - 2U^3", &graded, highest),
        [1, 1, 1, 1, 2, 2, 2, 2][..highest]
    );
    assert_eq!(
        counts("U'' = AU + 2UA - 2U^3", &graded, highest - 1),
        [1, 1, 0, 1, 0, 1, 0][..highest - 1]
    );
    assert_eq!(counts("u' = v^2; v' = u^2", &any, 8), [1, 1, 0, 2, 1, 1, 2, 2]);
    assert_eq!(counts(VOLTERRA, &any.clone().sites(3).unwrap(), 5), [2, 2, 2, 4, 4]);
    assert_eq!(counts("u' = [u^2, a]", &any.matrices(["a"]).unwrap(), 6), [1, 2, 3, 4, 5, 6]);
}

#[track_caller]
fn verdict(flags: &str, equations: &str) -> String {
    let (status, output, errors) =
        paste(&format!("vecparam integrable --form {flags} \"{equations}\""));
    assert_eq!(status, 0, "{equations}: {errors}");
    output.lines().last().unwrap().into()
}

/// The flags, the equations, and the counts of integrals and of symmetries.
const INTEGRABLE: [(&str, &str, usize, usize); 9] = [
    ("p1 --shape 1,1,3 --general --reduce symmetric", OSCILLATORS, 4, 2),
    ("p2 --shape 2,1 --reduce symmetric", OSCILLATORS, 4, 4),
    ("p2 --shape 2,1", OSCILLATORS, 9, 7),
    ("dense --shape 4 --matrices a --where u^T=u,a^T=-a", "u' = [u^2, a]", 6, 4),
    ("dense --shape 4 --matrices a --where u^T=-u,a^T=a", "u' = [u^2, a]", 4, 2),
    ("pauli", "u' = v^2; v' = u^2", 5, 3),
    ("pauli --sites 3", VOLTERRA, 8, 4),
    ("p1 --shape 1,1,3 --general --reduce symmetric", QUINTIC, 4, 2),
    ("p2 --shape 3,1 --reduce symmetric", OSCILLATORS, 10, 8),
];

#[test]
fn the_known_integrable_equations_are_certified() {
    for (flags, equations, k, s) in
        &INTEGRABLE[..INTEGRABLE.len() - usize::from(cfg!(debug_assertions))]
    {
        let counts = format!(
            "{k} integrals and {s} commuting symmetries in a phase space of dimension {}.",
            k + s
        );
        assert_eq!(verdict(flags, equations), format!("Integrable: {counts}"));
    }
    assert_eq!(
        verdict("pauli --degree 3", NAHM),
        "Integrable up to conjugation: 8 integrals, 1 commuting symmetry and 3 conjugations in a phase space of dimension 12."
    );
}

#[test]
fn chaotic_and_spoiled_equations_are_not() {
    let (symmetric, degree) =
        ("p2 --shape 2,1 --reduce symmetric", if cfg!(debug_assertions) { 8 } else { 12 });
    assert_eq!(
        verdict(&format!("{symmetric} --degree {degree}"), QUINTIC),
        format!(
            "No certificate up to degree {degree}: 2 integrals and 2 commuting symmetries in a phase space of dimension 8."
        )
    );
    assert_eq!(
        verdict("dense --shape 3 --reduce antisymmetric --degree 5", YANG_MILLS),
        "No certificate up to degree 5: 5 integrals and 3 commuting symmetries in a phase space of dimension 12."
    );
    let manakov = "dense --shape 4 --where X^T=-X,N^T=N";
    let bloch_iserles = "dense --shape 4 --where X^T=X,N^T=-N";
    for (flags, degree, equations) in [
        (symmetric, 8, "U'' = AU + UA + cU^3 - U'"),
        (symmetric, 8, "U'' = AU + UA + cU^3 + UAU^2 + U^2AU"),
        (symmetric, 6, "U'' = AU + UA + cU^3 + B"),
        ("p2 --shape 2,1", 8, "U'' = AU + 2UA + cU^3"),
        (bloch_iserles, 5, "X' = [X^2, N] + X"),
        (bloch_iserles, 5, "X' = [X^2, N] + [X, [X, N^2]]"),
        (manakov, 5, "X' = [X^2, N] + NXN"),
        (manakov, 5, "X' = [X^2, N] + [X, NXN^2 + N^2XN] + X^3"),
        ("pauli --sites 3", 4, "u_n' = u_{n+1} u_n - u_n u_{n-1} + u_n^2"),
        ("pauli", 6, "u' = v^2; v' = u^2 + uv"),
        ("pauli", 6, "u' = v^2 + u; v' = u^2"),
        ("pauli --sites 3", 4, "u_n' = u_{n+1} u_n - 2u_n u_{n-1}"),
        ("pauli", 4, "X' = [Y, Z] + X; Y' = [Z, X]; Z' = [X, Y]"),
        ("pauli", 4, "X' = [Y, Z] + Y^2; Y' = [Z, X]; Z' = [X, Y]"),
    ] {
        let line = verdict(&format!("{flags} --degree {degree}"), equations);
        assert!(line.starts_with("No certificate"), "{equations}: {line}");
    }
}

#[test]
fn the_library_gives_the_counts_and_the_formulas() {
    let options = Options::new(Form::Pauli);
    let nahm = Integrability::find(NAHM, &options, Some(2)).unwrap();
    assert_eq!(nahm.verdict(), Verdict::UpToConjugation { conjugations: 3 });
    assert_eq!(
        (nahm.independent_count(), nahm.integrals().len(), nahm.phase_space_dimension()),
        (8, 8, 12)
    );
    assert_eq!(nahm.symmetries()[0].to_string(), "X_τ = [Y, Z]; Y_τ = −[X, Z]; Z_τ = [X, Y]");
    let damped = Integrability::find("U'' = -U' - U^3", &options, Some(3)).unwrap();
    assert_eq!(damped.verdict(), Verdict::NoCertificate { degree: 3 });
    assert!(Integrability::find(NAHM, &Options::block_pauli(None), None).is_err());
}

#[test]
fn what_cannot_be_searched_is_refused_at_once() {
    for (flags, equations, status, cause) in [
        ("integrable --form p2", OSCILLATORS, 2, "give --shape"),
        ("integrable --form p2 --shape 9,1", OSCILLATORS, 1, "smaller `--shape`"),
        ("integrable --form dense --shape 4000000000", "U' = U^2", 1, "smaller `--shape`"),
        ("integrable --form p2 --shape 2,1 --degree 30", OSCILLATORS, 1, "would do"),
        ("integrable --form p2 --shape 2,1 --where U_r_0_0=0", "U'' = U^3", 1, "between vectors"),
        ("integrable --form dense --shape 3 --reduce antisymmetric", "U' = U^-1", 1, "singular"),
        ("integrable --form pauli", "U' = 0", 1, "nothing moves"),
        ("symmetries --form p2 --degree 30", OSCILLATORS, 1, "would do"),
        ("symmetries --form p2", "U'' = 2U^3 + tU", 1, "these have `t`"),
        ("symmetries --form p2", "U' = U/tr(U^2)", 1, "these have `tr(U^2)`"),
        ("symmetries --form pauli --where U^†=U", "U' = U^2; V' = UV", 1, "V^† = V"),
    ] {
        let (found, output, errors) = paste(&format!("vecparam {flags} \"{equations}\""));
        assert!(
            found == status && output.is_empty() && errors.contains(cause),
            "{flags}: {errors}"
        );
    }
}

#[test]
fn only_short_formulas_are_in_vectors_unless_asked() {
    let line =
        format!("vecparam integrable --form p2 --shape 2,1 --reduce symmetric \"{OSCILLATORS}\"");
    assert!(
        paste(&line).1.contains("too long")
            && !paste(&(line + " --vectors")).1.contains("too long")
    );
}

#[test]
fn a_count_of_integrals_points_to_the_verdict() {
    let errors =
        |flags: &str| paste(&format!("vecparam integrals --form p2 {flags} \"U'' = U^3\"")).2;
    assert!(
        errors("--shape 2,1").ends_with("`vecparam integrable` looks for one\n")
            && errors("").is_empty()
    );
}

#[test]
fn the_examples_in_the_help_and_the_manual_work() {
    for verb in ["symmetries", "integrable"] {
        let help = run(&[verb, "--help"], b"").1;
        let examples: Vec<_> =
            help.lines().filter(|line| line.starts_with("  vecparam ")).map(paste).collect();
        assert!(
            examples.len() > 1
                && examples.iter().all(|(status, output, _)| *status == 0 && output.contains("S1"))
        );
    }
    super::shows_what_is_printed(include_str!("../../../docs/integrable.md"));
    super::shows_what_is_printed(include_str!("../../../docs/rust.md"));
}
