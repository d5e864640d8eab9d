//! The optional features, and the stored form in formats that show more than JSON does.

use std::error::Error;
use std::fmt::Debug;

use rand::{RngExt, SeedableRng};
use serde::Serialize;
use serde::de::DeserializeOwned;
use vecparam::prelude::*;
use vecparam::{A1, A2, Complex, Graded, Oscillator, P2, Pauli, Rational, Rotation, State};
use vecparam::{SymmetricP2, Vector};

type Outcome = Result<(), Box<dyn Error>>;

pub fn run() -> Outcome {
    let u = P2::new([[[2.0]]], [[[3.0]]]);
    approx::assert_relative_eq!(u * 0.1 * 10.0, u, epsilon = 1e-12);
    assert_eq!(bytemuck::cast::<P2<f64, 1, 1>, [f64; 2]>(u), [2.0, 3.0]);

    let dense: nalgebra::Matrix2<_> = u.into();
    assert_eq!(dense.try_into(), Ok(u));
    assert_eq!(mint::RowMatrix2::from(u).try_into(), Ok(u));
    let v = Vector::from(nalgebra::Vector2::new(1, 2));
    assert_eq!(Vector::from(mint::Vector2::from(v)), v);
    let m = Pauli::new(1.0, [2.0, 3.0, 4.0]);
    assert_eq!(Pauli::from(nalgebra::Quaternion::from(m)), mint::Quaternion::from(m).into());

    let mut rng = rand_xoshiro::Xoshiro256PlusPlus::seed_from_u64(1);
    let turn = rng.random();
    assert_ne!(m.rotated(&turn), m + rng.random::<Pauli<_>>());
    assert_eq!(Rotation::try_from(nalgebra::Rotation3::from(turn)), Ok(turn));

    struct_names()?;
    flat_records()
}

fn pin<M: Serialize + DeserializeOwned + PartialEq + Debug>(value: M, text: &str) -> Outcome {
    let config = ron::ser::PrettyConfig::new().struct_names(true);
    let written = ron::ser::to_string_pretty(&value, config)?;
    assert_eq!(written.split_whitespace().collect::<String>().replace(",]", "]"), text);
    assert_eq!(ron::from_str::<M>(text)?, value);

    let mut bytes = Vec::new();
    ciborium::into_writer(&value, &mut bytes)?;
    assert_eq!(ciborium::from_reader::<M, _>(&bytes[..])?, value);
    assert_eq!(toml::from_str::<M>(&toml::to_string(&value)?)?, value);
    assert_eq!(serde_json::from_value::<M>(serde_json::to_value(&value)?)?, value);
    Ok(())
}

fn struct_names() -> Outcome {
    let (u, a) = (P2::new([[[2]]], [[[3]]]), A2::diagonal(1, [[2]]));
    let (odd, even) =
        ("OddForm(r:[[[2]]],r_tilde:[[[3]]],)", "EvenForm(labels:[[[[6]]]],components:[[6]],)");
    pin(u, odd)?;
    pin(Graded { even: u * u, odd: u }, &format!("Graded(even:{even},odd:{odd},)"))?;
    pin(A1::new([[1]], [[2]]), "Coefficient1Form(a:[[1]],a_tilde:[[2]],)")?;
    pin(Oscillator::new(a, 3), "Oscillator(a:Coefficient2Form(alpha:1,a_tilde:[[[[2]]]],),c:3,)")?;
    pin(SymmetricP2::new([[[Rational::new(1, 2)]]]), "ReducedForm(sign:1,r:[[[(1,2)]]],)")?;
    pin(
        Pauli::new(Complex::i(), [Complex::new(2, 3); 3]),
        "PauliForm(rho:(0,1),r:[(2,3),(2,3),(2,3)],)",
    )?;
    let v = Vector::new([1]);
    pin(State::new(v, v), "State(position:[1],velocity:[1],time:0,time_error:0,)")
}

/// In CSV, what follows a fraction is the next field and no part of it.
fn flat_records() -> Outcome {
    let mut reader = csv::ReaderBuilder::new().has_headers(false).from_reader(&b"1,2,3,4,5"[..]);
    let row: (Rational<i64>, Rational<i64>, i32) =
        reader.deserialize().next().ok_or("no row")??;
    assert_eq!(row, (Rational::new(1, 2), Rational::new(3, 4), 5));
    Ok(())
}
