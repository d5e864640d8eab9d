use super::register::Register;
use super::tiling::Tiled;
use crate::kernel::{Fixed, Len, View};

/// Writes aᵀ, where `a` is M×N, in tiles of W×W. W must be at most 8.
#[inline(always)]
pub fn transpose<V: Register<W>, const W: usize, M: Len, N: Len>(
    a: &[V::Float],
    out: &mut [V::Float],
) {
    let (a, out) = (View::new(a), &mut out[..M::LEN * N::LEN]);
    Transpose::<V, W, M, N> { a, out }.cover::<M, N, Fixed<W>, Fixed<W>>();
}

struct Transpose<'a, V: Register<W>, const W: usize, M, N> {
    a: View<'a, V::Float, M, N>,
    out: &'a mut [V::Float],
}

impl<V: Register<W>, const W: usize, M: Len, N: Len> Tiled for Transpose<'_, V, W, M, N> {
    const IS_SMALL: bool = M::LEN * N::LEN <= 64;

    #[inline(always)]
    fn tile<R: Len, C: Len>(&mut self, top: usize, left: usize) {
        let mut rows = [V::default(); W];
        unroll!(i < R::LEN => rows[i] = V::load(&self.a.data[(top + i) * N::LEN + left..], C::LEN));
        let columns = V::transpose(rows);
        unroll!(j < C::LEN => columns[j].store(&mut self.out[(left + j) * M::LEN + top..], R::LEN));
    }
}
