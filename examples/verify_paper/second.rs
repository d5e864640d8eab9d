//! The second parameterization, and its inverse at L = 1.

use std::array::from_fn;

use vecparam::{A2, Fp, Layout2, Matrix4, Matrix6, P2, Vector};

use crate::dense::{dense, determinant, product, square, sum};
use crate::first::check_products;
use crate::{Table, VERIFIER};

pub fn check<const N: usize, const L: usize>(table: &mut Table) {
    type Formula<'a, const N: usize> = &'a dyn Fn(usize, usize) -> Vector<Fp, N>;
    let all = |term: Formula<N>| sum(N, |nu| sum(L, |lambda| term(nu, lambda)));
    // The layouts (4b, 4c) and (4k, 4l).
    let split = |index| (index / (L + 1), usize::checked_sub(index % (L + 1), 1));
    let laid_out = |r: Formula<N>, r_tilde: Formula<N>| {
        square(N * (L + 1), |row, col| match (split(row), split(col)) {
            ((j, None), (n, Some(l))) => r(n, l)[j],
            ((n, Some(l)), (j, None)) => r_tilde(n, l)[j],
            _ => Fp::new(0),
        })
    };
    let whole = |a: &A2<Fp, N, L>| {
        square(N * (L + 1), |row, col| match (split(row), split(col)) {
            ((j, Some(lambda)), (k, Some(l))) => *a.a_tilde(j, k, lambda, l),
            _ => *a.alpha() * Fp::new((row == col).into()),
        })
    };

    table.shape = format!("P2 ({N},{L})");
    let formula = |[u, v, w]: &[P2<Fp, N, L>; 3]| {
        let r = |n, l| all(&|nu, la| u.r(nu, la) * v.r_tilde(nu, la).dot(w.r(n, l)));
        Ok(laid_out(&r, &|n, l| {
            all(&|nu, la| w.r_tilde(nu, la) * u.r_tilde(n, l).dot(v.r(nu, la)))
        }))
    };
    let matrices = |factors: &[_; 3]| Ok(product(&factors.each_ref().map(dense)));
    table.row("(4e, 4f) triple product", VERIFIER.identity(3, formula, matrices));

    let formula = |(a, u): &(A2<Fp, N, L>, P2<Fp, N, L>)| {
        let r_tilde = |n, l| all(&|nu, la| u.r_tilde(nu, la) * *a.a_tilde(n, nu, l, la));
        Ok(laid_out(&|n, l| u.r(n, l) * *a.alpha(), &r_tilde))
    };
    let matrices = |(a, u): &_| Ok(product(&[whole(a), dense(u)]));
    table.row("(4i) AU", VERIFIER.identity(2, formula, matrices));

    let formula = |(a, u): &(A2<Fp, N, L>, P2<Fp, N, L>)| {
        let r = |n, l| all(&|nu, la| u.r(nu, la) * *a.a_tilde(nu, n, la, l));
        Ok(laid_out(&r, &|n, l| u.r_tilde(n, l) * *a.alpha()))
    };
    let matrices = |(a, u): &_| Ok(product(&[dense(u), whole(a)]));
    table.row("(4j) UA", VERIFIER.identity(2, formula, matrices));
    check_products::<Layout2<N, L>, _, N>(table, whole);
}

pub fn check_inverse<const N: usize>(table: &mut Table) {
    table.shape = format!("P2 ({N},1)");
    // Elimination divides by minors, so this is far above the degree of the results.
    let degree = 4 * (N * N * N) as u32;
    let exteriors = |u: &P2<Fp, N, 1>| from_fn::<_, N, _>(|n| u.exterior(n));
    let cofactors = |u: &P2<Fp, N, 1>| {
        let entry = |n, axis, i, j| if i == n { Fp::new((j == axis).into()) } else { u.r(i, 0)[j] };
        let cofactor = |n, axis| determinant(&square(N, |i, j| entry(n, axis, i, j)));
        Ok(from_fn(|n| Vector::from_fn(|axis| cofactor(n, axis))))
    };
    table.row("(5b) exterior product", VERIFIER.identity(degree, |u| Ok(exteriors(u)), cofactors));

    let dots = |u: &P2<Fp, N, 1>| Ok(from_fn(|n| u.r(n, 0).dot(&u.exterior(n))));
    let volume = |u: &P2<Fp, N, 1>| Ok([determinant(&square(N, |i, j| u.r(i, 0)[j])); N]);
    table.row("(5d) Δ is the same for every n", VERIFIER.identity(degree, dots, volume));

    let formula = |u: &P2<Fp, N, 1>| {
        let dual = |u: P2<Fp, N, 1>| move |n, _| (u.exterior(n) / u.delta()).into();
        Ok(product(&[dense(u), dense(&P2::<Fp, N, 1>::from_fn(dual(u.transpose()), dual(*u)))]))
    };
    let identity = |_: &_| Ok(square(2 * N, |i, j| Fp::new((i == j).into())));
    table.row("(8d) inverse", VERIFIER.identity(degree, formula, identity));
    table.row("U⁻¹ is covariant", VERIFIER.covariance(degree, P2::<Fp, N, 1>::try_inverse));

    let mirror = |r: Vector<Fp, N>| Vector::from_fn(|j| if j == 0 { -r[j] } else { r[j] });
    let mirrored = |mut u: P2<Fp, N, 1>| {
        u.vectors_mut().for_each(|r| *r = mirror(*r));
        u
    };
    let before = |u: &P2<Fp, N, 1>| {
        let u = mirrored(*u);
        Ok((exteriors(&u), u.delta(), u.try_inverse()?))
    };
    let after = |u: &P2<Fp, N, 1>| {
        Ok((exteriors(u).map(|r| -mirror(r)), -u.delta(), mirrored(u.try_inverse()?)))
    };
    table.row("reflections flip r{n} and Δ, not U⁻¹", VERIFIER.identity(degree, before, after));
}

pub fn check_explicit_forms(table: &mut Table) {
    table.shape = "P2 (2,1)".into();
    let formula = |u: &Matrix4<Fp>| {
        let [[x0, y0], [x1, y1]] = [0, 1].map(|n| *u.r(n, 0).as_array());
        Ok([[y1, -x1], [-y0, x0]].map(Vector::new))
    };
    let verdict = VERIFIER.identity(1, formula, |u| Ok([0, 1].map(|n| u.exterior(n))));
    table.row("(6) r{n} is the other vector, turned", verdict);

    table.shape = "P2 (3,1)".into();
    let formula =
        |u: &Matrix6<Fp>| Ok([0, 1, 2].map(|n| u.r((n + 1) % 3, 0).cross(u.r((n + 2) % 3, 0))));
    let verdict = VERIFIER.identity(2, formula, |u| Ok([0, 1, 2].map(|n| u.exterior(n))));
    table.row("(7) r{n} = r(n+1) ∧ r(n+2)", verdict);
}
