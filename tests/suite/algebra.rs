//! P1 and P2 against dense matrices, and under rotations.

use fastrand::Rng;
use vecparam::prelude::*;
use vecparam::{
    A1, A2, Coefficient, Complex, Error, Even, Even1, Even2, Fits, Fp, GeneralA1, InSpace, Layout,
    Layout1, Layout2, Odd, P1, P2, Rational, Square, TransposedAssignment, Vector,
};

use crate::dense_oracle::{Oracle, dense};
use crate::support::{Big, fraction, generic, generic_rotation, q, residue, small_fractions};

#[test]
fn products_and_sums_match_dense_ones() {
    fn check<Y: InSpace<S>, C: Fits<Y>, const S: usize>() {
        let rng = &mut Rng::with_seed(1);
        let [u, v, w]: &[Odd<Fp, Y>; 3] = &[generic(rng), generic(rng), generic(rng)];
        let [a, b]: &[Coefficient<Fp, C>; 2] = &[generic(rng), generic(rng)];
        let [e, f]: &[Even<Fp, Y>; 2] = &[generic(rng), generic(rng)];
        let whole = |a: &Coefficient<Fp, C>| dense(&Even::<Fp, Y>::from(a));
        let ([du, dv, dw], [de, df]) = ([u, v, w].map(dense), [e, f].map(dense));
        let (da, x) = (whole(a), residue(rng));

        assert_eq!(dense(&u.triple(v, w)), &du * &dv * &dw);
        assert_eq!(dense(&u.cube()), du.power(3));
        assert_eq!(dense(&(u * v)), &du * &dv);
        assert_eq!([dense(&(a * u)), dense(&(u * a))], [&da * &du, &du * &da]);
        assert_eq!([dense(&(e * u)), dense(&(u * e))], [&de * &du, &du * &de]);
        assert_eq!([dense(&(a * e)), dense(&(e * a))], [&da * &de, &de * &da]);
        assert_eq!([dense(&(e * f)), whole(&(a * b))], [&de * &df, &da * &whole(b)]);
        assert_eq!(
            [dense(&(u + v)), whole(&(a + b))],
            [du.clone() + dv.clone(), da.clone() + whole(b)]
        );
        assert_eq!(dense(&(u - v)), du.clone() + dv.map(|y| -y));
        assert_eq!([dense(&(-u * x)), dense(&(e / x))], [du.map(|y| -y * x), de.map(|y| y / x)]);
        assert_eq!(
            [dense(&u.transpose()), dense(&e.transpose())],
            [du.transpose(), de.transpose()]
        );
        assert_eq!(whole(&a.transpose()), da.transpose());
        assert_eq!([u.trace_product(v), e.trace()], [(&du * &dv).trace(), de.trace()]);
        assert_eq!(u.determinant(), du.invert().0);
        assert_eq!(whole(&Coefficient::identity()), Oracle::identity(du.0.len()));
        assert_eq!(Even::<Fp, Y>::from(a).try_to_coefficient().as_ref(), Ok(a));

        let swapped = |u: &Odd<Fp, Y>| dense(&TransposedAssignment(u.clone()));
        assert_eq!(swapped(&u.triple(v, w)), swapped(u) * &swapped(v) * &swapped(w));
        let swapped_a = dense(&TransposedAssignment(Even::<Fp, Y>::from(a)));
        assert_eq!(swapped(&(a * u)), swapped_a * &swapped(u));
        let back = TransposedAssignment::try_from_entries(|row, col| swapped(u).at(row, col));
        assert_eq!(back, Ok(TransposedAssignment(u.clone())));
    }
    for_each_shape!(check);
}

#[test]
fn products_are_covariant() {
    fn check<Y: InSpace<S>, C: Fits<Y>, const S: usize>() {
        let rng = &mut Rng::with_seed(2);
        let (factors, a): ([Odd<Fp, Y>; 3], Coefficient<Fp, C>) =
            ([generic(rng), generic(rng), generic(rng)], generic(rng));
        let products = |[u, v, w]: &[Odd<Fp, Y>; 3]| (u.triple(v, w), u * &a * v * w * &a, u * v);
        let rotation = generic_rotation::<S>(rng);
        let turned = factors.rotated(&rotation);
        assert_eq!(products(&turned), products(&factors).rotated(&rotation));
        assert_eq!(turned[0].determinant(), factors[0].determinant());
        assert!(
            turned[0].vectors().cloned().eq(factors[0].vectors().map(|r| r.rotated(&rotation)))
        );
        assert_eq!(turned == factors, S == 1);
    }
    for_each_shape!(check);
}

#[test]
fn inverses_and_determinants_match_dense_ones() {
    fn check<Y: Square + InSpace<S>, const S: usize>() {
        let rng = &mut Rng::with_seed(3);
        let (u, rotation) = (generic::<Odd<Fp, Y>>(rng), generic_rotation::<S>(rng));
        assert_eq!(
            u.rotated(&rotation).try_inverse(),
            Ok(u.try_inverse().unwrap().rotated(&rotation))
        );
        // Sparse entries give zero pivots and singular matrices.
        for density in 0..40 {
            let integers = Odd::<i64, Y>::from_components(|| {
                if rng.u32(..40) <= density { rng.i64(-3..=3) } else { 0 }
            });
            let u = integers.map(|&x| Fp::new(x));
            let (determinant, inverse) = dense(&u).invert();
            assert_eq!(
                (u.determinant(), Fp::new(integers.determinant())),
                (determinant, determinant)
            );
            assert_eq!(u.try_inverse().map(|u| dense(&u)), inverse.ok_or(Error::Singular));
        }
        let u = Odd::<_, Y>::from_components(|| Complex::new(residue(rng), residue(rng)));
        assert_eq!((u.determinant(), u.try_inverse().ok().map(|u| dense(&u))), dense(&u).invert());
    }
    check::<Layout2<1, 1>, 1>();
    check::<Layout2<2, 1>, 2>();
    check::<Layout2<3, 1>, 3>();
    check::<Layout2<4, 1>, 4>();
    check::<Layout2<7, 1>, 7>();
    check::<Layout1<2, 2, 2>, 2>();
    check::<Layout1<2, 3, 3>, 3>();
}

#[test]
fn the_index_formulas_of_p1_hold() {
    let rng = &mut Rng::with_seed(4);
    let [u, v, w] = [(); 3].map(|()| generic::<P1<Fp, 2, 3, 2>>(rng));
    let (a, product) = (generic::<A1<Fp, 2>>(rng), u.triple(&v, &w));
    for [j, k, l] in (0..12).map(|i| [i / 6, i / 3 % 2, i % 3]) {
        let (mut r, mut r_tilde) = (Vector::zero(), Vector::zero());
        for [mu, nu, lambda] in (0..12).map(|i| [i / 6, i / 3 % 2, i % 3]) {
            r += w.r(nu, k, lambda) * u.r(j, mu, l).dot(v.r_tilde(mu, nu, lambda));
            r_tilde += u.r_tilde(j, mu, lambda) * v.r(mu, nu, lambda).dot(w.r_tilde(nu, k, l));
        }
        assert_eq!((product.r(j, k, l), product.r_tilde(j, k, l)), (&r, &r_tilde), "(3e), (3f)");
        let sum = |term: &dyn Fn(usize) -> Vector<Fp, 2>| term(0) + term(1);
        assert_eq!(*(a * u).r(j, k, l), sum(&|mu| u.r(mu, k, l) * *a.a(j, mu)), "(3i)");
        assert_eq!(*(u * a).r(j, k, l), sum(&|mu| u.r(j, mu, l) * *a.a_tilde(mu, k)), "(3j)");
    }
}

#[test]
fn the_index_formulas_of_p2_hold() {
    let rng = &mut Rng::with_seed(5);
    let [u, v, w] = [(); 3].map(|()| generic::<P2<Fp, 3, 2>>(rng));
    let (a, product) = (generic::<A2<Fp, 3, 2>>(rng), u.triple(&v, &w));
    let labels = || (0..6).map(|i| (i / 2, i % 2));
    for (n, l) in labels() {
        let sum = |term: &dyn Fn(usize, usize) -> Vector<Fp, 3>| {
            labels().map(|(nu, lambda)| term(nu, lambda)).sum::<Vector<Fp, 3>>()
        };
        let r = sum(&|nu, lambda| u.r(nu, lambda) * v.r_tilde(nu, lambda).dot(w.r(n, l)));
        let r_tilde =
            sum(&|nu, lambda| w.r_tilde(nu, lambda) * u.r_tilde(n, l).dot(v.r(nu, lambda)));
        assert_eq!((product.r(n, l), product.r_tilde(n, l)), (&r, &r_tilde), "(4e), (4f)");
        let mixed = sum(&|nu, lambda| u.r_tilde(nu, lambda) * *a.a_tilde(n, nu, l, lambda));
        assert_eq!(
            [*(a * u).r(n, l), *(a * u).r_tilde(n, l)],
            [u.r(n, l) * *a.alpha(), mixed],
            "(4i)"
        );
    }
}

#[test]
fn a_matrix_times_a_vector_matches_the_dense_product() {
    fn check<Y: Layout, const K: usize>() {
        let rng = &mut Rng::with_seed(6);
        let (u, x): (Odd<Big, Y>, Vector<Big, K>) = (small_fractions(rng), small_fractions(rng));
        let row = |i| (0..K).map(|k| u.entry(i, k) * &x[k]).sum();
        assert_eq!(&u * &x, Vector::from_fn(row));
    }
    check::<Layout1<2, 1, 3>, 8>();
    check::<Layout2<3, 2>, 9>();
}

#[test]
fn coefficients_lie_where_the_paper_puts_them() {
    let a = A1::new([[1, 2], [3, 4]], [[5, 6], [7, 8]]);
    let expected = [
        [1, 0, 0, 2, 0, 0],
        [0, 1, 0, 0, 2, 0],
        [0, 0, 5, 0, 0, 6],
        [3, 0, 0, 4, 0, 0],
        [0, 3, 0, 0, 4, 0],
        [0, 0, 7, 0, 0, 8],
    ];
    assert_eq!(Even1::<_, 2, 2, 1>::from(a).to_array(), expected);
    assert_eq!(Even1::<_, 2, 2, 1>::from(GeneralA1::<_, 2, 2>::from(a)).to_array(), expected);
    assert_eq!(A1::diagonal([1, 4], [5, 8]), A1::new([[1, 0], [0, 4]], [[5, 0], [0, 8]]));

    let labels =
        [[[[1, 2], [3, 4]], [[5, 6], [7, 8]]], [[[9, 10], [11, 12]], [[13, 14], [15, 16]]]];
    let general = Even1::<_, 2, 2, 1>::from(GeneralA1::new(labels, [[0; 2]; 2]));
    let second = Even2::<_, 2, 2>::from(A2::new(0, labels));
    for [j, k, lambda, l] in (0..16).map(|i| [i / 8, i / 4 % 2, i / 2 % 2, i % 2]) {
        assert_eq!(general.entry(3 * j + lambda, 3 * k + l), labels[j][k][lambda][l]);
        assert_eq!(second.entry(3 * j + 1 + lambda, 3 * k + 1 + l), labels[j][k][lambda][l]);
    }
    assert_eq!(
        general.try_to_coefficient::<vecparam::Coupling1<2>>(),
        Err(Error::NotOfForm { row: 0, col: 1 })
    );
}

#[test]
fn generic_code_needs_no_where_clause() {
    fn round_trip<const N: usize>(u: &P2<Rational<i64>, N, 1>) -> P2<Rational<i64>, N, 1> {
        u * u.try_inverse().unwrap() * u
    }
    let u = P2::new([[[q(1, 2)]]], [[[q(3, 1)]]]);
    assert_eq!(round_trip(&u), u);
    assert_eq!(P2::new([[[fraction(1, 2)]]], [[[fraction(3, 1)]]]).determinant(), fraction(-3, 2));
}

#[test]
fn the_triple_product_is_bracketed_on_the_cheaper_side() {
    use std::cell::Cell;
    thread_local!(static MULTIPLICATIONS: Cell<usize> = const { Cell::new(0) });

    fn count(cost: usize) -> Counted {
        MULTIPLICATIONS.replace(MULTIPLICATIONS.get() + cost);
        Counted
    }

    #[derive(Clone)]
    struct Counted;
    macro_rules! operators {
        ($($Op:ident $op:ident $cost:literal),*) => {$(
            impl std::ops::$Op for Counted {
                type Output = Self;
                fn $op(self, _: Self) -> Self {
                    count($cost)
                }
            }
        )*};
    }
    operators!(Add add 0, Mul mul 1);
    impl Zero for Counted {
        fn zero() -> Self {
            Self
        }
        fn is_zero(&self) -> bool {
            true
        }
    }
    fn costs<Y: Layout>() -> [usize; 3] {
        let u = Odd::<Counted, Y>::zero();
        let operations: [fn(&Odd<Counted, Y>) -> _; 3] =
            [|u| u.triple(u, u), Odd::cube, |u| u.odd_power(2049).unwrap()];
        operations.map(|operation| {
            operation(&u);
            MULTIPLICATIONS.take()
        })
    }
    // p = 12 and q = 3, then the reverse. U²⁰⁴⁹ takes ten more squarings of a 3×3 block.
    let expected = [4 * 108, 3 * 108, 3 * 108 + 10 * 27];
    assert_eq!([costs::<Layout2<3, 4>>(), costs::<Layout1<1, 3, 12>>()], [expected; 2]);
}
