use fastrand::Rng;
use vecparam::num_traits::ToPrimitive;
use vecparam::prelude::*;
use vecparam::{Complex, Error, Lanes, Matrix6, Pauli, Rational, Rotation, Vector};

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

fn gap<const S: usize>(a: &[[f64; S]; S], b: &[[f64; S]; S]) -> f64 {
    (0..S).map(|i| distance(&Vector::new(a[i]), &Vector::new(b[i]))).fold(0.0, f64::max)
}

const COPIED: [[f64; 3]; 3] =
    [[0.8138, -0.4698, 0.342], [0.5438, 0.8232, -0.1632], [-0.2049, 0.3188, 0.9254]];

#[test]
fn a_rotation_copied_from_a_table_is_mended_at_any_scale() {
    assert_eq!(Rotation::try_from_rows(COPIED), Err(Error::NotOrthogonal));
    let nearest = Rotation::nearest(COPIED).unwrap();
    assert!(gap(nearest.rows(), &COPIED) < 1e-4);
    for scale in [1e-308, 1e-30, 0.7, 3.0, 1e30, f64::MAX] {
        let scaled = Rotation::nearest(COPIED.map(|row| row.map(|x| x * scale))).unwrap();
        assert!(gap(scaled.rows(), nearest.rows()) < 2e-15, "{scale}");
    }
}

#[test]
fn the_nearest_rotation_is_the_polar_factor() {
    let rng = &mut Rng::with_seed(5);
    for smallest in [0.9, 1e-2, 1e-7, 1e-13].repeat(20) {
        // PDQ, with D positive and diagonal, has the polar factor PQ.
        let [p, q] = [(); 2].map(|()| Rotation::cayley(|_, _| 4.0 * rng.f64() - 2.0).unwrap());
        let d = [3.0, 1.0, smallest];
        let entry =
            |i: usize, j: usize| (0..3).map(|k| p.rows()[i][k] * d[k] * q.rows()[k][j]).sum();
        let nearest =
            Rotation::<f64, 3>::nearest([0, 1, 2].map(|i| [0, 1, 2].map(|j| entry(i, j))));
        assert!(gap(nearest.unwrap().rows(), (p * q).rows()) < 1e-14, "{smallest}");
    }
    let units = Rotation::nearest([[0.0, -1e-150, 0.0], [1e150, 0.0, 0.0], [0.0, 0.0, 1.0]]);
    let quarter_turn = [[0.0, -1.0, 0.0], [1.0, 0.0, 0.0], [0.0, 0.0, 1.0]];
    assert!(gap(units.unwrap().rows(), &quarter_turn) < 1e-15);
}

#[test]
fn some_matrices_have_no_nearest_rotation() {
    assert_eq!(Rotation::nearest([[0.0, 2.0], [2.0, 0.0]]), Err(Error::Reflection));
    assert_eq!(Rotation::nearest([[1.0, 2.0], [2.0, 4.0]]), Err(Error::Singular));
    assert_eq!(Rotation::nearest([[0.0; 2]; 2]), Err(Error::Singular));
    assert_eq!(Rotation::nearest([[1.0, f64::NAN], [0.0, 1.0]]), Err(Error::NonFinite));
}

#[test]
fn integers_that_would_wrap_make_no_rotation() {
    let refused = Err(Error::NotOrthogonal);
    assert_eq!(Rotation::try_from_rows([[1, 65536], [-65536, 1]]), refused);
    assert_eq!(Rotation::try_from_rows([[i32::MIN + 1, 0], [0, i32::MIN + 1]]), refused);
    // 2⁶¹ is 1 modulo the first prime that is tried.
    for x in [1 << 61, i128::MAX, i128::MIN] {
        assert_eq!(Rotation::try_from_rows([[x]]), Err(Error::NotOrthogonal));
    }
    assert!(Rotation::try_from_rows([[0, -1], [1, 0]]).is_ok());
    assert_eq!(Rotation::try_from_rows([[0, 1], [1, 0]]), Err(Error::Reflection));

    // The exponential of a nilpotent generator: its entries fit and their squares do not.
    let z = |re: i16, im: i16| Complex::new(re, im);
    let mut rows = [
        [z(1 - 20000, 0), z(0, -20000), z(200, 0)],
        [z(0, -20000), z(1 + 20000, 0), z(0, 200)],
        [z(-200, 0), z(0, -200), z(1, 0)],
    ];
    assert!(Rotation::try_from_rows(rows).is_ok());
    rows[0][1].im += 1;
    assert_eq!(Rotation::try_from_rows(rows), Err(Error::NotOrthogonal));
}

#[test]
fn fractions_whose_squares_overflow_are_still_checked() {
    let rotation = Rotation::<_, 2>::cayley(|_, _| q(1, 100_000)).unwrap();
    let [first, second] = *rotation.rows();
    assert!((first[0] * first[0]).is_marked());
    assert_eq!(Rotation::try_from_rows([first, second]), Ok(rotation));
    assert_eq!(Rotation::try_from_rows([second, first]), Err(Error::Reflection));
    let nudged = [first[0], first[1] + q(1, 10_000_000_001)];
    assert_eq!(Rotation::try_from_rows([nudged, second]), Err(Error::NotOrthogonal));
    assert_eq!(Rotation::try_from_rows([[q(1, 0); 2], second]), Err(Error::DivisionByZero));
    let complex = rotation.cast::<Complex<Rational<i64>>>();
    assert_eq!(Rotation::try_from_rows(*complex.rows()), Ok(complex));
}

#[test]
fn a_pauli_matrix_turns_vectors_by_conjugation() {
    let rng = &mut Rng::with_seed(6);
    let (a, b, v): (Pauli<_>, Pauli<_>, Vector<_, 3>) = (generic(rng), generic(rng), generic(rng));
    let [first, second, both] = [a, b, a * b].map(|m| Rotation::try_from(m).unwrap());
    assert_eq!(first * second, both);
    assert_eq!(Rotation::try_from_rows(*first.rows()), Ok(first));
    let pure = |r| Pauli { rho: Zero::zero(), r };
    assert_eq!(a * pure(v), pure(first * v) * a);
    assert_eq!(Rotation::try_from(Pauli::<f64>::zero()), Err(Error::Singular));
}

#[test]
fn a_rotation_gives_back_its_pauli_matrix() {
    let rng = &mut Rng::with_seed(7);
    let half_turns = [[1.0, 0.0, 0.0], [0.0, 1.0, 0.0], [0.0, 0.0, 1.0], [-1.0, 1.0, 1.0]];
    let hard = half_turns.into_iter().flat_map(|r| [0.0, 1e-9, 1e9].map(|rho| Pauli::new(rho, r)));
    for m in hard.chain((0..100).map(|_| floats(rng))) {
        for scale in [1.0, 1e-290, 1e290] {
            let back: Pauli<f64> = Rotation::try_from(m * scale).unwrap().into();
            let unit = m / m.norm();
            assert!(back.rho >= 0.0 && distance(&back, &unit).min(distance(&back, &-unit)) < 1e-15);
        }
    }
}
