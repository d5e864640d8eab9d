//! Matrices are logged as the rows of their dense form, and coefficients as their two blocks.

use defmt::{Format, Formatter, write};

use crate::kernel::Len;
use crate::{
    Coefficient, Coupling, Error, FixedInt, Fp, Lanes, Matrix, Rational, Real, Rotation,
    SymmetricCoefficient, Vector,
};

fn rows<T: Format>(f: Formatter<'_>, size: usize, entry: impl Fn(usize, usize) -> T) {
    write!(f, "[");
    for row in 0..size {
        write!(f, "[{}", entry(row, 0));
        (1..size).for_each(|col| write!(f, ", {}", entry(row, col)));
        if row + 1 < size {
            write!(f, "], ");
        }
    }
    write!(f, "]]");
}

macro_rules! dense {
    ([$($generics:tt)*] $M:ty) => {
        impl<$($generics)*> Format for $M
        where
            Self: Matrix<Entry: Format>,
        {
            fn format(&self, f: Formatter<'_>) {
                rows(f, <Self as Matrix>::K, |row, col| self.entry(row, col));
            }
        }
    };
}
dense!([T, Y: crate::Layout] crate::Odd<T, Y>);
dense!([T, Y: crate::Layout] crate::Even<T, Y>);
dense!([T, Y: crate::Layout] crate::Graded<T, Y>);
dense!([T, Y: crate::Layout, Z: crate::Sign] crate::Reduced<T, Y, Z>);
dense!([M] crate::TransposedAssignment<M>);

impl<T: Format, const S: usize> Format for Vector<T, S> {
    fn format(&self, f: Formatter<'_>) {
        write!(f, "{=[?]}", &self.as_array()[..]);
    }
}

impl<M: Format, const C: usize> Format for crate::Chain<M, C> {
    fn format(&self, f: Formatter<'_>) {
        write!(f, "{=[?]}", &self.as_array()[..]);
    }
}

impl<T: Format, const S: usize> Format for Rotation<T, S> {
    fn format(&self, f: Formatter<'_>) {
        rows(f, S, |row, col| &self.rows()[row][col]);
    }
}

impl<T: Format> Format for crate::Pauli<T> {
    fn format(&self, f: Formatter<'_>) {
        write!(f, "({}, {})", self.rho, self.r);
    }
}

impl<T: Format, const N: usize> Format for crate::BlockPauli<T, N> {
    fn format(&self, f: Formatter<'_>) {
        rows(f, N, |j, k| &self[(j, k)]);
    }
}

impl<T: Format, C: Coupling> Format for Coefficient<T, C> {
    fn format(&self, f: Formatter<'_>) {
        write!(f, "{=str}: ", C::NAMES[0]);
        rows(f, C::Labels::LEN, |i, j| self.blocks.labels.view().at(i, j));
        write!(f, ", {=str}: ", C::NAMES[1]);
        rows(f, C::Components::LEN, |i, j| self.blocks.components.view().at(i, j));
    }
}

impl<T: Format, C: Coupling> Format for SymmetricCoefficient<T, C> {
    fn format(&self, f: Formatter<'_>) {
        write!(f, "{}", self.get());
    }
}

impl<T: Real + Format, const W: usize> Format for Lanes<T, W> {
    fn format(&self, f: Formatter<'_>) {
        write!(f, "{=[?]}", &self.to_array()[..]);
    }
}

impl<I: FixedInt + Format> Format for Rational<I> {
    fn format(&self, f: Formatter<'_>) {
        match self.to_ratio() {
            Ok(ratio) => write!(f, "{}/{}", ratio.numer(), ratio.denom()),
            Err(Error::Overflow) => write!(f, "overflow"),
            Err(_) => write!(f, "undefined"),
        }
    }
}

impl Format for Fp {
    fn format(&self, f: Formatter<'_>) {
        match self.to_u64() {
            Ok(value) => write!(f, "{=u64}", value),
            Err(_) => write!(f, "undefined"),
        }
    }
}
