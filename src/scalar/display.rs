//! Rows of numbers, with the flags of the format applied to each.

use core::borrow::Borrow;
use core::fmt::{self, Display, Formatter, Write};

use super::text::{pad, width};

/// The `fmt` of `Display`, `LowerExp` or `UpperExp`.
pub type Notation<T> = fn(&T, &mut Formatter<'_>) -> fmt::Result;

/// Implements `Display`, `LowerExp` and `UpperExp` from one body, which is given the same trait's
/// `fmt` for each type in the list.
macro_rules! formats {
    ($(#[$doc:meta])* impl $generics:tt $M:ty, $parts:tt, $(where $bounds:tt,)?
        |$value:ident, $f:ident| $body:expr) => {
        formats!(@one Display $(#[$doc])* $generics $M, $parts $($bounds)? |$value, $f| $body);
        formats!(@one LowerExp $generics $M, $parts $($bounds)? |$value, $f| $body);
        formats!(@one UpperExp $generics $M, $parts $($bounds)? |$value, $f| $body);
    };
    (@one $Trait:ident $(#[$doc:meta])* [$($generics:tt)*] $M:ty, [$($notation:ident: $Part:ty),*]
        $([$($bounds:tt)*])? |$value:ident, $f:ident| $body:expr) => {
        $(#[$doc])*
        impl<$($generics)*> core::fmt::$Trait for $M
        where
            $($Part: core::fmt::$Trait,)*
            $($($bounds)*)?
        {
            fn fmt(&self, $f: &mut core::fmt::Formatter<'_>) -> core::fmt::Result {
                $(let $notation = <$Part as core::fmt::$Trait>::fmt;)*
                let $value = self;
                $body
            }
        }
    };
}

/// Writes a bracketed row to a line, with the columns lined up.
pub(crate) fn table<T, E: Borrow<T>>(
    f: &mut Formatter<'_>,
    notation: Notation<T>,
    (rows, cols): (usize, usize),
    entry: impl Fn(usize, usize) -> E,
) -> fmt::Result {
    let mut cells = Cells::new(f, notation);
    (0..rows * cols).try_for_each(|i| cells.make_room(entry(i / cols, i % cols).borrow()))?;
    (0..rows).try_for_each(|row| {
        f.write_str(if row == 0 { "" } else { "\n" })?;
        cells.row(f, (0..cols).map(|col| entry(row, col)))
    })
}

/// How to write numbers so that they line up.
pub(crate) struct Cells<T> {
    notation: Notation<T>,
    precision: Option<usize>,
    plus: bool,
    /// The width to reach with leading zeros.
    digits: usize,
    columns: usize,
    /// Whether to leave out the imaginary part, which must be zero.
    pub(crate) real_part_only: bool,
}

impl<T> Cells<T> {
    pub(crate) fn new(f: &Formatter<'_>, notation: Notation<T>) -> Self {
        let (precision, plus, columns) = (f.precision(), f.sign_plus(), f.width().unwrap_or(0));
        let digits = if f.sign_aware_zero_pad() { columns } else { 0 };
        Self { notation, precision, plus, digits, columns, real_part_only: false }
    }

    /// Widens the columns, if need be, to hold `value`.
    pub(crate) fn make_room(&mut self, value: &T) -> fmt::Result {
        let needed = width(format_args!("{}", self.text(value)))?;
        self.columns = self.columns.max(needed);
        Ok(())
    }

    pub(crate) fn cell(&self, f: &mut Formatter<'_>, value: &T) -> fmt::Result {
        pad(f, self.columns, format_args!("{}", self.text(value)))
    }

    pub(crate) fn row(
        &self,
        f: &mut Formatter<'_>,
        values: impl Iterator<Item: Borrow<T>>,
    ) -> fmt::Result {
        f.write_char('[')?;
        for (col, value) in values.enumerate() {
            f.write_str(if col == 0 { "" } else { "  " })?;
            self.cell(f, value.borrow())?;
        }
        f.write_char(']')
    }

    fn text(&self, value: &T) -> impl Display {
        Lazy(move |f: &mut Formatter<'_>| {
            let plain = Lazy(|f: &mut Formatter<'_>| (self.notation)(value, f));
            let flagged = Lazy(|f: &mut Formatter<'_>| match (self.plus, self.precision) {
                (false, None) => write!(f, "{plain}"),
                (true, None) => write!(f, "{plain:+}"),
                (false, Some(digits)) => write!(f, "{plain:.digits$}"),
                (true, Some(digits)) => write!(f, "{plain:+.digits$}"),
            });
            let tidy = Lazy(|f: &mut Formatter<'_>| {
                unsign_zeros(f, &flagged, negative_zeros(&plain)?, self.plus)
            });
            let kept = Lazy(|f: &mut Formatter<'_>| match self.real_part_only {
                true => before_last_plus(f, &tidy),
                false => tidy.fmt(f),
            });
            pad_with_zeros(f, &kept, self.digits)
        })
    }
}

/// Text that a closure writes when it is needed.
pub(crate) struct Lazy<F>(pub F);

impl<F: Fn(&mut Formatter<'_>) -> fmt::Result> Display for Lazy<F> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        self.0(f)
    }
}

fn each_char(text: &dyn Display, visit: &mut dyn FnMut(char) -> fmt::Result) -> fmt::Result {
    struct Visit<'a>(&'a mut dyn FnMut(char) -> fmt::Result);
    impl Write for Visit<'_> {
        fn write_str(&mut self, piece: &str) -> fmt::Result {
            piece.chars().try_for_each(&mut self.0)
        }
    }
    write!(Visit(visit), "{text}")
}

/// Whether the real part, and the imaginary part, is −0. An entry need only be printable, so its
/// unrounded text is all there is to go by.
fn negative_zeros(text: &dyn Display) -> Result<[bool; 2], fmt::Error> {
    let (mut head, mut tail, mut length) = ([b'+'; 5], [0; 6], 0);
    each_char(text, &mut |c| {
        let byte = u8::try_from(c).unwrap_or(0).to_ascii_lowercase();
        if let Some(slot) = head.get_mut(length) {
            *slot = byte;
        }
        tail.copy_within(1.., 0);
        (tail[5], length) = (byte, length + 1);
        Ok(())
    })?;
    Ok([
        matches!(head, [b'-', b'0', b'+' | b'-', ..] | [b'-', b'0', b'e', b'0', b'+' | b'-']),
        tail.ends_with(b"+-0i") || tail.ends_with(b"-0e0i"),
    ])
}

fn unsign_zeros(
    f: &mut Formatter<'_>,
    text: &dyn Display,
    [real, imaginary]: [bool; 2],
    plus: bool,
) -> fmt::Result {
    let (mut previous, mut in_number) = (None, false);
    each_char(text, &mut |c| {
        let is_spare =
            c == '-' && if in_number { imaginary && previous == Some('+') } else { real };
        let is_first = previous.replace(c).is_none();
        in_number |= c.is_alphanumeric();
        match is_spare {
            false => f.write_char(c),
            true if is_first && plus => f.write_char('+'),
            true => Ok(()),
        }
    })
}

fn before_last_plus(f: &mut Formatter<'_>, text: &dyn Display) -> fmt::Result {
    let mut pluses = 0;
    each_char(text, &mut |c| {
        pluses += i32::from(c == '+');
        Ok(())
    })?;
    each_char(text, &mut |c| {
        pluses -= i32::from(c == '+');
        if pluses > 0 { f.write_char(c) } else { Ok(()) }
    })
}

/// Puts the zeros after any sign. A word, such as `NaN`, gets none.
fn pad_with_zeros(f: &mut Formatter<'_>, text: &dyn Display, columns: usize) -> fmt::Result {
    if columns == 0 {
        return text.fmt(f);
    }
    let mut zeros = columns.saturating_sub(width(format_args!("{text}"))?);
    each_char(text, &mut |c| {
        if c != '+' && c != '-' {
            let count = core::mem::take(&mut zeros);
            (0..if c.is_ascii_digit() { count } else { 0 }).try_for_each(|_| f.write_char('0'))?;
        }
        f.write_char(c)
    })
}

formats!(
    /// Shows the lanes as a row.
    impl[T: super::Real, const W: usize] super::Lanes<T, W>, [notation: T],
    |lanes, f| table(f, notation, (1, W), |_, lane| lanes.to_array()[lane])
);
