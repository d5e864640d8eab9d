//! Exact products and elimination against `BigRational`: right, and marked only when they must be.

use std::array::from_fn;

use fastrand::Rng;
use vecparam::prelude::*;
use vecparam::{
    BlockPauli, Complex, Error, Fp, P1, P2, Pauli, Rational, SymmetricP2, Vector, delta,
    dual_basis, exterior_product,
};

use crate::dense_oracle::{Oracle, dense};
use crate::rational::{Int, awkward, exact, fitting};
use crate::support::{Big, generic, q};

fn big<I: Int>(x: Rational<I>) -> Big {
    exact(x).unwrap()
}

fn big_complex<I: Int>(z: Complex<Rational<I>>) -> Complex<Big> {
    Complex::new(big(z.re), big(z.im))
}

#[test]
fn integer_matrices_invert_whenever_the_answer_fits() {
    fn check<const N: usize>(limit: i64) {
        let rng = &mut Rng::with_seed(1);
        for case in 0..200 {
            let u = P2::<_, N, 1>::from_components(|| q(rng.i64(1 - limit..limit), 1));
            let inverse = u.try_inverse().unwrap();
            // Residues check every case, and big fractions, which are slow, the first.
            let residue = |x: &Rational<i64>| {
                let (numerator, denominator) = x.to_ratio().unwrap().into_raw();
                Fp::new(numerator) / Fp::new(denominator)
            };
            if case == 0 {
                assert_eq!(Some(dense(&inverse).map(big)), dense(&u).map(big).invert().1);
            }
            assert_eq!(u.map(residue).try_inverse(), Ok(inverse.map(residue)));
            assert_eq!(inverse.triple(&u, &inverse), inverse);
            if case < 10 {
                assert_eq!(inverse * u * inverse, inverse);
            }
        }
    }
    check::<3>(1000);
    check::<5>(1000);
    check::<6>(100);
    check::<8>(100);
    check::<10>(20);
}

/// Zero, small, or of any size; as a fraction in one case of three.
fn edge<I: Int>(rng: &mut Rng, case: usize) -> Rational<I> {
    let small = |rng: &mut Rng| I::from_i8(rng.i8(-3..=3)).unwrap();
    let draw = |rng: &mut Rng| if rng.usize(..16) < case % 8 { awkward(rng) } else { small(rng) };
    let x = Rational::new(draw(rng), if case.is_multiple_of(3) { draw(rng) } else { I::one() });
    if x.is_marked() { Rational::zero() } else { x }
}

#[test]
fn products_at_the_edge_of_the_range_are_right_or_marked() {
    fn check<I: Int>() {
        let (rng, mut outcomes) = (&mut Rng::with_seed(2), [0; 2]);
        for case in 0..72 {
            let [u, v, w] = from_fn(|_| P1::<_, 1, 2, 3>::from_components(|| edge::<I>(rng, case)));
            let [a, b, c] = [u, v, w].map(|u| dense(&u).map(big));
            let (pair, triple) = (&a * &b, &a * &b * &c);
            for (found, expected) in [(dense(&(u * v)), pair), (dense(&u.triple(&v, &w)), triple)] {
                for (x, y) in found.0.concat().into_iter().zip(expected.0.concat()) {
                    assert!(exact(x).is_none_or(|x| x == y), "{u:?} {v:?} {w:?}");
                    outcomes[usize::from(x.is_marked())] += 1;
                }
            }
        }
        assert!(outcomes[0] > outcomes[1] && outcomes[1] > 0);
    }
    check::<i32>();
    check::<i64>();
    check::<i128>();
}

#[test]
fn products_cancel_terms_that_do_not_fit() {
    let (x, one) = (q(i64::MAX, 1), q(1, 1));
    let u = P2::new([[[x, x]], [[one, one]]], [[[x, x]], [[one, one]]]);
    let difference = Vector::new([x, x, -x, -x]);
    assert_eq!((u * difference)[1], q(0, 1));

    // The intermediate is 2⁸⁰.
    let m = |x| P2::new([[[x]]], [[[x]]]);
    let (large, small) = (m(q(1 << 40, 1)), m(q(1, 1 << 40)));
    assert_eq!(small.triple(&large, &large), large);
    assert_eq!(large.triple(&large, &m(q(0, 1))), P2::zero());
    assert_eq!(large.triple(&m(q(1, 0)), &small).check(), Err(Error::DivisionByZero));
}

#[test]
fn long_sums_and_wide_rows_are_right() {
    let rng = &mut Rng::with_seed(3);
    let u = P1::<_, 1, 2, 70>::from_components(|| q(rng.i64(-9..9), rng.i64(1..5)));
    assert_eq!(u.cube().map(|&x| big(x)), u.map(|&x| big(x)).cube());
    let u = SymmetricP2::<_, 3, 1>::from_components(|| q(rng.i64(-9..9), rng.i64(1..5)));
    assert_eq!(u.cube().map(|&x| big(x)), u.map(|&x| big(x)).cube());

    // The largest residue, 70 times over: (−1)³ for each of 2·70 terms.
    let mut u = P1::<_, 1, 2, 70>::from_components(|| Fp::new(-1));
    assert_eq!(u.cube(), u * Fp::new(140));
    u.r_mut(0, 0, 0)[0] = Fp::one() / Fp::zero();
    assert!(u.cube().is_marked());
}

fn cofactors<T>(rows: &Oracle<T>, n: usize) -> Vec<T>
where
    T: Clone + vecparam::num_traits::Num + std::ops::Neg<Output = T>,
{
    let size = rows.0.len();
    let with_axis = |axis| {
        let unit = |j| if j == axis { T::one() } else { T::zero() };
        Oracle::from_fn(size, |i, j| if i == n { unit(j) } else { rows.at(i, j) })
    };
    (0..size).map(|axis| with_axis(axis).invert().0).collect()
}

#[test]
fn elimination_at_the_edge_of_the_range_is_right_or_marked() {
    fn check<I: Int>() {
        let (rng, mut outcomes) = (&mut Rng::with_seed(4), [0; 2]);
        for case in 0..150 {
            let rows: [Vector<_, 3>; 3] =
                from_fn(|_| Vector::from_components(|| edge::<I>(rng, case)));
            let oracle = Oracle::from_fn(3, |i, j| big(rows[i][j]));
            let (determinant, inverse) = oracle.invert();
            let inverse = inverse.ok_or(Error::Singular).and_then(|inverse| {
                let fits = inverse.0.concat().into_iter().all(|x| fitting::<I>(x).is_some());
                if fits { Ok(inverse) } else { Err(Error::Overflow) }
            });
            let found = dual_basis(&rows).map(|dual| Oracle::from_fn(3, |i, j| big(dual[j][i])));
            let wedge = exterior_product(&[rows[0], rows[2]], 1).into_iter().map(exact);
            let pairs =
                wedge.zip(cofactors(&oracle, 1)).chain([(exact(delta(&rows)), determinant)]);
            // Every minor of three 32-bit integers fits.
            let is_promised = size_of::<I>() == 4 && !case.is_multiple_of(3);
            assert!(found == inverse || !is_promised && found == Err(Error::Overflow), "{rows:?}");
            for (x, y) in pairs {
                assert!(x == fitting::<I>(y) || !is_promised && x.is_none(), "{rows:?}");
            }
            outcomes[usize::from(found.is_ok())] += 1;
        }
        assert!(outcomes[0] > 10 && outcomes[1] > 10);
    }
    check::<i32>();
    check::<i64>();
    check::<i128>();
}

#[test]
fn minors_may_take_all_128_bits() {
    // Consecutive integers have determinant 1, from terms of 252 bits.
    let n = i128::MAX / 2;
    let vectors = |rows: [[i128; 2]; 2]| rows.map(|row| Vector::new(row.map(Rational::from)));
    let rows = vectors([[n, n - 1], [n + 1, n]]);
    assert_eq!(dual_basis(&rows), Ok(vectors([[n, -n - 1], [1 - n, n]])));

    let z = Complex::new(n / 3, -n / 5);
    let rows = [[z, z - 1], [z + 1, z]].map(Vector::new);
    assert_eq!(delta(&rows), Complex::one());
    let rows = rows.map(|row| row.map(|z| Complex::new(Rational::from(z.re), z.im.into())));
    assert_eq!(dual_basis(&rows).unwrap()[1], Vector::new([-rows[0][1], rows[0][0]]));
}

#[test]
fn complex_and_pauli_inverses_do_not_square_their_entries() {
    // The inverse of a product of shears has entries as small as its own.
    let rng = &mut Rng::with_seed(5);
    for _ in 0..20 {
        let mut part = || q(rng.i64(-(1 << 28)..1 << 28), 1);
        let [a, b] = from_fn(|_| Complex::new(part(), part()));
        let rows = [[a * b + q(1, 1), a], [b, Complex::one()]];
        let u = P2::new(rows.map(|row| [row]), rows.map(|row| [row]));
        let found = dense(&u.try_inverse().unwrap()).map(big_complex);
        assert_eq!(Some(found), dense(&u).map(big_complex).invert().1);

        let m = Pauli::<Complex<_>>::project(|i, j| rows[i][j]);
        assert_eq!((m.try_inverse(), m.determinant()), (Ok(m.adjugate()), Complex::one()));
    }

    // ρ² + r² is 2⁶⁴ here, and 1 over squares of 80 bits there.
    let m = Pauli::new(q(1 << 31, 1), [q(1 << 31, 1); 3]);
    assert_eq!(m.try_inverse(), Ok(Pauli::new(q(1, 1 << 33), [q(-1, 1 << 33); 3])));
    assert_eq!(m.mul_inverse_mul(&m, &m), Ok(m));
    let (s, t) = (1_000_003, 999_332);
    let [rho, x] = [s * s - t * t, 2 * s * t].map(|x| q(x, s * s + t * t));
    assert_eq!(Pauli::new(rho, [x, q(0, 1), q(0, 1)]).determinant(), q(1, 1));

    for case in 0..20 {
        let denominator = |rng: &mut Rng| if case % 2 == 0 { 1 } else { rng.i64(1..4) };
        let limit = if case % 2 == 0 { 10_000 } else { 1000 };
        let m = BlockPauli::<_, 2>::from_components(|| q(rng.i64(-limit..limit), denominator(rng)));
        let (determinant, inverse) = dense(&m).map(big_complex).invert();
        assert_eq!(Some(dense(&m.try_inverse().unwrap()).map(big_complex)), inverse);
        assert_eq!(Complex::from(big(m.determinant())), determinant);
    }
}

#[test]
fn complex_fractions_at_the_edge_of_the_range_are_right_or_marked() {
    let (rng, mut inverted) = (&mut Rng::with_seed(6), 0);
    for case in 0..60 {
        let mut entry = || Complex::new(edge::<i64>(rng, case), edge(rng, case));
        let rows: [Vector<_, 2>; 2] = from_fn(|_| Vector::from_components(&mut entry));
        let (determinant, inverse) = Oracle::from_fn(2, |i, j| big_complex(rows[i][j])).invert();
        let found =
            dual_basis(&rows).map(|dual| Oracle::from_fn(2, |i, j| big_complex(dual[j][i])));
        assert!(found == Err(Error::Overflow) || found == inverse.ok_or(Error::Singular));
        assert!(exact(delta(&rows).re).is_none_or(|x| x == determinant.re));
        inverted += usize::from(found.is_ok());
    }
    assert!(inverted > 10);
}

#[test]
fn sparse_residues_pivot_correctly() {
    let rng = &mut Rng::with_seed(7);
    for density in 0..60 {
        let mut u: P2<Fp, 5, 1> = generic(rng);
        u.components_mut().filter(|_| rng.u32(..60) > density).for_each(|x| *x = Fp::zero());
        let (determinant, inverse) = dense(&u).invert();
        assert_eq!(
            (u.determinant(), u.try_inverse().ok().map(|u| dense(&u))),
            (determinant, inverse)
        );
    }
    let u =
        P2::<_, 5, 1>::from_components(|| Complex::new(Fp::new(rng.i64(..)), Fp::new(rng.i64(..))));
    let (determinant, inverse) = dense(&u).invert();
    assert_eq!((u.determinant(), u.try_inverse().ok().map(|u| dense(&u))), (determinant, inverse));
}

#[test]
fn a_small_answer_comes_from_large_integer_terms() {
    let [a, b] = [[50_000, 50_000], [50_000, 50_001]];
    assert_eq!(delta(&[Vector::new(a), Vector::new(b)]), 50_000_i32);
    assert_eq!(P2::new([[a], [b]], [[[1, 0]], [[0, 1]]]).determinant(), 50_000);

    let [a, b] = [[50_000, 50_000, 50_000], [50_000, 50_001, 50_002]].map(Vector::<i32, 3>::new);
    assert_eq!(a.cross(&b), Vector::new([50_000, -100_000, 50_000]));
    assert_eq!(exterior_product(&[a, b], 0), a.cross(&b));
    let [c, d] = [a, b].map(|v| v.map(|&x| Complex::new(0, x)));
    assert_eq!(c.cross(&d), a.cross(&b).map(|&x| Complex::from(-x)));
    let n = i128::MAX;
    assert_eq!(Vector::new([n, n, 0]).cross(&Vector::new([n - 1, n, 0]))[2], n);

    // Adding a constant to the identity makes a determinant of 1 + 4n.
    let n = i64::MAX / 8;
    let rows: [Vector<i64, 4>; 4] = from_fn(|i| Vector::from_fn(|j| n + i64::from(i == j)));
    assert_eq!(delta(&rows), 1 + 4 * n);
    let others = [rows[1], rows[2], rows[3]];
    assert_eq!(exterior_product(&others, 0), Vector::new([1 + 3 * n, -n, -n, -n]));

    // ρ + iz does not fit either.
    let (n, zero) = (i32::MAX, Complex::zero());
    let null = Pauli::new(Complex::from(n), [Complex::from(3), zero, Complex::new(0, n)]);
    assert_eq!([null.determinant(), BlockPauli::new([[null]]).determinant()], [9.into(); 2]);
}

/// The determinant by its definition, which needs no division.
fn expansion<T: vecparam::Ring>(rows: &[Vec<T>]) -> T {
    let Some((first, rest)) = rows.split_first() else { return T::one() };
    first.iter().enumerate().rev().fold(T::zero(), |sum, (j, x)| {
        let minor: Vec<_> = rest.iter().map(|row| [&row[..j], &row[j + 1..]].concat()).collect();
        x.clone() * expansion(&minor) - sum
    })
}

#[test]
fn a_ring_with_zero_divisors_is_not_taken_for_a_field() {
    fn check<T, const N: usize, const M: usize>(number: fn(i8) -> T, is_small: fn(T) -> bool)
    where
        T: vecparam::Field + vecparam::num_traits::Num + Copy,
    {
        let (rng, mut outcomes) = (&mut Rng::with_seed(8), [0; 2]);
        let is_small =
            |z: Complex<Complex<T>>| [z.re.re, z.re.im, z.im.re, z.im.im].into_iter().all(is_small);
        let (i, j) = (Complex::<Complex<T>>::from(Complex::<T>::i()), Complex::<Complex<T>>::i());
        for case in 0..12 {
            // Every entry is a zero divisor. In one case of three they are all of one kind.
            let mut entry = |offset: usize| {
                let z = Complex::new(number(rng.i8(-2..3)), number(rng.i8(1..3)));
                (if case % 3 == 0 || offset.is_multiple_of(2) { i + j } else { i - j }).scale(z)
            };
            let rows: [Vector<_, N>; N] = from_fn(|m| Vector::from_fn(|n| entry((N + n - m) % N)));
            let determinant = expansion(&rows.map(|row| row.as_array().to_vec()));
            assert!(is_small(delta(&rows) - determinant));
            let wedge = exterior_product::<_, N, M>(&from_fn(|k| rows[k + 1]), 0);
            assert!(is_small(wedge.dot(&rows[0]) - determinant) && is_small(wedge.dot(&rows[1])));

            let dual = dual_basis(&rows);
            let is_unit = !is_small(determinant * determinant.conj());
            assert_eq!(dual.err(), (!is_unit).then_some(Error::Singular));
            for (k, dual) in dual.iter().flatten().enumerate() {
                let unit = |m| Complex::new(number((m == k).into()), T::zero());
                assert!((0..N).all(|m| is_small(dual.dot(&rows[m]) - unit(m))));
            }
            outcomes[usize::from(is_unit)] += 1;
        }
        assert!(outcomes[0] > 0 && outcomes[1] > 0);
    }
    check::<f64, 2, 1>(f64::from, |x| x.abs() < 1e-9);
    check::<f64, 5, 4>(f64::from, |x| x.abs() < 1e-9);
    check::<Fp, 5, 4>(|x| Fp::new(x.into()), |x| x.is_zero());
    check::<Rational<i64>, 5, 4>(|x| q(x.into(), 1), |x| x.is_zero());

    let rng = &mut Rng::with_seed(9);
    let mut inner = || Complex::new(rng.i32(-3..3), rng.i32(-3..3));
    let mut outer = || Complex::new(inner(), inner());
    let rows: [Vector<_, 5>; 5] =
        from_fn(|_| Vector::from_components(|| Complex::new(outer(), outer())));
    assert_eq!(delta(&rows), expansion(&rows.map(|row| row.as_array().to_vec())));
}
