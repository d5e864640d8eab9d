//! A step of the oscillator at P2, beside an expert's on split nalgebra with the same folding.

use std::any::type_name;

use nalgebra::SMatrix;
use vecparam::{A2, Even, Matrix, Oscillator, P2, State};

use crate::peers::{Float, Split, assert_agree, random};
use crate::timing::{contender, heading, race, summarise};

const STEPS: usize = 20;

/// The kicks and the drifts of Blanes and Moan's SRKN₆ᵇ.
const KICKS: [f64; 7] = {
    let [a, b, c] = [0.082_984_406_417_405_2, 0.396_309_801_498_368, -0.039_056_304_922_348_6];
    [a, b, c, 1.0 - 2.0 * (a + b + c), c, b, a]
};
const DRIFTS: [f64; 6] = {
    let [a, b] = [0.245_298_957_184_271, 0.604_872_665_711_08];
    [a, b, 0.5 - (a + b), 0.5 - (a + b), b, a]
};

/// AU + UA + cU³, where V is N×M and A holds α and Ã.
#[derive(Clone, Copy)]
pub struct Folded<T, const N: usize, const M: usize> {
    alpha: T,
    /// Ã, and if V is square also α.
    labels: SMatrix<T, M, M>,
    c: T,
}

impl<T: Float, const N: usize, const M: usize> Folded<T, N, M> {
    pub fn new<const L: usize>(system: &Oscillator<T, A2<T, N, L>>) -> Self {
        let a: Even<T, vecparam::Layout2<N, L>> = system.a.into();
        let (alpha, row) = (a.entry(0, 0), |i| i / L * (L + 1) + 1 + i % L);
        let labels = SMatrix::from_fn(|i, j| a.entry(row(i), row(j)));
        let shift = if L == 1 { SMatrix::identity() * alpha } else { SMatrix::zeros() };
        Self { alpha, labels: labels + shift, c: system.c }
    }

    #[inline(always)]
    pub fn force(&self, Split(v, w): &Split<T, N, M>) -> Split<T, N, M> {
        if N == M {
            let factor = self.labels + w * v * self.c;
            Split(v * factor, factor * w)
        } else {
            let factor = SMatrix::identity() * self.alpha + v * w * self.c;
            Split(factor * v + v * self.labels, w * factor + self.labels * w)
        }
    }

    /// Position and velocity after some steps, unless one of them ends out of range.
    fn evolve(&self, [mut u, mut v]: [Split<T, N, M>; 2], dt: T) -> Option<[Split<T, N, M>; 2]> {
        let length = |fraction| dt * nalgebra::convert(fraction);
        let (kicks, drifts) = (KICKS.map(length), DRIFTS.map(length));
        let add = |x: &mut Split<T, N, M>, h: T, slope: &Split<T, N, M>| {
            x.0 += slope.0 * h;
            x.1 += slope.1 * h;
        };
        let mut force = self.force(&u);
        for _ in 0..STEPS {
            add(&mut v, kicks[0], &force);
            for stage in 0..6 {
                add(&mut u, drifts[stage], &v);
                force = self.force(&u);
                add(&mut v, kicks[stage + 1], &force);
            }
            if !(v.0.sum() + v.1.sum()).into().is_finite() {
                return None;
            }
        }
        Some([u, v])
    }
}

fn row<T: Float, const N: usize, const L: usize, const M: usize>() -> f64 {
    let (system, dt) =
        (Oscillator::new(random::<A2<T, N, L>>(), -T::one()), nalgebra::convert(1e-3));
    let start = State::<P2<T, N, L>>::new(random(), random());
    let input =
        (Folded::<T, N, M>::new(&system), [&start.position, &start.velocity].map(Split::new));
    let ours = |&(system, mut state): &(Oscillator<T, A2<T, N, L>>, State<P2<T, N, L>>)| {
        system.evolve(&mut state, dt, STEPS).unwrap();
        state
    };
    let theirs = |(system, start): &(Folded<T, N, M>, _)| system.evolve(*start, dt).unwrap();
    let expected = Split::<T, N, M>::new(&ours(&(system, start)).velocity);
    assert_agree("the expert", &theirs(&input)[1].to_vec(), &expected.to_vec());

    let times = race(vec![contender((system, start), ours), contender(input, theirs)]);
    let (ours, ratio) = (times[0] / STEPS as f64, times[1] / times[0]);
    println!("| P2 ({N},{L}) | {} | {ours:.0} | {ratio:.2}× |", type_name::<T>());
    ratio
}

fn rows<const N: usize, const L: usize, const M: usize>() -> [f64; 2] {
    [row::<f32, N, L, M>(), row::<f64, N, L, M>()]
}

pub fn run() {
    heading("Oscillator step against an expert's", &["Shape", "Scalar", "Ours, ns", "Expert"]);
    let one_label = [rows::<2, 1, 2>(), rows::<3, 1, 3>(), rows::<4, 1, 4>(), rows::<5, 1, 5>()];
    let three = [rows::<2, 3, 6>(), rows::<3, 3, 9>(), rows::<4, 3, 12>(), rows::<5, 3, 15>()];
    println!();
    summarise("Against the expert", one_label.into_iter().chain(three).flatten());
}
