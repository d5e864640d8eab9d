//! Matrices as text: the dense form for `{}`, and the parts by name for `{:#}`.

use core::fmt::{self, Display, Formatter};

use super::dense::Split;
use crate::kernel::{Diagonal, Dim};
use crate::scalar::display::{Cells, Lazy, Notation, table};
use crate::scalar::kind::is;
use crate::{
    BlockPauli, Complexify, Components, Even, Graded, Layout, Matrix, Odd, Pauli, Reduced, Ring,
    Scalar, Sign, TransposedAssignment,
};

/// Implements `Display`, `LowerExp` and `UpperExp` for a `Matrix`.
macro_rules! display_dense {
    (impl[$($generics:tt)*] $M:ty) => {
        formats!(
            /// Shows the dense matrix, or with `{:#}` its parts by name. The other flags apply to
            /// each entry.
            impl[$($generics)*] $M, [notation: <Self as $crate::Matrix>::Entry],
            where [Self: $crate::matrix::display::Named],
            |matrix, f| $crate::matrix::display::write(matrix, f, notation)
        );
    };
}

pub(super) fn write<M: Named>(
    matrix: &M,
    f: &mut Formatter<'_>,
    notation: Notation<M::Entry>,
) -> fmt::Result {
    if f.alternate() {
        return M::write_parts(matrix, f, notation);
    }
    table(f, notation, (M::K, M::K), |row, col| matrix.entry(row, col))
}

/// A matrix whose parts have names.
pub trait Named: Matrix {
    fn write_parts(m: &Self, f: &mut Formatter<'_>, notation: Notation<Self::Entry>)
    -> fmt::Result;
}

impl<T: Scalar, Y: Layout> Named for Odd<T, Y> {
    fn write_parts(u: &Self, f: &mut Formatter<'_>, notation: Notation<T>) -> fmt::Result {
        write_vectors::<T, Y>(f, notation, &["r", "r_tilde"], u.halves.flat())
    }
}

impl<T: Ring, Y: Layout, Z: Sign> Named for Reduced<T, Y, Z> {
    fn write_parts(u: &Self, f: &mut Formatter<'_>, notation: Notation<T>) -> fmt::Result {
        write_vectors::<T, Y>(f, notation, &["r"], u.r.flat())
    }
}

impl<T: Scalar, Y: Layout> Named for Even<T, Y> {
    fn write_parts(e: &Self, f: &mut Formatter<'_>, notation: Notation<T>) -> fmt::Result {
        write_blocks(f, notation, ["labels", "components"], &e.blocks)
    }
}

impl<T: Scalar, Y: Layout> Named for Graded<T, Y> {
    fn write_parts(m: &Self, f: &mut Formatter<'_>, notation: Notation<T>) -> fmt::Result {
        Named::write_parts(&m.even, f, notation)?;
        writeln!(f)?;
        Named::write_parts(&m.odd, f, notation)
    }
}

impl<M: Split + Named> Named for TransposedAssignment<M> {
    fn write_parts(m: &Self, f: &mut Formatter<'_>, notation: Notation<M::Entry>) -> fmt::Result {
        M::write_parts(&m.0, f, notation)
    }
}

impl<T: Complexify> Named for Pauli<T> {
    fn write_parts(m: &Self, f: &mut Formatter<'_>, notation: Notation<T::Complex>) -> fmt::Result {
        write_paulis(f, notation, &[], |_| m)
    }
}

impl<T: Complexify, const N: usize> Named for BlockPauli<T, N> {
    fn write_parts(m: &Self, f: &mut Formatter<'_>, notation: Notation<T::Complex>) -> fmt::Result {
        write_paulis(f, notation, &[N, N], |index| &m[(index / N, index % N)])
    }
}

pub(super) fn write_blocks<T, P: Dim, Q: Dim>(
    f: &mut Formatter<'_>,
    notation: Notation<T>,
    names: [&str; 2],
    blocks: &Diagonal<T, P, Q>,
) -> fmt::Result {
    writeln!(f, "{}:", names[0])?;
    table(f, notation, (P::LEN, P::LEN), |i, j| blocks.labels.view().at(i, j))?;
    writeln!(f, "\n{}:", names[1])?;
    table(f, notation, (Q::LEN, Q::LEN), |i, j| blocks.components.view().at(i, j))
}

fn write_vectors<T, Y: Layout>(
    f: &mut Formatter<'_>,
    notation: Notation<T>,
    names: &[&str],
    stored: &[T],
) -> fmt::Result {
    let mut cells = Cells::new(f, notation);
    stored.iter().try_for_each(|x| cells.make_room(x))?;
    let count: usize = Y::INDEX_RANGES.iter().product();
    let space = stored.len() / names.len() / count;
    for line in 0..names.len() * count {
        let (half, index) = (line / count, line % count);
        let end = if line == 0 { "" } else { "\n" };
        write!(f, "{end}{}{} = ", names[half], indices(Y::INDEX_RANGES, index))?;
        let start = (half * count + Y::position(half, index)) * space;
        cells.row(f, stored[start..][..space].iter())?;
    }
    Ok(())
}

/// Only the entries are known to be printable, so each component is written as one.
fn write_paulis<'a, T: Complexify>(
    f: &mut Formatter<'_>,
    notation: Notation<T::Complex>,
    ranges: &[usize],
    block: impl Fn(usize) -> &'a Pauli<T>,
) -> fmt::Result {
    let entry = |x: &T| T::combine(x.clone(), T::zero());
    let mut cells = Cells::new(f, notation);
    cells.real_part_only = !is::<T, T::Complex>();
    let count = ranges.iter().product();
    (0..count).flat_map(|i| block(i).components()).try_for_each(|x| cells.make_room(&entry(x)))?;
    for index in 0..count {
        write!(f, "{}rho{} = ", if index == 0 { "" } else { "\n" }, indices(ranges, index))?;
        cells.cell(f, &entry(&block(index).rho))?;
        write!(f, "\nr{} = ", indices(ranges, index))?;
        cells.row(f, block(index).r.components().map(entry))?;
    }
    Ok(())
}

/// `(j, k, l)` for the item at `index`, where the last of them runs fastest.
fn indices(ranges: &[usize], index: usize) -> impl Display {
    Lazy(move |f: &mut Formatter<'_>| {
        for (place, range) in ranges.iter().enumerate() {
            let stride: usize = ranges[place + 1..].iter().product();
            write!(f, "{}{}", if place == 0 { "(" } else { ", " }, index / stride % range)?;
        }
        f.write_str(if ranges.is_empty() { "" } else { ")" })
    })
}
