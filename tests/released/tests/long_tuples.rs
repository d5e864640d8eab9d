//! TOML and CBOR leave it to the reader to notice items left over. The test is here, with those
//! crates, so that the examples need not wait for them to build.

use serde::de::DeserializeOwned;
use serde_json::{Value, json};
use vecparam::*;

/// Whether TOML, CBOR and JSON each read the value.
fn accepted<M: DeserializeOwned>(value: &Value) -> [bool; 3] {
    let table = toml::to_string(&json!({ "x": value })).unwrap();
    let mut bytes = Vec::new();
    ciborium::into_writer(value, &mut bytes).unwrap();
    [
        toml::from_str::<std::collections::BTreeMap<String, M>>(&table).is_ok(),
        ciborium::from_reader::<M, _>(&bytes[..]).is_ok(),
        serde_json::from_str::<M>(&value.to_string()).is_ok(),
    ]
}

fn check<M: DeserializeOwned>(around: impl Fn(Value) -> Value) {
    assert_eq!(accepted::<M>(&around(json!([1, 2]))), [true; 3]);
    for wrong in [json!([1]), json!([1, 2, 3]), json!([1, 2, []]), json!([1, 2, [3], 4])] {
        let value = around(wrong);
        assert_eq!(accepted::<M>(&value), [false; 3], "{value}");
    }
}

#[test]
fn a_tuple_with_too_many_items_is_refused() {
    type Z = Complex<i32>;
    check::<Rational<i64>>(|pair| pair);
    check::<Vector<Z, 1>>(|pair| json!([pair]));
    check::<Vector<num_rational::Ratio<i32>, 1>>(|pair| json!([pair]));
    check::<Vector<Complex<Rational<i32>>, 1>>(|pair| json!([[[1, 1], pair]]));
    check::<Chain<Vector<Z, 1>, 1>>(|pair| json!([[pair]]));
    check::<P2<Z, 1, 1>>(|pair| json!({ "r": [[[[0, 0]]]], "r_tilde": [[[pair]]] }));
    check::<A2<Z, 1, 1>>(|pair| json!({ "alpha": pair, "a_tilde": [[[[[0, 0]]]]] }));
    check::<Pauli<Z>>(|pair| json!({ "rho": pair, "r": [[0, 0], [0, 0], [0, 0]] }));
}

#[test]
fn so_is_one_of_indefinite_length() {
    let read = |bytes: &[u8]| ciborium::from_reader::<Rational<i64>, _>(bytes).ok();
    assert_eq!(read(&[0x9f, 1, 2, 0xff]), Some(Rational::new(1, 2)));
    assert_eq!(read(&[0x9f, 1, 2, 3, 0xff]), None);
}

#[test]
fn so_is_a_struct_written_as_one() {
    assert!(accepted::<Pauli<i32>>(&json!([1, [2, 3, 4]]))[0]);
    assert_eq!(accepted::<Pauli<i32>>(&json!([1, [2, 3, 4], 5])), [false; 3]);
}
