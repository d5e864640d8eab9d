//! The search for integrals and symmetries. `tests/python` follows them along trajectories.

mod dense;
mod integrable;
mod known;
mod planted;
mod typed;
mod verb;

const OSCILLATORS: &str = "U'' = AU + UA + cU³";

/// With primes for dots, which are easier to type.
fn primed(formula: &str) -> String {
    formula.replace('\u{307}', "'")
}

fn shows_what_is_printed(page: &str) {
    let shown = crate::transcripts(page);
    assert!(!shown.is_empty());
    for (line, expected) in shown {
        let output = crate::process::paste(&line).1;
        // A line with only an ellipsis stands for what is left out.
        for excerpt in expected.split("…\n") {
            assert!(output.contains(excerpt), "{line} does not print\n{excerpt}");
        }
    }
}
