//! Checks the identities of Bruschi and Calogero's paper at random points of a prime field.
//!
//! Each formula is written out as the paper has it, and compared with plain dense matrices.

mod dense;
mod first;
mod pauli;
mod second;

use std::process::ExitCode;

use vecparam::Error;
use vecparam::verify::{Verdict, Verifier};

const VERIFIER: Verifier = Verifier::new(2004);

/// Prints a row for each verdict, and counts those that fail.
struct Table {
    shape: String,
    failures: usize,
}

impl Table {
    fn row<I, O>(&mut self, identity: &str, verdict: Result<Verdict<I, O>, Error>) {
        self.failures += usize::from(!verdict.as_ref().is_ok_and(Verdict::holds));
        let outcome = verdict.map_or_else(|error| error.to_string(), |verdict| verdict.to_string());
        println!("{:12}{identity:38}{outcome}", self.shape);
    }
}

fn main() -> ExitCode {
    println!("{:12}{:38}Verdict", "Shape", "Identity");
    let table = &mut Table { shape: String::new(), failures: 0 };
    first::check::<1, 2, 3>(table);
    first::check::<2, 1, 3>(table);
    first::check::<3, 3, 2>(table);
    second::check::<2, 3>(table);
    second::check::<3, 1>(table);
    second::check::<4, 2>(table);
    second::check_inverse::<2>(table);
    second::check_inverse::<3>(table);
    second::check_inverse::<6>(table);
    second::check_explicit_forms(table);
    pauli::check(table);
    pauli::check_blocks::<2>(table);
    pauli::check_blocks::<3>(table);

    if pauli::refute_printed_sigma() && table.failures == 0 {
        println!("\nEvery identity holds, and the misprint is refuted.");
        return ExitCode::SUCCESS;
    }
    eprintln!("\nA verdict is not as it should be.");
    ExitCode::FAILURE
}
