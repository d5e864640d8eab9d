//! Refusals, and the caret that shows their place.

use alloc::string::String;
use core::fmt;

use unicode_normalization::char::is_combining_mark;

/// A cause, and the byte offset in the input that it points to.
#[derive(Clone, Debug)]
pub(super) struct Fault {
    at: Option<usize>,
    cause: String,
}

pub(super) type Result<T> = core::result::Result<T, Fault>;

pub(super) fn refuse<T>(at: usize, cause: impl Into<String>) -> Result<T> {
    Err(Fault { at: Some(at), cause: cause.into() })
}

/// For a fault in the options, which has no place in the input.
pub(super) fn refuse_unplaced<T>(cause: impl Into<String>) -> Result<T> {
    Err(Fault { at: None, cause: cause.into() })
}

pub(super) fn ends_line(c: char) -> bool {
    matches!(c, '\n'..='\r' | '\u{85}' | '\u{2028}' | '\u{2029}')
}

/// White space, and the invisible characters that come with pasted text.
pub(super) fn is_blank(c: char) -> bool {
    c.is_whitespace() || matches!(c, '\u{200b}' | '\u{2060}' | '\u{feff}')
}

/// Why an equation was refused. It prints as the cause, then the line with a caret under the place.
///
/// ```
/// use vecparam::symbolic::{Form, VectorForm};
///
/// let error = VectorForm::derive("M' = M / 0", Form::Pauli).unwrap_err();
/// assert_eq!(error.to_string(), "division by zero\n  M' = M / 0\n           ^");
/// assert_eq!(error.offset(), Some(9));
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Error {
    message: String,
    offset: Option<usize>,
}

impl Error {
    /// The byte offset of the character above the caret. There is none if the input is blank, or
    /// if the fault is in the shape or the options.
    pub fn offset(&self) -> Option<usize> {
        self.offset
    }

    pub(super) fn unplaced(cause: &str) -> Self {
        Self { message: cause.into(), offset: None }
    }

    pub(super) fn new(Fault { at, cause }: Fault, input: &str) -> Self {
        /// The characters shown on each side of the caret.
        const REACH: usize = 60;

        // What is missing at the end of a line is shown at the last thing that is there.
        let visible = || input.char_indices().filter(|&(_, c)| !is_blank(c)).map(|(i, _)| i);
        let nearest = |at| visible().take_while(|&i| i <= at).last().or_else(|| visible().next());
        let Some(at) = at.and_then(nearest) else {
            return Self::unplaced(&cause);
        };
        let (before, after) = input.split_at(at);
        let clip = |side: &mut dyn Iterator<Item = char>| {
            let line = side.take_while(|&c| !ends_line(c)).take(REACH + 1).enumerate();
            let shown = |(i, c): (usize, char)| match c {
                _ if i == REACH => '…',
                _ if is_blank(c) => ' ',
                _ if c.is_control() => char::REPLACEMENT_CHARACTER,
                _ => c,
            };
            line.map(shown).collect::<String>()
        };
        let left: String = clip(&mut before.chars().rev()).trim_end().chars().rev().collect();
        let right = clip(&mut after.chars());
        let column = left.chars().filter(|&c| !is_combining_mark(c)).count();
        let column = column.saturating_sub(right.starts_with(is_combining_mark).into());

        let line = before.matches(ends_line).count() - before.matches("\r\n").count() + 1;
        let several = line > 1 || input.trim_end().contains(ends_line);
        let place = if several { alloc::format!("line {line}: ") } else { String::new() };
        let message =
            alloc::format!("{place}{cause}\n  {left}{}\n  {:column$}^", right.trim_end(), "");
        Self { message, offset: Some(at) }
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.message)
    }
}

impl core::error::Error for Error {}
