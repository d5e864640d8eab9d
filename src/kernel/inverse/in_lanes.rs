//! The closed form for two real blocks at once, in registers of 16 bytes. Each lane does what
//! `closed_form` does for one block, in the same order.

#![expect(clippy::needless_range_loop, reason = "plain loops unroll soonest")]

use core::convert::identity;

use super::closed_form::{cofactors, hadamard_bound, is_clear_of, sum_of_squares};
use crate::kernel::{Dim, Fixed};
use crate::scalar::simd::Floats;
use crate::{Lanes, Real};

/// The two inverse transposes, and whether to trust them.
struct Inverses<F, const W: usize> {
    registers: [Lanes<F, W>; 16],
    count: usize,
    is_safe: bool,
}

/// [`invert_or`](super::closed_form::invert_or) for a scalar T that is F.
#[inline(always)]
pub fn invert_or<T: 'static, F: Real, D: Dim, E>(
    floats: Floats<T, F>,
    stack: &[T],
    out: &mut [T],
    otherwise: impl FnOnce(&mut [T]) -> Result<(), E>,
) -> Result<(), E> {
    let (stack, size) = (floats.of(stack), D::LEN * D::LEN);
    let lower = if D::LEN == 4 { size / 2 } else { 0 };
    let by_entries = |register, lane: usize| (1 - lane % 2) * size + lane / 2 * lower + register;
    if const { size_of::<F>() == 8 } {
        entry_by_entry::<F, D, D, 2>(stack).write(by_entries, floats, out, otherwise)
    } else if const { D::LEN == 4 } {
        entry_by_entry::<F, Fixed<2>, D, 4>(stack).write(by_entries, floats, out, otherwise)
    } else if const { D::LEN == 3 } {
        entry_by_entry::<F, D, D, 4>(stack).write(by_entries, floats, out, otherwise)
    } else {
        block_by_block(stack).write(|register, lane| 4 * register + lane, floats, out, otherwise)
    }
}

/// A register for each entry of R rows, with the two blocks in alternate lanes. Further lanes have
/// the rows turned round by R, so that two rows of cofactors give all four of a 4×4 block.
#[inline(always)]
fn entry_by_entry<F: Real, R: Dim, D: Dim, const W: usize>(stack: &[F]) -> Inverses<F, W> {
    let (size, count) = (D::LEN * D::LEN, R::LEN * D::LEN);
    let constant = |x| Lanes::<F, W>::splat(F::constant(x));
    let (mut a, mut registers) = ([constant(0.0); 16], [constant(0.0); 16]);
    for i in 0..size {
        a[i] = Lanes::gather(|lane| stack[lane % 2 * size + (i + lane / 2 * count) % size]);
    }
    let delta = cofactors::<_, R, D>(&a, &mut registers);
    let delta = Lanes::gather(|lane| delta.0[lane % 2]);
    let bound =
        hadamard_bound(sum_of_squares::<_, _, D>(&a[..size], |&x| x * x), D::LEN, constant).0;
    let (square, reciprocal) = ((delta * delta).0, constant(1.0) / delta);
    for i in 0..count {
        registers[i] *= reciprocal;
    }
    let is_safe = is_clear_of(square[0], bound[0]) & is_clear_of(square[1], bound[1]);
    Inverses { registers, count, is_safe }
}

/// A register for each block, where that is [[a, b], [c, d]] in `f32`.
#[inline(always)]
fn block_by_block<F: Real>(stack: &[F]) -> Inverses<F, 4> {
    let constant = |x| Lanes::<F, 4>::splat(F::constant(x));
    // Two lanes of x and then two of y, which is one instruction.
    let pick = identity(
        #[inline(always)]
        |x: Lanes<F, 4>, y: Lanes<F, 4>, lanes: [usize; 4]| {
            Lanes::gather(|lane| if lane < 2 { x } else { y }.0[lanes[lane]]).opaque()
        },
    );
    let swap = identity(
        #[inline(always)]
        |x| pick(x, x, [1, 0, 3, 2]),
    );
    let x = Lanes::gather(|lane| stack[lane]).opaque();
    let y = Lanes::gather(|lane| stack[4 + lane]).opaque();
    let (ab, dc) = (pick(x, y, [0, 1, 0, 1]), pick(x, y, [3, 2, 3, 2]));
    // The determinant and then its negative, which gives the cofactors their signs.
    let delta = ab * dc - swap(ab * dc);
    let columns = ab * ab + swap(dc * dc);
    let bound = hadamard_bound(columns + swap(columns), 2, constant).opaque().0;
    let (square, reciprocal) = ((delta * delta).opaque().0, constant(1.0) / delta);
    let (mut registers, mut is_safe) = ([constant(0.0); 16], true);
    registers[0] = pick(dc * reciprocal, ab * reciprocal, [2, 3, 3, 2]);
    registers[1] = pick(dc * reciprocal, ab * reciprocal, [0, 1, 1, 0]);
    for lane in 0..4 {
        is_safe &= is_clear_of(square[lane], bound[lane]);
    }
    Inverses { registers, count: 2, is_safe }
}

impl<F: Real, const W: usize> Inverses<F, W> {
    /// Writes each lane of each register to its `place`. The results of `otherwise` go by way of the
    /// same registers, or the optimiser would take the quick ones apart to meet them.
    #[inline(always)]
    fn write<T: 'static, E>(
        mut self,
        place: impl Fn(usize, usize) -> usize,
        floats: Floats<T, F>,
        out: &mut [T],
        otherwise: impl FnOnce(&mut [T]) -> Result<(), E>,
    ) -> Result<(), E> {
        if !self.is_safe {
            otherwise(out)?;
            for i in 0..self.count {
                self.registers[i] = Lanes::gather(|lane| floats.of(out)[place(i, lane)]).opaque();
            }
        }
        for i in 0..self.count {
            // Any further lanes are copies.
            for lane in 0..out.len() / self.count {
                floats.of_mut(out)[place(i, lane)] = self.registers[i].0[lane];
            }
        }
        Ok(())
    }
}
