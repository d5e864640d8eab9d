//! Matrices nest their lists in the order of the paper's indices.

use core::array::from_fn;

use serde::de::{DeserializeSeed, Error};
use serde::{Deserialize, Deserializer, Serialize, Serializer};

use super::in_place::Target;
use super::record::{Names, Record};
use crate::{
    A1, A2, BlockPauli, Coefficient, Components, Coupling, Domain, Even, GeneralA1, Layout1,
    Layout2, P1, P2, Pauli, Reduced, Rotation, Scalar, Sign, SymmetricCoefficient, Vector,
};

const ODD: Names = Names("OddForm", &["r", "r_tilde"]);
const REDUCED: Names = Names("ReducedForm", &["sign", "r"]);
const COEFFICIENT_1: Names = Names("Coefficient1Form", &["a", "a_tilde"]);
const COEFFICIENT_2: Names = Names("Coefficient2Form", &["alpha", "a_tilde"]);
const EVEN: Names = Names("EvenForm", &["labels", "components"]);
const PAULI: Names = Names("PauliForm", &["rho", "r"]);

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

/// The lengths of a field's nested lists, and where in `M` the item at each index belongs.
type Field<M, T, const D: usize> = ([usize; D], fn(&mut M, [usize; D]) -> &mut T);

fn target<T: Clone, M: Components<Scalar = T>>() -> Target<M, T> {
    Target::new(|first| M::from_components(|| T::clone(first)))
}

fn read<'de, T, M, R, const A: usize, const B: usize>(
    source: R,
    names: Names,
    first: Field<M, T, A>,
    second: Field<M, T, B>,
) -> Result<M, R::Error>
where
    T: Clone + Deserialize<'de>,
    M: Components<Scalar = T>,
    R: Deserializer<'de>,
{
    let mut target = target();
    let places = (target.lists(first.0, first.1), target.lists(second.0, second.1));
    names.read(source, places).map(|()| target.finish())
}

fn read_reduced<'de, T, M, R, const D: usize>(
    source: R,
    sign: i8,
    r: Field<M, T, D>,
) -> Result<M, R::Error>
where
    T: Clone + Deserialize<'de>,
    M: Components<Scalar = T>,
    R: Deserializer<'de>,
{
    let (mut target, mut stored_sign) = (target(), None);
    REDUCED.read(source, (&mut stored_sign, target.lists(r.0, r.1)))?;
    if stored_sign != Some(sign) {
        return Err(Error::custom("the stored sign is not that of this reduction"));
    }
    Ok(target.finish())
}

fn read_square<'de, T: Clone + Deserialize<'de>, R: Deserializer<'de>, const N: usize>(
    source: R,
) -> Result<[[T; N]; N], R::Error> {
    let mut target = Target::new(|first: &T| from_fn(|_| from_fn(|_| first.clone())));
    target.lists([N, N], |rows: &mut [[T; N]; N], [i, j]| &mut rows[i][j]).deserialize(source)?;
    Ok(target.finish())
}

stored!(
    impl[T, const N: usize, const L: usize, const S: usize] P1<T, N, L, S> where T,
    write |u| Ok(Record(
        ODD,
        vectors1::<_, N, L>(|j, k, l| u.r(j, k, l)),
        vectors1::<_, N, L>(|j, k, l| u.r_tilde(j, k, l)),
    )),
    read from |source| read::<T, Self, _, _, _>(
        source,
        ODD,
        ([N, N, L, S], |u, [j, k, l, s]| &mut u.r_mut(j, k, l)[s]),
        ([N, N, L, S], |u, [j, k, l, s]| &mut u.r_tilde_mut(j, k, l)[s]),
    ),
);

stored!(
    impl[T, const N: usize, const L: usize] P2<T, N, L> where T,
    write |u| {
        Ok(Record(ODD, grid::<_, N, L>(|n, l| u.r(n, l)), grid::<_, N, L>(|n, l| u.r_tilde(n, l))))
    },
    read from |source| read::<T, Self, _, _, _>(
        source,
        ODD,
        ([N, L, N], |u, [n, l, j]| &mut u.r_mut(n, l)[j]),
        ([N, L, N], |u, [n, l, j]| &mut u.r_tilde_mut(n, l)[j]),
    ),
);

stored!(
    impl[T, Z: Sign, const N: usize, const L: usize, const S: usize]
        Reduced<T, Layout1<N, L, S>, Z> where T,
    write |u| Ok(Record(REDUCED, Z::SIGN, vectors1::<_, N, L>(|j, k, l| u.r(j, k, l)))),
    read from |source| read_reduced::<T, Self, _, _>(
        source,
        Z::SIGN,
        ([N, N, L, S], |u, [j, k, l, s]| &mut u.r_mut(j, k, l)[s]),
    ),
);

stored!(
    impl[T, Z: Sign, const N: usize, const L: usize] Reduced<T, Layout2<N, L>, Z> where T,
    write |u| Ok(Record(REDUCED, Z::SIGN, grid::<_, N, L>(|n, l| u.r(n, l)))),
    read from |source| read_reduced::<T, Self, _, _>(
        source,
        Z::SIGN,
        ([N, L, N], |u, [n, l, j]| &mut u.r_mut(n, l)[j]),
    ),
);

stored!(
    impl[T, const N: usize] A1<T, N> where T,
    write |a| Ok(Record(
        COEFFICIENT_1,
        grid::<_, N, N>(|j, k| a.a(j, k)),
        grid::<_, N, N>(|j, k| a.a_tilde(j, k)),
    )),
    read from |source| read::<T, Self, _, _, _>(
        source,
        COEFFICIENT_1,
        ([N, N], |a, [j, k]| &mut a.blocks.labels.0[j][k]),
        ([N, N], |a, [j, k]| &mut a.blocks.components.0[j][k]),
    ),
);

stored!(
    impl[T, const N: usize, const L: usize] GeneralA1<T, N, L> where T,
    write |a| Ok(Record(
        COEFFICIENT_1,
        labels::<_, N, L>(|j, k, lambda, l| a.a(j, k, lambda, l)),
        grid::<_, N, N>(|j, k| a.a_tilde(j, k)),
    )),
    read from |source| read::<T, Self, _, _, _>(
        source,
        COEFFICIENT_1,
        ([N, N, L, L], |a, [j, k, lambda, l]| &mut a.blocks.labels.0[j][lambda][k][l]),
        ([N, N], |a, [j, k]| &mut a.blocks.components.0[j][k]),
    ),
);

stored!(
    impl[T, const N: usize, const L: usize] A2<T, N, L> where T,
    write |a| Ok(Record(
        COEFFICIENT_2,
        a.alpha(),
        labels::<_, N, L>(|j, k, lambda, l| a.a_tilde(j, k, lambda, l)),
    )),
    read from |source| read::<T, Self, _, _, _>(
        source,
        COEFFICIENT_2,
        ([], |a, []| &mut a.blocks.components.0[0][0]),
        ([N, N, L, L], |a, [j, k, lambda, l]| &mut a.blocks.labels.0[j][lambda][k][l]),
    ),
);

stored!(
    impl[T, const N: usize, const L: usize, const S: usize] Even<T, Layout1<N, L, S>> where T,
    write |e| Ok(Record(
        EVEN,
        labels::<_, N, L>(|j, k, lambda, l| &e.blocks.labels.0[j][lambda][k][l]),
        labels::<_, N, S>(|j, k, s, t| &e.blocks.components.0[j][s][k][t]),
    )),
    read from |source| read::<T, Self, _, _, _>(
        source,
        EVEN,
        ([N, N, L, L], |e, [j, k, lambda, l]| &mut e.blocks.labels.0[j][lambda][k][l]),
        ([N, N, S, S], |e, [j, k, s, t]| &mut e.blocks.components.0[j][s][k][t]),
    ),
);

stored!(
    impl[T, const N: usize, const L: usize] Even<T, Layout2<N, L>> where T,
    write |e| Ok(Record(
        EVEN,
        labels::<_, N, L>(|j, k, lambda, l| &e.blocks.labels.0[j][lambda][k][l]),
        grid::<_, N, N>(|j, k| &e.blocks.components.0[j][k]),
    )),
    read from |source| read::<T, Self, _, _, _>(
        source,
        EVEN,
        ([N, N, L, L], |e, [j, k, lambda, l]| &mut e.blocks.labels.0[j][lambda][k][l]),
        ([N, N], |e, [j, k]| &mut e.blocks.components.0[j][k]),
    ),
);

stored!(
    impl[T] Pauli<T> where T,
    write |m| Ok(Record(PAULI, &m.rho, &m.r)),
    read from |source| {
        read::<T, Self, _, _, _>(source, PAULI, ([], |m, []| &mut m.rho), ([3], |m, [s]| &mut m.r[s]))
    },
);

stored!(
    impl[T, const N: usize] BlockPauli<T, N> where T,
    write |m| Ok(grid::<_, N, N>(|j, k| &m[(j, k)])),
    read from |source| read_square(source).map(Self::new),
);

// Writing makes the same check as reading, so that whatever is written can be read.
stored!(
    impl[T: Domain, const S: usize] Rotation<T, S> where T,
    write |rotation| {
        rotation.within_drift().map(|kept| grid::<_, S, S>(|i, j| kept.rows()[i][j].clone()))
    },
    read from |source| Self::try_from_drifted(read_square(source)?).map_err(Error::custom),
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
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        Self::try_new(Coefficient::deserialize(deserializer)?).map_err(Error::custom)
    }
}
