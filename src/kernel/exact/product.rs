//! Products of fractions, and of residues, with one reduction for each result.
//!
//! Sizes are given at run time, so each kernel is compiled once for a scalar and not for each shape.

use core::array;

use ethnum::I256;
use num_traits::{One, Zero};

use super::clearing::{Cleared, clear, common_denominator, numerator_over};
use crate::kernel::{Block, Dim, Fixed, Len, Times, View};
use crate::scalar::kind::{cast, is, may_be};
use crate::scalar::{Word, long_product, lowest_terms};
use crate::{FixedInt, Fp, Rational};

/// A borrowed matrix whose shape is not part of its type.
pub struct Operand<'a, T> {
    data: &'a [T],
    rows: usize,
    cols: usize,
    /// How far apart two rows lie in `data`, and two columns.
    strides: (usize, usize),
}

impl<'a, T> Operand<'a, T> {
    #[inline]
    pub fn new<R: Len, C: Len, const A: bool>(view: View<'a, T, R, C, A>) -> Self {
        let stored = if A { (C::LEN, R::LEN) } else { (R::LEN, C::LEN) };
        let matrix = Self::by_rows(view.data, stored);
        if A { matrix.t() } else { matrix }
    }

    #[inline]
    fn by_rows(data: &'a [T], (rows, cols): (usize, usize)) -> Self {
        Self { data, rows, cols, strides: (cols, 1) }
    }

    #[inline]
    fn t(&self) -> Self {
        let strides = (self.strides.1, self.strides.0);
        Self { data: self.data, rows: self.cols, cols: self.rows, strides }
    }

    #[inline]
    fn at(&self, i: usize, j: usize) -> T
    where
        T: Copy,
    {
        self.data[i * self.strides.0 + j * self.strides.1]
    }

    #[inline]
    fn row(&self, i: usize) -> impl Iterator<Item = T> + Clone + use<'a, T>
    where
        T: Copy,
    {
        let (data, step) = (&self.data[i * self.strides.0..], self.strides.1);
        (0..self.cols).map(move |j| data[j * step])
    }
}

/// Whether T could be a scalar that [`triple_half`] takes.
pub const fn may_triple<T>() -> bool {
    may_be::<T, Rational<i32>>() || may_be::<T, Rational<i64>>() || may_be::<T, Rational<i128>>()
}

/// The same for [`multiply`]. `f64` passes for `Fp`, whose kernel is not generic.
pub const fn may_multiply<T>() -> bool {
    may_triple::<T>() || may_be::<T, Fp>()
}

/// Whether T is such a scalar, for a product of so many terms. A few residues are quicker inline.
#[inline]
pub fn suits<T: 'static>(terms: usize) -> bool {
    let is_fraction =
        is::<T, Rational<i32>>() || is::<T, Rational<i64>>() || is::<T, Rational<i128>>();
    is_fraction || is::<T, Fp>() && terms >= 16
}

type Multiply<T> = fn(&Operand<T>, &Operand<T>, &mut [T]) -> bool;
type TripleHalf<T> = fn([&[T]; 3], &mut [T]) -> bool;

/// Writes a·b, row by row.
#[inline]
pub fn multiply<T: 'static>(a: Operand<T>, b: Operand<T>, out: &mut [T]) -> bool {
    let kernel: Option<&Multiply<T>> = if const { may_be::<T, Fp>() } {
        cast(&(multiply_residues as Multiply<Fp>))
    } else if const { may_be::<T, Rational<i32>>() } {
        cast(&(multiply_fractions as Multiply<Rational<i32>>))
    } else if const { may_be::<T, Rational<i64>>() } {
        cast(&(multiply_fractions as Multiply<Rational<i64>>))
    } else {
        cast(&(multiply_fractions as Multiply<Rational<i128>>))
    };
    kernel.is_some_and(|kernel| kernel(&a, &b, out))
}

/// Writes a·bᵀ·c for three P×Q blocks, whose intermediate is never reduced and need not fit T.
#[inline]
pub fn triple_half<T: 'static, P: Dim, Q: Dim>(factors: [&[T]; 3], out: &mut [T]) -> bool {
    let kernel: Option<&TripleHalf<T>> = if const { may_be::<T, Rational<i32>>() } {
        cast(&(triple_in::<i32, i64, P, Q> as TripleHalf<_>))
    } else if const { may_be::<T, Rational<i64>>() } {
        cast(&(triple_up_to::<i64, i128, P, Q> as TripleHalf<_>))
    } else {
        cast(&(triple_up_to::<i128, I256, P, Q> as TripleHalf<_>))
    };
    kernel.is_some_and(|kernel| kernel(factors, out))
}

fn multiply_residues(a: &Operand<Fp>, b: &Operand<Fp>, out: &mut [Fp]) -> bool {
    if Fp::any_marked(a.data) || Fp::any_marked(b.data) {
        return false;
    }
    // A loop would cost more than the terms of a short sum.
    match a.cols {
        2 => short_sums::<2>(a, b, out),
        3 => short_sums::<3>(a, b, out),
        4 => short_sums::<4>(a, b, out),
        5 => short_sums::<5>(a, b, out),
        6 => short_sums::<6>(a, b, out),
        7 => short_sums::<7>(a, b, out),
        8 => short_sums::<8>(a, b, out),
        _ => long_sums(a, b, out),
    }
    true
}

fn short_sums<const K: usize>(a: &Operand<Fp>, b: &Operand<Fp>, out: &mut [Fp]) {
    for j in 0..b.cols {
        let column: [Fp; K] = array::from_fn(|k| b.at(k, j));
        for i in 0..a.rows {
            out[i * b.cols + j] = Fp::reduce((0..K).map(|k| a.at(i, k).unreduced(column[k])).sum());
        }
    }
}

/// Takes two columns at a time, which share the loads of a row.
fn long_sums(a: &Operand<Fp>, b: &Operand<Fp>, out: &mut [Fp]) {
    for i in 0..a.rows {
        for j in (0..b.cols).step_by(2) {
            let (columns, mut sums) = ([j, (j + 1).min(b.cols - 1)], [Fp::zero(); 2]);
            for start in (0..a.cols).step_by(Fp::UNREDUCED_TERMS - 1) {
                let mut unreduced = sums.map(|sum| sum.unreduced(Fp::one()));
                for k in start..a.cols.min(start + Fp::UNREDUCED_TERMS - 1) {
                    unreduced[0] += a.at(i, k).unreduced(b.at(k, columns[0]));
                    unreduced[1] += a.at(i, k).unreduced(b.at(k, columns[1]));
                }
                sums = unreduced.map(Fp::reduce);
            }
            [out[i * b.cols + columns[0]], out[i * b.cols + columns[1]]] = sums;
        }
    }
}

/// The longest sum, and the most columns at a time, that `multiply_fractions` keeps cleared.
const LONGEST_SUM: usize = 64;
const PANEL: usize = 16;

/// Clears each row of `a` and each column of `b` in 64 bits, and sums in 128. An entry for which
/// that is too little goes to `long_dot`.
fn multiply_fractions<I: FixedInt + Into<i128>>(
    a: &Operand<Rational<I>>,
    b: &Operand<Rational<I>>,
    out: &mut [Rational<I>],
) -> bool {
    let (b, terms) = (b.t(), a.cols.min(LONGEST_SUM));
    let (mut row, mut columns) = ([0_i64; LONGEST_SUM], [0_i64; 4 * LONGEST_SUM]);
    let (row, mut found) = (&mut row[..terms], [None; PANEL]);
    let width = PANEL.min(columns.len() / terms);
    let cleared = |matrix: &Operand<Rational<I>>, i: usize, out: &mut [i64]| {
        if matrix.cols > terms { None } else { clear(matrix.row(i).map(Rational::widened), out) }
    };
    for first in (0..b.rows).step_by(width) {
        let panel = first..b.rows.min(first + width);
        for (k, j) in panel.clone().enumerate() {
            found[k] = cleared(&b, j, &mut columns[k * terms..][..terms]);
        }
        for i in 0..a.rows {
            let left = cleared(a, i, row);
            for (k, j) in panel.clone().enumerate() {
                out[i * b.rows + j] = match (left, found[k]) {
                    (Some(x), Some(y)) if x.bits + y.bits + growth(terms) <= i128::ROOM => {
                        let pairs = row.iter().zip(&columns[k * terms..]);
                        let sum = pairs.map(|(&x, &y)| i128::from(x) * i128::from(y)).sum();
                        lowest_terms(sum, i128::from(x.denominator) * i128::from(y.denominator))
                    }
                    _ => long_dot(a.row(i), b.row(j)),
                };
            }
        }
    }
    true
}

/// The bits by which a sum of so many terms can outgrow the largest.
#[inline]
fn growth(terms: usize) -> u32 {
    terms.next_power_of_two().ilog2()
}

/// A dot product cleared in 128 bits and summed in 256, or failing that taken term by term.
#[inline(never)]
fn long_dot<I: FixedInt + Into<i128>, Values: Iterator<Item = Rational<I>> + Clone>(
    a: Values,
    b: Values,
) -> Rational<I> {
    let [x, y] = [a.clone(), b.clone()].map(|values| values.map(Rational::widened));
    let cleared = || {
        let (p, q) = (common_denominator(x.clone())?, common_denominator(y.clone())?);
        let sum = x.zip(y).try_fold(I256::ZERO, |sum, (x, y)| {
            sum.checked_add(long_product(numerator_over(x, p)?, numerator_over(y, q)?))
        })?;
        Some(lowest_terms(sum, long_product(p, q)))
    };
    cleared().unwrap_or_else(|| a.zip(b).map(|(x, y)| x * y).sum())
}

/// Tries 64 bits, which are quickest, and then W.
fn triple_up_to<I: FixedInt + Into<i128>, W: Word, P: Dim, Q: Dim>(
    factors: [&[Rational<I>]; 3],
    out: &mut [Rational<I>],
) -> bool {
    triple_in::<I, i64, P, Q>(factors, out) || triple_in::<I, W, P, Q>(factors, out)
}

#[inline(never)]
fn triple_in<I: FixedInt + Into<i128>, W: Word, P: Dim, Q: Dim>(
    factors: [&[Rational<I>]; 3],
    out: &mut [Rational<I>],
) -> bool {
    let mut scratch = Block::<W, Times<Fixed<4>, P>, Q>::from_fn(|_, _| W::from(0));
    cleared_triple(factors, (P::LEN, Q::LEN), scratch.flat_mut(), out).is_some()
}

/// Clears each factor as a whole. `scratch` has room for four blocks.
fn cleared_triple<I: FixedInt + Into<i128>, W: Word>(
    factors: [&[Rational<I>]; 3],
    (p, q): (usize, usize),
    scratch: &mut [W],
    out: &mut [Rational<I>],
) -> Option<()> {
    let (numerators, gram) = scratch.split_at_mut(3 * p * q);
    let mut whole = Cleared { denominator: W::from(1), bits: growth(p * q) };
    for (factor, out) in factors.iter().zip(numerators.chunks_exact_mut(p * q)) {
        let Cleared { denominator, bits } = clear(factor.iter().map(|x| x.widened()), out)?;
        // A zero factor counts for a bit, or the other two could overflow unseen.
        whole.bits = Some(whole.bits + bits.max(1)).filter(|&bits| bits <= W::ROOM)?;
        whole.denominator = whole.denominator.times(denominator)?;
    }
    let [a, b, c] = [0, 1, 2].map(|k| Operand::by_rows(&numerators[k * p * q..], (p, q)));
    let reduced = |sum| lowest_terms(sum, whole.denominator);
    if p < q {
        multiply_words(&a, &b.t(), gram, |sum| sum);
        multiply_words(&Operand::by_rows(gram, (p, p)), &c, out, reduced);
    } else {
        multiply_words(&b.t(), &c, gram, |sum| sum);
        multiply_words(&a, &Operand::by_rows(gram, (q, q)), out, reduced);
    }
    Some(())
}

#[inline]
fn multiply_words<W: Word, T>(
    a: &Operand<W>,
    b: &Operand<W>,
    out: &mut [T],
    finish: impl Fn(W) -> T,
) {
    let columns = b.t();
    for i in 0..a.rows {
        for (j, out) in out[i * b.cols..][..b.cols].iter_mut().enumerate() {
            *out = finish(a.row(i).zip(columns.row(j)).fold(W::from(0), |sum, (x, y)| sum + x * y));
        }
    }
}
