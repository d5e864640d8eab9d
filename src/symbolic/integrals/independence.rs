//! Which integrals are independent at one shape: the rank of their gradients, modulo the prime.

use alloc::vec;
use alloc::vec::Vec;

use num_traits::{Num, Zero};

use super::alphabet::Alphabet;
use super::point::Point;
use super::proof::Proved;
use crate::symbolic::expand::Operation;
use crate::symbolic::expr::{Flip, Letter};
use crate::symbolic::linear::Echelon;
use crate::symbolic::numbers::{Modular, fingerprint};
use crate::symbolic::system::System;
use crate::symbolic::ties::Ties;
use crate::verify::Dual;

/// The most multiplications that a count may take: at most ten seconds of them.
const MAX_WORK: f64 = 3e9;
/// The most numbers in an array whose relations are gone through one by one.
const MAX_TIED: usize = 10_000_000;
const SEED: u64 = 1961;

#[derive(Clone, Copy, Debug)]
pub struct Count {
    /// The number of independent functions among the entries of the integrals.
    pub rank: usize,
    /// The dimension of the phase space.
    pub dimension: usize,
}

/// The numbers in a matrix that the relations leave free. Under a †, they are real numbers.
fn free_numbers(system: &System, ties: &Ties, letter: Letter) -> Option<usize> {
    let parts = 1 + usize::from(system.relations.sign(letter.id, Flip::Adjoint).is_some());
    system.parts(letter).iter().try_fold(0_usize, |sum, array| {
        let free = |(_, item)| ties.freedom(item)[..parts].iter().filter(|&&free| free).count();
        sum.checked_add(match array.len() {
            usize::MAX => return None,
            all if !system.is_tied(letter) => all,
            ..=MAX_TIED => array.items().map(free).sum::<usize>() * array.width(),
            _ => return None,
        })
    })
}

/// The system as it is evaluated, if it has a shape.
pub fn at_shape(system: &System) -> Option<System> {
    Some(System { form: system.form.shape.and(Some(system.form.plain()))?, ..system.clone() })
}

/// That of the phase space, unless it is too large to count.
pub fn dimension(system: &System, ties: &Ties, alphabet: &Alphabet) -> Option<usize> {
    let mut each = alphabet.state().map(|code| free_numbers(system, ties, alphabet[code].letter));
    each.try_fold(0_usize, |sum, own| sum.checked_add(own?))
}

/// Keeps the integrals that add to the rank of those before them. With no shape, or if that would
/// take too long, it keeps them all and gives no count.
pub fn keep_independent(
    system: &System,
    alphabet: &Alphabet,
    integrals: &mut Vec<Proved>,
    progress: &mut dyn FnMut(f64),
) -> Option<Count> {
    let system = &at_shape(system)?;
    let ties = Ties::new(system);
    let dimension = dimension(system, &ties, alphabet)?;
    if integrals.is_empty() {
        return Some(Count { rank: 0, dimension });
    }

    let (side, vector) = (system.form.largest_size() as f64, system.form.length('S') as f64);
    let entries = integrals.iter().map(|integral| match integral.operation() {
        Operation::Matrix => 2.0 * side * side,
        Operation::Momentum => vector * vector,
        _ => 1.0,
    });
    let entries: f64 = entries.sum();
    let most = entries.min(dimension as f64);
    let terms = integrals.iter().flat_map(Proved::terms);
    let products =
        terms.map(|term| 2 * term.monomial.degree()).sum::<usize>() + alphabet.symbols.len();
    let work = (most + 1.0) * (products as f64 * side * side * side + most * entries);
    if work > MAX_WORK {
        return None;
    }

    let sampled: Vec<_> = integrals.iter().map(|integral| integral.sampled(SEED)).collect();
    let slopes = &mut |direction: u32| {
        progress(f64::from(direction - 1) / (most + 1.0));
        let seeds = [SEED, fingerprint(SEED, &[direction])];
        let mut point = Point::new((system, &ties), alphabet, seeds)?;
        Some(sampled.iter().map(|integral| point.sum(integral, Dual::rate)).collect())
    };
    // Real numbers take a quarter of the multiplications.
    let is_real = sampled.iter().flat_map(|sum| &sum.terms).all(|(_, z)| z.im.is_zero());
    let owners = if is_real { owners(slopes, |z| z.re) } else { owners(slopes, |z| z) }?;
    let mut places = 0..;
    integrals.retain(|_| places.next().is_some_and(|place| owners.contains(&place)));
    Some(Count { rank: owners.len(), dimension })
}

/// The integral that each independent entry belongs to, given the slopes of all the entries of each
/// in the first direction, the second, and so on.
fn owners<F: Num + Copy>(
    slopes: &mut dyn FnMut(u32) -> Option<Vec<Vec<Modular>>>,
    narrow: fn(Modular) -> F,
) -> Option<Vec<usize>> {
    // With the entries in reverse, the pivots are those that are independent of all before them.
    let (mut echelon, mut direction) = (Echelon::new(), 0);
    loop {
        direction += 1;
        let each = slopes(direction)?;
        let entries: Vec<_> = each.concat().into_iter().rev().map(narrow).enumerate().collect();
        if echelon.insert(0, &entries).ok()?.is_some() {
            let owners = each.iter().enumerate().rev().flat_map(|(i, own)| vec![i; own.len()]);
            let owners: Vec<_> = owners.collect();
            return Some(echelon.pivots().map(|pivot| owners[pivot]).collect());
        }
    }
}
