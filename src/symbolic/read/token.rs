//! Tokens: one for all the spellings of each symbol.

use alloc::string::String;
use alloc::vec::Vec;

use crate::symbolic::expr::{Flip, Function};

pub(super) const MAX_DEPTH: usize = 100;
pub(super) const TOO_DEEP: &str = "brackets are nested more than 100 deep";

#[derive(Clone, Debug)]
pub(super) struct Token {
    pub kind: Kind,
    pub at: usize,
    pub gap: Gap,
}

#[derive(Clone, Debug, PartialEq)]
pub(super) enum Kind {
    Letter(Glyph),
    /// The number in a name, as in `M1` or `M_{1}`.
    Digits(String),
    Number(String),
    Primes(usize),
    /// `\dot` and its like, which come before a name.
    DotsBefore(usize),
    /// Combining dots, which come after one.
    DotsAfter(usize),
    Fraction,
    Root,
    /// A function and its power, which is −1 for `sec` and its like.
    Function(Function, i32),
    Trace,
    Determinant,
    /// `inv`.
    Inverse,
    /// The name of a column, such as `U_r_0_0_1`.
    Entry(String),
    /// Σ.
    Series,
    Identity,
    Flip(Flip),
    /// An operator, a bracket or a punctuation mark.
    Sign(char),
    End,

    // The parser never sees these.
    /// A command that styles its argument, as `\mathbf` does.
    Font(Font),
    /// A command that styles the rest of its group, as `\bf` does.
    Switch(Font),
    Over,
    Break(Break),
    /// The start of an environment that can hold only whole equations.
    Table,
}

/// What stands between a token and the one before it.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(super) struct Gap {
    /// Roughly how many spaces.
    pub width: u8,
    /// Whether LaTeX would show it, as it shows `\,`.
    pub shown: bool,
}

impl Gap {
    pub fn touches(self) -> bool {
        self.width == 0
    }

    pub fn plus(self, other: Self) -> Self {
        Self { width: self.width.saturating_add(other.width), shown: self.shown || other.shown }
    }
}

/// A place where an equation may end, weakest first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Break {
    /// `&`.
    Column,
    Quad,
    Line,
    /// `\\`.
    Row,
    /// `;` and its like, where an equation must end.
    Stop,
}

/// A letter as it was drawn.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Glyph {
    pub letter: char,
    pub fonts: Fonts,
    /// Whether it is the less usual form of a letter that has two.
    pub variant: bool,
    /// Whether it has the shape that LaTeX calls `\var…`. Unicode's usual ε and φ do.
    pub var_shape: bool,
}

impl Glyph {
    pub fn new(letter: char) -> Self {
        Self { letter, fonts: Fonts::default(), variant: false, var_shape: false }
    }

    /// Whether it is this letter in an ordinary font, upright or not.
    pub fn is(self, letter: char) -> bool {
        self.letter == letter && self.fonts.within(&[Font::Upright])
    }

    pub fn is_bold(self) -> bool {
        self.fonts.has(Font::Bold) || self.fonts.has(Font::Underline)
    }
}

/// A font or an accent.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Font {
    /// The font that letters have anyway.
    Italic,
    Upright,
    Bold,
    Underline,
    Sans,
    Script,
    Blackboard,
    Fraktur,
    Hat,
    Tilde,
    Check,
}

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(super) struct Fonts(u16);

impl Fonts {
    pub fn with(self, font: Font) -> Self {
        if font == Font::Italic { self } else { Self(self.0 | 1 << font as u16) }
    }

    pub fn union(self, other: Self) -> Self {
        Self(self.0 | other.0)
    }

    pub fn has(self, font: Font) -> bool {
        self.0 & 1 << font as u16 != 0
    }

    pub fn within(self, fonts: &[Font]) -> bool {
        self.0 & !fonts.iter().fold(Self(0), |all, &font| all.with(font)).0 == 0
    }
}

impl Kind {
    pub fn opens(&self) -> bool {
        matches!(self, Self::Sign('(' | '[' | '{'))
    }

    pub fn closes(&self) -> bool {
        matches!(self, Self::Sign(')' | ']' | '}'))
    }

    pub fn letter(&self) -> Option<char> {
        if let Self::Letter(glyph) = self { Some(glyph.letter) } else { None }
    }
}

/// Whether papers usually mean an index by this letter.
pub(super) fn is_usual_index(letter: char) -> bool {
    matches!(letter, 'i'..='n')
}

/// Whether papers usually mean an independent variable by this letter.
pub(super) fn is_usual_variable(letter: char) -> bool {
    matches!(letter, 't' | 'x' | 'y' | 'z' | 's' | 'τ')
}

pub(super) fn is_break(kind: &Kind) -> bool {
    matches!(kind, Kind::Break(_))
}

pub(super) fn is_punctuation(kind: &Kind) -> bool {
    matches!(kind, Kind::Break(Break::Stop) | Kind::Sign(',' | '.'))
}

/// Whether an expression can end with this token.
pub(super) fn can_end(kind: &Kind) -> bool {
    use Kind::{Digits, DotsAfter, Entry, Flip, Identity, Letter, Number, Primes};
    kind.closes()
        || matches!(kind, Letter(_) | Digits(_) | Number(_) | Primes(_) | DotsAfter(_))
        || matches!(kind, Identity | Flip(_) | Entry(_))
}

/// The number of brackets around each token. A bracket is outside itself.
pub(super) fn depths(tokens: &[Token]) -> Vec<usize> {
    let mut depth = 0_usize;
    let of = |token: &Token| {
        let here = depth.saturating_sub(token.kind.closes().into());
        depth = if token.kind == Kind::Break(Break::Stop) { 0 } else { here };
        depth += usize::from(token.kind.opens());
        here
    };
    tokens.iter().map(of).collect()
}

/// Whether a word is in a list that has spaces between its words.
pub(super) fn listed(list: &str, word: &str) -> bool {
    list.split_ascii_whitespace().any(|other| other == word)
}
