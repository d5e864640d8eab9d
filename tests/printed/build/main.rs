//! Prints a module for each case, and writes a test of it.

mod generate;

use std::path::{Path, PathBuf};
use std::process::Command;
use std::{env, fs};

use generate::Generator;

const FORMS: [&str; 8] = [
    "--form p1 --shape 2,1,2",
    "--form p1 --shape 2,2,1 --general",
    "--form p2 --shape 2,2",
    "--form p2 --shape 2,2 --reduce symmetric",
    "--form p1 --shape 2,1,2 --reduce antisymmetric",
    "--form pauli",
    "--form block-pauli --shape 2",
    "--form p2 --shape 2,1",
];

struct Case {
    flags: String,
    equations: String,
    /// The rates of U and V in prefix notation, if it was generated.
    rates: Option<[String; 2]>,
}

fn cases() -> Vec<Case> {
    let listed = include_str!("../cases.txt").lines().filter(|line| !line.starts_with('#'));
    let listed = listed.map(|line| {
        let (flags, equations) = line.split_once(" | ").unwrap();
        Case { flags: flags.into(), equations: equations.into(), rates: None }
    });
    let count = env::var("GENERATED").map_or(32, |count| count.parse().unwrap());
    let generated = FORMS.iter().cycle().zip(0..count).map(|(&flags, seed)| {
        let (is_graded, is_reduced) = (!flags.contains("pauli"), flags.contains("reduce"));
        let mut generator =
            Generator { rng: fastrand::Rng::with_seed(seed), is_graded, is_reduced };
        let [u, v] = [(); 2].map(|()| generator.right_side());
        let equations = format!("U' = {}; V' = {}", u.0, v.0);
        Case { flags: flags.into(), equations, rates: Some([u.1, v.1]) }
    });
    listed.chain(generated).collect()
}

fn run(command: &mut Command) -> String {
    let output = command.output().unwrap();
    let [text, errors] = [output.stdout, output.stderr].map(|own| String::from_utf8(own).unwrap());
    assert!(output.status.success(), "{command:?}\n{text}{errors}");
    text
}

fn print(flags: &str, equations: &str) -> String {
    let words = flags.trim_start_matches('~').split('"').enumerate();
    let words = words.flat_map(|(place, part)| part.split(move |c| c == ' ' && place % 2 == 0));
    let words = words.filter(|word| !word.is_empty()).chain(["--format", "rust", equations]);
    run(Command::new(env::var("VECPARAM").unwrap()).args(words))
}

fn check_kept_modules() {
    for text in include_str!("../kept/mod.rs").split("\n// ").skip(1) {
        let (flags, equations) = text.lines().next().unwrap().split_once(" | ").unwrap();
        let path = format!("kept/{}.rs", between(text, "pub mod ", ";").unwrap());
        if env::var_os("KEEP").is_some() {
            fs::write(&path, print(flags, equations)).unwrap();
        }
        assert!(
            fs::read_to_string(&path).unwrap() == print(flags, equations),
            "{path} is out of date"
        );
    }
}

fn between<'a>(text: &'a str, start: &str, end: &str) -> Option<&'a str> {
    Some(text.split_once(start)?.1.split_once(end)?.0)
}

/// Each field of a struct, with the name that `solve` has for it.
fn fields(source: &str, name: &str) -> Vec<(String, String)> {
    let body = between(source, &format!("pub struct {name}"), "}").unwrap_or_default();
    let field = |text: &str| {
        let typed = between(text, "`", "`").unwrap();
        let known = "d".repeat(typed.matches('\'').count()) + typed.trim_end_matches('\'');
        (between(text, "pub ", ":").unwrap().into(), known)
    };
    body.split("///").skip(1).map(field).collect()
}

/// Statements that draw an `equation` and a `state` over a scalar, and record their `values`.
fn setting(source: &str, scalar: &str) -> String {
    let [equation, state] = ["equation: &", "state: &mut "]
        .map(|start| between(source, start, ",\n").unwrap().replace("f32", scalar));
    let position = |prefix: &str| match &fields(source, "Unknowns")[..] {
        [] => format!("values.draw(&[\"{prefix}\", first].concat())"),
        all => {
            let each =
                all.iter().map(|(field, name)| format!("{field}: values.draw(\"{prefix}{name}\")"));
            format!("Unknowns {{ {} }}", each.collect::<Vec<_>>().join(", "))
        }
    };
    let start = match state.starts_with("State") {
        true => format!("State::new({}, {})", position(""), position("d")),
        false => format!("FirstOrderState::new({})", position("")),
    };
    let constants = fields(source, "Equation").into_iter();
    let constants: String =
        constants.map(|(field, name)| format!("{field}: values.draw(\"{name}\"), ")).collect();
    format!(
        "let mut values = Values::new();\nlet mut state: {state} = {start};\n\
         let equation: {equation} = Equation {{ {constants} }};\n"
    )
}

fn checks(Case { flags, equations, rates }: &Case, source: &str) -> String {
    let first =
        equations.trim_start_matches("\\dot ").trim_start_matches("m_n ").chars().next().unwrap();
    let record = |value: &str| match &fields(source, "Unknowns")[..] {
        [] => format!("values.record(first, &{value});"),
        all => all
            .iter()
            .map(|(field, name)| format!("values.record(\"{name}\", &{value}.{field});"))
            .collect(),
    };
    let test = |name: &str, scalar: &str, body: String| {
        format!(
            "#[test]\nfn {name}() {{\nlet first = \"{first}\";\n{}{body}\n}}\n",
            setting(source, scalar)
        )
    };
    let mut text = test(
        "agrees_with_solve",
        "f64",
        format!(
            "let start = values.take();\n\
             RungeKutta::Order4.evolve(&mut state, STEP.into(), STEPS, |s| equation.right_hand_side(s)).unwrap();\n\
             {}\ncompare_with_solve({flags:?}, {equations:?}, &start, &values.take());",
            record("state.position")
        ),
    );
    if let Some(rates) = rates {
        let body = format!(
            "let (start, rates) = (values.take(), equation.right_hand_side(&state).unwrap());\n\
             {}\ncompare_exactly({rates:?}, &start, &values.take());",
            record("rates")
        );
        text += &test("agrees_with_dense_fractions", "Big", body);
    }
    let mut body = String::new();
    for method in source.split("pub fn ").skip(1).map(|rest| rest.split(['(', '<']).next().unwrap())
    {
        let check = match method.split_once('_') {
            Some(("integral", _)) => "conservation",
            Some(("symmetry", _)) => "symmetry",
            _ => continue,
        };
        body += &format!(
            "let verdict = VERIFIER.{check}(99, like(&state, |s, _| equation.right_hand_side(s)), \
             |s, _| equation.{method}(s));\nassert!(verdict.unwrap().holds(), \"{method}\");\n"
        );
    }
    assert_eq!(body.is_empty(), flags.starts_with('-'), "{equations}");
    // `verify` has no complex states.
    if !body.is_empty() && !source.contains("Complex<") {
        text += &test("passes_verify", "Dual", body);
    }
    text
}

fn main() {
    let (command, out) =
        (env::var("VECPARAM").expect("use ./run"), PathBuf::from(env::var("OUT_DIR").unwrap()));
    println!("cargo::rerun-if-changed={command}\ncargo::rerun-if-env-changed=GENERATED");
    println!("cargo::rerun-if-changed=kept\ncargo::rerun-if-env-changed=KEEP");
    check_kept_modules();
    let (mut modules, mut tests, mut paths) = (String::new(), String::new(), Vec::new());
    for (number, case) in cases().iter().enumerate() {
        let (source, path) =
            (print(&case.flags, &case.equations), out.join(format!("case_{number}.rs")));
        fs::write(&path, &source).unwrap();
        modules += &format!("#[path = {path:?}]\npub mod case_{number};\n");
        paths.push(path);

        let example = between(&source, "```ignore", "```").unwrap().replace("//!", "");
        let checks =
            if case.flags.starts_with('~') { String::new() } else { checks(case, &source) };
        tests += &format!(
            "mod case_{number} {{\nuse {{super::*, printed::case_{number}::*}};\n{example}{checks}}}\n"
        );
    }
    for edition in ["2021", "2024"] {
        let defaults = Path::new(&out).join("rustfmt.toml");
        fs::write(&defaults, "").unwrap();
        run(Command::new("rustfmt")
            .args(["--check", "--edition", edition, "--config-path"])
            .arg(defaults)
            .args(&paths));
    }
    fs::write(out.join("modules.rs"), modules).unwrap();
    fs::write(out.join("tests.rs"), tests).unwrap();
}
