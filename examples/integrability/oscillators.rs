//! The conserved quantities of Ü = AU + UA + cU³ in P2, and what `verify` makes of them.

use std::array::from_fn;

use vecparam::prelude::*;
use vecparam::verify::{Dual, Independence, Quantities, Verifier};
use vecparam::{A2, Error, Field, Oscillator, P2, State};

/// A and c.
pub type Parameters<T, const N: usize, const L: usize> = (A2<T, N, L>, T);

/// Ü.
pub fn force<T: Field + Copy, const N: usize, const L: usize>(
    state: &State<P2<T, N, L>>,
    &(a, c): &Parameters<T, N, L>,
) -> Result<P2<T, N, L>, Error> {
    Ok(Oscillator::new(a, c).acceleration(&state.position))
}

/// tr L(λ)ᵏ for k = 1 to K, at λ = ±1 to ±K. Those fix the trace for every λ, since it has degree
/// 2k and a constant leading coefficient. Higher powers follow by Cayley and Hamilton's theorem.
fn lax_traces<T: Field + Copy + From<i64>, const N: usize, const L: usize, const K: usize>(
    state: &State<P2<T, N, L>>,
    &(a, c): &Parameters<T, N, L>,
) -> Result<[[[T; K]; K]; 2], Error> {
    const { assert!(K == N * (L + 1)) };
    let traces = |lambda: i64| {
        let (lax, _) = Oscillator::new(a, c).lax_pair(state, lambda.into());
        let mut power = lax;
        from_fn(|k| {
            if k > 0 {
                power = power * lax;
            }
            power.trace()
        })
    };
    Ok([1, -1].map(|sign| from_fn(|i| traces(sign * (i as i64 + 1)))))
}

/// The traces of the powers 1 to m of the leading m×m blocks of J, for m < N, padded with zeros.
/// J is the block of [U, U̇] that acts on the components.
fn spin_traces<T: Field + Copy, const N: usize, const L: usize>(
    state: &State<P2<T, N, L>>,
) -> [[T; N]; N] {
    let commutator = state.position * state.velocity - state.velocity * state.position;
    let j = |row: usize, col: usize| commutator.entry(row * (L + 1), col * (L + 1));
    from_fn(|m| {
        let sum = |term: &dyn Fn(usize) -> T| (0..m).fold(T::zero(), |sum, i| sum + term(i));
        let mut power: [[T; N]; N] = from_fn(|row| from_fn(|col| j(row, col)));
        from_fn(|k| {
            let trace = if k < m { sum(&|i| power[i][i]) } else { T::zero() };
            power = from_fn(|row| from_fn(|col| sum(&|i| power[row][i] * j(i, col))));
            trace
        })
    })
}

/// P2 (N, L), whose matrices are K×K.
pub struct Shape<const N: usize, const L: usize, const K: usize>;

impl<const N: usize, const L: usize, const K: usize> Shape<N, L, K> {
    /// d: the number of components in U.
    pub const FREEDOM: usize = 2 * N * N * L;

    /// The highest term of L(λ) is Q², of degree 3, and the force has degree 4.
    const DEGREE: u32 = 3 * K as u32;

    fn quantities(
        state: &State<P2<Dual, N, L>>,
        parameters: &Parameters<Dual, N, L>,
    ) -> Result<impl Quantities + use<N, L, K>, Error> {
        Ok((lax_traces::<_, N, L, K>(state, parameters)?, spin_traces(state)))
    }

    /// How many are independent: of the tr L(λ)ᵏ alone, and with the traces of J.
    pub fn ranks(verifier: &Verifier) -> Result<[Independence; 2], Error> {
        Ok([
            verifier.independence(Self::DEGREE, lax_traces::<Dual, N, L, K>)?,
            verifier.independence(Self::DEGREE, Self::quantities)?,
        ])
    }

    /// The chances of error in finding that all are conserved, and that all commute, if they do.
    pub fn checks(verifier: &Verifier) -> Result<[Option<f64>; 2], Error> {
        Ok([
            verifier.conservation(Self::DEGREE, force, Self::quantities)?.error_bound(),
            verifier.commutation(Self::DEGREE, Self::quantities, Self::quantities)?.error_bound(),
        ])
    }
}
