//! Values and the relations: checking that they obey them, and making them obey.

use alloc::collections::{BTreeMap, BTreeSet};
use alloc::format;
use alloc::string::String;
use alloc::vec::Vec;

use super::Complex;
use super::given::Numbers;
use super::value::subscripts;
use crate::symbolic::arrays::Part;
use crate::symbolic::expr::{Flip, Letter};
use crate::symbolic::layout::ArrayKind;
use crate::symbolic::names::{Id, Kind};
use crate::symbolic::relations::{Combination, Item, Relation};
use crate::symbolic::sum::Number;
use crate::symbolic::system::System;
use crate::symbolic::ties::Ties;

/// Some arrays, by their names.
pub type Arrays = BTreeMap<String, Numbers>;

pub fn float(number: Number) -> f64 {
    number.to_f64().unwrap_or(f64::NAN)
}

/// An array, its value, and how far rounding could have moved its entries.
type Found<'a> = (Part, &'a Numbers, f64);

/// Finds the entries of items, at one order of derivative.
struct Lookup<'a> {
    system: &'a System,
    arrays: &'a Arrays,
    order: u8,
    found: BTreeMap<(Id, ArrayKind), Option<Found<'a>>>,
}

impl<'a> Lookup<'a> {
    fn new(system: &'a System, arrays: &'a Arrays, order: u8) -> Self {
        Self { system, arrays, order, found: BTreeMap::new() }
    }

    /// An item's entries, and how far rounding could have moved them, if its array has a value.
    fn get(&mut self, item: Item) -> Option<(&'a [Complex], f64)> {
        let found = self.found.entry((item.id, item.array)).or_insert_with(|| {
            let part = self.system.part(Letter::new(item.id, self.order), item.array);
            self.arrays.get(&part.name).map(|numbers| (part, numbers, numbers.slack()))
        });
        let (part, numbers, slack) = found.as_ref()?;
        Some((&numbers.entries[part.position(item)..][..part.width()], *slack))
    }
}

/// Replaces the tied entries of these arrays by what the free ones make them. The other arrays keep
/// their entries free, as far as the relations allow. Every array must have a value.
pub fn impose(system: &System, arrays: &mut Arrays, parts: &[Part]) {
    let tied = || parts.iter().filter(|part| system.is_tied(part.letter));
    let mut changed = Arrays::new();
    for order in 0..=tied().map(|part| part.letter.order).max().unwrap_or(0) {
        let own = || tied().filter(|part| part.letter.order == order);
        let open: BTreeSet<_> = own().map(|part| (part.letter.id, part.kind)).collect();
        let is_kept = |item: Item| {
            // A reduction leaves no array for the vectors r̃.
            let exists = || system.array_kinds(Letter::new(item.id, 0)).any(|x| x == item.array);
            !open.contains(&(item.id, item.array)) && exists()
        };
        let ties = Ties::preferring(system, &is_kept);
        let mut lookup = Lookup::new(system, arrays, order);
        for part in own() {
            let mut entries = alloc::vec![Complex::ZERO; part.len()];
            for (position, item) in part.items() {
                for (source, factors) in ties.sources(item) {
                    let ([real, imaginary], source) = (factors.map(float), lookup.get(source));
                    for (sum, z) in entries[position..].iter_mut().zip(source.unwrap_or_default().0)
                    {
                        *sum += Complex::new(real * z.re, imaginary * z.im);
                    }
                }
            }
            let is_complex = entries.iter().any(|z| z.im != 0.0);
            changed.insert(part.name.clone(), Numbers { entries, is_complex });
        }
    }
    arrays.append(&mut changed);
}

/// Checks each relation of one array for which `arrays` has all that it needs.
pub fn check(system: &System, arrays: &Arrays, part: &Part) -> Result<(), String> {
    let mut lookup = Lookup::new(system, arrays, part.letter.order);
    for symmetry in system.relations.symmetries(part.letter.id) {
        check_symmetry(&mut lookup, part, symmetry)?;
    }
    let leads = |sum: &&Combination| (sum[0].1.id, sum[0].1.array) == (part.letter.id, part.kind);
    system.relations.linear().filter(leads).try_for_each(|sum| check_sum(&mut lookup, sum))
}

fn check_symmetry(
    lookup: &mut Lookup,
    part: &Part,
    (flip, sign): (Flip, i8),
) -> Result<(), String> {
    let system = lookup.system;
    // Under a reduction, an odd matrix with a † too is real or imaginary.
    let halving = system.form.halving_sign().filter(|_| system.is_odd(part.letter));
    for (_, item) in part.items() {
        let (mirror, turn) = halving.map_or(system.mirror(item), |sign| (item, sign));
        let Some(((own, a), (other, b))) = lookup.get(item).zip(lookup.get(mirror)) else { break };
        let expected = |z: &Complex| {
            f64::from(sign * turn) * if flip == Flip::Adjoint { z.conj() } else { *z }
        };
        let Some(s) = own.iter().zip(other).position(|(x, y)| (x - expected(y)).norm() > a.max(b))
        else {
            continue;
        };
        let [(name, place), (other_name, other_place)] = [item, mirror].map(|item| {
            let part = system.part(part.letter, item.array);
            (part.name.clone(), subscripts(&part.axes, part.position(item) + s))
        });
        let relation = system.spell_relation(&Relation::Symmetry(item.id, flip, sign));
        let is_of_form = system.form.halving_sign().is_some() && flip == Flip::Transpose;
        return Err(if is_of_form && system.names[item.id].kind == Kind::Coefficient {
            format!(
                "with a reduction a coefficient must be symmetric, but {place} differs from \
                 {other_place}"
            )
        } else if mirror == item {
            format!("this breaks `{relation}`: {name}{place} is {}", spell(own[s]))
        } else {
            let [own, other] = [own[s], other[s]].map(spell);
            format!(
                "this breaks `{relation}`: {name}{place} is {own}, and {other_name}{other_place} is \
                 {other}"
            )
        });
    }
    Ok(())
}

fn check_sum(lookup: &mut Lookup, sum: &Combination) -> Result<(), String> {
    let terms = sum.iter().map(|&(number, item)| Some((float(number), lookup.get(item)?)));
    let Some(terms) = terms.collect::<Option<Vec<_>>>() else { return Ok(()) };
    let slack: f64 = terms.iter().map(|(factor, (_, slack))| factor.abs() * slack).sum();
    let total = |s: usize| terms.iter().map(|(factor, (x, _))| factor * x[s]).sum::<Complex>();
    let totals: Vec<_> = (0..terms[0].1.0.len()).map(total).collect();
    let Some(&miss) = totals.iter().find(|total| total.norm() > slack) else { return Ok(()) };
    let relation = lookup.system.spell_relation(&Relation::Linear(sum.clone()));
    let also = if lookup.order > 0 { ", which holds for the derivatives too" } else { "" };
    Err(format!("this breaks `{relation}`{also}: the two sides differ by {}", spell(miss)))
}

fn spell(z: Complex) -> String {
    if z.im == 0.0 { format!("{:?}", z.re) } else { format!("{:?}{:+?}i", z.re, z.im) }
}
