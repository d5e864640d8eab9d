//! Steps from row to row, and says how it is going.

use std::io::{self, IsTerminal};
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::Instant;

use indicatif::{ProgressBar, ProgressStyle};
use signal_hook::consts::SIGINT;
use signal_hook::flag;
use vecparam::symbolic::{Array, Solution, Solver};
use vecparam::{Adaptive, Error};

use super::csv::Csv;
use super::plot::Plot;
use super::second_run::{LOOSER, SecondRun};
use super::stops::{self, Stops};
use crate::{Failure, INTERRUPTED, report};

const BAR_LENGTH: u64 = 10_000;

/// Where the rows are.
#[derive(Clone, Copy)]
pub enum Rows {
    /// So many, evenly spaced.
    Even(u64),
    Section,
}

/// Why a run ended early.
enum Stop {
    Solver(Error),
    Output(io::Error),
    Interrupted,
}

impl From<Error> for Stop {
    fn from(error: Error) -> Self {
        Self::Solver(error)
    }
}

impl From<io::Error> for Stop {
    fn from(error: io::Error) -> Self {
        Self::Output(error)
    }
}

pub struct Run<'a> {
    pub plot: Option<Plot>,
    span: [f64; 2],
    tolerance: f64,
    second: SecondRun<'a>,
    csv: Csv,
    bar: Option<ProgressBar>,
    /// The name of the time.
    time: String,
    /// The arrays that are computed from the state, and have been finite so far.
    unspoiled: Vec<Array>,
    /// The largest change in each integral.
    drifts: Vec<f64>,
    is_stiff: bool,
    has_warned: bool,
    is_interrupted: Arc<AtomicBool>,
}

impl<'a> Run<'a> {
    pub fn new(span: [f64; 2], tolerance: f64, plot: Option<Plot>, second: SecondRun<'a>) -> Self {
        let (time, unspoiled, drifts) = Default::default();
        // The first Ctrl-C ends the run after its step, and a second at once. Where they cannot be
        // caught, the first ends it.
        let is_interrupted = Arc::new(AtomicBool::new(false));
        _ = flag::register_conditional_shutdown(
            SIGINT,
            INTERRUPTED.into(),
            Arc::clone(&is_interrupted),
        )
        .and_then(|_| flag::register(SIGINT, Arc::clone(&is_interrupted)));
        Self {
            csv: Csv::new(plot.is_some()),
            plot,
            span,
            tolerance,
            second,
            bar: None,
            time,
            unspoiled,
            drifts,
            is_stiff: false,
            has_warned: false,
            is_interrupted,
        }
    }

    pub fn solve(
        &mut self,
        solver: &mut Solver,
        adaptive: &Adaptive,
        rows: Rows,
    ) -> Result<(), Failure> {
        let started = Instant::now();
        self.time = solver.columns().next().unwrap_or_default();
        self.unspoiled = solver
            .arrays()
            .iter()
            .filter(|array| array.derivative.unwrap_or(0) == 0)
            .cloned()
            .collect();
        let is_real = !solver.arrays()[0].is_complex;
        let header = self.csv.header(solver.columns());
        let solution = solver.start(adaptive, self.span[0], self.span[1]);
        let mut solution = solution.map_err(|error| Failure::Refusal(error.to_string()))?;
        self.drifts = vec![0.0; solution.drifts().len()];

        let outcome = header.map_err(Stop::Output).and_then(|()| match rows {
            Rows::Even(count) => self.even_rows(&mut solution, count),
            Rows::Section => self.section_rows(&mut solution),
        });
        let outcome = outcome.and(self.csv.flush().map_err(Stop::Output));
        if let Some(bar) = self.bar.take() {
            bar.finish_and_clear();
        }
        let time = solution.row()[0];
        let place = format!("stopped at {} = {time:?}", self.time);
        let outcome = match outcome {
            Err(Stop::Output(error)) if error.kind() == io::ErrorKind::BrokenPipe => return Ok(()),
            Err(Stop::Output(error)) => {
                return Err(Failure::Refusal(format!("cannot write the output: {error}")));
            }
            Err(Stop::Solver(error)) => {
                self.plot.iter_mut().for_each(|plot| plot.has_failed = true);
                let cause = cause(error, is_real, (time == self.span[0]).then_some(self.span));
                Err(Failure::Refusal(format!("{place}: {cause}")))
            }
            Err(Stop::Interrupted) => Err(Failure::Interrupted(place)),
            Ok(()) => Ok(()),
        };
        self.summarise(&solution, started);
        outcome
    }

    fn even_rows(&mut self, solution: &mut Solution, count: u64) -> Result<(), Stop> {
        let columns = self.plot.as_ref().map(Plot::columns).unwrap_or_default();
        let mut stops = self.plot.as_ref().map(|_| Stops::new(self.tolerance, self.span));
        for (index, mut time) in stops::rows(self.span, count).enumerate() {
            if self.csv.is_closed {
                time = self.span[1];
            }
            while solution.row()[0] != time {
                self.pause(solution)?;
                let stop = stops.as_mut().map_or(Ok(None), |stops| stops.before(time, solution))?;
                solution.step_towards(stop.unwrap_or(time), &columns)?;
                self.observe(solution);
            }
            solution.advance_to(time)?;
            self.write(solution)?;
            self.observe(solution);
            if index == 0 {
                self.csv.flush()?;
            }
            if self.csv.is_closed && time == self.span[1] {
                break;
            }
        }
        Ok(())
    }

    fn section_rows(&mut self, solution: &mut Solution) -> Result<(), Stop> {
        let mut is_empty = true;
        self.csv.flush()?;
        while solution.row()[0] != self.span[1] {
            self.pause(solution)?;
            if let Some(row) = solution.step_towards_section()? {
                is_empty = false;
                self.plot.iter_mut().for_each(|plot| plot.record_crossing(row));
                self.write(solution)?;
            }
            self.observe(solution);
        }
        if is_empty {
            self.note("the section never rises through zero, so there are no rows");
        }
        Ok(())
    }

    fn write(&mut self, solution: &Solution) -> Result<(), Stop> {
        self.check_finite(solution.row());
        self.csv.row(solution.row())?;
        self.check_against_second_run(solution)
    }

    fn check_against_second_run(&mut self, solution: &Solution) -> Result<(), Stop> {
        let finding = loop {
            match self.second.follow(solution) {
                Ok(true) => self.pause(solution)?,
                Ok(false) => match self.second.compare(solution.row()) {
                    Some((name, miss)) => break format!("differs in {name} by {miss:.0e}"),
                    None => return Ok(()),
                },
                Err(error) => break format!("has stopped ({error})"),
            }
        };
        self.note(&format!(
            "from {} = {:?} the rows may be inaccurate, since the equation amplifies errors: a run \
             with {LOOSER} times the tolerance {finding}. Lower `--tolerance`, or give `--absolute 0` \
             if an entry has been very small",
            self.time,
            solution.row()[0]
        ));
        Ok(())
    }

    /// Comes before each step, which may be slow, so that no row waits long for it.
    fn pause(&mut self, solution: &Solution) -> Result<(), Stop> {
        if self.is_interrupted.load(Ordering::Relaxed) {
            return Err(Stop::Interrupted);
        }
        if self.csv.is_due() {
            self.csv.flush()?;
            self.show_progress(solution.row()[0]);
        }
        Ok(())
    }

    fn observe(&mut self, solution: &Solution) {
        for (largest, drift) in self.drifts.iter_mut().zip(solution.drifts()) {
            *largest = std::cmp::max_by(*largest, drift.change, f64::total_cmp);
        }
        if let Some(plot) = &mut self.plot {
            plot.record(solution, &self.drifts);
        }
        let by = |run: &Self| format!("by {} = {:.3e}", run.time, solution.row()[0]);
        if solution.report().is_stiff && !std::mem::replace(&mut self.is_stiff, true) {
            let effect = "stability limits the steps, so the run may be slow";
            self.note(&format!("the equation is stiff {}: {effect}", by(self)));
        }
        if !self.has_warned
            && let Some(warning) = solution.warning()
        {
            self.has_warned = true;
            self.note(&format!("{}, {warning}", by(self)));
        }
    }

    /// The state is always finite, but a watched value or a defined matrix need not be.
    fn check_finite(&mut self, row: &[f64]) {
        let is_spoiled =
            |array: &mut Array| !row[array.columns.clone()].iter().all(|x| x.is_finite());
        for array in self.unspoiled.extract_if(.., is_spoiled).collect::<Vec<_>>() {
            self.note(&format!(
                "{} is infinite or undefined at {} = {:?}",
                array.name, self.time, row[0]
            ));
        }
    }

    fn note(&self, message: &str) {
        match &self.bar {
            Some(bar) => bar.suspend(|| report("note", message)),
            None => report("note", message),
        }
    }

    /// There is no bar for a short run, nor among rows on the same terminal.
    fn show_progress(&mut self, time: f64) {
        if self.bar.is_none() && io::stderr().is_terminal() && !io::stdout().is_terminal() {
            let style = ProgressStyle::with_template("{wide_bar} {percent:>3}%  {msg}  {eta} left");
            self.bar = style.ok().map(|style| ProgressBar::new(BAR_LENGTH).with_style(style));
        }
        if let Some(bar) = &self.bar {
            let [from, to] = self.span;
            bar.set_position(((time - from) / (to - from) * BAR_LENGTH as f64) as u64);
            bar.set_message(format!("{} = {time:.3e}", self.time));
        }
    }

    fn summarise(&self, solution: &Solution, started: Instant) {
        for (largest, drift) in self.drifts.iter().zip(solution.drifts()) {
            let (name, size) = (&drift.name, drift.size);
            report(
                "drift",
                &format!("{name} changed by at most {largest:.1e}, from a size of {size:.2e}"),
            );
        }
        let (cost, seconds) = (solution.report(), started.elapsed().as_secs_f64());
        let (steps, rejected, evaluations) = (cost.accepted, cost.rejected, cost.evaluations);
        report(
            "cost",
            &format!(
                "{steps} steps ({rejected} more rejected), {evaluations} evaluations, {seconds:.3} s"
            ),
        );
    }
}

/// `unbegun` is the span of a run that has stopped at its start.
fn cause(error: Error, is_real: bool, unbegun: Option<[f64; 2]>) -> String {
    if let (Error::DivisionByZero, Some([from, to])) = (error, unbegun) {
        let offset = ((to - from).abs().min(1.0) * 1e-6).max(from.abs() * 1e-12);
        return format!(
            "the right side divides by zero at the start: start just after it, as with `--from {:?}`, \
             and give the values there",
            from + offset.copysign(to - from)
        );
    }
    match error {
        Error::StepTooSmall => {
            "no step is short enough, so the solution has a pole here, or the right side switches to \
             and fro or has another singularity".into()
        }
        Error::Stalled => {
            "the steps are too short ever to finish. If the right side switches to and fro here, \
             smooth the switch, as by writing `sqrt(x^2 + 10^-6)` for `sqrt(x^2)`. If rounding \
             errors swamp it, loosen `--tolerance`, or give `--absolute`"
                .into()
        }
        Error::DivisionByZero => "the right side divides by zero here".into(),
        Error::Singular => "a matrix that the equation inverts is singular here".into(),
        Error::Overflow => "the solution or the right side is too large for floating point".into(),
        Error::NonFinite if is_real => {
            "the right side is undefined here. If it takes a root or logarithm of a negative \
             number, give any value as a complex number, such as 1+0i"
                .into()
        }
        Error::NonFinite => "the right side is undefined here".into(),
        other => other.to_string(),
    }
}
