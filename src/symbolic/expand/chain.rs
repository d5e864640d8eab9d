//! The indices in a product of matrices: one set for each gap between its factors.

use alloc::vec::Vec;

use super::{Index, Range, Role};
use crate::symbolic::expr::Letter;
use crate::symbolic::layout::Layout;
use crate::symbolic::system::System;

/// The indices of a row or a column, other than a vector's component.
#[derive(Clone, Copy)]
pub(super) struct Gap {
    pub block: Option<Index>,
    /// Only the side of labels has one.
    pub label: Option<Index>,
}

/// The gaps around the factors of a product, and its indices of each role and range.
pub(super) struct Chain {
    pub gaps: Vec<Gap>,
    /// By role, then by range.
    counts: [[u16; 2]; 2],
}

impl Chain {
    /// The chain for the vectors r̃ of `word` if `tilde`, and otherwise for its vectors r.
    pub fn open(system: &System, word: &[Letter], tilde: bool) -> Self {
        Self::new(system, word, system.form.is_p1() != tilde, false)
    }

    /// The ends of a `closed` chain are one gap, which is summed over too.
    pub fn new(system: &System, word: &[Letter], mut on_labels: bool, closed: bool) -> Self {
        let (form, names) = (system.form, &system.names);
        let mut counts = [[0; 2]; 2];
        let mut index = |at_end: bool, range: Range| {
            let role = if at_end && !closed { Role::Free } else { Role::Summed };
            let count = &mut counts[role as usize][range as usize];
            *count += 1;
            Index { role, range, number: *count - 1 }
        };
        let keeps_label = |l: &Letter| !names.has_vectors(l.id) && !form.mixes_labels();
        let kept_to_end = word.len() - word.iter().rev().take_while(|l| keeps_label(l)).count();

        let mut gaps: Vec<Gap> = Vec::with_capacity(word.len() + 1);
        for i in 0..=word.len() {
            let (before, at_end) = (word[..i].last(), i == 0 || i == word.len());
            on_labels ^= before.is_some_and(|letter| names.has_vectors(letter.id));
            let first = gaps.first().filter(|_| closed);
            let block = match first {
                Some(first) if at_end => first.block,
                _ if form.is_pauli() => None,
                _ => (on_labels || !form.is_p2()).then(|| index(at_end, Range::N)),
            };
            let label = match first {
                _ if before.is_some_and(keeps_label) => gaps[i - 1].label,
                Some(first) if i >= kept_to_end => first.label,
                _ => (on_labels && form.is_graded())
                    .then(|| index(i == 0 || i >= kept_to_end, Range::L)),
            };
            gaps.push(Gap { block, label });
        }
        Self { gaps, counts }
    }

    /// How many ways there are to give values to the indices of one role. With no shape, one.
    pub fn size(&self, role: Role, form: Layout) -> usize {
        let [n, l, _] = form.shape.unwrap_or([1; 3]);
        let [blocks, labels] = self.counts[role as usize].map(u32::from);
        n.saturating_pow(blocks).saturating_mul(l.saturating_pow(labels))
    }

    /// The gaps of one row of the result, and of one term of its sums.
    pub fn gaps(&self, form: Layout, row: usize, way: usize) -> Vec<Gap> {
        let mut gaps = self.gaps.clone();
        if let Some(shape) = form.shape {
            self.fix(&mut gaps, Role::Free, row, shape);
            self.fix(&mut gaps, Role::Summed, way, shape);
        }
        gaps
    }

    /// Gives the indices of one role the values of the `way`th of those ways.
    fn fix(&self, gaps: &mut [Gap], role: Role, way: usize, shape: [usize; 3]) {
        let counts = self.counts[role as usize];
        let indices = gaps.iter_mut().flat_map(|gap| [&mut gap.block, &mut gap.label]).flatten();
        for index in indices.filter(|index| index.role == role) {
            let size = shape[index.range as usize];
            let later = size.pow((counts[index.range as usize] - 1 - index.number).into());
            let labels = if index.range == Range::N { shape[1].pow(counts[1].into()) } else { 1 };
            index.number = (way / later / labels % size) as u16;
            index.role = Role::Fixed;
        }
    }
}
