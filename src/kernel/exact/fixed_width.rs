//! Inverses, determinants and exterior products of integers and fractions, real or complex.
//!
//! Each row is cleared of its denominators, the integers are eliminated, and each result is reduced
//! once. Real minors are tried in 64 bits and then in 128; their products have twice the width.

use ethnum::I256;
use num_complex::Complex;
use num_traits::{One, Zero};

use super::clearing::{common_denominator, numerator_over};
use super::elimination::{Goal, Outcome, Step, eliminate, moved_last};
use crate::kernel::{Block, Dim, Fixed};
use crate::scalar::kind::{from_widest, to_widest};
use crate::scalar::{Widest, Word, long_minor, long_product, lowest_terms};
use crate::{Domain, Error, Rational};

type Gaussian = Complex<i128>;

/// An integer in which minors are kept.
trait Minor: Copy + Zero + One {
    fn from_gaussian(value: Gaussian) -> Option<Self>;
    fn to_gaussian(self) -> Gaussian;
    /// (ab − cd)/e, where e divides evenly, if that fits.
    fn quotient(terms: [Self; 4], e: &Self) -> Option<Self>;
}

impl Minor for i64 {
    #[inline]
    fn from_gaussian(value: Gaussian) -> Option<Self> {
        value.re.try_into().ok()
    }

    #[inline]
    fn to_gaussian(self) -> Gaussian {
        Complex::new(self.into(), 0)
    }

    #[inline]
    fn quotient([a, b, c, d]: [Self; 4], &e: &Self) -> Option<Self> {
        let dividend = i128::from(a) * i128::from(b) - i128::from(c) * i128::from(d);
        match Self::try_from(dividend) {
            Ok(short) => short.checked_div(e),
            Err(_) => (dividend / i128::from(e)).try_into().ok(),
        }
    }
}

impl Minor for i128 {
    #[inline]
    fn from_gaussian(value: Gaussian) -> Option<Self> {
        Some(value.re)
    }

    #[inline]
    fn to_gaussian(self) -> Gaussian {
        Complex::new(self, 0)
    }

    #[inline]
    fn quotient([a, b, c, d]: [Self; 4], &e: &Self) -> Option<Self> {
        ((long_product(a, b) - long_product(c, d)) / e).try_into().ok()
    }
}

impl Minor for Gaussian {
    #[inline]
    fn from_gaussian(value: Gaussian) -> Option<Self> {
        Some(value)
    }

    #[inline]
    fn to_gaussian(self) -> Gaussian {
        self
    }

    // Multiplying by the conjugate would take three times the width. So this is long division:
    // floats guess 50 bits at a time, and only a remainder of exactly zero is accepted.
    #[inline]
    fn quotient(terms: [Self; 4], e: &Self) -> Option<Self> {
        let (mut rest, mut quotient) = (long_minor(terms)?, Self::zero());
        let divisor = Complex::new(e.re as f64, e.im as f64);
        for _ in 0..5 {
            if rest.re == 0 && rest.im == 0 {
                return Some(quotient);
            }
            let guess = Complex::new(rest.re.as_f64(), rest.im.as_f64()) / divisor;
            let guess = Self::new(libm::round(guess.re) as i128, libm::round(guess.im) as i128);
            let taken = long_minor([guess, *e, Self::zero(), Self::zero()])?;
            rest = Complex::new(rest.re.checked_sub(taken.re)?, rest.im.checked_sub(taken.im)?);
            quotient.re = quotient.re.checked_add(guess.re)?;
            quotient.im = quotient.im.checked_add(guess.im)?;
        }
        None
    }
}

/// Is given the last scale, the parity of the swaps, and an entry with its index.
type Take<'a> = &'a mut dyn FnMut(Gaussian, bool, usize, Gaussian);

/// The rows of a square matrix, each with its least common denominator.
struct Rows<'a, T, D: Dim> {
    rows: Block<&'a [T], D>,
    denominators: Block<i128, D>,
}

impl<'a, T: Domain, D: Dim> Rows<'a, T, D> {
    fn new(a: &'a [T], mut order: impl Iterator<Item = usize>) -> Option<Self> {
        let rows = Block::from_fn(|k, _| &a[order.next().unwrap_or(k) * D::LEN..][..D::LEN]);
        let mut denominators = Block::from_fn(|_, _| 1);
        // A value with no wide form counts as marked.
        let lost = Widest::new(Rational::from_parts(None), Rational::zero());
        for (row, denominator) in rows.flat().iter().zip(denominators.flat_mut()) {
            let values = row.iter().map(|x: &T| to_widest(x).unwrap_or(lost));
            *denominator = common_denominator(values.flat_map(|z| [z.re, z.im]))?;
        }
        Some(Self { rows, denominators })
    }

    /// Eliminates the transpose of the numerators, in the narrowest integer that will do.
    fn eliminate(&self, goal: Goal, take: Take) -> Option<Outcome<Gaussian>> {
        if const { T::VECPARAM_KIND.complex_depth > 0 } {
            self.attempt::<Gaussian>(goal, take)
        } else {
            self.attempt::<i64>(goal, take).or_else(|| self.attempt::<i128>(goal, take))
        }
    }

    // A frame to each width, so that the stack holds one at a time.
    #[inline(never)]
    fn attempt<W: Minor>(&self, goal: Goal, take: Take) -> Option<Outcome<Gaussian>> {
        let mut work = Block::<W, D, D>::from_fn(|_, _| W::zero());
        let mut steps = Block::<_, D>::from_fn(|_, _| Step::blank());
        let (rows, denominators) = (self.rows.flat(), self.denominators.flat());
        eliminate_numerators(rows, denominators, work.flat_mut(), steps.flat_mut(), goal, take)
    }
}

fn eliminate_numerators<T: Domain, W: Minor>(
    rows: &[&[T]],
    denominators: &[i128],
    work: &mut [W],
    steps: &mut [Step<W>],
    goal: Goal,
    take: Take,
) -> Option<Outcome<Gaussian>> {
    for (i, (row, &common)) in rows.iter().zip(denominators).enumerate() {
        for (j, x) in row.iter().enumerate() {
            let z = to_widest(x)?;
            let z = Complex::new(numerator_over(z.re, common)?, numerator_over(z.im, common)?);
            work[j * rows.len() + i] = W::from_gaussian(z)?;
        }
    }
    let Outcome::Done { scale, odd } = eliminate(work, steps, goal, W::quotient)? else {
        return Some(Outcome::Singular);
    };
    let scale = scale.to_gaussian();
    work.iter().enumerate().for_each(|(index, x)| take(scale, odd, index, x.to_gaussian()));
    Some(Outcome::Done { scale, odd })
}

/// Writes a⁻ᵀ.
pub fn invert<T: Domain, D: Dim>(a: &[T], out: &mut [T]) -> Option<Result<(), Error>> {
    let (rows, mut fits) = (Rows::<T, D>::new(a, 0..D::LEN)?, true);
    let outcome = rows.eliminate(Goal::Inverse, &mut |determinant, _, index, cofactor| {
        let factor = rows.denominators.flat()[index / D::LEN];
        match scaled_quotient(cofactor, determinant, factor).and_then(from_widest::<T>) {
            Some(entry) if entry.check().is_ok() => out[index] = entry,
            _ => fits = false,
        }
    })?;
    Some(match outcome {
        Outcome::Singular => Err(Error::Singular),
        Outcome::Done { .. } => fits.then_some(()).ok_or(Error::Overflow),
    })
}

/// The product of the determinants of one or two blocks.
pub fn determinant<T: Domain, D: Dim>(stack: &[T], mut negate: bool) -> Option<T> {
    stack.iter().try_for_each(T::check).ok()?;
    let mut denominators = Block::<i128, Fixed<2>, D>::from_fn(|_, _| 1);
    let mut minors = [Some(Gaussian::one()); 2];
    for (h, a) in stack.chunks_exact(D::LEN * D::LEN).enumerate() {
        minors[h] = None;
        // Go on if this block is too large, for the other may be singular.
        let Some(rows) = Rows::<T, D>::new(a, 0..D::LEN) else { continue };
        match rows.eliminate(Goal::Determinant, &mut |_, _, _, _| ()) {
            Some(Outcome::Singular) => return Some(T::zero()),
            Some(Outcome::Done { scale, odd }) => (minors[h], negate) = (Some(scale), negate ^ odd),
            None => {}
        }
        denominators.flat_mut()[h * D::LEN..][..D::LEN].copy_from_slice(rows.denominators.flat());
    }
    let product = long_minor([minors[0]?, minors[1]?, Gaussian::zero(), Gaussian::zero()])?;
    from_widest::<T>(over_all(product, negate, denominators.flat()))
}

/// Writes row `n` of the cofactor matrix.
pub fn exterior<T: Domain, D: Dim>(a: &[T], n: usize, out: &mut [T]) -> Option<()> {
    let (last, (order, negate)) = (D::LEN - 1, moved_last(n, D::LEN));
    let (rows, mut fits) = (Rows::<T, D>::new(a, order)?, true);
    // A singular matrix gives no entries.
    out.fill(T::zero());
    rows.eliminate(Goal::LastRow, &mut |_, odd, index, cofactor| {
        let Some(j) = index.checked_sub(last * D::LEN) else { return };
        let cofactor = Complex::new(cofactor.re.into(), cofactor.im.into());
        let denominators = &rows.denominators.flat()[..last];
        match from_widest::<T>(over_all(cofactor, odd ^ negate, denominators)) {
            Some(entry) => out[j] = entry,
            None => fits = false,
        }
    })?;
    fits.then_some(())
}

/// `factor`·a/b, for a positive `factor`. A part that does not fit is marked.
#[inline]
fn scaled_quotient(a: Gaussian, b: Gaussian, mut factor: i128) -> Option<Widest> {
    // The usual case needs no more than 128 bits.
    if a.im == 0 && b.im == 0 && a.re.bits() + factor.bits() <= i128::ROOM && b.re != i128::MIN {
        return Some(lowest_terms(a.re * factor * b.re.signum(), b.re.abs()).into());
    }
    let (re, im, mut denominator) = if b.im == 0 {
        let sign = b.re.signum();
        (long_product(a.re, sign), long_product(a.im, sign), long_product(b.re, sign))
    } else {
        let dot = |a: Gaussian| long_product(a.re, b.re).checked_add(long_product(a.im, b.im));
        (dot(a)?, long_product(a.im, b.re) - long_product(a.re, b.im), dot(b)?)
    };
    if factor != 1 {
        let gcd = denominator.gcd(factor.into());
        (denominator, factor) = (denominator / gcd, factor / gcd.as_i128());
    }
    let [re, im] = [re, im].map(|numerator| {
        let part = lowest_terms(numerator, denominator);
        if factor == 1 { part } else { part * Rational::from(factor) }
    });
    Some(Complex::new(re, im))
}

/// ±`value` over the product of `denominators`, which need not fit before it is cancelled.
#[inline]
fn over_all(value: Complex<I256>, negate: bool, denominators: &[i128]) -> Widest {
    let part = |numerator: I256| {
        if numerator == 0 {
            return Some((0, 1));
        }
        let mut numerator = if negate { numerator.checked_neg()? } else { numerator };
        let mut denominator = 1_i128;
        for &factor in denominators.iter().filter(|&&factor| factor != 1) {
            let gcd = numerator.gcd(factor.into());
            numerator /= gcd;
            denominator = denominator.checked_mul(factor / gcd.as_i128())?;
        }
        Some((numerator.try_into().ok()?, denominator))
    };
    Complex::new(Rational::from_parts(part(value.re)), Rational::from_parts(part(value.im)))
}
