//! `Verifier::lax_pair` and `Verifier::symmetry`, on known answers and on the same with one factor wrong.

use vecparam::verify::{Dual, Verifier};
use vecparam::{A2, Complex, FirstOrderState, Graded, Layout2, P2, Pauli, State, integer};

type Whole = Graded<Dual, Layout2<2, 1>>;

const VERIFIER: Verifier = Verifier::new(5);

/// Each check has a factor that must be 1.
fn holds_only_unspoiled(holds: impl Fn(Dual) -> bool) {
    assert_eq!([1, -1, 0, 2].map(|factor| holds(integer(factor))), [true, false, false, false]);
}

#[test]
fn manakovs_lax_pair() {
    holds_only_unspoiled(|one| {
        let equation = |s: &FirstOrderState<Whole>, a: &Whole| Ok(s.position.pow(2).commutator(a));
        let verdict = VERIFIER.lax_pair(3, equation, |s, &a, lambda| {
            let u = s.position;
            Ok((u + lambda * a, -(u * a + a * u + one * lambda * a * a)))
        });
        verdict.unwrap().holds()
    });
}

#[test]
fn nahms_lax_pair() {
    holds_only_unspoiled(|one| {
        let equation = |s: &FirstOrderState<[Pauli<Dual>; 3]>, _: &()| {
            let [x, y, z] = s.position;
            Ok([y.commutator(&z), z.commutator(&x), x.commutator(&y)])
        };
        let verdict = VERIFIER.lax_pair(3, equation, |s, _, lambda| {
            let [x, y, z] =
                s.position.map(|m| vecparam::Components::map(&m, |&x| Complex::from(x)));
            let (i, lambda) = (Complex::<Dual>::i(), Complex::from(lambda));
            let l = x + i * y - (i + i) * lambda * z + lambda * lambda * (x - i * y);
            Ok((l, i * z - (lambda * one) * (x - i * y)))
        });
        verdict.unwrap().holds()
    });
}

#[test]
fn symmetries_of_first_order() {
    holds_only_unspoiled(|one| {
        let equation = |s: &FirstOrderState<Whole>, a: &Whole| Ok(s.position.pow(2).commutator(a));
        let verdict = VERIFIER.symmetry(4, equation, |s, &a| {
            let u = s.position;
            Ok(u.pow(2).commutator(&a.pow(2)) + one * u.commutator(&(a * u * a)))
        });
        verdict.unwrap().holds()
    });
    holds_only_unspoiled(|one| {
        let equation = |s: &FirstOrderState<(Whole, Whole)>, _: &()| {
            Ok((s.position.1.pow(2), s.position.0.pow(2)))
        };
        let verdict = VERIFIER.symmetry(3, equation, |s, _| {
            let (u, v) = s.position;
            Ok((u.commutator(&u.commutator(&v)), -one * v.commutator(&v.commutator(&u))))
        });
        verdict.unwrap().holds()
    });
}

#[test]
fn a_symmetry_of_the_oscillators() {
    type A = A2<Dual, 2, 2>;
    holds_only_unspoiled(|one| {
        let force = |u: P2<Dual, 2, 2>, a: A| a * u + one * u * a - integer::<Dual>(2) * u.cube();
        let equation = |s: &State<_>, &a: &A| Ok(force(s.position, a));
        let verdict = VERIFIER.symmetry(5, equation, |s, &a| {
            let (u, v, f) = (s.position, s.velocity, force(s.position, a));
            let linear = |x: P2<_, 2, 2>| u * u * x - (u + u) * x * u + x * u * u + x * a + a * x;
            Ok((linear(v), linear(f) + (v + v) * u * v - u * v * v - v * v * u))
        });
        verdict.unwrap().holds()
    });
}
