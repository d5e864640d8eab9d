//! 2×2 matrices as a scalar and a 3-vector.

use vecparam::verify::Verdict;
use vecparam::{BlockPauli, Complex, Fp, Pauli, prelude::*};

use crate::dense::{Dense, dense, product, square};
use crate::{Table, VERIFIER};

type Z = Complex<Fp>;

/// ρI + i r·σ, where σy = [[0, −i], [i, 0]] times `sign`.
fn with_sigma(m: &Pauli<Z>, sign: i64) -> Dense<Z> {
    let (o, l, i) = (Z::zero(), Z::one(), Z::i());
    let y = i * Fp::new(sign);
    let sigma = [[[o, l], [l, o]], [[o, -y], [y, o]], [[l, o], [o, -l]]];
    square(2, |row, col| {
        let r_sigma: Z = (0..3).map(|s| m.r[s] * sigma[s][row][col]).sum();
        i * r_sigma + if row == col { m.rho } else { o }
    })
}

pub fn check(table: &mut Table) {
    table.shape = "Pauli".into();
    let matrix = |m: &Pauli<Z>| with_sigma(m, 1);
    let verdict = VERIFIER.identity(1, |m| Ok(matrix(m)), |m| Ok(dense(m)));
    table.row("(1a, 1b) with σy corrected", verdict);

    let formula = |m: &Pauli<Z>| {
        let inverse = Pauli { rho: m.rho, r: -m.r } / (m.rho * m.rho + m.r.dot(&m.r));
        Ok((product(&[matrix(m), matrix(&inverse)]), inverse))
    };
    let verdict =
        VERIFIER.identity(8, formula, |m| Ok((matrix(&Pauli::identity()), m.try_inverse()?)));
    table.row("(1d) inverse", verdict);

    let matrices = |[a, b]: &[Pauli<Z>; 2]| Ok(product(&[matrix(a), matrix(b)]));
    table.row(
        "(1e) product",
        VERIFIER.identity(2, |[a, b]: &[Pauli<Z>; 2]| Ok(matrix(&(a * b))), matrices),
    );

    let formula = |[a, m, b]: &[Pauli<Z>; 3]| Ok(matrix(&a.mul_inverse_mul(m, b)?));
    let matrices = |[a, m, b]: &[Pauli<Z>; 3]| Ok(product(&[a, &m.try_inverse()?, b].map(matrix)));
    table.row("(1f) M₁M⁻¹M₂", VERIFIER.identity(12, formula, matrices));
    let verdict = VERIFIER.covariance(5, |[a, m, b]: &[Pauli<Fp>; 3]| a.mul_inverse_mul(m, b));
    table.row("M₁M⁻¹M₂ is covariant", verdict);
}

pub fn check_blocks<const N: usize>(table: &mut Table) {
    table.shape = format!("Pauli {N}×{N}");
    let ours = |[a, b]: &[BlockPauli<Z, N>; 2]| Ok(dense(&(a * b)));
    let verdict = VERIFIER.identity(2, ours, |[a, b]| Ok(product(&[dense(a), dense(b)])));
    table.row("blocks multiply as 2N×2N matrices", verdict);
}

/// Tries (1e) with σy as the paper prints it, and tells whether that is refuted.
pub fn refute_printed_sigma() -> bool {
    let printed = |m: &Pauli<Fp>| with_sigma(&m.map(|&x| x.into()), -1);
    let formula = |[a, b]: &[Pauli<Fp>; 2]| Ok(printed(&(a * b)));
    let verdict = VERIFIER.identity(2, formula, |[a, b]| Ok(product(&[printed(a), printed(b)])));
    let Ok(Verdict::Refuted { input: [a, b], left, right }) = verdict else { return false };
    println!("\nWith σy = [[0, i], [−i, 0]], as (1b) prints it, (1e) is refuted. Modulo 2⁶¹ − 1:");
    println!("  M₁ = ({}, {:?})\n  M₂ = ({}, {:?})", a.rho, a.r, b.rho, b.r);
    println!(
        "  Im (M₁M₂)[0][0] by (1e):  {}\n  and by the dense product: {}",
        left[0][0].im, right[0][0].im
    );
    true
}
