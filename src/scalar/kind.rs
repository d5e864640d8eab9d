//! What a scalar is. Nothing else in the crate compares types.
//!
//! [`Scalar`](super::Scalar) has a blanket impl, so a product can tell a float only by its
//! `TypeId`, which the optimiser folds away. A [`Domain`] is implemented type by type, so it can
//! describe itself in a constant, its [`Kind`].

use core::any::{Any, TypeId};

use num_complex::Complex;
use num_rational::Ratio;
use num_traits::PrimInt;

use super::{Arithmetic, Domain, Lanes, Residue, Widest};

/// What a [`Domain`] is made of, under any `Complex`.
#[derive(Clone, Copy, Debug)]
pub enum Base {
    /// `f32` or `f64`.
    Float,
    /// Primitive integers, or a `Rational` of them.
    FixedWidth,
    /// A bare `Ratio` of fixed width, whose overflow leaves no sign.
    Wrapping,
    /// Residues, which cannot overflow but are slow to divide.
    Modular,
    Other,
}

/// What the crate knows of one of its own scalars, and a user's type leaves at `UNKNOWN`.
#[derive(Debug)]
pub struct Kind<T> {
    pub(crate) base: Base,
    /// How many times `Complex` has been applied.
    pub(crate) complex_depth: u32,
    /// An unmarked exact value, in the one type that holds all those of fixed width.
    pub(crate) to_widest: fn(&T) -> Option<Widest>,
    /// The reverse. What does not fit is marked, or is `None` in a type that has no marks.
    pub(crate) from_widest: fn(Widest) -> Option<T>,
    /// An exact value of fixed width, modulo an integer.
    pub(crate) residue: fn(&T, i128) -> Option<Residue>,
    times_innermost_i: fn(T) -> T,
    /// The value with each outer i replaced by ± the innermost, as the bits of a number say.
    pub(crate) to_field_factor: fn(T, u32) -> T,
    /// The reverse: the sum of these over all the fields is the value times their number.
    pub(crate) to_field_share: fn(T, u32) -> T,
}

impl<T> Kind<T> {
    pub(crate) const UNKNOWN: Self = Self::of(Base::Other);

    pub(crate) const fn of(base: Base) -> Self {
        Self {
            base,
            complex_depth: 0,
            to_widest: |_| None,
            from_widest: |_| None,
            residue: |_, _| None,
            times_innermost_i: |x| x,
            to_field_factor: |x, _| x,
            to_field_share: |x, _| x,
        }
    }

    pub(crate) const fn exact(
        base: Base,
        to_widest: fn(&T) -> Option<Widest>,
        from_widest: fn(Widest) -> Option<T>,
        residue: fn(&T, i128) -> Option<Residue>,
    ) -> Self {
        Self { to_widest, from_widest, residue, ..Self::of(base) }
    }
}

impl<T: Domain> Kind<Complex<T>> {
    pub(crate) const COMPLEX: Self =
        if T::VECPARAM_KIND.complex_depth == 0 { Self::ONE_I } else { Self::SEVERAL_I };

    const ONE_I: Self = Self {
        complex_depth: T::VECPARAM_KIND.complex_depth + 1,
        to_widest: |z| Some(Complex::new(to_widest(&z.re)?.re, to_widest(&z.im)?.re)),
        from_widest: |z| Some(Complex::new(from_widest(z.re.into())?, from_widest(z.im.into())?)),
        residue: |z, modulus| {
            let residue = T::VECPARAM_KIND.residue;
            residue(&z.re, modulus)?.with_imaginary(residue(&z.im, modulus)?)
        },
        times_innermost_i: |z| Complex::new(-z.im, z.re),
        ..Self::of(T::VECPARAM_KIND.base)
    };

    // Only a value that lacks the outer i has a widest form.
    const SEVERAL_I: Self = Self {
        to_widest: |z| to_widest(&z.re).filter(|_| z.im.is_zero()),
        from_widest: |z| Some(Complex::new(from_widest(z)?, T::zero())),
        times_innermost_i: |z| {
            let turn = T::VECPARAM_KIND.times_innermost_i;
            Complex::new(turn(z.re), turn(z.im))
        },
        to_field_factor: |z, field| {
            let im = (T::VECPARAM_KIND.times_innermost_i)(z.im);
            let value = if field & 1 == 0 { z.re + im } else { z.re - im };
            Complex::new((T::VECPARAM_KIND.to_field_factor)(value, field >> 1), T::zero())
        },
        to_field_share: |z, field| {
            let re = (T::VECPARAM_KIND.to_field_share)(z.re, field >> 1);
            let im = (T::VECPARAM_KIND.times_innermost_i)(re.clone());
            Complex::new(re, if field & 1 == 0 { -im } else { im })
        },
        ..Self::ONE_I
    };
}

#[inline]
pub fn to_widest<T: Domain>(x: &T) -> Option<Widest> {
    (const { T::VECPARAM_KIND.to_widest })(x)
}

#[inline]
pub fn from_widest<T: Domain>(z: Widest) -> Option<T> {
    (const { T::VECPARAM_KIND.from_widest })(z)
}

/// Whether T is `f32`, `f64` or a `Complex` of either.
pub const fn is_real_or_complex<T: Domain>() -> bool {
    matches!(T::VECPARAM_KIND.base, Base::Float) && T::VECPARAM_KIND.complex_depth <= 1
}

pub const fn is_rounded<T: Domain>() -> bool {
    matches!(T::ARITHMETIC, Arithmetic::Rounded)
}

/// Whether T is made of primitive integers: one of them, a `Rational`, or complex over those.
pub const fn is_fixed_width<T: Domain>() -> bool {
    matches!(T::VECPARAM_KIND.base, Base::FixedWidth)
}

/// Whether T is a finite field.
pub const fn is_modular<T: Domain>() -> bool {
    matches!(T::VECPARAM_KIND.base, Base::Modular) && !splits::<T>()
}

/// Whether T holds more than one i, and so has zero divisors.
pub const fn splits<T: Domain>() -> bool {
    T::VECPARAM_KIND.complex_depth > 1
}

/// Whether T could be U. A `const` cannot compare types, but this keeps most of the code for one
/// scalar from being compiled for another.
pub const fn may_be<T, U>() -> bool {
    size_of::<T>() == size_of::<U>() && align_of::<T>() == align_of::<U>()
}

#[inline]
pub fn is<T: 'static, U: 'static>() -> bool {
    TypeId::of::<T>() == TypeId::of::<U>()
}

/// `value`, if it is a U.
#[inline]
pub fn cast<U: 'static>(value: &impl Any) -> Option<&U> {
    (value as &dyn Any).downcast_ref()
}

/// The floats in a T, if it is made of them.
pub const fn floats_in<T>() -> usize {
    size_of::<T>() / align_of::<T>()
}

/// Whether T is F, `Complex<F>` or lanes of F, all of which are laid out as an array of F.
#[inline]
pub fn is_made_of<T: 'static, F: 'static>() -> bool {
    macro_rules! lanes {
        ($($width:literal)*) => {
            match size_of::<T>() / size_of::<F>() {
                $($width => is::<T, Lanes<F, $width>>,)*
                _ => is::<T, F>,
            }
        };
    }
    let is_lanes: fn() -> bool = const {
        lanes!(1 2 3 4 5 6 7 8 9 10 11 12 13 14 15 16 17 18 19 20 21 22 23 24 25 26 27 28 29 30 31 32
            33 34 35 36 37 38 39 40 41 42 43 44 45 46 47 48 49 50 51 52 53 54 55 56 57 58 59 60 61 62
            63 64)
    };
    is::<T, F>() || is::<T, Complex<F>>() || is_lanes()
}

/// Whether T is a float, a complex float or lanes of floats.
#[inline]
pub fn is_float<T: 'static>() -> bool {
    is_made_of::<T, f32>() || is_made_of::<T, f64>()
}

/// The first answer that `$ask::<T, I>` gives for any primitive integer I.
macro_rules! for_some_integer {
    ($ask:ident($value:expr)) => {
        for_some_integer!($ask($value), i8 i16 i32 i64 i128 isize)
    };
    ($ask:ident($value:expr), $($int:ty)*) => {{
        $(if const { align_of::<T>() == align_of::<$int>() }
            && let Some(answer) = $ask::<T, $int>($value)
        {
            return Some(answer);
        })*
        None
    }};
}

/// The value of a primitive integer or a complex one, and `None` for any other type.
#[inline]
pub fn read_integer<T: 'static>(value: &T) -> Option<Complex<i128>> {
    #[inline]
    fn read<T: 'static, I: PrimInt + 'static>(value: &T) -> Option<Complex<i128>> {
        let z = cast::<I>(value).map(Complex::from).or(cast(value).copied())?;
        Some(Complex::new(z.re.to_i128()?, z.im.to_i128()?))
    }
    for_some_integer!(read(value))
}

/// The reverse, if the value fits. A real type takes the real part.
#[inline]
pub fn write_integer<T: Clone + 'static>(value: Complex<i128>) -> Option<T> {
    #[inline]
    fn write<T: Clone + 'static, I: PrimInt + 'static>(z: Complex<i128>) -> Option<T> {
        let re = I::from(z.re)?;
        cast(&re).cloned().or_else(|| cast(&Complex::new(re, I::from(z.im)?)).cloned())
    }
    for_some_integer!(write(value))
}

/// Whether negating `value` would overflow with no sign of it: whether it holds a least integer.
pub fn lacks_negative<T: 'static>(value: &T) -> bool {
    fn in_parts<T: 'static, R: 'static>(value: &T, is_least: fn(&R) -> bool) -> bool {
        cast(value).is_some_and(is_least)
            || cast(value).is_some_and(|z: &Complex<R>| is_least(&z.re) || is_least(&z.im))
    }
    fn least<T: 'static, I: PrimInt + 'static>(value: &T) -> Option<()> {
        let is_found = in_parts(value, |x: &I| *x == I::min_value())
            || in_parts(value, |x: &Ratio<I>| *x.numer() == I::min_value());
        is_found.then_some(())
    }
    let find = || for_some_integer!(least(value));
    find().is_some()
}
