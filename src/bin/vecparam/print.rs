//! The command with no verb: it prints the vector form of an equation.

use clap::{Parser, ValueEnum};
use vecparam::symbolic::{RustModule, VectorForm};

use crate::reading::Reading;
use crate::{Failure, report, write_out};

const EXAMPLES: &str = r#"Type the equation as plain text, or paste it from LaTeX. Capitals and letters that have an
equation are matrices, and other letters are scalars. Separate equations with `;` or line ends.

Examples:
  vecparam --form p2 --reduce symmetric "U'' = AU + UA + cU^3"
  vecparam --form p1 --shape 1,2,3 --general "X' = A + BX + XC + XDX"
  vecparam --form p2 --format latex "u_{zz} = 2u^3 + zu"
  vecparam --form pauli --sites 3 --format python "\dot T_i = \frac12 \epsilon_{ijk} [T_j, T_k]""#;

/// Prints a matrix equation as rotation-invariant vector equations.
#[derive(Parser)]
#[command(version, after_help = EXAMPLES)]
pub struct Flags {
    #[command(flatten)]
    reading: Reading,
    /// What to print
    #[arg(long, ignore_case = true, default_value = "text")]
    format: Format,
}

#[derive(Clone, Copy, ValueEnum)]
pub enum Format {
    Text,
    Latex,
    Python,
    Rust,
}

pub fn run(flags: &Flags) -> Result<(), Failure> {
    let (options, equations) = (flags.reading.options()?, flags.reading.equations()?);
    let print = match flags.format {
        Format::Text => VectorForm::to_string,
        Format::Latex => VectorForm::to_latex,
        Format::Python => VectorForm::to_python,
        Format::Rust => {
            let module = RustModule::derive(&equations, &options)?;
            module.notes().for_each(|note| report("note", note));
            return write_out(&module.to_string());
        }
    };
    let derived = VectorForm::derive_with(&equations, &options)?;
    derived.notes().for_each(|note| report("note", note));
    write_out(&print(&derived))
}
