//! The verbs that search: `integrals`, `symmetries` and `integrable`.

use std::time::Duration;

use clap::builder::RangedU64ValueParser;
use clap::{Args, Parser};
use indicatif::{ProgressBar, ProgressStyle};
use vecparam::symbolic::{Integrability, Integrals, Symmetries};

use crate::print::Format;
use crate::reading::Reading;
use crate::{Failure, report, write_out};

const INTEGRALS: &str = r#"It searches the polynomials in the unknowns, their lower derivatives and the constant matrices for
conserved traces, matrices and angular momenta. Scalars stay symbols. With --shape it prints only
independent integrals, and counts them.

Examples:
  vecparam integrals --form p2 --degree 5 "U'' = AU + UA + cU^3"
  vecparam integrals --form p2 --shape 3,1 --reduce symmetric --format python "U'' = -U^3"
  vecparam integrals --form pauli --degree 2 --format latex "X' = [Y,Z]; Y' = [Z,X]; Z' = [X,Y]""#;

const SYMMETRIES: &str = r#"A symmetry is a flow U_τ = G that takes solutions to solutions, where G is a polynomial in the
unknowns, their lower derivatives and the constant matrices. Scalars stay symbols.

Examples:
  vecparam symmetries --form p2 "U'' = AU + UA + cU^3"
  vecparam symmetries --form dense --degree 3 --format python "u' = v^2; v' = u^2""#;

const INTEGRABLE: &str = r#"A phase space of dimension n needs k independent integrals, and n - k independent symmetries that
commute and preserve them. The last line is the verdict, for generic constants at the shape.

Examples:
  vecparam integrable --form p2 --shape 2,1 --reduce symmetric "U'' = AU + UA + cU^3"
  vecparam integrable --form dense --shape 4 --where "X^T = X, N^T = -N" "X' = [X^2, N]"
  vecparam integrable --form pauli --degree 3 "X' = [Y,Z]; Y' = [Z,X]; Z' = [X,Y]""#;

/// Finds the quantities that an equation conserves, and proves each.
#[derive(Parser)]
#[command(after_help = INTEGRALS)]
pub struct IntegralsFlags {
    #[command(flatten)]
    search: Search,
}

/// Finds the flows that commute with an equation's own, and proves each.
#[derive(Parser)]
#[command(after_help = SYMMETRIES)]
pub struct SymmetriesFlags {
    #[command(flatten)]
    search: Search,
}

#[derive(Args)]
struct Search {
    #[command(flatten)]
    reading: Reading,
    /// The most matrix factors in a term
    #[arg(long, value_name = "D", default_value = "4", value_parser = degree())]
    degree: usize,
    /// What to print
    #[arg(long, ignore_case = true, default_value = "text")]
    format: Format,
}

/// Looks for a certificate that an equation is integrable.
#[derive(Parser)]
#[command(after_help = INTEGRABLE)]
pub struct IntegrableFlags {
    #[command(flatten)]
    reading: Reading,
    /// The highest degree to try, where a derivative adds 1 to its matrix and a constant matrix
    /// counts as the order of the equations. Without it, up to half a minute is spent
    #[arg(long, value_name = "D", value_parser = degree())]
    degree: Option<usize>,
    /// Give the long formulas in vectors too
    #[arg(long)]
    vectors: bool,
    /// What to print
    #[arg(long, ignore_case = true, default_value = "text")]
    format: Format,
}

fn degree() -> RangedU64ValueParser<usize> {
    RangedU64ValueParser::new().range(1..)
}

/// Prints the outcome of any of the searches, which have the same methods and no trait.
macro_rules! show {
    ($found:ident, $format:expr) => {{
        $found.notes().for_each(|note| report("note", note));
        write_out(&match $format {
            Format::Text => $found.to_string(),
            Format::Latex => $found.to_latex(),
            Format::Python => $found.to_python()?,
            Format::Rust => $found.to_rust()?,
        })
    }};
}

pub fn integrals(IntegralsFlags { search }: &IntegralsFlags) -> Result<(), Failure> {
    let (options, equations) = (search.reading.options()?, search.reading.equations()?);
    let found = with_progress_bar(|progress| {
        Integrals::find_with_progress(&equations, &options, search.degree, progress)
    })?;
    show!(found, search.format)?;
    if search.reading.has_shape() && found.independent_count().is_some() {
        report("note", "a count of integrals is no verdict: `vecparam integrable` looks for one");
    }
    Ok(())
}

pub fn symmetries(SymmetriesFlags { search }: &SymmetriesFlags) -> Result<(), Failure> {
    let (options, equations) = (search.reading.options()?, search.reading.equations()?);
    let found = with_progress_bar(|progress| {
        Symmetries::find_with_progress(&equations, &options, search.degree, progress)
    })?;
    show!(found, search.format)
}

pub fn integrable(flags: &IntegrableFlags) -> Result<(), Failure> {
    let options = flags.reading.options()?;
    if flags.reading.lacks_shape() {
        return Err(Failure::Misuse("a verdict is for one shape: give --shape".into()));
    }
    let equations = flags.reading.equations()?;
    let found = with_progress_bar(|progress| {
        Integrability::find_with_progress(&equations, &options, flags.degree, progress)
    })?;
    let found = if flags.vectors { found.with_long_vector_forms() } else { found };
    show!(found, flags.format)
}

/// Runs a search, and shows its progress if it is long and standard error is a terminal.
pub fn with_progress_bar<T>(search: impl FnOnce(&mut dyn FnMut(f64)) -> T) -> T {
    const STEPS: u64 = 1000;
    const SHORT: Duration = Duration::from_millis(200);

    let style = ProgressStyle::with_template("searching {bar:30} {percent}% {elapsed}");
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
