//! Inverses, determinants and exterior products over a finite field, each with one inversion.
//!
//! Rows are multiplied by each pivot and never divided. With sₖ the scale before step k, the true
//! pivot is sₖ₊₁/sₖ², and row k of the inverse is what elimination leaves, times sₖ/sₙ.

use super::elimination::{Goal, Outcome, Step, eliminate, moved_last};
use crate::kernel::{Block, Dim, Fixed};
use crate::scalar::kind::cast;
use crate::{Domain, Error, Fp};

/// Eliminates the transpose of `rows` in `work`. Returns the last scale and the parity, unless it
/// is singular.
fn reduce<'a, T: Domain>(
    rows: impl Iterator<Item = &'a [T]>,
    work: &mut [T],
    steps: &mut [Step<T>],
    goal: Goal,
) -> Option<(T, bool)> {
    for (i, row) in rows.enumerate() {
        for (j, x) in row.iter().enumerate() {
            work[j * steps.len() + i] = x.clone();
        }
    }
    match eliminate(work, steps, goal, |terms, _| Some(difference_of_products(terms)))? {
        Outcome::Singular => None,
        Outcome::Done { scale, odd } => Some((scale, odd)),
    }
}

#[inline]
fn difference_of_products<T: Domain>(terms: [T; 4]) -> T {
    let of_residues =
        cast(&terms).and_then(|&terms| cast(&Fp::difference_of_products(terms)).cloned());
    let [a, b, c, d] = terms;
    of_residues.unwrap_or_else(|| a * b - c * d)
}

/// The inverse transposes of one or two blocks, in reverse order.
pub fn invert<T: Domain, D: Dim>(stack: &[T], out: &mut [T]) -> Result<(), Error> {
    let (n, size) = (D::LEN, D::LEN * D::LEN);
    let mut steps = Block::<_, Fixed<2>, D>::from_fn(|_, _| Step::blank());
    let mut scales = [T::one(), T::one()];
    for (h, (a, out)) in stack.rchunks_exact(size).zip(out.chunks_exact_mut(size)).enumerate() {
        let steps = &mut steps.flat_mut()[h * n..][..n];
        scales[h] = reduce(a.chunks_exact(n), out, steps, Goal::Inverse).ok_or(Error::Singular)?.0;
    }
    // 1/ab gives both 1/a and 1/b.
    let both = T::one() / (scales[0].clone() * scales[1].clone());
    both.check()?;
    let reciprocals = [1, 0].map(|other| both.clone() * scales[other].clone());
    for (k, (row, step)) in out.chunks_exact_mut(n).zip(steps.flat()).enumerate() {
        let factor = step.scale.clone() * reciprocals[k / n].clone();
        row.iter_mut().for_each(|x| *x = x.clone() * factor.clone());
    }
    Ok(())
}

pub fn determinant<T: Domain, D: Dim>(stack: &[T], negate: bool) -> Option<T> {
    stack.iter().try_for_each(T::check).ok()?;
    let mut work = Block::<T, D, D>::zero();
    let mut steps = Block::<_, D>::from_fn(|_, _| Step::blank());
    let (mut numerator, mut denominator) = (sign::<T>(negate), T::one());
    for a in stack.chunks_exact(D::LEN * D::LEN) {
        let rows = a.chunks_exact(D::LEN);
        let Some((scale, odd)) = reduce(rows, work.flat_mut(), steps.flat_mut(), Goal::Determinant)
        else {
            return Some(T::zero());
        };
        numerator = numerator * scale * sign(odd);
        denominator = denominator * product_of_scales(steps.flat());
    }
    Some(numerator / denominator)
}

pub fn exterior<T: Domain, D: Dim>(a: &[T], n: usize, out: &mut [T]) -> Option<()> {
    let mut work = Block::<T, D, D>::zero();
    let mut steps = Block::<_, D>::from_fn(|_, _| Step::blank());
    let (last, (order, negate)) = (D::LEN - 1, moved_last(n, D::LEN));
    let rows = order.map(|i| &a[i * D::LEN..][..D::LEN]);
    let factor = reduce(rows, work.flat_mut(), steps.flat_mut(), Goal::LastRow)
        .map_or_else(T::zero, |(_, odd)| {
            sign::<T>(odd ^ negate) / product_of_scales(&steps.flat()[..last])
        });
    for (out, x) in out.iter_mut().zip(&work.flat()[last * D::LEN..]) {
        *out = x.clone() * factor.clone();
    }
    Some(())
}

fn sign<T: Domain>(negative: bool) -> T {
    if negative { -T::one() } else { T::one() }
}

fn product_of_scales<T: Domain>(steps: &[Step<T>]) -> T {
    steps.iter().fold(T::one(), |product, step| product * step.scale.clone())
}
