//! Refuses a tuple with items left over, which some formats drop in silence.
//!
//! `Complex` and `Ratio` read themselves, so the check goes between them and the format.

use core::fmt;

use serde::de::{DeserializeSeed, Error, MapAccess, SeqAccess, Visitor};
use serde::{Deserialize, Deserializer};

/// Reads a value that, if it is stored as a tuple, must use all of it.
pub fn read<'de, T: Deserialize<'de>, D: Deserializer<'de>>(source: D) -> Result<T, D::Error> {
    T::deserialize(Strict(source))
}

/// The same into a slot, so that the format's own frames hold no copy of the value.
pub struct Whole<'a, T>(pub &'a mut Option<T>);

impl<'de, T: Deserialize<'de>> DeserializeSeed<'de> for Whole<'_, T> {
    type Value = ();

    fn deserialize<D: Deserializer<'de>>(self, source: D) -> Result<(), D::Error> {
        read(source).map(|value| *self.0 = Some(value))
    }
}

/// Empties a slot after a read that went well.
pub fn take<T>(slot: &mut Option<T>) -> T {
    slot.take().expect("it was read")
}

/// Fails if `sequence` goes on after its `length` items.
///
/// A flat format such as CSV offers the rest of its record here. So the probe is an empty tuple,
/// which takes nothing from such a format, however often it is read. A format that stores no
/// length and yields nine in a row is taken to be flat.
pub fn end<'de, A: SeqAccess<'de>>(mut sequence: A, length: usize) -> Result<(), A::Error> {
    struct Probe<'a>(&'a mut bool);
    impl<'de> DeserializeSeed<'de> for Probe<'_> {
        type Value = [(); 0];

        fn deserialize<D: Deserializer<'de>>(self, item: D) -> Result<[(); 0], D::Error> {
            *self.0 = true;
            Deserialize::deserialize(item)
        }
    }
    let mut goes_on = false;
    let first = sequence.next_element_seed(Probe(&mut goes_on));
    if !goes_on {
        return first.map(drop);
    }
    let is_flat = first.is_ok()
        && sequence.size_hint().is_none()
        && (0..8).all(|_| matches!(sequence.next_element::<[(); 0]>(), Ok(Some(_))));
    if is_flat { Ok(()) } else { Err(Error::custom(format_args!("more than {length} items"))) }
}

struct Strict<D>(D);

macro_rules! pass_on {
    ($($method:ident($($name:ident: $Type:ty),*))*) => {$(
        fn $method<V: Visitor<'de>>(self, $($name: $Type,)* visitor: V)
            -> Result<V::Value, D::Error>
        {
            self.0.$method($($name,)* visitor)
        }
    )*};
}

impl<'de, D: Deserializer<'de>> Deserializer<'de> for Strict<D> {
    type Error = D::Error;

    fn deserialize_tuple<V: Visitor<'de>>(
        self,
        length: usize,
        visitor: V,
    ) -> Result<V::Value, D::Error> {
        self.0.deserialize_tuple(length, Tuple { visitor, length })
    }

    fn is_human_readable(&self) -> bool {
        self.0.is_human_readable()
    }

    pass_on! {
        deserialize_any() deserialize_bool() deserialize_char() deserialize_f32() deserialize_f64()
        deserialize_i8() deserialize_i16() deserialize_i32() deserialize_i64() deserialize_i128()
        deserialize_u8() deserialize_u16() deserialize_u32() deserialize_u64() deserialize_u128()
        deserialize_str() deserialize_string() deserialize_bytes() deserialize_byte_buf()
        deserialize_option() deserialize_unit() deserialize_seq() deserialize_map()
        deserialize_identifier() deserialize_ignored_any()
        deserialize_unit_struct(name: &'static str)
        deserialize_newtype_struct(name: &'static str)
        deserialize_tuple_struct(name: &'static str, length: usize)
        deserialize_struct(name: &'static str, fields: &'static [&'static str])
        deserialize_enum(name: &'static str, variants: &'static [&'static str])
    }
}

struct Tuple<V> {
    visitor: V,
    length: usize,
}

impl<'de, V: Visitor<'de>> Visitor<'de> for Tuple<V> {
    type Value = V::Value;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.visitor.expecting(f)
    }

    fn visit_seq<A: SeqAccess<'de>>(self, mut sequence: A) -> Result<V::Value, A::Error> {
        let value = self.visitor.visit_seq(&mut sequence)?;
        end(sequence, self.length).map(|()| value)
    }

    fn visit_map<A: MapAccess<'de>>(self, map: A) -> Result<V::Value, A::Error> {
        self.visitor.visit_map(map)
    }

    fn visit_bytes<E: Error>(self, bytes: &[u8]) -> Result<V::Value, E> {
        self.visitor.visit_bytes(bytes)
    }
}
