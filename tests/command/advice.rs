//! Each way on that a refusal names ends in something that is accepted.

use std::process::Command;

/// The status and the standard error of a command in the notation of `advice.txt`.
fn run(line: &str) -> (Option<i32>, String) {
    let (flags, equation) = line.split_once(" | ").unwrap();
    let flags = match flags.strip_prefix("solve") {
        Some(rest) => {
            format!("solve --form p2 --shape 1,1 --reduce symmetric --set U_r=1 --to 1{rest}")
        }
        None if flags.contains("--form ") => flags.into(),
        None => format!("--form {flags}"),
    };
    let mut command = Command::new(env!("CARGO_BIN_EXE_vecparam"));
    let output = command.args(flags.split(' ')).arg(equation.replace('⏎', "\n")).output().unwrap();
    (output.status.code(), String::from_utf8(output.stderr).unwrap())
}

#[test]
fn every_way_on_leads_somewhere() {
    let (table, mut faults) = (include_str!("advice.txt").replace("\r\n", "\n"), Vec::new());
    for paragraph in table.split("\n\n").skip(1) {
        let (refused, ways) = paragraph.split_once('\n').unwrap();
        let (status, refusal) = run(refused);
        for (words, followed) in ways.lines().map(|way| way.split_once(" => ").unwrap()) {
            if status != Some(1) || !refusal.contains(words) {
                faults.push(format!("{refused} must be refused with {words}: {refusal}"));
            }
            match run(followed) {
                (Some(0), _) => {}
                (_, errors) => faults.push(format!("{followed} must be accepted: {errors}")),
            }
        }
    }
    assert!(faults.is_empty(), "{}", faults.join("\n"));
}
