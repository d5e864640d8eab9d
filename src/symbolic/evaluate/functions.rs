//! Functions of a scalar. A real argument gives an exactly real result wherever it can.

use num_traits::One;

use super::Complex;
use crate::scalar::power;
use crate::symbolic::expr::Function;

/// An operation on two scalars. Some use only the first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Arithmetic {
    Add,
    Multiply,
    Raise,
    Power(i32),
    Call(Function),
    /// The real part, or NaN if there is more than rounding beside it.
    Real,
}

impl Arithmetic {
    pub fn apply(self, a: Complex, b: Complex) -> Complex {
        match self {
            Self::Add => a + b,
            Self::Multiply => a * b,
            Self::Raise => raise(a, b),
            Self::Power(exponent) => whole_power(a, exponent),
            Self::Call(function) => call(function, a),
            Self::Real => if a.im.abs() <= 1e-9 * a.re.abs() { a.re } else { f64::NAN }.into(),
        }
    }
}

pub fn call(function: Function, z: Complex) -> Complex {
    if z.im == 0.0
        && let Some(real) = of_real(function, z.re)
    {
        return real.into();
    }
    match function {
        Function::Sin => z.sin(),
        Function::Cos => z.cos(),
        Function::Tan => tanh(z * Complex::I) * -Complex::I,
        Function::Sinh => z.sinh(),
        Function::Cosh => z.cosh(),
        Function::Tanh => tanh(z),
        Function::Exp => z.exp(),
        Function::Ln => above_the_cut(z).ln(),
        Function::Root(2) => above_the_cut(z).sqrt(),
        Function::Root(n) => above_the_cut(z).powf(f64::from(n).recip()),
    }
}

fn of_real(function: Function, x: f64) -> Option<f64> {
    Some(match function {
        Function::Sin => libm::sin(x),
        Function::Cos => libm::cos(x),
        Function::Tan => libm::tan(x),
        Function::Sinh => libm::sinh(x),
        Function::Cosh => libm::cosh(x),
        Function::Tanh => libm::tanh(x),
        Function::Exp => libm::exp(x),
        Function::Ln if x < 0.0 => return None,
        Function::Ln => libm::log(x),
        Function::Root(n) if x < 0.0 && n % 2 == 0 => return None,
        Function::Root(2) => libm::sqrt(x),
        Function::Root(3) => libm::cbrt(x),
        Function::Root(n) => libm::pow(x.abs(), f64::from(n).recip()).copysign(x),
    })
}

/// Far from the imaginary axis the usual quotient overflows, though the result is ±1.
fn tanh(z: Complex) -> Complex {
    if z.re.abs() > 300.0 { z.re.signum().into() } else { z.tanh() }
}

/// Turns an imaginary part of −0 into 0, so that √−1 is i however the −1 came about.
fn above_the_cut(z: Complex) -> Complex {
    Complex::new(z.re, z.im + 0.0)
}

/// The principal value of `base` to the power `exponent`.
pub fn raise(base: Complex, exponent: Complex) -> Complex {
    let is_whole = libm::trunc(exponent.re) == exponent.re;
    if base.im == 0.0 && exponent.im == 0.0 && (base.re >= 0.0 || is_whole) {
        libm::pow(base.re, exponent.re).into()
    } else {
        (exponent * above_the_cut(base).ln()).exp()
    }
}

pub fn whole_power(base: Complex, exponent: i32) -> Complex {
    let count = exponent.unsigned_abs();
    if base.im == 0.0 {
        let product = power(base.re, count, |a, b| a * b).unwrap_or(1.0);
        return if exponent < 0 { product.recip() } else { product }.into();
    }
    let base = if exponent < 0 { base.finv() } else { base };
    power(base, count, |a, b| a * b).unwrap_or_else(Complex::one)
}
