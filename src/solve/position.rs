//! Tuples and arrays of unknowns.
//!
//! They are not `Components` themselves, since that trait's `map` would hide an array's own.

use core::array;

use ref_cast::RefCast;

use crate::Components;
use crate::scalar::Packed;

/// What a state can hold: any type with [`Components`], and arrays and tuples of these over one
/// scalar. Sealed.
///
/// ```
/// use vecparam::{A2, FirstOrderState, P2, RungeKutta};
///
/// // dU/dt = AU and dA/dt = −A.
/// let mut state = FirstOrderState::new((P2::new([[[1.0]]], [[[1.0]]]), A2::identity()));
/// RungeKutta::Order4.evolve(&mut state, 0.01, 100, |s| {
///     let (u, a) = s.position;
///     Ok((a * u, -a))
/// })?;
/// assert!((state.position.0.r(0, 0)[0] - f64::exp(1.0 - f64::exp(-1.0))).abs() < 1e-9);
/// # Ok::<(), vecparam::Error>(())
/// ```
#[diagnostic::on_unimplemented(
    message = "`{Self}` cannot be the unknown of a state",
    note = "use a type with `Components`, or an array or a tuple of such types over one scalar"
)]
pub trait Position: Joins {}

#[diagnostic::do_not_recommend]
impl<M: Joins> Position for M {}

pub trait Joins: Sized {
    type Number;
    /// The same shape over another scalar.
    type Over<U>: Joins<Number = U>;
    /// The same memory, with `Components`.
    type Joined: Components<Scalar = Self::Number>;

    fn joined(value: &Self) -> &Self::Joined;
    fn joined_mut(value: &mut Self) -> &mut Self::Joined;
    fn from_numbers(next: &mut impl FnMut() -> Self::Number) -> Self;
}

impl<M: Components> Joins for M {
    type Number = M::Scalar;
    type Over<U> = M::With<U>;
    type Joined = M;

    #[inline(always)]
    fn joined(value: &M) -> &M {
        value
    }

    #[inline(always)]
    fn joined_mut(value: &mut M) -> &mut M {
        value
    }

    #[inline]
    fn from_numbers(next: &mut impl FnMut() -> M::Scalar) -> M {
        M::from_components(next)
    }
}

#[derive(Clone, Debug, RefCast)]
#[repr(transparent)]
pub struct Joined<X>(X);

/// Implements `Joins` for a container, and `Components` for it joined.
macro_rules! joins {
    ([$($generics:tt)*] $X:ty, $Over:ty, $packed:expr, |$next:ident| $build:expr,
        |$x:ident| $components:expr, $components_mut:expr) => {
        impl<T, $($generics)*> Joins for $X {
            type Number = T;
            type Over<U> = $Over;
            type Joined = Joined<Self>;

            #[inline]
            fn joined(value: &Self) -> &Joined<Self> {
                Joined::ref_cast(value)
            }

            #[inline]
            fn joined_mut(value: &mut Self) -> &mut Joined<Self> {
                Joined::ref_cast_mut(value)
            }

            #[inline]
            fn from_numbers($next: &mut impl FnMut() -> T) -> Self {
                $build
            }
        }

        impl<T, $($generics)*> Components for Joined<$X> {
            type Scalar = T;
            type With<U> = Joined<$Over>;
            const VECPARAM_PACKED: Option<Packed<Self>> = $packed;

            #[inline]
            fn from_components(mut next: impl FnMut() -> T) -> Self {
                Self(Joins::from_numbers(&mut next))
            }

            #[inline]
            fn components(&self) -> impl Iterator<Item = &T> {
                let $x = &self.0;
                $components
            }

            #[inline]
            fn components_mut(&mut self) -> impl Iterator<Item = &mut T> {
                let $x = &mut self.0;
                $components_mut
            }
        }
    };
}

joins!(
    [M: Joins<Number = T>, const C: usize] [M; C], [M::Over<U>; C], Packed::<M::Joined>::repeated(C),
    |next| array::from_fn(|_| M::from_numbers(next)),
    |all| all.iter().flat_map(|member| M::joined(member).components()),
    all.iter_mut().flat_map(|member| M::joined_mut(member).components_mut())
);

macro_rules! joins_tuple {
    ($First:ident $first:tt, $($M:ident $i:tt),*) => {
        joins!(
            [$First: Joins<Number = T>, $($M: Joins<Number = T>),*] ($First, $($M),*),
            ($First::Over<U>, $($M::Over<U>),*), None,
            |next| ($First::from_numbers(next), $($M::from_numbers(next)),*),
            |all| $First::joined(&all.0).components()$(.chain($M::joined(&all.$i).components()))*,
            $First::joined_mut(&mut all.0).components_mut()
                $(.chain($M::joined_mut(&mut all.$i).components_mut()))*
        );
    };
}
for_each_tuple!(joins_tuple);
