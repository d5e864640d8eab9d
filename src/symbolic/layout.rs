//! The one description of each form: a matrix's blocks and arrays, and where their entries lie.
//!
//! The rows and columns of a P1 or P2 matrix lie on two sides, of labels and of components, and it
//! has a block for each. In every other form a matrix is one block, and the second side is empty.

use alloc::vec::Vec;

use super::{Form, Reduction};

/// A matrix's blocks go by the side that their rows are on.
pub const LABELS: usize = 0;
pub const COMPONENTS: usize = 1;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Family {
    P1 { general: bool },
    P2,
    Pauli,
    BlockPauli,
    Dense,
}

/// A form, and its dimensions if they are known.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Layout {
    pub family: Family,
    /// N, L and the components of a vector. K takes the place of N in a dense matrix.
    pub shape: Option<[usize; 3]>,
    pub reduce: Option<Reduction>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Symbol {
    Alpha,
    A,
    Rho,
    R,
    /// The entries of a dense matrix.
    Plain,
}

/// Which of a matrix's arrays is meant.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct ArrayKind {
    pub symbol: Symbol,
    pub tilde: bool,
}

impl ArrayKind {
    /// What follows the matrix's name in the array's.
    pub fn suffix(self) -> &'static str {
        match (self.symbol, self.tilde) {
            (Symbol::Alpha, _) => "_alpha",
            (Symbol::A, false) => "_a",
            (Symbol::A, true) => "_at",
            (Symbol::Rho, _) => "_rho",
            (Symbol::R, false) => "_r",
            (Symbol::R, true) => "_rt",
            (Symbol::Plain, _) => "",
        }
    }
}

/// A stored block, which stands for its Kronecker product with the identity of size `repeat`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Shape {
    pub rows: usize,
    pub columns: usize,
    pub repeat: usize,
}

impl Shape {
    pub const SCALAR: Self = Self::full(1, 1);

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

/// Where an array lies in its block.
#[derive(Clone, Debug)]
pub struct Placement {
    pub side: usize,
    /// The shape in which the block is stored.
    pub shape: Shape,
    /// Whether that is the block's transpose.
    pub is_transposed: bool,
    /// The place of the first entry, and how far each axis moves from there.
    pub start: usize,
    pub strides: Vec<usize>,
}

impl From<Form> for Layout {
    fn from(form: Form) -> Self {
        let (family, shape, reduce) = match form {
            Form::P1 { shape, reduce, general } => (Family::P1 { general }, shape, reduce),
            Form::P2 { shape, reduce } => (Family::P2, shape.map(|[n, l]| [n, l, n]), reduce),
            Form::Pauli => (Family::Pauli, Some([1, 1, 3]), None),
        };
        Self { family, shape, reduce }
    }
}

impl Layout {
    pub fn block_pauli(blocks: Option<usize>) -> Self {
        Self { family: Family::BlockPauli, shape: blocks.map(|n| [n, 1, 3]), reduce: None }
    }

    pub fn dense(size: Option<usize>, reduce: Option<Reduction>) -> Self {
        Self { family: Family::Dense, shape: size.map(|k| [k, 1, 1]), reduce }
    }

    pub fn is_p1(self) -> bool {
        matches!(self.family, Family::P1 { .. })
    }

    pub fn is_p2(self) -> bool {
        self.family == Family::P2
    }

    /// Whether a matrix has two blocks, and so is odd or even.
    pub fn is_graded(self) -> bool {
        self.is_p1() || self.is_p2()
    }

    /// Whether each 2×2 block of a matrix is stored as its ρ and r.
    pub fn has_pauli_blocks(self) -> bool {
        matches!(self.family, Family::Pauli | Family::BlockPauli)
    }

    /// Whether a matrix is a single ρ and r, with no indices.
    pub fn is_pauli(self) -> bool {
        self.family == Family::Pauli
    }

    pub fn is_dense(self) -> bool {
        self.family == Family::Dense
    }

    /// Whether a coefficient joins labels of different l.
    pub fn mixes_labels(self) -> bool {
        matches!(self.family, Family::P1 { general: true } | Family::P2)
    }

    /// The dimensions that a shape gives, by their letters.
    pub fn dimension_names(self) -> &'static str {
        match self.family {
            Family::P1 { .. } => "NLS",
            Family::P2 => "NL",
            Family::Pauli => "",
            Family::BlockPauli => "N",
            Family::Dense => "K",
        }
    }

    /// The sign in Uᵀ = ±U, if that leaves an odd matrix with only its vectors r.
    pub fn halving_sign(self) -> Option<i8> {
        self.reduce.filter(|_| self.is_graded()).map(Reduction::sign)
    }

    /// The same matrices, with no Pauli blocks.
    pub fn plain(self) -> Self {
        let size = self.shape.map(|_| self.size(LABELS));
        if self.has_pauli_blocks() { Self::dense(size, None) } else { self }
    }

    /// The length of an axis, by its letter. With no shape, every length is 1.
    pub fn length(self, axis: char) -> usize {
        let [n, l, s] = self.shape.unwrap_or([1; 3]);
        match axis {
            'N' | 'K' => n,
            'L' => l,
            _ => s,
        }
    }

    /// The rows that each side has in each of the dense matrix's N diagonal blocks.
    fn rows_per_block(self) -> [usize; 2] {
        match self.family {
            Family::P1 { .. } => [self.length('L'), self.length('S')],
            Family::P2 => [self.length('L'), 1],
            Family::Pauli | Family::BlockPauli => [2, 0],
            Family::Dense => [1, 0],
        }
    }

    /// The rows on one side.
    pub fn size(self, side: usize) -> usize {
        self.length('N').saturating_mul(self.rows_per_block()[side])
    }

    /// The rows on the larger side.
    pub fn largest_size(self) -> usize {
        self.size(LABELS).max(self.size(COMPONENTS))
    }

    /// The trace of the identity, if a matrix is one block of a known and modest size.
    pub fn trace_of_identity(self) -> Option<i32> {
        self.shape.filter(|_| !self.is_graded()).and_then(|_| self.size(LABELS).try_into().ok())
    }

    /// The row of the dense matrix that is row `index` of a side.
    pub fn dense_index(self, side: usize, index: usize) -> usize {
        let rows = self.rows_per_block();
        let first = if self.is_p2() { COMPONENTS } else { LABELS };
        let offset = if side == first { 0 } else { rows[first] };
        index / rows[side] * (rows[0] + rows[1]) + offset + index % rows[side]
    }

    /// The arrays of a coefficient, or else of any other matrix.
    pub fn arrays(self, is_coefficient: bool) -> impl Iterator<Item = ArrayKind> + use<> {
        let arrays: &[_] = match (self.family, is_coefficient) {
            (Family::Dense, _) => &[(Symbol::Plain, false)],
            (Family::Pauli | Family::BlockPauli, _) => &[(Symbol::Rho, false), (Symbol::R, false)],
            (_, false) if self.reduce.is_some() => &[(Symbol::R, false)],
            (_, false) => &[(Symbol::R, false), (Symbol::R, true)],
            (Family::P1 { .. }, true) => &[(Symbol::A, false), (Symbol::A, true)],
            (Family::P2, true) => &[(Symbol::Alpha, false), (Symbol::A, true)],
        };
        arrays.iter().map(|&(symbol, tilde)| ArrayKind { symbol, tilde })
    }

    /// The letter of each axis of an array. The last of `Symbol::R` is along a vector.
    pub fn axes(self, ArrayKind { symbol, tilde }: ArrayKind) -> &'static str {
        match (symbol, self.family) {
            (Symbol::Plain, _) => "KK",
            (Symbol::Alpha, _) | (Symbol::Rho, Family::Pauli) => "",
            (Symbol::A, _) if self.mixes_labels() && tilde != self.is_p1() => "NNLL",
            (Symbol::A | Symbol::Rho, _) => "NN",
            (Symbol::R, Family::Pauli) => "S",
            (Symbol::R, Family::BlockPauli) => "NNS",
            (Symbol::R, Family::P2) => "NLN",
            (Symbol::R, _) => "NNLS",
        }
    }

    /// The vector or number across the diagonal from this one, and the sign that an adjoint gives it.
    pub fn mirror<I: Copy>(self, array: ArrayKind, indices: [I; 4]) -> (ArrayKind, [I; 4], i8) {
        let [j, k, l, m] = indices;
        let other_half = ArrayKind { tilde: !array.tilde, ..array };
        match (array.symbol, self.family) {
            (Symbol::R, Family::P1 { .. }) => (other_half, [k, j, l, m], 1),
            (Symbol::R, Family::P2) => (other_half, indices, 1),
            (Symbol::R, _) => (array, [k, j, l, m], -1),
            _ => (array, [k, j, m, l], 1),
        }
    }

    pub fn placement(self, array: ArrayKind) -> Placement {
        // The side on which r, a and α have their rows. A tilde takes the other.
        let side = usize::from(array.tilde != self.is_p2());
        let (mut shape, mut steps) = self.block(array, side);
        // Only XᵀX needs no transposition, so a lone block is stored with that as the smaller.
        let is_lone = array.symbol == Symbol::R && self.halving_sign().is_some();
        let is_transposed = is_lone && shape.rows < shape.columns;
        if is_transposed {
            shape = shape.transposed();
            steps.iter_mut().for_each(|step| step.reverse());
        }
        let stride =
            |&[down, along]: &[usize; 2]| shape.columns.saturating_mul(down).saturating_add(along);
        let start = usize::from(self.has_pauli_blocks() && array.symbol == Symbol::R);
        Placement { side, shape, is_transposed, start, strides: steps.iter().map(stride).collect() }
    }

    /// The shape of an array's block, and the rows and columns that each axis moves by in it.
    fn block(self, array: ArrayKind, side: usize) -> (Shape, Vec<[usize; 2]>) {
        let [n, l, s] = self.shape.unwrap_or([1; 3]);
        let (size, other) = (self.size(side), self.size(1 - side));
        let (odd, square) = (Shape::full(size, other), Shape::full(size, size));
        let repeated = |rows| Shape { rows, columns: rows, repeat: size / rows };
        let (shape, steps): (_, &[_]) = match (self.axes(array), side) {
            ("KK", _) => (square, &[[1, 0], [0, 1]]),
            // Each ρ is followed by its r, so a row of blocks takes the room of two rows.
            ("S", _) => (square, &[[0, 1]]),
            (_, _) if self.has_pauli_blocks() => (square, &[[2, 0], [0, 4], [0, 1]]),
            // r(j,k,l)[s] lies at (j,l), (k,s), and r̃(j,k,l)[s] at (j,s), (k,l).
            ("NNLS", LABELS) => (odd, &[[l, 0], [0, s], [1, 0], [0, 1]]),
            ("NNLS", _) => (odd, &[[s, 0], [0, l], [0, 1], [1, 0]]),
            // r̃(n,l)[j] lies at (n,l), j, and r(n,l)[j] at j, (n,l).
            ("NLN", LABELS) => (odd, &[[l, 0], [1, 0], [0, 1]]),
            ("NLN", _) => (odd, &[[0, l], [0, 1], [1, 0]]),
            ("", _) => (repeated(1), &[]),
            ("NN", _) => (repeated(n), &[[1, 0], [0, 1]]),
            _ => (square, &[[l, 0], [0, l], [1, 0], [0, 1]]),
        };
        (shape, steps[..self.axes(array).len()].into())
    }
}
