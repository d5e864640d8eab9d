//! Uses the symmetries of matrices to save products: if X and Y are Hermitian, YX is (XY)†.

use alloc::vec::Vec;

use super::graph::{Factor, Graph, NodeId};
use crate::symbolic::expr::Flip;

impl Graph {
    /// The flips under which any node is known to have a sign.
    pub fn flips(&self) -> Vec<Flip> {
        let is_used = |flip: &Flip| self.signs.keys().any(|key| key.0 == *flip);
        [Flip::Transpose, Flip::Adjoint].into_iter().filter(is_used).collect()
    }

    /// Records that a flip multiplies a node by `sign`.
    pub fn declare(&mut self, node: NodeId, flip: Flip, sign: i8) {
        let flip = if self.is_complex { flip } else { Flip::Transpose };
        self.signs.insert((flip, node), sign);
    }

    pub fn flip(&mut self, flip: Flip, factor: Factor) -> Factor {
        let node = if flip == Flip::Adjoint { self.conjugate(factor.node) } else { factor.node };
        self.transposed(Factor { node, ..factor })
    }

    /// The transpose or adjoint of a product, as a sign and another product.
    pub fn mirror(&mut self, flip: Flip, chain: &[Factor]) -> (i8, Vec<Factor>) {
        let mut sign = 1;
        let each = |&factor: &Factor| match self.signs.get(&(flip, factor.node)) {
            Some(own) => {
                sign *= own;
                factor
            }
            None => self.flip(flip, factor),
        };
        let chain = chain.iter().rev().map(each).collect();
        (sign, chain)
    }

    /// Records the symmetries of a node that holds this sum of products.
    pub fn inherit_signs(&mut self, node: NodeId, terms: &[(&[Factor], NodeId)]) {
        for flip in self.flips() {
            let mut signs = Vec::new();
            for &(chain, scalar) in terms {
                let (sign, mirror) = self.mirror(flip, chain);
                let partner = terms.iter().find(|term| term.0 == mirror);
                let ratio = partner.and_then(|&(_, other)| self.sign_between(flip, scalar, other));
                signs.push(ratio.map(|ratio| sign * ratio));
            }
            if let Some(&Some(sign)) = signs.first()
                && signs.iter().all(|&other| other == Some(sign))
            {
                self.declare(node, flip, sign);
            }
        }
    }

    /// The sign, if there is one, that takes the flip of one scalar to another.
    fn sign_between(&mut self, flip: Flip, scalar: NodeId, other: NodeId) -> Option<i8> {
        let scalar = self.flip(flip, scalar.into()).node;
        [1, -1].into_iter().find(|&sign| {
            let sign = self.number(f64::from(sign));
            self.times(sign, scalar) == other
        })
    }
}
