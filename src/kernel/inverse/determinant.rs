//! Determinants and exterior products: a closed form if it can be trusted, or else elimination.

use num_traits::Float;

use super::bicomplex::in_each_field;
use super::closed_form::is_safe_divisor;
use super::elimination::{Found, Goal, eliminate};
use super::size::{Size, size};
use super::workspace::Workspace;
use super::{check_all, scaling};
use crate::kernel::cofactors::{CLOSED_FORM_LIMIT, cofactor_row};
use crate::kernel::{Block, Dim, exact};
use crate::scalar::kind::{is_rounded, splits};
use crate::scalar::{Primitive, dot};
use crate::{Arithmetic, Components, Domain};

/// `value` times 2 to the power of `exponent`, so that a product can pass out of range and back.
#[derive(Clone, Debug)]
pub struct Scaled<T> {
    pub value: T,
    pub exponent: i32,
}

impl<T: Domain> Scaled<T> {
    pub fn new(value: T) -> Self {
        if !is_rounded::<T>() || value.check().is_err() {
            return Self { value, exponent: 0 };
        }
        let exponent = value.magnitude().binary_exponent();
        Self { value: value.times_power_of_two(-exponent), exponent }
    }

    pub fn times(self, other: Self) -> Self {
        let product = Self::new(self.value * other.value);
        Self { exponent: product.exponent + self.exponent + other.exponent, ..product }
    }

    pub fn unscale(self) -> T {
        if self.exponent == 0 { self.value } else { self.value.times_power_of_two(self.exponent) }
    }
}

/// The product of the determinants of the blocks in `stack`, negated if `negate`.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn determinant<T: Domain, D: Dim>(stack: &[T], negate: bool) -> T {
    if const { exact::eliminates::<T>() }
        && let Some(value) = exact::determinant::<T, D>(stack, negate)
    {
        return value;
    }
    let sign = if negate { -T::one() } else { T::one() };
    let blocks = || stack.chunks_exact(D::LEN * D::LEN);
    if const { D::LEN <= CLOSED_FORM_LIMIT } {
        let (mut product, mut trusted) = (sign.clone(), true);
        for a in blocks() {
            let mut cofactors = Block::<T, D>::zero();
            cofactor_row(a, 0, cofactors.flat_mut());
            let delta = dot(&a[..D::LEN], cofactors.flat());
            trusted &= !is_rounded::<T>() || is_safe_divisor::<T, D>(&delta, a, D::LEN);
            product = product * delta;
        }
        // Two safe divisors multiply without leaving the range.
        if trusted && product.check().is_ok() {
            return product;
        }
    }
    if let Some(lost) = stack.iter().find(|x| x.check().is_err()) {
        return lost.clone() * T::zero();
    }
    if const { splits::<T>() } {
        return blocks().map(split_determinant::<T, D>).fold(sign, T::mul);
    }
    blocks().map(careful_determinant::<T, D>).fold(Scaled::new(sign), Scaled::times).unscale()
}

/// The product of the determinants of two blocks, either of which may be out of range alone.
pub fn diagonal_determinant<T: Domain, P: Dim, Q: Dim>(a: &[T], b: &[T]) -> T {
    let both = [determinant::<T, P>(a, false), determinant::<T, Q>(b, false)];
    let in_range = |x: &T| x.check().is_ok() && x.magnitude().is_normal();
    if !is_rounded::<T>() || splits::<T>() || both.iter().all(in_range) {
        let [first, second] = both;
        return first * second;
    }
    match a.iter().chain(b).find(|x| x.check().is_err()) {
        Some(lost) => lost.clone() * T::zero(),
        None => careful_determinant::<T, P>(a).times(careful_determinant::<T, Q>(b)).unscale(),
    }
}

fn split_determinant<T: Domain, D: Dim>(a: &[T]) -> T {
    let mut value = [T::zero()];
    in_each_field::<T, D>(a, &mut value, |a, out| {
        let a = a.flat();
        out[0] = if let Some(lost) = a.iter().find(|x| x.check().is_err()) {
            lost.clone() * T::zero()
        } else if const { exact::eliminates::<T>() }
            && let Some(value) = exact::determinant::<T, D>(a, false)
        {
            value
        } else {
            careful_determinant::<T, D>(a).unscale()
        };
    });
    let [value] = value;
    value
}

fn careful_determinant<T: Domain, D: Dim>(a: &[T]) -> Scaled<T> {
    Workspace::with_copy::<D, _>(a, |work| eliminated_determinant(size::<D>(), work))
}

#[inline]
pub(super) fn eliminated_determinant<T: Domain>(n: impl Size, mut work: Workspace<T>) -> Scaled<T> {
    let (found, minor) = reduce(n, &mut work, Goal::Triangle);
    // What elimination left is zero, or too small to divide by.
    let left =
        (found.rank..n.len()).map(|k| work.matrix[k * n.len() + work.pivots[k].column].clone());
    let product = left.map(Scaled::new).fold(minor, Scaled::times);
    Scaled { exponent: product.exponent - scaling::total(work.scales), ..product }
}

/// Writes r{n}, row `n` of the cofactor matrix of `a`. Row `n` of `a` must be zero.
pub fn exterior<T: Domain, D: Dim>(a: Block<T, D, D>, n: usize, out: &mut [T]) {
    // Small integer blocks never get past the closed form, which zero divisors cannot harm.
    let divides = D::LEN > CLOSED_FORM_LIMIT || T::ARITHMETIC != Arithmetic::Integer;
    if const { splits::<T>() } && divides {
        in_each_field::<T, D>(a.flat(), out, |a, out| exterior_in_field(a, n, out));
    } else {
        exterior_in_field(a, n, out);
    }
}

fn exterior_in_field<T: Domain, D: Dim>(mut a: Block<T, D, D>, n: usize, out: &mut [T]) {
    if let Some(lost) = a.components().find(|x| x.check().is_err()) {
        return out.fill(lost.clone() * T::zero());
    }
    if const { exact::eliminates::<T>() } && exact::exterior::<T, D>(a.flat(), n, out) {
        return;
    }
    if const { D::LEN <= CLOSED_FORM_LIMIT } {
        cofactor_row(a.flat(), n, out);
        // A product of two entries must not underflow before a third has multiplied it.
        let is_tiny =
            |x: &T| !x.is_zero() && x.magnitude() < T::Magnitude::min_positive_value().sqrt();
        if check_all(out).is_ok() && (D::LEN < 4 || !a.components().any(is_tiny)) {
            return;
        }
    }
    Workspace::around(&mut a, |work| eliminated_exterior(size::<D>(), work, n, out));
}

fn eliminated_exterior<T: Domain>(n: impl Size, mut work: Workspace<T>, row: usize, out: &mut [T]) {
    let (found, minor) = reduce(n, &mut work, Goal::Diagonal);
    // The zero row never pivots, so it ends up last, beside the one free column.
    let (last, Workspace { matrix, pivots, scales, .. }) = (n.len() - 1, work);
    if found.rank < last {
        return out.fill(minor.value * T::zero());
    }
    for (k, pivot) in pivots.iter().enumerate() {
        let entry = matrix[k * n.len() + pivots[last].column].clone();
        let value = match T::ARITHMETIC {
            _ if k == last => minor.value.clone(),
            Arithmetic::Integer if found.odd => entry,
            Arithmetic::Integer => -entry,
            _ => -(entry / pivot.value.clone() * minor.value.clone()),
        };
        let exponent =
            minor.exponent - scaling::total(scales) + scaling::at(scales, row, pivot.column);
        out[pivot.column] = Scaled { value, exponent }.unscale();
    }
}

/// Scales and eliminates. Also returns the signed minor of the pivot rows and columns.
fn reduce<T: Domain>(n: impl Size, work: &mut Workspace<T>, goal: Goal) -> (Found, Scaled<T>) {
    scaling::balance(n, work);
    let found = eliminate(n, work, goal);
    // Without fractions, the last pivot is the whole minor.
    let integer = T::ARITHMETIC == Arithmetic::Integer;
    let skipped = if integer { found.rank.saturating_sub(1) } else { 0 };
    let factors = work.pivots.iter().take(found.rank).skip(skipped);
    let sign = Scaled::new(if found.odd { -T::one() } else { T::one() });
    let minor = factors.map(|pivot| Scaled::new(pivot.value.clone())).fold(sign, Scaled::times);
    (found, minor)
}
