//! Odd products of `[[0, X], [Yᵀ, 0]]`, where X and Y are both P×Q.

use core::marker::PhantomData;

use super::engine::{Engine, Job, dispatch};
use super::product::Products;
use super::{Block, Dim, Fixed, Len, Times, View, exact};
use crate::Scalar;

/// X, then Y.
pub type Pair<T, P, Q> = Block<T, Times<Fixed<2>, P>, Q>;

impl<T, P: Dim, Q: Dim> Pair<T, P, Q> {
    #[inline]
    pub fn half(&self, which: usize) -> View<'_, T, P, Q> {
        View::new(&self.flat()[which * P::LEN * Q::LEN..])
    }

    #[inline]
    pub fn halves_mut(&mut self) -> [&mut [T]; 2] {
        self.flat_mut().split_at_mut(P::LEN * Q::LEN).into()
    }
}

/// How an odd matrix is stored: as a [`Pair`], or where Y = X as X alone.
pub trait Stacking: 'static {
    /// One or two.
    type Halves: Dim;
    /// The rows of all the halves.
    type Rows: Dim;
    type P: Dim;
    /// P again, with the padding that a P×P matrix is to have.
    type RowGram: Dim;
    type Q: Dim;

    /// Which of X and Y lies on the rows that a coefficient's labels mix.
    const ON_LABEL_ROWS: usize;
    const IS_PAIR: bool = Self::Halves::LEN == 2;
    /// The multiplications in a product of the smaller Gram matrix and each half.
    const WORK: usize = {
        let (p, q) = (Self::P::LEN, Self::Q::LEN);
        Self::Rows::LEN * q * if p < q { p } else { q }
    };

    /// Where X or Y starts.
    #[inline]
    fn start(half: usize) -> usize {
        if Self::IS_PAIR { half * Self::P::LEN * Self::Q::ROOM } else { 0 }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn half<T>(u: &Stack<T, Self>, half: usize) -> View<'_, T, Self::P, Self::Q> {
        View::new(&u.flat()[Self::start(half)..])
    }
}

pub type Stack<T, Z> = Block<T, <Z as Stacking>::Rows, <Z as Stacking>::Q>;

/// X = X₁Y₂ᵀX₃ and Y = Y₃X₂ᵀY₁.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn triple<T: Scalar, Z: Stacking>(factors: [&Stack<T, Z>; 3]) -> Stack<T, Z> {
    dispatch(Triple::<T, Z>(factors))
}

struct Triple<'a, T, Z: Stacking>([&'a Stack<T, Z>; 3]);

impl<T: Scalar, Z: Stacking> Job<T> for Triple<'_, T, Z> {
    type Output = Stack<T, Z>;
    const WORK: usize = 2 * Z::WORK;
    const PREFERS_CALL: bool = true;
    const ROW: usize = Z::Q::LEN;

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn run<E: Engine<T>>(self, engine: E, out: &mut Stack<T, Z>) {
        // A tie goes to Q×Q, which transposes nothing.
        if const { takes_rows::<Z>(false) } {
            self.by_gram::<Z::P, E>(engine, out.flat_mut());
        } else {
            self.by_gram::<Z::Q, E>(engine, out.flat_mut());
        }
    }
}

impl<T: Scalar, Z: Stacking> Triple<'_, T, Z> {
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn by_gram<D: Dim, E: Engine<T>>(self, engine: E, out: &mut [T]) {
        let ([u, v, w], mut gram) = (self.0, Block::<T, D, D>::zero());
        let x = Half([Z::half(u, 0), Z::half(v, 1), Z::half(w, 0)]);
        let y = Half([Z::half(w, 1), Z::half(v, 0), Z::half(u, 1)]);
        if const { Z::IS_PAIR && Self::interleaves(E::WIDTH) } {
            let mut other = Block::<T, D, D>::zero();
            x.write_gram(engine, &mut gram);
            y.write_gram(engine, &mut other);
            x.finish(engine, &gram, out);
            y.finish(engine, &other, &mut out[Z::start(1)..]);
        } else {
            x.write(engine, &mut gram, out);
            if const { Z::IS_PAIR } {
                y.write(engine, &mut gram, &mut out[Z::start(1)..]);
            }
        }
    }

    /// Whether to form both Gram matrices first, so that neither half waits for its own. They must
    /// be small, and their terms fit in the registers unless they are to be read from memory.
    const fn interleaves(width: usize) -> bool {
        let (p, q) = (Z::P::LEN, Z::Q::LEN);
        width > 1 && if p < q { p <= 8 } else { p <= 6 && q * q.div_ceil(width) <= 6 }
    }
}

/// The factors of a·bᵀ·c, which is bracketed on the cheaper side.
struct Half<'a, T, P, Q>([View<'a, T, P, Q>; 3]);

impl<T: Scalar, P: Dim, Q: Dim> Half<'_, T, P, Q> {
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn write<D: Dim>(&self, engine: impl Engine<T>, gram: &mut Block<T, D, D>, out: &mut [T]) {
        let [a, b, c] = self.0;
        if const { exact::may_triple::<T>() }
            && exact::triple_half::<T, P, Q>([a.data, b.data, c.data], &mut out[..P::LEN * Q::LEN])
        {
            return;
        }
        self.write_gram(engine, gram);
        self.finish(engine, gram, out);
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn write_gram<D: Dim>(&self, engine: impl Engine<T>, gram: &mut Block<T, D, D>) {
        let [a, b, c] = self.0;
        if const { P::LEN < Q::LEN } {
            engine.write_row_products::<P, Q, P, false>(a, b, gram.flat_mut());
            if const { P::LEN > 2 } {
                engine.forget(gram);
            }
        } else {
            engine.write_product(b.t(), c, gram.flat_mut());
        }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn finish<D: Dim>(&self, engine: impl Engine<T>, gram: &Block<T, D, D>, out: &mut [T]) {
        let [a, _, c] = self.0;
        if const { P::LEN < Q::LEN } {
            engine.write_product(View::<T, P, P>::new(gram.flat()), c, out);
        } else {
            engine.write_product(a, View::<T, Q, Q>::new(gram.flat()), out);
        }
    }
}

/// A function of the Gram matrix, which is XYᵀ if that is the smaller, or else YᵀX.
pub trait GramFunction<T: Scalar> {
    /// Whether to take XYᵀ when both are the same size.
    const PREFERS_ROWS: bool = false;
    /// The half to take as X.
    const FIRST: usize = 0;

    fn apply<D: Dim>(self, engine: impl Engine<T>, gram: &mut Block<T, D, D>);
}

/// The function that makes f(U²)·U the cube, with the same bits as `triple(u, u, u)`.
pub struct Unchanged;

impl<T: Scalar> GramFunction<T> for Unchanged {
    #[inline]
    fn apply<D: Dim>(self, _: impl Engine<T>, _: &mut Block<T, D, D>) {}
}

/// f(U²)·U.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn with_gram<T: Scalar, Z: Stacking>(u: &Stack<T, Z>, f: impl GramFunction<T>) -> Stack<T, Z> {
    dispatch(WithGram::<T, Z, _>(u, f, PhantomData))
}

pub(super) struct WithGram<'a, T, Z: Stacking, F>(pub &'a Stack<T, Z>, pub F, pub PhantomData<Z>);

impl<T: Scalar, Z: Stacking, F: GramFunction<T>> Job<T> for WithGram<'_, T, Z, F> {
    type Output = Stack<T, Z>;
    const WORK: usize = if Z::IS_PAIR { Z::WORK * 3 / 2 } else { Z::WORK * 2 };
    const ROW: usize = Z::Q::LEN;
    /// A single small half is too little work to pay for a call.
    const PREFERS_CALL: bool = Z::IS_PAIR || Z::P::LEN > 4;

    /// Both blocks of U² give the same result, so only one is formed, and it serves both halves.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn run<E: Engine<T>>(self, engine: E, out: &mut Stack<T, Z>) {
        let (Self(mut u, f, _), out) = (self, out.flat_mut());
        let (x, y) = (Z::half(u, F::FIRST), Z::half(u, 1 - F::FIRST));
        let (at_x, at_y) = (Z::start(F::FIRST), Z::start(1 - F::FIRST));
        if const { takes_rows::<Z>(F::PREFERS_ROWS) } {
            let mut gram = Block::<T, Z::RowGram, Z::RowGram>::zero();
            let (x, y) = (View::<T, Z::RowGram, Z::Q>::new(x.data), View::new(y.data));
            if const { Z::IS_PAIR } {
                engine.write_row_products::<_, _, Z::RowGram, false>(x, y, gram.flat_mut());
            } else {
                engine.write_row_products::<_, _, _, true>(x, x, gram.flat_mut());
            }
            f.apply(engine, &mut gram);
            if const { Z::P::LEN > 4 } {
                engine.forget(&mut gram);
            }
            engine.write_product(gram.view(), x, &mut out[at_x..]);
            if const { Z::IS_PAIR } {
                engine.write_product(gram.view().t(), y, &mut out[at_y..]);
            }
        } else {
            let mut gram = Block::<T, Z::Q, Z::Q>::zero();
            if const { Z::IS_PAIR } {
                engine.write_product(y.t(), x, gram.flat_mut());
            } else {
                engine.multiply::<_, _, Z::Q, true, true>(x.t(), x, gram.flat_mut());
            }
            f.apply(engine, &mut gram);
            if const { Z::Q::LEN > 4 } {
                engine.forget(&mut u);
            }
            let (x, y) = (Z::half(u, F::FIRST), Z::half(u, 1 - F::FIRST));
            if const { !Z::IS_PAIR } {
                return engine.write_product(x, gram.view(), out);
            }
            // The transpose is slow to arrive, so it starts before the half that does not need it.
            let mut transpose = Block::<T, Z::Q, Z::Q>::zero();
            engine.transpose(gram.view(), transpose.flat_mut());
            engine.write_product(x, gram.view(), &mut out[at_x..]);
            engine.write_product(y, transpose.view(), &mut out[at_y..]);
        }
    }
}

/// Whether the Gram matrix is XYᵀ.
pub(super) const fn takes_rows<Z: Stacking>(prefers_rows: bool) -> bool {
    Z::P::LEN < Z::Q::LEN || Z::P::LEN == Z::Q::LEN && prefers_rows
}
