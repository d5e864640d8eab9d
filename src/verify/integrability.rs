//! Conserved quantities, their brackets, and how many are independent.

use core::fmt;

use num_traits::{One, Zero};

use super::dual::{Dual, Duals, rates};
use super::phase_space::{Moves, set_slopes};
use super::rank::count_independent;
use super::{Canonical, Motion, Quantities, Sample, Verdict, Verifier};
use crate::{Domain, Error, Fp, State};

/// How many of some quantities are independent.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
#[must_use]
pub struct Independence {
    /// The rank of their gradients. The true rank is proved to be at least this.
    pub rank: usize,
    /// The number of usable draws.
    pub draws: u32,
    /// A bound on the probability that a higher rank would have been missed. It is zero if there
    /// are no more quantities, or no more variables, than `rank`.
    pub error_bound: f64,
}

impl fmt::Display for Independence {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self { rank, draws, error_bound } = self;
        if *error_bound == 0.0 {
            return write!(f, "rank {rank} (proved)");
        }
        write!(f, "rank {rank} ({draws} draws, error bound {error_bound:.1e})")
    }
}

/// Each closure here is given a state and the parameters `P`, which are drawn at random too and
/// held constant: use `()` for none. `degree` bounds the degree of each closure in both together,
/// in the numerator and the denominator, when all that it returns is put over one denominator.
impl Verifier {
    /// Checks that `quantity` is constant along every solution of an equation.
    ///
    /// `equation` gives d²U/dt² for a [`State`], and dU/dt for a
    /// [`FirstOrderState`](crate::FirstOrderState). Either closure may use the time. A
    /// counterexample has the rate of change of `quantity` on the left, and zero on the right.
    ///
    /// ```
    /// use vecparam::verify::{Dual, Verifier};
    /// use vecparam::{Matrix6, State};
    ///
    /// // Ü = cU³ keeps [U, U̇], but not UU̇.
    /// let force = |s: &State<Matrix6<Dual>>, c: &Dual| Ok(s.position.cube() * c);
    /// let verifier = Verifier::new(1);
    /// let commutator = verifier.conservation(4, force, |s, _| {
    ///     Ok(s.position * s.velocity - s.velocity * s.position)
    /// })?;
    /// assert!(commutator.holds());
    /// assert!(!verifier.conservation(4, force, |s, _| Ok(s.position * s.velocity))?.holds());
    /// # Ok::<(), vecparam::Error>(())
    /// ```
    ///
    /// # Errors
    /// Those of [`identity`](Self::identity).
    pub fn conservation<S: Motion<M>, M, P: Sample, Q: Quantities>(
        &self,
        degree: u32,
        mut equation: impl FnMut(&S, &P) -> Result<M, Error>,
        mut quantity: impl FnMut(&S, &P) -> Result<Q, Error>,
    ) -> Result<Verdict<(S, P), Q>, Error> {
        // A derivative has twice the degree, and is multiplied by the right-hand side.
        self.search(3.0 * f64::from(degree) + 1.0, |mut next| {
            let (state, parameters) = (S::draw(&mut next), P::sample(&mut next));
            let moving = state.moving(equation(&state, &parameters)?);
            let rate = rates(quantity(&moving, &parameters)?)?;
            Ok((rate.clone(), zeroed(rate), (state, parameters)))
        })
    }

    /// Checks that each quantity of `f` Poisson-commutes with each of `g`, in the bracket that
    /// [`Canonical`] describes.
    ///
    /// Pass one closure twice to check a whole family. A counterexample has on the left the
    /// brackets of `f` with the first quantity of `g` that fails there, and zero on the right.
    ///
    /// ```
    /// use vecparam::verify::{Dual, Verifier};
    /// use vecparam::{State, Vector};
    ///
    /// let spin = |s: &State<Vector<Dual, 3>>, _: &()| Ok(s.position.cross(&s.velocity));
    /// let square = |s: &State<_>, _: &()| spin(s, &()).map(|l| l.dot(&l));
    /// assert!(Verifier::new(1).commutation(4, spin, square)?.holds());
    /// assert!(!Verifier::new(1).commutation(2, spin, spin)?.holds());
    /// # Ok::<(), vecparam::Error>(())
    /// ```
    ///
    /// # Errors
    /// Those of [`identity`](Self::identity).
    pub fn commutation<M: Canonical, P: Sample, F: Quantities, G: Quantities>(
        &self,
        degree: u32,
        mut f: impl FnMut(&State<M>, &P) -> Result<F, Error>,
        mut g: impl FnMut(&State<M>, &P) -> Result<G, Error>,
    ) -> Result<Verdict<(State<M>, P), F>, Error> {
        // Two derivatives, and the weights.
        self.search(4.0 * f64::from(degree) + 1.0, |mut next| {
            let (state, parameters) = (State::<M>::draw(&mut next), P::sample(&mut next));
            let mut weights = g(&state, &parameters)?;
            weights.duals().try_for_each(|x| x.check())?;
            let mut brackets = |weights: &mut G| {
                let moving = along_flow(&state, |state| {
                    let mut rates = rates(g(state, &parameters)?)?;
                    Ok(rates.duals().zip(weights.duals()).map(|(x, weight)| *x * *weight).sum())
                })?;
                rates(f(&moving, &parameters)?)
            };
            // The bracket is linear, so one random sum stands for all of `g`.
            weights.duals().for_each(|weight| *weight = next().into());
            let mut left = brackets(&mut weights)?;
            let zero = zeroed(left.clone());
            for k in 0..if left == zero { 0 } else { weights.duals().count() } {
                for (i, weight) in weights.duals().enumerate() {
                    *weight = Dual::new((i == k).into());
                }
                left = brackets(&mut weights)?;
                if left != zero {
                    break;
                }
            }
            Ok((left, zero, (state, parameters)))
        })
    }

    /// Counts how many of the `quantities` are independent as functions of the state, at a fixed
    /// time. A complex quantity counts as two real ones.
    ///
    /// The stack holds a few copies of the quantities for each that is independent.
    ///
    /// ```
    /// use vecparam::verify::{Dual, Verifier};
    /// use vecparam::{State, Vector};
    ///
    /// let found = Verifier::new(1).independence(4, |s: &State<Vector<Dual, 3>>, _: &()| {
    ///     let spin = s.position.cross(&s.velocity);
    ///     Ok((spin, spin.dot(&spin)))
    /// })?;
    /// assert_eq!(found.rank, 3);
    /// # Ok::<(), vecparam::Error>(())
    /// ```
    ///
    /// # Errors
    /// Those of [`identity`](Self::identity).
    pub fn independence<S: Motion<M>, M, P: Sample, Q: Quantities>(
        &self,
        degree: u32,
        mut quantities: impl FnMut(&S, &P) -> Result<Q, Error>,
    ) -> Result<Independence, Error> {
        let (mut rank, mut most) = (0, 0);
        let draws = self.repeat(|mut next| {
            let (mut state, parameters) = (S::draw(&mut next), P::sample(&mut next));
            let count = rates(quantities(&state, &parameters)?)?.duals().count();
            most = count.min(state.coordinates().count());
            let mut derivative = || {
                state.coordinates().for_each(|x| x.slope = next());
                rates(quantities(&state, &parameters)?)
            };
            rank = rank.max(count_independent(&mut derivative)?);
            Ok(rank < most)
        })?;
        // The rank is missed only where a minor of the derivatives vanishes.
        let degree = most as f64 * (2.0 * f64::from(degree) + 1.0);
        let error_bound = if rank == most { 0.0 } else { super::error_bound(degree, draws) };
        Ok(Independence { rank, draws, error_bound })
    }
}

fn zeroed<Q: Duals>(mut quantities: Q) -> Q {
    quantities.duals().for_each(|x| *x = Dual::zero());
    quantities
}

/// The state moving by Hamilton's equations, so that the derivative of any f is {f, g}. `rate`
/// gives the derivative of g.
fn along_flow<M: Canonical>(
    state: &State<M>,
    mut rate: impl FnMut(&State<M>) -> Result<Dual, Error>,
) -> Result<State<M>, Error> {
    let mut gradient = state.clone();
    for (k, partial) in gradient.coordinates().enumerate() {
        let mut varied = state.clone();
        varied.coordinates().skip(k).take(1).for_each(|x| x.slope = Fp::one());
        *partial = rate(&varied)?;
    }
    gradient.position.duals().for_each(|x| *x = -*x);
    let mut moving = state.clone();
    set_slopes(&mut moving.position, M::velocity_from(gradient.velocity));
    set_slopes(&mut moving.velocity, M::velocity_from(gradient.position));
    Ok(moving)
}
