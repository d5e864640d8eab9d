//! The work of one node of a graph: a closure that has its sizes and its kernel chosen already.

use alloc::boxed::Box;
use alloc::vec::Vec;
use core::{array, fmt};

use super::graph::{Arithmetic, Factor, Graph, NodeId, Op};
use super::machine::Entry;
use super::schedule::Schedule;
use crate::kernel::{Compiled, Fixed, Inverter, Plan, Sizes, View, product};
use crate::{Error, Pauli};

/// What a step can read: the working memory below its own result, that above it, and the state.
pub struct Regions<'a, T>(pub [&'a [T]; 3]);

#[derive(Clone, Copy)]
enum Region {
    Below,
    Above,
    State,
}

#[derive(Clone, Copy)]
struct Operand {
    region: Region,
    // The limit on memory keeps these in range, and then their sum cannot overflow.
    start: u32,
    length: u32,
}

impl<'a, T: Entry> Regions<'a, T> {
    #[inline]
    fn first(&self, x: Operand, length: usize) -> &'a [T] {
        &self.0[x.region as usize][x.start as usize..x.start as usize + length]
    }

    #[inline]
    fn block(&self, x: Operand) -> &'a [T] {
        self.first(x, x.length as usize)
    }

    #[inline]
    fn scalar(&self, x: Operand) -> T {
        self.first(x, 1)[0]
    }

    #[inline]
    fn pauli(&self, x: Operand) -> Pauli<T> {
        let x = self.first(x, 4);
        Pauli::new(x[0], [x[1], x[2], x[3]])
    }
}

type Work<T> =
    Box<dyn Fn(&Regions<T>, &mut [T], &mut Inverter<T>) -> Result<(), Error> + Send + Sync>;

pub struct Step<T: Entry> {
    pub work: Work<T>,
    /// Whether it writes to the result, and not to the working memory.
    pub is_output: bool,
    pub is_inverse: bool,
    pub start: usize,
    pub length: usize,
}

impl<T: Entry> fmt::Debug for Step<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Step").field("start", &self.start).finish_non_exhaustive()
    }
}

/// Work that cannot fail.
fn work<T: Entry>(run: impl Fn(&Regions<T>, &mut [T]) + Send + Sync + 'static) -> Work<T> {
    Box::new(move |read, out, _| {
        run(read, out);
        Ok(())
    })
}

impl<T: Entry> Step<T> {
    pub fn new(graph: &Graph, schedule: &Schedule, id: NodeId) -> Self {
        let (node, start) = (&graph.nodes[id], schedule.offsets[id]);
        let (is_output, length) = (matches!(node.op, Op::Output(..)), node.shape.len());
        let shape = |input: NodeId| graph.nodes[input].shape;
        let operand = |input: NodeId| {
            let (region, start) = match schedule.offsets[input] {
                offset if matches!(graph.nodes[input].op, Op::State(_)) => (Region::State, offset),
                offset if is_output || offset < start => (Region::Below, offset),
                offset => (Region::Above, offset - start - length),
            };
            Operand { region, start: start as u32, length: shape(input).len() as u32 }
        };
        let inputs: Vec<_> = node.op.inputs().into_iter().map(operand).collect();
        let work = match node.op {
            Op::Sum(ref terms) | Op::Output(_, ref terms) => {
                let is_copy = matches!(terms[..], [[scalar, _]] if graph.is_one(scalar));
                match length {
                    4 => sum::<T, 4>(inputs.as_chunks().0, is_copy),
                    9 => sum::<T, 9>(inputs.as_chunks().0, is_copy),
                    _ => sum::<T, ANY>(inputs.as_chunks().0, is_copy),
                }
            }
            Op::Scalar(operation, _) => scalar(operation, inputs[0], inputs[1]),
            Op::Conjugate(_) => conjugate(inputs[0]),
            _ if graph.is_pauli => pauli(&node.op, inputs[0], inputs[inputs.len() - 1]),
            Op::Product(a, b) => multiply(sizes(graph, a, b), inputs[0], inputs[1]),
            Op::Transpose(x) => transpose(inputs[0], [shape(x).rows, shape(x).columns]),
            Op::Dual(_) => dual(inputs[0]),
            Op::Spread(x) => spread(inputs[0], shape(x).rows, node.shape.rows),
            Op::Trace(x) => partial_trace(inputs[0], shape(x).rows, node.shape.rows),
            Op::State(_) | Op::Data(_) | Op::Identity | Op::Number(_) | Op::Time => {
                unreachable!("a leaf of the graph takes no work")
            }
        };
        Self { work, is_output, is_inverse: matches!(node.op, Op::Dual(_)), start, length }
    }
}

/// For (a ⊗ I)·b, each group of b's rows is read as one long row.
fn sizes(graph: &Graph, a: Factor, b: NodeId) -> Sizes {
    let (left, is_transposed) = (graph.shape(a), a.is_transposed);
    Sizes {
        rows: left.rows,
        terms: left.columns,
        columns: graph.nodes[b].shape.len() / left.columns,
        stride: graph.nodes[a.node].shape.columns,
        is_transposed,
        is_symmetric: is_transposed && a.node == b,
    }
}

fn multiply<T: Entry>(sizes: Sizes, a: Operand, b: Operand) -> Work<T> {
    match ([sizes.rows, sizes.terms, sizes.columns], sizes.is_transposed) {
        ([1, 1, 1], _) => small_product::<T, 1, false>(a, b),
        ([2, 2, 2], false) => small_product::<T, 2, false>(a, b),
        ([2, 2, 2], true) => small_product::<T, 2, true>(a, b),
        ([3, 3, 3], false) => small_product::<T, 3, false>(a, b),
        ([3, 3, 3], true) => small_product::<T, 3, true>(a, b),
        _ => {
            let plan = Plan::new::<T>(sizes);
            work(move |read, out| {
                Compiled::new().multiply_slices(&plan, read.block(a), read.block(b), out);
            })
        }
    }
}

/// The typed product, which at these sizes is quicker than a call to a kernel.
fn small_product<T: Entry, const N: usize, const IS_TRANSPOSED: bool>(
    a: Operand,
    b: Operand,
) -> Work<T> {
    work(move |read, out| {
        let a = View::<T, Fixed<N>, Fixed<N>, IS_TRANSPOSED>::new(read.first(a, N * N));
        let b = View::<T, Fixed<N>, Fixed<N>>::new(read.first(b, N * N));
        out.copy_from_slice(product(a, b).flat());
    })
}

/// Stands for a length that is known only at run time.
const ANY: usize = 0;

/// A sum of blocks of `LENGTH` numbers, each after its scalar.
fn sum<T: Entry, const LENGTH: usize>(terms: &[[Operand; 2]], is_copy: bool) -> Work<T> {
    match *terms {
        [] => work(|_, out| out.fill(T::zero())),
        [[_, x]] if is_copy => work(move |read, out| {
            out.copy_from_slice(if LENGTH == ANY { read.block(x) } else { read.first(x, LENGTH) });
        }),
        [a] => work(move |read, out| in_one_pass::<T, LENGTH, 1>(&[a], read, out)),
        [a, b] => work(move |read, out| in_one_pass::<T, LENGTH, 2>(&[a, b], read, out)),
        [a, b, c, ref rest @ ..] => {
            let (first, rest) = ([a, b, c], rest.to_vec());
            work(move |read, out| {
                in_one_pass::<T, LENGTH, 3>(&first, read, out);
                for &[scalar, x] in &rest {
                    let term = (Some(&read.scalar(scalar)), read.block(x));
                    Compiled::new().combine_slices((None, out), term);
                }
            })
        }
    }
}

#[inline]
fn in_one_pass<T: Entry, const LENGTH: usize, const TERMS: usize>(
    terms: &[[Operand; 2]; TERMS],
    read: &Regions<T>,
    out: &mut [T],
) {
    let out = if LENGTH == ANY { out } else { &mut out[..LENGTH] };
    let scalars: [T; TERMS] = array::from_fn(|term| read.scalar(terms[term][0]));
    let mut blocks = [&[][..]; TERMS];
    for (block, term) in blocks.iter_mut().zip(terms) {
        *block = read.first(term[1], out.len());
    }
    for (i, out) in out.iter_mut().enumerate() {
        let term = |term: usize| scalars[term] * blocks[term][i];
        *out = (1..TERMS).fold(term(0), |sum, next| sum + term(next));
    }
}

fn scalar<T: Entry>(operation: Arithmetic, a: Operand, b: Operand) -> Work<T> {
    work::<T>(move |read, out| {
        let (a, b) = (read.scalar(a), read.scalar(b));
        out[0] = match operation {
            Arithmetic::Add => a + b,
            Arithmetic::Multiply => a * b,
            _ => T::from_complex(operation.apply(a.to_complex(), b.to_complex())),
        };
    })
}

fn conjugate<T: Entry>(x: Operand) -> Work<T> {
    work::<T>(move |read, out| {
        let conjugates = read.block(x).iter().map(|x| T::from_complex(x.to_complex().conj()));
        out.iter_mut().zip(conjugates).for_each(|(out, x)| *out = x);
    })
}

fn pauli<T: Entry>(op: &Op, a: Operand, b: Operand) -> Work<T> {
    let write = |m: Pauli<T>, out: &mut [T]| out.copy_from_slice(&[m.rho, m.r[0], m.r[1], m.r[2]]);
    match op {
        Op::Product(..) => work(move |read, out| write(read.pauli(a) * read.pauli(b), out)),
        Op::Transpose(_) => work(move |read, out| write(read.pauli(a).adjugate(), out)),
        Op::Dual(_) => Box::new(move |read, out, _| {
            read.pauli(a).try_inverse().map(|inverse| write(inverse.adjugate(), out))
        }),
        Op::Trace(_) => work(move |read, out| out[0] = read.scalar(a) + read.scalar(a)),
        _ => unreachable!("a Pauli matrix has no Kronecker product"),
    }
}

fn transpose<T: Entry>(x: Operand, size: [usize; 2]) -> Work<T> {
    work(move |read, out| Compiled::new().transpose_slice(read.block(x), size, out))
}

fn dual<T: Entry>(x: Operand) -> Work<T> {
    Box::new(move |read, out, inverter| inverter.duals(read.block(x), out))
}

/// Writes x ⊗ I, where x has `small` rows and the result has `large`.
fn spread<T: Entry>(x: Operand, small: usize, large: usize) -> Work<T> {
    let repeat = large / small;
    work(move |read, out| {
        out.fill(T::zero());
        for (i, row) in out.chunks_exact_mut(large).enumerate() {
            let places = row[i % repeat..].iter_mut().step_by(repeat);
            places.zip(&read.block(x)[i / repeat * small..]).for_each(|(to, &x)| *to = x);
        }
    })
}

/// Adds up the blocks of `small` rows along the diagonal of x, which has `large`.
fn partial_trace<T: Entry>(x: Operand, large: usize, small: usize) -> Work<T> {
    work(move |read, out| {
        for (place, out) in out.iter_mut().enumerate() {
            let entries = read.block(x)[place / small * large + place % small..].iter();
            *out = entries.step_by(small * (large + 1)).fold(T::zero(), |sum, &x| sum + x);
        }
    })
}
