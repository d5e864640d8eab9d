//! The rank of a Jacobian matrix, from derivatives in random directions.

use num_traits::{One, Zero};

use super::{Dual, Quantities};
use crate::Error;

/// How many derivatives in random directions come before the first that depends on the others.
pub(super) fn count_independent<Q: Quantities>(
    derivative: &mut dyn FnMut() -> Result<Q, Error>,
) -> Result<usize, Error> {
    count_below(None, derivative)
}

/// The rows of an echelon form, each in a stack frame of its own, since there may be no heap.
struct Row<'a, Q> {
    entries: &'a Q,
    /// The place of the first entry that is not zero, and its reciprocal.
    pivot: (usize, Dual),
    above: Option<&'a Row<'a, Q>>,
}

impl<Q: Quantities> Row<'_, Q> {
    /// Clears from `entries` the pivot columns of the rows above, and then this row's.
    fn clear(&self, entries: &mut Q) {
        if let Some(above) = self.above {
            above.clear(entries);
        }
        self.subtract_from(entries);
    }

    fn subtract_from(&self, entries: &mut Q) {
        let (column, reciprocal) = self.pivot;
        let factor = entries.duals().nth(column).map_or(Zero::zero(), |x| *x * reciprocal);
        let mut own = self.entries.clone();
        entries.duals().zip(own.duals()).skip(column).for_each(|(x, y)| *x -= factor * *y);
    }
}

fn count_below<Q: Quantities>(
    above: Option<&Row<Q>>,
    derivative: &mut dyn FnMut() -> Result<Q, Error>,
) -> Result<usize, Error> {
    let mut entries = derivative()?;
    if let Some(above) = above {
        above.clear(&mut entries);
    }
    let first = entries.duals().enumerate().find(|(_, x)| !x.is_zero());
    let Some(pivot) = first.map(|(column, x)| (column, Dual::one() / *x)) else {
        return Ok(0);
    };
    Ok(1 + count_below(Some(&Row { entries: &entries, pivot, above }), derivative)?)
}
