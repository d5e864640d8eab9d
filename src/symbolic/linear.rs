//! Linear relations among sparse vectors, over any field.

use alloc::collections::BTreeMap;
use alloc::vec;
use alloc::vec::Vec;

use num_traits::Num;

/// The entries that are not zero, each with its position.
pub type Sparse<F> = Vec<(usize, F)>;

/// The work or the memory has outgrown its limit.
#[derive(Clone, Copy, Debug)]
pub struct TooLarge;

/// The most entries that an elimination may hold: about 400 MB of them.
const MAX_STORED: usize = 16_000_000;
/// The most multiplications in an elimination: about half a minute of them.
const MAX_WORK: u64 = 2_000_000_000;

/// Independent vectors, reduced so that no two have the same last position.
#[derive(Clone)]
pub struct Echelon<F> {
    basis: Vec<Reduced<F>>,
    /// For each position, the vector of the basis that ends there.
    pivots: Vec<Option<usize>>,
    /// The vector that is being reduced. It is zero between calls.
    dense: Vec<F>,
    /// The positions in that which may not be zero.
    waiting: Positions,
    /// Where the rest of a vector is gathered, so that it is allocated once.
    rest: Sparse<F>,
    stored: usize,
    work: u64,
}

/// `scale` × (the vector called `name`, less the `multiples` of the basis). Its last entry is 1.
#[derive(Clone)]
struct Reduced<F> {
    name: usize,
    scale: F,
    multiples: Sparse<F>,
    /// All entries but the last.
    rest: Sparse<F>,
}

/// A set that gives up its largest member first: a bit for each position, and one for each word of
/// those. A heap takes as long as all the arithmetic.
#[derive(Clone, Default)]
struct Positions {
    words: Vec<u64>,
    groups: Vec<u64>,
    /// No group from here on has a member.
    end: usize,
}

impl Positions {
    /// Prepares an empty set for positions below `end`.
    fn open(&mut self, end: usize) {
        self.end = end.div_ceil(64 * 64);
        self.groups.resize(self.groups.len().max(self.end), 0);
        self.words.resize(64 * self.groups.len(), 0);
    }

    /// Once one has been popped, the position must be below it.
    #[inline]
    fn insert(&mut self, position: usize) {
        self.words[position / 64] |= 1 << (position % 64);
        self.groups[position / (64 * 64)] |= 1 << (position / 64 % 64);
    }

    #[inline]
    fn pop(&mut self) -> Option<usize> {
        let group = self.groups[..self.end].iter().rposition(|&bits| bits != 0)?;
        let word = 64 * group + self.groups[group].ilog2() as usize;
        let bit = self.words[word].ilog2();
        self.words[word] ^= 1 << bit;
        self.groups[group] ^= u64::from(self.words[word] == 0) << (word % 64);
        self.end = group + 1;
        Some(64 * word + bit as usize)
    }
}

impl<F: Num + Copy> Echelon<F> {
    pub fn new() -> Self {
        let (basis, pivots, dense, waiting, rest) = Default::default();
        Self { basis, pivots, dense, waiting, rest, stored: 0, work: 0 }
    }

    /// Adds a vector if it is independent. Otherwise gives it as multiples of the basis. Entries at
    /// the same position add up.
    pub fn insert(
        &mut self,
        name: usize,
        vector: &[(usize, F)],
    ) -> Result<Option<Sparse<F>>, TooLarge> {
        let end = vector.iter().map(|&(i, _)| i + 1).max().unwrap_or(0);
        self.dense.resize(end.max(self.dense.len()), F::zero());
        self.pivots.resize(self.dense.len(), None);
        self.waiting.open(end);
        for &(i, x) in vector {
            self.dense[i] = self.dense[i] + x;
            self.waiting.insert(i);
        }
        let mut multiples = Vec::new();
        while let Some((last, factor)) = self.take_last() {
            let Some(pivot) = self.pivots[last] else {
                let scale = F::one() / factor;
                while let Some((i, x)) = self.take_last() {
                    self.rest.push((i, x * scale));
                }
                let rest: Vec<_> = self.rest.drain(..).collect();
                self.stored += rest.len() + multiples.len();
                self.pivots[last] = Some(self.basis.len());
                self.basis.push(Reduced { name, scale, multiples, rest });
                return self.check().map(|()| None);
            };
            for &(i, x) in &self.basis[pivot].rest {
                self.waiting.insert(i);
                self.dense[i] = self.dense[i] - factor * x;
            }
            self.work += self.basis[pivot].rest.len() as u64;
            multiples.push((pivot, factor));
        }
        self.check().map(|()| Some(multiples))
    }

    /// The positions at which the vectors of the basis end.
    pub fn pivots(&self) -> impl Iterator<Item = usize> {
        (0..self.pivots.len()).filter(|&position| self.pivots[position].is_some())
    }

    /// Removes the last entry of the vector that is being reduced.
    #[inline]
    fn take_last(&mut self) -> Option<(usize, F)> {
        loop {
            let position = self.waiting.pop()?;
            let x = core::mem::replace(&mut self.dense[position], F::zero());
            if !x.is_zero() {
                return Some((position, x));
            }
        }
    }

    fn check(&self) -> Result<(), TooLarge> {
        if self.stored > MAX_STORED || self.work > MAX_WORK { Err(TooLarge) } else { Ok(()) }
    }

    /// The vector called `name`, less these multiples of the basis, by the names of the vectors.
    fn relation(&mut self, name: usize, multiples: Sparse<F>) -> Sparse<F> {
        let (mut relation, mut waiting) = (vec![(name, F::one())], BTreeMap::from_iter(multiples));
        while let Some((place, factor)) = waiting.pop_last() {
            let Reduced { name, scale, ref multiples, .. } = self.basis[place];
            if factor.is_zero() {
                continue;
            }
            let factor = factor * scale;
            relation.push((name, F::zero() - factor));
            for &(earlier, x) in multiples {
                let total = waiting.entry(earlier).or_insert(F::zero());
                *total = *total - factor * x;
            }
            self.work += 4 * multiples.len() as u64;
        }
        self.stored += relation.len();
        relation.reverse();
        relation
    }
}

/// A basis of the null space of a matrix, given as entries (row, column, value) that add up.
///
/// There is one vector for each column that depends on those before it. That column is its last
/// entry, and no other null vector lies within its columns.
pub fn null_space<Row: Ord, F: Num + Copy>(
    entries: Vec<(Row, u32, F)>,
    width: usize,
) -> Result<Vec<Sparse<F>>, TooLarge> {
    counted_null_space(entries, width, &mut 0)
}

/// The same, and adds its multiplications to `work`.
pub fn counted_null_space<Row: Ord, F: Num + Copy>(
    entries: Vec<(Row, u32, F)>,
    width: usize,
    work: &mut u64,
) -> Result<Vec<Sparse<F>>, TooLarge> {
    let (height, columns) = columns(entries, width);
    let (mut echelon, mut relations) = (Echelon::new(), Vec::new());
    for name in useful_columns([height, width], |name| columns[name].iter().map(|entry| entry.0)) {
        if let Some(multiples) = echelon.insert(name, &columns[name])? {
            relations.push(echelon.relation(name, multiples));
        }
    }
    *work += echelon.work;
    Ok(relations)
}

/// The number of rows, and the columns.
fn columns<Row: Ord, F: Num + Copy>(
    mut entries: Vec<(Row, u32, F)>,
    width: usize,
) -> (usize, Vec<Sparse<F>>) {
    entries.sort_unstable_by(|a, b| (&a.0, a.1).cmp(&(&b.0, b.1)));
    let mut lengths = vec![0; width];
    entries.iter().for_each(|entry| lengths[entry.1 as usize] += 1);
    let (mut height, mut columns) =
        (0, Vec::from_iter(lengths.into_iter().map(Vec::with_capacity)));
    for row in entries.chunk_by(|a, b| a.0 == b.0) {
        for parts in row.chunk_by(|a, b| a.1 == b.1) {
            let value = parts[1..].iter().fold(parts[0].2, |total, part| total + part.2);
            columns[parts[0].1 as usize].extend((!value.is_zero()).then_some((height, value)));
        }
        height += 1;
    }
    (height, columns)
}

/// Leaves out each column that has the only entry left in some row, since no null vector can use it.
pub fn useful_columns<Rows: Iterator<Item = usize>>(
    [height, width]: [usize; 2],
    rows_of: impl Fn(usize) -> Rows,
) -> Vec<usize> {
    // How many entries each row has, and the sum of their columns, which names the last one left.
    let mut rows = vec![(0_u32, 0_u32); height];
    for column in 0..width {
        rows_of(column)
            .for_each(|row| rows[row] = (rows[row].0 + 1, rows[row].1.wrapping_add(column as u32)));
    }
    let mut is_useful = vec![true; width];
    let mut doomed = Vec::new();
    let mut note = |(count, column): (u32, u32), doomed: &mut Vec<u32>| {
        if count == 1 && core::mem::take(&mut is_useful[column as usize]) {
            doomed.push(column);
        }
    };
    rows.iter().for_each(|&row| note(row, &mut doomed));
    while let Some(column) = doomed.pop() {
        for row in rows_of(column as usize) {
            rows[row] = (rows[row].0 - 1, rows[row].1.wrapping_sub(column));
            note(rows[row], &mut doomed);
        }
    }
    (0..width).filter(|&column| is_useful[column]).collect()
}
