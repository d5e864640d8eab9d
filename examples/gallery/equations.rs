//! Each function solves one equation, and measures the result against its known answer.

use std::f64::consts::TAU;

use vecparam::prelude::*;
use vecparam::{Adaptive, Chain, Complex, Crossing, Error, FirstOrderState, Matrix6, P2, Pauli};
use vecparam::{RealOrComplex, State};

const ADAPTIVE: Adaptive = Adaptive::new(1e-12, 1e-12);

pub type Curve = Vec<(f64, f64)>;

pub struct Solved {
    pub error: f64,
    pub curves: Vec<Curve>,
}

/// The number u as the matrix `[[0, u], [u, 0]]`.
fn scalar<T: Copy>(u: T) -> P2<T, 1, 1> {
    P2::new([[[u]]], [[[u]]])
}

fn largest<T: RealOrComplex<Magnitude = f64>>(m: impl Components<Scalar = T>) -> f64 {
    m.components().map(T::magnitude).fold(0.0, f64::max)
}

/// Ẅ − 3iωẆ − 2ω²W = cW³. Every orbit that meets no pole closes after 2π/ω.
pub fn isochronous() -> Result<Solved, Error> {
    let (omega, c, mut rng) = (1.5, Complex::new(0.8, 0.3), fastrand::Rng::with_seed(3));
    let mut random = || Matrix6::from_components(|| Complex::new(rng.f64() - 0.5, rng.f64() - 0.5));
    let start = State::new(random(), random());
    let (mut state, period) = (start, TAU / omega);
    let mut run = ADAPTIVE.start(&mut state, period.into(), |s| {
        let (w, iw) = (s.position, Complex::new(0.0, omega));
        Ok(s.velocity * (3.0 * iw) - w * (2.0 * iw * iw) + w.cube() * c)
    });
    let mut curves = vec![Curve::new(); 3];
    for i in 0..=300 {
        let now = run.advance_to((period * f64::from(i) / 300.0).into())?;
        for (curve, z) in curves.iter_mut().zip(now.position.r(0, 0)) {
            curve.push((z.re, z.im));
        }
    }
    Ok(Solved { error: largest(state.position - start.position), curves })
}

/// Üₙ = U̇ₙUₙ⁻¹U̇ₙ + Uₙ₊₁ − UₙUₙ₋₁⁻¹Uₙ on a ring, which conserves a momentum and an energy.
pub fn toda() -> Result<Solved, Error> {
    type Ring = Chain<Matrix6<f64>, 4>;
    let mut rng = fastrand::Rng::with_seed(1);
    let mut random = || Ring::from_components(|| rng.f64() - 0.5);
    // A symmetric start keeps every U positive, and so away from poles.
    let symmetric = |m: Ring| Ring::from_fn(|n| m[n] + m[n].transpose());
    let unit = |n: usize, _| std::array::from_fn(|j| f64::from(j == n));
    let position = Ring::new([Matrix6::from_fn(unit, unit); 4]) + symmetric(random()) * 0.1;
    let mut state = State::new(position, symmetric(random()) * 0.1);

    let conserved = |s: &State<Ring>| {
        let inverse = Chain::<_, 4>::try_from_fn(|n| s.position[n].try_inverse())?;
        let rate = |n: usize| s.velocity[n] * inverse[n];
        let energy = |n| (rate(n) * rate(n) / 2.0 + s.position.after(n) * inverse[n]).trace();
        Ok((rate(0) + rate(1) + rate(2) + rate(3), (0..4).map(energy).sum::<f64>()))
    };
    let before = conserved(&state)?;
    let mut run = ADAPTIVE.start(&mut state, 10.0, |s| {
        let (u, v) = (&s.position, &s.velocity);
        let inverse = Ring::try_from_fn(|n| u[n].try_inverse())?;
        Ok(Ring::from_fn(|n| {
            v[n].triple(&inverse[n], &v[n]) + u.after(n) - u[n].triple(inverse.before(n), &u[n])
        }))
    });
    let mut curves = vec![Curve::new(); 4];
    for i in 0..=200 {
        let now = run.advance_to(0.05 * f64::from(i))?;
        for (curve, u) in curves.iter_mut().zip(&now.position) {
            curve.push((now.time, u.delta().abs().ln()));
        }
    }
    let after = conserved(&state)?;
    Ok(Solved { error: largest(after.0 - before.0).max((after.1 - before.1).abs()), curves })
}

/// Ṁ₀ = [M₁, M₂] and cyclically, whose solution from Mᵢ = (0, eᵢ) shrinks as 1/(1 + 2t).
pub fn nahm() -> Result<Solved, Error> {
    let axis = |i| Pauli::new(0.0, std::array::from_fn(|s| f64::from(s == i)));
    let start = Chain::<_, 3>::from_fn(axis);
    let mut state = FirstOrderState::new(start);
    ADAPTIVE.evolve_to(&mut state, 2.0, |s| {
        let m = &s.position;
        Ok(Chain::from_fn(|n| m.after(n).commutator(m.before(n))))
    })?;
    Ok(Solved { error: largest(state.position - start / 5.0), curves: vec![] })
}

/// ü = 2u³ + tu, backwards from t = 8 along the solution of Hastings and McLeod.
pub fn painleve() -> Result<Solved, Error> {
    let mut state = State::new(scalar(4.6922076160992236e-8), scalar(-1.3414392979067844e-7));
    state.time = 8.0;
    // The start is so small that only a relative tolerance means anything.
    Adaptive::new(1e-12, 0.0)
        .evolve_to(&mut state, 0.0, |s| Ok(s.position.cube() * 2.0 + s.position * s.time))?;
    let errors = [state.position - scalar(0.367061551548), state.velocity + scalar(0.295372105448)];
    Ok(Solved { error: largest(Chain::new(errors)), curves: vec![] })
}

/// ü = 2u³ along the real axis, where u = 1/(1 − t) must stop the run at t = 1.
pub fn at_the_pole() -> Result<Solved, Error> {
    let (mut state, mut steps) = (State::new(scalar(1.0_f64), scalar(1.0)), vec![(0.0, 0.0)]);
    let mut run = ADAPTIVE.start(&mut state, 2.0, |s| Ok(s.position.cube() * 2.0));
    loop {
        match run.step() {
            Ok(Some(now)) => steps.push((now.time, 0.0)),
            Err(Error::StepTooSmall) => break,
            other => return other.and(Err(Error::Custom("the run went through the pole"))),
        }
    }
    Ok(Solved { error: (state.time - 1.0).abs(), curves: vec![steps] })
}

/// The same by way of t = 1 + i, which reaches u(2) = −1.
pub fn round_the_pole() -> Result<Solved, Error> {
    let (one, two) = (scalar(Complex::from(1.0)), Complex::from(2.0));
    let (mut state, mut steps) = (State::new(one, one), vec![(0.0, 0.0)]);
    for end in [Complex::new(1.0, 1.0), two] {
        let mut run = ADAPTIVE.start(&mut state, end, |s| Ok(s.position.cube() * two));
        while let Some(now) = run.step()? {
            steps.push((now.time.re, now.time.im));
        }
    }
    Ok(Solved { error: largest(state.position + one), curves: vec![steps] })
}

/// ü = −2u³, whose zeros are the odd multiples of a quarter period.
pub fn zeros() -> Result<Solved, Error> {
    let (mut state, mut times) = (State::new(scalar(1.0_f64), scalar(0.0)), Vec::new());
    let mut run = ADAPTIVE.start(&mut state, 20.0, |s| Ok(s.position.cube() * -2.0));
    while let Some(s) = run.advance_to_event(20.0, Crossing::Either, |s| s.position.entry(0, 1))? {
        times.push(s.time);
    }
    let found = vecparam::Vector::new(times.try_into().or(Err(Error::Custom("not 8 zeros")))?);
    let known = vecparam::Vector::<_, 8>::from_fn(|i| (2 * i + 1) as f64 * 1.3110287771460598);
    Ok(Solved { error: largest(found - known), curves: vec![] })
}
