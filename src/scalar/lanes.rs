use core::array;
use core::ops::Neg;

use num_traits::{Inv, One, Zero};

use super::floating::IsFloating;
use super::simd::{Operation, Simd, lanewise};
use super::{Batch, Components, Real};
use crate::Error;

/// W independent floats that act as one scalar, so that W systems share each SIMD instruction.
///
/// Every lane gets the same bits as it would alone. W can be 1 to 64. Choose 8 for `f32` and 4 for
/// `f64`, or twice that: at those widths, products and steps use AVX2 wherever the CPU has it.
///
/// When a stepper sees a lane blow up, that lane keeps its last finite state and time, the others
/// run to the end, and [`Error::LanesStopped`] says which stopped. Inverses pivot differently in
/// each system, so they work on unpacked values only.
///
/// ```
/// use vecparam::{Lanes, P2};
///
/// let systems: Vec<P2<f32, 1, 1>> = (0..11).map(|i| P2::new([[[i as f32]]], [[[0.1]]])).collect();
/// let mut cubes = Vec::new();
/// for chunk in systems.chunks(8) {
///     let batch = Lanes::<f32, 8>::pack(chunk)?.cube();
///     cubes.extend(Lanes::unpack(&batch).take(chunk.len()));
/// }
/// assert!(systems.iter().map(P2::cube).eq(cubes));
/// # Ok::<(), vecparam::Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq)]
#[repr(transparent)]
pub struct Lanes<T, const W: usize>(pub(crate) [T; W]);

impl<T: Real, const W: usize> Lanes<T, W> {
    /// One value for each lane.
    #[inline]
    pub const fn new(values: [T; W]) -> Self {
        const { assert!(1 <= W && W <= 64, "the number of lanes must be 1 to 64") };
        Self(values)
    }

    /// The same value in every lane.
    #[inline]
    pub const fn splat(value: T) -> Self {
        Self::new([value; W])
    }

    /// Unlike `array::from_fn`, this is inlined early enough to become a shuffle.
    #[expect(clippy::needless_range_loop, reason = "a plain loop unrolls soonest")]
    #[inline(always)]
    pub(crate) fn gather(lane: impl Fn(usize) -> T) -> Self {
        let mut values = [T::zero(); W];
        for i in 0..W {
            values[i] = lane(i);
        }
        Self(values)
    }

    /// [`Simd::opaque`], for lanes that fill a narrow register.
    #[inline(always)]
    pub(crate) fn opaque(mut self) -> Self {
        let simd = T::NarrowToken::default();
        T::NarrowToken::write(simd.opaque(simd.read(&self.0)), &mut self.0);
        self
    }

    /// The value of each lane.
    #[inline]
    pub const fn to_array(self) -> [T; W] {
        self.0
    }

    /// The same matrix, vector or state in every lane.
    pub fn broadcast<M: Components<Scalar = T>>(value: &M) -> M::With<Self> {
        value.map(|&x| Self::splat(x))
    }

    /// Puts up to W matrices, vectors or states in lanes. Spare lanes repeat the last of them.
    ///
    /// # Errors
    /// [`Error::WrongLength`] if there are none, or more than W.
    pub fn pack<M: Components<Scalar = T>>(values: &[M]) -> Result<M::With<Self>, Error> {
        let found = values.len();
        let wrong_length = Error::WrongLength { expected: found.clamp(1, W), found };
        let (last, others) = values.split_last().filter(|_| found <= W).ok_or(wrong_length)?;
        let mut batch = Self::broadcast(last);
        for (lane, value) in others.iter().enumerate() {
            for (lanes, &x) in batch.components_mut().zip(value.components()) {
                lanes.0[lane] = x;
            }
        }
        Ok(batch)
    }

    /// The W values in a batch. After a partial [`pack`](Self::pack), `take` as many as went in.
    pub fn unpack<M: Components<Scalar = Self>>(
        batch: &M,
    ) -> impl ExactSizeIterator<Item = M::With<T>> {
        (0..W).map(|lane| batch.map(|lanes| lanes.0[lane]))
    }
}

macro_rules! lanewise {
    ($($Op:ident::$op:ident, $Assign:ident::$assign:ident;)*) => {$(
        scalar_operator!(
            impl[T: Real, const W: usize] $Op::$op, $Assign::$assign(a, b: Lanes<T, W>) {
                Lanes(lanewise(Operation::$Op, a.0, b.0))
            }
        );
    )*};
}
lanewise! {
    Add::add, AddAssign::add_assign;
    Sub::sub, SubAssign::sub_assign;
    Mul::mul, MulAssign::mul_assign;
    Div::div, DivAssign::div_assign;
}
scalar_folds!(impl[T: Real, const W: usize] Lanes<T, W>);

impl<T: Real, const W: usize> From<T> for Lanes<T, W> {
    #[inline]
    fn from(value: T) -> Self {
        Self::splat(value)
    }
}

impl<T: Real, const W: usize> Neg for Lanes<T, W> {
    type Output = Self;

    #[inline]
    fn neg(self) -> Self {
        Self(array::from_fn(|lane| -self.0[lane]))
    }
}

impl<T: Real, const W: usize> Inv for Lanes<T, W> {
    type Output = Self;

    #[inline]
    fn inv(self) -> Self {
        Self::one() / self
    }
}

impl<T: Real, const W: usize> Zero for Lanes<T, W> {
    #[inline]
    fn zero() -> Self {
        Self::splat(T::zero())
    }

    fn is_zero(&self) -> bool {
        self.0.iter().all(T::is_zero)
    }
}

impl<T: Real, const W: usize> One for Lanes<T, W> {
    #[inline]
    fn one() -> Self {
        Self::splat(T::one())
    }
}

impl<T: Real, const W: usize> Default for Lanes<T, W> {
    fn default() -> Self {
        Self::zero()
    }
}

impl<T: Real, const W: usize> Batch for Lanes<T, W> {
    const LANE_MASK: Option<u64> = Some(u64::MAX >> (64 - W));

    #[inline]
    fn in_each_lane(value: f64) -> Option<Self> {
        Some(Self::splat(T::constant(value)))
    }

    #[inline]
    fn nonzero_lanes(self) -> u64 {
        // The usual answers need no shifts.
        match self.0.iter().filter(|x| !x.is_zero()).count() {
            0 => 0,
            count if count == W => u64::MAX >> (64 - W),
            _ => self.0.iter().rfold(0, |mask, x| mask << 1 | u64::from(!x.is_zero())),
        }
    }

    fn from_lane_mask(mask: u64) -> Self {
        Self(array::from_fn(|lane| if mask >> lane & 1 == 1 { T::one() } else { T::zero() }))
    }

    #[inline]
    fn in_zero_lanes(self, then: Self, otherwise: Self) -> Self {
        Self(array::from_fn(|i| if self.0[i].is_zero() { then.0[i] } else { otherwise.0[i] }))
    }
}

impl<T: Real, const W: usize> IsFloating for Lanes<T, W> {}
