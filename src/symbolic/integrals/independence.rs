//! Which integrals are independent at one shape: the rank of their gradients, modulo the prime.

use alloc::vec;
use alloc::vec::Vec;

use num_complex::Complex;
use num_traits::Zero;

use super::alphabet::{Alphabet, Role};
use super::numbers::{Modular, fingerprint, residue, value_of};
use super::point::{Point, Sizes};
use super::proof::Proved;
use crate::symbolic::expand::Operation;
use crate::verify::Dual;
use crate::verify::rank::{Entries, count_independent};

/// The most multiplications that a count may take: at most ten seconds of them.
const MAX_WORK: f64 = 3e9;
/// The highest rank that is counted, since each unit of it takes a frame of the stack.
const MAX_RANK: f64 = 1000.0;
const SEED: u64 = 1961;

#[derive(Clone, Copy, Debug)]
pub struct Count {
    /// The number of independent functions among the entries of the integrals.
    pub rank: usize,
    /// The dimension of the phase space.
    pub dimension: usize,
}

/// The derivative of every entry of every integral, in one direction.
#[derive(Clone)]
struct Slopes(Vec<Modular>);

impl Entries for Slopes {
    type Scalar = Modular;

    fn entries(&mut self) -> impl Iterator<Item = &mut Modular> {
        self.0.iter_mut()
    }
}

/// Keeps the integrals that add to the rank of those before them. If that would take too long, it
/// keeps them all and gives no count.
pub fn keep_independent(
    alphabet: &Alphabet,
    sizes: Sizes,
    integrals: &mut Vec<Proved>,
    progress: &mut dyn FnMut(f64),
) -> Option<Count> {
    let plain = alphabet.with_role(Role::State).map(|code| alphabet[code].letter);
    let matrices = plain.filter(|&letter| letter == letter.plain()).count();
    let dimension = matrices.checked_mul(sizes.numbers_in_unknown()?)?;
    if integrals.is_empty() {
        return Some(Count { rank: 0, dimension });
    }

    let side = sizes.blocks[0].max(sizes.blocks[1]) as f64;
    let entries = integrals.iter().map(|integral| match integral.operation() {
        Operation::Matrix => 2.0 * side * side,
        Operation::Momentum => sizes.vector as f64 * sizes.vector as f64,
        _ => 1.0,
    });
    let entries: f64 = entries.sum();
    let most = entries.min(dimension as f64);
    let terms = integrals.iter().flat_map(Proved::terms);
    let products =
        terms.map(|term| 2 * term.monomial.degree()).sum::<usize>() + alphabet.symbols.len();
    let work = (most + 1.0) * (products as f64 * side * side * side + most * entries);
    if work > MAX_WORK || most > MAX_RANK {
        return None;
    }

    let (mut direction, mut owners, mut adds) = (0, Vec::new(), Vec::new());
    let mut derivative = || {
        progress(f64::from(direction) / (most + 1.0));
        direction += 1;
        let point = Point::new(alphabet, sizes, SEED, fingerprint(SEED, &[direction]));
        let each: Vec<_> = integrals.iter().map(|integral| slopes(&point, integral)).collect();
        owners = each.iter().enumerate().flat_map(|(i, own)| vec![i; own.len()]).collect();
        Ok(Slopes(each.concat()))
    };
    // The pivots are the entries that are independent of all those before them.
    let rank = count_independent(&mut derivative, &mut |pivot| adds.push(pivot)).ok()?;
    let mut keeps = vec![false; integrals.len()];
    adds.into_iter().for_each(|pivot| keeps[owners[pivot]] = true);
    let mut keeps = keeps.into_iter();
    integrals.retain(|_| keeps.next() == Some(true));
    Some(Count { rank, dimension })
}

fn slopes(point: &Point, integral: &Proved) -> Vec<Modular> {
    let mut total = Vec::new();
    for term in integral.terms() {
        let coefficient = residue(term.number) * value_of(&term.scalars, SEED);
        let entries = point.evaluate(integral.operation(), &term.monomial);
        total.resize(entries.len(), Complex::zero());
        let add = |(sum, x): (&mut Modular, Dual)| *sum += coefficient * x.rate();
        total.iter_mut().zip(entries).for_each(add);
    }
    total
}
