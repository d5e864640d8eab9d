//! Has a binary to itself, since it replaces the allocator with one that counts.

use std::fmt::Write;
use std::hint::black_box;

use vecparam::prelude::*;
use vecparam::verify::Verifier;
use vecparam::*;

struct Discard;

impl Write for Discard {
    fn write_str(&mut self, _: &str) -> std::fmt::Result {
        Ok(())
    }
}

fn work() -> Result<(), Error> {
    let mut rng = fastrand::Rng::with_seed(1);
    let u = P2::<f64, 5, 1>::from_components(|| rng.f64() * 1e-90);
    let exact = P1::<_, 2, 2, 2>::from_components(|| Rational::from(rng.i128(-9..9)));
    let rotation = Rotation::cayley(|_, _| "1/2".parse().unwrap())?;
    black_box((u * u * u, u.try_inverse()?, u.determinant(), u.exterior(1), u.to_dense()));
    black_box(exact.rotated(&rotation).try_inverse()?.odd_polynomial(&[Rational::from(1); 3]));
    black_box(BlockPauli::<f32, 3>::from_components(|| rng.f32()).try_inverse()?);
    write!(Discard, "{u:.2} {exact} {exact:?}").unwrap();

    let (system, mut state) = (Oscillator::new(A2::identity(), -1.0), State::new(u, u));
    system.evolve(&mut state, 0.01, 3)?;
    black_box(system.invariant(&state, 0.5, 4));
    let mut chain = State::new(Chain::new([u; 3]), Chain::new([u; 3]));
    Adaptive::new(1e-9, 1e-9).evolve_to(&mut chain, 1.0, |s| Ok(-s.position))?;
    assert!(Verifier::new(1).covariance(3, |u: &Matrix6<Fp>| Ok(u.cube()))?.holds());
    Ok(())
}

#[test]
fn nothing_allocates() {
    assert_eq!(allocation_counter::measure(|| work().unwrap()).count_total, 0);
    assert_eq!(allocation_counter::measure(|| drop(black_box(Box::new(1)))).count_total, 1);
}

#[test]
fn a_run_on_a_vec_allocates_nothing() {
    let mut y = vec![1.0; black_box(100)];
    let mut workspace = vec![0.0; Adaptive::workspace_len(y.len())];
    let decay = |_, y: &[f64], slope: &mut [f64]| {
        slope.iter_mut().zip(y).for_each(|(slope, y)| *slope = -y);
        Ok(())
    };
    let work = || {
        let adaptive = Adaptive::new(1e-9, 1e-9);
        let mut run = adaptive.start_slice(&mut y, 0.0, 5.0, &mut workspace, decay).unwrap();
        run.advance_to(0.5).unwrap();
        run.advance_to_event(5.0, Crossing::Either, |_, y| y[7] - 0.5).unwrap().unwrap();
        while run.step().unwrap().is_some() {}
    };
    assert_eq!(allocation_counter::measure(work).count_total, 0);
    assert!((y[99] - f64::exp(-5.0)).abs() < 1e-9);
}

#[derive(Clone)]
struct Boxed<T>(Box<T>);

impl<T> Components for Boxed<T> {
    type Scalar = T;
    type With<U> = Boxed<U>;

    fn from_components(mut next: impl FnMut() -> T) -> Self {
        Self(Box::new(next()))
    }

    fn components(&self) -> impl Iterator<Item = &T> {
        std::iter::once(&*self.0)
    }

    fn components_mut(&mut self) -> impl Iterator<Item = &mut T> {
        std::iter::once(&mut *self.0)
    }
}

#[test]
fn a_state_on_the_heap_allocates_only_what_its_right_hand_side_returns() {
    let mut state = State::new(Boxed(Box::new(1.0)), Boxed(Box::new(0.0)));
    let mut run = Adaptive::new(1e-9, 1e-9).start(&mut state, 9.0, |s| Ok(s.position.map(|x| -x)));
    run.step().unwrap();
    let before = run.report().evaluations;
    let work = || (1..=9).for_each(|time| assert!(run.advance_to(f64::from(time)).is_ok()));
    assert_eq!(allocation_counter::measure(work).count_total, run.report().evaluations - before);
}
