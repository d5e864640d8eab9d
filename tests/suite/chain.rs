use fastrand::Rng;
use vecparam::prelude::*;
use vecparam::{Adaptive, Chain, Complex, Error, FirstOrderState, Fp, Pauli, Vector};

use crate::support::{generic, generic_rotation};

fn chain(members: [[i32; 2]; 3]) -> Chain<Vector<i32, 2>, 3> {
    members.map(Vector::new).into()
}

#[test]
#[expect(clippy::op_ref)]
fn arithmetic_acts_on_each_member() {
    let (a, b) = (chain([[1, 2], [3, 4], [5, 6]]), chain([[10, 0], [0, 20], [30, 30]]));
    assert_eq!([a + b, &a + &b, [a, b].iter().sum()], [chain([[11, 2], [3, 24], [35, 36]]); 3]);
    assert_eq!([b - a, -(a - b), -&(&a - b)], [chain([[9, -2], [-3, 16], [25, 24]]); 3]);
    assert_eq!([a * 2, &a * 2, &(a * 6) / 3], [chain([[2, 4], [6, 8], [10, 12]]); 3]);
    let mut c = Chain::zero();
    c += a;
    c *= 10;
    c -= &b;
    c /= 5;
    assert_eq!(c, chain([[0, 4], [6, 4], [4, 6]]));
    assert_eq!(0.5 * a.map(|&x| f64::from(2 * x)), a.map(|&x| f64::from(x)));
}

#[test]
fn a_complex_chain_has_a_norm_and_takes_real_factors() {
    let z = Chain::new([Complex::new(1.0, 2.0), Complex::new(2.0, 4.0)].map(|z| Vector::new([z])));
    assert_eq!((z.norm(), z.scale(2.0)), (5.0, z + z));
    assert_eq!((z.scale(1e200) / Complex::from(1e200))[1], z[1]);
}

#[test]
fn members_are_reached_in_order_and_round_the_ring() {
    let a = chain([[1, 2], [3, 4], [5, 6]]);
    assert!(a.components().copied().eq(1..=6));
    assert_eq!(
        [a.before(0), a.after(0), a.after(2), a.after(usize::MAX)],
        [2, 1, 0, 1].map(|n| &a[n])
    );
    assert_eq!(Chain::try_from_fn(|n| Ok::<_, Error>(a[n])), Ok(a));
    assert_eq!(Chain::<(), 3>::try_from_fn(|n| if n < 1 { Ok(()) } else { Err(n) }), Err(1));
}

#[test]
fn a_large_chain_is_built_in_order_up_to_the_first_error() {
    let member = |n: usize| if n < 5 { Ok([n; 20]) } else { Err(n) };
    let expected = Chain::new([0, 1, 2].map(|n| [n; 20]));
    assert_eq!((Chain::try_from_fn(member), Chain::from_fn(|n| [n; 20])), (Ok(expected), expected));
    assert_eq!(Chain::<_, 9>::try_from_fn(member), Err(5));
}

#[test]
fn a_rotation_turns_each_member() {
    let rng = &mut Rng::with_seed(1);
    let (chain, rotation): (Chain<Pauli<Fp>, 2>, _) = (generic(rng), generic_rotation(rng));
    for (turned, member) in chain.rotated(&rotation).into_iter().zip(&chain) {
        assert_eq!((turned.rho, turned.r), (member.rho, rotation * member.r));
    }
}

/// A large slope is tested as it is stored, so try each place in it.
#[test]
fn one_bad_entry_in_a_large_slope_stops_the_run_before_it() {
    type Large = Chain<Vector<f64, 19>, 3>;
    for (place, bad) in (0..57).zip([f64::NAN, f64::INFINITY].into_iter().cycle()) {
        let mut state = FirstOrderState::new(Large::from_components(|| 1.0));
        let outcome = Adaptive::new(1e-9, 1e-9).evolve_to(&mut state, 2.0, |s| {
            let mut slope = -s.position;
            if s.time > 1.0 {
                slope[place / 19][place % 19] = bad;
            }
            Ok(slope)
        });
        // An infinite slope at a finite state is a pole.
        assert_eq!(outcome, Err(if bad.is_nan() { Error::NonFinite } else { Error::StepTooSmall }));
        assert!((0.99..=1.0).contains(&state.time));
        assert!(state.position.components().all(|x| (x - (-state.time).exp()).abs() < 1e-8));
    }
}
