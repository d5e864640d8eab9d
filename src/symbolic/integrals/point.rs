//! Random matrices of one shape, moving in a random direction, and monomials evaluated at them.

use alloc::vec;
use alloc::vec::Vec;

use num_traits::{One, Zero};

use super::alphabet::{Alphabet, Code, Role, Symbol};
use super::monomial::Monomial;
use crate::Fp;
use crate::symbolic::expand::Operation;
use crate::symbolic::numbers::random;
use crate::symbolic::sample::{Block, Matrix};
use crate::symbolic::system::System;
use crate::symbolic::ties::Ties;
use crate::verify::Dual;

pub struct Point<'a> {
    alphabet: &'a Alphabet,
    matrices: Vec<Matrix<Dual>>,
}

impl<'a> Point<'a> {
    /// The values depend only on the seed `place`, and their derivatives only on `direction`. There
    /// are none if the relations leave a matrix with no inverse.
    ///
    /// No word has a †, so i may as well be 1: a Hermitian matrix, for one, becomes a general one.
    pub fn new(
        within: (&System, &Ties),
        alphabet: &'a Alphabet,
        [place, direction]: [u64; 2],
    ) -> Option<Self> {
        let draw = |&Symbol { letter, role, .. }: &Symbol| {
            let plain = Matrix::draw(within, letter.plain(), Dual::one(), |key| {
                let slope = if role == Role::State { random(direction, key) } else { Fp::zero() };
                Dual::moving(random(place, key), slope)
            });
            let matrix = if letter.inverse { plain.inverse()? } else { plain };
            Some(if letter.flip.is_some() { matrix.transposed() } else { matrix })
        };
        let searched = &alphabet.symbols[..alphabet.searched() as usize];
        Some(Self { alphabet, matrices: searched.iter().map(draw).collect::<Option<_>>()? })
    }

    /// The block of a product whose rows are on this side.
    fn product(&self, word: &[Code], mut side: usize) -> Block<Dual> {
        let mut product: Option<Block<_>> = None;
        for &code in word {
            let block = &self.matrices[code as usize].blocks[side];
            product = Some(product.map_or_else(|| block.clone(), |left| left.times(block)));
            side ^= usize::from(self.alphabet[code].is_odd);
        }
        product.unwrap_or_else(|| Block::identity(self.alphabet.form.size(side)))
    }

    /// The entries of an operation on a monomial.
    pub fn evaluate(&self, operation: Operation, monomial: &Monomial) -> Vec<Dual> {
        let word = &self.alphabet.spelled_out(operation, monomial);
        let trace = |word: &[Code], side| self.product(word, side).trace();
        let mut entries = match operation {
            Operation::Matrix => [0, 1].map(|side| self.product(word, side).entries).concat(),
            Operation::Momentum => {
                let (block, size) = (self.product(word, 1), self.alphabet.form.length('S'));
                let starts = || (0..block.shape[0]).step_by(size);
                let entry = |i, j| starts().map(|start| block.at(start + i, start + j)).sum();
                Block::from_fn([size; 2], entry).entries
            }
            Operation::Trace => vec![trace(word, 0) + trace(word, 1)],
            Operation::Supertrace => vec![trace(word, 0) - trace(word, 1)],
            Operation::BlockTrace => vec![trace(word, 0)],
        };
        let factor: Dual = monomial.traces.iter().map(|w| trace(w, 0) + trace(w, 1)).product();
        entries.iter_mut().for_each(|entry| *entry *= factor);
        entries
    }
}
