//! Means and checks whose answers fit the scalar, though their terms do not.

use vecparam::num_rational::Ratio;
use vecparam::prelude::*;
use vecparam::{
    AntisymmetricP1, AntisymmetricP2, BlockPauli, Complex, Complexify, Error, P1, P2, Pauli,
    Rational, Rotation, SymmetricP2, TransposedAssignment,
};

fn diagonal<T: Complexify>(a: T::Complex, b: T::Complex) -> Pauli<T> {
    Pauli::project_array(&[[a, Zero::zero()], [Zero::zero(), b]])
}

#[test]
fn a_mean_that_fits_is_found() {
    let (a, b) = (Complex::from(2_000_000_000), Complex::from(1_000_000_000));
    assert_eq!(diagonal::<i32>(a, b), Pauli::new(1_500_000_000, [0; 3]));
    assert_eq!(diagonal::<Complex<i32>>(a, b).rho, Complex::from(1_500_000_000));
    assert_eq!(diagonal::<i128>(i128::MAX.into(), (i128::MAX - 2).into()).rho, i128::MAX - 1);

    let ratio = |x: i64| Complex::from(Ratio::from(x << 60));
    assert_eq!(diagonal::<Ratio<i64>>(ratio(7), ratio(5)).rho, Ratio::from(6 << 60));
    let imaginary = |x: i32| Complex::new(Rational::zero(), Rational::from(x));
    let z = diagonal::<Rational<i32>>(imaginary(0), imaginary(i32::MIN)).r[2];
    assert_eq!(z, Rational::from(1 << 30));
}

#[test]
fn every_pauli_matrix_of_bytes_is_projected_as_wider_integers_would_be() {
    let values = [i8::MIN, -127, -100, -1, 0, 1, 101, i8::MAX];
    let mut rng = fastrand::Rng::with_seed(1);
    for _ in 0..2000 {
        let mut draw = || rng.choice(values).unwrap();
        let dense = [[(); 2]; 2].map(|row| row.map(|()| Complex::new(draw(), draw())));
        let [[a, b], [c, d]] =
            dense.map(|row| row.map(|z| Complex::new(i32::from(z.re), i32::from(z.im))));
        let [rho, x, y, z] = [a.re + d.re, b.im + c.im, b.re - c.re, a.im - d.im].map(|x| x / 2);
        let found = Pauli::<i8>::project_array(&dense);
        assert_eq!(found.map(|&x| i32::from(x)), Pauli::new(rho, [x, y, z]));
        let is_of_form = d == a.conj() && c == -b.conj();
        assert_eq!(BlockPauli::<i8, 1>::try_from_array(&dense).is_ok(), is_of_form);
    }
    let least = Pauli::new(i8::MIN, [i8::MIN, 5, 7]);
    assert_eq!(Pauli::try_from_array(&least.to_array::<2>()), Ok(least));
}

#[test]
fn a_rotation_of_bare_ratios_is_checked_without_wrapping() {
    let check = |rows: [[Ratio<i64>; 2]; 2]| Rotation::try_from_rows(rows).map(drop);
    let (one, large) = (Ratio::from(1), Ratio::from(1 << 32));
    assert_eq!(check([[one, large], [-large, one]]), Err(Error::NotOrthogonal));

    // A Pythagorean triple whose squares need 120 bits.
    let (m, n) = (1_i64 << 30, 12345);
    let [cos, sin] = [m * m - n * n, 2 * m * n].map(|x| Ratio::new(x, m * m + n * n));
    assert_eq!(check([[cos, -sin], [sin, cos]]), Ok(()));
    assert_eq!(check([[cos, sin], [sin, -cos]]), Err(Error::Reflection));
}

#[test]
fn the_least_integer_is_not_its_own_negative() {
    fn both<T: Copy>(x: T) -> P2<T, 1, 1> {
        P2::new([[[x]]], [[[x]]])
    }
    let refusal = Err(Error::NotOfForm { row: 1, col: 0 });
    assert_eq!(AntisymmetricP2::try_from(both(i32::MIN)).map(drop), refusal);
    assert_eq!(AntisymmetricP2::try_from(both(Complex::new(0, i8::MIN))).map(drop), refusal);
    assert_eq!(AntisymmetricP2::try_from(both(Ratio::from(i64::MIN))).map(drop), refusal);
    assert_eq!(AntisymmetricP2::try_from(both(Rational::from(i64::MIN))).map(drop), refusal);
    let first = P1::new([[[[i128::MIN]]]], [[[[i128::MIN]]]]);
    assert_eq!(AntisymmetricP1::try_from(first).map(drop), refusal);

    type Transposed = TransposedAssignment<AntisymmetricP2<i32, 1, 1>>;
    let found = Transposed::try_from_array(&both(i32::MIN).to_array::<2>());
    assert_eq!(found, Err(Error::NotOfForm { row: 0, col: 1 }));

    assert!(SymmetricP2::try_from(both(i32::MIN)).is_ok());
    assert!(AntisymmetricP2::try_from(P2::new([[[-i32::MAX]]], [[[i32::MAX]]])).is_ok());
}
