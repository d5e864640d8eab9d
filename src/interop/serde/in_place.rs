//! Reads nested lists straight into the matrix. Handing each list back by value would, in a debug
//! build, put dozens of copies of it on the stack.

use core::cell::RefCell;
use core::fmt;

use serde::de::{DeserializeSeed, Error, Expected, IgnoredAny, SeqAccess, Visitor};
use serde::{Deserialize, Deserializer};

use super::record::Places;
use super::whole;

/// A value being read. It starts out filled with its first item, since T has no default.
pub struct Target<M, T> {
    value: RefCell<Option<M>>,
    fill: fn(&T) -> M,
}

impl<M, T> Target<M, T> {
    pub fn new(fill: fn(&T) -> M) -> Self {
        Self { value: RefCell::new(None), fill }
    }

    /// Lists nested D deep, whose item at an index belongs at `place`.
    pub fn lists<const D: usize>(
        &self,
        lengths: [usize; D],
        place: fn(&mut M, [usize; D]) -> &mut T,
    ) -> Lists<'_, M, T, D> {
        Lists { target: self, lengths, place, index: [0; D], depth: 0 }
    }

    pub fn finish(&mut self) -> M {
        whole::take(self.value.get_mut())
    }
}

pub struct Lists<'a, M, T, const D: usize> {
    target: &'a Target<M, T>,
    lengths: [usize; D],
    place: fn(&mut M, [usize; D]) -> &mut T,
    index: [usize; D],
    depth: usize,
}

impl<M, T, const D: usize> Lists<'_, M, T, D> {
    // Apart, so that its large frame is not one of those that recurse.
    fn put(&self, item: T) {
        let mut value = self.target.value.borrow_mut();
        match value.as_mut() {
            Some(value) => *(self.place)(value, self.index) = item,
            None => *value = Some((self.target.fill)(&item)),
        }
    }
}

impl<'de, M, T: Deserialize<'de>, const D: usize> DeserializeSeed<'de> for Lists<'_, M, T, D> {
    type Value = ();

    fn deserialize<R: Deserializer<'de>>(self, deserializer: R) -> Result<(), R::Error> {
        if self.depth < D {
            return deserializer.deserialize_seq(self);
        }
        whole::read(deserializer).map(|item| self.put(item))
    }
}

impl<'de, M, T: Deserialize<'de>, const D: usize> Places<'de> for Lists<'_, M, T, D> {
    fn read<R: Deserializer<'de>>(&mut self, _: usize, source: R) -> Result<(), R::Error> {
        Self { ..*self }.deserialize(source)
    }
}

impl<'de, M, T: Deserialize<'de>, const D: usize> Visitor<'de> for Lists<'_, M, T, D> {
    type Value = ();

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        Expected::fmt(&Length(self.lengths[self.depth]), f)
    }

    fn visit_seq<A: SeqAccess<'de>>(self, sequence: A) -> Result<(), A::Error> {
        read_exactly(sequence, self.lengths[self.depth], |sequence, i| {
            let mut inner = Self { depth: self.depth + 1, ..self };
            inner.index[self.depth] = i;
            sequence.next_element_seed(inner)
        })
    }
}

pub struct Length(pub usize);

impl Expected for Length {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "a sequence of length {}", self.0)
    }
}

/// Calls `read` for each index below `length`, and checks that the sequence is that long.
pub fn read_exactly<'de, A: SeqAccess<'de>>(
    mut sequence: A,
    length: usize,
    mut read: impl FnMut(&mut A, usize) -> Result<Option<()>, A::Error>,
) -> Result<(), A::Error> {
    let expected = &Length(length);
    if let Some(found) = sequence.size_hint().filter(|&found| found != length) {
        return Err(Error::invalid_length(found, expected));
    }
    for found in 0..length {
        read(&mut sequence, found)?.ok_or_else(|| Error::invalid_length(found, expected))?;
    }
    let mut found = length;
    while sequence.next_element::<IgnoredAny>()?.is_some() {
        found += 1;
    }
    if found == length { Ok(()) } else { Err(Error::invalid_length(found, expected)) }
}
