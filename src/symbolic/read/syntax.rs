//! The tree that the parser gives: what was typed, and where.

use alloc::boxed::Box;
use alloc::string::String;
use alloc::vec::Vec;
use alloc::{format, vec};

use super::token::{Gap, Glyph};
use crate::symbolic::expr::{Flip, Function};
use crate::symbolic::names::Id;
use crate::symbolic::sum::Number;

/// An equation is a tree too, so that one walk reaches everything.
#[derive(Clone, Debug)]
pub(super) struct Tree {
    pub shape: Shape,
    pub children: Vec<Tree>,
    /// In a product, what joins this factor to the one before it.
    pub join: Join,
    pub at: usize,
}

#[derive(Clone, Debug)]
pub(super) enum Shape {
    /// The left side and the right, and then any that restate the right.
    Equation,
    Number(Number),
    /// The value of an index, where it is used as a number.
    Site(usize),
    Identity,
    Name(Box<Name>),
    Negated,
    Sum,
    Product,
    /// What is inside this opening bracket.
    Group(char),
    Commutator,
    Anticommutator,
    /// The numerator and the denominator.
    Fraction,
    /// The base and the exponent.
    Power,
    /// e to a power that is not a whole number.
    Exponential,
    Flipped(Flip),
    Trace,
    Determinant,
    Entry(String),
    /// A function to a whole power. Until its argument is found, `\cos 2t` has no child.
    Call(Function, i32),
    Derivative(Derivative),
    /// A sum over an index.
    Series(Box<Series>),
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Join {
    Beside(Gap),
    Times,
    /// `×`, which could be a cross product.
    Cross,
    Over,
}

#[derive(Clone, Debug)]
pub(super) struct Name {
    pub glyph: Glyph,
    /// Its number, or `_` and its label.
    pub digits: String,
    pub indices: Vec<Index>,
    /// Whether the time follows it in brackets.
    pub of_time: bool,
    pub meaning: Meaning,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Meaning {
    Undecided,
    Imaginary,
    Identity,
    Scalar(Id),
    Matrix(Id),
}

/// A number, a letter, or a sum such as `n + 1` or `n - k`.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Index {
    pub letter: Option<char>,
    /// What is added, which is multiplied by the value of `times` if there is one.
    pub offset: i64,
    pub times: Option<char>,
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Derivative {
    pub notation: Notation,
    /// Primes and dots name no variable.
    pub by: Option<char>,
    pub order: usize,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Notation {
    Prime,
    Dot,
    Leibniz,
    Partial,
    Subscript,
}

#[derive(Clone, Debug)]
pub(super) struct Series {
    pub letter: char,
    pub from: Option<Index>,
    pub to: Option<Index>,
    /// `≠`, `<` or `>`, and what the index is compared with.
    pub condition: Option<(char, Index)>,
}

impl Shape {
    pub fn at(self, at: usize, children: Vec<Tree>) -> Tree {
        Tree { shape: self, children, join: Join::Times, at }
    }

    /// A node with one child, whose place in its product it takes.
    pub fn around(self, child: Tree) -> Tree {
        Tree { join: child.join, ..self.at(child.at, vec![child]) }
    }
}

impl Name {
    pub fn text(&self) -> String {
        format!("{}{}", self.glyph.letter, self.digits)
    }

    pub fn index_letters(&self) -> impl Iterator<Item = char> {
        self.indices.iter().flat_map(|index| index.letters())
    }
}

impl Index {
    pub fn letter(letter: char) -> Self {
        Self { letter: Some(letter), offset: 0, times: None }
    }

    pub fn number(offset: i64) -> Self {
        Self { letter: None, offset, times: None }
    }

    pub fn letters(self) -> impl Iterator<Item = char> {
        self.letter.into_iter().chain(self.times)
    }
}

impl Series {
    pub fn over(letter: char) -> Self {
        Self { letter, from: None, to: None, condition: None }
    }

    /// The letters that its limits and its condition use.
    pub fn limits(&self) -> impl Iterator<Item = char> {
        let all = [self.from, self.to, self.condition.map(|(_, index)| index)];
        all.into_iter().flatten().flat_map(Index::letters)
    }
}

impl Tree {
    /// This tree and all those inside it, in the order of the text.
    pub fn walk(&self) -> impl Iterator<Item = &Self> {
        let mut waiting = vec![self];
        core::iter::from_fn(move || {
            let next = waiting.pop()?;
            waiting.extend(next.children.iter().rev());
            Some(next)
        })
    }

    /// Visits each tree before those inside it.
    pub fn visit<E>(
        &mut self,
        visit: &mut impl FnMut(&mut Self) -> Result<(), E>,
    ) -> Result<(), E> {
        visit(self)?;
        self.children.iter_mut().try_for_each(|child| child.visit(visit))
    }

    /// Leaves an empty sum in its place.
    pub fn take(&mut self) -> Self {
        core::mem::replace(self, Shape::Sum.at(self.at, Vec::new()))
    }

    pub fn name(&self) -> Option<&Name> {
        if let Shape::Name(name) = &self.shape { Some(name) } else { None }
    }

    pub fn names(&self) -> impl Iterator<Item = (&Name, usize)> {
        self.walk().filter_map(|tree| Some((tree.name()?, tree.at)))
    }

    /// The letter, if this is one letter with no number or index.
    pub fn letter(&self) -> Option<char> {
        let bare = |name: &&Name| name.digits.is_empty() && name.indices.is_empty();
        self.name().filter(bare).map(|name| name.glyph.letter)
    }

    /// The name, if this is one name with perhaps some derivatives.
    pub fn symbol(&self) -> Option<&Name> {
        match self.shape {
            Shape::Derivative(_) => self.children[0].symbol(),
            _ => self.name(),
        }
    }

    fn decorates(&self) -> bool {
        use Shape::{Derivative, Flipped, Group, Power};
        matches!(self.shape, Derivative(_) | Flipped(_) | Power | Group('{'))
    }

    /// The name, if this is one name with perhaps some derivatives and superscripts.
    pub fn base(&self) -> Option<&Name> {
        if self.decorates() { self.children[0].base() } else { self.name() }
    }

    pub fn base_mut(&mut self) -> Option<&mut Name> {
        if self.decorates() {
            return self.children[0].base_mut();
        }
        if let Shape::Name(name) = &mut self.shape { Some(name) } else { None }
    }

    pub fn ungrouped(&self) -> &Self {
        if let Shape::Group(_) = self.shape { self.children[0].ungrouped() } else { self }
    }

    /// Without its brackets and signs.
    pub fn unsigned(&self) -> &Self {
        match self.shape {
            Shape::Group(_) | Shape::Negated => self.children[0].unsigned(),
            _ => self,
        }
    }

    /// The terms of a sum, or else the tree alone.
    pub fn terms(&self) -> &[Self] {
        if let Shape::Sum = self.shape { &self.children } else { core::slice::from_ref(self) }
    }

    /// The factors of a product, or else the tree alone.
    pub fn factors(&self) -> &[Self] {
        if let Shape::Product = self.shape { &self.children } else { core::slice::from_ref(self) }
    }

    /// Whether nothing at all is between this factor and the one before it.
    pub fn touches(&self) -> bool {
        matches!(self.join, Join::Beside(gap) if gap.touches())
    }

    pub fn is_number(&self) -> bool {
        matches!(self.shape, Shape::Number(_))
    }

    pub fn derivative(&self) -> Option<Derivative> {
        if let Shape::Derivative(derivative) = self.shape { Some(derivative) } else { None }
    }

    /// Whether its value is a scalar, once its names have their meanings.
    pub fn is_scalar(&self) -> bool {
        match &self.shape {
            Shape::Name(name) => !matches!(name.meaning, Meaning::Identity | Meaning::Matrix(_)),
            Shape::Identity => false,
            Shape::Trace | Shape::Determinant => true,
            _ => self.children.iter().all(Self::is_scalar),
        }
    }
}
