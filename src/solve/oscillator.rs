use core::array::from_fn;

use num_traits::Inv;

use super::oscillation::Oscillation;
use crate::kernel::{self, Fixed, View};
use crate::matrix::layout::Shape;
use crate::scalar::{apply, half, update};
use crate::{
    Anticommutator, Error, Even, Graded, InSpace, Layout, Odd, OddMatrix, Ring, Scalar, State,
    Steppable,
};

/// Linear plus cubic oscillators: Ü = AU + UA + cU³.
///
/// U is a [`P1`](crate::P1) or [`P2`](crate::P2) matrix and A its coefficient. For a
/// [`Reduced`](crate::Reduced) U, A is a [`SymmetricCoefficient`](crate::SymmetricCoefficient).
/// The energy is not positive in general, so a solution can reach infinity in finite time. With
/// Ṽ = Vᵀ, symmetric A and c < 0 it stays bounded.
///
/// ```
/// use vecparam::{A2, Oscillator, P2, State};
///
/// let system = Oscillator::new(A2::diagonal(-0.5, [[-0.5], [-1.5]]), -2.0_f64);
/// let r = [[[0.5, 0.0]], [[0.25, 0.5]]];
/// let mut state = State::new(P2::new(r, r), P2::zero());
/// let energy = system.energy(&state);
/// system.evolve(&mut state, 0.01, 1000)?;
/// assert_eq!(state.time, 10.0);
/// assert!((system.energy(&state) - energy).abs() < 1e-10);
/// # Ok::<(), vecparam::Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[cfg_attr(feature = "serde", derive(serde::Serialize))]
pub struct Oscillator<T, A> {
    /// The coefficient matrix A.
    pub a: A,
    /// The strength c of the cubic term.
    pub c: T,
}

impl<T, A> Oscillator<T, A> {
    /// The system with these coefficients. It works in a `const`.
    pub const fn new(a: A, c: T) -> Self {
        Self { a, c }
    }
}

impl<T: Scalar, A> Oscillator<T, A> {
    /// AU + UA + cU³: the force to hand to any stepper.
    ///
    /// Over floats, A is added to the Gram matrix of the cube first. That saves products, and rounds
    /// differently from the sum of the three terms.
    #[inline]
    pub fn acceleration<M: OddMatrix<Scalar = T>>(&self, u: &M) -> M
    where
        A: Anticommutator<M>,
    {
        let (a, c) = (A::diagonal_blocks_of(&self.a), M::with_sign_of_halves(self.c.clone()));
        M::from_stacked_halves(kernel::force::<T, M::HalvesStacking>(a, c, M::stacked_halves(u)))
    }
}

impl<T: Steppable, A> Oscillator<T, A> {
    /// Takes `steps` steps of length `dt` with [`Symplectic::Order4`](crate::Symplectic).
    ///
    /// For another order, or to watch each step, give [`acceleration`](Self::acceleration) to
    /// [`Symplectic::evolve_with`](crate::Symplectic::evolve_with).
    ///
    /// # Errors
    /// Those of [`Symplectic::evolve`](crate::Symplectic::evolve). The state is then the last good one.
    #[inline]
    pub fn evolve<M: OddMatrix<Scalar = T>>(
        &self,
        state: &mut State<M>,
        dt: T,
        steps: usize,
    ) -> Result<(), Error>
    where
        A: Anticommutator<M>,
    {
        let (a, c) = (A::diagonal_blocks_of(&self.a), M::with_sign_of_halves(self.c));
        match kernel::dispatch(Oscillation { a, c, state, dt, steps }) {
            // A polynomial makes a NaN only of another, or by overflow.
            Err(Error::Overflow)
                if has_nan(&[c]) || has_nan(a.labels.flat()) || has_nan(a.components.flat()) =>
            {
                Err(Error::NonFinite)
            }
            outcome => outcome,
        }
    }
}

/// The conserved quantities. They are exact over rationals.
impl<T: Ring + Inv<Output = T>, A> Oscillator<T, A> {
    /// H = tr(U̇²/2 − AU² − cU⁴/4).
    pub fn energy<M: OddMatrix<Scalar = T>>(&self, state: &State<M>) -> T
    where
        A: Anticommutator<M>,
    {
        let (u, velocity) = (state.position.to_odd(), state.velocity.to_odd());
        let linear = self.a.anticommutator(&state.position).to_odd().trace_product(&u);
        let quartic = self.c.clone() * u.cube().trace_product(&u) * half();
        (velocity.trace_product(&velocity) - linear - quartic) * half()
    }

    /// Σ (r ∧ dr̃/dt + r̃ ∧ dr/dt) over each r and the r̃ in its transposed position.
    ///
    /// It is an antisymmetric matrix J, with (a ∧ b)\[i\]\[j\] = aᵢbⱼ − aⱼbᵢ. In three dimensions
    /// the usual vector is (J\[1\]\[2\], J\[2\]\[0\], J\[0\]\[1\]).
    pub fn angular_momentum<M, const S: usize>(&self, state: &State<M>) -> [[T; S]; S]
    where
        M: OddMatrix<Scalar = T, Layout: InSpace<S>>,
    {
        let (u, velocity) = (state.position.to_odd(), state.velocity.to_odd());
        let outer = |half: usize| {
            let [a, b] = [u.halves.half(half), velocity.halves.half(1 - half)]
                .map(|view| View::<T, <M::Layout as Shape>::Vectors, Fixed<S>>::new(view.data));
            kernel::product(a.t(), b)
        };
        let mut sum = outer(0);
        update(&mut sum, &outer(1), T::add);
        from_fn(|i| from_fn(|j| sum.0[i][j].clone() - sum.0[j][i].clone()))
    }

    /// The Lax pair (L, M) at λ, for which dL/dt = ML − LM:
    ///
    /// ```text
    /// L = λ²σ + λQ + σ(dQ/dt − Q² − A)/2        M = λσ + Q
    /// ```
    ///
    /// σ is +1 on the rows that hold V and −1 on the others, and Q is U with V multiplied by c/2.
    pub fn lax_pair<M: OddMatrix<Scalar = T>>(
        &self,
        state: &State<M>,
        lambda: T,
    ) -> (Graded<T, M::Layout>, Graded<T, M::Layout>)
    where
        A: Anticommutator<M>,
    {
        let [q, rate] = [&state.position, &state.velocity].map(|u| self.scale_v(u.to_odd()));
        let sigma = sigma::<T, M::Layout>();
        let shifted = (&q * &q + self.a.to_even()) * half::<T>();
        let l = Graded {
            even: &sigma * (lambda.clone() * lambda.clone()) - &sigma * shifted,
            odd: &q * lambda.clone() + &sigma * rate * half::<T>(),
        };
        (l, Graded { even: sigma * lambda, odd: q })
    }

    /// tr L(λ)ᵏ, which is conserved for every λ and k.
    ///
    /// ```
    /// use vecparam::{A2, Oscillator, P2, State};
    ///
    /// let system = Oscillator::new(A2::diagonal(-1.0, [[-1.0], [-2.0]]), -2.0_f64);
    /// let r = [[[0.5, 0.0]], [[0.25, 0.5]]];
    /// let mut state = State::new(P2::new(r, r), P2::zero());
    /// let before = system.invariant(&state, 0.7, 3);
    /// system.evolve(&mut state, 0.01, 100)?;
    /// assert!((system.invariant(&state, 0.7, 3) - before).abs() < 1e-9);
    /// # Ok::<(), vecparam::Error>(())
    /// ```
    pub fn invariant<M: OddMatrix<Scalar = T>>(&self, state: &State<M>, lambda: T, k: u32) -> T
    where
        A: Anticommutator<M>,
    {
        self.lax_pair(state, lambda).0.pow(k).trace()
    }

    fn scale_v<Y: Layout>(&self, mut u: Odd<T, Y>) -> Odd<T, Y> {
        let factor = self.c.clone() * half();
        let [v, _] = u.halves.halves_mut();
        v.iter_mut().for_each(|x| *x = x.clone() * factor.clone());
        u
    }
}

#[expect(clippy::eq_op, reason = "only NaN differs from itself")]
fn has_nan<T: PartialEq>(values: &[T]) -> bool {
    values.iter().any(|x| x != x)
}

fn sigma<T: Ring, Y: Layout>() -> Even<T, Y> {
    let mut sigma = Even::<T, Y>::identity();
    sigma.blocks.components = apply(sigma.blocks.components, T::neg);
    if Y::ON_LABEL_ROWS == 0 { sigma } else { -sigma }
}
