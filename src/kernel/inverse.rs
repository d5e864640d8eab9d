//! Inverses, determinants and exterior products of square blocks.
//!
//! Each tries a quick way, tests cheaply whether it can be trusted, and otherwise eliminates a
//! scaled copy. Functions take a stack of blocks, so that one call serves both halves of a matrix.
//! Exact scalars go first to `exact`, and come here only if their minors are too large for it.

use core::hint::black_box;

use num_traits::{Float, One, Zero};

use super::closed_form::{CLOSED_FORM_LIMIT, closed_form};
use super::elimination::{Goal, Pivots, eliminate};
use super::factors::{in_each_field, splits};
use super::rolled::{clamp, indices};
use super::scaling::Scaling;
use super::{Block, Dim, Times, exact};
use crate::scalar::{Primitive, dot};
use crate::{Arithmetic, Components, Domain, Error};

/// The inverse transposes of H blocks, in reverse order: the halves of U⁻¹ from those of U.
///
/// `finish` makes the caller's type of them. Doing that here saves the quick way a copy.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn dual<T: Domain, H: Dim, D: Dim, M>(
    stack: &[T],
    finish: impl FnOnce(Block<T, Times<H, D>, D>) -> M,
) -> Result<M, Error> {
    let size = D::LEN * D::LEN;
    let mut out = Block::<T, Times<H, D>, D>::zero();
    let (first, last) = (&stack[..size], &stack[(H::LEN - 1) * size..][..size]);
    const { assert!(H::LEN <= 2) };
    // Not a loop, which would keep `out` in memory.
    if const { !exact::eliminates::<T>() && !splits::<T>() }
        && quick_dual::<T, D>(last, &mut out.flat_mut()[..size])
            & (H::LEN == 1 || quick_dual::<T, D>(first, &mut out.flat_mut()[size..]))
    {
        return Ok(finish(out));
    }
    // A block of its own, so that the quick way's can stay in registers.
    let mut out = Block::zero();
    if const { exact::eliminates::<T>() && !splits::<T>() } {
        exact::duals::<T, D>(stack, out.flat_mut(), stepwise_dual::<T, D>)?;
    } else {
        careful_duals::<T, D>(stack, out.flat_mut())?;
    }
    Ok(finish(out))
}

/// One block in the scalar's own arithmetic.
fn stepwise_dual<T: Domain, D: Dim>(a: &[T], out: &mut [T]) -> Result<(), Error> {
    if quick_dual::<T, D>(a, out) { Ok(()) } else { careful_duals::<T, D>(a, out) }
}

#[cfg_attr(not(debug_assertions), inline(always))]
fn quick_dual<T: Domain, D: Dim>(a: &[T], out: &mut [T]) -> bool {
    if const { D::LEN <= CLOSED_FORM_LIMIT } {
        each!(n in 0..D::LEN, true => closed_form(a, n, &mut out[n * D::LEN..][..D::LEN]));
        let mut delta = a[0].clone() * out[0].clone();
        each!(j in 1..D::LEN, true => delta = delta + a[j].clone() * out[j].clone());
        let is_safe = is_safe_divisor::<T, D>(&delta, a, D::LEN);
        // Floats divide whatever the test says, because straight-line code vectorises.
        if T::ARITHMETIC != Arithmetic::Rounded && !is_safe {
            return false;
        }
        let reciprocal = T::one() / delta;
        each_entry!(i in D::LEN * D::LEN, T => out[i] = out[i].clone() * reciprocal.clone());
        is_safe && (T::ARITHMETIC == Arithmetic::Rounded || check_all(out).is_ok())
    } else if const { matches!(T::ARITHMETIC, Arithmetic::Rounded) } {
        unscaled_dual::<T, D>(a, out)
    } else {
        false
    }
}

/// Scaling can be skipped if the matrix is well conditioned and in mid-range without it.
#[inline(never)]
fn unscaled_dual<T: Domain, D: Dim>(a: &[T], out: &mut [T]) -> bool {
    let mut a = Block::<T, D, D>::from_slice(a);
    let size = norm(&a);
    let limit = T::Magnitude::constant(1.0 / (512 * D::LEN) as f64);
    (size * size * (size * size)).is_normal()
        && invert_transposed(&mut a, Goal::Inverse, out) > limit
}

/// Whether `divisor`, a sum of products of `degree` of the `entries`, came through with little
/// cancellation and no underflow or overflow. There are D entries to a row.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn is_safe_divisor<T: Domain, D: Dim>(divisor: &T, entries: &[T], degree: usize) -> bool {
    if T::ARITHMETIC != Arithmetic::Rounded {
        return !divisor.is_zero() && divisor.check().is_ok();
    }
    let square = |x: &T| x.magnitude() * x.magnitude();
    // By Hadamard's inequality, |divisor|² is at most the mean squared row length to the `degree`.
    let mean = sum::<T, D>(entries, square) * T::Magnitude::constant(1.0 / degree as f64);
    let bound = (0..degree).fold(T::Magnitude::constant(1.0 / 16384.0), |bound, _| bound * mean);
    let in_range = (bound >= T::Magnitude::min_positive_value())
        & (square(divisor) <= T::Magnitude::max_value() * T::Magnitude::constant(0.25));
    in_range & (square(divisor) > bound)
}

#[cold]
#[inline(never)]
fn careful_duals<T: Domain, D: Dim>(stack: &[T], out: &mut [T]) -> Result<(), Error> {
    check_rolled(stack)?;
    let size = D::LEN * D::LEN;
    for (a, out) in black_box(stack).chunks_exact(size).zip(out.rchunks_exact_mut(size)) {
        let reciprocal_condition = if const { splits::<T>() } {
            split_dual::<T, D>(a, out)?
        } else {
            careful_dual::<T, D>(a, out)?
        };
        // Rounding leaves a singular matrix with a reciprocal condition number of up to about ε.
        if reciprocal_condition <= T::Magnitude::epsilon() + T::Magnitude::epsilon() {
            return Err(Error::Singular);
        }
    }
    check_rolled(out).map_err(|_| Error::Overflow)
}

/// Writes a⁻ᵀ and returns the reciprocal condition number after scaling.
#[inline(never)]
fn careful_dual<T: Domain, D: Dim>(a: &[T], out: &mut [T]) -> Result<T::Magnitude, Error> {
    let mut a = Block::<T, D, D>::from_slice(a);
    let scaling = Scaling::new(&mut a);
    let reciprocal_condition = invert_transposed(&mut a, Goal::ScaledInverse, out);
    if T::ARITHMETIC == Arithmetic::Rounded {
        scaling.apply(out);
    } else {
        // A lost entry may have been the pivot that was missing.
        a.check()?;
    }
    Ok(reciprocal_condition)
}

/// The same for a scalar that splits into fields, with the least number of any.
fn split_dual<T: Domain, D: Dim>(a: &[T], out: &mut [T]) -> Result<T::Magnitude, Error> {
    let mut least = Ok(T::Magnitude::one());
    in_each_field::<T, D>(a, out, |a, out| {
        let found = a.check().map_err(|_| Error::Overflow).and_then(|()| {
            if const { !exact::eliminates::<T>() } {
                return careful_dual::<T, D>(a.flat(), out);
            }
            exact::duals::<T, D>(a.flat(), out, stepwise_dual::<T, D>).map(|()| One::one())
        });
        least = least.and_then(|least| Ok(least.min(found?)));
    });
    least
}

/// The least reciprocal condition number, after scaling, of the blocks in `stack`.
pub fn reciprocal_condition<T: Domain, D: Dim>(stack: &[T]) -> Result<T::Magnitude, Error> {
    const {
        let rounded = matches!(T::ARITHMETIC, Arithmetic::Rounded);
        assert!(rounded, "only floats have a condition number: exact inverses lose nothing");
    }
    check_all(stack)?;
    let mut scratch = Block::<T, D, D>::zero();
    stack.chunks_exact(D::LEN * D::LEN).try_fold(T::Magnitude::one(), |least, a| {
        let out = scratch.flat_mut();
        Ok(least.min(if const { splits::<T>() } {
            split_dual::<T, D>(a, out)?
        } else {
            careful_dual::<T, D>(a, out)?
        }))
    })
}

/// Writes a⁻ᵀ and returns 1/(‖a‖‖a⁻¹‖), which is 0 for a singular matrix and otherwise 1 for an
/// exact one.
#[inline]
fn invert_transposed<T: Domain, D: Dim>(
    a: &mut Block<T, D, D>,
    goal: Goal,
    out: &mut [T],
) -> T::Magnitude {
    let (n, size) = (D::LEN, norm(a));
    let found = eliminate(a, goal);
    if found.rank < n {
        return Zero::zero();
    }
    let pivots = found.list.flat();
    for k in indices::<D>(0) {
        let row = &mut a.flat_mut()[k * n..][..n];
        row.iter_mut().for_each(|x| *x = x.clone() / pivots[k].value.clone());
        for pivot in indices::<D>(0).map(|j| &pivots[j]) {
            if let Some(x) = out.get_mut(pivot.row * n + pivots[k].column) {
                *x = row[clamp::<D>(pivot.column)].clone();
            }
        }
    }
    if T::ARITHMETIC != Arithmetic::Rounded {
        return One::one();
    }
    let condition = size * norm(a);
    if condition.is_finite() { condition.recip() } else { Zero::zero() }
}

/// `value` times 2 to the power of `exponent`, so that a product can pass out of range and back.
#[derive(Clone, Debug)]
pub struct Scaled<T> {
    pub value: T,
    pub exponent: i32,
}

impl<T: Domain> Scaled<T> {
    pub fn new(value: T) -> Self {
        if T::ARITHMETIC != Arithmetic::Rounded || value.check().is_err() {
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
            closed_form(a, 0, cofactors.flat_mut());
            let delta = dot(&a[..D::LEN], cofactors.flat());
            trusted &=
                T::ARITHMETIC != Arithmetic::Rounded || is_safe_divisor::<T, D>(&delta, a, D::LEN);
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

#[inline(never)]
fn careful_determinant<T: Domain, D: Dim>(a: &[T]) -> Scaled<T> {
    let mut a = Block::<T, D, D>::from_slice(a);
    let (scaling, found, minor) = reduce(&mut a, Goal::Triangle);
    // What elimination left is zero, or too small to divide by.
    let left = (found.rank..D::LEN).map(|k| a.view().at(k, found.list.flat()[k].column).clone());
    let product = left.map(Scaled::new).fold(minor, Scaled::times);
    Scaled { exponent: product.exponent - scaling.total(), ..product }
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
        closed_form(a.flat(), n, out);
        // A product of two entries must not underflow before a third has multiplied it.
        let is_tiny =
            |x: &T| !x.is_zero() && x.magnitude() < T::Magnitude::min_positive_value().sqrt();
        if check_all(out).is_ok() && (D::LEN < 4 || !a.components().any(is_tiny)) {
            return;
        }
    }
    let (scaling, found, minor) = reduce(&mut a, Goal::Diagonal);
    // The zero row never pivots, so it ends up last, beside the one free column.
    let (last, pivots) = (D::LEN - 1, found.list.flat());
    if found.rank < last {
        return out.fill(minor.value * T::zero());
    }
    for (k, pivot) in pivots.iter().enumerate() {
        let entry = a.view().at(k, pivots[last].column).clone();
        let value = match T::ARITHMETIC {
            _ if k == last => minor.value.clone(),
            Arithmetic::Integer if found.odd => entry,
            Arithmetic::Integer => -entry,
            _ => -(entry / pivot.value.clone() * minor.value.clone()),
        };
        let exponent = minor.exponent - scaling.total() + scaling.at(n, pivot.column);
        out[pivot.column] = Scaled { value, exponent }.unscale();
    }
}

/// Scales and eliminates `a`. Also returns the signed minor of the pivot rows and columns.
fn reduce<T: Domain, D: Dim>(
    a: &mut Block<T, D, D>,
    goal: Goal,
) -> (Scaling<D>, Pivots<T, D>, Scaled<T>) {
    let scaling = Scaling::new(a);
    let found = eliminate(a, goal);
    // Without fractions, the last pivot is the whole minor.
    let integer = T::ARITHMETIC == Arithmetic::Integer;
    let skipped = if integer { found.rank.saturating_sub(1) } else { 0 };
    let factors = found.list.components().take(found.rank).skip(skipped);
    let sign = Scaled::new(if found.odd { -T::one() } else { T::one() });
    let minor = factors.map(|pivot| Scaled::new(pivot.value.clone())).fold(sign, Scaled::times);
    (scaling, found, minor)
}

fn check_all<T: Domain>(values: &[T]) -> Result<(), Error> {
    values.iter().try_for_each(T::check)
}

/// The same as a loop, whatever the length.
#[inline(never)]
fn check_rolled<T: Domain>(values: &[T]) -> Result<(), Error> {
    black_box(values).iter().try_for_each(|x| black_box(x).check())
}

/// The sum of `f` down each column of D, which vectorises.
#[cfg_attr(not(debug_assertions), inline(always))]
fn column_sums<T: Domain, D: Dim>(
    a: &[T],
    f: impl Fn(&T) -> T::Magnitude,
) -> Block<T::Magnitude, D> {
    let mut sums = Block::<_, D>::from_fn(|j, _| f(&a[j]));
    for row in a[D::LEN..].chunks_exact(D::LEN) {
        sums.components_mut().zip(row).for_each(|(sum, x)| *sum = *sum + f(x));
    }
    sums
}

#[cfg_attr(not(debug_assertions), inline(always))]
fn sum<T: Domain, D: Dim>(a: &[T], f: impl Fn(&T) -> T::Magnitude) -> T::Magnitude {
    let column = |j: usize| {
        let mut sum = f(&a[j]);
        each!(i in 1..D::LEN, true => if let Some(x) = a.get(i * D::LEN + j) {
            sum = sum + f(x);
        });
        sum
    };
    let mut total = column(0);
    each!(j in 1..D::LEN, true => total = total + column(j));
    total
}

/// The 1-norm, or NaN if an entry is.
#[inline(never)]
fn norm<T: Domain, D: Dim>(a: &Block<T, D, D>) -> T::Magnitude {
    let sums = column_sums::<T, D>(a.flat(), T::magnitude);
    sums.components().fold(T::Magnitude::zero(), |norm, &sum| {
        if sum > norm || sum.is_nan() { sum } else { norm }
    })
}
