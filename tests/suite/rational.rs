//! `Rational` against `BigRational`, near the limits of its integers.

use std::fmt::{Debug, Display};

use fastrand::Rng;
use vecparam::num_traits::{Bounded, Num, Signed, ToPrimitive};
use vecparam::prelude::*;
use vecparam::{Error, FixedInt, Fp, P2, Rational};

use crate::dense_oracle::dense;
use crate::support::{Big, q};

type I256 = bnum::types::I256;

pub trait Int: FixedInt + Bounded + Display + Debug {}
impl<I: FixedInt + Bounded + Display + Debug> Int for I {}

fn big<I: Int>(x: I) -> Big {
    x.to_string().parse().unwrap()
}

pub fn exact<I: Int>(x: Rational<I>) -> Option<Big> {
    let (numerator, denominator) = x.to_ratio().ok()?.into_raw();
    assert!(
        denominator.is_positive()
            && (big(numerator) / big(denominator)).denom() == big(denominator).numer()
    );
    Some(big(numerator) / big(denominator))
}

/// The value, if a `Rational<I>` can hold it.
pub fn fitting<I: Int>(x: Big) -> Option<Big> {
    let range = big(I::min_value()).to_integer()..=big(I::max_value()).to_integer();
    (range.contains(x.numer()) && range.contains(x.denom())).then_some(x)
}

/// Small, near a limit, or near a limit divided by a power of 2 or 3.
pub fn awkward<I: Int>(rng: &mut Rng) -> I {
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
fn one_operation_is_marked_only_if_its_result_does_not_fit() {
    fn check<I: Int>(cases: usize) {
        let rng = &mut Rng::with_seed(5);
        for _ in 0..cases {
            let [a, b] = [(); 2].map(|()| Rational::<I>::new(awkward(rng), awkward(rng)));
            let (Some(x), Some(y)) = (exact(a), exact(b)) else { continue };
            let unary = [a.abs(), a.signum(), a.floor(), a.ceil(), a.round(), a.trunc()];
            let expected = [x.abs(), x.signum(), x.floor(), x.ceil(), x.round(), x.trunc()];
            assert_eq!(unary.map(exact), expected.map(fitting::<I>), "{a}");
            if y.is_zero() {
                continue;
            }
            let n = rng.i32(-3..=3);
            let expected = [&x + &y, &x - &y, &x / &y, &x % &y, y.pow(n)].map(fitting::<I>);
            assert_eq!(
                [a + b, a - b, a / b, a % b, b.pow(n)].map(exact),
                expected,
                "{a}, {b}, {n}"
            );
        }
    }
    check::<i8>(2000);
    check::<i64>(600);
    check::<i128>(400);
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
fn a_long_decimal_is_read_if_it_fits() {
    let read = str::parse::<Rational<i32>>;
    assert_eq!(read("0.999999999068677425384521484375"), Ok(Rational::new((1 << 30) - 1, 1 << 30)));
    assert_eq!(read("-9.31322574615478515625e-10"), Ok(Rational::new(-1, 1 << 30)));
    assert_eq!(read("10000000000/30000000000"), Ok(Rational::new(1, 3)));
    assert_eq!(read("0.0000000004656612873077392578125"), Err(Error::Overflow));
    // Every fraction of the narrowest integer that has a decimal form, with no wider one to help.
    for denominator in [2, 4, 5, 8, 10, 16, 20, 25, 32, 40, 50, 64, 80, 100, 125] {
        for numerator in i8::MIN..=i8::MAX {
            let text = format!("{:.6}", f64::from(numerator) / f64::from(denominator));
            assert_eq!(text.parse(), Ok(Rational::new(numerator, denominator)), "{text}");
        }
    }
    // 1 − 2⁻¹²⁶ has 126 digits.
    let x = Rational::new((1_i128 << 126) - 1, 1 << 126);
    let digits = exact(x).unwrap() * big(10).pow(126);
    assert_eq!(format!("0.{digits}").parse(), Ok(x));
}

#[test]
fn remainders_and_powers_reach_the_limit() {
    assert_eq!(q(1, 4_000_000_007) % q(4_000_000_000, 1), q(1, 4_000_000_007));
    assert_eq!(q(i64::MAX, 1) % q(2, 3), q(1, 3));
    assert_eq!(q(i64::MIN, 1) % q(-1, 1), q(0, 1));
    assert_eq!([q(-2, 1).pow(63), q(-1, 2).pow(-63)], [q(i64::MIN, 1); 2]);
    assert_eq!([q(-1, 1).pow(i32::MIN), q(0, 1).pow(0)], [q(1, 1); 2]);
    assert_eq!(q(2, 1).pow(63).to_ratio(), Err(Error::Overflow));
    assert_eq!(q(0, 1).pow(-1).to_ratio(), Err(Error::DivisionByZero));
    let x = q(1, 0);
    let kept = [x.abs(), x.signum(), x.floor(), x.ceil(), x.round(), x.trunc(), x.pow(0)];
    assert_eq!(kept.map(Rational::to_ratio), [Err(Error::DivisionByZero); 7]);
}

#[test]
fn format_flags_apply() {
    let (x, y, lost) = (q(-3, 4), q(1500, 7), q(1, 0));
    assert_eq!(format!("{x:06} {x:<06} {x:02} {x:*^8} {x:+}"), "-003/4 -003/4 -3/4 **-3/4** -3/4");
    assert_eq!(
        format!("{y:+09} {y:e} {y:012E} {:04}", q(-5, 1)),
        "+001500/7 1.5e3/7e0 0001.5E3/7E0 -005"
    );
    assert_eq!(format!("{lost:010} {:06?}", x), " undefined -003/4");
    let z = Fp::new(-1500);
    assert_eq!(format!("{z:07} {z:e} {:+} {z:<6}|", -z), "-001500 -1.5e3 +1500 -1500 |");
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
