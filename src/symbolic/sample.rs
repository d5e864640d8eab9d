//! Random matrices modulo the prime, of a system's form and within its relations.

use alloc::vec;
use alloc::vec::Vec;
use core::ops::Neg;

use num_traits::Num;

use super::expr::Letter;
use super::layout::{COMPONENTS, LABELS, Layout};
use super::numbers::{Modular, residue};
use super::system::System;
use super::ties::{IMAGINARY, REAL, Ties};
use crate::Fp;
use crate::verify::Dual;

/// A residue with one more part: an imaginary one, or a derivative.
pub trait Residue: Num + Copy + Neg<Output = Self> + From<Fp> {
    /// Of at most `Fp::UNREDUCED_TERMS / 2` pairs.
    fn dot(row: &[Self], column: &[Self]) -> Self;
}

// Counting spends its time in these, so each sum of products is reduced only once.
impl Residue for Dual {
    fn dot(row: &[Self], column: &[Self]) -> Self {
        let [value, rate] = row.iter().zip(column).fold([0; 2], |[value, rate], (a, b)| {
            let ([x, dx], [y, dy]) = ([a.value(), a.rate()], [b.value(), b.rate()]);
            [value + x.unreduced(y), rate + x.unreduced(dy) + dx.unreduced(y)]
        });
        Self::moving(Fp::reduce(value), Fp::reduce(rate))
    }
}

impl Residue for Modular {
    fn dot(row: &[Self], column: &[Self]) -> Self {
        let [re, im] = row.iter().zip(column).fold([0; 2], |[re, im], (a, b)| {
            let own = a.re.unreduced(b.re) + a.im.unreduced(-b.im);
            [re + own, im + a.re.unreduced(b.im) + a.im.unreduced(b.re)]
        });
        Self::new(Fp::reduce(re), Fp::reduce(im))
    }
}

#[derive(Clone, PartialEq)]
pub struct Block<T> {
    pub shape: [usize; 2],
    pub entries: Vec<T>,
}

impl<T: Residue> Block<T> {
    pub fn from_fn(shape: [usize; 2], mut entry: impl FnMut(usize, usize) -> T) -> Self {
        let mut entries = Vec::with_capacity(shape[0] * shape[1]);
        (0..shape[0]).for_each(|i| entries.extend((0..shape[1]).map(|j| entry(i, j))));
        Self { shape, entries }
    }

    pub fn identity(size: usize) -> Self {
        Self::from_fn([size; 2], |i, j| if i == j { T::one() } else { T::zero() })
    }

    pub fn at(&self, row: usize, column: usize) -> T {
        self.entries[row * self.shape[1] + column]
    }

    pub fn times(&self, other: &Self) -> Self {
        const TERMS: usize = Fp::UNREDUCED_TERMS / 2;

        let (columns, length) = (other.transposed().entries, self.shape[1]);
        Self::from_fn([self.shape[0], other.shape[1]], |i, j| {
            let (row, column) =
                (&self.entries[i * length..][..length], &columns[j * length..][..length]);
            let pieces = row.chunks(TERMS).zip(column.chunks(TERMS));
            pieces.fold(T::zero(), |sum, (row, column)| sum + T::dot(row, column))
        })
    }

    pub fn transposed(&self) -> Self {
        Self::from_fn([self.shape[1], self.shape[0]], |i, j| self.at(j, i))
    }

    pub fn map(&self, change: impl Fn(T) -> T) -> Self {
        Self::from_fn(self.shape, |i, j| change(self.at(i, j)))
    }

    pub fn trace(&self) -> T {
        (0..self.shape[0]).fold(T::zero(), |sum, i| sum + self.at(i, i))
    }

    /// Gauss–Jordan elimination. The kernels' own need the size as a type.
    fn inverse(&self) -> Option<Self> {
        let size = Some(self.shape[0]).filter(|&rows| rows == self.shape[1])?;
        let one = Self::identity(size);
        let row = |i: usize| [self, &one].map(|block| &block.entries[i * size..][..size]).concat();
        let mut rows: Vec<_> = (0..size).map(row).collect();
        for k in 0..size {
            let pivot = (k..size).find(|&i| !rows[i][k].is_zero())?;
            rows.swap(k, pivot);
            let reciprocal = T::one() / rows[k][k];
            let own: Vec<_> = rows[k].iter().map(|&x| x * reciprocal).collect();
            for row in &mut rows {
                let factor = row[k];
                row.iter_mut().zip(&own).for_each(|(x, &y)| *x = *x - factor * y);
            }
            rows[k] = own;
        }
        Some(Self::from_fn(self.shape, |i, j| rows[i][size + j]))
    }
}

/// A matrix, as its rows of labels and its rows of components, without the blocks that are zero.
#[derive(Clone, PartialEq)]
pub struct Matrix<T> {
    pub blocks: [Block<T>; 2],
    pub is_odd: bool,
}

impl<T: Residue> Matrix<T> {
    pub fn identity(form: Layout) -> Self {
        let blocks = [LABELS, COMPONENTS].map(|side| Block::identity(form.size(side)));
        Self { blocks, is_odd: false }
    }

    /// A matrix of the state or a constant one, in a form with a shape and no Pauli blocks. `random`
    /// is given a key for each free number, and `unit` multiplies the imaginary parts.
    pub fn draw(
        (system, ties): (&System, &Ties),
        letter: Letter,
        unit: T,
        random: impl Fn(&[u32]) -> T,
    ) -> Self {
        let mut matrix = Self { is_odd: system.is_odd(letter), ..Self::identity(system.form) };
        for part in system.parts(letter) {
            let (shape, mut stored) = (part.block.shape, vec![T::zero(); part.block.shape.len()]);
            for (position, item) in part.items() {
                for (which, unit) in [(REAL, T::one()), (IMAGINARY, unit)] {
                    for (number, free) in ties.of(item, which) {
                        let factor = unit * residue(number.into()).re.into();
                        let [j, k, l, m] = free.indices;
                        let array = 2 * free.array.symbol as usize + usize::from(free.array.tilde);
                        for s in 0..part.width() {
                            let key =
                                [free.id.into(), letter.order.into(), array, which, j, k, l, m, s];
                            let entry = &mut stored[part.place(position + s)];
                            *entry = *entry + factor * random(&key.map(|index| index as u32));
                        }
                    }
                }
            }
            let (full, copies) = (shape.spread(), shape.repeat);
            let block = Block::from_fn([full.rows, full.columns], |i, j| match i % copies {
                copy if copy == j % copies => stored[i / copies * shape.columns + j / copies],
                _ => T::zero(),
            });
            let block = if part.block.is_transposed { block.transposed() } else { block };
            if let Some(sign) = system.form.halving_sign().filter(|_| matrix.is_odd) {
                let other = block.transposed().map(|x| if sign < 0 { -x } else { x });
                matrix.blocks[1 - part.block.side] = other;
            }
            matrix.blocks[part.block.side] = block;
        }
        matrix
    }

    /// The block whose columns are on this side.
    fn ending(&self, side: usize) -> &Block<T> {
        &self.blocks[side ^ usize::from(self.is_odd)]
    }

    pub fn times(&self, other: &Self) -> Self {
        let block =
            |side: usize| self.blocks[side].times(&other.blocks[side ^ usize::from(self.is_odd)]);
        Self { blocks: [LABELS, COMPONENTS].map(block), is_odd: self.is_odd != other.is_odd }
    }

    pub fn transposed(&self) -> Self {
        Self { blocks: [LABELS, COMPONENTS].map(|side| self.ending(side).transposed()), ..*self }
    }

    pub fn inverse(&self) -> Option<Self> {
        let blocks = [self.ending(LABELS).inverse()?, self.ending(COMPONENTS).inverse()?];
        Some(Self { blocks, ..*self })
    }

    pub fn map(&self, change: impl Fn(T) -> T) -> Self {
        Self { blocks: self.blocks.each_ref().map(|block| block.map(&change)), ..*self }
    }

    /// The sum with a matrix of the same parity.
    pub fn plus(mut self, other: &Self) -> Self {
        for (block, other) in self.blocks.iter_mut().zip(&other.blocks) {
            block.entries.iter_mut().zip(&other.entries).for_each(|(x, &y)| *x = *x + y);
        }
        self
    }
}
