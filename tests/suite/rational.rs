//! `Rational` against `BigRational`, near the limits of its integers.

use std::fmt::{Debug, Display};

use fastrand::Rng;
use vecparam::num_traits::{Bounded, Num, ToPrimitive};
use vecparam::prelude::*;
use vecparam::{Error, FixedInt, Fp, P2, Rational};

use crate::dense_oracle::dense;
use crate::support::{Big, q};

type I256 = bnum::types::I256;

trait Int: FixedInt + Bounded + Display + Debug {}
impl<I: FixedInt + Bounded + Display + Debug> Int for I {}

fn big<I: Int>(x: I) -> Big {
    x.to_string().parse().unwrap()
}

fn exact<I: Int>(x: Rational<I>) -> Option<Big> {
    let (numerator, denominator) = x.to_ratio().ok()?.into_raw();
    assert!(
        denominator.is_positive()
            && (big(numerator) / big(denominator)).denom() == big(denominator).numer()
    );
    Some(big(numerator) / big(denominator))
}

/// Small, near a limit, or near a limit divided by a power of 2 or 3.
fn awkward<I: Int>(rng: &mut Rng) -> I {
    let small = I::from_i8(rng.i8(0..4)).unwrap();
    let limit = if rng.bool() { I::max_value() - small } else { I::min_value() + small };
    let divisor = I::from_i8(rng.i8(2..4)).unwrap();
    match rng.u8(..4) {
        0 => I::from_i8(rng.i8(-6..=6)).unwrap(),
        1 => limit,
        _ => (0..rng.usize(..8 * size_of::<I>())).fold(limit, |x, _| x / divisor),
    }
}

fn right_or_marked<I: Int>(cases: usize) {
    let rng = &mut Rng::with_seed(1);
    let range = big(I::min_value())..=big(I::max_value());
    let fits = |x: &Big| [x.numer(), x.denom()].iter().all(|&n| range.contains(&n.clone().into()));
    let mut right = 0;
    for _ in 0..cases {
        let mut draw = || {
            let (numerator, denominator) = (awkward::<I>(rng), awkward::<I>(rng));
            let x = Rational::new(numerator, denominator);
            let value = (!denominator.is_zero()).then(|| big(numerator) / big(denominator));
            assert_eq!(exact(x), value.filter(fits), "{numerator}/{denominator}");
            x
        };
        let (a, b) = (draw(), draw());
        let results = [a + b, a - b, a * b, a / b, a % b, -a * b];
        let (Some(x), Some(y)) = (exact(a), exact(b)) else {
            assert!(
                results.iter().all(|result| result.is_marked())
                    && a != b
                    && a.partial_cmp(&b).is_none()
            );
            continue;
        };
        assert_eq!((a.partial_cmp(&b), a == b), (x.partial_cmp(&y), x == y));
        assert_eq!(a.to_f64().ok(), x.to_f64());
        assert_eq!(exact(a * b), Some(&x * &y).filter(fits), "a product that fits is found");
        if y.is_zero() {
            assert_eq!((a / b).to_ratio(), Err(Error::DivisionByZero));
            continue;
        }
        for (result, expected) in
            results.into_iter().zip([&x + &y, &x - &y, &x * &y, &x / &y, &x % &y, -&x * &y])
        {
            assert!(exact(result).is_none_or(|found| found == expected), "{a} and {b}");
            right += usize::from(!result.is_marked());
        }
    }
    assert!(right > cases);
}

#[test]
fn arithmetic_is_right_or_marked() {
    right_or_marked::<i8>(5000);
    right_or_marked::<i32>(3000);
    right_or_marked::<i64>(3000);
    right_or_marked::<i128>(1000);
    right_or_marked::<I256>(300);
}

#[test]
fn inverses_and_determinants_are_right_or_marked() {
    fn check<const N: usize>() {
        let (rng, mut outcomes) = (&mut Rng::with_seed(2), [0; 2]);
        for case in 0..120 {
            let limit = 1 << (case % 12);
            let mut entry = || if rng.u8(..4) == 0 { 0 } else { rng.i32(-limit..=limit) };
            let u = P2::<_, N, 1>::from_components(|| Rational::from(entry()));
            let (determinant, inverse) = dense(&u).map(|x| exact(x).unwrap()).invert();
            assert!(exact(u.determinant()).is_none_or(|found| found == determinant));
            let found = u.try_inverse().map(|u| dense(&u).map(|x| exact(x).unwrap()));
            assert!(found == Err(Error::Overflow) || found == inverse.ok_or(Error::Singular));
            outcomes[usize::from(found.is_ok())] += 1;
        }
        assert!(outcomes[0] > 0 && outcomes[1] > 0);
    }
    check::<3>();
    check::<4>();
    check::<5>();
}

#[test]
fn wide_integers_hold_what_narrow_ones_mark() {
    fn hilbert<I: Int>() -> Rational<I> {
        let row = |i, _| {
            std::array::from_fn(|j| Rational::new(I::one(), I::from_usize(i + j + 1).unwrap()))
        };
        P2::<_, 7, 1>::from_fn(row, row).determinant()
    }
    assert_eq!(hilbert::<i128>().to_ratio(), Err(Error::Overflow));
    let one_half: Big = "1/2067909047925770649600000".parse().unwrap();
    assert_eq!(exact(hilbert::<I256>()), Some(-&one_half * &one_half));
}

#[test]
fn marks_survive_even_multiplication_by_zero() {
    let (overflow, undefined) = (q(i64::MAX, 1) + q(1, 1), q(1, 0));
    assert_eq!((overflow * q(0, 1)).to_ratio(), Err(Error::Overflow));
    assert_eq!((q(0, 1) / undefined).to_ratio(), Err(Error::DivisionByZero));
    assert_eq!(format!("{overflow} {undefined} {:>5}", q(-1, 2)), "overflow undefined  -1/2");
    assert!(!overflow.is_zero() && (Fp::new(1) / Fp::new(0) * Fp::new(0)).is_marked());
}

#[test]
fn text_is_read_as_people_type_it() {
    let good = [
        ("3/4", q(3, 4)),
        (" -3 / 4 ", q(-3, 4)),
        ("3/-4", q(-3, 4)),
        ("+2", q(2, 1)),
        ("0.125", q(1, 8)),
        ("1e-3", q(1, 1000)),
        ("−1/2", q(-1, 2)),
        ("-.5E+1", q(-5, 1)),
        ("0.50000000000000000000000000", q(1, 2)),
        ("0e99999999999999", q(0, 1)),
        ("-9223372036854775808", q(i64::MIN, 1)),
    ];
    for (text, value) in good {
        assert_eq!([text.parse(), value.to_string().parse()], [Ok(value); 2], "{text}");
    }
    let bad = [
        ("1/0", Error::DivisionByZero),
        ("1,5", Error::UnexpectedCharacter(',')),
        ("1/2/3", Error::UnexpectedCharacter('/')),
        ("1 1/2", Error::UnexpectedCharacter(' ')),
        ("", Error::MissingDigits),
        ("3/", Error::MissingDigits),
        ("1e 3", Error::UnexpectedCharacter(' ')),
        ("1e", Error::MissingDigits),
        ("9223372036854775808", Error::Overflow),
        ("1e-99999999999999", Error::Overflow),
    ];
    for (text, error) in bad {
        assert_eq!(text.parse::<Rational<i64>>(), Err(error), "{text}");
    }
    assert_eq!(Rational::from_str_radix("-ff/2", 16), Ok(q(-255, 2)));
}

#[test]
fn floats_convert_exactly_and_back() {
    type Wide = Rational<bnum::types::I2048>;
    let rng = &mut Rng::with_seed(3);
    let edges = [0.0, 5e-324, -1.5e-323, 2e-308, f64::MIN_POSITIVE, f64::MAX];
    for x in edges.into_iter().chain((0..6).map(|_| f64::from_bits(rng.u64(..) >> 1))) {
        let value = Wide::from_float(x).unwrap();
        assert_eq!((exact(value), value.to_f64()), (Big::from_float(x), Ok(x)));
        let third = value / Wide::from_float(3.0).unwrap();
        assert_eq!(third.to_f64(), Ok(x / 3.0));
    }
    assert_eq!(Rational::from_float(-(2.0_f64.powi(63))), Ok(q(i64::MIN, 1)));
    assert_eq!(Rational::<i64>::from_float(2.0_f64.powi(63)), Err(Error::Overflow));
    assert_eq!(Rational::<i64>::from_float(f32::NAN), Err(Error::NonFinite));
    // Rounding to `f64` first would land on a tie, and then round down.
    assert_eq!(q((1 << 60) + (1 << 36) + 1, 1 << 60).to_f32(), Ok(1.0 + f32::EPSILON));
}

#[test]
fn the_prime_field_matches_wide_integers() {
    let (rng, p) = (&mut Rng::with_seed(4), i128::from(Fp::MODULUS));
    for _ in 0..2000 {
        let (a, b): (i64, i64) =
            (awkward(rng), if rng.bool() { awkward(rng) } else { rng.i64(..) });
        let (x, y, a, b) = (Fp::new(a), Fp::new(b), i128::from(a), i128::from(b));
        let expected = [a + b, a - b, a * b, -a].map(|z| Ok(z.rem_euclid(p) as u64));
        assert_eq!([x + y, x - y, x * y, -x].map(Fp::to_u64), expected);
        assert!(if b % p == 0 { (x / y).is_marked() } else { x / y * y == x });
    }
}
