//! Makes a problem's two programs: the slope of its state, and the rest of a row.

use alloc::collections::BTreeMap;
use alloc::string::String;
use alloc::vec::Vec;
use alloc::{format, vec};

use num_traits::Zero;

use super::Complex;
use super::graph::{Graph, NodeId, Op};
use super::layout::{COMPONENTS, LABELS, Part, Shape, blocks_of};
use super::lower::{Formula, Lowering};
use super::machine::{Entry, Machine};
use super::problem::{MOST_NUMBERS, Problem};
use super::schedule::Schedule;
use super::solver::{AnyIntegrator, Integrator, Solver};
use super::table::{AnyObserver, Conserved, Drift, Observer, Source, Table};
use crate::symbolic::error::{Error, Fault, refuse_unplaced};
use crate::symbolic::expand::Side;
use crate::symbolic::expr::{Letter, Node};
use crate::symbolic::integrals::{Quantity, Value};

/// The offset of each block in the state, by its matrix and side.
pub type Offsets = BTreeMap<(Letter, usize), usize>;

pub fn compile(problem: &Problem) -> Result<Solver, Error> {
    let Problem { system, values, .. } = problem;
    let (offsets, initial, positions) = initial_state(problem);
    let is_complex =
        system.mentions(&Node::Imaginary) || values.arrays.values().any(|array| array.is_complex);
    let (slope, ()) = lower(problem, &offsets, is_complex, |lowering| {
        lower_slope(problem, &offsets, positions, lowering)
    })?;
    let integrator = if slope.is_complex {
        AnyIntegrator::Complex(Integrator::new(machine(&slope)?, &initial, positions))
    } else {
        AnyIntegrator::Real(Integrator::new(machine(&slope)?, &initial, positions))
    };

    let (graph, mut table) = lower(problem, &offsets, slope.is_complex, |lowering| {
        Row { problem, lowering, table: Table::default(), end: 0 }.lower(&offsets, slope.is_complex)
    })?;
    let (state, result) = (initial.len(), table.observed.len());
    table.observer = match (result, graph.is_complex) {
        (0, _) => None,
        (_, true) => Some(AnyObserver::Complex(Observer::new(machine(&graph)?, state, result))),
        (_, false) => Some(AnyObserver::Real(Observer::new(machine(&graph)?, state, result))),
    };
    Ok(Solver { time: system.names[system.time].text.clone(), integrator, table })
}

/// The blocks of each unknown and its lower derivatives, end to end, and how many of those numbers
/// are positions. The positions come first, and then their velocities.
fn initial_state(problem: &Problem) -> (Offsets, Vec<Complex>, usize) {
    let mut letters = Vec::new();
    for (id, n) in problem.system.unknowns() {
        letters.extend((0..n).map(|order| (Role::of(order, n), Letter::new(id, order))));
    }
    letters.sort_by_key(|&(role, _)| role);
    let (mut offsets, mut state, mut positions) = (Offsets::new(), Vec::new(), 0);
    for (role, letter) in letters {
        let parts = problem.parts(letter);
        for block in blocks_of(&parts) {
            offsets.insert((letter, block.side), state.len());
            state.resize(state.len() + block.shape.len(), Complex::zero());
        }
        for part in &parts {
            problem.values.arrays[&part.name]
                .write(part, &mut state[offsets[&(letter, part.side)]..]);
        }
        if role == Role::Position {
            positions = state.len();
        }
    }
    // Definitions alone have no state, and the stepper needs one.
    state.resize(state.len().max(1), Complex::zero());
    (offsets, state, positions)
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

fn machine<T: Entry>(graph: &Graph) -> Result<Machine<T>, Error> {
    let schedule = Schedule::new(graph);
    if schedule.memory > 4 * MOST_NUMBERS {
        let cause =
            format!("evaluating this would take {} numbers: use a smaller shape", schedule.memory);
        return Err(Error::unplaced(&cause));
    }
    Machine::new(graph, &schedule)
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
        let parts = self.problem.parts(system.equations[0].head);
        self.table.places = parts.iter().map(|part| part.places().collect()).collect();
        self.table.places.push(vec![0]);
        for (id, order) in system.unknowns() {
            for derivative in 0..order.max(1) {
                self.add_matrix(Letter::new(id, derivative), offsets, is_complex);
            }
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
        let graph = &mut self.lowering.builder.graph;
        let (one, places) = (graph.number(1.0), self.table.places.len() - 1);
        graph.add(Op::Output(self.end, vec![[one, scalar]]), Shape::SCALAR);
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
        if self.end > MOST_NUMBERS {
            return refuse_unplaced("this matrix is too large to measure: use a smaller shape");
        }
        self.table.drifts.push(Drift { name: name.clone(), size: 0.0, change: 0.0 });
        self.table
            .conserved
            .push(Conserved { offset, initial: vec![Complex::zero(); self.end - offset] });
        Ok(())
    }
}
