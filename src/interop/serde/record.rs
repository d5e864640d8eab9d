//! Structs that are read into place, field by field, which a derived one cannot be.

use core::fmt;

use serde::de::{DeserializeSeed, Error, MapAccess, SeqAccess, Unexpected, Visitor};
use serde::ser::SerializeStruct;
use serde::{Deserialize, Deserializer, Serialize, Serializer};

use super::whole::{self, Whole};

/// The names of a struct and its fields. Some formats store both.
#[derive(Clone, Copy)]
pub struct Names(pub &'static str, pub &'static [&'static str]);

/// A struct of two fields, to write.
pub struct Record<A, B>(pub Names, pub A, pub B);

impl<A: Serialize, B: Serialize> Serialize for Record<A, B> {
    fn serialize<W: Serializer>(&self, serializer: W) -> Result<W::Ok, W::Error> {
        let Self(Names(name, fields), first, second) = self;
        let mut record = serializer.serialize_struct(name, 2)?;
        record.serialize_field(fields[0], first)?;
        record.serialize_field(fields[1], second)?;
        record.end()
    }
}

/// Where fields are put: a place for one, or a pair of the first place and the rest.
pub trait Places<'de> {
    fn read<D: Deserializer<'de>>(&mut self, field: usize, source: D) -> Result<(), D::Error>;
}

impl<'de, T: Deserialize<'de>> Places<'de> for &mut Option<T> {
    fn read<D: Deserializer<'de>>(&mut self, _: usize, source: D) -> Result<(), D::Error> {
        Whole(self).deserialize(source)
    }
}

impl<'de, A: Places<'de>, B: Places<'de>> Places<'de> for (A, B) {
    fn read<D: Deserializer<'de>>(&mut self, field: usize, source: D) -> Result<(), D::Error> {
        if field == 0 { self.0.read(0, source) } else { self.1.read(field - 1, source) }
    }
}

impl Names {
    /// Reads each field of this struct once.
    pub fn read<'de, D: Deserializer<'de>>(
        self,
        source: D,
        places: impl Places<'de>,
    ) -> Result<(), D::Error> {
        source.deserialize_struct(self.0, self.1, Reader(self, places))
    }
}

struct Reader<P>(Names, P);

impl<'de, P: Places<'de>> Visitor<'de> for Reader<P> {
    type Value = ();

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "struct {}", self.0.0)
    }

    fn visit_seq<S: SeqAccess<'de>>(mut self, mut sequence: S) -> Result<(), S::Error> {
        let Names(_, fields) = self.0;
        for field in 0..fields.len() {
            let read = sequence.next_element_seed(Value(&mut self.1, field))?;
            read.ok_or_else(|| Error::invalid_length(field, &self))?;
        }
        whole::end(sequence, fields.len())
    }

    fn visit_map<M: MapAccess<'de>>(mut self, mut map: M) -> Result<(), M::Error> {
        let (Names(_, fields), mut seen) = (self.0, 0_u8);
        while let Some(field) = map.next_key_seed(Key(fields))? {
            if seen >> field & 1 == 1 {
                return Err(Error::duplicate_field(fields[field]));
            }
            seen |= 1 << field;
            map.next_value_seed(Value(&mut self.1, field))?;
        }
        let missing = fields.get(seen.trailing_ones() as usize);
        missing.map_or(Ok(()), |field| Err(Error::missing_field(field)))
    }
}

struct Value<'a, P>(&'a mut P, usize);

impl<'de, P: Places<'de>> DeserializeSeed<'de> for Value<'_, P> {
    type Value = ();

    fn deserialize<D: Deserializer<'de>>(self, source: D) -> Result<(), D::Error> {
        self.0.read(self.1, source)
    }
}

/// Reads a field's name or number, and gives its number.
struct Key(&'static [&'static str]);

impl<'de> DeserializeSeed<'de> for Key {
    type Value = usize;

    fn deserialize<D: Deserializer<'de>>(self, source: D) -> Result<usize, D::Error> {
        source.deserialize_identifier(self)
    }
}

impl Visitor<'_> for Key {
    type Value = usize;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "one of the fields {:?}", self.0)
    }

    fn visit_u64<E: Error>(self, number: u64) -> Result<usize, E> {
        let field = usize::try_from(number).ok().filter(|&field| field < self.0.len());
        field.ok_or_else(|| E::invalid_value(Unexpected::Unsigned(number), &self))
    }

    fn visit_str<E: Error>(self, name: &str) -> Result<usize, E> {
        self.0.iter().position(|&field| field == name).ok_or_else(|| E::unknown_field(name, self.0))
    }

    fn visit_bytes<E: Error>(self, name: &[u8]) -> Result<usize, E> {
        match core::str::from_utf8(name) {
            Ok(name) => self.visit_str(name),
            Err(_) => Err(E::invalid_value(Unexpected::Bytes(name), &self)),
        }
    }
}
