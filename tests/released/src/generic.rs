//! Code bounded by each released trait, which leans on all that the bound implies.

use std::fmt::{Debug, Display};

use vecparam::num_traits::Float;
use vecparam::prelude::*;
use vecparam::*;

fn scalar<T: Scalar, const N: usize>(u: &P2<T, N, 1>) -> Box<dyn std::any::Any> {
    Box::new(u.trace_product(&u.cube()) * u.entry(0, 1).clone() + T::zero())
}

fn ring<T: Ring, Y: Layout, Z: Sign>(u: &Reduced<T, Y, Z>) -> Odd<T, Y> {
    Even::identity() * u.to_odd() * (-T::one() - T::one())
}

fn domain<T: Domain, const N: usize>(u: &P2<T, N, 1>) -> Result<T::Magnitude, Error> {
    let x = u.determinant() / u.delta();
    x.check()?;
    assert!(x != T::zero() && T::ARITHMETIC != Arithmetic::Exact);
    let turned = u.rotated(&Rotation::try_from_rows(Rotation::identity().rows().clone())?);
    assert!(&turned / T::one() == *u);
    Ok(x.times_power_of_two(2).magnitude().sqrt())
}

fn field<T: Field, Y: Square>(u: &Odd<T, Y>, x: T) -> Result<Odd<T, Y>, Error> {
    Rotation::<T, 2>::cayley(|_, _| x.clone())?;
    Ok(Odd::try_inverse(u)? * x.inv())
}

fn complexify<T: Complexify<Complex: Display>>(m: &Pauli<T>) -> String {
    let (re, im) = T::separate(m.entry(0, 0), m.entry(1, 1));
    format!("{} {m}", T::combine(re, im))
}

fn pauli_field<T: Field + Complexify>(m: &Pauli<T>) -> Result<T, Error> {
    Ok(m.try_inverse()?.determinant())
}

fn floating<T: Floating>(x: T) -> Result<T, Error> {
    let mut state = State::new(Vector::new([x]), Vector::zero());
    Symplectic::Order2.evolve(&mut state, x / x, 1, |r| Ok(-r))?;
    assert!(state.time == T::one());
    Ok(state.position[0] * x.inv() - x)
}

fn real<T: Real>(v: Vector<T, 2>) -> Result<(T, Complex<T>), Error> {
    let length: T = v.norm().max(T::epsilon()).magnitude();
    let entry = Pauli::new(length.sin(), [T::zero(); 3]).try_inverse()?.entry(0, 0);
    assert!(Lanes::<T, 2>::splat(floating(length)?).to_array()[1] < T::zero());
    Ok((Float::abs(length), entry))
}

fn fixed_int<I: FixedInt>(n: I) -> Rational<I> {
    Rational::new(n.abs().gcd(&n), n.checked_add(&n).unwrap())
        + Rational::from(I::from_u8(1).unwrap())
}

/// The scalar of a phase is a `Floating`, and a phase is `Clone` and has components.
fn phase<M, S: Phase<M>>(state: &S, dt: S::Scalar, f: fn(&S) -> M) -> Result<S::Scalar, Error> {
    let mut state = state.clone();
    RungeKutta::Order4.evolve(&mut state, dt / (dt + dt), 2, |s| Ok(f(s)))?;
    floating(*state.components().next().unwrap())
}

fn odd_matrix<M: OddMatrix, A: Anticommutator<M>>(u: &M, a: &A) -> Odd<M::Scalar, M::Layout> {
    a.anticommutator(&u.clone().cube()).to_odd()
}

fn layout<T: Ring + Display + Debug, Y: InSpace<S>, C: Fits<Y>, const S: usize>(
    u: Odd<T, Y>,
    a: &Coefficient<T, C>,
) -> String
where
    Odd<T, Y>: Copy,
{
    let v = (a * u).rotated(&Rotation::identity());
    format!("{} {:?} {a} {}", v + u, u.vectors().next(), u * u)
}

fn coupling<T: Ring, C: Coupling>(a: &Coefficient<T, C>) -> Coefficient<T, C> {
    a * a.transpose() - Coefficient::identity()
}

fn dense<M: Dense<Entry: PartialEq>>(m: &M) -> Result<M, Error> {
    let entries: DenseArray<M> = m.to_dense();
    assert_eq!(entries.len(), M::K);
    M::try_from_entries(|row, col| entries[row][col].clone())
}

fn components<M: Components<Scalar = i32>>(m: &M) -> M::With<f64> {
    m.map(|&x| x.into())
}

pub fn run() -> Result<(), Error> {
    let (u, a) = (P2::new([[[2]]], [[[3]]]), A2::diagonal(1, [[2]]));
    assert_eq!(scalar(&u).downcast_ref(), Some(&144));
    assert_eq!(ring::<_, Layout2<1, 1>, Minus>(&Reduced::project(|_, _| 1)).entry(1, 0), 2);
    assert_eq!(ring::<_, Layout1<1, 1, 1>, Plus>(&Reduced::project(|_, _| 1)).entry(1, 0), -2);
    assert_eq!(domain(&u)?, 1.0);
    assert_eq!(field(&components(&u), 0.5)?.entry(1, 0), 1.0);
    assert!(complexify(&Pauli::new(1, [0, 0, 2])).starts_with("1+2i [1+2i"));
    assert_eq!(pauli_field(&Pauli::new(2.0, [0.0; 3]))?, 0.25);
    assert_eq!(floating(Lanes::new([1.0_f32; 2]))?.to_array(), [-0.5; 2]);
    assert_eq!(real([3.0, 4.0].into())?.0, 5.0);
    assert_eq!(fixed_int(3), Rational::new(3, 2));
    assert_eq!(phase(&FirstOrderState::new(Vector::new([1.0])), 1.0, |s| s.position)?, -0.5);
    assert_eq!(odd_matrix(&u, &a), u.cube() * 3);
    assert!(layout::<_, _, Coupling2<1, 1>, 1>(u, &a).starts_with("[0  4]\n[9  0] Some([2])"));
    assert_eq!(coupling::<i32, Coupling1<1>>(&A1::identity()), Coefficient::zero());
    assert_eq!(coupling::<i32, General1<1, 2>>(&GeneralA1::identity()), Coefficient::zero());
    assert_eq!(dense(&u), Ok(u));
    Ok(())
}
