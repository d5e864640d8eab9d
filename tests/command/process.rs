//! The command as a process: flags, streams and exit statuses, and the output that the docs show.

use std::io::Write;
use std::process::{Child, Command, Stdio};

fn start(arguments: &[&str]) -> Child {
    let mut command = Command::new(env!("CARGO_BIN_EXE_vecparam"));
    command.args(arguments).stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped());
    command.spawn().unwrap()
}

/// The status, standard output and standard error.
pub fn run(arguments: &[&str], input: &[u8]) -> (i32, String, String) {
    let mut child = start(arguments);
    // It may stop reading before the end.
    let _ = child.stdin.take().unwrap().write_all(input);
    let output = child.wait_with_output().unwrap();
    let text = |bytes| String::from_utf8(bytes).unwrap();
    (output.status.code().unwrap(), text(output.stdout), text(output.stderr))
}

/// The words of a line, split as a shell would at spaces and double quotes.
pub fn words(line: &str) -> Vec<&str> {
    let pieces = line.split('"').enumerate();
    let split = |(index, piece): (usize, _)| match index % 2 {
        0 => str::split_whitespace(piece).collect(),
        _ => vec![piece],
    };
    pieces.flat_map(split).collect()
}

/// Runs `vecparam FLAGS "EQUATION"` as a shell would.
pub fn paste(line: &str) -> (i32, String, String) {
    assert!(!line.contains(['$', '`', '!']), "a shell would change {line}");
    run(&words(line)[1..], b"")
}

#[test]
fn the_examples_in_the_help_work() {
    let (status, help, _) = run(&["--help"], b"");
    let examples: Vec<_> = help.lines().filter(|line| line.starts_with("  vecparam ")).collect();
    assert_eq!((status, examples.len()), (0, 4));
    for example in examples {
        let (status, output, errors) = paste(example);
        assert!(status == 0 && output.contains("unknowns:"), "{example}: {errors}");
    }
}

#[test]
fn the_docs_show_what_is_printed() {
    let shown = crate::transcripts(include_str!("../../docs/command.md"));
    assert!(!shown.is_empty());
    for (line, expected) in shown {
        let (_, output, errors) = paste(&line);
        assert_eq!(output + &errors, expected);
    }
}

#[test]
fn standard_input_is_utf8_with_or_without_a_mark() {
    let plain = run(&["--form", "p2", "Ü = ωV; V' = U"], b"");
    assert_eq!((plain.0, plain.2.as_str()), (0, ""));
    assert_eq!(run(&["--form", "p2"], "Ü = ωV\nV' = U".as_bytes()), plain);
    assert_eq!(run(&["--form", "p2", "-"], "\u{feff}Ü = ωV\r\nV' = U\r\n".as_bytes()), plain);

    let endless = "ω".repeat(100_000);
    for (input, cause) in [
        (&b"\xff\xfeU\0'\0=\0U\0"[..], "UTF-16"),
        (b"\0U\0'\0=\0U", "UTF-16"),
        (b"V' = U\n\xdc = V", "line 2: byte 0xdc is not UTF-8"),
        (b"", "there is no equation"),
        (endless.as_bytes(), "10,000 characters"),
    ] {
        let (status, output, errors) = run(&["--form", "p2"], input);
        assert!(status == 1 && output.is_empty() && errors.contains(cause), "{errors}");
    }
}

#[test]
fn an_equation_may_start_with_a_minus() {
    let (status, output, _) = run(&["-U' = U", "--form", "p1"], b"");
    assert!(status == 0 && output.contains("ṙ(j,k,l) = −r(j,k,l)"), "{output}");
}

#[test]
fn a_refusal_has_status_1_and_bad_flags_have_2() {
    let (status, output, errors) = run(&["--form", "p2", "U' = U^2"], b"");
    assert!(status == 1 && output.is_empty() && errors.ends_with("  U' = U^2\n       ^\n"));
    for (flags, cause) in [
        ("U'=U", "--form"),
        ("--form p3 U'=U", "p3"),
        ("--form p2 --shape 0,1 U'=U", "a dimension is 0"),
        ("--form p2 --shape 2x1 U'=U", "`2x1` is not a dimension"),
        ("--form p2 --shape 2,1,3 U'=U", "p2 takes --shape N,L"),
        ("--form p1 --shape 2,1 U'=U", "p1 takes --shape N,L,S"),
        ("--form p2 --general U'=U", "only for --form p1"),
        ("--form pauli --shape 1,1 U'=U", "only for --form p1 and p2"),
        ("--form pauli --reduce symmetric U'=U", "only for --form p1 and p2"),
        ("--form p2 --time 2 U'=U", "`2` cannot be the time"),
        ("--form p2 --sites 0 U'=U", "from 1 to 10,000"),
        ("--form p2 --matrices a --scalars a U'=aU", "both a matrix and a scalar"),
        ("--form p2 --latex", "--latex"),
        ("--form p2 --latex U'=U", "--latex"),
    ] {
        let (status, output, errors) = run(&flags.split(' ').collect::<Vec<_>>(), b"");
        assert!(status == 2 && output.is_empty() && errors.contains(cause), "{flags}: {errors}");
    }
}

#[test]
fn a_note_goes_to_standard_error_and_the_flags_that_it_names_work() {
    let (status, output, errors) = paste(r#"vecparam --form p2 "u'' = zu + ua + b u""#);
    assert!(status == 0 && output.contains("scalars: z, a, b\n") && !output.contains("note"));
    assert!(
        errors.starts_with("note: ")
            && errors.contains("--matrices a")
            && errors.contains("--time z")
    );
    let (status, output, errors) =
        paste(r#"vecparam --form p2 --time z --matrices a,b "u'' = zu + ua + b u""#);
    assert!(
        status == 0
            && errors.is_empty()
            && output.contains("time: z\nunknowns: u\ncoefficients: a, b\n")
    );
}

#[test]
fn a_closed_pipe_is_no_error() {
    let mut child = start(&["--form", "p1", "--shape", "3,3,3"]);
    drop(child.stdout.take());
    child.stdin.take().unwrap().write_all(b"U' = U^3").unwrap();
    let output = child.wait_with_output().unwrap();
    assert_eq!((output.status.code(), output.stderr), (Some(0), vec![]));
}
