//! The numbers and titles of equations, which must not become factors.

use alloc::vec::Vec;

use super::statements::{can_end, depths, is_break, is_punctuation};
use super::token::{Break, Gap, Kind, Token};
use crate::symbolic::error::{Result, refuse};

/// Drops the numbers of equations, such as `\qquad (3)`.
pub(super) fn without_labels(tokens: Vec<Token>) -> Result<Vec<Token>> {
    let (depths, mut kept, mut i) = (depths(&tokens), Vec::<Token>::new(), 0);
    while let Some(token) = tokens.get(i) {
        let is_outer_bracket = token.kind == Kind::Sign('(') && depths[i] == 0;
        let close = is_outer_bracket.then(|| (i + 1..tokens.len()).find(|&j| depths[j] == 0));
        match close.flatten().filter(|&j| tokens[j].kind == Kind::Sign(')')) {
            Some(j) if is_label(&kept, &tokens[i..=j], &tokens[j + 1..])? => i = j,
            _ => kept.push(token.clone()),
        }
        i += 1;
    }
    Ok(kept)
}

fn is_label(before: &[Token], bracket: &[Token], after: &[Token]) -> Result<bool> {
    let inside: Vec<_> = bracket[1..bracket.len() - 1].iter().map(|token| &token.kind).collect();
    let numbered = match inside[..] {
        [Kind::Number(n)] | [Kind::Number(n), Kind::Primes(_)] => !n.starts_with(['0', '.']),
        [Kind::Number(n), Kind::Letter(part)] => {
            !n.starts_with(['0', '.']) && matches!(part.letter, 'a'..='f')
        }
        [Kind::Letter(_), Kind::Number(n)] => n.starts_with('.'),
        [Kind::Sign('*')] => true,
        _ => false,
    };
    let named = inside.iter().all(|kind| matches!(kind, Kind::Letter(_) | Kind::Digits(_)))
        && !inside.is_empty();

    let is_soft = |kind: &Kind| is_break(kind) && !is_punctuation(kind);
    let (last, next) = (before.last().map(|t| &t.kind), after.first().map(|t| &t.kind));
    let previous = before.iter().map(|token| &token.kind).rfind(|kind| !is_soft(kind));
    let starts_line = last.is_none_or(|k| matches!(k, Kind::Break(Break::Line | Break::Row)));
    let ends = next.is_none_or(|kind| is_break(kind) || is_punctuation(kind));
    let following = after.iter().map(|token| &token.kind).find(|kind| !is_soft(kind));

    // The space that sets it apart from the equation, and whether that is a break of some kind.
    let (gap, apart) = if following == Some(&Kind::Sign('=')) {
        return Ok(false);
    } else if previous.is_none_or(is_punctuation) && ends {
        return Ok(numbered || named);
    } else if previous.is_some_and(can_end) && ends {
        (bracket[0].gap, last.filter(|kind| is_soft(kind)))
    } else if previous.is_none_or(is_punctuation) || starts_line && previous.is_some_and(can_end) {
        if next.is_some_and(|kind| matches!(kind, Kind::Sign(_)) && !kind.opens()) {
            return Ok(false);
        }
        (after.first().map_or(Gap::default(), |token| token.gap), None)
    } else {
        return Ok(false);
    };
    if numbered && (apart.is_some() || gap.width > 1) {
        Ok(true)
    } else if numbered && !gap.touches() || named && apart == Some(&Kind::Break(Break::Quad)) {
        let cause = "is this the equation's label, or a factor? Leave it out, or join it with `*`";
        refuse(bracket[0].at, cause)
    } else {
        Ok(false)
    }
}

/// Refuses a word or a number on a line of its own, with no operator to join it to an equation.
pub(super) fn refuse_stray_lines(tokens: &[Token]) -> Result<()> {
    let lines = tokens.split(|token| matches!(token.kind, Kind::Break(Break::Line | Break::Stop)));
    let lines: Vec<_> = lines.filter(|line| !line.is_empty()).collect();
    for (i, line) in lines.iter().enumerate().filter(|_| lines.len() > 1) {
        let small = line.iter().filter(|t| t.kind.letter().is_some_and(|c| c.is_ascii_lowercase()));
        let is_text = |token: &Token| matches!(token.kind, Kind::Letter(_) | Kind::Number(_));
        let is_stray = matches!(line, [Token { kind: Kind::Number(_), .. }])
            || line.iter().all(is_text) && small.count() > 1;
        let joined_before =
            lines[..i].last().is_some_and(|line| !can_end(&line[line.len() - 1].kind));
        let joined_after = lines
            .get(i + 1)
            .is_some_and(|line| matches!(line[0].kind, Kind::Sign(_)) && !line[0].kind.opens());
        if is_stray && !joined_before && !joined_after {
            let cause = "is this line part of an equation? Join it with `*`, or start it with `%` \
                to make it a comment";
            return refuse(line[0].at, cause);
        }
    }
    Ok(())
}
