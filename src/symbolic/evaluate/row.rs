//! Lays out a row of results, and lowers whatever in it is not part of the state.

use alloc::collections::BTreeSet;
use alloc::string::String;
use alloc::{format, vec};

use num_traits::Zero;

use super::Complex;
use super::graph::NodeId;
use super::inputs::Formula;
use super::lower::Lowering;
use super::problem::Problem;
use super::state::{State, Stored};
use super::table::{Array, ArrayKind, Conserved, Drift, Source, Table};
use crate::symbolic::arrays::by_block;
use crate::symbolic::error::{Error, Fault};
use crate::symbolic::expand::Side;
use crate::symbolic::expr::Letter;
use crate::symbolic::integrals::{Quantity, Value};
use crate::symbolic::layout::{COMPONENTS, LABELS, Symbol};

pub fn table(
    problem: &Problem,
    lowering: &mut Lowering,
    state: &State,
    is_complex: bool,
) -> Result<Table, Error> {
    Row { problem, lowering, table: Table::default(), end: 0 }.lower(state, is_complex)
}

struct Row<'a, 'b> {
    problem: &'a Problem,
    lowering: &'a mut Lowering<'b>,
    table: Table,
    /// The length so far of the observer's result.
    end: usize,
}

impl Row<'_, '_> {
    fn lower(mut self, state: &State, is_complex: bool) -> Result<Table, Error> {
        let Problem { system, watches, integrals, .. } = self.problem;
        if !watches.is_empty() || system.unknowns().any(|(_, order)| order == 0) {
            self.lowering.equations(|_, _, _| ()).map_err(|fault| system.error(fault))?;
        }
        // Every unknown has its entries in the same places. Those of a single number come last.
        let parts = system.parts(Letter::new(system.unknowns().next().unwrap_or_default().0, 0));
        self.table.places = parts.iter().map(|part| part.places().collect()).collect();
        self.table.places.push(vec![0]);
        let constants: BTreeSet<_> = system.unchanging().map(|equation| equation.head.id).collect();
        for (id, order) in system.unknowns() {
            for derivative in 0..order.max(1) {
                self.add_matrix(
                    Letter::new(id, derivative),
                    state,
                    [is_complex, constants.contains(&id)],
                );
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

    /// A matrix of the state, or else one that an equation defines or that relations tie.
    fn add_matrix(&mut self, letter: Letter, state: &State, [is_complex, is_constant]: [bool; 2]) {
        let (system, mut places) = (&self.problem.system, 0..);
        for parts in by_block(&system.parts(letter)) {
            let (is_in_state, offset) = match state.blocks.get(&(letter, parts[0].block.side)) {
                Some(&Stored { offset, tied: None }) => (true, offset),
                _ => (false, self.end),
            };
            if !is_in_state {
                let matrix = self.lowering.letter(letter);
                let block = self.lowering.stored(&parts[0], &matrix);
                self.end += self.lowering.builder.output(offset, &block);
            }
            for (part, places) in parts.iter().zip(&mut places) {
                let kind = match (part.kind.symbol, part.kind.tilde) {
                    (Symbol::R, false) => ArrayKind::R,
                    (Symbol::R, true) => ArrayKind::RTilde,
                    (Symbol::Rho, _) => ArrayKind::Rho,
                    _ => ArrayKind::Dense,
                };
                let array = Array {
                    unknown: Some(system.names[letter.id].text.clone()),
                    derivative: Some(letter.order),
                    shape: part.axes.clone(),
                    kind,
                    is_constant,
                    ..Array::scalar(part.name.clone(), is_complex)
                };
                self.table.push(array, Source { is_in_state, offset, places });
            }
        }
    }

    fn add_column(&mut self, name: String, scalar: NodeId) {
        self.lowering.builder.output_node(self.end, scalar);
        let (graph, places) = (&self.lowering.builder.graph, self.table.places.len() - 1);
        let source = Source { is_in_state: false, offset: self.end, places };
        self.table.push(Array::scalar(name, graph.is_complex), source);
        self.end += 1;
    }

    fn add_integral(&mut self, Quantity { name, value }: &Quantity) -> Result<(), Fault> {
        let (offset, layout) = (self.end, self.problem.system.form);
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
                    builder.output_partial_trace(offset, &matrix[COMPONENTS], layout.length('S'));
            }
        }
        self.table.drifts.push(Drift { name: name.clone(), size: 0.0, change: 0.0 });
        self.table
            .conserved
            .push(Conserved { offset, initial: vec![Complex::zero(); self.end - offset] });
        Ok(())
    }
}
