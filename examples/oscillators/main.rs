//! Four coupled bodies in three dimensions, from the one matrix equation Ü = AU + UA + cU³.
//!
//! It draws `oscillators.svg`, or the file named as its argument.

mod plot;

use std::error::Error;

use vecparam::{GeneralA1, Oscillator, State, SymmetricCoefficient, SymmetricP1, Symplectic};

const BODIES: usize = 4;

/// With N = 1 the vectors r(0, 0, l) are the positions of the bodies.
type Positions = SymmetricP1<f64, 1, BODIES, 3>;

fn main() -> Result<(), Box<dyn Error>> {
    // Each body is tied to the origin, and by a weaker spring to its neighbours in a chain.
    let springs = |_, _, m: usize, l: usize| match m.abs_diff(l) {
        0 => -1.0 - 0.5 * l as f64,
        1 => 0.2,
        _ => 0.0,
    };
    let a = SymmetricCoefficient::try_new(GeneralA1::<_, 1, BODIES>::from_fn(springs, |_, _| 0.0))?;
    let system = Oscillator::new(a, -0.5);

    let mut state = State::new(
        Positions::new([[[[1.5, 0.0, 0.0], [0.0, 1.0, 0.2], [0.2, 0.0, 0.8], [-0.3, 0.3, 0.0]]]]),
        Positions::new([[[[0.0, 1.8, 0.2], [0.0, -0.3, 1.4], [1.3, 0.0, 0.0], [0.0, 0.4, 0.6]]]]),
    );

    let conserved = |state: &State<Positions>| {
        let (j, lax) = (system.angular_momentum(state), |k| system.invariant(state, 0.7, k));
        [("energy", system.energy(state)), ("J_z", j[0][1]), ("tr L³", lax(3)), ("tr L⁴", lax(4))]
    };
    let start = conserved(&state);

    let mut history = vec![state];
    let force = |u: &Positions| Ok(system.acceleration(u));
    Symplectic::Order4.evolve_with(&mut state, 0.02, 50_000, force, |now| history.push(*now))?;

    println!("{:8}{:>20}{:>20}", "", "t = 0", format!("t = {}", state.time));
    for ((name, before), (_, after)) in start.iter().zip(conserved(&state)) {
        println!("{name:8}{before:20.12}{after:20.12}");
    }

    let orbit = |l| history[..800].iter().step_by(2).map(|s| *s.position.r(0, 0, l)).collect();
    let drift = |i: usize| {
        // The worst in each stretch, since the error itself oscillates.
        let worst = |stretch: &[State<Positions>]| {
            let errors = stretch.iter().map(|now| (conserved(now)[i].1 / start[i].1 - 1.0).abs());
            (stretch[0].time, errors.fold(0.0, f64::max))
        };
        (start[i].0, history.chunks_exact(500).map(worst).collect())
    };
    let path = std::env::args().nth(1).unwrap_or("oscillators.svg".into());
    plot::draw(&path, (0..BODIES).map(orbit), (0..start.len()).map(drift))
        .map_err(|error| format!("cannot draw {path}: {error}"))?;
    println!("\nDrew {path}");
    Ok(())
}
