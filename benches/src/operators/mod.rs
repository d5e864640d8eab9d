//! Right-hand sides from the field, written the obvious way, beside the same in each peer.

mod blockwise;
#[cfg(eigen)]
mod eigen;

use std::any::type_name;

use nalgebra::{Quaternion, SMatrix};
use vecparam::prelude::*;
use vecparam::{A2, Layout, Layout1, Layout2, Odd, P2, Pauli, SymmetricCoefficient, SymmetricP2};

use self::blockwise::{BRACKET, DUFFING, Glam, PAINLEVE, Peer, REDUCED, RICCATI, TODA};
use crate::peers::{Float, Split, assert_agree, random};
use crate::timing::{Contender, contender, heading, race, summarise};

trait Number: Float + Glam + From<f32> {}
impl<T: Float + Glam + From<f32>> Number for T {}

/// Our speed against nalgebra, and against the fastest peer.
type Ratios = [f64; 2];

/// Measures an equation at each shape, in `f32` and in `f64`.
macro_rules! rows {
    ($equation:ident: $($kind:ident $shape:tt)*) => {
        vec![$(rows!(@ $equation f32 $kind $shape), rows!(@ $equation f64 $kind $shape)),*]
    };
    (@ $equation:ident $T:ident P1($n:literal, $l:literal, $s:literal)) => {
        $equation::<$T, Layout1<$n, $l, $s>, { $n * $l }, { $n * $s }>(
            concat!("P1 (", $n, ",", $l, ",", $s, ")"),
        )
    };
    (@ $equation:ident $T:ident P2($n:literal, $l:literal)) => {
        $equation::<$T, Layout2<$n, $l>, $n, { $n * $l }>(concat!("P2 (", $n, ",", $l, ")"))
    };
    // For an equation that has only P2.
    (@ $equation:ident $T:ident At($n:literal, $l:literal)) => {
        $equation::<$T, $n, $l, { $n * $l }>(concat!("P2 (", $n, ",", $l, ")"))
    };
}

pub fn run() {
    let columns = ["Equation", "Shape", "Scalar", "Ours, ns", "nalgebra", "Fastest peer", "Which"];
    heading("Right-hand sides", &columns);
    let equations = [
        (
            "Riccati",
            rows!(riccati: P2(2, 1) P2(3, 1) P2(4, 1) P2(5, 1) P2(6, 1) P2(7, 1) P2(8, 1)
            P2(9, 1) P2(10, 1) P2(11, 1) P2(12, 1)),
        ),
        (
            "Duffing",
            rows!(duffing: At(2, 1) At(3, 1) At(4, 1) At(6, 1) At(8, 1) At(12, 1)
            At(2, 3) At(3, 4)),
        ),
        ("Toda", rows!(toda: At(2, 1) At(3, 1) At(4, 1) At(5, 1) At(8, 1) At(12, 1))),
        (
            "Bracket",
            rows!(bracket: P1(1, 1, 3) P1(1, 3, 3) P1(1, 4, 3) P1(2, 2, 3) P1(3, 1, 2)
            P1(4, 3, 3)),
        ),
        ("Painlevé", rows!(painleve: P2(3, 1) P2(5, 1) P2(7, 1) P2(3, 2) P1(2, 3, 3))),
        (
            "Reduced",
            rows!(reduced: At(2, 1) At(3, 1) At(4, 1) At(6, 1) At(8, 1) At(12, 1)
            At(3, 4)),
        ),
        ("Nahm", vec![nahm::<f32>(), nahm::<f64>()]),
    ];
    println!();
    for (i, peer) in ["nalgebra", "the fastest"].iter().enumerate() {
        for (name, rows) in &equations {
            summarise(&format!("{name} against {peer}"), rows.iter().map(|row| row[i]));
        }
        let all = equations.iter().flat_map(|(_, rows)| rows);
        summarise(&format!("All against {peer}"), all.map(|row| row[i]));
    }
}

/// Q + P/2 − PRP.
fn riccati<T: Number, Y: Layout, const P: usize, const Q: usize>(shape: &str) -> Ratios
where
    Odd<T, Y>: Copy,
{
    let case = Case::<T, Y, P, Q>::random();
    case.row::<RICCATI, _, _>(
        ["Riccati", shape],
        case.odd,
        |u| u,
        |&[p, q, r, _]| q + p * <T as From<f32>>::from(0.5) - p * r * p,
    )
}

/// AU + UA + cU³.
fn duffing<T: Number, const N: usize, const L: usize, const Q: usize>(shape: &str) -> Ratios {
    let case = Case::<T, Layout2<N, L>, N, Q>::random();
    let inputs = (case.coefficient(), case.odd[0], case.c);
    case.row::<DUFFING, _, _>(
        ["Duffing", shape],
        inputs,
        |u| u,
        |&(a, u, c)| a * u + u * a + u * u * u * c,
    )
}

/// One site of the Toda chain: U̇U⁻¹U̇ + U₊ − UU₋⁻¹U.
fn toda<T: Number, const N: usize, const L: usize, const Q: usize>(shape: &str) -> Ratios {
    let mut case = Case::<T, Layout2<N, 1>, N, Q>::random();
    // The peers must have digits to agree on.
    let is_tame = |u: &P2<T, N, 1>| u.reciprocal_condition().unwrap().into() > 0.01;
    case.odd = case.odd.map(|_| std::iter::repeat_with(random).find(is_tame).unwrap());
    case.row::<TODA, _, _>(["Toda", shape], case.odd, Result::unwrap, |[u, v, before, after]| {
        Ok::<_, vecparam::Error>(v * u.try_inverse()? * v + after - u * before.try_inverse()? * u)
    })
}

/// The commutator [U², V], as in a Lax equation.
fn bracket<T: Number, Y: Layout, const P: usize, const Q: usize>(shape: &str) -> Ratios
where
    Odd<T, Y>: Copy,
{
    let case = Case::<T, Y, P, Q>::random();
    case.row::<BRACKET, _, _>(
        ["Bracket", shape],
        case.odd,
        |u| u,
        |&[u, v, ..]| u * u * v - v * u * u,
    )
}

/// Painlevé II: 2U³ + tU + B.
fn painleve<T: Number, Y: Layout, const P: usize, const Q: usize>(shape: &str) -> Ratios
where
    Odd<T, Y>: Copy,
{
    let case = Case::<T, Y, P, Q>::random();
    case.row::<PAINLEVE, _, _>(
        ["Painlevé", shape],
        (case.odd, case.c),
        |u| u,
        |&([u, b, ..], t)| u * u * u * <T as From<f32>>::from(2.0) + u * t + b,
    )
}

/// AU + UA + cU³ with Ṽ = Vᵀ, which a product of two does not keep, so there is no `*` for it.
fn reduced<T: Number, const N: usize, const L: usize, const Q: usize>(shape: &str) -> Ratios {
    let mut case = Case::<T, Layout2<N, L>, N, Q>::random();
    case.odd[0] += case.odd[0].transpose();
    case.labels += case.labels.transpose();
    let a = SymmetricCoefficient::try_new(case.coefficient()).unwrap();
    let inputs = (a, SymmetricP2::try_from(case.odd[0]).unwrap(), case.c);
    case.row::<REDUCED, _, _>(["Reduced", shape], inputs, Odd::from, |&(a, u, c)| {
        a.anticommutator(&u) + u.cube() * c
    })
}

/// Nahm's equations: the three commutators of three Pauli matrices.
fn nahm<T: Number>() -> Ratios {
    let inputs: [Pauli<T>; 3] = [random(), random(), random()];
    let rates = |&[a, b, c]: &[Pauli<T>; 3]| [b * c - c * b, c * a - a * c, a * b - b * a];
    let quaternions = |m: [Pauli<T>; 3]| m.map(|m| [-m.r[0], -m.r[1], -m.r[2], m.rho]).concat();
    let (numbers, expected) = (quaternions(inputs), quaternions(rates(&inputs)));
    let peers = vec![
        blockwise::nahm::<T, Quaternion<T>>("nalgebra", &numbers),
        T::quaternions(&numbers),
        #[cfg(eigen)]
        eigen::peer(eigen::NAHM, [1, 1], &numbers, expected.len()),
    ];
    print_row(["Nahm", "Pauli"], &expected, contender(inputs, rates), peers)
}

/// The inputs of any equation, where V is P×Q.
struct Case<T, Y: Layout, const P: usize, const Q: usize> {
    odd: [Odd<T, Y>; 4],
    labels: SMatrix<T, Q, Q>,
    alpha: T,
    c: T,
}

impl<T: Number, Y: Layout, const P: usize, const Q: usize> Case<T, Y, P, Q> {
    fn random() -> Self {
        let (odd, labels) = ([(); 4].map(|()| random()), SMatrix::from_fn(|_, _| T::random()));
        Self { odd, labels, alpha: T::random(), c: T::random() }
    }

    fn coefficient<const L: usize>(&self) -> A2<T, P, L> {
        A2::from_fn(self.alpha, |j, k, m, l| self.labels[(j * L + m, k * L + l)])
    }

    fn row<const EQUATION: u8, I: 'static, O>(
        &self,
        names: [&str; 2],
        inputs: I,
        to_odd: impl Fn(O) -> Odd<T, Y>,
        ours: impl Fn(&I) -> O + 'static,
    ) -> Ratios {
        let mut expected = Split::<T, P, Q>::new(&to_odd(ours(&inputs))).to_vec();
        expected.truncate(if EQUATION == REDUCED { P * Q } else { 2 * P * Q });
        let split = self.odd.each_ref().map(Split::<T, P, Q>::new);
        let mut numbers = Vec::new();
        split.iter().for_each(|u| numbers.extend(&u.0));
        split.iter().for_each(|u| numbers.extend(&u.1));
        numbers.extend(self.labels.iter().chain([&self.alpha, &self.c]));

        let mut peers = vec![blockwise::nalgebra::<EQUATION, T, P, Q>(&numbers)];
        peers.extend(T::matrices::<EQUATION, P, Q>(&numbers));
        #[cfg(eigen)]
        peers.push(eigen::peer(EQUATION, [P, Q], &numbers, expected.len()));
        print_row(names, &expected, contender(inputs, ours), peers)
    }
}

/// The first peer is nalgebra.
fn print_row<T: Float>(
    [equation, shape]: [&str; 2],
    expected: &[T],
    ours: Contender<'static>,
    peers: Vec<Peer<T>>,
) -> Ratios {
    let (mut names, mut contenders) = (Vec::new(), vec![ours]);
    for (name, result, contender) in peers {
        assert_agree(name, &result, expected);
        names.push(name);
        contenders.push(contender);
    }
    let times = race(contenders);
    let (best, name) = times[1..].iter().zip(names).min_by(|a, b| a.0.total_cmp(b.0)).unwrap();
    let (ours, scalar) = (times[0], type_name::<T>());
    let ratios @ [nalgebra, best] = [times[1] / ours, best / ours];
    println!(
        "| {equation} | {shape} | {scalar} | {ours:.1} | {nalgebra:.2}× | {best:.2}× | {name} |"
    );
    ratios
}

/// `u * v * w` beside `triple`, which takes as many multiplications where V is square.
pub fn spelling() {
    fn row<T: Float, Y: Layout, const P: usize, const Q: usize>(shape: &str) -> f64
    where
        Odd<T, Y>: Copy,
    {
        let factors @ [u, v, w]: [Odd<T, Y>; 3] = [random(), random(), random()];
        let [found, expected] = [u * v * w, u.triple(&v, &w)].map(|u| Split::<T, P, Q>::new(&u));
        assert_agree("`u * v * w`", &found.to_vec(), &expected.to_vec());
        let times = race(vec![
            contender(factors, |&[u, v, w]| u * v * w),
            contender(factors, |[u, v, w]| u.triple(v, w)),
        ]);
        let (scalar, ratio) = (type_name::<T>(), times[0] / times[1]);
        println!("| {shape} | {scalar} | {:.1} | {:.1} | {ratio:.2}× |", times[0], times[1]);
        ratio
    }
    heading("Operators over `triple`", &["Shape", "Scalar", "`u * v * w`, ns", "`triple`", "Time"]);
    let ratios = rows!(row: P2(2, 1) P2(3, 1) P2(4, 1) P2(5, 1) P2(6, 1) P2(7, 1) P2(8, 1) P2(9, 1)
        P2(10, 1) P2(11, 1) P2(12, 1));
    println!();
    crate::timing::summarise_times("Time over `triple`", ratios);
}
