//! Runs a graph as a straight-line program, with no allocation.

use alloc::vec::Vec;
use core::ops::Range;

use rand_xoshiro::SplitMix64;
use rand_xoshiro::rand_core::{Rng, SeedableRng};

use super::Complex;
use super::graph::Arithmetic::{Call, Power, Raise};
use super::graph::{Graph, Op};
use super::memory::{Memory, Operand, Stores};
use super::schedule::{Schedule, TIME};
use super::step::Step;
use crate::kernel::{Engine, Inverter, Job, dispatch};
use crate::symbolic::expr::Function;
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
    pub is_pauli: bool,
    /// The rows of each varying block that is inverted, that block, and its inverse transpose.
    inversions: Vec<(usize, [Operand; 2])>,
    /// The steps that divide by a scalar, or take its logarithm.
    divisions: Vec<usize>,
}

impl<T: Entry> Machine<T> {
    /// Computes the constants, and fails if one is the inverse of a singular matrix.
    pub fn new(graph: &Graph, schedule: &Schedule) -> Result<Self, Error> {
        let eliminated = schedule.order.iter().filter_map(|&id| match graph.nodes[id].op {
            Op::InverseTranspose(x) | Op::Determinant(x) => Some(graph.nodes[x].shape.rows),
            _ => None,
        });
        let mut machine = Self {
            steps: Vec::new(),
            memory: Memory::new(schedule.memory),
            inverter: Inverter::new(eliminated.max().unwrap_or(0)),
            is_pauli: graph.is_pauli,
            inversions: Vec::new(),
            divisions: Vec::new(),
        };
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
                ref op => {
                    match *op {
                        Op::InverseTranspose(x) => machine
                            .inversions
                            .push((node.shape.rows, [x, id].map(|id| schedule.operand(graph, id)))),
                        Op::Scalar(Power(..0) | Raise | Call(Function::Ln), _) => {
                            machine.divisions.push(varying.len());
                        }
                        _ => {}
                    }
                    varying.push(Step::new(graph, schedule, id));
                }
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

    /// The rows of each varying block that the last run inverted, that block, and its inverse
    /// transpose.
    pub fn inversions<'a>(&'a self, state: &'a [T]) -> impl Iterator<Item = (usize, [&'a [T]; 2])> {
        let block = move |x: Operand| {
            &(if x.is_in_state { state } else { &self.memory })[x.start as usize..]
                [..x.length as usize]
        };
        self.inversions.iter().map(move |&(rows, pair)| (rows, pair.map(block)))
    }

    /// How many numbers those are.
    pub fn inverted_numbers(&self) -> usize {
        self.inversions.iter().map(|(_, [block, _])| 2 * block.length as usize).sum()
    }

    /// The largest entry of any inverse, which grows as a matrix comes near to being singular.
    pub fn largest_inverse(&mut self, time: T, state: &[T], result: &mut [T]) -> f64 {
        match self.run(time, state, result) {
            Ok(()) => {
                let entries = self.inversions(state).flat_map(|(_, [_, inverse])| inverse);
                entries.fold(0.0, |largest, x| largest.max(x.magnitude()))
            }
            Err(error) => {
                if error == Error::Singular {
                    f64::INFINITY
                } else {
                    0.0
                }
            }
        }
    }

    /// Whether the first number that is not finite comes from dividing by zero.
    pub fn divides_by_zero(&mut self, (time, state): (T, &[T]), result: &mut [T]) -> bool {
        for index in 0..self.steps.len() {
            let outcome = self.run_steps(index..index + 1, time, state, result);
            let step = &self.steps[index];
            let written =
                if step.is_output() { &result[step.place()] } else { &self.memory[step.place()] };
            if outcome.is_err() || written.iter().any(|x| x.check().is_err()) {
                return self.divisions.contains(&index) && written[0].to_complex().is_infinite();
            }
        }
        false
    }

    /// Estimates the rounding error in each entry of a `result`, by computing it again with every
    /// number shaken at random, as in Vignes's stochastic arithmetic.
    pub fn rounding_errors(
        &mut self,
        (time, state, result): (T, &[T], &[T]),
        shaken: &mut [T],
        errors: &mut [T],
    ) -> Result<(), Error> {
        /// In units of the last place, so that the shaking is not itself lost in rounding.
        const SIZE: f64 = 256.0;

        // The same start gives the same estimate, and so the same run.
        let mut generator = SplitMix64::seed_from_u64(time.to_complex().re.to_bits());
        let mut shake = |x: T| {
            let uniform = generator.next_u64() as i64 as f64 / i64::MAX as f64;
            x * T::from(1.0 + uniform * SIZE * f64::EPSILON)
        };
        shaken.iter_mut().zip(state).for_each(|(to, &x)| *to = shake(x));
        let time = shake(time);
        for index in 0..self.steps.len() {
            self.run_steps(index..index + 1, time, shaken, errors)?;
            if !self.steps[index].is_output() {
                self.memory[self.steps[index].place()].iter_mut().for_each(|x| *x = shake(*x));
            }
        }
        errors
            .iter_mut()
            .zip(result)
            .for_each(|(error, &x)| *error = (*error - x) * T::from(SIZE.recip()));
        Ok(())
    }

    #[inline]
    fn run_steps(
        &mut self,
        steps: Range<usize>,
        time: T,
        state: &[T],
        result: &mut [T],
    ) -> Result<(), Error> {
        let Self { steps: all, memory, inverter, .. } = self;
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
