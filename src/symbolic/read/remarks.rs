//! What papers print beside an equation: the ranges of its letters, and its initial conditions.

use alloc::string::String;
use alloc::vec::Vec;

use super::token::{Font, Kind, Token, depths, is_break, is_punctuation};
use crate::symbolic::error::{Result, refuse};

/// A remark such as `i = 1, 2, 3` or `n ∈ ℤ`.
pub(super) struct IndexRange {
    pub letters: Vec<char>,
    /// The last value, if it is a number.
    pub last: Option<usize>,
    pub at: usize,
}

/// Takes out the remarks on what letters run over, and adds those on indices to `ranges`.
pub(super) fn without_remarks(
    tokens: Vec<Token>,
    ranges: &mut Vec<IndexRange>,
) -> Result<Vec<Token>> {
    let (depths, mut kept, mut i) = (depths(&tokens), Vec::<Token>::new(), 0);
    while let Some(token) = tokens.get(i) {
        let separated = |before: &Token| is_break(&before.kind) || is_punctuation(&before.kind);
        let may_start = depths[i] == 0
            && (kept.last().is_some_and(separated)
                || token.kind == Kind::Sign('(') && !token.gap.touches());
        let line = || tokens[i..].split(|token| is_break(&token.kind)).next().unwrap_or_default();
        match may_start.then(|| remark(line())).flatten() {
            Some(range) => {
                ranges.extend(range?);
                i += line().len();
            }
            None => {
                kept.push(token.clone());
                i += 1;
            }
        }
    }
    Ok(kept)
}

/// Whether `tokens` are a remark, and then the range that it gives to indices, if it does.
fn remark(tokens: &[Token]) -> Option<Result<Option<IndexRange>>> {
    use Kind::{Digits, Letter, Number, Sign};

    let kinds: Vec<_> = tokens.iter().map(|token| &token.kind).collect();
    let ([kinds @ .., Sign(',' | '.')] | kinds) = &kinds[..];
    let ([Sign('('), kinds @ .., Sign(')')] | kinds) = kinds;
    let (subjects, statement) =
        kinds.split_at(kinds.iter().position(|k| matches!(k, Sign('=' | '∈')))?);
    let letter = |subject: &[&Kind]| match subject {
        [letter] | [letter, Digits(_)] => letter.letter(),
        _ => None,
    };
    let letters =
        subjects.split(|kind| **kind == Sign(',')).map(letter).collect::<Option<Vec<_>>>()?;

    let at = tokens[0].at;
    let last = match statement {
        [Sign('∈'), Letter(set)]
            if set.fonts.has(Font::Blackboard) && "RC".contains(set.letter) =>
        {
            // These are scalars, as small letters are anyway.
            return letters.iter().all(|letter| letter.is_lowercase()).then_some(Ok(None));
        }
        [Sign('∈'), Letter(set), modulus @ ..]
            if set.letter == 'Z' && !modulus.contains(&&Sign('=')) =>
        {
            Ok(modulus.iter().find_map(|kind| match kind {
                Digits(n) | Number(n) => n.parse().ok(),
                _ => None,
            }))
        }
        [Sign('∈'), Sign('{'), values @ .., Sign('}')] => last_value(values, at),
        [Sign('='), values @ ..]
            if matches!(values, [Number(_), Sign(',' | '…'), ..])
                && !values.contains(&&Sign('=')) =>
        {
            last_value(values, at)
        }
        _ => return None,
    };
    Some(last.map(|last| Some(IndexRange { letters, last, at })))
}

/// The end of `1, 2, 3` or `1, …, 3`. That of `1, …, N` is not known.
fn last_value(values: &[&Kind], at: usize) -> Result<Option<usize>> {
    use Kind::{Letter, Number, Sign};

    let values: Vec<_> = values.iter().filter(|kind| ***kind != Sign(',')).collect();
    let counted = |kind: &Kind, n: usize| matches!(kind, Number(text) if text.parse() == Ok(n));
    let count = values.iter().zip(1..).take_while(|(kind, n)| counted(kind, *n)).count();
    match values[count..] {
        [] if count > 0 => Ok(Some(count)),
        [Sign('…'), Number(n)] if count > 0 => Ok(Some(n.parse().unwrap_or(usize::MAX))),
        [Sign('…'), Letter(_)] if count > 0 => Ok(None),
        _ => refuse(
            at,
            "an index runs over all the sites of a ring, from 1 to the number that `--sites` \
             gives: write out any other range, equation by equation",
        ),
    }
}

/// Leaves out statements such as `U(0) = U_0`, which say nothing about the equations.
pub(super) fn drop_initial_conditions(statements: &mut Vec<Vec<Token>>, notes: &mut Vec<String>) {
    use Kind::{Digits, DotsAfter, DotsBefore, Letter, Number, Primes, Sign};

    let is_condition = |tokens: &Vec<Token>| {
        let is_mark =
            |kind: &&Kind| matches!(kind, Digits(_) | Primes(_) | DotsBefore(_) | DotsAfter(_));
        let kinds: Vec<_> =
            tokens.iter().map(|token| &token.kind).filter(|k| !is_mark(k)).collect();
        matches!(&kinds[..], [Letter(_), Sign('('), Number(zero), Sign(')'), Sign('='), value @ ..]
            if zero == "0" && !value.contains(&&Sign('=')))
    };
    if statements.iter().any(is_condition) && !statements.iter().all(is_condition) {
        statements.retain(|tokens| !is_condition(tokens));
        notes.push("initial conditions are left out: only the equations are read".into());
    }
}
