//! Block-diagonal matrices, and their products with the blocks of an odd matrix.

use core::marker::PhantomData;

use super::engine::{Blank, Engine, Job, dispatch, on_kernels};
use super::product::Products;
use super::twins::{self, are_twins};
use super::{Block, Dim, Len, Over, Room, Stack, Stacking, Times, View};
use crate::scalar::Packed;
use crate::scalar::simd::Floats;
use crate::{Ring, Scalar};

/// `[[labels ⊗ I, 0], [0, components ⊗ I]]`, with identities as large as the other factor needs.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
#[repr(C)]
pub struct Diagonal<T, P: Dim, Q: Dim> {
    pub labels: Block<T, P, P>,
    pub components: Block<T, Q, Q>,
}

impl<T: Copy, P: Dim, Q: Dim> Copy for Diagonal<T, P, Q>
where
    Block<T, P, P>: Copy,
    Block<T, Q, Q>: Copy,
{
}

components!(impl[P: Dim, Q: Dim] Diagonal<T, P, Q> { labels, components });

impl<T: Ring, P: Dim, Q: Dim> Diagonal<T, P, Q> {
    pub fn identity() -> Self {
        Self { labels: Block::identity(), components: Block::identity() }
    }
}

impl<T: Scalar, P: Dim, Q: Dim> Diagonal<T, P, Q> {
    /// The product of two odd matrices.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn from_odd_factors<Z: Stacking<P = P, Q = Q>>(u: &Stack<T, Z>, v: &Stack<T, Z>) -> Self {
        if const { are_twins::<T, Z, P, Q>() }
            && let Some(floats) = Floats::new()
        {
            return twins::even_product::<T, Z>(floats, u, v);
        }
        dispatch(OddFactors::<T, Z>(u, v))
    }

    pub fn transpose(&self) -> Self {
        Self { labels: self.labels.transpose(), components: self.components.transpose() }
    }

    /// The same matrix with its identities written out, or with smaller blocks, factored out.
    pub fn resize<R: Dim, C: Dim>(&self) -> Diagonal<T, R, C> {
        Diagonal { labels: resize(&self.labels), components: resize(&self.components) }
    }

    /// self·other if `FROM_LEFT`, or else other·self, where `other` has blocks at least as large.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn times<const FROM_LEFT: bool, R: Dim, C: Dim>(
        &self,
        other: &Diagonal<T, R, C>,
    ) -> Diagonal<T, R, C> {
        Diagonal {
            labels: dispatch(Mixed::<_, _, _, FROM_LEFT>(&self.labels, &other.labels)),
            components: dispatch(Mixed::<_, _, _, FROM_LEFT>(&self.components, &other.components)),
        }
    }

    /// self·U if `LEFT`, U·self if `RIGHT`, or their sum if both.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn act<Z: Stacking, const LEFT: bool, const RIGHT: bool>(
        &self,
        u: &Stack<T, Z>,
    ) -> Stack<T, Z> {
        if const { are_twins::<T, Z, P, Q>() && LEFT != RIGHT }
            && let Some(floats) = Floats::new()
        {
            return twins::odd_product::<T, Z, LEFT>(floats, self, u);
        }
        dispatch(Act::<T, Z, P, Q, LEFT, RIGHT>(self, u, PhantomData))
    }

    /// self·U + U·self.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn both_sides<Z: Stacking>(
        &self,
        engine: impl Engine<T>,
        u: &Stack<T, Z>,
        out: &mut Stack<T, Z>,
    ) {
        let mut by_components = Block::zero();
        self.mix::<Z, true, true>(engine, u, out);
        self.mix::<Z, false, false>(engine, u, &mut by_components);
        out.add_scaled(engine, None, &by_components);
    }

    /// Multiplies the half on the label rows by the labels if X, or else by the components, and
    /// likewise the other half by Y. That one holds its block transposed, so self·U has X alone,
    /// and U·self has Y alone.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn mix<Z: Stacking, const X: bool, const Y: bool>(
        &self,
        engine: impl Engine<T>,
        u: &Stack<T, Z>,
        mixed: &mut Stack<T, Z>,
    ) {
        // A product of two writes its components first, and they are slow to transpose.
        if const { X && !Y && Q::LEN > 1 } {
            self.mix_half::<Z, true, Y>(engine, u, mixed);
            return self.mix_half::<Z, false, X>(engine, u, mixed);
        }
        self.mix_half::<Z, false, X>(engine, u, mixed);
        if const { X && Y && Z::IS_PAIR && P::LEN > 4 } {
            engine.forget(mixed);
        }
        self.mix_half::<Z, true, Y>(engine, u, mixed);
    }

    /// One half of [`mix`](Self::mix): that on the label rows, or the `TRANSPOSED` one.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn mix_half<Z: Stacking, const TRANSPOSED: bool, const BY_LABELS: bool>(
        &self,
        engine: impl Engine<T>,
        u: &Stack<T, Z>,
        mixed: &mut Stack<T, Z>,
    ) {
        if const { Z::IS_PAIR || Z::ON_LABEL_ROWS == TRANSPOSED as usize } {
            let which = Z::ON_LABEL_ROWS ^ TRANSPOSED as usize;
            let (half, out) = (Z::half(u, which), &mut mixed.flat_mut()[Z::start(which)..]);
            if BY_LABELS {
                mix_rows(engine, View::<T, P, P, TRANSPOSED>::new(self.labels.flat()), half, out);
            } else {
                let components = View::<T, Q, Q, TRANSPOSED>::new(self.components.flat());
                mix_columns(engine, half, components, out);
            }
        }
    }
}

struct OddFactors<'a, T, Z: Stacking>(&'a Stack<T, Z>, &'a Stack<T, Z>);

impl<T: Scalar, Z: Stacking> Job<T> for OddFactors<'_, T, Z> {
    type Output = Diagonal<T, Z::P, Z::Q>;
    const WORK: usize = Z::P::LEN * Z::Q::LEN * (Z::P::LEN + Z::Q::LEN);
    const ROW: usize = if Z::P::LEN < Z::Q::LEN { Z::Q::LEN } else { Z::P::LEN };
    const IS_OPERATOR: bool = true;

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn run<E: Engine<T>>(self, engine: E, out: &mut Self::Output) {
        let (Self(u, v), x, y) = (self, Z::ON_LABEL_ROWS, 1 - Z::ON_LABEL_ROWS);
        if const { E::IS_INLINED } {
            // The next factor most likely comes from the right, and needs this block transposed.
            let mut turned = Block::<T, Z::Q, Z::Q>::zero();
            engine.write_product(Z::half(v, x).t(), Z::half(u, y), turned.flat_mut());
            engine.transpose(turned.view(), out.components.flat_mut());
        } else {
            engine.write_product(Z::half(u, y).t(), Z::half(v, x), out.components.flat_mut());
        }
        let labels = out.labels.flat_mut();
        engine.write_row_products::<_, _, _, false>(Z::half(u, x), Z::half(v, y), labels);
    }

    #[inline]
    fn fall_back(self) -> Self::Output {
        on_kernels(OddFactors::<T, Z>(&self.0.clone(), &self.1.clone()))
    }
}

impl<T: Scalar, P: Dim, Q: Dim> Blank for Diagonal<T, P, Q> {
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn blank() -> Self {
        Packed::zero()
    }
}

/// A square block ⊗ I, and the square block that it multiplies.
struct Mixed<'a, T, N: Dim, D: Dim, const FROM_LEFT: bool>(&'a Block<T, N, N>, &'a Block<T, D, D>);

impl<T: Scalar, N: Dim, D: Dim, const FROM_LEFT: bool> Job<T> for Mixed<'_, T, N, D, FROM_LEFT> {
    type Output = Block<T, D, D>;
    const WORK: usize = N::LEN * D::LEN * D::LEN;
    const ROW: usize = D::LEN;
    const IS_OPERATOR: bool = true;

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn run<E: Engine<T>>(self, engine: E, out: &mut Block<T, D, D>) {
        let (a, b) = (self.0.view(), self.1.view());
        if FROM_LEFT {
            mix_rows(engine, a, b, out.flat_mut());
        } else {
            mix_columns(engine, b, a, out.flat_mut());
        }
    }

    #[inline]
    fn fall_back(self) -> Self::Output {
        on_kernels(Mixed::<T, N, D, FROM_LEFT>(&self.0.clone(), &self.1.clone()))
    }
}

struct Act<'a, T, Z: Stacking, P: Dim, Q: Dim, const LEFT: bool, const RIGHT: bool>(
    &'a Diagonal<T, P, Q>,
    &'a Stack<T, Z>,
    PhantomData<Z>,
);

impl<T: Scalar, Z: Stacking, P: Dim, Q: Dim, const LEFT: bool, const RIGHT: bool> Job<T>
    for Act<'_, T, Z, P, Q, LEFT, RIGHT>
{
    type Output = Stack<T, Z>;
    const WORK: usize = {
        // A block of one entry only scales a half, which costs next to nothing in a longer sum.
        let terms = P::LEN + Q::LEN - (P::LEN == 1 || Q::LEN == 1) as usize;
        Z::P::LEN * Z::Q::LEN * terms * (LEFT as usize + RIGHT as usize)
    };
    const ROW: usize = Z::Q::LEN;
    const IS_OPERATOR: bool = true;

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn run<E: Engine<T>>(self, engine: E, out: &mut Stack<T, Z>) {
        if const { LEFT && RIGHT } {
            self.0.both_sides::<Z>(engine, self.1, out);
        } else {
            self.0.mix::<Z, LEFT, RIGHT>(engine, self.1, out);
        }
    }

    #[inline]
    fn fall_back(self) -> Self::Output {
        on_kernels(Act::<T, Z, P, Q, LEFT, RIGHT>(&self.0.clone(), &self.1.clone(), self.2))
    }
}

/// Writes (a ⊗ I)·b: a plain product once each group of b's rows is read as one long row.
#[cfg_attr(not(debug_assertions), inline(always))]
fn mix_rows<T: Scalar, N: Len, R: Len, C: Len, const A: bool>(
    engine: impl Engine<T>,
    a: View<T, N, N, A>,
    b: View<T, R, C>,
    out: &mut [T],
) {
    engine.write_product(a, View::<T, N, Over<Times<R, Room<C>>, N>>::new(b.data), out);
}

/// Writes b·(a ⊗ I): each row of b, read as N short rows, is multiplied by aᵀ.
#[cfg_attr(not(debug_assertions), inline(always))]
fn mix_columns<T: Scalar, N: Dim, R: Len, C: Dim, const A: bool>(
    engine: impl Engine<T>,
    b: View<T, R, C>,
    a: View<T, N, N, A>,
    out: &mut [T],
) {
    if const { N::LEN == 1 } {
        mix_rows(engine, a, b, out);
    } else if const { N::LEN == C::LEN && C::ROOM > C::LEN } {
        engine.write_product(b, Block::<T, C, C>::from_view(a).view(), out);
    } else if const { N::LEN == C::LEN && A } {
        engine.write_row_products::<R, C, C, false>(b, View::new(a.data), out);
    } else if const { N::LEN == C::LEN } {
        engine.write_product(b, View::<T, C, C>::new(a.data), out);
    } else {
        for i in 0..R::LEN {
            let row = View::<T, N, Over<C, N>>::new(&b.data[i * C::ROOM..]);
            let out = &mut out[i * C::ROOM..];
            if A {
                engine.write_product(View::<T, N, N, false>::new(a.data), row, out);
            } else {
                engine.write_product(View::<T, N, N, true>::new(a.data), row, out);
            }
        }
    }
}

fn resize<T: Scalar, From: Dim, To: Dim>(block: &Block<T, From, From>) -> Block<T, To, To> {
    let (grow, shrink) = (To::LEN.div_ceil(From::LEN), From::LEN.div_ceil(To::LEN));
    Block::from_fn(|i, j| {
        let entry = block.view().at(i / grow * shrink, j / grow * shrink);
        if i % grow == j % grow { entry.clone() } else { T::zero() }
    })
}
