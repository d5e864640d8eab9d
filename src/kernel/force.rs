//! AU + UA + cU³, with as much of A as possible folded into the Gram matrix.
//!
//! Where A has the blocks L and C, the half X of the force is LX + XC + cXYᵀX. That is
//! LX + X(C + cYᵀX), or (L + cXYᵀ)X + XC. A block that is a multiple of I joins the other, which
//! leaves three products of the five.

use core::marker::PhantomData;

use super::engine::{Engine, Job, dispatch};
use super::pair::{WithGram, takes_rows};
use super::{Block, Diagonal, Dim, GramFunction, Len, Room, Stack, Stacking, Times, Unchanged};
use crate::Scalar;
use crate::scalar::kind::is_float;

/// The force for one A and c, prepared for any number of U.
pub struct Force<'a, T, Z: Stacking, L: Dim, C: Dim> {
    a: &'a Diagonal<T, L, C>,
    c: T,
    /// What is added to the Gram matrix, which fills the start of this.
    shift: Block<T, Z::P, Z::Q>,
}

impl<'a, T: Scalar, Z: Stacking, L: Dim, C: Dim> Force<'a, T, Z, L, C> {
    const PREFERS_ROWS: bool = C::LEN == 1;
    const ON_ROWS: bool = takes_rows::<Z>(Self::PREFERS_ROWS);
    const FOLDS_BOTH: bool = if Self::ON_ROWS { C::LEN == 1 } else { L::LEN == 1 };
    /// About how many multiplications one force takes.
    pub const WORK: usize = 2 * Z::WORK;

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn new(a: &'a Diagonal<T, L, C>, c: T) -> Self {
        let mut shift = Block::zero();
        if !is_float::<T>() {
            return Self { a, c, shift };
        }
        if const { Self::ON_ROWS } {
            let other = Self::FOLDS_BOTH.then_some(&a.components.flat()[0]);
            spread::<T, L, Z::RowGram>(&a.labels, other, shift.flat_mut());
        } else {
            let other = Self::FOLDS_BOTH.then_some(&a.labels.flat()[0]);
            spread::<T, C, Z::Q>(&a.components, other, shift.flat_mut());
        }
        Self { a, c, shift }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn write<E: Engine<T>>(&self, engine: E, u: &Stack<T, Z>, out: &mut Stack<T, Z>) {
        if const { E::IS_PLAIN } && !is_float::<T>() {
            return self.write_unfolded(engine, u, out);
        }
        WithGram::<T, Z, _>(u, self, PhantomData).run(engine, out);
        if const { !Self::FOLDS_BOTH } {
            if const { Z::P::LEN > 4 } {
                engine.forget(out);
            }
            let mut rest = Block::zero();
            if const { Self::ON_ROWS } {
                self.a.mix::<Z, false, false>(engine, u, &mut rest);
            } else {
                self.a.mix::<Z, true, true>(engine, u, &mut rest);
            }
            out.add_scaled(engine, None, &rest);
        }
    }

    /// Folding adds numbers before they meet U, which could take a narrow type out of its range.
    #[inline]
    fn write_unfolded(&self, engine: impl Engine<T>, u: &Stack<T, Z>, out: &mut Stack<T, Z>) {
        let mut cube = Block::zero();
        WithGram::<T, Z, _>(u, Unchanged, PhantomData).run(engine, &mut cube);
        self.a.both_sides::<Z>(engine, u, out);
        out.add_scaled(engine, Some(&self.c), &cube);
    }
}

impl<T: Scalar, Z: Stacking, L: Dim, C: Dim> GramFunction<T> for &Force<'_, T, Z, L, C> {
    const PREFERS_ROWS: bool = Force::<T, Z, L, C>::PREFERS_ROWS;
    const FIRST: usize = Z::ON_LABEL_ROWS;

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn apply<D: Dim>(self, engine: impl Engine<T>, gram: &mut Block<T, D, D>) {
        engine.combine::<Times<D, Room<D>>>(
            (Some(&self.c), gram.flat_mut()),
            (None, self.shift.flat()),
        );
    }
}

/// Writes the D×D matrix `block` ⊗ I + `number` I over zeros.
#[cfg_attr(not(debug_assertions), inline(always))]
fn spread<T: Scalar, N: Dim, D: Len>(block: &Block<T, N, N>, number: Option<&T>, out: &mut [T]) {
    let repeats = D::LEN / N::LEN;
    for i in 0..D::LEN {
        let row = &mut out[i * D::ROOM..][..D::LEN];
        for j in 0..N::LEN {
            row[j * repeats + i % repeats] = block.view().at(i / repeats, j).clone();
        }
        if let Some(number) = number {
            row[i] = row[i].clone() + number.clone();
        }
    }
}

/// The force at one U.
#[inline]
pub fn force<T: Scalar, Z: Stacking>(
    a: &Diagonal<T, impl Dim, impl Dim>,
    c: T,
    u: &Stack<T, Z>,
) -> Stack<T, Z> {
    dispatch(Once::<T, Z, _, _> { a, c, u })
}

struct Once<'a, T, Z: Stacking, L: Dim, C: Dim> {
    a: &'a Diagonal<T, L, C>,
    c: T,
    u: &'a Stack<T, Z>,
}

impl<T: Scalar, Z: Stacking, L: Dim, C: Dim> Job<T> for Once<'_, T, Z, L, C> {
    type Output = Stack<T, Z>;
    const WORK: usize = Force::<T, Z, L, C>::WORK;
    const ROW: usize = Z::Q::LEN;
    const PREFERS_CALL: bool = true;

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn run<E: Engine<T>>(self, engine: E, out: &mut Stack<T, Z>) {
        Force::<T, Z, L, C>::new(self.a, self.c).write(engine, self.u, out);
    }
}
