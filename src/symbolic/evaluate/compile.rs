//! Makes a problem's programs: the slope of its state, the rest of a row, and any section.

use alloc::format;
use alloc::vec::Vec;

use super::Complex;
use super::entry::Entry;
use super::graph::{Graph, Op};
use super::inputs::Formula;
use super::lower::Lowering;
use super::machine::Machine;
use super::memory::{MOST_NUMBERS, bytes_per_number, check_available};
use super::model::Model;
use super::problem::{Problem, about};
use super::scales::Scales;
use super::scan::Scan;
use super::schedule::Schedule;
use super::section::Section;
use super::solver::{AnyIntegrator, Integrator, Solver};
use super::state::State;
use super::table::{AnyObserver, Observer};
use super::{row, tied};
use crate::symbolic::error::{Error, Fault};
use crate::symbolic::expr::{Letter, Node};

impl Problem {
    /// Compiles the equations for these values. The arithmetic is complex if the equations or a
    /// value are, and real otherwise.
    ///
    /// # Errors
    /// If values are missing, with the names and shapes of them all, or if they break a relation.
    /// Also if a constant is infinite or undefined, such as `1/c` at c = 0 or the inverse of a
    /// singular constant matrix.
    pub fn compile(&self) -> Result<Solver, Error> {
        self.check_complete()?;
        let (system, arrays) = (&self.system, &self.values.arrays);
        let is_complex =
            system.mentions(&Node::Imaginary) || arrays.values().any(|array| array.is_complex);
        let mut settled = self.settled()?;
        if !system.relations.stated.is_empty() {
            for part in self.given_parts() {
                tied::check(system, arrays, &part).map_err(|cause| about(&part.name, cause))?;
            }
            let constants: Vec<_> =
                system.constant_letters().flat_map(|x| system.parts(x)).collect();
            tied::impose(system, &mut settled.to_mut().values.arrays, &constants);
        }
        compile(&settled, is_complex)
    }
}

fn compile(problem: &Problem, is_complex: bool) -> Result<Solver, Error> {
    let system = &problem.system;
    let state = State::new(system, &problem.values);
    let length = state.initial.len();
    let (slope, ()) = lower(problem, &state, is_complex, |lowering| {
        lower_slope(lowering).map_err(|fault| system.error(fault))
    })?;
    let (row, mut table) = lower(problem, &state, slope.is_complex, |lowering| {
        row::table(problem, lowering, &state, slope.is_complex)
    })?;
    let section = problem.section.as_ref().map(|Formula { text, expr }| {
        lower(problem, &state, slope.is_complex, |lowering| {
            lowering.equations(|_, _, _| ()).map_err(|fault| system.error(fault))?;
            let scalar = lowering.scalar(expr).map_err(|fault| Error::new(fault, text))?;
            lowering.builder.output_node(0, scalar);
            Ok(())
        })
    });

    let integrator = if slope.is_complex {
        AnyIntegrator::Complex(integrator(&slope, &state)?)
    } else {
        AnyIntegrator::Real(integrator(&slope, &state)?)
    };
    if !table.observed.is_empty() {
        table.observer = Some(observer(&row, length, table.observed.len())?.0);
    }
    let section =
        section.transpose()?.map(|(graph, ())| observer(&graph, length, 1)).transpose()?;
    let unknowns = system.unknowns().filter(|&(_, order)| order > 0);
    Ok(Solver {
        time: system.names[system.time].text.clone(),
        unknowns: unknowns.map(|(id, _)| system.names[id].text.clone()).collect(),
        integrator,
        table,
        section: section.map(|(observer, scan)| Section::new(observer, scan)),
        is_scaled: false,
    })
}

fn integrator<T: Entry>(graph: &Graph, state: &State) -> Result<Integrator<T>, Error> {
    let (schedule, length) = (Schedule::new(graph), state.initial.len());
    let in_use = length * bytes_per_number::<()>();
    let machine = machine(graph, &schedule, [in_use, length * bytes_per_number::<T>() - in_use])?;
    let is_autonomous = schedule.order.iter().all(|&id| graph.nodes[id].op != Op::Time);
    let scales = Scales::new(&state.ranges, state.positions, is_autonomous);
    let initial = state.initial.iter().map(|&z| T::from_complex(z)).collect();
    let guides = (Scan::new(graph, &schedule), scales);
    Ok(Integrator::new(Model::new(machine, initial, state.positions, guides)))
}

/// A program from a state of this length to a result of that.
fn observer(graph: &Graph, state: usize, result: usize) -> Result<(AnyObserver, Scan), Error> {
    let schedule = Schedule::new(graph);
    let bytes = [state * bytes_per_number::<f64>(), (state + result) * size_of::<Complex>()];
    let observer = if graph.is_complex {
        AnyObserver::Complex(Observer::new(machine(graph, &schedule, bytes)?, state, result))
    } else {
        AnyObserver::Real(Observer::new(machine(graph, &schedule, bytes)?, state, result))
    };
    Ok((observer, Scan::new(graph, &schedule)))
}

/// Builds a graph, and builds it again in complex arithmetic if it meets a complex number.
fn lower<R>(
    problem: &Problem,
    state: &State,
    is_complex: bool,
    build: impl Fn(&mut Lowering) -> Result<R, Error>,
) -> Result<(Graph, R), Error> {
    let mut lowering = Lowering::new(&problem.system, &problem.values, state, is_complex);
    let built = build(&mut lowering)?;
    if lowering.has_met_complex && !is_complex {
        drop((lowering, built));
        return lower(problem, state, true, build);
    }
    Ok((lowering.builder.graph, built))
}

/// It checks for its own memory, beside the bytes that are in use and those that are to come.
fn machine<T: Entry>(
    graph: &Graph,
    schedule: &Schedule,
    [in_use, more]: [usize; 2],
) -> Result<Machine<T>, Error> {
    if schedule.memory > 4 * MOST_NUMBERS {
        let cause =
            format!("evaluating this would take {} numbers: use a smaller shape", schedule.memory);
        return Err(Error::unplaced(&cause));
    }
    // The solver keeps two copies of each inverse and of its block, and one to work in.
    let inverses = schedule.order.iter().map(|&id| &graph.nodes[id]);
    let inverses = inverses.filter(|node| matches!(node.op, Op::InverseTranspose(_)));
    let numbers = schedule.memory + 5 * inverses.map(|node| node.shape.len()).sum::<usize>();
    check_available(in_use, numbers.saturating_mul(size_of::<T>()).saturating_add(more))?;
    Machine::new(graph, schedule)
        .map_err(|error| Error::unplaced(&format!("a constant matrix cannot be inverted: {error}")))
}

/// The slope of each derivative is the next, and that of the last is the right side.
fn lower_slope(lowering: &mut Lowering) -> Result<(), Fault> {
    lowering.equations(|lowering, head, right| {
        for letter in (0..head.order).map(|order| Letter::new(head.id, order)) {
            let next = Letter::new(head.id, letter.order + 1);
            let slope = if next == head { right } else { &lowering.letter(next) };
            lowering.output_slope(letter, slope);
        }
    })
}
