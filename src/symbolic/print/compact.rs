//! Polynomials in matrices as a paper prints them, with dots and superscripts: tr(2U̇² − cU⁴).

use alloc::string::ToString;
use alloc::vec::Vec;
use alloc::{format, slice};

use super::expression::{Speller, bracketed};
use super::glyphs::{Glyphs, glyphs, name};
use super::page::Join;
use crate::symbolic::expand::{Conserved, Operation};
use crate::symbolic::expr::{Expr, Letter, Node};
use crate::symbolic::system::System;

/// The pieces of a quantity's formula. A line may break before any that is not joined tightly.
pub(super) fn pieces(system: &System, conserved: &Conserved) -> Vec<(Join, Glyphs)> {
    let (mut writer, expr) = (Writer::new(system), &conserved.expression);
    match (conserved.moved.and_then(|moved| moved.tilde), conserved.operation) {
        (Some(tilde), _) => writer.bracket(vectors(tilde), expr, Join::Term),
        (_, Operation::Matrix | Operation::Trace) => writer.sum(expr, Join::Term),
        (_, Operation::Momentum) => {
            let words = glyphs("angular momentum of ", r"\text{angular momentum of }");
            writer.pieces.push((Join::Term, words));
            writer.sum(expr, Join::Tight);
        }
        (_, Operation::Supertrace) => writer.bracket(supertrace(), expr, Join::Term),
        (_, Operation::BlockTrace) => writer.bracket(block_trace(), expr, Join::Term),
    }
    writer.pieces
}

pub(super) fn vectors(tilde: bool) -> Glyphs {
    if tilde { glyphs("r\u{303}", r"\vec{\tilde r}") } else { glyphs("r", r"\vec r") }
}

pub(super) fn supertrace() -> Glyphs {
    glyphs("str", r"\operatorname{str}")
}

pub(super) fn block_trace() -> Glyphs {
    glyphs("tr_L", r"\operatorname{tr}_{\mathrm L}")
}

struct Writer<'a> {
    system: &'a System,
    pieces: Vec<(Join, Glyphs)>,
    /// How many brackets are open.
    depth: usize,
}

impl<'a> Writer<'a> {
    fn new(system: &'a System) -> Self {
        Self { system, pieces: Vec::new(), depth: 0 }
    }

    fn sum(&mut self, expr: &Expr, start: Join) {
        let between = if self.depth > 1 { Join::Inner } else { Join::Term };
        for (i, term) in expr.terms().iter().enumerate() {
            let (sign, size) = match (&term.node, i) {
                (Node::Negated(size), 0) => ((start, glyphs("−", "-")), &**size),
                (Node::Negated(size), _) => ((between, glyphs("− ", "-")), &**size),
                (_, 0) => {
                    self.product(term, start);
                    continue;
                }
                _ => ((between, "+ ".into()), term),
            };
            self.pieces.push(sign);
            self.product(size, Join::Tight);
        }
    }

    fn product(&mut self, expr: &Expr, start: Join) {
        let factors = if let Node::Product(all) = &expr.node { all } else { slice::from_ref(expr) };
        self.factor(&factors[0], start);
        for factor in &factors[1..] {
            let next = self.pieces.len();
            self.factor(factor, Join::Close);
            if !can_touch(&self.pieces[next - 1].1, &self.pieces[next].1) {
                self.pieces[next].0 = Join::Factor;
            }
        }
    }

    fn factor(&mut self, expr: &Expr, join: Join) {
        match &expr.node {
            Node::Sum(_) | Node::Product(_) => self.bracket(Glyphs::default(), expr, join),
            Node::Trace(operand) => self.bracket(glyphs("tr", r"\operatorname{tr}"), operand, join),
            Node::Power(base, power) if matches!(base.node, Node::Sum(_) | Node::Product(_)) => {
                self.factor(base, join);
                self.pieces.push((Join::Tight, Glyphs::default().power(*power)));
            }
            _ => self.pieces.push((join, self.unbroken(expr, 1))),
        }
    }

    fn bracket(&mut self, function: Glyphs, inside: &Expr, join: Join) {
        self.pieces.push((join, function + glyphs("(", r"\bigl(")));
        self.depth += 1;
        self.sum(inside, Join::Tight);
        self.depth -= 1;
        self.pieces.push((Join::Tight, glyphs(")", r"\bigr)")));
    }

    /// A power of something that stays on one line.
    fn unbroken(&self, expr: &Expr, power: i32) -> Glyphs {
        let inline = |expr| {
            let mut writer = Writer::new(self.system);
            writer.sum(expr, Join::Tight);
            joined(writer.pieces)
        };
        let raised = |base: Glyphs| base + Glyphs::default().power(power);
        match &expr.node {
            Node::Number(n) if power == 1 => n.to_string().as_str().into(),
            Node::Matrix(letter) => {
                self.letter(*letter)
                    + Glyphs::default().power(if letter.inverse { -power } else { power })
            }
            Node::Power(base, own) if power == 1 => self.unbroken(base, *own),
            Node::Flipped(_, x) if power == 1 && !x.is_scalar() => {
                let is_bare = matches!(x.node, Node::Matrix(l) if !l.inverse);
                (if is_bare { inline(x) } else { bracketed(inline(x)) })
                    + glyphs("ᵀ", r"^{\mathsf T}")
            }
            Node::Commutator(pair) => {
                raised(Glyphs::from("[") + inline(&pair[0]) + ", " + inline(&pair[1]) + "]")
            }
            Node::Trace(_) => raised(bracketed(inline(expr))),
            _ if power == 1 => Speller::new(self.system).factor(expr),
            _ => raised(Speller::new(self.system).base(expr)),
        }
    }

    fn letter(&self, Letter { id, order, .. }: Letter) -> Glyphs {
        let entry = &self.system.names[id];
        let digits = entry.text.find(|c: char| c.is_ascii_digit()).unwrap_or(entry.text.len());
        let (letter, digits) = entry.text.split_at(digits);
        let mut letter = name(letter, entry.var_shape);
        if entry.needs_bold {
            letter.latex = format!(r"\boldsymbol{{{}}}", letter.latex);
        }
        let index =
            if digits.is_empty() { "".into() } else { glyphs(digits, format!("_{{{digits}}}")) };
        match order {
            0 => letter + index,
            1 => letter.accent('\u{307}', "dot") + index,
            2 => letter.accent('\u{308}', "ddot") + index,
            _ => {
                let primes = glyphs("′".repeat(order.into()), "'".repeat(order.into()));
                glyphs("", "{") + letter + index + primes + glyphs("", "}")
            }
        }
    }
}

/// The pieces on one line.
pub(super) fn joined(pieces: Vec<(Join, Glyphs)>) -> Glyphs {
    pieces.into_iter().enumerate().fold(Glyphs::default(), |line, (i, (join, piece))| {
        let is_spaced = i > 0 && !matches!(join, Join::Tight | Join::Close);
        line + glyphs(if is_spaced { " " } else { "" }, " ") + piece
    })
}

/// Whether two factors with no space between them spell no word, longer name or derivative.
fn can_touch(left: &Glyphs, right: &Glyphs) -> bool {
    let is_number = left.text.bytes().all(|byte| byte.is_ascii_digit());
    let has_index = |factor: &Glyphs| factor.text.contains(|c: char| c.is_ascii_digit());
    let is_function = right.text.find('(').is_some_and(|place| place > 0);
    let starts_small = right.text.starts_with(|c: char| c.is_ascii_lowercase());
    let ends_in_letter = left.text.ends_with(|c: char| c.is_ascii_alphabetic());
    !is_function
        && (is_number || !(has_index(left) || ends_in_letter && starts_small || left.text == "d"))
}
