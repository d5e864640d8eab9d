//! The engine of kernels on slices, which take their sizes at run time and are compiled once, here.
//!
//! A type picks its kernel by a constant, and the command picks one for each product of an equation.

use core::marker::PhantomData;

use num_complex::Complex;

use super::plain::{scaled, untiled};
use super::tiles::{self, Sizes, Tile};
use super::transpose::transpose_any;
use super::{Engine, may_have_kernels};
use crate::Scalar;
use crate::kernel::{Len, View};
use crate::scalar::kind::{cast, floats_in, may_be};
use crate::scalar::simd::{Cpu, Floats, HAS_SIMD, Simd, Vectorised, on_this_cpu};

/// The rows and registers of each tile that has a kernel, for real and for complex entries. The
/// first `NARROW` are of 16-byte registers, which every CPU has.
const TILES: [[(usize, usize); 5]; 2] =
    [[(3, 2), (4, 2), (5, 2), (6, 2), (3, 3)], [(3, 2), (4, 2), (3, 2), (5, 1), (8, 1)]];
const NARROW: usize = 1;

struct Listed<T, const INDEX: usize>(PhantomData<T>);

impl<T, const INDEX: usize> Tile for Listed<T, INDEX> {
    type Entry = T;
    const ROWS: usize = TILES[floats_in::<T>() - 1][INDEX].0;
    const REGISTERS: usize = TILES[floats_in::<T>() - 1][INDEX].1;
    const PEELS: bool = Self::FLOATS == 1 && INDEX >= NARROW;
}

/// The sizes of a product, and the tiles that suit it without the wide registers and with them.
#[derive(Clone, Copy, Debug)]
pub struct Plan {
    sizes: Sizes,
    tiles: [Option<usize>; 2],
}

impl Plan {
    pub const fn new<T>(sizes: Sizes) -> Self {
        let tiles = [best_tile::<T>(&sizes, NARROW), best_tile::<T>(&sizes, TILES[0].len())];
        Self { sizes, tiles }
    }

    /// A plan for each kernel that this CPU can run. The sizes must fill every tile.
    #[cfg(test)]
    pub fn each(sizes: Sizes) -> impl Iterator<Item = Self> {
        let tiles = (0..TILES[0].len()).map(|tile| [(tile < NARROW).then_some(tile), Some(tile)]);
        tiles.chain([[None; 2]]).map(move |tiles| Self { sizes, tiles })
    }
}

/// Of the first `count` tiles, the one that covers the result in the fewest instructions.
const fn best_tile<T>(sizes: &Sizes, count: usize) -> Option<usize> {
    let (mut best, mut least, mut index) = (None, usize::MAX, 0);
    let (floats, row) = (floats_in::<T>(), sizes.columns * size_of::<T>());
    while may_have_kernels::<T>() && index < count {
        let ((rows, across), register) =
            (TILES[floats - 1][index], if index < NARROW { 16 } else { 32 });
        let tiles = sizes.rows.div_ceil(rows) * row.div_ceil(register * across);
        let cost = tiles * (floats * (2 * rows * across + rows + across) + 6);
        if cost < least && rows <= sizes.rows && register <= row {
            (best, least) = (Some(index), cost);
        }
        index += 1;
    }
    best
}

type Multiply<T> = fn(&Sizes, &[T], &[T], &mut [T]);
type Combine<T> = fn(Option<&T>, &mut [T], Option<&T>, &[T]);

struct Kernels<T> {
    /// For each tile, the kernels for a left factor stored by rows and by columns.
    tiles: [[Multiply<T>; 2]; TILES[0].len()],
    untiled: Multiply<T>,
    transpose: fn(&[T], [usize; 2], &mut [T]),
    combine: Combine<T>,
}

// Statics, because a user's crate would compile a `const` again.
static SINGLE: Kernels<f32> = Kernels::of_floats::<f32>();
static DOUBLE: Kernels<f64> = Kernels::of_floats::<f64>();
static COMPLEX_SINGLE: Kernels<Complex<f32>> = Kernels::of_floats::<f32>();
static COMPLEX_DOUBLE: Kernels<Complex<f64>> = Kernels::of_floats::<f64>();

impl<T: Scalar> Kernels<T> {
    /// For lanes, and for targets without SIMD.
    const LOOPS: Self = Self {
        tiles: [[untiled; 2]; _],
        untiled,
        transpose: transpose_entries,
        combine: combine_entries,
    };

    const fn of_floats<F: Vectorised>() -> Self {
        if const { !HAS_SIMD } {
            return Self::LOOPS;
        }
        const fn both<T: Scalar, F: Vectorised, const INDEX: usize>() -> [Multiply<T>; 2] {
            [tiled::<T, F, INDEX, false>, tiled::<T, F, INDEX, true>]
        }
        let tiles = [
            both::<T, F, 0>(),
            both::<T, F, 1>(),
            both::<T, F, 2>(),
            both::<T, F, 3>(),
            both::<T, F, 4>(),
        ];
        Self { tiles, untiled, transpose: transpose::<T, F>, combine }
    }
}

/// The kernels for T. Those of real and complex floats use SIMD.
pub struct Compiled<T: 'static>(&'static Kernels<T>);

impl<T> Clone for Compiled<T> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<T> Copy for Compiled<T> {}

impl<T: Scalar> Compiled<T> {
    /// If T has the layout of a real or complex float, it must be one.
    #[inline]
    pub fn new() -> Self {
        let kernels = if const { !may_have_kernels::<T>() } {
            Some(const { &Kernels::LOOPS })
        } else if const { floats_in::<T>() == 1 } {
            if const { may_be::<T, f32>() } { cast(&SINGLE) } else { cast(&DOUBLE) }
        } else if const { may_be::<T, Complex<f32>>() } {
            cast(&COMPLEX_SINGLE)
        } else {
            cast(&COMPLEX_DOUBLE)
        };
        Self(kernels.expect("T is a float"))
    }

    /// Writes a·b.
    #[inline]
    pub fn multiply_slices(self, plan: &Plan, a: &[T], b: &[T], out: &mut [T]) {
        let kernel = match plan.tiles[usize::from(Cpu::detect().is_some())] {
            Some(tile) => self.0.tiles[tile][usize::from(plan.sizes.is_transposed)],
            None => self.0.untiled,
        };
        kernel(&plan.sizes, a, b, out);
    }

    /// Writes aᵀ, where `a` has these rows and columns.
    #[inline]
    pub fn transpose_slice(self, a: &[T], size: [usize; 2], out: &mut [T]) {
        (self.0.transpose)(a, size, out);
    }
}

impl<T: Scalar> Engine<T> for Compiled<T> {
    #[inline]
    fn multiply<M: Len, K: Len, N: Len, const A: bool, const SYMMETRIC: bool>(
        self,
        a: View<T, M, K, A>,
        b: View<T, K, impl Len>,
        out: &mut [T],
    ) {
        let plan = const { &Plan::new::<T>(Sizes::of::<M, K, N>(A, SYMMETRIC)) };
        self.multiply_slices(plan, a.data, b.data, out);
    }

    #[inline]
    fn transpose<R: Len, C: Len>(self, a: View<T, R, C>, out: &mut [T]) {
        debug_assert!(R::LEN == R::ROOM && C::LEN == C::ROOM, "only `Registers` pads rows");
        self.transpose_slice(a.data, [R::LEN, C::LEN], out);
    }

    #[inline]
    fn combine<N: Len>(self, (a, x): (Option<&T>, &mut [T]), (b, y): (Option<&T>, &[T])) {
        (self.0.combine)(a, &mut x[..N::LEN], b, y);
    }
}

fn tiled<T: Scalar, F: Vectorised, const INDEX: usize, const A: bool>(
    sizes: &Sizes,
    a: &[T],
    b: &[T],
    out: &mut [T],
) {
    let Some(floats) = Floats::<T, F>::new() else { return untiled(sizes, a, b, out) };
    let (a, b, out) = (floats.of(a), floats.of(b), floats.of_mut(out));
    if const { INDEX < NARROW } {
        let simd = F::NarrowToken::default();
        return tiles::multiply::<_, Listed<T, INDEX>, A>(simd, sizes, a, (b, sizes.columns), out);
    }
    on_this_cpu(
        false,
        (a, b, out),
        || (),
        #[inline(always)]
        |cpu, (a, b, out), ()| {
            let simd = F::WideToken::from(cpu);
            tiles::multiply::<_, Listed<T, INDEX>, A>(simd, sizes, a, (b, sizes.columns), out);
        },
        |_| unreachable!("a wide tile is chosen only on a CPU that has it"),
    );
}

fn transpose<T: Scalar, F: Vectorised>(a: &[T], size @ [rows, columns]: [usize; 2], out: &mut [T]) {
    let fills_a_tile = rows >= F::WideToken::WIDTH && columns >= F::NarrowToken::WIDTH;
    if const { floats_in::<T>() == 1 }
        && fills_a_tile
        && let Some(floats) = Floats::<T, F>::new()
    {
        return on_this_cpu(
            false,
            out,
            || (),
            #[inline(always)]
            |cpu, out, ()| {
                transpose_any(F::WideToken::from(cpu), floats.of(a), size, floats.of_mut(out))
            },
            |out| transpose_entries(a, size, out),
        );
    }
    transpose_entries(a, size, out);
}

fn transpose_entries<T: Clone>(a: &[T], [rows, columns]: [usize; 2], out: &mut [T]) {
    for j in 0..columns {
        for (i, out) in out[j * rows..][..rows].iter_mut().enumerate() {
            *out = a[i * columns + j].clone();
        }
    }
}

fn combine<T: Scalar>(a: Option<&T>, x: &mut [T], b: Option<&T>, y: &[T]) {
    on_this_cpu(
        false,
        x,
        || (),
        #[inline(always)]
        |_, x, ()| combine_entries(a, x, b, y),
        |x| combine_entries(a, x, b, y),
    );
}

/// The optimiser widens these loops to the registers that it may use.
#[inline(always)]
pub fn combine_entries<T: Scalar>(a: Option<&T>, x: &mut [T], b: Option<&T>, y: &[T]) {
    let (a, b, y) = (a.cloned(), b.cloned(), &y[..x.len()]);
    for i in 0..x.len() {
        x[i] = scaled(a.as_ref(), &x[i]) + scaled(b.as_ref(), &y[i]);
    }
}
