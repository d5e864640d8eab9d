//! The terms of an integral or a symmetry, and the normal form in which equal terms look the same.

use alloc::vec::Vec;
use core::cmp::Ordering;
use core::mem;

use super::alphabet::{Alphabet, Code, Word};
use crate::symbolic::expand::Operation;
use crate::symbolic::expr::Flip;
use crate::symbolic::numbers::fingerprint;

/// An [`Operation`] on `word`, times some scalars that are made of matrices.
#[derive(Clone, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct Monomial {
    /// The words whose traces multiply it.
    pub traces: Vec<Word>,
    /// The coefficients whose α multiplies it. In P2 that is all of their block of components.
    pub alphas: Word,
    pub word: Word,
    /// Whether a block trace is over the components, or a half has its rows there.
    pub on_components: bool,
    /// In a symmetry, the unknown whose rate it is a term of.
    pub target: Option<Target>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Target {
    /// A position among the unknowns that move.
    pub unknown: u16,
    /// Whether the term is only one of the two blocks of its word.
    pub is_half: bool,
    /// The factor of the term's mirror image, which is added so that it keeps a relation.
    pub mirror: i8,
}

impl Monomial {
    pub fn of(word: Word) -> Self {
        Self { word, ..Self::default() }
    }

    pub fn degree(&self) -> usize {
        self.word.len() + self.alphas.len() + self.traces.iter().map(Vec::len).sum::<usize>()
    }

    pub fn is_half(&self) -> bool {
        self.target.is_some_and(|target| target.is_half)
    }

    pub fn codes(&self) -> impl Iterator<Item = Code> {
        self.traces.iter().flatten().chain(&self.alphas).chain(&self.word).copied()
    }

    /// As `clone_from`, which a derived `Clone` implements by allocating.
    pub fn assign(&mut self, other: &Self) {
        self.word.clone_from(&other.word);
        if !(self.traces.is_empty() && other.traces.is_empty()) {
            self.traces.clone_from(&other.traces);
        }
        self.alphas.clear();
        other.alphas.iter().for_each(|&code| self.alphas.push(code));
        (self.on_components, self.target) = (other.on_components, other.target);
    }

    pub fn fingerprint(&self, seed: u64) -> u64 {
        // A search spends much of its time here, so the letters are mixed well only at the end.
        let step = |hash: u64, &[low, high]: &[u32; 2]| {
            let pair = u64::from(low) | u64::from(high) << 32;
            (hash.rotate_left(23) ^ pair).wrapping_mul(0x9e37_79b9_7f4a_7c15)
        };
        let add = |hash, word: &Word| {
            let (pairs, rest) = word.as_chunks();
            let first = [!(word.len() as u32), rest.first().copied().unwrap_or(0)];
            pairs.iter().fold(step(hash, &first), step)
        };
        let unknown = self.target.map_or(0, |target| u32::from(target.unknown));
        let hash = self.traces.iter().fold(step(seed, &[unknown, self.on_components.into()]), add);
        fingerprint(add(add(hash, &self.alphas), &self.word), &[])
    }
}

impl Alphabet {
    pub fn weight(&self, monomial: &Monomial) -> usize {
        monomial.codes().map(|code| self[code].weight).sum()
    }

    /// The transpose or adjoint of a matrix in normal form, with its sign, if its letters have them.
    pub fn flipped(&self, monomial: &Monomial, flip: Flip) -> Option<(i64, Monomial)> {
        let mut flipped = monomial.clone();
        flipped.on_components ^= monomial.is_half();
        let sign = if flip == Flip::Transpose {
            flipped.word.clear();
            self.transpose(&monomial.word, &mut flipped.word)?
        } else {
            flipped.traces.iter_mut().chain([&mut flipped.word]).for_each(|word| word.reverse());
            monomial
                .codes()
                .try_fold(1, |sign, code| Some(sign * i64::from(self[code].adjoint?)))?
        };
        Some((sign * self.normalize(Operation::Matrix, &mut flipped), flipped))
    }

    /// Puts a monomial in normal form, and gives the number that multiplies it then, perhaps 0.
    pub fn normalize(&self, operation: Operation, monomial: &mut Monomial) -> i64 {
        self.cancel(&mut monomial.word);
        let mut number = match operation {
            Operation::Matrix if monomial.is_half() => {
                self.take_alphas(monomial, monomial.on_components)
            }
            Operation::Matrix | Operation::Trace => 1,
            Operation::Momentum => self.normalize_momentum(monomial),
            Operation::Supertrace => self.normalize_supertrace(&mut monomial.word),
            Operation::BlockTrace => self.normalize_block_trace(monomial),
        };
        let Monomial { traces, word, .. } = monomial;
        if operation == Operation::Trace {
            number *= self.normalize_trace(word);
        }
        if traces.is_empty() {
            return number;
        }
        number *= traces.iter_mut().map(|word| self.normalize_trace(word)).product::<i64>();
        if operation == Operation::Trace {
            traces.push(mem::take(word));
        }
        if let Some(size) = self.form.trace_of_identity() {
            let count = traces.len();
            traces.retain(|word| !word.is_empty());
            let kept = traces.len().max((operation == Operation::Trace).into());
            number *= i64::from(size).pow((count - kept) as u32);
        }
        traces.sort_unstable();
        if operation == Operation::Trace {
            *word = traces.pop().unwrap_or_default();
        }
        number
    }

    /// The word of a normal monomial, with each α put back as a matrix on the components.
    pub fn spelled_out(&self, operation: Operation, monomial: &Monomial) -> Word {
        let Monomial { word, alphas, .. } = monomial;
        let on_labels =
            operation == Operation::BlockTrace || monomial.is_half() && !monomial.on_components;
        let place = self.first_odd(word).filter(|_| on_labels).map_or(0, |place| place + 1);
        [&word[..place], alphas, &word[place..]].concat()
    }

    /// In P2, moves to `alphas` the coefficients that act on the components. The word starts there
    /// if `on_components`. Returns 0 if one is antisymmetric, and so has no α, and otherwise 1.
    pub fn take_alphas(&self, monomial: &mut Monomial, mut on_components: bool) -> i64 {
        // In P1 with one block, a coefficient is a number on the components too.
        let has_one_block = self.form.shape.is_some_and(|[n, ..]| n == 1);
        if !(self.form.is_p2() || has_one_block && monomial.is_half()) {
            return 1;
        }
        let (Monomial { alphas, word, .. }, mut number) = (monomial, 1);
        word.retain(|&code| {
            on_components ^= self[code].is_odd;
            let is_alpha = on_components && !self[code].is_odd;
            if is_alpha {
                let (sign, transpose) = self[code].transpose.unwrap_or((1, code));
                number *= i64::from(sign > 0);
                alphas.push(code.min(transpose));
            }
            !is_alpha
        });
        alphas.sort_unstable();
        self.cancel(word);
        number
    }

    /// Removes each letter that stands beside its inverse.
    fn cancel(&self, word: &mut Word) {
        if !self.has_inverses {
            return;
        }
        let mut kept = 0;
        for i in 0..word.len() {
            if kept > 0 && self[word[i]].inverse == Some(word[kept - 1]) {
                kept -= 1;
            } else {
                word[kept] = word[i];
                kept += 1;
            }
        }
        word.truncate(kept);
    }

    /// Cancels the two ends, which meet under a trace. Says whether the block has changed.
    fn cancel_ends(&self, word: &mut Word) -> bool {
        let pairs = word.iter().zip(word.iter().rev()).take(word.len() / 2);
        let count = pairs.take_while(|&(&a, &b)| self[a].inverse == Some(b)).count();
        word.truncate(word.len() - count);
        word.drain(..count).fold(false, |odd, code| odd ^ self[code].is_odd)
    }

    /// Replaces a word by the least cyclic shift of itself or its transpose, and returns the sign that
    /// its trace gets. That is 0 if two ways there have different signs.
    ///
    /// A shift past an odd number of odd letters changes the block. `signs` has the sign of shifts
    /// that keep it and of those that change it, or 0 if they may not be used.
    fn shift_to_least(&self, word: &mut Word, signs: [i64; 2]) -> i64 {
        let length = word.len();
        // The word and its transpose are each written twice in its own room, which is kept.
        word.extend_from_within(..);
        let transposes = (0..length).rev().try_fold(1, |turn, place| {
            let (sign, code) = self[word[place]].transpose?;
            word.push(code);
            Some(turn * i64::from(sign))
        });
        word.extend_from_within(2 * length..);
        // Most shifts are ruled out by their first letters, packed into a number.
        let (bits, mut least, mut least_lead) = (self.bits(), None::<(usize, i64)>, u64::MAX);
        let leading = length.clamp(1, 63 / bits as usize);
        let push = |lead: u64, &code: &Code| {
            (lead << bits | u64::from(code)) & !(u64::MAX << (leading as u32 * bits))
        };
        for (ring, turn) in [(0, 1)].into_iter().chain(transposes.map(|turn| (2 * length, turn))) {
            let (mut changed, mut lead) =
                (false, word[ring..ring + leading - 1].iter().fold(0, push));
            for start in ring..ring + length {
                let sign = turn * signs[usize::from(changed)];
                changed ^= self[word[start]].is_odd;
                lead = push(lead, &word[start + leading - 1]);
                if (sign == 0) | (lead > least_lead) {
                    continue;
                }
                let from = |start: usize| &word[start + leading..start + length];
                let rival = least.filter(|_| lead == least_lead);
                match rival.map(|(best, first)| (from(start).cmp(from(best)), best, first)) {
                    Some((Ordering::Greater, ..)) => {}
                    Some((Ordering::Equal, best, first)) => {
                        least = Some((best, first * i64::from(first == sign)))
                    }
                    _ => (least, least_lead) = (Some((start, sign)), lead),
                }
            }
        }
        let (start, sign) = least.unwrap_or((0, 1));
        word.copy_within(start..start + length, 0);
        word.truncate(length);
        sign
    }

    fn normalize_trace(&self, word: &mut Word) -> i64 {
        self.cancel(word);
        self.cancel_ends(word);
        self.shift_to_least(word, [1, 1])
    }

    /// An empty word comes only from an inverse, and then the two blocks have the same size.
    fn normalize_supertrace(&self, word: &mut Word) -> i64 {
        let sign = if self.cancel_ends(word) { -1 } else { 1 };
        sign * i64::from(!word.is_empty()) * self.shift_to_least(word, [1, -1])
    }

    fn normalize_block_trace(&self, monomial: &mut Monomial) -> i64 {
        let number = self.take_alphas(monomial, monomial.on_components);
        let Monomial { word, on_components, .. } = monomial;
        *on_components ^= self.cancel_ends(word);
        let changes = *on_components && self.first_odd(word).is_some();
        *on_components &= !changes && !word.is_empty();
        number * self.shift_to_least(word, [!changes, changes].map(i64::from))
    }

    /// A coefficient can go from one end to the other, since it does not touch a vector's components.
    fn normalize_momentum(&self, monomial: &mut Monomial) -> i64 {
        let (number, word) = (self.take_alphas(monomial, true), &mut monomial.word);
        match word.iter().rev().position(|&code| self[code].is_odd) {
            Some(coefficients) => word.rotate_right(coefficients),
            None => return number * self.shift_to_least(word, [1, 1]),
        }
        number
    }
}
