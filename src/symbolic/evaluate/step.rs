//! The work of one node of a graph: an operation that has its sizes and its kernel chosen already.

use alloc::boxed::Box;
use alloc::vec::Vec;
use core::fmt;
use core::ops::Range;

use super::entry::Entry;
use super::functions::Arithmetic;
use super::graph::{Factor, Graph, LONGEST_ROW, NodeId, Op, Share};
use super::memory::{Operand, Regions, Stores};
use super::pauli;
use super::schedule::Schedule;
use crate::Error;
use crate::kernel::{Compiled, Engine, Fixed, Inverter, Plan, Products, Sizes, View};
use crate::solve::windows::{Entrywise, Groups, Window};

type Call<T> = dyn Fn(&Regions<T>, &mut [T], &mut Inverter<T>) -> Result<(), Error> + Send + Sync;

/// The commonest kinds are inlined into the machine's loop, since a call would cost as much.
enum Work<T: Entry> {
    /// A product of squares of this size, and whether the left one is stored by columns.
    Squares(u8, bool, [Operand; 2]),
    /// Blocks, each after its scalar, and whether their sum goes to the result.
    Sum(Vec<[Operand; 2]>, bool),
    Other(Box<Call<T>>),
}

/// What an operation on scalars returns for a result that is not finite.
pub const OUT_OF_RANGE: Error = Error::Custom("a scalar is out of range");

pub struct Step<T: Entry> {
    work: Work<T>,
    start: u32,
    length: u32,
}

impl<T: Entry> fmt::Debug for Step<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Step").field("start", &self.start).finish_non_exhaustive()
    }
}

/// Work that cannot fail.
fn work<T: Entry>(run: impl Fn(&Regions<T>, &mut [T]) + Send + Sync + 'static) -> Work<T> {
    Work::Other(Box::new(move |read, out, _| {
        run(read, out);
        Ok(())
    }))
}

impl<T: Entry> Step<T> {
    pub fn new(graph: &Graph, schedule: &Schedule, id: NodeId) -> Self {
        let node = &graph.nodes[id];
        let shape = |input: NodeId| graph.nodes[input].shape;
        let operand = |input: NodeId| schedule.operand(graph, input);
        let inputs: Vec<_> = node.op.inputs().into_iter().map(operand).collect();
        let work = match node.op {
            Op::Sum(_) => Work::Sum(inputs.as_chunks().0.into(), false),
            Op::Output(..) => Work::Sum(inputs.as_chunks().0.into(), true),
            Op::Scalar(operation, _) => scalar(operation, inputs[0], inputs[1]),
            Op::Conjugate(_) => conjugate(inputs[0]),
            Op::Entry(_, place) => entry(inputs[0], place),
            Op::Gather(shares, _) => gather(&graph.gathers[shares], node.shape.len(), inputs[0]),
            Op::Convert(conversion, x) => {
                let (n, x) = (shape(x).rows.min(node.shape.rows) / 2, inputs[0]);
                work(move |read, out| pauli::convert(conversion, n, read.block(x), out))
            }
            _ if graph.is_pauli => of_blocks(&node.op, shape(node.op.inputs()[0]).rows, &inputs),
            Op::Product(a, b) => multiply(sizes(graph, [id, b], a), inputs[0], inputs[1]),
            Op::Transpose(x) => transpose(inputs[0], [shape(x).rows, shape(x).columns]),
            Op::InverseTranspose(_) => inverse_transpose(inputs[0], node.shape.rows),
            Op::Determinant(x) => determinant(inputs[0], shape(x).rows),
            Op::Spread(x) => spread(inputs[0], shape(x).rows, node.shape.rows),
            Op::Trace(x) => partial_trace(inputs[0], shape(x).rows, node.shape.rows),
            Op::State(_) | Op::Data(_) | Op::Identity | Op::Number(_) | Op::Time => {
                unreachable!("a leaf of the graph takes no work")
            }
        };
        let Operand { start, length, .. } = operand(id);
        Self { work, start, length }
    }

    pub fn is_output(&self) -> bool {
        matches!(self.work, Work::Sum(_, true))
    }

    /// Where it writes: in the result for an output, and otherwise in the working memory.
    #[inline(always)]
    pub fn place(&self) -> Range<usize> {
        self.start as usize..self.start as usize + self.length as usize
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn run(
        &self,
        engine: impl Engine<T>,
        stores: &mut Stores<T>,
        inverter: &mut Inverter<T>,
    ) -> Result<(), Error> {
        let start = self.start as usize;
        match self.work {
            Work::Squares(size, is_transposed, ref factors) => {
                let product = (factors, is_transposed, start);
                match size {
                    1 => squares::<T, 1>(engine, product, stores),
                    2 => squares::<T, 2>(engine, product, stores),
                    3 => squares::<T, 3>(engine, product, stores),
                    4 => squares::<T, 4>(engine, product, stores),
                    5 => squares::<T, 5>(engine, product, stores),
                    6 => squares::<T, 6>(engine, product, stores),
                    7 => squares::<T, 7>(engine, product, stores),
                    _ => squares::<T, LONGEST_ROW>(engine, product, stores),
                }
            }
            Work::Sum(ref terms, is_output) => {
                Sum { terms, is_output, start, stores }.up_to(engine, self.length as usize);
            }
            Work::Other(ref call) => {
                let (read, out) = stores.split(self.place());
                call(&read, out, inverter)?;
            }
        }
        Ok(())
    }
}

/// For (a ⊗ I)·b, each group of b's rows is read as one long row.
fn sizes(graph: &Graph, [product, b]: [NodeId; 2], a: Factor) -> Sizes {
    let (left, is_transposed) = (graph.shape(a), a.is_transposed);
    Sizes {
        rows: left.rows,
        terms: left.columns,
        columns: graph.nodes[b].shape.len() / left.columns,
        stride: graph.nodes[a.node].shape.columns,
        is_transposed,
        is_symmetric: graph.is_symmetric(product),
    }
}

fn multiply<T: Entry>(sizes: Sizes, a: Operand, b: Operand) -> Work<T> {
    let Sizes { rows, terms, columns, is_transposed, .. } = sizes;
    if rows == terms && terms == columns && is_short::<T>(rows) {
        return Work::Squares(rows as u8, is_transposed, [a, b]);
    }
    let plan = Plan::new::<T>(sizes);
    work(move |read, out| Compiled::new().multiply_slices(&plan, read.block(a), read.block(b), out))
}

const fn is_short<T>(row: usize) -> bool {
    row * size_of::<T>() <= LONGEST_ROW * size_of::<f64>()
}

/// The typed product.
#[cfg_attr(not(debug_assertions), inline(always))]
fn squares<T: Entry, const N: usize>(
    engine: impl Engine<T>,
    (&[a, b], is_transposed, start): (&[Operand; 2], bool, usize),
    stores: &mut Stores<T>,
) {
    if const { !is_short::<T>(N) } {
        return;
    }
    let (read, out) = stores.split(start..start + N * N);
    let view = |x| View::<T, Fixed<N>, Fixed<N>>::new(read.first(x, N * N));
    let (a, b) = (view(a), view(b));
    if is_transposed {
        engine.write_product(a.t(), b, out)
    } else {
        engine.write_product(a, b, out)
    }
}

struct Sum<'a, 'b, T> {
    terms: &'a [[Operand; 2]],
    is_output: bool,
    start: usize,
    stores: &'a mut Stores<'b, T>,
}

impl<T: Entry> Entrywise<T> for Sum<'_, '_, T> {
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn within<const R: usize, const G: usize>(
        &mut self,
        engine: impl Engine<T>,
        window: Window<R, G>,
    ) {
        let (stores, mut sum) = (&mut *self.stores, Groups::zero());
        for &[scalar, x] in self.terms {
            let scalar = stores.memory[scalar.start as usize];
            sum.add_scaled(engine, Some(&scalar), &window.read(stores.of(x), x.start as usize));
        }
        window.write(&sum, if self.is_output { stores.result } else { stores.memory }, self.start);
    }
}

/// It fails if the result is not finite, so that the machine can try again with a wider range.
fn scalar<T: Entry>(operation: Arithmetic, a: Operand, b: Operand) -> Work<T> {
    Work::<T>::Other(Box::new(move |read, out, _| {
        let (a, b) = (read.scalar(a), read.scalar(b));
        out[0] = match operation {
            Arithmetic::Add => a + b,
            Arithmetic::Multiply => a * b,
            _ => T::from_complex(operation.apply(a.to_complex(), b.to_complex())),
        };
        out[0].check().or(Err(OUT_OF_RANGE))
    }))
}

fn conjugate<T: Entry>(x: Operand) -> Work<T> {
    work::<T>(move |read, out| {
        let conjugates = read.block(x).iter().map(|x| T::from_complex(x.to_complex().conj()));
        out.iter_mut().zip(conjugates).for_each(|(out, x)| *out = x);
    })
}

/// Most numbers have one share, which needs no sum.
fn gather<T: Entry>(shares: &[Share], length: usize, x: Operand) -> Work<T> {
    let (mut first, mut more) = (alloc::vec![None; length], Vec::new());
    for &share in shares {
        more.extend(first[share.to as usize].replace(share));
    }
    let first = Vec::from_iter(first.into_iter().map(Option::unwrap_or_default));
    work::<T>(move |read, out| {
        let x = read.block(x);
        // Adding 0 turns −0 into 0.
        out.iter_mut().zip(&first).for_each(|(out, share)| *out = share.of(x) + T::zero());
        for share in &more {
            out[share.to as usize] = out[share.to as usize] + share.of(x);
        }
    })
}

/// An operation on Pauli blocks, whose first input has this many rows. Where there are several
/// blocks, the last input of a product, an inverse or a determinant is their real matrix.
fn of_blocks<T: Entry>(op: &Op, rows: usize, inputs: &[Operand]) -> Work<T> {
    let (n, a, b) = (rows / 2, inputs[0], inputs[inputs.len() - 1]);
    let write = |m, out: &mut [T]| out.copy_from_slice(&pauli::numbers(m));
    match (op, n) {
        (Op::Product(..), 1) => work::<T>(move |read, out| {
            write(pauli::read(read.block(a)) * pauli::read(read.block(b)), out);
        }),
        (Op::Product(..), _) => {
            let (terms, is_transposed, is_symmetric) = (4 * n, false, false);
            let (columns, stride) = (terms, terms);
            multiply(Sizes { rows: n, terms, columns, stride, is_transposed, is_symmetric }, a, b)
        }
        (Op::InverseTranspose(_), 1) => Work::<T>::Other(Box::new(move |read, out, _| {
            pauli::read(read.block(a)).try_inverse().map(|inverse| write(inverse.adjugate(), out))
        })),
        (Op::InverseTranspose(_), _) => inverse_transpose(a, rows),
        (Op::Determinant(_), 1) => {
            work::<T>(move |read, out| out[0] = pauli::read(read.block(a)).determinant())
        }
        // That of real blocks is never negative, and their real matrix has its square.
        (Op::Determinant(_), _) => Work::<T>::Other(Box::new(move |read, out, inverter| {
            out[0] = libm::sqrt(inverter.determinant(rows, read.block(a)).magnitude()).into();
            Ok(())
        })),
        (Op::Transpose(_), _) => work(move |read, out| pauli::reverse(n, read.block(a), out)),
        (Op::Trace(_), _) => work(move |read, out| out[0] = pauli::trace(n, read.block(a))),
        _ => unreachable!("Pauli blocks have no Kronecker product"),
    }
}

fn transpose<T: Entry>(x: Operand, size: [usize; 2]) -> Work<T> {
    work(move |read, out| Compiled::new().transpose_slice(read.block(x), size, out))
}

fn inverse_transpose<T: Entry>(x: Operand, n: usize) -> Work<T> {
    Work::Other(Box::new(move |read, out, inverter| {
        inverter.inverse_transposes(n, read.block(x), out)
    }))
}

fn determinant<T: Entry>(x: Operand, n: usize) -> Work<T> {
    Work::Other(Box::new(move |read, out, inverter| {
        out[0] = inverter.determinant(n, read.block(x));
        Ok(())
    }))
}

fn entry<T: Entry>(x: Operand, place: usize) -> Work<T> {
    work(move |read, out| out[0] = read.block(x)[place])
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
