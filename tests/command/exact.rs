//! The printed text of random equations evaluates exactly to what the typed crate gives.

use std::array::from_fn;
use std::ops::{Add, Mul, Sub};

use fastrand::Rng;
use vecparam::prelude::*;
use vecparam::symbolic::{Form, Reduction};
use vecparam::{A1, A2, Even, Fp, GeneralA1, Graded, Layout, Odd, P1, P2, Pauli};

use crate::equations;
use crate::interpreter::{T, Value, World, whole};

/// The odd matrices that an equation may use, each followed by its inverse.
const ODD: [&str; 6] = ["U", "U^-1", "V", "V^-1", "U'", "U'^-1"];
const EVEN: [&str; 3] = ["I", "A", "B"];
/// All but the first two are names that an index or an entry would otherwise have.
const SCALARS: [&str; 9] = ["i", "c", "λ", "μ", "ν", "n", "l", "j", "α"];

/// The accents of U, V and U′, then of the two highest derivatives, and the matrix of each.
const NAMES: [(&str, &str); 5] =
    [("", "U"), ("", "V"), ("\u{307}", "U"), ("\u{308}", "U"), ("\u{307}", "V")];

fn random(rng: &mut Rng) -> T {
    T::new(Fp::new(rng.i64(..)), Fp::new(rng.i64(..)))
}

/// An expression's text and value, and those of the same with every product reversed.
type Both<M> = [(String, M); 2];

struct Generator<'a, M> {
    rng: &'a mut Rng,
    odd: Vec<(&'static str, M)>,
    even: Vec<(&'static str, M)>,
    scalars: Vec<(&'static str, T)>,
}

impl<M> Generator<'_, M>
where
    M: Clone + Add<Output = M> + Sub<Output = M> + Mul<Output = M> + Mul<T, Output = M>,
{
    /// An expression of this degree in the unknowns, or of a lower one with the same parity.
    fn expression(&mut self, degree: usize, depth: usize) -> Both<M> {
        if degree < 2 && (depth == 0 || self.rng.u8(..3) == 0) {
            let choices = if degree == 1 { &self.odd } else { &self.even };
            let (text, value) = self.rng.choice(choices).unwrap();
            return from_fn(|_| (text.to_string(), value.clone()));
        }
        let (choice, next) =
            (self.rng.u8(..if depth == 0 { 2 } else { 7 }), depth.saturating_sub(1));
        if choice == 6 {
            let (name, k) = *self.rng.choice(&self.scalars).unwrap();
            let (text, k) = match self.rng.u8(..3) {
                0 => (format!("* 0.75 {name}^2"), k * k * whole(3) / whole(4)),
                1 => (format!("/ (-2 {name})"), whole(-1) / (k + k)),
                _ => (name.into(), k),
            };
            return self.expression(degree, next).map(|(x, m)| (format!("({x} {text})"), m * k));
        }
        if choice == 2 && degree == 3 {
            let cube = |(x, m): (String, M)| (format!("({x})^3"), m.clone() * m.clone() * m);
            return self.expression(1, 0).map(cube);
        }
        let split = if depth == 0 { 1 } else { self.rng.usize(..=degree) };
        let degrees = match choice {
            5 => [degree, degree % 2],
            _ => [split, degree - split],
        };
        let [a, b] = degrees.map(|degree| self.expression(degree, next));
        from_fn(|reversed| {
            let (a, b) = (a[reversed].clone(), b[reversed].clone());
            let ((x, m), (y, n)) = if reversed == 1 && choice != 5 { (b, a) } else { (a, b) };
            match choice {
                3 => (format!("[{x}, {y}]"), m.clone() * n.clone() - n * m),
                4 => (format!("{{{x}, {y}}}"), m.clone() * n.clone() + n * m),
                5 => (format!("({x} - {y})"), m - n),
                _ => (format!("({x} {y})"), m * n),
            }
        })
    }
}

/// A system for U″ and V′, with their values. Its scalars go into `world`.
fn system<M>(
    rng: &mut Rng,
    world: &mut World,
    form: Form,
    odd: [Option<M>; 6],
    even: Vec<M>,
) -> (String, [M; 2])
where
    M: Clone + Add<Output = M> + Sub<Output = M> + Mul<Output = M> + Mul<T, Output = M>,
{
    let mut scalars = vec![(SCALARS[0], T::i())];
    scalars.extend([1, rng.usize(2..SCALARS.len())].map(|i| (SCALARS[i], random(rng))));
    scalars.iter().for_each(|&(name, k)| world.set(name.into(), &[], Value::Scalar(k)));
    let odd = ODD.into_iter().zip(odd).filter_map(|(name, m)| Some((name, m?))).collect();
    let even: Vec<_> = EVEN.into_iter().zip(even).collect();
    // Every name is mentioned, so that every entry carries a subscript.
    let names = scalars.iter().map(|s| s.0).chain(even.iter().map(|m| m.0));
    let zero = names.collect::<Vec<_>>().join(" ");

    let high = if form == Form::Pauli { rng.usize(2..6) } else { [3, 3, 3, 5][rng.usize(..4)] };
    let reduced =
        matches!(form, Form::P1 { reduce: Some(_), .. } | Form::P2 { reduce: Some(_), .. });
    let mut generator = Generator { rng, odd, even, scalars };
    let [(u, ddu), (v, dv)] =
        [(high, if high == 5 { 1 } else { 3 }), (1, 3)].map(|(degree, depth)| {
            let [(x, m), (y, n)] = generator.expression(degree, depth);
            if reduced { (format!("({x} + {y})"), m + n) } else { (x, m) }
        });
    (format!("U'' = {u} + 0 {zero}; 2V' - {v} = 0"), [ddu, dv * (whole(1) / whole(2))])
}

impl World {
    fn set(&mut self, name: String, indices: &[usize], value: Value) {
        self.values.insert((name, from_fn(|i| indices.get(i).copied().unwrap_or(0))), value);
    }

    fn set_vectors(&mut self, marks: &str, name: &str, at: &[usize], pair: [&[T]; 2]) {
        for (tilde, vector) in ["", "\u{303}"].into_iter().zip(pair) {
            self.set(format!("r{tilde}{marks}_{name}"), at, Value::Vector(vector.into()));
        }
    }

    /// Checks every line, and that `count` vectors and scalars were given in all.
    fn check_all(&self, input: &str, form: Form, count: usize) {
        println!("{form:?}: {input}");
        let lines = equations(input, form);
        let mut parts = lines.split(String::is_empty);
        assert_eq!(parts.next().unwrap().iter().map(|line| self.check(line)).sum::<usize>(), count);
        for definition in parts.flatten() {
            self.check(definition.split_once(": ").or(definition.split_once(", and ")).unwrap().1);
        }
    }
}

/// The subscript of the duals of the `i`th of `NAMES`.
fn dual_name(i: usize) -> &'static str {
    ["U", "V", "U′"][i]
}

/// A random system in P1 or P2, with the values of all five of `NAMES`.
fn odd_system<Y: Layout>(
    rng: &mut Rng,
    world: &mut World,
    form: Form,
    coefficients: [Even<T, Y>; 2],
    inverse: impl Fn(&Odd<T, Y>) -> Option<Odd<T, Y>>,
) -> (String, Vec<Odd<T, Y>>) {
    let (Form::P1 { reduce, .. } | Form::P2 { reduce, .. }) = form else { unreachable!() };
    let mut unknowns = Vec::from([(); 3].map(|()| {
        let u = Odd::<T, Y>::zero().map(|_| random(rng));
        match reduce {
            None => u,
            Some(Reduction::Symmetric) => u.transpose() + u,
            Some(Reduction::Antisymmetric) => u.transpose() - u,
        }
    }));
    let odd = from_fn(|i| {
        let u = &unknowns[i / 2];
        let odd = if i % 2 == 0 { u.clone() } else { inverse(u)? };
        Some(Graded { even: Even::zero(), odd })
    });
    let even = [Even::identity()].into_iter().chain(coefficients);
    let even = even.map(|even| Graded { even, odd: Odd::zero() }).collect();
    let (input, results) = system(rng, world, form, odd, even);
    assert!(results.iter().all(|result| result.even == Even::zero()));
    unknowns.extend(results.map(|result| result.odd));
    (input, unknowns)
}

/// Each reduction, with and without a shape, and with `--release` several times over.
fn cases() -> impl Iterator<Item = (Rng, Option<Reduction>, bool)> {
    let reductions = [None, Some(Reduction::Symmetric), Some(Reduction::Antisymmetric)];
    (0..if cfg!(debug_assertions) { 6 } else { 36 })
        .map(move |i| (Rng::with_seed(i as u64), reductions[i % 3], i / 3 % 2 == 0))
}

fn grid(sizes: [usize; 4]) -> impl Iterator<Item = [usize; 4]> {
    let place = move |i: usize, k: usize| i / sizes[..k].iter().product::<usize>() % sizes[k];
    (0..sizes.iter().product()).map(move |i| from_fn(|k| place(i, k)))
}

fn p1<const N: usize, const L: usize, const S: usize>(
    general: bool,
    inverse: fn(&P1<T, N, L, S>) -> Option<P1<T, N, L, S>>,
) {
    for (mut rng, reduce, shaped) in cases() {
        let form = Form::P1 { shape: shaped.then_some([N, L, S]), reduce, general };
        let mut world = World { n: N, l: L, ..World::default() };
        let coefficients = ["A", "B"].map(|name| {
            let mut a = GeneralA1::<T, N, L>::zero().map(|_| random(&mut rng));
            if !general {
                a = A1::<T, N>::zero().map(|_| random(&mut rng)).into();
            }
            let a = if reduce.is_some() { a.transpose() + a } else { a };
            for at @ [j, k, lambda, l] in grid([N, N, L, L]) {
                world.set(format!("a_{name}"), &at, Value::Scalar(*a.a(j, k, lambda, l)));
                world.set(format!("a\u{303}_{name}"), &[j, k], Value::Scalar(*a.a_tilde(j, k)));
            }
            a.into()
        });
        let (input, matrices) = odd_system(&mut rng, &mut world, form, coefficients, inverse);
        for (i, (u, (dots, name))) in matrices.iter().zip(NAMES).enumerate() {
            let inverse = if i < 3 { inverse(u) } else { None };
            for at @ [j, k, l, _] in grid([N, N, L, 1]) {
                world.set_vectors(
                    dots,
                    name,
                    &at,
                    [u.r(j, k, l).as_array(), u.r_tilde(j, k, l).as_array()],
                );
                // The printed relations, which are checked too, show that these are the duals.
                if let Some(q) = &inverse {
                    let duals = [&q.r_tilde(k, j, l).as_array()[..], q.r(k, j, l).as_array()];
                    world.set_vectors("*", dual_name(i), &at, duals);
                }
            }
        }
        world.check_all(&input, form, N * N * L * if reduce.is_some() { 2 } else { 4 });
    }
}

/// `exteriors` adds what an inverse is printed in.
fn p2<const N: usize, const L: usize>(
    inverse: fn(&P2<T, N, L>) -> Option<P2<T, N, L>>,
    exteriors: fn(&mut World, &str, &P2<T, N, L>),
) {
    for (mut rng, reduce, shaped) in cases() {
        let form = Form::P2 { shape: shaped.then_some([N, L]), reduce };
        let mut world = World { n: N, l: L, ..World::default() };
        let coefficients = ["A", "B"].map(|name| {
            let a = A2::<T, N, L>::zero().map(|_| random(&mut rng));
            let a = if reduce.is_some() { a.transpose() + a } else { a };
            world.set(format!("α_{name}"), &[], Value::Scalar(*a.alpha()));
            for at @ [j, k, lambda, l] in grid([N, N, L, L]) {
                let entry = Value::Scalar(*a.a_tilde(j, k, lambda, l));
                world.set(format!("a\u{303}_{name}"), &at, entry);
            }
            a.into()
        });
        let (input, matrices) = odd_system(&mut rng, &mut world, form, coefficients, inverse);
        for (u, (dots, name)) in matrices.iter().zip(NAMES) {
            for at @ [n, l, ..] in grid([N, L, 1, 1]) {
                world.set_vectors(
                    dots,
                    name,
                    &at,
                    [u.r(n, l).as_array(), u.r_tilde(n, l).as_array()],
                );
            }
        }
        (0..3).for_each(|i| exteriors(&mut world, dual_name(i), &matrices[i]));
        world.check_all(&input, form, N * L * if reduce.is_some() { 2 } else { 4 });
    }
}

#[test]
fn p1_with_inverses() {
    p1::<2, 2, 2>(false, |u| Some(u.try_inverse().unwrap()));
}

#[test]
fn p1_with_general_coefficients() {
    p1::<2, 2, 2>(true, |u| Some(u.try_inverse().unwrap()));
}

#[test]
fn p1_with_three_different_dimensions() {
    p1::<1, 3, 2>(true, |_| None);
}

#[test]
fn p2_with_several_labels() {
    p2::<2, 3>(|_| None, |_, _, _| ());
}

#[test]
fn p2_with_inverses() {
    let exteriors = |world: &mut World, name: &str, u: &P2<T, 3, 1>| {
        for (tilde, u) in [("", *u), ("\u{303}", u.transpose())] {
            world.set(format!("Δ{tilde}_{name}"), &[], Value::Scalar(u.delta()));
            for n in 0..3 {
                let exterior = Value::Vector(u.exterior(n).as_array().into());
                world.set(format!("r{tilde}_{name}{{}}"), &[n], exterior);
            }
        }
    };
    p2::<3, 1>(|u| Some(u.try_inverse().unwrap()), exteriors);
}

#[test]
fn pauli() {
    for seed in 0..150 {
        let (mut rng, mut world) = (Rng::with_seed(seed), World::default());
        let unknowns = [(); 3].map(|()| Pauli::<T>::zero().map(|_| random(&mut rng)));
        let odd = from_fn(|i| {
            Some(if i % 2 == 0 { unknowns[i / 2] } else { unknowns[i / 2].try_inverse().unwrap() })
        });
        let (input, results) =
            system(&mut rng, &mut world, Form::Pauli, odd, vec![Pauli::identity()]);
        for (m, (dots, name)) in unknowns.iter().chain(&results).zip(NAMES) {
            world.set(format!("ρ{dots}_{name}"), &[], Value::Scalar(m.rho));
            world.set(format!("r{dots}_{name}"), &[], Value::Vector(m.r.as_array().into()));
        }
        world.check_all(&input, Form::Pauli, 4);
    }
}
