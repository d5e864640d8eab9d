//! Repairs an attitude matrix that has drifted, with no square root, division or branch.
//!
//! With Ṽ = Vᵀ, the step U ← (3U − U³)/2 takes V towards the nearest orthogonal matrix, and squares
//! the error each time. It converges if every singular value of V is between 0 and √3.

use vecparam::{Error, Rotation, SymmetricP2, Vector, prelude::*};

/// The three body axes r(0), r(1) and r(2), which are the columns of V.
type Attitude = SymmetricP2<f32, 3, 1>;

fn repair(attitude: &Attitude) -> Attitude {
    attitude.odd_polynomial(&[1.5, -0.5])
}

/// The largest entry of VᵀV − I.
fn drift(attitude: &Attitude) -> f32 {
    let entry = |m, n| attitude.r(m, 0).dot(attitude.r(n, 0)) - f32::from(m == n);
    (0..9).map(|i| entry(i / 3, i % 3).abs()).fold(0.0, f32::max)
}

fn main() -> Result<(), Error> {
    // Ten seconds of gyroscope readings at 200 Hz, integrated crudely.
    let mut attitude = Attitude::new([[[1.0, 0.0, 0.0]], [[0.0, 1.0, 0.0]], [[0.0, 0.0, 1.0]]]);
    let turn_per_sample = Vector::new([0.9, -0.5, 1.2]) / 200.0;
    for _ in 0..2000 {
        for n in 0..3 {
            let axis = attitude.r_mut(n, 0);
            *axis += turn_per_sample.cross(axis);
        }
    }

    println!("after integrating: drift {:.1e}", drift(&attitude));
    for step in 1..=3 {
        attitude = repair(&attitude);
        println!("after repair {step}:    drift {:.1e}", drift(&attitude));
    }

    let rows = [0, 1, 2].map(|i| [0, 1, 2].map(|n| attitude.r(n, 0)[i]));
    println!("\nIt is a rotation again:\n{:.6}", Rotation::try_from_rows(rows)?);
    Ok(())
}
