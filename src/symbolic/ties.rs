//! The relations, solved: each vector or number in terms of those that are left free.
//!
//! Their factors are real, and a † only negates imaginary parts. So the real parts and the imaginary
//! parts each obey linear relations of their own.

use alloc::collections::BTreeMap;
use alloc::vec;
use alloc::vec::Vec;

use num_traits::{One, Zero};

use super::expr::{Flip, Letter};
use super::relations::{Combination, Item};
use super::sum::Number;
use super::system::System;

pub const REAL: usize = 0;
pub const IMAGINARY: usize = 1;

pub struct Ties<'a> {
    system: &'a System,
    /// The items to leave free, where there is a choice.
    is_preferred: &'a dyn Fn(Item) -> bool,
    /// For the real and the imaginary parts, the items that linear relations get rid of.
    solved: [BTreeMap<Item, Combination>; 2],
}

impl System {
    /// Whether any relation ties the numbers that a matrix is stored as.
    pub fn is_tied(&self, letter: Letter) -> bool {
        let is_halved = self.form.halving_sign().is_some() && self.is_odd(letter);
        self.relations.symmetries(letter.id).count() > usize::from(is_halved)
            || self.relations.linear().flatten().any(|(_, item)| item.id == letter.id)
    }

    /// The item across the diagonal, and the sign that an adjoint gives it.
    pub fn mirror(&self, item: Item) -> (Item, i8) {
        let (array, indices, sign) = self.form.mirror(item.array, item.indices);
        (Item { array, indices, ..item }, sign)
    }
}

/// Collects like terms, in the order in which they first come.
fn collect(terms: impl IntoIterator<Item = (Number, Item)>) -> Combination {
    let mut sum = Combination::new();
    for (number, item) in terms {
        match sum.iter_mut().find(|term| term.1 == item) {
            Some(term) => term.0 += number,
            None => sum.push((number, item)),
        }
    }
    sum.retain(|(number, _)| !number.is_zero());
    sum
}

fn scaled(factor: Number, sum: Combination) -> impl Iterator<Item = (Number, Item)> {
    sum.into_iter().map(move |(number, item)| (factor * number, item))
}

impl<'a> Ties<'a> {
    pub fn new(system: &'a System) -> Self {
        Self::preferring(system, &|_| false)
    }

    pub fn preferring(system: &'a System, is_preferred: &'a dyn Fn(Item) -> bool) -> Self {
        let mut ties = Self { system, is_preferred, solved: Default::default() };
        for zero in system.relations.linear() {
            [REAL, IMAGINARY].into_iter().for_each(|part| ties.solve(zero, part));
        }
        ties
    }

    /// One step of Gauss–Jordan elimination.
    fn solve(&mut self, zero: &Combination, part: usize) {
        let mut zero = collect(zero.iter().flat_map(|&(n, item)| scaled(n, self.of(item, part))));
        if zero.is_empty() {
            return;
        }
        let pivot = zero.iter().position(|term| !(self.is_preferred)(term.1));
        let (factor, pivot) = zero.remove(pivot.unwrap_or(0));
        let value: Combination = scaled(-Number::one() / factor, zero).collect();
        for other in self.solved[part].values_mut() {
            *other = collect(other.iter().flat_map(|&(number, item)| {
                let own = if item == pivot { value.clone() } else { vec![(Number::one(), item)] };
                scaled(number, own)
            }));
        }
        self.solved[part].insert(pivot, value);
    }

    /// The real or imaginary part of an item, in terms of the same parts of free ones.
    pub fn of(&self, item: Item, part: usize) -> Combination {
        let Some((sign, item)) = self.by_symmetry(item, part) else { return Vec::new() };
        let own = self.solved[part].get(&item).cloned();
        let own = own.unwrap_or_else(|| vec![(Number::one(), item)]);
        if sign > 0 { own } else { scaled(-Number::one(), own).collect() }
    }

    /// The item or its mirror image, with a sign. There is none if the symmetries make it zero.
    fn by_symmetry(&self, item: Item, part: usize) -> Option<(i8, Item)> {
        let (mirror, turn) = self.system.mirror(item);
        let mut signs = self.system.relations.symmetries(item.id).map(|(flip, sign)| {
            sign * turn * if (flip, part) == (Flip::Adjoint, IMAGINARY) { -1 } else { 1 }
        });
        let Some(sign) = signs.next() else { return Some((1, item)) };
        let rank = |item: Item| (!(self.is_preferred)(item), item);
        if signs.any(|other| other != sign) || mirror == item && sign < 0 {
            None
        } else if rank(mirror) < rank(item) {
            Some((sign, mirror))
        } else {
            Some((1, item))
        }
    }

    /// Whether the real part of an item is free, and whether its imaginary part is.
    pub fn freedom(&self, item: Item) -> [bool; 2] {
        [REAL, IMAGINARY].map(|part| {
            self.by_symmetry(item, part) == Some((1, item))
                && !self.solved[part].contains_key(&item)
        })
    }

    /// The free items that an item is made of, each with the factors of its two parts.
    pub fn sources(&self, item: Item) -> Vec<(Item, [Number; 2])> {
        let real = self.of(item, REAL).into_iter();
        let mut sources: Vec<_> = real.map(|(n, item)| (item, [n, Number::zero()])).collect();
        for (number, item) in self.of(item, IMAGINARY) {
            match sources.iter_mut().find(|source| source.0 == item) {
                Some(source) => source.1[IMAGINARY] = number,
                None => sources.push((item, [Number::zero(), number])),
            }
        }
        sources
    }

    /// Whether elimination has outgrown the exact numbers.
    pub fn has_overflowed(&self) -> bool {
        self.solved.iter().flat_map(BTreeMap::values).flatten().any(|term| term.0.is_marked())
    }
}
