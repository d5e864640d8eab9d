//! The relations that reduce a system. Each holds for the derivatives too.

use alloc::collections::BTreeMap;
use alloc::vec::Vec;

use super::expr::Flip;
use super::layout::ArrayKind;
use super::names::Id;
use super::sum::Number;

/// One vector of a matrix, or one of its numbers that is in no vector.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Item {
    pub id: Id,
    pub array: ArrayKind,
    /// Those that it lacks are 0.
    pub indices: [usize; 4],
}

/// A sum of items, each with a factor that is not zero.
pub type Combination = Vec<(Number, Item)>;

#[derive(Clone, Debug)]
pub enum Relation {
    /// Xᵀ or X† is X times this sign.
    Symmetry(Id, Flip, i8),
    /// This is zero. Its first item is the one to be got rid of, and has the factor 1.
    Linear(Combination),
}

#[derive(Clone, Debug, Default)]
pub struct Relations {
    /// In the order in which they were given. The form itself shows a reduction of P1 or P2.
    pub stated: Vec<Relation>,
    /// The sign of every symmetry, stated or not.
    pub signs: BTreeMap<(Id, Flip), i8>,
}

impl Relations {
    pub fn sign(&self, id: Id, flip: Flip) -> Option<i8> {
        self.signs.get(&(id, flip)).copied()
    }

    /// The symmetries of a matrix, with its transpose first.
    pub fn symmetries(&self, id: Id) -> impl Iterator<Item = (Flip, i8)> {
        let own = self.signs.range((id, Flip::Transpose)..=(id, Flip::Adjoint));
        own.map(|(&(_, flip), &sign)| (flip, sign))
    }

    pub fn linear(&self) -> impl Iterator<Item = &Combination> {
        self.stated.iter().filter_map(|relation| match relation {
            Relation::Linear(sum) => Some(sum),
            Relation::Symmetry(..) => None,
        })
    }

    /// Whether any has a †, which makes the scalars real.
    pub fn has_adjoint(&self) -> bool {
        self.signs.keys().any(|&(_, flip)| flip == Flip::Adjoint)
    }
}
