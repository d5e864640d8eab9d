//! Building, reading, printing and dense forms.

use std::hash::{BuildHasher, RandomState};

use vecparam::prelude::*;
use vecparam::{
    A2, BlockPauli, Complex, Error, Even2, Lanes, Matrix4, Matrix6, P1, P2, Pauli, SymmetricP2,
    TransposedAssignment, Vector,
};

use crate::support::{fraction, q};

#[test]
fn the_papers_4x4_layout() {
    let u = Matrix4::new([[[11, 12]], [[21, 22]]], [[[-11, -12]], [[-21, -22]]]);
    let layout = [[0, 11, 0, 21], [-11, 0, -12, 0], [0, 12, 0, 22], [-21, 0, -22, 0]];
    assert_eq!(u.to_array(), layout);
}

#[test]
fn the_papers_6x6_layout() {
    let vector = |n: usize| [1, 2, 3].map(|axis| 10 * (n as i32 + 1) + axis);
    let u = Matrix6::from_fn(|n, _| vector(n), |n, _| vector(n).map(|x| -x));
    let layout = [
        [0, 11, 0, 21, 0, 31],
        [-11, 0, -12, 0, -13, 0],
        [0, 12, 0, 22, 0, 32],
        [-21, 0, -22, 0, -23, 0],
        [0, 13, 0, 23, 0, 33],
        [-31, 0, -32, 0, -33, 0],
    ];
    assert_eq!(u.to_array(), layout);
    assert!(u.to_dense().iter().zip(layout).all(|(row, expected)| row[..] == expected));
    assert_eq!(Matrix6::try_from_dense(&u.to_dense()), Ok(u));
}

#[test]
fn the_transposed_assignment_puts_v_in_a_column() {
    let u = P2::new([[[1], [2]]], [[[3], [4]]]);
    assert_eq!(u.to_array(), [[0, 1, 2], [3, 0, 0], [4, 0, 0]]);
    assert_eq!(TransposedAssignment(u).to_array(), [[0, 0, 3], [0, 0, 4], [1, 2, 0]]);
}

#[test]
fn every_constructor_of_p1_agrees() {
    let value = |half: usize, j, k, l| [0, 1].map(|s| (((half * 2 + j) * 2 + k) * 3 + l) * 2 + s);
    let u = P1::<_, 2, 3, 2>::from_fn(|j, k, l| value(0, j, k, l), |j, k, l| value(1, j, k, l));
    let flat: Vec<usize> = (0..48).collect();
    assert_eq!(P1::from_slices(&flat[..24], &flat[24..]), Ok(u));
    assert!(u.vectors().flatten().eq(&flat));
    let [r, r_tilde] =
        [0, 1].map(|h| [0, 1].map(|j| [0, 1].map(|k| [0, 1, 2].map(|l| value(h, j, k, l)))));
    assert_eq!([P1::new(r, r_tilde), P1::from_arrays(r, r_tilde)], [u; 2]);

    let mut changed = P1::zero();
    changed.vectors_mut().zip(u.vectors()).for_each(|(to, from)| *to = *from);
    assert_eq!(changed, u);
    changed.r_mut(0, 1, 2)[1] = 100;
    changed.r_tilde_mut(0, 1, 2)[1] = 200;
    assert_eq!([changed.entry(2, 9), changed.entry(4, 7)], [100, 200]);
}

#[test]
fn slices_of_the_wrong_length_are_refused() {
    for found in [0, 3, 5] {
        let (wrong, error) = (vec![1; found], Err(Error::WrongLength { expected: 4, found }));
        assert_eq!(Matrix4::from_slices(&wrong, &[1; 4]), error);
        assert_eq!(Matrix4::from_slices(&[1; 4], &wrong), error);
    }
}

#[test]
fn a_stray_entry_is_reported_wherever_it_is() {
    fn check<M: Matrix<Entry = f64> + Components<Scalar = f64> + PartialEq + std::fmt::Debug>() {
        let m = M::from_components(|| 1.0);
        let places = (0..M::K * M::K).map(|i| (i / M::K, i % M::K));
        for (row, col) in places.filter(|&(row, col)| m.entry(row, col) == 0.0) {
            for stray in [1e-300, f64::NAN] {
                let entry = |i, j| if (i, j) == (row, col) { stray } else { m.entry(i, j) };
                assert_eq!(M::try_from_entries(entry), Err(Error::NotOfForm { row, col }));
                assert_eq!(M::project(entry), m);
            }
        }
    }
    check::<P1<f64, 2, 1, 3>>();
    check::<P2<f64, 2, 2>>();
    check::<Even2<f64, 2, 2>>();
    check::<SymmetricP2<f64, 2, 2>>();
}

#[test]
fn only_the_components_are_stored() {
    assert_eq!(size_of::<P1<f32, 2, 1, 3>>(), 24 * 4);
    assert_eq!(size_of::<P2<u8, 3, 5>>(), 90);
    assert_eq!(size_of::<SymmetricP2<f64, 3, 1>>(), 9 * 8);
    assert_eq!(size_of::<BlockPauli<f32, 3>>(), 36 * 4);
    assert_eq!(size_of::<Matrix6<Lanes<f32, 3>>>(), 18 * 12);
}

#[test]
fn display_lines_up_columns_and_honours_the_precision() {
    let u = P2::new([[[2.0]]], [[[-30.126]]]);
    assert_eq!(format!("{u:.2}"), "[  0.00    2.00]\n[-30.13    0.00]");
    assert_eq!(P2::new([[[q(1, 2)]]], [[[q(3, 1)]]]).to_string(), "[  0  1/2]\n[  3    0]");
    assert_eq!(format!("{:3}", Vector::new([1, 2])), "[  1    2]");
    assert_eq!(Pauli::new(1, [2, 3, 4]).to_string(), "[ 1+4i   3+2i]\n[-3+2i   1-4i]");
    assert_eq!(A2::diagonal(2, [[3]]).to_string(), "a_tilde:\n[3]\nalpha:\n[2]");
    assert_eq!(format!("{:?}", P2::new([[[2]]], [[[3]]])), "P2 { r: [[2]], r_tilde: [[3]] }");
}

#[test]
fn iterators_sum_by_value_and_by_reference() {
    let vectors = [[1, 2], [30, 40], [500, 600]].map(Vector::new);
    assert_eq!(vectors.iter().sum::<Vector<_, 2>>(), Vector::new([531, 642]));
    let matrices = (1..=3).map(|x| P2::new([[[x]]], [[[x * x]]]));
    assert_eq!(matrices.sum::<P2<_, 1, 1>>(), P2::new([[[6]]], [[[14]]]));
    assert_eq!(None::<Pauli<i32>>.into_iter().sum::<Pauli<_>>(), Pauli::new(0, [0; 3]));
}

#[test]
fn scalars_can_be_borrowed() {
    let (u, half) = (P2::new([[[fraction(2, 3)]]], [[[fraction(4, 1)]]]), fraction(1, 2));
    assert_eq!(&u * &half, P2::new([[[fraction(1, 3)]]], [[[fraction(2, 1)]]]));
    assert_eq!(&u * &half / &half, u);
    let mut sum = q(1, 2);
    sum += &q(1, 3);
    assert_eq!(sum, q(5, 6));
}

#[test]
fn the_usual_traits_hold() {
    let (u, hasher) = (Matrix4::from_components(|| 1), RandomState::new());
    assert_eq!(hasher.hash_one(u + u), hasher.hash_one(u * 2));
    assert_ne!(hasher.hash_one(u), hasher.hash_one(-u));
    assert_eq!(hasher.hash_one(q(1, 2)), hasher.hash_one(q(-2, -4)));
    assert_eq!(Matrix4::<Complex<f32>>::default(), Matrix4::zero());
    assert_eq!(2.0 * Vector::new([1.0_f32]), Vector::new([2.0]));
}
