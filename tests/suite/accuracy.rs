//! Float inverses and determinants against exact ones, across the range of exponents.
//!
//! Each input is D₁XD₂, where X has entries below 1 and D₁ and D₂ are diagonal powers of two.
//! Errors are measured after undoing D₁ and D₂, in units of ε times the condition number of X.

use fastrand::Rng;
use num_bigint::BigInt;
use vecparam::num_traits::{Float, ToPrimitive};
use vecparam::prelude::*;
use vecparam::{BlockPauli, Complex, Error, P1, P2, Pauli, Real};

use crate::dense_oracle::{Oracle, dense};
use crate::support::{Big, float};

const BOUND: f64 = 4.0;

type Z = Complex<f64>;

/// A form, with its entries seen as `Complex<f64>`.
trait Form: Sized {
    type Float: Real;
    /// Rows that must share a scale.
    const BLOCK: usize = 1;
    fn from_entries(entry: &Oracle<Z>) -> Self;
    fn entries(&self) -> Oracle<Z>;
    fn invert(&self) -> (Z, Result<Self, Error>);
}

trait Entry: Copy {
    fn narrow(z: Z) -> Self;
    fn widen(self) -> Z;
}

macro_rules! forms {
    ($($T:ty),*) => {$(
        impl Entry for $T {
            fn narrow(z: Z) -> Self {
                z.re as $T
            }
            fn widen(self) -> Z {
                f64::from(self).into()
            }
        }
        impl Entry for Complex<$T> {
            fn narrow(z: Z) -> Self {
                Self::new(z.re as $T, z.im as $T)
            }
            fn widen(self) -> Z {
                Z::new(self.re.into(), self.im.into())
            }
        }
        forms!(@each $T, $T);
        forms!(@each $T, Complex<$T>);
    )*};
    (@each $T:ty, $S:ty) => {
        forms!(@one $T, 1, [const N: usize] P2<$S, N, 1>);
        forms!(@one $T, 1, [const N: usize, const S: usize] P1<$S, N, S, S>);
        forms!(@one $T, 2, [] Pauli<$S>);
        forms!(@one $T, 2, [const N: usize] BlockPauli<$S, N>);
    };
    (@one $T:ty, $block:literal, [$($generics:tt)*] $M:ty) => {
        impl<$($generics)*> Form for $M {
            type Float = $T;
            const BLOCK: usize = $block;
            fn from_entries(entries: &Oracle<Z>) -> Self {
                Self::project(|row, col| Entry::narrow(entries.at(row, col)))
            }
            fn entries(&self) -> Oracle<Z> {
                dense(self).map(Entry::widen)
            }
            fn invert(&self) -> (Z, Result<Self, Error>) {
                (self.determinant().widen(), self.try_inverse())
            }
        }
    };
}
forms!(f32, f64);

fn norm(a: &Oracle<Z>) -> f64 {
    let sums = a.transpose().0.into_iter().map(|column| column.iter().map(|z| z.l1_norm()).sum());
    sums.fold(0.0, f64::max)
}

fn scaled(a: &Oracle<Z>, exponent: impl Fn(usize, usize) -> i32) -> Oracle<Z> {
    Oracle::from_fn(a.0.len(), |i, j| a.at(i, j) * 2.0_f64.powi(exponent(i, j)))
}

/// The determinant and the inverse, each rounded once. Fraction-free Gauss–Jordan elimination on
/// whole numbers is far quicker than elimination on fractions.
fn invert_exactly(x: &Oracle<Z>) -> (Z, Oracle<Z>) {
    let (size, exact) = (x.0.len(), |x: f64| Big::from_float(x).unwrap());
    let parts = x.0.iter().flatten().flat_map(|z| [z.re, z.im]);
    let scale = parts.map(|x| exact(x).denom().clone()).max().unwrap();
    let whole = |x: f64| (exact(x) * &scale).to_integer();
    let joined = |i: usize, j: usize| match x.0[i].get(j) {
        Some(z) => Complex::new(whole(z.re), whole(z.im)),
        None => Complex::from(&scale * u8::from(j == size + i)),
    };
    let mut rows =
        Vec::from_iter((0..size).map(|i| Vec::from_iter((0..2 * size).map(|j| joined(i, j)))));
    let (mut minor, mut sign) = (Complex::from(BigInt::from(1)), 1.0);
    for k in 0..size {
        let found = (k..size).find(|&i| !rows[i][k].is_zero()).unwrap();
        rows.swap(k, found);
        sign *= if found == k { 1.0 } else { -1.0 };
        let pivot_row = rows[k].clone();
        for (_, row) in rows.iter_mut().enumerate().filter(|&(i, _)| i != k) {
            let factor = row[k].clone();
            for (x, y) in row.iter_mut().zip(&pivot_row).skip(k) {
                *x = (&*x * &pivot_row[k] - &factor * y) / &minor;
            }
        }
        minor = pivot_row[k].clone();
    }
    let rounded = |z: Complex<BigInt>, below: BigInt| {
        let [re, im] = [z.re, z.im].map(|x| Big::new_raw(x, below.clone()).to_f64().unwrap());
        Z::new(re, im)
    };
    let inverse = |i: usize, j| rounded(&rows[i][size + j] * minor.conj(), minor.norm_sqr());
    (rounded(minor.clone(), scale.pow(size as u32)) * sign, Oracle::from_fn(size, inverse))
}

/// The worst errors of the inverse and of the determinant.
fn worst<M: Form + Matrix>(cases: u64) -> [f64; 2] {
    let epsilon = M::Float::epsilon().to_f64().unwrap();
    let (digits, range) = if epsilon > 1e-10 { (10, 45) } else { (30, 460) };
    let (mut worst, mut inverted) = ([0.0_f64; 2], 0);
    for case in 0..cases {
        let rng = &mut Rng::with_seed(case);
        // Every other X is a matrix of rank one plus a small part, and so is ill-conditioned.
        let mut z = || Z::new(2.0 * rng.f64() - 1.0, 2.0 * rng.f64() - 1.0);
        let noise: Vec<Z> = (0..M::K * (M::K + 2)).map(|_| z()).collect();
        let weight = if case % 2 == 0 { 1.0 } else { 2.0_f64.powi(-rng.i32(0..digits)) };
        let x = M::from_entries(&Oracle::from_fn(M::K, |i, j| {
            noise[(i + 2) * M::K + j] * weight + noise[i] * noise[M::K + j].re * (1.0 - weight)
        }));
        let x = x.entries();
        let mut exponents = |kind| {
            let (spread, all) = (
                if (case / 2 % 4) & kind == 0 { 0 } else { range / 2 },
                rng.i32(-range / 2..=range / 2),
            );
            let all = if case / 8 % 2 == 0 { 0 } else { all };
            Vec::from_iter((0..M::K).map(|_| all + rng.i32(-spread..=spread)))
        };
        let (rows, cols) = (exponents(1), exponents(2));
        let exponent = |i: usize, j: usize| rows[i / M::BLOCK] + cols[j / M::BLOCK];

        let (determinant, inverse) = invert_exactly(&x);
        let unit = epsilon * norm(&x) * norm(&inverse);

        let (found_determinant, found) = M::from_entries(&scaled(&x, exponent)).invert();
        let Ok(found) = found else {
            assert!(found.err() == Some(Error::Singular) && unit > 0.01, "case {case} was refused");
            continue;
        };
        inverted += 1;
        let gap = scaled(&found.entries(), |i, j| exponent(j, i)) + inverse.map(|z| -z);
        worst[0] = worst[0].max(norm(&gap) / norm(&inverse) / unit);

        let total: i32 = (0..M::K).map(|i| exponent(i, i)).sum();
        let expected = determinant * 2.0_f64.powi(total / 2) * 2.0_f64.powi(total - total / 2);
        if float::<M::Float>(expected.l1_norm().min(1e308)).is_normal()
            && expected.l1_norm() < 1e300
        {
            let error = (found_determinant - expected).l1_norm() / expected.l1_norm() / unit;
            worst[1] = if error.is_nan() { f64::INFINITY } else { worst[1].max(error) };
        }
    }
    assert!(inverted > cases * 3 / 4);
    worst
}

/// With `--nocapture`, prints the figures that the docs quote.
macro_rules! accuracy {
    ($($name:ident: $T:ty;)*) => {$(
        #[test]
        fn $name() {
            let errors = [
                worst::<P2<$T, 1, 1>>(64),
                worst::<P2<$T, 2, 1>>(256),
                worst::<P2<$T, 3, 1>>(256),
                worst::<P2<$T, 4, 1>>(128),
                worst::<P2<$T, 5, 1>>(48),
                worst::<P1<$T, 2, 3, 3>>(16),
                worst::<P2<$T, 8, 1>>(8),
                worst::<P2<$T, 9, 1>>(8),
                worst::<Pauli<$T>>(256),
                worst::<BlockPauli<$T, 2>>(48),
                worst::<BlockPauli<$T, 3>>(16),
            ];
            println!("{}: [inverse, determinant] {errors:.2?}", stringify!($T));
            assert!(errors.as_flattened().iter().all(|&error| error < BOUND));
        }
    )*};
}
accuracy! {
    single: f32;
    double: f64;
    complex_single: Complex<f32>;
    complex_double: Complex<f64>;
}
