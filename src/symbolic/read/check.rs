//! Checks that the form can hold a system, and that its equations can be evaluated in some order.

use alloc::collections::{BTreeMap, BTreeSet};
use alloc::format;
use alloc::string::String;
use alloc::vec::Vec;

use super::resolve::NAME_THE_SUM;
use super::syntax::{Meaning, Notation, Tree};
use crate::symbolic::error::{Result, refuse};
use crate::symbolic::expr::{Expr, Flip, Letter, Node};
use crate::symbolic::names::{Id, Kind, Names};
use crate::symbolic::polynomial::{Algebra, NO_CONJUGATE};
use crate::symbolic::system::{Equation, System};

const ALWAYS_SINGULAR: &str = "change the shape, or for any square matrix use `--form dense`";

/// A product of matrices as it would be typed.
pub(in crate::symbolic) fn spell(names: &Names, word: &[Letter]) -> String {
    let run = |run: &[Letter]| {
        let Letter { id, order, inverse, flip } = run[0];
        let power = if inverse { -(run.len() as i32) } else { run.len() as i32 };
        let power = if power == 1 { String::new() } else { format!("^{power}") };
        let flip = flip.map_or("", |flip| if flip == Flip::Transpose { "^T" } else { "^†" });
        let name = if names.is_sum(id) { "(…)" } else { &names[id].text };
        format!("{name}{}{power}{flip}", "'".repeat(order.into()))
    };
    let runs: Vec<_> = word.chunk_by(|a, b| a == b).map(run).collect();
    if word.is_empty() { "I".into() } else { runs.join(" ") }
}

/// Refuses `A'` where `A' = 0`: it is MATLAB's transpose.
pub(super) fn check_primes(trees: &[Tree], system: &System) -> Result<()> {
    let constants: BTreeMap<_, _> = system.unchanging().map(|e| (e.head.id, e.at)).collect();
    for (equation, tree) in trees.iter().flat_map(|e| e.walk().map(move |tree| (e, tree))) {
        if tree.derivative().is_some_and(|derivative| derivative.notation == Notation::Prime)
            && let Some(Meaning::Matrix(id)) = tree.symbol().map(|name| name.meaning)
            && constants.get(&id).is_some_and(|&own| own != equation.at)
        {
            let name = &system.names[id].text;
            let cause = format!(
                "`{name}` is constant, so `{name}'` would be zero: write `{name}^T` for its \
                 transpose"
            );
            return refuse(tree.at, cause);
        }
    }
    Ok(())
}

/// Refuses the derivative of a product if it took a matrix for a constant that is not one.
pub(super) fn check_constants(
    trees: &[Tree],
    system: &System,
    varying: &BTreeSet<Id>,
) -> Result<()> {
    let missed: BTreeSet<_> =
        system.unknowns().map(|(id, _)| id).filter(|id| !varying.contains(id)).collect();
    let derivatives = trees.iter().flat_map(Tree::walk).filter(|tree| tree.derivative().is_some());
    for (name, at) in derivatives.flat_map(Tree::names) {
        if matches!(name.meaning, Meaning::Matrix(id) if missed.contains(&id)) {
            return refuse(
                at,
                format!("`{}` is only defined, so it has no derivative", name.text()),
            );
        }
    }
    Ok(())
}

/// Refuses `c = 1` in P1 and P2, where it would make c an even matrix.
pub(super) fn check_definitions(system: &System) -> Result<()> {
    let is_value =
        |e: &&Equation| e.head.order == 0 && e.sides[1].is_scalar() && !e.right.is_zero();
    let mut values = system.equations.iter().filter(is_value);
    let Some(value) = values.find(|equation| equation.right.letters().next().is_none()) else {
        return Ok(());
    };
    let name = &system.names[value.head.id].text;
    let cause = format!(
        "a name with an equation is a matrix, and this one would be even: leave this equation out \
         to keep `{name}` as a scalar, or write its value in its place, or use `--form pauli`"
    );
    refuse(value.at, cause)
}

/// Checks each derivative that was typed, even if its terms cancel.
pub(super) fn check_derivatives(expr: &Expr, names: &Names) -> Result<()> {
    for (letter, at) in expr.letters() {
        let name = &names[letter.id].text;
        let cause = match names[letter.id].kind {
            Kind::Unknown(order) if letter.order > order => format!(
                "`{}` is the highest derivative of `{name}`, so it must stand alone on the left",
                spell(names, &[letter.plain()])
            ),
            Kind::Even if letter.order > 0 => {
                format!(
                    "`{name}` is only defined, so it has no derivative: write it out in its place"
                )
            }
            Kind::Constant | Kind::Coefficient
                if letter.order > 0 && name.starts_with(char::is_lowercase) =>
            {
                format!(
                    "`{name}` has no equation, so it has no derivative: give it an equation, or write \
                 `{name}^T` for its transpose. If it is a function of the time, `vecparam solve` \
                 takes it with `--scalars {name}`"
                )
            }
            Kind::Constant | Kind::Coefficient if letter.order > 0 => format!(
                "`{name}` has no equation, so it has no derivative: give it an equation, or write \
                 `{name}^T` for its transpose"
            ),
            _ => continue,
        };
        return refuse(at, cause);
    }
    Ok(())
}

/// Checks each inverse and transpose that was typed. `outer` is the transpose that `expr` is under.
pub(super) fn check_form(expr: &Expr, system: &System, mut outer: Option<Flip>) -> Result<()> {
    let cause = match (&expr.node, system.form) {
        (Node::Matrix(letter), form) if letter.inverse => match form.shape {
            _ if !system.is_odd(*letter) => return Ok(()),
            Some([_, l, s]) if form.is_p1() && l != s => {
                format!("in P1 an inverse needs L = S, and here L = {l} and S = {s}: {ALWAYS_SINGULAR}")
            }
            Some([_, l, _]) if form.is_p2() && l != 1 => {
                format!("in P2 an inverse needs L = 1, and here L = {l}: {ALWAYS_SINGULAR}")
            }
            _ => return Ok(()),
        },
        (Node::Flipped(Flip::Transpose, _), form) if form.has_pauli_blocks() => {
            "in Pauli form a transpose is not rotation-invariant: write `^†` for the conjugate \
             transpose, which is the same for real matrices, or use `--form dense`. If every term \
             has an odd number of unknown factors, `--form p1` and `--form p2` take it too"
                .into()
        }
        (Node::Flipped(flip, _), _) if outer.is_some_and(|outer| outer != *flip) => {
            NO_CONJUGATE.into()
        }
        (Node::Determinant(x), form) if form.is_graded() && system.parity(x).is_none() => {
            "in P1 and P2 a determinant must be of an odd or an even matrix, such as `U` or `U^2 - 1`"
                .into()
        }
        (node, _) => {
            match node {
                Node::Flipped(flip, _) => outer = outer.xor(Some(*flip)),
                Node::Trace(_) | Node::Determinant(_) => outer = None,
                _ => {}
            }
            return expr.children().iter().try_for_each(|child| check_form(child, system, outer));
        }
    };
    refuse(expr.at, cause)
}

impl System {
    /// Refuses what has no vector form, and only a solver can do: inverting an even matrix, or a
    /// sum that has no name.
    pub(in crate::symbolic) fn check_expandable(&self) -> Result<()> {
        let all = self.equations.iter().flat_map(|e| e.sides.iter().chain([&e.right]));
        for (letter, at) in all.flat_map(Expr::letters).filter(|(letter, _)| letter.inverse) {
            let name = &self.names[letter.id].text;
            let cause = match self.names[letter.id].kind {
                Kind::Coefficient => format!(
                    "`{name}` is an even coefficient, and those cannot be inverted: give its \
                     inverse a name of its own, or give `--scalars {name}` if it is a number"
                ),
                Kind::Even => "the inverse of an even matrix has no vector form in P1 and P2: \
                    `vecparam solve` takes it as it is, without `--integrals`"
                    .into(),
                _ if self.names.is_sum(letter.id) => NAME_THE_SUM.into(),
                _ => continue,
            };
            return refuse(at, cause);
        }
        let is_even = |id| self.names[id].kind == Kind::Even;
        let mut terms = self.equations.iter().flat_map(|equation| equation.right.terms());
        let used =
            terms.find_map(|term| Some((term.letters().find(|x| is_even(x.0.id))?.0, term.at)));
        let mut heads = self.equations.iter().map(|equation| (equation.head, equation.at));
        match used.or_else(|| heads.find(|(head, _)| is_even(head.id))) {
            Some((even, at)) => {
                let name = &self.names[even.id].text;
                let cause = format!(
                    "`{name}` is even, and only an odd matrix has vectors: write `{name}` out in \
                     its place, or use `--form pauli`"
                );
                refuse(at, cause)
            }
            None => Ok(()),
        }
    }
}

/// Notes a matrix that is written as `Q(t)` in one equation, and is constant by another.
pub(super) fn note_constants_of_time(trees: &[Tree], system: &mut System) {
    let constants: BTreeMap<_, _> = system.unchanging().map(|e| (e.head.id, e.at)).collect();
    let mut marked = BTreeSet::new();
    for tree in trees {
        let names = tree.names().filter(|(name, _)| name.of_time);
        marked.extend(names.filter_map(|(name, _)| match name.meaning {
            Meaning::Matrix(id) => (*constants.get(&id)? != tree.at).then_some(id),
            _ => None,
        }));
    }
    for id in marked.into_iter().take(8) {
        let (name, time) = (&system.names[id].text, &system.names[system.time].text);
        system.notes.push(format!(
            "`{name}({time})` is written as a function of the time, but its equation makes it \
             constant, and it is read as constant: leave out one of the two"
        ));
    }
}

/// Fills in the order of evaluation, or refuses a derivative that is given in terms of itself.
pub(super) fn order_equations(system: &mut System, algebra: &mut Algebra) -> Result<()> {
    if evaluation_order(system).is_err() {
        // The terms that close the circle may cancel.
        for equation in &mut system.equations {
            let terms = algebra.multiply_out(&equation.right)?;
            let right = algebra.expression(&terms, equation.right.at)?;
            equation.right = if right.is_zero() { right } else { right.into_matrix()? };
        }
    }
    system.evaluation_order = evaluation_order(system)?;
    Ok(())
}

fn evaluation_order(system: &System) -> Result<Vec<usize>> {
    let equations = &system.equations;
    let places: BTreeMap<_, _> = equations.iter().map(|equation| equation.head).zip(0..).collect();
    let mut users = alloc::vec![Vec::new(); equations.len()];
    // For each equation, those whose heads it waits for, and where it first uses each.
    let mut needs = alloc::vec![BTreeMap::<usize, usize>::new(); equations.len()];
    for (i, equation) in equations.iter().enumerate() {
        for (letter, at) in equation.right.letters() {
            if let Some(&other) = places.get(&letter.plain()) {
                needs[i].entry(other).or_insert(at);
                users[other].push(i);
            }
        }
    }
    let mut ready: BTreeSet<_> = (0..equations.len()).filter(|&i| needs[i].is_empty()).collect();
    let mut order = Vec::new();
    while let Some(next) = ready.pop_first() {
        order.push(next);
        for &user in &users[next] {
            if needs[user].remove(&next).is_some() && needs[user].is_empty() {
                ready.insert(user);
            }
        }
    }
    let Some((&other, &at)) = needs.iter().find_map(BTreeMap::first_key_value) else {
        return Ok(order);
    };
    let head = equations[other].head;
    let hint = if head.order == 1 { ". Write `^T` for a transpose" } else { "" };
    let head = spell(&system.names, &[head]);
    refuse(
        at,
        format!("`{head}` is given in terms of itself: it must stand alone on the left{hint}"),
    )
}
