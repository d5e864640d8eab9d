//! Matrix equations and scalars, spelled so that the reader takes them back with the same meaning.

use alloc::collections::BTreeSet;
use alloc::string::ToString;
use alloc::vec::Vec;
use alloc::{format, slice};

use num_traits::One;

use super::glyphs::{Glyphs, glyphs, name};
use crate::symbolic::expr::{Expr, Flip, Function, Letter, Node};
use crate::symbolic::names::{Id, Kind};
use crate::symbolic::system::{Equation, System};

pub(super) fn bracketed(inside: Glyphs) -> Glyphs {
    Glyphs::from("(") + inside + ")"
}

/// The name that text, LaTeX and NumPy give to a function other than a root.
pub(super) fn function_name(function: Function) -> &'static str {
    match function {
        Function::Sin => "sin",
        Function::Cos => "cos",
        Function::Tan => "tan",
        Function::Sinh => "sinh",
        Function::Cosh => "cosh",
        Function::Tanh => "tanh",
        Function::Exp => "exp",
        Function::Ln => "ln",
        Function::Root(_) => "sqrt",
    }
}

fn exponent(power: i32) -> Glyphs {
    glyphs(format!("^{power}"), format!("^{{{power}}}"))
}

/// What `expr` divides by, if it is a reciprocal.
fn divisor(expr: &Expr) -> Option<&Expr> {
    if let Node::Power(base, -1) = &expr.node { Some(base) } else { None }
}

#[derive(Clone, Copy)]
pub(in crate::symbolic) struct Speller<'a> {
    system: &'a System,
    /// Whether derivatives are written as `du/dz`, and not with primes.
    leibniz: bool,
}

impl<'a> Speller<'a> {
    pub fn new(system: &'a System) -> Self {
        Self { system, leibniz: false }
    }

    pub fn equations(self) -> Vec<Glyphs> {
        let constants: BTreeSet<_> = self.system.unchanging().map(|e| e.head).collect();
        // Primes would be read back as derivatives by t, and a prime on a constant as a transpose.
        let names_time = self.name(self.system.time).text != "t";
        let spell = |Equation { head, sides, .. }: &Equation| {
            let mut letters =
                sides.iter().flat_map(Expr::letters).map(|(letter, _)| letter.plain());
            let unclear = letters.any(|letter| letter != *head && constants.contains(&letter));
            let [left, right] =
                [names_time || unclear, unclear].map(|leibniz| Self { leibniz, ..self });
            left.sum(&sides[0]) + " = " + right.sum(&sides[1])
        };
        self.system.typed().map(spell).collect()
    }

    pub fn name(self, id: Id) -> Glyphs {
        let entry = &self.system.names[id];
        name(&entry.text, entry.var_shape)
    }

    /// With its argument, if it is a function of the time.
    pub fn marked_name(self, id: Id) -> Glyphs {
        self.name(id) + self.argument(id)
    }

    fn argument(self, id: Id) -> Glyphs {
        let name = &self.system.names[id];
        // That an unknown depends on the time goes without saying.
        let is_marked = name.of_time && !matches!(name.kind, Kind::Unknown(_));
        if is_marked { bracketed(self.name(self.system.time)) } else { "".into() }
    }

    fn letter(self, letter: Letter) -> Glyphs {
        if self.system.names.is_sum(letter.id) {
            let own = self.system.equations.iter().find(|equation| equation.head.id == letter.id);
            return own.map(|own| bracketed(self.sum(&own.sides[1]))).unwrap_or_default();
        }
        let mut spelled = self.name(letter.id);
        if self.system.names[letter.id].needs_bold {
            spelled = glyphs(r"\mathbf{", r"\boldsymbol{") + spelled + "}";
        }
        if self.leibniz && letter.order > 0 {
            let order = if letter.order > 1 { exponent(letter.order.into()) } else { "".into() };
            let d = glyphs("d", "d ");
            let above = d.clone() + order.clone() + spelled;
            return above + "/" + d + self.name(self.system.time) + order;
        }
        spelled + "'".repeat(letter.order.into()).as_str() + self.argument(letter.id)
    }

    fn raisable(self, letter: Letter) -> Glyphs {
        let spelled = self.letter(letter);
        if self.leibniz && letter.order > 0 { bracketed(spelled) } else { spelled }
    }

    pub fn sum(self, expr: &Expr) -> Glyphs {
        Glyphs::joined(self.terms(expr), " ")
    }

    /// Each term with its sign.
    pub fn terms(self, expr: &Expr) -> impl Iterator<Item = Glyphs> {
        expr.terms().iter().enumerate().map(move |(i, term)| match &term.node {
            Node::Negated(size) => {
                Glyphs::from(if i == 0 { "-" } else { "- " }) + self.product(size)
            }
            _ => Glyphs::from(if i == 0 { "" } else { "+ " }) + self.product(term),
        })
    }

    fn product(self, expr: &Expr) -> Glyphs {
        let factors = if let Node::Product(all) = &expr.node { all } else { slice::from_ref(expr) };
        let mut spelled = Glyphs::default();
        for (i, factor) in factors.iter().enumerate() {
            let next = match (divisor(factor), &factor.node) {
                (Some(divisor), _) => {
                    spelled = spelled + if i == 0 { "1/" } else { "/" } + self.factor(divisor);
                    continue;
                }
                (_, Node::Number(n)) => n.to_string().as_str().into(),
                _ => self.factor(factor),
            };
            let star = i > 0 && self.needs_star(&factors[i - 1], factor, &next);
            spelled = spelled
                + if star { glyphs(" * ", r" \cdot ") } else { " "[..i.min(1)].into() }
                + next;
        }
        spelled
    }

    /// Whether two factors side by side could pass for a function, a derivative or one divisor.
    fn needs_star(self, before: &Expr, factor: &Expr, spelled: &Glyphs) -> bool {
        let text = |expr: &Expr| match expr.node {
            Node::Scalar(id) | Node::Matrix(Letter { id, .. }) => {
                self.system.names[id].text.as_str()
            }
            _ => "",
        };
        let mut base = before;
        while let Node::Power(inner, _) | Node::Flipped(_, inner) = &base.node {
            base = inner;
        }
        let is_number = matches!(before.node, Node::Number(_));
        let could_be_called = factor.is_scalar() || text(base).starts_with(['f', 'F']);
        text(base) == "d"
            || divisor(before).is_some() && factor.is_scalar()
            || spelled.text.starts_with(|c: char| c.is_ascii_digit())
            || spelled.text.starts_with('(') && could_be_called && !is_number
    }

    pub fn factor(self, expr: &Expr) -> Glyphs {
        match &expr.node {
            Node::Matrix(letter) if letter.inverse => self.raisable(*letter) + exponent(-1),
            Node::Matrix(letter) => self.letter(*letter),
            Node::Power(base, n) => match base.node {
                Node::Matrix(letter) if letter.inverse => self.raisable(letter) + exponent(-n),
                _ => self.base(base) + exponent(*n),
            },
            Node::Flipped(Flip::Transpose, x) => self.base(x) + glyphs("^T", r"^{\mathsf T}"),
            Node::Flipped(Flip::Adjoint, x) => {
                // `a^†` would be refused, as a matrix that was not declared.
                let base = if x.is_scalar() { bracketed(self.sum(x)) } else { self.base(x) };
                base + glyphs("^†", r"^{\dagger}")
            }
            Node::Raised(pair) => {
                // Without brackets, a scalar e would be read back as the exponential.
                let base = self.base(&pair[0]);
                let base = if base.text == "e" || base.text.starts_with("e(") {
                    bracketed(base)
                } else {
                    base
                };
                base + glyphs("^(", "^{") + self.sum(&pair[1]) + glyphs(")", "}")
            }
            Node::Trace(x) => glyphs("tr", r"\operatorname{tr}") + bracketed(self.sum(x)),
            Node::Determinant(x) => glyphs("det", r"\det") + bracketed(self.sum(x)),
            Node::Call(Function::Root(2), x) => {
                glyphs("sqrt(", r"\sqrt{") + self.sum(x) + glyphs(")", "}")
            }
            Node::Call(Function::Root(n), x) => {
                Glyphs::from(format!(r"\sqrt[{n}]{{").as_str()) + self.sum(x) + "}"
            }
            Node::Call(Function::Exp, x) if self.system.names.find("e").is_none() => {
                glyphs("exp(", "e^{") + self.sum(x) + glyphs(")", "}")
            }
            Node::Call(function, x) => {
                let name = function_name(*function);
                glyphs(name, format!(r"\{name}")) + bracketed(self.sum(x))
            }
            _ => self.base(expr),
        }
    }

    /// What can take a superscript: in brackets, unless it is a single symbol.
    pub fn base(self, expr: &Expr) -> Glyphs {
        let pair = |pair: &[Expr; 2]| self.sum(&pair[0]) + ", " + self.sum(&pair[1]);
        match &expr.node {
            Node::Number(n) if n.denom().is_one() => n.to_string().as_str().into(),
            Node::Imaginary => "i".into(),
            Node::Identity if self.system.names.find("I").is_some() => glyphs("Id", r"\mathrm{Id}"),
            Node::Identity => "I".into(),
            Node::Scalar(id) => self.marked_name(*id),
            Node::Matrix(letter) if !letter.inverse => self.raisable(*letter),
            Node::Commutator(both) => Glyphs::from("[") + pair(both) + "]",
            Node::Anticommutator(both) => glyphs("{", r"\{") + pair(both) + glyphs("}", r"\}"),
            _ => bracketed(self.sum(expr)),
        }
    }
}
