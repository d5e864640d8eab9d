//! `rng.random()` draws each component as it would draw the scalar. For another distribution,
//! call `Components::from_components`.

use core::array::from_fn;
use core::f64::consts::TAU;

use rand::distr::{Distribution, OpenClosed01, StandardUniform};
use rand::{Rng, RngExt};

use crate::{Chain, Components, Fp, Lanes, Real, Rotation, Vector, delta};

macro_rules! random {
    ([$($generics:tt)*] $M:ty) => {
        impl<T, $($generics)*> Distribution<$M> for StandardUniform
        where
            Self: Distribution<T>,
        {
            fn sample<R: Rng + ?Sized>(&self, rng: &mut R) -> $M {
                Components::from_components(|| Distribution::<T>::sample(self, rng))
            }
        }
    };
}
for_each_array!(random);
random!([M: Components<Scalar = T>, const C: usize] Chain<M, C>);

impl<T: Real, const W: usize> Distribution<Lanes<T, W>> for StandardUniform
where
    Self: Distribution<T>,
{
    fn sample<R: Rng + ?Sized>(&self, rng: &mut R) -> Lanes<T, W> {
        Lanes::new(from_fn(|_| Distribution::<T>::sample(self, rng)))
    }
}

impl Distribution<Fp> for StandardUniform {
    fn sample<R: Rng + ?Sized>(&self, rng: &mut R) -> Fp {
        Fp::uniform(|| rng.next_u64())
    }
}

/// Uniform over all rotations, in the sense of the Haar measure.
impl<T: Real, const S: usize> Distribution<Rotation<T, S>> for StandardUniform {
    fn sample<R: Rng + ?Sized>(&self, rng: &mut R) -> Rotation<T, S> {
        // Gram–Schmidt on Gaussian vectors favours no direction.
        let mut rows = [Vector::<f64, S>::zero(); S];
        for i in 0..S {
            rows[i] = loop {
                let start = Vector::new(from_fn(|_| gaussian(rng)));
                // The second pass removes what rounding left in the first.
                let earlier = rows[..i].iter().chain(&rows[..i]);
                let row = earlier.fold(start, |row, other| row - other * other.dot(&row));
                if row.norm() > 1e-6 {
                    break row / row.norm();
                }
            };
        }
        if delta(&rows) < 0.0 {
            rows[0] = -rows[0];
        }
        Rotation::from_fn(|i, j| T::constant(rows[i][j]))
    }
}

/// The Box–Muller transform.
fn gaussian<R: Rng + ?Sized>(rng: &mut R) -> f64 {
    let radius = libm::sqrt(-2.0 * libm::log(rng.sample(OpenClosed01)));
    radius * libm::cos(TAU * rng.random::<f64>())
}
