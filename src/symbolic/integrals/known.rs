//! What follows from the integrals so far: their sums, products, transposes and traces.

use alloc::collections::BTreeMap;
use alloc::vec;
use alloc::vec::Vec;

use num_traits::{One, Zero};

use super::alphabet::{Alphabet, Role};
use super::candidates::{Candidate, Sampled};
use super::monomial::Monomial;
use crate::Fp;
use crate::symbolic::expand::Operation;
use crate::symbolic::linear::{Echelon, TooLarge};
use crate::symbolic::numbers::{Modular, random};

pub struct Known<'a> {
    alphabet: &'a Alphabet,
    seed: u64,
    multiplies_traces: bool,
    /// Linearly independent integrals, by degree.
    integrals: Vec<Vec<Factor>>,
    span: Echelon<Modular>,
    /// The position in `span` of each fingerprint.
    positions: BTreeMap<u64, usize>,
}

#[derive(Clone)]
struct Factor {
    sum: Candidate,
    is_product: bool,
}

/// A number times some things that are not constant. Their fingerprints add up, and 0 is for none.
type Part = (u64, Fp);

impl<'a> Known<'a> {
    pub fn new(&Sampled { flow, seed, .. }: &Sampled<'a>, degree: usize) -> Self {
        Self {
            alphabet: &flow.alphabet,
            seed,
            multiplies_traces: flow.has_traces(),
            integrals: vec![Vec::new(); degree + 1],
            span: Echelon::new(),
            positions: BTreeMap::new(),
        }
    }

    /// Adds an integral, and says whether it is new.
    pub fn add(&mut self, sum: &Candidate) -> Result<bool, TooLarge> {
        self.add_with_consequences(Factor { sum: sum.clone(), is_product: false }, sum.degree())
    }

    /// Adds the products of this degree, all of whose factors have a lower one.
    pub fn add_products(&mut self, degree: usize) -> Result<(), TooLarge> {
        let constants = self.alphabet.with_role(Role::Constant).map(|code| Candidate {
            operation: Operation::Matrix,
            terms: vec![(Monomial::of(vec![code]), Modular::one())],
        });
        for constant in constants {
            for place in 0..self.integrals[degree - 1].len() {
                let other = &self.integrals[degree - 1][place].sum;
                let products = [self.product(&constant, other), self.product(other, &constant)];
                products.into_iter().try_for_each(|sum| self.add_product(sum, degree))?;
            }
        }
        for low in 1..degree {
            let lefts = self.integrals[low].iter().filter(|factor| !factor.is_product);
            for left in lefts.map(|factor| factor.sum.clone()).collect::<Vec<_>>() {
                for place in 0..self.integrals[degree - low].len() {
                    let sum = self.product(&left, &self.integrals[degree - low][place].sum);
                    self.add_product(sum, degree)?;
                }
            }
        }
        Ok(())
    }

    fn add_product(&mut self, sum: Option<Candidate>, degree: usize) -> Result<(), TooLarge> {
        let Some(sum) = sum else { return Ok(()) };
        self.add_with_consequences(Factor { sum, is_product: true }, degree).map(drop)
    }

    /// The product, if it is among the things that are searched for.
    fn product(&self, left: &Candidate, right: &Candidate) -> Option<Candidate> {
        let is_scalar = match (left.operation, right.operation) {
            (Operation::Trace, _) if self.multiplies_traces => true,
            (Operation::Matrix, Operation::Matrix) => false,
            (Operation::Momentum, Operation::Momentum) if self.alphabet.form.is_p2() => false,
            _ => return None,
        };
        let mut terms = BTreeMap::new();
        for ((a, x), (b, y)) in
            left.terms.iter().flat_map(|a| right.terms.iter().map(move |b| (a, b)))
        {
            let mut product = b.clone();
            product.traces.extend_from_slice(&a.traces);
            product.alphas.extend_from_slice(&a.alphas);
            match is_scalar {
                true => product.traces.push(a.word.clone()),
                false => product.word = [&a.word[..], &b.word].concat(),
            }
            let number = Fp::new(self.alphabet.normalize(right.operation, &mut product));
            let total = terms.entry(product).or_insert(Modular::zero());
            *total += x * y * number;
        }
        let terms = terms.into_iter().filter(|(_, x)| !x.is_zero()).collect();
        Some(Candidate { operation: right.operation, terms })
    }

    fn add_with_consequences(&mut self, factor: Factor, degree: usize) -> Result<bool, TooLarge> {
        let mut vector = Vec::new();
        for (monomial, x) in &factor.sum.terms {
            for (key, number) in self.parts(factor.sum.operation, monomial) {
                let next = self.positions.len();
                vector.push((*self.positions.entry(key).or_insert(next), x * number));
            }
        }
        if self.span.insert(0, &vector)?.is_some() {
            return Ok(false);
        }
        let consequences = self.consequences(&factor.sum);
        let (operation, is_product) = (factor.sum.operation, factor.is_product);
        self.integrals[degree].push(factor);
        for sum in consequences {
            let is_product = is_product && sum.operation == operation;
            self.add_with_consequences(Factor { sum, is_product }, degree)?;
        }
        Ok(true)
    }

    /// The integrals of the same degree that follow from this one alone.
    fn consequences(&self, sum: &Candidate) -> Vec<Candidate> {
        let alphabet = self.alphabet;
        let changed = |operation, change: &dyn Fn(Monomial) -> Option<(i64, Monomial)>| {
            let terms = sum.terms.iter().map(|(term, x)| {
                change(term.clone()).map(|(sign, term)| (term, x * Fp::new(sign)))
            });
            Some(Candidate { operation, terms: terms.collect::<Option<_>>()? })
        };
        let same = |operation| changed(operation, &|monomial| Some((1, monomial)));
        let transposed = || {
            changed(sum.operation, &|mut monomial| {
                let word = core::mem::take(&mut monomial.word);
                Some((alphabet.transpose(&word, &mut monomial.word)?, monomial))
            })
        };
        let inverse = |m: Monomial| {
            let is_word = sum.terms.len() == 1 && m.traces.is_empty();
            Some((1, Monomial::of(alphabet.inverted(&m.word).filter(|_| is_word)?)))
        };
        let mut all = Vec::new();
        if sum.operation == Operation::Matrix {
            all.extend([transposed(), changed(Operation::Matrix, &inverse)]);
            if !alphabet.is_odd(&sum.terms[0].0.word) {
                all.push(same(Operation::Trace));
                if alphabet.form.is_graded() {
                    all.push(same(Operation::Momentum));
                }
            }
        } else if sum.operation == Operation::Momentum {
            let trace = |monomial| Some((1, Monomial { on_components: true, ..monomial }));
            all.extend([transposed(), changed(Operation::BlockTrace, &trace)]);
        }
        all.into_iter().flatten().collect()
    }

    /// A monomial in terms that are the same whichever operation it came from. Constant factors
    /// become random numbers, and constant terms are left out.
    fn parts(&self, operation: Operation, monomial: &Monomial) -> Vec<Part> {
        let bare = Monomial { traces: Vec::new(), ..monomial.clone() };
        let mut parts = self.blocks(operation, &bare);
        for word in &monomial.traces {
            let factor = self.blocks(Operation::Trace, &Monomial::of(word.clone()));
            let times =
                |&(a, x): &Part| factor.iter().map(move |&(b, y)| (a.wrapping_add(b), x * y));
            parts = parts.iter().flat_map(times).collect();
        }
        let is_constant = monomial.codes().all(|code| self.alphabet[code].role == Role::Constant);
        parts.retain(|&(key, _)| key != 0 && !is_constant);
        parts
    }

    fn blocks(&self, operation: Operation, monomial: &Monomial) -> Vec<Part> {
        let on = |on_components, operation, sign| {
            let (key, number) =
                self.block(operation, Monomial { on_components, ..monomial.clone() });
            (key, number * Fp::new(sign))
        };
        let (form, trace) = (self.alphabet.form, Operation::BlockTrace);
        match operation {
            Operation::Matrix if form.is_p2() => {
                vec![on(false, operation, 1), on(true, operation, 1)]
            }
            Operation::Trace if form.is_graded() => {
                vec![on(false, trace, 1), on(true, trace, 1)]
            }
            Operation::Supertrace => vec![on(false, trace, 1), on(true, trace, -1)],
            _ => vec![on(monomial.on_components, operation, 1)],
        }
    }

    fn block(&self, operation: Operation, mut monomial: Monomial) -> Part {
        let mut number = self.alphabet.normalize(operation, &mut monomial);
        if operation == Operation::Matrix {
            let on_components = monomial.on_components;
            number *= self.alphabet.take_alphas(&mut monomial, on_components);
        }
        let alphas = monomial.alphas.drain(..).map(|code| random(self.seed, &[3, code]));
        let alphas = alphas.product::<Fp>() * Fp::new(number);
        let key = monomial.fingerprint(self.seed.wrapping_add(2 * operation as u64));
        let is_trace = matches!(operation, Operation::Trace | Operation::BlockTrace);
        if is_trace && self.alphabet.is_constant(&monomial.word) {
            return (0, Fp::reduce(key.into()) * alphas);
        }
        (key, alphas)
    }
}
