//! Checks what the search prints with `verify`, at typed matrices of one shape.
//!
//! In these equations A and B are coefficients, N is a constant, and a, b, c and g are scalars.

use vecparam::prelude::*;
use vecparam::symbolic::{Form, Integrals, Options, Reduction};
use vecparam::verify::{Dual, Sample, Verifier};
use vecparam::{
    A1, A2, AntisymmetricP1, Chain, Even1, Even2, FirstOrderState, GeneralA1, P1, P2, Pauli,
    SymmetricP2,
};

use super::dense::{Dense, Values, from_fn, scalar};

const VERIFIER: Verifier = Verifier::new(20).with_draws(1);
/// More than that of any formula here, once the divisors of its inverses are cleared.
const DEGREE: u32 = 1000;

/// A type of unknown.
pub trait Space: Clone + Components<Scalar = Dual> + Sample {
    const FORM: Form;
    type Coefficient: Sample;

    fn dense(&self) -> Dense;
    fn stored(dense: &Dense) -> Self;
    fn invert(dense: &Dense) -> Dense;
    fn coefficient(coefficient: &Self::Coefficient) -> Dense;
    fn rows() -> Vec<Option<usize>>;
}

fn dense<M: Matrix<Entry = Dual>>(matrix: &M) -> Dense {
    from_fn(M::K, |i, j| matrix.entry(i, j))
}

macro_rules! space {
    ($name:ident = $M:ty, $form:expr, $A:ty => $Even:ty, $rows:expr) => {
        pub type $name = $M;

        impl Space for $M {
            const FORM: Form = $form;
            type Coefficient = $A;

            fn dense(&self) -> Dense {
                dense(self)
            }

            fn stored(dense: &Dense) -> Self {
                Self::try_from_entries(|i, j| dense[i][j]).unwrap()
            }

            fn invert(matrix: &Dense) -> Dense {
                dense(&Self::stored(matrix).try_inverse().unwrap())
            }

            fn coefficient(coefficient: &$A) -> Dense {
                let even = <$Even>::from(coefficient);
                match Self::FORM {
                    Form::P1 { reduce: None, .. } | Form::P2 { reduce: None, .. } => dense(&even),
                    _ => dense(&(even + even.transpose())),
                }
            }

            fn rows() -> Vec<Option<usize>> {
                $rows.into()
            }
        }
    };
}

const fn p1(reduce: Option<Reduction>, general: bool) -> Form {
    Form::P1 { shape: None, reduce, general }
}

const ROWS_OF_P1: [Option<usize>; 8] = [None, None, Some(0), Some(1), None, None, Some(0), Some(1)];
const ROWS_OF_P2: [Option<usize>; 6] = [Some(0), None, Some(1), None, Some(2), None];

space!(First = P1<Dual, 2, 2, 2>, p1(None, false), A1<Dual, 2> => Even1<Dual, 2, 2, 2>,
    ROWS_OF_P1);
space!(Antisymmetric = AntisymmetricP1<Dual, 2, 2, 2>, p1(Some(Reduction::Antisymmetric), true),
    GeneralA1<Dual, 2, 2> => Even1<Dual, 2, 2, 2>, ROWS_OF_P1);

space!(Second = P2<Dual, 3, 1>, crate::P2, A2<Dual, 3, 1> => Even2<Dual, 3, 1>, ROWS_OF_P2);
space!(Symmetric = SymmetricP2<Dual, 3, 1>, crate::SYMMETRIC, A2<Dual, 3, 1> => Even2<Dual, 3, 1>,
    ROWS_OF_P2);

/// The four numbers stand for the entries of any 2×2 matrix, as they do over the complex numbers.
impl Space for Pauli<Dual> {
    const FORM: Form = Form::Pauli;
    type Coefficient = Self;

    fn dense(&self) -> Dense {
        let entries: Vec<_> = self.components().copied().collect();
        from_fn(2, |i, j| entries[2 * i + j])
    }

    fn stored(dense: &Dense) -> Self {
        let mut entries = dense.iter().flatten();
        Self::from_components(|| *entries.next().unwrap())
    }

    fn invert(m: &Dense) -> Dense {
        let adjugate = [[m[1][1], -m[0][1]], [-m[1][0], m[0][0]]];
        from_fn(2, |i, j| adjugate[i][j] / (m[0][0] * m[1][1] - m[0][1] * m[1][0]))
    }

    fn coefficient(coefficient: &Self) -> Dense {
        coefficient.dense()
    }

    fn rows() -> Vec<Option<usize>> {
        vec![None; 2]
    }
}

/// The unknowns and their lower derivatives.
type State<M> = FirstOrderState<Chain<M, 6>>;
type Parameters<M> = ([<M as Space>::Coefficient; 2], M, [Dual; 4]);

/// Equations, and the integrals that the search prints for them, all of which `verify` has passed.
pub struct Checked<M> {
    /// Each matrix of the state, with its derivative.
    rates: Vec<(String, String)>,
    pub integrals: Vec<String>,
    space: std::marker::PhantomData<M>,
}

impl<M: Space> Checked<M> {
    #[track_caller]
    pub fn search(equations: &str, degree: usize) -> Self {
        let found = Integrals::find(equations, &Options::new(M::FORM), degree);
        let found = found.unwrap_or_else(|error| panic!("{equations}: {error}"));
        let mut rates = Vec::new();
        for (left, right) in equations.split("; ").map(|x| x.split_once(" = ").unwrap()) {
            let name = |order: usize| left.trim_end_matches('\'').to_owned() + &"'".repeat(order);
            let last = left.matches('\'').count() - 1;
            rates.extend((0..last).map(|order| (name(order), name(order + 1))));
            rates.push((name(last), right.into()));
        }
        let integrals = found.iter().map(ToString::to_string).collect();
        let checked = Self { rates, integrals, space: std::marker::PhantomData };
        for integral in &checked.integrals {
            assert!(checked.conserves(integral), "{equations} does not conserve {integral}");
        }
        checked
    }

    fn values(&self, state: &State<M>, (coefficients, n, scalars): &Parameters<M>) -> Values {
        let size = M::rows().len();
        let named = |names: &'static str| names.chars().map(String::from);
        let own = self.rates.iter().enumerate();
        let names = (named("AB").zip(coefficients.iter().map(M::coefficient)))
            .chain(named("N").zip([n.dense()]))
            .chain(named("abcg").zip(scalars.map(|value| scalar(size, value))))
            .chain(own.map(|(i, (name, _))| (name.clone(), state.position[i].dense())));
        Values { names: names.collect(), components: M::rows(), invert: M::invert }
    }

    pub fn conserves(&self, integral: &str) -> bool {
        let equation = |state: &State<M>, parameters: &Parameters<M>| {
            let values = self.values(state, parameters);
            let rate = |i: usize| self.rates.get(i).map_or("0", |(_, rate)| rate);
            Ok(Chain::from_fn(|i| M::stored(&values.matrix(rate(i)))))
        };
        let quantity = |state: &State<M>, parameters: &Parameters<M>| {
            Ok(padded::<64>(self.values(state, parameters).integral(integral)))
        };
        VERIFIER.conservation(DEGREE, equation, quantity).unwrap().holds()
    }

    /// The number of independent entries in some integrals.
    pub fn rank<'a>(&self, integrals: impl Iterator<Item = &'a str> + Clone) -> usize {
        let quantities = |state: &State<M>, parameters: &Parameters<M>| {
            let (values, mut entries) = (self.values(state, parameters), Vec::new());
            // Zeros and repeats would only take up room.
            for entry in integrals.clone().flat_map(|integral| values.integral(integral)) {
                if !entry.is_zero() && !entries.contains(&entry) {
                    entries.push(entry);
                }
            }
            Ok(padded::<128>(entries))
        };
        VERIFIER.independence(DEGREE, quantities).unwrap().rank
    }

    /// Whether these are all functions of the printed integrals.
    pub fn implies(&self, others: &[&str]) -> bool {
        let own = self.integrals.iter().map(String::as_str);
        self.rank(own.clone()) == self.rank(own.chain(others.iter().copied()))
    }
}

fn padded<const N: usize>(mut entries: Vec<Dual>) -> [Dual; N] {
    assert!(entries.len() <= N);
    entries.resize(N, Dual::zero());
    entries.try_into().unwrap()
}
