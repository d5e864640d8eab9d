//! Random equations that are built to conserve something, and the same with one term spoiled.

use fastrand::Rng;
use vecparam::Pauli;
use vecparam::verify::Dual;

use super::typed::{Checked, First, Second, Space};

/// A product of this many of X, Y and N, perhaps with the coefficient A somewhere in it.
fn word(rng: &mut Rng, odd_letters: usize) -> Vec<char> {
    let mut word: Vec<_> =
        (0..odd_letters).map(|_| rng.choice("XXYYN".as_bytes()).unwrap()).collect();
    if rng.bool() {
        word.insert(rng.usize(..=odd_letters), &b'A');
    }
    word.into_iter().map(|&letter| letter.into()).collect()
}

fn coefficient(rng: &mut Rng) -> String {
    format!("{}{}", rng.u8(2..9), rng.choice(["", "a", "b", "(a − 2c)"]).unwrap())
}

fn polynomial(rng: &mut Rng, odd_letters: usize) -> String {
    let mut term = || coefficient(rng) + &String::from_iter(word(rng, odd_letters));
    format!("({} − {})", term(), term())
}

/// `spoiler` goes at the end of the equations.
fn check<M: Space>(equations: &str, planted: &str, degree: usize, spoiler: &str) {
    let found = Checked::<M>::search(equations, degree);
    assert!(found.conserves(planted), "{equations} should conserve {planted}");
    assert!(found.implies(&[planted]), "{equations}: {planted} is missing");
    let spoiled = Checked::<M>::search(&format!("{equations} + {spoiler}"), degree);
    assert!(!spoiled.conserves(planted) && !spoiled.implies(&[planted]), "{equations}: {planted}");
}

fn check_in_some_form(seed: u64, equations: &str, planted: &str, degree: usize, spoiler: &str) {
    [check::<Second>, check::<Pauli<Dual>>, check::<First>][seed as usize % 3](
        equations, planted, degree, spoiler,
    );
}

/// These terms tell the reader that N is odd and A is even.
const KINDS: &str = "N + AX";

#[test]
fn a_lax_equation_keeps_its_spectrum() {
    for seed in 0..6 {
        let rng = &mut Rng::with_seed(seed);
        let (free, generator) = (polynomial(rng, 3), polynomial(rng, 2));
        let equations = format!("Y' = {KINDS} + {free}; X' = [{generator}, X]");
        check_in_some_form(seed, &equations, "tr(X²)", 2, "gXYX");
    }
}

#[test]
fn opposite_rotations_keep_a_product() {
    for seed in 0..6 {
        let generator = format!("({KINDS})Y + {}", polynomial(&mut Rng::with_seed(seed), 2));
        let equations = format!("X' = ({generator})X; Y' = −Y({generator})");
        check_in_some_form(seed, &equations, "YX", 2, "gY");
    }
}

#[test]
fn a_potential_gives_an_energy() {
    for seed in 0..6 {
        let rng = &mut Rng::with_seed(seed);
        let mut terms = vec![("".into(), vec!['N', 'X']), ("".into(), vec!['A', 'X', 'Y'])];
        terms.extend([4, 2].map(|odd_letters| (coefficient(rng), word(rng, odd_letters))));
        // The gradient of a trace: each word is cut open at the letter.
        let force = |letter| {
            let mut force = String::new();
            for (number, word) in &terms {
                for i in (0..word.len()).filter(|&i| word[i] == letter) {
                    let rest = String::from_iter(word[i + 1..].iter().chain(&word[..i]));
                    force += &format!(" − {number}{rest}");
                }
            }
            force
        };
        let potential =
            terms.iter().map(|(number, word)| number.clone() + &String::from_iter(word));
        let energy = format!("tr(X'² + Y'² + 2({}))", potential.collect::<Vec<_>>().join(" + "));
        let equations = format!("X'' = {}; Y'' = {}", force('X'), force('Y'));
        let degree = terms.iter().map(|(_, word)| word.len()).max().unwrap();
        check_in_some_form(seed, &equations, &energy, degree, "gX³");
    }
}
