//! The paper's 6×6 matrix from six 3-vectors, in floats and in exact arithmetic.

use std::array::from_fn;
use std::error::Error;
use std::fmt::Display;

// `Rational<i64>` detects an overflow. A bare `num_rational::Ratio<i64>` would wrap silently.
use vecparam::{Field, Matrix6, Rational, Rotation, prelude::*};

const U: Matrix6<i16> = Matrix6::new(
    [[[2, 1, 0]], [[1, 3, 1]], [[0, 1, 4]]],  // r(0), r(1), r(2)
    [[[1, 0, 2]], [[-1, 1, 0]], [[3, 0, 1]]], // r̃(0), r̃(1), r̃(2)
);

fn main() -> Result<(), Box<dyn Error>> {
    println!("U =\n{U}");
    run("f32", f32::from, |a, b| (a - b).abs() < 1e-4)?;
    run("f64", f64::from, |a, b| (a - b).abs() < 1e-12)?;
    run("exact rationals", |x| Rational::<i64>::from(i64::from(x)), |a, b| a == b)
}

/// Takes a triple product and an inverse over any field, and checks both in two ways.
fn run<T: Field + Copy + Display>(
    name: &str,
    number: fn(i16) -> T,
    close: fn(T, T) -> bool,
) -> Result<(), Box<dyn Error>> {
    let u = U.map(|&x| number(x));
    let (v, w) = (u.transpose(), u - u.transpose());
    let (product, inverse) = (u.triple(&v, &w), u.try_inverse()?);
    println!("\nIn {name}, with V = Uᵀ and W = U − Uᵀ:\nUVW =\n{product:.1}\nU⁻¹ =\n{inverse:.3}");

    let check = |what: &str, a: [[T; 6]; 6], b: [[T; 6]; 6]| {
        if a.as_flattened().iter().zip(b.as_flattened()).all(|(&a, &b)| close(a, b)) {
            println!("ok: {what}");
            Ok(())
        } else {
            Err(format!("mismatch in {name}: {what}"))
        }
    };
    let dense = times(times(u.to_array(), v.to_array()), w.to_array());
    check("UVW is the dense product", product.to_array(), dense)?;
    let identity = from_fn(|i| from_fn(|j| number((i == j).into())));
    check("UU⁻¹ is the identity", times(u.to_array(), inverse.to_array()), identity)?;

    let turn = Rotation::cayley(|i, j| number(1) / number((i + j) as i16))?;
    let [u, v, w, product, inverse] = [u, v, w, product, inverse].rotated(&turn);
    check("UVW turns with its factors", u.triple(&v, &w).to_array(), product.to_array())?;
    check("U⁻¹ turns with U", u.try_inverse()?.to_array(), inverse.to_array())?;
    Ok(())
}

/// The plain dense product.
fn times<T: Field + Copy>(a: [[T; 6]; 6], b: [[T; 6]; 6]) -> [[T; 6]; 6] {
    from_fn(|i| from_fn(|j| (0..6).fold(T::zero(), |sum, k| sum + a[i][k] * b[k][j])))
}
