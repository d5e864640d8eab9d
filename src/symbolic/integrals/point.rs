//! Random matrices of one shape, moving in a random direction, and monomials evaluated at them.

use alloc::vec;
use alloc::vec::Vec;

use num_traits::{One, Zero};

use super::alphabet::{Alphabet, Code, Role, Symbol};
use super::monomial::Monomial;
use super::numbers::random;
use crate::Fp;
use crate::symbolic::expand::Operation;
use crate::symbolic::{Form, Reduction};
use crate::verify::Dual;

#[derive(Clone, Copy, Debug)]
pub struct Sizes {
    form: Form,
    /// Of the block of labels, and of that of components. A Pauli matrix has only the first.
    pub blocks: [usize; 2],
    /// The dimension of the vectors.
    pub vector: usize,
}

impl Sizes {
    /// There are none if the form has no shape.
    pub fn of(form: Form) -> Option<Self> {
        if form == Form::Pauli {
            return Some(Self { form, blocks: [2, 0], vector: 3 });
        }
        let [n, l, vector] = form.shape()?;
        let components = if form.is_p1() { n.saturating_mul(vector) } else { vector };
        Some(Self { form, blocks: [n.saturating_mul(l), components], vector })
    }

    pub fn numbers_in_unknown(self) -> Option<usize> {
        match (self.form, self.form.reduction()) {
            (Form::Pauli, _) => Some(4),
            (_, Some(_)) => self.blocks[0].checked_mul(self.blocks[1]),
            (_, None) => self.blocks[0].checked_mul(self.blocks[1])?.checked_mul(2),
        }
    }
}

#[derive(Clone, Default)]
struct Block {
    shape: [usize; 2],
    entries: Vec<Dual>,
}

impl Block {
    fn from_fn(shape: [usize; 2], mut entry: impl FnMut(usize, usize) -> Dual) -> Self {
        let entries = (0..shape[0] * shape[1]).map(|i| entry(i / shape[1], i % shape[1]));
        Self { shape, entries: entries.collect() }
    }

    fn identity(size: usize) -> Self {
        Self::from_fn([size; 2], |i, j| Dual::new((i == j).into()))
    }

    fn at(&self, row: usize, column: usize) -> Dual {
        self.entries[row * self.shape[1] + column]
    }

    /// Counting spends its time here, so each sum of products is reduced only once in a while.
    fn times(&self, other: &Self) -> Self {
        const TERMS: usize = Fp::UNREDUCED_TERMS / 2;

        let (columns, length) = (other.transposed(1).entries, self.shape[1]);
        let dot = |(row, column): (&[Dual], &[Dual])| {
            let [value, rate] = row.iter().zip(column).fold([0; 2], |[value, rate], (a, b)| {
                let ([x, dx], [y, dy]) = ([a.value(), a.rate()], [b.value(), b.rate()]);
                [value + x.unreduced(y), rate + x.unreduced(dy) + dx.unreduced(y)]
            });
            Dual::moving(Fp::reduce(value), Fp::reduce(rate))
        };
        Self::from_fn([self.shape[0], other.shape[1]], |i, j| {
            let (row, column) =
                (&self.entries[i * length..][..length], &columns[j * length..][..length]);
            row.chunks(TERMS).zip(column.chunks(TERMS)).map(dot).sum()
        })
    }

    fn transposed(&self, sign: i64) -> Self {
        Self::from_fn([self.shape[1], self.shape[0]], |i, j| self.at(j, i) * Dual::new(sign))
    }

    fn trace(&self) -> Dual {
        (0..self.shape[0]).map(|i| self.at(i, i)).sum()
    }

    /// A general square block and its inverse, made together from elementary operations.
    fn with_inverse(size: usize, next: &mut dyn FnMut() -> Dual) -> [Self; 2] {
        let [mut block, mut inverse] = [0; 2].map(|_| Self::identity(size));
        for (i, j) in (0..size).flat_map(|i| (0..size).map(move |j| (i, j))) {
            let factor = next();
            let undo =
                if i == j { Dual::one() / (Dual::one() + factor) - Dual::one() } else { -factor };
            for k in 0..size {
                let (in_row, in_column) = (block.at(j, k), inverse.at(k, i));
                block.entries[i * size + k] += factor * in_row;
                inverse.entries[k * size + j] += undo * in_column;
            }
        }
        [block, inverse]
    }
}

/// A matrix, as its rows of labels and its rows of components, without the blocks that are zero.
type Matrix = [Block; 2];

pub struct Point<'a> {
    alphabet: &'a Alphabet,
    sizes: Sizes,
    matrices: Vec<Matrix>,
}

impl<'a> Point<'a> {
    /// The values depend only on the seed `place`, and their derivatives only on `direction`.
    pub fn new(alphabet: &'a Alphabet, sizes: Sizes, place: u64, direction: u64) -> Self {
        let mut point = Self { alphabet, sizes, matrices: Vec::new() };
        for symbol in &alphabet.symbols[..alphabet.searched() as usize] {
            let plain = alphabet.find(symbol.letter.plain()).unwrap_or_default();
            let mut count = 0;
            let matrix = point.draw(symbol, &mut || {
                count += 1;
                let [value, slope] =
                    [place, direction].map(|seed| random(seed, &[4, plain, count]));
                Dual::moving(value, if symbol.role == Role::State { slope } else { Fp::zero() })
            });
            point.matrices.push(match symbol.letter.flip {
                None => matrix,
                Some(_) => {
                    [0, 1].map(|side| matrix[side ^ usize::from(symbol.is_odd)].transposed(1))
                }
            });
        }
        point
    }

    /// The matrix before it is transposed.
    fn draw(&self, symbol: &Symbol, next: &mut dyn FnMut() -> Dual) -> Matrix {
        let Sizes { form, blocks: [p, q], vector } = self.sizes;
        if !symbol.is_odd && form != Form::Pauli {
            let labels =
                if form.mixes_labels() { 1 } else { form.shape().map_or(1, |[_, l, _]| l) };
            return [(p, labels), (q, vector)].map(|(size, copies)| {
                let free = Block::from_fn([size / copies; 2], |_, _| next());
                Block::from_fn([size; 2], |i, j| match (i / copies, j / copies) {
                    _ if i % copies != j % copies => Dual::zero(),
                    (a, b) if form.reduction().is_some() => free.at(a.min(b), a.max(b)),
                    (a, b) => free.at(a, b),
                })
            });
        }
        let which = usize::from(symbol.letter.inverse);
        let mut block = |shape: [usize; 2]| match symbol.inverse {
            Some(_) => Block::with_inverse(p, next)[which].clone(),
            None => Block::from_fn(shape, |_, _| next()),
        };
        if form == Form::Pauli {
            return [block([p, p]), Block::default()];
        }
        let upper = block([p, q]);
        let lower = match form.reduction() {
            Some(Reduction::Symmetric) => upper.transposed(1),
            Some(Reduction::Antisymmetric) => upper.transposed(-1),
            None => block([q, p]),
        };
        // The inverse of one block lies in the place of the other.
        if symbol.letter.inverse { [lower, upper] } else { [upper, lower] }
    }

    /// The block of a product whose rows are on this side.
    fn product(&self, word: &[Code], mut side: usize) -> Block {
        let mut product: Option<Block> = None;
        for &code in word {
            let block = &self.matrices[code as usize][side];
            product = Some(product.map_or_else(|| block.clone(), |left| left.times(block)));
            side ^= usize::from(self.alphabet[code].is_odd);
        }
        product.unwrap_or_else(|| Block::identity(self.sizes.blocks[side]))
    }

    /// The entries of an operation on a monomial.
    pub fn evaluate(&self, operation: Operation, monomial: &Monomial) -> Vec<Dual> {
        let word = &self.alphabet.spelled_out(operation, monomial);
        let trace = |word: &[Code], side| self.product(word, side).trace();
        let mut entries = match operation {
            Operation::Matrix => [0, 1].map(|side| self.product(word, side).entries).concat(),
            Operation::Momentum => {
                let (block, size) = (self.product(word, 1), self.sizes.vector);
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
