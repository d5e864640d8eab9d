//! The verb `integrals`: it finds what an equation conserves.

use clap::Parser;
use vecparam::symbolic::Integrals;

use crate::Failure;
use crate::reading::Reading;

/// Finds the quantities that an equation conserves, and proves each.
#[derive(Parser)]
pub struct Flags {
    #[command(flatten)]
    reading: Reading,
    /// The most matrix factors in a term of an integral
    #[arg(long, value_name = "D", default_value = "4")]
    degree: usize,
}

pub fn run(flags: &Flags) -> Result<(), Failure> {
    let options = flags.reading.options()?;
    Integrals::find(&flags.reading.equations()?, &options, flags.degree)?;
    Ok(())
}
