//! The scalars whose values depend on the time, and the derivatives that the equations take of them.

use alloc::borrow::Cow;
use alloc::collections::BTreeMap;

use super::inputs::{DEEPEST, Formula, Scalar};
use super::lower::Lowering;
use super::problem::Problem;
use super::state::State;
use crate::symbolic::expr::Expr;
use crate::symbolic::names::Id;
use crate::symbolic::system::Scalars;
use crate::symbolic::{Error, reduction};

impl Problem {
    /// The formula of each scalar that depends on the time.
    pub(super) fn varying(&self) -> BTreeMap<Id, Expr> {
        let varying = self.values.scalars.iter().filter_map(|(&id, scalar)| {
            let (Scalar::Formula(formula), state) = (scalar, State::default()) else { return None };
            let mut lowering = Lowering::new(&self.system, &self.values, &state, true);
            // A value that cannot be computed is refused where it is used.
            let node = lowering.named(id).ok()?;
            lowering.builder.graph.value(node).is_none().then(|| (id, formula.expr.clone()))
        });
        varying.collect()
    }

    /// The problem with every derivative of a scalar taken, now that it is known which ones vary.
    pub(super) fn settled(&self) -> Result<Cow<'_, Self>, Error> {
        if !self.system.awaits_values {
            return Ok(Cow::Borrowed(self));
        }
        let mut settled = self.clone();
        // A value may itself hold the derivative of another.
        for _ in 0..DEEPEST {
            let varying = Scalars::Given(settled.varying());
            if core::mem::replace(&mut settled.system.scalars, varying) == settled.system.scalars {
                break;
            }
            for scalar in settled.values.scalars.values_mut() {
                if let Scalar::Formula(Formula { text, expr }) = scalar {
                    *expr = settled.system.read_scalar(text)?;
                }
            }
        }
        settled.system = settled.system.with_values(settled.varying())?;
        reduction::check(&settled.system)?;
        for Formula { text, expr } in settled.watches.iter_mut().chain(&mut settled.section) {
            *expr = settled.system.read_observed(text)?;
        }
        Ok(Cow::Owned(settled))
    }
}
