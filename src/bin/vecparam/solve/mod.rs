//! The verb `solve`: from an equation and its values to rows of CSV and a plot.

mod csv;
mod files;
mod plot;
mod resume;
mod run;
mod second_run;
mod stops;
mod toml;
mod values;

use std::path::PathBuf;

use clap::Parser;
use clap::builder::RangedU64ValueParser;
use vecparam::Adaptive;
use vecparam::symbolic::Problem;

use self::plot::Plot;
use self::resume::Row;
use self::run::{Rows, Run};
use self::second_run::{LOOSER, Recipe, SecondRun};
use crate::reading::Reading;
use crate::search::with_progress_bar;
use crate::{Failure, report};

const EXAMPLES: &str = r#"Values go by the names that the printed Python uses, such as U_r, dU_rt and A_alpha, or by a
matrix's own name if it is given whole. Run without them to see which are needed, and their shapes.

Examples:
  vecparam solve --form p2 --shape 3,1 --reduce symmetric --random 1 --set c=-1 --to 20 --plot orbit.svg "U'' = AU + UA + cU^3"
  vecparam solve --form pauli --set M_rho=0 --set "M_r=[1, 0, 0]" --to 2pi --watch "tr(M^2)" "M' = cos(t) - M^2"
  vecparam solve --form dense --shape 4 --where "X^T = X, N^T = -N" --random 1 --to 10 "X' = [X^2, N]""#;

/// Solves an equation, and writes the solution as CSV.
#[derive(Parser)]
#[command(after_help = EXAMPLES)]
pub struct Flags {
    #[command(flatten)]
    reading: Reading,
    /// The time to stop at, such as 20, -3 or 2pi/ω
    #[arg(long, value_name = "T", allow_hyphen_values = true)]
    to: String,
    /// The time that the values belong to
    #[arg(long, value_name = "T", allow_hyphen_values = true, default_value = "0")]
    from: String,
    /// The number of rows, at evenly spaced times that include both ends [default: 101]
    #[arg(long, value_name = "P", value_parser = points)]
    points: Option<u64>,
    /// In place of those, a row wherever this real scalar rises through zero: a Poincaré section
    #[arg(long, value_name = "EXPRESSION", allow_hyphen_values = true)]
    section: Option<String>,
    /// The relative error allowed in each step. The absolute one is the same, but shrinks with an
    /// unknown that is far below 1
    #[arg(long, value_name = "E", default_value = "1e-10", value_parser = tolerance)]
    tolerance: f64,
    /// A fixed absolute error to allow in each step
    #[arg(long, value_name = "E", value_parser = absolute, allow_hyphen_values = true)]
    absolute: Option<f64>,
    /// The longest step, such as 0.01 or pi/ω
    #[arg(long, value_name = "H", value_parser = max_step, allow_hyphen_values = true)]
    max_step: Option<String>,
    /// Start from the last whole row of an earlier output, which overrules --from and the values of
    /// the unknowns
    #[arg(long, value_name = "FILE.csv")]
    resume: Option<PathBuf>,
    /// A TOML file of values, with a NAME = VALUE on each line
    #[arg(long, value_name = "FILE")]
    values: Option<PathBuf>,
    /// One value, which overrules the file. A scalar may depend on the time. Repeatable
    #[arg(long, value_name = "NAME=VALUE")]
    set: Vec<String>,
    /// Draw every matrix that has no value, from this seed
    #[arg(long, value_name = "SEED")]
    random: Option<u64>,
    /// Write all the values to a file, so that --values repeats the run
    #[arg(long, value_name = "FILE")]
    save_values: Option<PathBuf>,
    /// A scalar to add as a column, such as "tr(U'^2)", "det(U)" or U_r_0_0_1. Repeatable
    #[arg(long, value_name = "EXPRESSION", allow_hyphen_values = true)]
    watch: Vec<String>,
    /// Find the conserved quantities, add the scalar ones as columns, and report how far each drifts
    #[arg(long)]
    integrals: bool,
    /// With --integrals, the most matrix factors in a term of an integral
    #[arg(long, value_name = "D", default_value = "4", requires = "integrals")]
    #[arg(value_parser = RangedU64ValueParser::<usize>::new().range(1..))]
    degree: usize,
    /// Draw the vectors' paths, their components and the watched values
    #[arg(long, value_name = "FILE.svg", value_parser = svg)]
    plot: Option<PathBuf>,
}

fn points(text: &str) -> Result<u64, &'static str> {
    let count = text.parse::<f64>().ok().filter(|count| count.fract() == 0.0);
    let count = count.filter(|count| (2.0..=1e15).contains(count));
    count.map(|count| count as u64).ok_or("give a whole number, at least 2 for the two ends")
}

fn tolerance(text: &str) -> Result<f64, &'static str> {
    let tolerance = text.parse().ok().filter(|tolerance| (1e-15..1.0).contains(tolerance));
    tolerance.ok_or("give a number that is at least 1e-15 and less than 1")
}

fn absolute(text: &str) -> Result<f64, &'static str> {
    let absolute = text.parse().ok().filter(|absolute| (0.0..f64::INFINITY).contains(absolute));
    absolute.ok_or("give a number that is 0 or more")
}

const POSITIVE_STEP: &str = "the longest step must be more than 0";

/// An expression has to wait for the values.
fn max_step(text: &str) -> Result<String, &'static str> {
    let is_positive = text.parse::<f64>().ok().is_none_or(|length| length > 0.0);
    is_positive.then(|| text.into()).ok_or(POSITIVE_STEP)
}

fn svg(text: &str) -> Result<PathBuf, &'static str> {
    let path = PathBuf::from(text);
    match path.extension() {
        Some(extension) if !extension.eq_ignore_ascii_case("svg") => {
            Err("the plot is an SVG file: give a name that ends in .svg")
        }
        _ => Ok(path),
    }
}

pub fn run(flags: &Flags) -> Result<(), Failure> {
    let resumed = flags.resume.as_deref().map(|path| Row::read(path, flags.reading.is_dense()));
    let resumed = resumed.transpose()?;
    let mut problem = problem(flags, resumed.as_ref())?;
    let mut evaluate = |flag: &str, text: &str| {
        problem.evaluate(text).map_err(|error| Failure::Refusal(format!("{flag}: {error}")))
    };
    let (from, to) = (evaluate("--from", &flags.from), evaluate("--to", &flags.to));
    let max_step = flags.max_step.as_ref().map(|text| evaluate("--max-step", text)).transpose();
    // A missing scalar may spoil those too, but this names all that are missing.
    let mut solver = problem.compile()?;
    let span = [resumed.map_or(from, |row| row.time(&problem, &solver))?, to?];
    if !(span[1] - span[0]).is_finite() {
        return Err(Failure::Refusal("the span from --from to --to is too long".into()));
    }
    let max_step = max_step?;
    let [adaptive, looser] = [1.0, LOOSER].map(|factor| adaptive(flags, factor, max_step, span));
    let (adaptive, looser) = (adaptive?, looser?);

    check_files(flags)?;
    if flags.integrals {
        drop(solver);
        let said = problem.notes().count();
        if with_progress_bar(|progress| problem.watch_integrals(flags.degree, progress))? == 0 {
            report("note", &format!("no integral was found up to degree {}", flags.degree));
        }
        problem.notes().skip(said).for_each(|note| report("note", note));
        solver = problem.compile()?;
    }
    if let Some(path) = &flags.save_values {
        values::save(&problem, path, flags.values.as_deref())?;
    }
    // With none at all, there is still underflow to watch for.
    let is_scaled = flags.absolute.is_none_or(|absolute| absolute == 0.0);
    if is_scaled {
        solver.scale_tolerance();
    }
    let section = flags.section.as_deref();
    let plot =
        flags.plot.as_ref().map(|_| Plot::new(&problem, &solver, &flags.watch, section, span));
    let recipe = Recipe { problem: &problem, adaptive: looser, is_scaled, span, solver: &mut None };
    let second = SecondRun::new(recipe, &solver, flags.tolerance);

    if section.is_some() && flags.points.is_some() {
        report("note", "--points is not used, since --section says where the rows are");
    }
    let rows =
        if section.is_some() { Rows::Section } else { Rows::Even(flags.points.unwrap_or(101)) };
    let mut run = Run::new(span, flags.tolerance, plot, second);
    let outcome = run.solve(&mut solver, &adaptive, rows);
    if let (Some(path), Some(plot)) = (&flags.plot, &run.plot) {
        let drawn = files::write(path, |file| file.write_all(plot.to_svg()?.as_bytes()));
        match (&outcome, drawn) {
            (Err(_), Err(Failure::Refusal(cause))) => report("error", &cause),
            (_, drawn) => drawn?,
        }
    }
    outcome
}

/// The settings, with `factor` times the tolerances.
fn adaptive(
    flags: &Flags,
    factor: f64,
    max_step: Option<f64>,
    span: [f64; 2],
) -> Result<Adaptive, Failure> {
    let absolute = flags.absolute.unwrap_or(flags.tolerance);
    let adaptive =
        Adaptive::new(flags.tolerance * factor, absolute * factor).with_step_limit(u64::MAX);
    let rounding = span[0].abs().max(span[1].abs()) * 4.0 * f64::EPSILON;
    let cause = match max_step {
        None => return Ok(adaptive),
        Some(length) if length > rounding => return Ok(adaptive.with_max_step(length)),
        Some(length) if length > 0.0 => {
            "this is below the rounding of the time: give a longer step"
        }
        Some(_) => POSITIVE_STEP,
    };
    Err(Failure::Refusal(format!("--max-step: {cause}")))
}

/// Finds out before the run whether its files can be written, and would replace no input.
fn check_files(flags: &Flags) -> Result<(), Failure> {
    if let Some(path) = &flags.plot {
        let values = [&flags.values, &flags.save_values];
        files::check_distinct(path, &values, "the plot would replace the values")?;
    }
    for path in flags.plot.iter().chain(&flags.save_values) {
        files::check_distinct(path, &[&flags.resume], "it would replace the rows to resume from")?;
        files::check_writable(path)?;
    }
    Ok(())
}

/// The equations, with all the values that the flags give.
fn problem(flags: &Flags, resumed: Option<&Row>) -> Result<Problem, Failure> {
    let options = flags.reading.options()?;
    let mut problem = Problem::new(&flags.reading.equations()?, &options)?;
    for watch in &flags.watch {
        problem.watch(watch).map_err(|error| Failure::Refusal(format!("--watch: {error}")))?;
    }
    if let Some(section) = &flags.section {
        problem
            .section(section)
            .map_err(|error| Failure::Refusal(format!("--section: {error}")))?;
    }
    let given = values::give(&mut problem, flags.values.as_deref(), &flags.set);
    problem.notes().for_each(|note| report("note", note));
    given?;
    resumed.map_or(Ok(()), |row| row.give(&mut problem))?;
    if let Some(seed) = flags.random {
        problem.draw(seed);
    }
    Ok(problem)
}
