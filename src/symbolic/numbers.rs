//! Exact numbers, their residues modulo the prime, and repeatable random values.

use alloc::collections::BTreeSet;

use num_complex::Complex;
use num_integer::Integer;
use num_traits::{One, Zero};

use super::polynomial::Atom;
use super::sum::{Number, Powers};
use crate::Fp;

pub type Exact = Complex<Number>;
pub type Modular = Complex<Fp>;

const PRIME: i128 = Fp::MODULUS as i128;

/// It is marked if the prime divides a denominator.
pub fn residue(exact: Exact) -> Modular {
    let part = |number: Number| {
        let (above, below) = number.parts();
        let [above, below] = [above, below].map(|n| Fp::new((n % PRIME) as i64));
        if below.is_one() { above } else { above / below }
    };
    Complex::new(part(exact.re), part(exact.im))
}

/// The number with this residue whose numerators and denominators are under 2³⁰, if there is one.
pub fn small_fraction(residue: Modular) -> Option<Exact> {
    const BOUND: i128 = 1 << 30;

    let part = |value: Fp| {
        // Euclid's algorithm keeps each remainder equal to its factor times the value.
        let (mut a, mut b) = ((PRIME, 0_i128), (i128::from(value.to_u64().ok()?), 1));
        while b.0 >= BOUND {
            (a, b) = (b, (a.0 % b.0, a.1 - a.0 / b.0 * b.1));
        }
        (b.1.abs() < BOUND).then(|| Number::new(b.0, b.1))
    };
    Some(Complex::new(part(residue.re)?, part(residue.im)?))
}

/// The positive number that leaves coprime whole numbers when it divides these, if it fits.
pub fn content(numbers: impl IntoIterator<Item = Number>) -> Option<Number> {
    let (mut above, mut below) = (0_i128, 1_i128);
    for number in numbers {
        let (top, bottom) = number.to_ratio().ok()?.into_raw();
        above = above.gcd(&top.checked_abs()?);
        below = (below / below.gcd(&bottom)).checked_mul(bottom)?;
    }
    (!above.is_zero()).then(|| Number::new(above, below))
}

/// `a` times a power of `b`.
pub fn times(a: &Powers<Atom>, b: &Powers<Atom>, power: i32) -> Powers<Atom> {
    let mut product = a.clone();
    b.0.iter().for_each(|&(atom, own)| product.multiply(atom, own * power));
    product
}

/// Each scalar to the lowest power that it has in any of the products.
pub fn common_scalars<'a>(all: impl Iterator<Item = &'a Powers<Atom>> + Clone) -> Powers<Atom> {
    let atoms: BTreeSet<_> = all.clone().flat_map(|product| &product.0).map(|x| x.0).collect();
    let lowest = atoms.into_iter().filter_map(|atom| {
        let power = |own: &Powers<Atom>| own.0.iter().find(|x| x.0 == atom).map_or(0, |x| x.1);
        Some((atom, all.clone().map(power).min().filter(|&power| power != 0)?))
    });
    Powers(lowest.collect())
}

/// A hash of a seed and a list.
pub fn fingerprint(seed: u64, items: &[u32]) -> u64 {
    let step = |hash: u64, item: u64| {
        let wide = u128::from(hash ^ item ^ 0x243f_6a88_85a3_08d3) * 0x9e37_79b9_7f4a_7c15;
        wide as u64 ^ (wide >> 64) as u64
    };
    let start = step(step(seed, 0), items.len() as u64);
    step(items.iter().fold(start, |hash, &item| step(hash, item.into())), 0)
}

/// A value that looks random, and depends only on the arguments.
pub fn random(seed: u64, items: &[u32]) -> Fp {
    Fp::reduce(fingerprint(seed, items).into())
}

/// The value of a product of scalars, at the random point that `seed` picks.
pub fn value_of(scalars: &Powers<Atom>, seed: u64) -> Fp {
    let factor = |&(atom, power): &(Atom, i32)| {
        let base = match atom {
            Atom::Name(id) => random(seed, &[0, id.into()]),
            Atom::Compound(position) => random(seed, &[1, position]),
            Atom::Imaginary => unreachable!("i is kept in the number"),
        };
        let size = num_traits::pow(base, power.unsigned_abs() as usize);
        if power < 0 { Fp::one() / size } else { size }
    };
    scalars.0.iter().map(factor).product()
}
