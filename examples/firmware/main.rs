//! The last step of the tutorial: a module that `vecparam --format rust` printed, stepped as firmware would.

#[allow(dead_code)]
#[rustfmt::skip]
mod duffing;

use vecparam::{Error, State, SymmetricP2, Symplectic};

type U = SymmetricP2<f32, 2, 1>;
const EQUATION: duffing::Equation<f32> = duffing::Equation { omega: 1.0 };

/// Advances the state by 0.01. Call it from a timer's interrupt.
fn advance(state: &mut State<U>) -> Result<(), Error> {
    Symplectic::Order4.evolve(state, 0.01, 1, |u| EQUATION.acceleration(u))
}

fn main() -> Result<(), Error> {
    // The values of start.toml. The inner brackets are the index l, which has one value.
    let position = U::new([[[1.0, 0.0]], [[0.5, 1.0]]]);
    let velocity = U::new([[[0.0, 1.0]], [[0.0, 0.0]]]);
    let mut state = State::new(position, velocity);
    for _ in 0..1000 {
        advance(&mut state)?;
    }

    // The last row that `solve` printed, to single precision.
    let r = state.position.r(0, 0);
    assert!((r[0] - 0.065_797).abs() < 1e-4 && (r[1] + 0.164_542).abs() < 1e-4);
    println!("r(0) = {r} at t = {}", state.time);
    Ok(())
}

#[test]
fn it_agrees_with_the_command() {
    main().unwrap();
}
