//! Pauli and block Pauli matrices against their complex dense forms.

use fastrand::Rng;
use vecparam::prelude::*;
use vecparam::{BlockPauli, Complex, Error, Fp, Pauli};

use crate::dense_oracle::{Oracle, dense};
use crate::support::{generic, generic_rotation, residue};

#[test]
fn the_dense_form_is_made_of_the_corrected_sigmas() {
    let (o, l, i) = (Complex::ZERO, Complex::ONE, Complex::<i32>::I);
    let sigmas = [[[o, l], [l, o]], [[o, -i], [i, o]], [[l, o], [o, -l]]];
    for (axis, sigma) in sigmas.into_iter().enumerate() {
        let m = Pauli::new(0, std::array::from_fn(|s| i32::from(s == axis)));
        assert_eq!(m.to_array(), sigma.map(|row| row.map(|z| i * z)));
    }
}

#[test]
fn complex_pauli_matrices_are_all_2x2_matrices() {
    let rng = &mut Rng::with_seed(1);
    let mut z = || Complex::new(residue(rng), residue(rng));
    let arrays = [(); 3].map(|()| [[z(), z()], [z(), z()]]);
    let [a, m, b] = arrays.map(|array| Pauli::<Complex<Fp>>::try_from_array(&array).unwrap());
    assert_eq!([a, m, b].map(|m| m.to_array()), arrays);
    let (determinant, Some(inverse)) = dense(&m).invert() else { panic!("singular") };
    assert_eq!([dense(&(a * b)), dense(&(a + b))], [dense(&a) * &dense(&b), dense(&a) + dense(&b)]);
    assert_eq!((m.determinant(), dense(&m.try_inverse().unwrap())), (determinant, inverse.clone()));
    assert_eq!(dense(&a.mul_inverse_mul(&m, &b).unwrap()), dense(&a) * &inverse * &dense(&b));
}

#[test]
fn real_pauli_matrices_refuse_other_entries() {
    let mut array = Pauli::new(1.0, [2.0, 3.0, 4.0]).to_array::<2>();
    assert_eq!(Pauli::try_from_array(&array), Ok(Pauli::new(1.0, [2.0, 3.0, 4.0])));
    array[1][0].im += 2.0;
    assert_eq!(Pauli::<f64>::try_from_array(&array), Err(Error::NotOfForm { row: 0, col: 1 }));
    assert_eq!(Pauli::project_array(&array), Pauli::new(1.0, [3.0, 3.0, 4.0]));
    // Gaussian integers cannot halve.
    let corner = [[1, 0], [0, 0]].map(|row| row.map(Complex::from));
    assert_eq!(
        Pauli::<Complex<i32>>::try_from_array(&corner),
        Err(Error::NotOfForm { row: 0, col: 0 })
    );
}

#[test]
fn block_matrices_match_dense_ones_and_turn_with_their_vectors() {
    fn check<const N: usize>() {
        let rng = &mut Rng::with_seed(2);
        let ([a, b], rotation) =
            ([(); 2].map(|()| generic::<BlockPauli<Fp, N>>(rng)), generic_rotation(rng));
        assert_eq!(
            [dense(&(a * b)), dense(&(a + b))],
            [dense(&a) * &dense(&b), dense(&a) + dense(&b)]
        );
        let ours = (Complex::from(a.determinant()), a.try_inverse().ok().map(|a| dense(&a)));
        assert_eq!(ours, dense(&a).invert());
        assert_eq!(BlockPauli::try_from_entries(|row, col| a.entry(row, col)), Ok(a));
        let f = |[a, b]: [BlockPauli<Fp, N>; 2]| a * b.try_inverse().unwrap();
        assert_eq!(f([a, b].rotated(&rotation)), f([a, b]).rotated(&rotation));

        let integers = BlockPauli::<i128, N>::from_components(|| rng.i128(-3..=3));
        let residues = integers.map(|&x| Fp::new(x as i64));
        assert_eq!(Fp::new(integers.determinant() as i64), dense(&residues).invert().0.re);
    }
    check::<1>();
    check::<2>();
    check::<3>();
}

#[test]
fn a_block_matrix_inverts_even_if_every_block_is_singular() {
    let swap = |i: usize| [0, 2, 1, 3][i];
    let permutation = Oracle::from_fn(4, |i, j| Complex::from(f64::from(swap(i) == j)));
    let m = BlockPauli::<Complex<f64>, 2>::try_from_entries(|i, j| permutation.at(i, j)).unwrap();
    assert!((0..4).all(|i| m[(i / 2, i % 2)].try_inverse() == Err(Error::Singular)));
    assert_eq!((m.try_inverse(), m.determinant()), (Ok(m), Complex::from(-1.0)));
}
