//! Well-known matrix equations in their usual notation, each in LaTeX and as plain text.

use super::{paragraph, read};

/// After its `#` title, an equation has two lines of `flags | text`, each followed by how it reads.
const EQUATIONS: &str = include_str!("field.txt");

#[test]
fn each_is_read_as_its_authors_meant() {
    let lines = EQUATIONS.lines().filter(|line| !line.is_empty() && !line.starts_with('#'));
    let lines: Vec<_> = lines.collect();
    assert_eq!(lines.len(), 30 * 4);
    for pair in lines.chunks(2) {
        let (flags, text) = pair[0].split_once(" | ").unwrap();
        let derived = read(flags, text);
        let meant = paragraph(&derived, 0);
        assert_eq!(meant, pair[1].trim_start(), "{text}");
        assert_eq!(read(flags, &meant).to_string(), derived.to_string(), "{text}");
    }
}
