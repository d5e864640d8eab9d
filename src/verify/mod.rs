//! Checks identities at random points of the prime field [`Fp`], where nothing overflows or rounds.
//!
//! | Question | Method of [`Verifier`] | Scalar |
//! | --- | --- | --- |
//! | Are these two sides equal? | [`identity`](Verifier::identity) | [`Fp`] |
//! | Does this rotate with its input? | [`covariance`](Verifier::covariance) | [`Fp`] |
//! | Does this equation keep this reduction? | [`reduction`](Verifier::reduction) | [`Fp`] |
//! | Is this quantity conserved? | [`conservation`](Verifier::conservation) | [`Dual`] |
//! | Do these quantities Poisson-commute? | [`commutation`](Verifier::commutation) | [`Dual`] |
//! | How many of them are independent? | [`independence`](Verifier::independence) | [`Dual`] |
//! | Is this a Lax pair? | [`lax_pair`](Verifier::lax_pair) | [`Dual`] |
//! | Does this flow commute with the equation's? | [`symmetry`](Verifier::symmetry) | [`Dual`] |
//!
//! ```
//! use vecparam::verify::{Verdict, Verifier};
//! use vecparam::{Fp, P2};
//!
//! type Three = [P2<Fp, 3, 2>; 3];
//! let verifier = Verifier::new(2004);
//!
//! let associative = verifier.identity(
//!     3,
//!     |[u, v, w]: &Three| Ok(u.triple(v, w)),
//!     |[u, v, w]| Ok(u * (v * w)),
//! )?;
//! assert!(matches!(associative, Verdict::Holds { error_bound, .. } if error_bound < 1e-100));
//!
//! let commutative = verifier.identity(
//!     3,
//!     |[u, v, w]: &Three| Ok(u.triple(v, w)),
//!     |[u, v, w]| Ok(w.triple(v, u)),
//! )?;
//! assert!(matches!(commutative, Verdict::Refuted { .. }));
//! # Ok::<(), vecparam::Error>(())
//! ```
//!
//! # What a verdict proves
//!
//! Both sides must be built from +, −, × and ÷ alone, with no branch on a value.
//!
//! A **counterexample** is a proof: the identity is false modulo the prime p = 2⁶¹ − 1, and so
//! over the rationals, the reals and the complex numbers too.
//!
//! A **pass** is evidence. By the Schwartz–Zippel lemma, a false identity of degree d survives
//! one draw with probability at most d/(p − d), and the bound reported is that to the power of
//! the number of draws. It has these limits:
//!
//! - It covers the shapes that were tried, and no others.
//! - It is only as good as the degree that you state: the total degree in all the inputs once
//!   denominators are cleared, and no less than the degree of all the divisors together. Too high
//!   is safe.
//! - It holds modulo p. Two sides that differ by a multiple of 2⁶¹ − 1 pass.
//! - It says nothing of the points where a divisor vanishes, nor of rounding in floats.
//! - It treats the seeded generator as random, so the identity must not be tailored to the seed.

mod dual;
mod flows;
mod integrability;
mod phase_space;
mod rank;
mod turn;

use core::{array, fmt};

use num_complex::Complex;
use rand_xoshiro::Xoshiro256PlusPlus;
use rand_xoshiro::rand_core::{Rng, SeedableRng};

pub use self::dual::{Dual, Quantities};
pub use self::integrability::Independence;
pub use self::phase_space::{Canonical, Motion};
pub use self::turn::Turn;
use crate::scalar::update;
use crate::{Components, Error, Fp, Rotation};

/// An input that can be drawn at random: [`Fp`], [`Dual`], `Complex` of either, any matrix, vector
/// or state over them, and arrays and tuples of these.
pub trait Sample {
    /// Builds a value with one call of `next` for each of its free variables.
    fn sample(next: &mut impl FnMut() -> Fp) -> Self;
}

impl Sample for () {
    fn sample(_: &mut impl FnMut() -> Fp) {}
}

impl Sample for Fp {
    fn sample(next: &mut impl FnMut() -> Fp) -> Self {
        next()
    }
}

impl Sample for Complex<Fp> {
    fn sample(next: &mut impl FnMut() -> Fp) -> Self {
        Self::new(next(), next())
    }
}

impl<M: Components<Scalar: Sample>> Sample for M {
    fn sample(next: &mut impl FnMut() -> Fp) -> Self {
        Self::from_components(|| Sample::sample(next))
    }
}

impl<M: Sample, const N: usize> Sample for [M; N] {
    fn sample(next: &mut impl FnMut() -> Fp) -> Self {
        array::from_fn(|_| M::sample(next))
    }
}

macro_rules! sample_tuple {
    ($($M:ident $i:tt),*) => {
        impl<$($M: Sample),*> Sample for ($($M,)*) {
            fn sample(next: &mut impl FnMut() -> Fp) -> Self {
                ($($M::sample(next),)*)
            }
        }
    };
}
for_each_tuple!(sample_tuple);

/// The outcome of a check with inputs `I` and outputs `O`.
#[derive(Clone, Copy, Debug, PartialEq)]
#[must_use = "a refuted identity is a verdict, not an error"]
pub enum Verdict<I, O> {
    /// The two sides agreed at every usable draw.
    Holds {
        /// The number of usable draws.
        draws: u32,
        /// A bound on the probability that a false identity would have got this far.
        error_bound: f64,
    },
    /// The two sides differ.
    Refuted {
        /// The counterexample.
        input: I,
        /// The left side there.
        left: O,
        /// The right side there.
        right: O,
    },
}

impl<I, O> Verdict<I, O> {
    /// Whether the check passed.
    pub const fn holds(&self) -> bool {
        matches!(self, Self::Holds { .. })
    }

    /// The bound on the chance of error, if the check passed.
    pub const fn error_bound(&self) -> Option<f64> {
        match self {
            Self::Holds { error_bound, .. } => Some(*error_bound),
            Self::Refuted { .. } => None,
        }
    }
}

/// One line. `Debug` shows the counterexample.
impl<I, O> fmt::Display for Verdict<I, O> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Holds { draws, error_bound } => {
                write!(f, "holds ({draws} draws, error bound {error_bound:.1e})")
            }
            Self::Refuted { .. } => f.write_str("refuted by a counterexample"),
        }
    }
}

/// Runs checks. The same seed gives the same verdict on every target.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Verifier {
    seed: u64,
    draws: u32,
}

impl Verifier {
    /// How many more draws than it needs a check may spend on unusable ones.
    const SPARE_DRAWS: u32 = 64;

    /// A verifier that takes 8 usable draws for each check.
    pub const fn new(seed: u64) -> Self {
        Self { seed, draws: 8 }
    }

    /// The same with another number of draws.
    #[must_use]
    pub const fn with_draws(self, draws: u32) -> Self {
        Self { draws, ..self }
    }

    /// Checks that `left` and `right`, of total degree at most `degree`, are the same function.
    ///
    /// A draw is made again if a side fails with [`Error::Singular`] or
    /// [`Error::DivisionByZero`], or returns an invalid value. See the [module](self) for an example.
    ///
    /// # Errors
    /// [`Error::NoUsableDraw`] if that is the fate of every draw, and any other error of a side.
    pub fn identity<I: Sample, O: PartialEq>(
        &self,
        degree: u32,
        mut left: impl FnMut(&I) -> Result<O, Error>,
        mut right: impl FnMut(&I) -> Result<O, Error>,
    ) -> Result<Verdict<I, O>, Error> {
        self.search(degree.into(), |mut next| {
            let input = I::sample(&mut next);
            Ok((left(&input)?, right(&input)?, input))
        })
    }

    /// Checks that f(Rx) = R f(x) for rotations R in S dimensions, where `f` has this `degree`.
    ///
    /// The scalar may be [`Fp`] or `Complex<Fp>`, and one in the output must be invariant.
    /// Reflections are not tried.
    ///
    /// ```
    /// use vecparam::{Fp, Vector, verify::Verifier};
    ///
    /// let verifier = Verifier::new(1);
    /// assert!(verifier.covariance(2, |[a, b]: &[Vector<Fp, 3>; 2]| Ok(a.cross(b)))?.holds());
    /// assert!(!verifier.covariance(2, |a: &Vector<Fp, 3>| Ok(a * a[0]))?.holds());
    /// # Ok::<(), vecparam::Error>(())
    /// ```
    ///
    /// # Errors
    /// Those of [`identity`](Self::identity).
    pub fn covariance<I, O, const S: usize>(
        &self,
        degree: u32,
        mut f: impl FnMut(&I) -> Result<O, Error>,
    ) -> Result<Verdict<(I, Rotation<Fp, S>), O>, Error>
    where
        I: Sample + Turn<S>,
        O: PartialEq + Turn<S>,
    {
        // An entry of a Cayley rotation is a ratio of polynomials of degree S in its parameters,
        // and a tensor in the output turns on two sides.
        let degree = (f64::from(degree) + 2.0) * (2 * S + 2) as f64;
        self.search(degree, |mut next| {
            let (input, rotation) = (I::sample(&mut next), Rotation::cayley(|_, _| next())?);
            let left = f(&input.turned(&rotation))?;
            Ok((left, f(&input)?.turned(&rotation), (input, rotation)))
        })
    }

    /// Checks that an equation preserves a linear reduction.
    ///
    /// `impose` sets vectors to zero or ties them to others. `force(U, dU/dt)` is the right-hand
    /// side, of this `degree`; a first-order equation ignores its second argument. The reduction
    /// is preserved if, wherever both arguments satisfy it, the force does too. A counterexample
    /// has those arguments, the force on the left, and on the right what `impose` makes of it.
    ///
    /// ```
    /// use vecparam::{A2, Fp, Oscillator, P2, Vector, prelude::*, verify::Verifier};
    ///
    /// let drop_second = |u: &mut P2<Fp, 2, 1>| *u.r_mut(1, 0) = Vector::zero();
    /// let preserved = |a: A2<i64, 2, 1>| {
    ///     let system = Oscillator::new(a.map(|&x| Fp::new(x)), Fp::new(-2));
    ///     Verifier::new(1)
    ///         .reduction(3, drop_second, |u, _| Ok(system.acceleration(u)))
    ///         .map(|verdict| verdict.holds())
    /// };
    /// assert_eq!(preserved(A2::diagonal(1, [[2], [3]])), Ok(true));
    /// assert_eq!(preserved(A2::from_fn(1, |_, _, _, _| 1)), Ok(false));
    /// ```
    ///
    /// # Errors
    /// [`Error::NotAProjection`] if `impose` is not linear, or changes what already satisfies it.
    /// Otherwise those of [`identity`](Self::identity).
    pub fn reduction<M: Clone + PartialEq + Components<Scalar = Fp>>(
        &self,
        degree: u32,
        impose: impl Fn(&mut M),
        mut force: impl FnMut(&M, &M) -> Result<M, Error>,
    ) -> Result<Verdict<[M; 2], M>, Error> {
        let imposed = |mut u: M| {
            impose(&mut u);
            u
        };
        self.search(degree.into(), |mut next| {
            let ([a, b], factor) = <([M; 2], Fp)>::sample(&mut next);
            let combine = |mut a: M, b: &M| {
                update(&mut a, b, |x, y| x + factor * y);
                a
            };
            let mixed = imposed(combine(a.clone(), &b));
            let [u, velocity] = [a, b].map(imposed);
            if mixed != combine(u.clone(), &velocity) || imposed(u.clone()) != u {
                return Err(Error::NotAProjection);
            }
            let left = force(&u, &velocity)?;
            Ok((left.clone(), imposed(left), [u, velocity]))
        })
    }

    /// Repeats `trial`, which returns the two sides and the input that it drew.
    fn search<I, O: PartialEq>(
        &self,
        degree: f64,
        mut trial: impl FnMut(&mut dyn FnMut() -> Fp) -> Result<(O, O, I), Error>,
    ) -> Result<Verdict<I, O>, Error> {
        let mut refuted = None;
        let draws = self.repeat(|next| {
            let (left, right, input) = trial(next)?;
            // Only a marked value is unequal to itself.
            #[expect(clippy::eq_op)]
            if left != left || right != right {
                return Err(Error::DivisionByZero);
            }
            refuted = (left != right).then_some(Verdict::Refuted { input, left, right });
            Ok(refuted.is_none())
        })?;
        Ok(refuted.unwrap_or(Verdict::Holds { draws, error_bound: error_bound(degree, draws) }))
    }

    /// Repeats `draw` for as long as it returns true, and counts those that were usable.
    fn repeat(
        &self,
        mut draw: impl FnMut(&mut dyn FnMut() -> Fp) -> Result<bool, Error>,
    ) -> Result<u32, Error> {
        let mut generator = Xoshiro256PlusPlus::seed_from_u64(self.seed);
        let (mut draws, mut unusable) = (0, 0);
        while draws < self.draws && unusable < Self::SPARE_DRAWS {
            match draw(&mut || Fp::uniform(|| generator.next_u64())) {
                Ok(true) => draws += 1,
                Ok(false) => return Ok(draws + 1),
                Err(Error::Singular | Error::DivisionByZero) => unusable += 1,
                Err(error) => return Err(error),
            }
        }
        if draws == 0 { Err(Error::NoUsableDraw) } else { Ok(draws) }
    }
}

/// A bound on the chance that a polynomial of this `degree` vanishes at every draw.
fn error_bound(degree: f64, draws: u32) -> f64 {
    let each = (degree / (Fp::MODULUS as f64 - degree)).min(1.0);
    // A bound that underflowed to zero would claim a proof.
    libm::pow(each, draws.into()).max(f64::MIN_POSITIVE)
}
