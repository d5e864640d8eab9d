//! Polynomials in matrices, which do not commute, and scalars, which do.

use alloc::collections::{BTreeMap, BTreeSet};
use alloc::vec;
use alloc::vec::Vec;

use num_traits::{Inv, One, Zero};

use super::error::{Result, refuse};
use super::expr::{Expr, Flip, Letter, Node};
use super::names::Id;
use super::relations::Relations;
use super::sum::{Budget, Number, Powers, Sum, Term, check_number, check_terms};
use super::system::System;

/// The most matrices in a product, and the highest power of anything.
pub(super) const MAX_DEGREE: usize = 1000;
pub(super) const TOO_HIGH: &str = "a power or a product of degree over 1,000 is too large";
pub(super) const NO_CONJUGATE: &str = "a complex conjugate alone is not supported: write `U^†` for \
    the conjugate transpose, or `U^T` for the transpose";

/// A scalar that a polynomial does not look inside.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Atom {
    /// √−1, which is first so that it leads each product. Its power is always 1.
    Imaginary,
    Name(Id),
    /// A function, a trace, a conjugate, or a sum that divides: see [`Algebra::scalar`].
    Compound(u32),
}

#[derive(Clone, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Monomial {
    pub scalars: Powers<Atom>,
    pub word: Vec<Letter>,
}

pub(super) type Polynomial = Vec<Term<Monomial>>;

pub(super) fn monomial(product: Monomial, at: usize) -> Polynomial {
    vec![Term { number: Number::one(), product, at }]
}

pub(super) fn word(word: Vec<Letter>, at: usize) -> Polynomial {
    monomial(Monomial { word, ..Monomial::default() }, at)
}

pub(super) fn is_scalar(p: &Polynomial) -> bool {
    p.iter().all(|term| term.product.word.is_empty())
}

pub(super) fn negate(mut p: Polynomial) -> Polynomial {
    p.iter_mut().for_each(|term| term.number = -term.number);
    p
}

/// The most factors in any term.
fn width(p: &Polynomial) -> usize {
    p.iter().map(|t| t.product.word.len() + t.product.scalars.0.len()).max().unwrap_or(0)
}

impl Term<Monomial> {
    /// The product, which keeps the place of `self`.
    fn times(&self, other: &Self, at: usize) -> Result<Self> {
        let (mut number, mut scalars) = (self.number * other.number, self.product.scalars.clone());
        for &(atom, power) in &other.product.scalars.0 {
            scalars.multiply(atom, power);
        }
        if scalars.0.first() == Some(&(Atom::Imaginary, 2)) {
            scalars.0.remove(0);
            number = -number;
        }
        let (left, right) = (&self.product.word, &other.product.word);
        let cancelled = left.iter().rev().zip(right).take_while(|(a, b)| a.inverted() == **b);
        let cancelled = cancelled.count();
        let word = [&left[..left.len() - cancelled], &right[cancelled..]].concat();
        let powers = scalars.0.iter().map(|(_, power)| power.unsigned_abs() as usize);
        if powers.chain([word.len()]).any(|degree| degree > MAX_DEGREE) {
            return refuse(at, TOO_HIGH);
        }
        check_number(number, at)?;
        Ok(Self { number, product: Monomial { scalars, word }, at: self.at })
    }

    pub fn inverted(mut self) -> Self {
        self.number = self.number.inv();
        for (atom, power) in &mut self.product.scalars.0 {
            if *atom == Atom::Imaginary { self.number = -self.number } else { *power = -*power }
        }
        self.product.word.reverse();
        self.product.word.iter_mut().for_each(|letter| *letter = letter.inverted());
        self
    }
}

/// Multiplies expressions out within a budget, and remembers what their compound scalars are.
#[derive(Clone, Debug)]
pub(super) struct Algebra {
    pub budget: Budget,
    /// The one scalar that is known to be real, unless a relation has a †. Then they all are.
    time: Id,
    has_real_scalars: bool,
    relations: Relations,
    /// Each with the number of its nodes.
    compounds: Vec<(Expr, usize)>,
    positions: BTreeMap<Expr, u32>,
}

impl Algebra {
    /// An algebra that knows of no relations.
    pub fn free(time: Id) -> Self {
        let (has_real_scalars, relations, compounds, positions) = Default::default();
        Self { budget: Budget::new(), time, has_real_scalars, relations, compounds, positions }
    }

    /// An algebra in which the system's symmetries remove transposes and adjoints.
    pub fn new(system: &System) -> Self {
        let relations = system.relations.clone();
        Self { has_real_scalars: relations.has_adjoint(), relations, ..Self::free(system.time) }
    }

    /// The scalar that an atom stands for.
    pub fn scalar(&self, atom: Atom) -> Expr {
        match atom {
            Atom::Imaginary => Node::Imaginary.at(0),
            Atom::Name(id) => Node::Scalar(id).at(0),
            Atom::Compound(position) => self.compounds[position as usize].0.clone(),
        }
    }

    /// The size of the compound scalars in a product, which are written out wherever they are used.
    pub fn weight(&self, scalars: &Powers<Atom>) -> usize {
        let size = |&(atom, _): &(Atom, i32)| match atom {
            Atom::Compound(position) => self.compounds[position as usize].1,
            _ => 0,
        };
        scalars.0.iter().map(size).sum()
    }

    pub fn atom(&mut self, scalar: &Expr) -> Result<Atom> {
        match scalar.node {
            Node::Imaginary => return Ok(Atom::Imaginary),
            Node::Scalar(id) => return Ok(Atom::Name(id)),
            _ => {}
        }
        let size = scalar.walk().count();
        self.budget.spend(1, 4 * size, scalar.at)?;
        Ok(Atom::Compound(*self.positions.entry(scalar.clone()).or_insert_with(|| {
            self.compounds.push((scalar.clone(), size));
            self.compounds.len() as u32 - 1
        })))
    }

    fn power_of_atom(&mut self, scalar: &Expr, power: i32) -> Result<Polynomial> {
        let scalars = Powers(vec![(self.atom(scalar)?, power)]);
        Ok(monomial(Monomial { scalars, word: Vec::new() }, scalar.at))
    }

    pub fn multiply_out(&mut self, expr: &Expr) -> Result<Polynomial> {
        let at = expr.at;
        let mut polynomial = match &expr.node {
            Node::Number(n) if n.is_zero() => Vec::new(),
            Node::Number(n) => vec![Term { number: (*n).into(), product: Monomial::default(), at }],
            Node::Identity => word(Vec::new(), at),
            Node::Matrix(letter) => word(vec![*letter], at),
            Node::Negated(x) => negate(self.multiply_out(x)?),
            Node::Sum(terms) => {
                let parts = terms.iter().map(|x| self.multiply_out(x)).collect::<Result<_>>()?;
                return self.add(parts, at);
            }
            Node::Product(factors) => {
                let mut product = self.multiply_out(&factors[0])?;
                for factor in &factors[1..] {
                    let next = self.multiply_out(factor)?;
                    product = self.multiply(&product, &next, factor.at)?;
                }
                product
            }
            Node::Power(x, n) => {
                let base = if *n < 0 { self.reciprocal(x)? } else { self.multiply_out(x)? };
                self.power(&base, n.unsigned_abs(), at)?
            }
            Node::Commutator(pair) | Node::Anticommutator(pair) => {
                let (x, y) = (self.multiply_out(&pair[0])?, self.multiply_out(&pair[1])?);
                let (xy, yx) = (self.multiply(&x, &y, at)?, self.multiply(&y, &x, at)?);
                let minus = matches!(expr.node, Node::Commutator(_));
                self.add(vec![xy, if minus { negate(yx) } else { yx }], at)?
            }
            Node::Flipped(flip, x) => {
                let inner = self.multiply_out(x)?;
                self.flip(inner, *flip, at)?
            }
            Node::Imaginary | Node::Scalar(_) | Node::Determinant(_) => {
                self.power_of_atom(expr, 1)?
            }
            Node::Trace(_) | Node::Call(..) | Node::Raised(_) => self.power_of_atom(expr, 1)?,
        };
        polynomial.iter_mut().for_each(|term| term.at = at);
        Ok(polynomial)
    }

    /// One over a scalar.
    pub fn reciprocal(&mut self, scalar: &Expr) -> Result<Polynomial> {
        let mut terms = self.multiply_out(scalar)?;
        match terms.len() {
            0 => refuse(scalar.at, "division by zero"),
            1 => Ok(vec![terms.remove(0).inverted()]),
            _ => self.power_of_atom(scalar, -1),
        }
    }

    /// The transpose or the adjoint.
    pub fn flip(&mut self, p: Polynomial, flip: Flip, at: usize) -> Result<Polynomial> {
        self.budget.spend(p.len(), width(&p), at)?;
        let mut sum = Sum::new();
        for mut term in p {
            if flip == Flip::Adjoint {
                self.conjugate_scalars(&mut term)?;
            }
            term.product.word.reverse();
            for letter in &mut term.product.word {
                match (self.relations.sign(letter.id, flip), letter.flip) {
                    (Some(sign), _) => term.number *= Number::from(i128::from(sign)),
                    (None, None) => letter.flip = Some(flip),
                    (None, Some(before)) if before == flip => letter.flip = None,
                    _ => return refuse(at, NO_CONJUGATE),
                }
            }
            sum.add(term)?;
        }
        Ok(sum.into_terms())
    }

    fn conjugate_scalars(&mut self, term: &mut Term<Monomial>) -> Result<()> {
        let may_be_complex = |part: &Expr| matches!(part.node, Node::Imaginary | Node::Matrix(_));
        for (atom, power) in core::mem::take(&mut term.product.scalars.0) {
            let scalar = self.scalar(atom);
            let conjugate = match &scalar.node {
                Node::Imaginary => {
                    term.number = -term.number;
                    atom
                }
                Node::Scalar(id) if *id == self.time => atom,
                _ if self.has_real_scalars && !scalar.walk().any(may_be_complex) => atom,
                Node::Flipped(_, inner) => self.atom(inner)?,
                _ => self.atom(&Node::Flipped(Flip::Adjoint, scalar.into()).at(term.at))?,
            };
            term.product.scalars.multiply(conjugate, power);
        }
        Ok(())
    }

    pub fn add(&mut self, mut parts: Vec<Polynomial>, at: usize) -> Result<Polynomial> {
        if parts.len() == 1 {
            return Ok(parts.remove(0));
        }
        self.budget.spend(parts.iter().map(Vec::len).sum(), 0, at)?;
        let mut sum = Sum::new();
        parts.into_iter().flatten().try_for_each(|term| sum.add(term))?;
        Ok(sum.into_terms())
    }

    pub fn multiply(&mut self, a: &Polynomial, b: &Polynomial, at: usize) -> Result<Polynomial> {
        self.budget.spend(a.len().saturating_mul(b.len()), width(a) + width(b), at)?;
        let mut sum = Sum::new();
        for x in a {
            b.iter().try_for_each(|y| sum.add(x.times(y, at)?))?;
        }
        Ok(sum.into_terms())
    }

    fn power(&mut self, base: &Polynomial, n: u32, at: usize) -> Result<Polynomial> {
        // Products of different matrices all differ, so the commonest excess is seen at once.
        let single = |term: &Term<Monomial>| match term.product.word[..] {
            [letter] => Some(letter.plain()),
            _ => None,
        };
        let letters: BTreeSet<_> = base.iter().filter_map(single).collect();
        check_terms(letters.len().saturating_pow(n), at)?;
        (0..n).try_fold(word(Vec::new(), at), |p, _| self.multiply(&p, base, at))
    }

    /// The polynomial as an expression. It is a scalar if no term has a matrix.
    pub fn expression(&mut self, p: &[Term<Monomial>], at: usize) -> Result<Expr> {
        let mut terms = Vec::with_capacity(p.len());
        for &Term { number, ref product, at } in p {
            let mut factors = vec![Expr::number(number, at)?];
            self.budget.spend(1, 4 * self.weight(&product.scalars), at)?;
            let scalars = product.scalars.0.iter();
            factors.extend(scalars.map(|&(atom, n)| Expr { at, ..self.scalar(atom) }.power(n)));
            for run in product.word.chunk_by(|a, b| a == b) {
                let power = Node::Matrix(Letter { flip: None, ..run[0] }).at(at);
                let power = power.power(run.len() as i32);
                factors.push(match run[0].flip {
                    Some(flip) => Node::Flipped(flip, power.into()).at(at),
                    None => power,
                });
            }
            terms.push(Expr::product(factors, at)?);
        }
        Expr::sum(terms, at)
    }
}
