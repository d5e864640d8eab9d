//! Where each number lies in the state that the stepper moves.
//!
//! Of a matrix that relations tie, the state holds only the numbers that they leave free. The rest
//! are computed from those, so no run can drift away from a relation.

use alloc::collections::BTreeMap;
use alloc::vec;
use alloc::vec::Vec;
use core::ops::Range;

use super::Complex;
use super::graph::Share;
use super::inputs::Values;
use super::tied::float;
use crate::symbolic::arrays::{Part, by_block};
use crate::symbolic::expr::Letter;
use crate::symbolic::layout::ArrayKind;
use crate::symbolic::system::System;
use crate::symbolic::ties::Ties;

/// The blocks of each unknown and its lower derivatives, end to end.
#[derive(Default)]
pub struct State {
    /// By matrix and side.
    pub blocks: BTreeMap<(Letter, usize), Stored>,
    pub initial: Vec<Complex>,
    /// How many numbers are positions. They come first, and then their velocities.
    pub positions: usize,
    /// The range of each matrix, and which of the unknowns in the state it belongs to.
    pub ranges: Vec<(Range<usize>, usize)>,
}

pub struct Stored {
    pub offset: usize,
    pub tied: Option<Tied>,
}

pub struct Tied {
    /// From the block to its free numbers, with one share for each.
    pub select: Vec<Share>,
    /// From the whole state to the block.
    pub expand: Vec<Share>,
}

/// For each tied array, the offset in the state of each item that is free.
type Offsets = BTreeMap<(Letter, ArrayKind), (Part, Vec<usize>)>;

impl State {
    pub fn new(system: &System, values: &Values) -> Self {
        let mut letters = Vec::new();
        for (index, (id, n)) in system.unknowns().filter(|&(_, n)| n > 0).enumerate() {
            letters.extend((0..n).map(|order| (Role::of(order, n), Letter::new(id, order), index)));
        }
        letters.sort_by_key(|&(role, ..)| role);
        let (mut state, mut offsets, ties) = (Self::default(), Offsets::new(), Ties::new(system));
        for (role, letter, unknown) in letters {
            let start = state.initial.len();
            for parts in by_block(&system.parts(letter)) {
                let (offset, block) = (state.initial.len(), values.block(parts));
                let tied =
                    system.is_tied(letter).then(|| select(&ties, parts, offset, &mut offsets));
                match &tied {
                    Some(Tied { select, .. }) => {
                        state.initial.extend(select.iter().map(|share| share.of(&block)));
                    }
                    None => state.initial.extend(block),
                }
                state.blocks.insert((letter, parts[0].block.side), Stored { offset, tied });
            }
            state.ranges.push((start..state.initial.len(), unknown));
            if role == Role::Position {
                state.positions = state.initial.len();
            }
        }
        for (part, _) in offsets.values() {
            let stored = state.blocks.get_mut(&(part.letter, part.block.side));
            let tied = stored.and_then(|stored| stored.tied.as_mut());
            tied.into_iter().for_each(|tied| expand(&ties, part, &offsets, &mut tied.expand));
        }
        // Definitions alone have no state, and the stepper needs one.
        state.initial.resize(state.initial.len().max(1), Complex::ZERO);
        state.initial.shrink_to_fit();
        state
    }
}

/// Gives the free numbers of a block their places, from `start` on.
fn select(ties: &Ties, parts: &[Part], start: usize, offsets: &mut Offsets) -> Tied {
    let mut select = Vec::new();
    for part in parts {
        let mut own = vec![0; part.len() / part.width()];
        for ((position, item), offset) in part.items().zip(&mut own) {
            *offset = start + select.len();
            let factors = ties.freedom(item).map(f64::from);
            for position in (position..position + part.width()).filter(|_| factors != [0.0; 2]) {
                select.push(Share {
                    to: select.len() as u32,
                    from: part.place(position) as u32,
                    factors,
                });
            }
        }
        offsets.insert((part.letter, part.kind), (part.clone(), own));
    }
    Tied { select, expand: Vec::new() }
}

fn expand(ties: &Ties, part: &Part, offsets: &Offsets, shares: &mut Vec<Share>) {
    for (position, item) in part.items() {
        for (source, factors) in ties.sources(item) {
            let (array, offsets) =
                &offsets[&(Letter { id: source.id, ..part.letter }, source.array)];
            let (from, factors) =
                (offsets[array.position(source) / array.width()], factors.map(float));
            shares.extend((0..part.width()).map(|s| Share {
                to: part.place(position + s) as u32,
                from: (from + s) as u32,
                factors,
            }));
        }
    }
}

/// The stepper takes the last two derivatives in the state as an equation of second order.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Role {
    Position,
    Velocity,
    Other,
}

impl Role {
    fn of(derivative: u8, order: u8) -> Self {
        match order - derivative {
            2 => Self::Position,
            1 if order > 1 => Self::Velocity,
            _ => Self::Other,
        }
    }
}
