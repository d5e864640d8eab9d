//! `typed EQUATION N END TOLERANCE` solves an equation in P2 (N,1) with the typed crate.
//!
//! It reads the positions and then the velocities, and writes 101 rows as the command does.

use std::io::{self, BufWriter, Write};

use vecparam::{Adaptive, Chain, Components, Error, Evolve, P2, State};

type Outcome = Result<(), Box<dyn std::error::Error>>;

fn solve<M>(end: f64, tolerance: f64, force: impl Fn(&State<M>) -> Result<M, Error>) -> Outcome
where
    M: Components<Scalar = f64>,
    State<M>: Evolve<M, Scalar = f64>,
{
    let text = io::read_to_string(io::stdin())?;
    let mut numbers = text.split_whitespace().map(|word| word.parse().expect("a number"));
    let mut read = || M::from_components(|| numbers.next().expect("enough numbers"));
    let mut state = State::new(read(), read());
    let mut run = Adaptive::new(tolerance, tolerance).start(&mut state, end, force);
    let (mut out, mut digits) = (BufWriter::new(io::stdout().lock()), zmij::Buffer::new());
    for row in 0..=100 {
        let state = run.advance_to(end * f64::from(row) / 100.0)?;
        out.write_all(digits.format(state.time).as_bytes())?;
        for number in state.position.components().chain(state.velocity.components()) {
            out.write_all(b",")?;
            out.write_all(digits.format(*number).as_bytes())?;
        }
        writeln!(out)?;
    }
    Ok(out.flush()?)
}

fn oscillator<const N: usize>(end: f64, tolerance: f64) -> Outcome {
    solve::<P2<f64, N, 1>>(end, tolerance, |s| {
        Ok(-s.position - s.position.cube() - s.velocity * 1e-3)
    })
}

fn chain<const N: usize>(end: f64, tolerance: f64) -> Outcome {
    solve::<Chain<P2<f64, N, 1>, 3>>(end, tolerance, |s| {
        let (u, v) = (&s.position, &s.velocity);
        let inverse = Chain::<_, 3>::try_from_fn(|n| u[n].try_inverse())?;
        Ok(Chain::from_fn(|n| {
            v[n].triple(&inverse[n], &v[n]) + u.after(n) - u[n].triple(inverse.before(n), &u[n])
        }))
    })
}

fn main() -> Outcome {
    let arguments: Vec<_> = std::env::args().skip(1).collect();
    let [equation, size, end, tolerance] = &arguments[..] else {
        return Err("usage: typed oscillator|chain 3|8|24 END TOLERANCE".into());
    };
    let solve = match (equation.as_str(), size.as_str()) {
        ("oscillator", "3") => oscillator::<3>,
        ("oscillator", "8") => oscillator::<8>,
        ("oscillator", "24") => oscillator::<24>,
        ("chain", "3") => chain::<3>,
        ("chain", "8") => chain::<8>,
        ("chain", "24") => chain::<24>,
        _ => return Err("there is no such equation at that size".into()),
    };
    solve(end.parse()?, tolerance.parse()?)
}
