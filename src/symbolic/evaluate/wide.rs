//! Scalars of any size, for a function that overflows on the way to a value in range, as
//! sinh(t)/cosh²(t) does.

use super::functions::Arithmetic;
use super::{Complex, functions};
use crate::symbolic::expr::Function;

/// `factor` times e to the power of `exponent`, which is 0 for a number in range.
#[derive(Clone, Copy, Debug)]
pub struct Wide {
    pub factor: Complex,
    pub exponent: f64,
}

impl From<Complex> for Wide {
    fn from(factor: Complex) -> Self {
        Self { factor, exponent: 0.0 }
    }
}

impl Wide {
    /// The number itself, which may be infinite or zero.
    pub fn narrow(self) -> Complex {
        let half = libm::exp(self.exponent / 2.0);
        let part = |x: f64| if x == 0.0 { x } else { x * half * half };
        Complex::new(part(self.factor.re), part(self.factor.im))
    }

    /// The same number with a factor of size 1, unless it is zero or not finite.
    fn split(self) -> Option<Self> {
        let size = self.factor.l1_norm();
        let exponent = self.exponent + libm::log(size);
        exponent.is_finite().then(|| Self { factor: self.factor.unscale(size), exponent })
    }

    fn exp(z: Complex) -> Self {
        Self { factor: Complex::cis(z.im), exponent: z.re }
    }

    fn times(self, other: Self) -> Self {
        Self { factor: self.factor * other.factor, exponent: self.exponent + other.exponent }
    }

    fn plus(self, other: Self) -> Self {
        let exponent = self.exponent.max(other.exponent);
        let [a, b] = [self, other].map(|x| x.factor * libm::exp(x.exponent - exponent));
        Self { factor: a + b, exponent }
    }

    /// (eᶻ + `sign` e⁻ᶻ) times `factor`.
    fn hyperbolic(z: Complex, sign: f64, factor: Complex) -> Self {
        Self::exp(z).plus(Self::exp(-z).times(Complex::from(sign).into())).times(factor.into())
    }

    pub fn apply(operation: Arithmetic, a: Self, b: Self) -> Self {
        let plain = operation.apply(a.narrow(), b.narrow());
        let in_range = |z: Complex| z.l1_norm().is_normal();
        if a.exponent == 0.0 && b.exponent == 0.0 && in_range(plain) {
            return plain.into();
        }
        let wide = match operation {
            Arithmetic::Add if a.factor == Complex::ZERO => Some(b),
            Arithmetic::Add if b.factor == Complex::ZERO => Some(a),
            Arithmetic::Multiply if plain.is_nan() && a.factor * b.factor == Complex::ZERO => {
                Some(Complex::ZERO.into())
            }
            _ => a
                .split()
                .zip(b.split())
                .map(|(a, split)| a.apply_split(operation, split, b.narrow())),
        };
        match wide.filter(|wide| wide.factor.is_finite() && wide.exponent.is_finite()) {
            Some(wide) if in_range(wide.narrow()) || wide.factor == Complex::ZERO => {
                wide.narrow().into()
            }
            Some(wide) => wide,
            None => plain.into(),
        }
    }

    /// Both operands are split, and `power` is the second as it was.
    fn apply_split(self, operation: Arithmetic, other: Self, power: Complex) -> Self {
        let (Self { factor, exponent }, z, half) = (self, self.narrow(), Complex::from(0.5));
        let of_factor = |exponent| Self { factor: operation.apply(factor, power), exponent };
        match operation {
            Arithmetic::Add => self.plus(other),
            Arithmetic::Multiply => self.times(other),
            Arithmetic::Raise => of_factor(0.0).times(Self::exp(power * exponent)),
            Arithmetic::Real => of_factor(exponent),
            Arithmetic::Power(n) => of_factor(exponent * f64::from(n)),
            Arithmetic::Call(Function::Root(n)) => of_factor(exponent / f64::from(n)),
            Arithmetic::Call(Function::Ln) => {
                (functions::call(Function::Ln, factor) + exponent).into()
            }
            Arithmetic::Call(Function::Exp) => Self::exp(z),
            Arithmetic::Call(Function::Cosh) => Self::hyperbolic(z, 1.0, half),
            Arithmetic::Call(Function::Cos) if z.im.abs() > 1.0 => {
                Self::hyperbolic(z * Complex::I, 1.0, half)
            }
            Arithmetic::Call(Function::Sinh) if z.re.abs() > 1.0 => Self::hyperbolic(z, -1.0, half),
            Arithmetic::Call(Function::Sin) if z.im.abs() > 1.0 => {
                Self::hyperbolic(z * Complex::I, -1.0, -half * Complex::I)
            }
            Arithmetic::Call(function) => functions::call(function, z).into(),
        }
    }
}
