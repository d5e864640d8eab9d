//! Whole operations on floats against the plain loop, bit for bit. Only a build with `--release`
//! takes the engine for each shape, so a debug build tries fewer.

use std::ops::{Add, Mul};

use fastrand::Rng;
use vecparam::prelude::*;
use vecparam::{
    BlockPauli, Coefficient, Coupling1, Coupling2, Fits, General1, Lanes, Layout, Layout1, Layout2,
    Odd, Oscillator, P2, Real, Scalar, State, Steppable, SymmetricP2, Symplectic,
};

use crate::support::{distance, float, floats};

/// A float that the kernel does not recognise.
#[derive(Clone, Copy)]
struct Plain<T>(T);

impl<T: Real> Add for Plain<T> {
    type Output = Self;

    fn add(self, other: Self) -> Self {
        Self(self.0 + other.0)
    }
}

impl<T: Real> Mul for Plain<T> {
    type Output = Self;

    fn mul(self, other: Self) -> Self {
        Self(self.0 * other.0)
    }
}

impl<T: Real> Zero for Plain<T> {
    fn zero() -> Self {
        Self(T::zero())
    }

    fn is_zero(&self) -> bool {
        self.0.is_zero()
    }
}

/// The components of each kind of product. The last is a cube, the one before it the same by way
/// of the triple product.
fn products<T: Scalar, Y: Layout, C: Fits<Y>>(mut next: impl FnMut() -> T) -> [Vec<T>; 6] {
    let [u, v, w] = &[(); 3].map(|()| Odd::<T, Y>::from_components(&mut next));
    let a = Coefficient::<T, C>::from_components(next);
    let sum = &a * u + u * &a + w * (u * v * (v * w)) * w.components().next().unwrap();
    let all = [u.triple(v, w), u * v * w, sum, a.anticommutator(u), u.triple(u, u), u.cube()];
    all.map(|product| product.components().cloned().collect())
}

fn compare<T: Real, Y: Layout, C: Fits<Y>>() {
    // Mostly zeros of both signs and an infinity, then ordinary numbers.
    for special in [100, 0] {
        let draw = |rng: &mut Rng| match rng.u32(..128) {
            0 if special > 0 => T::infinity(),
            n if n < special => float::<T>(if n % 2 == 0 { 0.0 } else { -0.0 }),
            _ => float(2.0 * rng.f64() - 1.0),
        };
        let bits = |x: T| (!x.is_nan()).then(|| x.integer_decode());
        let (mut rng, mut same) = (Rng::with_seed(1), Rng::with_seed(1));
        let fast =
            products::<T, Y, C>(|| draw(&mut rng)).map(|p| Vec::from_iter(p.into_iter().map(bits)));
        let plain = products::<_, Y, C>(|| Plain(draw(&mut same)));
        assert_eq!(fast, plain.map(|p| Vec::from_iter(p.into_iter().map(|x| bits(x.0)))));
        assert_eq!(fast[4], fast[5]);
    }
}

/// P1 keeps its halves the other way round from P2, which matters where both share a register.
#[test]
fn three_by_three_blocks_of_p1() {
    compare::<f64, Layout1<1, 3, 3>, General1<1, 3>>();
}

/// Over floats the columns go into lanes, and over one lane each block is a product of its own.
#[test]
fn block_pauli_products() {
    fn check<T: Real, const N: usize>() {
        let rng = &mut Rng::with_seed(4);
        let [a, b]: [BlockPauli<T, N>; 2] = [floats(rng), floats(rng)];
        let [plain_a, plain_b] = [a, b].each_ref().map(Lanes::<T, 1>::broadcast);
        assert!(Lanes::broadcast(&(a * b)) == plain_a * plain_b);
    }
    check::<f32, 2>();
    check::<f32, 5>();
    check::<f64, 2>();
    check::<f64, 3>();
}

/// Two blocks are inverted together in lanes, and the one block of a reduced matrix is not.
#[test]
fn inverses_in_lanes() {
    fn check<T: Real, const N: usize>() {
        let rng = &mut Rng::with_seed(5);
        let bits =
            |u: &SymmetricP2<T, N, 1>| Vec::from_iter(u.components().map(|x| x.integer_decode()));
        // Both in range, or neither, since one method serves the whole matrix.
        for scale in [T::one(), T::max_value().sqrt(), T::min_positive_value().sqrt()] {
            let [x, y] = [(); 2].map(|()| floats::<T, SymmetricP2<T, N, 1>>(rng) * scale);
            let mut entries = x.components().chain(y.components());
            let u = P2::<T, N, 1>::from_components(|| *entries.next().unwrap());
            let inverse = u.try_inverse().unwrap();
            let found = Vec::from_iter(inverse.components().map(|x| x.integer_decode()));
            assert_eq!(found, [y, x].map(|half| bits(&half.try_inverse().unwrap())).concat());
        }
    }
    check::<f32, 2>();
    check::<f32, 3>();
    check::<f32, 4>();
    check::<f64, 2>();
    check::<f64, 4>();
}

/// The oscillator's own run, which pads its rows, against the general stepper on one lane, which
/// takes the plain loops. The force is also checked against the formula that folds nothing.
fn steps<T: Real + Steppable, Y: Layout, C: Fits<Y>>() {
    let rng = &mut Rng::with_seed(2);
    let (a, c, dt) = (floats::<T, Coefficient<T, C>>(rng), float::<T>(-0.7), float::<T>(1e-3));
    let (system, mut state) =
        (Oscillator::new(a, c), State::<Odd<T, Y>>::new(floats(rng), floats(rng)));
    let unfolded = system.a.anticommutator(&state.position) + state.position.cube() * c;
    let gap = distance(&system.acceleration(&state.position), &unfolded);
    assert!(gap < 8.0 * (unfolded.norm() * T::epsilon()).to_f64().unwrap());

    let lane = |x: &T| Lanes::<T, 1>::splat(*x);
    let (plain, mut expected) = (Oscillator::new(system.a.map(lane), lane(&c)), state.map(lane));
    Symplectic::Order4.evolve(&mut expected, lane(&dt), 3, |u| Ok(plain.acceleration(u))).unwrap();
    system.evolve(&mut state, dt, 3).unwrap();
    assert!(state.map(lane) == expected);
}

/// The same for a reduced matrix, whose one half the run may transpose.
#[cfg(not(debug_assertions))]
#[test]
fn reduced_steps() {
    use vecparam::{Minus, Reduced, SymmetricCoefficient};
    fn check<Y: Layout, C: Fits<Y>>() {
        let rng = &mut Rng::with_seed(3);
        let a = floats::<f32, Coefficient<f32, C>>(rng);
        let system =
            Oscillator::new(SymmetricCoefficient::try_new(&a + a.transpose()).unwrap(), 0.7);
        let mut state = State::<Reduced<f32, Y, Minus>>::new(floats(rng), floats(rng));
        let mut expected = state.clone();
        Symplectic::Order4.evolve(&mut expected, 1e-3, 3, |u| Ok(system.acceleration(u))).unwrap();
        system.evolve(&mut state, 1e-3, 3).unwrap();
        assert!(state == expected);
    }
    check::<Layout2<2, 3>, Coupling2<2, 3>>();
    check::<Layout1<1, 9, 3>, General1<1, 9>>();
}

macro_rules! shapes {
    ($($(#[$only:meta])? $name:ident { $($Y:ty, $C:ty;)* })*) => {$(
        #[test]
        $(#[$only])?
        fn $name() {$(
            compare::<f32, $Y, $C>();
            compare::<f64, $Y, $C>();
            steps::<f32, $Y, $C>();
            steps::<f64, $Y, $C>();
        )*}
    )*};
}

shapes! {
    small_and_large {
        Layout2<3, 1>, Coupling2<3, 1>; Layout1<5, 7, 7>, Coupling1<5>;
    }
    #[cfg(not(debug_assertions))]
    rows_that_fill_registers {
        Layout2<2, 1>, Coupling2<2, 1>; Layout2<4, 1>, Coupling2<4, 1>;
        Layout2<2, 9>, Coupling2<2, 9>; Layout2<8, 1>, Coupling2<8, 1>;
    }
    #[cfg(not(debug_assertions))]
    rows_of_odd_length {
        Layout2<3, 4>, Coupling2<3, 4>; Layout2<5, 1>, Coupling2<5, 1>;
        Layout2<7, 1>, Coupling2<7, 1>; Layout1<1, 5, 3>, Coupling1<1>;
    }
    #[cfg(not(debug_assertions))]
    tall_blocks {
        Layout2<2, 3>, Coupling2<2, 3>; Layout1<1, 5, 2>, General1<1, 5>;
    }
    #[cfg(not(debug_assertions))]
    wide_blocks {
        Layout1<1, 1, 3>, General1<1, 1>; Layout1<2, 2, 3>, Coupling1<2>;
        Layout1<3, 1, 6>, Coupling1<3>; Layout1<1, 5, 7>, General1<1, 5>;
    }
}
