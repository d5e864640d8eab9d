//! The inverse and the determinant for a size that is known only at run time.

use alloc::vec;
use alloc::vec::Vec;

use num_traits::Zero;

use super::closed_form;
use super::compiled::kernel_for;
use super::determinant::eliminated_determinant;
use super::elimination::Pivot;
use super::scaling::Scale;
use super::workspace::Workspace;
use crate::kernel::cofactors::CLOSED_FORM_LIMIT;
use crate::kernel::{Dim, Fixed};
use crate::{Error, RealOrComplex};

/// Inverts blocks of up to some size with the same results as a typed matrix, and allocates only when it is made.
#[derive(Clone, Debug)]
pub struct Inverter<T: RealOrComplex> {
    matrix: Vec<T>,
    row: Vec<T>,
    pivots: Vec<Pivot<T>>,
    scales: Vec<Scale>,
    sizes: Vec<T::Magnitude>,
}

impl<T: RealOrComplex> Inverter<T> {
    pub fn new(n: usize) -> Self {
        Self {
            matrix: vec![T::zero(); n * n],
            row: vec![T::zero(); n],
            pivots: vec![Pivot::unmoved(0); n],
            scales: vec![Scale::START; n],
            sizes: vec![Zero::zero(); n],
        }
    }

    /// Writes the inverse transposes of the one or two n×n blocks in `stack`, in reverse order.
    pub fn inverse_transposes(
        &mut self,
        n: usize,
        stack: &[T],
        out: &mut [T],
    ) -> Result<(), Error> {
        let is_done = match n {
            1 => closed::<T, Fixed<1>>(stack, out),
            2 => closed::<T, Fixed<2>>(stack, out),
            3 => closed::<T, Fixed<3>>(stack, out),
            CLOSED_FORM_LIMIT => closed::<T, Fixed<CLOSED_FORM_LIMIT>>(stack, out),
            _ => false,
        };
        if is_done {
            return Ok(());
        }
        kernel_for()(n, stack, &mut out[..stack.len()], Some(self.workspace(n)))
    }

    /// The determinant of an n×n block.
    pub fn determinant(&mut self, n: usize, block: &[T]) -> T {
        match block.iter().find(|x| x.check().is_err()) {
            Some(&lost) => lost * T::zero(),
            None => eliminated_determinant(n, self.workspace(n).load(n, block)).unscale(),
        }
    }

    fn workspace(&mut self, n: usize) -> Workspace<'_, T> {
        Workspace {
            matrix: &mut self.matrix[..n * n],
            row: &mut self.row[..n],
            pivots: &mut self.pivots[..n],
            scales: &mut self.scales[..n],
            sizes: &mut self.sizes[..n],
        }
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
