//! The equations, evaluated exactly at a random point that obeys the relations.
//!
//! The prime is 3 modulo 4, so residues have imaginary parts and conjugates as complex numbers do.

use alloc::collections::BTreeMap;

use num_traits::{One, Zero};

use crate::Fp;
use crate::symbolic::expr::{Expr, Flip, Function, Letter, Node};
use crate::symbolic::layout::{Family, Layout};
use crate::symbolic::numbers::{Modular, random, residue};
use crate::symbolic::relations::{Combination, Relation};
use crate::symbolic::sample::Matrix;
use crate::symbolic::sum::Number;
use crate::symbolic::system::System;
use crate::symbolic::ties::Ties;

const SEED: u64 = 2005;

/// A value is `None` if it divides by zero, or inverts a singular matrix.
pub struct Probe {
    system: System,
    matrices: BTreeMap<Letter, Option<Matrix<Modular>>>,
}

/// The form to evaluate in. Only relations between vectors need the true shape. For the rest, large
/// or unknown dimensions become ones at which no short identity holds by accident.
pub fn form(system: &System) -> Layout {
    let form = system.form.plain();
    if system.relations.linear().next().is_some() {
        return form;
    }
    let inverts = system.equations.iter().flat_map(|e| e.right.letters()).any(|(l, _)| l.inverse);
    let unknown = if matches!(form.family, Family::P1 { .. }) { 8 } else { 16 };
    let [n, l, s] = form.shape.unwrap_or([unknown, if form.is_p2() && inverts { 1 } else { 4 }, 4]);
    // What counts is the size of each block, however the dimensions make it up.
    let within = |n: usize, factor: usize| factor.min(32_usize.div_ceil(n));
    let shape = match form.family {
        Family::P1 { .. } => [n.min(32), within(n, l), within(n, s)],
        Family::P2 => [n.min(16), within(n.min(16), l), n.min(16)],
        // An antisymmetric matrix has an inverse only if its size is even.
        _ => [n.min(16 + n % 2), 1, 1],
    };
    Layout { shape: Some(shape), ..form }
}

impl Probe {
    pub fn new(system: &System) -> Self {
        let system = System { form: form(system), ..system.clone() };
        let ties = Ties::new(&system);
        let draw = |letter| {
            let number = |key: &[u32]| random(SEED, key).into();
            (letter, Some(Matrix::draw((&system, &ties), letter, Modular::i(), number)))
        };
        let matrices = system.given_matrices().into_iter().map(draw).collect();
        let mut probe = Self { system, matrices };
        for place in probe.system.evaluation_order.clone() {
            let (head, right) = (probe.system.equations[place].head, probe.right(place));
            probe.matrices.insert(head, right);
        }
        probe
    }

    fn right(&self, place: usize) -> Option<Matrix<Modular>> {
        let equation = &self.system.equations[place];
        if !equation.right.is_zero() {
            return self.matrix(&equation.right);
        }
        let ties = Ties::new(&self.system);
        Some(Matrix::draw((&self.system, &ties), equation.head, One::one(), |_| Zero::zero()))
    }

    /// Whether a relation holds for the derivatives of this order.
    pub fn holds(&self, relation: &Relation, order: u8) -> Option<bool> {
        match *relation {
            Relation::Symmetry(id, flip, sign) => {
                let matrix = self.letter(Letter::new(id, order))?;
                Some(flipped(&matrix, flip) == matrix.map(|x| x * Fp::new(sign.into())))
            }
            Relation::Linear(ref sum) => self.vanishes(sum, order),
        }
    }

    fn vanishes(&self, sum: &Combination, order: u8) -> Option<bool> {
        let mut total = BTreeMap::<usize, Modular>::new();
        for &(number, item) in sum {
            let part = self.system.part(Letter::new(item.id, order), item.array);
            let block = &self.letter(part.letter)?.blocks[part.block.side];
            let block = if part.block.is_transposed { &block.transposed() } else { block };
            for component in 0..part.width() {
                let entry = block.entries[part.place(part.position(item) + component)];
                *total.entry(component).or_default() += residue(number.into()) * entry;
            }
        }
        Some(total.values().all(Zero::is_zero))
    }

    fn letter(&self, letter: Letter) -> Option<Matrix<Modular>> {
        let plain = self.matrices.get(&letter.plain())?.as_ref()?;
        if letter.inverse { plain.inverse() } else { Some(plain.clone()) }
    }

    fn matrix(&self, expr: &Expr) -> Option<Matrix<Modular>> {
        let identity = || Matrix::identity(self.system.form);
        Some(match &expr.node {
            Node::Matrix(letter) => self.letter(*letter)?,
            Node::Negated(x) => self.matrix(x)?.map(|x| -x),
            Node::Sum(terms) => {
                let add = |sum: Matrix<_>, term| Some(sum.plus(&self.matrix(term)?));
                terms[1..].iter().try_fold(self.matrix(&terms[0])?, add)?
            }
            Node::Product(factors) => {
                let mut scalars = factors.iter().filter(|x| x.is_scalar());
                let scalar = scalars.try_fold(Modular::one(), |p, x| Some(p * self.scalar(x)?))?;
                let matrices = factors.iter().filter(|x| !x.is_scalar()).map(|x| self.matrix(x));
                matrices.reduce(|a, b| Some(a?.times(&b?)))??.map(|x| scalar * x)
            }
            Node::Power(base, exponent) => {
                let (base, exponent) = (self.matrix(base)?, exponent.unsigned_abs());
                (0..u32::BITS - exponent.leading_zeros()).rev().fold(identity(), |power, bit| {
                    let square = power.times(&power);
                    if exponent >> bit & 1 == 1 { square.times(&base) } else { square }
                })
            }
            Node::Commutator(pair) | Node::Anticommutator(pair) => {
                let (x, y) = (self.matrix(&pair[0])?, self.matrix(&pair[1])?);
                let minus = matches!(expr.node, Node::Commutator(_));
                x.times(&y).plus(&y.times(&x).map(|x| if minus { -x } else { x }))
            }
            Node::Flipped(flip, x) => flipped(&self.matrix(x)?, *flip),
            _ => identity(),
        })
    }

    fn scalar(&self, expr: &Expr) -> Option<Modular> {
        let mut children = expr.children().iter().map(|x| self.scalar(x));
        Some(match &expr.node {
            Node::Number(ratio) => residue(Number::from(*ratio).into()),
            Node::Imaginary => Modular::i(),
            Node::Scalar(id) => random(SEED, &[(*id).into()]).into(),
            Node::Negated(x) => -self.scalar(x)?,
            Node::Sum(_) => children.sum::<Option<_>>()?,
            Node::Product(_) => children.product::<Option<_>>()?,
            Node::Power(base, exponent) => {
                let size = num_traits::pow(self.scalar(base)?, exponent.unsigned_abs() as usize);
                if *exponent < 0 {
                    Modular::one() / Some(size).filter(|x| !x.is_zero())?
                } else {
                    size
                }
            }
            Node::Flipped(Flip::Adjoint, x) => self.scalar(x)?.conj(),
            Node::Flipped(Flip::Transpose, x) => self.scalar(x)?,
            Node::Trace(x) => self.matrix(x)?.blocks.iter().map(|block| block.trace()).sum(),
            Node::Call(function, x) => call(*function, self.scalar(x)?)?,
            _ => opaque(0, [children.next()??, children.next()??])?,
        })
    }
}

fn flipped(matrix: &Matrix<Modular>, flip: Flip) -> Matrix<Modular> {
    matrix.transposed().map(|x| if flip == Flip::Adjoint { x.conj() } else { x })
}

/// A random function that is odd, or even, if this one is.
fn call(function: Function, z: Modular) -> Option<Modular> {
    let (code, parity) = match function {
        Function::Sin => (1, -1),
        Function::Tan => (2, -1),
        Function::Sinh => (3, -1),
        Function::Tanh => (4, -1),
        Function::Cos => (5, 1),
        Function::Cosh => (6, 1),
        Function::Exp => (7, 0),
        Function::Ln => (8, 0),
        Function::Root(n) => (8 + u32::from(n), 0),
    };
    Some(opaque(code, [z; 2])? + opaque(code, [-z; 2])? * Fp::new(parity))
}

/// A random function, of which nothing is known but that conjugate arguments give conjugate values.
fn opaque(code: u32, arguments: [Modular; 2]) -> Option<Modular> {
    let value = |[a, b]: [Modular; 2]| {
        let parts = [a.re, a.im, b.re, b.im].map(|part| part.to_u64().ok());
        let seed = parts
            .into_iter()
            .try_fold(SEED, |seed, part| random(seed ^ part?, &[code]).to_u64().ok())?;
        Some(Modular::new(random(seed, &[0]), random(seed, &[1])))
    };
    Some(value(arguments)? + value(arguments.map(|z| z.conj()))?.conj())
}
