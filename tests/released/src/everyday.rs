//! Concrete types and untyped literals.

use vecparam::prelude::*;
use vecparam::verify::{Verdict, Verifier};
use vecparam::*;

pub fn run() -> Result<(), Error> {
    vectors()?;
    odd_matrices()?;
    other_matrices()?;
    pauli()?;
    scalars()?;
    equations()?;
    identities()
}

fn vectors() -> Result<(), Error> {
    // The result tells the compiler the type of the components.
    let length: f32 = Vector::new([3.0, 4.0]).norm();
    let parsed: f32 = Vector::<_, 1>::from_fn(|_| "5".parse().unwrap()).norm();
    assert_eq!(length, parsed);
    assert_eq!([Vector::new([3.0, 4.0])].iter().map(Vector::norm).sum::<f64>(), 5.0);

    let mut v = Vector::from([1, 2, 3]) * 2 - Vector::zero() + -Vector::default();
    v *= 3;
    v /= 2;
    v[0] += 1;
    assert_eq!((v.dot(&v.cross(&[1, 0, 0].into())), v.as_array()), (0, &[4, 6, 9]));
    assert_eq!([v, v].iter().sum::<Vector<_, 3>>().into_iter().sum::<i32>(), 38);
    let halved = 0.5_f32 * Vector::new([1.0, 3.0]) / 1.0;
    assert_eq!(format!("{halved:.2} {halved:?}"), "[0.50  1.50] [0.5, 1.5]");
    let z = Vector::new([Complex::new(1.0, 2.0)]);
    assert_eq!(z * Complex::from(2.0) / Complex::i(), Vector::new([Complex::new(4.0, -2.0)]));

    let basis = [[1.0, 2.0], [3.0, 4.0]].map(Vector::new);
    assert_eq!((delta(&basis), dual_basis(&basis)?[0][1]), (-2.0, 1.5));
    assert_eq!(exterior_product::<_, 2, 1>(&[basis[1]], 0), [4.0, -3.0].into());

    let turn = Rotation::try_from_rows([[0.0, -1.0], [1.0, 0.0]])?;
    assert_eq!(turn * turn.inverse(), Rotation::default());
    assert_eq!(turn * basis[0], (basis, basis[0]).rotated(&turn).1);
    assert_eq!(z.rotated(&Rotation::identity()), z);
    assert_eq!(turn.cast::<Complex<f64>>().rows()[0][1], Complex::from(-1.0));
    assert!(Rotation::from_plane(&basis[0], &basis[1], 0.5).is_ok());
    assert_eq!(Rotation::<f32, 2>::cayley(|_, _| 1.0)?.to_string().lines().count(), 2);
    Ok(())
}

fn odd_matrices() -> Result<(), Error> {
    const U: Matrix4<i32> = P2::new([[[1, 2]], [[3, 4]]], [[[0, 1]], [[1, 1]]]);
    let mut u = P2::from_fn(|n, l| *U.r(n, l).as_array(), |n, l| (*U.r_tilde(n, l)).into());
    assert_eq!(Odd::from_slices(&[1, 2, 3, 4], &[0, 1, 1, 1]), Ok(U));
    assert_eq!((u.triple(&u, &u), u.odd_power(3)?), (U * U * U, u.cube()));
    assert_eq!(u.odd_polynomial(&[3, -1]), &u * 3 - OddMatrix::cube(&u));
    assert_eq!((u.determinant(), u.delta(), u.exterior(0)), (2, -2, [4, -3].into()));
    assert_eq!(u.trace_product(&u.transpose()), u.vectors().map(|v| v.dot(v)).sum::<i32>());
    assert_eq!((u * Vector::new([1, 0, 0, 0]))[1], u.to_array::<4>()[1][0]);
    assert_eq!(P2::try_from_array(&u.to_array::<4>()), Ok(U));
    assert_eq!([P2::try_from_dense(&u.to_dense())?, P2::project_dense(&u.to_dense())], [U; 2]);
    assert_eq!(TransposedAssignment(u).entry(0, 1), u.entry(1, 0));
    u.vectors_mut::<2>().for_each(|v| *v *= 0);
    (u.r_mut(0, 0)[0], u.r_tilde_mut(0, 0)[0]) = (1, 2);
    assert_eq!(u.components().sum::<i32>(), 3);

    let single = P2::new([[[2.0]]], [[[4.0]]]);
    let inverse: P2<f32, 1, 1> = single.try_inverse()?;
    assert_eq!((inverse.entry(0, 1), single.reciprocal_condition()? > 0.0), (0.25, true));
    assert_eq!(single.to_string(), "[0  2]\n[4  0]");
    assert_eq!(Matrix6::<f64>::zero().try_inverse(), Err(Error::Singular));
    assert_eq!(U.map::<Fp>(|&x| i64::from(x).into()).check(), Ok(()));

    let p = P1::new([[[[1, 2]]]], [[[[3, 4]]]]);
    assert_eq!(p, P1::from_arrays([[[[1, 2]]]], [[[[3, 4]]]]));
    assert_eq!(p, P1::from_fn(|j, k, l| (*p.r(j, k, l)).into(), |_, _, _| [3, 4]));
    let a = A1::new([[2]], [[3]]);
    let factors: [&dyn Factor<_, _>; 2] = [&a, &p];
    assert_eq!(P1::product(&factors)? + p * a, a.anticommutator(&p));
    assert_eq!(GeneralA1::<_, 1, 1>::from(a) * p, A1::diagonal([2], [3]) * p);
    Ok(())
}

fn other_matrices() -> Result<(), Error> {
    let (u, a) = (P2::new([[[2]]], [[[3]]]), A2::diagonal(10, [[1]]));
    assert_eq!((a * A2::identity()).transpose(), A2::new(*a.alpha(), [[[[1]]]]));
    assert_eq!(a.to_string(), "a_tilde:\n[1]\nalpha:\n[10]");
    let even: Even2<_, 1, 1> = a.into();
    assert_eq!((even.try_to_coefficient(), (u * u * even).trace()), (Ok(a), 66));
    assert_eq!(Even1::<i32, 1, 1, 2>::identity().transpose().trace(), 3);
    let graded = Graded { even, odd: u };
    assert_eq!((graded * graded).trace(), 113);

    let symmetric: SymmetricP2<_, 1, 1> = (u + u.transpose()).try_into()?;
    let coefficient = SymmetricCoefficient::try_new(a)?;
    assert_eq!(coefficient.anticommutator(&symmetric).r(0, 0)[0], 55);
    assert_eq!(symmetric.sandwich(&symmetric) * 2, symmetric.jordan_triple(&symmetric, &symmetric));
    assert_eq!(*coefficient.get() * Odd::from(symmetric), a * symmetric.to_odd());
    assert_eq!(AntisymmetricP2::new([[[2.0]]]).try_inverse()?.entry(0, 1), -0.5);
    assert_eq!(SymmetricP1::new([[[[1, 2]]]]).entry(2, 0), 2);
    assert_eq!(AntisymmetricP1::<_, 1, 1, 2>::from_fn(|_, _, _| [1, 2]).entry(2, 0), -2);
    Ok(())
}

fn pauli() -> Result<(), Error> {
    let m = Pauli::new(1.0, [1.0, 0.0, 0.0]);
    let Pauli { rho, r } = m.try_inverse()?;
    assert_eq!((rho, r[0], m.determinant()), (0.5, -0.5, 2.0));
    assert_eq!(m.mul_inverse_mul(&m, &Pauli::identity())?, m * m.adjugate() / 2.0);
    assert_eq!(Pauli::new(1, [2, 3, 4]).to_string(), "[ 1+4i   3+2i]\n[-3+2i   1-4i]");
    let block = BlockPauli::new([[m]]);
    assert_eq!(block * block.try_inverse()?, BlockPauli::identity());
    assert_eq!((block[(0, 0)], block.reciprocal_condition()), (m, m.reciprocal_condition()));
    Ok(())
}

fn scalars() -> Result<(), Error> {
    let x: Rational<i64> = "1/2".parse()?;
    assert_eq!(x + Rational::new(1, 2), 1.into());
    assert_eq!((Rational::from_float(0.5)?, x.to_f64()?, x.to_f32()?), (x, 0.5, 0.5));
    assert!(x < Rational::from_integer(1) && x.to_ratio().is_ok() && !x.is_marked());
    // A second impl of `Sum`, `Product` or `From` would leave these open.
    assert_eq!((1..4).map(|n| n.into()).sum::<Fp>(), Fp::new(6));
    assert_eq!((1..4).map(Into::into).product::<Fp>().to_u64(), Ok(6));
    assert_eq!(["1/4", "1/4"].iter().map(|s| s.parse().unwrap()).sum::<Rational<i64>>(), x);
    assert_eq!(Fp::from(1 << 40).to_u64()? % Fp::MODULUS, 1 << 40);

    let batch = Lanes::<_, 2>::pack(&[Vector::new([1.0_f32]), Vector::new([2.0])])?;
    let scaled = batch * Lanes::from(2.0) + Lanes::<_, 2>::broadcast(&Vector::new([1.0]));
    assert_eq!(Lanes::unpack(&scaled).last(), Some([5.0].into()));
    assert_eq!((Lanes::new([1.0, 2.0]) * Lanes::splat(3.0)).to_array(), [3.0, 6.0]);
    Ok(())
}

fn equations() -> Result<(), Error> {
    let mut state = State::new(Vector::new([1.0, 0.0]), Vector::new([0.0, 1.0]));
    Symplectic::Order6.evolve(&mut state, 0.01_f64, 50, |r| Ok(-r / r.norm().powi(3)))?;
    Symplectic::Order2.evolve_with::<f64, _>(&mut state, 0.01, 25, |r| Ok(-r), |_| {})?;
    RungeKutta::Order4.evolve::<_, State<_>>(&mut state, 0.01, 25, |s| Ok(-s.position))?;
    assert!((state.position[0] - state.time.cos()).abs() < 1e-4);

    let mut decay = FirstOrderState::new(Vector::new([1.0]));
    let mut steps = 0;
    RungeKutta::Order4.evolve_with(&mut decay, 0.1, 10, |s| Ok(-s.position), |_| steps += 1)?;
    assert!(steps == 10 && decay.position[0] < 0.37);
    let stop = RungeKutta::Order4.evolve(&mut decay, 0.1, 1, |_| Err(Error::Custom("stop")));
    assert_eq!(stop.unwrap_err().to_string(), "stop");

    let system = Oscillator::new(A2::diagonal(-0.5, [[-0.5]]), -2.0);
    let mut state = State::new(P2::new([[[1.0]]], [[[1.0]]]), P2::zero());
    let before: [f64; 2] = [system.energy(&state), system.invariant(&state, 0.5, 2)];
    system.evolve(&mut state, 0.01, 10)?;
    let (l, _) = system.lax_pair(&state, 0.5);
    assert!((system.energy(&state) - before[0]).abs() + ((l * l).trace() - before[1]).abs() < 1e-8);
    assert_eq!(system.angular_momentum::<_, 1>(&state), [[0.0]]);
    assert!(system.acceleration(&state.position).r(0, 0)[0] < system.c);
    Ok(())
}

fn identities() -> Result<(), Error> {
    let verifier = Verifier::new(1).with_draws(2);
    match verifier.identity(2, |&(a, b): &(Fp, Fp)| Ok(a * b), |&(a, b)| Ok(a + b))? {
        Verdict::Holds { .. } => panic!("a product is no sum"),
        Verdict::Refuted { input, left, .. } => assert_eq!(input.0 * input.1, left),
    }
    assert!(verifier.covariance(3, |u: &P2<Fp, 2, 1>| Ok(u.cube()))?.holds());
    assert!(verifier.covariance::<Vector<Fp, 2>, Fp, 2>(2, |v| Ok(v.dot(v)))?.holds());
    let flatten = |v: &mut Vector<Fp, 2>| v[1] = Fp::zero();
    assert!(verifier.reduction(3, flatten, |v, _| Ok(v * v.dot(v)))?.holds());
    Ok(())
}
