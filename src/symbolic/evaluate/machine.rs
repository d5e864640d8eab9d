//! Runs a graph as a straight-line program, with no allocation.

use alloc::vec;
use alloc::vec::Vec;

use super::Complex;
use super::graph::{Graph, Op};
use super::schedule::{Schedule, TIME};
use super::step::{Regions, Step};
use crate::kernel::Inverter;
use crate::{Complexify, Error, RealOrComplex, Steppable};

/// `f64` or `Complex<f64>`.
pub trait Entry: RealOrComplex<Magnitude = f64> + Steppable + Complexify + From<f64> {
    /// A real number cannot hold an imaginary part, and becomes NaN.
    fn from_complex(z: Complex) -> Self;
    fn to_complex(self) -> Complex;
}

impl Entry for f64 {
    fn from_complex(z: Complex) -> Self {
        if z.im == 0.0 { z.re } else { Self::NAN }
    }

    fn to_complex(self) -> Complex {
        self.into()
    }
}

impl Entry for Complex {
    fn from_complex(z: Complex) -> Self {
        z
    }

    fn to_complex(self) -> Complex {
        self
    }
}

#[derive(Debug)]
pub struct Machine<T: Entry> {
    steps: Vec<Step<T>>,
    memory: Vec<T>,
    inverter: Inverter<T>,
}

impl<T: Entry> Machine<T> {
    /// Computes the constants, and fails if one is the inverse of a singular matrix.
    pub fn new(graph: &Graph, schedule: &Schedule) -> Result<Self, Error> {
        let mut nodes = schedule.order.iter().map(|&id| &graph.nodes[id]);
        let inverted = nodes.find(|node| matches!(node.op, Op::Dual(_)));
        let inverter = Inverter::new(inverted.map_or(0, |node| node.shape.rows));
        let mut machine =
            Self { steps: Vec::new(), memory: vec![T::zero(); schedule.memory], inverter };
        let mut varying = Vec::new();
        for &id in &schedule.order {
            let (node, start) = (&graph.nodes[id], schedule.offsets[id]);
            match node.op {
                Op::State(_) | Op::Time => {}
                Op::Number(_) => {
                    machine.memory[start] = graph.value(id).map_or(T::zero(), T::from_complex)
                }
                Op::Data(index) => {
                    let places = machine.memory[start..].iter_mut();
                    places.zip(&graph.data[index]).for_each(|(to, &z)| *to = T::from_complex(z));
                }
                Op::Identity => {
                    let ones = if graph.is_pauli { 1 } else { node.shape.rows };
                    (0..ones).for_each(|i| machine.memory[start + i * (ones + 1)] = T::one());
                }
                _ if node.is_constant => machine.steps.push(Step::new(graph, schedule, id)),
                _ => varying.push(Step::new(graph, schedule, id)),
            }
        }
        machine.run(T::zero(), &[], &mut [])?;
        machine.steps = varying;
        Ok(machine)
    }

    /// Writes every output of the graph to `result`.
    pub fn run(&mut self, time: T, state: &[T], result: &mut [T]) -> Result<(), Error> {
        self.run_and(time, state, result, |_, outcome, _| outcome)
    }

    /// The same, but an inverse that does not exist gives NaN in the outputs that depend on it.
    pub fn run_regardless(&mut self, time: T, state: &[T], result: &mut [T]) {
        _ = self.run_and(time, state, result, |_, outcome, out| {
            if outcome.is_err() {
                out.fill(f64::NAN.into());
            }
            Ok(())
        });
    }

    /// The largest entry of any inverse, which grows as a matrix comes near to being singular.
    pub fn largest_inverse(&mut self, time: T, state: &[T]) -> f64 {
        let (mut largest, mut result) = (0.0_f64, state.to_vec());
        let outcome = self.run_and(time, state, &mut result, |step, outcome, out| {
            if step.is_inverse {
                largest = out.iter().fold(largest, |largest, x| largest.max(x.magnitude()));
            }
            outcome
        });
        if outcome == Err(Error::Singular) { f64::INFINITY } else { largest }
    }

    /// Shows each step, with its outcome and its result, to `then`.
    fn run_and(
        &mut self,
        time: T,
        state: &[T],
        result: &mut [T],
        mut then: impl FnMut(&Step<T>, Result<(), Error>, &mut [T]) -> Result<(), Error>,
    ) -> Result<(), Error> {
        self.memory[TIME] = time;
        for step in &self.steps {
            let (below, out, above) = if step.is_output {
                (&self.memory[..], &mut result[step.start..][..step.length], &[][..])
            } else {
                let (below, rest) = self.memory.split_at_mut(step.start);
                let (out, above) = rest.split_at_mut(step.length);
                (&*below, out, &*above)
            };
            let outcome = (step.work)(&Regions([below, above, state]), out, &mut self.inverter);
            then(step, outcome, out)?;
        }
        Ok(())
    }
}
