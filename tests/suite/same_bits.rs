//! The SIMD kernel against the plain loop, bit for bit. Run it with `target-cpu=native` too.

use std::ops::{Add, Mul};

use fastrand::Rng;
use vecparam::prelude::*;
use vecparam::{
    Coefficient, Coupling1, Coupling2, Fits, General1, Layout, Layout1, Layout2, Odd, Real, Scalar,
};

use crate::support::float;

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
fn products<T: Scalar, Y: Layout, C: Fits<Y>>(mut next: impl FnMut() -> T) -> [Vec<T>; 5] {
    let [u, v, w] = &[(); 3].map(|()| Odd::<T, Y>::from_components(&mut next));
    let a = Coefficient::<T, C>::from_components(next);
    let all = [u.triple(v, w), u * v * w, a.anticommutator(u), u.triple(u, u), u.cube()];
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
        assert_eq!(fast[3], fast[4]);
    }
}

macro_rules! shapes {
    ($($name:ident { $($Y:ty, $C:ty;)* })*) => {$(
        #[test]
        fn $name() {$(
            compare::<f32, $Y, $C>();
            compare::<f64, $Y, $C>();
        )*}
    )*};
}

shapes! {
    rows_that_stack {
        Layout2<2, 1>, Coupling2<2, 1>; Layout2<4, 1>, Coupling2<4, 1>;
        Layout2<2, 9>, Coupling2<2, 9>;
    }
    rows_of_odd_length {
        Layout2<3, 1>, Coupling2<3, 1>; Layout2<3, 4>, Coupling2<3, 4>;
        Layout2<5, 1>, Coupling2<5, 1>; Layout2<7, 1>, Coupling2<7, 1>;
    }
    wide_blocks {
        Layout1<1, 1, 3>, General1<1, 1>; Layout1<2, 2, 3>, Coupling1<2>;
        Layout1<3, 1, 6>, Coupling1<3>;
    }
    several_tiles {
        Layout2<8, 1>, Coupling2<8, 1>; Layout1<5, 7, 7>, Coupling1<5>;
    }
}
