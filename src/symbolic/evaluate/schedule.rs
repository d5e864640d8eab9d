//! Gives each node of a graph its memory, which is used again once the node is no longer needed.

use alloc::collections::BTreeMap;
use alloc::vec;
use alloc::vec::Vec;

use super::graph::{Graph, NodeId, Op};
use super::memory::{LINE, Operand};

/// The nodes that the outputs need, in order, and where each is kept.
pub struct Schedule {
    pub order: Vec<NodeId>,
    /// Each node's offset: in the state, in the result, or else in the working memory.
    pub offsets: Vec<usize>,
    /// The length of the working memory.
    pub memory: usize,
}

/// The offset of the time in the working memory.
pub const TIME: usize = 0;

impl Schedule {
    pub fn new(graph: &Graph) -> Self {
        let nodes = &graph.nodes;
        let mut last_users = vec![None; nodes.len()];
        let mut order = Vec::new();
        for (id, node) in nodes.iter().enumerate().rev() {
            if last_users[id].is_some() || matches!(node.op, Op::Output(..)) {
                order.push(id);
                for input in node.op.inputs() {
                    last_users[input].get_or_insert(id);
                }
            }
        }
        order.reverse();

        // An inverse and its block are looked at after a run.
        for &id in &order {
            if let Op::InverseTranspose(block) = nodes[id].op {
                (last_users[id], last_users[block]) = (None, None);
            }
        }

        let (mut offsets, mut memory) = (vec![0; nodes.len()], TIME + 1);
        // The offsets of free stretches, by their length.
        let mut free = BTreeMap::<usize, Vec<usize>>::new();
        for &id in &order {
            let (node, length) = (&nodes[id], nodes[id].shape.len());
            offsets[id] = match node.op {
                Op::State(offset) | Op::Output(offset, _) => offset,
                Op::Time => TIME,
                // A constant is written only once, so no other node may ever write over it.
                _ => match free.get_mut(&length).filter(|_| !node.is_constant).and_then(Vec::pop) {
                    Some(offset) => offset,
                    None => {
                        let alignment = if length < LINE { 1 } else { LINE };
                        let offset = memory.checked_next_multiple_of(alignment).unwrap_or(memory);
                        memory = offset.saturating_add(length);
                        offset
                    }
                },
            };
            for input in node.op.inputs() {
                // A scalar is looked at after a run too.
                let is_temporary = !nodes[input].is_constant
                    && nodes[input].shape.len() > 1
                    && !matches!(nodes[input].op, Op::State(_) | Op::Time);
                if is_temporary && last_users[input].take_if(|user| *user == id).is_some() {
                    free.entry(nodes[input].shape.len()).or_default().push(offsets[input]);
                }
            }
        }
        Self { order, offsets, memory }
    }

    pub fn operand(&self, graph: &Graph, id: NodeId) -> Operand {
        Operand {
            is_in_state: matches!(graph.nodes[id].op, Op::State(_)),
            start: self.offsets[id] as u32,
            length: graph.nodes[id].shape.len() as u32,
        }
    }
}
