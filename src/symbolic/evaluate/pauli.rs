//! Operations on matrices that are held as N×N Pauli blocks, each as its ρ and r.

use super::Complex;
use super::entry::Entry;
use crate::{Matrix, Pauli};

/// Between N×N Pauli blocks and a plain matrix that has the same products.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Conversion {
    /// The complex 2N×2N matrix.
    ToDense,
    FromDense,
    /// The real 4N×4N matrix that multiplies a row of real blocks on the right.
    ToReal,
    FromReal,
}

#[inline]
pub fn read<T: Entry>(x: &[T]) -> Pauli<T> {
    Pauli::new(x[0], [x[1], x[2], x[3]])
}

#[inline]
pub fn numbers<T: Entry>(m: Pauli<T>) -> [T; 4] {
    [m.rho, m.r[0], m.r[1], m.r[2]]
}

/// The transpose of the blocks, with each replaced by its adjugate.
pub fn reverse<T: Entry>(n: usize, x: &[T], out: &mut [T]) {
    for (j, row) in out.as_chunks_mut().0.chunks_exact_mut(n).enumerate() {
        for (k, block) in row.iter_mut().enumerate() {
            *block = numbers(read(&x[4 * (k * n + j)..]).adjugate());
        }
    }
}

pub fn trace<T: Entry>(n: usize, x: &[T]) -> T {
    x.iter().step_by(4 * (n + 1)).fold(T::zero(), |sum, &rho| sum + rho + rho)
}

pub fn convert<T: Entry>(conversion: Conversion, n: usize, x: &[T], out: &mut [T]) {
    match conversion {
        Conversion::ToDense => to_dense(n, x, out),
        Conversion::FromDense => from_dense(n, x, out),
        Conversion::ToReal => to_real(n, x, out),
        Conversion::FromReal => {
            let rows = out.chunks_exact_mut(4 * n).zip(x.chunks_exact(16 * n));
            rows.for_each(|(out, four)| out.copy_from_slice(&four[..4 * n]));
        }
    }
}

/// A row of blocks takes the same room in both.
fn to_dense<T: Entry>(n: usize, x: &[T], out: &mut [T]) {
    for (blocks, rows) in x.chunks_exact(4 * n).zip(out.chunks_exact_mut(4 * n)) {
        let (upper, lower) = rows.split_at_mut(2 * n);
        let pairs = upper.as_chunks_mut().0.iter_mut().zip(lower.as_chunks_mut().0);
        for (block, (upper, lower)) in blocks.as_chunks::<4>().0.iter().zip(pairs) {
            let part = |index: usize| block[index].to_complex();
            let block = Pauli::new(part(0), [part(1), part(2), part(3)]);
            let entry = |row, column| T::from_complex(block.entry(row, column));
            (*upper, *lower) = ([entry(0, 0), entry(0, 1)], [entry(1, 0), entry(1, 1)]);
        }
    }
}

pub fn from_dense<T: Entry>(n: usize, x: &[T], out: &mut [T]) {
    for (rows, blocks) in x.chunks_exact(4 * n).zip(out.chunks_exact_mut(4 * n)) {
        let (upper, lower) = rows.split_at(2 * n);
        let pairs = upper.as_chunks::<2>().0.iter().zip(lower.as_chunks::<2>().0);
        for (block, (upper, lower)) in blocks.as_chunks_mut().0.iter_mut().zip(pairs) {
            // Halves cannot overflow, so this needs none of the tests in `Pauli::project`.
            let half = |x: T| x.to_complex() * 0.5;
            let (a, b, c, d) = (half(upper[0]), half(upper[1]), half(lower[0]), half(lower[1]));
            let over_i = |z: Complex| T::from_complex(Complex::new(z.im, 0.0 - z.re));
            *block = [T::from_complex(a + d), over_i(b + c), T::from_complex(b - c), over_i(a - d)];
        }
    }
}

/// The four rows of a block are its products with 1, iσx, iσy and iσz on its left.
fn to_real<T: Entry>(n: usize, x: &[T], out: &mut [T]) {
    let x = x.as_chunks().0.chunks_exact(n);
    for (blocks, rows) in x.zip(out.as_chunks_mut().0.chunks_exact_mut(4 * n)) {
        for (k, &[w, x, y, z]) in blocks.iter().enumerate() {
            rows[k] = [w, x, y, z];
            rows[n + k] = [-x, w, z, -y];
            rows[2 * n + k] = [-y, -z, w, x];
            rows[3 * n + k] = [-z, y, -x, w];
        }
    }
}
