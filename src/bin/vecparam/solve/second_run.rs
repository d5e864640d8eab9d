//! A second run at a looser tolerance, which shows whether the equation has amplified the errors.
//!
//! It starts only if the first run asks for it, and from then on keeps up with each row.

use std::collections::BTreeMap;

use vecparam::symbolic::{Problem, Solution, Solver};
use vecparam::{Adaptive, Error};

/// How many times the first run's tolerance it has.
pub const LOOSER: f64 = 10.0;
/// The runs disagree if they differ by this many times its own tolerance, or else by this share.
const EXCESS: f64 = 1e3;
const GROSS: f64 = 0.1;

/// All that it takes to start one.
pub struct Recipe<'a> {
    pub problem: &'a Problem,
    pub adaptive: Adaptive,
    pub is_scaled: bool,
    pub span: [f64; 2],
    /// A place for its solver.
    pub solver: &'a mut Option<Solver>,
}

pub struct SecondRun<'a> {
    recipe: Option<Recipe<'a>>,
    solution: Option<Solution<'a>>,
    allowed: f64,
    /// The columns of each unknown and its derivatives, with their largest value in any row so far.
    unknowns: BTreeMap<String, (Vec<usize>, f64)>,
}

impl<'a> SecondRun<'a> {
    pub fn new(recipe: Recipe<'a>, first: &Solver, tolerance: f64) -> Self {
        let mut unknowns = BTreeMap::<_, (Vec<_>, _)>::new();
        for array in first.arrays() {
            if let Some(name) = &array.unknown {
                unknowns.entry(name.clone()).or_default().0.extend(array.columns.clone());
            }
        }
        let allowed = (tolerance * LOOSER * EXCESS).min(GROSS);
        Self { recipe: Some(recipe), solution: None, allowed, unknowns }
    }

    /// Takes a step towards the row of the first run. Returns false if there is none to take.
    ///
    /// # Errors
    /// Its own, after which it has ended.
    pub fn follow(&mut self, first: &Solution) -> Result<bool, Error> {
        if first.needs_second_run()
            && let Some(Recipe { problem, adaptive, is_scaled, span, solver }) = self.recipe.take()
        {
            let compiled = problem.compile().or(Err(Error::Custom("there is no memory for it")))?;
            let solver = solver.insert(compiled);
            if is_scaled {
                solver.scale_tolerance();
            }
            self.solution = Some(solver.start(&adaptive, span[0], span[1])?);
        }
        let (time, Some(second)) = (first.row()[0], &mut self.solution) else { return Ok(false) };
        let outcome = match second.step_towards(time, &[]) {
            Ok(row) if row[0] == time => second.advance_to(time).map(|_| false),
            outcome => outcome.map(|_| true),
        };
        outcome.inspect_err(|_| self.solution = None)
    }

    /// An unknown in which it disagrees with this row, and by how much. It has then ended.
    pub fn compare(&mut self, row: &[f64]) -> Option<(&str, f64)> {
        for (columns, size) in self.unknowns.values_mut() {
            *size = columns.iter().fold(*size, |size, &i| size.max(row[i].abs()));
        }
        let second = self.solution.as_ref()?.row();
        let found = self.unknowns.iter().find_map(|(name, (columns, size))| {
            let miss = columns.iter().map(|&i| (row[i] - second[i]).abs()).fold(0.0, f64::max);
            (miss > self.allowed * size).then_some((name.as_str(), miss))
        })?;
        self.solution = None;
        Some(found)
    }
}
