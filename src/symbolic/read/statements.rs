//! Splits the tokens into equations, and drops the punctuation and labels between them.

use alloc::vec::Vec;

use super::labels::{refuse_stray_lines, without_labels};
use super::remarks::{IndexRange, without_remarks};
use super::token::{Break, Gap, Kind, Token, can_end, depths, is_break, is_punctuation};
use crate::symbolic::error::{Result, refuse};

/// The tokens of each equation, and the ranges that were given for its indices.
#[derive(Default)]
pub(super) struct Statements {
    /// Each ends with `Kind::End`.
    pub equations: Vec<Vec<Token>>,
    pub ranges: Vec<IndexRange>,
}

pub(super) fn split(tokens: Vec<Token>, end: usize) -> Result<Statements> {
    let mut statements = Statements::default();
    let tokens = without_labels(without_system_braces(without_repeated_signs(tokens))?)?;
    let tokens = outer_stops(without_remarks(tokens, &mut statements.ranges)?);
    refuse_stray_lines(&tokens)?;
    for chunk in tokens.split_inclusive(|token| token.kind == Kind::Break(Break::Stop)) {
        let mut rest = chunk;
        while !rest.is_empty() {
            let (equation, after) = rest.split_at(next_equation(rest)?.unwrap_or(rest.len()));
            statements.push(equation, after.first().map_or(end, |token| token.at));
            rest = after;
        }
    }
    Ok(statements)
}

/// Some journals end a line with the sign that the next one starts with.
fn without_repeated_signs(tokens: Vec<Token>) -> Vec<Token> {
    let mut kept = Vec::<Token>::with_capacity(tokens.len());
    for token in tokens {
        let is_soft = |token: &&Token| is_break(&token.kind) && !is_punctuation(&token.kind);
        let breaks = || kept.iter().rev().take_while(is_soft);
        if matches!(token.kind, Kind::Sign('+' | '-' | '=' | '*' | '×'))
            && breaks().any(|other| matches!(other.kind, Kind::Break(Break::Line | Break::Row)))
            && let Some(before) = kept.len().checked_sub(breaks().count() + 1)
            && kept[before].kind == token.kind
        {
            continue;
        }
        kept.push(token);
    }
    kept
}

/// Drops braces that are around whole equations, and checks that every table starts one.
fn without_system_braces(tokens: Vec<Token>) -> Result<Vec<Token>> {
    let mut dropped = alloc::vec![false; tokens.len()];
    // The open brackets, and whether each is a brace that nothing in its equation comes before.
    let mut open: Vec<(usize, bool)> = Vec::new();
    let (mut at_start, mut after_stop) = (true, false);
    for (i, token) in tokens.iter().enumerate() {
        match token.kind {
            Kind::Table if !at_start => {
                let cause = "a table here must hold whole equations: matrices cannot be written \
                    out, and an equation cannot have cases";
                return refuse(token.at, cause);
            }
            Kind::Sign('=') if open.iter().all(|&(_, leads)| leads) => {
                open.iter().for_each(|&(i, _)| dropped[i] = true);
            }
            Kind::Sign('}') if open.is_empty() => dropped[i] = after_stop,
            ref kind if kind.closes() => {
                dropped[i] =
                    open.pop().is_some_and(|(i, _)| dropped[i] && *kind == Kind::Sign('}'));
            }
            ref kind if kind.opens() => open.push((i, at_start && *kind == Kind::Sign('{'))),
            _ => {}
        }
        let separates = matches!(token.kind, Kind::Table | Kind::Break(Break::Stop | Break::Row));
        let neutral = is_break(&token.kind);
        after_stop = separates || after_stop && neutral;
        at_start = separates
            || token.kind == Kind::Sign(',') && open.is_empty()
            || at_start && (neutral || token.kind == Kind::Sign('{'));
    }
    let kept =
        tokens.into_iter().zip(dropped).filter(|(t, dropped)| !dropped && t.kind != Kind::Table);
    Ok(kept.map(|(token, _)| token).collect())
}

/// Turns each comma and full stop that is outside all brackets into a stop.
fn outer_stops(mut tokens: Vec<Token>) -> Vec<Token> {
    for (i, depth) in depths(&tokens).into_iter().enumerate() {
        let touching = tokens.get(i + 1).filter(|next| next.gap.touches()).map(|next| &next.kind);
        let after_number = i > 0 && matches!(tokens[i - 1].kind, Kind::Number(_));
        let stops = match tokens[i].kind {
            // The parser refuses a decimal comma.
            Kind::Sign(',') => !(after_number && matches!(touching, Some(Kind::Number(_)))),
            Kind::Sign('.') => touching.is_none_or(is_break),
            _ => false,
        };
        if stops && depth == 0 {
            tokens[i].kind = Kind::Break(Break::Stop);
        }
    }
    tokens
}

/// Where the second equation starts, among tokens with no stop between them.
fn next_equation(tokens: &[Token]) -> Result<Option<usize>> {
    let depths = depths(tokens);
    let is_equals = |&i: &usize| depths[i] == 0 && tokens[i].kind == Kind::Sign('=');
    let equals: Vec<_> = (0..tokens.len()).filter(is_equals).collect();
    let starts = equals.windows(2).map(|pair| start_between(tokens, &depths, [pair[0], pair[1]]));
    starts.filter_map(Result::transpose).next().transpose()
}

/// Where an equation starts between two signs `=`, unless both belong to one.
fn start_between(
    tokens: &[Token],
    depths: &[usize],
    [first, second]: [usize; 2],
) -> Result<Option<usize>> {
    // Each run of breaks at which one equation can end and another start: its strength, its end,
    // and the sign that follows it.
    let mut places = Vec::new();
    for i in (first + 1..second).filter(|&i| depths[i] == 0 && can_end(&tokens[i - 1].kind)) {
        let run = tokens[i..].iter().map_while(|token| match token.kind {
            Kind::Break(strength) => Some(strength),
            _ => None,
        });
        let end = i + run.clone().count();
        let sign = match tokens[end].kind {
            Kind::Sign(sign @ ('+' | '-')) => Some(sign),
            Kind::Sign('=' | '*' | '/' | '×' | '^' | '_') => continue,
            _ => None,
        };
        places.extend(run.max().map(|strength| (strength, end, sign)));
    }
    let (Some(&strongest), Some(&last)) = (places.iter().max(), places.last()) else {
        return Ok(None);
    };
    match (strongest, last) {
        ((Break::Row, at, Some('-')), (Break::Line, _, None)) => {
            refuse(tokens[at].at, "does an equation start here? Put `;` between equations")
        }
        // A line that starts with a sign continues the equation before it.
        ((_, _, Some(_)), (Break::Quad | Break::Line | Break::Row, at, None)) | ((_, at, _), _) => {
            Ok(Some(at))
        }
    }
}

impl Statements {
    /// Adds an equation, with each break in it as a space.
    fn push(&mut self, tokens: &[Token], end: usize) {
        let (mut equation, mut gap) = (Vec::new(), Gap::default());
        for (i, token) in tokens.iter().enumerate() {
            if let Kind::Break(strength) = token.kind {
                gap = gap.plus(Gap { width: 1, shown: strength != Break::Line });
                continue;
            }
            // At the start or end of a line, × is the sign that a product goes on.
            let beside = [i.checked_sub(1), Some(i + 1)].map(|i| tokens.get(i?));
            let kind = match token.kind {
                Kind::Sign('×') if beside.iter().flatten().any(|t| is_break(&t.kind)) => {
                    Kind::Sign('*')
                }
                _ => token.kind.clone(),
            };
            equation.push(Token { kind, gap: token.gap.plus(core::mem::take(&mut gap)), ..*token });
        }
        if !equation.is_empty() {
            let trailing = tokens.iter().rev().take_while(|token| is_break(&token.kind)).last();
            equation.push(Token { kind: Kind::End, at: trailing.map_or(end, |t| t.at), gap });
            self.equations.push(equation);
        }
    }
}
