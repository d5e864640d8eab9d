//! Reading and writing files, so that a failure names the file and loses nothing.

use std::fs::{self, File};
use std::io::{self, BufWriter, Read, Seek, Write};
use std::path::{self, Path, PathBuf};

use crate::Failure;

const LARGEST_FILE: u64 = 256_000_000;

fn failure(verb: &str, path: &Path, cause: impl std::fmt::Display) -> Failure {
    Failure::Refusal(format!("cannot {verb} {}: {cause}", path.display()))
}

/// The text of a file of values.
pub fn read(path: &Path) -> Result<String, Failure> {
    let read = || {
        let (file, mut bytes) = (File::open(path)?, Vec::new());
        // A pipe has no length to check beforehand.
        if file.metadata()?.len() > LARGEST_FILE
            || file.take(LARGEST_FILE + 1).read_to_end(&mut bytes)? as u64 > LARGEST_FILE
        {
            return Err(io::Error::other("a values file may be at most 256 MB"));
        }
        text(
            bytes,
            "lines of NAME = VALUE, with arrays as nested lists, such as `repr(u.tolist())` prints",
        )
    };
    read().map_err(|error| failure("read", path, error))
}

/// The text of a file of rows, and whether that is all of it. A large one loses its middle.
pub fn read_ends(path: &Path) -> Result<(String, bool), Failure> {
    const END: u64 = LARGEST_FILE / 2;

    let read = || {
        let (mut file, mut bytes) = (File::open(path)?, Vec::new());
        // An even count keeps UTF-16 in step.
        let skipped = file.metadata()?.len().saturating_sub(2 * END) & !1;
        if skipped > 0 {
            (&mut file).take(END).read_to_end(&mut bytes)?;
            file.seek_relative(skipped as i64)?;
        }
        if file.take(2 * END + 2).read_to_end(&mut bytes)? as u64 > 2 * END + 1 {
            return Err(io::Error::other("a pipe may bring at most 256 MB: give the file itself"));
        }
        Ok((text(bytes, "the CSV that `vecparam solve` writes")?, skipped == 0))
    };
    read().map_err(|error| failure("read", path, error))
}

/// Decodes UTF-8, or UTF-16 with a byte-order mark. Bytes that are neither become U+FFFD, which does
/// no harm in a comment.
fn text(bytes: Vec<u8>, wanted: &str) -> io::Result<String> {
    const BINARY: [(&[u8], &str); 6] = [
        (b"\x93NUMPY", "a NumPy array"),
        (b"PK\x03\x04", "a zip archive, as NumPy's .npz and spreadsheets are"),
        (b"MATLAB ", "a MATLAB file"),
        (b"\x89HDF", "an HDF5 file"),
        (b"\x1f\x8b", "compressed with gzip"),
        (b"\x80", "a Python pickle"),
    ];
    let refusal =
        |what: &str| Err(io::Error::other(format!("it is {what}. Give text in UTF-8: {wanted}")));
    if let Some((_, what)) = BINARY.iter().find(|(start, _)| bytes.starts_with(start)) {
        return refusal(what);
    }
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
        return refusal("binary, or not text in UTF-8");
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

pub fn are_one(a: &Path, b: &Path) -> bool {
    resolved(a) == resolved(b)
}

pub fn check_distinct(
    path: &Path,
    others: &[&Option<PathBuf>],
    cause: &str,
) -> Result<(), Failure> {
    if others.iter().copied().flatten().any(|other| are_one(other, path)) {
        return Err(failure("write", path, format!("{cause}: give it another name")));
    }
    Ok(())
}

/// Copies a file to the first free name of `a.toml.old`, `a.toml.old2` and so on.
pub fn keep_copy(path: &Path) -> Result<PathBuf, Failure> {
    let mut number = 1;
    loop {
        let mut copy = path.as_os_str().to_owned();
        copy.push(if number == 1 { ".old".into() } else { format!(".old{number}") });
        match File::create_new(&copy).and_then(|_| fs::copy(path, &copy)) {
            Ok(_) => return Ok(copy.into()),
            Err(error) if error.kind() == io::ErrorKind::AlreadyExists => number += 1,
            Err(error) => return Err(failure("write", copy.as_ref(), error)),
        }
    }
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
