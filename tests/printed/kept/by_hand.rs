//! Each right-hand side as it is printed, and then in the ways that one would try by hand.

use vecparam::prelude::*;
use vecparam::{
    Components, Error, FirstOrderState, Oscillator, P1, P2, Pauli, Real, State,
    SymmetricCoefficient, SymmetricP2,
};

use super::{bracket, duffing, nahm, painleve, reduced, riccati, toda};

/// Makes the inputs, and measures ways to one result. The first way is the printed one.
pub trait Judge<T: Real> {
    fn draw<M: Components<Scalar = T>>(&mut self) -> M;
    fn compare<I: Copy + 'static, O: Components<Scalar = T>>(
        &mut self,
        name: &str,
        input: I,
        ways: impl Ways<I, O>,
    );
}

/// A tuple of closures, which are visited with their own types so that they can be inlined.
pub trait Ways<I, O> {
    fn visit(self, visitor: &mut impl Visitor<I, O>);
}

pub trait Visitor<I, O> {
    fn way(&mut self, way: impl Fn(&I) -> Result<O, Error> + Copy + 'static);
}

impl<I, O, A, B, C> Ways<I, O> for (A, B, C)
where
    A: Fn(&I) -> Result<O, Error> + Copy + 'static,
    B: Fn(&I) -> Result<O, Error> + Copy + 'static,
    C: Fn(&I) -> Result<O, Error> + Copy + 'static,
{
    fn visit(self, visitor: &mut impl Visitor<I, O>) {
        visitor.way(self.0);
        visitor.way(self.1);
        visitor.way(self.2);
    }
}

/// Gives three closures the type of their input.
macro_rules! compare {
    ($judge:ident, $name:literal, $input:expr, |$e:pat_param, $s:pat_param| [$($way:expr),*]) => {{
        fn like<I, O, F: Fn(&I) -> Result<O, Error>>(_: &I, way: F) -> F {
            way
        }
        let input = $input;
        let printed = like(&input, |(equation, state)| equation.right_hand_side(state));
        $judge.compare($name, input, (printed, $(like(&input, |($e, $s)| Ok($way))),*));
    }};
}

fn number<T: Real>(x: f32) -> T {
    T::from(x).unwrap()
}

pub fn in_p2<T: Real, const N: usize>(judge: &mut impl Judge<T>) {
    let [u, v, a, b]: [P2<T, N, 1>; 4] = core::array::from_fn(|_| judge.draw());
    let (coefficient, c): (vecparam::A2<T, N, 1>, _) = (judge.draw(), number(-1.5));
    let mut state = State::new(u, v);
    state.time = number(0.25);

    compare!(
        judge,
        "Riccati",
        (riccati::Equation { Q: a, R: b }, FirstOrderState::new(u)),
        |e, FirstOrderState { position: p, .. }| [
            e.Q + p * number::<T>(0.5) - p * e.R * p,
            e.Q + p * number::<T>(0.5) - p.triple(&e.R, p)
        ]
    );
    compare!(
        judge,
        "Duffing",
        (duffing::Equation { A: coefficient, c }, state),
        |e, State { position: u, .. }| [
            e.A * u + u * e.A + u * u * u * e.c,
            Oscillator::new(e.A, e.c).acceleration(u)
        ]
    );
    compare!(
        judge,
        "Toda",
        (toda::Equation { A: a, B: b }, state),
        |e, State { position: u, velocity: v, .. }| [
            v * u.try_inverse()? * v + e.A - u * e.B.try_inverse()? * u,
            v.triple(&u.try_inverse()?, v) + e.A - u.triple(&e.B.try_inverse()?, u)
        ]
    );
    compare!(
        judge,
        "Painlevé",
        (painleve::Equation { B: b }, state),
        |e, State { position: u, time, .. }| [
            u * u * u * number::<T>(2.0) + u * time + e.B,
            u.cube() * number::<T>(2.0) + u * time + e.B
        ]
    );
    let symmetric = SymmetricCoefficient::try_new(coefficient + coefficient.transpose()).unwrap();
    let state = State::<SymmetricP2<T, N, 1>>::new(judge.draw(), judge.draw());
    compare!(
        judge,
        "Reduced",
        (reduced::Equation { A: symmetric, c }, state),
        |e, State { position: u, .. }| [
            e.A.anticommutator(u) + u.cube() * e.c,
            Oscillator::new(e.A, e.c).acceleration(u)
        ]
    );
}

pub fn in_p1<T: Real, const N: usize, const L: usize, const S: usize>(judge: &mut impl Judge<T>) {
    let (u, v): (P1<T, N, L, S>, _) = (judge.draw(), judge.draw());
    compare!(
        judge,
        "Bracket",
        (bracket::Equation { V: v }, FirstOrderState::new(u)),
        |e, FirstOrderState { position: u, .. }| [
            vecparam::commutator(u * u, e.V),
            u.triple(u, &e.V) - e.V.triple(u, u)
        ]
    );
}

pub fn in_pauli<T: Real>(judge: &mut impl Judge<T>) {
    let unknowns = |[x, y, z]: [Pauli<T>; 3]| nahm::Unknowns { X: x, Y: y, Z: z };
    let state = FirstOrderState::new(unknowns(core::array::from_fn(|_| judge.draw())));
    compare!(
        judge,
        "Nahm",
        (nahm::Equation {}, state),
        |_, FirstOrderState { position: nahm::Unknowns { X: x, Y: y, Z: z }, .. }| [
            nahm::Unknowns { X: y * z - z * y, Y: z * x - x * z, Z: x * y - y * x },
            nahm::Unknowns { X: y.commutator(z), Y: z.commutator(x), Z: x.commutator(y) }
        ]
    );
}
