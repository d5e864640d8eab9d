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
