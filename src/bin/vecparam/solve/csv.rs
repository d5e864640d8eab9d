//! Rows on standard output. No name or number needs quotes.

use std::io::{self, BufWriter, StdoutLock, Write};
use std::time::{Duration, Instant};

/// The longest that a row waits in the buffer while the run goes on.
const DELAY: Duration = Duration::from_millis(100);

pub struct Csv {
    out: BufWriter<StdoutLock<'static>>,
    flushed: Instant,
}

impl Csv {
    pub fn new() -> Self {
        Self {
            out: BufWriter::with_capacity(1 << 16, io::stdout().lock()),
            flushed: Instant::now(),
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
        for (index, field) in fields.enumerate() {
            if index > 0 {
                self.out.write_all(b",")?;
            }
            write(&mut self.out, field)?;
        }
        self.out.write_all(b"\n")
    }

    pub fn is_due(&self) -> bool {
        self.flushed.elapsed() > DELAY
    }

    pub fn flush(&mut self) -> io::Result<()> {
        self.flushed = Instant::now();
        self.out.flush()
    }
}
