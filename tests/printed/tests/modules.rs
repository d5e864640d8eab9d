//! Checks each printed module against `vecparam solve` on dense matrices, against textbook dense
//! matrices of fractions, and with `verify`.

#[allow(dead_code)]
#[path = "../../suite/dense_oracle.rs"]
mod dense_oracle;

use std::collections::BTreeMap;
use std::marker::PhantomData;
use std::process::Command;

use dense_oracle::{Oracle, dense};
use fastrand::Rng;
use num_rational::BigRational as Big;
use vecparam::num_traits::{ToPrimitive, Zero};
use vecparam::verify::{Dual, Verifier};
use vecparam::*;

#[allow(dead_code, unused_mut, unused_variables, clippy::useless_conversion)]
mod cases {
    use super::*;

    include!(concat!(env!("OUT_DIR"), "/tests.rs"));
}

const STEP: f64 = 1e-5;
const STEPS: usize = 100;
const VERIFIER: Verifier = Verifier::new(3).with_draws(1);

type Exact = Complex<Big>;

enum Recorded {
    Scalar(Exact),
    /// 1 + t.
    Function,
    Matrix(Oracle<Exact>),
}

type Record = BTreeMap<String, Recorded>;

trait Number: Ring {
    fn random(rng: &mut Rng) -> Self;
    fn exact(&self) -> Exact;
}

impl Number for f64 {
    fn random(rng: &mut Rng) -> Self {
        (0.2 + 0.4 * rng.f64()) * if rng.bool() { 1.0 } else { -1.0 }
    }

    fn exact(&self) -> Exact {
        Big::from_float(*self).unwrap().into()
    }
}

impl Number for Big {
    fn random(rng: &mut Rng) -> Self {
        Self::new((2 * rng.i64(-9..9) + 1).into(), rng.i64(1..4).into())
    }

    fn exact(&self) -> Exact {
        self.clone().into()
    }
}

impl Number for Dual {
    fn random(rng: &mut Rng) -> Self {
        Fp::new(rng.i64(..)).into()
    }

    fn exact(&self) -> Exact {
        Big::from_integer(self.value().to_u64().unwrap().into()).into()
    }
}

impl<T: Number + num_traits::Num> Number for Complex<T> {
    fn random(rng: &mut Rng) -> Self {
        Self::new(T::random(rng), T::random(rng))
    }

    fn exact(&self) -> Exact {
        Complex::new(self.re.exact().re, self.im.exact().re)
    }
}

/// A field of a module whose layout is Y.
trait Held<Y>: Sized {
    fn draw(rng: &mut Rng) -> Self;
    fn record(&self, name: &str, record: &mut Record);
}

macro_rules! held {
    ([$($generics:tt)*] $Held:ty, $Y:ty, |$rng:pat_param| $draw:expr, |$x:pat_param| $recorded:expr) => {
        impl<$($generics)*> Held<$Y> for $Held {
            fn draw($rng: &mut Rng) -> Self {
                $draw
            }

            fn record(&self, name: &str, record: &mut Record) {
                let $x = self;
                record.insert(name.into(), $recorded);
            }
        }
    };
    (matrix [$($generics:tt)*] $M:ty, $Y:ty) => {
        held!([$($generics)*] $M, $Y, |rng| random(rng), |m| matrix(m));
    };
    (scalar $($T:ty),*) => {$(
        held!([Y] $T, Y, |rng| Number::random(rng), |x| Recorded::Scalar(x.exact()));
    )*};
}
held!(scalar f64, Big, Dual, Complex<f64>);
held!([T: Number, Y] fn(T) -> T, Y, |_| |t| T::one() + t, |_| Recorded::Function);
held!(matrix [T: Number, Y: Layout] Odd<T, Y>, Y);
held!(matrix [T: Number, Y: Layout, Z: Sign] Reduced<T, Y, Z>, Y);
held!(matrix [T: Number + Complexify<Complex: Number>] Pauli<T>, ());
held!(matrix [T: Number + Complexify<Complex: Number>, const N: usize] BlockPauli<T, N>, ());
held!([T: Number, Y: Layout, C: Fits<Y>] Coefficient<T, C>, Y, |rng| random(rng),
    |a| matrix(&Even::<T, Y>::from(a)));
held!([T: Number + PartialEq, Y: Layout, C: Fits<Y>] SymmetricCoefficient<T, C>, Y,
    |rng| {
        let a: Coefficient<T, C> = random(rng);
        Self::try_new(a.transpose() + a).unwrap()
    },
    |a| matrix(&Even::<T, Y>::from(a.get())));

impl<Y, M: Held<Y>, const C: usize> Held<Y> for [M; C] {
    fn draw(rng: &mut Rng) -> Self {
        std::array::from_fn(|_| M::draw(rng))
    }

    fn record(&self, name: &str, record: &mut Record) {
        self.iter().zip(1..).for_each(|(own, site)| own.record(&format!("{name}{site}"), record));
    }
}

impl<Y, M: Held<Y>, const C: usize> Held<Y> for Chain<M, C> {
    fn draw(rng: &mut Rng) -> Self {
        Self::new(Held::draw(rng))
    }

    fn record(&self, name: &str, record: &mut Record) {
        self.as_array().record(name, record);
    }
}

fn random<M: Components<Scalar: Number>>(rng: &mut Rng) -> M {
    M::from_components(|| Number::random(rng))
}

fn matrix(m: &impl Matrix<Entry: Number>) -> Recorded {
    Recorded::Matrix(dense(m).map(|x| x.exact()))
}

struct Values<Y>(Rng, Record, PhantomData<Y>);

impl<Y> Values<Y> {
    fn new() -> Self {
        Self(Rng::with_seed(7), Record::new(), PhantomData)
    }

    fn draw<H: Held<Y>>(&mut self, name: &str) -> H {
        let value = H::draw(&mut self.0);
        self.record(name, &value);
        value
    }

    fn record(&mut self, name: &str, value: &impl Held<Y>) {
        value.record(name, &mut self.1);
    }

    fn take(&mut self) -> Record {
        std::mem::take(&mut self.1)
    }
}

/// Gives a closure the type of its state.
fn like<S, R, F: Fn(&S, &()) -> R>(_: &S, closure: F) -> F {
    closure
}

fn entries(value: &Recorded) -> &Oracle<Exact> {
    let Recorded::Matrix(matrix) = value else { panic!("an unknown is a matrix") };
    matrix
}

fn float(z: Exact) -> Complex<f64> {
    Complex::new(z.re.to_f64().unwrap(), z.im.to_f64().unwrap())
}

fn compare_with_solve(flags: &str, equations: &str, start: &Record, end: &Record) {
    let size = entries(end.values().next().unwrap()).0.len();
    let mut command = Command::new(env!("VECPARAM"));
    command.args(["solve", "--form", "dense", "--points", "2", "--tolerance", "1e-13", equations]);
    command.args([format!("--shape={size}"), format!("--to={}", STEP * STEPS as f64)]);
    command.args(
        flags.split_once("--sites ").map(|x| format!("--sites={}", x.1.split(' ').next().unwrap())),
    );
    let number = |z: &Exact| format!("{:e}{:+e}i", float(z.clone()).re, float(z.clone()).im);
    let list = |items: Vec<String>| format!("[{}]", items.join(","));
    for (name, value) in start {
        let row = |row: &Vec<Exact>| list(row.iter().map(number).collect());
        let value = match value {
            Recorded::Scalar(z) => number(z),
            Recorded::Function => "1+t".into(),
            Recorded::Matrix(matrix) => list(matrix.0.iter().map(row).collect()),
        };
        command.arg(format!("--set={name}={value}"));
    }
    let output = command.output().unwrap();
    assert!(output.status.success(), "{equations}: {}", String::from_utf8_lossy(&output.stderr));
    let table = String::from_utf8(output.stdout).unwrap();
    let [names, last] =
        [table.lines().next(), table.lines().last()].map(|row| row.unwrap().split(','));
    let columns: BTreeMap<_, f64> = names.zip(last.map(|x| x.parse().unwrap())).collect();

    for (name, value) in end {
        let (mut error, mut change) = (0.0, 0.0);
        for (row, column) in (0..size * size).map(|place| (place / size, place % size)) {
            let part = |suffix| columns.get(&*format!("{name}_{row}_{column}{suffix}")).copied();
            let solved =
                Complex::new(part("").or(part("_re")).unwrap(), part("_im").unwrap_or(0.0));
            let [before, after] =
                [&start[name], value].map(|own| float(entries(own).at(row, column)));
            (error, change) = (error + (after - solved).norm(), change + (after - before).norm());
        }
        // A second derivative changes a position by little in this time.
        assert!(
            error <= 1e-12 + 1e-8 * change,
            "{equations}: {name} is off by {error:e} in {change:e}"
        );
    }
}

fn compare_exactly(rates: [&str; 2], start: &Record, found: &Record) {
    for (name, prefix) in ["U", "V"].into_iter().zip(rates) {
        assert_eq!(&evaluate(&mut prefix.split(' '), start), entries(&found[name]), "{prefix}");
    }
}

/// A scalar is that multiple of the identity.
fn evaluate(tokens: &mut std::str::Split<char>, values: &Record) -> Oracle<Exact> {
    let size = entries(&values["U"]).0.len();
    let scalar =
        |z: Exact| Oracle::from_fn(size, |i, j| if i == j { z.clone() } else { Exact::zero() });
    let token = tokens.next().unwrap();
    let mut next = || evaluate(tokens, values);
    match (token, values.get(token)) {
        (_, Some(Recorded::Scalar(z))) => scalar(z.clone()),
        (_, Some(matrix)) => entries(matrix).clone(),
        ("+", _) => next() + next(),
        ("-", _) => next() + next().map(|z| -z),
        ("*", _) => next() * &next(),
        ("T", _) => next().transpose(),
        ("H", _) => next().transpose().map(|z| z.conj()),
        ("inv", _) => next().invert().1.unwrap(),
        ("tr", _) => scalar(next().trace()),
        (number, _) => scalar(number.parse::<Big>().unwrap().into()),
    }
}
