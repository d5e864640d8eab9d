//! The matrices that words are made of, numbered in the order in which they are printed.

use alloc::collections::BTreeSet;
use alloc::vec::Vec;

use crate::symbolic::expr::{Flip, Letter};
use crate::symbolic::layout::Layout;
use crate::symbolic::names::{Id, Kind};
use crate::symbolic::system::System;

/// A position in the [`Alphabet`].
pub type Code = u32;

/// A product of matrices.
pub type Word = Vec<Code>;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Role {
    Constant,
    /// An unknown, or one of its derivatives below the highest.
    State,
    /// It changes at a rate that is not known, as `A(t)` does, so no integral may hold it.
    Arbitrary,
}

#[derive(Clone, Debug)]
pub struct Symbol {
    pub letter: Letter,
    pub role: Role,
    /// Whether it leads from one diagonal block to the other.
    pub is_odd: bool,
    pub inverse: Option<Code>,
    /// With its sign. That of a symmetric or antisymmetric matrix is the symbol itself.
    pub transpose: Option<(i8, Code)>,
    /// The sign in X† = ±X.
    pub adjoint: Option<i8>,
    /// What it adds to the degree that a search is limited by.
    pub weight: usize,
}

#[derive(Clone, Debug)]
pub struct Alphabet {
    pub form: Layout,
    /// Those that an integral may hold come first.
    pub symbols: Vec<Symbol>,
    pub has_inverses: bool,
    /// Each letter with its code, sorted by letter.
    codes: Vec<(Letter, Code)>,
}

impl Alphabet {
    /// The given matrices and the letters that are `used`. If one of those is a transpose, every
    /// letter has its transpose.
    pub fn new(system: &System, used: BTreeSet<Letter>) -> Self {
        let flips: &[_] = match used.iter().any(|letter| letter.flip.is_some()) {
            true => &[None, Some(Flip::Transpose)],
            false => &[None],
        };
        let letters = system.given_matrices().into_iter().chain(used);
        let sign = |letter: Letter| system.relations.sign(letter.id, Flip::Transpose);
        let letters = letters.flat_map(|l| flips.iter().map(move |&flip| Letter { flip, ..l }));
        let letters = letters.filter(|&letter| letter.flip.is_none() || sign(letter).is_none());
        let mut letters = Vec::from_iter(letters.collect::<BTreeSet<_>>());

        let mut equations = alloc::vec![None; system.names.ids().len()];
        system.unknowns().zip(0..).for_each(|((id, _), i)| equations[usize::from(id)] = Some(i));
        let equation = |id: Id| equations[usize::from(id)];
        let role = |letter: Letter| match (&system.names[letter.id], equation(letter.id)) {
            (name, None) if name.of_time => Role::Arbitrary,
            (name, _) if matches!(name.kind, Kind::Unknown(n) if letter.order >= n) => {
                Role::Arbitrary
            }
            (name, Some(i)) if name.kind != Kind::Unknown(1) || moves(system, i) => Role::State,
            _ => Role::Constant,
        };
        letters.sort_by_key(|&l| (role(l), l.inverse, l.order, equation(l.id), l));

        let mut codes: Vec<_> = letters.iter().copied().zip(0..).collect();
        codes.sort_unstable();
        let has_inverses = letters.iter().any(|letter| letter.inverse);
        let mut alphabet = Self { form: system.form, symbols: Vec::new(), has_inverses, codes };
        for letter in letters {
            let flip = letter.flip.xor(sign(letter).is_none().then_some(Flip::Transpose));
            let transpose = alphabet.find(Letter { flip, ..letter });
            alphabet.symbols.push(Symbol {
                letter,
                role: role(letter),
                is_odd: system.is_odd(letter),
                inverse: alphabet.find(letter.inverted()),
                transpose: transpose.map(|code| (sign(letter).unwrap_or(1), code)),
                adjoint: system.relations.sign(letter.id, Flip::Adjoint),
                weight: 1,
            });
        }
        alphabet
    }

    /// Weighs the letters as the terms of a mechanical equation balance: each derivative adds 1, and
    /// a constant weighs as much as the highest derivative that is a letter. Inverses upset that.
    pub fn weigh_derivatives(&mut self) {
        if self.has_inverses {
            return;
        }
        let own = |symbol: &Symbol| 1 + usize::from(symbol.letter.order);
        let highest = self.symbols.iter().map(own).max().unwrap_or(1);
        for symbol in &mut self.symbols {
            symbol.weight = if symbol.role == Role::State { own(symbol) } else { highest };
        }
    }

    /// The matrices of the state, without their inverses and transposes.
    pub fn state(&self) -> impl Iterator<Item = Code> {
        self.with_role(Role::State).filter(|&code| self[code].letter == self[code].letter.plain())
    }

    /// The sign in Xᵀ = ±X.
    pub fn symmetry(&self, code: Code) -> Option<i8> {
        self[code].transpose.filter(|transpose| transpose.1 == code).map(|transpose| transpose.0)
    }

    pub fn find(&self, letter: Letter) -> Option<Code> {
        let place = self.codes.binary_search_by_key(&letter, |&(letter, _)| letter);
        place.ok().map(|place| self.codes[place].1)
    }

    /// The codes of the letters that have this role.
    pub fn with_role(&self, role: Role) -> core::ops::Range<Code> {
        let start = self.symbols.partition_point(|symbol| symbol.role < role);
        start as Code..self.symbols.partition_point(|symbol| symbol.role <= role) as Code
    }

    /// The bits that hold any code.
    pub fn bits(&self) -> u32 {
        self.symbols.len().max(1).ilog2() + 1
    }

    /// The number of letters that an integral may hold.
    pub fn searched(&self) -> Code {
        self.with_role(Role::State).end
    }

    pub fn letters(&self, word: &[Code]) -> Vec<Letter> {
        word.iter().map(|&code| self[code].letter).collect()
    }

    pub fn is_odd(&self, word: &[Code]) -> bool {
        word.iter().fold(false, |odd, &code| odd ^ self[code].is_odd)
    }

    pub fn first_odd(&self, word: &[Code]) -> Option<usize> {
        word.iter().position(|&code| self[code].is_odd)
    }

    pub fn is_constant(&self, word: &[Code]) -> bool {
        word.iter().all(|&code| self[code].role == Role::Constant)
    }

    /// Appends the transpose to `out` and returns its sign, if every letter has one.
    pub fn transpose(&self, word: &[Code], out: &mut Word) -> Option<i64> {
        let transposes = || word.iter().rev().map(|&code| self[code].transpose);
        let sign = transposes().try_fold(1, |sign, own| Some(sign * own?.0))?;
        out.extend(transposes().flatten().map(|(_, code)| code));
        Some(sign.into())
    }

    pub fn inverted(&self, word: &[Code]) -> Option<Word> {
        word.iter().rev().map(|&code| self[code].inverse).collect()
    }
}

/// `N' = 0` is a way to declare a constant.
fn moves(system: &System, equation: usize) -> bool {
    !system.equations[equation].right.is_zero()
}

impl core::ops::Index<Code> for Alphabet {
    type Output = Symbol;

    fn index(&self, code: Code) -> &Symbol {
        &self.symbols[code as usize]
    }
}
