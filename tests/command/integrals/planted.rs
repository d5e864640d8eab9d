//! Random equations that are built to conserve something, and the same with one term spoiled.

use fastrand::Rng;
use vecparam::Pauli;
use vecparam::symbolic::Form;
use vecparam::verify::Dual;

use super::typed::{Antisymmetric, Checked, First, Second, Space, Symmetric};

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

/// A few terms with inverses, transposes and traces, often arranged so that something is conserved.
fn any_right_side(rng: &mut Rng, own: &str, keeps_reduction: bool) -> String {
    let extra = rng.choice(["X", "X", "X⁻¹", "Xᵀ", "Y⁻¹"]).unwrap();
    let count = rng.usize(1..3);
    let term = |_| {
        let mut word: Vec<_> = (0..2).map(|_| rng.choice(["X", "Y", extra]).unwrap()).collect();
        word.truncate(2 * rng.usize(..2));
        word.splice(..0, rng.bool().then_some("A"));
        rng.shuffle(&mut word);
        let factor = rng.choice(["", "", "2", "a", "(a − b)", "tr(XY)"]).unwrap();
        let (forward, backward) = (word.concat(), String::from_iter(word.iter().rev().copied()));
        let (own, sign) =
            (rng.choice([own, own, "X", "Y"]).unwrap(), rng.choice(["+", "−"]).unwrap());
        match keeps_reduction {
            true => format!("{sign} {factor}({forward}{own} + {own}{backward})"),
            false if word.is_empty() => format!("{sign} {factor}{own}"),
            false => format!("+ {factor}({forward}{own} {sign} {own}{forward})"),
        }
    };
    (0..count).map(term).collect::<Vec<_>>().join(" ")
}

#[test]
fn whatever_is_printed_is_conserved() {
    fn count<M: Space>(rng: &mut Rng, keeps_reduction: bool) -> usize {
        let [x, y] = ["X", "Y"].map(|own| any_right_side(rng, own, keeps_reduction));
        let equations = format!("X{} = {x}; Y' = {y}", rng.choice(["'", "''"]).unwrap());
        // Pauli form has no transposes.
        if M::FORM == Form::Pauli && equations.contains('ᵀ') {
            return 0;
        }
        Checked::<M>::search(&equations, 3).integrals.len()
    }
    let (rng, mut total) = (&mut Rng::with_seed(1), 0);
    for _ in 0..20 {
        total += count::<First>(rng, false) + count::<Second>(rng, false);
        total += count::<Symmetric>(rng, true) + count::<Antisymmetric>(rng, true);
        total += count::<Pauli<Dual>>(rng, false);
    }
    assert!(total > 20, "only {total} integrals were checked");
}
