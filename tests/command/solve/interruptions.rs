//! A run that is cut short from outside.

use std::io::{BufRead, BufReader};
use std::process::Stdio;

use super::{Folder, SCALAR, command};

#[test]
fn a_closed_pipe_leaves_the_run_to_finish_its_plot() {
    let folder = Folder::new("pipe");
    let mut command =
        command(r#"--form pauli --random 1 --to 7 --points 1e9 --plot a.svg "M'' = -M""#);
    let mut child = command
        .current_dir(&folder.0)
        .stdout(Stdio::piped())
        .stderr(Stdio::null())
        .spawn()
        .unwrap();
    BufReader::new(child.stdout.take().unwrap()).lines().nth(1).unwrap().unwrap();
    assert!(child.wait().unwrap().success() && folder.read("a.svg").contains("to 7 (●)"));
}

/// The first rows come quickly, and the next would take years.
#[cfg(unix)]
#[test]
fn rows_do_not_wait_and_ctrl_c_writes_the_plot() {
    let folder = Folder::new("interrupted");
    let equation = r#""U'' = -(1 + 10^16 (1 + tanh(100(t - 2.7)))) U""#;
    let mut command =
        command(&format!("{SCALAR} --random 1 --to 10 --points 11 --plot a.svg {equation}"));
    let mut child = command
        .current_dir(&folder.0)
        .stdout(Stdio::piped())
        .stderr(Stdio::piped())
        .spawn()
        .unwrap();
    let mut lines = BufReader::new(child.stdout.take().unwrap()).lines();
    assert!(lines.nth(3).unwrap().unwrap().starts_with("2.0,"));

    let kill = format!("kill -INT {}", child.id());
    assert!(std::process::Command::new("sh").args(["-c", &kill]).status().unwrap().success());
    let output = child.wait_with_output().unwrap();
    let errors = String::from_utf8(output.stderr).unwrap();
    assert!(output.status.code() == Some(130) && errors.contains("stopped at t = 2."), "{errors}");
    assert!(folder.read("a.svg").ends_with("</svg>\n"));
}
