//! Lax pairs, and flows that commute.

use core::ops::{Mul, Sub};

use super::dual::rates;
use super::{Motion, Quantities, Sample, Verdict, Verifier};
use crate::Error;

/// The closures, the parameters `P` and the `degree` are as for [`conservation`](Self::conservation).
impl Verifier {
    /// Checks that dL/dt = ML − LM along every solution, for every value of a spectral parameter.
    ///
    /// `pair` is given that parameter last, and returns (L, M). For the convention dL/dt = LM − ML,
    /// negate M. The two may be of different types, so long as their products have the type of L.
    /// A counterexample has dL/dt on the left, and the commutator on the right.
    ///
    /// ```
    /// use vecparam::verify::{Dual, Verifier};
    /// use vecparam::{FirstOrderState, Graded, Layout2};
    ///
    /// // Manakov's pair for dU/dt = [U², A].
    /// type Whole = Graded<Dual, Layout2<2, 1>>;
    /// let equation = |s: &FirstOrderState<Whole>, a: &Whole| Ok(s.position.pow(2).commutator(a));
    /// let verdict = Verifier::new(1).lax_pair(3, equation, |s, &a, lambda| {
    ///     let u = s.position;
    ///     Ok((u + lambda * a, -(u * a + a * u + lambda * a * a)))
    /// })?;
    /// assert!(verdict.holds());
    /// # Ok::<(), vecparam::Error>(())
    /// ```
    ///
    /// # Errors
    /// Those of [`identity`](Self::identity).
    pub fn lax_pair<S: Motion<U, Time = T>, U, T: Clone + Sample, P: Sample, L, M>(
        &self,
        degree: u32,
        mut equation: impl FnMut(&S, &P) -> Result<U, Error>,
        mut pair: impl FnMut(&S, &P, T) -> Result<(L, M), Error>,
    ) -> Result<Verdict<(S, P, T), L>, Error>
    where
        L: Quantities + Mul<M, Output = L> + Sub<Output = L>,
        M: Clone + Mul<L, Output = L>,
    {
        // A derivative along the equation, less a product, over one denominator.
        self.search(4.0 * f64::from(degree) + 1.0, |mut next| {
            let (state, (parameters, lambda)) = (S::draw(&mut next), <(P, T)>::sample(&mut next));
            let moving = state.moving(equation(&state, &parameters)?);
            let rate = rates(pair(&moving, &parameters, lambda.clone())?.0)?;
            let (l, m) = pair(&state, &parameters, lambda.clone())?;
            Ok((rate, m.clone() * l.clone() - l * m, (state, parameters, lambda)))
        })
    }

    /// Checks that a `flow` commutes with an equation's own, and so takes solutions to solutions.
    ///
    /// For a [`FirstOrderState`](crate::FirstOrderState), `flow` gives dU/dτ. For a
    /// [`State`](crate::State) it gives a pair: the rates of the position and of the velocity. It
    /// may use the time, which it leaves unchanged. A counterexample has the flow's derivative along
    /// the equation on the left, and the equation's along the flow on the right.
    ///
    /// ```
    /// use vecparam::verify::{Dual, Verifier};
    /// use vecparam::{Matrix6, State};
    ///
    /// // Ü = U³ is unchanged if U grows as the time shrinks.
    /// let force = |s: &State<Matrix6<Dual>>, _: &()| Ok(s.position.cube());
    /// let scaling = Verifier::new(1).symmetry(4, force, |s, _| {
    ///     let (u, v, t) = (s.position, s.velocity, s.time);
    ///     Ok((u + t * v, v + v + t * u.cube()))
    /// })?;
    /// assert!(scaling.holds());
    /// assert!(!Verifier::new(1).symmetry(3, force, |s, _| Ok((s.position, s.velocity)))?.holds());
    /// # Ok::<(), vecparam::Error>(())
    /// ```
    ///
    /// # Errors
    /// Those of [`identity`](Self::identity).
    pub fn symmetry<S: Motion<M, Rates = R>, M, R: Quantities, P: Sample>(
        &self,
        degree: u32,
        mut equation: impl FnMut(&S, &P) -> Result<M, Error>,
        mut flow: impl FnMut(&S, &P) -> Result<R, Error>,
    ) -> Result<Verdict<(S, P), R>, Error> {
        // Two derivatives, over one denominator.
        self.search(4.0 * f64::from(degree) + 1.0, |mut next| {
            let (state, parameters) = (S::draw(&mut next), P::sample(&mut next));
            let in_time = state.moving(equation(&state, &parameters)?);
            let in_flow = state.moving_at(flow(&state, &parameters)?, false);
            let left = rates(flow(&in_time, &parameters)?)?;
            let right = rates(in_flow.rates(equation(&in_flow, &parameters)?))?;
            Ok((left, right, (state, parameters)))
        })
    }
}
