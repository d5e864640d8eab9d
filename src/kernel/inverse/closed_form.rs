//! Exterior products and inverses in closed form, and the test of whether to trust them.

use core::convert::identity;

use num_complex::Complex;

use super::check_all;
use crate::kernel::Dim;
use crate::scalar::kind::{is_rounded, read_integer, write_integer};
use crate::scalar::{Primitive, long_minor};
use crate::{Domain, Lanes, Real, Ring};

/// The largest dimension with a closed form.
pub const CLOSED_FORM_LIMIT: usize = 4;

/// Writes r{n}, row `n` of the cofactor matrix, given all the rows one after another.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn closed_form<T: Ring>(rows: &[T], n: usize, out: &mut [T]) {
    let size = out.len();
    let row = identity(
        #[inline(always)]
        |i: usize| &rows[i * size..][..size],
    );
    let signed = |x: T| if n.is_multiple_of(2) { x } else { -x };
    match size {
        1 => out[0] = T::one(),
        2 => [out[0], out[1]] = [signed(row(1 - n)[1].clone()), -signed(row(1 - n)[0].clone())],
        3 => [out[0], out[1], out[2]] = plain_cross(row((n + 1) % 3), row((n + 2) % 3)),
        _ => {
            // Rows 0 and 1 share the minors of rows 2 and 3, and the reverse.
            let (a, b, c) = (row(n ^ 1), row(!n & 2), row(!n & 2 | 1));
            let term = |i: usize, j, k| a[i].clone() * minor(b, c, j, k);
            out[0] = signed(term(1, 2, 3) - term(2, 1, 3) + term(3, 1, 2));
            out[1] = signed(term(2, 0, 3) - term(0, 2, 3) - term(3, 0, 2));
            out[2] = signed(term(0, 1, 3) - term(1, 0, 3) + term(3, 0, 1));
            out[3] = signed(term(1, 0, 2) - term(0, 1, 2) - term(2, 0, 1));
        }
    }
}

/// Writes the cofactors, and returns the determinant.
#[cfg_attr(not(debug_assertions), inline(always))]
fn cofactors<T: Ring, D: Dim>(a: &[T], out: &mut [T]) -> T {
    each!(n in 0..D::LEN, true => closed_form(a, n, &mut out[n * D::LEN..][..D::LEN]));
    let mut delta = a[0].clone() * out[0].clone();
    each!(j in 1..D::LEN, true => delta = delta + a[j].clone() * out[j].clone());
    delta
}

/// Writes a⁻ᵀ, and tells whether it can be trusted.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn closed_dual<T: Domain, D: Dim>(a: &[T], out: &mut [T]) -> bool {
    let delta = cofactors::<T, D>(a, out);
    let is_safe = is_safe_divisor::<T, D>(&delta, a, D::LEN);
    // Floats divide whatever the test says, because straight-line code vectorises.
    if !is_rounded::<T>() && !is_safe {
        return false;
    }
    let reciprocal = T::one() / delta;
    each_entry!(i in D::LEN * D::LEN, T => out[i] = out[i].clone() * reciprocal.clone());
    is_safe && (is_rounded::<T>() || check_all(out).is_ok())
}

/// The same for two real blocks at once, in the first two of W lanes. The results change places.
#[inline(always)]
pub fn closed_duals<F: Real, D: Dim, const W: usize>(stack: &[F], out: &mut [F]) -> bool {
    let size = D::LEN * D::LEN;
    let (mut a, mut duals) = ([Lanes::<F, W>::splat(F::zero()); 16], [Lanes::splat(F::zero()); 16]);
    for i in 0..size {
        for lane in 0..W {
            a[i].0[lane] = stack[lane % 2 * size + i];
        }
    }
    let delta = cofactors::<_, D>(&a, &mut duals);
    let constant = |x| Lanes::splat(F::constant(x));
    let bound = hadamard_bound::<_, _, D>(&a[..size], D::LEN, |&x| x * x, constant).0;
    let (square, reciprocal) = ((delta * delta).0, constant(1.0) / delta);
    for i in 0..size {
        let dual = (duals[i] * reciprocal).0;
        (out[size + i], out[i]) = (dual[0], dual[1]);
    }
    is_clear_of(square[0], bound[0]) & is_clear_of(square[1], bound[1])
}

/// Whether `divisor`, a sum of products of `degree` of the `entries`, came through with little
/// cancellation and no underflow or overflow. There are D entries to a row.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn is_safe_divisor<T: Domain, D: Dim>(divisor: &T, entries: &[T], degree: usize) -> bool {
    if const { !is_rounded::<T>() } {
        return !divisor.is_zero() && divisor.check().is_ok();
    }
    let square = |x: &T| x.magnitude() * x.magnitude();
    is_clear_of(
        square(divisor),
        hadamard_bound::<_, _, D>(entries, degree, square, Primitive::constant),
    )
}

/// 2⁻¹⁴ of the most that the square of such a sum can be: by Hadamard's inequality, the mean
/// squared length of a row to the power of `degree`.
#[cfg_attr(not(debug_assertions), inline(always))]
fn hadamard_bound<T, R: Ring + Copy, D: Dim>(
    entries: &[T],
    degree: usize,
    square: impl Fn(&T) -> R,
    constant: impl Fn(f64) -> R,
) -> R {
    let column = identity(
        #[inline(always)]
        |j: usize| {
            let mut sum = square(&entries[j]);
            each!(i in 1..D::LEN, true => if let Some(x) = entries.get(i * D::LEN + j) {
                sum = sum + square(x);
            });
            sum
        },
    );
    let mut total = column(0);
    each!(j in 1..D::LEN, true => total = total + column(j));
    let mean = total * constant(1.0 / degree as f64);
    (0..degree).fold(constant(1.0 / 16384.0), |bound, _| bound * mean)
}

#[cfg_attr(not(debug_assertions), inline(always))]
fn is_clear_of<F: Real>(square: F, bound: F) -> bool {
    let in_range =
        (bound >= F::min_positive_value()) & (square <= F::max_value() * F::constant(0.25));
    in_range & (square > bound)
}

/// a ∧ b. For integers it is right whenever it fits, though its terms may not.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn cross<T: Ring>(a: &[T], b: &[T]) -> [T; 3] {
    integer_cross(a, b).unwrap_or_else(|| plain_cross(a, b))
}

#[inline]
fn integer_cross<T: Ring>(a: &[T], b: &[T]) -> Option<[T; 3]> {
    let minor = |i: usize, j: usize| {
        let ([w, x], [y, z]) = ([&a[i], &b[j]], [&a[j], &b[i]]);
        let terms = [read_integer(w)?, read_integer(x)?, read_integer(y)?, read_integer(z)?];
        write_integer(integer_minor(terms)?)
    };
    Some([minor(1, 2)?, minor(2, 0)?, minor(0, 1)?])
}

#[inline]
fn integer_minor(terms @ [a, b, c, d]: [Complex<i128>; 4]) -> Option<Complex<i128>> {
    let is_short = |z: Complex<i128>| z.im == 0 && z.re == i128::from(z.re as i64);
    if is_short(a) && is_short(b) && is_short(c) && is_short(d) {
        return Some(Complex::new(a.re * b.re - c.re * d.re, 0));
    }
    let minor = long_minor(terms)?;
    Some(Complex::new(minor.re.try_into().ok()?, minor.im.try_into().ok()?))
}

#[cfg_attr(not(debug_assertions), inline(always))]
fn plain_cross<T: Ring>(a: &[T], b: &[T]) -> [T; 3] {
    [minor(a, b, 1, 2), minor(a, b, 2, 0), minor(a, b, 0, 1)]
}

#[cfg_attr(not(debug_assertions), inline(always))]
fn minor<T: Ring>(a: &[T], b: &[T], i: usize, j: usize) -> T {
    a[i].clone() * b[j].clone() - a[j].clone() * b[i].clone()
}
