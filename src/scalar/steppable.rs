use core::ops::Sub;

use num_traits::{FromPrimitive, Inv};

use super::Scalar;

/// A number that the solvers with a fixed step run on. Sealed.
///
/// It holds for every [`Floating`](crate::Floating) type, and with no impl from you for any `Copy`
/// scalar that has num-traits' `FromPrimitive` and `Inv`, such as dual and fixed-point numbers.
/// Generic code that steps a `Complex<T>` needs `T: Real + FromPrimitive`.
///
/// ```
/// use fixed::types::I16F16;
/// use vecparam::{State, Symplectic, Vector};
///
/// let mut state = State::new(Vector::new([I16F16::ONE]), Vector::zero());
/// Symplectic::Order2.evolve(&mut state, I16F16::ONE / 64, 64, |x| Ok(-x))?;
/// assert!((state.position[0].to_num::<f64>() - 1.0_f64.cos()).abs() < 1e-3);
/// # Ok::<(), vecparam::Error>(())
/// ```
#[diagnostic::on_unimplemented(
    message = "a stepper cannot run on `{Self}`",
    note = "a step rounds, so it needs `f32`, `f64`, `Complex`, `Lanes`, dual numbers or fixed-point numbers",
    note = "convert exact values first, as in `u.map(|x| x.to_f64().unwrap())`"
)]
pub trait Steppable: Scalar + Copy + PartialEq + Sub<Output = Self> + Batch {}

#[diagnostic::do_not_recommend]
impl<T: Scalar + Copy + PartialEq + Sub<Output = T> + Batch> Steppable for T {}

/// Any other number is a batch of one. Generic code sees these names, so they are unlike a user's.
pub trait Batch: Sized {
    /// A bit for each lane, or `None` if this is no batch.
    const LANE_MASK: Option<u64>;

    /// `value`, rounded, in every lane.
    fn in_each_lane(value: f64) -> Option<Self>;
    /// A bit for each lane that is not zero.
    fn nonzero_lanes(self) -> u64;
    /// The reverse: zero in the lanes whose bit is clear.
    fn from_lane_mask(mask: u64) -> Self;
    /// `then` in the lanes that are zero, and `otherwise` in the rest.
    fn in_zero_lanes(self, then: Self, otherwise: Self) -> Self;
}

// `Inv` keeps out the integers.
impl<T: Scalar + FromPrimitive + Inv> Batch for T {
    const LANE_MASK: Option<u64> = None;

    #[inline]
    fn in_each_lane(value: f64) -> Option<Self> {
        Self::from_f64(value)
    }

    #[inline]
    fn nonzero_lanes(self) -> u64 {
        u64::from(!self.is_zero())
    }

    fn from_lane_mask(mask: u64) -> Self {
        Self::from_u64(mask).unwrap_or_else(Self::zero)
    }

    #[inline]
    fn in_zero_lanes(self, then: Self, otherwise: Self) -> Self {
        if self.is_zero() { then } else { otherwise }
    }
}
