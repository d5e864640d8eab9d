//! The search for integrals and symmetries. `docs/integrals.md` and `docs/integrable.md` describe it.

// Words in matrices, and what they must satisfy.
mod alphabet;
mod condition;
mod flow;
mod monomial;
mod rates;

// From all the monomials up to a degree, to the solutions that are new and proved.
mod ansatz;
mod candidates;
mod known;
mod proof;
mod search;

// Independence at one shape, and whether there is enough of it.
mod certificate;
mod commuting;
mod independence;
mod phase_space;
mod point;

// The results.
mod formula;
mod integrability;
mod listing;
mod public;
mod symmetries;

use alloc::format;
use alloc::string::String;
use alloc::vec::Vec;

pub use integrability::{Integrability, Verdict};
pub use public::{Integral, IntegralKind, Integrals};
pub use symmetries::{Symmetries, Symmetry};

use self::ansatz::Sought;
use self::flow::Flow;
use self::independence::{Count, keep_independent};
use self::listing::{Item, Listing};
use super::Error;
use super::error::{Result, refuse_unplaced};
use super::expand::{Conserved, Operation, Side};
use super::expr::Expr;
use super::polynomial::Algebra;
use super::sum::Budget;
use super::system::System;

/// An integral, as something to evaluate.
#[derive(Clone, Debug)]
pub(super) struct Quantity {
    pub name: String,
    pub value: Value,
}

#[derive(Clone, Debug)]
pub(super) enum Value {
    /// A scalar that is made of traces of whole matrices.
    Trace(Expr),
    /// The trace of an even matrix over one diagonal block.
    BlockTrace(Side, Expr),
    Matrix(Expr),
    /// An even matrix's block of components, which in P1 is traced over the N blocks.
    AngularMomentum(Expr),
}

/// The integrals that [`Integrals::find`] gives for a system, under the same names.
pub(super) fn quantities(
    system: &System,
    degree: usize,
    progress: &mut dyn FnMut(f64),
) -> core::result::Result<Vec<Quantity>, Error> {
    let quantity = |Item { conserved, polynomial, .. }, algebra: &mut Algebra| {
        let Conserved { name, operation, expression, .. } = conserved;
        let value = match (operation, polynomial) {
            (Operation::Matrix, _) => Value::Matrix(expression),
            (Operation::Momentum, _) => Value::AngularMomentum(expression),
            (Operation::Trace, _) => Value::Trace(expression),
            (_, None) => {
                return refuse_unplaced(format!(
                    "{name} is too long to evaluate: lower the degree"
                ));
            }
            (_, Some(terms)) => {
                algebra.budget = Budget::new();
                Value::BlockTrace(Side::Labels, algebra.expression(&terms, 0)?)
            }
        };
        Ok(Quantity { name, value })
    };
    let all =
        find(system.clone(), degree, progress).and_then(|(Listing { items, mut flow, .. }, _)| {
            items.into_iter().map(|item| quantity(item, &mut flow.algebra)).collect()
        });
    all.map_err(|fault| system.error(fault))
}

fn find(
    mut system: System,
    degree: usize,
    progress: &mut dyn FnMut(f64),
) -> Result<(Listing, Option<Count>)> {
    system.check_expandable()?;
    let (flow, has_shape) = (Flow::new(&system, true)?, system.form.shape.is_some());
    let share = if has_shape { 0.8 } else { 1.0 };
    let mut integrals =
        search::search(&flow, Sought::Integrals, degree, &mut |done| progress(share * done))?;
    let mut counting = |done| progress(share + (1.0 - share) * done);
    let count = keep_independent(&system, &flow.alphabet, &mut integrals, &mut counting);
    system.notes.extend(flow.notes(&system));
    if has_shape && count.is_none() {
        let note = "counting the independent integrals would take too long, so some of these \
                    may depend on others: try a smaller `--shape` or `--degree`";
        system.notes.push(note.into());
    }
    progress(1.0);
    Ok((Listing::new(system, flow, &integrals, &[])?, count))
}

/// A number with its noun, which is given in the singular and the plural.
fn counted(count: usize, nouns: [&str; 2]) -> String {
    format!("{count} {}", nouns[usize::from(count != 1)])
}
