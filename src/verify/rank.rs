//! The rank of a Jacobian matrix, from derivatives in random directions.

use num_traits::{Num, One, Zero};

use super::{Dual, Quantities};
use crate::Error;

/// The derivatives of some quantities in one direction.
pub(crate) trait Entries: Clone {
    type Scalar: Num + Copy;

    fn entries(&mut self) -> impl Iterator<Item = &mut Self::Scalar>;
}

impl<Q: Quantities> Entries for Q {
    type Scalar = Dual;

    fn entries(&mut self) -> impl Iterator<Item = &mut Dual> {
        self.duals()
    }
}

/// How many derivatives in random directions come before the first that depends on the others.
///
/// `independent` is called with the place of each quantity that is independent of those before it.
pub(crate) fn count_independent<Q: Entries>(
    derivative: &mut dyn FnMut() -> Result<Q, Error>,
    independent: &mut dyn FnMut(usize),
) -> Result<usize, Error> {
    count_below(None, derivative, independent)
}

/// The rows of an echelon form, each in a stack frame of its own, since there may be no heap.
struct Row<'a, Q: Entries> {
    entries: &'a Q,
    /// The place of the first entry that is not zero, and its reciprocal.
    pivot: (usize, Q::Scalar),
    above: Option<&'a Row<'a, Q>>,
}

impl<Q: Entries> Row<'_, Q> {
    /// Clears from `entries` the pivot columns of the rows above, and then this row's.
    fn clear(&self, entries: &mut Q) {
        if let Some(above) = self.above {
            above.clear(entries);
        }
        self.subtract_from(entries);
    }

    fn subtract_from(&self, entries: &mut Q) {
        let (column, reciprocal) = self.pivot;
        let factor = entries.entries().nth(column).map_or(Zero::zero(), |x| *x * reciprocal);
        let mut own = self.entries.clone();
        entries.entries().zip(own.entries()).skip(column).for_each(|(x, y)| *x = *x - factor * *y);
    }
}

fn count_below<Q: Entries>(
    above: Option<&Row<Q>>,
    derivative: &mut dyn FnMut() -> Result<Q, Error>,
    independent: &mut dyn FnMut(usize),
) -> Result<usize, Error> {
    let mut entries = derivative()?;
    if let Some(above) = above {
        above.clear(&mut entries);
    }
    let first = entries.entries().enumerate().find(|(_, x)| !x.is_zero());
    let Some(pivot) = first.map(|(column, x)| (column, Q::Scalar::one() / *x)) else {
        return Ok(0);
    };
    independent(pivot.0);
    Ok(1 + count_below(Some(&Row { entries: &entries, pivot, above }), derivative, independent)?)
}
