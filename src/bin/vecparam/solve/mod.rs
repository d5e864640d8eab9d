//! The verb `solve`: from an equation and its values to rows of CSV and a plot.

mod csv;
mod files;
mod plot;
mod run;
mod stops;
mod toml;
mod values;

use std::path::PathBuf;

use clap::Parser;
use clap::builder::RangedU64ValueParser;
use vecparam::Adaptive;
use vecparam::symbolic::Problem;

use self::plot::Plot;
use self::run::Run;
use crate::integrals::with_progress_bar;
use crate::reading::Reading;
use crate::{Failure, report};

const EXAMPLES: &str = r#"Values go by the names that the printed Python uses, such as U_r, dU_rt and A_alpha, or by a
matrix's own name if it is given whole. Run without them to see which are needed, and their shapes.

Examples:
  vecparam solve --form p2 --shape 3,1 --reduce symmetric --random 1 --set c=-1 --to 20 --plot orbit.svg "U'' = AU + UA + cU^3"
  vecparam solve --form pauli --set M_rho=0 --set "M_r=[1, 0, 0]" --to 2pi --watch "tr(M^2)" "M' = cos(t) - M^2""#;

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
    /// The number of rows, at evenly spaced times that include both ends
    #[arg(long, value_name = "P", default_value = "101", value_parser = points)]
    points: u64,
    /// The relative and absolute error allowed in each step
    #[arg(long, value_name = "E", default_value = "1e-10", value_parser = tolerance)]
    tolerance: f64,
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
    /// A scalar to add as a column, such as "tr(U'^2)". Repeatable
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
    let mut problem = problem(flags)?;
    let mut time = |flag: &str, text: &str| {
        problem.evaluate(text).map_err(|error| Failure::Refusal(format!("{flag}: {error}")))
    };
    let span = time("--from", &flags.from).and_then(|from| Ok([from, time("--to", &flags.to)?]));
    // A missing scalar may spoil the span too, but this names all that are missing.
    let mut solver = problem.compile()?;
    let span @ [from, to] = span?;
    if !(to - from).is_finite() {
        return Err(Failure::Refusal("the span from --from to --to is too long".into()));
    }

    if let Some(path) = &flags.plot {
        files::check_distinct(path, [&flags.values, &flags.save_values])?;
        files::check_writable(path)?;
    }
    if let Some(path) = &flags.save_values {
        files::check_writable(path)?;
    }
    if flags.integrals {
        drop(solver);
        if with_progress_bar(|progress| problem.watch_integrals(flags.degree, progress))? == 0 {
            report("note", &format!("no integral was found up to degree {}", flags.degree));
        }
        solver = problem.compile()?;
    }
    if let Some(path) = &flags.save_values {
        files::write(path, |file| values::save(&problem, file))?;
    }
    let plot = flags.plot.as_ref().map(|_| Plot::new(&problem, &solver, &flags.watch, span));
    drop(problem);

    let mut run = Run::new(span, flags.tolerance, plot);
    let adaptive = Adaptive::new(flags.tolerance, flags.tolerance).with_step_limit(u64::MAX);
    let outcome = run.solve(&mut solver, &adaptive, flags.points);
    if let (Some(path), Some(plot)) = (&flags.plot, &run.plot) {
        let drawn = files::write(path, |file| file.write_all(plot.to_svg()?.as_bytes()));
        match (&outcome, drawn) {
            (Err(_), Err(Failure::Refusal(cause))) => report("error", &cause),
            (_, drawn) => drawn?,
        }
    }
    outcome
}

/// The equations, with all the values that the flags give.
fn problem(flags: &Flags) -> Result<Problem, Failure> {
    let options = flags.reading.options()?;
    let mut problem = Problem::new(&flags.reading.equations()?, &options)?;
    for watch in &flags.watch {
        problem.watch(watch).map_err(|error| Failure::Refusal(format!("--watch: {error}")))?;
    }
    let given = values::give(&mut problem, flags.values.as_deref(), &flags.set);
    problem.notes().for_each(|note| report("note", note));
    given?;
    if let Some(seed) = flags.random {
        problem.draw(seed);
    }
    Ok(problem)
}
