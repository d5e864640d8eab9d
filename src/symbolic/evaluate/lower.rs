//! From the expressions of a system, and the values of its names, to a graph.

use alloc::collections::BTreeMap;
use alloc::vec;
use alloc::vec::Vec;

use super::blocks::{Block, Builder};
use super::graph::{Factor, NodeId, Op};
use super::inputs::Values;
use super::pauli::Conversion;
use super::state::{State, Stored};
use crate::symbolic::arrays::{Part, by_block};
use crate::symbolic::error::Result;
use crate::symbolic::expr::{Expr, Flip, Letter, Node};
use crate::symbolic::layout::{COMPONENTS, LABELS, Placement, Shape};
use crate::symbolic::names::Id;
use crate::symbolic::system::System;

/// A matrix's blocks, by the side of their rows. Outside P1 and P2 the second is zero.
pub type Matrix = [Block; 2];

pub struct Lowering<'a> {
    pub builder: Builder,
    /// Whether any number that was met is complex.
    pub has_met_complex: bool,
    pub system: &'a System,
    pub values: &'a Values,
    state: &'a State,
    matrices: BTreeMap<Letter, Matrix>,
    pub scalars: BTreeMap<Id, NodeId>,
    /// The scalars whose formulas are being lowered.
    pub waiting: Vec<Id>,
    /// Whether equations are being lowered whose relations need that.
    pub has_real_scalars: bool,
}

impl<'a> Lowering<'a> {
    pub fn new(system: &'a System, values: &'a Values, state: &'a State, is_complex: bool) -> Self {
        let (matrices, scalars, waiting, has_met_complex, has_real_scalars) = Default::default();
        let builder = Builder::new(system.form, is_complex);
        Self {
            builder,
            has_met_complex,
            system,
            values,
            state,
            matrices,
            scalars,
            waiting,
            has_real_scalars,
        }
    }

    /// Lowers each equation after those whose heads it uses, and shows its right side to `then`.
    pub fn equations(&mut self, mut then: impl FnMut(&mut Self, Letter, &Matrix)) -> Result<()> {
        let system = self.system;
        self.has_real_scalars = system.relations.has_adjoint();
        for equation in system.evaluation_order.iter().map(|&index| &system.equations[index]) {
            let right = match equation.right.is_zero() {
                true => zero(system.form.is_graded()),
                false => self.matrix(&equation.right)?,
            };
            let right = self.reduced(equation.head, right);
            then(self, equation.head, &right);
            self.matrices.insert(equation.head, right);
        }
        self.has_real_scalars = false;
        Ok(())
    }

    /// The block of a matrix that holds an array, as it is stored.
    pub fn stored(&mut self, part: &Part, matrix: &Matrix) -> Block {
        let block = &matrix[part.block.side];
        let block =
            if part.block.is_transposed { self.builder.transpose(block) } else { block.clone() };
        self.builder.convert(Conversion::FromDense, block)
    }

    /// Writes a matrix to the result as the slope of a `letter` in the state. The result starts
    /// after the positions, which need none.
    pub fn output_slope(&mut self, letter: Letter, slope: &Matrix) {
        for parts in by_block(&self.system.parts(letter)) {
            let Stored { offset, tied } = &self.state.blocks[&(letter, parts[0].block.side)];
            let Some(offset) = offset.checked_sub(self.state.positions) else { continue };
            let block = self.stored(&parts[0], slope);
            match tied.as_ref().map(|tied| &tied.select) {
                None => _ = self.builder.output(offset, &block),
                Some(select) if select.is_empty() => {}
                Some(select) => {
                    let (whole, shape) =
                        (self.builder.in_full(&block), Shape::full(1, select.len()));
                    let free = self.builder.graph.gather(select.clone(), whole, shape);
                    self.builder.output_node(offset, free);
                }
            }
        }
    }

    /// Under a reduction, the stored block of an odd matrix takes the place of its other one.
    fn reduced(&mut self, letter: Letter, mut matrix: Matrix) -> Matrix {
        if let Some(sign) = self.system.form.halving_sign().filter(|_| self.system.is_odd(letter)) {
            // An inverse has the inverse of that block on its other side.
            let side = self.system.parts(letter)[0].block.side ^ usize::from(letter.inverse);
            let sign = self.builder.graph.number(f64::from(sign));
            let transpose = self.builder.transpose(&matrix[side]);
            matrix[1 - side] = self.builder.scale(sign, &transpose);
        }
        matrix
    }

    pub fn letter(&mut self, letter: Letter) -> Matrix {
        if let Some(known) = self.matrices.get(&letter) {
            return known.clone();
        }
        let matrix = if letter.inverse { self.inverse(letter.plain()) } else { self.given(letter) };
        let matrix = self.reduced(letter, matrix);
        for (flip, sign) in self.system.relations.symmetries(letter.id) {
            self.builder.declare(&matrix[0], flip, sign);
        }
        self.matrices.insert(letter, matrix.clone());
        matrix
    }

    /// A matrix of the state, or a constant one.
    fn given(&mut self, letter: Letter) -> Matrix {
        let is_odd = self.system.is_odd(letter);
        let mut matrix = zero(is_odd);
        for parts in by_block(&self.system.parts(letter)) {
            let Placement { side, shape, is_transposed, .. } = parts[0].block;
            let (graph, sides) = (&mut self.builder.graph, matrix[side].sides);
            let node = match self.state.blocks.get(&(letter, side)) {
                Some(&Stored { offset, tied: None }) => graph.add(Op::State(offset), shape),
                Some(Stored { tied: Some(tied), .. }) => {
                    let all = graph.add(Op::State(0), Shape::full(1, self.state.initial.len()));
                    graph.gather(tied.expand.clone(), all, shape)
                }
                None => match self.values.block(parts) {
                    block if block.len() == 1 && !is_odd => {
                        let (number, identity) =
                            (graph.number(block[0]), self.builder.chain(sides, &[]));
                        matrix[side] = self.builder.scale(number, &identity);
                        continue;
                    }
                    block => graph.constant(block, shape),
                },
            };
            let block = self.builder.chain(sides, &[Factor { node, is_transposed }]);
            matrix[side] = self.builder.convert(Conversion::ToDense, block);
        }
        matrix
    }

    /// Each block of an odd matrix's inverse is the inverse of its other block. An even matrix's
    /// blocks stay where they are.
    fn inverse(&mut self, letter: Letter) -> Matrix {
        let (matrix, is_odd) = (self.letter(letter), self.system.is_odd(letter));
        let mut inverse = zero(is_odd);
        for parts in by_block(&self.system.parts(letter)) {
            let (builder, block) = (&mut self.builder, &matrix[parts[0].block.side]);
            let stored = builder.store(block);
            let node = builder.graph.inverse_transpose(stored.node);
            let factor = builder.graph.transposed(Factor { node, ..stored });
            inverse[block.sides[1]] = builder.chain([block.sides[1], block.sides[0]], &[factor]);
        }
        inverse
    }

    fn identity(&mut self) -> Matrix {
        let [mut first, mut second] = zero(false);
        first = self.builder.chain(first.sides, &[]);
        if self.system.form.is_graded() {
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
