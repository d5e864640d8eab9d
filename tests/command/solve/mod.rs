//! `vecparam solve`, and the `Problem` behind it. `tests/python` sets it beside SciPy.

mod amplified;
mod answers;
mod failures;
mod hunt;
mod interruptions;
mod knowledge;
mod library;
mod plots;
mod relations;
mod resuming;
mod sections;
mod sizes;
mod values;

use std::path::PathBuf;
use std::process::Command;

const SCALAR: &str = "--form p2 --shape 1,1 --reduce symmetric";

struct Outcome {
    status: i32,
    output: String,
    errors: String,
}

impl Outcome {
    #[track_caller]
    fn column(&self, name: &str) -> Vec<f64> {
        let mut lines = self.output.lines().map(|line| line.split(','));
        let place = lines.next().and_then(|mut header| header.position(|other| other == name));
        let place = place.unwrap_or_else(|| panic!("no {name}: {}{}", self.output, self.errors));
        lines.map(|mut line| line.nth(place).unwrap().parse().unwrap()).collect()
    }

    #[track_caller]
    fn last(&self, name: &str) -> f64 {
        assert_eq!(self.status, 0, "{}", self.errors);
        *self.column(name).last().unwrap()
    }

    /// The steps that were kept.
    #[track_caller]
    fn steps(&self) -> u64 {
        let cost = self.errors.split_once("cost: ").unwrap_or_else(|| panic!("{}", self.errors)).1;
        cost.split(' ').next().unwrap().parse().unwrap()
    }

    #[track_caller]
    fn stopping_time(&self, cause: &str) -> f64 {
        assert!(self.status == 1 && self.errors.contains(cause), "{}", self.errors);
        let rest = self.errors.split_once("stopped at t = ").unwrap().1;
        rest.split(':').next().unwrap().parse().unwrap()
    }

    #[track_caller]
    fn is_refused(&self, cause: &str) {
        let Self { status, output, errors } = self;
        assert!(*status == 1 && output.is_empty() && errors.contains(cause), "{cause}: {errors}");
    }
}

/// An empty folder, in which the command runs.
struct Folder(PathBuf);

impl Folder {
    fn new(name: &str) -> Self {
        let path = PathBuf::from(env!("CARGO_TARGET_TMPDIR")).join("solve").join(name);
        _ = std::fs::remove_dir_all(&path);
        std::fs::create_dir_all(&path).unwrap();
        Self(path)
    }

    fn solve(&self, line: &str) -> Outcome {
        finish(command(line).current_dir(&self.0))
    }

    fn write(&self, name: &str, contents: impl AsRef<[u8]>) {
        std::fs::write(self.0.join(name), contents).unwrap();
    }

    fn read(&self, name: &str) -> String {
        std::fs::read_to_string(self.0.join(name)).unwrap()
    }
}

/// `vecparam solve` with the rest of a line.
fn command(line: &str) -> Command {
    let mut command = Command::new(env!("CARGO_BIN_EXE_vecparam"));
    command.arg("solve").args(crate::process::words(line));
    command
}

fn finish(command: &mut Command) -> Outcome {
    let (done, text) = (command.output().unwrap(), |bytes| String::from_utf8(bytes).unwrap());
    Outcome {
        status: done.status.code().unwrap(),
        output: text(done.stdout),
        errors: text(done.stderr),
    }
}

fn solve(line: &str) -> Outcome {
    finish(&mut command(line))
}

#[track_caller]
fn assert_near(found: f64, expected: f64, tolerance: f64) {
    assert!((found - expected).abs() <= tolerance, "{found} is not {expected}");
}

#[test]
fn the_examples_in_the_help_and_the_manual_work() {
    let (folder, help) = (Folder::new("examples"), solve("--help").output);
    let manual = include_str!("../../../docs/solve.md").replace("\r\n", "\n").replace("\\\n", "");
    let values = manual.split("```toml\n").nth(1).unwrap().split("```").next().unwrap();
    folder.write("garnier.toml", values);
    for (text, count) in [(&help, 3), (&manual, 5)] {
        let examples =
            text.lines().filter_map(|line| line.trim().strip_prefix("vecparam solve --"));
        let lines: Vec<_> = examples.map(|line| line.split(" > ").next().unwrap()).collect();
        assert_eq!(lines.len(), count);
        // The section is a long run.
        for line in lines.iter().map(|line| line.replace("--to 25000", "--to 25")) {
            assert!(folder.solve(&format!("--{line}")).last("t") > 0.0, "{line}");
        }
    }
    let flags = "--form p1 --shape 1,2,1 --general --reduce symmetric --values garnier.toml --to 3";
    let garnier = folder.solve(&format!(r#"{flags} "U'' = AU + UA + cU^3""#));
    assert_near(garnier.last("U_r_0_0_0_0"), 3_f64.sqrt() / 3_f64.cosh().powi(2), 1e-7);
}

#[test]
fn completions_know_the_verbs_and_their_flags() {
    for shell in ["bash", "zsh", "fish"] {
        let mut command = Command::new(env!("CARGO_BIN_EXE_vecparam"));
        let Outcome { status, output, .. } = finish(command.args(["--completions", shell]));
        assert!(status == 0 && output.contains("save-values") && output.contains("integrals"));
    }
}
