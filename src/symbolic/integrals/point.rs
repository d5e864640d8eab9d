//! Random matrices of one shape, moving in some direction, and sums of monomials evaluated at them.

use alloc::vec;
use alloc::vec::Vec;

use num_traits::{One, Zero};

use super::alphabet::{Alphabet, Code, Role, Symbol};
use super::candidates::Candidate;
use super::monomial::Monomial;
use crate::Fp;
use crate::symbolic::expand::Operation;
use crate::symbolic::numbers::{Modular, random};
use crate::symbolic::sample::{Block, Matrix};
use crate::symbolic::system::System;
use crate::symbolic::ties::Ties;
use crate::verify::Dual;

pub struct Point<'a> {
    alphabet: &'a Alphabet,
    matrices: Vec<Matrix<Dual>>,
    /// For each side, the last word with the product up to each letter. Sorted words share most.
    products: [Vec<(Code, Block<Dual>)>; 2],
    /// What has been spent, in multiplications.
    pub work: u64,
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
        Self::of(alphabet, |code| {
            let Symbol { letter, role, .. } = alphabet[code];
            Matrix::draw(within, letter, Dual::one(), |key| {
                let slope = if role == Role::State { random(direction, key) } else { Fp::zero() };
                Dual::moving(random(place, key), slope)
            })
        })
    }

    /// From the matrices that are no inverse or transpose of another.
    fn of(alphabet: &'a Alphabet, mut plain: impl FnMut(Code) -> Matrix<Dual>) -> Option<Self> {
        let mut matrices = Vec::<Matrix<Dual>>::new();
        for code in 0..alphabet.searched() {
            let letter = alphabet[code].letter;
            let own = alphabet.find(letter.plain()).filter(|&own| own < code);
            let matrix = own.map_or_else(|| plain(code), |own| matrices[own as usize].clone());
            let matrix = if letter.inverse { matrix.inverse()? } else { matrix };
            matrices.push(if letter.flip.is_some() { matrix.transposed() } else { matrix });
        }
        Some(Self { alphabet, matrices, products: Default::default(), work: 0 })
    }

    /// The same place, with a derivative for each entry of each matrix of the state in turn.
    pub fn along(&self, mut direction: impl Iterator<Item = Fp>) -> Self {
        let moved = Self::of(self.alphabet, |code| {
            let mut matrix = self.matrices[code as usize].clone();
            let entries = matrix.blocks.iter_mut().flat_map(|block| &mut block.entries);
            for (x, slope) in
                entries.filter(|_| self.alphabet[code].role == Role::State).zip(&mut direction)
            {
                *x = Dual::moving(x.value(), slope);
            }
            matrix
        });
        moved.expect("the same matrices have been inverted")
    }

    pub fn state(&self) -> impl Iterator<Item = &Matrix<Dual>> {
        self.alphabet.state().map(|code| &self.matrices[code as usize])
    }

    /// The block of a product whose rows are on this side.
    fn product(&mut self, word: &[Code], first: usize) -> Block<Dual> {
        let products = &mut self.products[first];
        let shared = products.iter().zip(word).take_while(|(own, code)| own.0 == **code).count();
        products.truncate(shared);
        let mut side = first ^ usize::from(self.alphabet.is_odd(&word[..shared]));
        for &code in &word[shared..] {
            let block = &self.matrices[code as usize].blocks[side];
            let product = products.last().map_or_else(|| block.clone(), |left| left.1.times(block));
            self.work += (40 + product.entries.len() * (2 + block.shape[0])) as u64;
            products.push((code, product));
            side ^= usize::from(self.alphabet[code].is_odd);
        }
        products
            .last()
            .map_or_else(|| Block::identity(self.alphabet.form.size(first)), |last| last.1.clone())
    }

    /// The entries of an operation on a monomial.
    fn evaluate(&mut self, operation: Operation, monomial: &Monomial) -> Vec<Dual> {
        let (form, word) = (self.alphabet.form, &self.alphabet.spelled_out(operation, monomial));
        let mut trace = |word: &[Code], side| self.product(word, side).trace();
        let factor: Dual = monomial.traces.iter().map(|w| trace(w, 0) + trace(w, 1)).product();
        let mut entries = match operation {
            Operation::Trace => vec![trace(word, 0) + trace(word, 1)],
            Operation::Supertrace => vec![trace(word, 0) - trace(word, 1)],
            Operation::BlockTrace => vec![trace(word, 0)],
            Operation::Matrix => {
                let block = |side: usize| match monomial.is_half()
                    && monomial.on_components != (side == 1)
                {
                    true => vec![Dual::zero(); form.size(0) * form.size(1)],
                    false => self.product(word, side).entries,
                };
                [0, 1].map(block).concat()
            }
            Operation::Momentum => {
                let (block, size) = (self.product(word, 1), form.length('S'));
                let starts = || (0..block.shape[0]).step_by(size);
                let entry = |i, j| starts().map(|start| block.at(start + i, start + j)).sum();
                Block::from_fn([size; 2], entry).entries
            }
        };
        if !monomial.traces.is_empty() {
            entries.iter_mut().for_each(|entry| *entry *= factor);
        }
        entries
    }

    /// The value or the derivative of each entry of a sum, as `part` picks. Zero has no entries.
    pub fn sum(&mut self, sum: &Candidate, part: fn(Dual) -> Fp) -> Vec<Modular> {
        let mut total = Vec::new();
        for (monomial, coefficient) in &sum.terms {
            let entries = self.evaluate(sum.operation, monomial);
            total.resize(entries.len(), Modular::zero());
            total.iter_mut().zip(entries).for_each(|(sum, x)| *sum += coefficient * part(x));
        }
        total
    }
}
