//! From the expressions of a system, and the values of its names, to a graph.

use alloc::collections::BTreeMap;
use alloc::vec;
use alloc::vec::Vec;

use num_traits::Zero;

use super::Complex;
use super::blocks::{Block, Builder};
use super::graph::{Factor, NodeId, Op};
use super::layout::{COMPONENTS, LABELS, Layout, Part, blocks_of};
use super::scalars::Values;
use crate::symbolic::error::Result;
use crate::symbolic::expr::{Expr, Flip, Letter, Node};
use crate::symbolic::names::Id;
use crate::symbolic::system::System;

/// A matrix's blocks, by the side of their rows. A Pauli matrix is the first, and the other is zero.
pub type Matrix = [Block; 2];

pub struct Lowering<'a> {
    pub builder: Builder,
    /// Whether any number that was met is complex.
    pub has_met_complex: bool,
    pub system: &'a System,
    pub values: &'a Values,
    /// The offset in the state of each block, by its matrix and side.
    state: &'a BTreeMap<(Letter, usize), usize>,
    matrices: BTreeMap<Letter, Matrix>,
    pub scalars: BTreeMap<Id, NodeId>,
    /// The scalars whose formulas are being lowered.
    pub waiting: Vec<Id>,
}

impl<'a> Lowering<'a> {
    pub fn new(
        system: &'a System,
        layout: Layout,
        values: &'a Values,
        state: &'a BTreeMap<(Letter, usize), usize>,
        is_complex: bool,
    ) -> Self {
        let (matrices, scalars, waiting) = Default::default();
        let builder = Builder::new(layout, is_complex);
        Self { builder, has_met_complex: false, system, values, state, matrices, scalars, waiting }
    }

    /// Lowers each equation after those whose heads it uses, and shows its right side to `then`.
    pub fn equations(&mut self, mut then: impl FnMut(&mut Self, usize, &Matrix)) -> Result<()> {
        for &index in &self.system.evaluation_order {
            let equation = &self.system.equations[index];
            let mut right = if equation.right.is_zero() {
                zero(!self.builder.layout.is_pauli())
            } else {
                self.matrix(&equation.right)?
            };
            if self.builder.layout.sign().is_some()
                && self.system.names.has_vectors(equation.head.id)
            {
                let part = &self.parts(equation.head)[0];
                right = self.reduced(right[part.side].clone());
            }
            then(self, index, &right);
            self.matrices.insert(equation.head, right);
        }
        Ok(())
    }

    /// Writes a matrix to the result as the state stores it. Returns the offset that follows.
    pub fn output(&mut self, mut offset: usize, letter: Letter, matrix: &Matrix) -> usize {
        for part in blocks_of(&self.parts(letter)) {
            let block = &matrix[part.side];
            let block = if part.is_transposed { &self.builder.transpose(block) } else { block };
            offset += self.builder.output(offset, block);
        }
        offset
    }

    fn parts(&self, letter: Letter) -> Vec<Part> {
        self.builder.layout.parts(self.system, letter)
    }

    /// The odd matrix that has this block and keeps the reduction.
    fn reduced(&mut self, block: Block) -> Matrix {
        let sign = self.builder.graph.number(self.builder.layout.sign().unwrap_or(1.0));
        let transpose = self.builder.transpose(&block);
        let other = self.builder.scale(sign, &transpose);
        if block.sides[0] == LABELS { [block, other] } else { [other, block] }
    }

    pub fn letter(&mut self, letter: Letter) -> Matrix {
        if let Some(known) = self.matrices.get(&letter) {
            return known.clone();
        }
        let matrix = if letter.inverse { self.inverse(letter.plain()) } else { self.given(letter) };
        self.matrices.insert(letter, matrix.clone());
        matrix
    }

    /// A matrix of the state, or a constant one.
    fn given(&mut self, letter: Letter) -> Matrix {
        let is_odd = self.system.names.has_vectors(letter.id) && !self.builder.layout.is_pauli();
        let (parts, mut matrix) = (self.parts(letter), zero(is_odd));
        for parts in parts.chunk_by(|a, b| a.side == b.side) {
            let Part { side, shape, is_transposed, .. } = parts[0];
            let (graph, sides) = (&mut self.builder.graph, matrix[side].sides);
            let node = match self.state.get(&(letter, side)) {
                Some(&offset) => graph.add(Op::State(offset), shape),
                None => {
                    let mut block = vec![Complex::zero(); shape.len()];
                    parts
                        .iter()
                        .for_each(|part| self.values.arrays[&part.name].write(part, &mut block));
                    if let ([number], false) = (&block[..], is_odd) {
                        let (number, identity) =
                            (graph.number(*number), self.builder.chain(sides, &[]));
                        matrix[side] = self.builder.scale(number, &identity);
                        continue;
                    }
                    graph.constant(block, shape)
                }
            };
            matrix[side] = self.builder.chain(sides, &[Factor { node, is_transposed }]);
        }
        if is_odd && self.builder.layout.sign().is_some() {
            return self.reduced(matrix[parts[0].side].clone());
        }
        matrix
    }

    /// Each block of an odd matrix's inverse is the inverse of its other block. An even matrix's
    /// blocks stay where they are.
    fn inverse(&mut self, letter: Letter) -> Matrix {
        let matrix = self.letter(letter);
        let invert = |builder: &mut Builder, block: &Block| {
            let stored = builder.store(block);
            let node =
                builder.graph.add(Op::InverseTranspose(stored.node), builder.graph.shape(stored));
            let inverse = builder.graph.transposed(Factor { node, ..stored });
            builder.chain([block.sides[1], block.sides[0]], &[inverse])
        };
        if self.builder.layout.is_pauli() {
            [invert(&mut self.builder, &matrix[LABELS]), matrix[COMPONENTS].clone()]
        } else if !self.system.names.has_vectors(letter.id) {
            matrix.each_ref().map(|block| invert(&mut self.builder, block))
        } else if self.builder.layout.sign().is_some() {
            let side = self.parts(letter)[0].side;
            let block = invert(&mut self.builder, &matrix[side]);
            self.reduced(block)
        } else {
            [COMPONENTS, LABELS].map(|side| invert(&mut self.builder, &matrix[side]))
        }
    }

    fn identity(&mut self) -> Matrix {
        let [mut first, mut second] = zero(false);
        first = self.builder.chain(first.sides, &[]);
        if !self.builder.layout.is_pauli() {
            second = self.builder.chain(second.sides, &[]);
        }
        [first, second]
    }

    pub fn matrix(&mut self, expr: &Expr) -> Result<Matrix> {
        Ok(match &expr.node {
            Node::Matrix(letter) => self.letter(*letter),
            Node::Identity => self.identity(),
            Node::Negated(operand) => {
                let (operand, minus) = (self.matrix(operand)?, self.builder.graph.number(-1.0));
                self.scale(minus, &operand)
            }
            Node::Sum(terms) => {
                let (mut sum, one) = (self.matrix(&terms[0])?, self.builder.graph.number(1.0));
                for term in &terms[1..] {
                    let term = self.matrix(term)?;
                    self.add(&mut sum, one, &term);
                }
                sum
            }
            Node::Product(factors) => {
                let (scalars, matrices): (Vec<_>, Vec<_>) =
                    factors.iter().partition(|x| x.is_scalar());
                let scalar = self
                    .scalar(&Node::Product(scalars.into_iter().cloned().collect()).at(expr.at))?;
                let matrices =
                    matrices.into_iter().map(|x| self.matrix(x)).collect::<Result<Vec<_>>>()?;
                let product = self.multiply(&matrices.iter().collect::<Vec<_>>());
                self.scale(scalar, &product)
            }
            Node::Power(base, exponent) => {
                let base = self.matrix(base)?;
                self.power(&base, exponent.unsigned_abs())
            }
            Node::Commutator(pair) | Node::Anticommutator(pair) => {
                let (x, y) = (self.matrix(&pair[0])?, self.matrix(&pair[1])?);
                let (mut sum, reverse) = (self.multiply(&[&x, &y]), self.multiply(&[&y, &x]));
                let sign = if matches!(expr.node, Node::Commutator(_)) { -1.0 } else { 1.0 };
                let sign = self.builder.graph.number(sign);
                self.add(&mut sum, sign, &reverse);
                sum
            }
            Node::Flipped(flip, operand) => {
                let mut flipped = self.matrix(operand)?.map(|block| self.builder.transpose(&block));
                flipped.sort_by_key(|block| block.sides[0]);
                match flip {
                    Flip::Transpose => flipped,
                    Flip::Adjoint => flipped.map(|block| self.builder.conjugate(&block)),
                }
            }
            _ => {
                let (scalar, identity) = (self.scalar(expr)?, self.identity());
                self.scale(scalar, &identity)
            }
        })
    }

    fn scale(&mut self, scalar: NodeId, matrix: &Matrix) -> Matrix {
        matrix.each_ref().map(|block| self.builder.scale(scalar, block))
    }

    fn add(&mut self, sum: &mut Matrix, scalar: NodeId, term: &Matrix) {
        sum.iter_mut().zip(term).for_each(|(sum, term)| self.builder.add(sum, scalar, term));
    }

    fn multiply(&mut self, factors: &[&Matrix]) -> Matrix {
        if let [only] = *factors {
            return only.clone();
        }
        [LABELS, COMPONENTS].map(|mut side| {
            let next = |factor: &&Matrix| {
                let block = factor[side].clone();
                side = block.sides[1];
                block
            };
            self.builder.multiply(&factors.iter().map(next).collect::<Vec<_>>())
        })
    }

    /// A high power is X·(X²)ᵏ or X·(X²)ᵏ·X, where the square is taken on the smaller side.
    fn power(&mut self, base: &Matrix, exponent: u32) -> Matrix {
        match exponent {
            0 => return self.identity(),
            1..=4 => return self.multiply(&vec![base; exponent as usize]),
            _ => {}
        }
        let layout = self.builder.layout;
        [LABELS, COMPONENTS].map(|side| {
            let mut blocks = Vec::new();
            let mut inner = side;
            if layout.size(base[side].sides[1]) < layout.size(side) {
                blocks.push(base[side].clone());
                inner = base[side].sides[1];
            }
            let (first, left) = (&base[inner], exponent - blocks.len() as u32);
            let mut square = self.builder.multiply(&[first.clone(), base[first.sides[1]].clone()]);
            for bit in 1..=left.ilog2() {
                square = self.builder.evaluated(&square);
                blocks.extend((left >> bit & 1 == 1).then(|| square.clone()));
                square = self.builder.multiply(&[square.clone(), square]);
            }
            blocks.extend((left % 2 == 1).then(|| first.clone()));
            self.builder.multiply(&blocks)
        })
    }
}

fn zero(is_odd: bool) -> Matrix {
    [LABELS, COMPONENTS].map(|side| Block::zero([side, side ^ usize::from(is_odd)]))
}
