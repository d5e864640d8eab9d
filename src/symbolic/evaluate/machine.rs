//! Runs a graph as a straight-line program, with no allocation.

use alloc::collections::BTreeMap;
use alloc::vec::Vec;
use core::ops::Range;

use rand_xoshiro::SplitMix64;
use rand_xoshiro::rand_core::{Rng, SeedableRng};

use super::Complex;
use super::entry::Entry;
use super::functions::Arithmetic::{self, Call, Power, Raise};
use super::graph::{Graph, Op};
use super::memory::{Memory, Operand, Stores};
use super::schedule::{Schedule, TIME};
use super::step::{OUT_OF_RANGE, Step};
use super::wide::Wide;
use crate::Error;
use crate::kernel::{Engine, Inverter, Job, dispatch};
use crate::symbolic::expr::Function;

#[derive(Debug)]
pub struct Machine<T: Entry> {
    steps: Vec<Step<T>>,
    memory: Memory<T>,
    inverter: Inverter<T>,
    pub is_pauli: bool,
    /// The rows of each varying block that is inverted, that block, and its inverse transpose.
    inversions: Vec<(usize, [Operand; 2])>,
    /// For each step, its operation and operands if it is one on scalars.
    operations: Vec<Option<(Arithmetic, [Operand; 2])>>,
    /// The latest value of each scalar that has a wider range than its place in the memory.
    wide: BTreeMap<usize, Wide>,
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
            operations: Vec::new(),
            wide: BTreeMap::new(),
        };
        let (mut varying, mut operations) = (Vec::new(), Vec::new());
        for &id in &schedule.order {
            let (node, start) = (&graph.nodes[id], schedule.offsets[id]);
            let operands = |ids: [usize; 2]| ids.map(|id| schedule.operand(graph, id));
            let operation =
                if let Op::Scalar(op, pair) = node.op { Some((op, operands(pair))) } else { None };
            if let Some(number) = graph.wide_value(id).or(operation.map(|_| Complex::ZERO.into())) {
                machine.memory[start] = T::from_complex(number.narrow());
                machine.wide.insert(start, number);
            }
            match node.op {
                Op::State(_) | Op::Time | Op::Number(_) => {}
                Op::Data(index) => {
                    let places = machine.memory[start..].iter_mut();
                    places.zip(&graph.data[index]).for_each(|(to, &z)| *to = T::from_complex(z));
                }
                Op::Identity => {
                    let side = if graph.is_pauli { 2 } else { 1 };
                    let (ones, width) = (node.shape.rows / side, side * side);
                    (0..ones)
                        .for_each(|i| machine.memory[start + i * (ones + 1) * width] = T::one());
                }
                _ if node.is_constant => {
                    machine.steps.push(Step::new(graph, schedule, id));
                    machine.operations.push(operation);
                }
                _ => {
                    if let Op::InverseTranspose(x) = node.op {
                        machine.inversions.push((node.shape.rows, operands([x, id])));
                    }
                    varying.push(Step::new(graph, schedule, id));
                    operations.push(operation);
                }
            }
        }
        (0..machine.steps.len())
            .try_for_each(|index| machine.run_one(index, T::zero(), &[], &mut []))?;
        (machine.steps, machine.operations) = (varying, operations);
        Ok(machine)
    }

    /// Writes every output of the graph to `result`.
    #[inline]
    pub fn run(&mut self, time: T, state: &[T], result: &mut [T]) -> Result<(), Error> {
        match self.run_steps(0..self.steps.len(), time, state, result) {
            Err(OUT_OF_RANGE) => {
                (0..self.steps.len()).try_for_each(|i| self.run_one(i, time, state, result))
            }
            outcome => outcome,
        }
    }

    /// Runs one step, after those before it. An operation on scalars has the wider range.
    #[cold]
    fn run_one(
        &mut self,
        index: usize,
        time: T,
        state: &[T],
        result: &mut [T],
    ) -> Result<(), Error> {
        let Some((operation, operands)) = self.operations[index] else {
            return self.run_steps(index..index + 1, time, state, result);
        };
        self.memory[TIME] = time;
        let [a, b] = operands.map(|Operand { is_in_state, start, .. }| {
            let narrow = if is_in_state { state } else { &self.memory }[start as usize];
            let wide =
                self.wide.get(&(start as usize)).filter(|x| !is_in_state && x.exponent != 0.0);
            wide.copied().unwrap_or(narrow.to_complex().into())
        });
        let (mut value, place) = (Wide::apply(operation, a, b), self.steps[index].place().start);
        if T::from_complex(value.factor).to_complex().is_nan() {
            value = Complex::from(f64::NAN).into();
        }
        self.memory[place] = T::from_complex(value.narrow());
        self.wide.insert(place, value);
        Ok(())
    }

    /// The same as `run`, but an inverse that does not exist gives NaN in the outputs that depend
    /// on it.
    pub fn run_regardless(&mut self, time: T, state: &[T], result: &mut [T]) {
        if self.run(time, state, result).is_ok() {
            return;
        }
        for index in 0..self.steps.len() {
            if self.run_one(index, time, state, result).is_err() {
                self.memory[self.steps[index].place()].fill(f64::NAN.into());
            }
        }
    }

    /// A scalar as the last run left it.
    pub fn scalar(&self, offset: usize) -> Complex {
        self.memory[offset].to_complex()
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

    /// Whether a run divides by a scalar that is zero, or takes its logarithm.
    pub fn divides_by_zero(&mut self, (time, state): (T, &[T]), result: &mut [T]) -> bool {
        let has_run = self.run(time, state, result).is_ok();
        let divides = |(step, operation): (&Step<T>, &Option<_>)| {
            matches!(operation, Some((Power(..0) | Raise | Call(Function::Ln), _)))
                && self.wide[&step.place().start].factor.is_infinite()
        };
        has_run && self.steps.iter().zip(&self.operations).any(divides)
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
            self.run_one(index, time, shaken, errors)?;
            if !self.steps[index].is_output() {
                // A function that has reached its limit, as tanh does, is exact.
                let rounded = self.memory[self.steps[index].place()]
                    .iter_mut()
                    .filter(|x| x.magnitude() != 1.0);
                rounded.for_each(|x| *x = shake(*x));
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
