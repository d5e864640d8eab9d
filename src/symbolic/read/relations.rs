//! From the sides of a relation, or from the form's reduction, to what it says.

use alloc::string::String;
use alloc::vec::Vec;
use alloc::{format, vec};

use num_traits::One;

use super::check::check_form;
use crate::symbolic::arrays::Part;
use crate::symbolic::error::{Result, refuse, refuse_unplaced};
use crate::symbolic::expr::{Expr, Flip, Letter, Node};
use crate::symbolic::layout::Symbol;
use crate::symbolic::names::{Kind, Names};
use crate::symbolic::polynomial::{Algebra, Atom, Monomial, Polynomial, negate};
use crate::symbolic::relations::{Combination, Item, Relation};
use crate::symbolic::sum::{Number, Term};
use crate::symbolic::system::System;
use crate::symbolic::ties::Ties;

const KINDS: &str = "a relation is a matrix's own symmetry, as in `X^T = -X` or `X^† = X`, or \
    makes a vector a sum of others with numbers as factors, as in `U_r_1_0 = 2 U_r_0_0`";

/// A reduction is a symmetry of every matrix. In P1 and P2 the even ones are symmetric.
pub(super) fn add_reduction(system: &mut System) {
    let System { form, names, relations, .. } = system;
    let Some(reduction) = form.reduce else { return };
    for id in names.ids().filter(|&id| names.is_matrix(id)) {
        let sign = if names.has_vectors(id) { reduction.sign() } else { 1 };
        if form.is_graded() {
            relations.signs.insert((id, Flip::Transpose), sign);
        } else if !names.is_sum(id) {
            relations.signs.insert((id, Flip::Transpose), sign);
            relations.stated.push(Relation::Symmetry(id, Flip::Transpose, sign));
        }
    }
}

/// Adds the relations that make each side equal to the last. `names` has their entries too.
pub(super) fn add(system: &mut System, names: &Names, sides: &[Expr]) -> Result<()> {
    let (algebra, at) = (&mut Algebra::free(system.time), sides[0].at);
    for part in sides.iter().flat_map(Expr::walk) {
        match part.node {
            Node::Scalar(id) if names[id].kind == Kind::Scalar => {
                let name = &names[id].text;
                let cause = match system.names.find(name) {
                    Some(_) => format!("`{name}` is a scalar, and {KINDS}"),
                    None => format!("`{name}` is not a matrix of the equations"),
                };
                return refuse(part.at, cause);
            }
            Node::Matrix(letter) if letter.order > 0 => {
                let cause = "a relation holds for the derivatives too: state it for the matrix";
                return refuse(part.at, cause);
            }
            Node::Flipped(..) => check_form(part, system, None)?,
            _ => {}
        }
    }
    let [others @ .., last] = sides else { return Ok(()) };
    for side in others {
        let both = vec![algebra.multiply_out(side)?, negate(algebra.multiply_out(last)?)];
        let zero = algebra.add(both, at)?;
        if zero.is_empty() {
            return refuse(at, "the two sides are the same, so this says nothing");
        } else if zero[0].product.word.is_empty() {
            let sum = linear(system, names, &zero)?;
            system.relations.stated.push(Relation::Linear(sum));
        } else {
            add_symmetry(system, &zero, at)?;
        }
    }
    Ok(())
}

fn add_symmetry(system: &mut System, zero: &Polynomial, at: usize) -> Result<()> {
    let letter = |term: &Term<Monomial>| match (&term.product.scalars.0[..], &term.product.word[..])
    {
        ([], &[letter]) if !letter.inverse => Some(letter),
        _ => None,
    };
    let symmetry = || {
        let [a, b] = &zero[..] else { return None };
        let (x, y) = (letter(a)?, letter(b)?);
        let sign = [1, -1].into_iter().find(|&s| a.number == -b.number * Number::from(s))?;
        Some((x.id, x.flip.xor(y.flip).filter(|_| x.id == y.id)?, sign as i8))
    };
    let Some((id, flip, sign)) = symmetry() else { return refuse(at, KINDS) };
    match system.relations.signs.insert((id, flip), sign) {
        None => system.relations.stated.push(Relation::Symmetry(id, flip, sign)),
        Some(earlier) if earlier == sign => {}
        Some(earlier) => {
            let earlier = system.spell_relation(&Relation::Symmetry(id, flip, earlier));
            let cause = format!("`{earlier}` holds already, and both would make it zero: keep one");
            return refuse(at, cause);
        }
    }
    Ok(())
}

fn linear(system: &System, names: &Names, zero: &Polynomial) -> Result<Combination> {
    let term = |term: &Term<Monomial>| match (&term.product.scalars.0[..], &term.product.word[..]) {
        (&[(Atom::Name(id), 1)], []) if names[id].kind == Kind::Entry => {
            let item = item(system, &names[id].text).or_else(|cause| refuse(term.at, cause))?;
            Ok((term.number * (Number::one() / zero[0].number), item))
        }
        _ => refuse(term.at, KINDS),
    };
    zero.iter().map(term).collect()
}

/// The vector, or the entry of a coefficient, that has this name.
fn item(system: &System, name: &str) -> core::result::Result<Item, String> {
    if !system.form.is_graded() {
        return Err(
            "only P1 and P2 take a relation between vectors or entries: in this form, give \
            a matrix's own symmetry, such as `X^† = X`"
                .into(),
        );
    } else if system.form.shape.is_none() {
        return Err("a relation between vectors or entries needs `--shape`".into());
    }
    let matrices = system.names.ids().filter(|&id| system.names.is_matrix(id));
    let parts = system.owners(name, matrices.map(|id| Letter::new(id, 0)));
    let find = |part: &Part| {
        Some(part.item(part.find(name, part.item_axes())?.checked_mul(part.width())?))
    };
    parts.iter().find_map(find).ok_or_else(|| {
        let ranges: Vec<_> = parts.iter().map(|part| part.range(part.item_axes())).collect();
        let what = if parts[0].kind.symbol == Symbol::R { "vector" } else { "entry" };
        format!("there is no {what} `{name}`: this matrix has {}", ranges.join(", and "))
    })
}

/// A linear relation must hold for each derivative in the state, and for each part of a number.
pub(super) fn check_joined(system: &System) -> Result<()> {
    let kind = |item: &Item| {
        (system.names[item.id].kind, system.relations.sign(item.id, Flip::Adjoint).is_some())
    };
    for sum in system.relations.linear() {
        let first = kind(&sum[0].1);
        let cause = if matches!(first.0, Kind::Unknown(0) | Kind::Even) {
            "is of a matrix that is only defined: state it for those that define it"
        } else if sum.iter().any(|(_, item)| kind(item).0 != first.0) {
            "must join unknowns whose equations have the same order, or constants of one parity"
        } else if sum.iter().any(|(_, item)| kind(item).1 != first.1) {
            "joins a matrix that has a relation with † to one that has none: give both one"
        } else {
            continue;
        };
        let relation = system.spell_relation(&Relation::Linear(sum.clone()));
        return refuse_unplaced(format!("`{relation}` {cause}"));
    }
    if Ties::new(system).has_overflowed() {
        return refuse_unplaced("solving these relations takes numbers too long to keep exact");
    }
    Ok(())
}
