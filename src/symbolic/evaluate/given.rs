//! The numbers of a matrix: from its arrays, from its dense form, or drawn at random.

use alloc::string::String;
use alloc::vec::Vec;
use alloc::{format, vec};
use core::f64::consts::FRAC_1_SQRT_2;

use num_traits::Zero;
use rand_xoshiro::Xoshiro256PlusPlus;
use rand_xoshiro::rand_core::{Rng, SeedableRng};

use super::Complex;
use super::pauli;
use super::value::{Number, Value, spell_shape, subscripts};
use crate::symbolic::arrays::Part;
use crate::symbolic::layout::{COMPONENTS, LABELS, Layout};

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

    /// The largest difference between two entries that could be rounding alone.
    pub fn slack(&self) -> f64 {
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
    if layout.has_pauli_blocks() {
        let mut blocks = vec![Complex::zero(); k * k];
        pauli::from_dense(k / 2, &dense.entries, &mut blocks);
        let is_complex = blocks.iter().any(|z| z.im != 0.0);
        // Adding 0 turns each −0 into 0.
        let entries = |part: &Part| part.places().map(|i| blocks[i] + Complex::zero()).collect();
        return Ok(parts
            .iter()
            .map(|part| Numbers { entries: entries(part), is_complex })
            .collect());
    }

    // For each entry that need not be zero: the entry that it must equal, and with what sign.
    let mut ties = vec![None; k * k];
    let mut split_off = |part: &Part| {
        let (shape, columns_side) = (part.block.shape, part.block.side ^ usize::from(is_odd));
        let entry = |place: usize| {
            let (mut i, mut j) = (place / shape.columns, place % shape.columns);
            if part.block.is_transposed {
                (i, j) = (j, i);
            }
            let copy = |copy: usize| {
                let row = layout.dense_index(part.block.side, i * shape.repeat + copy);
                (row, layout.dense_index(columns_side, j * shape.repeat + copy))
            };
            let first = copy(0).0 * k + copy(0).1;
            for (row, column) in (0..shape.repeat).map(copy) {
                ties[row * k + column] = Some((first, 1.0));
                if let Some(sign) = layout.halving_sign().filter(|_| is_odd) {
                    ties[column * k + row] = Some((first, f64::from(sign)));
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

/// Entries, uniform about zero, that give the block a norm of about 1.
///
/// Each array has a generator of its own, so giving one a value leaves the others as they were.
pub fn draw(part: &Part, seed: u64, is_complex: bool) -> Numbers {
    let mix =
        |seed: u64, byte: u8| Xoshiro256PlusPlus::seed_from_u64(seed ^ u64::from(byte)).next_u64();
    let first = mix(seed, 0);
    let mut generator = Xoshiro256PlusPlus::seed_from_u64(part.name.bytes().fold(first, mix));
    let scale = libm::sqrt(part.block.shape.rows.max(part.block.shape.columns) as f64);
    let mut uniform = || (generator.next_u64() >> 11) as f64 * f64::EPSILON - 1.0;
    let mut entries: Vec<Complex> = (0..part.len()).map(|_| (uniform() / scale).into()).collect();
    if is_complex {
        entries.iter_mut().for_each(|z| *z = Complex::new(z.re, uniform() / scale) * FRAC_1_SQRT_2);
    }
    Numbers { entries, is_complex }
}
