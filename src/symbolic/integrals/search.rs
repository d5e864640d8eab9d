//! The search: find candidates modulo the prime, keep those that are new, and prove them.

use alloc::format;
use alloc::vec::Vec;

use super::ansatz;
use super::candidates::{Candidate, Sampled, shorten};
use super::flow::Flow;
use super::known::Known;
use super::monomial::Monomial;
use super::proof::{Proved, prove};
use crate::symbolic::error::{Result, refuse_unplaced};
use crate::symbolic::expand::Operation;
use crate::symbolic::linear::{Sparse, TooLarge};
use crate::symbolic::numbers::{Modular, fingerprint};

/// The limits of a search: on its monomials, on the terms of their derivatives, and on the terms
/// of all the candidates together. They keep it to about a minute and 2 GB.
const MAX_MONOMIALS: f64 = 2.5e6;
const MAX_DERIVATIVES: f64 = 3e7;
const MAX_TERMS: usize = 2_000_000;
/// The share of the time that finding the candidates usually takes.
const SOLVING: f64 = 0.8;

enum Stop {
    TooLarge,
    /// A candidate of this degree could not be proved.
    Unproved(usize),
}

impl From<TooLarge> for Stop {
    fn from(TooLarge: TooLarge) -> Self {
        Self::TooLarge
    }
}

/// The integrals up to a degree, simplest first, without those that follow from earlier ones.
pub fn search(flow: &Flow, degree: usize, progress: &mut dyn FnMut(f64)) -> Result<Vec<Proved>> {
    let highest = highest_degree(flow, degree);
    if degree == 0 {
        return refuse_unplaced("the degree must be at least 1");
    } else if degree > highest {
        let way_on = match highest {
            0 => "use fewer unknowns or shorter equations".into(),
            _ => format!("the highest that would do for these equations is `--degree {highest}`"),
        };
        return refuse_unplaced(format!("a search to degree {degree} is too large: {way_on}"));
    }
    // The seeds are fixed, so the result is too. An unlucky one gives a candidate that is no
    // integral, and then the search starts again.
    let mut attempt = |number| attempt(flow, degree, fingerprint(2004, &[number]), progress);
    let outcome = match attempt(0) {
        Err(Stop::Unproved(_)) => attempt(1),
        outcome => outcome,
    };
    outcome.or_else(|stop| {
        refuse_unplaced(match stop {
            Stop::TooLarge => format!(
                "these equations have too many integrals up to degree {degree} to sort out: lower \
                 `--degree`"
            ),
            Stop::Unproved(degree) => format!(
                "there may be an integral of degree {degree}, but its coefficients are too long to \
                 find exactly: write symbols for long numbers, or small numbers for some of many \
                 symbols, or lower `--degree`"
            ),
        })
    })
}

/// The highest degree that keeps within the limits, or at least `wanted` if that does.
fn highest_degree(flow: &Flow, wanted: usize) -> usize {
    /// The monomials of a search that takes a moment.
    const FEW: f64 = 3000.0;

    let highest = ansatz::highest_degree(flow, MAX_MONOMIALS, MAX_DERIVATIVES);
    // Some equations, such as linear ones, conserve so much that the results outgrow the search.
    // A small trial shows that, and how fast they grow.
    let small = ansatz::highest_degree(flow, FEW, 100.0 * FEW);
    let trial = Sampled::new(flow, 0).filter(|_| small > 2 && wanted > small + 1);
    let Some(Ok(found)) = trial.map(|sampled| candidates(&sampled, small, &mut |_| ())) else {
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
    degree: usize,
    seed: u64,
    progress: &mut dyn FnMut(f64),
) -> core::result::Result<Vec<Proved>, Stop> {
    let sampled = Sampled::new(flow, seed).ok_or(Stop::Unproved(1))?;
    let mut candidates = candidates(&sampled, degree, &mut |done| progress(SOLVING * done))?;
    candidates.sort_by_cached_key(|candidate| candidate.simplicity(&flow.alphabet));

    let (mut known, mut proved, mut reached) = (Known::new(&sampled, degree), Vec::new(), 1);
    for (done, candidate) in candidates.iter().enumerate() {
        progress(SOLVING + (1.0 - SOLVING) * done as f64 / candidates.len() as f64);
        while reached < candidate.degree() {
            reached += 1;
            known.add_products(reached)?;
        }
        if known.add(candidate)? {
            let integral = prove(flow, candidate.operation, &candidate.monomials());
            proved.push(integral.ok_or(Stop::Unproved(reached))?);
        }
    }
    Ok(proved)
}

/// Sums that span all the conserved ones. No other conserved sum has only the monomials of one.
fn candidates(
    sampled: &Sampled,
    degree: usize,
    progress: &mut dyn FnMut(f64),
) -> core::result::Result<Vec<Candidate>, TooLarge> {
    let (flow, alphabet) = (sampled.flow, &sampled.flow.alphabet);
    let (operations, weights) =
        (ansatz::operations(alphabet), ansatz::weights(flow, sampled.seed)?);
    // There are many more words than there are traces.
    let share = |operation: &Operation| if *operation == Operation::Matrix { 4.0 } else { 1.0 };
    let total: f64 = operations.iter().map(share).sum();

    let (mut all, mut terms, mut done) = (Vec::new(), 0, 0.0);
    for &operation in operations {
        let monomials = ansatz::monomials(flow, operation, degree);
        let step = share(&operation) / total / monomials.len() as f64;
        for part in ansatz::split(alphabet, monomials, &weights) {
            progress(done);
            let mut basis = sampled.solve(operation, &part)?;
            terms += basis.iter().map(Vec::len).sum::<usize>();
            if terms > MAX_TERMS {
                return Err(TooLarge);
            }
            let before = basis.clone();
            shorten(alphabet, &part, &mut basis);
            for (sum, before) in basis.iter().zip(&before) {
                let sum_of = |monomials, sum| candidate(operation, monomials, sum);
                if sum == before {
                    all.push(sum_of(&part, sum));
                    continue;
                }
                // It may have become two integrals side by side.
                let monomials = sum_of(&part, sum).monomials();
                let pieces = sampled.solve(operation, &monomials)?;
                all.extend(pieces.iter().map(|piece| candidate(operation, &monomials, piece)));
            }
            done += step * part.len() as f64;
        }
    }
    // A multiple of the identity is found again as a scalar.
    all.retain(|sum| sum.terms.iter().any(|(monomial, _)| !monomial.word.is_empty()));
    Ok(all)
}

fn candidate(operation: Operation, monomials: &[Monomial], sum: &Sparse<Modular>) -> Candidate {
    let terms = sum.iter().map(|&(column, x)| (monomials[column].clone(), x)).collect();
    Candidate { operation, terms }
}
