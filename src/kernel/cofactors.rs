//! Exterior products in closed form.

use core::convert::identity;

use num_complex::Complex;

use crate::Ring;
use crate::scalar::kind::{read_integer, write_integer};
use crate::scalar::long_minor;

/// The largest dimension with a closed form.
pub const CLOSED_FORM_LIMIT: usize = 4;

/// Writes r{n}, row `n` of the cofactor matrix, given all the rows one after another.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn cofactor_row<T: Ring>(rows: &[T], n: usize, out: &mut [T]) {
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
