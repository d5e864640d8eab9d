//! The values from `--values` and `--set`, and the file that `--save-values` writes.

use std::collections::HashMap;
use std::fs;
use std::io::Write;
use std::path::Path;

use vecparam::symbolic::Problem;

use super::files;
use super::toml::{self, Assignment};
use crate::{Failure, report};

struct Given<'a> {
    /// There is none for `--set`.
    file: Option<&'a Path>,
    assignment: Assignment,
}

fn refusal(file: Option<&Path>, line: usize, cause: impl std::fmt::Display) -> Failure {
    Failure::Refusal(match file {
        Some(path) => format!("{}, line {line}: {cause}", path.display()),
        None => format!("--set: {cause}"),
    })
}

/// Gives the problem the file's values, and then those of `--set`.
pub fn give(
    problem: &mut Problem,
    file: Option<&Path>,
    settings: &[String],
) -> Result<(), Failure> {
    let mut waiting = Vec::new();
    if let Some(path) = file {
        let assignments =
            toml::parse(&files::read(path)?).map_err(|(line, cause)| refusal(file, line, cause))?;
        waiting.extend(assignments.into_iter().map(|assignment| Given { file, assignment }));
    }
    for setting in settings {
        let assignments =
            toml::parse(setting).map_err(|(line, cause)| refusal(None, line, cause))?;
        if assignments.is_empty() {
            return Err(refusal(None, 1, "expected `NAME=VALUE`"));
        }
        waiting.extend(assignments.into_iter().map(|assignment| Given { file: None, assignment }));
    }

    // Scalars come first, since an array's entries may use them. A scalar's value may bring in
    // another, which is known by the next round.
    let mut lines = HashMap::new();
    loop {
        let is_scalar = |given: &mut Given| problem.is_scalar(&given.assignment.name);
        let scalars: Vec<_> = waiting.extract_if(.., is_scalar).collect();
        if scalars.is_empty() {
            break;
        }
        scalars.into_iter().try_for_each(|given| set(problem, given, &mut lines))?;
    }
    for Given { file, assignment } in &waiting {
        problem
            .resolve(&assignment.name)
            .map_err(|error| refusal(*file, assignment.line, error))?;
    }
    waiting.into_iter().try_for_each(|given| set(problem, given, &mut lines))
}

/// `lines` has the line of the file on which each value was given.
fn set(
    problem: &mut Problem,
    given: Given,
    lines: &mut HashMap<String, usize>,
) -> Result<(), Failure> {
    let Given { file, assignment: Assignment { line, name, value } } = given;
    for name in problem.resolve(&name).into_iter().flatten().filter(|_| file.is_some()) {
        if let Some(first) = lines.insert(name.clone(), line) {
            return Err(refusal(
                file,
                line,
                format!("`{name}` has a value already, on line {first}: keep one"),
            ));
        }
    }
    problem.set(&name, value).map_err(|error| refusal(file, line, error))
}

/// Writes all the values. If that would change the `input` that they came from, it is kept too.
pub fn save(problem: &Problem, path: &Path, input: Option<&Path>) -> Result<(), Failure> {
    let contents = |file: &mut dyn Write| {
        writeln!(file, "# Values for `vecparam solve --values`.")?;
        problem.values().try_for_each(|(name, value)| toml::write(file, &name, &value))
    };
    if input.is_some_and(|input| files::are_one(input, path)) && path.is_file() {
        let mut new = Vec::new();
        if contents(&mut new).is_err() || fs::read(path).is_ok_and(|old| old != new) {
            let copy = files::keep_copy(path)?;
            report("note", &format!("the old {} is kept as {}", path.display(), copy.display()));
        }
    }
    files::write(path, contents)
}
