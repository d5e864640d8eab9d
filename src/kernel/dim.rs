//! Sizes that are sums and products of const generics.
//!
//! Stable Rust cannot write `[T; N * L]`, but it can nest arrays. Sizes are therefore types.

use core::fmt::Debug;
use core::hash::Hash;
use core::marker::PhantomData;

/// A length known at compile time.
pub trait Len {
    const LEN: usize;
    /// The length with its padding.
    const ROOM: usize = Self::LEN;
}

/// A length with an array type to match: `ROOM` entries in nested arrays, and nothing else.
pub trait Dim: Len + Copy + Debug + Eq + Hash + 'static {
    type Array<T>;

    /// Runs `job` where the compiler can see that the array is `Clone`, which no bound can say.
    fn knowing_clone<T: Clone, J: NeedsClone<Self::Array<T>>>(job: J) -> J::Output;
}

/// Work that can be done once X is known to be `Clone`.
pub trait NeedsClone<X> {
    type Output;

    fn run(self) -> Self::Output
    where
        X: Clone;
}

impl<X> NeedsClone<X> for &X {
    type Output = X;

    #[inline]
    fn run(self) -> X
    where
        X: Clone,
    {
        self.clone()
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Fixed<const N: usize>;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Times<A, B>(A, B);

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Beside<A, B>(A, B);

/// Two arrays of one type, with nothing between them.
#[derive(Clone, Debug)]
#[repr(C)]
pub struct Arrays<A, B>(A, B);

#[derive(Clone, Copy, Debug)]
pub struct Over<A, B>(A, B);

/// D entries and then zeros, W in all.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Padded<D, const W: usize>(D);

/// A length that counts its padding.
#[derive(Clone, Copy, Debug)]
pub struct Room<D>(D);

impl<const N: usize> Len for Fixed<N> {
    const LEN: usize = {
        assert!(N > 0, "every dimension must be at least 1");
        N
    };
}

impl<A: Len, B: Len> Len for Times<A, B> {
    const LEN: usize = A::LEN * B::LEN;
}

impl<A: Len, B: Len> Len for Beside<A, B> {
    const LEN: usize = A::LEN + B::LEN;
}

impl<A: Len, B: Len> Len for Over<A, B> {
    const LEN: usize = A::LEN / B::LEN;
}

impl<D: Len, const W: usize> Len for Padded<D, W> {
    const LEN: usize = D::LEN;
    const ROOM: usize = W;
}

impl<D: Len> Len for Room<D> {
    const LEN: usize = D::ROOM;
}

impl<const N: usize> Dim for Fixed<N> {
    type Array<T> = [T; N];

    #[inline]
    fn knowing_clone<T: Clone, J: NeedsClone<[T; N]>>(job: J) -> J::Output {
        job.run()
    }
}

impl<D: Dim, const W: usize> Dim for Padded<D, W> {
    type Array<T> = [T; W];

    #[inline]
    fn knowing_clone<T: Clone, J: NeedsClone<[T; W]>>(job: J) -> J::Output {
        job.run()
    }
}

impl<A: Dim, B: Dim> Dim for Times<A, B> {
    type Array<T> = A::Array<B::Array<T>>;

    #[inline]
    fn knowing_clone<T: Clone, J: NeedsClone<Self::Array<T>>>(job: J) -> J::Output {
        struct Outer<A, J>(J, PhantomData<A>);
        impl<X, A: Dim, J: NeedsClone<A::Array<X>>> NeedsClone<X> for Outer<A, J> {
            type Output = J::Output;

            #[inline]
            fn run(self) -> J::Output
            where
                X: Clone,
            {
                A::knowing_clone::<X, J>(self.0)
            }
        }
        B::knowing_clone::<T, _>(Outer::<A, J>(job, PhantomData))
    }
}

impl<A: Dim, B: Dim> Dim for Beside<A, B> {
    type Array<T> = Arrays<A::Array<T>, B::Array<T>>;

    #[inline]
    fn knowing_clone<T: Clone, J: NeedsClone<Self::Array<T>>>(job: J) -> J::Output {
        struct First<T, B, J>(J, PhantomData<(T, B)>);
        struct Second<X, J>(J, PhantomData<X>);
        impl<X, T: Clone, B: Dim, J: NeedsClone<Arrays<X, B::Array<T>>>> NeedsClone<X> for First<T, B, J> {
            type Output = J::Output;

            fn run(self) -> J::Output
            where
                X: Clone,
            {
                B::knowing_clone::<T, _>(Second::<X, J>(self.0, PhantomData))
            }
        }
        impl<X: Clone, Y, J: NeedsClone<Arrays<X, Y>>> NeedsClone<Y> for Second<X, J> {
            type Output = J::Output;

            fn run(self) -> J::Output
            where
                Y: Clone,
            {
                self.0.run()
            }
        }
        A::knowing_clone::<T, _>(First::<T, B, J>(job, PhantomData))
    }
}
