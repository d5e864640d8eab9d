//! What the name of a value stands for.

use alloc::format;
use alloc::string::String;
use alloc::vec::Vec;

use super::Complex;
use super::layout::{Layout, Part};
use super::problem::Problem;
use crate::symbolic::expr::Letter;
use crate::symbolic::names::{Id, Kind};
use crate::symbolic::read;
use crate::symbolic::system::System;

/// The most names that a refusal lists.
const LISTED: usize = 24;

pub enum Target {
    Scalar(Id),
    Array(Part),
    /// A matrix that is given by rows, with its arrays.
    Whole(Vec<Part>),
}

impl Target {
    pub fn find(problem: &Problem, name: &str) -> Result<Self, String> {
        let whole = || Some((letter(problem, name)?, None));
        let array = || {
            let (matrix, suffix) = name.rsplit_once('_')?;
            Some((letter(problem, matrix)?, Some(suffix)))
        };
        let Some((letter, suffix)) = whole().or_else(array) else { return Err(unknown(problem)) };
        let own = &problem.system.names[letter.id];
        match own.kind {
            Kind::Time | Kind::Scalar if suffix.is_some() || letter.order > 0 => {
                return Err(format!(
                    "`{}` is a scalar in the equation, and not a matrix",
                    own.text
                ));
            }
            Kind::Time => {
                return Err("this is the time: give its span with `--from` and `--to`".into());
            }
            Kind::Scalar => return Ok(Self::Scalar(letter.id)),
            Kind::Unknown(order) if letter.order < order => {}
            Kind::Unknown(_) | Kind::Even | Kind::Entry => {
                return Err("this follows from the equation, so it takes no value".into());
            }
            Kind::Constant | Kind::Coefficient if letter.order > 0 => {
                return Err(format!("`{}` is constant, so it has no derivative", own.text));
            }
            _ => {}
        }
        let mut parts = problem.parts(letter);
        let Some(suffix) = suffix else { return Ok(Self::Whole(parts)) };
        match parts.iter().position(|part| part.name.rsplit('_').next() == Some(suffix)) {
            Some(position) => Ok(Self::Array(parts.swap_remove(position))),
            None => {
                let arrays: Vec<_> = parts.iter().map(|part| format!("`{}`", part.name)).collect();
                let reason = if parts.len() == 1 { "with a reduction" } else { "in this form" };
                Err(format!(
                    "there is no such array: {reason} the matrix is {}",
                    arrays.join(" and ")
                ))
            }
        }
    }
}

/// The array that a column belongs to, and the place of its entry in the stored block. For a real or
/// an imaginary part, also the factor that makes it the real part.
pub fn column(
    system: &System,
    layout: Layout,
    name: &str,
) -> Result<(Part, usize, Option<Complex>), String> {
    let ends = [("_re", Complex::ONE), ("_im", -Complex::I)];
    let end = ends.into_iter().find_map(|(end, factor)| Some((name.strip_suffix(end)?, factor)));
    let entry = end.map_or(name, |end| end.0);
    let letters = system.unknowns().flat_map(|(id, n)| (0..=n).map(move |i| Letter::new(id, i)));
    let owns = |letter: &Letter| {
        let prefix =
            format!("{}{}_r", "d".repeat(letter.order.into()), system.names[letter.id].text);
        entry.starts_with(&prefix)
    };
    let parts: Vec<_> =
        letters.filter(owns).flat_map(|letter| layout.parts(system, letter)).collect();
    let place = |part: &Part| {
        let mut indices = entry.strip_prefix(&part.name)?.split('_');
        let _before = indices.next().filter(|before| before.is_empty())?;
        let position = part.axes.iter().try_fold(0, |position, &length| {
            let index = indices.next()?.parse::<usize>().ok().filter(|&index| index < length)?;
            Some(position * length + index)
        });
        part.places().nth(position.filter(|_| indices.next().is_none())?)
    };
    let found =
        parts.iter().find_map(|part| Some((part.clone(), place(part)?, end.map(|end| end.1))));
    found.ok_or_else(|| {
        let range = |part: &Part| {
            let last: String = part.axes.iter().map(|length| format!("_{}", length - 1)).collect();
            match part.len() {
                1 => format!("{}{last}", part.name),
                _ => format!("{0}{1} to {0}{last}", part.name, "_0".repeat(part.axes.len())),
            }
        };
        let ranges: Vec<_> = parts.iter().map(range).collect();
        format!("there is no column `{name}`: this matrix has {}", ranges.join(", and "))
    })
}

/// A name of the system, whose derivative is written `dU` or `U'`.
fn letter(problem: &Problem, text: &str) -> Option<Letter> {
    let bare = text.trim().trim_end_matches('\'');
    let (primes, most) =
        (text.trim().len() - bare.len(), bare.bytes().take_while(|&b| b == b'd').count());
    // A name can itself start with a d, as `d` and `delta` do.
    [most, most.saturating_sub(1)].into_iter().find_map(|prefix| {
        let id = problem.system.names.find(&read::name(&bare[prefix..])?)?;
        Some(Letter::new(id, (prefix + primes).try_into().ok()?))
    })
}

fn unknown(problem: &Problem) -> String {
    let scalars = problem.system.scalars().map(|id| problem.system.names[id].text.clone());
    let mut names: Vec<_> =
        scalars.chain(problem.given_parts().map(|part| part.name)).take(LISTED + 1).collect();
    if let Some(last) = names.get_mut(LISTED) {
        *last = "…".into();
    }
    format!("this name is not in the equation, whose values are {}", names.join(", "))
}
