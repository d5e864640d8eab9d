//! The terms of vector equations.

use alloc::vec::Vec;

use crate::symbolic::expr::{Flip, Letter};
use crate::symbolic::layout::{ArrayKind, Symbol};
use crate::symbolic::names::Id;
use crate::symbolic::polynomial::Atom;
use crate::symbolic::sum::{Powers, Term};

/// One printed equation.
#[derive(Clone, Debug)]
pub(in crate::symbolic) struct Row {
    pub head: Entry,
    pub terms: Vec<Term<Product>>,
}

/// A term without its number. It is summed over every index whose role is `Summed`.
#[derive(Clone, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(in crate::symbolic) struct Product {
    pub scalars: Powers<Atom>,
    pub factors: Powers<Factor>,
    pub last: Last,
    /// The vectors whose Δ in P2, or ρ² + r² in Pauli form, divides the term.
    pub below: Powers<Entry>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(in crate::symbolic) enum Factor {
    /// What a trace gives for an index that no entry has.
    Size(Dimension),
    /// The identity among blocks.
    Delta([Index; 2]),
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
            Self::Size(_) | Self::Delta(_) => &[],
            Self::Entry(entry) => core::slice::from_ref(entry),
            Self::Dot(pair) => pair,
        }
    }

    pub fn entries_mut(&mut self) -> &mut [Entry] {
        match self {
            Self::Size(_) | Self::Delta(_) => &mut [],
            Self::Entry(entry) => core::slice::from_mut(entry),
            Self::Dot(pair) => pair,
        }
    }
}

/// The factor that a term has at most one of.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(in crate::symbolic) enum Last {
    #[default]
    One,
    Vector(Entry),
    Wedge([Entry; 2]),
    /// a · (b ∧ c).
    Triple([Entry; 3]),
    /// The tensor a ⊗ b, which is what an even product has in its block of components.
    Outer([Entry; 2]),
}

impl Last {
    pub fn is_vector(self) -> bool {
        matches!(self, Self::Vector(_) | Self::Wedge(_))
    }

    pub fn entries(&self) -> &[Entry] {
        match self {
            Self::One => &[],
            Self::Vector(vector) => core::slice::from_ref(vector),
            Self::Wedge(pair) | Self::Outer(pair) => pair,
            Self::Triple(three) => three,
        }
    }

    pub fn entries_mut(&mut self) -> &mut [Entry] {
        match self {
            Self::One => &mut [],
            Self::Vector(vector) => core::slice::from_mut(vector),
            Self::Wedge(pair) | Self::Outer(pair) => pair,
            Self::Triple(three) => three,
        }
    }

    /// With the vectors of a wedge in order, and the sign that this gives: 0 if two are the same.
    pub fn sorted(mut self) -> (i8, Self) {
        if !matches!(self, Self::Wedge(_) | Self::Triple(_)) {
            return (1, self);
        }
        let vectors = self.entries_mut();
        let pairs = (0..vectors.len()).flat_map(|j| (0..j).map(move |i| (i, j)));
        let sign = pairs.map(|(i, j)| vectors[j].cmp(&vectors[i]) as i8).product();
        vectors.sort_unstable();
        (sign, self)
    }
}

/// One of the vectors or numbers that a matrix is made of.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(in crate::symbolic) struct Entry {
    pub symbol: Symbol,
    /// It is never flipped. If it is an inverse, the entry is the vector dual to the one named, or
    /// in block Pauli form an entry of the inverse itself.
    pub letter: Letter,
    pub tilde: bool,
    pub indices: [Option<Index>; 4],
    pub conjugate: bool,
}

impl Entry {
    pub fn new(symbol: Symbol, letter: Letter) -> Self {
        let conjugate = letter.flip == Some(Flip::Adjoint);
        let letter = Letter { flip: None, ..letter };
        Self { symbol, letter, tilde: false, indices: [None; 4], conjugate }
    }

    pub fn of(ArrayKind { symbol, tilde }: ArrayKind, letter: Letter) -> Self {
        Self { tilde, ..Self::new(symbol, letter) }
    }

    pub fn kind(self) -> ArrayKind {
        ArrayKind { symbol: self.symbol, tilde: self.tilde }
    }

    pub fn indices(&self) -> impl Iterator<Item = Index> {
        self.indices.into_iter().flatten()
    }

    /// The array that holds this entry.
    pub fn whole(self) -> Self {
        Self { indices: [None; 4], ..self }
    }

    /// The array of vectors that holds this entry, or that goes with this ρ.
    pub fn vectors(self) -> Self {
        Self { symbol: Symbol::R, conjugate: false, ..self.whole() }
    }

    /// The array of the matrix itself that this entry is computed from.
    pub fn stored(self) -> Self {
        Self { letter: self.letter.plain(), conjugate: false, ..self.whole() }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(in crate::symbolic) struct Index {
    pub role: Role,
    pub range: Range,
    /// The value of a fixed index. Others count from 0 among those of their role and range.
    pub number: u16,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(in crate::symbolic) enum Role {
    Free,
    Summed,
    Fixed,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(in crate::symbolic) enum Range {
    N,
    L,
}

/// In the order of a shape.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(in crate::symbolic) enum Dimension {
    N,
    L,
    S,
}

impl Dimension {
    pub fn name(self) -> &'static str {
        ["N", "L", "S"][self as usize]
    }
}

impl Row {
    /// Changes the names of the matrices, and keeps the factors in their order.
    pub(super) fn rename(&mut self, new: impl Fn(Id) -> Id) {
        let rename = |entry: &mut Entry| entry.letter.id = new(entry.letter.id);
        rename(&mut self.head);
        for Product { factors, last, below, .. } in self.terms.iter_mut().map(|t| &mut t.product) {
            factors.0.iter_mut().flat_map(|(factor, _)| factor.entries_mut()).for_each(rename);
            last.entries_mut().iter_mut().for_each(rename);
            below.0.iter_mut().for_each(|(entry, _)| rename(entry));
        }
    }
}

impl Product {
    pub fn entries(&self) -> impl Iterator<Item = &Entry> {
        self.factors.0.iter().flat_map(|(factor, _)| factor.entries()).chain(self.last.entries())
    }

    pub fn summed(&self) -> Vec<Index> {
        let indices = self.entries().flat_map(Entry::indices);
        let mut summed: Vec<_> = indices.filter(|index| index.role == Role::Summed).collect();
        summed.sort_unstable();
        summed.dedup();
        summed
    }
}
