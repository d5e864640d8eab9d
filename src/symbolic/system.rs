//! A checked system of matrix equations: what reading gives, and every later stage starts from.

use alloc::collections::BTreeMap;
use alloc::string::String;
use alloc::vec::Vec;

use super::Options;
use super::error::{Error, Fault};
use super::expr::{Expr, Letter, Node};
use super::layout::Layout;
use super::names::{Id, Kind, Names};
use super::relations::Relations;

#[derive(Clone, Debug)]
pub(super) struct System {
    pub form: Layout,
    pub relations: Relations,
    pub names: Names,
    pub time: Id,
    /// One for each unknown, in the order in which they were typed.
    pub equations: Vec<Equation>,
    /// Positions in `equations`, each after those of the equations whose heads it uses.
    pub evaluation_order: Vec<usize>,
    /// Readings that the user should check.
    pub notes: Vec<String>,
    pub text: String,
    pub options: Options,
    pub scalars: Scalars,
    /// Whether a derivative was taken of a scalar whose value was awaited.
    pub awaits_values: bool,
    /// Whether the time as a subscript is an argument, as in `\dot X_t`, and not a derivative.
    pub has_subscript_arguments: bool,
}

/// What is known of the named scalars, which decides their derivatives.
#[derive(Clone, Debug, PartialEq)]
pub(super) enum Scalars {
    /// They stay symbols, and are constant unless they are written as `ω(t)`.
    Symbols,
    /// The system is to be solved, and must be read again once they have values.
    Awaited,
    /// Those that depend on the time have these values, and the rest are constant.
    Given(BTreeMap<Id, Expr>),
}

/// `head` = `right`, where `head` is the unknown's highest derivative.
#[derive(Clone, Debug)]
pub(super) struct Equation {
    pub head: Letter,
    /// A matrix, or else the number 0. In P1 and P2 it has the parity of the head, the terms of
    /// every sum in it have one parity, and every trace in it is of an even matrix.
    pub right: Expr,
    /// The two sides as they were typed, for printing. Nothing is promised of their parity.
    pub sides: [Expr; 2],
    pub at: usize,
}

/// Which blocks of a P1 or P2 matrix can be other than zero.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Parity {
    /// The diagonal blocks. A scalar counts as even.
    Even,
    /// The blocks that hold the vectors.
    Odd,
}

impl System {
    /// Places a fault from any stage in the text of the equations.
    pub fn error(&self, fault: Fault) -> Error {
        Error::new(fault, &self.text)
    }

    /// Each unknown with the order of its equation, in the order of the equations. Even matrices
    /// and inverted sums have equations too, but no arrays.
    pub fn unknowns(&self) -> impl Iterator<Item = (Id, u8)> {
        let all = self.equations.iter().map(|equation| (equation.head.id, equation.head.order));
        all.filter(|&(id, _)| self.names.has_vectors(id) && !self.names.is_sum(id))
    }

    /// The equations without those of inverted sums.
    pub fn typed(&self) -> impl Iterator<Item = &Equation> {
        self.equations.iter().filter(|equation| !self.names.is_sum(equation.head.id))
    }

    /// The equations such as `N' = 0`.
    pub fn unchanging(&self) -> impl Iterator<Item = &Equation> {
        self.equations
            .iter()
            .filter(|equation| equation.head.order == 1 && equation.right.is_zero())
    }

    pub fn constants(&self) -> impl Iterator<Item = Id> {
        self.names.of_kind(Kind::Constant)
    }

    pub fn coefficients(&self) -> impl Iterator<Item = Id> {
        self.names.of_kind(Kind::Coefficient)
    }

    /// The named scalars, other than the time.
    pub fn scalars(&self) -> impl Iterator<Item = Id> {
        self.names.of_kind(Kind::Scalar)
    }

    /// Whether the equations were typed with a node like this one.
    pub fn mentions(&self, node: &Node) -> bool {
        let sides = self.equations.iter().flat_map(|equation| &equation.sides);
        sides.flat_map(Expr::walk).any(|expr| expr.node == *node)
    }

    /// The parity of an expression in P1 or P2. There is none if a sum in it has terms of both
    /// parities, or if a trace in it is of an odd matrix.
    pub fn parity(&self, expr: &Expr) -> Option<Parity> {
        let parts = expr.children().iter().map(|child| Some(self.parity(child)? == Parity::Odd));
        let parts: Vec<bool> = parts.collect::<Option<_>>()?;
        let odd = match expr.node {
            Node::Matrix(letter) => self.names.has_vectors(letter.id),
            Node::Sum(_) if parts.contains(&!parts[0]) => return None,
            Node::Trace(_) if parts[0] => return None,
            Node::Determinant(_) => false,
            Node::Sum(_) => parts[0],
            Node::Power(_, exponent) => parts[0] && exponent % 2 != 0,
            _ => parts.iter().fold(false, |odd, part| odd ^ part),
        };
        Some(if odd { Parity::Odd } else { Parity::Even })
    }
}
