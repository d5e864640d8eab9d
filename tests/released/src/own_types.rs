//! A user's own impls of the open traits, and their own traits beside the prelude.

use std::ops::{Add, Div, Mul, Neg, Sub};

use vecparam::num_traits::Inv;
use vecparam::prelude::*;
use vecparam::verify::{Sample, Verifier};
use vecparam::*;

/// The integers modulo 7.
#[derive(Clone, Copy, Debug, PartialEq)]
struct Mod7(i32);

macro_rules! operator {
    ($Op:ident::$op:ident, $result:expr) => {
        impl $Op for Mod7 {
            type Output = Self;

            fn $op(self, other: Self) -> Self {
                let result: fn(i32, i32) -> i32 = $result;
                Self(result(self.0, other.0).rem_euclid(7))
            }
        }
    };
}
operator!(Add::add, |a, b| a + b);
operator!(Sub::sub, |a, b| a - b);
operator!(Mul::mul, |a, b| a * b);
operator!(Div::div, |a, b| a * b.pow(5));

impl Neg for Mod7 {
    type Output = Self;

    fn neg(self) -> Self {
        Self(0) - self
    }
}

impl Inv for Mod7 {
    type Output = Self;

    fn inv(self) -> Self {
        Self(1) / self
    }
}

impl Zero for Mod7 {
    fn zero() -> Self {
        Self(0)
    }

    fn is_zero(&self) -> bool {
        self.0 == 0
    }
}

impl One for Mod7 {
    fn one() -> Self {
        Self(1)
    }
}

impl Domain for Mod7 {
    type Magnitude = f32;
}

impl Field for Mod7 {}

#[derive(Clone, Debug, PartialEq)]
struct Point<T>([T; 2]);

impl<T> Components for Point<T> {
    type Scalar = T;
    type With<U> = Point<U>;

    fn from_components(mut next: impl FnMut() -> T) -> Self {
        Self([next(), next()])
    }

    fn components(&self) -> impl Iterator<Item = &T> {
        self.0.iter()
    }

    fn components_mut(&mut self) -> impl Iterator<Item = &mut T> {
        self.0.iter_mut()
    }
}

impl<T: Scalar> Rotate<T, 2> for Point<T> {
    fn rotated(&self, rotation: &Rotation<T, 2>) -> Self {
        Self((rotation * Vector::new(self.0.clone())).into())
    }
}

/// As a matrix, a point is a diagonal.
impl Matrix for Point<i32> {
    type Entry = i32;
    const K: usize = 2;

    fn entry(&self, row: usize, col: usize) -> i32 {
        if row == col { self.0[row] } else { 0 }
    }

    fn project(entry: impl Fn(usize, usize) -> i32) -> Self {
        Self([entry(0, 0), entry(1, 1)])
    }
}

impl Dense for Point<i32> {
    type Size = typenum::U2;
}

#[derive(Debug)]
struct Residue(Fp);

impl Sample for Residue {
    fn sample(next: &mut impl FnMut() -> Fp) -> Self {
        let root = next();
        Self(root * root)
    }
}

/// Names that a prelude trait must not take from a user's type, nor a method from an integer matrix.
trait Extras {
    fn norm(&self) -> i32;
    fn scale(&self, by: i32) -> i32 {
        by * self.norm()
    }
}

impl<M: Components<Scalar = i32>> Extras for M {
    fn norm(&self) -> i32 {
        self.components().map(|x| x.abs()).sum()
    }
}

pub fn run() -> Result<(), Error> {
    let u = P2::new([[[1, 2]], [[3, 4]]], [[[0, 1]], [[1, 1]]]);
    assert_eq!([u.norm(), u.r(0, 0).norm(), u.scale(2), Point([1, -2]).scale(2)], [13, 3, 26, 6]);

    let u = u.map(|&x| Mod7(x));
    assert_eq!(u * u.try_inverse()? / Mod7(1), Even::identity());
    assert!(Rotation::try_from_rows([[Mod7(2), Mod7(5)], [Mod7(2), Mod7(2)]]).is_ok());

    assert_eq!(Point([1, 2]).to_array(), [[1, 0], [0, 2]]);
    assert_eq!(Point::try_from_dense(&Point([1, 2]).to_dense()), Ok(Point([1, 2])));

    let mut state = State::new(Point([0.0, 0.0]), Point([1.0, 0.0]));
    Symplectic::Order2.evolve(&mut state, 0.5, 2, |_| Ok(Point([0.0, -2.0])))?;
    assert_eq!(state.position, Point([1.0, -1.0]));
    let mut state = FirstOrderState::new(state.position);
    RungeKutta::Order4.evolve(&mut state, 0.75, 1, |_| Ok(Point([0.0, 4.0])))?;
    assert_eq!(state.position, Point([1.0, 2.0]));

    let verifier = Verifier::new(1);
    assert!(verifier.covariance(1, |p: &Point<Fp>| Ok(p.map(|&x| x + x)))?.holds());
    assert!(verifier.identity(2, |x: &Residue| Ok(x.0 + x.0), |x| Ok(x.0 * Fp::new(2)))?.holds());
    Ok(())
}
