//! The README and the tutorial, followed in a shell.

#![cfg(unix)]

use std::path::{Path, PathBuf};
use std::process::Command;
use std::{env, fs};

const README: &str = include_str!("../../README.md");
const TUTORIAL: &str = include_str!("../../docs/tutorial.md");

/// The text of each code block that opens with `start`.
fn blocks<'a>(page: &'a str, start: &'a str) -> impl Iterator<Item = &'a str> {
    page.split(start).skip(1).map(|rest| rest.split_once("```").unwrap().0)
}

fn empty_folder(name: &str) -> PathBuf {
    let folder = Path::new(env!("CARGO_TARGET_TMPDIR")).join(name);
    let _ = fs::remove_dir_all(&folder);
    fs::create_dir_all(&folder).unwrap();
    folder
}

/// Standard output and then standard error.
fn shell(line: &str, folder: &Path) -> String {
    let built = Path::new(env!("CARGO_BIN_EXE_vecparam")).parent().unwrap();
    let path = format!("{}:{}", built.display(), env::var("PATH").unwrap());
    let mut command = Command::new("sh");
    let output = command.args(["-c", line]).env("PATH", path).current_dir(folder).output().unwrap();
    String::from_utf8([output.stdout, output.stderr].concat()).unwrap()
}

/// The lines of a text, less the seconds that a run took.
fn timeless(text: &str) -> Vec<&str> {
    let lines = text.lines().map(|line| match line.starts_with("cost:") {
        true => line.rsplit_once(',').unwrap().0,
        false => line,
    });
    lines.collect()
}

/// Saves each TOML block under the name in its first comment, and runs each console block.
fn follow(page: &str, folder: &Path) -> usize {
    for file in blocks(page, "```toml\n# ") {
        let (name, contents) = file.split_once('\n').unwrap();
        fs::write(folder.join(name), contents).unwrap();
    }
    let transcripts = crate::transcripts(page);
    for (line, shown) in &transcripts {
        assert_eq!(timeless(&shell(line, folder)), timeless(shown), "{line}");
    }
    transcripts.len()
}

#[test]
fn the_tutorial_shows_what_is_printed() {
    let folder = empty_folder("tutorial");
    assert_eq!(follow(TUTORIAL, &folder), 6);
    let printed = fs::read_to_string(folder.join("duffing.rs")).unwrap();
    assert_eq!(printed, include_str!("../../examples/firmware/duffing.rs"));
    let program = blocks(TUTORIAL, "```rust,ignore\n").next().unwrap();
    assert!(include_str!("../../examples/firmware/main.rs").contains(program));
    assert!(fs::read_to_string(folder.join("duffing.svg")).unwrap().contains("<svg"));
}

#[test]
fn the_readme_shows_what_is_printed_and_drawn() {
    let folder = empty_folder("readme");
    assert_eq!(follow(README, &folder), 3);

    let arguments = blocks(README, "```sh\ncargo run --release --features cli --").next().unwrap();
    shell(&format!("vecparam{arguments}"), &folder);
    assert_eq!(fs::read_to_string(folder.join("orbit.csv")).unwrap().lines().count(), 102);
    let drawn = fs::read_to_string(folder.join("orbit.svg")).unwrap();
    assert!(drawn.contains("Drift") && drawn.trim_end().ends_with("</svg>"));
}
