//! The numbers and titles of equations, which must not become factors.

use alloc::vec::Vec;

use super::token::{Break, Gap, Kind, Token, can_end, depths, is_break, is_punctuation};
use crate::symbolic::error::{Result, refuse};

/// Drops the numbers of equations, such as `\qquad (3)`.
pub(super) fn without_labels(tokens: Vec<Token>) -> Result<Vec<Token>> {
    // A scalar that is read on its own has no label.
    if tokens.iter().all(|token| token.kind != Kind::Sign('=')) {
        return Ok(tokens);
    }
    let (depths, mut kept, mut i) = (depths(&tokens), Vec::<Token>::new(), 0);
    while let Some(token) = tokens.get(i) {
        let end = match token.kind {
            _ if depths[i] > 0 => None,
            Kind::Number(_) => Some(i),
            Kind::Sign('(' | '[') => {
                (i + 1..tokens.len()).find(|&j| depths[j] == 0).filter(|&j| tokens[j].kind.closes())
            }
            _ => None,
        };
        match end {
            Some(j) if is_label(&kept, &tokens[i..=j], &tokens[j + 1..])? => i = j,
            _ => kept.push(token.clone()),
        }
        i += 1;
    }
    Ok(kept)
}

/// How much a number, or what is in a bracket, looks like a label.
#[derive(Clone, Copy, PartialEq)]
enum Look {
    /// As `(3)`, `(2.1a)` and `(A.1)` do.
    Numbered,
    /// As `(ii)`, `(A1)`, `(1-2)` and a bare `3` do.
    Possible,
    Factor,
}

fn look(tokens: &[Token]) -> Look {
    use Kind::{Digits, Letter, Number, Primes, Sign};

    let [_, inside @ .., _] = tokens else { return Look::Possible };
    let inside: Vec<_> = inside.iter().map(|token| &token.kind).collect();
    let counts = |number: &str| !number.starts_with(['0', '.']);
    match inside[..] {
        [Number(n)] | [Number(n), Primes(_)] if counts(n) => Look::Numbered,
        [Number(n), Letter(part)] if counts(n) && matches!(part.letter, 'a'..='f') => {
            Look::Numbered
        }
        [Letter(_), Number(n)] if n.starts_with('.') => Look::Numbered,
        [Sign('*')] => Look::Numbered,
        [Number(_), Sign('-'), Number(_)] => Look::Possible,
        [_, ..] if inside.iter().all(|kind| matches!(kind, Letter(_) | Digits(_) | Number(_))) => {
            Look::Possible
        }
        _ => Look::Factor,
    }
}

fn is_label(before: &[Token], candidate: &[Token], after: &[Token]) -> Result<bool> {
    let is_soft = |kind: &Kind| is_break(kind) && !is_punctuation(kind);
    let (last, next) = (before.last().map(|t| &t.kind), after.first().map(|t| &t.kind));
    let previous = before.iter().map(|token| &token.kind).rfind(|kind| !is_soft(kind));
    let following = after.iter().map(|token| &token.kind).find(|kind| !is_soft(kind));
    let (after_stop, after_term) =
        (previous.is_none_or(is_punctuation), previous.is_some_and(can_end));
    let starts_line = matches!(last, Some(Kind::Break(Break::Line | Break::Row)));
    let ends = next.is_none_or(|kind| is_break(kind) || is_punctuation(kind));
    let before_operator = next.is_some_and(|kind| matches!(kind, Kind::Sign(_)) && !kind.opens());

    // The space that sets it apart from its equation, and the break that does if there is one.
    let look = look(candidate);
    let (gap, apart) = if following == Some(&Kind::Sign('=')) {
        return Ok(false);
    } else if after_stop && ends {
        return Ok(look != Look::Factor && candidate.len() > 1);
    } else if after_term && ends {
        (candidate[0].gap, last.filter(|kind| is_soft(kind)))
    } else if (after_stop || after_term && starts_line) && !before_operator {
        (after.first().map_or(Gap::default(), |token| token.gap), None)
    } else {
        return Ok(false);
    };
    // LaTeX's thin spaces go between factors too, so it takes several.
    let is_wide = apart.is_some() || gap.width > if gap.shown { 3 } else { 1 };
    let is_unclear = match look {
        Look::Numbered if is_wide => return Ok(true),
        Look::Numbered => !gap.touches(),
        Look::Possible => apart == Some(&Kind::Break(Break::Quad)),
        Look::Factor => false,
    };
    if is_unclear {
        let cause = "is this the equation's label, or a factor? Leave it out, or join it with `*`";
        return refuse(candidate[0].at, cause);
    }
    Ok(false)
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
