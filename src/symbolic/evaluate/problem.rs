//! Equations together with the values of their names.

use alloc::borrow::Cow;
use alloc::collections::BTreeSet;
use alloc::string::String;
use alloc::vec::Vec;
use alloc::{format, vec};
use core::fmt;

use super::Complex;
use super::given;
use super::inputs::{Formula, Scalar, Values};
use super::memory::{MOST_NUMBERS, bytes_per_number, check_available};
use super::value::Value;
use crate::symbolic::arrays::Part;
use crate::symbolic::error::refuse;
use crate::symbolic::expr::{Letter, Node};
use crate::symbolic::integrals::{self, Quantity};
use crate::symbolic::layout::{COMPONENTS, LABELS};
use crate::symbolic::names::{Id, Kind};
use crate::symbolic::system::System;
use crate::symbolic::{Error, Options, print, reduction};

/// The most numbers in the state.
const LARGEST_STATE: usize = 10_000_000;
/// The bytes of the tables for each number that a relation ties, in the state, a graph and a program.
const BYTES_OF_TIE: usize = 200;
/// The most in a block of an integral, unless the state is as large.
const LARGEST_INTEGRAL: usize = 100_000;

/// An initial value problem: matrix equations from text, and the values of their names.
///
/// It is what `vecparam solve` runs, and `docs/solve.md` gives the names and shapes of the values.
/// It displays as the equations that were read, one to a line.
///
/// ```
/// use vecparam::Adaptive;
/// use vecparam::symbolic::{Form, Options, Problem, Reduction};
///
/// let form = Form::P2 { shape: Some([2, 1]), reduce: Some(Reduction::Symmetric) };
/// let mut problem = Problem::new("U'' = cU^3", &Options::new(form))?;
/// problem.watch("tr(2U'^2 - cU^4)")?;
/// problem.set("c", -2)?;
/// problem.set("U_r", [[1, 0], [0, 1]])?;
/// problem.set("dU_r", [[0.0; 2]; 2])?;
///
/// let mut solver = problem.compile()?;
/// assert_eq!(solver.columns().nth(1).unwrap(), "U_r_0_0_0");
/// let half_a_period = 2.6220575542921196;
/// let mut solution = solver.start(&Adaptive::new(1e-10, 1e-10), 0.0, half_a_period)?;
/// let row = solution.advance_to(half_a_period)?;
/// assert!((row[1] + 1.0).abs() < 1e-8 && (row[9] - 8.0).abs() < 1e-8);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug)]
pub struct Problem {
    pub(super) system: System,
    pub(super) values: Values,
    pub(super) watches: Vec<Formula>,
    pub(super) section: Option<Formula>,
    pub(super) integrals: Vec<Quantity>,
}

impl Problem {
    /// Reads equations, as plain text or LaTeX.
    ///
    /// # Errors
    /// If they cannot be read or the form cannot hold them, if the form has no shape, if a matrix
    /// depends on the time and has no equation, if they do not keep a relation, or if the state has
    /// over 10⁷ numbers.
    pub fn new(equations: &str, options: &Options) -> Result<Self, Error> {
        let system = System::read_to_solve(equations, options)?;
        let form = system.form;
        if form.shape.is_none() {
            let shape: Vec<_> = form.dimension_names().chars().map(String::from).collect();
            let shape = shape.join(",");
            return Err(Error::unplaced(&format!("solving needs a shape: give `--shape {shape}`")));
        }
        let (values, watches, section, integrals) = Default::default();
        let mut problem = Self { system, values, watches, section, integrals };
        problem.check_constants()?;
        problem.check_size()?;
        reduction::check(&problem.system)?;
        if !form.is_graded() && form.size(LABELS) == 2 {
            problem.set_pauli_matrices()?;
        }
        Ok(problem)
    }

    fn check_constants(&self) -> Result<(), Error> {
        let names = &self.system.names;
        let varies =
            |id: Id| names[id].of_time && !matches!(names[id].kind, Kind::Unknown(_) | Kind::Even);
        let mut letters =
            self.system.equations.iter().flat_map(|equation| equation.right.letters());
        let Some((letter, at)) = letters.find(|(letter, _)| varies(letter.id)) else {
            return Ok(());
        };
        let (name, time) = (&names[letter.id].text, &names[self.system.time].text);
        let cause = format!(
            "`{name}({time})` depends on the time, and has no equation: give it one, or write it \
             with constant matrices and scalar functions, as in `{name}0 + {name}1 cos({time})`"
        );
        refuse(at, cause).map_err(|fault| self.system.error(fault))
    }

    fn check_size(&self) -> Result<(), Error> {
        let count = |letters: &mut dyn Iterator<Item = Letter>| {
            letters
                .flat_map(|letter| self.system.parts(letter))
                .fold(0_usize, |sum, part| sum.saturating_add(part.len()))
        };
        let definitions = self.system.unknowns().filter(|&(_, order)| order == 0);
        let state = count(
            &mut self.system.state_letters().chain(definitions.map(|(id, _)| Letter::new(id, 0))),
        );
        let given = count(&mut self.system.given_matrices().into_iter());
        let cause = if state > LARGEST_STATE {
            "the state would have over 10,000,000 numbers: use a smaller shape"
        } else if given > MOST_NUMBERS {
            "the constant matrices would have over 100,000,000 numbers: use a smaller shape"
        } else {
            // A constant is held as a value, in two graphs and in a program.
            let constants =
                given.saturating_sub(state).saturating_mul(3 * size_of::<Complex>() + 8);
            let ties = count(&mut self.system.state_letters().filter(|&x| self.system.is_tied(x)));
            let own = state * bytes_per_number::<f64>() + ties * BYTES_OF_TIE;
            return check_available(0, own.saturating_add(constants));
        };
        Err(Error::unplaced(cause))
    }

    /// Readings that the equations' author may not have meant, each with the way to change it.
    pub fn notes(&self) -> impl Iterator<Item = &str> {
        self.system.notes.iter().map(String::as_str)
    }

    /// Adds a scalar such as `tr(U'^2)` to each row, as `watch_1`, `watch_2` and so on. It may hold
    /// determinants, and entries by the names of their columns: `det(U) - U_r_0_0_1`.
    ///
    /// # Errors
    /// If it cannot be read, is not a scalar, or uses a matrix that the equations lack.
    pub fn watch(&mut self, expression: &str) -> Result<(), Error> {
        let expr = self.system.read_observed(expression)?;
        self.watches.push(Formula { text: expression.into(), expr });
        Ok(())
    }

    /// Sets the real scalar whose zeros
    /// [`Solution::step_towards_section`](super::Solution::step_towards_section) looks for.
    ///
    /// # Errors
    /// Those of [`watch`](Self::watch).
    pub fn section(&mut self, expression: &str) -> Result<(), Error> {
        let expr = self.system.read_observed(expression)?;
        self.section = Some(Formula { text: expression.into(), expr });
        Ok(())
    }

    /// Searches for integrals as [`Integrals`](crate::symbolic::Integrals) does, and has each run
    /// measure their [drifts](super::Solution::drifts). The scalar ones join the row, as `I1` and
    /// so on. `progress` is told how much of the search is done, from 0 to 1. Returns the number found.
    ///
    /// Call it once all the values are set, since a scalar that depends on the time can spoil an
    /// integral.
    ///
    /// # Errors
    /// If values are missing, or if the search refuses the equations or the degree.
    pub fn watch_integrals(
        &mut self,
        degree: usize,
        mut progress: impl FnMut(f64),
    ) -> Result<usize, Error> {
        self.check_complete()?;
        let (mut system, varying) = (self.settled()?.system.clone(), self.varying());
        for &id in self.values.scalars.keys() {
            system.names[id].of_time = varying.contains_key(&id);
        }
        let found = integrals::quantities(&system, degree, &mut progress)?;
        let state: usize =
            self.system.state_letters().flat_map(|x| self.system.parts(x)).map(|x| x.len()).sum();
        let fits = |integral: &Quantity| {
            let side = match integral.value {
                integrals::Value::Matrix(_) => system.form.largest_size(),
                integrals::Value::AngularMomentum(_) => system.form.size(COMPONENTS),
                _ => 1,
            };
            side.saturating_mul(side) <= (4 * state).max(LARGEST_INTEGRAL)
        };
        let (count, (kept, left_out)) =
            (found.len(), found.into_iter().partition::<Vec<_>, _>(fits));
        if !left_out.is_empty() {
            let names: Vec<_> = left_out.into_iter().map(|integral| integral.name).collect();
            self.system.notes.push(format!(
                "the drift of {} is not measured: such a matrix has far more entries than the state",
                names.join(", ")
            ));
        }
        self.integrals = kept;
        Ok(count)
    }

    /// Every value that is set or drawn, by its plain name. Setting these in order, after the same
    /// watches, gives the same run bit for bit.
    pub fn values(&self) -> impl Iterator<Item = (String, Value)> {
        let scalars = self.values.scalars.iter().map(|(&id, scalar)| {
            let value = match scalar {
                Scalar::Number(number) => Value::from(*number),
                Scalar::Formula(formula) => Value::Text(formula.text.clone()),
            };
            (self.system.names[id].text.clone(), value)
        });
        scalars.chain(self.given_parts().filter_map(|part| {
            let value = self.values.arrays.get(&part.name)?.to_value(&part.axes);
            Some((part.name, value))
        }))
    }

    pub(super) fn check_complete(&self) -> Result<(), Error> {
        let (scalars, arrays) = (self.missing_scalars(), self.missing_arrays());
        // The names that have each shape.
        let mut groups: Vec<(String, Vec<&str>)> = Vec::new();
        let named_scalars = scalars.iter().map(|&name| (name, "a scalar".into()));
        for (name, shape) in named_scalars
            .chain(arrays.iter().map(|part| (&*part.name, given::describe(&part.axes))))
        {
            match groups.iter_mut().find(|group| group.0 == shape) {
                Some(group) => group.1.push(name),
                None => groups.push((shape, vec![name])),
            }
        }
        if groups.is_empty() {
            return Ok(());
        }
        let lines: String = groups
            .iter()
            .map(|(shape, names)| format!("\n  {}: {shape}", names.join(", ")))
            .collect();
        let draw = if arrays.is_empty() { "" } else { ". `--random SEED` draws the matrices" };
        let how = "Give each with `--set NAME=VALUE`, or in a file with `--values FILE`";
        Err(Error::unplaced(&format!("these have no value:{lines}\n{how}{draw}")))
    }

    /// The scalars without a value that the equations, the watches or their scalars' values use.
    fn missing_scalars(&self) -> Vec<&str> {
        let rights = self.system.equations.iter().map(|equation| &equation.right);
        let observed = self.watches.iter().chain(&self.section).map(|formula| &formula.expr);
        let mut waiting: Vec<_> = rights.chain(observed).collect();
        let mut used = BTreeSet::new();
        while let Some(expr) = waiting.pop() {
            for part in expr.walk() {
                if let Node::Scalar(id) = part.node
                    && used.insert(id)
                    && let Some(Scalar::Formula(formula)) = self.values.scalars.get(&id)
                {
                    waiting.push(&formula.expr);
                }
            }
        }
        let (names, values) = (&self.system.names, &self.values);
        used.retain(|&id| names[id].kind == Kind::Scalar && values.usual(names, id).is_none());
        used.retain(|id| !values.scalars.contains_key(id));
        // π has a value, unless it is drawn in its other shape.
        used.into_iter()
            .map(|id| if names[id].text == "π" { "ϖ" } else { &names[id].text })
            .collect()
    }

    pub(super) fn missing_arrays(&self) -> Vec<Part> {
        self.given_parts().filter(|part| !self.values.arrays.contains_key(&part.name)).collect()
    }

    /// Every array that takes a value.
    pub(super) fn given_parts(&self) -> impl Iterator<Item = Part> {
        let letters = self.system.state_letters().chain(self.system.constant_letters());
        letters.flat_map(|letter| self.system.parts(letter))
    }
}

pub(super) fn about(name: &str, cause: String) -> Error {
    Error::unplaced(&format!("`{name}`: {cause}"))
}

impl fmt::Display for Problem {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let settled = self.settled().unwrap_or(Cow::Borrowed(self));
        let system = &settled.system;
        system.typed().try_for_each(|equation| {
            let [left, right] = equation.sides.each_ref().map(|side| print::spell(system, side));
            writeln!(f, "{left} = {right}")
        })
    }
}
