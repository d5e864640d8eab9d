//! What a stepper advances.

use num_traits::Zero;

use crate::scalar::update;
use crate::{Components, Floating, Rotate, Rotation};

/// The state of a second-order equation: U, dU/dt and the time.
///
/// `M` is any type with [`Components`]: an odd, reduced or Pauli matrix, a vector, or your own.
/// The state also carries the rounding error of `time`, so that the time does not drift however
/// the steps are split over calls. `==` ignores that error. As [`Components`], a state is its time,
/// that error, and then its matrices, so `map` reaches the time too.
///
/// ```
/// use vecparam::{State, Vector};
///
/// let mut state = State::new(Vector::new([1.0, 0.0]), Vector::new([0.0, 1.0]));
/// assert_eq!(state.time, 0.0);
/// state.time = 5.0;
/// ```
#[derive(Clone, Copy, Debug)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[cfg_attr(feature = "serde", serde(deny_unknown_fields))]
pub struct State<M, T = <M as Components>::Scalar> {
    /// U.
    pub position: M,
    /// dU/dt.
    pub velocity: M,
    /// t.
    pub time: T,
    time_error: T,
}

/// The state of a first-order equation: U and the time, which does not drift.
///
/// ```
/// use vecparam::{FirstOrderState, Pauli};
///
/// assert_eq!(FirstOrderState::new(Pauli::<f32>::identity()).time, 0.0);
/// ```
#[derive(Clone, Copy, Debug)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[cfg_attr(feature = "serde", serde(deny_unknown_fields))]
pub struct FirstOrderState<M, T = <M as Components>::Scalar> {
    /// U.
    pub position: M,
    /// t.
    pub time: T,
    time_error: T,
}

impl<M: Components<Scalar: Zero>> State<M> {
    /// The state at time 0.
    pub fn new(position: M, velocity: M) -> Self {
        Self { position, velocity, time: Zero::zero(), time_error: Zero::zero() }
    }
}

impl<M: Components<Scalar: Zero>> FirstOrderState<M> {
    /// The state at time 0.
    pub fn new(position: M) -> Self {
        Self { position, time: Zero::zero(), time_error: Zero::zero() }
    }
}

/// A [`State`] or a [`FirstOrderState`], over floats. Sealed.
///
/// `M` is the type of U, and so of the equation's right-hand side.
pub trait Phase<M>: Slope<M> {}

pub trait Slope<M>: Advance {
    /// The rate of change of each part, given the right-hand side. Its time is zero.
    fn slope(&self, right_hand_side: M) -> Self;
}

/// Loops over a state go part by part, since those over chained iterators do not vectorise.
pub trait Advance: Clone + Components<Scalar: Floating> {
    fn clock(&mut self) -> (&mut Self::Scalar, &mut Self::Scalar);
    fn update(&mut self, other: &Self, f: impl Fn(Self::Scalar, Self::Scalar) -> Self::Scalar);
    fn fold<A>(&self, start: A, f: impl Fn(A, &Self::Scalar) -> A) -> A;
}

impl<M: Clone + Components<Scalar: Floating>> Slope<M> for State<M> {
    #[inline]
    fn slope(&self, acceleration: M) -> Self {
        Self::new(self.velocity.clone(), acceleration)
    }
}

impl<M: Clone + Components<Scalar: Floating>> Slope<M> for FirstOrderState<M> {
    #[inline]
    fn slope(&self, velocity: M) -> Self {
        Self::new(velocity)
    }
}

macro_rules! state {
    ($State:ident { $($part:ident),* }) => {
        impl<M: PartialEq, T: PartialEq> PartialEq for $State<M, T> {
            fn eq(&self, other: &Self) -> bool {
                self.time == other.time $(&& self.$part == other.$part)*
            }
        }

        impl<T, M: Components<Scalar = T>> Components for $State<M, T> {
            type Scalar = T;
            type With<U> = $State<M::With<U>, U>;

            fn from_components(mut next: impl FnMut() -> T) -> Self {
                let (time, time_error) = (next(), next());
                Self { $($part: M::from_components(&mut next),)* time, time_error }
            }

            #[inline]
            fn components(&self) -> impl Iterator<Item = &T> {
                [&self.time, &self.time_error].into_iter()$(.chain(self.$part.components()))*
            }

            #[inline]
            fn components_mut(&mut self) -> impl Iterator<Item = &mut T> {
                let clock = [&mut self.time, &mut self.time_error];
                clock.into_iter()$(.chain(self.$part.components_mut()))*
            }
        }

        impl<M: Clone + Components<Scalar: Floating>> Phase<M> for $State<M> {}

        impl<T: Floating, M: Clone + Components<Scalar = T>> Advance for $State<M, T> {
            #[inline]
            fn clock(&mut self) -> (&mut T, &mut T) {
                (&mut self.time, &mut self.time_error)
            }

            #[inline(always)]
            fn update(&mut self, other: &Self, f: impl Fn(T, T) -> T) {
                self.time = f(self.time, other.time);
                self.time_error = f(self.time_error, other.time_error);
                $(update(&mut self.$part, &other.$part, &f);)*
            }

            #[inline(always)]
            fn fold<A>(&self, start: A, f: impl Fn(A, &T) -> A) -> A {
                let mut result = f(f(start, &self.time), &self.time_error);
                $(for x in self.$part.components() {
                    result = f(result, x);
                })*
                result
            }
        }

        impl<T: Clone, M: Rotate<T, S>, const S: usize> Rotate<T, S> for $State<M, T> {
            fn rotated(&self, rotation: &Rotation<T, S>) -> Self {
                let (time, time_error) = (self.time.clone(), self.time_error.clone());
                Self { $($part: self.$part.rotated(rotation),)* time, time_error }
            }
        }
    };
}
state!(State { position, velocity });
state!(FirstOrderState { position });
