//! Conserved quantities, brackets and ranks, against the example's table and textbook answers.

#[path = "../../examples/integrability/oscillators.rs"]
mod oscillators;

use vecparam::prelude::*;
use vecparam::verify::{Canonical, Dual, Verdict, Verifier};
use vecparam::{
    AntisymmetricP2, BlockPauli, Chain, Complex, Error, Even2, FirstOrderState, Matrix, Matrix4,
    Oscillator, Pauli, State, SymmetricP2, Vector,
};

use self::oscillators::{Shape, force};

const VERIFIER: Verifier = Verifier::new(12).with_draws(1);

/// A test to each shape, so that they share the cores.
macro_rules! table {
    ($($name:ident $shape:ty: $ranks:expr;)*) => {$(
        #[test]
        fn $name() {
            assert_eq!(<$shape>::ranks(&VERIFIER).unwrap().map(|found| found.rank), $ranks);
            assert_eq!(<$shape>::FREEDOM, $ranks[1]);
        }
    )*};
}
table! {
    ranks_at_1_1 Shape<1, 1, 2>: [2, 2];
    ranks_at_1_2 Shape<1, 2, 3>: [4, 4];
    ranks_at_2_1 Shape<2, 1, 4>: [7, 8];
    ranks_at_2_2 Shape<2, 2, 6>: [15, 16];
    ranks_at_3_1 Shape<3, 1, 6>: [15, 18];
    ranks_at_4_1 Shape<4, 1, 8>: [26, 32];
    ranks_at_3_2 Shape<3, 2, 9>: [33, 36];
}

#[test]
fn the_quantities_of_the_table_are_conserved_and_commute() {
    for checks in [Shape::<1, 2, 3>::checks(&VERIFIER), Shape::<3, 1, 6>::checks(&VERIFIER)] {
        assert!(checks.unwrap().iter().all(|bound| bound.unwrap() < 1e-16));
    }
}

#[test]
fn a_counterexample_gives_the_rate_of_change() {
    let energy = |s: &State<Matrix4<Dual>>, &(a, c): &_| Ok(Oscillator::new(a, c).energy(s));
    assert!(VERIFIER.conservation(5, force, energy).unwrap().holds());
    let verdict = VERIFIER
        .conservation(4, force::<Dual, 2, 1>, |s, _| Ok(s.velocity.trace_product(&s.velocity)));
    let Ok(Verdict::Refuted { input: (state, parameters), left, right }) = verdict else {
        panic!("the kinetic energy changes");
    };
    let power = state.velocity.trace_product(&force(&state, &parameters).unwrap());
    assert_eq!((left, right), (power + power, Dual::zero()));
}

#[test]
fn inverses_and_determinants_are_differentiated() {
    type S = State<vecparam::P2<Dual, 5, 1>>;
    let geodesic = |s: &S, _: &()| Ok(s.velocity.triple(&s.position.try_inverse()?, &s.velocity));
    let current = |s: &S, _: &()| Ok(s.velocity * s.position.try_inverse()?);
    assert!(VERIFIER.conservation(12, geodesic, current).unwrap().holds());

    // Jacobi's formula: under U̇ = U, det U grows at K times itself.
    let growth = |s: &FirstOrderState<vecparam::P2<Dual, 5, 1>>, _: &()| Ok(s.position);
    let Ok(Verdict::Refuted { input: (state, ()), left, .. }) =
        VERIFIER.conservation(10, growth, |s, _| Ok(s.position.determinant()))
    else {
        panic!("the determinant grows");
    };
    assert_eq!(left, state.position.determinant() * Dual::new(10));
}

#[test]
fn first_order_complex_and_timed_equations() {
    // Nahm's equations keep the differences of the squares, and not the squares.
    type S = FirstOrderState<Chain<Pauli<Dual>, 3>>;
    let nahm = |s: &S, _: &()| {
        let m = &s.position;
        Ok(Chain::from_fn(|n| m.after(n) * m.before(n) - m.before(n) * m.after(n)))
    };
    let square = |s: &S, n: usize| (s.position[n] * s.position[n]).rho;
    assert!(
        VERIFIER.conservation(2, nahm, |s, _| Ok(square(s, 0) - square(s, 1))).unwrap().holds()
    );
    assert!(!VERIFIER.conservation(2, nahm, |s, _| Ok(square(s, 0))).unwrap().holds());

    // Under z̈ = iωż, both ż − iωz and |ż|² are constant, and ż is not.
    type Z = State<Vector<Complex<Dual>, 1>>;
    let gyration = |s: &Z, &omega: &Dual| Ok(s.velocity * (Complex::i() * omega));
    let both = |s: &Z, &omega: &Dual| {
        Ok((s.velocity - s.position * (Complex::i() * omega), s.velocity[0].norm_sqr()))
    };
    assert!(VERIFIER.conservation(2, gyration, both).unwrap().holds());
    assert!(!VERIFIER.conservation(2, gyration, |s, _| Ok(s.velocity)).unwrap().holds());
    assert_eq!(VERIFIER.independence(2, both).unwrap().rank, 3);

    let free = |_: &State<Vector<Dual, 2>>, _: &()| Ok(Vector::zero());
    let start = VERIFIER.conservation(2, free, |s, _| Ok(s.position - s.velocity * s.time));
    assert!(start.unwrap().holds());
}

#[test]
fn the_kinetic_energy_generates_the_velocity() {
    fn check<M: Canonical + PartialEq + std::fmt::Debug>(square: fn(&M) -> Dual) {
        let kinetic = |s: &State<M>, _: &()| Ok([Dual::one(), square(&s.velocity) / Dual::new(2)]);
        let verdict = VERIFIER.commutation(2, |s, _| Ok(s.position.clone()), kinetic);
        let Ok(Verdict::Refuted { input: (state, ()), left, .. }) = verdict else {
            panic!("the bracket of U with the kinetic energy is not zero");
        };
        assert_eq!(left, state.velocity);
    }
    fn trace<M: Matrix<Entry: vecparam::Ring>>(m: &M) -> M::Entry {
        crate::dense_oracle::dense(m).0.iter().enumerate().fold(Zero::zero(), |sum, (i, row)| {
            row.iter().enumerate().fold(sum, |sum, (j, x)| sum + x.clone() * m.entry(j, i))
        })
    }
    check::<Vector<Dual, 2>>(|v| v.dot(v));
    check::<Matrix4<Dual>>(trace);
    check::<Even2<Dual, 2, 1>>(trace);
    check::<SymmetricP2<Dual, 2, 1>>(trace);
    check::<AntisymmetricP2<Dual, 2, 1>>(trace);
    check::<BlockPauli<Dual, 2>>(|m| trace(m).re);
    check::<Chain<Pauli<Dual>, 2>>(|chain| chain.iter().map(|m| trace(m).re).sum());
}

#[test]
fn ranks_are_proved_or_bounded_and_lost_values_do_not_pass() {
    type S = State<Vector<Dual, 2>>;
    let full = VERIFIER.independence(1, |s: &S, _: &()| Ok([s.position, s.velocity, s.position]));
    assert_eq!(full.unwrap().to_string(), "rank 4 (proved)");
    let constant = VERIFIER.independence(2, |s: &S, &c: &Dual| Ok([c, s.time])).unwrap();
    assert!(constant.rank == 0 && constant.error_bound > 0.0 && constant.error_bound < 1e-17);

    let lost = |_: &S, _: &()| Ok(Dual::one() / Dual::zero());
    let unit = |_: &S, _: &()| Ok(Dual::one());
    let rest = |_: &S, _: &()| Ok(Vector::zero());
    assert_eq!(VERIFIER.independence(1, lost), Err(Error::NoUsableDraw));
    assert_eq!(VERIFIER.conservation(1, rest, lost), Err(Error::NoUsableDraw));
    assert_eq!(VERIFIER.commutation(1, unit, lost), Err(Error::NoUsableDraw));
    assert_eq!(VERIFIER.commutation(1, lost, unit), Err(Error::NoUsableDraw));
}
