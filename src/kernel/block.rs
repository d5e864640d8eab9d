//! Row-major blocks whose sizes are products of const generics.
//!
//! Stable Rust cannot write `[T; N * L]`, but it can nest arrays and flatten them to a slice whose
//! length the optimiser knows. Sizes are therefore types.
//!
//! Constructors are not inlined in debug builds, where each of their temporaries would add to the
//! caller's stack frame.

use core::fmt::{self, Debug};
use core::hash::{Hash, Hasher};
use core::marker::PhantomData;
use core::{array, slice};

use crate::{Components, Ring, Scalar};

/// A length known at compile time.
pub trait Len {
    const LEN: usize;
}

/// A length with an array type to match.
pub trait Dim: Len + Copy + Debug + Eq + Hash + 'static {
    type Array<T>;

    fn from_fn<T>(f: impl FnMut(usize) -> T) -> Self::Array<T>;
    fn flatten<T>(arrays: &[Self::Array<T>]) -> &[T];
    fn flatten_mut<T>(arrays: &mut [Self::Array<T>]) -> &mut [T];
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Fixed<const N: usize>;

/// The same as `Fixed<2>`, but built without `array::from_fn`, which in debug builds would hold
/// seven copies of both halves of a matrix on the stack.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Two;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Times<A, B>(A, B);

#[derive(Clone, Copy, Debug)]
pub struct Over<A, B>(A, B);

impl<const N: usize> Len for Fixed<N> {
    const LEN: usize = {
        assert!(N > 0, "every dimension must be at least 1");
        N
    };
}

impl Len for Two {
    const LEN: usize = 2;
}

impl<A: Len, B: Len> Len for Times<A, B> {
    const LEN: usize = A::LEN * B::LEN;
}

impl<A: Len, B: Len> Len for Over<A, B> {
    const LEN: usize = A::LEN / B::LEN;
}

impl<const N: usize> Dim for Fixed<N> {
    type Array<T> = [T; N];

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn from_fn<T>(f: impl FnMut(usize) -> T) -> [T; N] {
        let _at_least_one = Self::LEN;
        array::from_fn(f)
    }

    #[inline(always)]
    fn flatten<T>(arrays: &[[T; N]]) -> &[T] {
        arrays.as_flattened()
    }

    #[inline(always)]
    fn flatten_mut<T>(arrays: &mut [[T; N]]) -> &mut [T] {
        arrays.as_flattened_mut()
    }
}

impl Dim for Two {
    type Array<T> = [T; 2];

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn from_fn<T>(mut f: impl FnMut(usize) -> T) -> [T; 2] {
        [f(0), f(1)]
    }

    #[inline(always)]
    fn flatten<T>(arrays: &[[T; 2]]) -> &[T] {
        arrays.as_flattened()
    }

    #[inline(always)]
    fn flatten_mut<T>(arrays: &mut [[T; 2]]) -> &mut [T] {
        arrays.as_flattened_mut()
    }
}

impl<A: Dim, B: Dim> Dim for Times<A, B> {
    type Array<T> = A::Array<B::Array<T>>;

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn from_fn<T>(mut f: impl FnMut(usize) -> T) -> Self::Array<T> {
        A::from_fn(|a| B::from_fn(|b| f(a * B::LEN + b)))
    }

    #[inline(always)]
    fn flatten<T>(arrays: &[Self::Array<T>]) -> &[T] {
        B::flatten(A::flatten(arrays))
    }

    #[inline(always)]
    fn flatten_mut<T>(arrays: &mut [Self::Array<T>]) -> &mut [T] {
        B::flatten_mut(A::flatten_mut(arrays))
    }
}

/// An R×C matrix, or with one column a list.
#[repr(transparent)]
pub struct Block<T, R: Dim, C: Dim = Fixed<1>>(pub R::Array<C::Array<T>>);

impl<T, R: Dim, C: Dim> Block<T, R, C> {
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn from_fn(mut f: impl FnMut(usize, usize) -> T) -> Self {
        Self(R::from_fn(|i| C::from_fn(|j| f(i, j))))
    }

    #[inline(always)]
    pub fn flat(&self) -> &[T] {
        Times::<R, C>::flatten(slice::from_ref(&self.0))
    }

    #[inline(always)]
    pub fn flat_mut(&mut self) -> &mut [T] {
        Times::<R, C>::flatten_mut(slice::from_mut(&mut self.0))
    }

    #[inline(always)]
    pub fn view(&self) -> View<'_, T, R, C> {
        View::new(self.flat())
    }
}

impl<T: Clone, R: Dim, C: Dim> Block<T, R, C> {
    /// The first R×C entries. Filling and then overwriting compiles to one copy, where `from_fn`
    /// with an index is not always inlined.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn from_slice(entries: &[T]) -> Self {
        let entries = &entries[..R::LEN * C::LEN];
        let mut block = Self::from_fn(|_, _| entries[0].clone());
        block.flat_mut().clone_from_slice(entries);
        block
    }
}

impl<T: Scalar, R: Dim, C: Dim> Block<T, R, C> {
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn zero() -> Self {
        Self::from_fn(|_, _| T::zero())
    }

    #[inline(always)]
    pub fn transpose(&self) -> Block<T, C, R> {
        super::transpose(self.view())
    }

    /// The same entries in the same order.
    #[inline(always)]
    pub fn reshape<P: Dim, Q: Dim>(&self) -> Block<T, P, Q> {
        Block::from_slice(self.flat())
    }
}

impl<T: Ring, R: Dim> Block<T, R, R> {
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn identity() -> Self {
        Self::from_fn(|i, j| if i == j { T::one() } else { T::zero() })
    }
}

impl<T, R: Dim, C: Dim> Components for Block<T, R, C> {
    type Scalar = T;
    type With<U> = Block<U, R, C>;

    #[inline(always)]
    fn from_components(mut next: impl FnMut() -> T) -> Self {
        Self::from_fn(|_, _| next())
    }

    #[inline(always)]
    fn components(&self) -> impl Iterator<Item = &T> {
        self.flat().iter()
    }

    #[inline(always)]
    fn components_mut(&mut self) -> impl Iterator<Item = &mut T> {
        self.flat_mut().iter_mut()
    }
}

impl<T: Clone, R: Dim, C: Dim> Clone for Block<T, R, C> {
    #[inline(always)]
    fn clone(&self) -> Self {
        Self::from_slice(self.flat())
    }
}

impl<T: Copy, R: Dim, C: Dim> Copy for Block<T, R, C> where R::Array<C::Array<T>>: Copy {}

impl<T: PartialEq, R: Dim, C: Dim> PartialEq for Block<T, R, C> {
    fn eq(&self, other: &Self) -> bool {
        self.flat() == other.flat()
    }
}

impl<T: Eq, R: Dim, C: Dim> Eq for Block<T, R, C> {}

impl<T: Hash, R: Dim, C: Dim> Hash for Block<T, R, C> {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.flat().hash(state);
    }
}

impl<T: Debug, R: Dim, C: Dim> Debug for Block<T, R, C> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_list().entries(self.flat().chunks(C::LEN)).finish()
    }
}

/// A borrowed R×C matrix, stored by rows or, if `TRANSPOSED`, by columns.
#[derive(Debug)]
pub struct View<'a, T, R, C, const TRANSPOSED: bool = false> {
    pub data: &'a [T],
    shape: PhantomData<(R, C)>,
}

impl<'a, T, R: Len, C: Len, const TRANSPOSED: bool> View<'a, T, R, C, TRANSPOSED> {
    #[inline(always)]
    pub fn new(data: &'a [T]) -> Self {
        Self { data: &data[..R::LEN * C::LEN], shape: PhantomData }
    }

    #[inline(always)]
    pub const fn index(row: usize, col: usize) -> usize {
        if TRANSPOSED { col * R::LEN + row } else { row * C::LEN + col }
    }

    #[inline(always)]
    pub fn at(self, row: usize, col: usize) -> &'a T {
        &self.data[Self::index(row, col)]
    }
}

impl<'a, T, R: Len, C: Len> View<'a, T, R, C> {
    #[inline(always)]
    pub fn t(self) -> View<'a, T, C, R, true> {
        View::new(self.data)
    }
}

impl<T, R, C, const TRANSPOSED: bool> Clone for View<'_, T, R, C, TRANSPOSED> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<T, R, C, const TRANSPOSED: bool> Copy for View<'_, T, R, C, TRANSPOSED> {}
