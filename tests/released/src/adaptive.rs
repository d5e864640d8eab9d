//! `Adaptive` with untyped literals, from generic code, and with its types spelled out.

use std::fmt::Debug;

use vecparam::*;

const ADAPTIVE: Adaptive = Adaptive::new(1e-6, 1e-6).with_max_step(1.0).with_step_limit(99);

/// A user's own methods, with names that the crate must leave free.
trait Own: Sized {
    fn value(self) -> Self {
        self
    }

    fn scale(self) -> Self {
        self
    }
}

impl<T> Own for T {}

fn any_state<M, S>(state: &mut S, end: S::Scalar, f: fn(&S) -> M) -> Result<Report, Error>
where
    S: Evolve<M, Scalar: RealOrComplex>,
{
    ADAPTIVE.evolve_to::<M, S>(state, end.value().scale(), |s| Ok(f(s)))
}

fn any_scalar<T: RealOrComplex + Steppable>(end: T, level: T::Magnitude) -> Result<T, Error> {
    let mut state = FirstOrderState::new(Vector::new([T::one()]));
    let mut run = ADAPTIVE.start::<_, _, _>(&mut state, end, |s| Ok(s.position));
    run.advance_to_event(end, Crossing::Rising, |s| s.position[0].magnitude() - level)?;
    Ok(run.state().time)
}

fn any_real<T: Real>(end: T) -> Result<T, Error> {
    let mut state = State::new(Vector::new([T::one()]), Vector::zero());
    let mut run = ADAPTIVE.start(&mut state, end, |s| Ok(-s.position));
    Ok(run.advance_to_event(end, Crossing::Either, |s| s.position[0])?.map_or(end, |s| s.time))
}

struct Holder<'a, M, S: Evolve<M, Scalar: RealOrComplex>, F>(Run<'a, M, S, F>);

impl<M, S, F> Holder<'_, M, S, F>
where
    S: Evolve<M, Scalar: RealOrComplex> + Debug,
    F: FnMut(&S) -> Result<M, Error>,
{
    fn visit(&mut self, time: S::Scalar) -> Result<String, Error> {
        Run::<M, S, F>::advance_to(&mut self.0, time)?;
        Ok(format!("{:?}", self.0))
    }
}

fn shared<T: Send + Sync + Unpin>(value: T) -> T {
    value
}

pub fn run() -> Result<(), Error> {
    let mut state = State::new(Vector::new([1.0]), Vector::new([0.0]));
    let Report { evaluations, .. } = ADAPTIVE.evolve_to(&mut state, 1.0, |s| Ok(-s.position))?;
    ADAPTIVE.evolve_until(&mut state, 9.0, |s| Ok(s.position * -1.0), |s| s.time > 1.0)?;
    let mut run = shared(ADAPTIVE.start(&mut state, 9.0, |s| Ok(-s.position)));
    run.advance_to(4.0)?;
    run.advance_to_event(9.0, Crossing::Rising, |s| s.position[0] - 0.0)?;
    assert!(Holder(run).visit(5.0)?.starts_with("Run { state: State {") && evaluations > 0);

    // Only a later line says that these are `f32`.
    let mut state = FirstOrderState::new(Vector::new([1.0]));
    ADAPTIVE.start(&mut state, 1.0, |s| Ok(s.position)).advance_to(0.5)?;
    any_state(&mut state, 1.0, |s| s.position)?;
    assert!(f32::abs(state.position[0] - 1.0_f32.exp()) < 1e-4);

    let mut state = FirstOrderState::new(Vector::new([Complex::new(1.0, 0.0)]));
    let mut run = ADAPTIVE.start(&mut state, 1.0.into(), |s| Ok(s.position));
    run.advance_to(Default::default())?;
    assert!(run.advance_to_event(1.0.into(), Crossing::Rising, |s| s.time.re - 0.5)?.is_some());

    assert!((any_scalar(Complex::from(1.0), 2.0)?.re - 2.0_f64.ln()).abs() < 1e-5);
    assert!((any_real(2.0_f32)? - std::f32::consts::FRAC_PI_2).abs() < 1e-4);

    // These lean on a plain coefficient having one kind of anticommutator.
    let (a, u) = (A2::diagonal(1.0, [[2.0]]), SymmetricP2::new([[[1.0]]]));
    assert_eq!(a.anticommutator(&u.into()), P2::from(u * 3.0));
    assert_eq!(a.anticommutator(&Box::new(P2::from(u))), a * P2::from(u) + P2::from(u) * a);
    Ok(())
}
