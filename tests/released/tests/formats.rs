//! The reader tells a flat format such as CSV, where a tuple is followed by the next field, from one
//! where a tuple has an end. This pins its verdict on bincode, CBOR, MessagePack and RON.

use std::fmt::Debug;

use bincode::config::{legacy, standard};
use bincode::serde::{decode_from_slice, encode_to_vec};
use serde::Serialize;
use serde::de::DeserializeOwned;
use serde_json::{Value, json};
use vecparam::*;

type Q = Rational<i64>;

fn cbor(value: &impl Serialize) -> Vec<u8> {
    let mut bytes = Vec::new();
    ciborium::into_writer(value, &mut bytes).unwrap();
    bytes
}

fn from_cbor<M: DeserializeOwned>(bytes: &[u8]) -> Option<M> {
    ciborium::from_reader(bytes).ok()
}

/// What follows the value must be neither taken for a part of it, nor consumed by the check.
fn round_trip<M: Serialize + DeserializeOwned + PartialEq + Debug + Clone>(value: M) {
    let all = (value.clone(), [[0_u8; 0]; 12], vec![value.clone(); 2], value, 7_u8);
    let bytes = encode_to_vec(&all, standard()).unwrap();
    assert_eq!(decode_from_slice(&bytes, standard()).unwrap(), (all.clone(), bytes.len()));
    let bytes = encode_to_vec(&all, legacy()).unwrap();
    assert_eq!(decode_from_slice(&bytes, legacy()).unwrap(), (all.clone(), bytes.len()));
    assert_eq!(from_cbor(&cbor(&all)), Some(all.clone()));
    for bytes in [rmp_serde::to_vec(&all), rmp_serde::to_vec_named(&all)] {
        assert_eq!(rmp_serde::from_slice(&bytes.unwrap()).ok(), Some(all.clone()));
    }
    for text in [ron::to_string(&all), ron::ser::to_string_pretty(&all, Default::default())] {
        assert_eq!(ron::from_str(&text.unwrap()), Ok(all.clone()));
    }
}

#[test]
fn each_format_reads_back_what_it_wrote() {
    let (q, z) = (Q::new(1, 2), Complex::new(0.1, -2.5));
    let u = P2::new([[[z]]], [[[z * z]]]);
    round_trip(q);
    round_trip(Vector::new([Complex::new(q, q); 2]));
    round_trip(Vector::new([num_rational::Ratio::new(1, 3)]));
    round_trip(Pauli::new(z, [z; 3]));
    round_trip(SymmetricP2::new([[[q]]]));
    round_trip(Graded { even: u * u, odd: u });
    round_trip(Oscillator::new(A2::diagonal(z, [[z]]), z));
    round_trip(State::new(Chain::new([u; 2]), Chain::zero()));
    round_trip(Rotation::<Q, 2>::cayley(|_, _| q).unwrap());
}

/// Whether CBOR with a length, CBOR without one, MessagePack and RON each read these as a fraction.
fn accepted(items: &[Value]) -> [bool; 4] {
    let endless = [vec![0x9f], items.iter().flat_map(cbor).collect(), vec![0xff]].concat();
    let tuple = json!(items).to_string().replace('[', "(").replace(']', ")");
    [
        from_cbor::<Q>(&cbor(&items)).is_some(),
        from_cbor::<Q>(&endless).is_some(),
        rmp_serde::from_slice::<Q>(&rmp_serde::to_vec(items).unwrap()).is_ok(),
        ron::from_str::<Q>(&tuple).is_ok(),
    ]
}

#[test]
fn a_format_that_marks_the_end_of_a_tuple_is_not_taken_for_flat() {
    assert_eq!(accepted(&[json!(1)]), [false; 4]);
    for extra in [json!(3), json!([3]), json!(null), json!(""), json!({})] {
        for count in [0, 1, 2, 8, 9, 10, 50] {
            let items = [vec![json!(1), json!(2)], vec![extra.clone(); count]].concat();
            assert_eq!(accepted(&items), [count == 0; 4], "{count} of {extra}");
        }
    }
}

/// No finite probe can tell a flat format from data that imitates one. Only empty tuples are lost.
#[test]
fn nine_empty_tuples_pass_for_flat_where_no_length_is_stored() {
    let with = |count| accepted(&[vec![json!(1), json!(2)], vec![json!([]); count]].concat());
    assert_eq!([1, 2, 8].map(with), [[false; 4]; 3]);
    assert_eq!(with(9), [false, true, false, true]);
    assert_eq!(with(10), [false, true, false, false]);
}

#[test]
fn bincode_notices_a_wrong_shape_though_its_tuples_have_no_end() {
    let bytes = encode_to_vec((1_i64, 2_i64, 3_i64), standard()).unwrap();
    assert_eq!(decode_from_slice(&bytes, standard()).unwrap(), (Q::new(1, 2), 2));
    let bytes = encode_to_vec(Vector::new([Q::new(1, 2); 3]), standard()).unwrap();
    assert!(decode_from_slice::<Vector<Q, 2>, _>(&bytes, standard()).is_err());
    assert!(decode_from_slice::<Vector<Q, 4>, _>(&bytes, standard()).is_err());
}
