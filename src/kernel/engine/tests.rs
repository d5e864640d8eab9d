//! Every engine and compiled kernel that this CPU can run, against the plain loop, bit for bit.

extern crate std;

use std::vec::Vec;

use num_complex::Complex;
use num_traits::Float;

use super::compiled::Plan;
use super::registers::Registers;
use super::tiles::Sizes;
use super::{Compiled, Engine, Plain};
use crate::kernel::{Fixed, Len, Padded, View};
use crate::scalar::simd::{Cpu, Floats, Scalarised, Simd, Vectorised};
use crate::{Lanes, Scalar};

type D<const N: usize> = Fixed<N>;
type Multiply<'a, T, M, K, N, const A: bool> =
    dyn Fn(View<T, M, K, A>, View<T, K, N>, &mut [T]) + 'a;

/// A scalar T that is made of floats F.
struct Case<T, F>(Floats<T, F>, fastrand::Rng, bool);

impl<T: Scalar, F: Vectorised> Case<T, F> {
    /// One of ordinary numbers, and one mostly of zeros of both signs, with a few infinities.
    fn both() -> [Self; 2] {
        [false, true].map(|odd| Self(Floats::new().unwrap(), fastrand::Rng::with_seed(1), odd))
    }

    fn random(&mut self, count: usize) -> Vec<T> {
        let mut values = std::vec![T::zero(); count];
        for x in self.0.of_mut(&mut values) {
            *x = match self.1.u8(..) {
                0 if self.2 => F::infinity(),
                1..100 if self.2 => F::zero(),
                100..200 if self.2 => F::neg_zero(),
                _ => F::from(self.1.f64() - 0.5).unwrap(),
            };
        }
        values
    }

    /// Compares the first `len` entries of each row of `room`.
    fn assert_same(&self, found: &[T], expected: &[T], [len, room]: [usize; 2]) {
        let bits = |values: &[T]| {
            let rows = values.chunks(room);
            let floats = rows.flat_map(|row| self.0.of(&row[..len]));
            Vec::from_iter(floats.map(|x| (!x.is_nan()).then(|| Float::integer_decode(*x))))
        };
        assert_eq!(bits(found), bits(expected), "{}, rows of {len}", core::any::type_name::<T>());
    }

    /// Gives `multiply` random factors, or if `is_symmetric` one and its transpose.
    fn check_product<M: Len, K: Len, N: Len, const A: bool>(
        &mut self,
        is_symmetric: bool,
        multiply: &Multiply<T, M, K, N, A>,
    ) {
        let (mut a, b) = (self.random(M::ROOM * K::ROOM), self.random(K::LEN * N::ROOM));
        let mut expected = self.random(M::LEN * N::ROOM);
        let mut found = self.random(expected.len());
        for (i, k) in (0..M::LEN).flat_map(|i| (0..K::LEN).map(move |k| (i, k))) {
            if is_symmetric {
                a[View::<T, M, K, A>::index(i, k)] = b[k * N::ROOM + i].clone();
            }
        }
        let (a, b) = (View::<T, M, K, A>::new(&a), View::<T, K, N>::new(&b));
        for (i, j) in (0..M::LEN).flat_map(|i| (0..N::LEN).map(move |j| (i, j))) {
            let terms = (0..K::LEN).map(|k| a.at(i, k).clone() * b.at(k, j).clone());
            expected[i * N::ROOM + j] = terms.reduce(T::add).unwrap();
        }
        multiply(a, b, &mut found);
        self.assert_same(&found, &expected, [N::LEN, N::ROOM]);
    }

    fn multiply<M: Len, K: Len, N: Len, const A: bool, const SYMMETRIC: bool>(
        &mut self,
        engine: impl Engine<T>,
    ) {
        self.check_product::<M, K, N, A>(SYMMETRIC, &|a, b, out| {
            engine.multiply::<M, K, N, A, SYMMETRIC>(a, b, out);
        });
    }

    fn transpose<R: Len, C: Len>(&mut self, engine: impl Engine<T>) {
        let (a, mut found) = (self.random(R::LEN * C::ROOM), self.random(C::LEN * R::ROOM));
        let mut expected = found.clone();
        engine.transpose(View::<T, R, C>::new(&a), &mut found);
        Plain.transpose(View::<T, R, C>::new(&a), &mut expected);
        self.assert_same(&found, &expected, [R::LEN, R::ROOM]);
    }

    fn combine(&mut self, engine: impl Engine<T>) {
        let (factor, y) = (self.random(1), self.random(11));
        for (a, b) in [(None, None), (factor.first(), None), (None, factor.first())] {
            let mut found = self.random(12);
            let mut expected = found.clone();
            engine.combine::<D<11>>((a, &mut found), (b, &y));
            Plain.combine::<D<11>>((a, &mut expected), (b, &y));
            self.assert_same(&found, &expected, [12; 2]);
        }
    }

    /// Rows that are short of a register, fill several, and need two tiles that overlap.
    fn on<S: Simd<Float = F>>(&mut self, simd: S) {
        let engine = Registers::<T, S, false>(simd, self.0);
        self.multiply::<D<3>, D<2>, D<3>, false, false>(engine);
        self.multiply::<D<11>, D<3>, D<2>, true, false>(engine);
        self.multiply::<D<2>, D<3>, D<11>, false, false>(engine);
        self.multiply::<D<2>, D<3>, D<37>, false, false>(engine);
        self.multiply::<D<7>, D<2>, D<7>, true, true>(engine);
        self.combine(engine);
    }

    fn real_on<S: Simd<Float = F>>(&mut self, simd: S) {
        self.on(simd);
        // Rows that are moved with the start of the next, in whole tiles and in a spare one.
        let engine = Registers::<T, S, true>(simd, self.0);
        self.multiply::<D<11>, D<2>, D<3>, false, false>(engine);
        self.multiply::<D<3>, D<3>, D<5>, true, false>(engine);
        let engine = Registers::<T, S, false>(simd, self.0);
        self.multiply::<D<5>, Padded<D<5>, 8>, Padded<D<5>, 8>, false, false>(engine);
        self.transpose::<D<11>, D<7>>(engine);
        self.transpose::<Padded<D<3>, 4>, Padded<D<3>, 4>>(engine);
    }

    /// Each compiled kernel, where tiles overlap in both directions.
    fn kernels<const A: bool>(&mut self) {
        let engine = Compiled::<T>::new();
        for plan in Plan::each(Sizes::of::<D<11>, D<3>, D<9>>(A, false)) {
            self.check_product::<D<11>, D<3>, D<9>, A>(false, &|a, b, out| {
                engine.multiply_slices(&plan, a.data, b.data, out);
            });
        }
        for plan in Plan::each(Sizes::of::<D<29>, D<2>, D<29>>(A, true)) {
            self.check_product::<D<29>, D<2>, D<29>, A>(true, &|a, b, out| {
                engine.multiply_slices(&plan, a.data, b.data, out);
            });
        }
        // Too small for some tiles, or for all.
        self.multiply::<D<1>, D<4>, D<9>, A, false>(engine);
        self.multiply::<D<3>, D<2>, D<3>, A, false>(engine);
        self.multiply::<D<9>, D<2>, D<1>, A, false>(engine);
        self.transpose::<D<11>, D<7>>(engine);
        self.transpose::<D<3>, D<9>>(engine);
        self.combine(engine);
    }
}

fn real_and_complex<F: Vectorised>() {
    for (mut real, mut complex) in
        Case::<F, F>::both().into_iter().zip(Case::<Complex<F>, F>::both())
    {
        real.real_on(F::NarrowToken::default());
        real.on(Scalarised(F::NarrowToken::default()));
        complex.on(F::NarrowToken::default());
        if let Some(cpu) = Cpu::detect() {
            real.real_on(F::WideToken::from(cpu));
            complex.on(F::WideToken::from(cpu));
        }
        real.kernels::<false>();
        real.kernels::<true>();
        complex.kernels::<false>();
        complex.kernels::<true>();
    }
}

#[test]
fn single_precision() {
    real_and_complex::<f32>();
}

#[test]
fn double_precision() {
    real_and_complex::<f64>();
}

#[test]
fn lanes_of_one_register_and_of_two() {
    let Some(cpu) = Cpu::detect() else { return };
    for mut case in Case::<Lanes<f32, 8>, f32>::both() {
        case.on(<f32 as Vectorised>::WideToken::from(cpu));
        case.kernels::<true>();
    }
    for mut case in Case::<Lanes<f64, 8>, f64>::both() {
        case.on(<f64 as Vectorised>::WideToken::from(cpu));
    }
}
