//! The `vecparam` command: flags in, text out.

use std::ffi::OsString;
use std::io::{self, IsTerminal, Read, Write};
use std::process::ExitCode;

use clap::error::ErrorKind;
use clap::{CommandFactory, Parser, ValueEnum};
use vecparam::symbolic::{Form, Reduction, VectorForm};

const EXAMPLES: &str = r#"Matrices are capitals and scalars are small letters. A matrix with an equation is an unknown, and
any other is a coefficient. Part equations with `;` or line ends.

Examples:
  vecparam --form p2 --reduce symmetric "U'' = AU + UA + cU^3"
  vecparam --form p1 --shape 1,2,3 --general "U'' = AU + UA + cU^3"
  vecparam --form p2 --format latex "U'' = U' U^-1 U'"
  vecparam --form pauli --format python "X' = [Y, Z]; Y' = [Z, X]; Z' = [X, Y]""#;

/// Prints a matrix equation as rotation-invariant vector equations.
#[derive(Parser)]
#[command(version, after_help = EXAMPLES)]
struct Flags {
    /// The parameterization of the unknowns
    #[arg(long, ignore_case = true)]
    form: FormFlag,
    /// Write the sums out: N,L,S for p1, and N,L for p2
    #[arg(long, value_name = "N,L[,S]", value_parser = shape)]
    shape: Option<Shape>,
    /// Keep only the vectors r. Coefficients are then symmetric
    #[arg(long, ignore_case = true)]
    reduce: Option<ReduceFlag>,
    /// In p1, take the most general coefficients
    #[arg(long)]
    general: bool,
    /// What to print
    #[arg(long, ignore_case = true, default_value = "text")]
    format: Format,
    /// The equations. Without them, or with `-`, they are read from standard input
    equation: Option<String>,
}

#[derive(Clone, Copy, ValueEnum)]
enum FormFlag {
    P1,
    P2,
    Pauli,
}

#[derive(Clone, Copy, ValueEnum)]
enum ReduceFlag {
    Symmetric,
    Antisymmetric,
}

#[derive(Clone, Copy, ValueEnum)]
enum Format {
    Text,
    Latex,
    Python,
}

#[derive(Clone)]
struct Shape(Vec<usize>);

fn shape(text: &str) -> Result<Shape, String> {
    let dimension = |part: &str| match part.trim().parse() {
        Ok(0) => Err("a dimension is 0, and must be at least 1".into()),
        Ok(size) => Ok(size),
        Err(error) => Err(format!("`{part}` is not a dimension: {error}")),
    };
    text.split(',').map(dimension).collect::<Result<_, _>>().map(Shape)
}

impl Flags {
    fn form(&self) -> Result<Form, &'static str> {
        let reduce = self.reduce.map(|flag| match flag {
            ReduceFlag::Symmetric => Reduction::Symmetric,
            ReduceFlag::Antisymmetric => Reduction::Antisymmetric,
        });
        let general = self.general;
        match self.form {
            FormFlag::P1 => {
                Ok(Form::P1 { shape: self.shape("p1 takes --shape N,L,S")?, reduce, general })
            }
            _ if general => Err("--general is only for --form p1"),
            FormFlag::P2 => Ok(Form::P2 { shape: self.shape("p2 takes --shape N,L")?, reduce }),
            _ if self.shape.is_some() || reduce.is_some() => {
                Err("--shape and --reduce are only for --form p1 and p2")
            }
            FormFlag::Pauli => Ok(Form::Pauli),
        }
    }

    fn shape<const D: usize>(
        &self,
        rule: &'static str,
    ) -> Result<Option<[usize; D]>, &'static str> {
        self.shape.as_ref().map(|shape| shape.0[..].try_into().or(Err(rule))).transpose()
    }
}

/// Exits with clap's status for bad flags.
fn misuse(cause: &str) -> ! {
    Flags::command().error(ErrorKind::InvalidValue, cause).exit()
}

fn standard_input() -> Result<String, String> {
    // More bytes than the longest equation has, so that endless input is refused as too long.
    const ENOUGH: usize = 1 << 16;

    let mut bytes = Vec::new();
    let read = io::stdin().take(ENOUGH as u64).read_to_end(&mut bytes);
    read.map_err(|error| format!("cannot read standard input: {error}"))?;
    if matches!(
        bytes[..],
        [0xff, 0xfe, ..] | [0xfe, 0xff, ..] | [0, 1..=255, ..] | [1..=255, 0, ..]
    ) {
        return Err("standard input looks like UTF-16 or UTF-32: save it as UTF-8".into());
    }
    match str::from_utf8(&bytes) {
        Err(error) if bytes.len() < ENOUGH => {
            let (valid, rest) = bytes.split_at(error.valid_up_to());
            let line = valid.split(|&byte| byte == b'\n').count();
            Err(format!("line {line}: byte {:#04x} is not UTF-8: save the input as UTF-8", rest[0]))
        }
        _ => Ok(String::from_utf8_lossy(&bytes).trim_start_matches('\u{feff}').into()),
    }
}

fn run(flags: Flags) -> Result<(), String> {
    let form = flags.form().unwrap_or_else(|cause| misuse(cause));
    let equation = match flags.equation.as_deref() {
        None if io::stdin().is_terminal() => misuse("give an equation, or pipe one in"),
        None | Some("-") => standard_input()?,
        Some(equation) => equation.into(),
    };
    let derived = VectorForm::derive(&equation, form).map_err(|error| error.to_string())?;
    let text = match flags.format {
        Format::Text => derived.to_string(),
        Format::Latex => derived.to_latex(),
        Format::Python => derived.to_python(),
    };
    match io::stdout().write_all(text.as_bytes()) {
        Err(error) if error.kind() != io::ErrorKind::BrokenPipe => {
            Err(format!("cannot write the output: {error}"))
        }
        _ => Ok(()),
    }
}

/// Puts a space before an equation that starts with a minus, which would pass for a flag.
fn shield(argument: OsString) -> OsString {
    match argument.to_str() {
        Some(text) if text.starts_with('-') && !text.starts_with("--") && text.contains('=') => {
            format!(" {text}").into()
        }
        _ => argument,
    }
}

fn main() -> ExitCode {
    let flags = Flags::parse_from(std::env::args_os().map(shield));
    let Err(cause) = run(flags) else { return ExitCode::SUCCESS };
    // If this cannot be written either, the status is all that is left to give.
    let _ = writeln!(io::stderr(), "error: {cause}");
    ExitCode::FAILURE
}
