//! Where the steps of a program find their numbers.

use alloc::vec::Vec;
use alloc::{format, vec};
use core::ops::{Deref, DerefMut, Range};

use crate::Scalar;
use crate::symbolic::Error;

/// The `f64` in a cache line.
pub const LINE: usize = 8;

/// The most numbers in all the matrices that are given.
pub const MOST_NUMBERS: usize = 100_000_000;

/// The bytes that each number of the state takes in a run: in the values, in the initial state, in
/// a row and its places, in the watch for a revival, and then in 23 copies.
pub const fn bytes_per_number<T>() -> usize {
    16 + 16 + 16 + 32 + 23 * size_of::<T>()
}

/// Finds out whether `more` bytes can be had beside those `in_use`, since an allocation that fails
/// would end the program.
pub fn check_available(in_use: usize, more: usize) -> Result<(), Error> {
    let mut probe = Vec::<u8>::new();
    let outcome = probe.try_reserve_exact(more);
    core::hint::black_box(&probe);
    outcome.map_err(|_| {
        let megabytes = in_use.saturating_add(more).div_ceil(1_000_000);
        Error::unplaced(&format!(
            "this needs about {megabytes} MB of memory, which is not available: use a smaller shape"
        ))
    })
}

/// Numbers that start on a cache line. A register that straddles two is slower to load and store.
#[derive(Debug)]
pub struct Memory<T> {
    numbers: Vec<T>,
    start: usize,
}

impl<T: Scalar> Memory<T> {
    /// All zeros.
    pub fn new(length: usize) -> Self {
        let mut numbers = vec![T::zero(); length + LINE];
        let start = numbers.as_ptr().align_offset(LINE * size_of::<f64>()).min(LINE);
        numbers.truncate(start + length);
        Self { numbers, start }
    }
}

impl<T> Deref for Memory<T> {
    type Target = [T];

    fn deref(&self) -> &[T] {
        &self.numbers[self.start..]
    }
}

impl<T> DerefMut for Memory<T> {
    fn deref_mut(&mut self) -> &mut [T] {
        &mut self.numbers[self.start..]
    }
}

/// A block in the state, or else in the working memory.
#[derive(Clone, Copy, Debug)]
pub struct Operand {
    pub is_in_state: bool,
    // The limit on memory keeps these in range, and then their sum cannot overflow.
    pub start: u32,
    pub length: u32,
}

/// All that a step reads and writes.
pub struct Stores<'a, T> {
    pub memory: &'a mut [T],
    pub state: &'a [T],
    pub result: &'a mut [T],
}

impl<T> Stores<'_, T> {
    /// The one that holds x.
    #[inline(always)]
    pub fn of(&self, x: Operand) -> &[T] {
        if x.is_in_state { self.state } else { self.memory }
    }

    /// Lends some of the working memory to write to, and the rest to read.
    #[inline(always)]
    pub fn split(&mut self, place: Range<usize>) -> (Regions<'_, T>, &mut [T]) {
        let (rest, above) = self.memory.split_at_mut(place.end);
        let (below, out) = rest.split_at_mut(place.start);
        (Regions { below, above, gap: place.end, state: self.state }, out)
    }
}

/// The state, and the working memory on both sides of a result, which ends at `gap`.
pub struct Regions<'a, T> {
    below: &'a [T],
    above: &'a [T],
    gap: usize,
    state: &'a [T],
}

impl<'a, T: Copy> Regions<'a, T> {
    #[inline(always)]
    pub fn first(&self, x: Operand, length: usize) -> &'a [T] {
        let start = x.start as usize;
        match start.checked_sub(self.gap) {
            _ if x.is_in_state => &self.state[start..start + length],
            Some(start) => &self.above[start..start + length],
            None => &self.below[start..start + length],
        }
    }

    #[inline]
    pub fn block(&self, x: Operand) -> &'a [T] {
        self.first(x, x.length as usize)
    }

    #[inline]
    pub fn scalar(&self, x: Operand) -> T {
        self.first(x, 1)[0]
    }
}
