//! A vector is a sequence with its length, so that binary formats notice a wrong shape too. Every
//! list in the other forms is stored as a vector is.

use core::fmt;

use serde::de::{Expected, SeqAccess, Visitor};
use serde::{Deserialize, Deserializer, Serialize, Serializer};

use super::in_place::{Length, read_exactly};
use super::whole::{Whole, take};
use crate::{Chain, Vector};

impl<T: Serialize, const S: usize> Serialize for Vector<T, S> {
    fn serialize<W: Serializer>(&self, serializer: W) -> Result<W::Ok, W::Error> {
        serializer.collect_seq(self)
    }
}

impl<'de, T: Deserialize<'de>, const S: usize> Deserialize<'de> for Vector<T, S> {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        read_array(deserializer, Self::new)
    }
}

impl<M: Serialize, const C: usize> Serialize for Chain<M, C> {
    fn serialize<W: Serializer>(&self, serializer: W) -> Result<W::Ok, W::Error> {
        serializer.collect_seq(self)
    }
}

impl<'de, M: Deserialize<'de>, const C: usize> Deserialize<'de> for Chain<M, C> {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        read_array(deserializer, Self::new)
    }
}

fn read_array<'de, T: Deserialize<'de>, M, D: Deserializer<'de>, const S: usize>(
    deserializer: D,
    new: fn([T; S]) -> M,
) -> Result<M, D::Error> {
    let mut slots = [const { None }; S];
    let read = deserializer.deserialize_seq(Slots(&mut slots));
    read.map(|()| new(core::array::from_fn(|i| take(&mut slots[i]))))
}

struct Slots<'a, T>(&'a mut [Option<T>]);

impl<'de, T: Deserialize<'de>> Visitor<'de> for Slots<'_, T> {
    type Value = ();

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        Expected::fmt(&Length(self.0.len()), f)
    }

    fn visit_seq<A: SeqAccess<'de>>(self, sequence: A) -> Result<(), A::Error> {
        read_exactly(sequence, self.0.len(), |sequence, i| {
            sequence.next_element_seed(Whole(&mut self.0[i]))
        })
    }
}
