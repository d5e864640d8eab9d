//! Two values are close if every pair of components is. A Pauli matrix is not close to its
//! negative.

use crate::{
    Chain, Components, Coupling, FirstOrderState, Lanes, Rotation, State, SymmetricCoefficient,
};

macro_rules! approximate {
    ([$($generics:tt)*] $M:ty) => {
        approximate!([$($generics)*] $M, |m| Components::components(m));
    };
    ([$($generics:tt)*] $M:ty, |$m:ident| $parts:expr) => {
        impl<T, $($generics)*> Parts<T> for $M {
            fn parts<'a>(&'a self) -> impl Iterator<Item = &'a T> where T: 'a {
                let $m = self;
                $parts
            }
        }

        approximate!(@with approx [$($generics)*] $M, default_relative_epsilon);
        approximate!(@with approx_05 [$($generics)*] $M);
    };
    (@with $approx:ident [$($generics:tt)*] $M:ty $(, $newer_default:ident)?) => {
        impl<T: $approx::AbsDiffEq<Epsilon: Clone>, $($generics)*> $approx::AbsDiffEq for $M {
            type Epsilon = T::Epsilon;

            fn default_epsilon() -> T::Epsilon {
                T::default_epsilon()
            }

            fn abs_diff_eq(&self, other: &Self, epsilon: T::Epsilon) -> bool {
                self.all_pairs(other, |a, b| a.abs_diff_eq(b, epsilon.clone()))
            }
        }

        impl<T: $approx::RelativeEq<Epsilon: Clone>, $($generics)*> $approx::RelativeEq for $M {
            $(fn $newer_default() -> T::Epsilon {
                T::$newer_default()
            })?

            fn default_max_relative() -> T::Epsilon {
                T::default_max_relative()
            }

            fn relative_eq(&self, other: &Self, epsilon: T::Epsilon, max: T::Epsilon) -> bool {
                self.all_pairs(other, |a, b| a.relative_eq(b, epsilon.clone(), max.clone()))
            }
        }

        impl<T: $approx::UlpsEq<Epsilon: Clone>, $($generics)*> $approx::UlpsEq for $M {
            fn default_max_ulps() -> u32 {
                T::default_max_ulps()
            }

            fn ulps_eq(&self, other: &Self, epsilon: T::Epsilon, max_ulps: u32) -> bool {
                self.all_pairs(other, |a, b| a.ulps_eq(b, epsilon.clone(), max_ulps))
            }
        }
    };
}

trait Parts<T> {
    fn parts<'a>(&'a self) -> impl Iterator<Item = &'a T>
    where
        T: 'a;

    fn all_pairs(&self, other: &Self, close: impl Fn(&T, &T) -> bool) -> bool {
        self.parts().zip(other.parts()).all(|(a, b)| close(a, b))
    }
}

for_each_array!(approximate);
approximate!([const S: usize] Rotation<T, S>, |m| m.rows().as_flattened().iter());
approximate!([M: Components<Scalar = T> + PartialEq, const C: usize] Chain<M, C>);
approximate!([C: Coupling] SymmetricCoefficient<T, C>, |a| a.get().components());
approximate!([const W: usize] Lanes<T, W>, |x| x.0.iter());
// The rounding error of the time is left out, since it is noise.
approximate!([M: Components<Scalar = T> + PartialEq] State<M, T>, |m| {
    m.position.components().chain(m.velocity.components()).chain([&m.time])
});
approximate!([M: Components<Scalar = T> + PartialEq] FirstOrderState<M, T>, |m| {
    m.position.components().chain([&m.time])
});
