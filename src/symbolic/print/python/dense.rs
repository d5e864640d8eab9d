//! Dense matrices as NumPy expressions, with no product multiplied out.

use alloc::collections::BTreeSet;
use alloc::format;
use alloc::string::String;
use alloc::vec::Vec;

use super::Module;
use crate::symbolic::expr::{Expr, Flip, Letter, Node};

const ZERO: &str = r#"np.zeros((sizes["K"], sizes["K"]))"#;

impl Module<'_> {
    /// Computes each highest derivative, and each inverse just before its first use.
    pub(super) fn assign_matrices(&self, body: &mut Vec<String>) {
        let (system, mut inverted) = (self.system, BTreeSet::new());
        for equation in system.evaluation_order.iter().map(|&place| &system.equations[place]) {
            self.invert(&equation.right, &mut inverted, body);
            let value = self.matrix_total(&equation.right, "    ");
            body.push(format!("{} = {value}", self.variable(equation.head)));
        }
        body.push("return {".into());
        for head in system.typed().map(|equation| equation.head) {
            body.push(format!(r#"    "{}": {},"#, system.names[head.id].text, self.variable(head)));
        }
        body.push("}".into());
    }

    /// Computes the inverses that `expr` is the first to use.
    pub(super) fn invert(&self, expr: &Expr, done: &mut BTreeSet<Letter>, body: &mut Vec<String>) {
        for (letter, _) in expr.letters().filter(|&(x, _)| x.inverse && done.insert(x)) {
            let [inverse, plain] = [letter, letter.plain()].map(|letter| self.variable(letter));
            body.push(format!("{inverse} = np.linalg.inv({plain})"));
        }
    }

    /// A matrix with a line for each term.
    pub(super) fn matrix_total(&self, expr: &Expr, indent: &str) -> String {
        if expr.is_zero() {
            return ZERO.into();
        }
        let lines = expr.terms().iter().map(|term| format!("{indent}    {},\n", self.matrix(term)));
        format!("_total(\n{}{indent})", lines.collect::<String>())
    }

    fn variable(&self, letter: Letter) -> String {
        let name = match self.system.names.is_sum(letter.id) {
            true => format!("sum_{}", letter.id),
            false => self.system.matrix_name(letter),
        };
        if letter.inverse { format!("inverse_{name}") } else { name }
    }

    /// A matrix with no brackets around it.
    pub(super) fn matrix(&self, expr: &Expr) -> String {
        let factor = |x: &Expr| match x.node {
            _ if x.is_scalar() => self.scalar(x),
            Node::Product(_) => format!("({})", self.matrix(x)),
            _ => self.operand(x),
        };
        match &expr.node {
            Node::Matrix(letter) => self.variable(*letter),
            Node::Negated(x) => format!("-{}", self.operand(x)),
            Node::Sum(terms) => {
                let signed = |(i, term): (usize, &Expr)| match &term.node {
                    _ if i == 0 => self.matrix(term),
                    Node::Negated(size) => format!(" - {}", self.operand(size)),
                    _ => format!(" + {}", self.matrix(term)),
                };
                terms.iter().enumerate().map(signed).collect()
            }
            Node::Product(factors) => {
                let (scalars, matrices): (Vec<_>, Vec<_>) =
                    factors.iter().partition(|x| x.is_scalar());
                let matrices: Vec<_> = matrices.into_iter().map(factor).collect();
                scalars
                    .into_iter()
                    .map(|x| factor(x) + " * ")
                    .chain([matrices.join(" @ ")])
                    .collect()
            }
            Node::Power(base, n) => format!("np.linalg.matrix_power({}, {n})", self.matrix(base)),
            Node::Commutator(pair) | Node::Anticommutator(pair) => {
                let sign = if matches!(expr.node, Node::Commutator(_)) { "" } else { "anti" };
                format!("_{sign}commutator({}, {})", self.matrix(&pair[0]), self.matrix(&pair[1]))
            }
            Node::Flipped(Flip::Transpose, x) => factor(x) + ".T",
            Node::Flipped(Flip::Adjoint, x) => factor(x) + ".conj().T",
            _ => r#"np.eye(sizes["K"])"#.into(),
        }
    }

    /// A matrix that can follow a minus.
    fn operand(&self, expr: &Expr) -> String {
        match expr.node {
            Node::Sum(_) | Node::Negated(_) => format!("({})", self.matrix(expr)),
            _ => self.matrix(expr),
        }
    }
}
