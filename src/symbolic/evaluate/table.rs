//! A row of results: the state in the order of its arrays, and what is computed from it.

use alloc::string::String;
use alloc::vec;
use alloc::vec::Vec;
use core::ops::Range;

use super::Complex;
use super::entry::Entry;
use super::machine::Machine;

/// An array of an unknown, or a single number, and where it lies in a row.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Array {
    /// As in the printed Python, such as `dU_rt`. Or else `watch_1`, `I1` and so on.
    pub name: String,
    /// What it holds.
    pub kind: ArrayKind,
    /// The unknown that it belongs to, if any, such as `U` for `dU_rt`.
    pub unknown: Option<String>,
    /// The length of each axis. The last index runs fastest.
    pub shape: Vec<usize>,
    /// Which derivative of an unknown it holds, if it belongs to one.
    pub derivative: Option<u8>,
    /// Whether each entry takes two columns: its real part, and then its imaginary part.
    pub is_complex: bool,
    /// Whether its equation keeps it constant, as `R' = 0` does.
    pub is_constant: bool,
    /// Its columns.
    pub columns: Range<usize>,
}

/// What an [`Array`] holds.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum ArrayKind {
    /// The vectors r, with their components along the last axis.
    R,
    /// The vectors r̃ of P1 and P2.
    RTilde,
    /// The scalars ρ of the Pauli forms.
    Rho,
    /// A dense matrix.
    Dense,
    /// A watched value or an integral.
    Scalar,
}

impl Array {
    pub(super) fn scalar(name: String, is_complex: bool) -> Self {
        let (unknown, shape, derivative, is_constant, columns) = Default::default();
        let kind = ArrayKind::Scalar;
        Self { name, kind, unknown, shape, derivative, is_complex, is_constant, columns }
    }
}

/// How far a conserved quantity has moved, which shows how far a run can be trusted.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Drift {
    /// `I1`, `I2` and so on.
    pub name: String,
    /// The absolute value at the start, or for a matrix that of its largest entry.
    pub size: f64,
    /// The absolute change since the start, or for a matrix the largest in any entry.
    pub change: f64,
}

/// A program that computes from the state all that is not in it.
#[derive(Debug)]
pub(super) struct Observer<T: Entry> {
    machine: Machine<T>,
    state: Vec<T>,
    result: Vec<T>,
}

impl<T: Entry> Observer<T> {
    pub fn new(machine: Machine<T>, state: usize, result: usize) -> Self {
        Self { machine, state: vec![T::zero(); state], result: vec![T::zero(); result] }
    }

    fn run<S: Entry>(&mut self, time: f64, state: &[S], observed: &mut [Complex]) {
        self.state.iter_mut().zip(state).for_each(|(to, x)| *to = T::from_complex(x.to_complex()));
        self.machine.run_regardless(time.into(), &self.state, &mut self.result);
        observed.iter_mut().zip(&self.result).for_each(|(to, x)| *to = x.to_complex());
    }
}

/// A watched value can be complex where the state is real.
#[derive(Debug)]
pub(super) enum AnyObserver {
    Real(Observer<f64>),
    Complex(Observer<Complex>),
}

impl AnyObserver {
    pub fn run<T: Entry>(&mut self, time: f64, state: &[T], observed: &mut [Complex]) {
        match self {
            Self::Real(observer) => observer.run(time, state, observed),
            Self::Complex(observer) => observer.run(time, state, observed),
        }
    }
}

/// Where the entries of an array come from.
#[derive(Debug)]
pub(super) struct Source {
    /// Whether they are in the state, and not in the observer's result.
    pub is_in_state: bool,
    pub offset: usize,
    /// Which of [`Table::places`] gives each entry's distance from there.
    pub places: usize,
}

/// A conserved quantity in the observer's result.
#[derive(Debug)]
pub(super) struct Conserved {
    pub offset: usize,
    /// Its entries at the start.
    pub initial: Vec<Complex>,
}

#[derive(Debug, Default)]
pub(super) struct Table {
    pub arrays: Vec<Array>,
    pub sources: Vec<Source>,
    pub places: Vec<Vec<usize>>,
    pub observer: Option<AnyObserver>,
    pub observed: Vec<Complex>,
    pub drifts: Vec<Drift>,
    pub conserved: Vec<Conserved>,
    /// The time, and then the arrays.
    pub row: Vec<f64>,
}

impl Table {
    /// Adds an array after the others.
    pub fn push(&mut self, mut array: Array, source: Source) {
        let start = self.arrays.last().map_or(1, |last| last.columns.end);
        let length = array.shape.iter().product::<usize>() * (1 + usize::from(array.is_complex));
        array.columns = start..start + length;
        self.row.resize(array.columns.end, 0.0);
        self.arrays.push(array);
        self.sources.push(source);
    }

    /// Fills the row, and takes this state as the one that drifts are measured from.
    pub fn start<T: Entry>(&mut self, time: f64, state: &[T]) {
        self.fill(time, state);
        for (drift, Conserved { offset, initial }) in
            self.drifts.iter_mut().zip(&mut self.conserved)
        {
            let length = initial.len();
            initial.copy_from_slice(&self.observed[*offset..][..length]);
            (drift.size, drift.change) = (largest(initial.iter().copied()), 0.0);
        }
    }

    /// The index in the state of a column's entry, and whether the column is its imaginary part.
    fn source(&self, column: usize) -> Option<(usize, bool)> {
        let index = self.arrays.partition_point(|array| array.columns.end <= column);
        let (array, source) = (self.arrays.get(index)?, &self.sources[index]);
        let (place, width) =
            (column.checked_sub(array.columns.start)?, 1 + usize::from(array.is_complex));
        let index = source.offset + self.places[source.places][place / width];
        source.is_in_state.then_some((index, place % width == 1))
    }

    /// Whether these columns, and the drifts, need nothing but entries of the state.
    pub fn are_in_state(&self, columns: &[usize]) -> bool {
        self.drifts.is_empty() && columns.iter().all(|&column| self.source(column).is_some())
    }

    /// Fills only some columns, which must be in the state.
    pub fn fill_columns<T: Entry>(
        &mut self,
        time: f64,
        columns: &[usize],
        entry: impl Fn(usize) -> T,
    ) {
        self.row[0] = time;
        for &column in columns {
            if let Some((index, is_imaginary)) = self.source(column) {
                let z = entry(index).to_complex();
                self.row[column] = if is_imaginary { z.im } else { z.re };
            }
        }
    }

    pub fn fill<T: Entry>(&mut self, time: f64, state: &[T]) {
        if let Some(observer) = &mut self.observer {
            observer.run(time, state, &mut self.observed);
        }
        self.row[0] = time;
        for (array, source) in self.arrays.iter().zip(&self.sources) {
            let (row, places) = (&mut self.row[array.columns.clone()], &self.places[source.places]);
            if source.is_in_state {
                gather(&state[source.offset..], places, array.is_complex, row);
            } else {
                gather(&self.observed[source.offset..], places, array.is_complex, row);
            }
        }
        for (drift, Conserved { offset, initial }) in self.drifts.iter_mut().zip(&self.conserved) {
            drift.change =
                largest(initial.iter().zip(&self.observed[*offset..]).map(|(a, b)| a - b));
        }
    }
}

fn gather<T: Entry>(from: &[T], places: &[usize], is_complex: bool, row: &mut [f64]) {
    let entries = places.iter().map(|&place| from[place].to_complex());
    if is_complex {
        row.as_chunks_mut().0.iter_mut().zip(entries).for_each(|(to, z)| *to = [z.re, z.im]);
    } else {
        row.iter_mut().zip(entries).for_each(|(to, z)| *to = z.re);
    }
}

/// The largest absolute value, or NaN if there is one.
fn largest(entries: impl Iterator<Item = Complex>) -> f64 {
    entries.map(|z| z.norm().abs()).max_by(f64::total_cmp).unwrap_or(0.0)
}
