//! Shows that the oscillators Ü = AU + UA + cU³ are Liouville integrable, shape by shape.
//!
//! A system with d degrees of freedom is integrable if d conserved quantities are independent and
//! commute. The traces of the Lax matrix fall short by N(N − 1)/2, because they cannot see a
//! rotation. Traces of the angular momentum J make up the rest.

mod oscillators;

use std::process::ExitCode;

use vecparam::Error;
use vecparam::verify::{Dual, Verdict, Verifier};

use self::oscillators::{Shape, force};

const VERIFIER: Verifier = Verifier::new(2004).with_draws(2);

/// Prints a row, and tells whether the shape is integrable.
fn row<const N: usize, const L: usize, const K: usize>() -> Result<bool, Error> {
    let freedom = Shape::<N, L, K>::FREEDOM;
    let [alone, with_j] = Shape::<N, L, K>::ranks(&VERIFIER)?;
    let checks = Shape::<N, L, K>::checks(&VERIFIER)?;
    let [conserved, commute] = checks.map(|check| if check.is_some() { "yes" } else { "no" });
    let ranks = alone.error_bound + with_j.error_bound;
    let error = ranks + checks.iter().flatten().sum::<f64>();
    println!(
        "({N},{L})  {freedom:4}  {:9}  {:6}  {conserved:>9}  {commute:>7}  {error:11.0e}",
        alone.rank, with_j.rank
    );
    Ok(with_j.rank == freedom && checks.iter().all(Option::is_some))
}

/// The kinetic energy alone is not conserved.
fn refute() -> Result<bool, Error> {
    let verdict = VERIFIER.conservation(4, force::<Dual, 1, 1>, |state, _| {
        Ok(state.velocity.trace_product(&state.velocity))
    })?;
    println!("\nIs tr U̇² conserved? It is {verdict}.");
    if let Verdict::Refuted { input: (state, (a, c)), left, .. } = &verdict {
        println!("Modulo 2⁶¹ − 1, it changes at the rate {left} where");
        println!("U = {:?}\nU̇ = {:?}\nc = {c}, and A has\n{a}", state.position, state.velocity);
    }
    Ok(!verdict.holds())
}

fn main() -> Result<ExitCode, Error> {
    println!("P2        d  tr L rank  With J  Conserved  Commute  Error bound");
    let outcomes = [
        row::<1, 1, 2>()?,
        row::<1, 2, 3>()?,
        row::<2, 1, 4>()?,
        row::<2, 2, 6>()?,
        row::<3, 1, 6>()?,
        row::<4, 1, 8>()?,
        row::<3, 2, 9>()?,
        refute()?,
    ];
    if outcomes.contains(&false) {
        eprintln!("\nA verdict is not as it should be.");
        return Ok(ExitCode::FAILURE);
    }
    println!("\nAt each shape, d independent conserved quantities commute.");
    Ok(ExitCode::SUCCESS)
}
