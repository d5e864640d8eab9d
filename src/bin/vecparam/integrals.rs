//! The verb `integrals`: it finds what an equation conserves.

use std::time::Duration;

use clap::Parser;
use clap::builder::RangedU64ValueParser;
use indicatif::{ProgressBar, ProgressStyle};
use vecparam::symbolic::Integrals;

use crate::print::Format;
use crate::reading::Reading;
use crate::{Failure, report, write_out};

const EXAMPLES: &str = r#"It searches the polynomials in the unknowns, their lower derivatives and the constant matrices for
conserved traces, matrices and angular momenta. Scalars stay symbols. With --shape it prints only
independent integrals, and counts them.

Examples:
  vecparam integrals --form p2 --degree 5 "U'' = AU + UA + cU^3"
  vecparam integrals --form p2 --shape 3,1 --reduce symmetric --format python "U'' = -U^3"
  vecparam integrals --form pauli --degree 2 --format latex "X' = [Y,Z]; Y' = [Z,X]; Z' = [X,Y]""#;

/// Finds the quantities that an equation conserves, and proves each.
#[derive(Parser)]
#[command(after_help = EXAMPLES)]
pub struct Flags {
    #[command(flatten)]
    reading: Reading,
    /// The most matrix factors in a term of an integral
    #[arg(long, value_name = "D", default_value = "4")]
    #[arg(value_parser = RangedU64ValueParser::<usize>::new().range(1..))]
    degree: usize,
    /// What to print
    #[arg(long, ignore_case = true, default_value = "text")]
    format: Format,
}

pub fn run(flags: &Flags) -> Result<(), Failure> {
    let options = flags.reading.options()?;
    let equations = flags.reading.equations()?;
    let found = with_progress_bar(|progress| {
        Integrals::find_with_progress(&equations, &options, flags.degree, progress)
    })?;
    found.notes().for_each(|note| report("note", note));
    write_out(&match flags.format {
        Format::Text => found.to_string(),
        Format::Latex => found.to_latex(),
        Format::Python => found.to_python()?,
        Format::Rust => found.to_rust()?,
    })
}

/// Runs a search, and shows its progress if it is long and standard error is a terminal.
pub fn with_progress_bar<T>(search: impl FnOnce(&mut dyn FnMut(f64)) -> T) -> T {
    const STEPS: u64 = 1000;
    const SHORT: Duration = Duration::from_millis(200);

    let style =
        ProgressStyle::with_template("searching for integrals {bar:30} {percent}% {elapsed}");
    let bar = ProgressBar::new(STEPS).with_style(style.expect("the template is valid"));
    let mut is_shown = false;
    let outcome = search(&mut |done| {
        if !is_shown && bar.elapsed() > SHORT {
            is_shown = true;
            bar.enable_steady_tick(SHORT);
        }
        if is_shown {
            bar.set_position((done * STEPS as f64) as u64);
        }
    });
    bar.finish_and_clear();
    outcome
}
