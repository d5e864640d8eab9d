//! The states at which quantities are differentiated, and their Poisson structure.

use num_traits::{One, Zero};

use super::Sample;
use super::dual::{Dual, Duals};
use crate::scalar::half;
use crate::{
    BlockPauli, Chain, Components, Even, FirstOrderState, Fp, Layout, Odd, Pauli, Position,
    Reduced, Sign, State, Vector,
};

/// A [`State`] or a [`FirstOrderState`] over [`Dual`], or `Complex<Dual>`. Sealed.
///
/// `M` is the type of U, and so of the equation's right-hand side.
#[diagnostic::on_unimplemented(
    message = "`{Self}` is not a `State` or a `FirstOrderState` of `{M}` over `verify::Dual`"
)]
pub trait Motion<M>: Moves<M> {}

#[diagnostic::do_not_recommend]
impl<M, S: Moves<M>> Motion<M> for S {}

pub trait Moves<M>: Clone {
    type Time: Sample;
    /// A rate for each matrix of the state.
    type Rates;

    /// Any state, at any time.
    fn draw(next: &mut impl FnMut() -> Fp) -> Self;
    /// Every variable but the time.
    fn coordinates(&mut self) -> impl Iterator<Item = &mut Dual>;
    /// The state with its rate of change as its derivative.
    fn moving(&self, right_hand_side: M) -> Self {
        self.moving_at(self.rates(right_hand_side), true)
    }
    fn rates(&self, right_hand_side: M) -> Self::Rates;
    /// The state with these derivatives, and with that of the time 1 or 0.
    fn moving_at(&self, rates: Self::Rates, time_passes: bool) -> Self;
}

/// Makes each value of `rate` the derivative of its partner in `target`.
pub(super) fn set_slopes<M: Duals>(target: &mut M, mut rate: M) {
    target.duals().zip(rate.duals()).for_each(|(x, rate)| x.slope = rate.value());
}

impl<T, M> Moves<M> for State<M, T>
where
    T: Clone + Zero + One + Sample + Duals + 'static,
    M: Clone + Position<Number = T> + Sample + Duals,
{
    type Time = T;
    type Rates = (M, M);

    fn draw(next: &mut impl FnMut() -> Fp) -> Self {
        let mut state = State::new(M::sample(next), M::sample(next));
        state.time = T::sample(next);
        state
    }

    fn coordinates(&mut self) -> impl Iterator<Item = &mut Dual> {
        self.position.duals().chain(self.velocity.duals())
    }

    fn rates(&self, acceleration: M) -> (M, M) {
        (self.velocity.clone(), acceleration)
    }

    fn moving_at(&self, (velocity, acceleration): (M, M), time_passes: bool) -> Self {
        let mut state = self.clone();
        set_slopes(&mut state.position, velocity);
        set_slopes(&mut state.velocity, acceleration);
        set_slopes(&mut state.time, if time_passes { T::one() } else { T::zero() });
        state
    }
}

impl<T, M> Moves<M> for FirstOrderState<M, T>
where
    T: Clone + Zero + One + Sample + Duals + 'static,
    M: Clone + Position<Number = T> + Sample + Duals,
{
    type Time = T;
    type Rates = M;

    fn draw(next: &mut impl FnMut() -> Fp) -> Self {
        let mut state = FirstOrderState::new(M::sample(next));
        state.time = T::sample(next);
        state
    }

    fn coordinates(&mut self) -> impl Iterator<Item = &mut Dual> {
        self.position.duals()
    }

    fn rates(&self, velocity: M) -> M {
        velocity
    }

    fn moving_at(&self, velocity: M, time_passes: bool) -> Self {
        let mut state = self.clone();
        set_slopes(&mut state.position, velocity);
        set_slopes(&mut state.time, if time_passes { T::one() } else { T::zero() });
        state
    }
}

/// An unknown with a Poisson bracket: that of the kinetic energy tr(U̇²)/2, or for a vector ṙ²/2.
///
/// ```text
/// {f, g} = Σ (∂f/∂U_ab ∂g/∂U̇_ba − ∂g/∂U_ab ∂f/∂U̇_ba)
/// ```
///
/// With another kinetic energy, keep the momentum in the state's `velocity`. For an unknown of your
/// own, implement this trait.
pub trait Canonical: Clone + Components<Scalar = Dual> {
    /// The velocity at which the kinetic energy has these derivatives by the components.
    #[must_use]
    fn velocity_from(momenta: Self) -> Self;
}

impl<const S: usize> Canonical for Vector<Dual, S> {
    fn velocity_from(momenta: Self) -> Self {
        momenta
    }
}

impl<Y: Layout> Canonical for Odd<Dual, Y> {
    fn velocity_from(momenta: Self) -> Self {
        momenta.transpose()
    }
}

impl<Y: Layout> Canonical for Even<Dual, Y> {
    fn velocity_from(momenta: Self) -> Self {
        momenta.transpose()
    }
}

impl<Y: Layout, Z: Sign> Canonical for Reduced<Dual, Y, Z> {
    fn velocity_from(momenta: Self) -> Self {
        // Each component stands twice in the matrix.
        momenta * (Dual::new(Z::SIGN.into()) * half::<Dual>())
    }
}

impl Canonical for Pauli<Dual> {
    fn velocity_from(momenta: Self) -> Self {
        // tr(M²)/2 = ρ² − r².
        momenta.adjugate() * half::<Dual>()
    }
}

impl<const N: usize> Canonical for BlockPauli<Dual, N> {
    fn velocity_from(momenta: Self) -> Self {
        Self::from_fn(|j, k| Pauli::velocity_from(momenta[(k, j)]))
    }
}

impl<M: Canonical, const C: usize> Canonical for Chain<M, C> {
    fn velocity_from(momenta: Self) -> Self {
        Self::from_fn(|n| M::velocity_from(momenta[n].clone()))
    }
}
