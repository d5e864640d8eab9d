//! No text makes the reader panic or hang, and every caret is inside the input.

use fastrand::Rng;
use vecparam::symbolic::{Form, Options, VectorForm};

use crate::{P1, P2, SYMMETRIC};

const SEEDS: [&str; 9] = [
    "U'' = AU + UA + cU^3",
    "Ẅ − 3iωẆ − 2ω²W = cW³",
    "Ṁ₀ = [M₁, M₂]; Ṁ₁ = {M₂, M₀}\r\nṀ₂ = 0.75M₀⁻¹",
    r"$\ddot{U}_1(t) = \frac{3}{4} \lambda \left(\dot U_1 U_{1}^{-1}\right) \cdot dU_1/dt$",
    "d^2U/dt^2 = (2U**3 + tU)/c",
    r"\begin{cases} u_{zz} = e^{i\omega z} u^T \quad (3) \\ v_z = {\rm tr}(u^2) v \end{cases}",
    r"i\hbar\partial_t \hat\rho = [\mathbf{h}, \hat\rho^\dagger] \cos 2t, \tag{1} % note",
    r"\dot T_i = {1 \over 2} \sum_{j,k=1}^3 \epsilon_{ijk} T_j T_{k+1} T_i, \; i = 1,2,3",
    "(u̇ₙuₙ⁻¹)' = √2 uₙ₊₁uₙ⁻¹/(1 + a)",
];

fn character(rng: &mut Rng) -> char {
    if rng.u8(..10) == 0 {
        let last = if rng.bool() { '\u{400}' } else { char::MAX };
        return rng.char('\0'..=last);
    }
    let known: Vec<_> = rng.choice(SEEDS).unwrap().chars().collect();
    rng.choice(known).unwrap()
}

/// Says whether the text was accepted.
fn survives(rng: &mut Rng, text: &str) -> bool {
    let shaped = Form::P1 { shape: Some([1, 2, 2]), reduce: None, general: true };
    let form = rng.choice([P1, P2, SYMMETRIC, shaped, Form::Pauli]).unwrap();
    let error = match VectorForm::derive_with(text, &Options::new(form).sites(3).unwrap()) {
        Ok(derived) => {
            let latex = derived.to_latex();
            assert!(latex.is_ascii(), "{text}");
            assert_eq!(latex.matches('{').count(), latex.matches('}').count(), "{text}");
            assert!(derived.to_string().contains(" = ") && derived.to_python().contains("return"));
            return true;
        }
        Err(error) => error,
    };
    let message = error.to_string();
    match (error.offset(), &message.lines().collect::<Vec<_>>()[..]) {
        (Some(at), [_, line, caret]) => {
            assert!(at < text.len() && text.is_char_boundary(at), "{text:?}");
            assert!(caret.ends_with('^') && caret.len() <= line.chars().count(), "{message}");
        }
        _ => assert!(text.trim().is_empty(), "{text:?}: {message}"),
    }
    false
}

#[test]
fn arbitrary_text() {
    let mut rng = Rng::with_seed(1);
    for _ in 0..10_000 {
        let text: String = (0..rng.usize(..24)).map(|_| character(&mut rng)).collect();
        survives(&mut rng, &text);
    }
}

#[test]
fn mutated_equations() {
    let (mut rng, mut accepted) = (Rng::with_seed(2), 0);
    for _ in 0..6_000 {
        let mut text: Vec<_> = rng.choice(SEEDS).unwrap().chars().collect();
        for _ in 0..rng.usize(1..4) {
            let (i, j) = (rng.usize(..text.len()), rng.usize(..text.len()));
            match rng.u8(..4) {
                0 => _ = text.remove(i),
                1 => text.insert(i, character(&mut rng)),
                2 => text[i] = character(&mut rng),
                _ => text.swap(i, j),
            }
        }
        accepted += usize::from(survives(&mut rng, &String::from_iter(text)));
    }
    assert!(accepted > 100, "only {accepted} reached the printers");
}
