//! Checks that the equations keep their relations.
//!
//! A symmetry is proved by multiplying out. What that leaves open, such as a relation between vectors
//! or a symmetry that needs an identity of traces, is decided at a random point modulo the prime.

mod probe;

use alloc::string::String;
use alloc::vec::Vec;
use alloc::{format, vec};

use self::probe::Probe;
use super::error::{Error, Result, refuse, refuse_unplaced};
use super::expand::Expansion;
use super::expr::Flip;
use super::polynomial::{Algebra, Polynomial, negate};
use super::relations::Relation;
use super::sum::Budget;
use super::system::{Equation, System};
use super::{print, read};

/// The most rows in a block that is evaluated, which keeps that to a few seconds.
const MOST_ROWS: usize = 300;
/// The most characters of a rate that are shown.
const LONGEST_RATE: usize = 400;

pub(super) fn check(system: &System) -> core::result::Result<(), Error> {
    check_all(system).map_err(|fault| system.error(fault))
}

fn check_all(system: &System) -> Result<()> {
    let stated = &system.relations.stated;
    let of_form = system.equations.iter().filter(|_| system.form.halving_sign().is_some());
    let of_form = of_form.filter_map(|Equation { head, .. }| {
        let sign = system.relations.sign(head.id, Flip::Transpose)?;
        Some((Relation::Symmetry(head.id, Flip::Transpose, sign), false))
    });
    let mut equations = vec![None; system.names.ids().len()];
    system.equations.iter().for_each(|e| equations[usize::from(e.head.id)] = Some(e));

    let (mut algebra, mut probe) = (Algebra::new(system), None);
    for (relation, is_stated) in of_form.chain(stated.iter().map(|r| (r.clone(), true))) {
        let id = match relation {
            Relation::Symmetry(id, ..) => id,
            Relation::Linear(ref sum) => sum[0].1.id,
        };
        let Some(equation) = equations[usize::from(id)] else { continue };
        let rate = match relation {
            Relation::Symmetry(_, flip, sign) => rate(&mut algebra, equation, flip, sign).ok(),
            Relation::Linear(_) => None,
        };
        if equation.right.is_zero() && rate.is_some() || rate.as_ref().is_some_and(Vec::is_empty) {
            continue;
        } else if probe::form(system).largest_size() > MOST_ROWS {
            return refuse_unplaced(format!(
                "relations between vectors can be checked only up to {MOST_ROWS} rows in a block: \
                 use a smaller shape, or write the equations of the vectors that are left"
            ));
        }
        let probe = probe.get_or_insert_with(|| Probe::new(system));
        let (name, order) = (system.spell_relation(&relation), equation.head.order);
        match (probe.holds(&relation, order), rate) {
            (Some(true), _) => {}
            (_, Some(rate)) if !is_stated => return lacks_reverse(system, equation, &rate),
            (None, _) => {
                let cause = format!(
                    "`{name}` cannot be checked: within the relations, this equation always \
                     divides by zero or inverts a singular matrix"
                );
                return refuse(equation.at, cause);
            }
            (Some(false), rate) => {
                let rate = spell_rate(system, &relation, order, rate, &mut algebra);
                let cause = format!(
                    "the equations do not keep `{name}`{rate}. Add the relations that they need, \
                     or leave this one out"
                );
                return refuse(equation.at, cause);
            }
        }
    }
    Ok(())
}

/// The highest derivative of Xᵀ ∓ X, or of X† ∓ X.
fn rate(algebra: &mut Algebra, equation: &Equation, flip: Flip, sign: i8) -> Result<Polynomial> {
    algebra.budget = Budget::new();
    let right = algebra.multiply_out(&equation.right)?;
    let flipped = algebra.flip(right.clone(), flip, equation.at)?;
    let mut rate =
        algebra.add(vec![if sign > 0 { negate(right) } else { right }, flipped], equation.at)?;
    rate.sort_by_key(|term| term.at);
    Ok(rate)
}

/// Transposing an odd product reverses it, and gives it the sign that the unknowns have.
fn lacks_reverse(system: &System, equation: &Equation, rate: &Polynomial) -> Result<()> {
    let Some(term) = rate.first() else { return refuse(equation.at, "the reduction is not kept") };
    let reverse: Vec<_> = term.product.word.iter().rev().copied().collect();
    let [word, reverse] = [&term.product.word, &reverse].map(|w| read::spell(&system.names, w));
    let cause = format!(
        "the equation does not keep the reduction: `{word}` needs its reverse, `{reverse}`, with \
         the same factor. Add that, or leave out `--reduce`"
    );
    refuse(term.at, cause)
}

/// What a relation changes by, as the rest of a sentence. It is empty if that is too large to find.
fn spell_rate(
    system: &System,
    relation: &Relation,
    order: u8,
    rate: Option<Polynomial>,
    algebra: &mut Algebra,
) -> String {
    let rate = match relation {
        Relation::Symmetry(..) => {
            let rate = rate.and_then(|rate| algebra.expression(&rate, 0).ok());
            rate.map(|rate| print::spell(system, &rate))
        }
        Relation::Linear(sum) => {
            let expansion = system.check_expandable().and_then(|()| Expansion::new(system));
            let rate = expansion.and_then(|expansion| expansion.combined(system, sum));
            rate.ok().map(|rate| print::spell_terms(system, &rate))
        }
    };
    let Some(mut rate) = rate else { return String::new() };
    if let Some((end, _)) = rate.char_indices().nth(LONGEST_RATE) {
        rate.replace_range(end.., " …");
    }
    let (zero, primes) = (system.spell_zero(relation), "'".repeat(order.into()));
    format!(": where the relations hold, `({zero}){primes} = {rate}`")
}
