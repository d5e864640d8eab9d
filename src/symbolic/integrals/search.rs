//! The search: find candidates modulo the prime, keep those that are new, and prove them.

use alloc::format;
use alloc::vec::Vec;

use super::ansatz::{self, Sought};
use super::candidates::{Candidate, Sampled};
use super::flow::Flow;
use super::known::Known;
use super::proof::{Proved, prove};
use crate::symbolic::error::{Result, refuse_unplaced};
use crate::symbolic::expand::Operation;
use crate::symbolic::linear::TooLarge;
use crate::symbolic::numbers::fingerprint;

/// The limits of a search: on its monomials, on the terms of their conditions, and on the terms
/// of all the candidates together. They keep it to about a minute and 2 GB.
pub const MAX_SIZES: [f64; 2] = [2.5e6, 3e7];
pub const MAX_TERMS: usize = 2_000_000;
/// The share of the time that finding the candidates usually takes.
const SOLVING: f64 = 0.8;

pub enum Stop {
    TooLarge,
    /// A candidate of this degree could not be proved.
    Unproved(usize),
}

impl From<TooLarge> for Stop {
    fn from(TooLarge: TooLarge) -> Self {
        Self::TooLarge
    }
}

/// Refuses a degree that is 0, or over the `highest`.
pub fn check_degree(degree: usize, highest: usize) -> Result<()> {
    if degree == 0 {
        return refuse_unplaced("the degree must be at least 1");
    } else if degree > highest {
        let way_on = match highest {
            0 => "use fewer unknowns or shorter equations".into(),
            _ => format!("the highest that would do for these equations is `--degree {highest}`"),
        };
        return refuse_unplaced(format!("a search to degree {degree} is too large: {way_on}"));
    }
    Ok(())
}

/// Runs a search to a degree with a fixed seed, so that the result is fixed too. An unlucky seed
/// gives a candidate that fails its proof, and then the search starts again.
pub fn with_seed<R>(
    what: [&str; 2],
    degree: usize,
    mut attempt: impl FnMut(u64) -> core::result::Result<R, Stop>,
) -> Result<R> {
    let ([one, many], mut attempt) = (what, |number| attempt(fingerprint(2004, &[number])));
    let outcome = match attempt(0) {
        Err(Stop::Unproved(_)) => attempt(1),
        outcome => outcome,
    };
    outcome.or_else(|stop| {
        refuse_unplaced(match stop {
            Stop::TooLarge => format!(
                "these equations have too many {many} up to degree {degree} to sort out: lower \
                 `--degree`"
            ),
            Stop::Unproved(degree) => format!(
                "there may be {one} of degree {degree}, but its coefficients are too long to \
                 find exactly: write symbols for long numbers, or small numbers for some of many \
                 symbols, or lower `--degree`"
            ),
        })
    })
}

/// What is sought up to a degree, simplest first, without what follows from earlier ones.
pub fn search(
    flow: &Flow,
    sought: Sought,
    degree: usize,
    progress: &mut dyn FnMut(f64),
) -> Result<Vec<Proved>> {
    check_degree(degree, highest_degree(flow, sought, degree))?;
    let what = if sought == Sought::Integrals {
        ["an integral", "integrals"]
    } else {
        ["a symmetry", "symmetries"]
    };
    with_seed(what, degree, |seed| attempt(flow, sought, degree, seed, progress))
}

/// The highest degree that keeps within the limits, or at least `wanted` if that does.
fn highest_degree(flow: &Flow, sought: Sought, wanted: usize) -> usize {
    /// The monomials of a search that takes a moment.
    const FEW: f64 = 3000.0;

    let highest = ansatz::highest_degree(flow, sought, MAX_SIZES);
    // Some equations, such as linear ones, conserve so much that the results outgrow the search.
    // A small trial shows that, and how fast they grow.
    let small = ansatz::highest_degree(flow, sought, [FEW, 100.0 * FEW]);
    let trial = Sampled::new(flow, 0).filter(|_| small > 2 && wanted > small + 1);
    let Some(Ok(found)) = trial.map(|sampled| candidates(&sampled, sought, small, &mut |_| ()))
    else {
        return highest;
    };
    let [before, terms] = [small - 2, small].map(|degree| {
        let within = found.iter().filter(|candidate| candidate.degree() <= degree);
        within.map(|candidate| candidate.terms.len()).sum::<usize>() as f64
    });
    if terms < FEW || before == 0.0 {
        return highest;
    }
    let more = 2.0 * libm::log(MAX_TERMS as f64 / terms) / libm::log(terms / before);
    highest.min(small.saturating_add((more as usize).max(1)))
}

fn attempt(
    flow: &Flow,
    sought: Sought,
    degree: usize,
    seed: u64,
    progress: &mut dyn FnMut(f64),
) -> core::result::Result<Vec<Proved>, Stop> {
    let sampled = Sampled::new(flow, seed).ok_or(Stop::Unproved(1))?;
    let mut candidates =
        candidates(&sampled, sought, degree, &mut |done| progress(SOLVING * done))?;
    candidates.sort_by_cached_key(|candidate| candidate.simplicity(&flow.alphabet));

    let (mut known, mut proved, mut reached) = (Known::new(&sampled, degree), Vec::new(), 1);
    for (done, candidate) in candidates.iter().enumerate() {
        progress(SOLVING + (1.0 - SOLVING) * done as f64 / candidates.len() as f64);
        while reached < candidate.degree() {
            reached += 1;
            known.add_products(reached)?;
        }
        if sought != Sought::Integrals || known.add(candidate)? {
            let integral = prove(flow, candidate.operation, &candidate.monomials());
            proved.push(integral.ok_or(Stop::Unproved(reached))?);
        }
    }
    Ok(proved)
}

/// Sums that span all the solutions.
fn candidates(
    sampled: &Sampled,
    sought: Sought,
    degree: usize,
    progress: &mut dyn FnMut(f64),
) -> core::result::Result<Vec<Candidate>, TooLarge> {
    let flow = sampled.flow;
    let (operations, scaling) =
        (ansatz::operations(&flow.alphabet, sought), ansatz::scaling(flow, sampled.seed)?);
    // There are many more words than there are traces.
    let share = |operation: &Operation| if *operation == Operation::Matrix { 4.0 } else { 1.0 };
    let total: f64 = operations.iter().map(share).sum();

    let (mut all, mut room, mut done) = (Vec::new(), MAX_TERMS, 0.0);
    for &operation in operations {
        let monomials = ansatz::monomials(flow, sought, operation, degree);
        let step = share(&operation) / total / monomials.len() as f64;
        for part in ansatz::split(flow, monomials, &scaling) {
            progress(done);
            all.extend(sampled.candidates(operation, &part, &mut room)?);
            done += step * part.len() as f64;
        }
    }
    Ok(all)
}
