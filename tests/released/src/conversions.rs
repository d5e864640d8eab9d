//! Operands whose type is inferred from the only impl that fits, and an array's own `map`.

use vecparam::prelude::*;
use vecparam::*;

pub fn run() {
    let (a, u) = (A2::<f64, 2, 1>::identity(), Matrix4::<f64>::zero());
    let even = u * u + &a.into();
    assert_eq!(even.commutator(&a.into()), Even::zero());
    assert_eq!(u + &SymmetricP2::<f64, 2, 1>::zero().into(), u);
    assert_eq!(Rational::new(1_i64, 2) * &Rational::from(4), Rational::from(2));
    assert_eq!(Fp::new(2) * &3.into(), Fp::new(6));
    assert_eq!(Chain::new([u, u]).as_array().map(|member| member.norm()), [0.0; 2]);
}
