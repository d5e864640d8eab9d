//! Every value that `reference/generate.py` computed on dense matrices.

use std::fmt::Debug;
use std::str::FromStr;

use serde_json::Value;
use vecparam::num_rational::Ratio;
use vecparam::prelude::*;
use vecparam::{
    A1, A2, BlockPauli, Coefficient, Complex, Complexify, Error, Even, Field, Fits, Layout,
    Layout1, Layout2, Odd, Oscillator, Rational, State, Symplectic,
};

use crate::dense_oracle::{Oracle, dense};
use crate::support::{Big, distance};

trait Exact: Field + Complexify<Complex = Complex<Self>> + FromStr<Err: Debug> + Debug {}
impl<T: Field + Complexify<Complex = Complex<T>> + FromStr<Err: Debug> + Debug> Exact for T {}

fn cases(text: &str) -> Vec<Value> {
    serde_json::from_str(text).unwrap()
}

fn shape(case: &Value) -> (&str, Vec<u64>) {
    (
        case["kind"].as_str().unwrap(),
        ["N", "L", "S"].iter().filter_map(|d| case[d].as_u64()).collect(),
    )
}

fn number<T: FromStr<Err: Debug>>(value: &Value) -> T {
    value.as_str().unwrap().parse().unwrap()
}

fn numbers<T: FromStr<Err: Debug>>(value: &Value) -> Vec<T> {
    value
        .as_array()
        .map_or_else(|| vec![number(value)], |list| list.iter().flat_map(numbers).collect())
}

fn table<T: Clone>(rows: &Value, entry: impl Fn(&Value) -> T) -> Oracle<T> {
    Oracle::from_fn(rows.as_array().unwrap().len(), |row, col| entry(&rows[row][col]))
}

fn odd<T: Exact, Y: Layout>(value: &Value) -> Odd<T, Y> {
    let u = Odd::from_slices(&numbers(&value["r"]), &numbers(&value["r_tilde"])).unwrap();
    assert_eq!(dense(&u), table(&value["dense"], number));
    u
}

fn a1<T: Exact, const N: usize>(a: &Value) -> A1<T, N> {
    A1::from_fn(|j, k| number(&a["a"][j][k]), |j, k| number(&a["a_tilde"][j][k]))
}

fn a2<T: Exact, const N: usize, const L: usize>(a: &Value) -> A2<T, N, L> {
    A2::from_fn(number(&a["alpha"]), |j, k, lambda, l| number(&a["a_tilde"][j][k][lambda][l]))
}

/// Checks all but the inverse, which it returns for the shapes that can have one.
fn products<T: Exact, Y: Layout>(case: &Value, a: &Coefficient<T, impl Fits<Y>>) -> Odd<T, Y> {
    let expected = |name: &str| table(&case[name], number::<T>);
    let [u, v, w] = &["u", "v", "w"].map(|name| odd::<T, Y>(&case[name]));
    assert_eq!(dense(&Even::<T, Y>::from(a)), table(&case["a"]["dense"], number));
    assert_eq!(dense(&(u * v)), expected("uv"));
    assert_eq!(dense(&u.triple(v, w)), expected("uvw"));
    assert_eq!(dense(&(u * v * w)), expected("uvw"));
    assert_eq!(dense(&u.cube()), expected("uuu"));
    assert_eq!(dense(&(a * u)), expected("au"));
    assert_eq!(dense(&(u * a)), expected("ua"));
    assert_eq!(dense(&(u * a * v * w * a * u * v)), expected("uavwauv"));
    assert_eq!(dense(&Odd::product(&[u, a, v, w, a, u, v]).unwrap()), expected("uavwauv"));
    assert_eq!(u.determinant(), number(&case["det_u"]));
    u.clone()
}

fn inverse<T: Exact, Y: vecparam::Square>(case: &Value, u: Odd<T, Y>) {
    let expected = &case["inverse_u"];
    let expected =
        if expected.is_null() { Err(Error::Singular) } else { Ok(table(expected, number)) };
    assert_eq!(u.try_inverse().map(|inverse| dense(&inverse)), expected);
}

fn never_inverts<T: Exact, Y: Layout>(case: &Value, _: Odd<T, Y>) {
    assert!(case["inverse_u"].is_null());
}

fn pauli<T: Exact, const N: usize>(case: &Value) {
    let expected =
        |name: &str| table(&case[name], |z| Complex::new(number(&z[0]), number::<T>(&z[1])));
    let [u, v, w] = &["u", "v", "w"].map(|name| {
        let mut components = numbers::<T>(&case[name]).into_iter();
        BlockPauli::<T, N>::from_components(|| components.next().unwrap())
    });
    let inverse = v.try_inverse().unwrap();
    assert_eq!(dense(u), expected("dense_u"));
    assert_eq!(dense(&(u * v)), expected("uv"));
    assert_eq!(dense(&inverse), expected("inverse_v"));
    assert_eq!(dense(&(u * inverse * w)), expected("u_inverse_v_w"));
    if N == 1 {
        let [u, v, w] = [u, v, w].map(|m| &m[(0, 0)]);
        assert_eq!(dense(&(u * v)), expected("uv"));
        assert_eq!(dense(&v.try_inverse().unwrap()), expected("inverse_v"));
        assert_eq!(dense(&u.mul_inverse_mul(v, w).unwrap()), expected("u_inverse_v_w"));
    }
}

fn algebra<T: Exact>() {
    let cases = cases(include_str!("../reference/algebra.json"));
    assert_eq!(cases.len(), 14);
    for case in &cases {
        macro_rules! check {
            ($then:ident, $n:literal, $l:literal, $s:literal) => {
                $then(case, products::<T, Layout1<$n, $l, $s>>(case, &a1::<T, $n>(&case["a"])))
            };
            ($then:ident, $n:literal, $l:literal) => {
                $then(case, products::<T, Layout2<$n, $l>>(case, &a2::<T, $n, $l>(&case["a"])))
            };
        }
        let (kind, sizes) = shape(case);
        match (kind, &sizes[..]) {
            ("P1", [1, 1, 1]) => check!(inverse, 1, 1, 1),
            ("P1", [1, 2, 3]) => check!(never_inverts, 1, 2, 3),
            ("P1", [2, 1, 3]) => check!(never_inverts, 2, 1, 3),
            ("P1", [2, 3, 2]) => check!(never_inverts, 2, 3, 2),
            ("P1", [2, 2, 2]) => check!(inverse, 2, 2, 2),
            ("P2", [1, 1]) => check!(inverse, 1, 1),
            ("P2", [2, 1]) => check!(inverse, 2, 1),
            ("P2", [3, 1]) => check!(inverse, 3, 1),
            ("P2", [5, 1]) => check!(inverse, 5, 1),
            ("P2", [2, 3]) => check!(never_inverts, 2, 3),
            ("P2", [3, 2]) => check!(never_inverts, 3, 2),
            ("Pauli", [1]) => pauli::<T, 1>(case),
            ("Pauli", [2]) => pauli::<T, 2>(case),
            ("Pauli", [3]) => pauli::<T, 3>(case),
            other => panic!("no test for {other:?}"),
        }
    }
}

#[test]
fn algebra_matches_exactly() {
    algebra::<Big>();
    algebra::<Ratio<i128>>();
    algebra::<Rational<i128>>();
}

fn trajectory<Y: Layout, C: Fits<Y>>(case: &Value, a: Coefficient<Rational<i64>, C>) {
    let [c, duration] = ["c", "t_end"].map(|name| case[name].as_i64().unwrap());
    let exact = State::new(odd::<_, Y>(&case["u"]), odd(&case["velocity"]));
    assert_eq!(
        Oscillator::new(a.clone(), Rational::from(c)).energy(&exact),
        number(&case["energy"])
    );

    let to_float = |x: &Rational<i64>| x.to_f64().unwrap();
    let (system, start) = (Oscillator::new(a.map(to_float), c as f64), exact.map(to_float));
    let [position, velocity] = ["u_end", "velocity_end"].map(|name| {
        Odd::<f64, Y>::try_from_entries(|row, col| number(&case[name][row][col])).unwrap()
    });
    let (mut fourth, mut sixth) = (start.clone(), start);
    system.evolve(&mut fourth, duration as f64 / 200.0, 200).unwrap();
    let force = |u: &_| Ok(system.acceleration(u));
    Symplectic::Order6.evolve(&mut sixth, duration as f64 / 40.0, 40, force).unwrap();
    for end in [fourth, sixth] {
        let error = distance(&end.position, &position).max(distance(&end.velocity, &velocity));
        println!("{:?}: off by {error:.1e}", shape(case));
        assert!(error < 1e-10 && end.time == duration as f64);
    }
}

#[test]
fn trajectories_match() {
    let cases = cases(include_str!("../reference/trajectories.json"));
    assert_eq!(cases.len(), 3);
    for case in &cases {
        let ((kind, sizes), a) = (shape(case), &case["a"]);
        match (kind, &sizes[..]) {
            ("P2", [3, 1]) => trajectory::<Layout2<3, 1>, _>(case, a2::<_, 3, 1>(a)),
            ("P2", [2, 2]) => trajectory::<Layout2<2, 2>, _>(case, a2::<_, 2, 2>(a)),
            ("P1", [2, 1, 3]) => trajectory::<Layout1<2, 1, 3>, _>(case, a1::<_, 2>(a)),
            other => panic!("no test for {other:?}"),
        }
    }
}
