//! A compiled problem.

use alloc::boxed::Box;
use alloc::string::String;
use alloc::vec::Vec;
use core::iter;

use super::Complex;
use super::entry::Entry;
use super::memory::Memory;
use super::model::Model;
use super::section::Section;
use super::solution::{Run, Solution, TypedRun};
use super::table::{Array, Table};
use crate::solve::guided::{Cursor, Flat, Stepper};
use crate::symbolic::arrays::{indexed, indices};
use crate::{Adaptive, Error};

/// A compiled [`Problem`](super::Problem), with all the memory that a run needs.
///
/// Its results come as rows of real numbers: the time, then the arrays of each unknown and its
/// lower derivatives, and then the watched values.
///
/// Since it knows the equation, its steps pass over no pulse or pole in a scalar function of the
/// time, and over no point at which an eigenvalue of a matrix that it inverts goes through zero.
#[derive(Debug)]
pub struct Solver {
    pub(super) time: String,
    /// The name of each unknown that has a place in the state.
    pub(super) unknowns: Vec<String>,
    pub(super) integrator: AnyIntegrator,
    pub(super) table: Table,
    pub(super) section: Option<Section>,
    pub(super) is_scaled: bool,
}

#[derive(Debug)]
pub(super) enum AnyIntegrator {
    Real(Integrator<f64>),
    Complex(Integrator<Complex>),
}

#[derive(Debug)]
pub(super) struct Integrator<T: Entry> {
    model: Model<T>,
    state: Vec<T>,
    workspace: Memory<T>,
}

impl Solver {
    /// The name of each column of a row: `t`, `U_r_0_0_0`, `U_r_0_0_1` and so on. A complex entry
    /// has two, which end in `_re` and `_im`.
    pub fn columns(&self) -> impl Iterator<Item = String> {
        let entries = self.arrays().iter().flat_map(|array| {
            let parts: &[_] = if array.is_complex { &["_re", "_im"] } else { &[""] };
            (0..array.columns.len()).map(move |column| {
                let indices = indices(&array.shape, column / parts.len());
                indexed(&array.name, indices) + parts[column % parts.len()]
            })
        });
        iter::once(self.time.clone()).chain(entries)
    }

    /// What a row holds after the time.
    pub fn arrays(&self) -> &[Array] {
        &self.table.arrays
    }

    /// From now on, lets the absolute tolerance of a run shrink with each unknown whose entries are
    /// all below 0.1, so that a small solution is as accurate as any other.
    pub fn scale_tolerance(&mut self) {
        self.is_scaled = true;
    }

    /// A run from the problem's values at the time `start`, forwards or backwards to `end`. It
    /// allocates nothing as it steps.
    ///
    /// # Errors
    /// Those of [`Adaptive::start_slice`], for bad settings or times.
    pub fn start(
        &mut self,
        adaptive: &Adaptive,
        start: f64,
        end: f64,
    ) -> Result<Solution<'_>, Error> {
        let Self { unknowns, integrator, table, section, is_scaled, .. } = self;
        let (span, is_scaled) = ([start, end], *is_scaled);
        let run = match integrator {
            AnyIntegrator::Real(real) => real.start(adaptive, span, is_scaled, table)?,
            AnyIntegrator::Complex(complex) => complex.start(adaptive, span, is_scaled, table)?,
        };
        section.iter_mut().for_each(|section| section.start(span));
        Ok(Solution { run, table, section: section.as_mut(), unknowns })
    }
}

impl<T: Entry> Integrator<T> {
    pub fn new(model: Model<T>) -> Self {
        let workspace = Memory::new(Adaptive::workspace_len(model.initial.len()));
        Self { state: model.initial.clone(), model, workspace }
    }

    fn start<'a>(
        &'a mut self,
        adaptive: &Adaptive,
        span @ [start, end]: [f64; 2],
        is_scaled: bool,
        table: &mut Table,
    ) -> Result<Box<dyn Run + 'a>, Error> {
        let Self { model, state, workspace } = self;
        let stepper = Stepper::new(adaptive, start.into(), end.into(), true);
        stepper.control?;
        state.copy_from_slice(&model.initial);
        table.start(start, state);
        model.start(span, is_scaled);
        let system = Flat::new(state, start.into(), workspace, model)?;
        Ok(Box::new(TypedRun { cursor: Cursor::new(stepper), system }))
    }
}
