//! Large products, by kernels that take their sizes at run time and are compiled once, here.

use core::any::Any;

use super::tiles::{Product, Tile};
use super::{ForFloats, by_layout};
use crate::kernel::{Len, View};
use crate::scalar::simd::{self, Cpu, HAS_SIMD, Packed, Task, Vectorised};

/// The rows and registers of each tile that has a kernel, for real and for complex entries.
const TILES: [[(usize, usize); 4]; 2] =
    [[(4, 2), (5, 2), (6, 2), (3, 3)], [(4, 2), (3, 2), (5, 1), (7, 1)]];

struct Listed<const P: usize, const INDEX: usize>;

impl<const P: usize, const INDEX: usize> Tile for Listed<P, INDEX> {
    const ROWS: usize = TILES[P - 1][INDEX].0;
    const REGISTERS: usize = TILES[P - 1][INDEX].1;
}

/// Whether T could be a real or complex float, and the product fills a tile and takes more
/// multiplications of floats than are worth writing out.
pub const fn takes<T, M: Len, K: Len, N: Len>() -> bool {
    let is_candidate = matches!((size_of::<T>(), align_of::<T>()), (4 | 8, 4) | (8 | 16, 8));
    let fills_a_tile = M::LEN >= 4 && N::ROOM * size_of::<T>() >= 32;
    HAS_SIMD && is_candidate && fills_a_tile && M::LEN * K::LEN * N::LEN > 125
}

/// Whether it also pays for the call where the caller has registers of its own. Rows of one
/// register never do, but their loops are small.
pub const fn is_large<T, M: Len, K: Len, N: Len>() -> bool {
    let registers = registers::<T, N>();
    takes::<T, M, K, N>() && registers > 1 && M::LEN * K::LEN * registers > 512
}

const fn registers<T, N: Len>() -> usize {
    (N::ROOM * size_of::<T>()).div_ceil(32)
}

/// The tile that covers M×N in the fewest instructions.
const fn best_tile<T, M: Len, N: Len>(parts: usize) -> usize {
    let (mut best, mut least, mut index) = (0, usize::MAX, 0);
    while parts <= 2 && index < 4 {
        let (rows, across) = TILES[parts - 1][index];
        let tiles = M::LEN.div_ceil(rows) * registers::<T, N>().div_ceil(across);
        let cost = tiles * (parts * (2 * rows * across + rows + across) + 6);
        if cost < least && rows <= M::LEN {
            (best, least) = (index, cost);
        }
        index += 1;
    }
    best
}

/// Writes a·b, or returns false if T is no float.
#[inline]
pub fn multiply<T: 'static, M: Len, K: Len, N: Len, const A: bool>(
    a: View<T, M, K, A>,
    b: View<T, K, N>,
    out: &mut [T],
    is_symmetric: bool,
) -> bool {
    by_layout(Call { factors: (a, b), out, is_symmetric })
}

struct Call<'a, T, M, K, N, const A: bool> {
    factors: (View<'a, T, M, K, A>, View<'a, T, K, N>),
    out: &'a mut [T],
    is_symmetric: bool,
}

impl<T: 'static, M: Len, K: Len, N: Len, const A: bool> ForFloats<T> for Call<'_, T, M, K, N, A> {
    type Output = bool;

    #[inline]
    fn floats<F: Vectorised, const P: usize>(self) -> bool {
        let (Some(packed), Some(kernels)) = (Packed::<T, F, P>::new(), kernels::<F, P>()) else {
            return false;
        };
        let kernel = kernels[const { best_tile::<T, M, N>(P) }][usize::from(A)];
        kernel(&mut Product::new(packed, self.factors, self.out, self.is_symmetric));
        true
    }

    fn other(self) -> bool {
        false
    }
}

type Kernel<F, const P: usize> = fn(&mut Product<F, P>);
/// For each tile, the kernels for a left factor stored by rows and by columns.
type Kernels<F, const P: usize> = [[Kernel<F, P>; 2]; 4];

// Statics, because a user's crate would compile a `const` again.
static REAL: (Kernels<f32, 1>, Kernels<f64, 1>) = (table(), table());
static COMPLEX: (Kernels<f32, 2>, Kernels<f64, 2>) = (table(), table());

#[inline]
pub fn kernels<F: 'static, const P: usize>() -> Option<&'static Kernels<F, P>> {
    let [single, double]: [&dyn Any; 2] =
        if P == 1 { [&REAL.0, &REAL.1] } else { [&COMPLEX.0, &COMPLEX.1] };
    single.downcast_ref().or(double.downcast_ref())
}

const fn table<F: Vectorised, const P: usize>() -> Kernels<F, P> {
    [
        [kernel::<F, P, 0, false>, kernel::<F, P, 0, true>],
        [kernel::<F, P, 1, false>, kernel::<F, P, 1, true>],
        [kernel::<F, P, 2, false>, kernel::<F, P, 2, true>],
        [kernel::<F, P, 3, false>, kernel::<F, P, 3, true>],
    ]
}

fn kernel<F: Vectorised, const P: usize, const TILE: usize, const A: bool>(
    product: &mut Product<F, P>,
) {
    if const { HAS_SIMD } {
        simd::run(InTiles::<F, P, TILE, A>(product));
    }
}

pub struct InTiles<'a, 'b, F, const P: usize, const TILE: usize, const A: bool>(
    pub &'a mut Product<'b, F, P>,
);

impl<F: Vectorised, const P: usize, const TILE: usize, const A: bool> Task
    for InTiles<'_, '_, F, P, TILE, A>
{
    type Output = ();

    fn blank() {}

    #[inline(always)]
    fn with_cpu(self, cpu: Cpu, (): &mut ()) {
        self.0.cover::<F::WideToken, Listed<P, TILE>, A>(cpu.into());
    }

    fn without_cpu(self, (): &mut ()) {
        on_old_cpu::<F, P, A>(self.0);
    }
}

/// Such a CPU is rare, so one tile serves it. Every product that comes here has its four rows.
#[inline(never)]
fn on_old_cpu<F: Vectorised, const P: usize, const A: bool>(product: &mut Product<F, P>) {
    product.cover::<F::NarrowToken, Listed<P, 0>, A>(Default::default());
}
