//! Rows on standard output. No name or number needs quotes.

use std::io::{self, BufWriter, StdoutLock, Write};
use std::time::{Duration, Instant};

/// The longest that a row waits in the buffer while the run goes on.
const DELAY: Duration = Duration::from_millis(100);

pub struct Csv {
    out: BufWriter<StdoutLock<'static>>,
    flushed: Instant,
    /// When the clock was last read, the steps since then, and the steps between two readings.
    clocked: Instant,
    unclocked: u32,
    stride: u32,
    /// Whether the run has a use even if nobody reads its rows.
    outlives_reader: bool,
    pub is_closed: bool,
}

impl Csv {
    pub fn new(outlives_reader: bool) -> Self {
        Self {
            out: BufWriter::with_capacity(1 << 16, io::stdout().lock()),
            flushed: Instant::now(),
            clocked: Instant::now(),
            unclocked: 0,
            stride: 1,
            outlives_reader,
            is_closed: false,
        }
    }

    pub fn header(&mut self, names: impl Iterator<Item = String>) -> io::Result<()> {
        self.line(names, |out, name| out.write_all(name.as_bytes()))
    }

    /// Each number has the shortest digits that read back exactly.
    pub fn row(&mut self, row: &[f64]) -> io::Result<()> {
        let mut digits = zmij::Buffer::new();
        self.line(row.iter(), |out, &number| out.write_all(digits.format(number).as_bytes()))
    }

    fn line<F>(
        &mut self,
        fields: impl Iterator<Item = F>,
        mut write: impl FnMut(&mut BufWriter<StdoutLock>, F) -> io::Result<()>,
    ) -> io::Result<()> {
        self.unless_closed(|out| {
            for (index, field) in fields.enumerate() {
                if index > 0 {
                    out.write_all(b",")?;
                }
                write(out, field)?;
            }
            out.write_all(b"\n")
        })
    }

    fn unless_closed(
        &mut self,
        write: impl FnOnce(&mut BufWriter<StdoutLock<'static>>) -> io::Result<()>,
    ) -> io::Result<()> {
        let outcome = if self.is_closed { Ok(()) } else { write(&mut self.out) };
        let is_broken =
            outcome.as_ref().is_err_and(|error| error.kind() == io::ErrorKind::BrokenPipe);
        self.is_closed |= is_broken && self.outlives_reader;
        if self.is_closed { Ok(()) } else { outcome }
    }

    /// Whether to flush before the next step. A quick step costs no more than reading the clock, so
    /// that is done less often while the steps are quick.
    pub fn is_due(&mut self) -> bool {
        self.unclocked += 1;
        if self.unclocked < self.stride {
            return false;
        }
        let now = Instant::now();
        let is_quick = now - std::mem::replace(&mut self.clocked, now) < DELAY / 100;
        (self.stride, self.unclocked) = (if is_quick { (self.stride * 2).min(64) } else { 1 }, 0);
        now - self.flushed > DELAY
    }

    pub fn flush(&mut self) -> io::Result<()> {
        self.flushed = Instant::now();
        self.unless_closed(Write::flush)
    }
}
