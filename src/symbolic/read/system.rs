//! Finds each equation's unknown, solves for it, and checks that the form can hold the result.

use alloc::collections::{BTreeMap, BTreeSet};
use alloc::string::String;
use alloc::vec::Vec;
use alloc::{format, vec};

use super::parser::{Parser, Sides};
use super::polynomial::{Letter, Polynomial, invert, negate};
use crate::symbolic::Form;
use crate::symbolic::error::{Result, refuse};
use crate::symbolic::names::{Id, Names};
use crate::symbolic::sum::Budget;

/// `head` = `right`, where `head` is the unknown's highest derivative.
pub(in crate::symbolic) struct Equation {
    pub head: Letter,
    pub right: Polynomial,
    pub at: usize,
}

/// What is known of a system once its equations have been read.
#[derive(Clone, Debug)]
pub(in crate::symbolic) struct System {
    pub form: Form,
    pub names: Names,
    /// The highest derivative of each unknown, each after those that its equation uses.
    pub heads: Vec<Letter>,
    /// The order of each unknown's equation.
    pub orders: BTreeMap<Id, u8>,
    /// The matrices whose inverses are used.
    pub inverted: BTreeSet<Letter>,
}

impl System {
    pub fn read(input: &str, form: Form) -> Result<(Self, Vec<Equation>)> {
        let mut parser = Parser::new(input)?;
        let all_sides = parser.equations()?;
        if all_sides.is_empty() {
            return refuse(0, "there is no equation: give one such as `U'' = AU + UA + cU^3`");
        }
        let Parser { names, mentions, mut budget, .. } = parser;
        let (heads, orders, inverted) = Default::default();
        let mut system = Self { form, names, heads, orders, inverted };
        let equations = all_sides.into_iter().map(|sides| system.solve(sides, &mut budget));
        let equations = equations.collect::<Result<Vec<_>>>()?;

        mentions.iter().try_for_each(|&(letter, at)| system.check_letter(letter, at))?;
        for equation in &equations {
            system.check_parity(equation)?;
            system.check_reduction(equation)?;
            let letters = equation.right.iter().flat_map(|term| &term.product.word);
            system.inverted.extend(letters.filter(|l| l.inverse).map(|l| l.uninverted()));
        }
        system.sort(&equations)?;
        Ok((system, equations))
    }

    pub fn is_unknown(&self, id: Id) -> bool {
        self.orders.contains_key(&id)
    }

    pub fn coefficients(&self) -> impl Iterator<Item = Id> {
        self.names.matrices().filter(|&id| !self.is_unknown(id))
    }

    /// A product of matrices as it would be typed.
    fn spell(&self, word: &[Letter]) -> String {
        let run = |run: &[Letter]| {
            let Letter { id, order, inverse } = run[0];
            let power = if inverse { -(run.len() as i32) } else { run.len() as i32 };
            let power = if power == 1 { String::new() } else { format!("^{power}") };
            format!("{}{}{power}", &self.names[id], "'".repeat(order.into()))
        };
        let runs: Vec<_> = word.chunk_by(|a, b| a == b).map(run).collect();
        if word.is_empty() { "I".into() } else { runs.join(" ") }
    }

    fn solve(&mut self, Sides { left, right, at }: Sides, budget: &mut Budget) -> Result<Equation> {
        let alone = left.iter().filter_map(|term| match term.product.word[..] {
            [letter] if !letter.inverse && (letter.order > 0 || left.len() == 1) => Some(letter),
            _ => None,
        });
        // Of equal orders, the first one written.
        let Some(head) = alone.rev().max_by_key(|letter| letter.order) else {
            return refuse(at, "an unknown's highest derivative must stand alone on the left");
        };
        if self.orders.insert(head.id, head.order).is_some() {
            return refuse(at, format!("there are two equations for `{}`", &self.names[head.id]));
        }
        let all = budget.add(vec![negate(left), right], at)?;
        let (mut leading, rest): (Vec<_>, Vec<_>) =
            all.into_iter().partition(|term| term.product.word == [head]);
        let [term] = &mut leading[..] else {
            let head = self.spell(&[head]);
            return refuse(
                at,
                format!("`{head}` must be left in exactly one term, to solve for it"),
            );
        };
        term.product.word.clear();
        let right = budget.multiply(&rest, &invert(negate(leading), at)?, at)?;
        Ok(Equation { head, right, at })
    }

    fn check_letter(&self, letter: Letter, at: usize) -> Result<()> {
        let name = &self.names[letter.id];
        let coefficient = || format!("`{name}` has no equation, so it is a coefficient");
        let cause = match (self.orders.get(&letter.id), self.form) {
            (None, Form::Pauli) => {
                format!("{}, and Pauli form has none: add `{name}' = 0`", coefficient())
            }
            (None, _) if letter.order > 0 => format!("{}, and has no derivative", coefficient()),
            (None, _) if letter.inverse => {
                format!("{}, and only an unknown can be inverted", coefficient())
            }
            (Some(&order), _) if letter.order > order => format!(
                "`{}` is the highest derivative of `{name}`, so it must stand alone on the left",
                self.spell(&[letter.uninverted()])
            ),
            (_, Form::P1 { shape: Some([_, l, s]), .. }) if letter.inverse && l != s => {
                format!("in P1 an inverse needs L = S, and here L = {l} and S = {s}")
            }
            (_, Form::P2 { shape: Some([_, l]), .. }) if letter.inverse && l != 1 => {
                format!("in P2 an inverse needs L = 1, and here L = {l}")
            }
            _ => return Ok(()),
        };
        refuse(at, cause)
    }

    fn check_parity(&self, Equation { head, right, at }: &Equation) -> Result<()> {
        if self.form == Form::Pauli {
            return Ok(());
        }
        if head.order == 0 && right.is_empty() {
            return refuse(*at, "this makes a matrix zero: leave it out instead");
        }
        for term in right {
            let word = &term.product.word;
            let unknowns = word.iter().filter(|letter| self.is_unknown(letter.id)).count();
            if unknowns % 2 == 0 {
                let mut cause = format!(
                    "the term `{}` is even: it has {unknowns} unknown factors, and needs an odd \
                     number",
                    self.spell(word)
                );
                if let Some(letter) = word.iter().find(|letter| !self.is_unknown(letter.id)) {
                    let name = &self.names[letter.id];
                    cause += &format!(". If `{name}` is a constant odd matrix, add `{name}' = 0`");
                }
                return refuse(term.at, cause);
            }
        }
        Ok(())
    }

    /// Transposing an odd product reverses it, and gives it the sign that the unknowns have.
    fn check_reduction(&self, Equation { right, .. }: &Equation) -> Result<()> {
        if self.form.reduction().is_none() {
            return Ok(());
        }
        let numbers: BTreeMap<_, _> = right.iter().map(|t| (&t.product, t.number)).collect();
        for term in right {
            let mut reverse = term.product.clone();
            reverse.word.reverse();
            if numbers.get(&reverse) != Some(&term.number) {
                let (word, reverse) = (self.spell(&term.product.word), self.spell(&reverse.word));
                let cause = format!(
                    "the equation does not keep the reduction: `{word}` needs its reverse, \
                     `{reverse}`, with the same factor"
                );
                return refuse(term.at, cause);
            }
        }
        Ok(())
    }

    /// Fills `heads`, or refuses equations that give a derivative only in terms of itself.
    fn sort(&mut self, equations: &[Equation]) -> Result<()> {
        let heads_in = |equation: &Equation| -> BTreeMap<Letter, usize> {
            let terms = equation.right.iter().rev();
            let letters = terms.flat_map(|t| t.product.word.iter().map(|l| (l.uninverted(), t.at)));
            letters
                .filter(|(letter, _)| self.orders.get(&letter.id) == Some(&letter.order))
                .collect()
        };
        let mut waiting: Vec<_> = equations.iter().map(|e| (e.head, heads_in(e))).collect();
        while let Some(ready) = waiting.iter().position(|(_, needs)| needs.is_empty()) {
            let (head, _) = waiting.remove(ready);
            waiting.iter_mut().for_each(|(_, needs)| _ = needs.remove(&head));
            self.heads.push(head);
        }
        let Some((&head, &at)) = waiting.first().and_then(|(_, needs)| needs.first_key_value())
        else {
            return Ok(());
        };
        let head = self.spell(&[head]);
        refuse(at, format!("`{head}` is given in terms of itself: it must stand alone on the left"))
    }
}
