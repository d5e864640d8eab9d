//! One file for each optional dependency.

/// Calls a macro for each type that is nothing but its components.
#[allow(unused_macros, reason = "which features use it varies")]
macro_rules! for_each_array {
    ($implement:ident) => {
        $implement!([const S: usize] crate::Vector<T, S>);
        $implement!([Y: crate::Layout] crate::Odd<T, Y>);
        $implement!([Y: crate::Layout] crate::Even<T, Y>);
        $implement!([Y: crate::Layout] crate::Graded<T, Y>);
        $implement!([Y: crate::Layout, Z: crate::Sign] crate::Reduced<T, Y, Z>);
        $implement!([C: crate::Coupling] crate::Coefficient<T, C>);
        $implement!([] crate::Pauli<T>);
        $implement!([const N: usize] crate::BlockPauli<T, N>);
    };
}

/// Calls a macro for each type that has a dense form, and passes on any further arguments.
#[allow(unused_macros, reason = "which features use it varies")]
macro_rules! for_each_matrix {
    ($implement:ident $($rest:tt)*) => {
        $implement!([T, Y: crate::Layout] crate::Odd<T, Y> $($rest)*);
        $implement!([T, Y: crate::Layout] crate::Even<T, Y> $($rest)*);
        $implement!([T, Y: crate::Layout] crate::Graded<T, Y> $($rest)*);
        $implement!([T, Y: crate::Layout, Z: crate::Sign] crate::Reduced<T, Y, Z> $($rest)*);
        $implement!([M] crate::TransposedAssignment<M> $($rest)*);
        $implement!([T] crate::Pauli<T> $($rest)*);
        $implement!([T, const N: usize] crate::BlockPauli<T, N> $($rest)*);
    };
}

#[cfg(feature = "approx")]
mod approx;
#[cfg(feature = "bytemuck")]
mod bytemuck;
#[cfg(feature = "defmt")]
mod defmt;
#[cfg(feature = "mint")]
mod mint;
#[cfg(feature = "nalgebra")]
mod nalgebra;
#[cfg(feature = "rand")]
mod rand;
#[cfg(feature = "serde")]
mod serde;
