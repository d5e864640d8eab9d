//! A vector is a sequence with its length, so that binary formats notice a wrong shape too. Every
//! list in the other forms is a vector.

use core::marker::PhantomData;
use core::{array, fmt};

use serde::de::{Error, SeqAccess, Visitor};
use serde::{Deserialize, Deserializer, Serialize, Serializer};

use crate::Vector;

impl<T: Serialize, const S: usize> Serialize for Vector<T, S> {
    fn serialize<W: Serializer>(&self, serializer: W) -> Result<W::Ok, W::Error> {
        serializer.collect_seq(self)
    }
}

impl<'de, T: Deserialize<'de>, const S: usize> Deserialize<'de> for Vector<T, S> {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        deserializer.deserialize_seq(Elements(PhantomData))
    }
}

struct Elements<T, const S: usize>(PhantomData<T>);

impl<'de, T: Deserialize<'de>, const S: usize> Visitor<'de> for Elements<T, S> {
    type Value = Vector<T, S>;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "a sequence of length {S}")
    }

    fn visit_seq<A: SeqAccess<'de>>(self, mut sequence: A) -> Result<Self::Value, A::Error> {
        if let Some(found) = sequence.size_hint().filter(|&found| found != S) {
            return Err(Error::invalid_length(found, &self));
        }
        let (mut elements, mut found) = (array::from_fn::<_, S, _>(|_| None), 0);
        while let Some(element) = sequence.next_element()? {
            if let Some(slot) = elements.get_mut(found) {
                *slot = Some(element);
            }
            found += 1;
        }
        if found != S {
            return Err(Error::invalid_length(found, &self));
        }
        Ok(Vector::new(elements.map(|element| element.expect("all S were read"))))
    }
}
