//! The numbers of a matrix: from its arrays, from its dense form, or drawn at random.

use alloc::string::String;
use alloc::vec::Vec;
use alloc::{format, vec};

use num_traits::Zero;
use rand_xoshiro::Xoshiro256PlusPlus;
use rand_xoshiro::rand_core::{Rng, SeedableRng};

use super::Complex;
use super::layout::{COMPONENTS, LABELS, Layout, Part};
use super::value::{Number, Value, spell_shape, subscripts};
use crate::{Components, Matrix, Pauli};

/// How far entries that the form ties together may differ, as a share of the largest entry.
const ROUNDING: f64 = 1e-12;

/// The entries of an array, with the last index running fastest.
#[derive(Clone, Debug)]
pub struct Numbers {
    pub entries: Vec<Complex>,
    pub is_complex: bool,
}

impl Numbers {
    pub fn to_value(&self, axes: &[usize]) -> Value {
        let Self { ref entries, is_complex } = *self;
        let mut entries = entries.iter().map(|&value| Number { value, is_complex });
        Value::nest(axes, &mut || entries.next().expect("the axes fit the entries").into())
    }

    /// Writes each entry to its place in the stored block.
    pub fn write(&self, part: &Part, block: &mut [Complex]) {
        part.places().zip(&self.entries).for_each(|(place, &entry)| block[place] = entry);
    }

    /// The largest difference between two entries that could be rounding alone.
    fn slack(&self) -> f64 {
        self.entries.iter().fold(0.0, |largest: f64, z| largest.max(z.norm())) * ROUNDING
    }
}

/// Checks that `shape` is that of the array, but for axes of length 1 that are left out.
pub fn check_shape(part: &Part, shape: &[usize]) -> Result<(), String> {
    let mut given = shape.iter().peekable();
    let fits = part.axes.iter().all(|axis| given.next_if_eq(&axis).is_some() || *axis == 1);
    if fits && given.next().is_none() {
        return Ok(());
    }
    Err(format!("it must be {}, and it is {}", describe(&part.axes), spell_shape(shape)))
}

/// A shape, and the shortest that may stand for it.
pub fn describe(axes: &[usize]) -> String {
    let short: Vec<_> = axes.iter().copied().filter(|&axis| axis != 1).collect();
    if short == axes {
        spell_shape(axes)
    } else {
        format!("{} (or {})", spell_shape(axes), spell_shape(&short))
    }
}

/// For each entry of a square block's array, the position of the entry across the diagonal.
fn mirrors(part: &Part) -> Vec<usize> {
    let (size, mut positions) = (part.shape.rows, vec![0; part.len()]);
    part.places().enumerate().for_each(|(position, place)| positions[place] = position);
    part.places().map(|place| positions[place % size * size + place / size]).collect()
}

/// Checks an array of a coefficient, which a reduction needs to be symmetric.
pub fn check_symmetric(part: &Part, numbers: &Numbers) -> Result<(), String> {
    let (entries, slack) = (&numbers.entries, numbers.slack());
    let differs = |&(a, b): &(usize, usize)| (entries[a] - entries[b]).norm() > slack;
    let Some((a, b)) = mirrors(part).into_iter().enumerate().find(differs) else { return Ok(()) };
    let [a, b] = [a, b].map(|position| subscripts(&part.axes, position));
    Err(format!("with a reduction a coefficient must be symmetric, but {a} differs from {b}"))
}

/// Splits a matrix that is given by rows into its arrays, if it is of the form.
pub fn split(
    layout: Layout,
    parts: &[Part],
    is_odd: bool,
    shape: &[usize],
    dense: &Numbers,
) -> Result<Vec<Numbers>, String> {
    let k = layout.size(LABELS) + layout.size(COMPONENTS);
    if shape != [k, k] {
        let arrays = parts.iter().map(|part| format!("`{}`", part.name)).collect::<Vec<_>>();
        let (found, arrays) = (spell_shape(shape), arrays.join(" and "));
        return Err(format!(
            "a whole matrix must be {k}×{k}, and this is {found}: give it by rows, or give {arrays}"
        ));
    }
    if layout.is_pauli() {
        let pauli = Pauli::<Complex>::project(|row, column| dense.entries[2 * row + column]);
        // Adding 0 turns each −0 into 0.
        let pauli = pauli.map(|z| z + Complex::zero());
        let is_complex = pauli.components().any(|z| z.im != 0.0);
        let arrays = [vec![pauli.rho], pauli.r.components().copied().collect()];
        return Ok(arrays.map(|entries| Numbers { entries, is_complex }).into());
    }

    // For each entry that need not be zero: the entry that it must equal, and with what sign.
    let mut ties = vec![None; k * k];
    let mut split_off = |part: &Part| {
        let (shape, columns_side) = (part.shape, part.side ^ usize::from(is_odd));
        let entry = |place: usize| {
            let (mut i, mut j) = (place / shape.columns, place % shape.columns);
            if part.is_transposed {
                (i, j) = (j, i);
            }
            let copy = |copy: usize| {
                let row = layout.dense_index(part.side, i * shape.repeat + copy);
                (row, layout.dense_index(columns_side, j * shape.repeat + copy))
            };
            let first = copy(0).0 * k + copy(0).1;
            for (row, column) in (0..shape.repeat).map(copy) {
                ties[row * k + column] = Some((first, 1.0));
                if let Some(sign) = layout.sign().filter(|_| is_odd) {
                    ties[column * k + row] = Some((first, sign));
                }
            }
            dense.entries[first]
        };
        Numbers { entries: part.places().map(entry).collect(), is_complex: dense.is_complex }
    };
    let arrays = parts.iter().map(&mut split_off).collect();

    let slack = dense.slack();
    for (position, (&entry, tie)) in dense.entries.iter().zip(ties).enumerate() {
        let expected = tie.map_or(Complex::zero(), |(other, sign)| dense.entries[other] * sign);
        if (entry - expected).norm() > slack {
            let rule = tie.map_or("zero".into(), |(other, sign)| {
                let relation = if sign < 0.0 { "minus" } else { "equal to" };
                format!("{relation} entry {}", subscripts(shape, other))
            });
            let place = subscripts(shape, position);
            return Err(format!("the matrix is not of this form: entry {place} must be {rule}"));
        }
    }
    Ok(arrays)
}

/// Real entries, uniform about zero, that give the block a norm of about 1.
///
/// Each array has a generator of its own, so giving one a value leaves the others as they were.
pub fn draw(part: &Part, seed: u64, is_symmetric: bool) -> Numbers {
    let mix =
        |seed: u64, byte: u8| Xoshiro256PlusPlus::seed_from_u64(seed ^ u64::from(byte)).next_u64();
    let first = mix(seed, 0);
    let mut generator = Xoshiro256PlusPlus::seed_from_u64(part.name.bytes().fold(first, mix));
    let scale = libm::sqrt(part.shape.rows.max(part.shape.columns) as f64);
    let mut uniform = || (generator.next_u64() >> 11) as f64 * f64::EPSILON - 1.0;
    let mut entries: Vec<Complex> = (0..part.len()).map(|_| (uniform() / scale).into()).collect();
    if is_symmetric {
        for (position, mirror) in mirrors(part).into_iter().enumerate() {
            entries[position] = entries[position.min(mirror)];
        }
    }
    Numbers { entries, is_complex: false }
}
