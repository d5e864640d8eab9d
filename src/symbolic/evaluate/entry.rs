//! The two kinds of number that a program can run in.

use super::Complex;
use crate::{Complexify, RealOrComplex, Steppable};

/// `f64` or `Complex<f64>`.
pub trait Entry: RealOrComplex<Magnitude = f64> + Steppable + Complexify + From<f64> {
    /// A real number cannot hold an imaginary part, and becomes NaN.
    fn from_complex(z: Complex) -> Self;
    fn to_complex(self) -> Complex;
    /// The real and imaginary parts, each times its factor.
    fn scale_parts(self, factors: [f64; 2]) -> Self;
}

impl Entry for f64 {
    fn from_complex(z: Complex) -> Self {
        if z.im == 0.0 { z.re } else { Self::NAN }
    }

    fn to_complex(self) -> Complex {
        self.into()
    }

    fn scale_parts(self, [factor, _]: [f64; 2]) -> Self {
        factor * self
    }
}

impl Entry for Complex {
    fn from_complex(z: Complex) -> Self {
        z
    }

    fn to_complex(self) -> Complex {
        self
    }

    fn scale_parts(self, [re, im]: [f64; 2]) -> Self {
        Self::new(re * self.re, im * self.im)
    }
}
