//! Differentiation along the equations.

use alloc::collections::{BTreeMap, BTreeSet};
use alloc::string::String;
use alloc::vec::Vec;
use alloc::{format, vec};
use core::ops::Range;

use num_complex::Complex;

use super::alphabet::{Alphabet, Code, Role, Word};
use super::monomial::Monomial;
use super::rates::RightSides;
use crate::symbolic::error::{Result, refuse};
use crate::symbolic::expand::Operation;
use crate::symbolic::expr::{Expr, Flip, Letter, Node};
use crate::symbolic::names::Kind;
use crate::symbolic::numbers::{Exact, times};
use crate::symbolic::polynomial::{self, Algebra, Atom};
use crate::symbolic::print::spell;
use crate::symbolic::sum::{Number, Powers, Term};
use crate::symbolic::system::System;

/// One term of the derivative of a letter.
#[derive(Clone, Debug)]
pub struct Rate {
    pub number: Exact,
    /// The scalars that the coefficients of an integral may hold.
    pub constants: Powers<Atom>,
    /// The scalars that change. An integral must be conserved whatever their values are.
    pub varying: Powers<Atom>,
    pub traces: Vec<Word>,
    pub word: Word,
}

/// A matrix that moves.
#[derive(Clone, Debug, Default)]
pub struct Unknown {
    /// The matrix, and then each of its derivatives below the highest.
    pub letters: Vec<Code>,
    pub occurrences: Vec<Occurrence>,
}

/// A letter in the right side of an equation. Its `factor` is one of the traces, or else the word.
#[derive(Clone, Copy, Debug)]
pub struct Occurrence {
    pub equation: u16,
    pub rate: usize,
    pub factor: usize,
    pub place: usize,
    pub code: Code,
}

#[derive(Clone, Debug)]
pub struct Flow {
    pub alphabet: Alphabet,
    pub rates: Vec<Rate>,
    /// The positions in `rates` of each letter's derivative.
    pub rates_of: Vec<Range<usize>>,
    pub unknowns: Vec<Unknown>,
    /// It knows what the compound scalars are.
    pub algebra: Algebra,
}

impl Flow {
    /// With `clears_divisors` the rates are multiplied by a scalar, which only integrals allow.
    pub fn new(system: &System, clears_divisors: bool) -> Result<Self> {
        let mut sides = RightSides::new(system)?;
        let letters = sides.letters()?;
        if let Some(letter) = letters.iter().find(|letter| letter.flip == Some(Flip::Adjoint)) {
            let name = &system.names[letter.id].text;
            let cause = format!(
                "the search does not handle `†`: remove it by a relation such as \
                 `--where \"{name}^† = {name}\"`, or for real matrices write `^T`, or else give the \
                 adjoint a name and an equation of its own"
            );
            let mut nodes = system.equations.iter().flat_map(|equation| equation.right.walk());
            let dagger = nodes.find(|x| matches!(x.node, Node::Flipped(Flip::Adjoint, _)));
            return refuse(dagger.map_or(0, |dagger| dagger.at), cause);
        }
        let alphabet = Alphabet::new(system, letters);
        let (mut rates, mut rates_of) = (Vec::new(), Vec::new());
        for derivative in sides.rates(&alphabet, clears_divisors)? {
            rates_of.push(rates.len()..rates.len() + derivative.len());
            rates.extend(derivative.iter().map(|term| Rate::new(term, system, &sides, &alphabet)));
        }
        let mut flow =
            Self { alphabet, rates, rates_of, unknowns: Vec::new(), algebra: sides.algebra };
        flow.find_unknowns();
        Ok(flow)
    }

    fn find_unknowns(&mut self) {
        let mut places = BTreeMap::new();
        for code in self.alphabet.state() {
            let place = *places.entry(self.alphabet[code].letter.id).or_insert(self.unknowns.len());
            self.unknowns.resize_with(places.len(), Unknown::default);
            self.unknowns[place].letters.push(code);
        }
        for equation in 0..self.unknowns.len() {
            let highest = self.unknowns[equation].letters.last().expect("it has a letter");
            for rate in self.rates_of[*highest as usize].clone() {
                let Rate { traces, word, .. } = &self.rates[rate];
                for (factor, word) in traces.iter().chain([word]).enumerate() {
                    for (place, &code) in word.iter().enumerate() {
                        let Some(&own) = places.get(&self.alphabet[code].letter.id) else {
                            continue;
                        };
                        let found =
                            Occurrence { equation: equation as u16, rate, factor, place, code };
                        self.unknowns[own].occurrences.push(found);
                    }
                }
            }
        }
    }

    /// The product of these rates' numbers and constant scalars, and of a whole number.
    pub fn coefficient(&self, rates: &[usize], whole: i64) -> (Exact, Powers<Atom>) {
        let start = (Number::from(i128::from(whole)).into(), Powers::default());
        rates.iter().map(|&rate| &self.rates[rate]).fold(start, |(number, scalars), rate| {
            (number * rate.number, times(&scalars, &rate.constants, 1))
        })
    }

    /// Whether the equations multiply by traces. Only then are products of traces searched.
    pub fn has_traces(&self) -> bool {
        self.rates.iter().any(|rate| !rate.traces.is_empty())
    }

    /// Calls `each` with every term of the derivative: the position of a rate, a whole number that
    /// multiplies that rate's number and scalars, and a monomial in normal form.
    pub fn differentiate(
        &self,
        operation: Operation,
        monomial: &Monomial,
        mut each: impl FnMut(usize, i64, &Monomial),
    ) {
        let mut term = Monomial {
            word: Vec::with_capacity(4 * monomial.word.len() + 16),
            ..Monomial::default()
        };
        for (factor, word) in monomial.traces.iter().chain([&monomial.word]).enumerate() {
            for (place, &code) in word.iter().enumerate() {
                for position in self.rates_of[code as usize].clone() {
                    let rate = &self.rates[position];
                    term.assign(monomial);
                    let changed = term.traces.get_mut(factor).unwrap_or(&mut term.word);
                    changed.truncate(place);
                    changed.extend_from_slice(&rate.word);
                    changed.extend_from_slice(&word[place + 1..]);
                    if !rate.traces.is_empty() {
                        term.traces.extend_from_slice(&rate.traces);
                    }
                    match self.alphabet.normalize(operation, &mut term) {
                        0 => {}
                        number => each(position, number, &term),
                    }
                }
            }
        }
    }

    /// Says what the search does not look inside, since an integral could be missed for that.
    pub fn notes(&self, system: &System) -> Vec<String> {
        let scalars = self.rates.iter().flat_map(|r| r.constants.0.iter().chain(&r.varying.0));
        let atoms: BTreeSet<_> = scalars.map(|&(atom, _)| atom).collect();
        let scalars = atoms.into_iter().map(|atom| self.algebra.scalar(atom));
        let functions = scalars.filter(|x| match x.node {
            Node::Scalar(id) => system.names[id].of_time,
            _ => matches!(x.node, Node::Call(..) | Node::Raised(_)),
        });
        let inverses =
            self.alphabet.with_role(Role::Arbitrary).map(|code| self.alphabet[code].letter);
        let inverses = inverses.filter(|letter| {
            letter.flip.is_none() && matches!(system.names[letter.id].kind, Kind::Unknown(_))
        });
        let all = functions.chain(inverses.map(|letter| Node::Matrix(letter).at(0)));
        let all: Vec<_> = all.map(|x| format!("`{}`", spell(system, &x))).collect();
        if all.is_empty() {
            return Vec::new();
        }
        vec![format!(
            "the search treats as a symbol, and does not look inside, {}: an integral that depends \
             on what is inside is not found",
            all.join(" and ")
        )]
    }
}

impl Rate {
    fn new(
        term: &Term<polynomial::Monomial>,
        system: &System,
        sides: &RightSides,
        alphabet: &Alphabet,
    ) -> Self {
        let code = |&letter: &Letter| -> Code {
            alphabet.find(letter).expect("the alphabet has every letter of the right sides")
        };
        let varies = |x: &Expr| match x.node {
            Node::Scalar(id) => id == system.time || system.names[id].of_time,
            Node::Matrix(letter) => {
                alphabet.find(letter.plain()).is_none_or(|c| alphabet[c].role != Role::Constant)
            }
            _ => false,
        };
        let (constants, varying, traces) = Default::default();
        let word = term.product.word.iter().map(code).collect();
        let mut rate = Self { number: term.number.into(), constants, varying, traces, word };
        for &(atom, power) in &term.product.scalars.0 {
            if atom == Atom::Imaginary {
                rate.number = Complex::new(rate.number.im, rate.number.re);
            } else if let Some(word) = sides.traced.get(&atom).filter(|_| power > 0) {
                rate.traces.extend((0..power).map(|_| word.iter().map(code).collect()));
            } else if sides.algebra.scalar(atom).walk().any(varies) {
                rate.varying.multiply(atom, power);
            } else {
                rate.constants.multiply(atom, power);
            }
        }
        rate
    }
}
