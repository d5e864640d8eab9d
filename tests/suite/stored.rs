//! The stored forms. The fixtures are a promise: add to them, and never change one.

use std::fmt::Debug;

use serde::Serialize;
use serde::de::DeserializeOwned;
use serde_json::{Value, json};
use vecparam::prelude::*;
use vecparam::*;

use crate::support::q;

/// Checks that `value` is written as its fixture says, and read back from it.
fn pin<M: Serialize + DeserializeOwned + PartialEq + Debug>(name: &str, value: M) {
    let files = [
        include_str!("../reference/stored-1.json"),
        include_str!("../reference/stored-chain.json"),
    ];
    let mut files = files.iter().map(|text| text.parse::<Value>().unwrap());
    let fixtures = files.find(|file| file.get(name).is_some()).unwrap();
    let (text, bytes) =
        (serde_json::to_string(&value).unwrap(), postcard::to_allocvec(&value).unwrap());
    let hex: String = bytes.iter().map(|byte| format!("{byte:02x}")).collect();
    let written = json!({ "json": text.parse::<Value>().unwrap(), "postcard": hex });
    assert_eq!(written, fixtures[name], "{name}");
    let from_json = serde_json::from_value::<M>(fixtures[name]["json"].clone()).unwrap();
    for read in [from_json, postcard::from_bytes(&bytes).unwrap()] {
        assert_eq!(read, value);
        // `==` ignores the rounding error of a state's time, which must come back too.
        assert_eq!(postcard::to_allocvec(&read).unwrap(), bytes, "{name}");
    }
    assert!((0..bytes.len()).all(|cut| postcard::from_bytes::<M>(&bytes[..cut]).is_err()));
}

#[test]
fn format_1_is_unchanged() {
    fn counting<M: Components<Scalar = i16>>() -> M {
        let mut numbers = 1..;
        M::from_components(|| numbers.next().unwrap())
    }
    fn indices<const S: usize>(half: usize, j: usize, k: usize, l: usize) -> [u16; S] {
        std::array::from_fn(|s| (10000 * half + 1000 * j + 100 * k + 10 * l + s) as u16)
    }
    let label = |j, k, lambda, l| indices::<2>(1, j, k, lambda)[l];
    let place = |row: usize, col: usize| 10 * row as u16 + col as u16;

    pin("vector", Vector::new([1.5_f32, -2.0]));
    pin(
        "p1",
        P1::<_, 2, 2, 3>::from_fn(|j, k, l| indices(1, j, k, l), |j, k, l| indices(2, j, k, l)),
    );
    pin("p2", P2::<_, 2, 3>::from_fn(|n, l| indices(1, 0, n, l), |n, l| indices(2, 0, n, l)));
    pin("symmetric_p1", SymmetricP1::<_, 2, 1, 2>::from_fn(|j, k, l| indices(1, j, k, l)));
    pin("antisymmetric_p2", AntisymmetricP2::new([[[1, 2]], [[3, 4]]]));
    pin("a1", A1::new([[1, 2], [3, 4]], [[5, 6], [7, 8]]));
    pin("general_a1", GeneralA1::<_, 2, 2>::from_fn(label, place));
    pin("a2", A2::<_, 2, 2>::from_fn(7, label));
    pin("symmetric_a2", SymmetricCoefficient::try_new(A2::diagonal(1, [[2, 3]])).unwrap());
    pin("even1", Even1::<_, 2, 1, 2>::project(place));
    pin("even2", Even2::<_, 2, 2>::project(place));
    pin("graded", Graded::<_, Layout2<1, 1>>::project(place));
    pin("pauli", Pauli::new(Complex::new(1.0, 0.5), [2.0, 3.0, 4.0].map(Complex::from)));
    pin("block_pauli", counting::<BlockPauli<_, 2>>());
    pin("rotation", Rotation::<_, 2>::cayley(|_, _| q(1, 2)).unwrap());
    pin("fp", Fp::new(-1));
    pin("lanes", Lanes::new([1.0, 2.0]));
    pin("oscillator", Oscillator::new(A2::diagonal(1, [[2]]), 3));
    pin("first_order_state", FirstOrderState::new(Vector::new([0.5])));

    let mut state = State::new(Vector::new([0.0_f32]), Vector::new([0.0]));
    Symplectic::Order2.evolve(&mut state, 0.1, 3, |_| Ok(Vector::zero())).unwrap();
    (state.position[0], state.velocity[0]) = (1.0, 2.0);
    pin("state", state);
}

#[test]
fn the_form_of_a_chain_is_unchanged() {
    pin("chain", Chain::new([P2::new([[[1_u8]]], [[[2]]]), P2::new([[[3]]], [[[4]]])]));
    assert!(refusal::<Chain<Vector<u8, 1>, 2>>("[[1]]").starts_with("invalid length 1"));
    assert!(refusal::<Chain<Vector<u8, 1>, 2>>("[[1], [2], [3]]").starts_with("invalid length 3"));
}

fn refusal<M: DeserializeOwned + Debug>(text: &str) -> String {
    serde_json::from_str::<M>(text).unwrap_err().to_string()
}

#[test]
fn data_of_the_wrong_shape_is_refused() {
    type U = P2<i32, 1, 2>;
    let halves = |r: &str| format!(r#"{{"r": {r}, "r_tilde": [[[3], [4]]]}}"#);
    assert_eq!(serde_json::from_str::<U>(&halves("[[[1], [2]]]")).unwrap().entry(0, 2), 2);
    assert!(
        refusal::<U>(&halves("[[[1]]]"))
            .starts_with("invalid length 1, expected a sequence of length 2")
    );
    assert!(refusal::<U>(&halves("[[[1], [2], [3]]]")).starts_with("invalid length 3"));
    assert!(refusal::<U>(&halves(r#"[[[1], [2]]], "s": 1"#)).starts_with("unknown field"));
    assert!(refusal::<U>(r#"{"r": [[[1], [2]]]}"#).starts_with("missing field"));
    assert!(refusal::<U>(&halves(r#"[[[1], [2]]], "r": 1"#)).starts_with("duplicate field"));
    assert!(refusal::<Rational<i64>>("[1, 2, 3]").starts_with("more than 2 items"));

    // As many components as the stored matrix has, in another shape.
    let bytes = postcard::to_allocvec(&P2::<u8, 1, 4>::from_components(|| 1)).unwrap();
    assert!(postcard::from_bytes::<P2<u8, 2, 1>>(&bytes).is_err());
    assert!(postcard::from_bytes::<P2<u8, 1, 3>>(&bytes).is_err());
}

#[test]
fn data_that_breaks_a_types_promise_is_refused() {
    assert!(refusal::<Rational<i64>>("[1, 0]").contains("division by zero"));
    assert!(refusal::<Rational<i8>>("[1, -128]").contains("overflow"));
    assert!(refusal::<Fp>(&Fp::MODULUS.to_string()).contains("does not fit"));
    assert!(refusal::<Rotation<f64, 2>>("[[0, 1], [1, 0]]").contains("reflection"));
    assert!(refusal::<SymmetricP2<i32, 1, 1>>(r#"{"sign": -1, "r": [[[1]]]}"#).contains("sign"));
    let lopsided = r#"{"alpha": 1, "a_tilde": [[[[0, 1], [0, 0]]]]}"#;
    assert!(refusal::<SymmetricCoefficient<i32, Coupling2<1, 2>>>(lopsided).contains("symmetric"));
    assert!(serde_json::to_string(&q(1, 0)).is_err());
    assert_eq!(serde_json::from_str::<Rational<i64>>("[2, -4]").unwrap(), q(-1, 2));
}

#[test]
fn sizes_beyond_32_round_trip() {
    let u: P2<f64, 33, 1> = crate::support::floats(&mut fastrand::Rng::with_seed(1));
    assert!(
        serde_json::from_str::<P2<f64, 33, 1>>(&serde_json::to_string(&u).unwrap()).unwrap() == u
    );
    assert!(
        postcard::from_bytes::<P2<f64, 33, 1>>(&postcard::to_allocvec(&u).unwrap()).unwrap() == u
    );
}

#[test]
fn a_rotation_that_has_drifted_still_opens() {
    let step = Rotation::<f32, 3>::cayley(|i, j| 0.1 * (i + j) as f32).unwrap();
    let rotation = (0..500).fold(step, |product, _| product * step);
    assert!(Rotation::try_from_rows(*rotation.rows()).is_err());
    assert_eq!(postcard::from_bytes(&postcard::to_allocvec(&rotation).unwrap()), Ok(rotation));
}

fn reread<M: Serialize + DeserializeOwned>(value: &M) -> M {
    serde_json::from_str(&serde_json::to_string(value).unwrap()).unwrap()
}

#[test]
fn every_rotation_that_the_crate_makes_can_be_saved() {
    let gap = |a: &Rotation<f64, 3>, b: &Rotation<f64, 3>| {
        let pairs = a.rows().as_flattened().iter().zip(b.rows().as_flattened());
        pairs.map(|(x, y)| (x - y).abs()).fold(0.0, f64::max)
    };
    let drift = |r: Rotation<f64, 3>| gap(&(r * r.inverse()), &Rotation::identity());

    let widened = Rotation::<f32, 3>::cayley(|_, _| 0.3).unwrap().cast::<f64>();
    assert!(drift(widened) > f64::EPSILON.sqrt());
    assert!(gap(&reread(&widened), &widened) <= drift(widened));

    let (x, y) = (Vector::new([1.0, 0.0, 0.0]), Vector::new([0.0, 1.0, 0.0]));
    let step = Rotation::<f32, 3>::from_plane(&x, &y, 0.01).unwrap();
    for turns in [10_000, 100_000] {
        let product = (0..turns).fold(Rotation::identity(), |product, _| product * step);
        let (wide, read) = (product.cast(), reread(&product));
        assert!(turns == 10_000 || drift(wide) > f64::from(f32::EPSILON).sqrt());
        assert!(gap(&read.cast(), &wide).max(gap(&reread(&wide), &wide)) <= drift(wide));
    }

    let exact = Rotation::<_, 2>::cayley(|_, _| q(1, 100_000)).unwrap();
    assert_eq!(reread(&exact), exact);
    assert!(refusal::<Rotation<f64, 2>>("[[1, 1e-6], [0, 1]]").contains("not orthonormal"));
}

#[test]
fn large_shapes_are_read_on_a_small_stack() {
    fn check<M: Components<Scalar = f64> + Serialize + DeserializeOwned + PartialEq + Sync>() {
        let value: Box<M> = Box::new(crate::support::floats(&mut fastrand::Rng::with_seed(1)));
        std::thread::scope(|scope| {
            let thread = std::thread::Builder::new().stack_size(2 << 20);
            thread.spawn_scoped(scope, || assert!(reread(&*value) == *value)).unwrap();
        });
    }
    // Each is about 64 KiB.
    check::<P1<f64, 16, 4, 4>>();
    check::<Even1<f64, 16, 4, 4>>();
    check::<BlockPauli<f64, 45>>();
    check::<State<Chain<P2<f64, 32, 1>, 2>>>();
    check::<Vector<f64, 8192>>();
}
