//! Sees a matrix that the equation inverts become singular within a step.
//!
//! On the way from X₀ to X a matrix is singular if X₀⁻¹X has a negative eigenvalue μ. Each such μ
//! adds −4 or less to tr((X − X₀)(X₀⁻¹ − X⁻¹)) = Σ (μ + 1/μ − 2), which takes no matrix product.

use alloc::vec;
use alloc::vec::Vec;

use super::entry::Entry;
use super::machine::Machine;
use crate::Error;

/// The sum at which a step is taken to have crossed a singular matrix.
const CROSSED: f64 = -3.0;
/// From this size of the sum on, each stage is checked, and not just the end of a step.
const NEAR: f64 = 0.25;

#[derive(Debug)]
pub struct Guard<T> {
    /// Each block and its inverse transpose, end to end: at the step's start, and at its end.
    start: Vec<T>,
    end: Vec<T>,
    pub is_near: bool,
}

impl<T: Entry> Guard<T> {
    pub fn new(machine: &Machine<T>) -> Self {
        let start = vec![T::zero(); machine.inverted_numbers()];
        Self { end: start.clone(), start, is_near: false }
    }

    /// Keeps the matrices that the machine has just inverted at `state`, as those of a step's end.
    pub fn keep(&mut self, machine: &Machine<T>, state: &[T]) {
        let mut rest = &mut self.end[..];
        for block in machine.inversions(state).flat_map(|(_, pair)| pair) {
            let place;
            (place, rest) = rest.split_at_mut(block.len());
            place.copy_from_slice(block);
        }
    }

    /// Makes the end of the step the start of the next.
    pub fn accept(&mut self) {
        core::mem::swap(&mut self.start, &mut self.end);
    }

    /// Compares those matrices with the start. Returns whether any is near to being singular.
    pub fn check(&self, machine: &Machine<T>, state: &[T]) -> Result<bool, Error> {
        let (mut rest, mut is_near) = (&self.start[..], false);
        for (n, [block, inverse]) in machine.inversions(state) {
            let (old, old_inverse);
            (old, rest) = rest.split_at(block.len());
            (old_inverse, rest) = rest.split_at(block.len());
            let changes = || block.iter().zip(old).map(|(&x, &old)| x - old);
            let terms = changes().zip(old_inverse.iter().zip(inverse));
            let sum =
                terms.fold(T::zero(), |sum, (change, (&old, &new))| sum + change * (old - new));
            let sum = sum.to_complex().re * if machine.is_pauli && n == 2 { 2.0 } else { 1.0 };
            is_near |= sum.abs() > NEAR;
            // Turning through a small angle θ adds −θ² for each eigenvalue, and crosses nothing.
            let turned = || {
                let size = norm(block.iter().copied()).max(norm(old.iter().copied()));
                (n - 1) as f64 * libm::pow(norm(changes()) / size, 2.0)
            };
            if sum < CROSSED && sum + turned() < CROSSED {
                return Err(Error::Singular);
            }
        }
        Ok(is_near)
    }
}

fn norm<T: Entry>(entries: impl Iterator<Item = T>) -> f64 {
    entries.fold(0.0, |norm, x| libm::hypot(norm, x.to_complex().norm()))
}
