//! Entrywise arithmetic on slices of any length, a few registers at a time.

use crate::Scalar;
use crate::kernel::{Block, Engine, Fixed, Plain};

/// The entries that lie side by side: a wide register of `f64`.
const GROUP: usize = 4;
/// The most groups in a window.
const MOST: usize = 8;

/// A stretch of R groups of G entries. The last may overlap the one before.
#[derive(Clone, Copy)]
pub struct Window<const R: usize, const G: usize> {
    start: usize,
    length: usize,
}

/// The entries in a window, few enough to stay in registers.
pub type Groups<T, const R: usize, const G: usize> = Block<T, Fixed<R>, Fixed<G>>;

/// Entrywise work that can be done in any window. A closure cannot be generic, or this would be one.
pub trait Entrywise<T: Scalar + Copy> {
    /// Windows may overlap, so this must not read what it writes.
    fn within<const R: usize, const G: usize>(
        &mut self,
        engine: impl Engine<T>,
        window: Window<R, G>,
    );

    /// Does the work for all the entries before `end`.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn up_to<E: Engine<T>>(&mut self, engine: E, end: usize) {
        if const { E::WIDTH == 1 } || end < GROUP {
            let grouped = if const { E::WIDTH == 1 } { end - end % (2 * GROUP) } else { 0 };
            for start in (0..grouped).step_by(2 * GROUP) {
                self.within::<2, GROUP>(Plain, Window::new(start, 2 * GROUP));
            }
            for start in grouped..end {
                self.within::<1, 1>(Plain, Window::new(start, 1));
            }
            return;
        }
        let mut start = 0;
        while end - start >= MOST * GROUP {
            self.within::<MOST, GROUP>(engine, Window::new(start, MOST * GROUP));
            start += MOST * GROUP;
        }
        if end - start > 6 * GROUP {
            self.within::<4, GROUP>(engine, Window::new(start, 4 * GROUP));
            start += 4 * GROUP;
        }
        let length = end - start;
        match length.div_ceil(GROUP) {
            0 => {}
            1 => self.within::<1, GROUP>(engine, Window::new(end - GROUP, GROUP)),
            2 => self.within::<2, GROUP>(engine, Window::new(start, length)),
            3 => self.within::<3, GROUP>(engine, Window::new(start, length)),
            4 => self.within::<4, GROUP>(engine, Window::new(start, length)),
            5 => self.within::<5, GROUP>(engine, Window::new(start, length)),
            _ => self.within::<6, GROUP>(engine, Window::new(start, length)),
        }
    }
}

impl<const R: usize, const G: usize> Window<R, G> {
    #[inline(always)]
    fn new(start: usize, length: usize) -> Self {
        assert!(length >= G && length > (R - 1) * G && length <= R * G);
        Self { start, length }
    }

    /// Its part of the entries from `offset` on.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn read<T: Scalar + Copy>(self, entries: &[T], offset: usize) -> Groups<T, R, G> {
        let start = offset + self.start;
        let (entries, mut groups) = (&entries[start..start + self.length], Groups::zero());
        for group in 0..R {
            groups.0[group] = *entries[self.offset(group)..].first_chunk().expect("G entries");
        }
        groups
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn write<T: Copy>(self, groups: &Groups<T, R, G>, entries: &mut [T], offset: usize) {
        let start = offset + self.start;
        let entries = &mut entries[start..start + self.length];
        for group in 0..R {
            *entries[self.offset(group)..].first_chunk_mut().expect("G entries") = groups.0[group];
        }
    }

    #[inline(always)]
    fn offset(self, group: usize) -> usize {
        if group + 1 == R { self.length - G } else { group * G }
    }
}
