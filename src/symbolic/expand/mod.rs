//! From products of matrices to the terms of vector equations, which every printer shares.

mod odd;
mod pauli;

use alloc::vec::Vec;

use super::Form;
use super::error::Result;
use super::names::Id;
use super::read::{Equation, Letter, System};
use super::sum::{Powers, Term};

pub(super) fn rows(system: &System, equations: &[Equation]) -> Result<Vec<Row>> {
    if system.form == Form::Pauli { pauli::rows(equations) } else { odd::rows(system, equations) }
}

/// One printed equation.
#[derive(Clone, Debug)]
pub(super) struct Row {
    pub head: Entry,
    pub terms: Vec<Term<Product>>,
}

/// A term without its number. It is summed over every index whose role is `Summed`.
#[derive(Clone, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Product {
    pub scalars: Powers<Id>,
    pub factors: Powers<Factor>,
    pub last: Last,
    /// The vectors whose Δ in P2, or ρ² + r² in Pauli form, divides the term.
    pub below: Powers<Entry>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Factor {
    Entry(Entry),
    Dot([Entry; 2]),
}

impl Factor {
    /// In one order, so that like terms meet: the vector with a free index comes first.
    pub fn dot(a: Entry, b: Entry) -> Self {
        Self::Dot(if (a.indices, a) < (b.indices, b) { [a, b] } else { [b, a] })
    }

    pub fn entries(&self) -> &[Entry] {
        match self {
            Self::Entry(entry) => core::slice::from_ref(entry),
            Self::Dot(pair) => pair,
        }
    }
}

/// The factor that a term has at most one of.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Last {
    #[default]
    One,
    Vector(Entry),
    Wedge([Entry; 2]),
    /// a · (b ∧ c).
    Triple([Entry; 3]),
}

impl Last {
    pub fn is_vector(self) -> bool {
        matches!(self, Self::Vector(_) | Self::Wedge(_))
    }
}

/// One of the vectors or numbers that a matrix is made of.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Entry {
    pub symbol: Symbol,
    /// If this is an inverse, the entry is the vector dual to the one named.
    pub letter: Letter,
    pub tilde: bool,
    pub indices: [Option<Index>; 4],
}

impl Entry {
    pub fn new(symbol: Symbol, letter: Letter) -> Self {
        Self { symbol, letter, tilde: false, indices: [None; 4] }
    }

    pub fn indices(&self) -> impl Iterator<Item = Index> {
        self.indices.into_iter().flatten()
    }

    /// The array that holds this entry.
    pub fn whole(self) -> Self {
        Self { indices: [None; 4], ..self }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Symbol {
    Alpha,
    A,
    Rho,
    R,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Index {
    pub role: Role,
    pub range: Range,
    /// The value of a fixed index. Others count from 0 among those of their role and range.
    pub number: u16,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Role {
    Free,
    Summed,
    Fixed,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Range {
    N,
    L,
}

impl Product {
    pub fn entries(&self) -> impl Iterator<Item = &Entry> {
        let last: &[Entry] = match &self.last {
            Last::One => &[],
            Last::Vector(vector) => core::slice::from_ref(vector),
            Last::Wedge(pair) => pair,
            Last::Triple(three) => three,
        };
        self.factors.0.iter().flat_map(|(factor, _)| factor.entries()).chain(last)
    }

    pub fn summed(&self) -> Vec<Index> {
        let indices = self.entries().flat_map(Entry::indices);
        let mut summed: Vec<_> = indices.filter(|index| index.role == Role::Summed).collect();
        summed.sort_unstable();
        summed.dedup();
        summed
    }
}
