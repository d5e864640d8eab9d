//! What a stepper advances.

use num_traits::Zero;

use super::position::{Joins, Position};
use crate::scalar::update;
use crate::{Components, Floating, Rotate, Rotation, Steppable};

/// The state of a second-order equation: U, dU/dt and the time.
///
/// `M` is a `Clone` [`Position`] whose components are [`Steppable`]: a matrix, a vector, a
/// [`Chain`](crate::Chain), array or tuple of them, or a type of your own with [`Components`].
///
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
#[cfg_attr(feature = "serde", derive(serde::Serialize))]
pub struct State<M, T = <M as Joins>::Number> {
    /// U.
    pub position: M,
    /// dU/dt.
    pub velocity: M,
    /// t.
    pub time: T,
    pub(crate) time_error: T,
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
#[cfg_attr(feature = "serde", derive(serde::Serialize))]
pub struct FirstOrderState<M, T = <M as Joins>::Number> {
    /// U.
    pub position: M,
    /// t.
    pub time: T,
    pub(crate) time_error: T,
}

impl<M: Position<Number: Zero>> State<M> {
    /// The state at time 0.
    pub fn new(position: M, velocity: M) -> Self {
        Self { position, velocity, time: Zero::zero(), time_error: Zero::zero() }
    }
}

impl<M: Position<Number: Zero>> FirstOrderState<M> {
    /// The state at time 0.
    pub fn new(position: M) -> Self {
        Self { position, time: Zero::zero(), time_error: Zero::zero() }
    }
}

/// A [`State`] or a [`FirstOrderState`] that a stepper can advance. Sealed.
///
/// `M` is the type of U, and so of the equation's right-hand side.
pub trait Evolve<M>: Advance + Unknown<M> {}

/// An [`Evolve`] state over [`Floating`] numbers, with which generic code can compute. Sealed.
pub trait Phase<M>: Evolve<M> + Components<Scalar: Floating> {}

pub trait Unknown<M>: Advance {
    /// `Part` is M as one value with components, and with the bounds that a parameter cannot imply.
    fn as_part(right_hand_side: &mut M) -> &mut Self::Part;
}

/// Loops over a state go part by part, since those over chained iterators do not vectorise.
pub trait Advance: Clone + Components<Scalar: Steppable> {
    type Part: Clone + Components<Scalar = Self::Scalar>;
    /// The position, and the velocity if there is one.
    const PARTS: usize;

    fn part(&self, index: usize) -> &Self::Part;
    fn part_mut(&mut self, index: usize) -> &mut Self::Part;
    /// The position and the velocity, if there is one.
    fn both_parts_mut(&mut self) -> Option<[&mut Self::Part; 2]>;
    /// The time and its rounding error.
    fn clock(&self) -> [Self::Scalar; 2];
    fn set_clock(&mut self, clock: [Self::Scalar; 2]);

    #[inline]
    fn clock_time(&self) -> Self::Scalar {
        self.clock()[0]
    }

    #[inline]
    fn reset_clock(&mut self, time: Self::Scalar) {
        self.set_clock([time, Zero::zero()]);
    }

    #[inline]
    fn parts(&self) -> impl Iterator<Item = &Self::Part> {
        (0..Self::PARTS).map(|index| self.part(index))
    }

    #[inline]
    fn update_parts(
        &mut self,
        other: &Self,
        f: impl Fn(Self::Scalar, Self::Scalar) -> Self::Scalar + Copy,
    ) {
        // Not a loop, which would keep a small state in memory.
        update(self.part_mut(0), other.part(0), f);
        if const { Self::PARTS > 1 } {
            update(self.part_mut(1), other.part(1), f);
        }
    }
}

macro_rules! state {
    ($State:ident { $($part:ident),* }) => {
        impl<M: PartialEq, T: PartialEq> PartialEq for $State<M, T> {
            fn eq(&self, other: &Self) -> bool {
                self.time == other.time $(&& self.$part == other.$part)*
            }
        }

        impl<T, M: Position<Number = T>> Components for $State<M, T> {
            type Scalar = T;
            type With<U> = $State<M::Over<U>, U>;

            fn from_components(mut next: impl FnMut() -> T) -> Self {
                let (time, time_error) = (next(), next());
                Self { $($part: M::from_numbers(&mut next),)* time, time_error }
            }

            #[inline]
            fn components(&self) -> impl Iterator<Item = &T> {
                [&self.time, &self.time_error].into_iter()$(.chain(M::joined(&self.$part).components()))*
            }

            #[inline]
            fn components_mut(&mut self) -> impl Iterator<Item = &mut T> {
                let clock = [&mut self.time, &mut self.time_error];
                clock.into_iter()$(.chain(M::joined_mut(&mut self.$part).components_mut()))*
            }
        }

        impl<M: Clone + Position<Joined: Clone, Number: Steppable>> Evolve<M> for $State<M> {}
        impl<M: Clone + Position<Joined: Clone, Number: Floating>> Phase<M> for $State<M> {}

        impl<M: Clone + Position<Joined: Clone, Number: Steppable>> Unknown<M> for $State<M> {
            #[inline]
            fn as_part(right_hand_side: &mut M) -> &mut M::Joined {
                M::joined_mut(right_hand_side)
            }
        }

        impl<T: Steppable, M: Clone + Position<Joined: Clone, Number = T>> Advance for $State<M, T> {
            type Part = M::Joined;
            const PARTS: usize = [$(stringify!($part)),*].len();

            #[inline]
            fn part(&self, index: usize) -> &M::Joined {
                M::joined([$(&self.$part),*][index])
            }

            #[inline]
            fn part_mut(&mut self, index: usize) -> &mut M::Joined {
                M::joined_mut([$(&mut self.$part),*][index])
            }

            #[inline]
            fn both_parts_mut(&mut self) -> Option<[&mut M::Joined; 2]> {
                let mut parts = [$(M::joined_mut(&mut self.$part)),*].into_iter();
                Some([parts.next()?, parts.next()?])
            }

            #[inline]
            fn clock(&self) -> [T; 2] {
                [self.time, self.time_error]
            }

            #[inline]
            fn set_clock(&mut self, clock: [T; 2]) {
                [self.time, self.time_error] = clock;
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
