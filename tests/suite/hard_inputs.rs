//! Inputs on which other libraries go silently wrong, in every form that has an inverse.

use std::array::from_fn;

use vecparam::prelude::*;
use vecparam::{
    BlockPauli, Complex, Error, Field, P1, P2, Pauli, Rational, Real, SymmetricP2, Vector,
};

use crate::support::{distance, q};

const G: [[f64; 3]; 3] = [[2.0, 1.0, 0.0], [1.0, 3.0, 1.0], [0.0, 1.0, 4.0]];
const G_ADJUGATE: [[f64; 3]; 3] = [[11.0, -4.0, 1.0], [-4.0, 8.0, -2.0], [1.0, -2.0, 5.0]];

fn m<T>(a: T, b: T) -> P2<T, 1, 1> {
    P2::new([[[a]]], [[[b]]])
}

fn b<T, const N: usize>(entry: impl Fn(usize, usize) -> T) -> P2<T, N, 1> {
    P2::from_fn(|i, _| from_fn(|j| entry(i, j)), |i, _| from_fn(|j| entry(i, j)))
}

/// X⁻ᵀ, by way of each form that can hold X.
fn duals<T: Real, const N: usize>(x: &impl Fn(usize, usize) -> T) -> [Result<Vec<T>, Error>; 4] {
    let rows =
        |entry: &dyn Fn(usize, usize) -> T| (0..N * N).map(|i| entry(i / N, i % N)).collect();
    let row = |i| from_fn::<_, N, _>(|j| x(i, j));
    let first = P1::<T, 1, N, N>::from_fn(|_, _, i| row(i), |_, _, i| row(i));
    let blocks = BlockPauli::<T, N>::from_fn(|i, j| Pauli::new(x(i, j), [T::zero(); 3]));
    [
        b::<T, N>(x).try_inverse().map(|u| rows(&|i, j| u.r(i, 0)[j])),
        first.try_inverse().map(|u| rows(&|i, j| u.r_tilde(0, 0, i)[j])),
        SymmetricP2::<T, N, 1>::from_fn(|i, _| row(i))
            .try_inverse()
            .map(|u| rows(&|i, j| u.r(i, 0)[j])),
        blocks.try_inverse().map(|u| rows(&|i, j| u[(j, i)].rho)),
    ]
}

#[track_caller]
fn assert_dual<T: Real, const N: usize>(
    x: impl Fn(usize, usize) -> T,
    expected: impl Fn(usize, usize) -> f64,
) {
    for dual in duals::<T, N>(&x) {
        for (index, found) in dual.unwrap().into_iter().enumerate() {
            let (found, expected) = (found.to_f64().unwrap(), expected(index / N, index % N));
            let tolerance = 6.0 * T::epsilon().to_f64().unwrap() * expected.abs();
            assert!((found - expected).abs() <= tolerance, "{found:e} should be {expected:e}");
        }
    }
}

/// G along the diagonal, N/3 times.
fn repeated(block: [[f64; 3]; 3], i: usize, j: usize) -> f64 {
    if i / 3 == j / 3 { block[i % 3][j % 3] } else { 0.0 }
}

#[test]
fn a_cancellation_is_not_magnified_where_a_scaled_row_and_column_cross() {
    let x = [[4e-10_f32, 0.0, 0.0], [3.0, 4.0, 5e-10], [3.0, 4.0, 3e-10]];
    let dual = [[2.5e9, -1.875e9, 0.0], [0.0, -0.375, 5e9], [0.0, 0.625, -5e9]];
    assert_dual::<f32, 3>(|i, j| x[i][j], |i, j| dual[i][j]);
    let x = [[3.0_f32, 0.0, 3.0], [1.0, 5e-25, 1.0], [1e-25, 0.0, 0.0]];
    let dual = [[0.0, -2e24 / 3.0, 1.0 / 3.0], [0.0, 2e24, 0.0], [1e25, 0.0, -1e25]];
    assert_dual::<f32, 3>(|i, j| x[i][j], |i, j| dual[i][j]);
}

#[test]
fn scale_is_not_singularity() {
    for k in [1e-4_f32, 1e-15, 1e-20, 1e13, 1e20, 1e-37, 1e36] {
        let expected = |i, j| repeated(G_ADJUGATE, i, j) / 18.0 / f64::from(k);
        assert_dual::<f32, 3>(|i, j| k * G[i][j] as f32, expected);
        assert_dual::<f32, 6>(|i, j| k * repeated(G, i, j) as f32, expected);
    }
}

#[test]
fn mixed_units_invert() {
    fn check<const N: usize>() {
        let diagonal = |i: usize, j| if i == j { [1e-100, 1.0, 1e100][i % 3] } else { 0.0 };
        assert_dual::<f64, N>(diagonal, |i, j| if i == j { 1.0 / diagonal(i, i) } else { 0.0 });
        for (line, factor) in (0..N).flat_map(|line| [(line, 1e50), (line, 1e-300)]) {
            let scale = |i| if i == line { factor } else { 1.0 };
            let dual = |i, j| repeated(G_ADJUGATE, i, j) / 18.0;
            assert_dual::<f64, N>(
                |i, j| repeated(G, i, j) * scale(i),
                |i, j| dual(i, j) / scale(i),
            );
            assert_dual::<f64, N>(
                |i, j| repeated(G, i, j) * scale(j),
                |i, j| dual(i, j) / scale(j),
            );
        }
    }
    check::<3>();
    check::<6>();
}

#[test]
fn singular_but_for_rounding_is_singular() {
    fn check<const N: usize>() {
        let tenths = |i, j| (N * i + j + 1) as f64 / 10.0;
        let singular = |dual: &Result<_, _>| matches!(dual, Err(Error::Singular));
        for scale in [1.0, 1e-30, 1e30] {
            assert!(duals::<f64, N>(&|i, j| tenths(i, j) * scale).iter().all(singular));
        }
        assert_eq!(duals::<f32, N>(&|i, j| tenths(i, j) as f32), from_fn(|_| Err(Error::Singular)));
    }
    check::<3>();
    check::<4>();
    check::<5>();
    check::<9>();
}

#[test]
fn ill_conditioned_is_not_singular() {
    let hilbert = |i, j| 1.0 / (i + j + 1) as f64;
    for dual in duals::<f64, 8>(&hilbert) {
        assert!((dual.unwrap()[63] / 176_679_360.0 - 1.0).abs() < 1e-5);
    }
    assert!((1e-11..1e-8).contains(&b::<f64, 8>(hilbert).reciprocal_condition().unwrap()));
}

#[test]
fn small_and_zero_pivots_are_avoided() {
    let (x, dual) = ([[1e-20, 1.0], [1.0, 1.0]], [[-1.0, 1.0], [1.0, -1e-20]]);
    assert_dual::<f64, 2>(|i, j| x[i][j], |i, j| dual[i][j]);
    fn permutations<const N: usize>() {
        let (rng, mut order) = (&mut fastrand::Rng::with_seed(1), from_fn::<_, N, _>(|i| i));
        for _ in 0..10 {
            rng.shuffle(&mut order);
            let entry = |i: usize, j| f64::from(order[i] == j);
            assert_dual::<f64, N>(entry, entry);
        }
    }
    permutations::<2>();
    permutations::<3>();
    permutations::<4>();
    permutations::<5>();
    permutations::<8>();
    permutations::<11>();
    permutations::<17>();
}

/// Wilkinson's matrix is well conditioned, but partial pivoting doubles its last column at each step.
#[test]
fn growth_under_partial_pivoting_costs_no_digits() {
    fn check<const N: usize>() {
        let u = b::<i128, N>(|i, j| match j {
            _ if j + 1 == N => 7 + i as i128 % 5,
            _ if j < i => -11,
            _ => 11 * i128::from(i == j),
        });
        let exact = u.map(|&x| Rational::from(x)).try_inverse().unwrap();
        let exact = exact.map(|x| x.to_f64().unwrap());
        let found = u.map(|&x| x as f32).try_inverse().unwrap().map(|&x| f64::from(x));
        assert!((found - exact).norm() < 8.0 * f64::from(f32::EPSILON) * exact.norm());
    }
    check::<8>();
    check::<16>();
    check::<20>();
}

#[test]
fn a_result_out_of_range_is_an_overflow() {
    assert_eq!(m(1e-42_f32, 1.0).try_inverse(), Err(Error::Overflow));
    assert_eq!(Pauli::new(1e-42_f32, [0.0; 3]).try_inverse(), Err(Error::Overflow));
    let tiny = |i, j| if i == j { 1e-42_f32 } else { 0.0 };
    assert_eq!(duals::<f32, 5>(&tiny), from_fn(|_| Err(Error::Overflow)));
}

#[test]
fn a_determinant_passes_out_of_range_and_back() {
    fn check<const N: usize>() {
        let u = b::<f64, N>(|i, j| {
            if i != j {
                0.0
            } else if i < N / 2 {
                1e200
            } else {
                1e-200
            }
        });
        assert!((u.determinant() - 1.0).abs() < 1e-14);
    }
    check::<4>();
    check::<8>();
    let diagonal = |x: f64| from_fn(|i| [from_fn(|j| if i == j { x } else { 0.0 })]);
    assert!(
        (P2::<f64, 2, 1>::new(diagonal(1e200), diagonal(1e-200)).determinant() - 1.0).abs() < 1e-14
    );
    assert_eq!(m(1e30_f32, 1e30).determinant(), f32::NEG_INFINITY);
}

#[test]
fn nan_and_infinity_are_reported() {
    assert_eq!(m(f64::NAN, 1.0).try_inverse(), Err(Error::NonFinite));
    assert_eq!(m(1.0, f64::INFINITY).try_inverse(), Err(Error::NonFinite));
    fn check<const N: usize>(bad: f32) {
        for place in 0..N * N {
            let entry = |i, j| if i * N + j == place { bad } else { f32::from(i == j) };
            assert_eq!(duals::<f32, N>(&entry), from_fn(|_| Err(Error::NonFinite)));
            assert!(b::<f32, N>(entry).determinant().is_nan());
        }
    }
    for bad in [f32::NAN, f32::INFINITY, f32::NEG_INFINITY] {
        check::<3>(bad);
        check::<5>(bad);
        assert_eq!(Pauli::new(1.0, [0.0, bad, 0.0]).try_inverse(), Err(Error::NonFinite));
    }
}

#[test]
fn a_squared_norm_out_of_range_does_no_harm() {
    let inverse = Pauli::new(1e30_f32, [1e30, 0.0, 0.0]).try_inverse().unwrap();
    assert!(distance(&inverse, &Pauli::new(5e-31, [-5e-31, 0.0, 0.0])) < 1e-37);
    let inverse = m(Complex::new(1e30_f32, 1e30), Complex::ONE).try_inverse().unwrap();
    assert!((inverse.entry(1, 0) * 1e30 - Complex::new(0.5, -0.5)).norm_sqr() < 1e-13);
    let huge = Pauli::new(1e30_f32, [1e30, 0.0, 0.0]);
    assert!(distance(&huge.mul_inverse_mul(&huge, &huge).unwrap(), &huge) < 1e24);
}

#[test]
fn a_null_vector_is_singular() {
    fn check<T: Field + vecparam::Complexify>(i: T) {
        let null = Pauli::new(T::one(), [i, T::zero(), T::zero()]);
        assert_eq!(null.try_inverse().err(), Some(Error::Singular));
        assert_eq!(null.mul_inverse_mul(&null, &null).err(), Some(Error::Singular));
    }
    check(Complex::<f32>::I);
    check(Complex::new(q(0, 1), q(1, 1)));
}

#[test]
fn rationals_never_wrap() {
    let x = Rational::from((1_i64 << 32) + 1);
    assert_eq!(m(x, x).determinant().to_ratio(), Err(Error::Overflow));
    assert_eq!(m(q(i64::MIN, 1), q(1, 1)).determinant().to_ratio(), Err(Error::Overflow));
    assert_eq!(q(1, i64::MIN).to_ratio(), Err(Error::Overflow));
    assert_eq!(m(x * x, x).try_inverse(), Err(Error::Overflow));
    let y = x + q(1, 1);
    assert!(x * x != y * y && m(x, x).cube() != m(x, x).cube());
}

#[test]
fn rationals_do_not_overflow_needlessly() {
    assert_eq!(q(1 << 62, 3) * q(3, 1 << 61), q(2, 1));
    assert_eq!(q(1, 1 << 62) + q(1, 1 << 62), q(1, 1 << 61));
    let diagonal = |x: Rational<i64>| b::<_, 3>(|i, j| if i == j { x } else { q(0, 1) });
    assert_eq!(diagonal(q(1 << 40, 1)).try_inverse(), Ok(diagonal(q(1, 1 << 40))));
}

#[test]
fn nothing_is_fused() {
    let v = std::hint::black_box(Vector::new([1.0 + 2.0_f64.powi(-27); 3]));
    assert_eq!(v.cross(&v), Vector::zero());
}

#[test]
fn large_shapes_fit_on_a_small_stack() {
    let work = || {
        let u: P2<f64, 64, 1> = b(|i, j| if i == j { 4.0 } else { 1.0 / (1 + i + 2 * j) as f64 });
        distance(&u.triple(&u.try_inverse().unwrap(), &u), &u)
    };
    let thread = std::thread::Builder::new().stack_size(2 << 20).spawn(work).unwrap();
    assert!(thread.join().unwrap() < 1e-13);
}
