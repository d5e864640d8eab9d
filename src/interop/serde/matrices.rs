//! Matrices nest their lists in the order of the paper's indices.

use serde::{Deserialize, Serialize, Serializer};

use crate::kernel::{Block, Diagonal, Dim};
use crate::{
    A1, A2, BlockPauli, Coefficient, Coupling, Domain, Error, Even, GeneralA1, Layout1, Layout2,
    P1, P2, Pauli, Reduced, Rotation, Scalar, Sign, SymmetricCoefficient, Vector,
};

macro_rules! forms {
    ($($Form:ident { $first:ident, $second:ident })*) => {$(
        #[derive(Serialize, Deserialize)]
        #[serde(deny_unknown_fields)]
        struct $Form<A, B = A> {
            $first: A,
            $second: B,
        }
    )*};
}
forms! {
    OddForm { r, r_tilde }
    ReducedForm { sign, r }
    Coefficient1Form { a, a_tilde }
    Coefficient2Form { alpha, a_tilde }
    EvenForm { labels, components }
    PauliForm { rho, r }
}

type Grid<X, const A: usize, const B: usize> = Vector<Vector<X, B>, A>;
type Vectors1<X, const N: usize, const L: usize> = Grid<Vector<X, L>, N, N>;
type Labels<X, const N: usize, const L: usize> = Grid<Grid<X, L, L>, N, N>;

fn grid<X, const A: usize, const B: usize>(f: impl Fn(usize, usize) -> X) -> Grid<X, A, B> {
    Vector::from_fn(|a| Vector::from_fn(|b| f(a, b)))
}

fn vectors1<X, const N: usize, const L: usize>(
    f: impl Fn(usize, usize, usize) -> X,
) -> Vectors1<X, N, L> {
    grid(|j, k| Vector::from_fn(|l| f(j, k, l)))
}

fn labels<X, const N: usize, const L: usize>(
    f: impl Fn(usize, usize, usize, usize) -> X,
) -> Labels<X, N, L> {
    grid(|j, k| grid(|lambda, l| f(j, k, lambda, l)))
}

fn block<T: Clone, D: Dim, const N: usize, const L: usize>(
    form: &Labels<T, N, L>,
) -> Block<T, D, D> {
    Block::from_fn(|row, col| form[row / L][col / L][row % L][col % L].clone())
}

fn check_sign<Z: Sign>(sign: i8) -> Result<(), Error> {
    let wrong = Error::Custom("the stored sign is not that of this reduction");
    if sign == Z::SIGN { Ok(()) } else { Err(wrong) }
}

stored!(
    impl[T, const N: usize, const L: usize, const S: usize] P1<T, N, L, S> where T,
    write |u| Ok(OddForm {
        r: vectors1::<_, N, L>(|j, k, l| u.r(j, k, l)),
        r_tilde: vectors1::<_, N, L>(|j, k, l| u.r_tilde(j, k, l)),
    }),
    read |form: OddForm<Vectors1<Vector<T, S>, N, L>>| Ok(Self::from_fn(
        |j, k, l| form.r[j][k][l].clone().into(),
        |j, k, l| form.r_tilde[j][k][l].clone().into(),
    )),
);

stored!(
    impl[T, const N: usize, const L: usize] P2<T, N, L> where T,
    write |u| Ok(OddForm {
        r: grid::<_, N, L>(|n, l| u.r(n, l)),
        r_tilde: grid::<_, N, L>(|n, l| u.r_tilde(n, l)),
    }),
    read |form: OddForm<Grid<Vector<T, N>, N, L>>| Ok(Self::from_fn(
        |n, l| form.r[n][l].clone().into(),
        |n, l| form.r_tilde[n][l].clone().into(),
    )),
);

stored!(
    impl[T, Z: Sign, const N: usize, const L: usize, const S: usize]
        Reduced<T, Layout1<N, L, S>, Z> where T,
    write |u| Ok(ReducedForm { sign: Z::SIGN, r: vectors1::<_, N, L>(|j, k, l| u.r(j, k, l)) }),
    read |form: ReducedForm<i8, Vectors1<Vector<T, S>, N, L>>| {
        check_sign::<Z>(form.sign).map(|()| Self::from_fn(|j, k, l| form.r[j][k][l].clone().into()))
    },
);

stored!(
    impl[T, Z: Sign, const N: usize, const L: usize] Reduced<T, Layout2<N, L>, Z> where T,
    write |u| Ok(ReducedForm { sign: Z::SIGN, r: grid::<_, N, L>(|n, l| u.r(n, l)) }),
    read |form: ReducedForm<i8, Grid<Vector<T, N>, N, L>>| {
        check_sign::<Z>(form.sign).map(|()| Self::from_fn(|n, l| form.r[n][l].clone().into()))
    },
);

stored!(
    impl[T, const N: usize] A1<T, N> where T,
    write |a| Ok(Coefficient1Form {
        a: grid::<_, N, N>(|j, k| a.a(j, k)),
        a_tilde: grid::<_, N, N>(|j, k| a.a_tilde(j, k)),
    }),
    read |form: Coefficient1Form<Grid<T, N, N>>| {
        Ok(Self::from_fn(|j, k| form.a[j][k].clone(), |j, k| form.a_tilde[j][k].clone()))
    },
);

stored!(
    impl[T, const N: usize, const L: usize] GeneralA1<T, N, L> where T,
    write |a| Ok(Coefficient1Form {
        a: labels::<_, N, L>(|j, k, lambda, l| a.a(j, k, lambda, l)),
        a_tilde: grid::<_, N, N>(|j, k| a.a_tilde(j, k)),
    }),
    read |form: Coefficient1Form<Labels<T, N, L>, Grid<T, N, N>>| Ok(Self::from_fn(
        |j, k, lambda, l| form.a[j][k][lambda][l].clone(),
        |j, k| form.a_tilde[j][k].clone(),
    )),
);

stored!(
    impl[T, const N: usize, const L: usize] A2<T, N, L> where T,
    write |a| Ok(Coefficient2Form {
        alpha: a.alpha(),
        a_tilde: labels::<_, N, L>(|j, k, lambda, l| a.a_tilde(j, k, lambda, l)),
    }),
    read |form: Coefficient2Form<T, Labels<T, N, L>>| {
        Ok(Self::from_fn(form.alpha, |j, k, lambda, l| form.a_tilde[j][k][lambda][l].clone()))
    },
);

stored!(
    impl[T, const N: usize, const L: usize, const S: usize] Even<T, Layout1<N, L, S>> where T,
    write |e| Ok(EvenForm {
        labels: labels::<_, N, L>(|j, k, lambda, l| &e.blocks.labels.0[j][lambda][k][l]),
        components: labels::<_, N, S>(|j, k, s, t| &e.blocks.components.0[j][s][k][t]),
    }),
    read |form: EvenForm<Labels<T, N, L>, Labels<T, N, S>>| Ok(Self {
        blocks: Diagonal { labels: block(&form.labels), components: block(&form.components) },
    }),
);

stored!(
    impl[T, const N: usize, const L: usize] Even<T, Layout2<N, L>> where T,
    write |e| Ok(EvenForm {
        labels: labels::<_, N, L>(|j, k, lambda, l| &e.blocks.labels.0[j][lambda][k][l]),
        components: grid::<_, N, N>(|j, k| &e.blocks.components.0[j][k]),
    }),
    read |form: EvenForm<Labels<T, N, L>, Grid<T, N, N>>| {
        let components = Block::from_fn(|j, k| form.components[j][k].clone());
        Ok(Self { blocks: Diagonal { labels: block(&form.labels), components } })
    },
);

stored!(
    impl[T] Pauli<T> where T,
    write |m| Ok(PauliForm { rho: &m.rho, r: &m.r }),
    read |form: PauliForm<T, Vector<T, 3>>| Ok(Self { rho: form.rho, r: form.r }),
);

stored!(
    impl[T, const N: usize] BlockPauli<T, N> where T,
    write |m| Ok(grid::<_, N, N>(|j, k| &m[(j, k)])),
    read |form: Grid<Pauli<T>, N, N>| Ok(Self::from_fn(|j, k| form[j][k].clone())),
);

// Writing makes the same check as reading, so that whatever is written can be read.
stored!(
    impl[T: Domain, const S: usize] Rotation<T, S> where T,
    write |rotation| Self::try_from_drifted(rotation.rows().clone())
        .map(|_| grid::<_, S, S>(|i, j| &rotation.rows()[i][j])),
    read |form: Grid<T, S, S>| Self::try_from_drifted(<[_; S]>::from(form).map(Into::into)),
);

impl<T, C: Coupling> Serialize for SymmetricCoefficient<T, C>
where
    Coefficient<T, C>: Serialize,
{
    fn serialize<W: Serializer>(&self, serializer: W) -> Result<W::Ok, W::Error> {
        self.get().serialize(serializer)
    }
}

impl<'de, T: Scalar + PartialEq, C: Coupling> Deserialize<'de> for SymmetricCoefficient<T, C>
where
    Coefficient<T, C>: Deserialize<'de>,
{
    fn deserialize<D: serde::Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        Self::try_new(Coefficient::deserialize(deserializer)?).map_err(serde::de::Error::custom)
    }
}
