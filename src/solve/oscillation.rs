//! A run of the oscillator on one engine, in a working copy whose rows fill whole registers.

use super::symplectic::Motion;
use crate::kernel::{
    Block, Diagonal, Dim, Engine, Fixed, Force, Job, Len, Padded, Products, Stack, Stacking, Times,
};
use crate::matrix::polynomial::Halves;
use crate::{Error, State, Steppable, Symplectic};

pub struct Oscillation<'a, T, M, L: Dim, C: Dim> {
    pub a: &'a Diagonal<T, L, C>,
    pub c: T,
    pub state: &'a mut State<M, T>,
    pub dt: T,
    pub steps: usize,
}

/// The same halves with rows of W entries, and rows of G in their row Gram matrix.
struct Widened<Z, const W: usize, const G: usize>(Z);

impl<Z: Stacking, const W: usize, const G: usize> Stacking for Widened<Z, W, G> {
    type Halves = Z::Halves;
    type Rows = Z::Rows;
    type P = Z::P;
    type RowGram = Padded<Z::P, G>;
    type Q = Padded<Z::Q, W>;
    const ON_LABEL_ROWS: usize = Z::ON_LABEL_ROWS;
}

/// The transposes of halves that have at most four columns, with rows of W entries.
struct Transposed<Z, const W: usize>(Z);

impl<Z: Stacking, const W: usize> Stacking for Transposed<Z, W> {
    type Halves = Z::Halves;
    type Rows = Times<Z::Halves, Z::Q>;
    type P = Z::Q;
    type RowGram = Padded<Z::Q, 4>;
    type Q = Padded<Z::P, W>;
    const ON_LABEL_ROWS: usize = Z::ON_LABEL_ROWS;
}

impl<T: Steppable, M: Halves<Scalar = T>, L: Dim, C: Dim> Job<T> for Oscillation<'_, T, M, L, C> {
    type Output = Result<(), Error>;
    // Half of one step, so that only a matrix of a few numbers stays in the caller.
    const WORK: usize = 3 * Force::<T, M::HalvesStacking, L, C>::WORK;
    const PREFERS_CALL: bool = true;
    const ROW: usize = if Self::IS_TALL { Self::P } else { Self::Q };

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn run<E: Engine<T>>(self, engine: E, out: &mut Result<(), Error>) {
        *out = if const { Self::IS_TALL && E::WIDTH > 1 } {
            if const { Self::P <= 8 } {
                self.run_transposed::<Transposed<M::HalvesStacking, 8>, E>(engine)
            } else {
                self.run_transposed::<Transposed<M::HalvesStacking, 16>, E>(engine)
            }
        } else if const { Self::pads_to(4, E::WIDTH) } {
            self.run_as::<Widened<M::HalvesStacking, 4, 4>, E>(engine)
        } else if const { Self::pads_to(8, E::WIDTH) && Self::P <= 4 } {
            self.run_as::<Widened<M::HalvesStacking, 8, 4>, E>(engine)
        } else if const { Self::pads_to(8, E::WIDTH) } {
            self.run_as::<Widened<M::HalvesStacking, 8, 8>, E>(engine)
        } else {
            // Longer rows lose little to the register that they leave part empty.
            self.run_as::<M::HalvesStacking, E>(engine)
        };
    }
}

impl<T: Steppable, M: Halves<Scalar = T>, L: Dim, C: Dim> Oscillation<'_, T, M, L, C> {
    const P: usize = <M::HalvesStacking as Stacking>::P::LEN;
    const Q: usize = <M::HalvesStacking as Stacking>::Q::LEN;
    /// Whether A mixes many rows freely, each of which would leave a wide register half empty.
    const IS_TALL: bool = L::LEN == Self::P
        && C::LEN == 1
        && matches!((Self::P, Self::Q), (5..=16, ..=4))
        && Self::Q * size_of::<T>() <= 16;

    const fn pads_to(room: usize, width: usize) -> bool {
        1 < Self::Q && Self::Q < room && Self::Q.next_multiple_of(width) == room
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn run_as<Z: Stacking, E: Engine<T>>(self, engine: E) -> Result<(), Error> {
        let force = Force::<T, Z, L, C>::new(self.a, self.c);
        self.run_in::<Z, false>(Folded { engine, force })
    }

    /// Each sum has the same terms in the same order as in `run_as`, and so the same bits.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn run_transposed<Z: Stacking, E: Engine<T>>(self, engine: E) -> Result<(), Error> {
        let (labels, number) = (self.a.labels.view(), self.a.components.flat()[0]);
        let folded = Diagonal::<T, Fixed<1>, Fixed<1>> {
            labels: Block([[number]]),
            components: Block([[number * T::zero()]]),
        };
        let mut factors = [Block::from_view(labels.t()), Block::from_view(labels)];
        factors.swap(0, Z::ON_LABEL_ROWS);
        let force = Force::<T, Z, _, _>::new(&folded, self.c);
        self.run_in::<Z, true>(WithRest { folded: Folded { engine, force }, factors })
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn run_in<Z: Stacking, const TRANSPOSES: bool>(
        self,
        motion: impl Motion<Stack<T, Z>>,
    ) -> Result<(), Error> {
        let Self { state, dt, steps, .. } = self;
        let mut working: State<Stack<T, Z>> = State {
            position: copy::<T, M::HalvesStacking, Z, TRANSPOSES>(M::stacked_halves(
                &state.position,
            )),
            velocity: copy::<T, M::HalvesStacking, Z, TRANSPOSES>(M::stacked_halves(
                &state.velocity,
            )),
            time: state.time,
            time_error: state.time_error,
        };
        let outcome = Symplectic::Order4.advance(&mut working, dt, steps, motion, |_| false);
        state.position =
            M::from_stacked_halves(copy::<T, Z, M::HalvesStacking, TRANSPOSES>(&working.position));
        state.velocity =
            M::from_stacked_halves(copy::<T, Z, M::HalvesStacking, TRANSPOSES>(&working.velocity));
        (state.time, state.time_error) = (working.time, working.time_error);
        outcome.map(drop)
    }
}

/// The same halves with another padding, each transposed if `TRANSPOSES`.
#[cfg_attr(not(debug_assertions), inline(always))]
fn copy<T: Steppable, From: Stacking, To: Stacking, const TRANSPOSES: bool>(
    u: &Stack<T, From>,
) -> Stack<T, To> {
    if const { !TRANSPOSES } {
        return Block::from_view(u.view());
    }
    Block::from_fn(|i, j| match j < To::Q::LEN {
        true => *From::half(u, i / To::P::LEN).at(j, i % To::P::LEN),
        false => T::zero(),
    })
}

struct Folded<'a, T, Z: Stacking, L: Dim, C: Dim, E> {
    engine: E,
    force: Force<'a, T, Z, L, C>,
}

impl<T: Steppable, Z: Stacking, L: Dim, C: Dim, E: Engine<T>> Motion<Stack<T, Z>>
    for Folded<'_, T, Z, L, C, E>
{
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn force(&mut self, u: &Stack<T, Z>, out: &mut Stack<T, Z>) -> Result<(), Error> {
        self.force.write(self.engine, u, out);
        Ok(())
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn add_scaled(&self, x: &mut Stack<T, Z>, h: T, slope: &Stack<T, Z>) {
        x.add_scaled(self.engine, Some(&h), slope);
    }
}

/// The motion of transposed halves, which the labels of A multiply from the right.
struct WithRest<'a, T, Z: Stacking, E> {
    folded: Folded<'a, T, Z, Fixed<1>, Fixed<1>, E>,
    /// Those labels as each half takes them.
    factors: [Block<T, Z::Q, Z::Q>; 2],
}

impl<T: Steppable, Z: Stacking, E: Engine<T>> Motion<Stack<T, Z>> for WithRest<'_, T, Z, E> {
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn force(&mut self, u: &Stack<T, Z>, out: &mut Stack<T, Z>) -> Result<(), Error> {
        let (engine, mut rest) = (self.folded.engine, Block::zero());
        for half in 0..Z::Halves::LEN {
            let out = &mut rest.flat_mut()[Z::start(half)..];
            engine.write_product(Z::half(u, half), self.factors[half].view(), out);
        }
        engine.forget(&mut rest);
        self.folded.force(u, out)?;
        out.add_scaled(engine, None, &rest);
        Ok(())
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn add_scaled(&self, x: &mut Stack<T, Z>, h: T, slope: &Stack<T, Z>) {
        self.folded.add_scaled(x, h, slope);
    }
}
