//! The `vecparam` command: its verbs, and no mathematics.

mod print;
mod reading;
mod search;
mod solve;

use std::ffi::OsString;
use std::io::{self, Write};
use std::process::ExitCode;

use clap::error::ErrorKind;
use clap::{Arg, ArgMatches, Command, CommandFactory, FromArgMatches, value_parser};
use clap_complete::Shell;

/// Why the command stopped.
enum Failure {
    /// The flags are wrong: status 2, with the usage.
    Misuse(String),
    /// The equation was refused, or could not be read or written: status 1.
    Refusal(String),
    /// The user pressed Ctrl-C: status 130.
    Interrupted(String),
}

const INTERRUPTED: u8 = 130;

impl From<vecparam::symbolic::Error> for Failure {
    fn from(error: vecparam::symbolic::Error) -> Self {
        Self::Refusal(error.to_string())
    }
}

/// Writes all of `text` to standard output. A closed pipe is no error.
fn write_out(text: &str) -> Result<(), Failure> {
    match io::stdout().write_all(text.as_bytes()) {
        Err(error) if error.kind() != io::ErrorKind::BrokenPipe => {
            Err(Failure::Refusal(format!("cannot write the output: {error}")))
        }
        _ => Ok(()),
    }
}

/// Writes a line to standard error. If that fails, there is nowhere left to say so.
fn report(kind: &str, message: &str) {
    let _ = writeln!(io::stderr(), "{kind}: {message}");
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

fn command() -> Command {
    let completions = Arg::new("completions")
        .long("completions")
        .value_name("SHELL")
        .value_parser(value_parser!(Shell))
        .exclusive(true)
        .help("Print a script that completes this command's flags in a shell");
    // A verb can only come first, so after a flag any text is an equation.
    print::Flags::command()
        .arg(completions)
        .subcommand(solve::Flags::command().name("solve"))
        .subcommand(search::IntegralsFlags::command().name("integrals"))
        .subcommand(search::SymmetriesFlags::command().name("symmetries"))
        .subcommand(search::IntegrableFlags::command().name("integrable"))
        .args_conflicts_with_subcommands(true)
        .subcommand_negates_reqs(true)
        .disable_help_subcommand(true)
}

fn flags<F: FromArgMatches>(matches: &ArgMatches) -> F {
    F::from_arg_matches(matches).unwrap_or_else(|error| error.exit())
}

/// Stops with status 2, and with the usage of the verb if there is one.
fn misuse(verb: Option<&str>, cause: String) -> ! {
    let mut command = command();
    command.build();
    let of_verb = verb.and_then(|verb| command.find_subcommand(verb).cloned());
    of_verb.unwrap_or(command).error(ErrorKind::InvalidValue, cause).exit()
}

fn completions(shell: Shell) -> Result<(), Failure> {
    let mut script = Vec::new();
    clap_complete::generate(shell, &mut command(), "vecparam", &mut script);
    write_out(&String::from_utf8_lossy(&script))
}

fn main() -> ExitCode {
    let matches = command().get_matches_from(std::env::args_os().map(shield));
    let outcome = match matches.subcommand() {
        Some(("integrals", matches)) => search::integrals(&flags(matches)),
        Some(("symmetries", matches)) => search::symmetries(&flags(matches)),
        Some(("integrable", matches)) => search::integrable(&flags(matches)),
        Some(("solve", matches)) => solve::run(&flags(matches)),
        _ => match matches.get_one("completions") {
            Some(&shell) => completions(shell),
            None => print::run(&flags(&matches)),
        },
    };
    match outcome {
        Ok(()) => ExitCode::SUCCESS,
        Err(Failure::Misuse(cause)) => misuse(matches.subcommand_name(), cause),
        Err(Failure::Refusal(cause)) => {
            report("error", &cause);
            ExitCode::FAILURE
        }
        Err(Failure::Interrupted(place)) => {
            report("interrupted", &place);
            INTERRUPTED.into()
        }
    }
}
