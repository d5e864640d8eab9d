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
