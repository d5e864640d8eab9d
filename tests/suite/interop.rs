//! Each optional feature against the real crate. `defmt` needs a target, so the firmware tests it.

#[cfg(feature = "approx")]
#[test]
fn approx_compares_every_component() {
    use approx::{abs_diff_eq, relative_eq, ulps_eq};
    use vecparam::{A1, Chain, Components, Lanes, P1, Pauli, State, SymmetricCoefficient};

    let u = P1::<f64, 2, 1, 2>::from_components(|| 0.3);
    let close = u.map(|_| 0.1 + 0.2);
    assert!(u != close && abs_diff_eq!(u, close) && relative_eq!(u, close) && ulps_eq!(u, close));
    for index in 0..16 {
        let mut far = u;
        *far.components_mut().nth(index).unwrap() += 1e-6;
        assert!(!abs_diff_eq!(u, far) && !relative_eq!(u, far) && !ulps_eq!(u, far));
        assert!(abs_diff_eq!(State::new(u, u), State::new(u, far), epsilon = 1e-5));
        assert!(!abs_diff_eq!(Chain::new([u, u]), Chain::new([u, far])));
    }
    assert!(relative_eq!(Chain::new([u, u]), Chain::new([u, close])));
    let lanes = [0.3, 0.1 + 0.2, 0.4].map(|x| Lanes::new([1.0, x]));
    assert!(ulps_eq!(lanes[0], lanes[1]) && !ulps_eq!(lanes[0], lanes[2]));
    let a = [0.3, 0.1 + 0.2, 0.4].map(|x| SymmetricCoefficient::try_new(A1::new([[1.0]], [[x]])));
    assert!(ulps_eq!(a[0].unwrap(), a[1].unwrap()) && !ulps_eq!(a[0].unwrap(), a[2].unwrap()));
    let m = Pauli::new(1.0, [2.0, 3.0, 4.0]);
    assert!(m != -m && !abs_diff_eq!(m, -m, epsilon = 0.1) && !relative_eq!(m, -m));

    // The version that nalgebra and glam use.
    assert!(approx_05::relative_eq!(u, close) && approx_05::ulps_eq!(u, close));
    assert!(!approx_05::abs_diff_eq!(m, -m) && !approx_05::relative_eq!(m, -m));
}

#[cfg(feature = "bytemuck")]
#[test]
fn bytemuck_sees_the_components_in_order() {
    use vecparam::{A2, Chain, Components, Graded, Layout2, P1, Pauli, SymmetricP2};

    fn check<M: bytemuck::Pod + Components<Scalar = u32>>() {
        let mut numbers = 0..;
        let m = M::from_components(|| numbers.next().unwrap());
        assert_eq!(bytemuck::cast_slice::<M, u32>(&[m]), Vec::from_iter(0..numbers.start));
        assert!(M::zeroed().components().all(|&x| x == 0));
    }
    check::<P1<u32, 2, 1, 3>>();
    check::<A2<u32, 2, 3>>();
    check::<Pauli<u32>>();
    check::<Chain<Pauli<u32>, 3>>();
    check::<SymmetricP2<u32, 3, 1>>();
    check::<Graded<u32, Layout2<2, 2>>>();
}

#[cfg(feature = "nalgebra")]
mod with_nalgebra {
    use nalgebra::{
        Matrix2, Matrix2x3, Matrix3, Matrix6, Quaternion, Rotation3, UnitQuaternion, Vector3,
    };
    use vecparam::{Chain, Complex, Error, P2, Pauli, Rotate, Rotation, Vector};

    #[test]
    fn dense_matrices_keep_their_orientation() {
        let u = P2::new([[[2]]], [[[3]]]);
        assert_eq!(Matrix2::from(u), Matrix2::new(0, 2, 3, 0));
        assert_eq!(P2::try_from(Matrix2::new(0, 2, 3, 0)), Ok(u));
        assert_eq!(
            P2::<_, 1, 1>::try_from(Matrix2::new(0, 2, 3, 4)),
            Err(Error::NotOfForm { row: 1, col: 1 })
        );
        assert_eq!(Matrix2::from(Pauli::new(1, [2, 3, 4]))[(0, 1)], Complex::new(3, 2));

        let u: P2<f64, 3, 1> = crate::support::floats(&mut fastrand::Rng::with_seed(1));
        let inverse = Matrix6::from(u).try_inverse().unwrap();
        assert!((Matrix6::from(u.try_inverse().unwrap()) - inverse).amax() < 1e-12);
    }

    #[test]
    fn rotations_turn_vectors_the_same_way() {
        let (theirs, v) =
            (Rotation3::from_euler_angles(0.1, 0.2, 0.3), Vector3::new(1.0, 2.0, 3.0));
        let ours = Rotation::try_from(theirs).unwrap();
        assert!((Vector3::from(Vector::from(v).rotated(&ours)) - theirs * v).amax() < 1e-15);
        assert_eq!(Rotation3::from(ours), theirs);
        let stretched = Rotation3::from_matrix_unchecked(theirs.matrix() * 1.001);
        assert_eq!(Rotation::try_from(stretched), Err(Error::NotOrthogonal));
    }

    #[test]
    fn blocks_multiply_as_nalgebra_has_them() {
        let v = Matrix3::new(2.0, 1.0, 0.0, 5.0, 3.0, 1.0, 0.0, 7.0, 4.0);
        let v_tilde = Matrix3::new(1.0, 0.0, 2.0, 0.0, 1.0, 0.0, 3.0, 0.0, 1.0);
        let u = P2::<f64, 3, 1>::from_blocks(&v, &v_tilde);
        assert_eq!((Matrix6::from(u)[(0, 3)], Matrix6::from(u)[(1, 4)]), (1.0, 2.0));
        assert_eq!(u.cube().v::<Matrix3<_>>(), v * v_tilde * v);
        assert_eq!(u.cube().v_tilde::<Matrix3<_>>(), v_tilde * v * v_tilde);
    }

    #[test]
    fn the_members_of_a_chain_are_columns() {
        let chain = Chain::new([[1, 2], [3, 4], [5, 6]].map(Vector::new));
        assert_eq!(Matrix2x3::from(chain), Matrix2x3::new(1, 3, 5, 2, 4, 6));
        assert_eq!(Chain::from(Matrix2x3::from(chain)), chain);
    }

    #[test]
    fn a_pauli_matrix_is_the_same_rotation_as_its_quaternion() {
        let q = UnitQuaternion::from_euler_angles(0.1, 0.2, 0.3);
        let ours = Rotation3::from(Rotation::try_from(Pauli::from(q)).unwrap());
        assert!((ours.matrix() - q.to_rotation_matrix().matrix()).amax() < 1e-15);
    }

    #[test]
    fn quaternions_keep_products() {
        let (a, b) = (Pauli::new(1.0, [2.0, 3.0, 4.0]), Pauli::new(-2.0, [5.0, 1.0, 7.0]));
        assert_eq!(Quaternion::from(a), Quaternion::new(1.0, -2.0, -3.0, -4.0));
        assert_eq!(Pauli::from(Quaternion::from(a) * Quaternion::from(b)), a * b);
    }
}

#[cfg(feature = "mint")]
mod with_mint {
    use glam::{DMat3, DQuat, DVec3, Mat2};
    use vecparam::{Chain, Error, P1, P2, Pauli, Rotate, Rotation, Vector};

    #[test]
    fn dense_matrices_keep_their_orientation() {
        let u = P2::new([[[2.0]]], [[[3.0]]]);
        let (rows, columns) = (mint::RowMatrix2::from(u), mint::ColumnMatrix2::from(u));
        assert_eq!([rows.x.y, columns.y.x, Mat2::from(columns).row(0)[1]], [2.0; 3]);
        assert_eq!([P2::try_from(rows), P2::try_from(columns)], [Ok(u); 2]);
        let identity: mint::ColumnMatrix2<f32> = Mat2::IDENTITY.into();
        assert_eq!(P2::<_, 1, 1>::try_from(identity), Err(Error::NotOfForm { row: 0, col: 0 }));
    }

    #[test]
    fn rotations_turn_vectors_as_in_glam() {
        let (theirs, v) =
            (DMat3::from_rotation_z(0.3) * DMat3::from_rotation_x(0.2), DVec3::new(1.0, 2.0, 3.0));
        let ours = Rotation::try_from(mint::ColumnMatrix3::from(theirs)).unwrap();
        let turned = Vector::from(mint::Vector3::from(v)).rotated(&ours);
        assert!(DVec3::from(mint::Vector3::from(turned)).abs_diff_eq(theirs * v, 1e-15));
        assert_eq!(DMat3::from(mint::RowMatrix3::from(ours)), theirs);
    }

    #[test]
    fn blocks_multiply_as_glam_has_them() {
        let v = DMat3::from_cols_array(&[2.0, 1.0, 0.0, 5.0, 3.0, 1.0, 0.0, 7.0, 4.0]);
        let w = DMat3::from_cols_array(&[1.0, 0.0, 2.0, 0.0, 1.0, 0.0, 3.0, 0.0, 1.0]);
        let u =
            P2::<f64, 3, 1>::from_blocks(&mint::ColumnMatrix3::from(v), &mint::RowMatrix3::from(w));
        assert_eq!(u.r(1, 0).as_array(), &v.y_axis.to_array());
        assert_eq!(DMat3::from(u.cube().v::<mint::RowMatrix3<_>>()), v * w * v);
        assert_eq!(DMat3::from(u.cube().v_tilde::<mint::ColumnMatrix3<_>>()), w * v * w);
    }

    #[test]
    fn oblong_blocks_and_chains_keep_their_orientation() {
        let u = P1::new([[[[1, 2, 3], [4, 5, 6]]]], [[[[7, 8, 9], [10, 11, 12]]]]);
        let (v, v_tilde): (mint::ColumnMatrix2x3<_>, mint::RowMatrix3x2<_>) = (u.v(), u.v_tilde());
        assert_eq!((v.z.x, v_tilde.x.y), (3, 10));
        assert_eq!(P1::from_blocks(&v, &v_tilde), u);
        assert_eq!(Chain::from(v)[2], Vector::new([3, 6]));
        assert_eq!(mint::ColumnMatrix2x3::from(Chain::from(v)), v);
    }

    #[test]
    fn quaternions_keep_products_in_glam() {
        let (a, b) = (Pauli::new(1.0, [2.0, 3.0, 4.0]), Pauli::new(-2.0, [5.0, 1.0, 7.0]));
        let [x, y] = [a, b].map(|m| DQuat::from(mint::Quaternion::from(m)));
        assert_eq!(Pauli::from(mint::Quaternion::from(x * y)), a * b);
    }
}

#[cfg(feature = "rand")]
#[test]
fn random_rotations_are_uniform() {
    use rand::{RngExt, SeedableRng};
    use vecparam::{Chain, Components, Lanes, Matrix6, Rotation, Vector};

    let mut rng = rand_xoshiro::Xoshiro256PlusPlus::seed_from_u64(1);
    let u: Matrix6<f64> = rng.clone().random();
    assert!(u.components().all(|&x| x == rng.random::<f64>()));
    let chain: Chain<Vector<Lanes<f64, 2>, 2>, 2> = rng.clone().random();
    assert!(chain.components().flat_map(|x| x.to_array()).all(|x| x == rng.random::<f64>()));

    // The trace of a uniform rotation in three dimensions has these first four moments.
    let (expected, mut moments) = ([0.0, 1.0, 1.0, 3.0], [0.0; 4]);
    for _ in 0..10_000 {
        let rows = *rng.random::<Rotation<f32, 3>>().rows();
        assert!(Rotation::try_from_rows(rows).is_ok());
        let trace = rows[0][0] + rows[1][1] + rows[2][2];
        moments.iter_mut().zip(1..).for_each(|(moment, k)| *moment += trace.powi(k) / 1e4);
    }
    let errors = [0.04, 0.06, 0.15, 0.4];
    assert!((0..4).all(|k| (moments[k] - expected[k]).abs() < errors[k]), "{moments:?}");
}
