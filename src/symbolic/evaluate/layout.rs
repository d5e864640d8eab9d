//! Where each entry of a named array, or of a dense matrix, lies in the blocks.

use alloc::string::String;
use alloc::vec::Vec;

use crate::symbolic::expand::Symbol;
use crate::symbolic::expr::Letter;
use crate::symbolic::system::System;
use crate::symbolic::{Form, Reduction};

/// The two kinds of row and column. A matrix's blocks go by the side that their rows are on.
pub const LABELS: usize = 0;
pub const COMPONENTS: usize = 1;

/// A stored block, which stands for its Kronecker product with the identity of size `repeat`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Shape {
    pub rows: usize,
    pub columns: usize,
    pub repeat: usize,
}

impl Shape {
    pub const SCALAR: Self = Self::full(1, 1);
    /// A Pauli matrix is one block, whose four numbers are ρ and r.
    pub const PAULI: Self = Self::full(2, 2);

    pub const fn full(rows: usize, columns: usize) -> Self {
        Self { rows, columns, repeat: 1 }
    }

    /// The numbers that are stored.
    pub fn len(self) -> usize {
        self.rows.saturating_mul(self.columns)
    }

    pub fn transposed(self) -> Self {
        Self { rows: self.columns, columns: self.rows, ..self }
    }

    pub fn spread(self) -> Self {
        Self::full(self.rows * self.repeat, self.columns * self.repeat)
    }
}

/// A form with its dimensions.
#[derive(Clone, Copy, Debug)]
pub struct Layout {
    pub form: Form,
    n: usize,
    l: usize,
    /// The components of a vector.
    s: usize,
}

/// One of the arrays that hold a matrix, such as `dU_rt`. In P1 and P2 it is one block.
#[derive(Clone, Debug)]
pub struct Part {
    pub name: String,
    pub letter: Letter,
    pub axes: Vec<usize>,
    pub side: usize,
    /// The shape in which the block is stored.
    pub shape: Shape,
    /// Whether that is the block's transpose.
    pub is_transposed: bool,
    /// How far each axis moves in the stored block.
    strides: Vec<usize>,
    /// Where the array starts in it. Only the r of a Pauli matrix starts late.
    start: usize,
}

impl Part {
    pub fn len(&self) -> usize {
        self.axes.iter().fold(1, |length, &axis| length.saturating_mul(axis))
    }

    /// The place in the stored block of each entry, with the last index running fastest.
    pub fn places(&self) -> impl Iterator<Item = usize> {
        (0..self.len()).map(|mut position| {
            let mut place = self.start;
            for (length, stride) in self.axes.iter().zip(&self.strides).rev() {
                place += position % length * stride;
                position /= length;
            }
            place
        })
    }
}

/// The first array of each of a matrix's blocks. The two of a Pauli matrix share one.
pub fn blocks_of(parts: &[Part]) -> impl Iterator<Item = &Part> {
    parts.chunk_by(|a, b| a.side == b.side).map(|parts| &parts[0])
}

impl Layout {
    /// There is none for P1 or P2 without a shape.
    pub fn new(form: Form) -> Option<Self> {
        let [n, l, s] = if form == Form::Pauli { [1, 1, 3] } else { form.shape()? };
        Some(Self { form, n, l, s })
    }

    pub fn is_pauli(self) -> bool {
        self.form == Form::Pauli
    }

    /// The components of a vector.
    pub fn dimension(self) -> usize {
        self.s
    }

    /// The rows that each side has in each of the dense matrix's N diagonal blocks.
    fn rows_per_block(self) -> [usize; 2] {
        match self.form {
            Form::P1 { .. } => [self.l, self.s],
            Form::P2 { .. } => [self.l, 1],
            Form::Pauli => [2, 0],
        }
    }

    /// The rows on one side.
    pub fn size(self, side: usize) -> usize {
        self.n.saturating_mul(self.rows_per_block()[side])
    }

    /// The row of the dense matrix that is row `index` of a side.
    pub fn dense_index(self, side: usize, index: usize) -> usize {
        let rows = self.rows_per_block();
        let first = if self.form.is_p2() { COMPONENTS } else { LABELS };
        let offset = if side == first { 0 } else { rows[first] };
        index / rows[side] * (rows[0] + rows[1]) + offset + index % rows[side]
    }

    /// The sign in Uᵀ = ±U, under a reduction.
    pub fn sign(self) -> Option<f64> {
        self.form.reduction().map(|kind| if kind == Reduction::Symmetric { 1.0 } else { -1.0 })
    }

    /// The arrays of one matrix or derivative.
    pub fn parts(self, system: &System, letter: Letter) -> Vec<Part> {
        let length = |axis| match axis {
            'N' => self.n,
            'L' => self.l,
            _ => self.s,
        };
        let parts = system.arrays(letter).map(|entry| {
            let axes: Vec<_> = system.axes(entry).chars().map(length).collect();
            // The side on which r, a and α have their rows. A tilde takes the other.
            let side = usize::from(entry.tilde != self.form.is_p2());
            let (mut shape, mut steps) = self.block(entry.symbol, side, &axes);
            // Only XᵀX needs no transposition, so a lone block is stored with that as the smaller.
            let is_lone = entry.symbol == Symbol::R && self.sign().is_some();
            let is_transposed = is_lone && shape.rows < shape.columns;
            if is_transposed {
                shape = shape.transposed();
                steps.iter_mut().for_each(|step| step.reverse());
            }
            let stride = |&[down, along]: &[usize; 2]| {
                shape.columns.saturating_mul(down).saturating_add(along)
            };
            let strides = steps.iter().map(stride).collect();
            let start = usize::from(self.is_pauli() && entry.symbol == Symbol::R);
            let name = system.array_name(entry);
            Part { name, letter, axes, side, shape, is_transposed, strides, start }
        });
        parts.collect()
    }

    /// The shape of an array's block, and the rows and columns that each axis moves by in it.
    fn block(self, symbol: Symbol, side: usize, axes: &[usize]) -> (Shape, Vec<[usize; 2]>) {
        let Self { n, l, s, .. } = self;
        let (size, other) = (self.size(side), self.size(1 - side));
        let (odd, square) = (Shape::full(size, other), Shape::full(size, size));
        let repeated = |rows| Shape { rows, columns: rows, repeat: size / rows };
        let (shape, steps): (_, &[_]) = match (symbol, self.form, side) {
            (Symbol::Rho, ..) => (Shape::PAULI, &[]),
            (Symbol::R, Form::Pauli, _) => (Shape::PAULI, &[[0, 1]]),
            // r(j,k,l)[s] lies at (j,l), (k,s), and r̃(j,k,l)[s] at (j,s), (k,l).
            (Symbol::R, Form::P1 { .. }, LABELS) => (odd, &[[l, 0], [0, s], [1, 0], [0, 1]]),
            (Symbol::R, Form::P1 { .. }, _) => (odd, &[[s, 0], [0, l], [0, 1], [1, 0]]),
            // r̃(n,l)[j] lies at (n,l), j, and r(n,l)[j] at j, (n,l).
            (Symbol::R, _, LABELS) => (odd, &[[l, 0], [1, 0], [0, 1]]),
            (Symbol::R, ..) => (odd, &[[0, l], [0, 1], [1, 0]]),
            (Symbol::Alpha, ..) => (repeated(1), &[]),
            (Symbol::A, ..) if axes.len() == 2 => (repeated(n), &[[1, 0], [0, 1]]),
            (Symbol::A, ..) => (square, &[[l, 0], [0, l], [1, 0], [0, 1]]),
        };
        (shape, steps.into())
    }
}
