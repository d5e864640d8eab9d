//! A run of a compiled problem.

use alloc::boxed::Box;
use alloc::format;
use alloc::string::String;
use core::fmt;

use super::entry::Entry;
use super::model::Model;
use super::scales::Sunk;
use super::section::Section;
use super::table::{Drift, Table};
use crate::solve::guided::{Cursor, Flat, Rules, find};
use crate::{Crossing, Error, Report};

/// A run in progress, from [`Solver::start`](super::Solver::start).
#[must_use = "a run moves only when it is asked to"]
pub struct Solution<'a> {
    pub(super) run: Box<dyn Run + 'a>,
    pub(super) table: &'a mut Table,
    pub(super) section: Option<&'a mut Section>,
    /// The name of each unknown that has a place in the state.
    pub(super) unknowns: &'a [String],
}

impl Solution<'_> {
    /// Moves on to `time`, and returns the row there. It interpolates, and never shortens a step.
    ///
    /// # Errors
    /// Those of [`Run::advance_to`](crate::Run::advance_to), with [`Error::Singular`] where a matrix
    /// that the equation inverts becomes singular, and [`Error::DivisionByZero`] where it divides by
    /// a scalar that is zero. [`row`](Self::row) is then the last good one.
    pub fn advance_to(&mut self, time: f64) -> Result<&[f64], Error> {
        let outcome = self.run.advance_to(time);
        self.run.fill(self.table, None);
        outcome.map(|()| self.row())
    }

    /// Moves towards `time`, but no further than the end of a step, and returns the row there. To
    /// save work, only the time and the given `columns` are sure to be up to date in it.
    ///
    /// # Errors
    /// Those of [`advance_to`](Self::advance_to).
    pub fn step_towards(&mut self, time: f64, columns: &[usize]) -> Result<&[f64], Error> {
        let outcome = self.run.step_towards(time, self.table, columns);
        outcome.inspect_err(|_| self.run.fill(self.table, None)).map(|()| self.row())
    }

    /// Moves on by up to a step. If the problem's [section](super::Problem::section) rises through
    /// zero on the way, it stops there and returns the row. Otherwise only the time in
    /// [`row`](Self::row) is sure to be up to date.
    ///
    /// # Errors
    /// Those of [`advance_to`](Self::advance_to), and [`Error::Custom`] if there is no section, or
    /// it is undefined or not real.
    pub fn step_towards_section(&mut self) -> Result<Option<&[f64]>, Error> {
        let section = self.section.as_mut().ok_or(Error::Custom("the problem has no section"))?;
        let has_crossed = self.run.step_towards_section(section);
        self.run.fill(self.table, (has_crossed == Ok(false)).then_some(&[]));
        Ok(has_crossed?.then(|| self.row()))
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

    /// Whether some entry has been all but still, and has since moved. If it grew of its own accord
    /// then so did its error, and a run at another tolerance will differ.
    pub fn needs_second_run(&self) -> bool {
        self.run.has_revived()
    }

    /// A warning, once an unknown has become too small for a
    /// [scaled tolerance](super::Solver::scale_tolerance) to follow it.
    pub fn warning(&self) -> Option<String> {
        let Sunk { unknown, floor } = self.run.sunk()?;
        let name = &self.unknowns[unknown];
        Some(format!("{name} has fallen below {floor:.0e}, where it is zero but for noise"))
    }
}

impl fmt::Debug for Solution<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut solution = f.debug_struct("Solution");
        solution.field("row", &self.row()).field("report", &self.report()).finish_non_exhaustive()
    }
}

/// A run, whichever its arithmetic.
pub(super) trait Run {
    fn advance_to(&mut self, time: f64) -> Result<(), Error>;
    fn step_towards(
        &mut self,
        time: f64,
        table: &mut Table,
        columns: &[usize],
    ) -> Result<(), Error>;
    fn step_towards_section(&mut self, section: &mut Section) -> Result<bool, Error>;
    fn step_end(&mut self) -> Result<Option<f64>, Error>;
    /// Brings the row up to date: these columns, or else all.
    fn fill(&self, table: &mut Table, columns: Option<&[usize]>);
    fn report(&self) -> Report;
    fn sunk(&self) -> Option<Sunk>;
    fn has_revived(&self) -> bool;
}

pub(super) struct TypedRun<'a, T: Entry> {
    pub cursor: Cursor<T>,
    pub system: Flat<'a, T, &'a mut Model<T>>,
}

fn real<T: Entry>(time: T) -> f64 {
    time.to_complex().re
}

impl<T: Entry> TypedRun<'_, T> {
    fn cause(&mut self, error: Error) -> Error {
        let Flat { values, time, trial, trial_time, equation, .. } = &mut self.system;
        equation.cause(
            error,
            self.cursor.stepper.path.start,
            [(*time, values), (*trial_time, trial)],
        )
    }
}

impl<T: Entry> Run for TypedRun<'_, T> {
    fn advance_to(&mut self, time: f64) -> Result<(), Error> {
        self.cursor.advance_to(&mut self.system, time.into()).map_err(|error| self.cause(error))
    }

    fn step_towards(
        &mut self,
        time: f64,
        table: &mut Table,
        columns: &[usize],
    ) -> Result<(), Error> {
        let time = self.cursor.admit(time.into())?;
        let extent = self.cursor.step_towards(&mut self.system, time, false);
        match extent.map_err(|error| self.cause(error))? {
            // A few entries within a step need no state around them.
            Some(fraction) if fraction < 1.0 && table.are_in_state(columns) => {
                let (stepper, rule) = (&self.cursor.stepper, Rules::get().interpolation(fraction));
                let entry = |index| self.system.component(index, &rule, stepper.to - stepper.from);
                table.fill_columns(real(time), columns, entry);
                return Ok(());
            }
            Some(fraction) => self.cursor.move_towards(&mut self.system, fraction, time),
            None => {}
        }
        self.fill(table, Some(columns));
        Ok(())
    }

    fn step_towards_section(&mut self, section: &mut Section) -> Result<bool, Error> {
        let Some(end) = self.step_end()? else { return Ok(false) };
        if end == real(self.cursor.time) {
            // A crossing was within rounding of the end of its step.
            return self.cursor.step(&mut self.system).map(|_| false);
        }
        let limit = section.limit(&mut self.cursor, &mut self.system).into();
        let crossing =
            if end < real(self.cursor.time) { Crossing::Falling } else { Crossing::Rising };
        let value = |system: &Flat<T, _>| [section.value(system.time, system.values)];
        let event = find(&mut self.cursor, &mut self.system, limit, [crossing], value);
        section.judge(event).map(|event| event.is_some() && !section.is_at_pole())
    }

    fn step_end(&mut self) -> Result<Option<f64>, Error> {
        let end = self.cursor.step_end(&mut self.system);
        Ok(end.map_err(|error| self.cause(error))?.map(real))
    }

    fn fill(&self, table: &mut Table, columns: Option<&[usize]>) {
        let (time, values) = (real(self.system.time), &*self.system.values);
        match columns.filter(|columns| table.are_in_state(columns)) {
            Some(columns) => table.fill_columns(time, columns, |index| values[index]),
            None => table.fill(time, values),
        }
    }

    fn report(&self) -> Report {
        self.cursor.stepper.report
    }

    fn sunk(&self) -> Option<Sunk> {
        self.system.equation.sunk()
    }

    fn has_revived(&self) -> bool {
        self.system.equation.revival.is_seen
    }
}
