//! Steps from row to row, and says how it is going.

use std::io::{self, IsTerminal};
use std::time::Instant;

use indicatif::{ProgressBar, ProgressStyle};
use vecparam::symbolic::{Array, Solution, Solver};
use vecparam::{Adaptive, Error};

use super::csv::Csv;
use super::plot::Plot;
use super::stops::{self, Pace, Stops};
use crate::{Failure, report};

const BAR_LENGTH: u64 = 10_000;

/// Why a run ended early.
enum Stop {
    Solver(Error),
    Output(io::Error),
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

pub struct Run {
    pub plot: Option<Plot>,
    span: [f64; 2],
    tolerance: f64,
    csv: Csv,
    bar: Option<ProgressBar>,
    /// The name of the time.
    time: String,
    /// The arrays that are computed from the state, and have been finite so far.
    unspoiled: Vec<Array>,
    /// The largest change in each integral.
    drifts: Vec<f64>,
    is_stiff: bool,
}

impl Run {
    pub fn new(span: [f64; 2], tolerance: f64, plot: Option<Plot>) -> Self {
        let (time, unspoiled, drifts) = Default::default();
        Self {
            plot,
            span,
            tolerance,
            csv: Csv::new(),
            bar: None,
            time,
            unspoiled,
            drifts,
            is_stiff: false,
        }
    }

    pub fn solve(
        &mut self,
        solver: &mut Solver,
        adaptive: &Adaptive,
        points: u64,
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

        let outcome = header.map_err(Stop::Output).and_then(|()| self.rows(&mut solution, points));
        let outcome = outcome.and(self.csv.flush().map_err(Stop::Output));
        if let Some(bar) = self.bar.take() {
            bar.finish_and_clear();
        }
        let error = match outcome {
            Err(Stop::Output(error)) if error.kind() == io::ErrorKind::BrokenPipe => return Ok(()),
            Err(Stop::Output(error)) => {
                return Err(Failure::Refusal(format!("cannot write the output: {error}")));
            }
            Err(Stop::Solver(error)) => Some(error),
            Ok(()) => None,
        };
        self.summarise(&solution, started);
        let Some(error) = error else { return Ok(()) };
        let message = format!(
            "stopped at {} = {:?}: {}",
            self.time,
            solution.row()[0],
            cause(error, is_real)
        );
        if let Some(plot) = &mut self.plot {
            plot.has_failed = true;
        }
        Err(Failure::Refusal(message))
    }

    fn rows(&mut self, solution: &mut Solution, points: u64) -> Result<(), Stop> {
        let pace = match self.plot {
            Some(_) => Pace::Smooth(self.tolerance),
            None if self.drifts.is_empty() => Pace::Seldom,
            None => Pace::EachStep,
        };
        let mut stops = Stops::new(pace, self.span);
        for (index, time) in stops::rows(self.span, points).enumerate() {
            while let Some(stop) = stops.before(time, solution)? {
                solution.advance_to(stop)?;
                self.observe(solution)?;
            }
            self.csv.row(solution.advance_to(time)?)?;
            if index == 0 {
                self.csv.flush()?;
            }
            self.check_finite(solution.row());
            self.observe(solution)?;
        }
        Ok(())
    }

    fn observe(&mut self, solution: &Solution) -> io::Result<()> {
        let time = solution.row()[0];
        for (largest, drift) in self.drifts.iter_mut().zip(solution.drifts()) {
            *largest = std::cmp::max_by(*largest, drift.change, f64::total_cmp);
        }
        if let Some(plot) = &mut self.plot {
            plot.record(solution, &self.drifts);
        }
        if solution.report().is_stiff && !std::mem::replace(&mut self.is_stiff, true) {
            self.note(&format!(
                "the equation is stiff by {} = {time:.3e}: stability limits the steps, so the run \
                 may be slow, but it stays accurate",
                self.time
            ));
        }
        if self.csv.is_due() {
            self.csv.flush()?;
            self.show_progress(time);
        }
        Ok(())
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

fn cause(error: Error, is_real: bool) -> String {
    match error {
        Error::StepTooSmall => {
            "no step is short enough, so the solution has a pole or another singularity here".into()
        }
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
