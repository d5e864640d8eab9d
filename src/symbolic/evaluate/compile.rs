//! Makes a problem's programs: the slope of its state, the rest of a row, and any section.

use alloc::collections::{BTreeMap, BTreeSet};
use alloc::string::String;
use alloc::vec::Vec;
use alloc::{format, vec};
use core::ops::Range;

use num_traits::Zero;

use super::Complex;
use super::graph::{Graph, NodeId, Op};
use super::layout::{COMPONENTS, LABELS, Part, blocks_of};
use super::lower::Lowering;
use super::machine::{Entry, Machine};
use super::memory::check_available;
use super::model::Model;
use super::problem::{MOST_NUMBERS, Problem};
use super::scalars::Formula;
use super::scales::Scales;
use super::scan::Scan;
use super::schedule::Schedule;
use super::section::Section;
use super::solver::{AnyIntegrator, Integrator, Solver};
use super::table::{AnyObserver, Conserved, Drift, Observer, Source, Table};
use crate::symbolic::error::{Error, Fault};
use crate::symbolic::expand::Side;
use crate::symbolic::expr::{Letter, Node};
use crate::symbolic::integrals::{Quantity, Value};

/// The offset of each block in the state, by its matrix and side.
pub type Offsets = BTreeMap<(Letter, usize), usize>;

/// The bytes that each number of the state takes in a run: in the values, in the initial state, in
/// a row and its places, and then in 23 copies.
pub const fn bytes_per_number<T>() -> usize {
    16 + 16 + 16 + 23 * size_of::<T>()
}

pub fn compile(problem: &Problem) -> Result<Solver, Error> {
    let Problem { system, values, .. } = problem;
    let state = State::new(problem);
    let (offsets, length) = (&state.offsets, state.initial.len());
    let is_complex =
        system.mentions(&Node::Imaginary) || values.arrays.values().any(|array| array.is_complex);
    let (slope, ()) = lower(problem, offsets, is_complex, |lowering| {
        lower_slope(problem, offsets, state.positions, lowering)
    })?;
    let (row, mut table) = lower(problem, offsets, slope.is_complex, |lowering| {
        Row { problem, lowering, table: Table::default(), end: 0 }.lower(offsets, slope.is_complex)
    })?;
    let section = problem.section.as_ref().map(|Formula { text, expr }| {
        lower(problem, offsets, slope.is_complex, |lowering| {
            lowering.equations(|_, _, _| ()).map_err(|fault| system.error(fault))?;
            let scalar = lowering.scalar(expr).map_err(|fault| Error::new(fault, text))?;
            lowering.builder.output_scalar(0, scalar);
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

/// The blocks of each unknown and its lower derivatives, end to end.
#[derive(Default)]
struct State {
    offsets: Offsets,
    initial: Vec<Complex>,
    /// How many numbers are positions. They come first, and then their velocities.
    positions: usize,
    /// The range of each matrix, and which of the unknowns in the state it belongs to.
    ranges: Vec<(Range<usize>, usize)>,
}

impl State {
    fn new(problem: &Problem) -> Self {
        let mut letters = Vec::new();
        for (index, (id, n)) in problem.system.unknowns().filter(|&(_, n)| n > 0).enumerate() {
            letters.extend((0..n).map(|order| (Role::of(order, n), Letter::new(id, order), index)));
        }
        letters.sort_by_key(|&(role, ..)| role);
        let mut state = Self::default();
        let Self { offsets, initial, positions, ranges } = &mut state;
        for (role, letter, unknown) in letters {
            let (parts, start) = (problem.parts(letter), initial.len());
            for block in blocks_of(&parts) {
                offsets.insert((letter, block.side), initial.len());
                initial.resize(initial.len() + block.shape.len(), Complex::zero());
            }
            for part in &parts {
                let block = &mut initial[offsets[&(letter, part.side)]..];
                problem.values.arrays[&part.name].write(part, block);
            }
            ranges.push((start..initial.len(), unknown));
            if role == Role::Position {
                *positions = initial.len();
            }
        }
        // Definitions alone have no state, and the stepper needs one.
        initial.resize(initial.len().max(1), Complex::zero());
        initial.shrink_to_fit();
        state
    }
}

/// The stepper takes the last two derivatives in the state as an equation of second order.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Role {
    Position,
    Velocity,
    Other,
}

impl Role {
    fn of(derivative: u8, order: u8) -> Self {
        match order - derivative {
            2 => Self::Position,
            1 if order > 1 => Self::Velocity,
            _ => Self::Other,
        }
    }
}

/// Builds a graph, and builds it again in complex arithmetic if it meets a complex number.
fn lower<R>(
    problem: &Problem,
    offsets: &Offsets,
    is_complex: bool,
    build: impl Fn(&mut Lowering) -> Result<R, Error>,
) -> Result<(Graph, R), Error> {
    let mut lowering =
        Lowering::new(&problem.system, problem.layout, &problem.values, offsets, is_complex);
    let built = build(&mut lowering)?;
    if lowering.has_met_complex && !is_complex {
        drop((lowering, built));
        return lower(problem, offsets, true, build);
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

/// The slope of each derivative is the next, and that of the last is the right side. The stepper
/// needs none for the `positions`.
fn lower_slope(
    problem: &Problem,
    offsets: &Offsets,
    positions: usize,
    lowering: &mut Lowering,
) -> Result<(), Error> {
    let equations = lowering.equations(|lowering, index, right| {
        let head = problem.system.equations[index].head;
        for letter in (0..head.order).map(|order| Letter::new(head.id, order)) {
            let next = Letter::new(head.id, letter.order + 1);
            let slope = if next == head { right } else { &lowering.letter(next) };
            let offset = offsets[&(letter, problem.parts(letter)[0].side)];
            if let Some(offset) = offset.checked_sub(positions) {
                lowering.output(offset, letter, slope);
            }
        }
    });
    equations.map_err(|fault| problem.system.error(fault))
}

/// Lays out a row, and lowers whatever in it is not part of the state.
struct Row<'a, 'b> {
    problem: &'a Problem,
    lowering: &'a mut Lowering<'b>,
    table: Table,
    /// The length so far of the observer's result.
    end: usize,
}

impl Row<'_, '_> {
    fn lower(mut self, offsets: &Offsets, is_complex: bool) -> Result<Table, Error> {
        let Problem { system, watches, integrals, .. } = self.problem;
        if !watches.is_empty() || system.unknowns().any(|(_, order)| order == 0) {
            self.lowering.equations(|_, _, _| ()).map_err(|fault| system.error(fault))?;
        }
        // Every unknown has its entries in the same places. Those of a single number come last.
        let parts =
            self.problem.parts(Letter::new(system.unknowns().next().unwrap_or_default().0, 0));
        self.table.places = parts.iter().map(|part| part.places().collect()).collect();
        self.table.places.push(vec![0]);
        let constants: BTreeSet<_> = system.unchanging().map(|equation| equation.head.id).collect();
        for (id, order) in system.unknowns() {
            let first = self.table.arrays.len();
            for derivative in 0..order.max(1) {
                self.add_matrix(Letter::new(id, derivative), offsets, is_complex);
            }
            self.table.arrays[first..]
                .iter_mut()
                .for_each(|x| x.is_constant = constants.contains(&id));
        }
        for (Formula { text, expr }, number) in watches.iter().zip(1..) {
            let scalar = self.lowering.scalar(expr).map_err(|fault| Error::new(fault, text))?;
            self.add_column(format!("watch_{number}"), scalar);
        }
        for integral in integrals {
            self.add_integral(integral).map_err(|fault| {
                Error::unplaced(&format!("{}: {}", integral.name, Error::new(fault, "")))
            })?;
        }
        self.table.observed = vec![Complex::zero(); self.end];
        Ok(self.table)
    }

    /// A matrix of the state, or else one that an equation defines.
    fn add_matrix(&mut self, letter: Letter, offsets: &Offsets, is_complex: bool) {
        let (parts, start) = (self.problem.parts(letter), self.end);
        let in_state = offsets.get(&(letter, parts[0].side)).copied();
        if in_state.is_none() {
            let definition = self.lowering.letter(letter);
            self.end = self.lowering.output(start, letter, &definition);
        }
        for (places, Part { name, axes, side, .. }) in parts.iter().enumerate() {
            let before = if *side == parts[0].side { 0 } else { parts[0].shape.len() };
            let offset = in_state.unwrap_or(start) + before;
            let source = Source { is_in_state: in_state.is_some(), offset, places };
            self.table.push(name.clone(), axes, Some(letter.order), is_complex, source);
        }
    }

    fn add_column(&mut self, name: String, scalar: NodeId) {
        self.lowering.builder.output_scalar(self.end, scalar);
        let (graph, places) = (&self.lowering.builder.graph, self.table.places.len() - 1);
        let source = Source { is_in_state: false, offset: self.end, places };
        self.table.push(name, &[], None, graph.is_complex, source);
        self.end += 1;
    }

    fn add_integral(&mut self, Quantity { name, value }: &Quantity) -> Result<(), Fault> {
        let (offset, layout) = (self.end, self.problem.layout);
        match value {
            Value::Trace(expr) => {
                let scalar = self.lowering.scalar(expr)?;
                self.add_column(name.clone(), scalar);
            }
            Value::BlockTrace(side, expr) => {
                let side = if matches!(side, Side::Labels) { LABELS } else { COMPONENTS };
                let matrix = self.lowering.matrix(expr)?;
                let scalar = self.lowering.builder.trace(&matrix[side]);
                self.add_column(name.clone(), scalar);
            }
            Value::Matrix(expr) => {
                for block in self.lowering.matrix(expr)? {
                    if layout.size(block.sides[0]) > 0 {
                        self.end += self.lowering.builder.output(self.end, &block);
                    }
                }
            }
            Value::AngularMomentum(expr) => {
                let (matrix, builder) = (self.lowering.matrix(expr)?, &mut self.lowering.builder);
                self.end +=
                    builder.output_partial_trace(offset, &matrix[COMPONENTS], layout.dimension());
            }
        }
        self.table.drifts.push(Drift { name: name.clone(), size: 0.0, change: 0.0 });
        self.table
            .conserved
            .push(Conserved { offset, initial: vec![Complex::zero(); self.end - offset] });
        Ok(())
    }
}
