use fastrand::Rng;
use vecparam::num_traits::ToPrimitive;
use vecparam::prelude::*;
use vecparam::{Error, Lanes, Matrix6, Rotation, Vector};

use crate::dense_oracle::Oracle;
use crate::support::{Big, distance, floats, fraction, generic, generic_rotation, q};

#[test]
fn a_plane_rotation_turns_its_plane_and_fixes_the_rest() {
    let [x, y, z] =
        [[1.0, 0.0, 0.0, 0.0], [0.0, 0.6, 0.8, 0.0], [0.0, 0.8, -0.6, 2.0]].map(Vector::new);
    for scale in [1.0, 1e-300, 1e300] {
        let rotation = Rotation::from_plane(&(x * scale), &((y * 2.0 - x) / scale), 0.3).unwrap();
        assert!(distance(&x.rotated(&rotation), &(x * 0.3_f64.cos() + y * 0.3_f64.sin())) < 1e-15);
        assert!(distance(&z.rotated(&rotation), &z) < 1e-15);
    }
}

#[test]
fn plane_rotations_pass_the_check_for_rotations() {
    let rng = &mut Rng::with_seed(1);
    for _ in 0..200 {
        let (a, b): (Vector<f32, 5>, Vector<f32, 5>) = (floats(rng), floats(rng));
        let rotation = Rotation::from_plane(&a, &(a + b * 0.01), 7.0 * rng.f32()).unwrap();
        assert_eq!(Rotation::try_from_rows(*rotation.rows()), Ok(rotation));
    }
}

#[test]
fn bad_rotations_are_refused() {
    let (x, y) = (Vector::new([1.0, 2.0]), Vector::new([0.0, 1.0]));
    assert_eq!(Rotation::from_plane(&x, &(x * -0.1), 1.0), Err(Error::DegeneratePlane));
    assert_eq!(Rotation::from_plane(&Vector::zero(), &y, 1.0), Err(Error::DegeneratePlane));
    assert_eq!(Rotation::from_plane(&x, &y, f64::INFINITY), Err(Error::NonFinite));
    assert_eq!(Rotation::try_from_rows([[1.0, 1e-9], [0.0, 1.0]]), Err(Error::NotOrthogonal));
    assert_eq!(Rotation::try_from_rows([[1e300, 0.0], [0.0, 1.0]]), Err(Error::NotOrthogonal));
    assert_eq!(Rotation::try_from_rows([[0.6, 0.8], [0.8, -0.6]]), Err(Error::Reflection));
    assert_eq!(Rotation::try_from_rows([[f32::NAN]]), Err(Error::NonFinite));
    assert_eq!(Rotation::<_, 3>::cayley(|_, _| q(i64::MAX, 3)), Err(Error::Overflow));
}

#[test]
fn cayley_rotations_are_exact() {
    let rotation = Rotation::<Big, 5>::cayley(|i, j| fraction(i as i64 + 1, j as i64)).unwrap();
    let matrix = Oracle::from_fn(5, |i, j| rotation.rows()[i][j].clone());
    assert_eq!(matrix.invert(), (Big::one(), Some(matrix.transpose())));
    assert_ne!(matrix, Oracle::identity(5));
}

#[test]
fn float_cayley_rotations_reach_nearly_half_a_turn() {
    let rng = &mut Rng::with_seed(3);
    for _ in 0..100 {
        let tangents: [i32; 3] = [(); 3].map(|()| rng.i32(-1000..=1000));
        let rounded = Rotation::<f64, 3>::cayley(|i, j| tangents[i + j - 1].into()).unwrap();
        let exact = Rotation::<Big, 3>::cayley(|i, j| fraction(tangents[i + j - 1].into(), 1));
        for (x, y) in rounded.rows().as_flattened().iter().zip(exact.unwrap().rows().as_flattened())
        {
            assert!((x - y.to_f64().unwrap()).abs() < 1e-12);
        }
    }
}

#[test]
fn a_real_rotation_turns_a_batch() {
    let rng = &mut Rng::with_seed(4);
    let rotation = Rotation::from_plane(&floats(rng), &floats(rng), 0.7_f32).unwrap();
    let systems: [Matrix6<f32>; 4] = [(); 4].map(|()| floats(rng));
    let batch = Lanes::<f32, 4>::pack(&systems).unwrap().rotated(&rotation.cast());
    assert!(Lanes::unpack(&batch).eq(systems.rotated(&rotation)));
}

#[test]
fn in_a_product_the_right_rotation_acts_first() {
    let rng = &mut Rng::with_seed(2);
    let (a, b, v) =
        (generic_rotation::<3>(rng), generic_rotation(rng), generic::<Vector<_, 3>>(rng));
    assert_eq!(v.rotated(&(a * b)), v.rotated(&b).rotated(&a));
    assert_eq!(a * (b * v), v.rotated(&(a * b)));
    assert_eq!(a * a.inverse(), Rotation::identity());
}

#[test]
fn norms_survive_squares_out_of_range() {
    for scale in [2.0_f32.powi(100), 2.0_f32.powi(-100), 0.0] {
        assert_eq!((Vector::new([3.0, -4.0]) * scale).norm(), 5.0 * scale);
    }
}
