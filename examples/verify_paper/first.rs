//! The first parameterization, and the identities that read the same in both.

use vecparam::{
    A1, Coefficient, Even, Fits, Fp, InSpace, Layout1, Odd, P1, TransposedAssignment, Vector,
};

use crate::dense::{Dense, dense, product, square, sum};
use crate::{Table, VERIFIER};

pub fn check<const N: usize, const L: usize, const S: usize>(table: &mut Table) {
    type Formula<'a, const S: usize> = &'a dyn Fn(usize, usize, usize) -> Vector<Fp, S>;
    // The layouts (3b, 3c) and (3k, 3l).
    let laid_out = |r: Formula<S>, r_tilde: Formula<S>| {
        square(N * (L + S), |row, col| match (row % (L + S), col % (L + S)) {
            (l, s) if l < L && s >= L => r(row / (L + S), col / (L + S), l)[s - L],
            (s, l) if l < L && s >= L => r_tilde(row / (L + S), col / (L + S), l)[s - L],
            _ => Fp::new(0),
        })
    };
    let whole = |a: &A1<Fp, N>| {
        square(N * (L + S), |row, col| match (row % (L + S), row / (L + S), col / (L + S)) {
            (i, ..) if i != col % (L + S) => Fp::new(0),
            (i, j, k) => *if i < L { a.a(j, k) } else { a.a_tilde(j, k) },
        })
    };

    table.shape = format!("P1 ({N},{L},{S})");
    let formula = |[u, v, w]: &[P1<Fp, N, L, S>; 3]| {
        let all = |term: Formula<S>| sum(N, |mu| sum(N, |nu| sum(L, |la| term(mu, nu, la))));
        Ok(laid_out(
            &|j, k, l| all(&|mu, nu, la| w.r(nu, k, la) * u.r(j, mu, l).dot(v.r_tilde(mu, nu, la))),
            &|j, k, l| {
                all(&|mu, nu, la| u.r_tilde(j, mu, la) * v.r(mu, nu, la).dot(w.r_tilde(nu, k, l)))
            },
        ))
    };
    let matrices = |factors: &[_; 3]| Ok(product(&factors.each_ref().map(dense)));
    table.row("(3e, 3f) triple product", VERIFIER.identity(3, formula, matrices));

    let formula = |(a, u): &(A1<Fp, N>, P1<Fp, N, L, S>)| {
        let r = |j, k, l| sum(N, |mu| u.r(mu, k, l) * *a.a(j, mu));
        Ok(laid_out(&r, &|j, k, l| sum(N, |mu| u.r_tilde(mu, k, l) * *a.a_tilde(j, mu))))
    };
    let matrices = |(a, u): &_| Ok(product(&[whole(a), dense(u)]));
    table.row("(3i) AU", VERIFIER.identity(2, formula, matrices));

    let formula = |(a, u): &(A1<Fp, N>, P1<Fp, N, L, S>)| {
        let r = |j, k, l| sum(N, |mu| u.r(j, mu, l) * *a.a_tilde(mu, k));
        Ok(laid_out(&r, &|j, k, l| sum(N, |mu| u.r_tilde(j, mu, l) * *a.a(mu, k))))
    };
    let matrices = |(a, u): &_| Ok(product(&[dense(u), whole(a)]));
    table.row("(3j) UA", VERIFIER.identity(2, formula, matrices));
    check_products::<Layout1<N, L, S>, _, S>(table, whole);
}

/// The crate's own products: against dense ones in both assignments, and under rotations.
pub fn check_products<Y: InSpace<S>, C: Fits<Y>, const S: usize>(
    table: &mut Table,
    whole: impl Fn(&Coefficient<Fp, C>) -> Dense<Fp>,
) {
    let ours = |(a, [u, v, w]): &(Coefficient<Fp, C>, [Odd<Fp, Y>; 3])| u.triple(&(a * v), w) * a;
    let matrices = |(a, [u, v, w]): &(_, [Odd<Fp, Y>; 3])| {
        Ok(product(&[dense(u), whole(a), dense(v), dense(w), whole(a)]))
    };
    table.row("UAVWA is odd", VERIFIER.identity(5, |x| Ok(dense(&ours(x))), matrices));
    table.row("UAVWA is covariant", VERIFIER.covariance(5, |x| Ok(ours(x))));

    let swapped = |u: &Odd<Fp, Y>| dense(&TransposedAssignment(u.clone()));
    let matrices = |(a, [u, v, w]): &(Coefficient<Fp, C>, [Odd<Fp, Y>; 3])| {
        let a = dense(&TransposedAssignment(Even::<Fp, Y>::from(a)));
        Ok(product(&[swapped(u), a.clone(), swapped(v), swapped(w), a]))
    };
    let verdict = VERIFIER.identity(5, |x| Ok(swapped(&ours(x))), matrices);
    table.row("Remark: transposed assignment", verdict);
}
