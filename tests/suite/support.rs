//! Seeded inputs, and short names. Inlined, the draws would be unrolled for each shape and each use.

use fastrand::Rng;
use num_rational::BigRational;
use vecparam::{Components, Fp, Rational, Real, Rotation};

pub type Big = BigRational;

/// Calls a generic function for layouts, with their couplings and dimensions of space, that cover
/// V tall, wide and square in both parameterizations.
macro_rules! for_each_shape {
    ($check:ident) => {{
        use vecparam::{Coupling1, Coupling2, General1, Layout1, Layout2};
        $check::<Layout1<1, 1, 1>, Coupling1<1>, 1>();
        $check::<Layout1<1, 4, 3>, General1<1, 4>, 3>();
        $check::<Layout1<2, 1, 3>, Coupling1<2>, 3>();
        $check::<Layout1<2, 3, 2>, General1<2, 3>, 2>();
        $check::<Layout1<3, 2, 2>, Coupling1<3>, 2>();
        $check::<Layout2<1, 2>, Coupling2<1, 2>, 1>();
        $check::<Layout2<3, 1>, Coupling2<3, 1>, 3>();
        $check::<Layout2<4, 2>, Coupling2<4, 2>, 4>();
    }};
}

/// Any element of the prime field: as good as exact arithmetic with free variables.
#[inline(never)]
pub fn residue(rng: &mut Rng) -> Fp {
    Fp::new(rng.i64(..))
}

#[inline(never)]
pub fn generic<M: Components<Scalar = Fp>>(rng: &mut Rng) -> M {
    M::from_components(|| residue(rng))
}

pub fn generic_rotation<const S: usize>(rng: &mut Rng) -> Rotation<Fp, S> {
    Rotation::cayley(|_, _| residue(rng)).unwrap()
}

#[inline(never)]
pub fn fraction(numerator: i64, denominator: i64) -> Big {
    Big::new(numerator.into(), denominator.into())
}

#[inline(never)]
pub fn small_fractions<M: Components<Scalar = Big>>(rng: &mut Rng) -> M {
    M::from_components(|| fraction(rng.i64(-9..=9), rng.i64(1..=4)))
}

/// Components in [−1, 1).
#[inline(never)]
pub fn floats<T: Real, M: Components<Scalar = T>>(rng: &mut Rng) -> M {
    M::from_components(|| float(2.0 * rng.f64() - 1.0))
}

pub fn float<T: Real>(x: f64) -> T {
    T::from(x).unwrap()
}

pub fn q(numerator: i64, denominator: i64) -> Rational<i64> {
    Rational::new(numerator, denominator)
}

/// The largest difference between components, and infinity if there is a NaN.
#[inline(never)]
pub fn distance<T: Real, M: Components<Scalar = T>>(a: &M, b: &M) -> f64 {
    let gaps = a.components().zip(b.components()).map(|(&x, &y)| (x - y).abs().to_f64().unwrap());
    gaps.fold(0.0, |worst, gap| if gap.is_nan() { f64::INFINITY } else { worst.max(gap) })
}
