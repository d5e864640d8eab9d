//! Reading and writing files, so that a failure names the file and loses nothing.

use std::fs::{self, File};
use std::io::{self, BufWriter, Read, Write};
use std::path::{self, Path, PathBuf};

use crate::Failure;

const LARGEST_FILE: u64 = 256_000_000;

fn failure(verb: &str, path: &Path, cause: impl std::fmt::Display) -> Failure {
    Failure::Refusal(format!("cannot {verb} {}: {cause}", path.display()))
}

/// The text of a file in UTF-8, or in UTF-16 with a byte-order mark. Bytes that are neither become
/// U+FFFD, which does no harm in a comment.
pub fn read(path: &Path) -> Result<String, Failure> {
    let read = || {
        let (file, mut bytes) = (File::open(path)?, Vec::new());
        // A pipe has no length to check beforehand.
        if file.metadata()?.len() > LARGEST_FILE
            || file.take(LARGEST_FILE + 1).read_to_end(&mut bytes)? as u64 > LARGEST_FILE
        {
            return Err(io::Error::other("a values file may be at most 256 MB"));
        }
        Ok(bytes)
    };
    let bytes = read().map_err(|error| failure("read", path, error))?;
    let wide = |unit: fn([u8; 2]) -> u16| {
        let (units, rest) = bytes[2..].as_chunks();
        let cut_short = if rest.is_empty() { "" } else { "\u{fffd}" };
        String::from_utf16_lossy(&units.iter().copied().map(unit).collect::<Vec<_>>()) + cut_short
    };
    let text = match bytes[..] {
        [0xff, 0xfe, ..] => wide(u16::from_le_bytes),
        [0xfe, 0xff, ..] => wide(u16::from_be_bytes),
        _ => String::from_utf8(bytes)
            .unwrap_or_else(|error| String::from_utf8_lossy(error.as_bytes()).into()),
    };
    if text.contains('\0') {
        return Err(failure("read", path, "it is not text in UTF-8: save it as that"));
    }
    Ok(text)
}

/// The path with its links followed, even if the file does not exist yet.
fn resolved(path: &Path) -> PathBuf {
    let in_its_folder = || {
        let path = path::absolute(path).ok()?;
        Some(path.parent()?.canonicalize().ok()?.join(path.file_name()?))
    };
    path.canonicalize().ok().or_else(in_its_folder).unwrap_or(path.into())
}

pub fn check_distinct(plot: &Path, values: [&Option<PathBuf>; 2]) -> Result<(), Failure> {
    if values.into_iter().flatten().any(|other| resolved(other) == resolved(plot)) {
        return Err(failure(
            "write",
            plot,
            "the plot would replace the values: give it another name",
        ));
    }
    Ok(())
}

/// Finds out now whether a file can be written later, and leaves it as it is.
pub fn check_writable(path: &Path) -> Result<(), Failure> {
    let outcome = match File::create_new(path) {
        Ok(_) => fs::remove_file(path),
        Err(error) if error.kind() == io::ErrorKind::AlreadyExists => {
            File::options().append(true).create(true).open(path).map(drop)
        }
        Err(error) => Err(error),
    };
    outcome.map_err(|error| failure("write", path, error))
}

/// Writes a file. One that exists is replaced only once all of the new one is written.
pub fn write(
    path: &Path,
    contents: impl FnOnce(&mut dyn Write) -> io::Result<()>,
) -> Result<(), Failure> {
    let fill = |file: File| {
        let mut file = BufWriter::new(file);
        contents(&mut file).and_then(|()| file.flush())
    };
    let target = resolved(path);
    let draft = target.with_extension(format!("{}.part", std::process::id()));
    let old = fs::metadata(&target).ok().filter(fs::Metadata::is_file);
    if old.is_some() {
        check_writable(path)?;
    }
    let outcome = match old.and_then(|old| Some((old, File::create_new(&draft).ok()?))) {
        Some((old, file)) => fill(file)
            .and_then(|()| fs::set_permissions(&draft, old.permissions()))
            .and_then(|()| fs::rename(&draft, &target))
            .inspect_err(|_| _ = fs::remove_file(&draft)),
        None => File::create(path).and_then(fill),
    };
    outcome.map_err(|error| failure("write", path, error))
}
