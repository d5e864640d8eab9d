use vecparam::prelude::*;
use vecparam::*;

use crate::support::q;

#[test]
fn zeros_have_no_sign() {
    assert_eq!(Pauli::<f64>::identity().to_string(), "[1+0i  0+0i]\n[0+0i  1+0i]");
    assert_eq!(AntisymmetricP2::<f64, 1, 1>::zero().to_string(), "[0  0]\n[0  0]");
    let zero = Vector::new([-0.0]);
    assert_eq!(format!("{zero:.1} {zero:+} {zero:E} {zero:03}"), "[0.0] [+0] [0E0] [000]");
    let zero = Vector::new([Complex::new(-0.0, -0.0)]);
    assert_eq!(format!("{zero:+.1} {zero:e}"), "[+0.0+0.0i] [0e0+0e0i]");
    assert_eq!(Vector::new([Complex::new(-0.0, -1.0)]).to_string(), "[0-1i]");
    assert_eq!(format!("{:e}", Vector::new([Complex::new(-0.1, -0.0)])), "[-1e-1+0e0i]");
    // What only rounds to zero keeps its sign, and so does other text.
    assert_eq!(format!("{:.1}", Vector::new([-0.01])), "[-0.0]");
    assert_eq!(Vector::new(["a+-b"]).to_string(), "[a+-b]");
}

#[test]
fn flags_apply_to_each_entry() {
    let v = Vector::new([1500.0, -0.25]);
    assert_eq!(format!("{v:+}"), "[+1500  -0.25]");
    assert_eq!(format!("{v:e}"), "[  1.5e3  -2.5e-1]");
    assert_eq!(format!("{v:+.2E}"), "[ +1.50E3  -2.50E-1]");
    assert_eq!(format!("{v:06}"), "[001500  -00.25]");
    assert_eq!(format!("{v:*<6}"), "[1500**  -0.25*]");
    assert_eq!(format!("{:06}", Vector::new([q(-3, 4)])), "[-003/4]");
    assert_eq!(format!("{:+e}", P2::new([[[20.0]]], [[[-3.0]]])), "[+0e0  +2e1]\n[-3e0  +0e0]");
    assert_eq!(format!("{:+e}", Rotation::<f64, 1>::identity()), "[+1e0]");
    assert_eq!(format!("{:+}", A2::diagonal(2, [[3]])), "a_tilde:\n[+3]\nalpha:\n[+2]");
    assert_eq!(format!("{:.1}", Vector::new([Lanes::new([1.0, 2.0])])), "[[1.0  2.0]]");
}

#[test]
fn the_alternate_form_names_the_vectors() {
    let u = P2::new([[[1, 2]], [[3, 4]]], [[[5, 6]], [[7, -8]]]);
    let lines = [
        "r(0, 0) = [ 1   2]",
        "r(1, 0) = [ 3   4]",
        "r_tilde(0, 0) = [ 5   6]",
        "r_tilde(1, 0) = [ 7  -8]",
    ];
    assert_eq!(
        [format!("{u:#}"), format!("{:#}", TransposedAssignment(u))],
        [&*lines.join("\n"); 2]
    );

    // Each vector spells out its own indices.
    let spell = |j, k, l| [j, k, l];
    let text = format!("{:#}", P1::<_, 2, 3, 3>::from_fn(spell, spell));
    assert_eq!(text.lines().count(), 24);
    for (name, vector) in text.lines().map(|line| line.split_once('=').unwrap()) {
        assert!(name.matches(char::is_numeric).eq(vector.matches(char::is_numeric)), "{name}");
    }

    assert_eq!(format!("{:#.1}", AntisymmetricP2::new([[[2.0]]])), "r(0, 0) = [2.0]");
    let graded = Graded::<_, Layout2<1, 1>>::project_array(&[[1, 2], [3, 4]]);
    assert_eq!(
        format!("{graded:#}"),
        "labels:\n[4]\ncomponents:\n[1]\nr(0, 0) = [2]\nr_tilde(0, 0) = [3]"
    );
}

#[test]
fn the_alternate_form_names_the_parts_of_a_pauli_matrix() {
    let m = Pauli::new(1.0, [-2.0, -0.0, 4.0]);
    assert_eq!(format!("{m:#}"), "rho =  1\nr = [-2   0   4]");
    assert_eq!(format!("{m:+#.1e}"), "rho = +1.0e0\nr = [-2.0e0  +0.0e0  +4.0e0]");
    let block = BlockPauli::new([[Pauli::new(Complex::new(1, 2), [Complex::i(); 3])]]);
    assert_eq!(format!("{block:#}"), "rho(0, 0) = 1+2i\nr(0, 0) = [0+1i  0+1i  0+1i]");
}

#[test]
fn residues_print_as_the_integers_do() {
    let m = Pauli::new(1, [2, -3, 4]);
    assert_eq!(m.map(|&x| Fp::new(x)).to_string(), m.to_string());
    assert_eq!(Fp::new(1).partial_cmp(&(Fp::new(1) / Fp::zero())), None);
}

#[test]
fn chains_and_states_name_their_parts() {
    let chain = Chain::new([[1.0], [2.0]].map(Vector::new));
    assert_eq!(format!("{chain:+.1}"), "0:\n[+1.0]\n1:\n[+2.0]");
    let state = State::new(chain[0], chain[1]);
    assert_eq!(format!("{state:e}"), "time: 0e0\nposition:\n[1e0]\nvelocity:\n[2e0]");
}
