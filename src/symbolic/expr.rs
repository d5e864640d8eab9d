//! Expressions whose names are resolved, and whose products are not multiplied out.

use alloc::boxed::Box;
use alloc::vec::Vec;
use alloc::{slice, vec};
use core::cmp::Ordering;

use num_rational::Ratio;
use num_traits::{One, Zero};

use super::error::Result;
use super::names::Id;
use super::sum::{Number, check_number};

/// A scalar or a matrix. Two expressions compare by their nodes alone, wherever they were typed.
#[derive(Clone, Debug)]
pub(super) struct Expr {
    pub node: Node,
    /// The byte offset in the input that an error about it points to.
    pub at: usize,
}

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Node {
    /// Never negative.
    Number(Ratio<i128>),
    /// √−1.
    Imaginary,
    /// A named scalar, or the time.
    Scalar(Id),
    Identity,
    /// The letter's `flip` is always `None` here.
    Matrix(Letter),
    Negated(Box<Expr>),
    /// Two or more scalars, or two or more matrices.
    Sum(Vec<Expr>),
    /// Two or more factors, scalars and matrices in any order. None is itself a product.
    Product(Vec<Expr>),
    /// Only a scalar has a negative power: `U^-2` is the square of the letter `U^-1`.
    Power(Box<Expr>, i32),
    /// XY − YX, of two matrices.
    Commutator(Box<[Expr; 2]>),
    /// XY + YX, of two matrices.
    Anticommutator(Box<[Expr; 2]>),
    /// The transpose or adjoint of a matrix. The adjoint of a scalar is its conjugate.
    Flipped(Flip, Box<Expr>),
    /// The trace of a whole matrix.
    Trace(Box<Expr>),
    /// The determinant of a whole matrix. No equation has one.
    Determinant(Box<Expr>),
    /// A function of a scalar.
    Call(Function, Box<Expr>),
    /// A scalar to a scalar power that is not a whole number: the principal value.
    Raised(Box<[Expr; 2]>),
}

/// A matrix or one of its derivatives, perhaps inverted, and then perhaps transposed.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Letter {
    pub id: Id,
    pub order: u8,
    pub inverse: bool,
    pub flip: Option<Flip>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Flip {
    Transpose,
    Adjoint,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Function {
    Sin,
    Cos,
    Tan,
    Sinh,
    Cosh,
    Tanh,
    Exp,
    Ln,
    /// The principal root, except that an odd root of a negative real number is real.
    Root(u16),
}

impl Letter {
    pub fn new(id: Id, order: u8) -> Self {
        Self { id, order, inverse: false, flip: None }
    }

    pub fn inverted(self) -> Self {
        Self { inverse: !self.inverse, ..self }
    }

    /// The matrix or derivative itself, neither inverted nor transposed.
    pub fn plain(self) -> Self {
        Self::new(self.id, self.order)
    }
}

impl Node {
    pub fn at(self, at: usize) -> Expr {
        Expr { node: self, at }
    }
}

impl Expr {
    pub fn number(number: Number, at: usize) -> Result<Self> {
        check_number(number.abs(), at)?;
        let size = Node::Number(number.abs().to_ratio().unwrap_or_default()).at(at);
        Ok(if number < Number::zero() { size.negated() } else { size })
    }

    pub fn whole(number: u32, at: usize) -> Self {
        Node::Number(Ratio::from_integer(number.into())).at(at)
    }

    pub fn negated(self) -> Self {
        let at = self.at;
        match self.node {
            Node::Negated(inner) => inner.node.at(at),
            _ if self.is_zero() => self,
            _ => Node::Negated(self.into()).at(at),
        }
    }

    /// A sum of any number of terms. Beside a matrix, a scalar becomes that multiple of I.
    pub fn sum(mut terms: Vec<Self>, at: usize) -> Result<Self> {
        if terms.len() < 2 {
            return Ok(terms.pop().unwrap_or(Self::whole(0, at)));
        }
        if !terms.iter().all(Self::is_scalar) {
            terms = terms.into_iter().map(Self::into_matrix).collect::<Result<_>>()?;
        }
        Ok(Node::Sum(terms).at(at))
    }

    /// A product of any number of factors, with its sign outside and its numbers as one, in front.
    pub fn product(factors: Vec<Self>, at: usize) -> Result<Self> {
        let (mut number, mut negative, mut flat) = (Number::one(), false, Vec::new());
        let mut waiting: Vec<_> = factors.into_iter().rev().collect();
        while let Some(factor) = waiting.pop() {
            match factor.node {
                Node::Number(n) => {
                    number *= Number::from(n);
                    check_number(number, factor.at)?;
                }
                Node::Negated(inner) => {
                    negative = !negative;
                    waiting.push(*inner);
                }
                Node::Product(inner) => waiting.extend(inner.into_iter().rev()),
                _ => flat.push(factor),
            }
        }
        if !number.is_one() || flat.is_empty() {
            flat.insert(0, Self::number(number, at)?);
        }
        let product = if flat.len() == 1 { flat.remove(0).node } else { Node::Product(flat) };
        Ok(if negative { product.at(at).negated() } else { product.at(at) })
    }

    pub fn power(self, exponent: i32) -> Self {
        let at = self.at;
        match self.node {
            _ if exponent == 1 => self,
            Node::Number(n) if exponent == -1 && !n.is_zero() => Node::Number(n.recip()).at(at),
            _ => Node::Power(self.into(), exponent).at(at),
        }
    }

    /// A matrix as it is, and a scalar as that multiple of I.
    pub fn into_matrix(self) -> Result<Self> {
        let at = self.at;
        if self.is_scalar() {
            Self::product(vec![self, Node::Identity.at(at)], at)
        } else {
            Ok(self)
        }
    }

    pub fn is_zero(&self) -> bool {
        matches!(self.node, Node::Number(n) if n.is_zero())
    }

    pub fn is_scalar(&self) -> bool {
        match &self.node {
            Node::Identity | Node::Matrix(_) => false,
            Node::Trace(_) | Node::Determinant(_) => true,
            _ => self.children().iter().all(Self::is_scalar),
        }
    }

    pub fn children(&self) -> &[Self] {
        match &self.node {
            Node::Number(_) | Node::Imaginary | Node::Scalar(_) => &[],
            Node::Identity | Node::Matrix(_) => &[],
            Node::Sum(all) | Node::Product(all) => all,
            Node::Commutator(pair) | Node::Anticommutator(pair) | Node::Raised(pair) => &pair[..],
            Node::Negated(x) | Node::Power(x, _) | Node::Flipped(_, x) => slice::from_ref(x),
            Node::Trace(x) | Node::Determinant(x) | Node::Call(_, x) => slice::from_ref(x),
        }
    }

    pub fn children_mut(&mut self) -> &mut [Self] {
        match &mut self.node {
            Node::Number(_) | Node::Imaginary | Node::Scalar(_) => &mut [],
            Node::Identity | Node::Matrix(_) => &mut [],
            Node::Sum(all) | Node::Product(all) => all,
            Node::Commutator(pair) | Node::Anticommutator(pair) | Node::Raised(pair) => {
                &mut pair[..]
            }
            Node::Negated(x) | Node::Power(x, _) | Node::Flipped(_, x) => slice::from_mut(x),
            Node::Trace(x) | Node::Determinant(x) | Node::Call(_, x) => slice::from_mut(x),
        }
    }

    /// This expression and all those inside it, outermost first and from left to right.
    pub fn walk(&self) -> impl Iterator<Item = &Self> {
        let mut waiting = vec![self];
        core::iter::from_fn(move || {
            let next = waiting.pop()?;
            waiting.extend(next.children().iter().rev());
            Some(next)
        })
    }

    /// Each matrix in it, even inside a trace, and where it was typed.
    pub fn letters(&self) -> impl Iterator<Item = (Letter, usize)> {
        self.walk().filter_map(|expr| match expr.node {
            Node::Matrix(letter) => Some((letter, expr.at)),
            _ => None,
        })
    }

    /// The terms of a sum, or else the expression alone.
    pub fn terms(&self) -> &[Self] {
        if let Node::Sum(terms) = &self.node { terms } else { slice::from_ref(self) }
    }
}

impl PartialEq for Expr {
    fn eq(&self, other: &Self) -> bool {
        self.node == other.node
    }
}

impl Eq for Expr {}

impl PartialOrd for Expr {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl Ord for Expr {
    fn cmp(&self, other: &Self) -> Ordering {
        self.node.cmp(&other.node)
    }
}
