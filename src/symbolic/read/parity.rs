//! Decides which constant matrices are odd, so that every term in P1 or P2 is odd.
//!
//! Each constant matrix has an unknown parity, and a product has the sum of its factors' parities.
//! That gives linear equations modulo 2.

use alloc::collections::{BTreeMap, BTreeSet};
use alloc::string::String;
use alloc::vec::Vec;
use alloc::{format, vec};

use super::check::spell;
use crate::symbolic::error::{Result, refuse};
use crate::symbolic::expr::{Expr, Flip, Node};
use crate::symbolic::names::{Id, Kind, Names};
use crate::symbolic::polynomial::{Algebra, Polynomial};
use crate::symbolic::sum::Budget;
use crate::symbolic::system::{Equation, Parity, System};

/// A parity: `odd` plus the parities of some constant matrices.
#[derive(Clone, Default)]
struct Affine {
    constants: BTreeSet<Id>,
    odd: bool,
}

impl Affine {
    const ODD: Self = Self { constants: BTreeSet::new(), odd: true };

    fn plus(mut self, other: &Self) -> Self {
        for id in &other.constants {
            _ = self.constants.remove(id) || self.constants.insert(*id);
        }
        Self { odd: self.odd ^ other.odd, ..self }
    }

    fn of_matrix(id: Id, names: &Names) -> Self {
        if names.has_vectors(id) { Self::ODD } else { Self { constants: [id].into(), odd: false } }
    }
}

/// The parity of an expression. Adds to `zeros` what must be even for it to have one.
fn structure(expr: &Expr, names: &Names, zeros: &mut Vec<Affine>) -> Affine {
    let parts: Vec<_> =
        expr.children().iter().map(|child| structure(child, names, zeros)).collect();
    match expr.node {
        Node::Matrix(letter) => Affine::of_matrix(letter.id, names),
        Node::Trace(_) => Affine::default(),
        Node::Power(_, exponent) if exponent % 2 == 0 => Affine::default(),
        Node::Sum(_) => {
            zeros.extend(parts.windows(2).map(|pair| pair[0].clone().plus(&pair[1])));
            parts[0].clone()
        }
        _ => parts.iter().fold(Affine::default(), Affine::plus),
    }
}

/// Equations in echelon form, each under the last constant in it.
#[derive(Clone, Default)]
struct Echelon(BTreeMap<Id, Affine>);

impl Echelon {
    /// Adds `zero` = 0, or says that it contradicts the rest.
    fn add(&mut self, mut zero: Affine, budget: &mut Budget, at: usize) -> Result<bool> {
        while let Some(&last) = zero.constants.last() {
            let Some(row) = self.0.get(&last) else {
                self.0.insert(last, zero);
                return Ok(true);
            };
            budget.spend(1, row.constants.len(), at)?;
            zero = zero.plus(row);
        }
        Ok(!zero.odd)
    }

    /// The odd constants, if `free` is odd and every other that is left open is even.
    fn solution(&self, free: Option<Id>) -> BTreeSet<Id> {
        let mut odd: BTreeSet<_> = free.into_iter().collect();
        for (&id, row) in &self.0 {
            if row.odd ^ (row.constants.iter().filter(|id| odd.contains(id)).count() % 2 == 1) {
                odd.insert(id);
            }
        }
        odd
    }
}

/// Marks the odd constants, and multiplies out any equation that is odd only once terms cancel.
///
/// A definition is odd if all of them can be. Otherwise each is left open, as an inverted sum is.
pub(super) fn decide(system: &mut System, algebra: &mut Algebra) -> Result<()> {
    let fits = |system: &System, Equation { head, right, .. }: &Equation| {
        let wanted = if system.names.has_vectors(head.id) { Parity::Odd } else { Parity::Even };
        right.is_zero() || system.parity(right) == Some(wanted)
    };
    if system.equations.iter().all(|equation| fits(system, equation)) {
        return Ok(());
    }
    let odd = match odd_constants(system, algebra)? {
        Ok(odd) => odd,
        Err(even_term) => {
            let (definitions, others): (Vec<_>, Vec<_>) = system.unknowns().partition(|x| x.1 == 0);
            if definitions.is_empty() || others.is_empty() {
                return Err(even_term);
            }
            definitions.iter().for_each(|&(id, _)| system.names[id].kind = Kind::Even);
            odd_constants(system, algebra).ok().and_then(Result::ok).ok_or(even_term)?
        }
    };
    for id in odd {
        let kind = &mut system.names[id].kind;
        *kind = if *kind == Kind::Even { Kind::Unknown(0) } else { Kind::Constant };
    }
    for i in 0..system.equations.len() {
        let mut right = system.equations[i].right.clone();
        if !fits(system, &system.equations[i]) {
            if drop_odd_traces(&mut right, system, algebra)? {
                note_odd_trace(system);
            }
            let terms = algebra.multiply_out(&right)?;
            right = algebra.expression(&terms, right.at)?;
            system.equations[i].right = right;
        }
    }
    Ok(())
}

pub(super) fn note_odd_trace(system: &mut System) {
    let note = "the trace of an odd product is zero in P1 and P2: `--form pauli` keeps it";
    system.notes.retain(|other| other != note);
    system.notes.push(note.into());
}

/// The inner fault is a term that no choice makes odd.
fn odd_constants(system: &System, algebra: &mut Algebra) -> Result<Result<BTreeSet<Id>>> {
    let (names, mut budget) = (&system.names, Budget::new());
    let (mut echelon, mut present, mut traces) = (Echelon::default(), BTreeSet::new(), Vec::new());
    // What must be zero, where it comes from, and the product that it is the parity of.
    let mut zeros = Vec::new();
    for equation in system.equations.iter().filter(|equation| !equation.right.is_zero()) {
        let (right, own) = (&equation.right, Affine::of_matrix(equation.head.id, names));
        // Only the terms show what cancels. If there are too many, the structure must do.
        match algebra.multiply_out(right) {
            Ok(terms) => zeros.extend(terms.into_iter().map(|term| {
                let parities = term.product.word.iter().map(|l| Affine::of_matrix(l.id, names));
                (parities.fold(own.clone(), |sum, p| sum.plus(&p)), term.at, Ok(term))
            })),
            Err(fault) => {
                let mut all = Vec::new();
                let whole = structure(right, names, &mut all).plus(&own);
                all.push(whole);
                zeros.extend(all.into_iter().map(|zero| (zero, right.at, Err(fault.clone()))));
            }
        }
        for expr in right.walk() {
            if let Node::Trace(operand) = &expr.node {
                let whole = structure(operand, names, &mut traces);
                traces.push(whole);
            }
        }
    }
    // A term with no constant in it is the plainest one to blame.
    zeros.sort_by_key(|(zero, ..)| !zero.constants.is_empty());
    for (zero, at, term) in zeros {
        present.extend(zero.constants.iter().copied());
        if let Ok(term) = &term {
            present.extend(
                term.product.word.iter().map(|l| l.id).filter(|&id| !names.has_vectors(id)),
            );
        }
        if !echelon.add(zero, &mut budget, at)? {
            return Ok(refuse(at, even_term(system, algebra, &vec![term?])));
        }
    }
    // A trace is meant to be of an even product, if it can be.
    let at = system.equations[0].at;
    for zero in traces {
        present.extend(zero.constants.iter().copied());
        echelon.add(zero, &mut budget, at)?;
    }

    let odd = echelon.solution(None);
    let free = present.into_iter().find(|id| !echelon.0.contains_key(id));
    let constants = || odd.iter().filter(|&&id| names[id].kind == Kind::Coefficient);
    let (Some(free), Some(_)) = (free, constants().next()) else { return Ok(Ok(odd)) };
    // An equation would make a function of the time constant.
    let other = echelon.solution(Some(free));
    let telling = constants().chain(&other).find(|&&id| !names[id].of_time && !names.is_sum(id));
    let way_on = match telling {
        Some(&id) => {
            format!("add an equation such as `{}' = 0` for each constant that is", names[id].text)
        }
        None => "give one that is odd the equation that it follows, or use `--form pauli`".into(),
    };
    let list = |ids: &BTreeSet<Id>| {
        ids.iter().take(6).map(|&id| &*names[id].text).collect::<Vec<_>>().join(", ")
    };
    let cause = format!(
        "which constant matrices are odd, like the unknowns? It could be {{{}}} or {{{}}}: {way_on}",
        list(&odd),
        list(&other),
    );
    let mut letters = system.equations.iter().flat_map(|equation| equation.right.letters());
    refuse(letters.find(|(letter, _)| letter.id == free).map_or(at, |(_, at)| at), cause)
}

fn even_term(system: &System, algebra: &Algebra, term: &Polynomial) -> String {
    let (names, product) = (&system.names, &term[0].product);
    let word = spell(names, &product.word);
    let constant = product.word.iter().find(|letter| !names.has_vectors(letter.id));
    let why = match constant {
        Some(_) => "no choice of odd constant matrices makes it and the other terms odd",
        None => "in P1 and P2 every term needs an odd number of unknown factors",
    };
    let scalar = product.scalars.0.iter().find_map(|&(atom, _)| match algebra.scalar(atom).node {
        Node::Scalar(id) if id != system.time => Some(&names[id].text),
        _ => None,
    });
    let defined = product.word.iter().find(|letter| names[letter.id].kind == Kind::Unknown(0));
    let defined = defined.map(|letter| &names[letter.id].text);
    let in_place =
        defined.map(|name| format!(", or write `{name}` out in its place if it is even"));
    let hint =
        in_place.or(scalar.map(|name| format!(", or `--matrices {name}` if that is a matrix")));
    let transpose = |x: &Expr| matches!(x.node, Node::Flipped(Flip::Transpose, _));
    let has_transpose = system.equations.iter().any(|e| e.right.walk().any(transpose));
    let dagger = if has_transpose {
        " with `^†` for `^T`, which is the same for real matrices"
    } else {
        ""
    };
    let larger = if has_transpose { "dense" } else { "block-pauli` or `--form dense" };
    format!(
        "the term `{word}` is even, and {why}: use `--form pauli`{dagger}{}. For matrices larger \
         than 2×2, use `--form {larger}`",
        hint.unwrap_or_default()
    )
}

/// Leaves only the even part inside each trace, and says whether an odd part was dropped.
pub(super) fn drop_odd_traces(
    expr: &mut Expr,
    system: &System,
    algebra: &mut Algebra,
) -> Result<bool> {
    let mut dropped = false;
    for child in expr.children_mut() {
        dropped |= drop_odd_traces(child, system, algebra)?;
    }
    if let Node::Trace(operand) = &expr.node
        && system.parity(operand) != Some(Parity::Even)
    {
        let mut terms = algebra.multiply_out(operand)?;
        let count = terms.len();
        let has_vectors =
            |letter: &&crate::symbolic::expr::Letter| system.names.has_vectors(letter.id);
        terms.retain(|term| term.product.word.iter().filter(has_vectors).count() % 2 == 0);
        dropped |= terms.len() < count;
        let even = algebra.expression(&terms, expr.at)?;
        *expr =
            if even.is_zero() { even } else { Node::Trace(even.into_matrix()?.into()).at(expr.at) };
    }
    Ok(dropped)
}
