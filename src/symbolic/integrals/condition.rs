//! What must vanish: the derivative of an integral, or the commutator of a symmetry with the equations.
//!
//! A flow U_τ = G moves U̇ at the rate Ġ, and so on. It commutes with U⁽ⁿ⁾ = F if G⁽ⁿ⁾ = F_τ.

use alloc::format;
use alloc::vec::Vec;

use super::alphabet::{Code, Role};
use super::flow::{Flow, Occurrence};
use super::monomial::{Monomial, Target};
use crate::symbolic::error::{Result, refuse_unplaced};
use crate::symbolic::expand::Operation;
use crate::symbolic::expr::{Flip, Node};
use crate::symbolic::print::spell;
use crate::symbolic::system::System;

/// Takes a term: the positions of the rates that multiply it, a whole number, and its monomial.
pub type Each<'a> = &'a mut dyn FnMut(&[usize], i64, &Monomial);

impl Flow {
    /// The flow of equations whose symmetries can be searched for.
    pub fn for_symmetries(system: &System) -> Result<Self> {
        system.check_expandable()?;
        let flow = Self::new(system, false)?;
        let alphabet = &flow.alphabet;
        let mut varying = flow.rates.iter().flat_map(|rate| &rate.varying.0);
        let varying = varying.next().map(|&(atom, _)| flow.algebra.scalar(atom));
        let arbitrary = alphabet.with_role(Role::Arbitrary).next();
        let free = alphabet.symbols.iter().find(|symbol| symbol.adjoint.is_none());
        if let Some(x) = varying.or(arbitrary.map(|code| Node::Matrix(alphabet[code].letter).at(0)))
        {
            return refuse_unplaced(format!(
                "symmetries need equations without the time, a trace in a divisor or a function, or \
                 the inverse of a sum, and these have `{}`: `vecparam integrals` takes them",
                spell(system, &x)
            ));
        } else if let Some(free) = free.filter(|_| system.relations.has_adjoint()) {
            let name = &system.names[free.letter.id].text;
            return refuse_unplaced(format!(
                "symmetries need a relation with `†` for every matrix or for none: add one such as \
                 `--where \"{name}^† = {name}\"`, or leave the others out"
            ));
        } else if flow.unknowns.is_empty() {
            return refuse_unplaced(
                "nothing moves in these equations: give one such as `U' = U^3`",
            );
        }
        Ok(flow)
    }

    /// The terms of a monomial's share in what must vanish.
    pub fn condition(&self, operation: Operation, monomial: &Monomial, each: Each) {
        let Some(target) = monomial.target else {
            let each = |rate, number, term: &Monomial| each(&[rate], number, term);
            return self.differentiate(operation, monomial, each);
        };
        let (unknown, mut changed) =
            (&self.unknowns[usize::from(target.unknown)], Monomial::default());
        let highest = unknown.letters.len();
        self.prolong(monomial, highest, &mut |rates, number, term| {
            if rates.len() == highest {
                return each(rates, number, term);
            }
            let order = |own: &&Occurrence| {
                usize::from(self.alphabet[own.code].letter.order) == rates.len()
            };
            for occurrence in unknown.occurrences.iter().filter(order) {
                let sign = self.substitute(occurrence, term, &mut changed);
                if sign != 0 && !self.is_mirrored_half(&changed) {
                    each(&[rates, &[occurrence.rate]].concat(), -sign * number, &changed);
                }
            }
        });
    }

    /// The terms of G and of its derivatives up to the `highest`, where G is a term of a symmetry
    /// with its mirror image. A term's order is the number of its rates.
    pub fn prolong(&self, monomial: &Monomial, highest: usize, each: Each) {
        let target = monomial.target.expect("it is a term of a symmetry");
        let letters = self.moved_by(monomial);
        let own = Monomial { target: Some(Target { mirror: 0, ..target }), ..monomial.clone() };
        self.derivatives(&own, highest, &mut Vec::new(), 1, each);
        if target.mirror != 0
            && let Some((sign, image)) = self.alphabet.flipped(&own, self.flip_of(letters[0]))
        {
            let highest = if self.is_mirrored_half(&image) { letters.len() - 1 } else { highest };
            self.derivatives(
                &image,
                highest,
                &mut Vec::new(),
                sign * i64::from(target.mirror),
                each,
            );
        }
    }

    /// The matrix whose rate a term of a symmetry is in, and then its derivatives.
    pub fn moved_by(&self, monomial: &Monomial) -> &[Code] {
        &self.unknowns[monomial.target.map_or(0, |target| target.unknown.into())].letters
    }

    /// The relation by which the terms of a matrix's rate come in pairs.
    pub fn flip_of(&self, code: Code) -> Flip {
        if self.alphabet.symmetry(code).is_some() { Flip::Transpose } else { Flip::Adjoint }
    }

    /// Whether a term is in the vectors r̃ of a reduced matrix, which have no equation of their own.
    fn is_mirrored_half(&self, term: &Monomial) -> bool {
        term.is_half()
            && term.on_components != self.alphabet.form.is_p2()
            && self.alphabet.symmetry(self.moved_by(term)[0]).is_some()
    }

    fn derivatives(
        &self,
        term: &Monomial,
        highest: usize,
        rates: &mut Vec<usize>,
        number: i64,
        each: Each,
    ) {
        each(rates, number, term);
        if rates.len() < highest {
            self.differentiate(Operation::Matrix, term, |rate, factor, derivative| {
                rates.push(rate);
                self.derivatives(derivative, highest, rates, number * factor, each);
                rates.pop();
            });
        }
    }

    /// Makes `changed` the change in a term of an equation, when one matrix in it changes by
    /// `change`. Returns the number that multiplies it.
    fn substitute(&self, at: &Occurrence, change: &Monomial, changed: &mut Monomial) -> i64 {
        let (alphabet, rate, letter) =
            (&self.alphabet, &self.rates[at.rate], self.alphabet[at.code].letter);
        let flipped = letter.flip.and_then(|flip| alphabet.flipped(change, flip));
        let (sign, change) =
            flipped.as_ref().map_or((1, change), |(sign, flipped)| (*sign, flipped));

        changed.assign(change);
        changed.target = change.target.map(|target| Target { unknown: at.equation, ..target });
        changed.traces.splice(..0, rate.traces.iter().cloned());
        changed.word.clone_from(&rate.word);
        let word =
            changed.traces[..rate.traces.len()].get_mut(at.factor).unwrap_or(&mut changed.word);
        // The change in an inverse X⁻¹ is −X⁻¹ δX X⁻¹.
        let beside = letter.inverse.then_some(at.code);
        changed.on_components ^=
            change.is_half() && alphabet.is_odd(&word[..at.place + usize::from(letter.inverse)]);
        word.splice(
            at.place..=at.place,
            beside.into_iter().chain(change.word.iter().copied()).chain(beside),
        );
        sign * if letter.inverse { -1 } else { 1 } * alphabet.normalize(Operation::Matrix, changed)
    }
}
