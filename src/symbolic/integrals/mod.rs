//! The search for conserved quantities. `docs/integrals.md` describes the method.

// Words in matrices, and their derivatives along the equations.
mod alphabet;
mod flow;
mod monomial;
mod rates;

// From all the monomials up to a degree, to the integrals that are new and proved.
mod ansatz;
mod candidates;
mod known;
mod proof;
mod search;

// Independence at one shape.
mod independence;
mod point;

// The results.
mod formula;
mod public;

use alloc::format;
use alloc::string::String;
use alloc::vec::Vec;

pub use public::{Integral, IntegralKind, Integrals};

use self::flow::Flow;
use self::formula::Formula;
use self::independence::{Count, keep_independent};
use self::proof::Proved;
use super::Error;
use super::error::Result;
use super::expand::{Operation, Side};
use super::expr::Expr;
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
    let mut all = || {
        let Found { mut flow, integrals, .. } = Found::new(system, degree, progress)?;
        let quantity = |(place, integral)| {
            let mut formula =
                Formula::new(&system.names, &flow.alphabet, &mut flow.algebra, integral);
            let value = match Proved::operation(integral) {
                Operation::Matrix => Value::Matrix(formula.expression()?),
                Operation::Momentum => Value::AngularMomentum(formula.expression()?),
                Operation::Trace => Value::Trace(formula.expression()?),
                Operation::Supertrace | Operation::BlockTrace => {
                    let terms = formula.polynomial()?;
                    flow.algebra.budget = Budget::new();
                    Value::BlockTrace(Side::Labels, flow.algebra.expression(&terms, 0)?)
                }
            };
            Ok(Quantity { name: name(place), value })
        };
        integrals.iter().enumerate().map(quantity).collect::<Result<_>>()
    };
    all().map_err(|fault| system.error(fault))
}

fn name(place: usize) -> String {
    format!("I{}", place + 1)
}

struct Found {
    flow: Flow,
    integrals: Vec<Proved>,
    count: Option<Count>,
    notes: Vec<String>,
}

impl Found {
    fn new(system: &System, degree: usize, progress: &mut dyn FnMut(f64)) -> Result<Self> {
        system.check_expandable()?;
        let (flow, has_shape) = (Flow::new(system)?, system.form.shape.is_some());
        let share = if has_shape { 0.8 } else { 1.0 };
        let mut integrals = search::search(&flow, degree, &mut |done| progress(share * done))?;
        let mut counting = |done| progress(share + (1.0 - share) * done);
        let count = keep_independent(system, &flow.alphabet, &mut integrals, &mut counting);
        let mut notes = flow.notes(system);
        if has_shape && count.is_none() {
            let note = "counting the independent integrals would take too long, so some of these \
                        may depend on others: try a smaller `--shape` or `--degree`";
            notes.push(note.into());
        }
        progress(1.0);
        Ok(Self { flow, integrals, count, notes })
    }
}
