//! The search for conserved quantities. `tests/python` follows them along trajectories.

mod dense;
mod known;
mod planted;
mod typed;
mod verb;

const OSCILLATORS: &str = "U'' = AU + UA + cU³";

/// With primes for dots, which are easier to type.
fn primed(formula: &str) -> String {
    formula.replace('\u{307}', "'")
}
