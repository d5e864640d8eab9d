//! The inverse for a size that is known only at run time.

use alloc::vec;
use alloc::vec::Vec;

use num_traits::Zero;

use super::closed_form;
use super::compiled::kernel_for;
use super::elimination::Pivot;
use super::scaling::Scale;
use super::workspace::Workspace;
use crate::kernel::cofactors::CLOSED_FORM_LIMIT;
use crate::kernel::{Dim, Fixed};
use crate::{Error, RealOrComplex};

/// Inverts n×n blocks with the same results as a typed matrix, and allocates only when it is made.
#[derive(Clone, Debug)]
pub struct Inverter<T: RealOrComplex> {
    n: usize,
    matrix: Vec<T>,
    row: Vec<T>,
    pivots: Vec<Pivot<T>>,
    scales: Vec<Scale>,
    sizes: Vec<T::Magnitude>,
}

impl<T: RealOrComplex> Inverter<T> {
    pub fn new(n: usize) -> Self {
        Self {
            n,
            matrix: vec![T::zero(); n * n],
            row: vec![T::zero(); n],
            pivots: vec![Pivot::unmoved(0); n],
            scales: vec![Scale::START; n],
            sizes: vec![Zero::zero(); n],
        }
    }

    /// Writes the inverse transposes of the one or two blocks in `stack`, in reverse order.
    pub fn inverse_transposes(&mut self, stack: &[T], out: &mut [T]) -> Result<(), Error> {
        let is_done = match self.n {
            1 => closed::<T, Fixed<1>>(stack, out),
            2 => closed::<T, Fixed<2>>(stack, out),
            3 => closed::<T, Fixed<3>>(stack, out),
            CLOSED_FORM_LIMIT => closed::<T, Fixed<CLOSED_FORM_LIMIT>>(stack, out),
            _ => false,
        };
        if is_done {
            return Ok(());
        }
        let Self { n, matrix, row, pivots, scales, sizes } = self;
        kernel_for()(
            *n,
            stack,
            &mut out[..stack.len()],
            Some(Workspace { matrix, row, pivots, scales, sizes }),
        )
    }
}

fn closed<T: RealOrComplex, D: Dim>(stack: &[T], out: &mut [T]) -> bool {
    let size = D::LEN * D::LEN;
    if stack.len() == size {
        closed_form::invert::<T, Fixed<1>, D>(stack, &mut out[..size])
    } else {
        closed_form::invert::<T, Fixed<2>, D>(&stack[..2 * size], &mut out[..2 * size])
    }
}
