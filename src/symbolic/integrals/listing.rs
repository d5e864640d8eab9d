//! Proved integrals and symmetries as formulas, which are expanded into vectors when they are printed.

use alloc::collections::BTreeMap;
use alloc::format;
use alloc::string::String;
use alloc::vec::Vec;

use num_traits::One;

use super::flow::Flow;
use super::formula::Formula;
use super::monomial::Monomial;
use super::proof::{ExactTerm, Proved, collected};
use crate::symbolic::Error;
use crate::symbolic::error::{Result, refuse_unplaced};
use crate::symbolic::expand::{Conserved, Expansion, Moved, Operation, Part};
use crate::symbolic::expr::Flip;
use crate::symbolic::numbers::{Exact, content, times};
use crate::symbolic::polynomial::Polynomial;
use crate::symbolic::print::{Findings, Remarks, rust};
use crate::symbolic::sum::Number;
use crate::symbolic::system::System;

/// Text and LaTeX give no more in vectors once they have this many terms.
const MOST_TERMS: usize = 10_000;

#[derive(Clone, Debug)]
pub struct Listing {
    pub system: System,
    pub flow: Flow,
    pub items: Vec<Item>,
    pub remarks: Remarks,
    /// Text and LaTeX give a formula in vectors only if it has at most this many terms in matrices.
    pub longest: usize,
}

/// An integral, or the rate of one matrix in a symmetry.
#[derive(Clone, Debug)]
pub struct Item {
    pub conserved: Conserved,
    pub degree: usize,
    /// There is none if it is too large, and then the formula in matrices is still worth having.
    pub polynomial: Option<Polynomial>,
}

impl Listing {
    pub fn new(
        system: System,
        flow: Flow,
        integrals: &[Proved],
        symmetries: &[Proved],
    ) -> Result<Self> {
        let mut listing = Self {
            system,
            flow,
            items: Vec::new(),
            remarks: Remarks::default(),
            longest: usize::MAX,
        };
        for (integral, number) in integrals.iter().zip(1..) {
            let unit =
                Formula::unit(&listing.system.names, &listing.flow.alphabet, integral.terms());
            listing.add(format!("I{number}"), integral, None, &scaled(integral.terms(), unit))?;
        }
        for (symmetry, number) in symmetries.iter().zip(1..) {
            let rates = listing.rates(symmetry);
            let unit = listing.unit(symmetry, &rates);
            for (moved, terms) in rates {
                listing.add(format!("S{number}"), symmetry, Some(moved), &scaled(&terms, unit))?;
            }
        }
        Ok(listing)
    }

    fn add(
        &mut self,
        name: String,
        whole: &Proved,
        moved: Option<Moved>,
        terms: &[ExactTerm],
    ) -> Result<()> {
        if terms.iter().any(|term| term.number.re.is_marked() || term.number.im.is_marked()) {
            return refuse_unplaced(format!(
                "{name} has a number of over 38 digits: write symbols for long numbers"
            ));
        }
        let (Flow { alphabet, algebra, .. }, operation) = (&mut self.flow, whole.operation());
        let mut formula = Formula::new(&self.system.names, alphabet, algebra, operation, terms);
        let mut expression = formula.expression()?;
        if moved.is_some() {
            expression = expression.into_matrix()?;
        }
        let conserved = Conserved { name, operation, expression, moved, parts: Vec::new() };
        self.items.push(Item {
            conserved,
            degree: whole.degree(),
            polynomial: formula.polynomial().ok(),
        });
        Ok(())
    }

    /// The rate of each matrix of the state that moves: whole if it can be, and otherwise by halves.
    fn rates(&self, symmetry: &Proved) -> Vec<(Moved, Vec<ExactTerm>)> {
        let (flow, alphabet) = (&self.flow, &self.flow.alphabet);
        // The terms of the vectors r and of the vectors r̃, by the code of their matrix.
        let mut halves = BTreeMap::<_, [Vec<_>; 2]>::new();
        for ExactTerm { number, scalars, monomial } in symmetry.terms() {
            let letters = flow.moved_by(monomial);
            flow.prolong(monomial, letters.len() - 1, &mut |rates, whole, term| {
                let (factor, own) = flow.coefficient(rates, whole);
                let word = alphabet.spelled_out(Operation::Matrix, term);
                let monomial = Monomial { traces: term.traces.clone(), ..Monomial::of(word) };
                let exact = ExactTerm {
                    number: number * factor,
                    scalars: times(scalars, &own, 1),
                    monomial,
                };
                let tilde = term.on_components != alphabet.form.is_p2();
                for (half, terms) in
                    halves.entry(letters[rates.len()]).or_default().iter_mut().enumerate()
                {
                    terms.extend(
                        (!term.is_half() || half == usize::from(tilde)).then(|| exact.clone()),
                    );
                }
            });
        }
        let mut rates = Vec::new();
        for (code, halves) in halves {
            let ([r, r_tilde], letter) = (halves.map(collected), alphabet[code].letter);
            let is_whole = r == r_tilde;
            rates.push((Moved { letter, tilde: (!is_whole).then_some(false) }, r));
            if !is_whole && alphabet.form.halving_sign().is_none() {
                rates.push((Moved { letter, tilde: Some(true) }, r_tilde));
            }
        }
        rates.retain(|(_, terms)| !terms.is_empty());
        rates
    }

    /// The factor that makes a symmetry start with a plus, have no common divisor, and keep any †.
    fn unit(&self, symmetry: &Proved, rates: &[(Moved, Vec<ExactTerm>)]) -> Exact {
        let (flow, alphabet) = (&self.flow, &self.flow.alphabet);
        let Some((_, first)) =
            rates.first().filter(|_| symmetry.terms() != Proved::own_flow(flow).terms())
        else {
            return Exact::one();
        };
        let numbers = rates.iter().filter(|rate| rate.0.letter.order == 0).flat_map(|rate| &rate.1);
        let divisor = content(numbers.flat_map(|term| [term.number.re, term.number.im]));
        let unit =
            Formula::unit(&self.system.names, alphabet, first) / divisor.unwrap_or(Number::one());

        // The adjoint of the whole is ± itself, so one term tells which.
        let ExactTerm { number, monomial, scalars } = &symmetry.terms()[0];
        let letter = flow.moved_by(monomial)[0];
        let Some((wanted, (sign, image))) =
            alphabet[letter].adjoint.zip(alphabet.flipped(monomial, Flip::Adjoint))
        else {
            return unit;
        };
        let mut partner = Exact::default();
        for other in symmetry.terms().iter().filter(|other| other.scalars == *scalars) {
            let mut add = |_: &[usize], whole: i64, term: &Monomial| {
                let same = Monomial { target: image.target, ..term.clone() } == image;
                let is_same_unknown =
                    term.target.map(|own| own.unknown) == image.target.map(|own| own.unknown);
                partner += other.number
                    * Number::from(i128::from(if same && is_same_unknown { whole } else { 0 }));
            };
            flow.prolong(&other.monomial, 0, &mut add);
        }
        let product =
            (number * unit) * (partner * unit) * Number::from(i128::from(sign * i64::from(wanted)));
        if product.re > Number::default() { unit } else { unit * Exact::i() }
    }

    /// The vector forms of the items: all of them, or those that are for reading.
    fn findings(&self, is_whole: bool) -> Findings<'_> {
        let (system, mut terms) = (&self.system, 0);
        let (mut expansion, mut conserved) =
            (Expansion::empty(self.flow.algebra.clone()), Vec::new());
        for Item { conserved: own, polynomial, .. } in &self.items {
            if !is_whole && own.moved.is_some_and(|moved| moved.letter.order > 0) {
                continue;
            }
            let wanted = polynomial
                .clone()
                .filter(|own| is_whole || terms <= MOST_TERMS && own.len() <= self.longest);
            let parts = wanted
                .and_then(|polynomial| expansion.add_parts(system, own.operation, polynomial).ok());
            let mut parts = parts.unwrap_or_default();
            if let Some(Moved { tilde, .. }) = own.moved {
                let only = tilde.or(system.form.halving_sign().map(|_| false));
                parts.retain(|&(part, _)| only.is_none_or(|tilde| part == Part::Vectors { tilde }));
            }
            terms += parts.iter().map(|&(_, row)| expansion.rows[row].terms.len()).sum::<usize>();
            conserved.push(Conserved { parts, ..own.clone() });
        }
        if !is_whole && !system.relations.stated.is_empty() {
            expansion = expansion.clone().substituted(system).unwrap_or(expansion);
        }
        Findings { system, expansion, conserved, remarks: &self.remarks }
    }

    pub fn text(&self) -> String {
        self.findings(false).text()
    }

    pub fn latex(&self) -> String {
        self.findings(false).latex()
    }

    pub fn python(&self) -> core::result::Result<String, Error> {
        let findings = self.findings(true);
        let long = findings.conserved.iter().position(|own| own.parts.is_empty());
        if let Some(Item { conserved, degree, .. }) = long.map(|place| &self.items[place])
            && !self.system.form.is_dense()
        {
            return Err(Error::unplaced(&format!(
                "{} is too long to write out in vectors: take a degree below {degree}",
                conserved.name
            )));
        }
        let equations = Expansion::new(&self.system).map_err(|fault| self.system.error(fault))?;
        Ok(findings.python(&equations))
    }

    pub fn rust(&self) -> core::result::Result<String, Error> {
        let conserved: Vec<_> = self.items.iter().map(|item| &item.conserved).collect();
        rust(&self.system, &conserved).map_err(|fault| self.system.error(fault))
    }
}

fn scaled(terms: &[ExactTerm], factor: Exact) -> Vec<ExactTerm> {
    terms.iter().map(|term| ExactTerm { number: term.number * factor, ..term.clone() }).collect()
}
