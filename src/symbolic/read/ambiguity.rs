//! Refuses what could be read in two ways, once it is known which names are matrices.

use alloc::collections::BTreeSet;
use alloc::format;
use alloc::string::String;
use alloc::vec::Vec;

use super::kinds::Kinds;
use super::syntax::{Join, Meaning, Name, Notation, Shape, Tree};
use crate::symbolic::error::{Result, refuse};
use crate::symbolic::expr::Flip;
use crate::symbolic::names::{Id, Names, pauli_axis};

pub(super) struct Judge<'a> {
    pub kinds: &'a Kinds<'a>,
    pub names: &'a Names,
    pub time: Id,
    pub unknowns: &'a BTreeSet<Id>,
    /// Whether derivatives are written as in partial differential equations.
    pub has_partials: bool,
    pub notes: &'a mut Vec<String>,
}

impl Judge<'_> {
    /// Finds the argument of each function with no brackets, and checks each part of the tree.
    pub fn check(&mut self, tree: &mut Tree) -> Result<()> {
        tree.visit(&mut |tree| match tree.shape {
            Shape::Product => {
                self.gather_arguments(&mut tree.children)?;
                self.product(&tree.children)
            }
            Shape::Commutator | Shape::Anticommutator => {
                let commutes = matches!(tree.shape, Shape::Commutator);
                tree.children.iter().try_for_each(|operand| self.operand(operand, commutes))
            }
            Shape::Flipped(flip) => self.flipped(flip, &tree.children[0]),
            Shape::Site(_) => {
                self.note("an index outside a subscript is read as the number of its site: if it is a scalar, give it another letter".into());
                Ok(())
            }
            Shape::Exponential => self.exponential(tree.at),
            _ => Ok(()),
        })
    }

    pub fn note(&mut self, note: String) {
        // With many sites there would be a note for each.
        if self.notes.len() < 8 && !self.notes.contains(&note) {
            self.notes.push(note);
        }
    }

    pub fn is_unknown(&self, name: &Name) -> bool {
        matches!(name.meaning, Meaning::Matrix(id) if self.unknowns.contains(&id))
    }

    pub fn is_time(&self, tree: &Tree) -> bool {
        tree.name().is_some_and(|name| name.meaning == Meaning::Scalar(self.time))
    }

    /// The name of a scalar that is one only because it is a small letter.
    fn presumed_scalar(&self, name: &Name) -> Option<String> {
        let presumed = matches!(name.meaning, Meaning::Scalar(id) if id != self.time);
        Some(name.text()).filter(|text| presumed && self.kinds.declared(text).is_none())
    }

    fn product(&mut self, factors: &[Tree]) -> Result<()> {
        let mut after_matrix = false;
        for (i, pair) in factors.windows(2).enumerate() {
            let [before, factor] = [&pair[0], &pair[1]];
            let is_scalar = factor.is_scalar();
            after_matrix |= !before.is_scalar();
            if let Join::Beside(gap) = factor.join {
                // `3/4 c` is three quarters of c, but `1/2m` and `a/2 m` could be either.
                let is_fraction = i > 0
                    && before.is_number()
                    && factors[i - 1].is_number()
                    && (i == 1 || factors[i - 1].join != Join::Over);
                if i > 0
                    && before.join == Join::Over
                    && is_scalar
                    && (gap.touches() || !is_fraction)
                {
                    return refuse(factor.at, "is this above the `/` or below it? Add brackets");
                }
                self.not_a_call(before, factor)?;
                self.usual_pair(before, factor)?;
            } else if factor.join == Join::Cross && after_matrix && !is_scalar {
                let cause = "is `×` a cross product? Write `*` for a product of matrices, or \
                    `[X, Y]` for their commutator";
                return refuse(factor.at, cause);
            }
            if after_matrix
                && factor.join != Join::Over
                && let Some(text) = factor.base().and_then(|name| self.presumed_scalar(name))
            {
                self.note(format!(
                    "`{text}` is to the right of a matrix, and is read as a scalar: give \
                     `--matrices {text}` if it is a matrix, or `--scalars {text}` to confirm"
                ));
            }
        }
        Ok(())
    }

    /// Notes or refuses two factors that have a usual meaning other than their product.
    fn usual_pair(&mut self, before: &Tree, factor: &Tree) -> Result<()> {
        let undeclared = |letter| {
            before.letter() == Some(letter) && self.kinds.declared(&String::from(letter)).is_none()
        };
        let is_unknown = |tree: &Tree| tree.base().is_some_and(|name| self.is_unknown(name));
        if undeclared('Δ') && !is_unknown(before) && is_unknown(factor) {
            let question = "if Δ is the Laplacian, this is a partial differential equation, which \
                is not supported. If not, name it with `--matrices` or `--scalars`";
            if self.has_partials {
                return refuse(before.at, question);
            }
            self.note(format!("Δ is read as a constant matrix: {question}"));
        } else if undeclared('d') && factor.touches() && self.is_time(factor) {
            self.note(
                "the d before the time is read as a scalar: write `dU/dt` for a derivative".into(),
            );
        } else if matches!(before.shape, Shape::Power)
            && before.children[0].letter() == Some('e')
            && factor.touches()
            && factor.is_scalar()
        {
            self.note(
                "only the number after `e^` is read as the exponent: write `e^(2t)` for more"
                    .into(),
            );
        }
        Ok(())
    }

    /// A scalar commutes with everything, so nobody means one as a term in `[a, U]`.
    fn operand(&mut self, operand: &Tree, in_commutator: bool) -> Result<()> {
        for term in operand.unsigned().terms().iter().filter(|term| term.is_scalar()) {
            if term.walk().any(|tree| matches!(tree.shape, Shape::Trace | Shape::Determinant)) {
                continue;
            }
            if let Some((text, at)) =
                term.names().find_map(|(n, at)| Some((self.presumed_scalar(n)?, at)))
            {
                let cause = format!(
                    "`{text}` is a small letter, so it would be a scalar in this bracket: give \
                     `--matrices {text}` if it is a matrix, or `--scalars {text}` if not"
                );
                if in_commutator || operand.is_scalar() {
                    return refuse(at, cause);
                }
                // In `{A + a, U}` it does not drop out, so it may well be meant.
                self.note(cause.replace("would be", "is read as"));
            }
        }
        Ok(())
    }

    fn flipped(&self, flip: Flip, operand: &Tree) -> Result<()> {
        match operand.base().and_then(|name| self.presumed_scalar(name)) {
            Some(text) => refuse(
                operand.at,
                format!(
                    "`{text}` is a small letter, so it would be a scalar: give `--matrices {text}` \
                     if it is a matrix, or `--scalars {text}` and write `{text}^†` for its \
                     conjugate"
                ),
            ),
            None if flip == Flip::Transpose && operand.is_scalar() => refuse(
                operand.at,
                "only a matrix has a transpose: for a power, write `^(+T)` and give `--scalars T`",
            ),
            None => Ok(()),
        }
    }

    fn exponential(&mut self, at: usize) -> Result<()> {
        match self.names.find("e") {
            Some(id) if self.names.is_matrix(id) => {
                return refuse(at, "`e` is a matrix here: write `exp(…)` for an exponential");
            }
            Some(_) => self.note(
                "e to a power that is not a whole number is read as the exponential, and any other \
                 e as a scalar: write `exp(…)` to confirm"
                    .into(),
            ),
            None => {}
        }
        Ok(())
    }

    /// Notes on the whole of the equations.
    pub fn remark(&mut self, trees: &[Tree], time_is_default: bool) {
        let all = || trees.iter().flat_map(Tree::walk);
        let scalars =
            trees.iter().flat_map(Tree::names).filter_map(|(n, _)| self.presumed_scalar(n));
        let scalars: BTreeSet<_> = scalars.collect();
        if trees
            .iter()
            .flat_map(Tree::names)
            .any(|(n, _)| n.meaning == Meaning::Imaginary && n.glyph.is_bold())
        {
            self.note("the bold i is read as √−1: give `--matrices i` if it is a matrix".into());
        }
        let has_t = all().any(|tree| self.is_time(tree) || tree.name().is_some_and(|n| n.of_time));
        if time_is_default && !has_t && super::time::uses(trees, Notation::Prime) {
            for text in ["x", "z", "s"].into_iter().filter(|&text| scalars.contains(text)) {
                self.note(format!(
                    "`{text}` is read as a constant scalar, and the primes as derivatives by t: \
                     give `--time {text}` if it is the variable, or `--scalars {text}` to confirm"
                ));
            }
        }
        let pauli = |text: &&String| pauli_axis(text).is_some();
        let sigmas: Vec<_> = scalars.iter().filter(pauli).map(|text| format!("`{text}`")).collect();
        if !sigmas.is_empty() {
            self.note(format!(
                "a small σ is read as a scalar, in {}: give `--matrices σ` for the Pauli matrices, \
                 or `--scalars σ` to confirm",
                sigmas.join(" and ")
            ));
        }
        let is_upper_index = |tree: &Tree| match (&tree.shape, &tree.children[..]) {
            (Shape::Power, [base, upper]) if base.letter() == Some('σ') => {
                matches!(upper.shape, Shape::Number(n) if n == 1.into() || n == 3.into())
                    || upper.letter().is_some_and(|letter| "xyz".contains(letter))
            }
            _ => false,
        };
        if self.kinds.declared("σ") != Some(false) && all().any(is_upper_index) {
            self.note("the superscript of σ is read as a power: write `σ_3` and give `--matrices σ` for the \
                Pauli matrices, or give `--scalars σ` to confirm".into());
        }
        let is_numbered_i = |text: &&String| text.starts_with('I') && text.len() > 1;
        let numbered = self.names.ids().map(|id| &self.names[id].text).filter(is_numbered_i);
        if let [text] = numbered.collect::<Vec<_>>()[..]
            && self.kinds.declared(text).is_none()
            && self.names.find(text).is_some_and(|id| !self.unknowns.contains(&id))
        {
            self.note(format!(
                "`{text}` is read as a constant matrix: write `I` for the identity, or give \
                 `--matrices {text}` to confirm"
            ));
        }
        let first = |text: &str| text.chars().next();
        let letters: BTreeSet<_> =
            self.unknowns.iter().map(|&id| first(&self.names[id].text)).collect();
        for text in scalars.iter().filter(|text| letters.contains(&first(text))) {
            self.note(format!(
                "`{text}` has no equation, and is read as a scalar: give `--matrices {text}` if it \
                 is a matrix, or `--scalars {text}` to confirm"
            ));
        }
    }
}
