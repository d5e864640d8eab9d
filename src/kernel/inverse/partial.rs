//! The quick inverse beyond the closed forms: Gauss–Jordan elimination with partial pivoting.
//!
//! Every step handles whole rows, since a row in which one entry has just been written is slow to
//! load.

#![expect(clippy::needless_range_loop, reason = "plain loops unroll soonest")]

use core::hint::black_box;
use core::marker::PhantomData;

use num_traits::Float;

use super::scaling::norm;
use super::size::{Known, Size, Within};
use super::workspace::{Workspace, copy};
use crate::Domain;
use crate::kernel::block::two_rows;
use crate::kernel::cofactors::CLOSED_FORM_LIMIT;
use crate::kernel::{Aligned, Block, Engine, Fixed, Job, dispatch};
use crate::scalar::Primitive;
use crate::scalar::kind::may_be;

/// The most rows that [`invert_padded`] takes.
const MOST_PADDED: usize = 16;

/// Whether [`invert_padded`] serves this size. Complex floats go without, which keeps this crate
/// quicker to build.
pub const fn is_padded<T: Domain>(n: usize) -> bool {
    may_be::<T, T::Magnitude>() && CLOSED_FORM_LIMIT < n && n <= MOST_PADDED
}

/// The same as [`invert`], in rows that are padded to whole registers.
pub fn invert_padded<T: Domain>(n: usize, stack: &[T], out: &mut [T]) -> bool {
    fn short<const N: usize>() -> Within<impl Size, 8> {
        Within(Known::<Fixed<N>>(PhantomData))
    }
    if const { !is_padded::<T>(MOST_PADDED) } {
        return false;
    }
    match n {
        5 => dispatch(Padded { n: short::<5>(), stack, out }),
        6 => dispatch(Padded { n: short::<6>(), stack, out }),
        7 => dispatch(Padded { n: short::<7>(), stack, out }),
        8 => dispatch(Padded { n: short::<8>(), stack, out }),
        9..=MOST_PADDED => dispatch(Padded { n: Within::<_, MOST_PADDED>(n), stack, out }),
        _ => false,
    }
}

struct Padded<'a, T, O, const W: usize> {
    n: Within<O, W>,
    stack: &'a [T],
    out: &'a mut [T],
}

impl<T: Domain, O: Size, const W: usize> Job<T> for Padded<'_, T, O, W> {
    type Output = bool;

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn run<E: Engine<T>>(self, engine: E, has_succeeded: &mut bool) {
        let Self { n, stack, out } = self;
        *has_succeeded = Workspace::around(
            &mut Aligned(Block::<T, Fixed<W>, Fixed<W>>::zero()).0,
            #[inline(always)]
            |mut work| invert(engine, n, stack, out, &mut work),
        );
    }
}

/// Whether every block in `stack` could be inverted this way. They go into `out` in reverse order.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn invert<T: Domain>(
    engine: impl Engine<T>,
    n: impl Size,
    stack: &[T],
    out: &mut [T],
    work: &mut Workspace<T>,
) -> bool {
    let (size, mut done) = (n.len() * n.len(), 0);
    while done < stack.len() {
        let out = &mut out[stack.len() - size - done..][..size];
        if !invert_block(engine, n, work.load(n, &stack[done..][..size]), out) {
            return false;
        }
        done += size;
    }
    true
}

/// Writes a⁻ᵀ for the block a in `work`, and tells whether it can be trusted: whether a is well
/// conditioned and in mid-range, and its entries did not grow on the way.
#[cfg_attr(not(debug_assertions), inline(always))]
fn invert_block<T: Domain>(
    engine: impl Engine<T>,
    n: impl Size,
    work: Workspace<T>,
    out: &mut [T],
) -> bool {
    let (len, room) = (n.len(), n.room());
    let (a, list) = (&mut work.matrix[..room * room], &mut work.pivots[..room]);
    let size = norm(n, a, work.sizes);
    if !(size * size * (size * size)).is_normal() {
        return false;
    }
    // Until the end `out` is free. Each row of the identity is a stretch of this.
    let (units, pivot_row) = (&mut out[..2 * room], &mut work.row[..room]);
    for j in 0..2 * room {
        units[j] = if j == room { T::one() } else { T::zero() };
    }
    for k in 0..len {
        let mut best = a[k * room + k].magnitude();
        for i in 1..len {
            // Swapping at once needs no record of the place, and a wrong guess costs little.
            let size = a[i * room + k].magnitude();
            if (i > k) & (size > best)
                && let Some([first, second]) = two_rows(a, room, k, i)
            {
                for j in 0..room {
                    core::mem::swap(&mut first[j], &mut second[j]);
                }
                (best, list[k].row, list[i].row) = (size, list[i].row, list[k].row);
            }
        }
        let (row, unit) = (&mut a[k * room..][..room], &units[room - k..][..room]);
        // The error is in proportion to the largest entry of these rows, over ‖a‖.
        let mut has_grown = false;
        for j in 0..room {
            has_grown |= row[j].magnitude() > size + size;
        }
        // Complex division squares the pivot.
        if has_grown || best * best < T::Magnitude::min_positive_value() {
            return false;
        }
        // The pivot's column stays as it is, and its row changes sign. That column, over the
        // pivot, is then what the row operations make of the identity.
        list[k].value = T::one() / row[k].clone();
        copy(pivot_row, unit);
        n.add_multiple(engine, pivot_row, &-list[k].value.clone(), row);
        copy(row, unit);
        for i in 0..len {
            let row = &mut a[i * room..][..room];
            let factor = row[k].clone();
            n.add_multiple(engine, row, &factor, pivot_row);
        }
    }
    norm(n, a, work.sizes);
    let (limit, mut is_tame) = (T::Magnitude::constant((512 * len) as f64) / size, true);
    // Unrolled, this loop would load every entry first, and spill most.
    for j in 0..black_box(len).min(len) {
        let (out, factor) = (&mut out[list[j].row * len..][..len], list[j].value.clone());
        for i in 0..len {
            out[i] = a[i * room + j].clone() * factor.clone();
        }
        is_tame &= work.sizes[j] * factor.magnitude() < limit;
    }
    is_tame
}
