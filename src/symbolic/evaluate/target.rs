//! What the name of a value stands for.

use alloc::format;
use alloc::string::String;
use alloc::vec::Vec;

use super::problem::Problem;
use crate::symbolic::arrays::Part;
use crate::symbolic::expr::Letter;
use crate::symbolic::names::{Id, Kind};
use crate::symbolic::read;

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
        let mut parts = problem.system.parts(letter);
        match parts.iter().position(|part| part.kind.suffix().strip_prefix('_') == suffix) {
            Some(position) => Ok(Self::Array(parts.swap_remove(position))),
            None if suffix.is_none() => Ok(Self::Whole(parts)),
            None => {
                let arrays: Vec<_> = parts.iter().map(|part| format!("`{}`", part.name)).collect();
                let reason = match problem.system.form.halving_sign() {
                    Some(_) if parts.len() == 1 => "with a reduction",
                    _ => "in this form",
                };
                Err(format!(
                    "there is no such array: {reason} the matrix is {}",
                    arrays.join(" and ")
                ))
            }
        }
    }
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
