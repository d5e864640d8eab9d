//! Padding without a buffer: text is formatted once to measure it and once to write it.

use core::fmt::{self, Alignment, Arguments, Formatter, Write};

/// The number of characters in `text`.
pub(crate) fn width(text: Arguments<'_>) -> Result<usize, fmt::Error> {
    struct Counter(usize);
    impl Write for Counter {
        fn write_str(&mut self, piece: &str) -> fmt::Result {
            self.0 += piece.chars().count();
            Ok(())
        }
    }
    let mut counter = Counter(0);
    counter.write_fmt(text)?;
    Ok(counter.0)
}

/// Writes `text` in a field of `columns` characters, to the right unless `f` says otherwise.
pub(crate) fn pad(f: &mut Formatter<'_>, columns: usize, text: Arguments<'_>) -> fmt::Result {
    let (spare, fill) = (columns.saturating_sub(width(text)?), f.fill());
    let before = match f.align() {
        Some(Alignment::Left) => 0,
        Some(Alignment::Center) => spare / 2,
        Some(Alignment::Right) | None => spare,
    };
    (0..before).try_for_each(|_| f.write_char(fill))?;
    f.write_fmt(text)?;
    (before..spare).try_for_each(|_| f.write_char(fill))
}

/// Writes a bracketed row to a line, with the columns lined up and the precision of `f`.
pub(crate) fn table<T: fmt::Display>(
    f: &mut Formatter<'_>,
    (rows, cols): (usize, usize),
    entry: impl Fn(usize, usize) -> T,
) -> fmt::Result {
    let precision = f.precision();
    let mut columns = f.width().unwrap_or(0);
    for i in 0..rows * cols {
        let cell = Cell(entry(i / cols, i % cols), precision);
        columns = columns.max(width(format_args!("{cell}"))?);
    }
    for row in 0..rows {
        f.write_str(if row == 0 { "[" } else { "\n[" })?;
        for col in 0..cols {
            f.write_str(if col == 0 { "" } else { "  " })?;
            pad(f, columns, format_args!("{}", Cell(entry(row, col), precision)))?;
        }
        f.write_char(']')?;
    }
    Ok(())
}

struct Cell<T>(T, Option<usize>);

impl<T: fmt::Display> fmt::Display for Cell<T> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        match self {
            Self(value, Some(digits)) => write!(f, "{value:.digits$}"),
            Self(value, None) => write!(f, "{value}"),
        }
    }
}
