//! Writes indexed equations out, one for each site, with their sums.

use alloc::collections::BTreeSet;
use alloc::string::{String, ToString};
use alloc::vec::Vec;
use alloc::{format, vec};

use num_traits::{One, Zero};

use super::parser::awaits_argument;
use super::remarks::IndexRange;
use super::summation::{free_index, lower_upper_indices, sum_implied};
use super::syntax::{Index, Join, Name, Series, Shape, Tree};
use super::tags;
use super::time::partial_differential_equation;
use super::token::is_usual_variable;
use crate::symbolic::error::{Result, refuse};
use crate::symbolic::sum::Number;

/// The most nodes that the trees may have once they are written out.
const MAX_SIZE: usize = 300_000;

/// Gives trees with no index left in them. Each of `trees` is an equation or an expression.
pub(super) fn write_out(
    mut trees: Vec<Tree>,
    ranges: &[IndexRange],
    unknowns: &BTreeSet<String>,
    sites: Option<usize>,
    time: char,
    notes: &mut Vec<String>,
) -> Result<Vec<Tree>> {
    lower_upper_indices(&mut trees)?;
    if sites.is_none() {
        for tree in &mut trees {
            let free = free_index(tree).unwrap_or(None);
            drop_identity_sizes(tree, free)?;
        }
        tags::attach(&mut trees, unknowns, time);
    }
    let free: Vec<_> = trees.iter().map(free_index).collect::<Result<_>>()?;
    let mut total = 0_usize;
    for (tree, free) in trees.iter_mut().zip(&free) {
        drop_identity_sizes(tree, *free)?;
        check_subscripts(tree, *free, sites, time)?;
        sum_implied(tree, *free)?;
        let copies = free.and(sites).unwrap_or(1);
        total = total.saturating_add(size(tree, sites.unwrap_or(1)).saturating_mul(copies));
        if total > MAX_SIZE {
            let cause =
                "this is too large to write out: it has over 300,000 parts. Use fewer sites";
            return refuse(tree.at, cause);
        }
    }
    let mut writer = Writer::new(&trees, sites.unwrap_or(usize::MAX));
    writer.check_ranges(ranges)?;
    if writer.letters.contains(&'i')
        && trees.iter().flat_map(Tree::walk).any(|t| t.letter() == Some('i'))
    {
        notes.push(
            "outside subscripts, i is read as √−1: use another index if you mean its value".into(),
        );
    }

    let mut written = Vec::new();
    for (tree, free) in trees.iter().zip(free) {
        for site in 1..=free.and(sites).unwrap_or(1) {
            writer.values = free.map(|letter| (letter, site)).into_iter().collect();
            written.push(writer.or_zero(tree)?);
        }
    }
    for name in writer.extras {
        notes.push(format!("`{name}` is read as a name of its own: the sites are numbered from 1"));
    }
    Ok(written)
}

/// The n of `I_n` is a size, unless the equation runs over n.
fn drop_identity_sizes(tree: &mut Tree, free: Option<char>) -> Result<()> {
    tree.visit(&mut |tree| {
        if let Shape::Name(name) = &mut tree.shape
            && let ('I', [Index { letter: letter @ Some('n' | 'N' | 'd' | 'K'), offset: 0, .. }]) =
                (name.glyph.letter, &name.indices[..])
            && *letter != free
        {
            name.indices.clear();
        }
        Ok(())
    })
}

/// Refuses letters in subscripts that cannot be indices, or that lack `--sites`.
fn check_subscripts(
    tree: &Tree,
    free: Option<char>,
    sites: Option<usize>,
    time: char,
) -> Result<()> {
    let summed =
        |letter| tree.walk().any(|t| matches!(&t.shape, Shape::Series(s) if s.letter == letter));
    for node in tree.walk() {
        let letters: Vec<_> = match &node.shape {
            Shape::Name(name) => name.index_letters().collect(),
            Shape::Series(series) => vec![series.letter],
            _ => continue,
        };
        for letter in letters {
            let is_bound = sites.is_some() && (free == Some(letter) || summed(letter));
            let cause = if letter == time {
                format!(
                    "{time} is the time, so it cannot be an index: only differential equations \
                     are supported"
                )
            } else if is_usual_variable(letter) && !is_bound && !summed(letter) {
                partial_differential_equation(time, letter)
            } else if !is_bound && node.name().is_some_and(|name| name.glyph.letter == 'Σ') {
                format!("is this Σ a sum or a matrix? Write `\\sum_{letter}` for the sum")
            } else if sites.is_none() {
                format!(
                    "if `{letter}` is an index, give the number of its values with `--sites`. If \
                     it is the time, give `--time {letter}`; if a label, use a number instead"
                )
            } else {
                continue;
            };
            return refuse(node.at, cause);
        }
    }
    Ok(())
}

fn size(tree: &Tree, sites: usize) -> usize {
    let inside =
        tree.children.iter().map(|child| size(child, sites)).fold(1, usize::saturating_add);
    inside.saturating_mul(if matches!(tree.shape, Shape::Series(_)) { sites } else { 1 })
}

struct Writer {
    sites: usize,
    /// The letters that are indices anywhere.
    letters: BTreeSet<char>,
    /// The letters that carry an index anywhere.
    families: BTreeSet<char>,
    /// Names such as `T0` beside `T_n`, which are at no site.
    extras: BTreeSet<String>,
    /// The value of each index that has one here, innermost last.
    values: Vec<(char, usize)>,
    /// The letter that stands for the number of sites above a Σ.
    upper_limit: Option<char>,
}

impl Writer {
    fn new(trees: &[Tree], sites: usize) -> Self {
        let (mut letters, mut families) = (BTreeSet::new(), BTreeSet::new());
        for tree in trees.iter().flat_map(Tree::walk) {
            match &tree.shape {
                Shape::Series(series) => _ = letters.insert(series.letter),
                Shape::Name(name)
                    if matches!(name.indices[..], [Index { letter: Some(_), .. }]) =>
                {
                    families.insert(name.glyph.letter);
                }
                _ => {}
            }
            letters.extend(tree.name().into_iter().flat_map(Name::index_letters));
        }
        Self {
            sites,
            letters,
            families,
            extras: BTreeSet::new(),
            values: Vec::new(),
            upper_limit: None,
        }
    }

    fn check_ranges(&self, ranges: &[IndexRange]) -> Result<()> {
        for IndexRange { letters, last, at } in ranges {
            if let Some(letter) = letters.iter().find(|letter| !self.letters.contains(letter)) {
                return refuse(*at, format!("`{letter}` is given a range, but is not an index"));
            } else if let Some(last) = last.filter(|&last| last != self.sites) {
                let cause = format!("an index runs over all the sites: give `--sites {last}`");
                return refuse(*at, cause);
            }
        }
        Ok(())
    }

    fn value(&self, letter: char) -> Option<usize> {
        self.values.iter().rfind(|(other, _)| *other == letter).map(|&(_, value)| value)
    }

    /// The value of an index, before it is taken around the ring.
    fn unwrapped(&self, index: Index) -> Option<i64> {
        let value = |letter: Option<char>, absent| letter.map_or(Some(absent), |c| self.value(c));
        Some(value(index.letter, 0)? as i64 + index.offset * value(index.times, 1)? as i64)
    }

    fn site(&self, index: Index, at: usize) -> Result<usize> {
        match (self.unwrapped(index), index.letter) {
            (Some(value), Some(_)) => Ok((value - 1).rem_euclid(self.sites as i64) as usize + 1),
            (Some(value), None) if (1..=self.sites).contains(&(value as usize)) => {
                Ok(value as usize)
            }
            (None, Some(letter)) => {
                refuse(at, format!("`{letter}` has no value here: sum over it"))
            }
            _ => refuse(at, "there is no such site: they run from 1 to what `--sites` gives"),
        }
    }

    fn or_zero(&mut self, tree: &Tree) -> Result<Tree> {
        let zero = || Tree { join: tree.join, ..Shape::Number(Number::zero()).at(tree.at, vec![]) };
        Ok(self.write(tree)?.unwrap_or_else(zero))
    }

    /// Gives nothing for a term that ε, δ or an empty sum makes zero.
    fn write(&mut self, tree: &Tree) -> Result<Option<Tree>> {
        let mut children = Vec::with_capacity(tree.children.len());
        let written = match &tree.shape {
            Shape::Name(name) => self.name(name, tree.at)?,
            Shape::Series(series) => self.series(series, tree)?,
            Shape::Sum => {
                for term in &tree.children {
                    children.extend(self.write(term)?);
                }
                sum(children, tree.at)
            }
            shape => {
                let mut in_argument = false;
                for (i, child) in tree.children.iter().enumerate() {
                    in_argument |= awaits_argument(child);
                    // Whether the whole is zero if this child is.
                    let is_linear = match shape {
                        Shape::Equation | Shape::Power | Shape::Exponential | Shape::Call(..) => {
                            false
                        }
                        Shape::Fraction => i == 0,
                        Shape::Product => child.join != Join::Over && !in_argument,
                        _ => true,
                    };
                    let is_exponent = matches!(shape, Shape::Power) && i == 1;
                    children.push(match (is_linear, self.value('i')) {
                        (_, Some(i)) if is_exponent && child.letter() == Some('i') => {
                            Shape::Site(i).at(child.at, Vec::new())
                        }
                        (false, _) => self.or_zero(child)?,
                        (true, _) => match self.write(child)? {
                            Some(child) => child,
                            None => return Ok(None),
                        },
                    });
                }
                Some(shape.clone().at(tree.at, children))
            }
        };
        Ok(written.map(|written| Tree { join: tree.join, ..written }))
    }

    fn series(&mut self, series: &Series, tree: &Tree) -> Result<Option<Tree>> {
        let (at, sites) = (tree.at, self.sites as i64);
        if self.value(series.letter).is_some() {
            return refuse(
                at,
                format!("`{}` is already in use: sum over another letter", series.letter),
            );
        }
        let from = series.from.map_or(Some(1), |from| self.unwrapped(from));
        let to = match series.to {
            Some(Index { letter: Some(letter), offset: 0, .. })
                if !self.letters.contains(&letter) =>
            {
                (*self.upper_limit.get_or_insert(letter) == letter).then_some(sites)
            }
            to => to.map_or(Some(sites), |to| self.unwrapped(to)),
        };
        let (Some(from @ 1..), Some(to)) = (from, to.filter(|&to| to <= sites)) else {
            let cause = "a sum must run within the sites, from 1 to the number that `--sites` \
                gives, and only one letter can stand for that number";
            return refuse(at, cause);
        };
        let condition = series.condition.map(|(sign, index)| Ok((sign, self.site(index, at)?)));
        let condition = condition.transpose()?;

        // Starting from the equation's own site makes every equation look like the first.
        let own = self.values.first().filter(|_| (from, to) == (1, sites));
        let first = own.map_or(0, |&(_, site)| site - 1);
        let mut terms = Vec::new();
        for value in (first + 1..=self.sites).chain(1..=first) {
            let allowed = condition.is_none_or(|(sign, other)| match sign {
                '<' => value < other,
                '>' => value > other,
                _ => value != other,
            });
            if allowed && (from..=to).contains(&(value as i64)) {
                self.values.push((series.letter, value));
                terms.extend(self.write(&tree.children[0])?);
                self.values.pop();
            }
        }
        Ok(sum(terms, at))
    }

    fn name(&mut self, name: &Name, at: usize) -> Result<Option<Tree>> {
        let letter = name.glyph.letter;
        let sites = name.indices.iter().map(|&index| self.site(index, at));
        let sites = sites.collect::<Result<Vec<_>>>()?;
        let one = Shape::Number(Number::one()).at(at, Vec::new());
        let digits = match (letter, &sites[..]) {
            (_, [_, ..]) if !name.digits.is_empty() => {
                return refuse(at, "a name can have a number or an index, but not both");
            }
            ('δ', [j, k]) => return Ok((j == k).then_some(one)),
            ('ε', [_, _, ..]) if sites.len() != self.sites => {
                let count = sites.len();
                return refuse(at, format!("ε with {count} indices needs `--sites {count}`"));
            }
            ('ε', [_, _, ..]) => {
                let pairs = (0..sites.len()).flat_map(|k| (0..k).map(move |j| (j, k)));
                return Ok(match pairs.map(|(j, k)| sites[k].cmp(&sites[j]) as i8).product() {
                    0 => None,
                    1 => Some(one),
                    _ => Some(Shape::Negated.around(one)),
                });
            }
            (_, [])
                if name.digits.is_empty() && letter != 'i' && self.letters.contains(&letter) =>
            {
                let site = self.site(Index::letter(letter), at)?;
                return Ok(Some(Shape::Site(site).at(at, Vec::new())));
            }
            (_, []) => {
                if let (true, Ok(offset)) = (self.families.contains(&letter), name.digits.parse()) {
                    match offset {
                        0 => _ = self.extras.insert(name.text()),
                        _ => _ = self.site(Index::number(offset), at)?,
                    }
                }
                name.digits.clone()
            }
            (_, [_, _, ..]) if sites.len() > 9 || sites.iter().any(|&site| site > 9) => {
                return refuse(at, "a name with several indices can have at most 9 sites");
            }
            _ => sites.iter().map(ToString::to_string).collect(),
        };
        let name = Name { digits, indices: Vec::new(), ..*name };
        Ok(Some(Shape::Name(name.into()).at(at, Vec::new())))
    }
}

fn sum(terms: Vec<Tree>, at: usize) -> Option<Tree> {
    let inner = |term: Tree| if let Shape::Sum = term.shape { term.children } else { vec![term] };
    let mut terms: Vec<_> = terms.into_iter().flat_map(inner).collect();
    if terms.len() < 2 { terms.pop() } else { Some(Shape::Sum.at(at, terms)) }
}
