//! The values file: as people type it, and as it is stored.

use super::{Folder, assert_near};

const PINNED: &str = include_str!("../../reference/values-1.toml");
const RUN: &str = r#"--form p2 --shape 2,1 --reduce symmetric --to 1 "U'' = AU + UA + cωU^3""#;

#[test]
fn the_pinned_file_opens_and_its_seed_draws_the_same() {
    let folder = Folder::new("pinned");
    folder.write("pinned.toml", PINNED);
    let scalars = r#"--set "omega=1 + ε cos(2t)" --set ε=0.25 --set c=-1+0.5i"#;
    let drawn = folder.solve(&format!("--random 1 {scalars} --save-values new.toml {RUN}"));
    assert_eq!(folder.read("new.toml"), PINNED.replace("\r\n", "\n"));
    let read = folder.solve(&format!("--values pinned.toml {RUN}"));
    assert!(read.status == 0 && read.output == drawn.output, "{}", read.errors);
    assert_eq!(read.column("dU_r_1_0_1_re")[0], -0.6184465275378341);
}

#[test]
fn saved_values_repeat_a_run_bit_for_bit() {
    let folder = Folder::new("saved");
    for (reading, values) in [
        (
            r#"--form p1 --shape 2,2,1 --general "X' = A + BX + XC + XDX""#,
            "--set B_at=[[1/3,-0.0],[2-0i,1e-300]]",
        ),
        (
            r#"--form pauli --watch "k tr(ρ)" "iħ ρ' = [H, ρ]""#,
            "--set hbar=pi --set k=2 --set H=[[1,2],[2,0]]",
        ),
        (r#"--form p2 --shape 2,1 --sites 11 "\dot d_n = δ d_{n+1}""#, "--set delta=e*t --set e=2"),
    ] {
        let first =
            folder.solve(&format!("--to 0.5 --random 7 {values} --save-values a {reading}"));
        let saved = folder.read("a");
        let second = folder.solve(&format!("--to 0.5 --values a --save-values a {reading}"));
        assert!(
            first.status == 0 && first.output == second.output,
            "{}{}",
            first.errors,
            second.errors
        );
        assert_eq!(folder.read("a"), saved);
    }
}

#[test]
fn a_file_is_read_as_it_was_typed() {
    let folder = Folder::new("typed");
    let run = |contents: &[u8]| {
        folder.write("a", contents);
        folder.solve(r#"--form pauli --to 1 --points 2 --values a "M'' = ω M""#)
    };
    let strict = "\"ω\" = 0.001\nM_rho = \"2i\"\nM_r = [1000.0, -0.5, 0.25]\ndM_rho = 0.0\ndM_r = [0.0, 0.0, 0.0]\n";
    let expected = run(strict.as_bytes());
    assert_eq!(expected.last("t"), 1.0);
    let typed = "# Start\n\n  ω=1e-3 # small\nM_rho = 2j\nM_r = [\n\t1_000,\n  -.5, # y\n 1/4,\n]\nM' = [[0, 0], [0, 0]]";
    let wide: Vec<u8> =
        format!("\u{feff}{typed}").encode_utf16().flat_map(u16::to_le_bytes).collect();
    for contents in [
        typed.into(),
        format!("\u{feff}{}", typed.replace('\n', "\r\n")).into(),
        typed.replace('\n', "\r").into(),
        typed.replace('ω', "omega").replace("2j", "(0+2j)").replace("1/4", "“1/4”").into(),
        typed.replace('ω', r"'\omega'").replace("-.5", "−5E-1").replace(' ', "\u{a0}").into(),
        [b"# caf\xe9\n", typed.as_bytes()].concat(),
        wide,
    ] {
        let found = run(&contents);
        assert_eq!(found.output, expected.output, "{}", found.errors);
    }
    for (contents, cause) in [
        (&b"omega = 1\n\n\xcf\x89 = 2"[..], "a, line 3: `ω` has a value already, on line 1"),
        (b"M_rho = 1\nM = [[1, 0], [0, 1]]", "line 2: `M_rho` has a value already"),
        (b"\r\nM_r = [1,\r\n2, 3", "line 2: `M_r`: this list has no closing `]`"),
        (b"M_r = [1, 2\n3]", "line 2: `M_r`: expected a comma"),
        (b"M_r = [1, 2, 3], [4]", "there is more after the value"),
        (b"M_r = [1,, 3]", "a value is missing"),
        (b"M_r = [[[[[[1]]]]]]", "levels of brackets"),
        (b"[values]\nomega = 1", "line 1: expected `NAME = VALUE`: there are no [tables]"),
        (b"omega: 1", "found `omega: 1`"),
        (b"omega = \"1\nM_rho = 2", "line 1: `omega`: this string lacks its closing quote"),
        (b"omega = 2026-01-02", "is not a number"),
        (b"\n\xf9 = 1", "line 2: this is not UTF-8"),
    ] {
        run(contents).is_refused(cause);
    }
}

#[test]
fn set_overrules_the_file_before_any_entry_uses_a_scalar() {
    let folder = Folder::new("overruled");
    folder.write("a", "M_r = [1 - e, 2pi, 0]\nM_rho = 5\ne = 0.5\nN = [[1, 0], [0, 1]]");
    let run =
        folder.solve(r#"--form pauli --to 1 --values a --set e=0.25 --set N_rho=3 "M' = eN""#);
    assert_eq!((run.last("M_r_0"), run.last("M_r_1")), (0.75, std::f64::consts::TAU));
    assert_near(run.last("M_rho"), 5.75, 1e-14);
}

#[test]
fn a_value_leaves_the_other_draws_as_they_were() {
    let run = |more: &str| {
        Folder::new("draws").solve(&format!(r#"--form pauli --to 1 {more} "M' = 0; N' = 0""#))
    };
    let drawn = run("--random 1").last("N_r_0");
    assert_eq!(run("--random 1 --set M_r=[1,2,3]").last("N_r_0"), drawn);
    assert_ne!(run("--random 2").last("N_r_0"), drawn);
    assert_ne!(run("--random 1").last("M_r_0"), drawn);
}

#[test]
fn arrays_are_read_as_other_programs_print_them() {
    let folder = Folder::new("printed");
    let run = |value: &str| {
        folder.write("a", format!("M = {value}\n"));
        folder.solve(r#"--form pauli --to 0 --values a "M' = M""#)
    };
    for (strict, spellings) in [
        (
            "[[1, 2], [3, 0.5]]",
            &[
                "{{1,2},{3,0.5}}",
                r"{{1, 2}, {3, \frac{1}{2}}}",
                "array([[1. , 2. ],\n       [3. , 0.5]])",
                "np.array([[1, 2], [3, 0.5]], dtype=float32)",
                "[[np.int64(1), 2], [np.float32(3.0), np.float64(0.5)]]",
                "Matrix([\n[1, 2],\n[3, 1/2]])",
            ][..],
        ),
        (
            "[[1+3j, 2], [3, 0.5-2j]]",
            &[
                "[[3j+1, 2], [3, -2.0j + 1/2]]",
                "[[30e-1j+1, 2], [3, -2j+5e-1]]",
                "[[np.complex128(1+3j), 2], [3, np.complex128(0.5-2j)]]",
                "array([[1. +3.j, 2. +0.j],\n  [3. +0.j, 0.5-2.j]])",
            ],
        ),
    ] {
        for spelling in spellings {
            let found = run(spelling);
            assert!(
                found.status == 0 && found.output == run(strict).output,
                "{spelling}: {}",
                found.errors
            );
        }
    }
    run("array([[1. 2.], [3. 4.]])").is_refused("separate the entries with commas");
    run("array([[1, 2], [3, 4]]) * 2").is_refused("expected the `)`");
    run("{{1, 2}, {3, 4}").is_refused("no closing `}`");
}

#[test]
fn what_would_be_misread_is_refused_or_read_as_meant() {
    let folder = Folder::new("misread");
    let run = |contents: &[u8]| {
        folder.write("a", contents);
        folder.solve(r#"--form pauli --to 0 --random 1 --values a --watch c "M' = cM""#)
    };
    for uncertain in ["1.234(5)", "6.674(15) * 10^-11", "1234 (5)", "1.2 +- 0.1", "1.2+-0.1"] {
        run(format!("c = {uncertain}").as_bytes()).is_refused("uncertainty");
    }
    for split in ["1.5 e-3", "1.5e -3", "2 E 5"] {
        run(format!("c = {split}").as_bytes()).is_refused("looks like one number");
    }
    run(br#"c = "\frac{1}{2}""#).is_refused("single quotes");
    run(br#"c = "2\tau""#).is_refused("single quotes");
    run(b"\x93NUMPY\x01\x00").is_refused("a NumPy array. Give text");
    for (contents, value) in [
        ("c = 2 # or\u{2028}c = 3", 2.0),
        ("# c = 3\u{85}c = 4\rc = 2", 2.0),
        (r"c = '\frac{1}{2}'", 0.5),
        (r#"c = "\\frac{1}{2}""#, 0.5),
        (r"c = {3 \over 4}", 0.75),
        ("c = 2(1 + 2) + log(1)", 6.0),
        ("c = 3j+1\nj = 2", 7.0),
    ] {
        assert_eq!(run(contents.as_bytes()).last("watch_1"), value, "{contents}");
    }
}

#[test]
fn saving_over_the_input_keeps_the_old_file() {
    let folder = Folder::new("kept");
    folder.write("a.toml", "# Mine\nc = 1\n");
    for c in [5, 6, 6] {
        let flags = format!("--values a.toml --save-values ./a.toml --set c={c}");
        assert_eq!(
            folder.solve(&format!(r#"--form pauli --to 1 --random 1 {flags} "M' = cM""#)).status,
            0
        );
    }
    assert_eq!(folder.read("a.toml.old"), "# Mine\nc = 1\n");
    assert!(
        folder.read("a.toml.old2").contains("c = 5.0") && folder.read("a.toml").contains("c = 6.0")
    );
    assert!(!folder.0.join("a.toml.old3").exists());
}

#[test]
fn labels_and_pauli_matrices_take_values() {
    let folder = Folder::new("labelled");
    let values = r#"--set "M_r=[ω_c, 0, 0]" --set M_rho=0 --set omega_c=2 --set T_rel_rho=3 --set T_rel_r=[0,0,0]"#;
    let equation = r#"--form pauli --to 1 "M' = ω_c T_{rel} M""#;
    let run = folder.solve(&format!("{values} --save-values a {equation}"));
    assert_near(run.last("M_r_0"), 2.0 * f64::exp(6.0), 1e-6);
    assert_eq!(folder.solve(&format!("--values a {equation}")).output, run.output);

    // A spin that starts along z turns about x, towards −y.
    let spin = folder.solve(
        r#"--form pauli --matrices σ --set ρ=[[1,0],[0,0]] --to 0.3 --watch tr(σ_yρ) --watch tr(σ3ρ)
        "ρ' = -i[σ1 + 0σ_y + 0σ3, ρ]""#,
    );
    assert_near(spin.last("watch_1_re"), -f64::sin(0.6), 1e-9);
    assert_near(spin.last("watch_2_re"), f64::cos(0.6), 1e-9);
    folder.solve(r#"--form pauli --random 1 --to 1 "M' = \varpi M""#).is_refused("ϖ: a scalar");
}
