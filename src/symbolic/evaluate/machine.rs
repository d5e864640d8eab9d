//! Runs a graph as a straight-line program, with no allocation.

use alloc::vec::Vec;
use core::ops::Range;

use super::Complex;
use super::graph::{Graph, Op};
use super::memory::{Memory, Stores};
use super::schedule::{Schedule, TIME};
use super::step::Step;
use crate::kernel::{Engine, Inverter, Job, dispatch};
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
    memory: Memory<T>,
    inverter: Inverter<T>,
}

impl<T: Entry> Machine<T> {
    /// Computes the constants, and fails if one is the inverse of a singular matrix.
    pub fn new(graph: &Graph, schedule: &Schedule) -> Result<Self, Error> {
        let mut nodes = schedule.order.iter().map(|&id| &graph.nodes[id]);
        let inverted = nodes.find(|node| matches!(node.op, Op::InverseTranspose(_)));
        let inverter = Inverter::new(inverted.map_or(0, |node| node.shape.rows));
        let mut machine =
            Self { steps: Vec::new(), memory: Memory::new(schedule.memory), inverter };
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
        self.run_steps(0..self.steps.len(), time, state, result)
    }

    /// The same, but an inverse that does not exist gives NaN in the outputs that depend on it.
    pub fn run_regardless(&mut self, time: T, state: &[T], result: &mut [T]) {
        if self.run(time, state, result).is_ok() {
            return;
        }
        for index in 0..self.steps.len() {
            if self.run_steps(index..index + 1, time, state, result).is_err() {
                self.memory[self.steps[index].place()].fill(f64::NAN.into());
            }
        }
    }

    /// The largest entry of any inverse, which grows as a matrix comes near to being singular.
    pub fn largest_inverse(&mut self, time: T, state: &[T]) -> f64 {
        let (mut largest, mut result) = (0.0_f64, state.to_vec());
        for index in 0..self.steps.len() {
            match self.run_steps(index..index + 1, time, state, &mut result) {
                Err(Error::Singular) => return f64::INFINITY,
                Err(_) => break,
                Ok(()) if self.steps[index].is_inverse => {
                    let inverse = self.memory[self.steps[index].place()].iter();
                    largest = inverse.fold(largest, |largest, x| largest.max(x.magnitude()));
                }
                Ok(()) => {}
            }
        }
        largest
    }

    #[inline]
    fn run_steps(
        &mut self,
        steps: Range<usize>,
        time: T,
        state: &[T],
        result: &mut [T],
    ) -> Result<(), Error> {
        let Self { steps: all, memory, inverter } = self;
        memory[TIME] = time;
        dispatch(Pass(&all[steps], Stores { memory, state, result }, inverter))
    }
}

struct Pass<'a, T: Entry>(&'a [Step<T>], Stores<'a, T>, &'a mut Inverter<T>);

impl<T: Entry> Job<T> for Pass<'_, T> {
    type Output = Result<(), Error>;

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn run<E: Engine<T>>(self, engine: E, outcome: &mut Result<(), Error>) {
        let Self(steps, mut stores, inverter) = self;
        for step in steps {
            if let Err(error) = step.run(engine, &mut stores, inverter) {
                return *outcome = Err(error);
            }
        }
    }
}
