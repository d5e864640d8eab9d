//! The arrays that hold each matrix of a system, and the names that they go by outside the crate.

use alloc::format;
use alloc::string::String;
use alloc::vec::Vec;

use super::expr::{Flip, Letter};
use super::layout::{ArrayKind, Placement, Symbol};
use super::relations::{Item, Relation};
use super::sum::Number;
use super::system::System;

/// One of the arrays that hold a matrix, such as `dU_rt`.
#[derive(Clone, Debug)]
pub struct Part {
    pub name: String,
    pub letter: Letter,
    pub kind: ArrayKind,
    pub axes: Vec<usize>,
    pub block: Placement,
}

/// The index along each axis of the entry at a flat position.
pub fn indices(shape: &[usize], mut position: usize) -> Vec<usize> {
    let mut indices = alloc::vec![0; shape.len()];
    for (index, length) in indices.iter_mut().zip(shape).rev() {
        (*index, position) = (position % length, position / length);
    }
    indices
}

/// As in `U_r_0_1`.
pub fn indexed(name: &str, indices: impl IntoIterator<Item = usize>) -> String {
    indices.into_iter().fold(name.into(), |name, index| format!("{name}_{index}"))
}

impl Part {
    pub fn len(&self) -> usize {
        self.axes.iter().fold(1, |length, &axis| length.saturating_mul(axis))
    }

    /// The place in the stored block of the entry at a flat position.
    pub fn place(&self, mut position: usize) -> usize {
        let mut place = self.block.start;
        for (length, stride) in self.axes.iter().zip(&self.block.strides).rev() {
            place += position % length * stride;
            position /= length;
        }
        place
    }

    /// That of each entry, with the last index running fastest.
    pub fn places(&self) -> impl Iterator<Item = usize> {
        (0..self.len()).map(|position| self.place(position))
    }

    /// The axes that tell its vectors or numbers apart.
    pub fn item_axes(&self) -> &[usize] {
        &self.axes[..self.axes.len() - usize::from(self.kind.symbol == Symbol::R)]
    }

    /// The entries in each of those.
    pub fn width(&self) -> usize {
        self.axes.get(self.item_axes().len()).map_or(1, |&length| length)
    }

    /// The vector or number that holds the entry at a flat position.
    pub fn item(&self, position: usize) -> Item {
        let (mut rest, mut indices) = (position / self.width(), [0; 4]);
        for (index, length) in indices.iter_mut().zip(self.item_axes()).rev() {
            (*index, rest) = (rest % length, rest / length);
        }
        Item { id: self.letter.id, array: self.kind, indices }
    }

    /// Each vector or number, after the flat position of its first entry.
    pub fn items(&self) -> impl Iterator<Item = (usize, Item)> {
        (0..self.len()).step_by(self.width()).map(|position| (position, self.item(position)))
    }

    /// The flat position of an item's first entry.
    pub fn position(&self, item: Item) -> usize {
        let along = self.item_axes().iter().zip(item.indices);
        along.fold(0, |position, (length, index)| position * length + index) * self.width()
    }

    /// The position of what a name such as `U_r_0_1` picks along these first axes.
    pub fn find(&self, name: &str, axes: &[usize]) -> Option<usize> {
        let mut indices = name.strip_prefix(&self.name)?.split('_');
        let _before = indices.next().filter(|before| before.is_empty())?;
        let position = axes.iter().try_fold(0, |position: usize, &length| {
            let index = indices.next()?.parse::<usize>().ok().filter(|&index| index < length)?;
            position.checked_mul(length)?.checked_add(index)
        });
        position.filter(|_| indices.next().is_none())
    }

    /// The names that `find` takes, as in `U_r_0_0 to U_r_2_1`.
    pub fn range(&self, axes: &[usize]) -> String {
        let first = indexed(&self.name, axes.iter().map(|_| 0));
        let last = indexed(&self.name, axes.iter().map(|length| length - 1));
        if first == last { first } else { format!("{first} to {last}") }
    }
}

/// The arrays of each of a matrix's blocks. The ρ and r of Pauli blocks share one.
pub fn by_block(parts: &[Part]) -> impl Iterator<Item = &[Part]> {
    parts.chunk_by(|a, b| a.block.side == b.block.side)
}

impl System {
    /// Whether a matrix leads from one side to the other. Only in P1 and P2 can it.
    pub fn is_odd(&self, letter: Letter) -> bool {
        self.form.is_graded() && self.names.has_vectors(letter.id)
    }

    pub fn array_kinds(&self, letter: Letter) -> impl Iterator<Item = ArrayKind> + use<> {
        self.form.arrays(!self.names.has_vectors(letter.id))
    }

    /// The arrays of one matrix or derivative.
    pub fn parts(&self, letter: Letter) -> Vec<Part> {
        self.array_kinds(letter).map(|kind| self.part(letter, kind)).collect()
    }

    pub fn part(&self, letter: Letter, kind: ArrayKind) -> Part {
        let axes = self.form.axes(kind).chars().map(|axis| self.form.length(axis)).collect();
        let (name, block) = (self.array_name(letter, kind), self.form.placement(kind));
        Part { name, letter, kind, axes, block }
    }

    /// As in `dU`.
    pub fn matrix_name(&self, letter: Letter) -> String {
        "d".repeat(letter.order.into()) + &self.names[letter.id].text
    }

    /// As in `dU_rt`.
    pub fn array_name(&self, letter: Letter, kind: ArrayKind) -> String {
        self.matrix_name(letter) + kind.suffix()
    }

    /// Each unknown and its derivatives below the highest, in the order of the equations.
    pub fn state_letters(&self) -> impl Iterator<Item = Letter> {
        self.unknowns().flat_map(|(id, n)| (0..n).map(move |order| Letter::new(id, order)))
    }

    pub fn constant_letters(&self) -> impl Iterator<Item = Letter> {
        self.constants().chain(self.coefficients()).map(|id| Letter::new(id, 0))
    }

    /// The state in the order of its names, then each constant matrix.
    pub fn given_matrices(&self) -> Vec<Letter> {
        let mut letters: Vec<_> = self.state_letters().collect();
        letters.sort_unstable();
        letters.extend(self.constant_letters());
        letters
    }

    /// The arrays of those `letters` that the name of an entry or an item could belong to.
    pub fn owners(&self, name: &str, letters: impl Iterator<Item = Letter>) -> Vec<Part> {
        let owns = |letter: &Letter| name.starts_with(&(self.matrix_name(*letter) + "_"));
        letters.filter(owns).flat_map(|letter| self.parts(letter)).collect()
    }

    /// Each unknown and its derivatives, up to the highest.
    pub fn observable(&self) -> impl Iterator<Item = Letter> {
        self.unknowns().flat_map(|(id, n)| (0..=n).map(move |order| Letter::new(id, order)))
    }

    /// The array that a column belongs to, and the position of its entry.
    pub fn column(&self, name: &str) -> Result<(Part, usize), String> {
        let parts = self.owners(name, self.observable());
        let found =
            parts.iter().find_map(|part| Some((part.clone(), part.find(name, &part.axes)?)));
        found.ok_or_else(|| {
            if parts.is_empty() {
                return format!("there is no column `{name}`: if d is a factor, put `*` after it");
            }
            let ranges: Vec<_> = parts.iter().map(|part| part.range(&part.axes)).collect();
            format!("there is no column `{name}`: this matrix has {}", ranges.join(", and "))
        })
    }

    /// As in `dU_r_1_0`.
    pub fn item_name(&self, item: Item, order: u8) -> String {
        let part = self.part(Letter::new(item.id, order), item.array);
        indexed(&part.name, item.indices.into_iter().take(part.item_axes().len()))
    }

    /// As in `X^T = -X`, or `U_r_1_0 = 2 U_r_0_0`.
    pub fn spell_relation(&self, relation: &Relation) -> String {
        let terms = self.terms_of(relation);
        let rest = terms[1..].iter().map(|(number, name)| (-*number, name.clone()));
        format!("{} = {}", terms[0].1, spell_sum(rest))
    }

    /// What a relation makes zero.
    pub fn spell_zero(&self, relation: &Relation) -> String {
        spell_sum(self.terms_of(relation).into_iter())
    }

    fn terms_of(&self, relation: &Relation) -> Vec<(Number, String)> {
        match *relation {
            Relation::Symmetry(id, flip, sign) => {
                let name = &self.names[id].text;
                let flipped = format!("{name}^{}", if flip == Flip::Transpose { 'T' } else { '†' });
                [(1.into(), flipped), (i128::from(-sign).into(), name.clone())].into()
            }
            Relation::Linear(ref sum) => {
                sum.iter().map(|&(number, item)| (number, self.item_name(item, 0))).collect()
            }
        }
    }
}

fn spell_sum(terms: impl Iterator<Item = (Number, String)>) -> String {
    let term = |(place, (number, name)): (usize, (Number, String))| {
        let sign = [["", "-"], [" + ", " - "]][place.min(1)][usize::from(number < 0.into())];
        let size = if number.abs() == 1.into() { "".into() } else { format!("{} ", number.abs()) };
        format!("{sign}{size}{name}")
    };
    let sum: String = terms.enumerate().map(term).collect();
    if sum.is_empty() { "0".into() } else { sum }
}
