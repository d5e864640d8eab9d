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
