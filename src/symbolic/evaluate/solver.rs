//! A compiled problem, and a run of it.

use alloc::boxed::Box;
use alloc::format;
use alloc::string::String;
use alloc::vec::Vec;
use core::cell::{Cell, RefCell};
use core::{fmt, iter};

use super::Complex;
use super::machine::{Entry, Machine};
use super::memory::Memory;
use super::table::{Array, Drift, Table};
use super::value::indices;
use crate::solve::Promises;
use crate::{Adaptive, Error, Report, SliceRun};

/// How many times an inverse must have grown for a run that stops to be blamed on it.
const SINGULAR_GROWTH: f64 = 1e4;

/// A compiled [`Problem`](super::Problem), with all the memory that a run needs.
///
/// Its results come as rows of real numbers: the time, then the arrays of each unknown and its
/// lower derivatives, and then the watched values.
#[derive(Debug)]
pub struct Solver {
    pub(super) time: String,
    pub(super) integrator: AnyIntegrator,
    pub(super) table: Table,
}

#[derive(Debug)]
pub(super) enum AnyIntegrator {
    Real(Integrator<f64>),
    Complex(Integrator<Complex>),
}

#[derive(Debug)]
pub(super) struct Integrator<T: Entry> {
    /// The stepper's closure shares these two with the search for why a run stopped.
    machine: RefCell<Machine<T>>,
    has_met_singular: Cell<bool>,
    initial: Vec<T>,
    /// How many numbers at the front of the state have no slope but the next so many.
    positions: usize,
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
                let indices: String = indices.iter().map(|index| format!("_{index}")).collect();
                format!("{}{indices}{}", array.name, parts[column % parts.len()])
            })
        });
        iter::once(self.time.clone()).chain(entries)
    }

    /// What a row holds after the time.
    pub fn arrays(&self) -> &[Array] {
        &self.table.arrays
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
        let table = &mut self.table;
        let run = match &mut self.integrator {
            AnyIntegrator::Real(integrator) => integrator.start(adaptive, [start, end], table)?,
            AnyIntegrator::Complex(integrator) => {
                integrator.start(adaptive, [start, end], table)?
            }
        };
        Ok(Solution { run, table })
    }
}

impl<T: Entry> Integrator<T> {
    pub fn new(machine: Machine<T>, initial: &[Complex], positions: usize) -> Self {
        let initial: Vec<_> = initial.iter().map(|&z| T::from_complex(z)).collect();
        let workspace = Memory::new(Adaptive::workspace_len(initial.len()));
        let (machine, has_met_singular) = (machine.into(), false.into());
        Self { machine, has_met_singular, state: initial.clone(), initial, positions, workspace }
    }

    fn start<'a>(
        &'a mut self,
        adaptive: &Adaptive,
        [start, end]: [f64; 2],
        table: &mut Table,
    ) -> Result<Box<dyn Run + 'a>, Error> {
        let Self { machine, has_met_singular, initial, positions, state, workspace } = self;
        let (machine, has_met_singular) = (&*machine, &*has_met_singular);
        state.copy_from_slice(initial);
        table.start(start, initial);
        let slope = move |time, state: &[T], slope: &mut [T]| {
            let outcome = machine.borrow_mut().run(time, state, slope);
            has_met_singular.set(outcome == Err(Error::Singular));
            outcome
        };
        let slope = (slope, Promises { positions: *positions, writes_all: true });
        let run = SliceRun::new(adaptive, state, [start.into(), end.into()], workspace, slope)?;
        Ok(Box::new(TypedRun { run, machine, has_met_singular, start: start.into(), initial }))
    }
}

/// A run, whichever its arithmetic.
trait Run {
    fn advance_to(&mut self, time: f64, table: &mut Table) -> Result<(), Error>;
    fn step_end(&mut self) -> Result<Option<f64>, Error>;
    fn report(&self) -> Report;
}

struct TypedRun<'a, T: Entry, F> {
    run: SliceRun<'a, T, F>,
    machine: &'a RefCell<Machine<T>>,
    has_met_singular: &'a Cell<bool>,
    start: T,
    initial: &'a [T],
}

impl<T: Entry, F: FnMut(T, &[T], &mut [T]) -> Result<(), Error>> TypedRun<'_, T, F> {
    /// Steps vanish beside a singular matrix as they do beside a pole, so the inverses must tell.
    #[cold]
    fn cause(&self, error: Error) -> Error {
        let largest = |time, state| self.machine.borrow_mut().largest_inverse(time, state);
        let has_grown = || {
            largest(self.run.time(), self.run.values())
                > SINGULAR_GROWTH * largest(self.start, self.initial)
        };
        let is_singular =
            error == Error::StepTooSmall && (self.has_met_singular.get() || has_grown());
        if is_singular { Error::Singular } else { error }
    }
}

impl<T: Entry, F: FnMut(T, &[T], &mut [T]) -> Result<(), Error>> Run for TypedRun<'_, T, F> {
    fn advance_to(&mut self, time: f64, table: &mut Table) -> Result<(), Error> {
        let outcome = self.run.advance_to(time.into()).map(drop);
        table.fill(self.run.time().to_complex().re, self.run.values());
        outcome.map_err(|error| self.cause(error))
    }

    fn step_end(&mut self) -> Result<Option<f64>, Error> {
        let end = self.run.step_end().map_err(|error| self.cause(error))?;
        Ok(end.map(|end| end.to_complex().re))
    }

    fn report(&self) -> Report {
        self.run.report()
    }
}

/// A run in progress, from [`Solver::start`].
#[must_use = "a run moves only when it is asked to"]
pub struct Solution<'a> {
    run: Box<dyn Run + 'a>,
    table: &'a mut Table,
}

impl Solution<'_> {
    /// Moves on to `time`, and returns the row there. It interpolates, and never shortens a step.
    ///
    /// # Errors
    /// Those of [`Run::advance_to`](crate::Run::advance_to), with [`Error::Singular`] where a matrix
    /// that the equation inverts becomes singular. [`row`](Self::row) is then the last good one.
    pub fn advance_to(&mut self, time: f64) -> Result<&[f64], Error> {
        self.run.advance_to(time, self.table)?;
        Ok(self.row())
    }

    /// The time at which the current step ends, or `None` at the end of the run. A plot can take
    /// its points from within each step. The row stays as it is.
    ///
    /// # Errors
    /// Those of [`advance_to`](Self::advance_to).
    pub fn step_end(&mut self) -> Result<Option<f64>, Error> {
        self.run.step_end()
    }

    /// The time and the values as they stand. A watched value is NaN where it is undefined.
    pub fn row(&self) -> &[f64] {
        &self.table.row
    }

    /// How far each watched integral has moved between the start and this row.
    pub fn drifts(&self) -> &[Drift] {
        &self.table.drifts
    }

    /// The cost so far, and whether the equation is stiff.
    pub fn report(&self) -> Report {
        self.run.report()
    }
}

impl fmt::Debug for Solution<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut solution = f.debug_struct("Solution");
        solution.field("row", &self.row()).field("report", &self.report()).finish_non_exhaustive()
    }
}
