//! Textbook dense matrices, which share no code with the crate.

use std::ops::{Add, Div, Mul, Neg, Sub};

use vecparam::Matrix;
use vecparam::num_traits::{One, Zero};

#[derive(Clone, Debug, PartialEq)]
pub struct Oracle<T>(pub Vec<Vec<T>>);

#[inline(never)]
pub fn dense<M: Matrix>(m: &M) -> Oracle<M::Entry> {
    Oracle::from_fn(M::K, |row, col| m.entry(row, col))
}

impl<T: Clone> Oracle<T> {
    pub fn from_fn(size: usize, entry: impl Fn(usize, usize) -> T) -> Self {
        Self::from_dyn(size, &entry)
    }

    /// A copy of these loops for each closure would be slow to compile.
    #[inline(never)]
    fn from_dyn(size: usize, entry: &dyn Fn(usize, usize) -> T) -> Self {
        Self((0..size).map(|row| (0..size).map(|col| entry(row, col)).collect()).collect())
    }

    pub fn at(&self, row: usize, col: usize) -> T {
        self.0[row][col].clone()
    }

    pub fn map<U: Clone>(&self, f: impl Fn(T) -> U) -> Oracle<U> {
        Oracle::from_fn(self.0.len(), |row, col| f(self.at(row, col)))
    }

    pub fn transpose(&self) -> Self {
        Self::from_fn(self.0.len(), |row, col| self.at(col, row))
    }
}

impl<T> Oracle<T>
where
    T: Clone + Zero + One + Sub<Output = T> + Neg<Output = T> + Div<Output = T>,
{
    pub fn identity(size: usize) -> Self {
        Self::from_fn(size, |row, col| if row == col { T::one() } else { T::zero() })
    }

    pub fn trace(&self) -> T {
        (0..self.0.len()).fold(T::zero(), |sum, i| sum + self.at(i, i))
    }

    pub fn power(&self, exponent: usize) -> Self {
        (0..exponent).fold(Self::identity(self.0.len()), |product, _| &product * self)
    }

    /// The determinant and the inverse, for exact scalars.
    pub fn invert(&self) -> (T, Option<Self>) {
        let size = self.0.len();
        let joined = self.0.iter().zip(Self::identity(size).0);
        let mut rows: Vec<Vec<T>> =
            joined.map(|(row, unit)| [row.clone(), unit].concat()).collect();
        let mut determinant = T::one();
        for k in 0..size {
            let Some(found) = (k..size).find(|&i| !rows[i][k].is_zero()) else {
                return (T::zero(), None);
            };
            rows.swap(k, found);
            let pivot = rows[k][k].clone();
            determinant = determinant * if found == k { pivot.clone() } else { -pivot.clone() };
            let unit: Vec<T> = rows[k].iter().map(|x| x.clone() / pivot.clone()).collect();
            for row in rows.iter_mut().filter(|row| !row[k].is_zero()) {
                let factor = row[k].clone();
                for (x, y) in row.iter_mut().zip(&unit).filter(|(_, y)| !y.is_zero()) {
                    *x = x.clone() - factor.clone() * y.clone();
                }
            }
            rows[k] = unit;
        }
        (determinant, Some(Self::from_fn(size, |row, col| rows[row][size + col].clone())))
    }
}

impl<T: Clone + Zero + Mul<Output = T>> Mul<&Oracle<T>> for &Oracle<T> {
    type Output = Oracle<T>;

    fn mul(self, other: &Oracle<T>) -> Oracle<T> {
        let size = self.0.len();
        Oracle::from_fn(size, |row, col| {
            (0..size).fold(T::zero(), |sum, k| sum + self.at(row, k) * other.at(k, col))
        })
    }
}

impl<T: Clone + Zero + Mul<Output = T>> Mul<&Self> for Oracle<T> {
    type Output = Self;

    fn mul(self, other: &Self) -> Self {
        &self * other
    }
}

impl<T: Clone + Zero> Add for Oracle<T> {
    type Output = Self;

    fn add(self, other: Self) -> Self {
        Self::from_fn(self.0.len(), |row, col| self.at(row, col) + other.at(row, col))
    }
}
