//! Sums of products of blocks. They stay unevaluated for as long as they can, so that each whole
//! chain of factors can be bracketed in its cheapest order.

use alloc::collections::BTreeMap;
use alloc::vec;
use alloc::vec::Vec;

use super::graph::{Factor, Graph, LONGEST_ROW, NodeId, Op};
use super::pauli::Conversion;
use crate::symbolic::expr::Flip;
use crate::symbolic::layout::{Layout, Shape};

/// The factors of a product. With none, it is the identity.
type Chain = Vec<Factor>;

/// The longest chain whose brackets are chosen at once.
const LONGEST_CHAIN: usize = 12;
/// The most terms that a sum may have and still be multiplied out.
const MOST_TERMS: usize = 16;

/// A block as a sum of chains, each with a scalar factor.
#[derive(Clone, Debug)]
pub struct Block {
    /// The sides of its rows and of its columns.
    pub sides: [usize; 2],
    terms: BTreeMap<Chain, NodeId>,
}

impl Block {
    pub fn zero(sides: [usize; 2]) -> Self {
        Self { sides, terms: BTreeMap::new() }
    }
}

/// Builds a graph from the algebra of blocks.
#[derive(Debug)]
pub struct Builder {
    pub graph: Graph,
    pub layout: Layout,
    /// Each chain that has been multiplied.
    products: BTreeMap<Chain, Factor>,
}

impl Builder {
    pub fn new(layout: Layout, is_complex: bool) -> Self {
        // A product of complex Pauli blocks takes twice the work of the dense one.
        let is_pauli = layout.is_pauli() || layout.has_pauli_blocks() && !is_complex;
        Self { graph: Graph::new(is_pauli, is_complex), layout, products: BTreeMap::new() }
    }

    /// Turns Pauli blocks into a dense matrix or back, if that is how they are multiplied.
    pub fn convert(&mut self, conversion: Conversion, block: Block) -> Block {
        if !self.layout.has_pauli_blocks() || self.graph.is_pauli || block.terms.is_empty() {
            return block;
        }
        let whole = self.in_full(&block);
        let converted = self.graph.convert(conversion, whole);
        self.chain(block.sides, &[converted.into()])
    }

    /// The product of some factors, as a sum of one term.
    pub fn chain(&mut self, sides: [usize; 2], factors: &[Factor]) -> Block {
        Block { sides, terms: [(factors.into(), self.graph.number(1.0))].into() }
    }

    /// Tells it the symmetry of a stored matrix. A small product costs less than a transposition.
    pub fn declare(&mut self, block: &Block, flip: Flip, sign: i8) {
        let floats = self.layout.size(block.sides[0]) << u8::from(self.graph.is_complex);
        if let [chain] = Vec::from_iter(block.terms.keys())[..]
            && let [factor] = chain[..]
            && self.graph.is_one(block.terms[chain])
            && !self.layout.is_graded()
            && floats > LONGEST_ROW
        {
            self.graph.declare(factor.node, flip, sign);
        }
    }

    fn add_term(&mut self, sum: &mut Block, chain: Chain, mut scalar: NodeId) {
        if let Some(earlier) = sum.terms.remove(&chain) {
            scalar = self.graph.plus(earlier, scalar);
        }
        if !self.graph.is_zero(scalar) {
            sum.terms.insert(chain, scalar);
        }
    }

    /// Adds `scalar` times `block` to `sum`.
    pub fn add(&mut self, sum: &mut Block, scalar: NodeId, block: &Block) {
        for (chain, &own) in &block.terms {
            let scalar = self.graph.times(scalar, own);
            self.add_term(sum, chain.clone(), scalar);
        }
    }

    pub fn scale(&mut self, scalar: NodeId, block: &Block) -> Block {
        let mut scaled = Block::zero(block.sides);
        self.add(&mut scaled, scalar, block);
        scaled
    }

    fn reversed(&self, chain: &[Factor]) -> Chain {
        chain.iter().rev().map(|&factor| self.graph.transposed(factor)).collect()
    }

    pub fn transpose(&mut self, block: &Block) -> Block {
        let mut transpose = Block::zero([block.sides[1], block.sides[0]]);
        for (chain, &scalar) in &block.terms {
            self.add_term(&mut transpose, self.reversed(chain), scalar);
        }
        transpose
    }

    pub fn conjugate(&mut self, block: &Block) -> Block {
        let mut conjugate = Block::zero(block.sides);
        for (chain, &scalar) in &block.terms {
            let each =
                |&factor: &Factor| Factor { node: self.graph.conjugate(factor.node), ..factor };
            let chain = chain.iter().map(each).collect();
            let scalar = self.graph.conjugate(scalar);
            self.add_term(&mut conjugate, chain, scalar);
        }
        conjugate
    }

    /// The product of one or more blocks.
    pub fn multiply(&mut self, blocks: &[Block]) -> Block {
        // From the end that is on the smaller side, each partial product is small too.
        let (first, last) = (&blocks[0], &blocks[blocks.len() - 1]);
        if self.layout.size(first.sides[0]) > self.layout.size(last.sides[1]) {
            blocks.iter().rev().skip(1).fold(last.clone(), |rest, next| self.times(next, &rest))
        } else {
            blocks[1..].iter().fold(first.clone(), |rest, next| self.times(&rest, next))
        }
    }

    fn times(&mut self, left: &Block, right: &Block) -> Block {
        let (left, right) = (self.as_factor(left), self.as_factor(right));
        let mut product = Block::zero([left.sides[0], right.sides[1]]);
        for (a, &x) in &left.terms {
            for (b, &y) in &right.terms {
                let (mut chain, scalar) = ([&a[..], b].concat(), self.graph.times(x, y));
                if chain.len() > LONGEST_CHAIN {
                    chain = self.shorten(&chain);
                }
                self.add_term(&mut product, chain, scalar);
            }
        }
        product
    }

    /// Multiplies all of a chain that lies between its first and last visits to its smaller side.
    fn shorten(&mut self, chain: &[Factor]) -> Chain {
        let shapes: Vec<_> =
            chain.iter().map(|&factor| self.graph.shape(factor).spread()).collect();
        let least = shapes.iter().map(|shape| shape.rows.min(shape.columns)).min();
        let start = shapes.iter().position(|shape| Some(shape.rows) == least);
        let end = shapes.iter().rposition(|shape| Some(shape.columns) == least);
        match start.zip(end) {
            Some((start, end)) if end >= start + LONGEST_CHAIN / 2 => {
                [&chain[..start], &[self.product(&chain[start..=end])], &chain[end + 1..]].concat()
            }
            _ => vec![self.product(chain)],
        }
    }

    /// A sum is added up before it is multiplied, unless it is a large square of thin factors.
    fn as_factor(&mut self, block: &Block) -> Block {
        let [side, other] = block.sides;
        let is_large = side == other && self.layout.size(side) > 2 * self.layout.size(1 - side);
        let is_thin =
            |&factor: &Factor| self.graph.shape(factor).rows != self.graph.shape(factor).columns;
        let stays = is_large && block.terms.keys().flatten().any(is_thin);
        if block.terms.len() < 2 || (stays && block.terms.len() <= MOST_TERMS) {
            return block.clone();
        }
        self.evaluated(block)
    }

    /// The same block with one stored factor in place of its terms.
    pub fn evaluated(&mut self, block: &Block) -> Block {
        match block.terms.first_key_value() {
            None => block.clone(),
            Some((chain, _)) if chain.is_empty() && block.terms.len() == 1 => block.clone(),
            Some((chain, &scalar)) if block.terms.len() == 1 => {
                Block { sides: block.sides, terms: [(vec![self.product(chain)], scalar)].into() }
            }
            Some(_) => {
                let factor = self.store(block);
                self.chain(block.sides, &[factor])
            }
        }
    }

    /// A node that holds the whole block, or its transpose.
    pub fn store(&mut self, block: &Block) -> Factor {
        let terms = self.multiplied(block);
        if let [(scalar, Some(factor))] = terms[..]
            && self.graph.is_one(scalar)
        {
            return factor;
        }
        let shapes = || terms.iter().filter_map(|&(_, factor)| Some(self.graph.shape(factor?)));
        let shape = shapes().min_by_key(|shape| shape.repeat).unwrap_or(self.full_shape(block));
        let terms = self.addends(terms, shape);
        let sum = self.graph.add(Op::Sum(terms), shape);
        let terms = Vec::from_iter(block.terms.iter().map(|(chain, &scalar)| (&chain[..], scalar)));
        self.graph.inherit_signs(sum, &terms);
        sum.into()
    }

    /// Writes the block to the result at `offset`, and returns how many numbers that is.
    pub fn output(&mut self, offset: usize, block: &Block) -> usize {
        let (terms, shape) = (self.multiplied(block), self.full_shape(block));
        let terms = self.addends(terms, shape);
        self.graph.add(Op::Output(offset, terms), shape);
        shape.len()
    }

    /// Writes a node to the result at `offset`, and returns how many numbers that is.
    pub fn output_node(&mut self, offset: usize, node: NodeId) -> usize {
        let (one, shape) = (self.graph.number(1.0), self.graph.nodes[node].shape);
        self.graph.add(Op::Output(offset, vec![[one, node]]), shape);
        shape.len()
    }

    /// A node that holds all of the block, by rows.
    pub fn in_full(&mut self, block: &Block) -> NodeId {
        let (terms, shape) = (self.multiplied(block), self.full_shape(block));
        match self.addends(terms, shape)[..] {
            [[scalar, node]] if self.graph.is_one(scalar) => node,
            ref terms => self.graph.add(Op::Sum(terms.into()), shape),
        }
    }

    /// A scalar that is the determinant of the matrix with these two blocks.
    pub fn determinant(&mut self, blocks: &[Block; 2]) -> NodeId {
        let Shape { rows, columns, .. } = self.full_shape(&blocks[0]);
        let is_negated = blocks[0].sides[0] != blocks[0].sides[1] && rows % 2 == 1;
        let mut product = self.graph.number(if rows != columns {
            0.0
        } else if is_negated {
            -1.0
        } else {
            1.0
        });
        for block in &blocks[..if self.layout.is_graded() { 2 } else { 1 }] {
            let block = self.in_full(block);
            let factor = self.graph.determinant(block);
            product = self.graph.times(product, factor);
        }
        product
    }

    /// As `output`, for the sum of the `size`×`size` blocks along its diagonal.
    pub fn output_partial_trace(&mut self, offset: usize, block: &Block, size: usize) -> usize {
        let sum = self.in_full(block);
        let trace = self.graph.add(Op::Trace(sum), Shape::full(size, size));
        self.output_node(offset, trace)
    }

    fn full_shape(&self, block: &Block) -> Shape {
        Shape::full(self.layout.size(block.sides[0]), self.layout.size(block.sides[1]))
    }

    /// Each term's scalar and product, which is `None` for the identity.
    fn multiplied(&mut self, block: &Block) -> Vec<(NodeId, Option<Factor>)> {
        let term = |(chain, &scalar): (&Chain, _)| match self.mirrored(chain) {
            Some((sign, product)) => (self.graph.times(sign, scalar), Some(product)),
            None => (scalar, (!chain.is_empty()).then(|| self.product(chain))),
        };
        block.terms.iter().map(term).collect()
    }

    /// A product that is still to be made, as a sign and the flip of one that has been.
    fn mirrored(&mut self, chain: &[Factor]) -> Option<(NodeId, Factor)> {
        let flips = if self.known(chain).is_some() { Vec::new() } else { self.graph.flips() };
        flips.into_iter().find_map(|flip| {
            let (sign, mirror) = self.graph.mirror(flip, chain);
            let product = *self.products.get(&mirror)?;
            Some((self.graph.number(f64::from(sign)), self.graph.flip(flip, product)))
        })
    }

    /// The terms of a sum, all stored in one shape, and with the constant ones added up.
    fn addends(&mut self, terms: Vec<(NodeId, Option<Factor>)>, shape: Shape) -> Vec<[NodeId; 2]> {
        let graph = &mut self.graph;
        let (mut constant, mut varying) = (Vec::new(), Vec::new());
        for (scalar, factor) in terms {
            let mut node = match factor {
                Some(factor) => graph.by_rows(factor),
                None => graph.add(Op::Identity, shape),
            };
            if graph.nodes[node].shape != shape {
                node = graph.add(Op::Spread(node), shape);
            }
            let is_constant = graph.nodes[scalar].is_constant && graph.nodes[node].is_constant;
            if is_constant { &mut constant } else { &mut varying }.push([scalar, node]);
        }
        if constant.len() > 1 {
            constant = vec![[graph.number(1.0), graph.add(Op::Sum(constant), shape)]];
        }
        [constant, varying].concat()
    }

    /// A scalar that is the trace of a square block.
    pub fn trace(&mut self, block: &Block) -> NodeId {
        let mut sum = self.graph.number(0.0);
        for (chain, &scalar) in &block.terms {
            // Any rotation has the same trace: take the first of those that are smallest.
            let rotations = (0..chain.len()).map(|at| [&chain[at..], &chain[..at]].concat());
            let key = |chain: Chain| (self.graph.shape(chain[0]).spread().rows, chain);
            let trace = match rotations.map(key).min() {
                Some((_, chain)) => {
                    let product = self.product(&chain);
                    self.graph.trace(product.node)
                }
                None => self.graph.number(self.layout.size(block.sides[0]) as f64),
            };
            let term = self.graph.times(scalar, trace);
            sum = self.graph.plus(sum, term);
        }
        sum
    }

    /// The product of a chain, if that needs no more work.
    fn known(&self, chain: &[Factor]) -> Option<Factor> {
        if let [factor] = chain {
            return Some(*factor);
        }
        let turned = || Some(self.graph.transposed(*self.products.get(&self.reversed(chain))?));
        self.products.get(chain).copied().or_else(turned)
    }

    fn product(&mut self, chain: &[Factor]) -> Factor {
        if let Some(known) = self.known(chain) {
            return known;
        }
        let (left, right) = chain.split_at(self.cheapest_split(chain));
        let (left, right) = (self.product(left), self.product(right));
        let product = self.graph.product(left, right);
        let one = self.graph.number(1.0);
        self.graph.inherit_signs(product.node, &[(chain, one)]);
        self.products.insert(chain.into(), product);
        product
    }

    /// Where the last multiplication goes, by the usual dynamic programme. A product that is
    /// known already is free, and one of constants nearly so.
    fn cheapest_split(&self, chain: &[Factor]) -> usize {
        let (graph, count) = (&self.graph, chain.len());
        let repeat =
            |part: &[Factor]| part.iter().map(|&f| graph.shape(f).repeat).min().unwrap_or(1);
        // The least cost of each `chain[start..end]`, and its split.
        let mut best = vec![vec![(0.0, 0); count + 1]; count];
        for (start, end) in (2..=count).flat_map(|n| (n..=count).map(move |end| (end - n, end))) {
            let part = &chain[start..end];
            if self.known(part).is_some() {
                continue;
            }
            let rows = graph.shape(chain[start]).spread().rows as f64;
            let columns = graph.shape(chain[end - 1]).spread().columns as f64;
            let is_constant = part.iter().all(|factor| graph.nodes[factor.node].is_constant);
            let cost = |split: usize| {
                let (left, right) = (&chain[start..split], &chain[split..end]);
                let terms = graph.shape(chain[split]).spread().rows as f64;
                let mut work = rows * terms * columns / (repeat(left) * repeat(right)) as f64;
                if self.known(right).is_some_and(|right| graph.needs_transposing(right)) {
                    work += terms * columns;
                }
                let work = if is_constant { work * 1e-6 } else { work };
                (best[start][split].0 + best[split][end].0 + work, split)
            };
            let cheapest = (start + 1..end).map(cost).min_by(|a, b| a.0.total_cmp(&b.0));
            best[start][end] = cheapest.unwrap_or_default();
        }
        best[0][count].1
    }
}
