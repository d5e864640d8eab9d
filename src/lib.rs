//! Sparse block matrices stored as vectors, without `std` or allocation.
//!
//! Bruschi and Calogero, in *Convenient parameterizations of matrices in terms of vectors*, write
//! a sparse matrix U as two sets of vectors, r and r̃. A product of an odd number of such matrices
//! has the same form, and its vectors are given by dot products alone, so they rotate when those of
//! the factors do. A matrix equation is then a rotation-invariant system of vector equations.
//!
//! ```
//! use vecparam::{Matrix6, Rational, Rotation, prelude::*};
//!
//! // Six 3-vectors are a 6×6 matrix.
//! let u = Matrix6::new(
//!     [[[2, 1, 0]], [[1, 3, 1]], [[0, 1, 4]]],
//!     [[[1, 0, 2]], [[0, 1, 0]], [[3, 0, 1]]],
//! );
//! let u = u.map(|&x| Rational::<i64>::from(x));
//! assert_eq!(u * u.try_inverse()? * u, u);
//!
//! let turn = Rotation::cayley(|_, _| Rational::new(1, 2))?;
//! assert_eq!(u.rotated(&turn).cube(), u.cube().rotated(&turn));
//! # Ok::<(), vecparam::Error>(())
//! ```
//!
//! # Where to look
//!
//! | For | See |
//! | --- | --- |
//! | The two parameterizations | [`P1`], [`P2`], and [`Odd`] for their methods |
//! | Coefficients and even products | [`A1`], [`GeneralA1`], [`A2`], [`Even`], [`Graded`], [`commutator`] |
//! | 2×2 matrices as a scalar and a vector | [`Pauli`], [`BlockPauli`] |
//! | Vectors and rotations | [`Vector`], [`exterior_product`], [`dual_basis`], [`Rotation`] |
//! | Dense forms | [`Matrix`], [`Dense`], [`TransposedAssignment`] |
//! | Powers, polynomials and reductions | [`OddMatrix`], [`Anticommutator`], [`Reduced`] |
//! | Solving equations | [`Adaptive`], [`Symplectic`], [`RungeKutta`], [`Chain`], [`Oscillator`] |
//! | Exact arithmetic | [`Rational`], [`Fp`], [`verify`] |
//! | Many systems at once | [`Lanes`] |
//! | Generic code | [`Scalar`], [`Ring`], [`Domain`], [`Field`], [`Real`], [`Layout`], [`integer`], [`fraction`] |
//!
//! # Terms
//!
//! | Term | Meaning |
//! | --- | --- |
//! | odd matrix | One that is `[[0, V], [Ṽ, 0]]` once its rows and columns are reordered. V holds the vectors r, and Ṽ the vectors r̃. |
//! | even matrix | One that is block diagonal in the same order, such as a product of two odd ones. |
//! | coefficient | An even matrix that rotations leave unchanged. |
//! | label, component | An index that says which vector is meant, and one that runs along a vector. |
//! | reduction | A linear relation among the vectors, such as r̃ = ±r, that an equation preserves. |
//! | covariant | Rotating the inputs rotates the output in the same way. |
//! | invalid value | The NaN of [`Rational`] and [`Fp`]: what an overflow or a division by zero gives. `is_marked` detects it. |
//!
//! # Conventions
//!
//! - Indices count from zero. Numbers such as (3e) are the paper's equations.
//! - Dense arrays are indexed `[row][col]`, and a rotation R takes v to Rv.
//! - Dot products never conjugate.
//! - Sums run in a fixed order and nothing is fused, so float results have the same bits in debug
//!   and release, at every SIMD width and on every IEEE 754 target. Only the sign and payload of a
//!   NaN can differ.
//! - A wrong shape, or a dimension of 0, does not compile. A few of these checks run only when code
//!   is generated, so `cargo build` reports them and `cargo check` may not.
//! - Nothing panics, except for an index out of range and the scalar type's own arithmetic, such as
//!   integer overflow in debug builds. What can fail returns an [`Error`].
//! - The API is what these pages show. The items that a sealed trait inherits from a private one
//!   are not part of it, and may change.
//!
//! # Features
//!
//! All are off by default. Only `symbolic` needs `alloc`, and only `cli` needs `std`.
//!
//! | Feature | Adds |
//! | --- | --- |
//! | `approx` | approximate equality by components, for approx 0.5 and 0.7; for `Complex`, turn on approx's own feature |
//! | `bytemuck` | `Pod` and `Zeroable` |
//! | `cli` | the `vecparam` command, which offers `symbolic` from a shell |
//! | `defmt` | `Format` |
//! | `mint` | vectors, the blocks V and Ṽ, rotations, quaternions and 2×2 and 4×4 matrices, which reach glam |
//! | `nalgebra` | for nalgebra 0.35: dense matrices, the blocks V and Ṽ, vectors, rotations and quaternions |
//! | `rand` | for rand 0.10: random matrices, and uniformly random rotations |
//! | `serde` | a stored form for every size, which later releases keep reading |
//! | `symbolic` | reads a matrix equation from text, and gives its vector form, its solution, whether it is integrable, and Rust |

#![no_std]

#[cfg(feature = "symbolic")]
extern crate alloc;

// Each module depends only on those above it.
mod error;
#[macro_use]
mod scalar;
#[macro_use]
mod kernel;
#[macro_use]
mod geometry;
#[macro_use]
mod matrix;

mod solve;
pub mod verify;

#[cfg(feature = "symbolic")]
pub mod symbolic;

mod interop;

pub use error::Error;
pub use geometry::*;
pub use matrix::*;
#[doc(no_inline)]
pub use num_complex::Complex;
pub use scalar::*;
pub use solve::*;
pub use {generic_array, num_complex, num_rational, num_traits, typenum};

/// Runs the examples in the README and the manual.
#[cfg(doctest)]
mod manual {
    #[doc = include_str!("../README.md")]
    mod readme {}
    #[doc = include_str!("../docs/embedded.md")]
    mod embedded {}
    #[doc = include_str!("../docs/equations.md")]
    mod equations {}
    #[doc = include_str!("../docs/operations.md")]
    mod operations {}
    #[doc = include_str!("../docs/scalars.md")]
    mod scalars {}
    #[doc = include_str!("../docs/shape-errors.md")]
    mod shape_errors {}
    #[cfg(feature = "serde")]
    #[doc = include_str!("../docs/stored-form.md")]
    mod stored_form {}
    #[doc = include_str!("../docs/tutorial.md")]
    mod tutorial {}
}

/// The traits that methods live on.
pub mod prelude {
    #[doc(no_inline)]
    pub use num_traits::{One, Zero};

    pub use crate::{Anticommutator, Components, Dense, Matrix, OddMatrix, Rotate, VectorNorm};
}
