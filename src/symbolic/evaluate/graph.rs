//! Operations on blocks and scalars, each of which is made only once.

use alloc::collections::BTreeMap;
use alloc::vec::Vec;

use num_traits::{One, Zero};

use super::Complex;
use super::entry::Entry;
use super::functions::Arithmetic;
use super::pauli::Conversion;
use super::wide::Wide;
use crate::symbolic::expr::Flip;
use crate::symbolic::layout::Shape;

/// A position in [`Graph::nodes`]. Each node comes after those that it uses.
pub type NodeId = usize;

/// The most floats in a row of a square whose product is compiled for its size.
pub const LONGEST_ROW: usize = 8;

/// A stored block, or its transpose. Among Pauli blocks it is the transpose with each block
/// replaced by its adjugate, since that reverses products in the same way.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Factor {
    pub node: NodeId,
    pub is_transposed: bool,
}

impl From<NodeId> for Factor {
    fn from(node: NodeId) -> Self {
        Self { node, is_transposed: false }
    }
}

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Op {
    /// A block of the state, by its offset.
    State(usize),
    /// A constant block, by its position in [`Graph::data`].
    Data(usize),
    Identity,
    Product(Factor, NodeId),
    Transpose(NodeId),
    /// The inverse of the transpose.
    InverseTranspose(NodeId),
    /// A block with its Kronecker product written out.
    Spread(NodeId),
    Conjugate(NodeId),
    Convert(Conversion, NodeId),
    /// Sums of a block's numbers, by their position in [`Graph::gathers`].
    Gather(usize, NodeId),
    /// The sum of the blocks of the result's size along the diagonal: for a scalar, the trace.
    Trace(NodeId),
    /// The determinant of a square block as it is stored.
    Determinant(NodeId),
    /// The number at this place in a block.
    Entry(NodeId, usize),
    /// Pairs of a scalar and a block.
    Sum(Vec<[NodeId; 2]>),
    /// A sum that is written to the result, at this offset.
    Output(usize, Vec<[NodeId; 2]>),

    /// The bits of a [`Wide`] number.
    Number([u64; 3]),
    Time,
    Scalar(Arithmetic, [NodeId; 2]),
}

/// A term of a gather: it adds the number at `from` to the one at `to`, with its real and imaginary
/// parts each times a factor.
#[derive(Clone, Copy, Debug, Default)]
pub struct Share {
    pub to: u32,
    pub from: u32,
    pub factors: [f64; 2],
}

impl Share {
    #[inline]
    pub fn of<T: Entry>(self, block: &[T]) -> T {
        block[self.from as usize].scale_parts(self.factors)
    }
}

impl Op {
    pub fn inputs(&self) -> Vec<NodeId> {
        match *self {
            Self::State(_) | Self::Data(_) | Self::Identity | Self::Number(_) | Self::Time => {
                Vec::new()
            }
            Self::Transpose(x) | Self::InverseTranspose(x) | Self::Spread(x) => [x].into(),
            Self::Conjugate(x) | Self::Trace(x) | Self::Convert(_, x) => [x].into(),
            Self::Determinant(x) | Self::Entry(x, _) | Self::Gather(_, x) => [x].into(),
            Self::Product(a, b) => [a.node, b].into(),
            Self::Scalar(_, pair) => pair.into(),
            Self::Sum(ref terms) | Self::Output(_, ref terms) => terms.as_flattened().into(),
        }
    }
}

#[derive(Clone, Debug)]
pub struct Node {
    pub op: Op,
    pub shape: Shape,
    /// Whether it can be computed once, before the run.
    pub is_constant: bool,
}

#[derive(Debug, Default)]
pub struct Graph {
    pub nodes: Vec<Node>,
    pub data: Vec<Vec<Complex>>,
    pub gathers: Vec<Vec<Share>>,
    /// Whether matrices are held as Pauli blocks.
    pub is_pauli: bool,
    /// Whether the arithmetic is complex. If it is not, a conjugate is left out.
    pub is_complex: bool,
    /// The sign that a flip gives a node, where that is known.
    pub signs: BTreeMap<(Flip, NodeId), i8>,
    known: BTreeMap<(Op, Shape), NodeId>,
}

impl Graph {
    pub fn new(is_pauli: bool, is_complex: bool) -> Self {
        Self { is_pauli, is_complex, ..Self::default() }
    }

    pub fn add(&mut self, op: Op, shape: Shape) -> NodeId {
        *self.known.entry((op, shape)).or_insert_with_key(|(op, _)| {
            let is_constant = !matches!(op, Op::State(_) | Op::Time | Op::Output(..))
                && op.inputs().iter().all(|&input| self.nodes[input].is_constant);
            self.nodes.push(Node { op: op.clone(), shape, is_constant });
            self.nodes.len() - 1
        })
    }

    pub fn constant(&mut self, block: Vec<Complex>, shape: Shape) -> NodeId {
        self.data.push(block);
        self.add(Op::Data(self.data.len() - 1), shape)
    }

    pub fn gather(&mut self, shares: Vec<Share>, from: NodeId, shape: Shape) -> NodeId {
        self.gathers.push(shares);
        self.add(Op::Gather(self.gathers.len() - 1, from), shape)
    }

    pub fn convert(&mut self, conversion: Conversion, node: NodeId) -> NodeId {
        use Conversion::{FromDense, FromReal, ToDense, ToReal};

        let rows = match (conversion, &self.nodes[node]) {
            (FromDense, &Node { op: Op::Convert(ToDense, original), .. }) => return original,
            (ToDense | FromDense, node) => node.shape.rows,
            (ToReal, node) => node.shape.rows * 2,
            (FromReal, node) => node.shape.rows / 2,
        };
        self.add(Op::Convert(conversion, node), Shape::full(rows, rows))
    }

    /// The real matrix of several Pauli blocks, which the kernels need in their place.
    fn as_real(&mut self, node: NodeId) -> Option<NodeId> {
        let has_several = self.is_pauli && self.nodes[node].shape.rows > 2;
        has_several.then(|| self.convert(Conversion::ToReal, node))
    }

    pub fn inverse_transpose(&mut self, node: NodeId) -> NodeId {
        let real = self.as_real(node);
        let block = real.unwrap_or(node);
        let inverse = self.add(Op::InverseTranspose(block), self.nodes[block].shape);
        if real.is_some() { self.convert(Conversion::FromReal, inverse) } else { inverse }
    }

    pub fn determinant(&mut self, node: NodeId) -> NodeId {
        let block = self.as_real(node).unwrap_or(node);
        self.add(Op::Determinant(block), Shape::SCALAR)
    }

    pub fn number(&mut self, number: impl Into<Complex>) -> NodeId {
        self.wide_number(number.into().into())
    }

    fn wide_number(&mut self, Wide { factor: Complex { re, im }, exponent }: Wide) -> NodeId {
        // Adding 0 turns −0 into 0, so that equal numbers are one node.
        self.add(Op::Number([re, im, exponent].map(|x| (x + 0.0).to_bits())), Shape::SCALAR)
    }

    /// The value of a scalar that is known already.
    pub fn value(&self, scalar: NodeId) -> Option<Complex> {
        self.wide_value(scalar).map(Wide::narrow)
    }

    pub fn wide_value(&self, scalar: NodeId) -> Option<Wide> {
        let Op::Number(bits) = self.nodes[scalar].op else { return None };
        let [re, im, exponent] = bits.map(f64::from_bits);
        Some(Wide { factor: Complex::new(re, im), exponent })
    }

    /// The operands of an operation on scalars, or of a conjugate.
    pub fn scalar_inputs(&self, node: NodeId) -> Option<[NodeId; 2]> {
        match self.nodes[node].op {
            Op::Scalar(_, pair) => Some(pair),
            Op::Conjugate(x) => Some([x; 2]),
            _ => None,
        }
    }

    pub fn is_zero(&self, scalar: NodeId) -> bool {
        self.wide_value(scalar).is_some_and(|z| z.factor.is_zero())
    }

    pub fn is_one(&self, scalar: NodeId) -> bool {
        self.value(scalar).is_some_and(|z| z.is_one())
    }

    /// An operation on scalars, which is done now if they are known.
    pub fn scalar(&mut self, operation: Arithmetic, [a, b]: [NodeId; 2]) -> NodeId {
        if let (Some(a), Some(b)) = (self.wide_value(a), self.wide_value(b)) {
            return self.wide_number(Wide::apply(operation, a, b));
        }
        let pair = match operation {
            Arithmetic::Add if self.is_zero(a) => return b,
            Arithmetic::Add if self.is_zero(b) => return a,
            Arithmetic::Multiply if self.is_one(a) || self.is_zero(b) => return b,
            Arithmetic::Multiply if self.is_one(b) || self.is_zero(a) => return a,
            Arithmetic::Add | Arithmetic::Multiply => [a.min(b), a.max(b)],
            _ => [a, b],
        };
        self.add(Op::Scalar(operation, pair), Shape::SCALAR)
    }

    pub fn plus(&mut self, a: NodeId, b: NodeId) -> NodeId {
        self.scalar(Arithmetic::Add, [a, b])
    }

    pub fn times(&mut self, a: NodeId, b: NodeId) -> NodeId {
        self.scalar(Arithmetic::Multiply, [a, b])
    }

    /// The complex conjugate of a scalar or of each number in a block.
    pub fn conjugate(&mut self, node: NodeId) -> NodeId {
        match (self.wide_value(node), &self.nodes[node].op) {
            (Some(number), _) => self.wide_number(Wide { factor: number.factor.conj(), ..number }),
            (_, &Op::Conjugate(original)) => original,
            _ if !self.is_complex => node,
            _ => self.add(Op::Conjugate(node), self.nodes[node].shape),
        }
    }

    pub fn shape(&self, factor: Factor) -> Shape {
        let shape = self.nodes[factor.node].shape;
        if factor.is_transposed { shape.transposed() } else { shape }
    }

    /// Whether a node is known to equal its transpose, as XᵀX does.
    pub fn is_symmetric(&self, node: NodeId) -> bool {
        matches!(self.nodes[node].op, Op::Product(a, b) if a.is_transposed && a.node == b)
            || self.signs.get(&(Flip::Transpose, node)) == Some(&1)
    }

    pub fn transposed(&self, Factor { node, is_transposed }: Factor) -> Factor {
        let is_symmetric = self.is_symmetric(node) || self.nodes[node].shape.len() == 1;
        Factor { node, is_transposed: !is_transposed && !is_symmetric }
    }

    /// A node that holds the factor by rows.
    pub fn by_rows(&mut self, factor: Factor) -> NodeId {
        match self.nodes[factor.node].op {
            _ if !factor.is_transposed => factor.node,
            Op::Transpose(original) => original,
            _ => self.add(Op::Transpose(factor.node), self.shape(factor)),
        }
    }

    /// Whether `by_rows` would add work to each evaluation.
    pub fn needs_transposing(&self, factor: Factor) -> bool {
        factor.is_transposed
            && !self.nodes[factor.node].is_constant
            && !self.known.contains_key(&(Op::Transpose(factor.node), self.shape(factor)))
    }

    /// a·b. The kernel takes a transpose or a Kronecker product only on its left, so this may be
    /// computed as (bᵀaᵀ)ᵀ.
    pub fn product(&mut self, a: Factor, b: Factor) -> Factor {
        let (left, right) = (self.shape(a), self.shape(b));
        let (a_turned, b_turned) = (self.transposed(a), self.transposed(b));
        let is_turned = match left.repeat.cmp(&right.repeat) {
            core::cmp::Ordering::Equal => {
                self.needs_transposing(b) && !self.needs_transposing(a_turned)
            }
            order => order.is_lt(),
        };
        if is_turned && !self.is_pauli {
            let turned = self.product(b_turned, a_turned);
            return self.transposed(turned);
        }
        let a = if self.is_pauli { self.by_rows(a).into() } else { a };
        let shape = Shape { rows: left.rows * left.repeat / right.repeat, ..right };
        let b = self.by_rows(b);
        let b = self.as_real(b).unwrap_or(b);
        self.add(Op::Product(a, b), shape).into()
    }

    /// A scalar that is the trace of a square block.
    pub fn trace(&mut self, block: NodeId) -> NodeId {
        let trace = self.add(Op::Trace(block), Shape::SCALAR);
        let copies = self.number(self.nodes[block].shape.repeat as f64);
        self.times(copies, trace)
    }
}
