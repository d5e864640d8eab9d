//! Which type has which trait, as `docs/operations.md` lists them. The compiler does the checking,
//! and since nothing is called it generates no code.

use std::fmt::{Debug, Display, LowerExp, UpperExp};
use std::iter::Sum;

use vecparam::*;

use crate::support::Big;

/// Each of the types has each of the traits, for each of the scalars as `T`.
macro_rules! grid {
    ($(#[$feature:meta])? over all, $($rest:tt)*) => {
        grid!($(#[$feature])? over [f32, Z, Batch, i32, Q, Big, Fp, Complex<Fp>], $($rest)*);
    };
    ($(#[$feature:meta])? over [$($Scalar:ty),*], $types:tt: $traits:tt) => {
        $(#[$feature])?
        const _: () = {$(
            const _: () = {
                type T = $Scalar;
                grid!(@check $types $traits);
            };
        )*};
    };
    (@check [$($group:ident)*] $traits:tt) => {
        $(grid!(@$group $traits);)*
    };
    (@vector $traits:tt) => { grid!(@each $traits Vector<T, 3>, Chain<Vector<T, 3>, 2>); };
    (@matrices $traits:tt) => {
        grid!(@each $traits P1<T, 1, 1, 3>, P2<T, 3, 1>, Even1<T, 1, 1, 3>, Even2<T, 3, 1>,
            Graded<T, Layout2<3, 1>>, SymmetricP1<T, 1, 1, 3>, AntisymmetricP2<T, 3, 1>);
    };
    (@pauli $traits:tt) => { grid!(@each $traits Pauli<T>, BlockPauli<T, 2>); };
    (@coefficients $traits:tt) => {
        grid!(@each $traits A1<T, 2>, GeneralA1<T, 1, 2>, A2<T, 3, 1>);
    };
    (@symmetric $traits:tt) => { grid!(@each $traits SymmetricCoefficient<T, Coupling1<2>>); };
    (@transposed $traits:tt) => {
        grid!(@each $traits TransposedAssignment<P2<T, 3, 1>>, TransposedAssignment<Even2<T, 3, 1>>,
            TransposedAssignment<Graded<T, Layout2<3, 1>>>,
            TransposedAssignment<SymmetricP2<T, 3, 1>>);
    };
    (@states $traits:tt) => { grid!(@each $traits State<Pauli<T>>, FirstOrderState<Pauli<T>>); };
    (@rotation $traits:tt) => { grid!(@each $traits Rotation<T, 3>); };
    (@scalar $traits:tt) => { grid!(@each $traits T); };
    (@each [$($traits:tt)*] $($M:ty),*) => {
        const _: () = {
            const fn has<M: $($traits)*>() {}
            $(has::<$M>();)*
        };
    };
}

type Z = Complex<f64>;
type Batch = Lanes<f32, 4>;
type Q = Rational<i64>;

grid!(over all,
    [vector matrices pauli coefficients]: [Components<Scalar = T> + Sum + for<'a> Sum<&'a M> + Default]);
grid!(over all, [states]: [Components<Scalar = T>]);
grid!(over all,
    [vector matrices pauli coefficients symmetric transposed states]:
    [Rotate<T, 3> + Clone + Debug + PartialEq]);
grid!(over all, [matrices transposed]: [Dense + Display]);
grid!(over all,
    [scalar vector coefficients symmetric rotation]: [Display]);
grid!(over all, [scalar]: [Sum]);
grid!(over [f32, Z, i32, Q, Big, Fp, Complex<Fp>], [pauli]: [Dense]);
grid!(over [f32, Z, i32, Q, Big, Fp, Complex<Fp>], [pauli states]: [Display]);
grid!(over [f32, Z, i32, Q, Fp],
    [vector matrices pauli coefficients symmetric transposed states rotation]: [LowerExp + UpperExp]);
grid!(over [Batch], [scalar vector matrices]: [LowerExp + UpperExp]);
grid!(over [Fp, Complex<Fp>], [scalar vector matrices pauli coefficients states]: [verify::Sample]);

grid!(#[cfg(feature = "serde")] over [f32, Z, Batch, i32, Q, Fp, Complex<Fp>],
    [scalar vector matrices pauli coefficients symmetric states]:
    [serde::Serialize + serde::de::DeserializeOwned]);
grid!(#[cfg(feature = "serde")] over [f32, Z, i32, Q, Fp, Complex<Fp>],
    [rotation]: [serde::Serialize + serde::de::DeserializeOwned]);

grid!(#[cfg(feature = "approx")] over [f32, Batch],
    [scalar vector matrices pauli coefficients symmetric states rotation]:
    [approx::RelativeEq + approx::UlpsEq + approx_05::RelativeEq + approx_05::UlpsEq]);

grid!(#[cfg(feature = "bytemuck")] over [f32, Z, Batch, i32],
    [scalar vector matrices pauli coefficients]: [bytemuck::Pod]);
grid!(#[cfg(feature = "bytemuck")] over [Fp, Complex<Fp>],
    [scalar vector matrices pauli coefficients]: [bytemuck::Zeroable]);

grid!(#[cfg(feature = "defmt")] over [f32, Batch, i32, Q, Fp],
    [scalar vector matrices pauli coefficients symmetric transposed states rotation]:
    [defmt::Format]);

grid!(#[cfg(feature = "rand")] over [f32, Batch, i32, Fp],
    [scalar vector matrices pauli coefficients]: [Random]);
grid!(#[cfg(feature = "rand")] over [f32], [rotation]: [Random]);

#[cfg(feature = "rand")]
trait Random {}
#[cfg(feature = "rand")]
impl<M> Random for M where rand::distr::StandardUniform: rand::distr::Distribution<M> {}

// The sizes of these conversions are checked only when they are called.
grid!(#[cfg(feature = "nalgebra")] over all,
    [matrices transposed]: [Into<nalgebra::Matrix4<T>> + TryFrom<nalgebra::Matrix4<T>>]);
grid!(#[cfg(feature = "mint")] over all,
    [matrices transposed]: [Into<mint::RowMatrix4<T>> + TryFrom<mint::ColumnMatrix4<T>>]);
grid!(#[cfg(feature = "nalgebra")] over [f32, i32, Q, Fp],
    [pauli]: [Into<nalgebra::Matrix4<Complex<T>>> + TryFrom<nalgebra::Matrix4<Complex<T>>>]);
grid!(#[cfg(feature = "mint")] over [f32, i32, Q, Fp],
    [pauli]: [Into<mint::RowMatrix4<Complex<T>>> + TryFrom<mint::RowMatrix4<Complex<T>>>]);
